#include "verify/order.h"

#include <math.h>
#include <stdio.h>

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fit.h>

#include "verify/check.h"

/* Where a shock sits in its cell changes the error by up to a fifth, so one slope by this much. */
static const double last_slope_noise = 0.25;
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

static const char *diagnosis(const stg_order *order)
{
    if (!isfinite(order->finest))
        return "an error is missing or not finite";
    if (order->last > order->finest + settled_within / 2)
        return "the order is low but rising: finer levels may reach the asymptotic range";
    return "the error falls too slowly, or has stalled";
}

bool stg_order_expect(json_t *checks, const char *name, const stg_order *order,
                      const stg_expectation *expected)
{
    const double least = expected->least_order;
    if (order->round_off) {
        stg_check_detail(stg_check_that(checks, name, true), "the error is at round-off");
        return true;
    }
    if (order->levels < STG_JUDGED_LEVELS) {
        stg_check_inconclusive(stg_check_that(checks, name, false),
                               "too few levels to judge an order: it takes 3");
        return true;
    }
    json_t *check = stg_check_at_least(checks, name, order->finest, least);
    if (expected->excuse && isfinite(order->finest)) {
        stg_check_skip(check, expected->excuse);
        return false;
    }
    stg_check_detail(check, "%s",
                     stg_check_failed(check) ? diagnosis(order) : "over the three finest levels");
    if (expected->erratic)
        return true;
    char last[256];
    snprintf(last, sizeof last, "%s-last", name);
    check =
        stg_check_at_least(checks, last, order->last, fmax(least - last_slope_noise, least / 2));
    stg_check_detail(check, "%s",
                     stg_check_failed(check) ? diagnosis(order) : "between the last two levels");
    return true;
}

void stg_order_require(json_t *checks, const char *name, const stg_order *order, double least,
                       const char *excuse)
{
    stg_order_expect(checks, name, order,
                     &(stg_expectation){.least_order = least, .excuse = excuse});
}

void stg_order_judge(json_t *checks, const char *name, const stg_order *order, double expected)
{
    const char *excuse = isnan(expected) ? "theory gives this field no order here" : NULL;
    stg_order_require(checks, name, order, expected / 2, excuse);
}
