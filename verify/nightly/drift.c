#include "verify/nightly/drift.h"

#include <string.h>

#include "base/text.h"
#include "verify/compare/compare.h"
#include "verify/record/check.h"
#include "verify/study/entry.h"
#include "verify/study/results.h"

static const char accepted_folder[] = "accepted";

/* A case whose line or case file was edited, or whose seed is fresh, is another experiment. */
static json_t *twin_in(const json_t *summary, const json_t *entry)
{
    json_t *twin = stg_compare_partner(summary, entry);
    const char *digest = stg_json_text(twin, "problem_digest");
    const char *own = stg_json_text(entry, "problem_digest");
    const bool same_problem = !*digest || !*own || strcmp(digest, own) == 0;
    return same_problem && stg_same_experiment(stg_json_text(twin, "command"),
                                               stg_json_text(entry, "command"))
               ? twin
               : NULL;
}

/* The verdict on one case, or NULL if the summary has no twin of it. */
static json_t *compare_case(const json_t *summary, json_t *entry)
{
    if (!twin_in(summary, entry))
        return NULL;
    json_t *after = json_pack("{s[O]}", "cases", entry);
    json_t *comparison =
        stg_compare(summary, after, (stg_compare_rules){STG_ERROR_MARGIN, .partial = true});
    json_t *verdict = json_incref(stg_json_at(comparison, "cases.0"));
    json_decref(comparison);
    json_decref(after);
    return verdict;
}

/* Takes the text. Of several faults, the first sets the state. */
static void add_fault(json_t *numbers, const char *state, json_t *text)
{
    json_t *faults = json_object_get(numbers, "faults");
    if (json_object_size(faults) == 0)
        json_object_set_new(numbers, "state", json_string(state));
    json_object_set_new(faults, state, text);
}

static void note_growth(json_t *numbers, const char *state, const json_t *verdict,
                        const char *reference)
{
    const double growth = stg_json_number(verdict, "growth");
    if (growth > STG_ERROR_MARGIN)
        add_fault(numbers, state,
                  json_sprintf("an error is %.3g%% above %s", 100 * growth, reference));
}

/* The site's accepted record of a case, as a summary. NULL if it has none that can be read. */
static json_t *read_accepted(const char *site, const json_t *entry, stg_error *damage)
{
    const stg_path folder = stg_path_in(site, accepted_folder);
    json_t *own = json_pack("{ss ss}", "name", stg_json_text(entry, "name"), "file",
                            stg_json_text(entry, "file"));
    json_t *record = NULL;
    json_t *summary = NULL;
    if (stg_is_file(stg_path_in(folder.text, stg_json_text(entry, "file")).text) &&
        stg_record_read(folder.text, own, &record, damage) == STG_OK) {
        json_object_set(own, "command", json_object_get(record, "command"));
        json_object_set_new(own, "record", record);
        json_t *results =
            json_pack("{sO? s[O]}", "build", json_object_get(record, "build"), "cases", own);
        summary = stg_summary_of(results);
        json_decref(results);
    }
    json_decref(own);
    return summary;
}

static void judge_jump(const json_t *previous, json_t *entry, json_t *numbers)
{
    json_t *verdict = compare_case(previous, entry);
    if (stg_text_is(verdict, "verdict", "changed") && stg_text_is(numbers, "state", "pass"))
        json_object_set_new(numbers, "state", json_string("changed"));
    note_growth(numbers, "worse", verdict, "that of the night before");
    json_decref(verdict);
}

static void judge_drift(const char *site, const json_t *baseline, json_t *entry, json_t *numbers)
{
    stg_error damage = {""};
    const bool in_baseline = twin_in(baseline, entry) != NULL;
    json_t *own = in_baseline ? NULL : read_accepted(site, entry, &damage);
    const json_t *accepted = in_baseline ? baseline : own;
    json_t *verdict = compare_case(accepted, entry);
    note_growth(numbers, "drift", verdict,
                stg_phrase_of("%s %.48s", in_baseline ? "the baseline of" : "that accepted at",
                              stg_json_text(accepted, "build.revision"))
                    .text);
    if (*damage.message) {
        stg_error_prefix(&damage, "drift is unknown until --accept");
        add_fault(numbers, "drift", stg_json_string(damage.message));
    }
    json_decref(verdict);
    json_decref(own);
}

