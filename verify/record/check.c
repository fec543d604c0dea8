#include "verify/record/check.h"

#include "verify/record/query.h"

static json_t *location_record(const stg_location *at)
{
    static const char *const kinds[] = {
        [STG_AT_MESH] = "mesh", [STG_AT_CELL] = "cell", [STG_AT_FACE] = "face"};
    json_t *place = json_pack("{ss}", "kind", kinds[at->place.kind]);
    if (at->place.kind != STG_AT_MESH)
        json_object_update_new(place,
                               json_pack("{si si so}", "index", at->place.index, "cell", at->cell,
                                         "x", stg_json_reals(at->x, (size_t)at->dimension)));
    return json_pack("{sI so}", "step", (json_int_t)at->place.step, "place", place);
}

static json_t *text_if_any(const char *text)
{
    return *text ? stg_json_string(text) : NULL;
}

static json_t *check_record(const stg_check *check)
{
    static const char *const relations[] = {
        [STG_AT_MOST] = "<=", [STG_AT_LEAST] = ">=", [STG_ABOVE] = ">"};
    static const char *const statuses[] = {[STG_CHECK_PASSED] = "pass",
                                           [STG_CHECK_SKIPPED] = "skip",
                                           [STG_CHECK_OPEN] = "fail",
                                           [STG_CHECK_FAILED] = "fail"};
    static const char *const groups[] = {[STG_HYPOTHESIS] = "hypothesis",
                                         [STG_DEFINITION] = "definition",
                                         [STG_IDENTITY] = "identity",
                                         [STG_POSITIVITY] = "positivity",
                                         [STG_CONFORMANCE] = "conformance"};
    json_t *record = json_pack(
        "{so so ss so ss so* ss* ss* ss* so* so* so* so* ss* so* so*}", "name",
        stg_json_string(check->name.text), "value", stg_json_real(check->value), "relation",
        relations[check->relation], "limit", stg_json_real(check->limit), "status",
        statuses[check->status], "inconclusive",
        check->status == STG_CHECK_OPEN ? json_true() : NULL, "unit",
        check->is_residual ? "epsilon" : NULL, "group", groups[check->group], "equation",
        check->equation, "checked", check->checked >= 0 ? json_integer(check->checked) : NULL,
        "reason", text_if_any(check->reason.text), "detail", text_if_any(check->detail), "first",
        check->first_failure.known ? location_record(&check->first_failure) : NULL, "subject",
        check->code.subject, "file", text_if_any(check->code.file.text), "function",
        text_if_any(check->code.function.text));
    if (check->worst.known)
        json_object_update_new(record, location_record(&check->worst));
    /* Running out of memory must not drop a failure, and a null entry fails. */
    return record ? record : json_null();
}

json_t *stg_checks_record(const stg_checks *checks)
{
    json_t *records = json_array();
    STG_EACH_CHECK (check, checks)
        json_array_append_new(records, check_record(check));
    if (checks->exhausted)
        json_array_append_new(records, json_null());
    return records;
}

json_t *stg_record_check(json_t *checks, stg_check check, const char *detail)
{
    if (detail)
        stg_check_detail(&check, "%s", detail);
    json_t *record = check_record(&check);
    return json_array_append_new(checks, record) == 0 ? record : NULL;
}

json_t *stg_record_that(json_t *checks, const char *name, bool holds, const char *detail)
{
    return stg_record_check(checks, stg_check_of(name, holds, STG_AT_LEAST, 1), detail);
}

stg_check_status stg_recorded_status(const json_t *check)
{
    if (stg_text_is(check, "status", "pass"))
        return STG_CHECK_PASSED;
    if (stg_text_is(check, "status", "skip"))
        return STG_CHECK_SKIPPED;
    return json_object_get(check, "inconclusive") ? STG_CHECK_OPEN : STG_CHECK_FAILED;
}

stg_verdict stg_recorded_verdict(const json_t *checks)
{
    int count[STG_CHECK_STATUSES] = {0};
    STG_EACH (check, checks)
        count[stg_recorded_status(check)]++;
    return stg_verdict_of(count);
}

bool stg_recorded_is_residual(const json_t *check)
{
    return stg_text_is(check, "unit", "epsilon");
}
