/* Integrals of an exact solution over a simplex, of which cells and dual cells are made. */
#ifndef STG_REFS_INTEGRAL_H
#define STG_REFS_INTEGRAL_H

#include "refs/cuts.h"
#include "refs/panels.h"

enum { STG_MAX_RULE_SIDE = 5, STG_PENDING_POINTS = 128 };

typedef struct {
    double rho, p, e, u[3]; /* e is stg_thermal_energy; see stg_mean_energy */
} stg_values;

typedef struct {
    double weight, share[4]; /* of the simplex's volume, and of each of its vertices */
} stg_rule_point;

typedef struct {
    const stg_problem *problem;
    double time;
    int dimension; /* of the simplices */
    /* Gauss's rule alone: no cell is cut along a kink, and a fine mesh gets degree 3, not 5. */
    bool quick;
    stg_symmetry symmetry; /* that the integrals make use of */
    stg_panels panels;
    stg_rule_point rule[STG_MAX_RULE_SIDE * STG_MAX_RULE_SIDE * STG_MAX_RULE_SIDE];
    int rule_points;
} stg_integrand;

/*
 * Completes an integrand whose first four members are set, for about `simplices` simplices with
 * low <= s <= high. The caller frees panels.panel, even on failure.
 */
stg_status stg_integrand_prepare(stg_integrand *integrand, double low, double high,
                                 double simplices, stg_error *error);

/* The integrals over one cell. Points wait here, since formulas are evaluated many at a time. */
typedef struct {
    const stg_integrand *integrand;
    stg_values base; /* the solution at the cell's centre */
    size_t pending;
    double x[3][STG_PENDING_POINTS], weight[STG_PENDING_POINTS];
    stg_values *sum[STG_PENDING_POINTS];
} stg_quadrature;

void stg_quadrature_begin(stg_quadrature *cell, const stg_integrand *integrand,
                          const double centre[3]);
/*
 * Adds the integral of (solution - base) to the sum, at the latest in stg_quadrature_finish. So a
 * field that is constant adds exactly 0. Vertex 0 of the simplex is the cell's centre.
 */
void stg_integrate(stg_quadrature *cell, const stg_simplex *simplex, stg_values *sum);
void stg_quadrature_finish(stg_quadrature *cell);
/* The means of (panels - base) over a simplex whose vertices lie at these s, which get sorted. */
void stg_planar_means(const stg_integrand *integrand, double s[4], const double base[STG_FIELDS],
                      double mean[STG_FIELDS]);

/* The e that goes with the means over a cell. */
double stg_mean_energy(const stg_problem *problem, double time, const stg_values *mean);

/* sum += weight (value - base) */
static inline void stg_values_add(stg_values *sum, double weight, const stg_values *value,
                                  const stg_values *base)
{
    sum->rho += weight * (value->rho - base->rho);
    sum->p += weight * (value->p - base->p);
    sum->e += weight * (value->e - base->e);
    for (int c = 0; c < 3; c++)
        sum->u[c] += weight * (value->u[c] - base->u[c]);
}

#endif
