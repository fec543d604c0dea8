/* How far a result is from being the entropy weak solution of its Riemann problem. */
#ifndef STG_VERIFY_MEASURE_WEAK_SOLUTION_H
#define STG_VERIFY_MEASURE_WEAK_SOLUTION_H

#include "verify/measure/totals.h"
#include "verify/measure/windows.h"

/* The balances of mass, momentum and energy, and the two sides of the contact. */
enum { STG_MOMENTS = STG_CENTRE, STG_FANS = 2 };
extern const char *const stg_fan_names[STG_FANS];

/*
 * For a result that fills its box, and whose jump started `moved` from its place. Sets the windows,
 * which span the waves, and the residuals of int (F - F0) dx = (2 / t) int (x - x0) (U - U0) dx.
 */
stg_status stg_measure_moments(const stg_problem *problem, const stg_result *result, double moved,
                               const stg_signed_error total[STG_TOTALS],
                               stg_signed_error moment[STG_MOMENTS], stg_windows *windows,
                               stg_error *error);
/*
 * Half the largest jump of u or p between neighbours in each fan, as a share of the field's
 * range. The gas on one side of such a jump is off by that much.
 */
stg_status stg_measure_fans(const stg_problem *problem, const stg_result *result,
                            stg_signed_error fan[STG_FANS], stg_error *error);

#endif
