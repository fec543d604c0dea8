/*
 * Variants that work on a whole batch at a time, through `face_values`, `dual_values` and
 * `viscosity`. Each of these fills its last arguments for every lane.
 */
#ifndef STG_SCHEME_COMPAT_BATCHED_H
#define STG_SCHEME_COMPAT_BATCHED_H

#include "scheme/solver.h"

/* Dual face number k, eps = sigma|tau, in each cell of a batch. */
struct stg_dual_faces {
    const stg_cell_batch *cells;
    int count, k;
    const stg_real *F;              /* from D_sigma into D_tau */
    const stg_real *const *u_sigma; /* [component][lane] */
    const stg_real *const *u_tau;
    const stg_real *nu_cell; /* alpha rho c |K|^((d-1)/d) / (dual faces in K) */
};

/* The upwind choices, for such variants to reuse. */
void stg_upwind_face_values(const stg_solver *solver, const stg_face_batch *faces,
                            const stg_real *uA, stg_real *rho_face, stg_real *e_face);
void stg_upwind_dual_values(const stg_solver *solver, const stg_dual_faces *dual,
                            stg_lanes *u_dual);
void stg_full_viscosity(const stg_dual_faces *dual, stg_real *nu);

/* The ideal gas's pressure. */
static inline stg_real stg_pressure(stg_real gamma, stg_real rho, stg_real e)
{
    stg_real p = 0;
    ((const stg_gas_law *)stg_choice_at(STG_GAS_LAW, 0))
        ->pressure((stg_constants){.gamma = gamma}, 1, &rho, &e, &p);
    return p;
}

static inline bool stg_has_own_viscosity(const stg_variant *variant)
{
    return variant->viscosity && variant->viscosity != stg_full_viscosity;
}

/*
 * These adapt a variant's batched functions. If it has none, the first gives its own `faces`, and
 * the second NULL.
 */
stg_face_loop *stg_faces_of(const stg_variant *variant);
const stg_dual_values *stg_batched_dual_values(const stg_variant *variant);
/* Sets nu on a batch of dual faces, and gives true, if the variant has a viscosity of its own. */
bool stg_batched_viscosities(const stg_solver *solver, const stg_dual_batch *dual);

#endif
