/* The differences between neighbouring unknowns, summed over a run. */
#include "verify/claims/experiments.h"
#include "verify/claims/reading.h"

/* A solution of bounded variation has order 1. */
static const stg_quantity primal = {"density", "Translates of ρ", .y = "sum / range of ρ",
                                    .order = 1};
static const stg_quantity dual = {"velocity", "Translates of u", .y = "sum / range of u",
                                  .order = 1};

typedef struct {
    double sum[2], least[2], most[2], extent;
    double *result;
} translates;

static void widen(translates *seen, int field, const double *values, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        seen->least[field] = stg_min(values[i], seen->least[field]);
        seen->most[field] = stg_max(values[i], seen->most[field]);
    }
}

static void add_translates(void *observer, const stg_observation *step)
{
    translates *seen = observer;
    const stg_mesh *mesh = step->mesh;
    const double *rho = step->trace->old.rho, *z = step->trace->old.u[0];
    const int faces = stg_cell_shape(mesh, 0)->faces;
    if (step->index == 0)
        *seen =
            (translates){.least = {rho[0], z[0]}, .most = {rho[0], z[0]}, .result = seen->result};
    for (int32_t f = 0; f < mesh->internal_faces; f++) {
        const int32_t K = mesh->face_cell[0][f], L = mesh->face_cell[1][f];
        seen->sum[0] += (mesh->volume[K] + mesh->volume[L]) * fabs(rho[K] - rho[L]) / faces;
    }
    for (int32_t k = 0; k < mesh->cells; k++) {
        double spread = 0;
        for (int i = 1; i < faces; i++)
            for (int j = 0; j < i; j++)
                spread += fabs(z[stg_face_of(mesh, k, i)] - z[stg_face_of(mesh, k, j)]);
        seen->sum[1] += mesh->volume[k] * spread;
        seen->extent += mesh->volume[k];
    }
    if (!stg_is_last(step))
        return;
    widen(seen, 0, rho, mesh->cells);
    widen(seen, 1, z, mesh->faces);
    for (int field = 0; field < 2; field++)
        seen->result[field] =
            seen->sum[field] / seen->extent / (seen->most[field] - seen->least[field]);
}

static void measure_flow(stg_trial *trial, stg_case *spec, const void *context, double *values)
{
    (void)context;
    translates seen = {0};
    seen.result = values;
    stg_trial_observe(trial, spec, add_translates, &seen);
}

static void judge_flow(stg_trial *trial, const char *problem, const stg_ladder *ladder)
{
    const stg_curves found = stg_ladder_climb(trial, problem, ladder, measure_flow, NULL);
    if (!trial->control)
        stg_trial_vanishes(trial, &primal, &found.of[0]);
    stg_trial_vanishes(trial, &dual, &found.of[1]);
}

static void converging_flows(stg_trial *trial)
{
    for (int shape = 0; shape < STG_SHAPES; shape++)
        judge_flow(trial, "sod", &stg_strips[shape]);
    judge_flow(trial, "acoustic", &stg_strips[STG_QUAD]);
}

/* At rest under a uniform pressure, any density is a steady solution. */
static void measure_noise(stg_trial *trial, stg_case *spec, const void *context, double *values)
{
    stg_rough_gas gas;
    spec->steps = 4;
    if (stg_rough_gas_create(trial, &(stg_roughness){.rho_decades = 1, .p_top = 1}, false, spec,
                             &gas))
        measure_flow(trial, spec, context, values);
    stg_rough_gas_free(&gas);
}

static void oscillating_flows(stg_trial *trial)
{
    stg_curves noise = stg_ladder_climb(trial, NULL, &stg_cubes[STG_QUAD], measure_noise, NULL);
    noise.of[0].label = stg_phrase_of("random density, quad");
    stg_trial_vanishes(trial, &primal, &noise.of[0]);
    trial->spec.viscosity = 0;
    judge_flow(trial, "acoustic", &stg_strips[STG_QUAD]);
}

const stg_claim stg_claim_translates = {
    .name = "translates",
    .source = "Lemma 7.1",
    .statement = "Both sums of differences between neighbouring unknowns tend to 0.",
    .experiment = {"The density and the velocity along x of a shock tube and of a sound wave, per "
                   "unit of volume "
                   "and time.",
                   converging_flows},
    .control = {"Solutions with no limit in L¹: a random density at rest, and a sound wave with no "
                "viscosity.",
                oscillating_flows},
};
