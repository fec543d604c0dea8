/* Flows without jumps. Each is scaled to its box, so that it also fits a user's mesh. */
#include <math.h>

#include "refs/flow.h"

/* A simple wave, so exact for the nonlinear equations, in a gas with rho = c = 1. */
static const double sound_amplitude = 1e-6;

/* The steepest compression, as a share of that which makes a shock. */
static double steepening(const stg_problem *problem, double time)
{
    return M_PI * (problem->facts.gas.gamma + 1) * sound_amplitude * time / stg_width(problem, 0);
}

static stg_status prepare_acoustic(stg_problem *problem, stg_error *error)
{
    stg_problem_facts *facts = &problem->facts;
    if (steepening(problem, facts->time) > 0.5 || facts->gas.gamma * sound_amplitude > 1)
        return STG_REFUSE(error, "the sound wave is close to breaking by time %g", facts->time);
    facts->speed = 1 + (facts->gas.gamma + 1) / 2 * sound_amplitude;
    facts->flow_speed = sound_amplitude;
    return STG_OK;
}

static stg_gas acoustic_along(const stg_problem *problem, double s, double time)
{
    /* u is constant along dx/dt = u + c, where c = 1 + (gamma - 1) u / 2. */
    const double gamma = problem->facts.gas.gamma;
    const double contraction = fmin(steepening(problem, time), 0.5);
    const int iterations = 1 + (int)(log(1e-17) / log(contraction));
    double u = 0;
    for (int i = 0; i < iterations; i++)
        u = sound_amplitude * sin(stg_phase(problem, 0, s - time - (gamma + 1) / 2 * u * time));
    const double log_rho = 2 / (gamma - 1) * log1p((gamma - 1) / 2 * u);
    return (stg_gas){exp(log_rho), {u}, exp(gamma * log_rho) / gamma};
}

const stg_flow stg_acoustic = {
    "acoustic", STG_PLANAR, 1, prepare_acoustic, .along = acoustic_along, .stretches = true};

/* rho = 1 + amplitude sin 2 pi (x - t), with u = p = 1. */
static const double entropy_amplitude = 0.2;

static stg_status prepare_entropy_wave(stg_problem *problem, stg_error *error)
{
    stg_problem_facts *facts = &problem->facts;
    const double thinnest = 1 - entropy_amplitude, densest = 1 + entropy_amplitude;
    facts->flow_speed = 1;
    facts->speed = 1 + fmax(stg_eos_sound_speed(&facts->gas, thinnest, 1),
                            stg_eos_sound_speed(&facts->gas, densest, 1));
    return stg_require_room(problem, densest, error);
}

static stg_gas entropy_wave_along(const stg_problem *problem, double s, double time)
{
    return (stg_gas){1 + entropy_amplitude * sin(stg_phase(problem, 0, s - time)), {1}, 1};
}

const stg_flow stg_entropy_wave = {
    "entropy-wave",    STG_PLANAR,     1, prepare_entropy_wave, .along = entropy_wave_along,
    .stretches = true, .any_gas = true};

/* The isentropic vortex of strength 5 in a gas with rho = p = 1 that moves at (1, 1). */
static const double swirl = 5 / (2 * M_PI);

static stg_status prepare_vortex(stg_problem *problem, stg_error *error)
{
    (void)error;
    problem->facts.flow_speed = M_SQRT2 + swirl;
    problem->facts.speed = M_SQRT2 + swirl + stg_eos_sound_speed(&problem->facts.gas, 1, 1);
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

const stg_flow stg_vortex = {"vortex",       STG_GENERAL,     2,
                             prepare_vortex, .at = vortex_at, .stretches = true};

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
    const double mach = problem->description.mach;
    STG_PROPAGATE(stg_require_room(problem, 1, error));
    /* Lower, a double keeps under four digits of the pressure's rise. */
    if (mach < 1e-6 || mach > 1e3)
        return STG_REFUSE(error, "--mach must be from 1e-6 to 1000, not %g", mach);
    /* c = 1 / mach at the centre, and rho c^2 is proportional to p + p_inf. */
    const stg_eos unstiffened = {facts->gas.gamma, .covolume = facts->gas.covolume};
    problem->constant =
        1 / (stg_eos_bulk_modulus(&unstiffened, 1, 1) * mach * mach) - facts->gas.p_inf;
    facts->flow_speed = 1;
    facts->speed = 1 + stg_eos_sound_speed(&facts->gas, 1, problem->constant + gresho_rise(2));
    return STG_OK;
}

const stg_flow stg_gresho = {"gresho",          STG_GENERAL,    2, prepare_gresho, .at = gresho_at,
                             .stretches = true, .any_gas = true};
