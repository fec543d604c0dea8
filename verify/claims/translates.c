/* The differences between neighbouring unknowns, summed over a run. */
#include "verify/claims/experiments.h"

/* A solution of bounded variation has order 1. */
static const stg_claim_quantity primal = {"density", "Translates of ρ", "sum / range of ρ",
                                          STG_VANISHES, .order = 1};
static const stg_claim_quantity dual = {"velocity", "Translates of u", "sum / range of u",
                                        STG_VANISHES, .order = 1};

static double range(const double *values, int32_t count)
{
    double least = values[0], most = values[0];
    for (int32_t i = 1; i < count; i++) {
        least = stg_min(values[i], least);
        most = stg_max(values[i], most);
    }
    return most - least;
}

static void add_translates(stg_notes *notes, const stg_observation *step)
{
    const stg_mesh *mesh = step->mesh;
    const double *rho = step->trace->old.rho, *z = step->trace->old.u[0];
    const int faces = stg_cell_shape(mesh, 0)->faces;
    double of_rho = 0, of_z = 0, measure = 0;
    for (int32_t f = 0; f < mesh->internal_faces; f++) {
        const int32_t K = mesh->face_cell[0][f], L = mesh->face_cell[1][f];
        of_rho += (mesh->volume[K] + mesh->volume[L]) * fabs(rho[K] - rho[L]) / faces;
    }
    for (int32_t k = 0; k < mesh->cells; k++) {
        double spread = 0;
        for (int i = 1; i < faces; i++)
            for (int j = 0; j < i; j++)
                spread += fabs(z[stg_face_of(mesh, k, i)] - z[stg_face_of(mesh, k, j)]);
        of_z += mesh->volume[k] * spread;
        measure += mesh->volume[k];
    }
    notes->sum[0] += of_rho / measure / (double)step->steps;
    notes->sum[1] += of_z / measure / (double)step->steps;
    if (stg_is_last(step)) {
        notes->value[0] = (double)notes->sum[0] / range(rho, mesh->cells);
        notes->value[1] = (double)notes->sum[1] / range(z, mesh->faces);
    }
}

static void converging_flows(stg_trial *trial)
{
    const stg_experiment both = {{&primal, &dual}, .watch = add_translates};
    stg_refine_strips(trial, "sod", &both);
    stg_refine(trial, "acoustic", &stg_strips[STG_QUAD], &both);
}

static void oscillating_flows(stg_trial *trial)
{
    /* At rest under a uniform pressure, any density is a steady solution. */
    static const stg_roughness at_rest = {.rho_decades = 1, .rho_top = 1, .p_top = 1};
    trial->gas = &at_rest;
    trial->walled = true;
    trial->spec.steps = 4;
    stg_refine(trial, NULL, &stg_cubes[STG_QUAD],
               &(stg_experiment){{&primal}, add_translates, .label = "random density, "});
    trial->spec.steps = 0;
    trial->spec.viscosity = 0;
    stg_refine_strips(trial, "acoustic", &(stg_experiment){{NULL, &dual}, .watch = add_translates});
}

const stg_claim stg_claim_translates = {
    .name = "translates",
    .source = "Lemma 7.1",
    .statement = "Both sums of differences between neighbouring unknowns tend to 0.",
    .experiment = {"The density and the velocity along x of a shock tube and of a sound wave, per "
                   "unit of volume and time.",
                   converging_flows},
    .control = {"Solutions with no limit in L¹: a random density at rest, and a sound wave with no "
                "viscosity.",
                oscillating_flows},
};
