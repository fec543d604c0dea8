#include "verify/convergence/verdict.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "refs/expectation.h"
#include "verify/convergence/assessment.h"
#include "verify/convergence/order.h"
#include "verify/record/check.h"
#include "verify/record/round_off.h"

/* Where a shock sits in its cell changes the error by up to a fifth, so one slope by this much. */
static const double slope_noise = 0.25;

/* One field over the levels that have it. */
typedef struct {
    stg_field field;
    stg_order order;
    const json_t *finest;
    double error, round_off; /* on the finest level */
    double h, coarse_h;      /* of the finest level, and of the coarsest that is judged */
} ladder;

static double field_of(const json_t *record, const char *group, stg_field field)
{
    return stg_json_number(json_object_get(record, group), stg_field_names[field]);
}

static ladder climb(const stg_hearing *hearing, stg_field field, stg_order_sample *samples)
{
    ladder rungs = {.field = field};
    int count = 0;
    for (int i = 0; i < hearing->results; i++) {
        const stg_heard *result = &hearing->result[i];
        const json_t *errors = json_object_get(result->record, "errors");
        /* A run that broke down has no errors at all, and counts as NaN. */
        if (errors && !json_object_get(errors, stg_field_names[field]))
            continue;
        rungs.finest = result->record;
        rungs.error = field_of(result->record, "errors", field);
        rungs.h = result->spacing;
        samples[count++] = (stg_order_sample){result->level, result->spacing, rungs.error};
    }
    for (int i = count - 1; i >= 0; i--)
        if (samples[i].level > samples[count - 1].level - STG_JUDGED_LEVELS)
            rungs.coarse_h = samples[i].h;
    /* Another solver's steps are unknown: 1e-12 is an epsilon for each of some thousands. */
    const double own = stg_json_number(rungs.finest, "round_off");
    rungs.round_off = field_of(rungs.finest, "scales", field) *
                      (isnan(own) ? fmax(stg_json_number(rungs.finest, "precision"), 1e-12) : own);
    rungs.order = stg_order_fit(samples, count, rungs.round_off);
    return rungs;
}

/* An error at round-off proves nothing unless it is a small part, 1%, of what the field does. */
static bool drowns_in_round_off(const ladder *rungs)
{
    const double range = field_of(rungs->finest, "ranges", rungs->field);
    const double scale = field_of(rungs->finest, "scales", rungs->field);
    return range > STG_ROUND_OFF_LIMIT * DBL_EPSILON * scale && rungs->round_off > range / 100;
}

/*
 * Slopes that tend to their limit as fast as sqrt(h) rise by less than 3 times their last rise.
 * A low order shows a fault only if even that, and the noise, would leave it low.
 */
static bool stays_below(const stg_order *order, double least, double noise)
{
    const double rise = 2 * (order->last - order->finest);
    return order->levels >= STG_JUDGED_LEVELS && order->last - rise < least &&
           order->last + 3 * fmax(rise, 0) + noise < least;
}

static void hear_slopes(stg_hearing *hearing, const ladder *rungs, const stg_expectation *expected,
                        double claimed)
{
    const stg_order *order = &rungs->order;
    const double least = isnan(claimed) ? expected->least_order : claimed;
    const double noise = fmin(slope_noise, least / 2);
    /* A claim is false also if slopes that have settled fall a little short of it. */
    const double settled_noise = fmin(noise, 0.05 + 4 * fabs(order->last - order->finest));
    const bool fault = isnan(claimed) ? !expected->erratic && !expected->may_linger &&
                                            stays_below(order, least, noise)
                                      : stays_below(order, least, settled_noise);
    for (int last = 0; last < (expected->erratic ? 1 : 2); last++) {
        char name[32];
        snprintf(name, sizeof name, "order-%s%s", stg_field_names[rungs->field],
                 last ? "-last" : "");
        json_t *check =
            stg_check_at_least(hearing->checks, name, last ? order->last : order->finest,
                               last ? least - noise : least);
        if (!isfinite(order->finest))
            stg_check_detail(check, "an error is missing or not finite");
        else if (expected->excuse)
            stg_check_skip(check, expected->excuse);
        else if (!stg_check_failed(check))
            stg_check_detail(check,
                             last ? "between the last two levels" : "over the finest levels");
        else if (expected->unresolved && isnan(claimed))
            stg_check_skip(check, expected->unresolved);
        else if (fault && !expected->unresolved)
            stg_check_detail(check, "the error falls too slowly, or has stalled");
        else
            stg_leave_open(hearing, check, 1, "the order is low, but it has not settled");
        if (!isfinite(order->finest) || expected->excuse)
            return;
    }
}

