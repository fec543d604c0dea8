#include "verify/study/plan.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/folder.h"
#include "base/hash.h"
#include "base/text.h"
#include "verify/record/query.h"
#include "verify/study/results.h"
#include "verify/study/study.h"

static const char *const programs[] = {"stagger", "stagger-float", "stagger-long-double"};
enum { PROGRAMS = sizeof programs / sizeof *programs };

static stg_path sibling(const char *executable, int program)
{
    stg_path path;
    snprintf(path.text, sizeof path.text, "%s%s", executable,
             programs[program] + strlen("stagger"));
    return path;
}

/* A hash of the executable and its siblings of other precisions, which tells builds apart. */
static stg_digits fingerprint(const char *executable)
{
    uint64_t hash = STG_HASH_START;
    for (int i = 0; i < PROGRAMS; i++)
        hash = stg_hash_file(hash, sibling(executable, i).text);
    return stg_hash_digits(hash);
}

/* The value that word i gives, and the option that it gives it to: "--a=b", or "b" after "--a". */
static const char *value_at(const json_t *words, size_t i, const char **option)
{
    const char *word = json_string_value(json_array_get(words, i));
    const char *equals = strncmp(word, "--", 2) == 0 ? strchr(word, '=') : NULL;
    const char *before = json_string_value(json_array_get(words, i - 1));
    *option = equals ? word : strchr(before, '=') ? "" : before;
    return equals ? equals + 1 : word;
}

static bool is_option(const char *word, const char *name)
{
    return strcspn(word, "=") == strlen(name) && strncmp(word, name, strlen(name)) == 0;
}

static bool names_output(const char *option)
{
    return is_option(option, "--save") || is_option(option, "--vtk") ||
           is_option(option, "--out") || is_option(option, "--plot") ||
           is_option(option, "--csv") || is_option(option, "--latex");
}

/* The path of the file that word i has the case read, or "". */
static stg_path input_at(const json_t *entry, size_t i)
{
    const char *option = NULL;
    const char *value = value_at(json_object_get(entry, "words"), i, &option);
    const stg_path path = stg_path_in(stg_json_text(entry, "folder"), value);
    return !names_output(option) && stg_is_file(path.text) ? path : (stg_path){""};
}

stg_phrase stg_record_stem(const char *name)
{
    char slug[48] = "";
    size_t length = 0;
    for (const char *at = name; *at && length + 1 < sizeof slug; at++) {
        if (isalnum((unsigned char)*at) && (unsigned char)*at < 128)
            slug[length++] = (char)tolower((unsigned char)*at);
        else if (length > 0 && slug[length - 1] != '-')
            slug[length++] = '-';
    }
    return stg_phrase_of("%s%s%.10s", slug, length > 0 && slug[length - 1] != '-' ? "-" : "",
                         stg_hash_digits(stg_hash_text(STG_HASH_START, name)).text + 3);
}

static json_t *new_entry(const json_t *study_case)
{
    const json_t *words = json_object_get(study_case, "words");
    const char *name = stg_json_text(study_case, "name");
    uint64_t inputs = STG_HASH_START;
    bool needs_folder = false;
    for (size_t i = 1; i < json_array_size(words); i++) {
        const stg_path input = input_at(study_case, i);
        inputs = stg_hash_file(inputs, input.text);
        needs_folder |=
            *input.text || is_option(json_string_value(json_array_get(words, i)), "--solver");
    }
    char *line = stg_study_line(words);
    json_t *entry = json_pack(
        "{ss so so ss sO sO ss}", "name", name, "file",
        json_sprintf("%s.json", stg_record_stem(name).text), "command",
        line ? json_sprintf("stagger %s", line) : NULL, "inputs", stg_hash_digits(inputs).text,
        "control", json_object_get(study_case, "control"), "fresh",
        json_object_get(study_case, "fresh"), "missing", "the run ended before this case did");
    if (needs_folder)
        json_object_set(entry, "folder", json_object_get(study_case, "folder"));
    free(line);
    return entry;
}

