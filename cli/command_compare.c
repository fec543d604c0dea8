/* `compare` judges one set of results against another, and `baseline` accepts one. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/folder.h"
#include "cli/reruns.h"
#include "reports/compare/output.h"
#include "reports/terminal/print.h"
#include "verify/compare/compare.h"
#include "verify/compare/cost.h"
#include "verify/compare/diagnosis.h"
#include "verify/record/check.h"
#include "verify/study/results.h"

/* Cell-steps that take a fraction of a second. */
static const double cheap = 1e7;

/* The earlier sides of the cases that moved, and that reruns of at most `work` might excuse. */
static json_t *cases_to_rerun(const json_t *comparison, const json_t *before, double work)
{
    const json_t *cases = json_object_get(comparison, "cases");
    json_t *found = json_array();
    STG_EACH (entry, cases) {
        json_t *old = stg_compare_partner(before, entry);
        if (stg_text_is(entry, "verdict", "changed") && !json_object_get(old, "spreads") &&
            (isinf(work) || stg_json_number(old, "work") <= work))
            json_array_append(found, old);
    }
    return found;
}

static bool is_settled(const json_t *comparison)
{
    const json_t *cases = json_object_get(comparison, "cases");
    bool settled = !stg_text_is(comparison, "verdict", "changed");
    STG_EACH (entry, cases)
        settled |= stg_text_is(entry, "verdict", "changed") && stg_flag(entry, "measured");
    return settled;
}

/* Measures rounding only while that may alter the verdict: on the cheap cases, then on the rest. */
static stg_status judge(const cli_arguments *arguments, const json_t *before, const json_t *after,
                        json_t **comparison, stg_error *error)
{
    const double work[] = {cheap, INFINITY};
    const char *program = cli_text(arguments, "rerun-with", NULL);
    stg_compare_rules rules = {.margin = cli_value(arguments, "margin", STG_ERROR_MARGIN)};
    if (program && (!stg_is_file(program) || access(program, X_OK) != 0))
        return STG_REFUSE(error, "--rerun-with: cannot run %s", program);
    *comparison = stg_compare(before, after, rules);
    for (int i = 0; i < 2 && !cli_has(arguments, "no-reruns") && !is_settled(*comparison); i++) {
        json_t *cases = cases_to_rerun(*comparison, before, work[i]);
        const stg_status status = cli_measure_rounding(arguments, cases, program, error);
        json_decref(cases);
        /* The cases then stay `changed`, which errs on the safe side. */
        if (status != STG_OK)
            fprintf(stderr, "stagger: %s\n", error->message);
        json_decref(*comparison);
        *comparison = stg_compare(before, after, rules);
    }
    return STG_ALLOCATED(*comparison, error);
}

static json_t *origin_of(const json_t *summary)
{
    return json_pack("{ss sO* sO*}", "source", stg_json_text(summary, "source"), "build",
                     json_object_get(summary, "build"), "reason",
                     json_object_get(summary, "reason"));
}

static stg_status present(const char *folder, json_t *record, const json_t *before,
                          const json_t *after, stg_error *error)
{
    char *templates = cli_data_path("reports");
    const stg_site site = {folder, templates, .shell = cli_shell()};
    /* As a check, a missing plot fails the command without hiding the verdict. */
    stg_status status = stg_compare_page_write(record, before, after, &site, error);
    if (status == STG_FAILED)
        stg_record_that(json_object_get(record, "checks"), "page", false, error->message);
    if (status != STG_BAD_INPUT)
        status = stg_compare_junit_write(record, &site, error);
    free(templates);
    json_object_set_new(record, "page", stg_json_string(stg_path_in(folder, "index.html").text));
    json_object_set_new(record, "junit", stg_json_string(stg_path_in(folder, "junit.xml").text));
    return status;
}

