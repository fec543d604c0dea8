#include "verify/report/report.h"

#include <fnmatch.h>
#include <time.h>
#include <unistd.h>

#include "verify/check.h"
#include "verify/report/claims_page.h"
#include "verify/report/sections.h"
#include "verify/study/folder.h"
#include "verify/study/results.h"

/* Whether a section is about this one of the cases. */
typedef bool case_filter(const json_t *cases, const json_t *entry);

#define CASE_FILTER(name, condition)                           \
    static bool name(const json_t *cases, const json_t *entry) \
    {                                                          \
        (void)cases;                                           \
        return (condition);                                    \
    }
CASE_FILTER(is_convergence, stg_entry_is(entry, "converge"))
CASE_FILTER(is_identities, stg_entry_is(entry, "identities"))
CASE_FILTER(is_claims, stg_entry_is(entry, "claims"))
CASE_FILTER(is_control, stg_entry_is_control(entry))
CASE_FILTER(is_run, stg_entry_run(entry) && !stg_entry_is_control(entry))
CASE_FILTER(has_caveat, *stg_json_text(entry, "record.case.caveat"))
CASE_FILTER(has_history, is_run(cases, entry) && json_object_get(stg_entry_run(entry), "history"))
CASE_FILTER(has_mesh, stg_entry_run(entry) || stg_entry_is(entry, "mesh"))
CASE_FILTER(is_case, entry)

typedef struct {
    const char *anchor, *heading;
    case_filter *is_about;
    void (*write)(stg_page *page, const json_t *cases);
    bool is_tallied; /* the head of the page counts its cases that fail */
} section;

static const section sections[] = {
    {"convergence", "Convergence", is_convergence, stg_section_orders, true},
    {"weaknesses", "Known weaknesses", has_caveat, stg_section_weaknesses, false},
    {"identities", "Identities", is_identities, stg_section_identities, true},
    {"round-off", "Round-off", stg_has_other_precision, stg_section_round_off, true},
    {"positivity", "Positivity", has_history, stg_section_positivity, false},
    {"claims", "Claims of the paper", is_claims, stg_section_claims, true},
    {"controls", "Controls", is_control, stg_section_controls, true},
    {"comparisons", "Comparisons", stg_has_rival, stg_section_comparisons, false},
    {"problems", "Problems", is_run, stg_section_problems, false},
    {"meshes", "Meshes", has_mesh, stg_section_meshes, false},
    {"cases", "All cases", is_case, stg_section_cases, true},
};
enum { SECTIONS = sizeof sections / sizeof *sections };

typedef struct {
    size_t cases, failed;
} tally;

/* `failed` has a key for each case with a failed check. */
static tally tally_of(const section *part, const json_t *cases, const json_t *failed)
{
    tally count = {0};
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        if (part->is_about(cases, entry)) {
            count.cases++;
            count.failed += json_object_get(failed, stg_json_text(entry, "name")) != NULL;
        }
    }
    return count;
}

static void tally_sections(const json_t *cases, const json_t *checks, tally counts[SECTIONS])
{
    json_t *failed = json_object();
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        if (stg_check_failed(check))
            json_object_set_new(failed, stg_json_text(check, "case"), json_true());
    }
    for (int s = 0; s < SECTIONS; s++)
        counts[s] = tally_of(&sections[s], cases, failed);
    json_decref(failed);
}

static void show_contents(stg_page *page, const tally counts[SECTIONS])
{
    stg_html(page, "<nav>");
    for (int s = 0; s < SECTIONS; s++) {
        if (counts[s].cases == 0)
            continue;
        stg_html(page, "<a href=\"#%s\">%s ", sections[s].anchor, sections[s].heading);
        if (counts[s].failed > 0 && sections[s].is_tallied)
            stg_page_badge(page, "fail", stg_phrase_of("%zu failed", counts[s].failed).text);
        else if (sections[s].is_tallied)
            stg_page_badge(page, "pass", "pass");
        stg_html(page, "</a>\n");
    }
    stg_html(page, "<a href=\"#tables\">Tables</a></nav>\n");
}

static void show_origin(stg_page *page, const json_t *results)
{
    const json_t *notes = json_object_get(results, "notes");
    const time_t now = time(NULL);
    struct tm parts;
    char date[32] = "";
    if (gmtime_r(&now, &parts))
        strftime(date, sizeof date, "%Y-%m-%d %H:%M UTC", &parts);
    stg_html(page, "<p class=\"note\">Revision <code>%s</code>, reported on %s.</p>\n",
             stg_json_text(results, "build.revision"), date);
    for (size_t i = 0; i < json_array_size(notes); i++)
        stg_html(page, "<p class=\"callout warn\">%s</p>\n",
                 json_string_value(json_array_get(notes, i)));
}

