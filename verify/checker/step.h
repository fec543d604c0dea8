/* All that is known of one step. */
#ifndef STG_CHECKER_STEP_H
#define STG_CHECKER_STEP_H

#include "refs/eos.h"
#include "scheme/trace.h"

typedef struct stg_step_trace {
    stg_form form;
    const stg_dual_mesh *dual; /* NULL will do for the paper's scheme */
    stg_eos gas;
    stg_real dt, alpha, upwinding;
    int64_t step; /* the number of the new level */
    stg_level old, new;
    stg_choices chosen;
    stg_real *R;
    const stg_real *rho_outside, *e_outside;
    stg_ledger ledger;
    const stg_real *held_before; /* ledger.held as the step found it */
    stg_boundary_terms boundary;
} stg_step_trace;

static inline bool stg_is_mac(const stg_step_trace *trace)
{
    return trace->dual && trace->dual->mac.axis;
}

/* A stiffened gas's p is a difference, and is rounded as its larger term is. */
static inline stg_real stg_pressure_size(const stg_eos *gas, stg_real p)
{
    return fabs(p) + (stg_real)(gas->gamma * gas->p_inf);
}

#endif
