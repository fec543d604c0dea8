/* The balances that hold to round-off, judged by the checker on a gas that is random everywhere. */
#include <string.h>

#include "verify/claims/experiments.h"
#include "verify/claims/reading.h"

static const stg_roughness stirred = {.rho_decades = 0.5, .p_decades = 0.5, .p_top = 1, .speed = 1};

static const stg_quantity residual = {"residual", "Worst residual at any place and step",
                                      .y = "epsilons"};

typedef struct {
    const char *names[3]; /* of the checker's findings; none for all hypotheses and identities */
    void (*tamper)(void *unused, const stg_observation *step);
} identity;

static bool concerns(const identity *tested, const json_t *check)
{
    for (const char *const *name = tested->names; *name; name++)
        if (strcmp(*name, stg_json_text(check, "name")) == 0)
            return true;
    return !tested->names[0] && strcmp(stg_json_text(check, "group"), "positivity") != 0;
}

/* NaN if any of the findings was checked nowhere. */
static double worst_finding(const identity *tested, const json_t *checks)
{
    double worst = -1;
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        if (concerns(tested, check))
            worst = stg_larger(
                stg_json_number(check, "checked") > 0 ? stg_json_number(check, "value") : NAN,
                worst);
    }
    return worst < 0 ? NAN : worst;
}

/* Few and short steps, which even the unstable members of the class survive. */
static bool stir(stg_trial *trial, stg_case *spec, stg_rough_gas *gas)
{
    spec->steps = 12;
    spec->cfl = 0.1;
    return stg_rough_gas_create(trial, &stirred, true, spec, gas);
}

static void measure(stg_trial *trial, stg_case *spec, const void *context, double *values)
{
    const identity *tested = context;
    stg_rough_gas gas;
    spec->depth = STG_CHECK_CLASS;
    spec->observe = trial->control ? tested->tamper : NULL;
    json_t *record = stir(trial, spec, &gas) ? stg_trial_finish(trial, spec) : NULL;
    values[0] = worst_finding(tested, json_object_get(record, "checks"));
    json_decref(record);
    stg_rough_gas_free(&gas);
}

static void judge(stg_trial *trial, const identity *tested)
{
    for (int shape = 0; shape < STG_SHAPES; shape++) {
        const stg_curves found = stg_ladder_climb(trial, NULL, &stg_cubes[shape], measure, tested);
        stg_trial_round_off(trial, &residual, &found.of[0]);
    }
}

static const char on_random_gas[] =
    "Twelve steps from a random gas on every shape, between walls and periodic sides.";

static void scale_dual_fluxes(const stg_observation *step, int sides)
{
    for (int side = 0; side < sides; side++)
        for (int32_t i = 0; i < step->mesh->max_dual_faces * step->mesh->cells; i++)
            step->trace->chosen.dual_flux[side][i] *= 1.01;
}

static void scale_both_sides(void *unused, const stg_observation *step)
{
    (void)unused;
    scale_dual_fluxes(step, 2);
}

static void dual_mass(stg_trial *trial)
{
    judge(trial, &(identity){{"half-diamond", "dual-mass"}, scale_both_sides});
}

const stg_claim stg_claim_dual_mass = {
    .name = "dual-mass",
    .source = "§4",
    .statement = "Mass balances on each half diamond, and hence on each dual cell.",
    .experiment = {on_random_gas, dual_mass},
    .control = {"The coefficients ξ of the dual fluxes are 1% too large.", dual_mass},
};

static void drop_time_dissipation(void *unused, const stg_observation *step)
{
    (void)unused;
    const stg_step_trace *trace = step->trace;
    for (int32_t f = 0; f < step->mesh->faces; f++)
        for (int c = 0; c < step->mesh->dimension; c++)
            trace->R[f] -= stg_dual_mass(step->mesh, &trace->new, f) *
                           pow(trace->new.u[c][f] - trace->old.u[c][f], 2) / (2 * trace->dt);
}

static void kinetic_energy(stg_trial *trial)
{
    judge(trial, &(identity){{"kinetic-energy"}, drop_time_dissipation});
}

const stg_claim stg_claim_kinetic_energy = {
    .name = "kinetic-energy",
    .source = "Lemma 5.1",
    .statement = "Kinetic energy balances on each dual cell, with the remainder R as defined.",
    .experiment = {on_random_gas, kinetic_energy},
    .control = {"R lacks its first term, m |δu|² / (2 δt).", kinetic_energy},
};

static void scale_one_side(void *unused, const stg_observation *step)
{
    (void)unused;
    scale_dual_fluxes(step, 1);
}

static void primal_convection(stg_trial *trial)
{
    /* The control must break the operator itself, not only its hypothesis. */
    judge(trial, &(identity){{"primal-convection", trial->control ? NULL : "flux-antisymmetry"},
                             scale_one_side});
}

const stg_claim stg_claim_primal_convection = {
    .name = "primal-convection",
    .source = "§6",
    .statement = "The convection operator rebuilt on the primal cells is conservative, for any "
                 "face field z.",
    .experiment = {"Twelve steps from a random gas on every shape, with a random z at each.",
                   primal_convection},
    .control = {"The flux through a dual face is 1% larger on one side than on the other.",
                primal_convection},
};

static const stg_quantity drift = {"drift", "Energy in a closed box", .y = "change in epsilons",
                                   .x = "step"};

typedef struct {
    long double first[2];
    stg_curve change[2]; /* shifted, unshifted */
} energy_history;

enum { ENERGY_STEPS = 60 };

