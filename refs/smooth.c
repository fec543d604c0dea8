/* Smooth periodic flows. Each is scaled to its box, so that it also fits a user's mesh. */
#include <math.h>

#include "refs/flow.h"

static double width(const stg_problem *problem, int axis)
{
    return problem->facts.box.high[axis] - problem->facts.box.low[axis];
}

static double phase(const stg_problem *problem, int axis, double x)
{
    return 2 * M_PI * (x - problem->facts.box.low[axis]) / width(problem, axis);
}

/* A simple wave, so exact for the nonlinear equations, in a gas with rho = c = 1. */
static const double sound_amplitude = 1e-6;

/* The steepest compression, as a share of that which makes a shock. */
static double steepening(const stg_problem *problem, double time)
{
    return M_PI * (problem->facts.gamma + 1) * sound_amplitude * time / width(problem, 0);
}

static stg_status prepare_acoustic(stg_problem *problem, stg_error *error)
{
    stg_problem_facts *facts = &problem->facts;
    if (steepening(problem, facts->time) > 0.5 || facts->gamma * sound_amplitude > 1)
        return STG_REFUSE(error, "the sound wave is close to breaking by time %g", facts->time);
    facts->speed = 1 + (facts->gamma + 1) / 2 * sound_amplitude;
    return STG_OK;
}

static stg_gas acoustic_along(const stg_problem *problem, double s, double time)
{
    /* u is constant along dx/dt = u + c, where c = 1 + (gamma - 1) u / 2. */
    const double gamma = problem->facts.gamma;
    const double contraction = fmin(steepening(problem, time), 0.5);
    const int iterations = 1 + (int)(log(1e-17) / log(contraction));
    double u = 0;
    for (int i = 0; i < iterations; i++)
        u = sound_amplitude * sin(phase(problem, 0, s - time - (gamma + 1) / 2 * u * time));
    const double log_rho = 2 / (gamma - 1) * log1p((gamma - 1) / 2 * u);
    return (stg_gas){exp(log_rho), {u}, exp(gamma * log_rho) / gamma};
}

const stg_flow stg_acoustic = {STG_PLANAR, 1, prepare_acoustic, .along = acoustic_along,
                               .stretches = true};

/* The isentropic vortex of strength 5 in a gas with rho = p = 1 that moves at (1, 1). */
static const double swirl = 5 / (2 * M_PI);

static stg_status prepare_vortex(stg_problem *problem, stg_error *error)
{
    (void)error;
    problem->facts.speed = M_SQRT2 + swirl + sqrt(problem->facts.gamma);
    problem->seam = 1e-6; /* six radii out, the swirl is 1.2e-7 */
    return STG_OK;
}

static stg_gas vortex_at(const stg_problem *problem, const double x[3], double time)
{
    const double gamma = problem->facts.gamma;
    const double radius = fmin(width(problem, 0), width(problem, 1)) / 12;
    double r[2];
    for (int c = 0; c < 2; c++) {
        const double offset = x[c] - problem->facts.box.low[c] - time;
        const double period = width(problem, c);
        r[c] = (offset - period * (floor(offset / period) + 0.5)) / radius;
    }
    /* The pressure holds the gas on its circles: dp/dr = rho omega^2 r, with p = rho^gamma. */
    const double omega = swirl * exp((1 - r[0] * r[0] - r[1] * r[1]) / 2);
    const double cooling = (gamma - 1) / (2 * gamma) * omega * omega;
    const double rho = exp(log1p(-cooling) / (gamma - 1));
    return (stg_gas){rho, {1 - omega * r[1], 1 + omega * r[0]}, rho * (1 - cooling)};
}

const stg_flow stg_vortex = {STG_GENERAL, 2, prepare_vortex, .at = vortex_at, .stretches = true};