/* Returns why the field was not judged, or NULL. */
static const char *hear_field(stg_hearing *hearing, const stg_problem *problem, const ladder *rungs,
                              const stg_standard *standard)
{
    const char *field = stg_field_names[rungs->field];
    json_t *checks = hearing->checks;
    const size_t first = json_array_size(checks);
    char name[32];
    snprintf(name, sizeof name, "order-%s", field);
    if (rungs->order.levels < 2 && hearing->levels >= 2) {
        stg_check_skip(stg_check_that(checks, name, false), "only one level has this field");
    } else if (rungs->order.round_off) {
        json_t *check = stg_check_that(checks, name, true);
        stg_check_detail(check, "the error is at round-off");
        if (hearing->differences)
            stg_check_skip(check, "the levels do not differ, as if the gas had not moved");
        else if (drowns_in_round_off(rungs))
            stg_check_skip(check, "the field varies too little for this precision to tell right "
                                  "from wrong");
    } else if (rungs->order.levels < standard->least_levels && isfinite(rungs->error)) {
        stg_leave_open(
            hearing, stg_check_at_least(checks, name, rungs->order.levels, standard->least_levels),
            standard->least_levels - rungs->order.levels,
            "too few levels of different resolutions to judge an order");
    } else {
        const stg_expectation expected = hearing->differences
                                             ? stg_expect_of_differences()
                                             : stg_expect(problem, rungs->field, rungs->coarse_h);
        hear_slopes(hearing, rungs, &expected, expected.constant ? NAN : standard->min_order);
    }
    const char *reason = NULL;
    for (size_t i = first; !reason && i < json_array_size(checks); i++)
        reason = json_string_value(json_object_get(json_array_get(checks, i), "reason"));

    const double bound = stg_expect(problem, rungs->field, rungs->h).bound;
    snprintf(name, sizeof name, "error-%s", field);
    if (isnan(bound) || hearing->differences)
        return reason;
    stg_check_detail(stg_check_at_most(checks, name, rungs->error, bound + rungs->round_off),
                     "on the finest level, against what the cut cells explain");
    return NULL;
}

/* The density is the one field that every wave moves, so nothing passes without it. */
static void require_density(stg_hearing *hearing, const stg_problem *problem, const ladder *rungs,
                            const char *unjudged)
{
    json_t *check = stg_check_that(hearing->checks, "density-judged", !unjudged);
    if (!unjudged)
        return;
    int more = 1;
    for (; more < 10; more++) {
        const stg_expectation finer = stg_expect(problem, STG_RHO, ldexp(rungs->coarse_h, -more));
        if (!finer.excuse && !finer.unresolved)
            break;
    }
    /* An order often reaches its limit before it must, as does a contact's that never moves. */
    stg_leave_open(hearing, check, more < 10 ? more : 1, unjudged);
    if (rungs->order.levels < 2)
        hearing->remedy = "Give the density on every level.";
    else if (rungs->order.round_off && hearing->differences)
        hearing->remedy = "Check that the result is not the initial data.";
    else if (rungs->order.round_off)
        hearing->remedy = "Compute and write the fields with more digits.";
}

