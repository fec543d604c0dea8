/* Smoothly weighted means of a result's errors. Like the totals, they are b + O(h) at any jump. */
#ifndef STG_VERIFY_MEASURE_WINDOWS_H
#define STG_VERIFY_MEASURE_WINDOWS_H

#include "verify/measure/result.h"

/* Along each axis the windows peak at both ends and in the middle, and sum to 1. */
enum { STG_WINDOWS_A_SIDE = 3, STG_MAX_WINDOWS = 27 };
/* rho, p and each component of u. */
enum { STG_MEAN_RHO, STG_MEAN_P, STG_MEAN_U, STG_MEANS = STG_MEAN_U + 3 };

typedef struct {
    int count;                                /* 0 if the cells are too few for any */
    double error[STG_MAX_WINDOWS][STG_MEANS]; /* NaN where a field or a window is empty */
    double noise[STG_MEANS]; /* what the cells that the initial jump cuts may leave in any window */
    double x[STG_MAX_WINDOWS][3]; /* where each one peaks */
} stg_windows;

/* The weight of a window along one axis, at a share z of its length. */
double stg_window_weight(int window, double z);
/* Over the box, from the exact values that the result has beside its own. */
void stg_measure_windows(const stg_problem_facts *facts, const stg_result *result,
                         stg_windows *found);

#endif
