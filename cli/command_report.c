#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/folder.h"
#include "cli/studies.h"
#include "reports/study/report.h"
#include "reports/terminal/print.h"
#include "verify/record/check.h"
#include "verify/study/extremes.h"
#include "verify/study/judgement.h"
#include "verify/study/results.h"

static const stg_option report_options[] = {
    {"study", "NAME", "quick, standard, or the path of a study file (standard)"},
    {"out", "DIR", "the folder for the pages, plots, tables and records (reports/out)"},
    {"records-only", NULL, "run and judge the study, but write no page, plot or table"},
    {0}};

static json_t *summarise(const json_t *results, const char *folder, bool with_pages)
{
    json_t *cases = json_array();
    json_t *checks = stg_study_checks(results), *failures = stg_failures_by_case(checks);
    STG_EACH (entry, json_object_get(results, "cases")) {
        const char *verdict = stg_case_verdict(entry, failures);
        json_array_append_new(cases,
                              json_pack("{ss ss sb sb ss}", "name", stg_json_text(entry, "name"),
                                        "command", stg_json_text(entry, "command"), "control",
                                        stg_entry_is_control(entry), "passed",
                                        strcmp(verdict, "pass") == 0, "verdict", verdict));
    }
    json_decref(failures);
    const stg_path path = stg_path_in(folder, with_pages ? "index.html" : "records");
    return json_pack("{ss so so so so}", "study", stg_json_text(results, "study"), "path",
                     stg_json_string(path.text), "cases", cases, "checks", checks, "extremes",
                     stg_study_extremes(json_object_get(results, "cases")));
}

static stg_status run_report(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    stg_status status = STG_OK;
    int lock = -1;
    json_t *study = NULL, *results = NULL;
    const bool with_pages = !cli_has(arguments, "records-only");
    char *templates = cli_data_path("reports");
    const stg_site site = {cli_text(arguments, "out", "reports/out"), templates,
                           .shell = cli_shell()};
    cli_study_request request = {.study = cli_text(arguments, "study", "standard")};
    /* Whole fields would treble the size of the standard report. */
    const char *detail = strcmp(request.study, "standard") == 0 ? "compact" : "full";
    if (with_pages || cli_has(arguments, "detail"))
        STG_TRY(cli_plot_data_words(arguments, detail, &request.extra, error));
    STG_TRY(cli_check_study(arguments, &request, error));
    STG_TRY(stg_folder_lock(site.folder, &lock, error));
    const stg_path records = stg_path_in(site.folder, "records");
    STG_TRY(stg_results_claim(records.text, error));
    STG_TRY(cli_read_study(&request, &study, error));
    if (with_pages)
        STG_TRY(stg_report_claim(site.folder, study, error));
    /* If this run is cut short, the last one's verdict must not stand in for it. */
    stg_site_remove(site.folder);
    STG_TRY(cli_run_study(arguments, &request, records.text, &results, error));
    *record = summarise(results, site.folder, with_pages);
    STG_TRY(STG_ALLOCATED(*record, error));
    /* As a check, a missing plot fails the command without hiding what else failed. */
    const stg_status written = with_pages ? stg_report_write(results, &site, error) : STG_OK;
    if (written == STG_BAD_INPUT)
        STG_TRY(written);
    if (written != STG_OK)
        stg_record_that(json_object_get(*record, "checks"), "pages", false, error->message);
    json_object_set_new(
        *record, "verdict",
        json_string(stg_verdict_name(stg_recorded_verdict(json_object_get(*record, "checks")))));
done:
    if (lock >= 0)
        close(lock);
    json_decref(study);
    json_decref(results);
    free(templates);
    return status;
}

extern const cli_command cli_report;
const cli_command cli_report = {
    .name = "report",
    .summary = "Runs a study and writes its pages, plots and tables.",
    .example = "stagger report --study quick --out quick-report",
    .options = {report_options, cli_plot_data_options, cli_runner_options},
    .run = run_report,
    .print = stg_print_report,
};
