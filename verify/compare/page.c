/* The before-and-after page. */
#include <string.h>

#include "verify/check.h"
#include "verify/compare/compare.h"
#include "verify/compare/cost.h"
#include "verify/compare/figures.h"
#include "verify/compare/output.h"

enum { MOST_PLOTTED = 10, FEWEST_PLOTTED = 2, FAILURES_ON_SHOW = 20 };

static const char *tone_of(const json_t *subject)
{
    if (!stg_checks_pass(json_object_get(subject, "checks")))
        return "fail";
    return stg_text_is(subject, "verdict", "changed") ? "warn"
           : stg_text_is(subject, "verdict", "new")   ? "skip"
                                                      : "pass";
}

static void write_sides(stg_page *page, const json_t *comparison)
{
    static const char *const sides[] = {"before", "after"};
    stg_page_table(page, "|results|>revision|compiler and flags");
    for (int i = 0; i < 2; i++) {
        const json_t *side = json_object_get(comparison, sides[i]);
        stg_html(page, "<tr><td>%s</td><td><code>%s</code>", sides[i],
                 stg_json_text(side, "source"));
        if (*stg_json_text(side, "reason"))
            stg_html(page, "<br>accepted for this reason: %s", stg_json_text(side, "reason"));
        stg_html(page,
                 "</td><td class=\"n\"><code>%s</code></td><td class=\"note\">%s<br>%s</td></tr>\n",
                 stg_json_text(side, "build.revision"), stg_json_text(side, "build.compiler"),
                 stg_json_text(side, "build.flags"));
    }
    stg_page_table_end(page);
}

static void write_first_break(stg_page *page, const json_t *found)
{
    const json_t *smallest = json_object_get(found, "smallest");
    stg_html(page, "<h2>What breaks first</h2>\n<p class=\"callout fail\"><strong>%s</strong>",
             stg_json_text(found, "check"));
    if (json_object_get(found, "equation"))
        stg_html(page, ", at %s of “%s”:<br><code>%s</code></p>\n", stg_break_place(found).text,
                 stg_json_text(found, "case"), stg_json_text(found, "equation"));
    else
        stg_html(page, ", in “%s”. %s</p>\n", stg_json_text(found, "case"),
                 stg_json_text(found, "detail"));
    stg_page_command(page, stg_json_text(found, "command"));
    if (!smallest)
        return;
    stg_html(page, "<p>The smallest case found that shows it has %s:</p>\n",
             stg_break_size(smallest).text);
    stg_page_command(page, stg_json_text(smallest, "command"));
}

/* {CHECK: the number of cases in which it fails} */
static json_t *tally_failures(const json_t *cases)
{
    json_t *tally = json_object();
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *checks = json_object_get(json_array_get(cases, i), "checks");
        for (size_t c = 0; c < json_array_size(checks); c++) {
            const char *name = stg_json_text(json_array_get(checks, c), "name");
            if (stg_check_failed(json_array_get(checks, c)))
                json_object_set_new(
                    tally, name,
                    json_integer(json_integer_value(json_object_get(tally, name)) + 1));
        }
    }
    return tally;
}

static void write_failures(stg_page *page, const json_t *comparison)
{
    const json_t *checks = json_object_get(comparison, "checks");
    if (stg_checks_pass(checks))
        return;
    json_t *tally = tally_failures(json_object_get(comparison, "cases"));
    const char *name = NULL;
    json_t *count = NULL;
    long failures = 0;
    stg_html(page, "<h2>Failures</h2>\n<p>");
    json_object_foreach (tally, name, count) {
        stg_page_badge(page, "fail",
                       stg_phrase_of("%s × %lld", name, json_integer_value(count)).text);
        stg_html(page, " ");
        failures += (long)json_integer_value(count);
    }
    json_decref(tally);
    stg_html(page, "</p>\n<details%s><summary>Every failed check</summary>\n",
             failures <= FAILURES_ON_SHOW ? " open" : "");
    stg_page_failures(page, checks);
    stg_html(page, "</details>\n");
}

static void write_move(stg_page *page, const char *name, const json_t *move)
{
    const bool better = stg_text_is(move, "trend", "better");
    stg_html(page,
             "<tr><td>%s</td><td>%s</td><td class=\"n\">%.6g</td><td class=\"n\">%.6g</td>"
             "<td class=\"n\">%s</td><td class=\"n note\">%.1e</td><td>",
             name, stg_json_text(move, "quantity"), stg_json_number(move, "before"),
             stg_json_number(move, "after"), stg_move_size(move).text,
             stg_json_number(move, "allowance"));
    stg_page_badge(page,
                   better                                ? "pass"
                   : stg_text_is(move, "trend", "worse") ? "warn"
                                                         : "skip",
                   stg_json_text(move, "trend"));
    stg_html(page, "</td></tr>\n");
}

