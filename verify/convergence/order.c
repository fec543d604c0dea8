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
    double log_h[STG_MAX_ORDER_SAMPLES], log_error[STG_MAX_ORDER_SAMPLES];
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

static bool has_settled(const level_means *means, int levels)
{
    double least = INFINITY;
    double most = -INFINITY;
    for (int i = 0; i + 1 < levels; i++) {
        const double slope = fit_line(means, i, 2).slope;
        least = fmin(least, slope);
        most = fmax(most, slope);
    }
    return levels >= STG_JUDGED_LEVELS && most - least <= settled_within;
}

stg_order stg_order_fit(const stg_order_sample *samples, int count, double round_off)
{
    stg_order order = {0, NAN, NAN, NAN, NAN, NAN, false, false};
    level_means means = {0};
    bool sound = count <= STG_MAX_ORDER_SAMPLES;
    for (int i = 0, meshes = 0; i < count && i < STG_MAX_ORDER_SAMPLES; i++) {
        const stg_order_sample *sample = &samples[i];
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
        means.log_error[at] += (log(fmax(sample->error, round_off)) - means.log_error[at]) / meshes;
    }
    order.round_off = order.round_off && sound;
    if (!sound || order.round_off || order.levels < 2)
        return order;
    const line all = fit_line(&means, 0, order.levels);
    const int judged = order.levels < STG_JUDGED_LEVELS ? order.levels : STG_JUDGED_LEVELS;
    order.value = all.slope;
    order.low = all.slope - all.half_width;
    order.high = all.slope + all.half_width;
    order.finest = fit_line(&means, order.levels - judged, judged).slope;
    order.last = fit_line(&means, order.levels - 2, 2).slope;
    order.asymptotic = isfinite(all.slope) && has_settled(&means, order.levels);
    return order;
}

json_t *stg_order_json(const stg_order *order, double expected)
{
    return json_pack("{so so so so so so sb sb}", "value", stg_json_real(order->value), "low",
                     stg_json_real(order->low), "high", stg_json_real(order->high), "finest",
                     stg_json_real(order->finest), "last", stg_json_real(order->last), "expected",
                     stg_json_real(expected), "round_off", order->round_off, "asymptotic",
                     order->asymptotic);
}
