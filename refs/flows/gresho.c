/* Gresho's steady vortex, scaled to its box. */
#include <math.h>

#include "refs/flow.h"

enum { MACH };

/*
 * Gresho's vortex has rho = 1, and turns at the speed q up to q = 5 r = 1, then 2 - q up to 2. The
 * pressure holds the gas on its circles, dp/dq = speed^2 / q, and this is its rise from the centre.
 */
static double gresho_rise(double q)
{
    return q < 1 ? q * q / 2 : q * q / 2 + 4 * (1 - q + log(q));
}

static stg_gas gresho_at(const stg_problem *problem, const double x[3], double time)
{
    (void)time;
    const stg_box *box = &problem->facts.box;
    const double radius = fmin(stg_width(problem, 0), stg_width(problem, 1)) / 5;
    const double r[2] = {(x[0] - (box->low[0] + box->high[0]) / 2) / radius,
                         (x[1] - (box->low[1] + box->high[1]) / 2) / radius};
    const double q = fmin(sqrt(r[0] * r[0] + r[1] * r[1]), 2);
    const double omega = q < 1 ? 1 : 2 / q - 1;
    return (stg_gas){1, {-omega * r[1], omega * r[0]}, problem->constant + gresho_rise(q)};
}

static stg_status prepare_gresho(stg_problem *problem, stg_error *error)
{
    stg_problem_facts *facts = &problem->facts;
    const double mach = facts->parameter[MACH].value;
    STG_PROPAGATE(stg_require_room(problem, 1, error));
    /* Lower, a double keeps under four digits of the pressure's rise. */
    if (mach < 1e-6 || mach > 1e3)
        return STG_REFUSE(error, "--mach must be from 1e-6 to 1000, not %g", mach);
    /* c = 1 / mach at the centre, and rho c^2 is proportional to p + p_inf. */
    const stg_eos unstiffened = {facts->gas.gamma, .covolume = facts->gas.covolume};
    problem->constant =
        1 / (stg_eos_bulk_modulus(&unstiffened, 1, 1) * mach * mach) - facts->gas.p_inf;
    facts->steady_vortex = true;
    facts->flow_speed = 1;
    facts->speed = 1 + stg_eos_sound_speed(&facts->gas, 1, problem->constant + gresho_rise(2));
    return STG_OK;
}

const stg_flow stg_gresho = {
    "gresho",
    STG_GENERAL,
    2,
    prepare_gresho,
    .at = gresho_at,
    .stretches = true,
    .any_gas = true,
    .uniform_in_z = true,
    .parameter = {[MACH] = {"mach", "M", "the Mach number of gresho", "0.1"}}};
