/* Means of any function of a Riemann solution over a box that the flow crosses at any angle. */
#ifndef STG_VERIFY_MEASURE_TUBE_INTEGRAL_H
#define STG_VERIFY_MEASURE_TUBE_INTEGRAL_H

#include "refs/facts.h"

/* A box as the flow sees it: s = low + a sum of uniform variables, one for each side it crosses. */
typedef struct {
    int sides;
    double side[3], low, length;
} stg_projected_box;

stg_projected_box stg_project_box(const stg_problem_facts *facts, const stg_box *box);
/* The share of the box that lies before s, or its derivative. */
double stg_share_before(const stg_projected_box *box, double s, bool derivative);

enum { STG_MAX_INTEGRANDS = 16 };

/* They must be smooth between the waves, the initial jump and `kink`. */
typedef struct {
    int count;
    void (*at)(const void *context, double s, const stg_gas *gas, double *values);
    const void *context;
    double kink;
} stg_integrands;

typedef struct {
    double mean[STG_MAX_INTEGRANDS], range[STG_MAX_INTEGRANDS];
} stg_integrals;

stg_status stg_tube_integrate(const stg_riemann *tube, double jump, double time,
                              const stg_projected_box *box, stg_integrands of, stg_integrals *found,
                              stg_error *error);

#endif
