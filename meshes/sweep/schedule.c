#include "meshes/sweep/schedule.h"

#include <stdlib.h>
#include <string.h>

#include "meshes/sweep/visits.h"

/*
 * The scratch slots of a face batch's cells stay in use until the batch is done, so the range of
 * those cells is bounded.
 */
enum { WIDEST_SPAN_OF_CELLS = 8 * STG_LANES };

static int thread_of(const stg_mesh *mesh, const stg_schedule *schedule, int32_t cell)
{
    return (int)((int64_t)(cell / STG_LANES * STG_LANES) * schedule->threads / mesh->cells);
}

/* cut_cells and cut_faces are called twice: to count the batches, and then to fill them. */
static void cut_cells(const stg_mesh *mesh, stg_schedule *schedule, int32_t *batch_of_cell)
{
    schedule->cell_batches = 0;
    for (int32_t first = 0, end = 0; first < mesh->cells; first = end, schedule->cell_batches++) {
        const stg_shape *shape = stg_cell_shape(mesh, first);
        while (end < mesh->cells && end - first < STG_LANES && stg_cell_shape(mesh, end) == shape)
            batch_of_cell[end++] = schedule->cell_batches;
        if (schedule->cells)
            schedule->cells[schedule->cell_batches] = (stg_cell_batch){
                first, end - first, .thread = thread_of(mesh, schedule, first), .shape = shape};
    }
}

static void cut_faces(const stg_mesh *mesh, stg_schedule *schedule, int32_t *batch_of_face)
{
    const int32_t *owner = mesh->face_cell[0];
    schedule->face_batches = 0;
    for (int32_t first = 0, end = 0; first < mesh->faces; first = end, schedule->face_batches++) {
        const stg_face_kind kind = stg_kind_of_face(mesh, first);
        while (end < mesh->faces && end - first < STG_LANES &&
               stg_kind_of_face(mesh, end) == kind &&
               abs(owner[end] - owner[first]) < WIDEST_SPAN_OF_CELLS)
            batch_of_face[end++] = schedule->face_batches;
        if (schedule->faces)
            schedule->faces[schedule->face_batches] =
                (stg_face_batch){first,
                                 end - first,
                                 .thread = thread_of(mesh, schedule, owner[first]),
                                 .kind = kind,
                                 .dimension = mesh->dimension,
                                 .sides = kind == STG_INTERNAL_FACE ? 2 : 1};
    }
}

stg_lookup stg_lookup_of(const int32_t *index, int count)
{
    stg_lookup lookup = {.count = count};
    for (int i = 0; i < count; i++) {
        if (i == 0 || index[i] != index[i - 1] + 1) {
            if (lookup.runs == STG_MAX_RUNS)
                return (stg_lookup){.count = count, .index = index};
            lookup.run_start[lookup.runs++] = index[i];
        }
        lookup.run_length[lookup.runs - 1]++;
    }
    return lookup;
}

stg_lookup stg_lookup_lasting(const int32_t *index, const int32_t *copy, int count, stg_pool *pool)
{
    stg_lookup lookup = stg_lookup_of(index, count);
    if (lookup.index && !copy) {
        int32_t *room = stg_pool_take(pool, (size_t)count, sizeof *room);
        copy = room ? memcpy(room, index, (size_t)count * sizeof *room) : NULL;
    }
    lookup.index = lookup.index ? copy : NULL;
    return lookup;
}

