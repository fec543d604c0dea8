#include "verify/nightly/history.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "verify/nightly/night.h"
#include "verify/study/entry.h"

/* NULL if the night is damaged, which the front page shows. */
static json_t *numbers_of(const char *site, stg_night_id id)
{
    stg_error ignored;
    json_t *numbers = NULL;
    stg_night_read(stg_night_path(site, id, "").text, &numbers, &ignored);
    return numbers;
}

/* {NAME: row} for the cases of the recent nights. */
static json_t *number_rows(const char *site, const stg_night_id *ids, int count)
{
    json_t *index = json_object();
    for (int n = count - 1; n >= 0 && n >= count - STG_RECENT_NIGHTS; n--) {
        json_t *numbers = numbers_of(site, ids[n]);
        const json_t *cases = json_object_get(numbers, "cases");
        for (size_t i = 0; i < json_array_size(cases); i++) {
            const char *name = stg_json_text(json_array_get(cases, i), "name");
            if (!json_object_get(index, name))
                json_object_set_new(index, name, json_integer((json_int_t)json_object_size(index)));
        }
        json_decref(numbers);
    }
    return index;
}

/* Only the word "pass" passes, so that damage cannot. */
static stg_mark mark_of(const json_t *entry)
{
    static const char *const states[] = {[STG_MARK_PASS] = "pass",
                                         [STG_MARK_CHANGED] = "changed",
                                         [STG_MARK_DRIFT] = "drift",
                                         [STG_MARK_WORSE] = "worse",
                                         [STG_MARK_INCONCLUSIVE] = "inconclusive",
                                         [STG_MARK_FAIL] = "fail"};
    for (stg_mark mark = STG_MARK_PASS; mark <= STG_MARK_FAIL; mark++)
        if (stg_text_is(entry, "state", states[mark]))
            return mark;
    return STG_MARK_MISSING;
}

static bool has_new_fault(const stg_row *row, const json_t *entry)
{
    const char *name = NULL;
    json_t *cause = NULL;
    /*
     * A fault is new if it is worse than last night's, if an inconclusive case now fails, or if
     * another seed found it.
     */
    if (!row->entry || mark_of(row->entry) < STG_MARK_DRIFT || mark_of(entry) == STG_MARK_WORSE ||
        (mark_of(entry) == STG_MARK_FAIL && mark_of(row->entry) == STG_MARK_INCONCLUSIVE) ||
        !stg_same_experiment(stg_json_text(entry, "command"), stg_json_text(row->entry, "command")))
        return true;
    json_object_foreach (json_object_get(entry, "faults"), name, cause) {
        if (!json_object_get(json_object_get(row->entry, "faults"), name))
            return true;
    }
    return false;
}

/* NULL if the row is full or memory is. */
static stg_trend *trend_of(stg_row *row, const char *group, const char *name, int nights)
{
    for (int t = 0; t < row->trend_count; t++)
        if (strcmp(row->trends[t].name, name) == 0 && strcmp(row->trends[t].group, group) == 0)
            return &row->trends[t];
    if (row->trend_count == STG_MAX_TRENDS)
        return NULL;
    stg_trend trend = {strdup(group), strdup(name), malloc((size_t)nights * sizeof(double))};
    if (!trend.group || !trend.name || !trend.values) {
        free(trend.group);
        free(trend.name);
        free(trend.values);
        return NULL;
    }
    for (int n = 0; n < nights; n++)
        trend.values[n] = NAN;
    row->trends[row->trend_count] = trend;
    return &row->trends[row->trend_count++];
}

static void add_values(stg_row *row, json_t *entry, int night, int nights)
{
    const char *group = NULL;
    const char *name = NULL;
    json_t *values = NULL;
    json_t *value = NULL;
    json_object_foreach (entry, group, values) {
        json_object_foreach (values, name, value) {
            stg_trend *trend = json_is_number(value) ? trend_of(row, group, name, nights) : NULL;
            if (trend)
                trend->values[night] = json_number_value(value);
        }
    }
}

