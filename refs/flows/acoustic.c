/* A sound wave, with one period across the box. */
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
