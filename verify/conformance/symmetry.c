/* A step must not depend on how its gas is described, shared out or broken off. */
#include <stdlib.h>

#include "verify/conformance/suite.h"

/* The third step is the first to feel the source that the first one made, in every field. */
enum { STEPS = 3 };

/* Stepping and then changing the view must equal changing the view and then stepping. */
static void commute(stg_suite *suite, const stg_sample *sample, stg_property property,
                    stg_view view, const char *how)
{
    stg_sample image = {0};
    if (suite->status == STG_OK &&
        stg_suite_goes_on(suite, stg_sample_in_view(sample, view, &image, suite->error)) &&
        stg_suite_run(suite, &image, (stg_sample_run){.steps = (int)sample->last.step}))
        stg_suite_note(suite, property, stg_sample_distance(&image), sample, how);
    stg_sample_free(&image);
}

void stg_test_frames(stg_suite *suite, stg_sample *sample)
{
    const int d = sample->mesh->dimension;
    stg_sample_stir(sample);
    if (!stg_suite_run(suite, sample, (stg_sample_run){STEPS, .checked = true}))
        return;
    for (int c = 0; c < d; c++) {
        commute(suite, sample, STG_MIRROR, (stg_view){.mirror = c + 1},
                stg_phrase_of("with %c reversed", 'x' + c).text);
        if (c > 0)
            commute(suite, sample, STG_SWAPPED_AXES, (stg_view){.swap = c},
                    stg_phrase_of("with %c and %c swapped", 'x' + c - 1, 'x' + c).text);
    }
    if (d > 1 && !suite->promises->boxes_only)
        commute(suite, sample, STG_ROTATION, (stg_view){.angle = 0.7}, "");
    commute(suite, sample, STG_TRANSLATION, (stg_view){.shift = -1.37}, "");
    /* Real units span this much, yet a guard of 1e-30 against 0 / 0 stays out of sight. */
    commute(suite, sample, STG_UNITS, (stg_view){.unit = {1.9e-6, 0.031, 5.3e-5}},
            "with small numbers");
    commute(suite, sample, STG_UNITS, (stg_view){.unit = {3.7e6, 1.7e3, 2.3e5}},
            "with large numbers");
    commute(suite, sample, STG_CELL_ORDER, (stg_view){.shuffled = true}, "");
}

void stg_test_batches(stg_suite *suite, stg_sample *sample)
{
    const bool dear = suite->promises->implicit;
    const int few = dear ? 2 : STEPS, steps = dear ? few : 8 * few;
    stg_sample_stir(sample);
    if (!stg_suite_run(suite, sample, (stg_sample_run){few, .checked = true}))
        return;
    /* A checked run also keeps all its scratch slots, while this one uses them again. */
    commute(suite, sample, STG_BATCHES, (stg_view){.shuffled = true}, "");

    /* Many steps give a race many chances. Together they span the time of the first few. */
    sample->dt *= (double)few / steps;
    if (steps > few && !stg_suite_run(suite, sample, (stg_sample_run){.steps = steps}))
        return;
    stg_sample_expect_last(sample);
    const int threads = 2 + sample->request.shape % 3;
    /* On one busy core a stall must land in the few instructions of a race, which one run can miss.
     */
    double distance = 0;
    for (int round = 0; round < (dear ? 1 : 4) && distance == 0; round++) {
        suite->probes->inject_stalls(true);
        const bool arrived =
            stg_suite_run(suite, sample, (stg_sample_run){.steps = steps, threads});
        suite->probes->inject_stalls(false);
        distance = arrived ? stg_sample_distance(sample) : 1;
    }
    stg_suite_note(suite, STG_THREADS, distance, sample,
                   stg_phrase_of("with %d threads", threads).text);
}

/* By the time of the break both of the solver's levels have been written, and differ. */
void stg_test_restart(stg_suite *suite, stg_sample *sample)
{
    stg_sample_stir(sample);
    if (!stg_suite_run(suite, sample, (stg_sample_run){.steps = 2 * STEPS}))
        return;
    stg_sample_expect_last(sample);
    if (!stg_suite_run(suite, sample, (stg_sample_run){.steps = STEPS}))
        return;
    stg_state_free(&sample->first);
    sample->first = sample->last;
    sample->last = (stg_state){0};
    const bool arrived = stg_suite_run(suite, sample, (stg_sample_run){.steps = STEPS});
    stg_suite_note(suite, STG_RESTART, arrived ? stg_sample_distance(sample) : 1, sample, "");
}

/* Brings the copy up to date, and counts the bytes that differed. It reads between variables. */
__attribute__((no_sanitize("address"))) static size_t follow(const stg_race_probes *probes,
                                                             char *copy)
{
    size_t changed = 0;
    for (const volatile char *byte = probes->statics; byte < probes->statics_end; byte++, copy++) {
        changed += *copy != *byte;
        *copy = *byte;
    }
    return changed;
}

/* A step that writes to a static variable races, whether or not the threads happen to meet. */
void stg_test_statics(stg_suite *suite, stg_sample *sample)
{
    const stg_race_probes *probes = suite->probes;
    char *copy = calloc((size_t)(probes->statics_end - probes->statics) + 1, 1);
    stg_sample other = {0};
    if (stg_suite_goes_on(suite, STG_ALLOCATED(copy, suite->error))) {
        /* In a build that counts its own lines or allocations, any work at all writes there. */
        follow(probes, copy);
        stg_sample_stir(sample);
        stg_suite_goes_on(suite, stg_sample_create(&sample->request, &other, suite->error));
        if (follow(probes, copy) == 0 &&
            stg_suite_run(suite, sample, (stg_sample_run){.steps = STEPS}))
            stg_suite_note(suite, STG_STATIC_STORAGE, (double)follow(probes, copy), sample, "");
    }
    stg_sample_free(&other);
    free(copy);
}
