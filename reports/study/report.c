#include "reports/study/report.h"

#include <time.h>

#include "reports/study/claims_page.h"
#include "reports/study/sections.h"
#include "verify/record/check.h"
#include "verify/study/plan.h"

/* Whether a section is about this one of the views. */
typedef bool case_filter(const json_t *views, const json_t *view);

#define CASE_FILTER(name, condition)                          \
    static bool name(const json_t *views, const json_t *view) \
    {                                                         \
        (void)views;                                          \
        return (condition);                                   \
    }
CASE_FILTER(is_failure, stg_text_is(view, "tone", "fail"))
CASE_FILTER(is_unsettled, stg_text_is(view, "tone", "warn"))
CASE_FILTER(is_convergence, stg_entry_is(view, "converge"))
CASE_FILTER(is_identities, stg_entry_is(view, "identities"))
CASE_FILTER(is_claims, stg_entry_is(view, "claims"))
CASE_FILTER(is_control, stg_entry_is_control(view))
CASE_FILTER(is_run, json_object_get(view, "run") && !stg_entry_is_control(view))
CASE_FILTER(has_caveat, *stg_json_text(view, "record.case.caveat"))
CASE_FILTER(has_history, is_run(views, view) && stg_json_at(view, "run.history"))
CASE_FILTER(has_mesh, json_object_get(view, "run") || stg_entry_is(view, "mesh"))
CASE_FILTER(has_other_precision,
            stg_precision_neighbour(views, view, 1) || stg_precision_neighbour(views, view, -1))
CASE_FILTER(is_case, view)

static const struct {
    const char *anchor, *heading;
    case_filter *is_about;
    void (*write)(stg_page *page, const json_t *views);
    bool is_tallied; /* the head of the page counts its cases that do not pass */
} sections[] = {
    {"failures", "Failures", is_failure, stg_section_failures, false},
    {"inconclusive", "Inconclusive cases", is_unsettled, stg_section_failures, false},
    {"convergence", "Convergence", is_convergence, stg_section_orders, true},
    {"comparisons", "Schemes side by side", stg_has_rival, stg_section_schemes, false},
    {"walls", "Meshes and walls", stg_is_on_walls_page, stg_section_walls, true},
    {"weaknesses", "Known weaknesses", has_caveat, stg_section_weaknesses, false},
    {"identities", "Identities", is_identities, stg_section_identities, true},
    {"round-off", "Round-off", has_other_precision, stg_section_round_off, true},
    {"positivity", "Positivity", has_history, stg_section_positivity, false},
    {"claims", "Claims of the paper", is_claims, stg_section_claims, true},
    {"controls", "Controls", is_control, stg_section_controls, true},
    {"problems", "Problems", is_run, stg_section_problems, false},
    {"meshes", "Meshes", has_mesh, stg_section_meshes, false},
    {"cases", "All cases", is_case, stg_section_cases, true},
};
enum { SECTIONS = sizeof sections / sizeof *sections };

static int count_of(const json_t *items, const char *path, const char *text)
{
    int count = 0;
    STG_EACH (item, items)
        count += stg_text_is(item, path, text);
    return count;
}

/* A study with no checks at all is a failure, and not just short of evidence. */
static void set_verdict(stg_page *page, const json_t *views, const json_t *checks)
{
    static const char *const words[] = {[STG_VERDICT_PASS] = "Pass",
                                        [STG_VERDICT_INCONCLUSIVE] = "Inconclusive",
                                        [STG_VERDICT_FAIL] = "Fail"};
    const stg_verdict verdict =
        json_array_size(checks) > 0 ? stg_recorded_verdict(checks) : STG_VERDICT_FAIL;
    const int skips = count_of(checks, "status", "skip"), held = count_of(checks, "status", "pass");
    const int made = (int)json_array_size(checks) - skips;
    const int missing = count_of(views, "status", "missing");
    const stg_phrase detail =
        verdict == STG_VERDICT_PASS
            ? stg_phrase_of("Cases: %zu. Checks: all %d hold; %d more were skipped.",
                            json_array_size(views), made, skips)
            : stg_phrase_of("Cases: %d inconclusive, %d failed and %d missing, of %zu. "
                            "Checks: %d of %d do not hold.",
                            count_of(views, "tone", "warn"),
                            count_of(views, "tone", "fail") - missing, missing,
                            json_array_size(views), made - held, made);
    stg_page_verdict(page, stg_tone_of(stg_verdict_name(verdict)), words[verdict], detail.text);
}