static stg_status run_compare(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    stg_status status = STG_OK;
    json_t *before = NULL;
    json_t *after = NULL;
    const char *folder = cli_text(arguments, "out", NULL);
    if (arguments->operand_count != 2)
        return STG_REFUSE(error, "give two folders of records, or two records: before, then after");
    STG_TRY(stg_summary_load(arguments->operands[0], &before, error));
    STG_TRY(stg_summary_load(arguments->operands[1], &after, error));
    if (stg_summary_is_baseline(after) && !stg_summary_is_baseline(before))
        STG_TRY(STG_REFUSE(error, "%s is not a folder of records; a baseline comes first",
                           arguments->operands[1]));
    if (folder) {
        STG_TRY(stg_make_folders(folder, error));
        STG_TRY(stg_site_claim(folder, (const char *[]){"index.html", "junit.xml", NULL}, error));
    }
    STG_TRY(judge(arguments, before, after, record, error));
    json_object_set_new(*record, "before", origin_of(before));
    json_object_set_new(*record, "after", origin_of(after));
    json_object_set_new(*record, "costs", stg_compare_costs(before, after));
    json_object_set_new(*record, "newcomers", stg_compare_newcomers(before, after));
    json_object_set_new(*record, "departures", stg_departures(after));
    json_object_set_new(*record, "first_break",
                        cli_has(arguments, "no-reruns") ? stg_first_break(after)
                                                        : cli_diagnose(after));
    if (folder)
        status = present(folder, *record, before, after, error);
done:
    json_decref(before);
    json_decref(after);
    return status;
}

static stg_status accept_results(const cli_arguments *arguments, const json_t *summary,
                                 const char *path, const char *reason, stg_error *error)
{
    STG_PROPAGATE(stg_output_probe(path, error));
    STG_PROPAGATE(cli_measure_rounding(arguments, json_object_get(summary, "cases"), NULL, error));
    return stg_baseline_write(path, summary, reason, error);
}

static stg_status run_baseline(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    const char *path = cli_text(arguments, "out", STG_BASELINE_PATH);
    const char *reason = cli_text(arguments, "reason", "");
    json_t *summary = NULL;
    if (arguments->operand_count != 1)
        return STG_REFUSE(error, "give one folder of records, or one record");
    if (reason[strspn(reason, " \t\n")] == '\0')
        return STG_REFUSE(error, "say why these results are accepted, with --reason");
    STG_PROPAGATE(stg_summary_load(arguments->operands[0], &summary, error));
    if (stg_summary_is_baseline(summary)) {
        json_decref(summary);
        return STG_REFUSE(error, "give one folder of records, or one record, and not a baseline");
    }
    const bool sound = stg_baseline_admits(summary, error) == STG_OK;
    const stg_status status =
        sound ? accept_results(arguments, summary, path, reason, error) : STG_OK;
    *record = json_pack("{so ss sI so so*}", "path", stg_json_string(path), "revision",
                        stg_json_text(summary, "build.revision"), "cases",
                        (json_int_t)json_array_size(json_object_get(summary, "cases")), "checks",
                        stg_results_checks(summary), "first_break", cli_diagnose(summary));
    json_decref(summary);
    return status;
}

static const stg_option compare_options[] = {
    {"out", "DIR", "write index.html and junit.xml there"},
    {"margin", "X", "the share by which an error may grow (0.05)", STG_NOT_NEGATIVE},
    {"rerun-with", "PROGRAM", "the stagger that made A, to measure its rounding (this one)"},
    {"no-reruns", NULL, "run nothing: neither measure rounding nor look for the smallest failure"},
    {0}};

static const stg_option baseline_options[] = {
    {"reason", "TEXT", "why these results are accepted"},
    {"out", "FILE", "the baseline to write (" STG_BASELINE_PATH ")"},
    {0}};

static const stg_option job_options[] = {
    {"jobs", "N", "reruns at once (one a core)", STG_WHOLE_VALUE, 1, 4096}, {0}};

extern const cli_command cli_compare, cli_baseline;
const cli_command cli_compare = {
    .name = "compare",
    .summary = "Judges a record or a folder of them, B, against A, which may be a baseline.",
    .operands = "A B",
    .example = "stagger compare old-report new-report --out comparison",
    .options = {compare_options, job_options},
    .run = run_compare,
    .print = stg_print_comparison,
};

const cli_command cli_baseline = {
    .name = "baseline",
    .summary = "Accepts a record or a folder of them as a baseline, and measures their rounding.",
    .operands = "RECORDS",
    .example = "stagger baseline reports/out --out accepted.json --reason 'a sharper limiter'",
    .options = {baseline_options, job_options},
    .run = run_baseline,
    .print = stg_print_baseline,
};
