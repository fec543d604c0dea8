/* Simple fields, on which a scheme must be exact, or as good as it declares. */
#include <math.h>

#include "verify/checker/checker.h"
#include "verify/conformance/suite.h"

/* Far above the speed of sound, which is then of no account. */
static const double fast = 300;

static void must_stay(stg_suite *suite, stg_sample *sample, stg_property property,
                      stg_roughness rough)
{
    stg_sample_draw(sample, rough);
    stg_sample_set_courant(sample, 0.2);
    stg_sample_expect_first(sample);
    if (!stg_suite_run(suite, sample, (stg_sample_run){2, .checked = true}))
        return;
    /* A contact carries its density along, under the same pressure. */
    const stg_state *first = &sample->first, *expected = &sample->expected;
    const double p = stg_sample_pressure(sample, first->rho[0], first->e[0]);
    for (int32_t k = 0; property == STG_CONTACT && k < sample->mesh->cells; k++) {
        expected->rho[k] = sample->last.rho[k];
        expected->e[k] = stg_sample_energy(sample, expected->rho[k], p);
    }
    stg_suite_note(suite, property, stg_sample_distance(sample), sample, "");
}

/* How far a cell's new density lies outside the old ones of itself and its neighbours. */
static double overshoot(const stg_sample *sample)
{
    const stg_mesh *mesh = sample->mesh;
    const double *rho = sample->first.rho;
    double worst = 0;
    for (int32_t k = 0; k < mesh->cells; k++) {
        double low = rho[k], high = rho[k];
        for (int j = 0; j < stg_cell_shape(mesh, k)->faces; j++) {
            const double beyond = rho[stg_neighbour_of(mesh, k, j).cell];
            low = fmin(low, beyond);
            high = fmax(high, beyond);
        }
        worst = fmax(worst, fmax(low - sample->last.rho[k], sample->last.rho[k] - high) / high);
    }
    return worst;
}

void stg_test_steady(stg_suite *suite, stg_sample *sample)
{
    must_stay(suite, sample, STG_REST, stg_gas_within(4, 1, 0, 0));
    if (sample->request.boundary == STG_WALL)
        return;
    must_stay(suite, sample, STG_UNIFORM_FLOW, stg_gas_within(1, 1, 0.7, 0));
    if (suite->promises->keeps_contacts)
        must_stay(suite, sample, STG_CONTACT, stg_gas_within(4, 1, -0.7, 0));
}

/*
 * Without pressure forces a step makes R the least that it can be, so a fast, cold gas is the
 * sharpest test of its sign. Face values of at most twice the upstream ones keep rho and e positive
 * up to a Courant number of 1 / (gamma + 1).
 */
static void run_cold(stg_suite *suite, stg_sample *sample)
{
    static const double drifts[] = {0, 1.5, -1.1, 20};
    const double steep = suite->promises->bounded ? 100 : 1.5;
    for (size_t i = 0; i < sizeof drifts / sizeof *drifts; i++) {
        const double ratio = i % 2 ? 1.5 : steep;
        stg_sample_draw(sample, stg_gas_within(ratio, ratio, fast * drifts[i], fast));
        stg_sample_set_courant(sample, 0.9 / (sample->first.gas.gamma + 1));
        stg_suite_run(suite, sample, (stg_sample_run){.checked = true, .bare = true});
    }
}

/*
 * A limited rise is at most the rise behind. So no extremum is made up to a Courant number of 1/2
 * on boxes, and of 1 / zeta on simplices, where all the other faces lie behind.
 */
static void carry_rough_density(stg_suite *suite, stg_sample *sample)
{
    const bool boxes = stg_sample_is_boxes(sample);
    const stg_state *state = &sample->first;
    for (int trial = 0; trial < 3; trial++) {
        const double drift = (trial == 1 ? -fast : fast) * fast;
        stg_sample_draw(sample, stg_gas_within(trial == 0 ? 20 : 2, 1, drift, 0));
        /* Random values never tie, but those of real initial data do. */
        for (int32_t k = 0; trial == 2 && k < sample->mesh->cells; k++) {
            state->rho[k] = round(2 * state->rho[k]) / 2;
            state->e[k] = stg_sample_energy(sample, state->rho[k], 2);
        }
        stg_sample_set_courant(sample, boxes ? 0.5 : 1.0 / (sample->mesh->dimension + 1));
        if (stg_suite_run(suite, sample, (stg_sample_run){0}))
            stg_suite_note(suite, STG_BOUNDED, overshoot(sample), sample, "");
    }
}

void stg_test_harsh(stg_suite *suite, stg_sample *sample)
{
    const stg_promises *promises = suite->promises;
    if (promises->implicit) {
        stg_sample_stir(sample);
        sample->dt *= 100;
        stg_suite_run(suite, sample, (stg_sample_run){2, .checked = true});
        return;
    }
    if (!promises->may_give_negative_R && !promises->control)
        run_cold(suite, sample);
    if (promises->bounded)
        carry_rough_density(suite, sample);
}

static void probe_expansions(void *observer, const stg_observation *step)
{
    double *worst = observer;
    const stg_choices *chosen = &step->trace->chosen;
    for (int32_t k = 0; k < step->mesh->cells; k++)
        if (chosen->expansion[k] >= 0)
            *worst = fmax(*worst, fabs(chosen->shock_speed[k]));
}

/* With a linear velocity, two strengths of a stabiliser that spares it give one result. */
static void run_linear_flow(stg_suite *suite, stg_sample *sample)
{
    static const double gradient[3][3] = {{0.3, -0.8, 0.2}, {0.5, -0.4, 0.7}, {-0.6, 0.1, 0.9}};
    const int d = sample->mesh->dimension;
    stg_sample_draw(sample, stg_gas_within(2, 2, 0, 0));
    for (int32_t f = 0; f < sample->mesh->faces; f++) {
        double x[3];
        stg_face_centre(sample->mesh, f, x);
        for (int i = 0; i < d * d; i++)
            sample->first.u[f * d + i / d] += gradient[i / d][i % d] * x[i % d];
    }
    stg_sample_set_courant(sample, 0.1);
    if (!stg_suite_run(suite, sample, (stg_sample_run){.bare = true}))
        return;
    stg_sample_expect_last(sample);
    if (stg_suite_run(suite, sample, (stg_sample_run){0}))
        stg_suite_note(suite, STG_SPARES_LINEAR, stg_sample_distance(sample), sample, "");
}

void stg_test_viscosity(stg_suite *suite, stg_sample *sample)
{
    double speed = 0;
    stg_sample_stir(sample);
    if (suite->promises->compression_only &&
        stg_suite_run(suite, sample,
                      (stg_sample_run){.observe = probe_expansions, .observer = &speed}))
        stg_suite_note(suite, STG_COMPRESSION_ONLY, speed, sample, "");
    /* Limited dual face values take the viscosity into account. */
    if (suite->promises->spares_linear && suite->promises->dual_order < 2 &&
        stg_sample_is_boxes(sample))
        run_linear_flow(suite, sample);
}
