#include "reports/nights/front_page.h"

#include <stdlib.h>

#include "reports/nights/parts.h"
#include "reports/study/view.h"
#include "verify/nightly/findings.h"

static void write_findings(stg_page *page, const json_t *findings)
{
    static const stg_column columns[] = {
        {"case", "<a href=\"{page}\">{case}</a>"},
        {"fault", "<span class=\"badge {?inconclusive}warn{:}fail{/}{?new} new{/}\">{kind}</span>"},
        {"why", "{cause}"},
        {">since", "{since}"},
        {"revision", "<span class=\"note\">{?same}still at {:}{?revision_before}<code>"
                     "{revision_before}..</code>{:}first run, at {/}{/}</span>"
                     "<code>{revision}</code>"},
        {0}};
    const stg_phrase folder = stg_phrase_of("nights/%s/", stg_json_text(findings, "night"));
    json_t *rows = json_deep_copy(json_object_get(findings, "findings"));
    STG_EACH (row, rows) {
        const bool same = stg_text_is(row, "revision_before", stg_json_text(row, "revision"));
        json_object_set_new(row, "same", json_boolean(same));
        json_object_set_new(row, "page",
                            json_string(stg_entry_file(row, folder.text, ".html").text));
    }
    stg_page_table(page, columns, rows, "findings");
    stg_html(page, findings, "{#notes}<p class=\"callout skip\">{.}</p>\n{/}");
    json_decref(rows);
}

static json_t *night_row(const stg_night *night)
{
    const stg_phrase status =
        night->damaged      ? stg_phrase_of("missing: its numbers are damaged")
        : night->faults > 0 ? stg_phrase_of("%d of %d with faults", night->faults, night->cases)
                            : stg_phrase_of("%d passed", night->cases);
    const char *tone = night->damaged          ? "skip"
                       : night->faults == 0    ? "pass"
                       : night->new_faults > 0 ? "fail new"
                                               : "fail";
    return json_pack("{ss so ss ss sb}", "name", stg_night_format(night->id).text, "revision",
                     stg_json_string(night->revision), "status", status.text, "tone", tone,
                     "report", night->has_report);
}

static void write_nights(stg_page *page, const stg_history *history)
{
    static const stg_column columns[] = {
        {"night", "{name}"},
        {"revision", "<code>{revision}</code>"},
        {"cases", "{?gap}<span class=\"badge skip\">{gap} missing</span>{:}" STG_BADGE "{/}"},
        {"link",
         "{?name}<a href=\"nights/{name}/{?report}index.html\">report{:}night.json\">numbers{/}"
         "</a>{/}"},
        {0}};
    json_t *rows = json_array();
    for (int n = history->night_count - 1; n >= 0; n--) {
        const int gap = n > 0 ? history->nights[n].id.day - history->nights[n - 1].id.day - 1 : 0;
        json_array_append_new(rows, night_row(&history->nights[n]));
        if (gap > 0)
            json_array_append_new(rows, json_pack("{si}", "gap", gap));
    }
    stg_html(page, NULL, "<h2 id=\"nights\">All nights</h2>\n");
    stg_page_table(page, columns, rows, "nights");
    json_decref(rows);
}

stg_status stg_front_page_write(const stg_history *history, const json_t *findings, int today,
                                const stg_site *site, stg_error *error)
{
    stg_status status = STG_OK;
    stg_page page;
    const bool known = stg_text_is(findings, "verdict", "known");
    const bool passed = stg_text_is(findings, "verdict", "passed");
    int *order = calloc((size_t)history->row_count + 1, sizeof *order);
    STG_TRY(STG_ALLOCATED(order, error));
    for (int urgency = 0, count = 0; urgency < STG_URGENCIES; urgency++)
        for (int r = 0; r < history->row_count; r++)
            if (stg_row_urgency(history, &history->rows[r]) == urgency)
                order[count++] = r;
    STG_TRY(stg_page_open(
        &page, site, stg_phrase_of("Night of %s", stg_json_text(findings, "night")).text, error));
    stg_page_verdict(&page, passed ? "pass" : "fail",
                     known ? "known faults" : stg_json_text(findings, "verdict"),
                     stg_json_text(findings, "summary"));
    json_object_set_new(page.frame, "site",
                        json_pack("{sO* sO*}", "study", json_object_get(findings, "study"),
                                  "revision", json_object_get(findings, "revision")));
    stg_html(&page, NULL, "<nav>");
    if (history->nights[history->night_count - 1].has_report)
        stg_html(&page, findings,
                 "<a href=\"nights/{night}/index.html\">The night's full report</a>");
    stg_html(&page, NULL,
             "<a href=\"#trends\">Trends</a><a href=\"#nights\">All nights</a></nav>\n");
    write_findings(&page, findings);
    stg_front_page_grid(&page, history, order, today);
    stg_front_page_trends(&page, history, order);
    stg_html(&page, findings,
             "{?fresh}<h2>Fresh seeds</h2>\n<p>These replay the cases that drew new seeds.</p>\n{/}"
             "{#fresh}" STG_COMMAND "{/}");
    write_nights(&page, history);
    status = stg_page_close(&page, "index.html", error);
done:
    free(order);
    return status;
}
