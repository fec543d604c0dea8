#include "refs/forcing.h"

#include <stdlib.h>
#include <string.h>

#include "refs/formulas/euler.h"

/* The forcing at the centres of the cells, or of the faces. */
typedef struct {
    stg_program *program; /* NULL once a steady forcing has been worked out */
    size_t count;
    int dimension, results;
    double *kept; /* [row * count + point]: the coordinates, or else the results */
} forced_points;

struct stg_forcing {
    forced_points cells, faces;
};

static void evaluate(const forced_points *points, double time, size_t first, size_t count,
                     double *results, size_t stride)
{
    const double *at[STG_COORDINATES] = {[STG_T] = &time};
    for (size_t c = 0; points->program && c < (size_t)points->dimension; c++)
        at[c] = points->kept + c * points->count + first;
    /* The next batch's coordinates arrive from memory while this one is computed. */
    for (size_t c = 0; points->program && c < (size_t)points->dimension; c++)
        for (size_t i = count; i < 2 * count && first + i < points->count; i += 8)
            __builtin_prefetch(at[c] + i, 0, 2);
    if (points->program)
        stg_program_run(points->program, at, count, results, stride);
    for (size_t r = 0; !points->program && r < (size_t)points->results; r++)
        memcpy(results + r * stride, points->kept + r * points->count + first,
               count * sizeof *results);
}

static stg_status prepare(forced_points *points, const stg_graph *graph, const stg_node *results,
                          const stg_mesh *mesh,
                          void (*centre)(const stg_mesh *mesh, int32_t index, double x[3]),
                          stg_error *error)
{
    points->kept = malloc(points->count * (size_t)mesh->dimension * sizeof *points->kept);
    STG_PROPAGATE(STG_ALLOCATED(points->kept, error));
    for (size_t i = 0; i < points->count; i++) {
        double x[3];
        centre(mesh, (int32_t)i, x);
        for (size_t c = 0; c < (size_t)mesh->dimension; c++)
            points->kept[c * points->count + i] = x[c];
    }
    STG_PROPAGATE(stg_program_compile(graph, results, points->results, STG_ONE_TIME,
                                      &points->program, error));
    for (int r = 0; r < points->results; r++)
        if (graph->node[results[r]].reads >> STG_T & 1)
            return STG_OK;
    double *steady = malloc(points->count * (size_t)points->results * sizeof *steady);
    STG_PROPAGATE(STG_ALLOCATED(steady, error));
    evaluate(points, 0, 0, points->count, steady, points->count);
    free(points->program);
    free(points->kept);
    points->program = NULL;
    points->kept = steady;
    return STG_OK;
}

stg_status stg_forcing_create(const stg_problem *problem, const stg_mesh *mesh, bool foreign_gas,
                              stg_forcing **forcing, stg_error *error)
{
    const stg_formulas *flow = stg_problem_about(problem)->formulas;
    const stg_node in_cells[STG_CELL_FORCING] = {
        [STG_RATE_OF_RHO] = flow->rate[STG_OF_RHO],
        [STG_RATE_OF_P] = foreign_gas ? flow->carried_p : flow->rate[STG_OF_P],
        [STG_EXACT_RHO] = flow->gas[STG_OF_RHO],
        [STG_EXACT_P] = flow->gas[STG_OF_P],
        [STG_EXACT_DIV_U] = flow->expansion};
    const int d = mesh->dimension;
    stg_forcing *made = *forcing = malloc(sizeof *made);
    STG_PROPAGATE(STG_ALLOCATED(made, error));
    *made = (stg_forcing){
        {NULL, (size_t)mesh->cells, d, foreign_gas ? STG_CELL_FORCING : STG_EXACT_RHO, NULL},
        {NULL, (size_t)mesh->faces, d, d, NULL}};
    STG_PROPAGATE(prepare(&made->cells, &flow->graph, in_cells, mesh, stg_cell_centre, error));
    return prepare(&made->faces, &flow->graph,
                   stg_problem_about(problem)->force_per_mass ? &flow->rate[STG_OF_U] : flow->force,
                   mesh, stg_face_centre, error);
}

void stg_forcing_free(stg_forcing *forcing)
{
    if (!forcing)
        return;
    free(forcing->cells.program);
    free(forcing->cells.kept);
    free(forcing->faces.program);
    free(forcing->faces.kept);
    free(forcing);
}

void stg_forcing_on_cells(const stg_forcing *forcing, double time, int32_t first, int count,
                          double rate[STG_CELL_FORCING][STG_FORCING_BATCH])
{
    evaluate(&forcing->cells, time, (size_t)first, (size_t)count, (double *)rate,
             STG_FORCING_BATCH);
}

void stg_forcing_on_faces(const stg_forcing *forcing, double time, int32_t first, int count,
                          double rate[3][STG_FORCING_BATCH])
{
    evaluate(&forcing->faces, time, (size_t)first, (size_t)count, (double *)rate,
             STG_FORCING_BATCH);
}
