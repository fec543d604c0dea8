#include "reports/study/report.h"

#include <time.h>

#include "reports/study/sections.h"
#include "verify/record/check.h"
#include "verify/study/plan.h"

/* Whether a page is about this one of the views. */
typedef bool case_filter(const json_t *views, const json_t *view);

#define CASE_FILTER(name, condition)                          \
    static bool name(const json_t *views, const json_t *view) \
    {                                                         \
        (void)views;                                          \
        return (condition);                                   \
    }
CASE_FILTER(does_not_pass, !stg_text_is(view, "tone", "pass"))
CASE_FILTER(is_convergence, stg_entry_is(view, "converge"))
CASE_FILTER(is_identities, stg_entry_is(view, "identities"))
CASE_FILTER(is_control, stg_entry_is_control(view))
CASE_FILTER(is_run, json_object_get(view, "run") && !stg_entry_is_control(view))
CASE_FILTER(has_minima, is_run(views, view) && stg_json_at(view, "run.min"))
CASE_FILTER(has_mesh, json_object_get(view, "run") || stg_entry_is(view, "mesh"))
CASE_FILTER(is_case, view)

/* A page is written if it is about some case. Its own tables have names that start with its own. */
static const struct {
    const char *name, *heading, *summary;
    case_filter *is_about;
    void (*show)(stg_page *page, const json_t *views);
    bool lists_failures; /* at its top, by itself */
} pages[] = {
    {"failures", "Failures", "Each case that does not pass, with its checks and its command.",
     does_not_pass, stg_section_failures, true},
    {"convergence", "Convergence", "The fitted orders, beside those of theory.", is_convergence,
     stg_section_orders, true},
    {"positivity", "Positivity and drift",
     "The least ρ, e and R of each case, and what it fails to conserve.", has_minima,
     stg_section_positivity, false},
    {"identities", "Identities", "The worst residual of each discrete balance.", is_identities,
     stg_section_identities, false},
    {"claims", "Claims of the paper", "Each statement with its experiment and its control.",
     stg_is_on_claims_page, stg_section_claims, true},
    {"controls", "Controls", "Cases that are wrong on purpose, and the checks that catch them.",
     is_control, stg_section_controls, true},
    {"schemes", "Schemes side by side", "Error against cost, and a slow vortex.", stg_has_rival,
     stg_section_schemes, false},
    {"meshes", "Meshes and walls", "Distorted meshes, curved walls and flows in 2D.",
     stg_is_on_walls_page, stg_section_walls, false},
    {"regularity", "Regularity of the meshes", "The families, with the ranges of θ₁ and θ₂.",
     has_mesh, stg_section_meshes, false},
    {"problems", "Problems", "A picture of each, and the scheme's known weaknesses.", is_run,
     stg_section_problems, false},
    {"cases", "All cases", "Each one's verdict, time and command.", is_case, stg_section_cases,
     true},
};
enum { PAGES = sizeof pages / sizeof *pages, FIRST_FAILURES = 5 };

static int count_of(const json_t *items, const char *path, const char *text)
{
    int count = 0;
    STG_EACH (item, items)
        count += stg_text_is(item, path, text);
    return count;
}

static void set_verdict(stg_page *page, stg_verdict verdict, stg_phrase detail)
{
    static const char *const words[] = {[STG_VERDICT_PASS] = "Pass",
                                        [STG_VERDICT_INCONCLUSIVE] = "Inconclusive",
                                        [STG_VERDICT_FAIL] = "Fail"};
    stg_page_verdict(page, stg_tone_of(stg_verdict_name(verdict)), words[verdict], detail.text);
}

static stg_phrase tally_of(const json_t *views)
{
    const int missing = count_of(views, "status", "missing");
    if (count_of(views, "tone", "pass") == (int)json_array_size(views))
        return stg_phrase_of("%zu", json_array_size(views));
    return stg_phrase_of("%d inconclusive, %d failed and %d missing, of %zu",
                         count_of(views, "tone", "warn"), count_of(views, "tone", "fail") - missing,
                         missing, json_array_size(views));
}

/* A new array of {number, file, heading, summary, views, failed, unsettled}, for the pages to
 * write. */
