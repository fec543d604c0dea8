/* The grid of cases by nights. */
#include <string.h>

#include "verify/nightly/findings.h"
#include "verify/nightly/front_page.h"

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
    const char *short_name = name.text + strlen("YYYY-");
    if (at.night < 0) {
        stg_html(page, "<th><span class=\"note\">%s missing</span></th>", short_name);
        return;
    }
    const stg_night *night = &history->nights[at.night];
    char revision[8];
    snprintf(revision, sizeof revision, "%.7s", at.new_revision ? night->revision : "");
    stg_html(page, "<th><a href=\"nights/%s/%s\" title=\"%s at %s\">%s <code>%s</code></a></th>",
             name.text, night->has_report ? "index.html" : "night.json", name.text, night->revision,
             short_name, revision);
}

/* NULL is a night that is missing as a whole. Signs repeat what the colours say. */
static void write_cell(stg_page *page, const stg_outcome *outcome)
{
    static const char *const signs[] = {
        [STG_MARK_ABSENT] = "",  [STG_MARK_PASS] = "·",  [STG_MARK_CHANGED] = "≈",
        [STG_MARK_DRIFT] = "↗",  [STG_MARK_WORSE] = "↑", [STG_MARK_FAIL] = "✕",
        [STG_MARK_MISSING] = "?"};
    if (!outcome) {
        stg_html(page, "<td class=\"skip\" title=\"missing night\">?</td>");
        return;
    }
    const char *tone = outcome->mark == STG_MARK_ABSENT ? ""
                       : outcome->mark < STG_MARK_DRIFT ? "pass"
                       : outcome->is_new                ? "fail new"
                                                        : "warn";
    stg_html(page, "<td class=\"%s\" title=\"%s\">%s</td>", tone, stg_outcome_words(*outcome),
             signs[outcome->mark]);
}

static void write_key(stg_page *page)
{
    static const stg_outcome shown[] = {{STG_MARK_FAIL, true},    {STG_MARK_FAIL, false},
                                        {STG_MARK_WORSE, true},   {STG_MARK_DRIFT, false},
                                        {STG_MARK_MISSING, true}, {STG_MARK_PASS, false},
                                        {STG_MARK_CHANGED, false}};
    static const char *const words[] = {"new fault",
                                        "known fault",
                                        "worse than the night before",
                                        "drift from the accepted",
                                        "missing case",
                                        "pass",
                                        "changed",
                                        "missing night"};
    const size_t count = sizeof shown / sizeof *shown;
    stg_html(page, "<div class=\"scroll\"><table class=\"nights\"><tr>");
    for (size_t i = 0; i <= count; i++) {
        write_cell(page, i < count ? &shown[i] : NULL);
        stg_html(page, "<th class=\"note\">%s</th>", words[i]);
    }
    stg_html(page, "</tr></table></div>\n");
}

void stg_front_page_grid(stg_page *page, const stg_history *history, int today)
{
    column columns[STG_RECENT_NIGHTS];
    const int count = choose_columns(history, today, columns);
    stg_html(page, "<h2>Cases by night</h2>\n");
    write_key(page);
    stg_html(page, "<div class=\"scroll\"><table class=\"nights\">\n<thead><tr><th></th>");
    for (int c = count - 1; c >= 0; c--)
        write_heading(page, history, columns[c]);
    stg_html(page, "</tr></thead>\n<tbody>\n");
    for (int urgency = 0; urgency < STG_URGENCIES; urgency++) {
        for (int r = 0; r < history->row_count; r++) {
            const stg_row *row = &history->rows[r];
            if (stg_row_urgency(history, row) != urgency)
                continue;
            stg_html(page, "<tr><th><a href=\"#trend-%d\">%s</a></th>", r,
                     stg_json_text(row->entry, "name"));
            for (int c = count - 1; c >= 0; c--)
                write_cell(page, columns[c].night < 0 ? NULL : &row->outcomes[columns[c].night]);
            stg_html(page, "</tr>\n");
        }
    }
    stg_page_table_end(page);
}
