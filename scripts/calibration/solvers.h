/* The solvers that the verdicts are calibrated on, right or with one fault. */
#ifndef STG_CALIBRATION_SOLVERS_H
#define STG_CALIBRATION_SOLVERS_H

#include "verify/run/run.h"

typedef enum { RIGHT, NO_SOURCE, HALF_SOURCE, LEAK, WRONG_GAMMA, WRONG_TIME, FAULTS } fault_kind;

typedef struct {
    fault_kind fault;
    double leak;       /* the share of the internal energy that is lost over the run */
    double factor;     /* the factor on gamma or on the time */
    bool second_order; /* for hll_as_graded */
} trial_solver;

/* Each takes a trial_solver, and runs one level for stg_converge. */

/* The staggered scheme with all that `converge` knows of it, its budgets included. */
stg_status staggered(const void *solver, const stg_case *spec, stg_run **run, stg_error *error);
/* The same as `grade` would see it: cell values to six digits, and nothing else. */
stg_status staggered_as_graded(const void *solver, const stg_case *spec, stg_run **run,
                               stg_error *error);
/* A collocated HLL scheme on an even 1D grid, which starts from the values at its centres. */
stg_status hll_as_graded(const void *solver, const stg_case *spec, stg_run **run, stg_error *error);

#endif
