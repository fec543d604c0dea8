#include "verify/order.h"

#include <math.h>
#include <stdio.h>

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fit.h>

#include "verify/check.h"

enum { LEAST_LEVELS = 3 };

typedef struct {
    double slope, half_width;
} line;

typedef struct {
    double log_h[STG_MAX_ORDER_SAMPLES], log_error[STG_MAX_ORDER_SAMPLES];
    int start[STG_MAX_ORDER_SAMPLES + 1]; /* each level's first sample */
} log_plot;

static line fit_levels(const log_plot *plot, int first, int last)
{
    const int start = plot->start[first];
    const int count = plot->start[last + 1] - start;
    double intercept = 0;
    double slope = 0;
    double covariance[3];
    double squares = 0;
    gsl_fit_linear(plot->log_h + start, 1, plot->log_error + start, 1, (size_t)count, &intercept,
                   &slope, &covariance[0], &covariance[1], &covariance[2], &squares);
    return (line){slope,
                  count > 2 ? gsl_cdf_tdist_Pinv(0.975, count - 2) * sqrt(covariance[2]) : NAN};
}

stg_order stg_order_fit(const stg_order_sample *samples, int count, double round_off)
{
    stg_order order = {0, NAN, NAN, NAN, NAN, false, false};
    if (count < 1 || count > STG_MAX_ORDER_SAMPLES)
        return order;
    log_plot plot;
    for (int i = 0; i < count; i++) {
        if (i == 0 || samples[i].level != samples[i - 1].level) {
            plot.start[order.levels++] = i;
            order.round_off = true;
        }
        if (!(samples[i].error >= 0 && isfinite(samples[i].error) && samples[i].h > 0))
            return (stg_order){order.levels, NAN, NAN, NAN, NAN, false, false};
        order.round_off = order.round_off && samples[i].error <= round_off;
        plot.log_h[i] = log(samples[i].h);
        plot.log_error[i] = log(fmax(samples[i].error, round_off));
    }
    plot.start[order.levels] = count;
    const int last = order.levels - 1;
    if (last == 0 || order.round_off)
        return order;
    const line all = fit_levels(&plot, 0, last);
    order.value = all.slope;
    order.low = all.slope - all.half_width;
    order.high = all.slope + all.half_width;
    order.finest = fit_levels(&plot, last - 1, last).slope;
    order.asymptotic = last >= 2 && fabs(order.finest - fit_levels(&plot, 0, 1).slope) < 0.1;
    return order;
}

json_t *stg_order_json(const stg_order *order, double expected)
{
    return json_pack("{so so so so so sb sb}", "value", stg_json_real(order->value), "low",
                     stg_json_real(order->low), "high", stg_json_real(order->high), "finest",
                     stg_json_real(order->finest), "expected", stg_json_real(expected), "round_off",
                     order->round_off, "asymptotic", order->asymptotic);
}

void stg_order_judge(json_t *checks, const char *name, const stg_order *order, double expected)
{
    if (order->round_off) {
        stg_check_detail(stg_check_that(checks, name, true), "the error is at round-off");
        return;
    }
    if (order->levels < LEAST_LEVELS) {
        stg_check_detail(stg_check_at_least(checks, name, order->levels, LEAST_LEVELS),
                         "too few levels to judge an order");
        return;
    }
    char finest[256];
    snprintf(finest, sizeof finest, "%s-finest", name);
    stg_check_at_least(checks, name, order->value, expected / 2);
    stg_check_at_least(checks, finest, order->finest, expected / 2);
}