static void hear_orders(stg_hearing *hearing, const stg_problem *problem,
                        const stg_standard *standard, stg_order_sample *samples, json_t *orders)
{
    int judged = 0;
    for (stg_field field = 0; field < STG_FIELDS; field++) {
        const ladder rungs = climb(hearing, field, samples);
        const char *unjudged =
            rungs.finest ? hear_field(hearing, problem, &rungs, standard) : "no level has it";
        judged += !unjudged;
        if (rungs.order.levels > 1 || (rungs.finest && hearing->levels == 1))
            json_object_set_new(
                orders, stg_field_names[field],
                stg_order_json(&rungs.order, hearing->differences
                                                 ? NAN
                                                 : stg_problem_about(problem)->order[field]));
        if (field == STG_RHO)
            require_density(hearing, problem, &rungs, unjudged);
    }
    json_t *check = stg_check_at_least(hearing->checks, "fields-judged", judged, 1);
    if (judged == 0)
        stg_leave_open(hearing, check, 1, "no field can show an order on these levels");
}

static void conclude(const stg_hearing *hearing, json_t *record)
{
    const char *verdict = stg_checks_verdict(hearing->checks);
    json_object_set_new(record, "verdict", json_string(verdict));
    if (verdict[0] != 'i')
        return;
    const int more = hearing->more_levels;
    if (hearing->remedy) {
        json_object_set_new(record, "settle", json_string(hearing->remedy));
        return;
    }
    json_object_set_new(record, "more_levels", json_integer(more));
    json_object_set_new(
        record, "settle",
        json_sprintf("Add about %d finer level%s, down to cells 1/%d the size of the "
                     "finest here.",
                     more, more > 1 ? "s" : "", 1 << more));
}

static int coarsest_first(const void *a, const void *b)
{
    const stg_heard *first = a, *second = b;
    const int order = (first->spacing < second->spacing) - (first->spacing > second->spacing);
    return order != 0 ? order : first->level - second->level;
}

stg_status stg_judge(const stg_problem *problem, const json_t *results,
                     const stg_standard *standard, json_t *record, stg_error *error)
{
    stg_status status = STG_OK;
    const size_t count = json_array_size(results);
    if (count < 1 || count > STG_MAX_ORDER_SAMPLES)
        return STG_REFUSE(error, "a verdict needs 1 to %d results", STG_MAX_ORDER_SAMPLES);
    stg_heard *heard = calloc(count, sizeof *heard);
    stg_order_sample *samples = calloc(count, sizeof *samples);
    json_t *orders = json_object();
    STG_TRY(
        STG_ALLOCATED(heard && samples && json_object_set(record, "orders", orders) == 0, error));
    for (size_t i = 0; i < count; i++) {
        const json_t *result = json_array_get(results, i);
        heard[i] = (stg_heard){result, stg_json_number(result, "spacing"), (int)i};
    }
    qsort(heard, count, sizeof *heard, coarsest_first);
    stg_hearing hearing = {heard, (int)count, .checks = json_object_get(record, "checks")};
    hearing.differences = strcmp(stg_json_text(record, "reference"), "next level") == 0;
    /* A contact alone exchanges no energy. */
    const stg_riemann *tube = stg_problem_riemann(problem);
    hearing.needs_energy = standard->whole_gas || (tube && !stg_riemann_is_contact(tube));
    /* No order shows over a step of less than 10%. */
    double level_spacing = INFINITY;
    for (size_t i = 0; i < count; i++) {
        if (heard[i].spacing < 0.9 * level_spacing) {
            level_spacing = heard[i].spacing;
            hearing.levels++;
        }
        heard[i].level = hearing.levels - 1;
    }
    hear_orders(&hearing, problem, standard, samples, orders);
    stg_hear_limits(&hearing);
    stg_hear_peaks(&hearing, problem);
    conclude(&hearing, record);
done:
    json_decref(orders);
    free(samples);
    free(heard);
    return status;
}
