/* A value for each dual cell, from sums over its dual faces. It is left in solver->by_face. */
#ifndef STG_SCHEME_DUAL_VALUES_PRE_PASS_H
#define STG_SCHEME_DUAL_VALUES_PRE_PASS_H

#include "scheme/dual_values/rule.h"

/* A dual face, seen from D_sigma. */
typedef struct {
    int dimension;
    stg_real F;  /* out of D_sigma */
    stg_real nu; /* with the hourglass's */
    stg_velocity sigma, tau;
} stg_dual_side;

typedef struct {
    stg_real of[STG_DUAL_SUMS];
} stg_dual_sums;

static inline stg_dual_side stg_side_of(const stg_solver *solver, stg_dual_face eps, int side)
{
    const stg_choices *chosen = &solver->chosen;
    stg_dual_side seen = {eps.dimension, chosen->dual_flux[side][eps.work],
                          .nu = chosen->nu[eps.work] + solver->nu_hourglass_or_0[eps.work]};
    STG_FOR_COMPONENTS (c, eps.dimension) {
        seen.sigma.x[c] = eps.u[side][c];
        seen.tau.x[c] = eps.u[!side][c];
    }
    return seen;
}

static inline void stg_add_sums(const stg_solver *solver, stg_dual_face eps, int end,
                                stg_dual_sums terms)
{
#pragma GCC unroll 4
    for (int n = 0; n < STG_DUAL_SUMS; n++) {
        stg_real *sum = &solver->half_sums[n][eps.half[end]];
        *sum = stg_select(eps.earlier[end] > 0, *sum, 0) + terms.of[n];
    }
}

static inline stg_real stg_of_both_halves(const stg_real *by_half, stg_face sigma)
{
    return by_half[sigma.half_K] + (sigma.kind == STG_INTERNAL_FACE ? by_half[sigma.half_L] : 0);
}

/* Diamonds keep their sums by half diamond. MAC cells keep theirs by face, in slots after those. */
static inline stg_dual_sums stg_sums_of(const stg_solver *solver, stg_face sigma, bool mac)
{
    const ptrdiff_t by_face = solver->schedule->half_slots + sigma.work;
    stg_dual_sums sums;
#pragma GCC unroll 4
    for (int n = 0; n < STG_DUAL_SUMS; n++)
        sums.of[n] =
            mac ? solver->half_sums[n][by_face] : stg_of_both_halves(solver->half_sums[n], sigma);
    return sums;
}

/* solver->by_face at one end of a dual face. */
static inline stg_real stg_pre_pass_value(stg_dual_face eps, int end)
{
    return eps.scalar[end][eps.lane];
}

/*
 * The pre-pass `name` from `stg_dual_sums terms(stg_dual_side eps)` and
 * `stg_real value(stg_real m_over_dt, stg_dual_sums sums)`. The far field's value is 0.
 */
#define STG_DUAL_PRE_PASS(name, terms, value)                                                   \
    static void name##_of_box(const stg_solver *solver, stg_dual_face eps)                      \
    {                                                                                           \
        stg_add_sums(solver, eps, STG_SIGMA, terms(stg_side_of(solver, eps, 0)));               \
    }                                                                                           \
    static void name##_of_diamond(const stg_solver *solver, stg_dual_face eps)                  \
    {                                                                                           \
        const stg_dual_sums from_tau = terms(stg_side_of(solver, eps, 1));                      \
        name##_of_box(solver, eps);                                                             \
        stg_add_sums(solver, eps, STG_TAU, from_tau);                                           \
    }                                                                                           \
    STG_INLINE void name##_at(const stg_solver *solver, stg_face sigma, bool mac)               \
    {                                                                                           \
        const stg_real found = value(stg_of_both_halves(solver->half_mass, sigma) / solver->dt, \
                                     stg_sums_of(solver, sigma, mac));                          \
        solver->by_face[sigma.id] = sigma.kind == STG_FAR_FACE ? 0 : found;                     \
    }                                                                                           \
    STG_INLINE void name##_at_box(const stg_solver *solver, stg_face sigma)                     \
    {                                                                                           \
        name##_at(solver, sigma, true);                                                         \
    }                                                                                           \
    STG_INLINE void name##_at_diamond(const stg_solver *solver, stg_face sigma)                 \
    {                                                                                           \
        name##_at(solver, sigma, false);                                                        \
    }                                                                                           \
    STG_DUAL_LOOP(name##_of_mac, name##_of_box)                                                 \
    STG_DUAL_LOOP(name##_of_diamonds, name##_of_diamond)                                        \
    STG_FACE_LOOP(name##_close_mac, name##_at_box)                                              \
    STG_FACE_LOOP(name##_close_diamonds, name##_at_diamond)                                     \
    static const stg_dual_pre_pass name = {name##_of_diamonds, name##_of_mac,                   \
                                           name##_close_diamonds, name##_close_mac};

#endif
