/* What a sequence of levels is held to. */
#ifndef STG_VERIFY_CONVERGENCE_STANDARD_H
#define STG_VERIFY_CONVERGENCE_STANDARD_H

#include <stdbool.h>

typedef struct {
    double min_order; /* the order that the solver claims, or NaN for what theory expects */
    double within;    /* how near to the exact solution the limit must be shown; 0 for the usual */
    int norm;         /* in which it claims it. What theory expects is always of L1. */
    int least_levels; /* fewer are inconclusive: 2 or 3 */
    bool whole_gas;   /* a pass needs rho, u and p, whatever the flow */
    bool differences; /* the errors are differences between levels, and no solution is used */
    int time_order;   /* if only the step is refined, the order that theory expects; else 0 */
} stg_standard;

#endif
