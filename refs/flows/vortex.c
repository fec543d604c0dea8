/* The isentropic vortex, scaled to its box. */
#include <math.h>

#include "refs/flow.h"

/* The isentropic vortex of strength 5 in a gas with rho = p = 1 that moves at (1, 1). */
static const double swirl = 5 / (2 * M_PI);

static stg_status prepare_vortex(stg_problem *problem, stg_error *error)
{
    (void)error;
    problem->facts.flow_speed = M_SQRT2 + swirl;
    problem->facts.speed = M_SQRT2 + swirl + stg_eos_sound_speed(&problem->facts.gas, 1, 1);
    problem->facts.feature_size = stg_width(problem, 0) / 4;
    problem->seam = 1e-6; /* six radii out, the swirl is 1.2e-7 */
    return STG_OK;
}

static stg_gas vortex_at(const stg_problem *problem, const double x[3], double time)
{
    const double gamma = problem->facts.gas.gamma;
    const double radius = fmin(stg_width(problem, 0), stg_width(problem, 1)) / 12;
    double r[2];
    for (int c = 0; c < 2; c++) {
        const double offset = x[c] - problem->facts.box.low[c] - time;
        const double period = stg_width(problem, c);
        r[c] = (offset - period * (floor(offset / period) + 0.5)) / radius;
    }
    /* The pressure holds the gas on its circles: dp/dr = rho omega^2 r, with p = rho^gamma. */
    const double omega = swirl * exp((1 - r[0] * r[0] - r[1] * r[1]) / 2);
    const double cooling = (gamma - 1) / (2 * gamma) * omega * omega;
    const double rho = exp(log1p(-cooling) / (gamma - 1));
    return (stg_gas){rho, {1 - omega * r[1], 1 + omega * r[0]}, rho * (1 - cooling)};
}

const stg_flow stg_vortex = {
    "vortex",          STG_GENERAL,         2, prepare_vortex, .at = vortex_at,
    .stretches = true, .uniform_in_z = true};