static json_t *contents_of(const json_t *views)
{
    json_t *contents = json_array();
    for (int p = 0; p < PAGES; p++) {
        json_t *own = json_array();
        STG_EACH (view, views)
            if (pages[p].is_about(views, view))
                json_array_append(own, view);
        const int failed = count_of(own, "tone", "fail"), unsettled = count_of(own, "tone", "warn");
        json_t *entry = json_pack("{si so ss ss so so* so*}", "number", p, "file",
                                  json_sprintf("%s.html", pages[p].name), "heading",
                                  pages[p].heading, "summary", pages[p].summary, "views", own,
                                  "failed", failed ? json_integer(failed) : NULL, "unsettled",
                                  unsettled ? json_integer(unsettled) : NULL);
        if (stg_json_at(entry, "views.0"))
            json_array_append(contents, entry);
        json_decref(entry);
    }
    return contents;
}

static void show_first_failures(stg_page *page, const json_t *views)
{
    json_t *rows = stg_rows_by_problem(views);
    const int count = (int)json_array_size(views) - count_of(views, "tone", "pass");
    stg_html_new(page, json_boolean(count > 0), "{?.}<div id=\"failures\">\n{/}");
    for (int i = 0; i < count && i < FIRST_FAILURES; i++)
        stg_html(page, json_array_get(rows, (size_t)i),
                 "<p>" STG_BADGE " " STG_LINK
                 ": {#failures.0}<b>{name}</b>{?limit} is {value:.3g}, and needs " STG_CHECK_LIMIT
                 "{/}. {/}<span class=\"note\">{failures.0.detail:prose}</span></p>\n");
    stg_html_new(page, json_boolean(count > 0),
                 "{?.}<p><a href=\"failures.html\"><b>Every case that does not pass, with its "
                 "checks</b></a></p>\n</div>\n{/}");
    json_decref(rows);
}

static stg_status write_page(const json_t *entry, stg_verdict of_study, const stg_site *site,
                             stg_error *error)
{
    stg_page page;
    const json_t *views = json_object_get(entry, "views");
    const stg_verdict verdict = json_object_get(entry, "failed")      ? STG_VERDICT_FAIL
                                : json_object_get(entry, "unsettled") ? STG_VERDICT_INCONCLUSIVE
                                                                      : STG_VERDICT_PASS;
    STG_PROPAGATE(stg_page_open(&page, site, stg_json_text(entry, "heading"), error));
    set_verdict(&page, verdict,
                stg_phrase_of("Cases on this page: %s.%s", tally_of(views).text,
                              verdict == STG_VERDICT_PASS && of_study != verdict
                                  ? " The study as a whole does not pass."
                                  : ""));
    const int p = (int)stg_json_number(entry, "number");
    if (!pages[p].lists_failures)
        show_first_failures(&page, views);
    pages[p].show(&page, views);
    return stg_page_close(&page, stg_json_text(entry, "file"), error);
}

/*
 * Most of the time goes on waiting for gnuplot, so pages are written side by side. The cases come
 * first, as other pages show their plots.
 */
static void write_other_pages(stg_page *index, const json_t *views, const json_t *contents,
                              stg_verdict of_study)
{
    const stg_site *site = &index->batch.site;
    for (int of_cases = 1; of_cases >= 0; of_cases--) {
        const json_t *subjects = of_cases ? views : contents;
#pragma omp parallel for schedule(dynamic)
        for (size_t i = 0; i < json_array_size(subjects); i++) {
            stg_error error;
            const json_t *subject = json_array_get(subjects, i);
            const stg_status status = of_cases ? stg_case_page_write(subject, site, &error)
                                               : write_page(subject, of_study, site, &error);
#pragma omp critical
            stg_page_record(index, status, &error);
        }
    }
}

static void show_index(stg_page *page, const json_t *results, const json_t *views,
                       const json_t *contents)
{
    json_object_set_new(page->frame, "is_index", json_true());
    json_object_set(page->frame, "build", json_object_get(results, "build"));
    stg_html(page, results, "{#notes}<p class=\"callout warn\">{.}</p>\n{/}");
    show_first_failures(page, views);
    stg_show_extremes(page, views);
    stg_show_overview(page, views);
    stg_show_least_remainder(page, views);
    stg_html(page, contents,
             "<div class=\"tiles contents\">\n{#.}<div><a href=\"{file}\">{heading}</a> "
             "{?failed}<span class=\"badge fail\">faults in {failed}</span>{:}"
             "{?unsettled}<span class=\"badge warn\">{unsettled} inconclusive</span>{:}"
             "<span class=\"badge pass\">pass</span>{/}{/}<p>{summary}</p></div>\n{/}</div>\n");
    stg_explain_families(page, views);
}

