/* The before-and-after page. */
#include "reports/compare/figures.h"
#include "reports/compare/output.h"
#include "reports/study/view.h"
#include "verify/compare/compare.h"
#include "verify/record/check.h"

enum { MOST_PLOTTED = 10, FEWEST_PLOTTED = 2, FAILURES_ON_SHOW = 20 };

static const char *tone_of(const json_t *subject)
{
    if (!stg_recorded_pass(json_object_get(subject, "checks")))
        return "fail";
    return stg_text_is(subject, "verdict", "changed") ? "warn"
           : stg_text_is(subject, "verdict", "new")   ? "skip"
                                                      : "pass";
}

/* Takes the rows, and shows nothing if there are none. */
static void write_table(stg_page *page, const char *before, const stg_column *columns, json_t *rows,
                        const char *name)
{
    if (json_array_size(rows) > 0)
        stg_html(page, NULL, before);
    stg_page_table(page, columns, rows, name);
    json_decref(rows);
}

static void write_sides(stg_page *page, const json_t *comparison)
{
    static const stg_column columns[] = {
        {"side", "{0}"},
        {"results",
         "<code>{1.source}</code>{?1.reason}<br>accepted for this reason: {1.reason}{/}"},
        {"revision", "<code>{1.build.revision}</code>"},
        {"compiler and flags", "<span class=\"note\">{1.build.compiler}<br>{1.build.flags}</span>"},
        {0}};
    write_table(page, "<h2>What was compared</h2>\n", columns,
                json_pack("[[sO?] [sO?]]", "before", json_object_get(comparison, "before"), "after",
                          json_object_get(comparison, "after")),
                "sides");
}

static void write_diagnosis(stg_page *page, const json_t *comparison)
{
    json_t *found = json_object_get(comparison, "first_break");
    stg_html(
        page, comparison,
        "{?departures}<h2>What departs from its definition</h2>\n<p class=\"note\">This fails "
        "nothing, as the edit may be what you meant.</p>\n{/}{#departures}<p class=\"callout "
        "warn\"><b>{summary}</b><br><span class=\"note\">In “{case}”: {detail}</span></p>\n{/}");
    if (found)
        stg_html_new(
            page,
            json_pack("[Oss]", found, stg_break_place(found).text,
                      stg_break_size(json_object_get(found, "smallest")).text),
            "<h2>What breaks first</h2>\n<p class=\"callout fail\"><strong>{0.check}</strong>"
            "{?0.equation}, at {1} of “{0.case}”:<br><code>{0.equation}</code>{:}"
            ", in “{0.case}”. {#0}{detail:prose}{/}{/}</p>\n{#0}" STG_COMMAND "{/}{?0.smallest}"
            "<p>The smallest case found that shows it has {2}:</p>\n{#0.smallest}" STG_COMMAND
            "{/}{/}");
}

static json_t *add_failures(json_t *failures, const json_t *subject)
{
    STG_EACH (check, json_object_get(subject, "checks"))
        if (stg_recorded_failed(check))
            json_array_append(failures, check);
    return failures;
}

static void write_failures(stg_page *page, const json_t *comparison)
{
    if (stg_recorded_pass(json_object_get(comparison, "checks")))
        return;
    json_t *all = add_failures(json_array(), comparison), *in_cases = json_array();
    STG_EACH (entry, json_object_get(comparison, "cases"))
        add_failures(in_cases, entry);
    json_t *kinds = STG_GROUPS(in_cases, "name", "inconclusive");
    stg_html(page, NULL, "<h2>Failures</h2>\n<p>");
    STG_EACH (kind, kinds)
        stg_html_new(
            page, json_pack("[Oi]", kind, (int)json_array_size(kind)),
            "<span class=\"badge {?0.0.inconclusive}warn{:}fail{/}\">{0.0.name} × {1}</span> ");
    stg_html_new(page, json_boolean(json_array_size(all) <= FAILURES_ON_SHOW),
                 "</p>\n<details{?.} open{/}><summary>Every failed check</summary>\n");
    stg_page_checks(page, json_object_get(comparison, "cases"), all, false, "failures");
    stg_html(page, NULL, "</details>\n");
    json_decref(kinds);
    json_decref(in_cases);
    json_decref(all);
}

#define BESIDE(kind, field, format)                                                          \
    "{@own." kind "." field format "}{own." kind "." field format "} <small>({default." kind \
    "." field format "})</small>"

static void write_newcomers(stg_page *page, const json_t *comparison)
{
    static const stg_column columns[] = {{"case", "{name}"},
                                         {"variant", "{variant}"},
                                         {">cells", "{cells:.0f}"},
                                         {">error of ρ", BESIDE("errors", "rho", ":.2e")},
                                         {">order of ρ", BESIDE("orders", "rho", ":.2f")},
                                         {">error of u", BESIDE("errors", "u", ":.2e")},
                                         {">order of u", BESIDE("orders", "u", ":.2f")},
                                         {">error of p", BESIDE("errors", "p", ":.2e")},
                                         {">order of p", BESIDE("orders", "p", ":.2f")},
                                         {0}};
    write_table(
        page,
        "<h2>New variants</h2>\n<p class=\"note\">The figures of upwind, on the same meshes, "
        "are in brackets.</p>\n",
        columns, json_incref(json_object_get(comparison, "newcomers")), "variants");
}