/* E = sum |K| (rho e)' + sum k is shifted in time. The unshifted sum takes k' instead. */
static void add_energies(void *observer, const stg_observation *step)
{
    energy_history *history = observer;
    const stg_mesh *mesh = step->mesh;
    const stg_level *levels[2] = {&step->trace->old, &step->trace->new};
    for (int i = 0; i < 2; i++) {
        long double energy = 0;
        for (int32_t k = 0; k < mesh->cells; k++)
            energy += (long double)mesh->volume[k] * levels[1]->rho[k] * levels[1]->e[k];
        for (int32_t f = 0; f < mesh->faces; f++)
            energy += stg_kinetic(mesh, levels[i], f);
        stg_curve *curve = &history->change[i];
        if (step->index == 0) {
            history->first[i] = energy;
            curve->count = 0;
            continue;
        }
        /* The largest so far, and no less than the rounding of one number. */
        const double before = curve->count > 0 ? curve->y[curve->count - 1] : 0.5;
        stg_curve_add(
            curve, (double)step->index,
            stg_larger((double)fabsl(energy / history->first[i] - 1) / DBL_EPSILON, before));
    }
}

/* Each step rounds the energy by under one epsilon, so these steps stay within the usual limit. */
static void judge_drift(stg_trial *trial, const stg_ladder *ladder)
{
    stg_case spec = stg_ladder_case(trial, NULL, ladder, 1);
    stg_rough_gas gas;
    energy_history history = {0};
    if (stir(trial, &spec, &gas)) {
        spec.steps = ENERGY_STEPS;
        stg_trial_observe(trial, &spec, add_energies, &history);
    }
    stg_rough_gas_free(&gas);
    history.change[0].label = stg_phrase_of("%s", spec.mesh.shape);
    history.change[1].label = stg_phrase_of("unshifted, %s", spec.mesh.shape);
    stg_trial_round_off(trial, &drift, &history.change[0]);
    if (ladder->shape == STG_SHAPES - 1 && !trial->control)
        stg_trial_show(trial, &drift, &history.change[1]);
}

static void total_energy(stg_trial *trial)
{
    if (trial->control)
        trial->spec.source = "off";
    judge(trial, &(identity){.names = {"total-energy"}});
    for (int shape = 0; shape < STG_SHAPES; shape++)
        judge_drift(trial, &stg_cubes[shape]);
}

const stg_claim stg_claim_total_energy = {
    .name = "total-energy",
    .source = "Lemma 8.2",
    .statement = "Total energy balances on each cell, and its sum, shifted in time, is conserved.",
    .experiment = {on_random_gas, total_energy},
    .control = {"No corrective source.", total_energy},
    .finding =
        "As printed, the lemma is false: the kinetic flux needs ¼ for ½, and a boundary face the "
        "weight 1 for ½. It is tested with both corrected; `misprints` measures the printed forms. "
        "Smallest case: `stagger run --problem sod --cells 2 --source printed` loses energy.",
};

/* Each cell uses its own density in its fluxes, so that a face has two values. */
static void use_own_density(void *unused, const stg_observation *step)
{
    (void)unused;
    const stg_mesh *mesh = step->mesh;
    const stg_step_trace *trace = step->trace;
    for (int j = 0; j < mesh->max_faces; j++)
        for (int32_t k = 0; k < mesh->cells; k++)
            trace->chosen.flux[j * mesh->cells + k] *=
                trace->old.rho[k] / trace->chosen.rho_face[stg_face_of(mesh, k, j)];
}

/* The share of internal faces whose density is neither neighbour's. */
static void count_mixed_faces(void *observer, const stg_observation *step)
{
    const stg_mesh *mesh = step->mesh;
    const double *rho = step->trace->old.rho, *rho_face = step->trace->chosen.rho_face;
    int32_t mixed = 0;
    for (int32_t f = 0; f < mesh->internal_faces; f++)
        mixed +=
            rho_face[f] != rho[mesh->face_cell[0][f]] && rho_face[f] != rho[mesh->face_cell[1][f]];
    *(double *)observer = (double)mixed / mesh->internal_faces;
}

static void scheme_class(stg_trial *trial)
{
    const identity all = {.tamper = use_own_density};
    const char *chosen = trial->spec.scheme;
    trial->spec.scheme = "random";
    judge(trial, &all);
    if (trial->control)
        return;
    stg_case spec = stg_ladder_case(trial, NULL, &stg_cubes[STG_QUAD], 0);
    stg_rough_gas gas;
    double mixed = NAN;
    if (stir(trial, &spec, &gas))
        stg_trial_observe(trial, &spec, count_mixed_faces, &mixed);
    stg_rough_gas_free(&gas);
    stg_check_at_least(trial->checks, "share of faces not upwind", mixed, 0.5);

    trial->spec.scheme = chosen;
    stg_curves found = stg_ladder_climb(trial, NULL, &stg_cubes[STG_QUAD], measure, &all);
    found.of[0].label = stg_phrase_of("quad, --scheme");
    stg_trial_round_off(trial, &residual, &found.of[0]);
}

const stg_claim stg_claim_scheme_class = {
    .name = "scheme-class",
    .source = "§3, §4",
    .statement = "Every identity holds for random convex face values, not only for upwind ones.",
    .experiment = {"All hypotheses and identities, on a random gas, for the variant \"random\" and "
                   "for the chosen one.",
                   scheme_class},
    .control = {"A face has no single value: each of its cells puts its own density into the flux.",
                scheme_class},
};
