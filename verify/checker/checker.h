/* Judges steps from their traces. It uses the mesh and no formula of scheme/. */
#ifndef STG_CHECKER_CHECKER_H
#define STG_CHECKER_CHECKER_H

#include "meshes/layout.h"
#include "scheme/trace.h"
#include "verify/json.h"

/* All that is known of one step. */
typedef struct stg_step_trace {
    stg_real gamma, dt, alpha;
    int64_t step; /* the number of the new level */
    stg_level old, new;
    stg_choices chosen;
    stg_real *R;
    const stg_real *rho_outside, *e_outside;
} stg_step_trace;

typedef struct {
    /* The variant whose definition is also checked, or NULL for the paper's whole class. */
    const char *variant;
    uint32_t seed;
    bool forced;        /* something changes the state between steps */
    bool residual_maps; /* keep every cell's worst residuals */
} stg_checker_settings;

typedef struct stg_checker stg_checker;

/* The mesh and the layout must outlive the checker. */
stg_status stg_checker_create(const stg_mesh *mesh, const stg_layout *layout,
                              const stg_checker_settings *settings, stg_checker **checker,
                              stg_error *error);
void stg_checker_free(stg_checker *checker);
/* Give it every step of a run, in order. */
void stg_checker_step(stg_checker *checker, const stg_step_trace *trace);

/* Appends a check for each residual, in epsilons. */
void stg_checker_report(const stg_checker *checker, json_t *checks);
/* The least share that was left of each sufficient condition on the time step. */
json_t *stg_checker_margins(const stg_checker *checker);
/* The name of check `index`, or NULL past the last; and each cell's worst residual in it. */
const char *stg_checker_map(const stg_checker *checker, int index, double *by_cell);

/* Takes from the pool the arrays of a trace's choices. */
stg_choices stg_choices_take(const stg_mesh *mesh, stg_pool *pool);

#endif
