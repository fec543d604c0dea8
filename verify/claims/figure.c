#include "verify/claims/figure.h"

#include <stdlib.h>

#include "verify/measure/round_off.h"

void stg_curve_add(stg_curve *curve, double x, double y)
{
    if (curve->count == STG_MAX_POINTS)
        return;
    curve->x[curve->count] = x;
    curve->y[curve->count++] = y;
}

static double extreme(const stg_curve *curve, double (*pick)(double, double))
{
    double found = curve->count > 0 ? curve->y[0] : NAN;
    for (int i = 1; i < curve->count; i++)
        found = pick(found, curve->y[i]);
    return found;
}

double stg_curve_least(const stg_curve *curve)
{
    return extreme(curve, stg_smaller);
}

double stg_curve_most(const stg_curve *curve)
{
    return extreme(curve, stg_larger);
}

void stg_claim_figures_free(stg_claim_figure *figures)
{
    for (stg_claim_figure *next = NULL; figures; figures = next) {
        for (stg_claim_series *after = NULL; figures->series; figures->series = after) {
            after = figures->series->next;
            free(figures->series);
        }
        next = figures->next;
        free(figures);
    }
}
