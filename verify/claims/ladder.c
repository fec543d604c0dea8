#include "verify/claims/ladder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <gsl/gsl_rng.h>

const stg_ladder stg_strips[STG_SHAPES] = {
    {STG_SEGMENT, 9, 2, 64, 0},     {STG_TRIANGLE, 7, 2, 32, 2},   {STG_QUAD, 8, 2, 48, 4},
    {STG_TETRAHEDRON, 6, 2, 24, 2}, {STG_HEXAHEDRON, 7, 2, 32, 2},
};

const stg_ladder stg_cubes[STG_SHAPES] = {
    {STG_SEGMENT, 4, 1, 16, 0},    {STG_TRIANGLE, 4, 1, 4, 0},   {STG_QUAD, 4, 1, 8, 0},
    {STG_TETRAHEDRON, 2, 1, 4, 0}, {STG_HEXAHEDRON, 3, 1, 4, 0},
};

/* Both join the two sides of a shock in a gas with rho = 1.4 and p = c = 1. */
static const struct {
    const char *name;
    stg_problem_request request;
} tubes[] = {
    {"Mach 3",
     {NULL, {5.4, 20.0 / 9, 31.0 / 3}, {1.4, 0, 1}, .x0 = 0.1, .gamma = 1.4, .time = 0.25}},
    /* A steady Mach 2 shock with its sides swapped: a weak solution that destroys entropy. */
    {"reversed shock",
     {NULL, {56.0 / 15, 0.75, 4.5}, {1.4, 2, 1}, .x0 = 0.4, .gamma = 1.4, .time = 0.15}},
};

stg_problem_request stg_claim_problem(const char *name)
{
    for (size_t i = 0; name && i < sizeof tubes / sizeof *tubes; i++)
        if (strcmp(tubes[i].name, name) == 0)
            return tubes[i].request;
    stg_problem_request request = stg_case_default().problem;
    request.name = name;
    return request;
}

/* Even, so that a jump at 1/2 lies on faces at every level. */
static int32_t cells_along(const stg_ladder *ladder, int level)
{
    return 2 * (int32_t)lround(ladder->along * exp2((double)level / ladder->levels_to_halve) / 2);
}

stg_case stg_ladder_case(const stg_trial *trial, const char *problem, const stg_ladder *ladder,
                         int level)
{
    stg_case spec = trial->spec;
    spec.problem = stg_claim_problem(problem);
    spec.mesh.shape = stg_shapes[ladder->shape].name;
    for (int c = 0; c < stg_shapes[ladder->shape].dimension; c++)
        spec.mesh.cells[c] = c > 0 && ladder->across ? ladder->across : cells_along(ladder, level);
    return spec;
}

stg_curves stg_ladder_climb(stg_trial *trial, const char *problem, const stg_ladder *ladder,
                            stg_measure *measure, const void *context)
{
    const char *shape = stg_shapes[ladder->shape].name;
    stg_curves curves = {0};
    for (int level = 0; level < ladder->levels && trial->status == STG_OK; level++) {
        stg_case spec = stg_ladder_case(trial, problem, ladder, level);
        double values[STG_MAX_MEASURES] = {NAN, NAN, NAN};
        measure(trial, &spec, context, values);
        for (int i = 0; i < STG_MAX_MEASURES; i++)
            stg_curve_add(&curves.of[i], 1.0 / cells_along(ladder, level), values[i]);
    }
    for (int i = 0; i < STG_MAX_MEASURES; i++)
        curves.of[i].label =
            problem ? stg_phrase_of("%s, %s", problem, shape) : stg_phrase_of("%s", shape);
    return curves;
}

static void draw(const gsl_rng *random, const stg_roughness *roughness, stg_rough_gas *gas)
{
    const stg_mesh *mesh = gas->mesh;
    stg_state *state = &gas->state;
    for (int32_t k = 0; k < mesh->cells; k++) {
        const double p =
            roughness->p_top * pow(10, -roughness->p_decades * gsl_rng_uniform(random));
        state->rho[k] = pow(10, -roughness->rho_decades * gsl_rng_uniform(random));
        state->e[k] = p / ((state->gamma - 1) * state->rho[k]);
    }
    /* The box's walls are normal to its axes, and no gas crosses them. */
    for (int32_t f = 0; f < mesh->faces; f++)
        for (int c = 0; c < mesh->dimension; c++)
            if (f < mesh->internal_faces || fabs(mesh->area[c][f]) < stg_face_measure(mesh, f) / 2)
                state->u[f * mesh->dimension + c] =
                    roughness->speed * (2 * gsl_rng_uniform(random) - 1);
}

bool stg_rough_gas_create(stg_trial *trial, const stg_roughness *roughness, bool periodic_across,
                          stg_case *spec, stg_rough_gas *gas)
{
    stg_status status = trial->status;
    const stg_boundary side = periodic_across ? STG_PERIODIC : STG_WALL;
    const stg_box box = {.high = {1, 1, 1},
                         .side = {{STG_WALL, STG_WALL}, {side, side}, {side, side}}};
    /* gsl_rng_alloc would abort if memory ran out. */
    const gsl_rng random = {gsl_rng_taus2, malloc(gsl_rng_taus2->size)};
    *gas = (stg_rough_gas){.state.gamma = 1.4};
    STG_TRY(status);
    STG_TRY(STG_ALLOCATED(random.state, trial->error));
    STG_TRY(stg_mesh_create(&spec->mesh, &box, &gas->mesh, trial->error));
    STG_TRY(stg_state_allocate(&gas->state, gas->mesh, trial->error));
    gsl_rng_set(&random, spec->mesh.seed);
    draw(&random, roughness, gas);
    spec->given_mesh = gas->mesh;
    spec->given_state = &gas->state;
done:
    free(random.state);
    return stg_trial_keep(trial, status);
}

void stg_rough_gas_free(stg_rough_gas *gas)
{
    stg_state_free(&gas->state);
    stg_mesh_free(gas->mesh);
}
