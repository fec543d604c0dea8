#include "verify/convergence/expectation.h"

#include <math.h>

#include "verify/convergence/thresholds.h"

static bool jumps_at_contact(stg_field field)
{
    return field == STG_RHO || field == STG_E;
}

/* u and e are per unit mass, so an error in thin gas counts as much as one in dense gas. */
static bool is_specific(stg_field field)
{
    return field == STG_U || field == STG_E;
}

/* A shock stays a few cells wide: order 1. A contact spreads as sqrt(h): order 1/2. */
static double tube_order(const stg_riemann *tube, stg_field field)
{
    if (tube->vacuum)
        return is_specific(field) ? NAN : 1;
    if (!jumps_at_contact(field))
        return stg_riemann_is_contact(tube) ? NAN : 1;
    const double left = tube->wave[0].rho_star;
    return fabs(left - tube->wave[1].rho_star) > 1e-9 * left ? 0.5 : 1;
}

double stg_rounded_with(const stg_problem *problem, stg_field field)
{
    return field == STG_P ? stg_problem_about(problem)->gas.p_inf : 0;
}

double stg_expected_order(const stg_problem *problem, stg_field field)
{
    const stg_riemann *tube = stg_problem_riemann(problem);
    if (field == STG_E && stg_problem_about(problem)->e_unbounded)
        return NAN;
    /* A user's jumps may be shocks or contacts. */
    if (stg_problem_about(problem)->waves == STG_OTHER_JUMPS && jumps_at_contact(field))
        return NAN;
    return tube ? tube_order(tube, field) : 1;
}

/*
 * A cell that starts with a share f of one gas has the means of rho and of e, so its pressure is
 * off by (gamma - 1) f (1 - f) |[rho] [e]|. That leaves as sound, of a size that depends on f and
 * not smoothly on h. The bound is four times the most that one layer of cells can give.
 */
static double cut_cell_bound(const stg_problem *problem, stg_field field, double h)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const stg_wave *left = &stg_problem_riemann(problem)->wave[0];
    const stg_wave *right = &stg_problem_riemann(problem)->wave[1];
    double length = 0;
    for (int c = 0; c < facts->dimension; c++)
        length += fabs(facts->direction[c]) * (facts->box.high[c] - facts->box.low[c]);
    const double bulk = left->p + facts->gas.p_inf;
    const double layers = fabs((left->rho - right->rho) * (bulk / left->rho - bulk / right->rho));
    /* Sound that echoes disperses. It keeps its L2 norm, so on n cells its L1 norm is sqrt(n) more.
     */
    const bool echoes = fmax(left->c, right->c) * facts->time > length;
    const double pressure = layers * h / length * (echoes ? fmax(sqrt(length / h) / 4, 1) : 1);
    return field == STG_P ? pressure : pressure / fmin(left->rho * left->c, right->rho * right->c);
}

/*
 * Young waves overlap, weak ones spread like contacts, and thin gas magnifies the first errors. So
 * a low order shows no fault here. The plateaus, totals, moments and fans do.
 */
static void of_tube(const stg_problem *problem, stg_field field, double h,
                    stg_expectation *expected)
{
    const stg_riemann *tube = stg_problem_riemann(problem);
    expected->may_linger = true;
    if (isnan(stg_expected_order(problem, field)))
        expected->excuse = tube->vacuum
                               ? "the field has no meaning in a vacuum"
                               : "the field is constant: its error comes from the first cut cells";
    if (stg_riemann_is_contact(tube) && !jumps_at_contact(field))
        expected->bound = cut_cell_bound(problem, field, h);
}

static void of_shock(const stg_problem *problem, stg_field field, double h,
                     stg_expectation *expected)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    /* A shock that leaves gas at rest heats it at the start, and in 1D nothing damps its ringing.
     */
    expected->erratic = facts->waves == STG_WALL_SHOCK && facts->dimension == 1;
    if (facts->waves == STG_WALL_SHOCK && facts->dimension > 1 && field == STG_U)
        expected->least_order = stg_threshold.order_at_kinks;
    /* The error of a constant field comes from the cut cells, and so is not smooth in h. */
    if (field == STG_P ? facts->uniform_p : field == STG_U && facts->uniform_u_and_p)
        expected->erratic = true;
    if (!is_specific(field) && h > facts->feature_size)
        expected->unresolved = "the dense gas behind the shock is too few cells thick";
    if (field == STG_E && facts->e_unbounded)
        expected->excuse = "the exact e is not integrable at the centre";
}

/* The error is C h (1 - O(h / length)), and the order falls short of 1 by as much. */
static void of_smooth(const stg_problem *problem, stg_field field, double h,
                      stg_expectation *expected)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    expected->constant = facts->uniform_u_and_p && !jumps_at_contact(field);
    expected->least_order = stg_threshold.order_at_kinks;
    if (facts->steady_vortex) {
        expected->may_linger = facts->speed * h * facts->time > stg_threshold.vortex_diffusion;
        return;
    }
    /* Upwinding damps a wave by exp(-c h k^2 t / 2). The error saturates once the wave is gone. */
    const double wavenumber = 2 * M_PI / facts->feature_size;
    expected->may_linger = facts->speed * h * wavenumber * wavenumber * facts->time / 2 > 1;
    /* On triangles a wall has a boundary layer in u. */
    if (field != STG_U || !facts->has_walls)
        expected->least_order = fmax(1 - stg_threshold.order_shortfall - h / facts->feature_size,
                                     stg_threshold.order_at_kinks);
}

stg_expectation stg_expect(const stg_problem *problem, stg_field field, double h)
{
    const stg_waves waves = stg_problem_about(problem)->waves;
    stg_expectation expected = {.least_order = stg_threshold.order_at_jumps, .bound = NAN};
    if (waves == STG_RIEMANN_WAVES)
        of_tube(problem, field, h, &expected);
    else if (waves != STG_NO_JUMP)
        of_shock(problem, field, h, &expected);
    else
        of_smooth(problem, field, h, &expected);
    return expected;
}

/* On one mesh the error is C dt^q (1 + O(dt)). A Courant number under 1 keeps the O(dt) small. */
stg_expectation stg_expect_of_differences(int time_order)
{
    if (time_order > 0)
        return (stg_expectation){time_order - stg_threshold.order_shortfall, .bound = NAN};
    return (stg_expectation){stg_threshold.order_at_jumps, .may_linger = true, .bound = NAN};
}
