#include "verify/conformance/suite.h"
#include "verify/run/run.h"

#include <math.h>

/* Neither 0 nor 1, so that a viscosity acts in every dimension, and its factor shows. */
static const double some_viscosity = 0.7;
enum { MOST_HALVINGS = 4 };

typedef struct {
    const stg_case *spec;
    stg_sample_run run;
} watcher;

static void watch(void *observer, const stg_observation *step)
{
    const watcher *self = observer;
    if (self->spec->observe)
        self->spec->observe(self->spec->observer, step);
    if (self->run.observe)
        self->run.observe(self->run.observer, step);
}

static stg_phrase describe(const stg_sample *sample, const char *how)
{
    static const char *const shapes[STG_SAMPLE_SHAPES] = {"segments",       "triangles",
                                                          "quadrilaterals", "tetrahedra",
                                                          "hexahedra",      "cells of two shapes"};
    static const char *const sides[] = {"walls", "a far field", "periodic sides"};
    return stg_phrase_of("on %d %s with %s and gamma = %.3g%s%s", sample->mesh->cells,
                         shapes[sample->request.shape], sides[sample->request.boundary],
                         sample->first.gas.gamma, *how ? ", " : "", how);
}

/* The first failure stays, and it is on the plainest sample. */
static void keep_checks(stg_suite *suite, const stg_sample *sample, const stg_checks *checks)
{
    STG_EACH_CHECK (check, checks) {
        /* A run that stops in its first step fails every balance, for want of a step to judge. */
        if (check->checked == 0 && stg_check_failed(check))
            continue;
        if (stg_check_failed(check))
            stg_check_detail(check, "%s: %s", describe(sample, "").text, check->detail);
        stg_checks_keep_worst(&suite->identities, check);
    }
}

bool stg_suite_goes_on(stg_suite *suite, stg_status status)
{
    if (suite->status == STG_OK)
        suite->status = status;
    return suite->status == STG_OK;
}

bool stg_suite_run(stg_suite *suite, stg_sample *sample, stg_sample_run run)
{
    watcher observer = {suite->spec, run};
    stg_case spec = *suite->spec;
    stg_run *made = NULL;
    spec.problem = stg_problem_request_default();
    spec.given_mesh = sample->mesh;
    spec.given_state = &sample->first;
    spec.steps = run.steps ? run.steps : 1;
    spec.threads = run.threads ? run.threads : 1;
    spec.depth = run.checked ? STG_CHECK_ALL : STG_CHECK_POSITIVITY;

    /* Observing a step makes the solver keep its scratch arrays. Most runs go without, as a user's
     * do. */
    spec.observe = spec.observe || run.observe ? watch : NULL;
    spec.observer = &observer;
    spec.viscosity = run.bare ? (double)NAN : some_viscosity;
    /* R >= 0 is owed only under its condition on the step, which a strong viscosity tightens. */
    for (int halvings = 0; suite->status == STG_OK; halvings++) {
        stg_run_free(made);
        spec.dt = sample->dt;
        stg_suite_goes_on(suite, stg_case_run(&spec, &made, suite->error));
        if (halvings == MOST_HALVINGS || suite->promises->implicit ||
            !(STG_RUN_VALUE(made, summary.margins.remainder) < 0))
            break;
        sample->dt /= 2;
    }
    const bool arrived = made && made->completed;
    if (made && (run.checked || !arrived))
        keep_checks(suite, sample, &made->checks);
    if (made) {
        stg_state_free(&sample->last);
        sample->last = made->setup.state;
        made->setup.state = (stg_state){0};
    }
    stg_run_free(made);
    return arrived;
}

void stg_suite_note(stg_suite *suite, stg_property property, double value, const stg_sample *sample,
                    const char *how)
{
    stg_worst *found = &suite->found[property];
    if (found->samples++ == 0 || (!isnan(found->value) && !(value <= found->value))) {
        found->value = value;
        found->place = describe(sample, how);
    }
}

void stg_sample_expect_last(stg_sample *sample)
{
    stg_state_free(&sample->expected);
    sample->expected = sample->last;
    sample->last = (stg_state){0};
}

void stg_sample_stir(stg_sample *sample)
{
    stg_sample_draw(sample, stg_gas_within(2, 2, 0, 0.7));
    stg_sample_set_courant(sample, 0.2);
}
