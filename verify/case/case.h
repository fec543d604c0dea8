/* A case is all that a user says about one simulation. Running it gives a record. */
#ifndef STG_VERIFY_CASE_CASE_H
#define STG_VERIFY_CASE_CASE_H

#include "base/json.h"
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

struct stg_result;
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
    bool cfl_given; /* it then counts against the speed of sound, even for an implicit scheme */
    int64_t steps;
    int threads;
    uint32_t
        nudge; /* if not 0, or if `nudged`, seeds a move of every initial value by up to an ulp */
    bool nudged;
    const char *from, *save, *vtk;
    /* As `from`, but already in memory. */
    const stg_mesh *given_mesh;
    const stg_state *given_state;
    void (*observe)(void *observer, const stg_observation *step);
    void *observer;
    /* Called with the last fields of a run that completes, if not NULL. */
    void (*inspect)(void *inspector, const struct stg_result *last);
    void *inspector;
    stg_state *last; /* if not NULL, takes over the last state; the caller frees it */
    stg_check_depth depth;
    bool plot_data; /* the record also holds what plots need */
    bool compact;   /* and only as much as a small plot can show */
    /* Called now and then with the fraction done, if not NULL. */
    void (*progress)(double fraction);
} stg_case;

typedef struct {
    const char *option; /* without the dashes */
    const char *key;    /* in a record's "case" */
    const char *list;   /* in the record of `stagger list` */
} stg_kind_names;

extern const stg_kind_names stg_kinds[STG_KINDS];

/* Where a case holds the name that it asks for. NULL there means the default. */
const char **stg_case_choice(stg_case *spec, stg_kind kind);

/* The defaults, with no problem chosen. */
stg_case stg_case_default(void);

/*
 * Makes the record of `stagger run` or `stagger identities` (docs/formats.md). A run that breaks
 * down or fails a check still returns STG_OK: its record's checks say so.
 */
stg_status stg_case_run(const stg_case *spec, json_t **record, stg_error *error);

/* The shell command that repeats the case, as `stagger COMMAND ...`. The caller frees it. */
char *stg_case_command(const stg_case *spec, const char *command);

#endif