static void add_outcome(stg_row *row, json_t *entry, int night)
{
    const stg_mark mark = mark_of(entry);
    const bool is_new = mark >= STG_MARK_DRIFT && has_new_fault(row, entry);
    row->outcomes[night] = (stg_night_outcome){mark, is_new};
    if (!row->entry)
        row->first_night = night;
    if (is_new) {
        row->since = night;
        row->before = row->completed;
    }
    if (mark != STG_MARK_MISSING)
        row->completed = night;
    row->last_night = night;
    json_decref(row->entry);
    row->entry = json_incref(entry);
}

static void add_night(stg_history *history, const json_t *index, const json_t *numbers, int n)
{
    stg_night *night = &history->nights[n];
    const json_t *cases = json_object_get(numbers, "cases");
    night->damaged = !numbers;
    night->cases = (int)json_array_size(cases);
    snprintf(night->revision, sizeof night->revision, "%s",
             stg_json_text(numbers, "build.revision"));
    for (size_t i = 0; i < json_array_size(cases); i++) {
        json_t *entry = json_array_get(cases, i);
        const json_t *place = json_object_get(index, stg_json_text(entry, "name"));
        night->faults += mark_of(entry) >= STG_MARK_DRIFT;
        if (!place)
            continue;
        stg_row *row = &history->rows[json_integer_value(place)];
        add_outcome(row, entry, n);
        add_values(row, entry, n, history->night_count);
        night->new_faults += row->outcomes[n].is_new;
    }
}

/* Parsing takes most of the time, so nights are parsed side by side and added in order. */
static void read_nights(const char *site, const stg_night_id *ids, const json_t *index,
                        stg_history *history)
{
    enum { BATCH = 32 };
    for (int first = 0; first < history->night_count; first += BATCH) {
        json_t *numbers[BATCH] = {0};
        const int left = history->night_count - first;
        const int count = left < BATCH ? left : BATCH;
#pragma omp parallel for schedule(dynamic)
        for (int i = 0; i < count; i++)
            numbers[i] = numbers_of(site, ids[first + i]);
        for (int i = 0, n = first; i < count; i++, n++) {
            history->nights[n].id = ids[n];
            history->nights[n].has_report =
                stg_is_file(stg_night_path(site, ids[n], "index.html").text);
            add_night(history, index, numbers[i], n);
            json_decref(history->newest);
            history->newest = numbers[i];
        }
    }
}

stg_status stg_history_read(const char *site, stg_history *history, stg_error *error)
{
    stg_status status = STG_OK;
    stg_night_id *ids = NULL;
    json_t *index = NULL;
    *history = (stg_history){0};
    STG_TRY(stg_archive_list(site, &ids, &history->night_count, error));
    const size_t nights = (size_t)history->night_count;
    if (nights == 0)
        STG_TRY(STG_REFUSE(error, "%s holds no night yet", site));
    index = number_rows(site, ids, history->night_count);
    history->nights = calloc(nights, sizeof *history->nights);
    history->rows = calloc(json_object_size(index) + 1, sizeof *history->rows);
    STG_TRY(STG_ALLOCATED(index && history->nights && history->rows, error));
    while ((size_t)history->row_count < json_object_size(index)) {
        stg_row *row = &history->rows[history->row_count++];
        *row = (stg_row){.completed = -1, .outcomes = calloc(nights, sizeof *row->outcomes)};
        STG_TRY(STG_ALLOCATED(row->outcomes, error));
    }
    read_nights(site, ids, index, history);
done:
    json_decref(index);
    free(ids);
    return status;
}

void stg_history_free(stg_history *history)
{
    for (int r = 0; r < history->row_count; r++) {
        stg_row *row = &history->rows[r];
        for (int t = 0; t < row->trend_count; t++) {
            free(row->trends[t].group);
            free(row->trends[t].name);
            free(row->trends[t].values);
        }
        json_decref(row->entry);
        free(row->outcomes);
    }
    json_decref(history->newest);
    free(history->rows);
    free(history->nights);
    *history = (stg_history){0};
}
