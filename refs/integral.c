#include "refs/integral.h"

#include <math.h>
#include <string.h>

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sort.h>

#include "refs/flow.h"

/* Gauss-Jacobi rules on a cube, collapsed onto the simplex: exact to degree 2 side - 1. */
static stg_status make_rule(stg_integrand *integrand, int dimension, int side, stg_error *error)
{
    integrand->rule_points = (int)pow(side, dimension);
    for (int i = 0; i < integrand->rule_points; i++)
        integrand->rule[i] = (stg_rule_point){1, {1}};
    for (int c = 0, stride = 1; c < dimension; c++, stride *= side) {
        gsl_integration_fixed_workspace *line =
            gsl_integration_fixed_alloc(gsl_integration_fixed_jacobi, (size_t)side, 0, 1, c, 0);
        STG_PROPAGATE(STG_ALLOCATED(line, error));
        for (int i = 0; i < integrand->rule_points; i++) {
            stg_rule_point *point = &integrand->rule[i];
            const double t = gsl_integration_fixed_nodes(line)[i / stride % side];
            point->weight *= (c + 1) * gsl_integration_fixed_weights(line)[i / stride % side];
            for (int v = 0; v <= c; v++)
                point->share[v] *= 1 - t;
            point->share[c + 1] = t;
        }
        gsl_integration_fixed_free(line);
    }
    return STG_OK;
}

stg_status stg_integrand_prepare(stg_integrand *integrand, double low, double high,
                                 double simplices, stg_error *error)
{
    const stg_symmetry symmetry = integrand->problem->facts.symmetry;
    if (symmetry != STG_GENERAL)
        STG_PROPAGATE(stg_panels_fit(integrand->problem, integrand->time, low, high,
                                     &integrand->panels, error));
    /* Five points are exact for a panel's polynomial times a cross-section of degree 2. */
    if (symmetry == STG_PLANAR || integrand->dimension == 1)
        return make_rule(integrand, 1, STG_MAX_RULE_SIDE, error);
    /* Large cells need a high degree, and are few enough to afford it. */
    int side = STG_MAX_RULE_SIDE;
    while (side > 2 && simplices * pow(side, integrand->dimension) > 1e6)
        side--;
    return make_rule(integrand, integrand->dimension, side, error);
}

static stg_values as_values(const stg_integrand *integrand, const double field[STG_FIELDS],
                            const double x[3])
{
    stg_values values = {field[STG_RHO], field[STG_P], field[STG_E], {0}};
    stg_spread_velocity(&integrand->problem->facts, x, field[STG_U], values.u);
    return values;
}

stg_values stg_integrand_at(const stg_integrand *integrand, const double x[3])
{
    const stg_problem_facts *facts = &integrand->problem->facts;
    if (facts->symmetry == STG_GENERAL) {
        const stg_gas gas = stg_problem_at(integrand->problem, x, integrand->time);
        return (stg_values){
            gas.rho, gas.p, stg_thermal_energy(&gas, &facts->gas), {gas.u[0], gas.u[1], gas.u[2]}};
    }
    const double s = stg_coordinate(facts, x);
    double field[STG_FIELDS];
    stg_panel_values(stg_panels_find(&integrand->panels, s), s, field);
    return as_values(integrand, field, x);
}

/*
 * The part of e that depends on rho alone is taken at the mean rho. Its own mean would put a
 * pressure of the size of p_inf into each cell that a contact cuts.
 */
double stg_mean_energy(const stg_problem *problem, double time, const stg_values *mean)
{
    const stg_eos *gas = &problem->facts.gas;
    if (problem->facts.e_unbounded && time > 0)
        return stg_internal_energy(&(stg_gas){mean->rho, {0}, mean->p}, gas);
    return mean->e + stg_eos_energy(gas, mean->rho, -gas->p_inf);
}

/*
 * The simplex's cross-section at s = k[i] + along (k[i + 1] - k[i]), up to a factor: it is the
 * B-spline whose knots k are the vertices' s.
 */
static double cross_section(int dimension, const double k[4], int i, double along)
{
    if (dimension < 3)
        return dimension == 1 ? 1 : i == 0 ? along : 1 - along;
    const double rise = (k[i] - k[0] + along * (k[i + 1] - k[i]));
    const double fall = (k[3] - k[i] - along * (k[i + 1] - k[i]));
    const double first = i == 2 ? 0 : rise / (k[2] - k[0]) * (i == 0 ? along : 1 - along);
    const double second = i == 0 ? 0 : fall / (k[3] - k[1]) * (i == 1 ? along : 1 - along);
    return first + second;
}

void stg_planar_means(const stg_integrand *integrand, double s[4], const double base[STG_FIELDS],
                      double mean[STG_FIELDS])
{
    const int dimension = integrand->dimension;
    const stg_problem_facts *facts = &integrand->problem->facts;
    const int shell_power = facts->symmetry == STG_RADIAL ? facts->dimension - 1 : 0;
    const stg_panel *last = &integrand->panels.panel[integrand->panels.count - 1];
    double total = 0;
    double sum[STG_FIELDS] = {0};
    gsl_sort(s, 1, (size_t)dimension + 1);
    const stg_panel *panel = stg_panels_find(&integrand->panels, s[0]);
    for (int i = 0; i < dimension; i++) {
        double low = s[i];
        while (low < s[i + 1]) {
            while (panel < last && panel->high <= low)
                panel++;
            const double high = panel < last && panel->high < s[i + 1] ? panel->high : s[i + 1];
            for (int q = 0; q < integrand->rule_points; q++) {
                const double step = (high - low) * integrand->rule[q].share[1];
                const double along = (low - s[i] + step) / (s[i + 1] - s[i]);
                double weight = (high - low) * integrand->rule[q].weight *
                                cross_section(dimension, s, i, along);
                for (int c = 0; c < shell_power; c++)
                    weight *= low + step;
                double value[STG_FIELDS];
                stg_panel_values(panel, low + step, value);
                total += weight;
                for (int f = 0; f < STG_FIELDS; f++)
                    sum[f] += weight * (value[f] - base[f]);
            }
            low = high;
        }
    }
    for (int f = 0; f < STG_FIELDS; f++)
        mean[f] = total > 0 ? sum[f] / total : 0;
}

