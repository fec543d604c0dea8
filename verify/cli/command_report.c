#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "verify/check.h"
#include "verify/cli/studies.h"
#include "verify/report/report.h"
#include "verify/study/folder.h"
#include "verify/study/results.h"

static const cli_option report_options[] = {
    {"study", "NAME", "quick, standard, or the path of a study file (standard)"},
    {"out", "DIR", "the folder for the pages, plots, tables and records (reports/out)"},
    {"records-only", NULL, "run and judge the study, but write no page, plot or table"},
    {0}};

static json_t *summarise(const json_t *results, const char *folder, bool with_pages)
{
    const json_t *cases = json_object_get(results, "cases");
    json_t *summary = json_array();
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        json_array_append_new(summary,
                              json_pack("{ss ss sb sb}", "name", stg_json_text(entry, "name"),
                                        "command", stg_json_text(entry, "command"), "control",
                                        json_is_true(json_object_get(entry, "control")), "passed",
                                        stg_results_case_passed(entry)));
    }
    return json_pack(
        "{ss so so so}", "study", stg_json_text(results, "study"), "path",
        stg_json_string(stg_path_in(folder, with_pages ? "index.html" : "records").text), "cases",
        summary, "checks", stg_report_checks(results));
}

static stg_status run_report(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    static const char *const plot_data[] = {"--plot-data", NULL};
    stg_status status = STG_OK;
    int lock = -1;
    json_t *results = NULL;
    const bool with_pages = !cli_has(arguments, "records-only");
    char *templates = cli_data_path("reports");
    const stg_site site = {cli_text(arguments, "out", "reports/out"), templates};
    const cli_study_request request = {.study = cli_text(arguments, "study", "standard"),
                                       .extra = with_pages ? plot_data : NULL};
    STG_TRY(cli_check_study(arguments, &request, error));
    STG_TRY(stg_folder_lock(site.folder, &lock, error));
    /* If this run is cut short, the last one's verdict must not stand in for it. */
    stg_report_remove(site.folder);
    STG_TRY(cli_run_study(arguments, &request, stg_path_in(site.folder, "records").text, &results,
                          error));
    *record = summarise(results, site.folder, with_pages);
    STG_TRY(STG_ALLOCATED(*record, error));
    /* As a check, a missing plot fails the command without hiding what else failed. */
    if (with_pages && stg_report_write(results, &site, error) != STG_OK)
        stg_check_detail(stg_check_that(json_object_get(*record, "checks"), "pages", false), "%s",
                         error->message);
done:
    if (lock >= 0)
        close(lock);
    json_decref(results);
    free(templates);
    return status;
}

static void print_report(const json_t *record)
{
    const json_t *cases = json_object_get(record, "cases");
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        printf("%s  %s%s\n", json_is_true(json_object_get(entry, "passed")) ? "pass" : "FAIL",
               stg_json_text(entry, "name"),
               json_is_true(json_object_get(entry, "control")) ? " (a control, which must fail)"
                                                               : "");
    }
    printf("\n%s: %s\n", stg_checks_pass(json_object_get(record, "checks")) ? "PASS" : "FAIL",
           stg_json_text(record, "path"));
}

extern const cli_command cli_report;
const cli_command cli_report = {
    .name = "report",
    .summary = "Runs a study and writes its pages, plots and tables.",
    .example = "stagger report --study quick --out quick-report",
    .options = {report_options, cli_runner_options},
    .run = run_report,
    .print = print_report,
};