static bool can_keep(const char *folder, const json_t *old_manifest, const json_t *old,
                     const json_t *entry)
{
    stg_error ignored;
    json_t *record = NULL;
    const bool good =
        entry && !json_object_get(old, "missing") &&
        json_equal(json_object_get(old, "inputs"), json_object_get(entry, "inputs")) &&
        stg_record_read(folder, entry, &record, &ignored) == STG_OK &&
        stg_same_build(json_object_get(record, "build"), json_object_get(old_manifest, "build"));
    json_decref(record);
    return good;
}

static void take_over(const char *folder, const json_t *old_manifest, json_t *manifest)
{
    const bool same_program = json_equal(json_object_get(old_manifest, "fingerprint"),
                                         json_object_get(manifest, "fingerprint"));
    STG_EACH (old, json_object_get(old_manifest, "cases")) {
        json_t *entry = stg_results_find(manifest, stg_json_text(old, "name"));
        if (same_program && can_keep(folder, old_manifest, old, entry)) {
            json_object_del(entry, "missing");
            json_object_set(entry, "seconds", json_object_get(old, "seconds"));
            json_object_set(entry, "host", json_object_get(old, "host"));
            json_object_set(manifest, "build", json_object_get(old_manifest, "build"));
        } else {
            unlink(stg_path_in(folder, stg_json_text(old, "file")).text);
        }
    }
}

stg_status stg_plan_manifest(const json_t *study, const char *executable, const char *folder,
                             json_t **manifest, stg_error *error)
{
    json_t *old = NULL;
    *manifest = json_pack("{ss si sO ss s[] s[]}", "format", STG_RESULTS_FORMAT, "version",
                          STG_RESULTS_VERSION, "study", json_object_get(study, "name"),
                          "fingerprint", fingerprint(executable).text, "notes", "cases");
    json_t *entries = json_object_get(*manifest, "cases");
    STG_EACH (one, json_object_get(study, "cases"))
        STG_PROPAGATE(STG_ALLOCATED(json_array_append_new(entries, new_entry(one)) == 0, error));
    if (stg_manifest_read(folder, &old, error) == STG_OK)
        take_over(folder, old, *manifest);
    json_decref(old);
    return STG_OK;
}

static bool climbs_above_root(const char *path)
{
    int depth = 0;
    for (const char *part = strchr(path, '/'); part && depth >= 0; part = strchr(part + 1, '/')) {
        if (strncmp(part, "/../", 4) == 0)
            depth--;
        else if (part[1] != '/' && strncmp(part, "/./", 3) != 0)
            depth++;
    }
    return depth < 0;
}

/* Inputs keep their absolute paths below files/, so that a case's own words still find them. */
static stg_status pack_inputs(const json_t *entry, const char *bundle, stg_error *error)
{
    const json_t *words = json_object_get(entry, "words");
    const char *place = stg_json_text(entry, "place");
    const stg_path files = stg_path_in(bundle, "files");
    STG_PROPAGATE(
        stg_make_folders(stg_path_in(files.text, stg_json_text(entry, "folder") + 1).text, error));
    for (size_t i = 1; i < json_array_size(words); i++) {
        const char *option = NULL;
        const char *value = value_at(words, i, &option);
        const stg_path input = input_at(entry, i);
        if (names_output(option))
            return STG_REFUSE(error, "%s: '%s' would be lost on another host", place, value);
        if (climbs_above_root(input.text))
            return STG_REFUSE(error, "%s: '%s' climbs above the root", place, value);
        if (*input.text && *value != '/')
            STG_PROPAGATE(
                stg_file_copy(input.text, stg_path_in(files.text, input.text + 1).text, error));
    }
    return STG_OK;
}

