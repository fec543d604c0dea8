#include "verify/convergence/verdict.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "verify/convergence/evidence.h"
#include "verify/convergence/expectation.h"

/* One field in one norm, over the levels that have it. */
typedef struct {
    stg_field field;
    int norm;
    stg_order order;
    const stg_measurement *finest;
    double error, round_off;        /* on the finest level */
    double spacing, coarse_spacing; /* of the finest level, and of the coarsest that is judged */
    bool trimmed;                   /* of its finest levels, which are at round-off */
} field_errors;

static field_errors errors_of(const stg_evidence *evidence, stg_field field, int norm,
                              stg_order_sample *samples)
{
    field_errors series = {.field = field, .norm = norm};
    int count = 0;
    for (const stg_judged_mesh *mesh = evidence->mesh; mesh < evidence->mesh + evidence->meshes;
         mesh++) {
        if (!mesh->measured->errors.has[field])
            continue;
        series.finest = mesh->measured;
        series.error = mesh->measured->errors.error[norm][field];
        series.spacing = mesh->measured->spacing;
        samples[count++] = (stg_order_sample){mesh->level, mesh->measured->h, series.error};
    }
    for (int i = evidence->meshes - 1; i >= 0 && count > 0; i--) {
        const stg_judged_mesh *mesh = &evidence->mesh[i];
        if (mesh->measured->errors.has[field] &&
            mesh->level > samples[count - 1].level - STG_JUDGED_LEVELS)
            series.coarse_spacing = mesh->measured->spacing;
    }
    const stg_measurement *finest = series.finest;
    if (finest)
        series.round_off =
            (finest->errors.scale[field] + stg_rounded_with(evidence->problem, field)) *
            (isnan(finest->round_off) ? fmax(finest->precision, stg_threshold.unknown_rounding)
                                      : finest->round_off);
    series.order = stg_order_fit(samples, count, series.round_off);
    /* A claimed order is tested on the density's levels that lie above round-off. */
    int above = count;
    while (above > 0 && samples[above - 1].error <= series.round_off)
        above--;
    series.trimmed = field == STG_RHO && !isnan(evidence->standard->min_order) &&
                     series.order.round_off && above > 0 &&
                     samples[above - 1].level > samples[0].level;
    if (series.trimmed)
        series.order = stg_order_fit(samples, above, series.round_off);
    return series;
}

static bool is_lost_in_round_off(const field_errors *series)
{
    const double range = series->finest->errors.range[series->field];
    const double scale = series->finest->errors.scale[series->field];
    return range > STG_ROUND_OFF_LIMIT * DBL_EPSILON * scale &&
           series->round_off > stg_threshold.lost_in_rounding * range;
}

/* A low order shows a fault only if the rises to come, and the noise, would leave it low. */
static bool stays_below(const stg_order *order, double least, double noise)
{
    const double rise = 2 * (order->last - order->finest);
    return order->levels >= STG_JUDGED_LEVELS && order->last - rise < least &&
           order->last + stg_threshold.rises_to_come * fmax(rise, 0) + noise < least;
}

stg_phrase stg_order_check_name(const char *field, int norm, bool last)
{
    const char *in_norm = norm == STG_L1 ? "" : stg_norms[norm].name;
    return stg_phrase_of("order-%s%s%s%s", field, *in_norm ? "-" : "", in_norm,
                         last ? "-last" : "");
}

