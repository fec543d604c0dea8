#include "verify/compare/compare.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "verify/compare/quantities.h"
#include "verify/compare/rounding.h"
#include "verify/external/grade.h"
#include "verify/record/check.h"
#include "verify/record/query.h"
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
    json_t *partner = stg_results_find(summary, stg_json_text(entry, "name"));
    STG_EACH (other, json_object_get(summary, "cases"))
        if (!partner && *stg_json_text(entry, "command") && agree_in(other, entry, "command"))
            partner = other;
    return partner;
}

/* A name does not tell what a case file holds. It serves only where a record has no digest. */
static bool pose_one_problem(const json_t *a, const json_t *b)
{
    const char *digest = "problem_digest";
    return agree_in(a, b,
                    *stg_json_text(a, digest) && *stg_json_text(b, digest) ? digest : "problem");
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

static double value_of(const json_t *entry, const char *path)
{
    const json_t *value = stg_member(entry, "values", path);
    return json_is_number(value) ? json_number_value(value) : (double)NAN;
}

/*
 * The files of `grade` come in any order, so each is held against the one with its size of cell.
 * The path is empty if there is none.
 */
static stg_phrase path_after(const json_t *before, const json_t *after, const char *path)
{
    static const char files[] = "files.";
    char *rest = NULL;
    if (strncmp(path, files, strlen(files)) != 0)
        return stg_phrase_of("%s", path);
    const long own = strtol(path + strlen(files), &rest, 10);
    const double h = value_of(before, stg_phrase_of("files.%ld.h", own).text);
    for (long i = -1; i < STG_MAX_GRADED_FILES; i++) {
        const long other = i < 0 ? own : i;
        if (fabs(value_of(after, stg_phrase_of("files.%ld.h", other).text) - h) <= 0.01 * h)
            return stg_phrase_of("files.%ld%s", other, rest);
    }
    return (stg_phrase){""};
}

static bool has_each_file(const json_t *before, const json_t *after)
{
    const char *path = NULL;
    json_t *value = NULL;
    json_object_foreach (json_object_get(before, "values"), path, value) {
        if (!*path_after(before, after, path).text)
            return false;
    }
    return true;
}

static void compare_quantity(const json_t *before, const json_t *after, const char *path,
                             difference *found)
{
    const double old = value_of(before, path);
    const double new = value_of(after, path_after(before, after, path).text);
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

/* What only `after` has comes from a later version or a fuller record, and does not count. */
static verdict compare_values(const json_t *before, const json_t *after, difference *found)
{
    const char *path = NULL;
    json_t *value = NULL;
    json_object_foreach (json_object_get(before, "values"), path, value) {
        compare_quantity(before, after, path, found);
    }
    if (json_array_size(found->moves) > 0 || !stg_recorded_pass(json_object_get(before, "checks")))
        return CHANGED;
    return found->distance == 0 && agree_in(before, after, "digest") ? IDENTICAL : ROUND_OFF;
}

static verdict declare_missing(json_t *checks, const char *why, const char *cause)
{
    stg_check check = stg_check_of("present", 0, STG_AT_LEAST, 1);
    stg_check_detail(&check, "%s%s", why, cause);
    stg_record_check(checks, check, NULL);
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
    const bool holds = stg_recorded_pass(own);
    const bool redrawn = stg_flag(after, "fresh") && !agree_in(before, after, "command");
    if (!before || redrawn)
        return holds ? NEW : BROKEN;
    if (!json_object_get(before, "values"))
        return holds ? declare_missing(checks, "on the first side, ",
                                       stg_json_text(before, "missing"))
                     : BROKEN;
    if (!agree_in(before, after, "kind"))
        return declare_missing(checks, "the second side has another case of this name: ",
                               stg_json_text(after, "command"));
    if (!pose_one_problem(before, after))
        return declare_missing(checks, "the second side poses another problem under this name: ",
                               stg_json_text(after, *stg_json_text(after, "problem_digest")
                                                        ? "problem_digest"
                                                        : "command"));
    if (!has_each_file(before, after))
        return declare_missing(checks, "the second side lacks a resolution that the first has: ",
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
        stg_check check = stg_check_of("error-growth", found.growth, STG_AT_MOST, margin);
        if (found.grown)
            stg_check_detail(&check, "%s grew by %.3g%%", found.grown, 100 * found.growth);
        stg_record_check(checks, check, NULL);
    }
    /* JSON has no infinity, and a reader must see that the limit was passed. */
    const double most = 1e300;
    return json_pack("{ss sO* ss ss so so sf sf sb}", "name", stg_json_text(named, "name"),
                     "folder", json_object_get(named, "folder"), "command",
                     stg_json_text(named, "command"), "verdict", verdict_names[result], "checks",
                     checks, "moves", found.moves, "growth", fmin(found.growth, most), "distance",
                     fmin(found.distance, most), "measured",
                     json_object_size(json_object_get(before, "spreads")) > 0);
}

/* Every case's checks, renamed "CASE: CHECK". */
static json_t *gather_checks(const json_t *cases)
{
    json_t *all = json_array();
    STG_EACH (entry, cases) {
        STG_EACH (own, json_object_get(entry, "checks")) {
            json_t *check = json_copy(own);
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
    STG_EACH (entry, cases) {
        STG_EACH (move, json_object_get(entry, "moves")) {
            better += stg_text_is(move, "trend", "better");
            worse += stg_text_is(move, "trend", "worse");
        }
        grown += stg_json_number(entry, "growth") > margin;
    }
    const stg_phrase growth =
        stg_phrase_of(" Cases with an error that grew by more than %g%%: %d.", 100 * margin, grown);
    return json_sprintf(
        "Every check holds. Cases: %d moved and %d new, of %zu; %d identical and %d "
        "round-off. Errors and orders: %d better, %d worse.%s",
        counts[CHANGED], counts[NEW], json_array_size(cases), counts[IDENTICAL], counts[ROUND_OFF],
        better, worse, grown > 0 ? growth.text : "");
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
    STG_EACH (entry, new_cases) {
        const json_t *partner = stg_compare_partner(before, entry);
        json_object_set(matched, stg_json_text(partner, "name"), json_true());
        whole &=
            json_array_append_new(cases, compare_case(partner, entry, rules.margin, counts)) == 0;
    }
    STG_EACH (entry, old_cases) {
        if (!rules.partial && !json_object_get(matched, stg_json_text(entry, "name")))
            whole &=
                json_array_append_new(cases, compare_case(entry, NULL, rules.margin, counts)) == 0;
    }
    json_decref(matched);
    const verdict overall = overall_verdict(counts);
    json_t *checks = gather_checks(cases);
    json_t *tally = json_object();
    if (overall == BROKEN && counts[BROKEN] + counts[MISSING] == 0)
        stg_record_that(checks, "cases-in-common", false, "nothing was compared");
    for (int i = 0; i < VERDICTS; i++)
        json_object_set_new(tally, verdict_names[i], json_integer(counts[i]));
    return json_pack("{ss so sf so so so}", "verdict", whole ? verdict_names[overall] : NULL,
                     "summary", sentence(overall, counts, cases, rules.margin), "margin",
                     rules.margin, "counts", tally, "checks", checks, "cases", cases);
}
