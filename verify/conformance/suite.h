/* What the tests of the conformance suite share. */
#ifndef STG_CONFORMANCE_SUITE_H
#define STG_CONFORMANCE_SUITE_H

#include "verify/conformance/variants.h"
#include "verify/fixtures/sample.h"
#include "verify/measure/check.h"

/* What shows a race on any machine. Both belong to the process, so the caller provides them. */
typedef struct {
    const char *statics, *statics_end; /* the program's writable static storage */
    void (*inject_stalls)(bool on);    /* while on, the calling thread stalls at odd moments */
} stg_race_probes;

/* The suite's own checks. conformance.c gives each its name, limit and meaning. */
typedef enum {
    STG_REST,
    STG_UNIFORM_FLOW,
    STG_MIRROR,
    STG_SWAPPED_AXES,
    STG_ROTATION,
    STG_TRANSLATION,
    STG_UNITS,
    STG_CELL_ORDER,
    STG_BATCHES,
    STG_THREADS,
    STG_RESTART,
    STG_STATIC_STORAGE,
    STG_THERMODYNAMICS,
    STG_IDEAL_LIMIT,
    STG_GAMMA,
    STG_CONTACT,
    STG_BOUNDED,
    STG_COMPRESSION_ONLY,
    STG_SPARES_LINEAR,
    STG_FACE_ORDER,
    STG_DUAL_ORDER,
    STG_TIME_ORDER,
    STG_PROPERTIES
} stg_property;

/* The worst that was seen of a property. */
typedef struct {
    int samples;
    double value;
    stg_phrase place;
} stg_worst;

typedef struct {
    const stg_case *spec;
    const stg_promises *promises;
    const stg_race_probes *probes;
    stg_worst found[STG_PROPERTIES];
    stg_checks identities; /* the checker's worst of each name, over all the runs */
    stg_status status;     /* of the first error, after which nothing more is run */
    stg_error *error;
} stg_suite;

/* How to run a sample. */
typedef struct {
    int steps, threads; /* 1 if left at 0 */
    bool checked;       /* by the checker */
    bool bare;          /* with the scheme's default viscosity, which may be none */
    void (*observe)(void *observer, const stg_observation *step);
    void *observer;
} stg_sample_run;

/* Steps from the sample's first state to its last. False if the run did not get there. */
bool stg_suite_run(stg_suite *suite, stg_sample *sample, stg_sample_run run);
/* Keeps the value if it is the worst so far. `how` ends the words on where it was seen. */
void stg_suite_note(stg_suite *suite, stg_property property, double value, const stg_sample *sample,
                    const char *how);
/* Keeps the first error. True if there has been none. */
bool stg_suite_goes_on(stg_suite *suite, stg_status status);

/* Fields of amplitude 1e-7 are linear to about that. This leaves a hundredfold to spare. */
#define STG_WEAK_LIMIT 1e-5

/* Each test fills and runs a sample. */
typedef void stg_suite_test(stg_suite *suite, stg_sample *sample);

/* symmetry.c */
stg_suite_test stg_test_frames, stg_test_batches, stg_test_restart, stg_test_statics;
/* exactness.c */
stg_suite_test stg_test_steady, stg_test_harsh, stg_test_viscosity;
/* orders.c */
stg_suite_test stg_test_linear, stg_test_time_order;
/* gas.c */
stg_suite_test stg_test_gas_law, stg_test_gamma;

/* Makes the last state the expected one, ready for another run. */
void stg_sample_expect_last(stg_sample *sample);
/* Values of order 1, and a Courant number at which any scheme can take a few steps. */
void stg_sample_stir(stg_sample *sample);

#endif
