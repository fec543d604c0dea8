/* The signs of R, rho and e: on hard flows, and at the edge of each condition on dt. */
#include <string.h>

#include "verify/claims/experiments.h"

/* The two sufficient conditions on the time step. */
typedef enum { REMAINDER, POSITIVITY } condition;

/* One step of the trial's gas, with the checker on. The caller frees the run. */
static stg_run *step_by(stg_trial *trial, stg_case spec, double dt, stg_notes *notes)
{
    spec.depth = STG_CHECK_CLASS;
    spec.steps = 1;
    spec.dt = dt;
    return stg_trial_run(trial, &spec, notes);
}

static void count_emptied(stg_notes *notes, const stg_observation *step)
{
    for (int32_t f = 0; f < step->mesh->faces; f++)
        notes->sum[0] += !(stg_dual_mass(step->mesh, &step->trace->new, f) > 0);
}

/* The left side of a condition over its right side. A dual cell with no mass is past both edges. */
static double load_at(stg_trial *trial, const stg_case *spec, condition margin, double dt)
{
    stg_notes emptied = {.watch = count_emptied};
    stg_run *run = step_by(trial, *spec, dt, &emptied);
    const double load =
        emptied.sum[0] > 0
            ? HUGE_VAL
            : 1 - (margin == REMAINDER ? STG_RUN_VALUE(run, summary.margins.remainder)
                                       : STG_RUN_VALUE(run, summary.margins.positivity));
    stg_run_free(run);
    return load;
}

/* The longest step that leaves some of this margin, to 1 part in 4000. NaN if none is found. */
static double find_edge(stg_trial *trial, const stg_case *spec, condition margin)
{
    enum { BISECTIONS = 14, DOUBLINGS = 20 };
    const double tiny = 1e-9, guess = tiny / load_at(trial, spec, margin, tiny);
    if (!(guess > 0 && isfinite(guess)))
        return NAN;
    /* A cell that fills gains room as dt grows, so the edge can lie far past the linear guess. */
    double low = 0, high = 4 * guess;
    for (int i = 0; load_at(trial, spec, margin, high) < 1; i++) {
        if (i == DOUBLINGS)
            return NAN;
        high *= 2;
    }
    for (int i = 0; i < BISECTIONS; i++) {
        const double dt = (low + high) / 2;
        *(load_at(trial, spec, margin, dt) < 1 ? &low : &high) = dt;
    }
    return low > 0 ? low : NAN;
}

/* The two values that are watched, and the checker's deficit of R, up to `reach` times the edge. */
static void approach_edge(stg_trial *trial, stg_shape_id shape, condition margin, double reach,
                          stg_watch *watch, stg_curve found[3])
{
    enum { POINTS = 8 };
    const stg_case spec =
        stg_level_case(trial, NULL, &stg_cubes[shape], stg_shapes[shape].dimension < 3 ? 2 : 0);
    const double edge = find_edge(trial, &spec, margin);
    for (int i = 1; i <= POINTS && !isnan(edge); i++) {
        const double share = reach * i / POINTS;
        stg_notes notes = {.watch = watch};
        stg_run *run = step_by(trial, spec, share * edge, &notes);

        notes.value[2] = stg_value_of_check(run, "remainder-sign");
        for (int k = 0; k < 3; k++)
            stg_curve_add(&found[k], share, notes.value[k]);
        stg_run_free(run);
    }
}

static const stg_claim_quantity least_R = {"R", "One step of a random gas", .y = "min R / max |R|",
                                           .x = "δt / longest step allowed", .linear = true};

static void weigh_remainders(stg_notes *notes, const stg_observation *step)
{
    double least = HUGE_VAL, most = 0;
    for (int32_t f = 0; f < step->mesh->faces; f++) {
        least = stg_smaller(step->trace->R[f], least);
        most = stg_larger(fabs(step->trace->R[f]), most);
    }
    notes->value[0] = least / most;
}

/*
 * A pressure jump only raises R, so p is uniform. Convection limits the step of the cold gas, and
 * viscosity that of the slow one.
 */
static const stg_roughness cold = {.rho_decades = 1, .rho_top = 1, .p_top = 1e-8, .speed = 1};
static const stg_roughness slow = {.rho_decades = 0.3, .rho_top = 1, .p_top = 1, .speed = 0.01};

static void probe_remainder(stg_trial *trial, const char *label, const stg_roughness *roughness,
                            double reach, stg_shape_id shape)
{
    stg_curve found[3] = {0};
    trial->gas = roughness;
    approach_edge(trial, shape, REMAINDER, reach, weigh_remainders, found);
    found[0].label = stg_phrase_of("%s, %s", label, stg_shapes[shape].name);
    stg_trial_show(trial, &least_R, &found[0]);
    stg_trial_mark(trial, &least_R, 0, "R = 0");
    stg_check_residual(trial->checks, stg_phrase_of("deficit, %s", found[0].label.text).text,
                       stg_curve_most(&found[2]));
}

/* The checker's finding counts here even for a variant that does not promise the sign. */
static void remainder_on_shock(stg_trial *trial, const stg_claim_levels *levels)
{
    stg_case spec = stg_level_case(trial, "toro3", levels, 2);
    spec.depth = STG_CHECK_CLASS;
    stg_run *run = stg_trial_finish(trial, &spec, NULL);

    stg_check *check =
        stg_check_residual(trial->checks, stg_phrase_of("deficit, toro3, %s", spec.mesh.shape).text,
                           stg_value_of_check(run, "remainder-sign"));
    stg_check_detail(check, "δt is %.2f of the edge",
                     1 - STG_RUN_VALUE(run, summary.margins.remainder));
    stg_run_free(run);
}

