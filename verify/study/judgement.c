#include "verify/study/judgement.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "verify/convergence/order.h"
#include "verify/record/check.h"
#include "verify/study/results.h"

/*
 * Against epsilon, round-off has the slope 1 and a truncation error 0. The smallest step, from
 * double to x87's long double, is a factor of 2048, so this limit allows a scatter of 4.6 times.
 */
static const double least_slope = 0.8;

bool stg_is_counted_check(const json_t *check)
{
    return json_object_get(check, "checked") && !stg_text_is(check, "status", "skip");
}

bool stg_is_worse(const json_t *check, const json_t *than)
{
    const double value = stg_json_number(check, "value");
    if (!than || stg_recorded_failed(check) != stg_recorded_failed(than))
        return !than || stg_recorded_failed(check);
    return isnan(value) || value > stg_json_number(than, "value");
}

json_t *stg_worst_residual(const json_t *record)
{
    json_t *worst = NULL;
    STG_EACH (check, json_object_get(record, "checks"))
        if (stg_is_counted_check(check) && stg_is_worse(check, worst))
            worst = check;
    return worst;
}

static double epsilon_of(const json_t *entry)
{
    return stg_json_number(entry, "record.build.epsilon");
}

/* Relative to the terms of the balance. */
static double worst_of(const json_t *entry)
{
    return stg_json_number(stg_worst_residual(json_object_get(entry, "record")), "value") *
           epsilon_of(entry);
}

const json_t *stg_precision_neighbour(const json_t *cases, const json_t *entry, int direction)
{
    static const char *const same_run[] = {"record.case", "record.h", NULL};
    const json_t *nearest = NULL;
    if (!stg_entry_is(entry, "identities"))
        return NULL;
    STG_EACH (other, cases) {
        const double place = direction * epsilon_of(other);
        if (stg_entry_is(other, "identities") && place > direction * epsilon_of(entry) &&
            stg_agree(entry, other, same_run) &&
            (!nearest || place < direction * epsilon_of(nearest)))
            nearest = other;
    }
    return nearest;
}

json_t *stg_round_off_checks(const json_t *cases)
{
    json_t *checks = json_array();
    STG_EACH (fine, cases) {
        const json_t *coarse = stg_precision_neighbour(cases, fine, 1);
        if (!coarse)
            continue;
        const double slope = stg_order_between(epsilon_of(coarse), worst_of(coarse),
                                               epsilon_of(fine), worst_of(fine));
        const stg_phrase name =
            stg_phrase_of("%.200s: falls-with-epsilon", stg_json_text(fine, "name"));
        stg_check check = stg_check_of(name.text, slope, STG_AT_LEAST, least_slope);
        stg_check_detail(&check, "the worst residual goes from %.2g in %s to %.2g in %s",
                         worst_of(coarse), stg_json_text(coarse, "record.build.precision"),
                         worst_of(fine), stg_json_text(fine, "record.build.precision"));
        json_object_set(stg_record_check(checks, check, NULL), "case",
                        json_object_get(fine, "name"));
    }
    return checks;
}

json_t *stg_study_checks(const json_t *results)
{
    json_t *checks = stg_results_checks(results);
    json_t *round_off = stg_round_off_checks(json_object_get(results, "cases"));
    json_array_extend(checks, round_off);
    json_array_extend(checks, json_object_get(results, "regressions"));
    json_decref(round_off);
    return checks;
}

json_t *stg_failures_by_case(const json_t *checks)
{
    json_t *failures = json_object();
    STG_EACH (check, checks) {
        if (!stg_recorded_failed(check))
            continue;
        const char *owner = stg_json_text(check, "case"), *name = stg_json_text(check, "name");
        const size_t prefix = strlen(owner) + strlen(": ");
        json_t *own = json_copy(check);
        if (strlen(name) > prefix)
            json_object_set_new(own, "name", stg_json_string(name + prefix));
        if (!json_object_get(failures, owner))
            json_object_set_new(failures, owner, json_array());
        json_array_append_new(json_object_get(failures, owner), own);
    }
    return failures;
}

const char *stg_case_verdict(const json_t *entry, const json_t *failures)
{
    const json_t *own = json_object_get(failures, stg_json_text(entry, "name"));
    return own                              ? stg_verdict_name(stg_recorded_verdict(own))
           : stg_results_case_passed(entry) ? "pass"
                                            : "fail";
}