stg_status stg_plan_bundle(const json_t *study, const stg_runner *runner, const char *bundle,
                           stg_error *error)
{
    for (int i = 0; i < PROGRAMS; i++) {
        const stg_path program = sibling(runner->executable, i);
        if (i == 0 || stg_is_file(program.text))
            STG_PROPAGATE(
                stg_file_copy(program.text, stg_path_in(bundle, programs[i]).text, error));
    }
    STG_EACH (entry, runner->sshloginfile ? json_object_get(study, "cases") : NULL)
        STG_PROPAGATE(pack_inputs(entry, bundle, error));
    return stg_file_copy(stg_path_in(runner->scripts, "run-case").text,
                         stg_path_in(bundle, "run-case").text, error);
}

/* Rough seconds, from cells times steps. Only the order that it gives matters. */
static double estimate_seconds(const json_t *words)
{
    double side[3] = {64, 1, 1};
    double levels = stg_text_is(words, "0", "converge") ? 4 : 1;
    double seeds = 1;
    double steps = INFINITY;
    int dimension = 2;
    bool strip = false;
    for (size_t i = 1; i < json_array_size(words); i++) {
        const char *option = NULL;
        const char *value = value_at(words, i, &option);
        strip |= strcmp(value, "--strip") == 0;
        if (is_option(option, "--cells"))
            dimension = stg_parse_numbers(value, 'x', side, 3);
        else if (is_option(option, "--levels"))
            stg_parse_number(value, &levels);
        else if (is_option(option, "--seeds"))
            stg_parse_number(value, &seeds);
        else if (is_option(option, "--steps"))
            stg_parse_number(value, &steps);
    }
    if (stg_text_is(words, "0", "claims"))
        return 30;
    const double refinement = exp2(levels - 1);
    const double cells = side[0] * side[1] * side[2] * pow(refinement, strip ? 1 : dimension);
    const double cell_step = stg_text_is(words, "0", "identities") ? 2e-7 : 2e-8;
    return seeds * cells * fmin(steps, 4 * side[0] * refinement) * cell_step;
}

typedef struct {
    size_t index;
    double seconds;
} job;

static int longest_first(const void *left, const void *right)
{
    const job *a = left;
    const job *b = right;
    if (a->seconds != b->seconds)
        return a->seconds > b->seconds ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

stg_status stg_plan_jobs(const json_t *study, const json_t *manifest, const stg_runner *runner,
                         const char *path, stg_error *error)
{
    stg_status status = STG_OK;
    stg_output output = {0};
    const json_t *cases = json_object_get(study, "cases");
    job *jobs = calloc(json_array_size(cases) + 1, sizeof *jobs);
    size_t count = 0;
    STG_TRY(STG_ALLOCATED(jobs, error));
    STG_EACH (entry, cases) {
        const json_t *known = json_object_get(runner->seconds, stg_json_text(entry, "name"));
        const double seconds = json_is_number(known)
                                   ? json_number_value(known)
                                   : estimate_seconds(json_object_get(entry, "words"));
        if (json_object_get(json_array_get(json_object_get(manifest, "cases"), entry_at),
                            "missing"))
            jobs[count++] = (job){entry_at, seconds};
    }
    qsort(jobs, count, sizeof *jobs, longest_first);
    STG_TRY(stg_output_open(&output, path, error));
    for (size_t i = 0; status == STG_OK && i < count; i++) {
        const json_t *entry = json_array_get(cases, jobs[i].index);
        char *folder = stg_shell_line((const char *[]){stg_json_text(entry, "folder")}, 1);
        char *line = stg_study_line(json_object_get(entry, "words"));
        status = STG_ALLOCATED(folder && line, error);
        if (status == STG_OK)
            fprintf(output.stream, "%zu %s %s%c", jobs[i].index, folder, line, '\0');
        free(folder);
        free(line);
    }
    if (status == STG_OK)
        status = stg_output_commit(&output, error);
done:
    stg_output_discard(&output);
    free(jobs);
    return status;
}
