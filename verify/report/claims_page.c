#include "verify/report/claims_page.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "verify/check.h"
#include "verify/claims/claims.h"
#include "verify/report/entry.h"

static bool asks_for_claims(const json_t *entry)
{
    static const char command[] = "stagger claims";
    return !stg_entry_is_control(entry) &&
           (stg_entry_is(entry, "claims") ||
            strncmp(stg_json_text(entry, "command"), command, strlen(command)) == 0);
}

bool stg_results_have_claims(const json_t *results)
{
    const json_t *cases = json_object_get(results, "cases");
    for (size_t i = 0; i < json_array_size(cases); i++)
        if (asks_for_claims(json_array_get(cases, i)))
            return true;
    return false;
}

static stg_axis axis_of(const json_t *axis)
{
    return (stg_axis){stg_json_text(axis, "label"),
                      .scale = json_is_true(json_object_get(axis, "log")) ? STG_LOG : STG_LINEAR};
}

static void widen(stg_axis *axis, const json_t *value)
{
    const double y = json_number_value(value);
    if (json_is_number(value) && (axis->scale == STG_LINEAR || y > 0)) {
        axis->low = fmin(axis->low, y);
        axis->high = fmax(axis->high, y);
    }
}

/* One range for the experiment and its control, so that a stall looks flat beside a decay. */
static stg_axis common_axis(json_t *const figures[2])
{
    stg_axis axis = axis_of(json_object_get(figures[0], "y"));
    axis.low = HUGE_VAL;
    axis.high = -HUGE_VAL;
    for (int side = 0; side < 2; side++) {
        const json_t *all = json_object_get(figures[side], "series");
        for (size_t i = 0; i < json_array_size(all); i++) {
            const json_t *y = json_object_get(json_array_get(all, i), "y");
            for (size_t point = 0; point < json_array_size(y); point++)
                widen(&axis, json_array_get(y, point));
        }
        const char *label = NULL;
        json_t *marks = json_object_get(figures[side], "marks"), *mark = NULL;
        json_object_foreach (marks, label, mark) {
            widen(&axis, mark);
        }
    }
    if (!(axis.low < axis.high))
        return axis_of(json_object_get(figures[0], "y"));
    const double room =
        axis.scale == STG_LOG ? pow(axis.high / axis.low, 0.08) : 0.05 * (axis.high - axis.low);
    axis.low = axis.scale == STG_LOG ? axis.low / room : axis.low - room;
    axis.high = axis.scale == STG_LOG ? axis.high * room : axis.high + room;
    return axis;
}

static void show_figure(stg_page *page, const json_t *figure, stg_axis y_axis, const char *file)
{
    enum { MOST_MARKS = 12 };
    stg_plot plot = {.title = stg_json_text(figure, "title"),
                     .x = axis_of(json_object_get(figure, "x")),
                     .y = y_axis};
    const json_t *all = json_object_get(figure, "series");
    for (size_t i = 0; i < json_array_size(all); i++) {
        const json_t *series = json_array_get(all, i), *x = json_object_get(series, "x");
        stg_plot_series(&plot, json_array_size(x) > MOST_MARKS ? STG_LINE : STG_MARKED_LINE, "%s",
                        stg_json_text(series, "label"));
        stg_plot_arrays(&plot, x, json_object_get(series, "y"));
    }
    const char *label = NULL;
    json_t *marks = json_object_get(figure, "marks"), *y = NULL;
    json_object_foreach (marks, label, y) {
        stg_plot_level(&plot, json_number_value(y), label);
    }
    stg_page_plot(page, &plot, file);
}

/* In a control, failing is what a check should do. */
static void show_checks(stg_page *page, const json_t *checks, bool control)
{
    stg_page_table(page, "|check|>value|>limit");
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        const bool failed = stg_check_failed(check);
        stg_html(page, "<tr><td>");
        stg_page_badge(page,
                       failed != control ? "fail"
                       : control         ? "warn"
                                         : "pass",
                       failed ? "fails" : "holds");
        stg_html(page,
                 "</td><td>%s<br><small>%s</small></td><td class=\"n\">%.3g</td><td class=\"n\">%s "
                 "%.3g</td></tr>\n",
                 stg_json_text(check, "name"), stg_json_text(check, "detail"),
                 stg_json_number(check, "value"), stg_json_text(check, "relation"),
                 stg_json_number(check, "limit"));
    }
    stg_page_table_end(page);
}

static size_t failures(const json_t *checks)
{
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(checks); i++)
        count += stg_check_failed(json_array_get(checks, i));
    return count;
}

static const char *const sides[2] = {"experiment", "control"};

/* The two sides' figures of each kind share a row. */
static void show_figures(stg_page *page, const json_t *claim, size_t number)
{
    const char *key = NULL;
    json_t *figures = stg_member(claim, sides[0], "figures"), *figure = NULL;
    size_t row = 0;
    json_object_foreach (figures, key, figure) {
        json_t *const pair[2] = {figure,
                                 json_object_get(stg_member(claim, sides[1], "figures"), key)};
        for (int side = 0; side < 2; side++) {
            stg_html(page, "<div>");
            if (pair[side])
                show_figure(
                    page, pair[side], common_axis(pair),
                    stg_phrase_of("plots/claim-%zu-%zu-%s.svg", number, row, sides[side]).text);
            stg_html(page, "</div>\n");
        }
        row++;
    }
}

/* What stands between backquotes is code. */
static void show_finding(stg_page *page, const char *text)
{
    stg_html(page, "<p class=\"callout warn\">");
    for (bool code = false; *text; code = !code) {
        const size_t length = strcspn(text, "`");
        char *part = strndup(text, length);
        stg_html(page, code ? "<code>%s</code>" : "%s", part ? part : "");
        free(part);
        text += length + (text[length] != '\0');
    }
    stg_html(page, "</p>\n");
}

