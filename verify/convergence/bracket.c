#include "verify/convergence/bracket.h"

#include <stdbool.h>

#include "verify/convergence/thresholds.h"

static stg_bracket extrapolate(const double error[3], const double h[3])
{
    const double tail = stg_threshold.longest_tail;
    /* Each change is scaled to what it would be, at first order, between 2 h and the finest h. */
    const double last = (error[0] - error[1]) * h[0] / (h[1] - h[0]);
    const double before = (error[1] - error[2]) * h[0] / (h[2] - h[1]);
    /* The two agree if the error is b + a h. Their difference measures all that it is not. */
    const double bend = last - before, richardson = error[0] + last;
    const double margin = isnan(bend) ? stg_threshold.pair_margin * fabs(last) : fabs(bend);
    /* An error near its peak barely moves between two levels that lie close together. */
    const double closeness = fmax(h[0] / (h[1] - h[0]), 1);
    stg_bracket limit = {error[0] + fmin(tail * last, 0) - margin,
                         error[0] + fmax(tail * last, 0) + margin, richardson - margin,
                         richardson + margin, .motion = (fabs(last) + fabs(before)) * closeness};
    if (isnan(bend))
        return limit;
    /* An error that falls faster than h^2 may have come all the way. */
    const bool fast = fabs(before) > 2 * fabs(last);
    const double near = fast ? 0 : stg_threshold.least_bends * bend,
                 far = stg_threshold.most_bends * bend;
    limit.least = fmax(richardson + fmin(near, far), limit.low);
    limit.most = fmin(richardson + fmax(near, far), limit.high);
    return limit;
}

double stg_bracket_reach(const stg_bracket *limit)
{
    return fmax(fabs(limit->least), fabs(limit->most));
}

double stg_bracket_nearest_reach(const stg_bracket *limit)
{
    return fmin(stg_bracket_reach(limit), limit->plain_reach);
}

stg_bracket stg_bracket_of(const stg_error_series *series)
{
    const double *error = series->error, *noise = series->noise;
    double unexplained[3], shown = 0;
    for (int i = 0; i < 3; i++) {
        unexplained[i] = error[i] - fmax(fmin(error[i], noise[i]), -noise[i]);
        shown = fmax(shown, fabs(error[i]));
    }
    /*
     * Extrapolation magnifies noise, so the limit is also bounded from the errors less their noise,
     * and the lower bound is taken. Noise cannot cancel a fault on every level, so no more of it is
     * added than the largest error shows.
     */
    const stg_bracket raw = extrapolate(error, series->h),
                      quiet = extrapolate(unexplained, series->h);
    const stg_bracket *narrow = stg_bracket_reach(&quiet) < stg_bracket_reach(&raw) ? &quiet : &raw;
    const double doubt = fmin(noise[0], shown);
    return (stg_bracket){raw.low - noise[0],   raw.high + noise[0], narrow->least - doubt,
                         narrow->most + doubt, raw.motion,          stg_bracket_reach(&raw)};
}