static void look_up_faces(const stg_mesh *mesh, const int32_t *batch_of_face,
                          stg_schedule *schedule, stg_cell_batch *cells)
{
    int32_t slot[STG_MAX_FACES][STG_LANES] = {0}, sign[STG_MAX_FACES][STG_LANES];
    stg_route_column column[STG_MAX_ROUTE_COLUMNS] = {0};
    for (int j = 0; j < cells->shape->faces; j++) {
        const int32_t row = j * mesh->cells + cells->first;
        for (int i = 0; i < cells->count; i++) {
            const int32_t face = mesh->cell_face[row + i];
            const stg_face_batch *faces = &schedule->faces[batch_of_face[face]];
            slot[j][i] = faces->slot + face - faces->first;
            sign[j][i] = mesh->cell_sign[row + i] > 0 ? 1 : -1;
        }
        cells->sign[j] = &mesh->cell_sign[row];
        cells->face[j] = stg_lookup_of(&mesh->cell_face[row], cells->count);
        column[STG_TO_FACE + j] = (stg_route_column){&mesh->cell_face[row], .lasting = true};
        column[STG_TO_FACE_SLOT + j] = (stg_route_column){.index = slot[j]};
        column[STG_TO_SIGN + j] = (stg_route_column){sign[j], .constant = true};
    }
    cells->route = stg_route_make(column, cells->count, false, &schedule->pool);
    for (int j = 0; j < cells->shape->faces; j++)
        cells->face_slot[j] = stg_lookup_lasting(slot[j], cells->route.index[STG_TO_FACE_SLOT + j],
                                                 cells->count, &schedule->pool);
}

static void look_up_cells(const stg_mesh *mesh, const int32_t *batch_of_cell,
                          stg_schedule *schedule, stg_face_batch *faces)
{
    int32_t slot[2][STG_LANES] = {0};
    stg_route_column column[STG_MAX_ROUTE_COLUMNS] = {0};
    for (int side = 0; side < faces->sides; side++) {
        const int32_t *cell = &mesh->face_cell[side][faces->first];
        const int8_t *local = &mesh->face_local[side][faces->first];
        for (int i = 0; i < faces->count; i++) {
            const stg_cell_batch *cells = &schedule->cells[batch_of_cell[cell[i]]];
            slot[side][i] = cells->half_slot[local[i]] + cell[i] - cells->first;
        }
        faces->cell[side] = stg_lookup_of(cell, faces->count);
        column[STG_TO_CELL + side] = (stg_route_column){cell, .lasting = true};
        column[STG_TO_HALF_SLOT + side] = (stg_route_column){.index = slot[side]};
    }
    faces->route = stg_route_make(column, faces->count, faces->sides == 1, &schedule->pool);
    for (int side = 0; side < faces->sides; side++)
        faces->half_slot[side] = stg_lookup_lasting(
            slot[side], faces->route.index[STG_TO_HALF_SLOT + side], faces->count, &schedule->pool);
}

/*
 * stg_order_visits has given out slots that last for a whole sweep. A schedule that keeps its
 * arrays replaces them all. In four passes a cell's own values serve one visit, so a thread needs
 * one slot.
 */
static void settle_slots(const stg_mesh *mesh, stg_schedule *schedule)
{
    const bool one_visit = schedule->passes == STG_USUAL_PASSES;
    if (schedule->keeps || one_visit)
        schedule->cell_slots = schedule->keeps ? mesh->cells : schedule->threads * STG_THREAD_SLOTS;
    for (stg_cell_batch *cells = schedule->cells; cells < schedule->cells + schedule->cell_batches;
         cells++) {
        if (schedule->keeps || one_visit)
            cells->slot = schedule->keeps ? cells->first : cells->thread * STG_THREAD_SLOTS;
        for (int j = 0; schedule->keeps && j < mesh->max_faces; j++)
            cells->half_slot[j] = j * mesh->cells + cells->first;
    }
    if (schedule->keeps) {
        for (int32_t b = 0; b < schedule->face_batches; b++)
            schedule->faces[b].slot = schedule->faces[b].first;
        schedule->face_slots = mesh->faces;
        schedule->half_slots = mesh->max_faces * mesh->cells;
    }
    schedule
        ->half_slots++; /* a slot of 0, for the missing half of a MAC dual face at the boundary */
}

