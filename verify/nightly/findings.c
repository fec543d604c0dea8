#include "verify/nightly/findings.h"

#include <math.h>
#include <string.h>

#include "verify/record/check.h"

const char *stg_outcome_words(stg_night_outcome outcome)
{
    static const char *const words[][2] = {
        [STG_MARK_ABSENT] = {"not in the study", ""},
        [STG_MARK_PASS] = {"passed", ""},
        [STG_MARK_CHANGED] = {"passed, results changed", ""},
        [STG_MARK_DRIFT] = {"known drift", "new drift"},
        [STG_MARK_WORSE] = {"worse", "worse"},
        [STG_MARK_INCONCLUSIVE] = {"still inconclusive", "inconclusive"},
        [STG_MARK_FAIL] = {"known failure", "new failure"},
        [STG_MARK_MISSING] = {"still missing", "newly missing"}};
    return words[outcome.mark][outcome.is_new];
}

static stg_night_outcome newest_outcome(const stg_history *history, const stg_row *row)
{
    return row->outcomes[history->night_count - 1];
}

int stg_row_urgency(const stg_history *history, const stg_row *row)
{
    const stg_night_outcome outcome = newest_outcome(history, row);
    return outcome.mark < STG_MARK_DRIFT ? 2 : !outcome.is_new;
}

static json_t *cause_of(const stg_row *row)
{
    json_t *faults = json_object_get(row->entry, "faults");
    const char *first = json_string_value(json_object_iter_value(json_object_iter(faults)));
    if (json_object_size(faults) > 1 && first)
        return json_sprintf("%s (and %zu more)", first, json_object_size(faults) - 1);
    return json_string(first ? first : "no cause was recorded");
}

static json_t *finding_of(const stg_history *history, int r)
{
    const stg_row *row = &history->rows[r];
    const stg_night_outcome outcome = newest_outcome(history, row);
    const stg_night *since = &history->nights[row->since];
    json_t *finding = json_pack(
        "{ss ss sb so ss so ss ss}", "case", stg_json_text(row->entry, "name"), "kind",
        stg_outcome_words(outcome), "new", outcome.is_new, "cause", cause_of(row), "since",
        stg_night_format(since->id).text, "revision", stg_json_string(since->revision), "command",
        stg_json_text(row->entry, "command"), "file", stg_json_text(row->entry, "file"));
    if (outcome.mark == STG_MARK_INCONCLUSIVE)
        json_object_set_new(finding, "inconclusive", json_true());
    if (row->before >= 0)
        json_object_set_new(finding, "revision_before",
                            stg_json_string(history->nights[row->before].revision));
    return finding;
}

/* Wall time is noisy, so it takes half as much again as on each of the last nights, and 5 s. */
static void note_if_slower(const stg_history *history, const stg_row *row, json_t *notes)
{
    const int last = history->night_count - 1;
    for (int t = 0; t < row->trend_count; t++) {
        const double *seconds = row->trends[t].values;
        double slowest = NAN;
        if (strcmp(row->trends[t].group, "time") != 0)
            continue;
        for (int n = last - 1; n >= 0 && n >= last - 5; n--)
            slowest = fmax(slowest, seconds[n]);
        if (seconds[last] > 1.5 * slowest + 5)
            json_array_append_new(
                notes, json_sprintf("%s took %.0f s, against at most %.0f s lately.",
                                    stg_json_text(row->entry, "name"), seconds[last], slowest));
    }
}

