/* The paper's misprinted formulas, and their corrections, evaluated on a true step. */
#include <stdlib.h>

#include "verify/claims/experiments.h"
#include "verify/measure/round_off.h"

/* A sum of terms, and the sum of their sizes. */
typedef struct {
    long double sum, size;
} balance;

static void add(balance *total, double term)
{
    total->sum += term;
    total->size += fabs(term);
}

static double imbalance(const balance *total)
{
    return (double)(fabsl(total->sum) / total->size);
}

static double worst_imbalance(const balance *totals, int32_t count)
{
    double worst = 0;
    for (int32_t i = 0; i < count; i++)
        worst = stg_larger(imbalance(&totals[i]), worst);
    return worst;
}

static double normal_velocity(const stg_mesh *mesh, const stg_level *level, int32_t face)
{
    double uA = 0;
    for (int c = 0; c < mesh->dimension; c++)
        uA += level->u[c][face] * mesh->area[c][face];
    return uA;
}

/* Each takes zeroed balances, one for each face, and returns a relative error. */
typedef double formula(const stg_observation *step, bool printed, balance *totals);

/* sum |K| p div u + sum |D| grad p . u = 0 defines the gradient. */
static double gradient(const stg_observation *step, bool printed, balance *totals)
{
    const stg_mesh *mesh = step->mesh;
    const stg_level *level = &step->trace->old;
    for (int32_t k = 0; k < mesh->cells; k++)
        add(totals, level->p[k] * step->trace->chosen.expansion[k]);
    for (int32_t f = 0; f < mesh->internal_faces; f++)
        add(totals, (level->p[mesh->face_cell[1][f]] - level->p[mesh->face_cell[0][f]]) *
                        normal_velocity(mesh, level, f) /
                        (printed ? stg_face_measure(mesh, f) : 1));
    return imbalance(totals);
}

/* (m' - m) / dt + sum F = 0 on each dual cell. */
static double dual_density(const stg_observation *step, bool printed, balance *totals)
{
    const stg_mesh *mesh = step->mesh;
    const stg_step_trace *trace = step->trace;
    const stg_shape *shape = stg_cell_shape(mesh, 0);
    for (int32_t f = 0; f < mesh->faces; f++)
        for (int side = 0; side < 2 && mesh->face_cell[side][f] >= 0; side++) {
            const int32_t k = mesh->face_cell[printed ? 0 : side][f];
            add(&totals[f], mesh->volume[k] / shape->faces * trace->new.rho[k] / trace->dt);
            add(&totals[f], -mesh->volume[k] / shape->faces * trace->old.rho[k] / trace->dt);
        }
    for (int32_t i = 0; i < shape->dual_faces * mesh->cells; i++)
        for (int side = 0; side < 2; side++)
            add(&totals[stg_face_of(mesh, i % mesh->cells, shape->dual[i / mesh->cells][side])],
                trace->chosen.dual_flux[side][i]);
    return worst_imbalance(totals, mesh->faces);
}

/* With z = 1, sum |K| (rho z)_K is the whole mass. */
static double primal_density(const stg_observation *step, bool printed, balance *totals)
{
    const stg_mesh *mesh = step->mesh;
    for (int32_t k = 0; k < mesh->cells; k++) {
        add(&totals[0], mesh->volume[k] * step->trace->old.rho[k]);
        for (int j = 0; j < mesh->max_faces; j++) {
            const int32_t f = stg_face_of(mesh, k, j);
            add(&totals[1],
                (printed ? 0.5 : stg_share(mesh, f)) * stg_dual_mass(mesh, &step->trace->old, f));
        }
    }
    return (double)fabsl(totals[1].sum / totals[0].sum - 1);
}

/* The kinetic half of Lemma 8.2: sum w ((k' - k) / dt + (p_L' - p_K') A . u' + R) + sum G = 0. */
static double kinetic_flux(const stg_observation *step, bool printed, balance *totals)
{
    const stg_mesh *mesh = step->mesh;
    const stg_step_trace *trace = step->trace;
    const stg_shape *shape = stg_cell_shape(mesh, 0);
    for (int32_t f = 0; f < mesh->faces; f++) {
        const int32_t K = mesh->face_cell[0][f], L = mesh->face_cell[1][f];
        const double w = stg_share(mesh, f), uA = normal_velocity(mesh, &trace->new, f);
        const double terms[] = {stg_kinetic(mesh, &trace->new, f) / trace->dt,
                                -stg_kinetic(mesh, &trace->old, f) / trace->dt, trace->R[f],
                                L < 0 ? 0 : (trace->new.p[L] - trace->new.p[K]) * uA};
        for (int side = 0; side < 2 && mesh->face_cell[side][f] >= 0; side++)
            for (size_t i = 0; i < sizeof terms / sizeof *terms; i++)
                add(&totals[mesh->face_cell[side][f]], w * terms[i]);
    }
    for (int32_t i = 0; i < shape->dual_faces * mesh->cells; i++)
        for (int side = 0; side < 2; side++) {
            const int32_t K = i % mesh->cells;
            const int32_t L = stg_neighbour_of(mesh, K, shape->dual[i / mesh->cells][side]).cell;
            const double G = (printed ? 0.5 : 0.25) * trace->chosen.dual_flux[side][i] *
                             stg_squared(mesh, trace->chosen.u_dual, i);
            if (L < 0)
                continue;
            add(&totals[K], -G);
            add(&totals[L], G);
        }
    return worst_imbalance(totals, mesh->cells);
}

