#include "refs/integral.h"

#include <math.h>
#include <string.h>

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sort.h>

#include "refs/flow.h"
#include "refs/formulas/euler.h"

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
    const stg_symmetry symmetry = integrand->symmetry =
        integrand->quick ? STG_GENERAL : integrand->problem->facts.symmetry;
    if (symmetry != STG_GENERAL)
        STG_PROPAGATE(stg_panels_fit(integrand->problem, integrand->time, low, high,
                                     &integrand->panels, error));
    /* Five points are exact for a panel's polynomial times a cross-section of degree 2. */
    if (symmetry == STG_PLANAR || integrand->dimension == 1)
        return make_rule(integrand, 1, STG_MAX_RULE_SIDE, error);
    /* Large cells need a high degree, and are few enough to afford it. */
    const int least_side = symmetry == STG_RADIAL || integrand->quick ? 2 : 3;
    int side = STG_MAX_RULE_SIDE;
    while (side > least_side && simplices * pow(side, integrand->dimension) > 1e6)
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

static stg_values values_of(stg_gas gas, const stg_eos *eos)
{
    return (stg_values){
        gas.rho, gas.p, stg_thermal_energy(&gas, eos), {gas.u[0], gas.u[1], gas.u[2]}};
}

static stg_values values_at(const stg_integrand *integrand, const double x[3])
{
    const stg_problem_facts *facts = &integrand->problem->facts;
    if (integrand->symmetry == STG_GENERAL)
        return values_of(stg_problem_at(integrand->problem, x, integrand->time), &facts->gas);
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

void stg_quadrature_begin(stg_quadrature *cell, const stg_integrand *integrand,
                          const double centre[3])
{
    cell->integrand = integrand;
    cell->base = values_at(integrand, centre);
    cell->pending = 0;
}

void stg_quadrature_finish(stg_quadrature *cell)
{
    const stg_integrand *integrand = cell->integrand;
    const stg_problem_facts *facts = &integrand->problem->facts;
    double unknowns[STG_UNKNOWNS * STG_PENDING_POINTS];
    if (facts->formulas)
        stg_program_run(facts->formulas->gas_at,
                        (const double *[]){cell->x[0], cell->x[1], cell->x[2], &integrand->time},
                        cell->pending, unknowns, STG_PENDING_POINTS);
    for (size_t i = 0; i < cell->pending; i++) {
        const stg_values value =
            facts->formulas
                ? values_of(stg_gas_from(unknowns + i, STG_PENDING_POINTS), &facts->gas)
                : values_at(integrand, (double[3]){cell->x[0][i], cell->x[1][i], cell->x[2][i]});
        stg_values_add(cell->sum[i], cell->weight[i], &value, &cell->base);
    }
    cell->pending = 0;
}

static void apply_rule(stg_quadrature *cell, const stg_simplex *simplex, stg_values *sum)
{
    const stg_integrand *integrand = cell->integrand;
    for (int q = 0; q < integrand->rule_points; q++) {
        const stg_rule_point *point = &integrand->rule[q];
        if (cell->pending == STG_PENDING_POINTS)
            stg_quadrature_finish(cell);
        const size_t i = cell->pending++;
        double x[3] = {0};
        for (int v = 0; v <= integrand->dimension; v++)
            for (int c = 0; c < 3; c++)
                x[c] += point->share[v] * simplex->x[v][c];
        for (int c = 0; c < 3; c++)
            cell->x[c][i] = x[c];
        cell->weight[i] = point->weight * simplex->volume;
        cell->sum[i] = sum;
    }
}

/* One plane takes up to 4 cuts in a row. A corner of the front would take them without end. */
enum { MOST_CUTS_ON_FRONT = 6 };

static stg_cut next_cut(const stg_integrand *integrand, const stg_simplex *piece, double radius,
                        int cuts_on_front)
{
    const stg_problem_facts *facts = &integrand->problem->facts;
    const int dimension = integrand->dimension;
    const double h = facts->spacing;
    /* A chord of length^2 = flat misses a sphere by 1e-6 of a cell, or 1e-3 in 3D. */
    if (facts->symmetry == STG_RADIAL)
        return stg_cut_at_sphere(piece, dimension, radius,
                                 8 * (dimension == 3 ? 1e-3 : 1e-6) * h * fmax(radius, h));
    /* The curvature of a formula's front is not known, so its pieces have one size. */
    const double length = dimension == 3 ? h / 2 : h / 32;
    return cuts_on_front < MOST_CUTS_ON_FRONT
               ? stg_cut_at_change(piece, dimension, facts->formulas->region_at, integrand->time,
                                   length * length)
               : (stg_cut){0};
}

static void integrate_pieces(stg_quadrature *cell, const stg_simplex *whole, stg_values *sum)
{
    const stg_problem *problem = cell->integrand->problem;
    double front[STG_MAX_BREAKS];
    front[0] = 0;
    if (problem->facts.symmetry == STG_RADIAL)
        problem->description.flow->breaks(problem, cell->integrand->time, front);
    enum { DEPTH = 96 };
    stg_simplex stack[DEPTH];
    int cuts_on_front[DEPTH] = {0};
    stack[0] = *whole;
    for (int pending = 1; pending > 0;) {
        const int top = pending - 1;
        stg_simplex *piece = &stack[top];
        const stg_cut at = next_cut(cell->integrand, piece, front[0], cuts_on_front[top]);
        if (at.along == 0 || pending == DEPTH) {
            apply_rule(cell, piece, sum);
            pending--;
            continue;
        }
        cuts_on_front[pending] = cuts_on_front[top] += at.on_front;
        stg_simplex *other = memcpy(&stack[pending++], piece, sizeof *piece);
        for (int c = 0; c < 3; c++) {
            piece->x[at.a][c] += at.along * (piece->x[at.b][c] - piece->x[at.a][c]);
            other->x[at.b][c] = piece->x[at.a][c];
        }
        other->volume *= at.along;
        piece->volume -= other->volume;
    }
}

void stg_integrate(stg_quadrature *cell, const stg_simplex *simplex, stg_values *sum)
{
    const stg_integrand *integrand = cell->integrand;
    const stg_problem_facts *facts = &integrand->problem->facts;
    if (integrand->symmetry == STG_PLANAR)
        integrate_planar(integrand, simplex, sum);
    else if (integrand->symmetry == STG_RADIAL ||
             (facts->formulas && facts->formulas->region_at && !integrand->quick))
        integrate_pieces(cell, simplex, sum);
    else
        apply_rule(cell, simplex, sum);
}