/* What every page says of the whole report. */
static json_t *frame_of(const json_t *results, const char *night, json_t *contents)
{
    const time_t now = time(NULL);
    struct tm parts;
    char date[32] = "";
    if (gmtime_r(&now, &parts))
        strftime(date, sizeof date, "%Y-%m-%d %H:%M UTC", &parts);
    return json_pack("{sO* sO* ss ss* sO}", "study", json_object_get(results, "study"), "revision",
                     stg_json_at(results, "build.revision"), "date", date, "night", night,
                     "contents", contents);
}

stg_status stg_report_write(const json_t *results, const stg_site *site, stg_error *error)
{
    stg_status status = STG_OK;
    stg_page page;
    json_t *checks = stg_study_checks(results), *views = stg_views_of(results, checks);
    json_t *contents = contents_of(views), *frame = frame_of(results, site->night, contents);
    stg_site framed = *site;
    framed.frame = frame;
    const stg_phrase title =
        site->night ? stg_phrase_of("Report of the night of %s", site->night)
                    : stg_phrase_of("stagger report: %s", stg_json_text(results, "study"));
    /* A study with no checks at all is a failure, and not just short of evidence. */
    const stg_verdict verdict =
        json_array_size(checks) > 0 ? stg_recorded_verdict(checks) : STG_VERDICT_FAIL;
    const int skips = count_of(checks, "status", "skip"), held = count_of(checks, "status", "pass");
    const int made = (int)json_array_size(checks) - skips;
    const stg_phrase of_checks = verdict == STG_VERDICT_PASS
                                     ? stg_phrase_of("all %d hold. Skipped: %d", made, skips)
                                     : stg_phrase_of("%d of %d do not hold", made - held, made);
    STG_TRY(stg_page_open(&page, &framed, title.text, error));
    stg_site_remove(site->folder);
    write_other_pages(&page, views, contents, verdict);
    set_verdict(&page, verdict,
                stg_phrase_of("Cases: %s. Checks: %s.", tally_of(views).text, of_checks.text));
    show_index(&page, results, views, contents);
    stg_show_exports(&page, views, checks);
    status = stg_page_close(&page, "index.html", error);
done:
    json_decref(frame);
    json_decref(contents);
    json_decref(views);
    json_decref(checks);
    return status;
}

/* The page of this name and its table; for a case, its plots and its other tables too. */
static stg_status require_own(const char *folder, const char *name, bool of_case, stg_error *error)
{
    static const char *const around[][2] = {{"", ".html"},         {"tables/", ".csv"},
                                            {"tables/", ".tex"},   {"plots/", ".*.svg"},
                                            {"tables/*.", ".csv"}, {"tables/*.", ".tex"}};
    for (size_t i = 0; i < (of_case ? sizeof around / sizeof *around : 3); i++)
        STG_PROPAGATE(stg_site_require_own(
            folder, stg_phrase_of("%s%s%s", around[i][0], name, around[i][1]).text, error));
    return STG_OK;
}

stg_status stg_report_claim(const char *folder, const json_t *study, stg_error *error)
{
    static const char *const fixed[] = {"index.html",
                                        "plots/study-overview.svg",
                                        STG_TABLE_FILES("distortions"),
                                        STG_TABLE_FILES("wall-layer"),
                                        STG_TABLE_FILES("errors"),
                                        STG_TABLE_FILES("orders"),
                                        STG_TABLE_FILES("checks"),
                                        STG_TABLE_FILES("minima"),
                                        NULL};
    STG_PROPAGATE(stg_site_claim(folder, fixed, error));
    for (int p = 0; p < PAGES; p++)
        STG_PROPAGATE(require_own(folder, pages[p].name, false, error));
    STG_EACH (entry, json_object_get(study, "cases")) {
        const stg_phrase stem = stg_record_stem(stg_json_text(entry, "name"));
        STG_PROPAGATE(require_own(folder, stg_phrase_of("case-%s", stem.text).text, true, error));
    }
    return STG_OK;
}