/* The index is written last, and says so if writing the other pages went wrong. */
static stg_status write_index(const json_t *results, const stg_site *site, stg_status others,
                              stg_error *error)
{
    stg_page page;
    tally counts[SECTIONS];
    const stg_error cause = *error;
    const json_t *cases = json_object_get(results, "cases");
    const stg_phrase title = stg_phrase_of("stagger report: %s", stg_json_text(results, "study"));
    STG_PROPAGATE(stg_page_open(&page, site, "index.html", title.text, error));
    json_t *checks = stg_report_checks(results);
    tally_sections(cases, checks, counts);
    stg_page_record(&page, others, &cause);
    if (others != STG_OK)
        stg_page_verdict(&page, "fail", "Incomplete", cause.message);
    if (others == STG_OK || !stg_checks_pass(checks))
        stg_show_verdict(&page, cases, checks);
    show_origin(&page, results);
    show_contents(&page, counts);
    if (!stg_checks_pass(checks))
        stg_html(&page, "<h2 id=\"failures\">Failures</h2>\n");
    stg_show_failures(&page, cases, checks);
    for (int s = 0; s < SECTIONS; s++) {
        if (counts[s].cases == 0)
            continue;
        stg_html(&page, "<h2 id=\"%s\">%s</h2>\n", sections[s].anchor, sections[s].heading);
        sections[s].write(&page, cases);
    }
    stg_html(&page, "<h2 id=\"tables\">Tables</h2>\n");
    stg_show_exports(&page, cases, checks);
    stg_show_build(&page, json_object_get(results, "build"));
    json_decref(checks);
    return stg_page_close(&page, error);
}

/* Most of the time goes on waiting for gnuplot, so pages are written side by side. */
static stg_status write_case_pages(const json_t *cases, const stg_site *site, stg_error *error)
{
    stg_status status = STG_OK;
    const size_t count = json_array_size(cases);
#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < count; i++) {
        stg_error cause;
        if (stg_case_page_write(json_array_get(cases, i), site, &cause) != STG_OK) {
#pragma omp critical
            {
                status = STG_FAILED;
                *error = cause;
            }
        }
    }
    return status;
}

json_t *stg_report_checks(const json_t *results)
{
    json_t *checks = stg_results_checks(results);
    json_t *round_off = stg_round_off_checks(json_object_get(results, "cases"));
    json_array_extend(checks, round_off);
    json_decref(round_off);
    return checks;
}

void stg_report_remove(const char *folder)
{
    static const char *const own[][2] = {
        {".", "index.html"},      {".", "claims.html"},     {".", "case-*.html"},
        {"plots", "case-*.svg"},  {"plots", "claim-*.svg"}, {"plots", "study-*.svg"},
        {"tables", "case-*.csv"}, {"tables", "case-*.tex"}, {"tables", "errors.csv"},
        {"tables", "errors.tex"}, {"tables", "orders.csv"}, {"tables", "orders.tex"},
        {"tables", "meshes.csv"}, {"tables", "meshes.tex"}, {"tables", "checks.csv"},
        {"tables", "checks.tex"}};
    for (size_t i = 0; i < sizeof own / sizeof *own; i++) {
        const stg_path place = stg_path_in(folder, own[i][0]);
        json_t *names = stg_folder_list(place.text, "");
        for (size_t n = 0; n < json_array_size(names); n++) {
            const char *name = json_string_value(json_array_get(names, n));
            if (fnmatch(own[i][1], name, 0) == 0)
                unlink(stg_path_in(place.text, name).text);
        }
        json_decref(names);
    }
}

stg_status stg_report_write(const json_t *results, const stg_site *site, stg_error *error)
{
    *error = (stg_error){""};
    stg_report_remove(site->folder);
    stg_status status = write_case_pages(json_object_get(results, "cases"), site, error);
    if (stg_results_have_claims(results) && stg_claims_page_write(results, site, error) != STG_OK)
        status = STG_FAILED;
    const stg_status whole = write_index(results, site, status, error);
    /* If one of its own plots failed, its head must say so too. */
    return whole == status ? whole : write_index(results, site, whole, error);
}
