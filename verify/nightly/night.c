#include "verify/nightly/night.h"

#include <math.h>
#include <string.h>

#include "verify/check.h"
#include "verify/report/report.h"
#include "verify/study/folder.h"
#include "verify/study/results.h"

static const char format[] = "stagger-night";
enum { VERSION = 1, MAX_BYTES = 64 << 20 };

static json_t *describe_failure(const char *name, const json_t *check)
{
    const double value = stg_json_number(check, "value");
    const double limit = stg_json_number(check, "limit");
    const bool yes_or_no = value == 0 && limit == 1;
    if (yes_or_no && *stg_json_text(check, "detail"))
        return json_string(stg_json_text(check, "detail"));
    if (yes_or_no)
        return json_sprintf("%s fails", name);
    return json_sprintf("%s is %.3g, needs %s %.3g", name, value, stg_json_text(check, "relation"),
                        limit);
}

/* {CHECK: what is wrong} */
static json_t *failures_of(const char *name, const json_t *checks)
{
    json_t *failures = json_object();
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        if (!stg_check_failed(check) || strcmp(stg_json_text(check, "case"), name) != 0)
            continue;
        const char *own_name = stg_json_text(check, "name") + strlen(name) + strlen(": ");
        json_object_set_new(failures, own_name, describe_failure(own_name, check));
    }
    return failures;
}

static void put(json_t *numbers, const char *group, const char *name, json_t *value)
{
    if (!value)
        return;
    if (!json_object_get(numbers, group))
        json_object_set_new(numbers, group, json_object());
    json_object_set(json_object_get(numbers, group), name, value);
}

static void add_measures(json_t *numbers, const json_t *record)
{
    const json_t *levels = json_object_get(record, "levels");
    const json_t *finest = levels ? json_array_get(levels, json_array_size(levels) - 1) : record;
    const json_t *checks = json_object_get(record, "checks");
    const char *field = NULL;
    json_t *value = NULL;
    json_object_foreach (json_object_get(finest, "errors"), field, value) {
        put(numbers, "errors", field, value);
    }
    json_object_foreach (json_object_get(record, "orders"), field, value) {
        if (!json_is_true(json_object_get(value, "round_off")))
            put(numbers, "orders", field, json_object_get(value, "value"));
    }
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        if (strcmp(stg_json_text(check, "group"), "identity") == 0)
            put(numbers, "residuals", stg_json_text(check, "name"),
                json_object_get(check, "value"));
    }
}

static json_t *case_numbers(const json_t *entry, const json_t *checks)
{
    const json_t *record = json_object_get(entry, "record");
    json_t *failures = failures_of(stg_json_text(entry, "name"), checks);
    const char *state = !json_is_object(record) ? "missing"
                        : stg_results_case_passed(entry) && json_object_size(failures) == 0
                            ? "pass"
                            : "fail";
    json_t *numbers =
        json_pack("{ss ss ss ss so}", "name", stg_json_text(entry, "name"), "file",
                  stg_json_text(entry, "file"), "command", stg_json_text(entry, "command"), "state",
                  state, "faults", failures);
    if (json_is_true(json_object_get(entry, "fresh")))
        json_object_set_new(numbers, "fresh", json_true());
    if (json_is_object(record))
        put(numbers, "time", "seconds", json_object_get(entry, "seconds"));
    add_measures(numbers, record);
    return numbers;
}

json_t *stg_night_numbers(const json_t *results)
{
    const json_t *entries = json_object_get(results, "cases");
    json_t *cases = json_array();
    json_t *checks = stg_report_checks(results);
    /* Out of memory must not drop a case: a null entry is missing. */
    for (size_t i = 0; i < json_array_size(entries); i++) {
        json_t *numbers = case_numbers(json_array_get(entries, i), checks);
        json_array_append_new(cases, numbers ? numbers : json_null());
    }
    json_decref(checks);
    return json_pack("{ss si ss sO? so so}", "format", format, "version", VERSION, "study",
                     stg_json_text(results, "study"), "build", json_object_get(results, "build"),
                     "notes", json_deep_copy(json_object_get(results, "notes")), "cases", cases);
}

stg_status stg_night_read(const char *folder, json_t **numbers, stg_error *error)
{
    const stg_path path = stg_path_in(folder, STG_NIGHT_FILE);
    STG_PROPAGATE(stg_json_read(path.text, format, VERSION, MAX_BYTES, numbers, error));
    if (stg_json_at(*numbers, "cases.0"))
        return STG_OK;
    json_decref(*numbers);
    *numbers = NULL;
    return STG_REFUSE(error, "%s has no cases", path.text);
}

json_t *stg_night_seconds(const char *folder)
{
    stg_error ignored;
    json_t *numbers = NULL;
    json_t *seconds = json_object();
    stg_night_read(folder, &numbers, &ignored);
    const json_t *cases = json_object_get(numbers, "cases");
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        json_object_set(seconds, stg_json_text(entry, "name"), stg_json_at(entry, "time.seconds"));
    }
    json_decref(numbers);
    return seconds;
}