static void write_moves(stg_page *page, const json_t *comparison)
{
    static const stg_column columns[] = {
        {"case", "{0}"},
        {"quantity", "{1.quantity}"},
        {">before", "{1.before:.6g}"},
        {">after", "{1.after:.6g}"},
        {">change", "{2}"},
        {">rounding explains", "<span class=\"note\">{1.allowance:.1e}</span>"},
        {"trend", "<span class=\"badge {1.trend}\">{1.trend}</span>"},
        {0}};
    json_t *rows = json_array();
    STG_EACH (entry, json_object_get(comparison, "cases")) {
        if (!stg_text_is(entry, "verdict", "changed"))
            continue;
        json_t *shown = stg_moves_shown(entry, stg_json_number(comparison, "margin"));
        STG_EACH (move, shown)
            json_array_append_new(rows, json_pack("[sOs]", stg_json_text(entry, "name"), move,
                                                  stg_move_size(move).text));
        json_decref(shown);
    }
    write_table(page, "<h2>What moved</h2>\n", columns, rows, "moves");
}

static void write_costs(stg_page *page, const json_t *costs)
{
    static const stg_column columns[] = {{"case", "{0}"},
                                         {">cells", "{2:.0f}"},
                                         {">error before", "{3:.3e}"},
                                         {">seconds before", "{4:.1e}"},
                                         {">error after", "{5:.3e}"},
                                         {">seconds after", "{6:.1e}"},
                                         {"remark", "{1}"},
                                         {0}};
    static const char *const arrays[] = {"sides.1.cells", "sides.0.error", "sides.0.seconds",
                                         "sides.1.error", "sides.1.seconds"};
    json_t *rows = json_array();
    stg_html(page, costs, "{?.}<h2>Error against cost</h2>\n{/}");
    STG_EACH (cost, costs) {
        stg_figure_cost(page, cost, cost_at);
        for (size_t level = 0; level < json_array_size(stg_json_at(cost, arrays[0])); level++) {
            json_t *row = json_pack("[so]", stg_json_text(cost, "name"),
                                    stg_json_string(level ? "" : stg_cost_remark(cost).text));
            for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
                json_t *value = json_array_get(stg_json_at(cost, arrays[i]), level);
                json_array_append(row, value ? value : json_null());
            }
            json_array_append_new(rows, row);
        }
    }
    write_table(page, "", columns, rows, "costs");
}

/* The convergence cases with news, and if these are few, some others. */
static void write_plots(stg_page *page, const json_t *cases, const json_t *before,
                        const json_t *after)
{
    static const struct {
        const char *verdict;
        bool moved;
        int limit;
    } groups[] = {{"broken", true, MOST_PLOTTED},
                  {"changed", true, MOST_PLOTTED},
                  {"new", false, MOST_PLOTTED},
                  {"round-off", false, FEWEST_PLOTTED},
                  {"identical", false, FEWEST_PLOTTED}};
    int shown = 0;
    for (size_t g = 0; g < sizeof groups / sizeof *groups; g++) {
        STG_EACH (judged, cases) {
            const json_t *entry = stg_compare_partner(after, judged);
            if (shown >= groups[g].limit || !stg_text_is(judged, "verdict", groups[g].verdict) ||
                !stg_entry_is(entry, "converge") ||
                !stg_member(entry, "values", "levels.0.errors.rho"))
                continue;
            if (shown++ == 0)
                stg_html_new(
                    page, json_integer(MOST_PLOTTED),
                    "<h2>Convergence</h2>\n<p class=\"note\">At most {.} cases, those that "
                    "moved first.</p>\n");
            stg_html_new(page, json_pack("[Os]", judged, tone_of(judged)),
                         "<h3>{0.name} <span class=\"badge {1}\">{0.verdict}</span></h3>\n");
            stg_figure_before_and_after(page, stg_compare_partner(before, entry), entry,
                                        groups[g].moved);
        }
    }
}

static void write_cases(stg_page *page, const json_t *cases)
{
    static const stg_column columns[] = {
        {"case", "<span class=\"note\">{0}.</span> {2.name}"},
        {"verdict", "<span class=\"badge {1}\">{2.verdict}</span>"},
        {">moved / rounding", "{3}{?3}{?2.measured}{:} §{/}{/}"},
        {"command", "{#2}" STG_COMMAND "{/}"},
        {0}};
    json_t *rows = json_array();
    STG_EACH (entry, cases) {
        const double distance = stg_json_number(entry, "distance");
        const bool moved = distance > 0 && !stg_text_is(entry, "verdict", "broken");
        const stg_phrase size = stg_phrase_of(distance > 1e99 ? "∞" : "%.2g", distance);
        json_array_append_new(rows, json_pack("[isOs]", (int)entry_at + 1, tone_of(entry), entry,
                                              moved ? size.text : ""));
    }
    stg_html(page, NULL, "<h2>Every case</h2>\n");
    stg_figure_distances(page, cases);
    write_table(page, "", columns, rows, "cases");
}

stg_status stg_compare_page_write(const json_t *comparison, const json_t *before,
                                  const json_t *after, const stg_site *site, stg_error *error)
{
    stg_page page;
    STG_PROPAGATE(stg_page_open(&page, site, "Before and after", error));
    stg_page_verdict(&page, tone_of(comparison), stg_json_text(comparison, "verdict"),
                     stg_json_text(comparison, "summary"));
    json_object_set_new(page.frame, "site",
                        json_pack("{sO* sO*}", "revision",
                                  stg_json_at(comparison, "after.build.revision"), "before",
                                  stg_json_at(comparison, "before.build.revision")));
    write_diagnosis(&page, comparison);
    write_failures(&page, comparison);
    write_newcomers(&page, comparison);
    write_costs(&page, json_object_get(comparison, "costs"));
    write_plots(&page, json_object_get(comparison, "cases"), before, after);
    write_moves(&page, comparison);
    write_cases(&page, json_object_get(comparison, "cases"));
    write_sides(&page, comparison);
    return stg_page_close(&page, "index.html", error);
}
