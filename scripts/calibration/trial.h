/* What the trials of `make calibrate` share. Each prints its verdicts for score.awk to count. */
#ifndef STG_CALIBRATION_TRIAL_H
#define STG_CALIBRATION_TRIAL_H

#include "verify/case/options.h"
#include "verify/convergence/verdict.h"

/* Levels are added as --budget adds them, but up to a count, so that every machine agrees. */
enum { FIRST_CELLS = 80, FIRST_LEVELS = 4, MOST_LEVELS = 11, MOST_LEVELS_IF_WRONG = 6 };

typedef enum { RIGHT, NO_SOURCE, HALF_SOURCE, LEAK, WRONG_GAMMA, WRONG_TIME, FAULTS } fault_kind;
extern const char *const fault_names[FAULTS];

typedef struct {
    fault_kind kind;
    double leak;   /* the share of the internal energy that is lost over the run */
    double factor; /* on gamma or on the time */
} listed_fault;

/* The problem that a solver with this fault takes for the given one. */
stg_problem_request misread(const listed_fault *fault, stg_problem_request problem);
/* A line of: the judge, the solver, the verdict, the levels, what failed, and where. */
void print_trial(const char *judge, const char *solver, stg_verdict verdict, const char *levels,
                 const stg_checks *checks, const char *where);

/* staggered.c. `graded` hides all but the cell values, to six digits, from the judge. */
stg_status try_scheme(const stg_case *spec, listed_fault fault, bool graded, int most_levels,
                      const char *judge, stg_error *error);

/* independent.c. A program of solvers/, on a tube whose request has all its numbers. */
typedef struct {
    const char *path, *name;
    stg_problem_request problem;
    listed_fault fault;
    bool mutated;
    const char *scratch; /* a folder */
    const char *where;   /* words for print_trial */
} tube_program;

/* On each set of levels that people bring. */
stg_status try_usual_levels(const tube_program *program, const char *judge, stg_error *error);
/* On as many levels as the verdict asks for. */
stg_status try_with_budget(const tube_program *program, const char *judge, stg_error *error);
/* Sets "right", "wrong", or "none" if it breaks down or is unstable. */
stg_status find_limit(const tube_program *program, const char **limit, stg_error *error);

#endif