static void integrate_planar(const stg_integrand *integrand, const stg_simplex *simplex,
                             stg_values *sum)
{
    /* Vertex 0 is the cell's centre, where the base was taken. */
    double s[4] = {0};
    for (int v = 0; v <= integrand->dimension; v++)
        s[v] = stg_coordinate(&integrand->problem->facts, simplex->x[v]);
    double base[STG_FIELDS];
    double mean[STG_FIELDS];
    stg_panel_values(stg_panels_find(&integrand->panels, s[0]), s[0], base);
    stg_planar_means(integrand, s, base, mean);
    const stg_values excess = as_values(integrand, mean, simplex->x[0]);
    stg_values_add(sum, simplex->volume, &excess, &(stg_values){0});
}

static void apply_rule(const stg_integrand *integrand, const stg_simplex *simplex,
                       const stg_values *base, stg_values *sum)
{
    for (int q = 0; q < integrand->rule_points; q++) {
        const stg_rule_point *point = &integrand->rule[q];
        double x[3] = {0};
        for (int v = 0; v <= integrand->dimension; v++)
            for (int c = 0; c < 3; c++)
                x[c] += point->share[v] * simplex->x[v][c];
        const stg_values value = stg_integrand_at(integrand, x);
        stg_values_add(sum, point->weight * simplex->volume, &value, base);
    }
}

/* A point on the edge from vertex a to vertex b. None if `along` is 0. */
typedef struct {
    int a, b;
    double along;
} cut;

/*
 * Where to cut a simplex that a spherical front of this radius may cross: in the middle of its
 * longest edge until the front is flat enough across it, and then along the front.
 */
static cut next_cut(const stg_simplex *simplex, int dimension, double radius, double flat)
{
    cut longest = {0};
    cut crossing = {0};
    double length2 = 0;
    double nearest = INFINITY;
    double farthest = 0;
    for (int a = 0; a <= dimension; a++) {
        const double *x = simplex->x[a];
        const double inside = radius * radius - stg_dot3(x, x);
        nearest = fmin(nearest, stg_dot3(x, x));
        farthest = fmax(farthest, stg_dot3(x, x));
        for (int b = 0; b <= dimension; b++) {
            const double *y = simplex->x[b];
            const double edge[3] = {y[0] - x[0], y[1] - x[1], y[2] - x[2]};
            const double edge2 = stg_dot3(edge, edge);
            const double slope = stg_dot3(x, edge);
            const double margin = 1e-12 * radius * radius; /* a cut lands this near the front */
            if (edge2 > length2) {
                length2 = edge2;
                longest = (cut){a, b, 0.5};
            }
            if (inside > margin && stg_dot3(y, y) > radius * radius + margin)
                crossing = (cut){a, b, inside / (slope + sqrt(slope * slope + edge2 * inside))};
        }
    }
    /* Inside a simplex, r^2 is below its least value at a vertex by less than length^2 / 2. */
    if (farthest <= radius * radius || nearest - length2 / 2 >= radius * radius)
        return (cut){0};
    return length2 > flat ? longest : crossing;
}

static void integrate_radial(const stg_integrand *integrand, const stg_simplex *whole,
                             const stg_values *base, stg_values *sum)
{
    const stg_problem *problem = integrand->problem;
    const int dimension = integrand->dimension;
    double front[STG_MAX_BREAKS];
    problem->description.flow->breaks(problem, integrand->time, front);
    /* A chord of length^2 = flat misses the front by 1e-6 of a cell, or 1e-3 in 3D. */
    const double flat = 8 * (dimension == 3 ? 1e-3 : 1e-6) * problem->facts.spacing *
                        fmax(front[0], problem->facts.spacing);
    enum { DEPTH = 96 };
    stg_simplex stack[DEPTH];
    stack[0] = *whole;
    for (int pending = 1; pending > 0;) {
        stg_simplex *piece = &stack[pending - 1];
        const cut at = next_cut(piece, dimension, front[0], flat);
        if (at.along == 0 || pending == DEPTH) {
            apply_rule(integrand, piece, base, sum);
            pending--;
            continue;
        }
        stg_simplex *other = memcpy(&stack[pending++], piece, sizeof *piece);
        for (int c = 0; c < 3; c++) {
            piece->x[at.a][c] += at.along * (piece->x[at.b][c] - piece->x[at.a][c]);
            other->x[at.b][c] = piece->x[at.a][c];
        }
        other->volume *= at.along;
        piece->volume -= other->volume;
    }
}

void stg_integrate(const stg_integrand *integrand, const stg_simplex *simplex,
                   const stg_values *base, stg_values *sum)
{
    const stg_symmetry symmetry = integrand->problem->facts.symmetry;
    if (symmetry == STG_PLANAR)
        integrate_planar(integrand, simplex, sum);
    else if (symmetry == STG_RADIAL)
        integrate_radial(integrand, simplex, base, sum);
    else
        apply_rule(integrand, simplex, base, sum);
}
