#include "verify/convergence/order.h"

#include <math.h>

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fit.h>

static const double settled_within = 0.1;

/*
 * The meshes of a level share its departure from a power law, so they are not independent points.
 * Fitted one by one, they would give an interval that shrinks to nothing around a biased slope.
 */
typedef struct {
    double log_h[STG_MAX_ORDER_LEVELS], log_error[STG_MAX_ORDER_LEVELS];
} level_means;

typedef struct {
    double slope, half_width;
} line;

static line fit_line(const level_means *means, int first, int count)
{
    double intercept = 0;
    double slope = 0;
    double covariance[3];
    double squares = 0;
    gsl_fit_linear(means->log_h + first, 1, means->log_error + first, 1, (size_t)count, &intercept,
                   &slope, &covariance[0], &covariance[1], &covariance[2], &squares);
    return (line){slope,
                  count > 2 ? gsl_cdf_tdist_Pinv(0.975, count - 2) * sqrt(covariance[2]) : NAN};
}

double stg_order_between(double coarse_h, double coarse_error, double fine_h, double fine_error)
{
    return log(coarse_error / fine_error) / log(coarse_h / fine_h);
}

static double slope_to(const level_means *means, int level)
{
    return stg_order_between(exp(means->log_h[level - 1]), exp(means->log_error[level - 1]),
                             exp(means->log_h[level]), exp(means->log_error[level]));
}

static bool has_settled(const level_means *means, int levels)
{
    double least = INFINITY;
    double most = -INFINITY;
    for (int i = 1; i < levels; i++) {
        least = fmin(least, slope_to(means, i));
        most = fmax(most, slope_to(means, i));
    }
    return levels >= STG_JUDGED_LEVELS && most - least <= settled_within;
}

stg_order stg_order_fit(const stg_order_sample *samples, int count, double round_off)
{
    stg_order order = {0, NAN, NAN, NAN, NAN, NAN, .round_off = false};
    for (int level = 0; level < STG_MAX_ORDER_LEVELS; level++)
        order.local[level] = NAN;
    level_means means = {0};
    bool sound = count <= STG_MAX_ORDER_SAMPLES;
    for (int i = 0, meshes = 0; i < count && i < STG_MAX_ORDER_SAMPLES; i++) {
        const stg_order_sample *sample = &samples[i];
        if (sample->level < 0 || sample->level >= STG_MAX_ORDER_LEVELS ||
            order.levels == STG_MAX_ORDER_LEVELS)
            return order;
        if (i == 0 || sample->level != samples[i - 1].level) {
            order.levels++;
            order.round_off = true;
            meshes = 0;
        }
        meshes++;
        sound = sound && sample->error >= 0 && isfinite(sample->error) && sample->h > 0;
        order.round_off = order.round_off && sample->error <= round_off;
        const int at = order.levels - 1;
        means.log_h[at] += (log(sample->h) - means.log_h[at]) / meshes;
        const double error = sample->error < round_off ? round_off : sample->error;
        means.log_error[at] += (log(error) - means.log_error[at]) / meshes;
        if (at > 0)
            order.local[sample->level] = slope_to(&means, at);
    }
    order.round_off = order.round_off && sound;
    for (int level = 0; order.round_off && level < STG_MAX_ORDER_LEVELS; level++)
        order.local[level] = NAN;
    if (!sound || order.round_off || order.levels < 2)
        return order;
    const line all = fit_line(&means, 0, order.levels);
    const int judged = order.levels < STG_JUDGED_LEVELS ? order.levels : STG_JUDGED_LEVELS;
    order.value = all.slope;
    order.low = all.slope - all.half_width;
    order.high = all.slope + all.half_width;
    order.finest = fit_line(&means, order.levels - judged, judged).slope;
    order.last = slope_to(&means, order.levels - 1);
    order.asymptotic = isfinite(all.slope) && has_settled(&means, order.levels);
    return order;
}
