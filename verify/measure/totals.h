/* What a result holds of mass, momentum and energy, and what it should hold. */
#ifndef STG_VERIFY_MEASURE_TOTALS_H
#define STG_VERIFY_MEASURE_TOTALS_H

#include "verify/measure/result.h"

/* The last is the first moment of the mass, which tells where the waves are. */
enum { STG_MASS, STG_MOMENTUM, STG_ENERGY, STG_CENTRE, STG_TOTALS };

/* The error of one plateau or total. It has a sign, and tends to 0 if the solver is right. */
typedef struct {
    double error;     /* NaN if there is no such plateau or total */
    double scale;     /* how much the quantity varies across the flow */
    double noise;     /* what rounding and sampling explain */
    double tolerance; /* what a right solver might show on this mesh, though it need not */
    double per_leak;  /* the error that the loss of all the energy would leave */
    double per_time, per_gamma; /* the error that a unit relative error in either would leave */
} stg_signed_error;

/* The totals' densities, for a velocity u along the flow, `off` box lengths from the middle. */
void stg_densities(const stg_eos *eos, const stg_gas *gas, double u, double off,
                   double U[STG_TOTALS]);

/* Sums over cells, each weighted by its volume. It starts as all zeros. */
typedef struct {
    long double volume, of[STG_TOTALS];
    double size[STG_TOTALS]; /* of the terms, which rounding is relative to */
} stg_totals;
void stg_totals_add(stg_totals *totals, double volume, const double U[STG_TOTALS]);

/* The share of a total that rounding explains. */
double stg_rounding_of_totals(const stg_result *result);

/* A run whose initial values are known: the exact ones of each cell of the mesh. */
typedef struct {
    const stg_problem *problem;
    const stg_mesh *mesh; /* NULL if nothing flows in, and the solver had its own start */
    const stg_cell_value *initial;
    size_t cells;
    double time, speed; /* the final time, and a bound on |u| + c */
} stg_start;

/*
 * Holds the mass and the energy against what was given and what has flowed in since. Behind other
 * jumps than a tube's, that is sharper than the exact solution's totals, and replaces them. Does
 * nothing for other exact solutions, or if the inflow is unknown.
 */
void stg_balance_totals(const stg_start *start, const stg_result *result,
                        stg_signed_error total[STG_TOTALS]);

#endif
