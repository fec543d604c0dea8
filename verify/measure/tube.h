/* What the exact solution of a Riemann problem says of the plateaus and totals of a result. */
#ifndef STG_VERIFY_MEASURE_TUBE_H
#define STG_VERIFY_MEASURE_TUBE_H

#include "verify/measure/totals.h"

/* u and p between the outer waves, and rho on each side of the contact. */
enum { STG_PLATEAUS = 4 };

typedef struct {
    double middle, width, value; /* the width is 0 if there is no such plateau */
    stg_signed_error offset;     /* whose noise is the size that rounding is relative to */
} stg_plateau;

/* The undisturbed gas: that beyond either edge, which lies halfway from the waves to the end. */
typedef struct {
    double edge[2];
    double rho, speed, p; /* the largest in the tube, which its errors are relative to */
    double tolerance;     /* the tails of the smeared waves */
} stg_undisturbed;

/* In a box of this middle and length along the flow. Leaves the errors to the caller. */
void stg_tube_plateaus(const stg_problem *problem, const stg_result *result, double middle,
                       double length, stg_plateau plateau[STG_PLATEAUS]);
stg_undisturbed stg_tube_undisturbed(const stg_problem *problem, const stg_result *result,
                                     double middle, double length);
/* The signed errors of a result that fills its box, and whose own totals are 0. */
stg_status stg_tube_totals(const stg_problem *problem, const stg_result *result,
                           stg_signed_error total[STG_TOTALS], stg_error *error);
/*
 * Takes out what the initial data explain, given the shares of centres before and on the jump.
 * Returns how far the solver seems to have moved the jump.
 */
double stg_tube_allow_for_start(const stg_problem *problem, const stg_result *result, bool uneven,
                                double before, double on, stg_signed_error total[STG_TOTALS]);

#endif