static void show_claim(stg_page *page, const json_t *claim, size_t number)
{
    enum { MOST_ROWS_OPEN = 7 };
    const char *name = stg_json_text(claim, "name"),
               *tone = stg_check_failed(claim) ? "fail" : "pass";
    stg_html(page, "<h2 id=\"%s\"><span id=\"claim-%zu\">%s</span> ", name, number, name);
    stg_page_badge(page, tone, tone);
    stg_html(page, "</h2>\n<p><b>%s.</b> %s</p>\n", stg_json_text(claim, "source"),
             stg_json_text(claim, "statement"));
    if (json_object_get(claim, "finding"))
        show_finding(page, stg_json_text(claim, "finding"));
    stg_page_command(page, stg_json_text(claim, "command"));
    stg_html(page,
             "<div class=\"pair\">\n<p><b>Experiment.</b> %s</p>\n"
             "<p><b>Control, which must fail.</b> %s</p>\n",
             stg_json_text(claim, "experiment.method"), stg_json_text(claim, "control.method"));
    show_figures(page, claim, number);
    for (int side = 0; side < 2; side++) {
        const json_t *checks = stg_member(claim, sides[side], "checks");
        const size_t count = json_array_size(checks), failed = failures(checks);
        stg_html(page, "<details%s><summary>%zu of %zu checks %s</summary>\n",
                 count <= MOST_ROWS_OPEN || stg_check_failed(claim) ? " open" : "",
                 side == 0 ? count - failed : failed, count, side == 0 ? "hold" : "fail");
        show_checks(page, checks, side == 1);
        stg_html(page, "</details>\n");
    }
    stg_html(page, "</div>\n");
}

static void show_summary(stg_page *page, const json_t *claims, const json_t *missing)
{
    const size_t count = json_array_size(claims), failed = failures(claims);
    const bool passed = count > 0 && failed == 0 && json_array_size(missing) == 0;
    stg_page_verdict(page, passed ? "pass" : "fail", passed ? "PASS" : "FAIL",
                     stg_phrase_of("%zu of %zu claims hold, with a control that fails. Those "
                                   "marked below correct what the paper prints.%s",
                                   count - failed, count,
                                   json_array_size(missing) > 0 ? " Others were not measured." : "")
                         .text);
    for (size_t i = 0; i < json_array_size(missing); i++)
        stg_html(page, "<p class=\"callout fail\">%s: %s</p>\n",
                 stg_json_text(json_array_get(missing, i), "name"),
                 stg_json_text(json_array_get(missing, i), "missing"));
    stg_html(
        page,
        "<p>The paper is Herbin, Latché, Minjeaud and Therme, <i>Conservativity and weak "
        "consistency of a class of staggered finite volume methods for the Euler equations</i>. "
        "Meshes are random unless stated. A limit is judged by its rate in the cell size: the "
        "value is the less favourable of the end of its 95%% interval and the rate on the finer "
        "meshes.</p>\n");
    stg_page_table(page, "|claim|source|statement");
    for (size_t i = 0; i < count; i++) {
        const json_t *claim = json_array_get(claims, i);
        const char *tone = stg_check_failed(claim) ? "fail" : "pass";
        stg_html(page, "<tr><td>");
        stg_page_badge(page, tone, tone);
        stg_html(page,
                 "</td><td class=\"name\"><a href=\"#claim-%zu\">%s</a></td><td "
                 "class=\"name\">%s</td><td>%s ",
                 i, stg_json_text(claim, "name"), stg_json_text(claim, "source"),
                 stg_json_text(claim, "statement"));
        const char *options = strstr(stg_json_text(claim, "command"), "--");
        if (options)
            stg_html(page, "<code>%s</code> ", options);
        if (json_object_get(claim, "finding"))
            stg_page_badge(page, "warn", "corrects the paper");
        stg_html(page, "</td></tr>\n");
    }
    stg_page_table_end(page);
}

/* Into the paper's order, however the study splits them. Names that this build lacks come first. */
static bool sort_claims(json_t *claims)
{
    const char *name = NULL, *summary = NULL;
    for (int index = 0; stg_claim_entry(index, &name, &summary); index++)
        for (size_t i = 0, left = json_array_size(claims); left > 0; left--) {
            json_t *claim = json_array_get(claims, i);
            if (!stg_text_is(claim, "name", name))
                i++;
            else if (json_array_append(claims, claim) != 0 || json_array_remove(claims, i) != 0)
                return false;
        }
    return true;
}

stg_status stg_claims_page_write(const json_t *results, const stg_site *site, stg_error *error)
{
    stg_status status = STG_OK;
    stg_page page = {0};
    json_t *claims = json_array(), *missing = json_array();
    const json_t *cases = json_object_get(results, "cases");
    bool whole = claims && missing;
    for (size_t i = 0; whole && i < json_array_size(cases); i++) {
        json_t *entry = json_array_get(cases, i), *made = stg_json_at(entry, "record.claims");
        if (asks_for_claims(entry))
            whole = (json_array_size(made) > 0 ? json_array_extend(claims, made)
                                               : json_array_append(missing, entry)) == 0;
    }
    STG_TRY(STG_ALLOCATED(whole && sort_claims(claims), error));
    STG_TRY(stg_page_open(&page, site, "claims.html", "Claims of the paper", error));
    stg_html(&page, "<nav><a href=\"index.html\">The whole report</a></nav>\n");
    show_summary(&page, claims, missing);
    for (size_t i = 0; i < json_array_size(claims); i++)
        show_claim(&page, json_array_get(claims, i), i);
    status = stg_page_close(&page, error);
done:
    json_decref(claims);
    json_decref(missing);
    return status;
}