static json_t *notes_of(const stg_history *history)
{
    const int last = history->night_count - 1;
    const int gap = last > 0 ? history->nights[last].id.day - history->nights[last - 1].id.day : 0;
    json_t *notes = json_array();
    json_array_extend(notes, json_object_get(history->newest, "notes"));
    if (gap > 1)
        json_array_append_new(notes, json_sprintf("%d night%s missing before this one.", gap - 1,
                                                  gap > 2 ? "s are" : " is"));
    if (last > 0 && history->nights[last - 1].damaged)
        json_array_append_new(notes, json_string("The night before this one is damaged."));
    for (int r = 0; history->newest && r < history->row_count; r++) {
        const stg_row *row = &history->rows[r];
        if (row->last_night == last - 1)
            json_array_append_new(notes, json_sprintf("%s is missing: the study no longer has it.",
                                                      stg_json_text(row->entry, "name")));
        note_if_slower(history, row, notes);
    }
    return notes;
}

static void add_cases(const stg_history *history, json_t *record)
{
    for (int urgency = 0; urgency < STG_URGENCIES; urgency++) {
        for (int r = 0; r < history->row_count; r++) {
            const stg_row *row = &history->rows[r];
            const stg_mark mark = newest_outcome(history, row).mark;
            const char *name = stg_json_text(row->entry, "name");
            if (mark == STG_MARK_ABSENT || stg_row_urgency(history, row) != urgency)
                continue;
            json_t *check = stg_record_that(json_object_get(record, "checks"), name,
                                            mark < STG_MARK_DRIFT, NULL);
            if (mark >= STG_MARK_DRIFT) {
                json_t *finding = finding_of(history, r);
                json_object_set(check, "detail", json_object_get(finding, "cause"));
                json_array_append_new(json_object_get(record, "findings"), finding);
            }
            if (json_is_true(json_object_get(row->entry, "fresh")))
                json_array_append_new(json_object_get(record, "fresh"),
                                      json_pack("{ss ss sO*}", "case", name, "command",
                                                stg_json_text(row->entry, "command"), "folder",
                                                json_object_get(row->entry, "folder")));
        }
    }
}

static void conclude(json_t *record, const char *verdict, json_t *summary)
{
    json_object_set_new(record, "verdict", json_string(verdict));
    json_object_set_new(record, "summary", summary);
}

static void add_verdict(const stg_history *history, int today, json_t *record)
{
    const stg_night *night = &history->nights[history->night_count - 1];
    const stg_night_name name = stg_night_format(night->id);
    const int known = night->faults - night->new_faults;
    int changed = 0;
    for (int r = 0; r < history->row_count; r++)
        changed += newest_outcome(history, &history->rows[r]).mark == STG_MARK_CHANGED;
    /* Today's night may be still to come. */
    if (night->damaged || night->id.day < today - 1) {
        conclude(record, "missing",
                 json_sprintf(night->damaged ? "The numbers of %s are damaged."
                                             : "No night has run since %s.",
                              name.text));
        stg_record_that(json_object_get(record, "checks"), "last night", false,
                        stg_json_text(record, "summary"));
    } else if (night->new_faults > 0 && known == 0) {
        conclude(record, "worse",
                 json_sprintf("%d of %d cases got worse.", night->new_faults, night->cases));
    } else if (night->new_faults > 0) {
        conclude(record, "worse",
                 json_sprintf("%d of %d cases got worse; %d more %s known faults.",
                              night->new_faults, night->cases, known, known == 1 ? "has" : "have"));
    } else if (known > 0) {
        conclude(record, "known",
                 json_sprintf("Nothing new, but %d of %d cases still %s faults.", known,
                              night->cases, known == 1 ? "has" : "have"));
    } else {
        conclude(record, "passed",
                 json_sprintf("Nothing got worse: %d of %d cases pass, %d with changed results.",
                              night->cases, night->cases, changed));
    }
}

json_t *stg_findings(const stg_history *history, int today)
{
    const stg_night *night = &history->nights[history->night_count - 1];
    json_t *record = json_pack(
        "{ss ss so s[] so s[] s[]}", "night", stg_night_format(night->id).text, "study",
        stg_json_text(history->newest, "study"), "revision", stg_json_string(night->revision),
        "findings", "notes", notes_of(history), "fresh", "checks");
    add_cases(history, record);
    add_verdict(history, today, record);
    return record;
}
