#include "verify/study/results.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/folder.h"
#include "base/inventory.h"
#include "base/text.h"
#include "verify/record/check.h"
#include "verify/record/query.h"
#include "verify/record/upgrade.h"

enum { MAX_MANIFEST_BYTES = 64 << 20, NEWEST_RECORD = 1 };

json_t *stg_results_find(const json_t *results, const char *name)
{
    return stg_named(json_object_get(results, "cases"), name);
}

bool stg_same_build(const json_t *a, const json_t *b)
{
    return stg_agree(a, b, (const char *[]){"version", "revision", "compiler", "flags", NULL});
}

static bool is_entry(const json_t *entry)
{
    const char *file = stg_json_text(entry, "file");
    return *stg_json_text(entry, "name") && *file && *file != '.' && !strchr(file, '/');
}

stg_status stg_manifest_read(const char *folder, json_t **manifest, stg_error *error)
{
    const stg_path path = stg_path_in(folder, STG_MANIFEST);
    STG_PROPAGATE(stg_json_read(path.text, STG_RESULTS_FORMAT, STG_RESULTS_VERSION,
                                MAX_MANIFEST_BYTES, manifest, error));
    const json_t *cases = json_object_get(*manifest, "cases");
    bool whole = json_array_size(cases) > 0;
    STG_EACH (entry, cases)
        whole = whole && is_entry(entry);
    if (whole)
        return STG_OK;
    json_decref(*manifest);
    *manifest = NULL;
    return STG_REFUSE(error, "%s: \"cases\" must list each case's name and file", path.text);
}

static const char *const logs[] = {"joblog.tsv", "parallel.log"};
enum { LOGS = sizeof logs / sizeof *logs };

/* A manifest of ours that is damaged only costs a rerun. One of a newer stagger must stay. */
static bool is_replaceable_manifest(const char *path)
{
    struct stat about;
    if (!stg_is_file(path) || stat(path, &about) != 0)
        return false;
    json_t *root = json_load_file(path, 0, NULL);
    const bool ours = root ? stg_text_is(root, "format", STG_RESULTS_FORMAT) &&
                                 !(stg_json_number(root, "version") > STG_RESULTS_VERSION)
                           : about.st_size == 0 || stg_file_opens_with(path, "\"stagger-");
    json_decref(root);
    return ours;
}

stg_status stg_results_claim(const char *folder, stg_error *error)
{
    const stg_path manifest = stg_path_in(folder, STG_MANIFEST);
    if (stg_exists(manifest.text))
        return is_replaceable_manifest(manifest.text)
                   ? STG_OK
                   : STG_REFUSE(error, "%s is another program's, or a newer stagger's",
                                manifest.text);
    stg_strings records = stg_folder_list(folder, STG_RECORD_NAME ".json");
    const bool used_before = records.count > 0;
    stg_strings_free(&records);
    for (int i = 0; i < LOGS && !used_before; i++)
        if (stg_exists(stg_path_in(folder, logs[i]).text))
            return STG_REFUSE(error, STG_NOT_OURS, stg_path_in(folder, logs[i]).text);
    return STG_OK;
}

void stg_results_remove(const char *folder)
{
    stg_error ignored;
    json_t *manifest = NULL;
    if (stg_manifest_read(folder, &manifest, &ignored) != STG_OK)
        return;
    STG_EACH (entry, json_object_get(manifest, "cases"))
        unlink(stg_path_in(folder, stg_json_text(entry, "file")).text);
    for (int i = 0; i < LOGS; i++)
        unlink(stg_path_in(folder, logs[i]).text);
    unlink(stg_path_in(folder, STG_MANIFEST).text);
    rmdir(folder);
    json_decref(manifest);
}

static stg_status read_record(const char *path, json_t **record, stg_error *error)
{
    STG_PROPAGATE(
        stg_json_read(path, "stagger-record", NEWEST_RECORD, STG_MAX_RECORD_BYTES, record, error));
    stg_record_upgrade(*record);
    return STG_OK;
}

stg_status stg_results_of_record(const char *path, json_t **results, stg_error *error)
{
    json_t *record = NULL;
    STG_PROPAGATE(read_record(path, &record, error));
    const char *problem = stg_json_text(record, "case.problem");
    *results = json_pack(
        "{so sO* s[{so ss so}]}", "study", stg_json_string(path), "build",
        json_object_get(record, "build"), "cases", "name",
        json_sprintf("%s%s%s", stg_json_text(record, "kind"), *problem ? " " : "", problem),
        "command", stg_json_text(record, "command"), "record", record);
    return STG_ALLOCATED(*results, error);
}

stg_status stg_record_read(const char *folder, const json_t *entry, json_t **record,
                           stg_error *error)
{
    const stg_path path = stg_path_in(folder, stg_json_text(entry, "file"));
    STG_PROPAGATE(read_record(path.text, record, error));
    const char *command = stg_json_text(entry, "command");
    if (!*command || strcmp(command, stg_json_text(*record, "command")) == 0)
        return STG_OK;
    json_decref(*record);
    *record = NULL;
    return STG_REFUSE(error, "%s comes from another command", path.text);
}