static void remainder_within(stg_trial *trial)
{
    for (int shape = 0; shape < STG_SHAPES; shape++)
        probe_remainder(trial, "cold", &cold, 1, shape);
    probe_remainder(trial, "slow", &slow, 1, STG_QUAD);
    for (int shape = 0; shape < STG_SHAPES; shape++)
        remainder_on_shock(trial, &stg_strips[shape]);
}

static void remainder_beyond(stg_trial *trial)
{
    probe_remainder(trial, "upwind", &cold, 2, STG_QUAD);
    trial->spec.scheme = "centred";
    trial->spec.viscosity = 0;
    probe_remainder(trial, "centred", &cold, 1, STG_QUAD);
}

const stg_claim stg_claim_remainder_sign = {
    .name = "remainder-sign",
    .source = "§5",
    .statement =
        "With upwind velocities R ≥ 0, as long as δt Σ (max(−F, 0) + ν) ≤ m on each dual cell.",
    .experiment = {"Steps up to the edge of the condition, and whole runs of a strong shock. The "
                   "deficit is −R in epsilons of the kinetic energy balance.",
                   remainder_within},
    .control = {"Steps past the edge; and within it, centred velocities with no viscosity.",
                remainder_beyond},
};

static const stg_claim_quantity kept = {"kept", "One step of a random gas",
                                        .y = "least share of ρe that is left",
                                        .x = "δt / longest step allowed", .linear = true};
static const stg_claim_quantity thinnest = {"vacuum", "Near a vacuum", .y = "least ρ so far",
                                            .x = "t / T"};

static void weigh_losses(stg_notes *notes, const stg_observation *step)
{
    double *least = notes->value;
    const stg_level *old = &step->trace->old, *new = &step->trace->new;
    least[0] = least[1] = HUGE_VAL;
    for (int32_t k = 0; k < step->mesh->cells; k++) {
        least[0] = stg_smaller(new->rho[k] * new->e[k] / (old->rho[k] * old->e[k]), least[0]);
        least[1] = stg_smaller(new->rho[k] / old->rho[k], least[1]);
    }
}

static void probe_positivity(stg_trial *trial, double reach, stg_shape_id shape)
{
    static const stg_roughness holed = {
        .rho_decades = 12, .p_decades = 12, .rho_top = 1, .p_top = 1, .speed = 1};
    stg_curve found[3] = {0};
    trial->gas = &holed;
    approach_edge(trial, shape, POSITIVITY, reach, weigh_losses, found);
    const char *name = stg_shapes[shape].name;
    found[0].label = stg_phrase_of("%s", name);
    stg_trial_show(trial, &kept, &found[0]);
    stg_trial_mark(trial, &kept, 0, "e = 0");
    stg_check_above(trial->checks, stg_phrase_of("ρ left, %s", name).text,
                    stg_curve_least(&found[1]), 0);
    stg_check_above(trial->checks, stg_phrase_of("ρe left, %s", name).text,
                    stg_curve_least(&found[0]), 0);
}

static void add_least_density(stg_notes *notes, const stg_observation *step)
{
    stg_curve *curve = &notes->curve[0];
    if ((step->index + 1) * STG_MAX_POINTS < (curve->count + 1) * step->steps)
        return;
    double least = curve->count > 0 ? curve->y[curve->count - 1] : HUGE_VAL;
    for (int32_t k = 0; k < step->mesh->cells; k++)
        least = stg_smaller(step->trace->new.rho[k], least);
    stg_curve_add(curve, (double)(step->index + 1) / (double)step->steps, least);
}

static void near_vacuum(stg_trial *trial, const char *problem, const stg_claim_levels *levels)
{
    const stg_case spec = stg_level_case(trial, problem, levels, 4);
    stg_notes notes = {.watch = add_least_density};
    stg_run *run = stg_trial_finish(trial, &spec, &notes);
    stg_curve *curve = &notes.curve[0];
    curve->label = stg_phrase_of("%s, %s", problem, spec.mesh.shape);
    const double rho = STG_RUN_VALUE(run, summary.lowest.rho),
                 e = STG_RUN_VALUE(run, summary.lowest.e);
    stg_trial_show(trial, &thinnest, curve);
    stg_check_detail(stg_check_above(trial->checks,
                                     stg_phrase_of("ρ and e, %s", curve->label.text).text,
                                     stg_smaller(rho, e), 0),
                     "ρ ≥ %.2g, e ≥ %.2g", rho, e);
    stg_run_free(run);
}

static void positivity_within(stg_trial *trial)
{
    /* A limiter may double rho e on a face, which turns the condition's gamma into gamma + 1. */
    const double reach = strcmp(trial->spec.scheme, "upwind") == 0 ? 1 : 1.4 / 2.4;
    for (int shape = 0; shape < STG_SHAPES; shape++)
        probe_positivity(trial, 0.999 * reach, shape);
    for (int shape = 0; shape < STG_SHAPES; shape++)
        near_vacuum(trial, "vacuum", &stg_strips[shape]);
    near_vacuum(trial, "toro2", &stg_strips[STG_QUAD]);
}

static void positivity_beyond(stg_trial *trial)
{
    probe_positivity(trial, 3, STG_QUAD);
}

const stg_claim stg_claim_positivity = {
    .name = "positivity",
    .source = "§3, §5",
    .statement =
        "ρ and e stay positive, near a vacuum too, as long as γ δt Σ max(u·A, 0) < |K| and S ≥ 0.",
    .experiment = {"Steps up to the edge of the condition, where ρ and p span twelve decades, and "
                   "whole runs in which a vacuum opens.",
                   positivity_within},
    .control = {"Steps past the edge.", positivity_beyond},
};
