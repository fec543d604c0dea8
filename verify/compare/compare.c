#include "verify/compare/compare.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "verify/check.h"
#include "verify/compare/quantities.h"
#include "verify/compare/rounding.h"
#include "verify/study/results.h"

typedef enum { IDENTICAL, ROUND_OFF, CHANGED, NEW, MISSING, BROKEN, VERDICTS } verdict;
static const char *const verdict_names[VERDICTS] = {"identical", "round-off", "changed",
                                                    "new",       "missing",   "broken"};

typedef struct {
    json_t *moves;
    double distance; /* the largest difference, in allowances */
    double growth;
    const char *grown; /* the error that grew most */
} difference;

static bool agree_in(const json_t *a, const json_t *b, const char *key)
{
    return strcmp(stg_json_text(a, key), stg_json_text(b, key)) == 0;
}

json_t *stg_compare_partner(const json_t *summary, const json_t *entry)
{
    const json_t *cases = json_object_get(summary, "cases");
    json_t *partner = stg_results_find(summary, stg_json_text(entry, "name"));
    for (size_t i = 0; !partner && *stg_json_text(entry, "command") && i < json_array_size(cases);
         i++)
        if (agree_in(json_array_get(cases, i), entry, "command"))
            partner = json_array_get(cases, i);
    return partner;
}

static const char *trend_of(const char *path, double before, double after)
{
    if (isnan(before) || isnan(after))
        return "moved";
    if (stg_quantity_in(path, "errors"))
        return after < before ? "better" : "worse";
    if (stg_quantity_in(path, "orders"))
        return after > before ? "better" : "worse";
    return "moved";
}

static double number_or_nan(const json_t *value)
{
    return json_is_number(value) ? json_number_value(value) : (double)NAN;
}

static void compare_quantity(const json_t *before, const json_t *after, const char *path,
                             difference *found)
{
    const double old = number_or_nan(json_object_get(json_object_get(before, "values"), path));
    const double new = number_or_nan(json_object_get(json_object_get(after, "values"), path));
    const double allowance = stg_rounding_allowance(before, after, path);
    if (old == new || (isnan(old) && isnan(new)))
        return;
    /* A harness that checks more has not changed the results. One that checks less has. */
    if (new > old && strcmp(path, STG_CHECKS_PASSED) == 0)
        return;
    const double distance = isnan(new - old) ? (double)INFINITY : fabs(new - old) / allowance;
    found->distance = fmax(found->distance, distance);
    if (distance <= 1)
        return;
    json_array_append_new(found->moves,
                          json_pack("{ss so so so ss}", "quantity", path, "before",
                                    stg_json_real(old), "after", stg_json_real(new), "allowance",
                                    stg_json_real(allowance), "trend", trend_of(path, old, new)));
    /* An error that is no longer there has grown without bound. */
    const double growth = isnan(new) ? (double)INFINITY : (new - old) / old;
    if (stg_quantity_in(path, "errors") && growth > found->growth) {
        found->growth = growth;
        found->grown = path;
    }
}

/* Quantities that only `after` has come from a later version or a fuller record, and do not count.
 */
static verdict compare_values(const json_t *before, const json_t *after, difference *found)
{
    const char *path = NULL;
    json_t *value = NULL;
    json_object_foreach (json_object_get(before, "values"), path, value) {
        compare_quantity(before, after, path, found);
    }
    if (json_array_size(found->moves) > 0 || !stg_checks_pass(json_object_get(before, "checks")))
        return CHANGED;
    return found->distance == 0 && agree_in(before, after, "digest") ? IDENTICAL : ROUND_OFF;
}

static verdict declare_missing(json_t *checks, const char *why, const char *cause)
{
    stg_check_detail(stg_check_that(checks, "present", false), "%s%s", why, cause);
    return MISSING;
}

static verdict judge_case(const json_t *before, const json_t *after, json_t *checks,
                          difference *found)
{
    if (!after)
        return declare_missing(checks, "the second side does not have this case", "");
    json_t *own = json_object_get(after, "checks");
    json_array_extend(checks, own);
    if (!json_object_get(after, "values"))
        return MISSING;
    const bool holds = stg_checks_pass(own);
    const bool redrawn =
        json_is_true(json_object_get(after, "fresh")) && !agree_in(before, after, "command");
    if (!before || redrawn)
        return holds ? NEW : BROKEN;
    if (!json_object_get(before, "values"))
        return holds ? declare_missing(checks, "on the first side, ",
                                       stg_json_text(before, "missing"))
                     : BROKEN;
    if (!agree_in(before, after, "kind") || !agree_in(before, after, "problem"))
        return declare_missing(checks, "the second side has another case of this name: ",
                               stg_json_text(after, "command"));
    const verdict moved = compare_values(before, after, found);
    return holds ? moved : BROKEN;
}

