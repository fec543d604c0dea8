/* The speed of weak sound, which the bare scheme gets wrong in more than one dimension. */
#include "verify/claims/experiments.h"

static const stg_claim_quantity speed = {"speed", "Speed of a sound wave",
                                         .y = "measured speed / c", .linear = true};

/* The density's part along sin(2 pi x) goes as cos(2 pi speed t), whichever way the wave runs. */
static void find_quarter_period(stg_notes *notes, const stg_observation *step)
{
    const double before = (double)notes->sum[0];
    if (!isnan(notes->value[0]))
        return;
    double part = 0;
    for (int32_t k = 0; k < step->mesh->cells; k++) {
        double x[3];
        stg_cell_centre(step->mesh, k, x);
        part += step->mesh->volume[k] * (step->trace->old.rho[k] - 1) * sin(2 * M_PI * x[0]);
    }
    if (before > 0 && part <= 0)
        notes->value[0] = 0.25 / (step->time - step->trace->dt * part / (part - before));
    notes->sum[0] = part;
}

static void measure(stg_trial *trial, stg_case *spec, stg_notes *notes)
{
    spec->problem.time = 0.4;
    stg_run_free(stg_trial_finish(trial, spec, notes));
}

/* A first-order scheme may be off by about k h = 2 pi h: here, on the finest mesh. */
static void judge(stg_trial *trial, stg_shape_id shape, double expected, const char *as)
{
    const stg_claim_levels levels = {shape, 4, 1, 16, stg_shapes[shape].dimension == 2 ? 4 : 2};
    const stg_curve found =
        stg_refine(trial, "acoustic", &levels,
                   &(stg_experiment){{&speed}, find_quarter_period, measure, .label = as});
    const int last = levels.levels - 1;
    stg_check *check =
        stg_check_at_most(trial->checks, stg_phrase_of("error, %s", found.label.text).text,
                          fabs(found.y[last] / expected - 1), 2 * M_PI * found.x[last]);
    stg_check_detail(check, "%.4f c, against %.4f c", found.y[last], expected);
}

static void against_c(stg_trial *trial)
{
    if (trial->control)
        trial->spec.viscosity = 0;
    for (int shape = STG_TRIANGLE; shape < STG_SHAPES; shape++)
        judge(trial, shape, 1, "");
    stg_trial_mark(trial, &speed, 1, "c");
    stg_trial_mark(trial, &speed, sqrt(2), "√2 c");
    stg_trial_mark(trial, &speed, sqrt(3), "√3 c");
}

static void with_and_without_viscosity(stg_trial *trial)
{
    against_c(trial);
    trial->spec.viscosity = 0;
    trial->spec.mesh.name = "cartesian";
    judge(trial, STG_QUAD, sqrt(2), "α = 0, cartesian ");
    judge(trial, STG_HEXAHEDRON, sqrt(3), "α = 0, cartesian ");
}

const stg_claim stg_claim_sound_speed = {
    .name = "sound-speed",
    .source = "§3",
    .statement =
        "Weak sound travels at c with the viscosity, and on Cartesian boxes at √d c without it.",
    .experiment = {"The quarter period of a wave of amplitude 1e-6 in a gas at rest.",
                   with_and_without_viscosity},
    .control = {"The paper's bare scheme, with no viscosity, on random meshes.", against_c},
    .finding =
        "The paper treats the viscosity as optional. Without it the pressure moves only the normal "
        "velocities, and sound is too fast on every mesh in 2D and 3D. The theorems stand, since "
        "the velocity then has no strong limit: see the control of `translates`. Smallest case: "
        "`stagger converge --problem acoustic --cells 16x1 --viscosity 0`.",
};