static void write_moves(stg_page *page, const json_t *comparison)
{
    const json_t *cases = json_object_get(comparison, "cases");
    size_t rows = 0;
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        if (!stg_text_is(entry, "verdict", "changed"))
            continue;
        json_t *shown = stg_moves_shown(entry, stg_json_number(comparison, "margin"));
        for (size_t j = 0; j < json_array_size(shown); j++) {
            if (rows++ == 0) {
                stg_html(page, "<h2>What moved</h2>\n");
                stg_page_table(page, "case|quantity|>before|>after|>change|>rounding explains|");
            }
            write_move(page, j == 0 ? stg_json_text(entry, "name") : "", json_array_get(shown, j));
        }
        json_decref(shown);
    }
    if (rows > 0)
        stg_page_table_end(page);
}

static void write_cost(stg_page *page, const json_t *cost)
{
    const json_t *a = stg_json_at(cost, "sides.0"), *b = stg_json_at(cost, "sides.1");
    for (size_t i = 0; i < json_array_size(json_object_get(b, "cells")); i++) {
        stg_html(page,
                 "<tr><td>%s</td><td class=\"n\">%.0f</td><td class=\"n\">%.3e</td><td "
                 "class=\"n\">%.1e</td>"
                 "<td class=\"n\">%.3e</td><td class=\"n\">%.1e</td><td>",
                 i == 0 ? stg_json_text(cost, "name") : "", stg_cost_at(b, "cells", i),
                 stg_cost_at(a, "error", i), stg_cost_at(a, "seconds", i),
                 stg_cost_at(b, "error", i), stg_cost_at(b, "seconds", i));
        stg_html(page, "%s</td></tr>\n", i == 0 ? stg_cost_remark(cost).text : "");
    }
}

static void write_costs(stg_page *page, const json_t *costs)
{
    if (json_array_size(costs) == 0)
        return;
    stg_html(page, "<h2>Error against cost</h2>\n");
    for (size_t i = 0; i < json_array_size(costs); i++)
        stg_figure_cost(page, json_array_get(costs, i), i);
    stg_page_table(page, "case|>cells|>error before|>seconds|>error after|>seconds|");
    for (size_t i = 0; i < json_array_size(costs); i++)
        write_cost(page, json_array_get(costs, i));
    stg_page_table_end(page);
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
        for (size_t i = 0; shown < groups[g].limit && i < json_array_size(cases); i++) {
            const json_t *judged = json_array_get(cases, i);
            const json_t *entry = stg_compare_partner(after, judged);
            if (!stg_text_is(judged, "verdict", groups[g].verdict) ||
                !stg_entry_is(entry, "converge") ||
                !stg_member(entry, "values", "levels.0.errors.rho"))
                continue;
            if (shown++ == 0)
                stg_html(page,
                         "<h2>Convergence</h2>\n<p class=\"note\">At most %d cases, those that "
                         "moved first.</p>\n",
                         MOST_PLOTTED);
            stg_html(page, "<h3>%s ", stg_json_text(entry, "name"));
            stg_page_badge(page, tone_of(judged), groups[g].verdict);
            stg_html(page, "</h3>\n");
            stg_figure_before_and_after(page, stg_compare_partner(before, entry), entry,
                                        groups[g].moved);
        }
    }
}

static void write_cases(stg_page *page, const json_t *cases)
{
    stg_html(page, "<h2>Every case</h2>\n");
    stg_figure_distances(page, cases);
    stg_page_table(page, ">|verdict|case|>moved / rounding|command");
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        const double distance = stg_json_number(entry, "distance");
        stg_html(page, "<tr><td class=\"n note\">%zu</td><td>", i + 1);
        stg_page_badge(page, tone_of(entry), stg_json_text(entry, "verdict"));
        stg_html(page, "</td><td>%s</td><td class=\"n\">", stg_json_text(entry, "name"));
        if (distance > 0 && !stg_text_is(entry, "verdict", "broken"))
            stg_html(page, "%s%s", distance > 1e99 ? "∞" : stg_phrase_of("%.2g", distance).text,
                     json_is_true(json_object_get(entry, "measured")) ? "" : " *");
        stg_html(page, "</td><td><code>%s</code></td></tr>\n", stg_json_text(entry, "command"));
    }
    stg_page_table_end(page);
    stg_html(page, "<p class=\"note\">* No nudged reruns: only the resolution of the numbers "
                   "themselves was allowed for.</p>\n");
}

stg_status stg_compare_page_write(const json_t *comparison, const json_t *before,
                                  const json_t *after, const stg_site *site, stg_error *error)
{
    stg_page page;
    STG_PROPAGATE(stg_page_open(&page, site, "index.html", "Before and after", error));
    stg_page_verdict(&page, tone_of(comparison), stg_json_text(comparison, "verdict"),
                     stg_json_text(comparison, "summary"));
    write_sides(&page, comparison);
    if (json_object_get(comparison, "first_break"))
        write_first_break(&page, json_object_get(comparison, "first_break"));
    write_failures(&page, comparison);
    write_costs(&page, json_object_get(comparison, "costs"));
    write_plots(&page, json_object_get(comparison, "cases"), before, after);
    write_moves(&page, comparison);
    write_cases(&page, json_object_get(comparison, "cases"));
    return stg_page_close(&page, error);
}