/* By how much theta2 min(|K|, |L|) passes its stated bound. */
static double volume_bound(const stg_observation *step, bool printed, balance *totals)
{
    (void)totals;
    const stg_mesh *mesh = step->mesh;
    const double zeta = mesh->max_faces;
    double excess = 0;
    for (int32_t f = 0; f < mesh->internal_faces; f++) {
        const double least =
            fmin(mesh->volume[mesh->face_cell[0][f]], mesh->volume[mesh->face_cell[1][f]]);
        excess = stg_larger(
            least / ((printed ? 2 / zeta : zeta / 2) * stg_dual_volume(mesh, f)) - 1, excess);
    }
    return excess;
}

static const struct {
    const char *name;
    formula *error;
    const char *corrected, *printed;
} formulas[] = {
    {"§3, pressure gradient", gradient, "with |σ| it is dual to the divergence",
     "without |σ|: defect of the duality"},
    {"§4, dual density", dual_density, "with K and L the dual mass balances",
     "with K twice: worst defect of the dual mass balance"},
    {"§6, (ρz) at walls", primal_density, "with weight 1 all the mass is counted",
     "with weight ½: share of the mass left out"},
    {"§7, bound after θ₂", volume_bound, "min(|K|, |L|) ≤ (ζ/2) |D|",
     "with 2/ζ: excess over the bound"},
    {"Lemma 8.2, kinetic flux", kinetic_flux, "with ¼ F |u|² each cell balances",
     "with ½ F |u|²: worst defect of a cell's balance"},
};

enum { FORMULAS = sizeof formulas / sizeof *formulas };

static void judge_error(stg_trial *trial, const char *name, double error, const char *meaning)
{
    stg_check_detail(
        stg_check_at_most(trial->checks, name, error, STG_ROUND_OFF_LIMIT * DBL_EPSILON), "%s",
        meaning);
}

static void judge_source(stg_trial *trial)
{
    stg_case spec = stg_level_case(trial, "sod", &(stg_claim_levels){STG_QUAD, 1, 1, 32, 4}, 0);
    spec.source = trial->control ? "printed" : spec.source;
    stg_run *run = stg_trial_finish(trial, &spec, NULL);
    judge_error(trial, "§5, source at walls", STG_RUN_VALUE(run, summary.drift.energy),
                trial->control
                    ? "with weight ½: share of the energy lost in Sod's tube on 32×4 cells"
                    : "with weight 1 a closed box keeps its energy");
    stg_run_free(run);
}

/* The context is the formula's number, and whether to take it as printed. */
static void evaluate(stg_notes *notes, const stg_observation *step)
{
    const int *chosen = notes->context;
    balance *totals = calloc((size_t)step->mesh->faces, sizeof *totals);
    if (totals)
        notes->value[0] = formulas[chosen[0]].error(step, chosen[1], totals);
    free(totals);
}

static void judge(stg_trial *trial)
{
    static const stg_roughness stirred = {
        .rho_decades = 1, .p_decades = 1, .rho_top = 1, .p_top = 1, .speed = 1};
    trial->gas = &stirred;
    trial->walled = true;
    stg_case spec = stg_level_case(trial, NULL, &stg_cubes[STG_QUAD], 0);
    spec.viscosity = 0; /* the printed formulas have no viscous terms */
    spec.shock_viscosity = NULL;
    spec.steps = 1;
    for (int i = 0; i < FORMULAS; i++) {
        stg_notes notes = {evaluate, .context = (int[]){i, trial->control}};
        stg_run_free(stg_trial_finish(trial, &spec, &notes));
        judge_error(trial, formulas[i].name, notes.value[0],
                    trial->control ? formulas[i].printed : formulas[i].corrected);
    }
    judge_source(trial);
}

const stg_claim stg_claim_misprints = {
    .name = "misprints",
    .source = "§3 to §8",
    .statement = "Six formulas are wrong as printed, and hold to round-off once corrected.",
    .experiment = {"The corrected formulas, on one step of a random gas in a box of 8×8 "
                   "quadrilaterals. Values are relative errors.",
                   judge},
    .control = {"The formulas as printed, on the same step.", judge},
    .finding = "Five of them change what the scheme computes or conserves. The bound of §7 changes "
               "only a constant in the proofs.",
};
