#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/inventory.h"
#include "cli/studies.h"
#include "reports/nights/front_page.h"
#include "reports/study/report.h"
#include "reports/terminal/print.h"
#include "verify/compare/summary.h"
#include "verify/nightly/drift.h"
#include "verify/nightly/findings.h"
#include "verify/nightly/night.h"
#include "verify/record/check.h"
#include "verify/study/results.h"

static const stg_option options[] = {
    {"study", "NAME", "a shipped study or a study file (nightly)"},
    {"out", "DIR", "the site: index.html, latest and nights/"},
    {"keep", "N", "prune all but the newest N nights down to their numbers (keep all)",
     STG_WHOLE_VALUE, 1, INT_MAX},
    {"baseline", "FILE", "the accepted results to measure drift from (refs/baseline.json)"},
    {"date", "YYYY-MM-DD", "the night's date, which also draws the fresh seeds (today)"},
    {"site-only", NULL, "run no case; rebuild the front page from the nights that are there"},
    {"accept", NULL, "run no case; measure drift from the newest night from now on"},
    {0}};

typedef struct {
    const cli_arguments *arguments;
    stg_site site;
    cli_study_request request;
    json_t *baseline;
    stg_night_name date;
    int today;
    stg_error flaw; /* in the pages, if any */
} nightly_job;

static stg_status read_job(const cli_arguments *arguments, nightly_job *job, stg_error *error)
{
    const time_t now = time(NULL);
    struct tm local;
    stg_night_id id;
    strftime(job->date.text, sizeof job->date.text, "%Y-%m-%d", localtime_r(&now, &local));
    const char *date = cli_text(arguments, "date", job->date.text);
    if (!stg_night_parse(date, &id) || id.run != 1)
        return STG_REFUSE(error, "--date needs a date such as 2025-01-31, not '%s'", date);
    job->today = id.day;
    job->request =
        (cli_study_request){.study = cli_text(arguments, "study", "nightly"), .fresh = date};
    STG_PROPAGATE(cli_plot_data_words(arguments, "full", &job->request.extra, error));
    job->site.folder = cli_text(arguments, "out", "");
    if (!*job->site.folder)
        return STG_REFUSE(error, "--out DIR is needed: the folder of the site");
    if (!job->site.templates)
        return STG_FAIL(error, "cannot find reports/, which comes with stagger");
    return STG_OK;
}

static stg_status read_baseline(nightly_job *job, stg_error *error)
{
    char *shipped = cli_data_path(STG_BASELINE_PATH);
    const char *path = cli_text(job->arguments, "baseline", shipped);
    const stg_status status = path ? stg_summary_load(path, &job->baseline, error) : STG_OK;
    free(shipped);
    return status;
}

/* Bad input is refused before anything is made. */
static stg_status check_job(nightly_job *job, bool runs_cases, stg_error *error)
{
    if (!runs_cases)
        return access(stg_path_in(job->site.folder, "nights").text, F_OK) == 0
                   ? STG_OK
                   : STG_REFUSE(error, "%s holds no night yet", job->site.folder);
    /* Dates of this form sort as text. */
    if (strcmp(job->request.fresh, job->date.text) > 0)
        return STG_REFUSE(error,
                          "--date %s is after today, %s, and would block the nights before it",
                          job->request.fresh, job->date.text);
    STG_PROPAGATE(stg_archive_claim(job->site.folder, error));
    STG_PROPAGATE(cli_check_study(job->arguments, &job->request, error));
    return read_baseline(job, error);
}

/* A plot that cannot be drawn fails the job but does not cost the night. A full disk stops it. */
static stg_status defer_error(nightly_job *job, stg_status written, const stg_error *error)
{
    if (written != STG_FAILED || !stg_archive_has_room(job->site.folder))
        return written;
    job->flaw = *error;
    return STG_OK;
}

static stg_status make_night(nightly_job *job, stg_night_id *tonight, stg_error *error)
{
    stg_status status = STG_OK;
    const char *site = job->site.folder;
    const stg_path folder = stg_path_in(site, STG_UNFINISHED);
    json_t *seconds = NULL;
    json_t *results = NULL;
    json_t *numbers = NULL;
    stg_night_id previous;
    STG_TRY(stg_archive_begin(site, job->today, tonight, &previous, error));
    STG_TRY(stg_report_claim(folder.text, NULL, error));
    job->request.seconds = seconds = stg_night_seconds(stg_night_path(site, previous, "").text);
    STG_TRY(cli_run_study(job->arguments, &job->request,
                          stg_path_in(folder.text, STG_NIGHT_RECORDS).text, &results, error));
    numbers = stg_night_numbers(results);
    STG_TRY(STG_ALLOCATED(numbers, error));
    STG_TRY(stg_drift_judge(site, results, previous, job->baseline, numbers, error));
    STG_TRY(stg_json_write(stg_path_in(folder.text, STG_NIGHT_FILE).text, numbers, error));
    stg_drift_into_results(numbers, results);
    const stg_night_name name = stg_night_format(*tonight);
    const stg_site report = {folder.text, job->site.templates, job->site.shell, .night = name.text};
    STG_TRY(defer_error(job, stg_report_write(results, &report, error), error));
    status = stg_archive_add(site, *tonight, error);
done:
    json_decref(numbers);
    json_decref(results);
    json_decref(seconds);
    return status;
}

