/* Sedov's blast from the origin, in 1, 2 and 3 dimensions. */
#include <math.h>

#include <gsl/gsl_integration.h>

#include "base/root.h"
#include "refs/flow.h"

enum { ENERGY };

/* The solution is for a cold gas of density 1. The scheme needs e > 0, so it has this p, in units
 * of the energy. */
static const double cold_pressure = 1e-9;

/*
 * Sedov's solution in closed form, for a blast of energy E (on each side, in 1D). With
 * V = u t / (delta r) and delta = 2 / (d + 2), the parameter is w = ln of gamma V - 1 over its
 * value at the shock: w = 0 there, and w tends to minus infinity at the centre.
 */
typedef struct {
    double gamma, d;
    double log_radius; /* the ln(r / R) being sought */
} blast;

typedef struct {
    double log_radius, rho, u, p; /* each over its value just behind the shock */
} blast_point;

static blast_point blast_at(const blast *b, double w)
{
    const double gamma = b->gamma;
    const double d = b->d;
    const double delta = 2 / (d + 2);
    const double k = 2 + d * (gamma - 1);
    const double V = (1 + (gamma - 1) / (gamma + 1) * exp(w)) / gamma;
    const double x1 = (gamma + 1) / 2 * V;
    const double log_x3 = log((d + 2 - k * V) / (d + 2 - 2 * k / (gamma + 1)));
    const double log_x4 = log((gamma + 1) / (gamma - 1) * (1 - V));
    const double a2 = (1 - gamma) / (2 * (gamma - 1) + d);
    const double a1 =
        (d + 2) * gamma / k * (2 * d * (2 - gamma) / (gamma * (d + 2) * (d + 2)) - a2);
    const double a3 = d / (2 * (gamma - 1) + d);
    const double a4 = a1 * (d + 2) / (2 - gamma);
    const double a5 = 2 / (gamma - 2);
    const double log_radius = -delta * log(x1) - a2 * w - a1 * log_x3;
    return (blast_point){log_radius, exp(a3 * w + a4 * log_x3 + a5 * log_x4), x1 * exp(log_radius),
                         exp(delta * d * log(x1) + (a4 - 2 * a1) * log_x3 + (1 + a5) * log_x4)};
}

static double radius_mismatch(double w, void *parameters)
{
    const blast *b = parameters;
    return blast_at(b, w).log_radius - b->log_radius;
}

/* The gas at r = fraction R, behind a shock of speed D. */
static stg_gas behind_blast(const stg_problem_facts *facts, double fraction, double D)
{
    const double gamma = facts->gas.gamma;
    blast b = {gamma, facts->dimension, log(fmax(fraction, 1e-100))};
    /* ln(r / R) is within 1 of w (gamma - 1) / (2 (gamma - 1) + d). */
    const double lowest = (b.log_radius - 1) * (2 + b.d / (gamma - 1));
    const blast_point point = blast_at(&b, stg_root_between(radius_mismatch, &b, lowest, 1e-9));
    return (stg_gas){(gamma + 1) / (gamma - 1) * point.rho,
                     {fraction > 0 ? 2 / (gamma + 1) * D * point.u : 0},
                     2 / (gamma + 1) * D * D * point.p};
}

/* The measure of the unit sphere. In 1D the energy is that of one side. */
static const double sphere[4] = {0, 1, 2 * M_PI, 4 * M_PI};

/* The energy per unit radius when R = t = 1. */
static double shell_energy(double r, void *parameters)
{
    const stg_problem_facts *facts = parameters;
    const stg_gas gas = behind_blast(facts, r, 2.0 / (facts->dimension + 2));
    return (gas.rho * gas.u[0] * gas.u[0] / 2 + stg_eos_energy(&facts->gas, 1, gas.p)) *
           sphere[facts->dimension] * pow(r, facts->dimension - 1);
}

/* R = (E t^2 / alpha)^(1 / (d + 2)). At time 0 the energy is spread over a radius of two cells. */
static double blast_radius(const stg_problem *problem, double time)
{
    if (time == 0)
        return 2 * problem->facts.spacing;
    return pow(time / sqrt(problem->constant), 2.0 / (problem->facts.dimension + 2));
}

static stg_status prepare_sedov(stg_problem *problem, stg_error *error)
{
    stg_problem_facts *facts = &problem->facts;
    /* The closed form is singular at gamma = 2, and near 1 the shell is too thin to integrate. */
    if (facts->gas.gamma < 1.05 || facts->gas.gamma > 1.95)
        return STG_REFUSE(error, "sedov needs gamma from 1.05 to 1.95, not %g", facts->gas.gamma);
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(128);
    STG_PROPAGATE(STG_ALLOCATED(rule, error));
    const gsl_function energy = {shell_energy, facts};
    problem->constant =
        gsl_integration_glfixed(&energy, 0, 1, rule) / problem->facts.parameter[ENERGY].value;
    gsl_integration_glfixed_table_free(rule);
    facts->e_unbounded = true;
    /* A shell that holds all the gas that the blast has swept up. */
    facts->feature_size = blast_radius(problem, facts->time) * (facts->gas.gamma - 1) /
                          (facts->gas.gamma + 1) / facts->dimension;
    return stg_require_origin(facts, error);
}

static int sedov_breaks(const stg_problem *problem, double time, double s[STG_MAX_BREAKS])
{
    s[0] = blast_radius(problem, time);
    return 1;
}

static stg_gas sedov_along(const stg_problem *problem, double r, double time)
{
    const stg_problem_facts *facts = &problem->facts;
    const int d = facts->dimension;
    const double R = blast_radius(problem, time);
    const double E = problem->facts.parameter[ENERGY].value;
    if (r >= R)
        return (stg_gas){1, {0}, cold_pressure * E};
    if (time == 0)
        return (stg_gas){1, {0}, stg_eos_pressure(&facts->gas, 1, E * d) / (sphere[d] * pow(R, d))};
    return behind_blast(facts, r / R, 2.0 / (d + 2) * R / time);
}

const stg_flow stg_sedov = {
    "sedov",
    STG_RADIAL,
    1,
    prepare_sedov,
    .along = sedov_along,
    .breaks = sedov_breaks,
    .waves = STG_BLAST_WAVE,
    .parameter = {[ENERGY] = {"energy", "E", "the energy of sedov's blast", .usual = "1"}}};
