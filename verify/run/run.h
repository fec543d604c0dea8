/* One simulation of a case, and all that is measured on it. */
#ifndef STG_VERIFY_RUN_RUN_H
#define STG_VERIFY_RUN_RUN_H

#include "base/pool.h"
#include "verify/case/setup.h"
#include "verify/measure/diagnostics.h"
#include "verify/run/simulation/summary.h"

enum { STG_MAX_RESIDUAL_MAPS = 32, STG_HISTORY_SPANS = 200 };

/* The parts of a run's wall time. */
typedef enum {
    STG_MESH_TIME,
    STG_MEANS_TIME,
    STG_LOADING_TIME,
    STG_STEPPING_TIME, /* this and the next two are of the attempt that counts */
    STG_FORCING_TIME,
    STG_CHECKING_TIME,
    STG_ABANDONED_TIME,
    STG_ERROR_TIME,
    STG_OUTPUT_TIME,
    STG_TIME_PARTS
} stg_time_part;

/* The end of each span of steps, and the minima within it. */
typedef struct {
    int spans;
    double time[STG_HISTORY_SPANS], rho[STG_HISTORY_SPANS], e[STG_HISTORY_SPANS],
        R[STG_HISTORY_SPANS];
    double mean_R[STG_HISTORY_SPANS]; /* over the faces, at the first step of each span */
} stg_minima_history;

typedef struct stg_run {
    stg_setup setup; /* whose state is the last one */
    int64_t steps;   /* taken */
    bool completed;  /* it came to its end with a gas that can be stepped further */
    stg_checks checks;
    double seconds[STG_TIME_PARTS];

    /* Only if it completed: */
    stg_result result;
    bool on_mesh; /* cell k of the result is cell k of the set-up's mesh */
    stg_measurement measured;
    uint64_t digest;

    /* Of the scheme's runs alone: */
    int restarts;
    stg_phrase warning; /* that the far field reflected a wave; else empty */
    stg_run_summary summary;
    stg_minima_history history;
    stg_means exact; /* all NULL without an exact solution */
    /* Each check's worst residual by cell, if they were kept. */
    const char *map_name[STG_MAX_RESIDUAL_MAPS];
    double *map[STG_MAX_RESIDUAL_MAPS];
    int maps;
    stg_pool pool; /* holds the means and the maps */

    /* Of another solver's alone (verify/external/solver.h): */
    struct stg_external_run *external;
    void (*free_external)(struct stg_external_run *external);
} stg_run;

/* A member of a run that may be NULL. */
#define STG_RUN_VALUE(run, member) ((run) ? (double)(run)->member : (double)NAN)

/* A run that breaks down or fails a check still gives STG_OK. After an error *made is NULL. */
stg_status stg_case_run(const stg_case *spec, stg_run **made, stg_error *error);
/* Sets a case up, for any solver to run. Nothing is measured yet. */
stg_status stg_run_create(const stg_case *spec, stg_run **run, stg_error *error);
void stg_run_free(stg_run *run);

/* outcome.c */
/* Makes the run's result a view of the set-up's state, finds the exact means, and measures. */
stg_status stg_run_measure(stg_run *run, stg_error *error);
/* Sets the exact means at the state's time, if there are any. */
stg_status stg_run_find_exact(stg_run *run, stg_error *error);
/* Writes the state's fields, their errors and the checks' residuals, by cell. */
stg_status stg_run_write_vtk(const stg_run *run, const char *path, stg_error *error);

#endif