stg_status stg_schedule_create(const stg_mesh *mesh, int passes, int threads, bool keeps,
                               stg_schedule *schedule, stg_error *error)
{
    stg_status status = STG_OK;
    *schedule = (stg_schedule){.passes = passes, .threads = threads, .keeps = keeps};
    int32_t *batch_of_cell = calloc((size_t)mesh->cells, sizeof *batch_of_cell);
    int32_t *batch_of_face = calloc((size_t)mesh->faces, sizeof *batch_of_face);
    STG_TRY(STG_ALLOCATED(batch_of_cell && batch_of_face, error));
    cut_cells(mesh, schedule, batch_of_cell);
    cut_faces(mesh, schedule, batch_of_face);
    schedule->cells =
        stg_pool_take(&schedule->pool, (size_t)schedule->cell_batches, sizeof(stg_cell_batch));
    schedule->faces =
        stg_pool_take(&schedule->pool, (size_t)schedule->face_batches, sizeof(stg_face_batch));
    STG_TRY(STG_ALLOCATED(schedule->cells && schedule->faces, error));
    cut_cells(mesh, schedule, batch_of_cell);
    cut_faces(mesh, schedule, batch_of_face);

    STG_TRY(stg_order_visits(mesh, batch_of_face, schedule, error));
    settle_slots(mesh, schedule);
    for (int32_t b = 0; b < schedule->cell_batches; b++)
        look_up_faces(mesh, batch_of_face, schedule, &schedule->cells[b]);
    for (int32_t b = 0; b < schedule->face_batches; b++)
        look_up_cells(mesh, batch_of_cell, schedule, &schedule->faces[b]);
    status = STG_ALLOCATED(!schedule->pool.exhausted, error);
done:
    free(batch_of_cell);
    free(batch_of_face);
    return status;
}

void stg_schedule_free(stg_schedule *schedule)
{
    stg_pool_free(&schedule->pool);
    *schedule = (stg_schedule){0};
}

/* A loop cannot start without its index arrays, so those of the next visit are prefetched. */
static void fetch_indices(const stg_schedule *schedule, stg_visit visit)
{
    if (visit.pass % 2 == 0) {
        const stg_face_batch *faces = &schedule->faces[visit.batch];
        stg_route_fetch(&faces->route, visit.pass == 0 ? STG_TO_CELL : STG_TO_HALF_SLOT, 2,
                        faces->count);
    } else if (visit.pass == 1) {
        const stg_cell_batch *cells = &schedule->cells[visit.batch];
        stg_route_fetch(&cells->route, 0, STG_MAX_ROUTE_COLUMNS, cells->count);
    }
}

static void make_visits(const stg_schedule *schedule, int share, const stg_passes *passes,
                        const void *context)
{
    stg_face_loop *const on_faces[] = {passes->first_faces, passes->second_faces,
                                       passes->third_faces};
    stg_cell_loop *const on_cells[] = {passes->first_cells, passes->second_cells,
                                       passes->third_cells};
    for (int32_t v = schedule->first_visit[share]; v < schedule->first_visit[share + 1]; v++) {
        const stg_visit visit = schedule->visits[v];
        if (v + 1 < schedule->first_visit[share + 1])
            fetch_indices(schedule, schedule->visits[v + 1]);
        if (visit.pass % 2 == 0 && on_faces[visit.pass / 2])
            on_faces[visit.pass / 2](context, &schedule->faces[visit.batch]);
        if (visit.pass % 2 == 1 && on_cells[visit.pass / 2])
            on_cells[visit.pass / 2](context, &schedule->cells[visit.batch]);
    }
}

void stg_sweep(const stg_schedule *schedule, const stg_passes *passes, const void *context)
{
    if (schedule->threads == 1) {
        make_visits(schedule, 0, passes, context);
        return;
    }
#pragma omp parallel num_threads(schedule->threads)
    for (int stage = 0; stage < schedule->stages; stage++) {
#pragma omp for schedule(static, 1)
        for (int thread = 0; thread < schedule->threads; thread++)
            make_visits(schedule, stage * schedule->threads + thread, passes, context);
    }
}

void stg_sweep_cells(const stg_schedule *schedule, stg_cell_loop *pass, const void *context)
{
#pragma omp parallel for num_threads(schedule->threads)
    for (int32_t b = 0; b < schedule->cell_batches; b++)
        pass(context, &schedule->cells[b]);
}

void stg_sweep_faces(const stg_schedule *schedule, stg_face_loop *pass, const void *context)
{
#pragma omp parallel for num_threads(schedule->threads)
    for (int32_t b = 0; b < schedule->face_batches; b++)
        pass(context, &schedule->faces[b]);
}
