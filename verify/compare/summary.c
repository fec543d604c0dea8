#include "verify/compare/summary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/folder.h"
#include "base/text.h"
#include "verify/compare/quantities.h"
#include "verify/record/check.h"
#include "verify/record/query.h"
#include "verify/study/results.h"

static const char format[] = "stagger-baseline";
enum { VERSION = 1, MAX_BYTES = 64 << 20 };

json_t *stg_summary_of(const json_t *results)
{
    const json_t *entries = json_object_get(results, "cases");
    json_t *cases = json_array();
    bool whole = true;
    for (size_t i = 0; whole && i < json_array_size(entries); i++) {
        json_t *entry = json_copy(json_array_get(entries, i));
        json_t *record = json_object_get(entry, "record");
        whole = json_object_set_new(entry, "checks", stg_results_case_checks(entry)) == 0 &&
                (!json_is_object(record) ||
                 json_object_update_new(entry, stg_quantities_of(record)) == 0);
        whole = json_array_append_new(cases, entry) == 0 && whole;
    }
    json_t *summary = whole ? json_pack("{ss sO? sO}", "study", stg_json_text(results, "study"),
                                        "build", json_object_get(results, "build"), "cases", cases)
                            : NULL;
    json_decref(cases);
    return summary;
}

/* Turns the stored {PATH: [value, spread]} into `values` and `spreads`. False if it is damaged. */
static bool unpack_case(json_t *entry)
{
    json_t *values = json_object();
    json_t *spreads = json_object();
    json_t *checks = json_array();
    const char *path = NULL;
    json_t *pair = NULL;
    bool whole = *stg_json_text(entry, "name") && *stg_json_text(entry, "digest");
    json_object_foreach (json_object_get(entry, "quantities"), path, pair) {
        json_t *value = json_array_get(pair, 0);
        json_t *spread = json_array_get(pair, 1);
        whole = whole && (json_is_number(value) || json_is_null(value)) &&
                (!spread || stg_json_number(pair, "1") >= 0);
        /* Some baselines hold more of a case than is now compared, such as the checks of `grade`.
         */
        if (!stg_quantity_is_main(stg_json_text(entry, "kind"), path))
            continue;
        json_object_set(values, path, value);
        json_object_set(spreads, path, spread);
    }
    whole = whole && json_object_size(values) > 0;
    stg_record_that(checks, "accepted", true, NULL);
    json_object_set_new(entry, "checks", checks);
    json_object_set_new(entry, "values", values);
    json_object_set_new(entry, "spreads", spreads);
    return whole;
}

static stg_status read_baseline(const char *path, json_t **summary, stg_error *error)
{
    STG_PROPAGATE(stg_json_read(path, format, VERSION, MAX_BYTES, summary, error));
    const json_t *cases = json_object_get(*summary, "cases");
    size_t whole = 0;
    while (whole < json_array_size(cases) && unpack_case(json_array_get(cases, whole)))
        whole++;
    if (whole > 0 && whole == json_array_size(cases))
        return STG_OK;
    json_decref(*summary);
    *summary = NULL;
    return STG_REFUSE(error, "%s: case %zu lacks a name, a digest or sound quantities", path,
                      whole + 1);
}

static bool has_manifest(const char *folder)
{
    return stg_is_file(stg_path_in(folder, STG_MANIFEST).text);
}

static stg_status read_folder(const char *path, json_t **summary, stg_error *error)
{
    const stg_path of_report = stg_path_in(path, "records");
    const stg_path of_site = stg_path_in(path, "latest");
    const char *folder = has_manifest(path)             ? path
                         : has_manifest(of_report.text) ? of_report.text
                         : has_manifest(of_site.text)   ? of_site.text
                                                        : path;
    json_t *results = NULL;
    STG_PROPAGATE(stg_results_load(folder, &results, error));
    *summary = stg_summary_of(results);
    json_decref(results);
    return STG_ALLOCATED(*summary, error);
}

