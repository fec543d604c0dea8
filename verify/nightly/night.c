#include "verify/nightly/night.h"

#include "base/folder.h"
#include "verify/study/judgement.h"

static const char format[] = "stagger-night";
enum { VERSION = 1, MAX_BYTES = 64 << 20 };

static json_t *describe_failure(const json_t *check)
{
    const char *name = stg_json_text(check, "name");
    const double value = stg_json_number(check, "value");
    const double limit = stg_json_number(check, "limit");
    const bool yes_or_no = value == 0 && limit == 1;
    if ((yes_or_no || stg_flag(check, "inconclusive")) && *stg_json_text(check, "detail"))
        return json_string(stg_json_text(check, "detail"));
    if (yes_or_no)
        return json_sprintf("%s fails", name);
    return json_sprintf("%s is %.3g, needs %s %.3g", name, value, stg_json_text(check, "relation"),
                        limit);
}

static void put(json_t *numbers, const char *group, const char *name, json_t *value)
{
    if (!value)
        return;
    if (!json_object_get(numbers, group))
        json_object_set_new(numbers, group, json_object());
    json_object_set(json_object_get(numbers, group), name, value);
}

/* A record of self-convergence has no errors, and so only its orders are followed. */
static void add_measures(json_t *numbers, const json_t *entry)
{
    const char *field = NULL;
    json_t *value = NULL;
    json_object_foreach (json_object_get(stg_entry_run(entry), "errors"), field, value) {
        put(numbers, "errors", field, value);
    }
    json_object_foreach (stg_json_at(entry, "record.orders"), field, value) {
        if (!stg_flag(value, "round_off"))
            put(numbers, "orders", field, json_object_get(value, "value"));
    }
    STG_EACH (check, stg_json_at(entry, "record.checks"))
        if (stg_text_is(check, "group", "identity"))
            put(numbers, "residuals", stg_json_text(check, "name"),
                json_object_get(check, "value"));
}

static json_t *case_numbers(const json_t *entry, const json_t *failures)
{
    const bool has_record = json_is_object(json_object_get(entry, "record"));
    const char *state = has_record ? stg_case_verdict(entry, failures) : "missing";
    json_t *numbers = json_pack("{ss ss ss ss s{}}", "name", stg_json_text(entry, "name"), "file",
                                stg_json_text(entry, "file"), "command",
                                stg_json_text(entry, "command"), "state", state, "faults");
    STG_EACH (check, json_object_get(failures, stg_json_text(entry, "name")))
        json_object_set_new(json_object_get(numbers, "faults"), stg_json_text(check, "name"),
                            describe_failure(check));
    if (stg_flag(entry, "fresh"))
        json_object_set_new(numbers, "fresh", json_true());
    json_object_set(numbers, "folder", json_object_get(entry, "folder"));
    if (has_record)
        put(numbers, "time", "seconds", json_object_get(entry, "seconds"));
    add_measures(numbers, entry);
    return numbers;
}

json_t *stg_night_numbers(const json_t *results)
{
    json_t *cases = json_array();
    json_t *checks = stg_study_checks(results), *failures = stg_failures_by_case(checks);
    /* Out of memory must not drop a case: a null entry is missing. */
    STG_EACH (entry, json_object_get(results, "cases")) {
        json_t *numbers = case_numbers(entry, failures);
        json_array_append_new(cases, numbers ? numbers : json_null());
    }
    json_decref(failures);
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
    STG_EACH (entry, json_object_get(numbers, "cases"))
        json_object_set(seconds, stg_json_text(entry, "name"), stg_json_at(entry, "time.seconds"));
    json_decref(numbers);
    return seconds;
}