static json_t *manifest_of_loose_records(const char *folder)
{
    stg_strings files = stg_folder_list(folder, "*.json");
    json_t *cases = json_array();
    for (size_t i = 0; i < files.count; i++) {
        const char *file = files.item[i];
        const stg_phrase name = stg_phrase_of("%.*s", (int)(strlen(file) - strlen(".json")), file);
        json_array_append_new(cases,
                              json_pack("{so so sb sb}", "name", stg_json_string(name.text), "file",
                                        json_string_nocheck(file), "control", 0, "fresh", 0));
    }
    stg_strings_free(&files);
    return json_pack("{so s[] so}", "study", stg_json_string(folder), "notes", "cases", cases);
}

/* Returns NULL, or why the entry has no record. *read is the status of reading its file. */
static const char *attach_record(const char *folder, json_t *results, json_t *entry,
                                 stg_status *read, stg_error *error)
{
    json_t *record = NULL;
    json_object_set_new(entry, "record", json_null());
    if (*stg_json_text(entry, "missing"))
        return stg_json_text(entry, "missing");
    if (!stg_is_file(stg_path_in(folder, stg_json_text(entry, "file")).text))
        return "its record is gone";
    *read = stg_record_read(folder, entry, &record, error);
    if (*read == STG_BAD_INPUT)
        stg_error_prefix(error, "its record is damaged");
    if (*read != STG_OK)
        return error->message;
    json_t *build = json_object_get(record, "build");
    if (!json_object_get(results, "build"))
        json_object_set(results, "build", build);
    if (!stg_same_build(build, json_object_get(results, "build"))) {
        json_decref(record);
        return "its record comes from another build";
    }
    if (!*stg_json_text(entry, "command"))
        json_object_set(entry, "command", json_object_get(record, "command"));
    json_object_set_new(entry, "record", record);
    return NULL;
}

stg_status stg_results_load(const char *folder, json_t **results, stg_error *error)
{
    if (stg_is_file(stg_path_in(folder, STG_MANIFEST).text))
        STG_PROPAGATE(stg_manifest_read(folder, results, error));
    else
        *results = manifest_of_loose_records(folder);
    const json_t *cases = json_object_get(*results, "cases");
    if (json_array_size(cases) == 0) {
        json_decref(*results);
        *results = NULL;
        return STG_REFUSE(error, "%s is not a folder of records", folder);
    }
    STG_EACH (entry, cases) {
        stg_error cause;
        stg_status read = STG_OK;
        const char *missing = attach_record(folder, *results, entry, &read, &cause);
        /* To run out of memory says nothing of the case. */
        if (read == STG_FAILED) {
            json_decref(*results);
            *results = NULL;
            return STG_FAIL(error, "%s", missing);
        }
        if (missing)
            json_object_set_new(entry, "missing", stg_json_string(missing));
    }
    return STG_OK;
}

static void judge_control(const json_t *own, json_t *checks)
{
    const json_t *failure = NULL;
    STG_EACH (one, own)
        if (!failure && stg_text_is(one, "status", "fail") &&
            stg_recorded_status(one) == STG_CHECK_FAILED)
            failure = one;
    stg_record_that(checks, "control", failure != NULL,
                    failure
                        ? stg_phrase_of("fails %s, as it must", stg_json_text(failure, "name")).text
                        : "a control must fail, and no check of this one found a fault");
}

json_t *stg_results_case_checks(const json_t *entry)
{
    const json_t *record = json_object_get(entry, "record");
    const json_t *own = json_object_get(record, "checks");
    const char *kind = stg_json_text(record, "kind");
    json_t *checks =
        json_is_array(own) && !stg_flag(entry, "control") ? json_deep_copy(own) : json_array();
    if (!json_is_object(record)) {
        stg_record_that(checks, "completed", false, stg_json_text(entry, "missing"));
    } else if (stg_flag(entry, "control")) {
        judge_control(own, checks);
    } else if (!own && (strcmp(kind, "mesh") == 0 || strcmp(kind, "exact") == 0)) {
        stg_record_that(checks, "completed", true, NULL); /* these describe, and judge nothing */
    } else {
        bool all_skipped = true;
        STG_EACH (check, checks)
            all_skipped &= stg_text_is(check, "status", "skip");
        if (all_skipped)
            stg_record_that(checks, "checked", false, "no check could be made");
    }
    return checks;
}

bool stg_results_case_passed(const json_t *entry)
{
    json_t *checks = stg_results_case_checks(entry);
    const bool passed = stg_recorded_pass(checks);
    json_decref(checks);
    return passed;
}

json_t *stg_results_checks(const json_t *results)
{
    json_t *all = json_array();
    STG_EACH (entry, json_object_get(results, "cases")) {
        json_t *checks = stg_results_case_checks(entry);
        STG_EACH (check, checks) {
            char *name =
                stg_format("%s: %s", stg_json_text(entry, "name"), stg_json_text(check, "name"));
            json_object_set_new(check, "name", stg_json_string(name));
            json_object_set(check, "case", json_object_get(entry, "name"));
            free(name);
        }
        json_array_extend(all, checks);
        json_decref(checks);
    }
    return all;
}
