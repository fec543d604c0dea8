/*
 * What theory expects of a first-order scheme on each flow, and how far short of it a right code
 * may fall on a finite mesh. docs/convergence.md sets the limits beside measured orders.
 */
#include <math.h>

#include "refs/flow.h"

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

static bool is_contact_alone(const stg_riemann *tube)
{
    return tube->wave[0].strength == 0 && tube->wave[1].strength == 0;
}

/* A shock stays a few cells wide: order 1. A contact spreads as sqrt(h): order 1/2. */
static double tube_order(const stg_riemann *tube, stg_field field)
{
    if (tube->vacuum)
        return is_specific(field) ? NAN : 1;
    if (!jumps_at_contact(field))
        return is_contact_alone(tube) ? NAN : 1;
    const double left = tube->wave[0].rho_star;
    return fabs(left - tube->wave[1].rho_star) > 1e-9 * left ? 0.5 : 1;
}

void stg_expect_orders(stg_problem *problem)
{
    const stg_riemann *tube = stg_problem_riemann(problem);
    for (stg_field field = 0; field < STG_FIELDS; field++)
        problem->facts.order[field] = tube ? tube_order(tube, field) : 1;
    if (problem->e_unbounded)
        problem->facts.order[STG_E] = NAN;
}

/*
 * A cell that starts with a share f of one gas has the means of rho and of e, so its pressure is
 * off by (gamma - 1) f (1 - f) |[rho] [e]|. That leaves as sound, of a size that depends on f and
 * not smoothly on h. The bound is four times the most that one layer of cells can give.
 */
static double cut_cell_bound(const stg_problem *problem, stg_field field, double h)
{
    const stg_problem_facts *facts = &problem->facts;
    const stg_wave *left = &problem->tube.wave[0];
    const stg_wave *right = &problem->tube.wave[1];
    double length = 0;
    for (int c = 0; c < facts->dimension; c++)
        length += fabs(facts->direction[c]) * (facts->box.high[c] - facts->box.low[c]);
    const double pressure =
        fabs((left->rho - right->rho) * (left->p / left->rho - right->p / right->rho)) * h / length;
    return field == STG_P ? pressure : pressure / fmin(left->rho * left->c, right->rho * right->c);
}

static stg_expectation of_tube(const stg_problem *problem, stg_field field, double h)
{
    const stg_riemann *tube = &problem->tube;
    if (is_contact_alone(tube) && !jumps_at_contact(field))
        return (stg_expectation){NAN,
                                 "the field is constant: its error is that of the first cut cells",
                                 cut_cell_bound(problem, field, h)};
    if (tube->vacuum && is_specific(field))
        return (stg_expectation){NAN, "the field has no meaning in a vacuum", NAN};
    /* Even where rho has no jump, the contact carries the entropy error of the first steps. */
    stg_expectation expected = {jumps_at_contact(field) ? least_for_any_jump : least_for_order_one,
                                NULL, NAN};
    double densest = 0;
    double thinnest = INFINITY;
    for (int side = 0; side < 2; side++) {
        const stg_wave *wave = &tube->wave[side];
        densest = fmax(densest, fmax(wave->rho, wave->rho_star));
        thinnest = fmin(thinnest, fmin(wave->rho, wave->rho_star));
        /* The log in a fan's error grows with its strength. */
        if (wave->strength < log(0.01))
            expected.least_order = least_for_any_jump;
        /* While the smeared contact fills the shell, refining only sharpens a peak that is too low.
         */
        const double shell = fabs(wave->head - tube->u_star) * problem->facts.time;
        if (field == STG_RHO && wave->strength > 0 && shell < 5 * h)
            expected.excuse = unresolved_shell;
    }
    const double span = (tube->wave[1].head - tube->wave[0].head) * problem->facts.time;
    if (is_specific(field) && densest * h / 2 > thinnest * span)
        expected.excuse = "half a cell of the dense gas outweighs all the thin gas in the waves";
    return expected;
}

/* Noh's core, or a shell that holds all the mass that Sedov's blast has swept up. */
static stg_expectation of_radial(const stg_problem *problem, stg_field field, double h)
{
    const stg_problem_facts *facts = &problem->facts;
    if (isnan(facts->order[field]))
        return (stg_expectation){NAN, "the exact e is not integrable at the centre", NAN};
    double front[STG_MAX_BREAKS];
    problem->description.flow->breaks(problem, facts->time, front);
    const bool blast = problem->description.flow == &stg_sedov;
    const double thickness =
        front[0] * (blast ? (facts->gamma - 1) / (facts->gamma + 1) / facts->dimension : 0.5);
    const bool easy = !blast && facts->dimension > 1 && is_specific(field);
    return (stg_expectation){easy ? least_for_order_one : least_for_any_jump,
                             !is_specific(field) && h > thickness ? unresolved_shell : NULL, NAN};
}

/* The error is C h (1 - O(h / length)), and the order falls short of 1 by as much. */
static stg_expectation of_smooth(const stg_problem *problem, double h)
{
    const stg_box *box = &problem->facts.box;
    const double length =
        (box->high[0] - box->low[0]) / (problem->description.flow == &stg_vortex ? 4 : 1);
    return (stg_expectation){fmax(0.75 - h / length, least_for_order_one), NULL, NAN};
}

stg_expectation stg_problem_expectation(const stg_problem *problem, stg_field field, int halvings)
{
    const stg_flow *flow = problem->description.flow;
    const double h = ldexp(problem->spacing, -halvings);
    if (flow == &stg_tube)
        return of_tube(problem, field, h);
    if (flow->symmetry == STG_RADIAL)
        return of_radial(problem, field, h);
    /* Upwinding does not damp a gas at rest, so a shock rings there unless viscosity does. */
    if (flow == &stg_reflection)
        return (stg_expectation){problem->facts.dimension == 1 || jumps_at_contact(field)
                                     ? least_for_any_jump
                                     : least_for_order_one,
                                 NULL, NAN};
    return of_smooth(problem, h);
}
