#include "verify/claims/refinement.h"
#include "verify/convergence/refinement.h"

#include <math.h>
#include <string.h>

const stg_claim_levels stg_strips[STG_SHAPES] = {
    {STG_SEGMENT, 9, 2, 64, 0},     {STG_TRIANGLE, 7, 2, 32, 2},   {STG_QUAD, 8, 2, 48, 4},
    {STG_TETRAHEDRON, 6, 2, 24, 2}, {STG_HEXAHEDRON, 7, 2, 32, 2},
};

const stg_claim_levels stg_cubes[STG_SHAPES] = {
    {STG_SEGMENT, 4, 1, 16, 0},    {STG_TRIANGLE, 4, 1, 4, 0},   {STG_QUAD, 4, 1, 8, 0},
    {STG_TETRAHEDRON, 2, 1, 4, 0}, {STG_HEXAHEDRON, 3, 1, 4, 0},
};

/* Both join the two sides of a shock in a gas with rho = 1.4 and p = c = 1. */
static const struct {
    const char *name;
    double left[3], right[3], x0, time;
} tubes[] = {
    {"Mach 3", {5.4, 20.0 / 9, 31.0 / 3}, {1.4, 0, 1}, 0.1, 0.25},
    /* A steady Mach 2 shock with its sides swapped: a weak solution that destroys entropy. */
    {"reversed shock", {56.0 / 15, 0.75, 4.5}, {1.4, 2, 1}, 0.4, 0.15},
};

stg_problem_request stg_claim_problem(const char *name)
{
    stg_problem_request request = stg_problem_request_default();
    request.name = name;
    for (size_t i = 0; name && i < sizeof tubes / sizeof *tubes; i++)
        if (strcmp(tubes[i].name, name) == 0) {
            request.name = NULL;
            memcpy(request.left, tubes[i].left, sizeof request.left);
            memcpy(request.right, tubes[i].right, sizeof request.right);
            request.x0 = tubes[i].x0;
            request.time = tubes[i].time;
        }
    return request;
}

/* Even, so that a jump at 1/2 lies on faces at every level. */
static int32_t cells_along(const stg_claim_levels *levels, int level)
{
    return 2 * (int32_t)lround(levels->along * exp2((double)level / levels->levels_to_halve) / 2);
}

stg_case stg_level_case(const stg_trial *trial, const char *problem, const stg_claim_levels *levels,
                        int level)
{
    stg_case spec = trial->spec;
    spec.problem = stg_claim_problem(problem);
    spec.mesh.shape = stg_shapes[levels->shape].name;
    for (int c = 0; c < stg_shapes[levels->shape].dimension; c++)
        spec.mesh.cells[c] = c > 0 && levels->across ? levels->across : levels->along;
    return stg_case_refined(&spec, (double)cells_along(levels, level) / levels->along,
                            levels->across > 0);
}

stg_curve stg_refine(stg_trial *trial, const char *problem, const stg_claim_levels *levels,
                     const stg_experiment *experiment)
{
    stg_curve curves[STG_MAX_MEASURES] = {0};
    for (int level = 0; level < levels->levels && trial->status == STG_OK; level++) {
        stg_case spec = stg_level_case(trial, problem, levels, level);
        stg_notes notes = {experiment->watch, experiment->context, .value = {NAN, NAN, NAN}};
        if (experiment->measure)
            experiment->measure(trial, &spec, &notes);
        else
            stg_run_free(stg_trial_finish(trial, &spec, &notes));
        for (int i = 0; i < STG_MAX_MEASURES; i++)
            stg_curve_add(&curves[i], 1.0 / cells_along(levels, level), notes.value[i]);
    }
    const stg_phrase flow = problem ? stg_phrase_of("%s, ", problem) : (stg_phrase){""};
    for (int i = 0; i < STG_MAX_MEASURES; i++) {
        curves[i].label = stg_phrase_of("%s%s", experiment->label ? experiment->label : flow.text,
                                        stg_shapes[levels->shape].name);
        if (experiment->of[i])
            stg_trial_judge(trial, experiment->of[i], &curves[i]);
    }
    return curves[0];
}

void stg_refine_strips(stg_trial *trial, const char *problem, const stg_experiment *experiment)
{
    for (int shape = 0; shape < STG_SHAPES; shape++)
        if (!trial->control || shape == STG_QUAD)
            stg_refine(trial, problem, &stg_strips[shape], experiment);
}