static json_t *compare_case(const json_t *before, const json_t *after, double margin,
                            int counts[VERDICTS])
{
    const json_t *named = after ? after : before;
    json_t *checks = json_array();
    difference found = {.moves = json_array()};
    const verdict result = judge_case(before, after, checks, &found);
    counts[result]++;
    if (result <= NEW) {
        json_t *check = stg_check_at_most(checks, "error-growth", found.growth, margin);
        if (found.grown)
            stg_check_detail(check, "%s grew by %.3g%%", found.grown, 100 * found.growth);
    }
    /* JSON has no infinity, and a reader must see that the limit was passed. */
    const double most = 1e300;
    return json_pack("{ss ss ss so so sf sf sb}", "name", stg_json_text(named, "name"), "command",
                     stg_json_text(named, "command"), "verdict", verdict_names[result], "checks",
                     checks, "moves", found.moves, "growth", fmin(found.growth, most), "distance",
                     fmin(found.distance, most), "measured",
                     json_object_size(json_object_get(before, "spreads")) > 0);
}

/* Every case's checks, renamed "CASE: CHECK". */
static json_t *gather_checks(const json_t *cases)
{
    json_t *all = json_array();
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        const json_t *checks = json_object_get(entry, "checks");
        for (size_t c = 0; c < json_array_size(checks); c++) {
            json_t *check = json_copy(json_array_get(checks, c));
            json_object_set_new(
                check, "name",
                json_sprintf("%s: %s", stg_json_text(entry, "name"), stg_json_text(check, "name")));
            json_object_set(check, "case", json_object_get(entry, "name"));
            json_array_append_new(all, check ? check : json_null());
        }
    }
    return all;
}

static json_t *describe_change(const int counts[VERDICTS], const json_t *cases, double margin)
{
    int better = 0, worse = 0, grown = 0;
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *moves = json_object_get(json_array_get(cases, i), "moves");
        for (size_t m = 0; m < json_array_size(moves); m++) {
            better += strcmp(stg_json_text(json_array_get(moves, m), "trend"), "better") == 0;
            worse += strcmp(stg_json_text(json_array_get(moves, m), "trend"), "worse") == 0;
        }
        grown += stg_json_number(json_array_get(cases, i), "growth") > margin;
    }
    char growth[96] = "";
    if (grown > 0)
        snprintf(growth, sizeof growth, " Cases with an error that grew by more than %g%%: %d.",
                 100 * margin, grown);
    return json_sprintf("Every check holds. Cases: %d moved and %d new, of %zu. Errors and orders: "
                        "%d better, %d worse.%s",
                        counts[CHANGED], counts[NEW], json_array_size(cases), better, worse,
                        growth);
}

static json_t *sentence(verdict overall, const int counts[VERDICTS], const json_t *cases,
                        double margin)
{
    const size_t total = json_array_size(cases);
    if (overall == IDENTICAL)
        return json_sprintf("The same bits in %zu of %zu cases.", total, total);
    if (overall == ROUND_OFF)
        return json_sprintf("Other bits in %d of %zu cases, by no more than rounding explains.",
                            counts[ROUND_OFF], total);
    if (overall == CHANGED)
        return describe_change(counts, cases, margin);
    if (counts[BROKEN] + counts[MISSING] == 0)
        return json_string("The two sides have no case in common.");
    return json_sprintf("Cases: %d failed and %d missing, of %zu.", counts[BROKEN], counts[MISSING],
                        total);
}

static verdict overall_verdict(const int counts[VERDICTS])
{
    if (counts[BROKEN] + counts[MISSING] > 0 ||
        counts[IDENTICAL] + counts[ROUND_OFF] + counts[CHANGED] == 0)
        return BROKEN;
    if (counts[CHANGED] + counts[NEW] > 0)
        return CHANGED;
    return counts[ROUND_OFF] > 0 ? ROUND_OFF : IDENTICAL;
}

json_t *stg_compare(const json_t *before, const json_t *after, stg_compare_rules rules)
{
    const json_t *old_cases = json_object_get(before, "cases");
    const json_t *new_cases = json_object_get(after, "cases");
    json_t *cases = json_array();
    int counts[VERDICTS] = {0};
    bool whole = true;
    json_t *matched = json_object();
    for (size_t i = 0; i < json_array_size(new_cases); i++) {
        const json_t *entry = json_array_get(new_cases, i);
        const json_t *partner = stg_compare_partner(before, entry);
        json_object_set(matched, stg_json_text(partner, "name"), json_true());
        whole &=
            json_array_append_new(cases, compare_case(partner, entry, rules.margin, counts)) == 0;
    }
    for (size_t i = 0; !rules.partial && i < json_array_size(old_cases); i++) {
        const json_t *entry = json_array_get(old_cases, i);
        if (!json_object_get(matched, stg_json_text(entry, "name")))
            whole &=
                json_array_append_new(cases, compare_case(entry, NULL, rules.margin, counts)) == 0;
    }
    json_decref(matched);
    const verdict overall = overall_verdict(counts);
    json_t *checks = gather_checks(cases);
    json_t *tally = json_object();
    if (overall == BROKEN && counts[BROKEN] + counts[MISSING] == 0)
        stg_check_detail(stg_check_that(checks, "cases-in-common", false), "nothing was compared");
    for (int i = 0; i < VERDICTS; i++)
        json_object_set_new(tally, verdict_names[i], json_integer(counts[i]));
    return json_pack("{ss so sf so so so}", "verdict", whole ? verdict_names[overall] : NULL,
                     "summary", sentence(overall, counts, cases, rules.margin), "margin",
                     rules.margin, "counts", tally, "checks", checks, "cases", cases);
}
