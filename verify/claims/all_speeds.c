/* What the paper's introduction expects of staggered schemes, tried on pressure correction. */
#include "verify/claims/experiments.h"

/* It upwinds rho and p by itself, so the explicit scheme's face values do not apply. */
static stg_case corrected(stg_case spec, bool on_mac)
{
    spec.time_scheme = "pressure-correction";
    spec.scheme = "upwind";
    spec.dual_values = NULL;
    if (on_mac) {
        spec.layout = "mac";
        spec.mesh.name = "cartesian";
        spec.stabiliser = NULL;
    }
    return spec;
}

static const double machs[] = {1e-2, 1e-3, 1e-4};
enum { MACHS = sizeof machs / sizeof *machs };

static const stg_claim_quantity by_mach = {"mach", "Gresho's vortex on 16×16 cells", "L¹ error",
                                           .x = "log₁₀ of the Mach number"};
static const stg_claim_quantity slowest = {"error", "Gresho's vortex at Mach 1e-4", "L¹ error of u",
                                           STG_VANISHES, .order = 1};

/* The errors of u and p, at the Mach number that is the context. */
static void measure_vortex(stg_trial *trial, stg_case *spec, stg_notes *notes)
{
    stg_request_set(&spec->problem, "mach", *(const double *)notes->context);
    spec->problem.time = 0.1;
    stg_run *run = stg_trial_finish(trial, spec, NULL);
    notes->value[0] = STG_RUN_VALUE(run, measured.errors.error[STG_L1][STG_U]);
    notes->value[1] = STG_RUN_VALUE(run, measured.errors.error[STG_L1][STG_P]);
    stg_run_free(run);
}

static void judge_vortex(stg_trial *trial, const char *label)
{
    static const stg_claim_levels levels = {STG_QUAD, 7, 4, 12, 0};
    stg_curve errors[2] = {{.label = stg_phrase_of("u, %squad", label)},
                           {.label = stg_phrase_of("p, %squad", label)}};
    for (int i = 0; i < MACHS; i++) {
        stg_case spec = stg_level_case(trial, "gresho", &levels, 2);
        stg_notes notes = {.context = &machs[i]};
        measure_vortex(trial, &spec, &notes);
        for (int field = 0; field < 2; field++)
            stg_curve_add(&errors[field], log10(machs[i]), notes.value[field]);
    }
    for (const stg_curve *curve = errors; curve < errors + 2; curve++) {
        stg_trial_show(trial, &by_mach, curve);
        /* The errors hold sound from the initial means, whose share is a few times the Mach number.
         */
        stg_check_at_most(trial->checks, stg_phrase_of("spread, %s", curve->label.text).text,
                          stg_curve_most(curve) / stg_curve_least(curve) - 1, 5 * machs[0]);
    }
    /* A vortex that is wiped out also has the same error at every Mach number. */
    stg_refine(trial, "gresho", &levels,
               &(stg_experiment){{&slowest}, NULL, measure_vortex, &machs[MACHS - 1], label});
}

static void low_mach(stg_trial *trial)
{
    trial->spec = corrected(trial->spec, false);
    judge_vortex(trial, "");
    trial->spec = corrected(trial->spec, true);
    judge_vortex(trial, "mac, ");
}

static void viscous_at_low_mach(stg_trial *trial)
{
    trial->spec = corrected(trial->spec, false);
    trial->spec.stabiliser = "laplace";
    trial->spec.viscosity = 0.01;
    judge_vortex(trial, "");
}

const stg_claim stg_claim_low_mach = {
    .name = "low-mach",
    .source = "§1",
    .statement = "With pressure correction, accuracy does not depend on the Mach number.",
    .experiment = {"Gresho's vortex from Mach 1e-2 to 1e-4, on both layouts. The spread is the "
                   "largest error over the least, less 1.",
                   low_mach},
    .control = {"The stabiliser laplace, which grows with c, at a hundredth of its usual strength.",
                viscous_at_low_mach},
};

