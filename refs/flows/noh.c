/* Noh's implosion on the origin, in 1, 2 and 3 dimensions. */
#include <math.h>

#include "refs/flow.h"

enum { SPEED };

/* The solution is for a cold gas of density 1. The scheme needs e > 0, so it has this p, in units
 * of the speed squared. */
static const double cold_pressure = 1e-9;

static stg_status prepare_noh(stg_problem *problem, stg_error *error)
{
    const stg_eos *gas = &problem->facts.gas;
    const double speed = problem->facts.flow_speed = problem->facts.parameter[SPEED].value;
    /* Inside the shock's width the gas has both the inflow's speed and some of the core's heat. */
    problem->facts.speed = speed * (1 + stg_eos_sound_speed(gas, 1, stg_eos_pressure(gas, 1, 0.5)));
    /* Half of the core. */
    problem->facts.feature_size = (gas->gamma - 1) / 2 * (speed * problem->facts.time) / 2;
    return stg_require_origin(&problem->facts, error);
}

static int noh_breaks(const stg_problem *problem, double time, double s[STG_MAX_BREAKS])
{
    s[0] = (problem->facts.gas.gamma - 1) / 2 * (problem->facts.parameter[SPEED].value * time);
    return 1;
}

static stg_gas noh_along(const stg_problem *problem, double r, double time)
{
    const double gamma = problem->facts.gas.gamma;
    const int dimension = problem->facts.dimension;
    const double speed = problem->facts.parameter[SPEED].value, fallen = speed * time;
    if (r < (gamma - 1) / 2 * fallen) {
        const double rho = pow((gamma + 1) / (gamma - 1), dimension);
        return (stg_gas){rho, {0}, stg_eos_pressure(&problem->facts.gas, rho, speed * speed / 2)};
    }
    const double rho = time > 0 ? pow(1 + fallen / r, dimension - 1) : 1;
    return (stg_gas){rho, {-speed}, cold_pressure * speed * speed * pow(rho, gamma)};
}

const stg_flow stg_noh = {
    "noh",
    STG_RADIAL,
    1,
    prepare_noh,
    .along = noh_along,
    .breaks = noh_breaks,
    .waves = STG_WALL_SHOCK,
    .parameter = {[SPEED] = {"speed", "U", "the speed of noh's inflow", .usual = "1"}}};