static void judge_slopes(stg_evidence *evidence, const field_errors *series,
                         const stg_expectation *expected, double claimed)
{
    const stg_order *order = &series->order;
    const double least = isnan(claimed) ? expected->least_order : claimed;
    const double noise = fmin(stg_threshold.slope_noise, least / 2);
    /* A claim is false also if slopes that have settled fall a little short of it. */
    const double settled_noise =
        fmin(noise, stg_threshold.settled_noise +
                        stg_threshold.settled_rises * fabs(order->last - order->finest));
    const bool fault = isnan(claimed) ? !expected->erratic && !expected->may_linger &&
                                            stays_below(order, least, noise)
                                      : stays_below(order, least, settled_noise);
    for (int last = 0; last < (expected->erratic ? 1 : 2); last++) {
        const stg_phrase name =
            stg_order_check_name(stg_field_names[series->field], series->norm, last);
        stg_check *check =
            stg_check_at_least(evidence->checks, name.text, last ? order->last : order->finest,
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
            stg_leave_open(evidence, check, 1, "the order is low, but it has not settled");
        if (!isfinite(order->finest) || expected->excuse)
            return;
    }
}

/* `claimed` is in the norm of the claim. Returns why the field was not judged, or NULL. */
static const char *judge_field(stg_evidence *evidence, const field_errors *series,
                               const field_errors *claimed)
{
    const stg_problem *problem = evidence->problem;
    const stg_standard *standard = evidence->standard;
    const char *field = stg_field_names[series->field];
    stg_checks *checks = evidence->checks;
    const stg_check *before = checks->last;
    const stg_phrase order_name = stg_order_check_name(field, STG_L1, false);
    const char *name = order_name.text;
    if (series->finest->origin[series->field] == STG_DERIVED) {
        stg_check_skip(stg_check_that(checks, name, false), "the solver did not write this field");
    } else if (series->order.levels < 2 && evidence->levels >= 2) {
        stg_check_skip(stg_check_that(checks, name, false), "only one level has this field");
    } else if (series->order.round_off) {
        stg_check *check = stg_check_that(checks, name, true);
        stg_check_detail(check, "the error is at round-off");
        if (evidence->standard->differences)
            stg_check_skip(check, "the levels do not differ, as if the gas had not moved");
        else if (is_lost_in_round_off(series))
            stg_check_skip(check, "the field varies too little for this precision to tell right "
                                  "from wrong");
    } else if (series->order.levels < standard->least_levels && isfinite(series->error) &&
               !series->trimmed) {
        stg_leave_open(
            evidence,
            stg_check_at_least(checks, name, series->order.levels, standard->least_levels),
            standard->least_levels - series->order.levels,
            "too few levels of different resolutions to judge an order");
    } else {
        const stg_expectation expected =
            evidence->standard->differences
                ? stg_expect_of_differences(standard->time_order)
                : stg_expect(problem, series->field, series->coarse_spacing);
        /* A quotient of cell means has order 2 at best, whatever the solver's. */
        const bool capped = series->finest->origin[series->field] == STG_CONVERTED;
        const double claim = expected.constant                   ? NAN
                             : capped && standard->min_order > 2 ? 2 - stg_threshold.order_shortfall
                                                                 : standard->min_order;
        judge_slopes(evidence, series, &expected, claimed == series ? claim : NAN);
        if (claimed != series && !isnan(claim) && !claimed->order.round_off)
            judge_slopes(evidence, claimed, &expected, claim);
    }
    const char *reason = NULL;
    for (const stg_check *check = before ? before->next : checks->first; check && !reason;
         check = check->next)
        reason = check->status == STG_CHECK_SKIPPED ? check->reason.text : NULL;

    const double bound = stg_expect(problem, series->field, series->spacing).bound;

    if (isnan(bound) || evidence->standard->differences)
        return reason;
    stg_check_detail(stg_check_at_most(checks, stg_phrase_of("error-%s", field).text, series->error,
                                       bound + series->round_off),
                     "on the finest level, against what the cut cells explain");
    return NULL;
}

/* The density is the one field that every wave moves, so nothing passes without it. */
static void require_density(stg_evidence *evidence, const field_errors *series,
                            const char *unjudged)
{
    stg_check *check = stg_check_that(evidence->checks, "density-judged", !unjudged);
    if (!unjudged)
        return;
    int more = 1;
    for (; more < 10 && !evidence->standard->time_order; more++) {
        const stg_expectation finer =
            stg_expect(evidence->problem, STG_RHO, ldexp(series->coarse_spacing, -more));
        if (!finer.excuse && !finer.unresolved)
            break;
    }
    /* An order often reaches its limit before it must, as does a contact's that never moves. */
    stg_leave_open(evidence, check, more < 10 ? more : 1, unjudged);
    if (series->order.levels < 2)
        evidence->remedy = "Give the density on every level.";
    else if (series->order.round_off && evidence->standard->differences)
        evidence->remedy =
            evidence->standard->time_order
                ? "Take longer steps, or check that the solver takes those it is given."
                : "Check that the result is not the initial data.";
    else if (series->order.round_off)
        evidence->remedy = "Compute and write the fields with more digits.";
}

static void require_motion(stg_evidence *evidence, const char *why)
{
    stg_leave_open(evidence, stg_check_that(evidence->checks, "gas-moved", false), 1, why);
    evidence->remedy =
        "Check that the result is not the initial data, or take another flow or time.";
}

static bool tends_to_its_start(const stg_evidence *evidence)
{
    const stg_judged_mesh *finest = &evidence->mesh[evidence->meshes - 1];
    for (const stg_judged_mesh *mesh = evidence->mesh; mesh < finest; mesh++)
        if (mesh->level < finest->level && mesh->level > finest->level - STG_JUDGED_LEVELS &&
            stg_order_between(mesh->measured->spacing, mesh->measured->change,
                              finest->measured->spacing,
                              finest->measured->change) > stg_threshold.order_towards_start)
            return true;
    return false;
}

static void judge_orders(stg_evidence *evidence, stg_order_sample *samples,
                         stg_assessment *assessment)
{
    const stg_standard *standard = evidence->standard;
    int judged = 0;
    bool changed = false;
    for (stg_field field = 0; field < STG_FIELDS; field++) {
        field_errors series[STG_NORMS];
        for (int norm = 0; norm < STG_NORMS; norm++) {
            series[norm] = errors_of(evidence, field, norm, samples);
            assessment->order[norm][field] = series[norm].order;
        }
        const field_errors *l1 = &series[STG_L1];
        const char *unjudged =
            l1->finest ? judge_field(evidence, l1, &series[standard->norm]) : "no level has it";
        judged += !unjudged;
        assessment->has_order[field] =
            l1->order.levels > 1 || (l1->finest && evidence->levels == 1);
        assessment->expected[field] = standard->time_order ? standard->time_order
                                      : standard->differences
                                          ? NAN
                                          : stg_expected_order(evidence->problem, field);
        changed = changed || (field != STG_E && l1->finest && !l1->order.round_off);
        if (field == STG_RHO)
            require_density(evidence, l1, unjudged);
    }
    stg_check *check = stg_check_at_least(evidence->checks, "fields-judged", judged, 1);
    if (judged == 0)
        stg_leave_open(evidence, check, 1, "no field can show an order on these levels");
    const bool unmoved = evidence->mesh[evidence->meshes - 1].measured->unmoved;
    if (standard->differences && (unmoved || tends_to_its_start(evidence)))
        require_motion(evidence, "the results tend to the initial data, as if no time had passed");
    else if (!standard->differences &&
             (unmoved || (!changed && stg_problem_about(evidence->problem)->ends_as_it_began)))
        require_motion(
            evidence,
            "the flow ends as it began, so a solver that does nothing has no error either");
}

static void conclude(const stg_evidence *evidence, stg_assessment *assessment)
{
    const int more = evidence->more_levels;
    assessment->verdict = stg_checks_verdict(evidence->checks);
    if (assessment->verdict != STG_VERDICT_INCONCLUSIVE)
        return;
    assessment->more_levels = evidence->remedy ? 0 : more;
    assessment->settle =
        evidence->remedy
            ? stg_phrase_of("%s", evidence->remedy)
            : stg_phrase_of("Add %s %d finer level%s, down to %s 1/%d the size of the finest here.",
                            more < 3 ? "about" : "at least", more, more > 1 ? "s" : "",
                            evidence->standard->time_order ? "steps" : "cells", 1 << more);
}

static int coarsest_first(const void *a, const void *b)
{
    const stg_judged_mesh *first = a, *second = b;
    const double one = first->measured->spacing, other = second->measured->spacing;
    const int order = (one < other) - (one > other);
    return order != 0 ? order : first->level - second->level;
}

stg_status stg_judge(const stg_problem *problem, const stg_measurement *measured, int count,
                     const stg_standard *standard, stg_checks *checks, stg_assessment *assessment,
                     stg_error *error)
{
    stg_status status = STG_OK;
    *assessment = (stg_assessment){.verdict = STG_VERDICT_FAIL, .distance = NAN};
    if (count < 1 || count > STG_MAX_ORDER_SAMPLES)
        return STG_REFUSE(error, "a verdict needs 1 to %d results", STG_MAX_ORDER_SAMPLES);
    if (standard->within > 0 && standard->differences)
        return STG_REFUSE(error,
                          "--within needs an exact solution, and levels of different meshes");
    stg_judged_mesh *mesh = calloc((size_t)count, sizeof *mesh);
    stg_order_sample *samples = calloc((size_t)count, sizeof *samples);
    STG_TRY(STG_ALLOCATED(mesh && samples, error));
    for (int i = 0; i < count; i++)
        mesh[i] = (stg_judged_mesh){&measured[i], i};
    qsort(mesh, (size_t)count, sizeof *mesh, coarsest_first);
    stg_evidence evidence = {problem, standard, mesh, count, .checks = checks};
    double level_spacing = INFINITY;
    for (int i = 0; i < count; i++) {
        if (stg_is_finer_level(mesh[i].measured->spacing, level_spacing)) {
            level_spacing = mesh[i].measured->spacing;
            evidence.levels++;
        }
        mesh[i].level = evidence.levels - 1;
    }
    judge_orders(&evidence, samples, assessment);
    /* On one mesh the limit is not the exact solution. */
    if (!standard->time_order) {
        stg_judge_limits(&evidence);
        stg_judge_peaks(&evidence);
    }
    if (!standard->differences) {
        stg_judge_distance(&evidence);
        assessment->distance = evidence.distance;
    }
    conclude(&evidence, assessment);
done:
    free(samples);
    free(mesh);
    return status;
}
