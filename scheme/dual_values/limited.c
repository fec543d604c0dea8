/*
 * u_eps = u_up + theta (u_down - u_up), as near to the mean as R >= 0 allows, in any dimension.
 *
 * Gas that enters a dual cell dissipates at least I = sum |F| |b|^2 / 4 there, since no theta is
 * above 1/2. Gas that leaves takes back theta^2 sum |F| |b|^2. The remainder is not negative, for
 * any pressure, if that is at most I (1 - C) / (1 + C), where C = dt sum |F| / (m' - dt sum nu).
 */
#include "scheme/dual_values/pre_pass.h"

enum { DISSIPATION, ANTI_DIFFUSION, GROSS_FLUX, LOAD };

static stg_dual_sums terms(stg_dual_side eps)
{
    stg_real squared = 0, rounding = 0;
    STG_FOR_COMPONENTS (c, eps.dimension) {
        const stg_real b = eps.sigma.x[c] - eps.tau.x[c], ulps = 8 * STG_EPSILON * eps.tau.x[c];
        squared += b * b;
        rounding += ulps * ulps;
    }
    /* A jump that is only rounding, or whose square underflows, counts as no dissipation. */
    return (stg_dual_sums){{
        [DISSIPATION] = stg_max(-eps.F, 0) * squared - fabs(eps.F) * (rounding + STG_SMALLEST),
        [ANTI_DIFFUSION] = stg_max(eps.F, 0) * squared,
        [GROSS_FLUX] = fabs(eps.F),
        [LOAD] = eps.F + eps.nu,
    }};
}

/* The theta of all the dual faces that gas leaves D_sigma by. */
static stg_real largest_theta(stg_real m_over_dt, stg_dual_sums sums)
{
    const stg_real gained = sums.of[DISSIPATION] - STG_SMALLEST, spent = sums.of[ANTI_DIFFUSION];
    const stg_real room = m_over_dt - sums.of[LOAD], traffic = sums.of[GROSS_FLUX];
    const stg_real share = gained / spent * (room - traffic) / (room + traffic);
    const bool pays = stg_min(stg_min(gained, spent), room - traffic) > 0;
    return sqrt(stg_select(pays, stg_min(share, 1), 0)) / 2;
}
STG_DUAL_PRE_PASS(pre_pass, terms, largest_theta)

static stg_velocity limited(const stg_solver *solver, stg_dual_flow flow)
{
    (void)solver;
    return stg_downstream_by(stg_select(flow.F >= 0, stg_pre_pass_value(flow.eps, STG_SIGMA),
                                        stg_pre_pass_value(flow.eps, STG_TAU)),
                             flow);
}
STG_DUAL_VALUES(values, limited)

const stg_dual_values stg_limited = {
    {"limited", "as near to the mean as R >= 0 allows, in any dimension", .order = 2},
    values,
    .pre_pass = &pre_pass,
};
