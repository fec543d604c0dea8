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
    /* A SIMD loop cannot skip a load, so without an hourglass it reads nu again, with no weight. */
    const stg_real *second = chosen->nu_hourglass ? chosen->nu_hourglass : chosen->nu;
    stg_dual_side seen = {eps.dimension, chosen->dual_flux[side][eps.work],
                          .nu = chosen->nu[eps.work] +
                                (stg_real)solver->stabiliser->hourglass * second[eps.work]};
    STG_FOR_COMPONENTS (c, eps.dimension) {
        seen.sigma.x[c] = eps.u[side][c];
        seen.tau.x[c] = eps.u[!side][c];
    }
    return seen;
}

static inline void stg_add_sums(const stg_solver *solver, ptrdiff_t half, stg_dual_sums terms)
{
#pragma GCC unroll 4
    for (int n = 0; n < STG_DUAL_SUMS; n++)
        solver->half_sums[n][half] += terms.of[n];
}

static inline stg_real stg_of_both_halves(const stg_real *by_half, stg_face sigma)
{
    return by_half[sigma.half_K] + (sigma.kind == STG_INTERNAL_FACE ? by_half[sigma.half_L] : 0);
}

/*
 * Diamonds keep their sums by half diamond. MAC cells keep theirs by face, in slots after those,
 * which are cleared here once they are read.
 */
static inline stg_dual_sums stg_take_sums(const stg_solver *solver, stg_face sigma)
{
    const ptrdiff_t by_face = solver->schedule->half_slots + sigma.work;
    stg_dual_sums sums;
#pragma GCC unroll 4
    for (int n = 0; n < STG_DUAL_SUMS; n++) {
        sums.of[n] =
            stg_of_both_halves(solver->half_sums[n], sigma) + solver->half_sums[n][by_face];
        solver->half_sums[n][by_face] = 0;
    }
    return sums;
}

/*
 * The pre-pass `name` from `stg_dual_sums terms(stg_dual_side eps)` and
 * `stg_real value(stg_real m_over_dt, stg_dual_sums sums)`. The far field's value is 0.
 */
#define STG_DUAL_PRE_PASS(name, terms, value)                                                   \
    static void name##_of_box(const stg_solver *solver, stg_dual_face eps)                      \
    {                                                                                           \
        stg_add_sums(solver, eps.half[STG_SIGMA], terms(stg_side_of(solver, eps, 0)));          \
    }                                                                                           \
    static void name##_of_diamond(const stg_solver *solver, stg_dual_face eps)                  \
    {                                                                                           \
        name##_of_box(solver, eps);                                                             \
        stg_add_sums(solver, eps.half[STG_TAU], terms(stg_side_of(solver, eps, 1)));            \
    }                                                                                           \
    STG_INLINE void name##_at(const stg_solver *solver, stg_face sigma)                         \
    {                                                                                           \
        const stg_real found = value(stg_of_both_halves(solver->half_mass, sigma) / solver->dt, \
                                     stg_take_sums(solver, sigma));                             \
        solver->by_face[sigma.id] = sigma.kind == STG_FAR_FACE ? 0 : found;                     \
    }                                                                                           \
    STG_DUAL_LOOP(name##_of_mac, name##_of_box)                                                 \
    STG_DUAL_LOOP(name##_of_diamonds, name##_of_diamond)                                        \
    STG_FACE_LOOP(name##_close, name##_at)                                                      \
    static const stg_dual_pre_pass name = {name##_of_diamonds, name##_of_mac, name##_close};

#endif
