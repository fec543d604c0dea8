#include "verify/claims/trial.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "verify/order.h"
#include "verify/round_off.h"

/* Halfway from a constant to 1/h, the growth of all that loses its bound here, and to h. */
static const double half_an_order = 0.5;

json_t *stg_trial_run(stg_trial *trial, const stg_case *spec)
{
    json_t *record = NULL;
    if (trial->status == STG_OK)
        trial->status = stg_case_run(spec, &record, trial->error);
    return record;
}

json_t *stg_trial_finish(stg_trial *trial, const stg_case *spec)
{
    json_t *record = stg_trial_run(trial, spec);
    const json_t *completed = stg_check_find(json_object_get(record, "checks"), "completed");
    if (!record || !stg_check_failed(completed))
        return record;
    if (!stg_check_find(trial->checks, "completed")) {
        char *command = spec->given_state ? NULL : stg_case_command(spec, "run");
        stg_check_detail(stg_check_at_least(trial->checks, "completed", NAN, 1), "%s: %s",
                         stg_json_text(completed, "detail"), command ? command : "a random state");
        free(command);
    }
    json_decref(record);
    return NULL;
}

void stg_trial_observe(stg_trial *trial, const stg_case *spec,
                       void (*observe)(void *observer, const stg_observation *step), void *observer)
{
    stg_case observed = *spec;
    observed.observe = observe;
    observed.observer = observer;
    json_decref(stg_trial_finish(trial, &observed));
}

void stg_curve_add(stg_curve *curve, double x, double y)
{
    if (curve->count == STG_MAX_POINTS)
        return;
    curve->x[curve->count] = x;
    curve->y[curve->count++] = y;
}

static double extreme(const stg_curve *curve, double sign)
{
    double found = curve->count > 0 ? curve->y[0] : NAN;
    for (int i = 1; i < curve->count; i++)
        if (isnan(curve->y[i]) || sign * curve->y[i] > sign * found)
            found = curve->y[i];
    return found;
}

double stg_curve_least(const stg_curve *curve)
{
    return extreme(curve, -1);
}

double stg_curve_most(const stg_curve *curve)
{
    return extreme(curve, 1);
}

static json_t *figure_of(stg_trial *trial, const stg_quantity *quantity)
{
    if (!json_object_get(trial->figures, quantity->key))
        json_object_set_new(trial->figures, quantity->key,
                            json_pack("{ss s{ss sb} s{ss sb} s[] s{}}", "title", quantity->title,
                                      "x", "label", quantity->x ? quantity->x : "cell size", "log",
                                      !quantity->x, "y", "label", quantity->y, "log",
                                      !quantity->linear, "series", "marks"));
    return json_object_get(trial->figures, quantity->key);
}

json_t *stg_trial_show(stg_trial *trial, const stg_quantity *quantity, const stg_curve *curve)
{
    json_t *series = json_pack("{ss so so}", "label", curve->label.text, "x",
                               stg_json_reals(curve->x, (size_t)curve->count), "y",
                               stg_json_reals(curve->y, (size_t)curve->count));
    json_t *all = json_object_get(figure_of(trial, quantity), "series");
    return json_array_append_new(all, series) == 0 ? series : NULL;
}

void stg_trial_mark(stg_trial *trial, const stg_quantity *quantity, double y, const char *label)
{
    json_object_set_new(json_object_get(figure_of(trial, quantity), "marks"), label,
                        stg_json_real(y));
}

typedef json_t *relation(json_t *checks, const char *name, double value, double limit);

static void judge_rate(stg_trial *trial, const stg_quantity *quantity, const stg_curve *curve,
                       relation *holds, double limit)
{
    stg_order_sample samples[STG_MAX_POINTS];
    for (int i = 0; i < curve->count; i++)
        samples[i] = (stg_order_sample){i, curve->x[i], curve->y[i]};
    const stg_order rate = stg_order_fit(samples, curve->count, 0);
    const int half = (curve->count - 1) / 2;
    const double fine = stg_order_fit(samples + half, curve->count - half, 0).value;
    /* Written so that a missing interval stays NaN. */
    const double least = fine < rate.low ? fine : rate.low;
    const double most = fine > rate.high ? fine : rate.high;
    json_t *check =
        holds(trial->checks, stg_phrase_of("%s, %s", quantity->key, curve->label.text).text,
              holds == stg_check_at_least ? least : most, limit);
    stg_check_detail(check, "rate %.2f [%.2f, %.2f], finer half %.2f", rate.value, rate.low,
                     rate.high, fine);
    json_object_set_new(stg_trial_show(trial, quantity, curve), "rate",
                        json_pack("{so so so so}", "value", stg_json_real(rate.value), "low",
                                  stg_json_real(rate.low), "high", stg_json_real(rate.high),
                                  "finer_half", stg_json_real(fine)));
}

void stg_trial_vanishes(stg_trial *trial, const stg_quantity *quantity, const stg_curve *curve)
{
    judge_rate(trial, quantity, curve, stg_check_at_least, quantity->order / 2);
}

void stg_trial_bounded(stg_trial *trial, const stg_quantity *quantity, const stg_curve *curve)
{
    judge_rate(trial, quantity, curve, stg_check_at_least, -half_an_order);
}

void stg_trial_persists(stg_trial *trial, const stg_quantity *quantity, const stg_curve *curve)
{
    /* Below the limit of the slowest decay that any claim accepts. */
    judge_rate(trial, quantity, curve, stg_check_at_most, half_an_order / 2);
}

void stg_trial_round_off(stg_trial *trial, const stg_quantity *quantity, const stg_curve *curve)
{
    stg_trial_show(trial, quantity, curve);
    stg_trial_mark(trial, quantity, STG_ROUND_OFF_LIMIT, "round-off limit");
    stg_check_at_most(trial->checks, stg_phrase_of("%s, %s", quantity->key, curve->label.text).text,
                      stg_curve_most(curve), STG_ROUND_OFF_LIMIT);
}