static stg_status read_record(const char *path, json_t **summary)
{
    stg_error ignored;
    json_t *results = NULL;
    STG_PROPAGATE(stg_results_of_record(path, &results, &ignored));
    *summary = stg_summary_of(results);
    json_decref(results);
    return STG_ALLOCATED(*summary, &ignored);
}

bool stg_summary_is_baseline(const json_t *summary)
{
    return stg_text_is(summary, "format", format);
}

stg_status stg_summary_load(const char *path, json_t **summary, stg_error *error)
{
    *summary = NULL;
    if (!stg_is_file(path))
        STG_PROPAGATE(read_folder(path, summary, error));
    else if (read_record(path, summary) != STG_OK)
        STG_PROPAGATE(read_baseline(path, summary, error));
    json_object_set_new(*summary, "source", stg_json_string(path));
    return STG_OK;
}

static void write_key(FILE *stream, const char *key)
{
    json_t *text = json_string(key);
    json_dumpf(text, stream, JSON_ENCODE_ANY);
    json_decref(text);
    fputs(": ", stream);
}

static void write_member(FILE *stream, const json_t *object, const char *key, const char *after)
{
    const json_t *value = json_object_get(object, key);
    write_key(stream, key);
    json_dumpf(value ? value : json_null(), stream, JSON_ENCODE_ANY);
    fputs(after, stream);
}

/* What an entry says of the folder and the host that it came from. */
static bool is_local(const char *key)
{
    return strcmp(key, "file") == 0 || strcmp(key, "inputs") == 0 || strcmp(key, "host") == 0 ||
           strcmp(key, "folder") == 0;
}

/* One quantity a line, so that a diff shows which moved. */
static void write_case(FILE *stream, json_t *entry)
{
    const char *separator = "\"quantities\": {";
    const char *path = NULL;
    json_t *value = NULL;
    fputs(" {", stream);
    json_object_foreach (entry, path, value) {
        if (json_is_string(value) && !is_local(path))
            write_member(stream, entry, path, strcmp(path, "command") == 0 ? ",\n  " : ", ");
    }
    json_object_foreach (json_object_get(entry, "values"), path, value) {
        if (!stg_quantity_is_main(stg_json_text(entry, "kind"), path))
            continue;
        const json_t *spread = stg_member(entry, "spreads", path);
        fprintf(stream, "%s\n   ", separator);
        write_key(stream, path);
        fprintf(stream, "[%s",
                json_is_number(value) ? stg_shortest(json_number_value(value)).text : "null");
        if (spread)
            fputs(stg_phrase_of(", %.2g", json_number_value(spread)).text, stream);
        fputc(']', stream);
        separator = ",";
    }
    fputs("}}", stream);
}

stg_status stg_baseline_admits(const json_t *summary, stg_error *error)
{
    const json_t *cases = json_object_get(summary, "cases");
    STG_EACH (entry, cases) {
        if (!stg_recorded_pass(json_object_get(entry, "checks")))
            return STG_FAIL(error, "broken results cannot be a baseline: '%s' fails",
                            stg_json_text(entry, "name"));
    }
    return STG_OK;
}

stg_status stg_baseline_write(const char *path, const json_t *summary, const char *reason,
                              stg_error *error)
{
    STG_PROPAGATE(stg_baseline_admits(summary, error));
    const json_t *cases = json_object_get(summary, "cases");
    stg_output output;
    STG_PROPAGATE(stg_output_open(&output, path, error));
    json_t *given = json_pack("{so}", "reason", stg_json_string(reason));
    fprintf(output.stream, "{\"format\": \"%s\", \"version\": %d,\n", format, VERSION);
    write_member(output.stream, given, "reason", ",\n");
    write_member(output.stream, summary, "build", ",\n");
    write_member(output.stream, summary, "study", ",\n\"cases\": [\n");
    json_decref(given);
    for (size_t i = 0; i < json_array_size(cases); i++) {
        write_case(output.stream, json_array_get(cases, i));
        fputs(i + 1 < json_array_size(cases) ? ",\n" : "\n]}\n", output.stream);
    }
    return stg_output_commit(&output, error);
}
