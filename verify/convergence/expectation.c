#include "verify/convergence/expectation.h"

#include <math.h>

/* A fan's error is h log(1 / h), and shocks and fans interfere until they are well apart. */
static const double least_for_order_one = 0.5;
/* Half of 1/2, the order that holds for any solution of bounded variation. */
static const double least_for_any_jump = 0.25;

static const char unresolved_shell[] = "the dense gas behind the shock is too few cells thick";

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

/* A shock that leaves gas at rest heats it at the start, and in 1D nothing damps its ringing. */
static void of_wall_shock(const stg_problem *problem, stg_field field, stg_expectation *expected)
{
    expected->erratic = stg_problem_about(problem)->dimension == 1;
    if (stg_problem_about(problem)->dimension == 1 || field != STG_U)
        expected->least_order = least_for_any_jump;
}

static double span_of_waves(const stg_problem *problem)
{
    return (stg_problem_riemann(problem)->wave[1].head -
            stg_problem_riemann(problem)->wave[0].head) *
           stg_problem_about(problem)->time;
}

/* Why cells of size h may show a low order for this field, or NULL. */
static const char *unresolved_in_tube(const stg_problem *problem, stg_field field, double h)
{
    const stg_riemann *tube = stg_problem_riemann(problem);
    const double time = stg_problem_about(problem)->time;
    if (stg_expected_order(problem, field) < 1 && fabs(tube->u_star) * time < 2 * h)
        return "the contact has moved less than two cells, and has not begun to spread";
    double densest = 0;
    double thinnest = INFINITY;
    for (int side = 0; side < 2; side++) {
        const stg_wave *wave = &tube->wave[side];
        densest = fmax(densest, fmax(wave->rho, wave->rho_star));
        thinnest = fmin(thinnest, fmin(wave->rho, wave->rho_star));
        /* While the smeared contact fills the shell, refining sharpens a peak that is too low. */
        const double shell = fabs(wave->head - tube->u_star) * time;
        if (field == STG_RHO && wave->strength > 0 && shell < 5 * h)
            return unresolved_shell;
    }
    if (is_specific(field) && densest * h / 2 > thinnest * span_of_waves(problem))
        return "half a cell of dense gas outweighs all the thin gas";
    return NULL;
}

static void of_tube(const stg_problem *problem, stg_field field, double h,
                    stg_expectation *expected)
{
    const stg_riemann *tube = stg_problem_riemann(problem);
    const double left = tube->wave[0].strength;
    const double right = tube->wave[1].strength;
    /* Young waves overlap, and a weak one has yet to steepen: both spread like a contact. */
    const bool smeared = span_of_waves(problem) < 12 * h || fmax(fabs(left), fabs(right)) < log(2);
    /*
     * Even where rho has no jump, the contact carries the entropy error of the first steps. A
     * strong fan magnifies that error, which depends on where the jump cut its cell.
     */
    const bool strong_fan = fmin(left, right) < log(0.01);
    if (smeared || strong_fan || jumps_at_contact(field))
        expected->least_order = least_for_any_jump;
    expected->erratic =
        strong_fan && stg_problem_about(problem)->dimension == 1 && field != STG_RHO;
    for (int side = 0; side < 2; side++)
        if (tube->wave[side].strength > 0 && fabs(tube->u_star) < tube->wave[side].c_star / 4)
            of_wall_shock(problem, field, expected);
    expected->unresolved = unresolved_in_tube(problem, field, h);
    if (isnan(stg_expected_order(problem, field)))
        expected->excuse = tube->vacuum
                               ? "the field has no meaning in a vacuum"
                               : "the field is constant: its error comes from the first cut cells";
    else if (span_of_waves(problem) < 3 * h)
        expected->excuse = "all the waves lie within three cells";
    if (stg_riemann_is_contact(tube) && !jumps_at_contact(field))
        expected->bound = cut_cell_bound(problem, field, h);
}

static void of_shock(const stg_problem *problem, stg_field field, double h,
                     stg_expectation *expected)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    if (facts->waves == STG_WALL_SHOCK)
        of_wall_shock(problem, field, expected);
    else
        expected->least_order = least_for_any_jump;
    /* The error of a constant field comes from the cut cells, and so is not smooth in h. */
    if (field == STG_P ? facts->uniform_p : field == STG_U && facts->uniform_u_and_p)
        expected->erratic = true;
    if (!is_specific(field) && h > facts->feature_size)
        expected->unresolved = unresolved_shell;
    if (field == STG_E && facts->e_unbounded)
        expected->excuse = "the exact e is not integrable at the centre";
}

/* The error is C h (1 - O(h / length)), and the order falls short of 1 by as much. */
static void of_smooth(const stg_problem *problem, stg_field field, double h,
                      stg_expectation *expected)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    expected->constant = facts->uniform_u_and_p && !jumps_at_contact(field);
    /* Sound's diffusion, c h, wipes out a vortex of radius 0.4 until c h t << 0.4^2. */
    if (facts->steady_vortex) {
        expected->may_linger = facts->speed * h * facts->time > 0.01;
        return;
    }
    /* Upwinding damps a wave by exp(-c h k^2 t / 2). The error saturates once the wave is gone. */
    const double wavenumber = 2 * M_PI / facts->feature_size;
    expected->may_linger = facts->speed * h * wavenumber * wavenumber * facts->time / 2 > 1;
    /* On triangles a wall has a boundary layer in u. */
    if (field != STG_U || !facts->has_walls)
        expected->least_order = fmax(0.75 - h / facts->feature_size, least_for_order_one);
}

stg_expectation stg_expect(const stg_problem *problem, stg_field field, double h)
{
    const stg_waves waves = stg_problem_about(problem)->waves;
    stg_expectation expected = {.least_order = least_for_order_one, .bound = NAN};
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
        return (stg_expectation){time_order - 0.25, .bound = NAN};
    return (stg_expectation){least_for_any_jump, .may_linger = true, .bound = NAN};
}