/* Leaves only the numbers of all but the newest `keep` nights, and what users put there. */
static stg_status prune(const char *site, int keep, stg_error *error)
{
    stg_night_id *ids = NULL;
    int count = 0;
    STG_PROPAGATE(stg_archive_list(site, &ids, &count, error));
    for (int i = 0; i < count - keep; i++) {
        const stg_path night = stg_night_path(site, ids[i], "");
        const stg_path records = stg_path_in(night.text, STG_NIGHT_RECORDS);
        json_t *numbers = NULL;
        /* If the numbers are damaged, the records are all that is left of the night. */
        if (stg_exists(records.text) && stg_night_read(night.text, &numbers, error) == STG_OK) {
            stg_site_remove(night.text);
            stg_inventory_forget(night.text);
            stg_results_remove(records.text);
        }
        json_decref(numbers);
    }
    free(ids);
    return STG_OK;
}

static stg_status accept_newest(const char *site, int *accepted, stg_error *error)
{
    stg_night_id *ids = NULL;
    int count = 0;
    STG_PROPAGATE(stg_archive_list(site, &ids, &count, error));
    const stg_status status = count > 0
                                  ? stg_drift_accept(site, ids[count - 1], true, accepted, error)
                                  : STG_REFUSE(error, "%s holds no night yet", site);
    free(ids);
    return status;
}

static stg_status run(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    stg_status status = STG_OK;
    char *templates = cli_data_path("reports");
    nightly_job job = {
        .arguments = arguments, .site.templates = templates, .site.shell = cli_shell()};
    const bool runs_cases = !cli_has(arguments, "site-only") && !cli_has(arguments, "accept");
    stg_night_id tonight = {0};
    stg_history history = {0};
    int accepted = 0;
    int lock = -1;
    signal(SIGXFSZ, SIG_IGN);
    STG_TRY(read_job(arguments, &job, error));
    STG_TRY(check_job(&job, runs_cases, error));
    const char *site = job.site.folder;
    STG_TRY(stg_folder_lock(site, &lock, error));
    if (cli_has(arguments, "accept")) {
        STG_TRY(accept_newest(site, &accepted, error));
        *record = json_pack("{si}", "accepted", accepted);
        goto done;
    }
    STG_TRY(stg_site_claim(site,
                           (const char *[]){"index.html", "trends/case-" STG_RECORD_NAME "-*.svg",
                                            STG_TABLE_FILES("findings"), STG_TABLE_FILES("grid"),
                                            STG_TABLE_FILES("nights"), NULL},
                           error));
    if (runs_cases)
        STG_TRY(make_night(&job, &tonight, error));
    STG_TRY(prune(site, (int)cli_value(arguments, "keep", INT_MAX), error));
    STG_TRY(stg_history_read(site, &history, error));
    *record = stg_findings(&history, job.today);
    STG_TRY(STG_ALLOCATED(*record, error));
    STG_TRY(defer_error(&job, stg_front_page_write(&history, *record, job.today, &job.site, error),
                        error));
    if (*job.flaw.message)
        stg_record_that(json_object_get(*record, "checks"), "pages", false, job.flaw.message);
    json_object_set_new(*record, "page", stg_json_string(stg_path_in(site, "index.html").text));
    if (runs_cases) {
        STG_TRY(stg_drift_accept(site, tonight, false, &accepted, error));
        STG_TRY(stg_archive_announce(site, tonight, error));
    }
done:
    if (lock >= 0)
        close(lock);
    stg_history_free(&history);
    json_decref(job.baseline);
    free(templates);
    return status;
}

extern const cli_command cli_nightly;
const cli_command cli_nightly = {
    .name = "nightly",
    .summary = "Runs a study, adds it to a site with history, and says what got worse.",
    .example = "stagger nightly --study quick --out site --keep 30",
    .options = {options, cli_plot_data_options, cli_runner_options},
    .run = run,
    .print = stg_print_night};