static const char step_axis[] = "log₁₀ of δt / the explicit scheme's";
static const stg_claim_quantity thinnest = {"rho", "Long steps of a random gas", "least ρ",
                                            .x = step_axis, .linear = true};
static const stg_claim_quantity coldest = {"heat", "Long steps of a random gas", "least ρe",
                                           .x = step_axis, .linear = true};

static void find_least(stg_notes *notes, const stg_observation *step)
{
    const stg_level *new = &step->trace->new;
    if (step->index == 0)
        notes->value[0] = notes->value[1] = HUGE_VAL;
    for (int32_t k = 0; k < step->mesh->cells; k++) {
        notes->value[0] = stg_smaller(new->rho[k], notes->value[0]);
        notes->value[1] = stg_smaller(new->rho[k] * new->e[k], notes->value[1]);
    }
}

static void lengthen_steps(stg_trial *trial, stg_shape_id shape, bool on_mac)
{
    enum { DECADES = 3 };
    static const stg_roughness stirred = {
        .rho_decades = 1, .p_decades = 1, .rho_top = 1, .p_top = 1, .speed = 1};
    static const char *const findings[] = {"remainder-sign", "total-energy"};
    trial->gas = &stirred;
    const stg_case explicit = stg_level_case(trial, NULL, &stg_cubes[shape], 0);
    stg_case spec = corrected(explicit, on_mac);
    spec.cfl = 0.4;
    spec.steps = 1;
    stg_run *run = stg_trial_run(trial, &spec, NULL);
    const double usual = STG_RUN_VALUE(run, setup.dt);
    stg_run_free(run);
    if (trial->control)
        spec = explicit;
    /* The explicit scheme has no second step to take. */
    spec.steps = trial->control ? 1 : 3;
    spec.depth = STG_CHECK_CLASS;
    const stg_phrase label = stg_phrase_of("%s%s", on_mac ? "mac, " : "", spec.mesh.shape);
    stg_curve least[2] = {{.label = label}, {.label = label}};
    double worst[2] = {0};
    for (int decade = 0; decade <= DECADES; decade++) {
        stg_notes notes = {.watch = find_least};
        spec.dt = usual * pow(10, decade);
        run = (trial->control ? stg_trial_run : stg_trial_finish)(trial, &spec, &notes);
        for (int i = 0; i < 2; i++) {
            worst[i] = stg_larger(stg_value_of_check(run, findings[i]), worst[i]);
            stg_curve_add(&least[i], decade, notes.value[i]);
        }
        stg_run_free(run);
    }
    for (int i = 0; i < 2; i++) {
        const stg_claim_quantity *quantity = i ? &coldest : &thinnest;
        stg_trial_show(trial, quantity, &least[i]);
        stg_check_above(trial->checks, stg_phrase_of("%s, %s", quantity->y, label.text).text,
                        stg_curve_least(&least[i]), 0);
        /* These two have their controls in the claims of the same names. */
        if (!trial->control)
            stg_check_residual(trial->checks, stg_phrase_of("%s, %s", findings[i], label.text).text,
                               worst[i]);
    }
}

static void any_step(stg_trial *trial)
{
    for (int shape = 0; shape < STG_SHAPES; shape++) {
        lengthen_steps(trial, shape, false);
        if (!trial->control && (shape == STG_QUAD || shape == STG_HEXAHEDRON))
            lengthen_steps(trial, shape, true);
    }
}

const stg_claim stg_claim_any_step = {
    .name = "any-step",
    .source = "§1",
    .statement = "With pressure correction, ρ, e and R stay positive and energy is conserved, for "
                 "any time step.",
    .experiment =
        {"Three steps from a random gas, of 1 to 1000 times the explicit scheme's length, "
         "on every shape and both layouts.",
         any_step},
    .control = {"One such step of the explicit scheme.", any_step},
};
