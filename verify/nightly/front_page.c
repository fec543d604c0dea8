#include "verify/nightly/front_page.h"

#include <string.h>

#include "verify/nightly/findings.h"
#include "verify/report/entry.h"

static void write_verdict(stg_page *page, const stg_night *night, const json_t *findings)
{
    static const char *const verdicts[][3] = {{"passed", "pass", "Passed"},
                                              {"known", "warn", "Known faults"},
                                              {"worse", "fail", "Worse"},
                                              {"missing", "fail", "Missing"}};
    for (size_t i = 0; i < sizeof verdicts / sizeof *verdicts; i++)
        if (stg_text_is(findings, "verdict", verdicts[i][0]))
            stg_page_verdict(page, verdicts[i][1], verdicts[i][2],
                             stg_json_text(findings, "summary"));
    stg_html(page, "<nav><span>Study <b>%s</b> at revision <code>%s</code></span>",
             stg_json_text(findings, "study"), night->revision);
    if (night->has_report)
        stg_html(page, "<a href=\"nights/%s/index.html\">The night's full report</a>",
                 stg_json_text(findings, "night"));
    stg_html(page, "<a href=\"#trends\">Trends</a><a href=\"#nights\">All nights</a></nav>\n");
}

static void write_finding(stg_page *page, const json_t *findings, const json_t *finding)
{
    const bool is_new = json_is_true(json_object_get(finding, "new"));
    const char *revision = stg_json_text(finding, "revision");
    const char *before = stg_json_text(finding, "revision_before");
    stg_html(page, "<tr><td>");
    stg_page_badge(page, is_new ? "fail new" : "warn", stg_json_text(finding, "kind"));
    stg_html(page, "</td><td><a href=\"nights/%s/%s\">%s</a></td><td>%s</td>",
             stg_json_text(findings, "night"), stg_entry_file(finding, "", ".html").text,
             stg_json_text(finding, "case"), stg_json_text(finding, "cause"));
    stg_html(page, "<td class=\"n\">%s</td><td class=\"n\">", stg_json_text(finding, "since"));
    if (!*before)
        stg_html(page, "<span class=\"note\">first run, at</span> ");
    else if (strcmp(before, revision) == 0)
        stg_html(page, "<span class=\"note\">still at</span> ");
    else
        stg_html(page, "<code class=\"note\">%s..</code>", before);
    stg_html(page, "<code>%s</code></td></tr>\n", revision);
}

static void write_findings(stg_page *page, const json_t *findings)
{
    const json_t *list = json_object_get(findings, "findings");
    const json_t *notes = json_object_get(findings, "notes");
    if (json_array_size(list) > 0) {
        stg_page_table(page, "what|where|why|>since|>revision");
        for (size_t i = 0; i < json_array_size(list); i++)
            write_finding(page, findings, json_array_get(list, i));
        stg_page_table_end(page);
    }
    for (size_t i = 0; i < json_array_size(notes); i++)
        stg_html(page, "<p class=\"callout skip\">%s</p>\n",
                 json_string_value(json_array_get(notes, i)));
}

static void write_fresh_seeds(stg_page *page, const json_t *fresh)
{
    if (json_array_size(fresh) > 0)
        stg_html(page,
                 "<h2>Fresh seeds</h2>\n<p>These replay the cases that drew new seeds.</p>\n");
    for (size_t i = 0; i < json_array_size(fresh); i++)
        stg_page_command(page, stg_json_text(json_array_get(fresh, i), "command"));
}

static void write_night(stg_page *page, const stg_night *night)
{
    const stg_night_name name = stg_night_format(night->id);
    stg_html(page, "<tr><td>%s</td><td><code>%s</code></td><td>", name.text, night->revision);
    if (night->damaged)
        stg_page_badge(page, "skip", "missing: its numbers are damaged");
    else if (night->faults > 0)
        stg_page_badge(page, night->new_faults > 0 ? "fail" : "warn",
                       stg_phrase_of("%d of %d with faults", night->faults, night->cases).text);
    else
        stg_page_badge(page, "pass", stg_phrase_of("%d passed", night->cases).text);
    stg_html(page,
             night->has_report ? "</td><td><a href=\"nights/%s/index.html\">report</a>"
                               : "</td><td><a href=\"nights/%s/night.json\">numbers</a>",
             name.text);
    stg_html(page, "</td></tr>\n");
}

static void write_nights(stg_page *page, const stg_history *history)
{
    stg_html(page, "<h2 id=\"nights\">All nights</h2>\n");
    stg_page_table(page, "night|revision|cases|");
    for (int n = history->night_count - 1; n >= 0; n--) {
        const int day = history->nights[n].id.day;
        const int gap = n > 0 ? day - history->nights[n - 1].id.day - 1 : 0;
        write_night(page, &history->nights[n]);
        if (gap > 0)
            stg_html(page, "<tr><td colspan=\"4\" class=\"skip\">%d missing</td></tr>\n", gap);
    }
    stg_page_table_end(page);
}

stg_status stg_front_page_write(const stg_site *site, int today, json_t **findings,
                                stg_error *error)
{
    stg_status status = STG_OK;
    stg_history history = {0};
    stg_page page;
    STG_TRY(stg_history_read(site->folder, &history, error));
    *findings = stg_findings(&history, today);
    STG_TRY(STG_ALLOCATED(*findings, error));
    STG_TRY(stg_page_open(&page, site, "index.html",
                          stg_phrase_of("Night of %s", stg_json_text(*findings, "night")).text,
                          error));
    write_verdict(&page, &history.nights[history.night_count - 1], *findings);
    write_findings(&page, *findings);
    stg_front_page_grid(&page, &history, today);
    stg_front_page_trends(&page, &history);
    write_fresh_seeds(&page, json_object_get(*findings, "fresh"));
    write_nights(&page, &history);
    status = stg_page_close(&page, error);
done:
    stg_history_free(&history);
    return status;
}
