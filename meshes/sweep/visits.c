#include "meshes/sweep/visits.h"

#include <stdlib.h>

/* A batch of cells (visited in the odd passes) or of faces (the even ones). */
typedef struct {
    int32_t *neighbour; /* batches of the other sort */
    int32_t neighbours;
    int32_t readers; /* of a face batch: cell batches that still need its slot */
    int32_t slot, next_free;
    int thread;
    /* The stage of each visit, and of the last attempt, counted from 1. */
    int done[STG_MOST_PASSES / 2], tried[STG_MOST_PASSES / 2];
} node;

enum { FACES, CELLS };

typedef struct {
    stg_schedule *schedule;
    node *nodes[2];
    int32_t slots[2];
    int32_t free_list[2]; /* this thread's batches whose slots are free, or -1 */
    int32_t visits;
    int stage, thread;
} planner;

/* Counts the links between batches, and lists them once there is room. */
static void link_batches(const stg_mesh *mesh, const int32_t *batch_of_face, planner *plan)
{
    for (int32_t b = 0; b < plan->schedule->face_batches; b++)
        plan->nodes[FACES][b].next_free = -1;
    for (int32_t b = 0; b < plan->schedule->cell_batches; b++) {
        const stg_cell_batch *cells = &plan->schedule->cells[b];
        node *own = &plan->nodes[CELLS][b];
        for (int j = 0; j < cells->shape->faces; j++) {
            for (int i = 0; i < cells->count; i++) {
                const int32_t f =
                    batch_of_face[mesh->cell_face[j * mesh->cells + cells->first + i]];
                node *other = &plan->nodes[FACES][f];
                /* Until slots are handed out, next_free marks the last batch linked to. */
                if (other->next_free == b)
                    continue;
                other->next_free = b;
                if (own->neighbour) {
                    own->neighbour[own->neighbours] = f;
                    other->neighbour[other->neighbours] = b;
                }
                own->neighbours++;
                other->neighbours++;
            }
        }
    }
}

static void take_slot(planner *plan, int sort, node *batch)
{
    if (plan->free_list[sort] < 0) {
        batch->slot = plan->slots[sort]++;
        return;
    }
    const node *former = &plan->nodes[sort][plan->free_list[sort]];
    batch->slot = former->slot;
    plan->free_list[sort] = former->next_free;
}

static void free_slot(planner *plan, int sort, int32_t batch)
{
    plan->nodes[sort][batch].next_free = plan->free_list[sort];
    plan->free_list[sort] = batch;
}

/* After a cell batch's last pass. A slot that another thread reads never counts down to 0. */
static void release_slots(planner *plan, int32_t batch)
{
    const node *cells = &plan->nodes[CELLS][batch];
    free_slot(plan, CELLS, batch);
    for (int32_t n = 0; n < cells->neighbours; n++) {
        node *faces = &plan->nodes[FACES][cells->neighbour[n]];
        if (faces->thread == plan->thread && --faces->readers == 0)
            free_slot(plan, FACES, cells->neighbour[n]);
    }
}

/* Plans a visit after those that it needs. False if it must wait for another thread. */
static bool plan_visit(planner *plan, int32_t batch, int pass)
{
    node *own = &plan->nodes[pass % 2][batch];
    const int done = own->done[pass / 2];
    if (own->thread != plan->thread)
        return done > 0 && done < plan->stage;
    if (done > 0 || own->tried[pass / 2] == plan->stage)
        return done > 0;
    own->tried[pass / 2] = plan->stage;
    bool ready = true;
    for (int32_t n = 0; pass > 0 && n < own->neighbours; n++)
        ready = plan_visit(plan, own->neighbour[n], pass - 1) && ready;
    if (!ready)
        return false;
    own->done[pass / 2] = plan->stage;
    plan->schedule->visits[plan->visits++] = (stg_visit){batch, pass};
    if (pass < 2)
        take_slot(plan, pass % 2, own);
    if (pass == plan->schedule->passes - 1)
        release_slots(plan, batch);
    return true;
}

static void plan_stages(planner *plan, int32_t total)
{
    stg_schedule *schedule = plan->schedule;
    for (schedule->stages = 0; plan->visits < total; schedule->stages++) {
        plan->stage = schedule->stages + 1;
        for (plan->thread = 0; plan->thread < schedule->threads; plan->thread++) {
            schedule->first_visit[schedule->stages * schedule->threads + plan->thread] =
                plan->visits;
            plan->free_list[FACES] = plan->free_list[CELLS] = -1;
            /*
             * Planning a batch's last pass plans all the visits that it depends on. The later loops
             * add the visits that other threads need.
             */
            for (int pass = schedule->passes - 1; pass >= 0; pass--) {
                const int32_t count =
                    pass % 2 == CELLS ? schedule->cell_batches : schedule->face_batches;
                for (int32_t b = 0; b < count; b++)
                    (void)plan_visit(plan, b, pass);
            }
        }
    }
    schedule->first_visit[(ptrdiff_t)schedule->stages * schedule->threads] = plan->visits;
}

stg_status stg_order_visits(const stg_mesh *mesh, const int32_t *batch_of_face,
                            stg_schedule *schedule, stg_error *error)
{
    stg_status status = STG_OK;
    stg_pool links = {0};
    const int32_t batches = schedule->cell_batches + schedule->face_batches;
    node *nodes = calloc((size_t)batches, sizeof *nodes);
    const int32_t visits = schedule->passes / 2 * batches;
    schedule->visits = stg_pool_take(&schedule->pool, (size_t)visits, sizeof(stg_visit));
    /* Each stage completes at least one more pass everywhere. */
    schedule->first_visit = stg_pool_take(
        &schedule->pool, (size_t)schedule->threads * schedule->passes + 1, sizeof(int32_t));
    STG_TRY(STG_ALLOCATED(nodes && schedule->visits && schedule->first_visit, error));
    planner plan = {schedule, .nodes = {nodes, nodes + schedule->face_batches}};

    link_batches(mesh, batch_of_face, &plan);
    size_t total = 0;
    for (int32_t b = 0; b < batches; b++)
        total += (size_t)nodes[b].neighbours;
    int32_t *room = stg_pool_take(&links, total, sizeof *room);
    STG_TRY(STG_ALLOCATED(room, error));
    for (int32_t b = 0; b < batches; b++) {
        const int thread = b < schedule->face_batches
                               ? schedule->faces[b].thread
                               : schedule->cells[b - schedule->face_batches].thread;
        nodes[b] = (node){.neighbour = room, .readers = nodes[b].neighbours, .thread = thread};
        room += nodes[b].readers;
    }
    link_batches(mesh, batch_of_face, &plan);
    plan_stages(&plan, visits);

    for (int32_t b = 0; b < schedule->face_batches; b++)
        schedule->faces[b].slot = plan.nodes[FACES][b].slot * STG_LANES;
    for (int32_t b = 0; b < schedule->cell_batches; b++) {
        schedule->cells[b].slot = plan.nodes[CELLS][b].slot * STG_LANES;
        for (int j = 0; j < mesh->max_faces; j++)
            schedule->cells[b].half_slot[j] =
                (plan.nodes[CELLS][b].slot * mesh->max_faces + j) * STG_LANES;
    }
    schedule->cell_slots = plan.slots[CELLS] * STG_LANES;
    schedule->face_slots = plan.slots[FACES] * STG_LANES;
    schedule->half_slots = plan.slots[CELLS] * mesh->max_faces * STG_LANES;
done:
    free(nodes);
    stg_pool_free(&links);
    return status;
}