/* A new array of {anchor, heading, views, tallied, failed, unsettled}, one for each section. */
static json_t *contents_of(const json_t *views)
{
    json_t *contents = json_array();
    for (int s = 0; s < SECTIONS; s++) {
        json_t *own = json_array();
        STG_EACH (view, views)
            if (sections[s].is_about(views, view))
                json_array_append(own, view);
        const int failed = count_of(own, "tone", "fail"), unsettled = count_of(own, "tone", "warn");
        json_array_append_new(contents,
                              json_pack("{ss ss so sb so* so*}", "anchor", sections[s].anchor,
                                        "heading", sections[s].heading, "views", own, "tallied",
                                        sections[s].is_tallied, "failed",
                                        failed ? json_integer(failed) : NULL, "unsettled",
                                        unsettled ? json_integer(unsettled) : NULL));
    }
    return contents;
}

static void show_head(stg_page *page, const json_t *results, const json_t *contents)
{
    const time_t now = time(NULL);
    struct tm parts;
    char date[32] = "";
    if (gmtime_r(&now, &parts))
        strftime(date, sizeof date, "%Y-%m-%d %H:%M UTC", &parts);
    stg_html(page, contents,
             "<nav>{#.}{?views}<a href=\"#{anchor}\">{heading} {?tallied}"
             "{?failed}<span class=\"badge fail\">{failed} failed</span>{:}"
             "{?unsettled}<span class=\"badge warn\">{unsettled} inconclusive</span>{:}"
             "<span class=\"badge pass\">pass</span>{/}{/}{/}</a>\n{/}{/}"
             "<a href=\"#tables\">Tables</a></nav>\n");
    stg_html(page, results, "<p class=\"note\">Revision <code>{build.revision}</code>, ");
    stg_html_new(page, json_string(date), "reported on {.}.</p>\n");
    stg_html(page, results, "{#notes}<p class=\"callout warn\">{.}</p>\n{/}");
}

/* Most of the time goes on waiting for gnuplot, so pages are written side by side. */
static void write_other_pages(stg_page *index, const json_t *results, const json_t *views)
{
    const stg_site *site = &index->batch.site;
    const size_t count = json_array_size(views);
#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < count + 3; i++) {
        stg_error error;
        const stg_status status =
            i == 0   ? stg_claims_page_write(results, site, &error)
            : i == 1 ? stg_schemes_page_write(views, site, &error)
            : i == 2 ? stg_walls_page_write(views, site, &error)
                     : stg_case_page_write(json_array_get(views, i - 3), site, &error);
#pragma omp critical
        stg_page_record(index, status, &error);
    }
}

stg_status stg_report_write(const json_t *results, const stg_site *site, stg_error *error)
{
    stg_page page;
    const stg_phrase title = stg_phrase_of("stagger report: %s", stg_json_text(results, "study"));
    STG_PROPAGATE(stg_page_open(&page, site, title.text, error));
    json_t *checks = stg_study_checks(results), *views = stg_views_of(results, checks);
    json_t *contents = contents_of(views);
    stg_site_remove(site->folder);
    write_other_pages(&page, results, views);
    set_verdict(&page, views, checks);
    stg_show_overview(&page, views);
    show_head(&page, results, contents);
    STG_EACH (part, contents) {
        if (!stg_json_at(part, "views.0"))
            continue;
        stg_html(&page, part, "<h2 id=\"{anchor}\">{heading}</h2>\n");
        sections[part_at].write(&page, json_object_get(part, "views"));
    }
    stg_show_exports(&page, views, checks);
    stg_html(&page, results, STG_BUILD);
    json_decref(contents);
    json_decref(views);
    json_decref(checks);
    return stg_page_close(&page, "index.html", error);
}

stg_status stg_report_claim(const char *folder, const json_t *study, stg_error *error)
{
    static const char *const fixed[] = {"index.html",
                                        "claims.html",
                                        "schemes.html",
                                        "meshes.html",
                                        "tables/distortions.csv",
                                        "tables/distortions.tex",
                                        "tables/wall-layer.csv",
                                        "tables/wall-layer.tex",
                                        "plots/study-overview.svg",
                                        "tables/errors.csv",
                                        "tables/errors.tex",
                                        "tables/orders.csv",
                                        "tables/orders.tex",
                                        "tables/meshes.csv",
                                        "tables/meshes.tex",
                                        "tables/checks.csv",
                                        "tables/checks.tex",
                                        NULL};
    static const char *const of_a_case[][2] = {
        {"", ".html"}, {"plots/", ".*.svg"}, {"tables/", ".csv"}, {"tables/", ".tex"}};
    STG_PROPAGATE(stg_site_claim(folder, fixed, error));
    STG_EACH (entry, json_object_get(study, "cases"))
        for (size_t i = 0; i < sizeof of_a_case / sizeof *of_a_case; i++) {
            const stg_phrase stem = stg_record_stem(stg_json_text(entry, "name"));
            const stg_phrase pattern =
                stg_phrase_of("%scase-%s%s", of_a_case[i][0], stem.text, of_a_case[i][1]);
            STG_PROPAGATE(stg_site_require_own(folder, pattern.text, error));
        }
    return STG_OK;
}
