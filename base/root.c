#include "base/root.h"

#include <float.h>
#include <math.h>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

/* Enough to bisect across the whole range of a double. */
enum { MAX_ITERATIONS = 2200 };

double stg_root_between(double (*function)(double, void *), void *parameters, double low,
                        double high)
{
    const double at_low = function(low, parameters);
    const double at_high = function(high, parameters);
    if (at_low == 0 || at_high == 0)
        return at_low == 0 ? low : high;
    /* GSL would call its error handler on these. */
    if (!isfinite(at_low) || !isfinite(at_high) || (at_low < 0) == (at_high < 0))
        return NAN;
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (!solver)
        return NAN;
    gsl_function equation = {function, parameters};
    int state = gsl_root_fsolver_set(solver, &equation, low, high);
    double root = NAN;
    for (int i = 0; i < MAX_ITERATIONS && state == GSL_SUCCESS && isnan(root); i++) {
        state = gsl_root_fsolver_iterate(solver);
        const double best = gsl_root_fsolver_root(solver);
        const double gap = gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver);
        if (state == GSL_SUCCESS && fabs(gap) <= 4 * DBL_EPSILON * fabs(best) + DBL_MIN)
            root = best;
    }
    gsl_root_fsolver_free(solver);
    return root;
}