/*
 * The manufactured flow. Each of rho, p and the components of u is
 *     mean + sum over the axes of (a sin + b cos)(2 pi (x_c - t) / width_c),
 * with unrelated a and b, so that no derivative vanishes and no two terms cancel.
 */
enum { RHO, P, U, UNKNOWNS = U + 3 };

static const struct {
    double mean, a[3], b[3];
} modes[UNKNOWNS] = {
    {1.0, {0.10, -0.04, 0.05}, {0.03, 0.09, -0.06}},
    {1.0, {-0.05, 0.10, 0.04}, {0.11, 0.03, 0.07}},
    {0.5, {0.08, 0.03, -0.07}, {-0.05, 0.10, 0.02}},
    {-0.3, {0.04, -0.09, 0.03}, {0.09, 0.04, 0.08}},
    {0.2, {-0.07, 0.05, 0.09}, {0.04, -0.06, 0.03}},
};

typedef struct {
    double value[UNKNOWNS], gradient[UNKNOWNS][3];
} jet;

static jet manufactured_jet(const stg_problem *problem, const double x[3], double time)
{
    const int dimension = problem->facts.dimension;
    jet q = {0};
    for (int i = 0; i < U + dimension; i++)
        q.value[i] = modes[i].mean;
    for (int c = 0; c < dimension; c++) {
        const double angle = phase(problem, c, x[c] - time);
        const double wavenumber = 2 * M_PI / width(problem, c);
        const double sine = sin(angle);
        const double cosine = cos(angle);
        for (int i = 0; i < U + dimension; i++) {
            q.value[i] += modes[i].a[c] * sine + modes[i].b[c] * cosine;
            q.gradient[i][c] = wavenumber * (modes[i].a[c] * cosine - modes[i].b[c] * sine);
        }
    }
    return q;
}

static stg_status prepare_manufactured(stg_problem *problem, stg_error *error)
{
    (void)error;
    double reach[UNKNOWNS] = {0};
    double u[3] = {0};
    for (int i = 0; i < UNKNOWNS; i++)
        for (int c = 0; c < problem->facts.dimension; c++)
            reach[i] += hypot(modes[i].a[c], modes[i].b[c]);
    for (int c = 0; c < problem->facts.dimension; c++)
        u[c] = fabs(modes[U + c].mean) + reach[U + c];
    problem->facts.speed =
        sqrt(stg_dot3(u, u)) +
        sqrt(problem->facts.gamma * (modes[P].mean + reach[P]) / (modes[RHO].mean - reach[RHO]));
    return STG_OK;
}

static stg_gas manufactured_at(const stg_problem *problem, const double x[3], double time)
{
    const jet q = manufactured_jet(problem, x, time);
    return (stg_gas){q.value[RHO], {q.value[U], q.value[U + 1], q.value[U + 2]}, q.value[P]};
}

static stg_gas manufactured_forcing(const stg_problem *problem, const double x[3], double time)
{
    const jet q = manufactured_jet(problem, x, time);
    /* The pattern moves at (1, 1, 1), so d/dt + u . grad = (u - 1) . grad. */
    const double drift[3] = {q.value[U] - 1, q.value[U + 1] - 1, q.value[U + 2] - 1};
    const double div_u = q.gradient[U][0] + q.gradient[U + 1][1] + q.gradient[U + 2][2];
    stg_gas forcing = {.rho = stg_dot3(drift, q.gradient[RHO]) + q.value[RHO] * div_u,
                       .p = stg_dot3(drift, q.gradient[P]) +
                            problem->facts.gamma * q.value[P] * div_u};
    for (int c = 0; c < 3; c++)
        forcing.u[c] = stg_dot3(drift, q.gradient[U + c]) + q.gradient[P][c] / q.value[RHO];
    return forcing;
}

const stg_flow stg_manufactured = {STG_GENERAL,
                                   1,
                                   prepare_manufactured,
                                   .at = manufactured_at,
                                   .forcing = manufactured_forcing,
                                   .stretches = true};