static bool is_comparable(const json_t *entry)
{
    return json_is_object(json_object_get(entry, "record")) && !stg_entry_is_control(entry) &&
           !stg_flag(entry, "fresh");
}

stg_status stg_drift_judge(const char *site, const json_t *results, stg_night_id previous,
                           const json_t *baseline, json_t *numbers, stg_error *error)
{
    json_t *before = NULL;
    json_t *tonight = stg_summary_of(results);
    STG_PROPAGATE(STG_ALLOCATED(tonight, error));
    const stg_path records = stg_night_path(site, previous, STG_NIGHT_RECORDS);
    if (previous.run > 0 && stg_summary_load(records.text, &before, error) != STG_OK) {
        stg_error_prefix(error, "No comparison with the night before");
        json_array_append_new(json_object_get(numbers, "notes"), stg_json_string(error->message));
    }
    STG_EACH (entry, json_object_get(tonight, "cases")) {
        json_t *own = json_array_get(json_object_get(numbers, "cases"), entry_at);
        if (is_comparable(entry)) {
            judge_jump(before, entry, own);
            judge_drift(site, baseline, entry, own);
        }
    }
    json_decref(before);
    json_decref(tonight);
    return STG_OK;
}

void stg_drift_into_results(const json_t *numbers, json_t *results)
{
    json_t *checks = json_array(), *cause = NULL;
    const char *fault = NULL;
    STG_EACH (own, json_object_get(numbers, "cases")) {
        if (!stg_text_is(own, "state", "drift") && !stg_text_is(own, "state", "worse"))
            continue;
        json_object_foreach (json_object_get(own, "faults"), fault, cause) {
            const stg_phrase name = stg_phrase_of("%.200s: %s", stg_json_text(own, "name"), fault);
            json_t *check = stg_record_that(checks, name.text, false, json_string_value(cause));
            json_object_set(check, "case", json_object_get(own, "name"));
            /* The cause has the figures, and "0, needs 1" would only mislead. */
            json_object_del(check, "value");
            json_object_del(check, "limit");
        }
    }
    json_object_set_new(results, "regressions", checks);
}

/* Replacing a damaged record would hide a drift, so that is for the user to ask. */
static bool lacks_accepted(const char *site, const json_t *entry)
{
    stg_error damage = {""};
    json_t *accepted = read_accepted(site, entry, &damage);
    json_t *own = json_pack("{ss ss ss}", "name", stg_json_text(entry, "name"), "command",
                            stg_json_text(entry, "command"), "problem_digest",
                            stg_json_text(entry, "record.case.problem_digest"));
    const bool lacks = !*damage.message && !twin_in(accepted, own);
    json_decref(own);
    json_decref(accepted);
    return lacks;
}

stg_status stg_drift_accept(const char *site, stg_night_id night, bool replace, int *count,
                            stg_error *error)
{
    stg_status status = STG_OK;
    const stg_path source = stg_night_path(site, night, STG_NIGHT_RECORDS);
    const stg_path target = stg_path_in(site, accepted_folder);
    json_t *results = NULL;
    *count = 0;
    STG_TRY(stg_results_load(source.text, &results, error));
    STG_EACH (entry, json_object_get(results, "cases")) {
        const char *file = stg_json_text(entry, "file");
        if (!is_comparable(entry) || !stg_results_case_passed(entry) ||
            (!replace && !lacks_accepted(site, entry)))
            continue;
        STG_TRY(stg_file_copy(stg_path_in(source.text, file).text,
                              stg_path_in(target.text, file).text, error));
        ++*count;
    }
done:
    json_decref(results);
    return status;
}
