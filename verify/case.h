/* A case is all that a user says about one simulation. Running it gives a record. */
#ifndef STG_VERIFY_CASE_H
#define STG_VERIFY_CASE_H

#include "base/text.h"
#include "meshes/request.h"
#include "refs/problem.h"
#include "verify/json.h"
#include "verify/state.h"

enum { STG_MAX_STEPS = 100000000, STG_MAX_THREADS = 256 };

typedef enum {
    STG_CHECK_POSITIVITY, /* the minima of rho, e and R alone */
    STG_CHECK_CLASS,      /* and the hypotheses and identities of the paper's whole class */
    STG_CHECK_ALL         /* and that the variant is the one that the manual defines */
} stg_check_depth;

struct stg_step_trace;

/* One step, as an observer sees it: after the scheme and before the checker. */
typedef struct {
    const stg_mesh *mesh;
    const stg_problem *problem;   /* NULL for a run from a state alone */
    struct stg_step_trace *trace; /* verify/checker/checker.h */
    double time;                  /* of the old level */
    int64_t index, steps;         /* from 0 to steps - 1; 0 again if the run restarts */
} stg_observation;

/* A number that was not given is NaN; a count, 0. */
typedef struct {
    stg_problem_request problem;
    stg_mesh_request mesh;
    const char *scheme, *source;
    double viscosity, cfl, dt;
    int64_t steps;
    int threads;
    uint32_t nudge; /* if not 0, seeds a move of every initial value by up to one ulp */
    const char *from, *save, *vtk;
    /* As `from`, but already in memory. */
    const stg_mesh *given_mesh;
    const stg_state *given_state;
    void (*observe)(void *observer, const stg_observation *step);
    void *observer;
    stg_check_depth depth;
    bool plot_data; /* the record also holds what plots need */
    /* Called now and then with the fraction done, if not NULL. */
    void (*progress)(double fraction);
} stg_case;

/* The defaults, with no problem chosen. */
stg_case stg_case_default(void);

/*
 * Makes the record of `stagger run` or `stagger identities` (docs/formats.md). A run that breaks
 * down or fails a check still returns STG_OK: its record's checks say so.
 */
stg_status stg_case_run(const stg_case *spec, json_t **record, stg_error *error);

/* The options that set or alter the problem: --left, --right, --x0, --gamma and --time. */
stg_phrase stg_case_overrides(const stg_case *spec);
/* The shell command that repeats the case, as `stagger COMMAND ...`. The caller frees it. */
char *stg_case_command(const stg_case *spec, const char *command);

#endif
