/* A case is all that a user says about one simulation. options.h reads and writes it. */
#ifndef STG_VERIFY_CASE_CASE_H
#define STG_VERIFY_CASE_CASE_H

#include "base/text.h"
#include "meshes/families/request.h"
#include "refs/problem.h"
#include "scheme/choice.h"
#include "verify/case/state/state.h"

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
    const char *dual_values, *stabiliser, *shock_viscosity, *gas, *layout,
        *time_scheme; /* or NULL */
    double viscosity, upwinding, cfl, dt;

    int64_t steps;
    int threads;
    double nudge; /* if given, seeds a move of every initial value by up to an ulp */
    const char *precision;
    const char *from, *save, *vtk;
    int frames;
    /* As `from`, but already in memory. */
    const stg_mesh *given_mesh;
    const stg_state *given_state;
    void (*observe)(void *observer, const stg_observation *step);
    void *observer;

    stg_check_depth depth;
    bool plot_data; /* the record also holds what plots need */
    bool compact;   /* and only as much as a small plot can show */
    /* Called now and then with the fraction done, if not NULL. */
    void (*progress)(double fraction);
} stg_case;

#endif
