/* The grid of cases by nights. */
#include <string.h>

#include "reports/draw/table.h"
#include "reports/nights/parts.h"
#include "verify/nightly/findings.h"

typedef struct {
    stg_night_id id;
    int night; /* in the history; -1 if it did not run or is damaged */
    bool new_revision;
} column;

/* Fills the columns from the newest back, and returns their count. */
static int choose_columns(const stg_history *history, int today, column *columns)
{
    int count = 0;
    int day = today - 1;
    for (int n = history->night_count - 1; n >= 0 && count < STG_RECENT_NIGHTS;) {
        const stg_night *night = &history->nights[n];
        if (day > night->id.day) {
            columns[count++] = (column){{day--, 1}, -1, false};
            continue;
        }
        columns[count++] = (column){night->id, night->damaged ? -1 : n,
                                    n == 0 || strcmp(night->revision, night[-1].revision) != 0};
        day = night->id.day - 1;
        n--;
    }
    return count;
}

static void write_heading(stg_page *page, const stg_history *history, column at)
{
    const stg_night_name name = stg_night_format(at.id);
    const stg_night *night = at.night < 0 ? NULL : &history->nights[at.night];
    const char *revision = night ? night->revision : "";
    const stg_phrase news = stg_phrase_of("%.7s", at.new_revision ? revision : "");
    stg_html_new(
        page,
        json_pack("{ss ss ss so so}", "name", name.text, "day", name.text + strlen("YYYY-"), "file",
                  night && night->has_report ? "index.html" : "night.json", "revision",
                  stg_json_string(revision), "news", stg_json_string(news.text)),
        night ? "<th><a href=\"nights/{name}/{file}\" title=\"{name} at {revision}\">{day} "
                "<code>{news}</code></a></th>"
              : "<th><span class=\"note\">{day} missing</span></th>");
}

/* [tone, words, sign]. NULL is a night that is missing as a whole. Signs repeat what the colours
 * say. */
static json_t *cell_of(const stg_night_outcome *outcome)
{
    static const char *const signs[] = {
        [STG_MARK_ABSENT] = "", [STG_MARK_PASS] = "·",   [STG_MARK_CHANGED] = "≈",
        [STG_MARK_DRIFT] = "↗", [STG_MARK_WORSE] = "↑",  [STG_MARK_INCONCLUSIVE] = "±",
        [STG_MARK_FAIL] = "✕",  [STG_MARK_MISSING] = "?"};
    if (!outcome)
        return json_pack("[sss]", "skip", "missing night", "?");
    const bool unsettled =
        outcome->mark == STG_MARK_CHANGED || outcome->mark == STG_MARK_INCONCLUSIVE;
    const char *tone = outcome->mark == STG_MARK_ABSENT ? ""
                       : outcome->mark == STG_MARK_PASS ? "pass"
                       : unsettled                      ? "warn"
                                                        : "fail";
    return json_pack("[oss]",
                     json_sprintf("%s%s", tone,
                                  outcome->mark >= STG_MARK_DRIFT && outcome->is_new ? " new" : ""),
                     stg_outcome_words(*outcome), signs[outcome->mark]);
}

static void write_key(stg_page *page)
{
    static const struct {
        stg_night_outcome outcome;
        const char *words;
    } key[] = {{{STG_MARK_FAIL, true}, "new fault"},
               {{STG_MARK_FAIL, false}, "known fault"},
               {{STG_MARK_INCONCLUSIVE, false}, "inconclusive"},
               {{STG_MARK_WORSE, true}, "worse than the night before"},
               {{STG_MARK_DRIFT, false}, "drift from the accepted"},
               {{STG_MARK_MISSING, true}, "missing case"},
               {{STG_MARK_PASS, false}, "pass"},
               {{STG_MARK_CHANGED, false}, "changed"},
               {{STG_MARK_ABSENT, false}, "missing night"}};
    stg_html(page, NULL, "<p class=\"key\">");
    for (size_t i = 0; i < sizeof key / sizeof *key; i++)
        stg_html_new(
            page,
            json_pack("[os]",
                      cell_of(key[i].outcome.mark == STG_MARK_ABSENT ? NULL : &key[i].outcome),
                      key[i].words),
            "<span class=\"whole\"><span class=\"sign {0.0}\">{0.2}</span>{1}</span> ");
    stg_html(page, NULL, "</p>\n");
}

static void export_grid(stg_page *page, const column *nights, int count, const json_t *rows)
{
    stg_column columns[STG_RECENT_NIGHTS + 2] = {{"case", "{name}"}};
    stg_night_name names[STG_RECENT_NIGHTS];
    stg_phrase cells[STG_RECENT_NIGHTS];
    for (int c = 0; c < count; c++) {
        names[c] = stg_night_format(nights[c].id);
        cells[c] = stg_phrase_of("{cells.%d.1}", c);
        columns[c + 1] = (stg_column){names[c].text, cells[c].text};
    }
    stg_html(page, NULL, "<p class=\"save\">Save this table as");
    stg_page_export(page, columns, rows, "grid", NULL);
    stg_html(page, NULL, "</p>\n");
}

void stg_front_page_grid(stg_page *page, const stg_history *history, const int *order, int today)
{
    column columns[STG_RECENT_NIGHTS];
    const int count = choose_columns(history, today, columns);
    json_t *rows = json_array();
    for (int i = 0; i < history->row_count; i++) {
        const stg_row *row = &history->rows[order[i]];
        json_t *cells = json_array();
        for (int c = 0; c < count; c++)
            json_array_append_new(
                cells, cell_of(columns[c].night < 0 ? NULL : &row->outcomes[columns[c].night]));
        json_array_append_new(rows, json_pack("{si ss so}", "row", order[i], "name",
                                              stg_json_text(row->entry, "name"), "cells", cells));
    }
    stg_html(page, NULL, "<h2>Cases by night, the newest first</h2>\n");
    write_key(page);
    stg_html(page, NULL, "<div class=\"scroll\"><table class=\"nights\">\n<thead><tr><th></th>");
    for (int c = 0; c < count; c++)
        write_heading(page, history, columns[c]);
    stg_html(
        page, rows,
        "</tr></thead>\n<tbody>\n{#.}<tr><th><a href=\"#trend-{row}\">{name}</a></th>"
        "{#cells}<td class=\"{0}\" title=\"{1}\">{2}</td>{/}</tr>\n{/}</tbody></table></div>\n");
    export_grid(page, columns, count, rows);
    json_decref(rows);
}
