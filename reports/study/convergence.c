/* The index's plots, and the pages of orders and of problems. */
#include <math.h>

#include "reports/study/curves.h"
#include "reports/study/levels.h"
#include "reports/study/sections.h"
#include "verify/measure/norms.h"
#include "verify/record/query.h"

/* Adds each field's stg_order_view, and the count and errors of its levels. */
static void add_orders(json_t *row)
{
    const json_t *record = json_object_get(row, "record");
    for (int f = 0; f < STG_SHOWN_FIELDS; f++)
        json_object_set_new(row, stg_shown_fields[f].key,
                            stg_order_view(record, stg_shown_fields[f].key, STG_L1));
    json_object_set(row, "errors", stg_member(row, "run", stg_errors_key(record)));
    json_object_set_new(
        row, "levels",
        json_integer((json_int_t)json_array_size(json_object_get(record, "levels"))));
}

#define ORDER_OF(key) "{@" key ".value:.2f}{#" key "}" STG_ORDER "{/}"

void stg_section_orders(stg_page *page, const json_t *views)
{
    static const stg_column columns[] = {
        STG_CASE_COLUMNS,
        {">order of ρ", ORDER_OF("rho")},
        {">order of u", ORDER_OF("u")},
        {">order of p", ORDER_OF("p")},
        {">order of e", ORDER_OF("e")},
        {">levels", "{levels}"},
        {">cells", "{run.cells:.0f}"},
        {">error of ρ", "{@errors.rho:.2e}{?run.differences}‡ {/}{errors.rho:.2e}"},
        {">distance", "{record.distance:.1e}"},
        {0}};
    json_t *rows = stg_rows_by_problem(views);
    STG_EACH (row, rows)
        add_orders(row);
    stg_html(
        page, NULL,
        "<p class=\"note\">The order of each mean (L¹) error, fitted over all levels. The cells "
        "and the error are the finest level's. The distance is the largest share of a field's "
        "range by which the limit of the levels may be off, in means over about half of the "
        "flow.</p>\n");
    stg_page_table(page, columns, rows, "convergence");
    stg_explain_families(page, views);
    json_decref(rows);
}

static void show_weaknesses(stg_page *page, const json_t *views)
{
    static const stg_column columns[] = {
        {"problem", "<b>{0.record.case.problem}</b>"},
        {"what goes wrong", "{0.record.case.caveat}"},
        {"cases", "<small class=\"list\">{#.}" STG_LINK " {/}</small>"},
        {0}};
    json_t *groups = STG_GROUPS(views, "record.case.caveat"), *rows = json_array();
    STG_EACH (group, groups)
        if (*stg_json_text(group, "0.record.case.caveat"))
            json_array_append(rows, group);
    stg_html(
        page, rows,
        "{?.}<h2 id=\"weaknesses\">Known weaknesses</h2>\n<p class=\"note\">The scheme is known "
        "to do badly here, whether or not these cases pass.</p>\n{/}");
    stg_page_table(page, columns, rows, "problems.weaknesses");
    json_decref(rows);
    json_decref(groups);
}

/* The first `converge` case, or else the first run. */
static const json_t *leader_of(const json_t *views)
{
    const json_t *leader = NULL;
    STG_EACH (view, views)
        if (json_object_get(view, "run") && !stg_entry_is_control(view) &&
            (!leader || (stg_entry_is(view, "converge") && !stg_entry_is(leader, "converge"))))
            leader = view;
    return leader;
}

/* The most telling picture of a case's flow. */
static void show_flow(stg_page *page, const json_t *view)
{
    const bool strip = stg_run_is_strip(json_object_get(view, "run"));
    const bool uniform = stg_json_number(view, "run.ranges.rho") == 0;
    const char *const topics[] = {strip     ? "rho"
                                  : uniform ? "field-speed"
                                            : "field-rho",
                                  "rho", "errors", "minima"};
    for (size_t i = 0; view && i < sizeof topics / sizeof *topics; i++)
        if (stg_show_case_plot(page, view, topics[i]))
            return;
}

void stg_section_problems(stg_page *page, const json_t *views)
{
    json_t *rows = stg_rows_by_problem(views), *groups = STG_GROUPS(rows, "record.case.problem");
    stg_html(page, NULL,
             "<p class=\"note\">One case of each problem. <a href=\"cases.html\">All cases</a> "
             "lists the others.</p>\n");
    STG_EACH (group, groups) {
        const json_t *leader = leader_of(group);
        stg_page_caption(page, leader,
                         "<b>{record.case.problem}</b> " STG_BADGE
                         " <a href=\"{page}\">The case</a> ·");
        show_flow(page, leader);
    }
    show_weaknesses(page, views);
    stg_explain_families(page, views);
    json_decref(groups);
    json_decref(rows);
}

/* The density's errors, or the velocity's where the density is not measured, from (1, 1) on. */
static void add_decay(stg_plot *plot, const json_t *record)
{
    const size_t first = plot->count;
    const bool has_density = stg_json_number(record, "orders.rho.expected") > 0 &&
                             !stg_flag(record, "orders.rho.round_off");
    if (!has_density && stg_flag(record, "orders.u.round_off"))
        return;
    stg_plot_errors(plot, record, has_density ? "rho" : "u", stg_size_key(record));
    for (size_t i = plot->count; i-- > first;) {
        const stg_plot_datum start = plot->data[first], *own = &plot->data[i];
        plot->data[i] =
            (stg_plot_datum){own->x / start.x, own->y / start.y, NAN, NAN, own->series, i == first};
    }
}

void stg_show_overview(stg_page *page, const json_t *views)
{
    static const struct {
        const char *status, *label;
        stg_colour colour;
    } kinds[] = {{"pass", "pass", STG_PASS_COLOUR},
                 {"caught", "wrong on purpose", STG_SKIP_COLOUR},
                 {"inconclusive", "inconclusive", STG_WARN_COLOUR},
                 {"fail", "fail", STG_FAIL_COLOUR}};
    stg_plot plot = {"How the errors fall", "a line for each convergence case",
                     .x = STG_LOG_AXIS("mesh size or step, over the first level's"),
                     .y = STG_LOG_AXIS("error of the density, over the first level's")};
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        bool begun = false;
        STG_EACH (view, views) {
            if (!stg_text_is(view, "status", kinds[k].status) ||
                !stg_json_at(view, "record.levels.1"))
                continue;
            if (!begun)
                stg_plot_series(&plot, k == 0 ? STG_THIN_LINE : STG_LINE, "%s", kinds[k].label);
            stg_plot_colour(&plot, kinds[k].colour);
            begun = true;
            add_decay(&plot, json_object_get(view, "record"));
        }
    }
    double finest = 1;
    for (size_t i = 0; i < plot.count; i++)
        finest = fmin(finest, plot.data[i].x);
    for (int halves = 1; finest < 1 && halves <= 2; halves++) {
        stg_plot_series(&plot, STG_GUIDE_LINE, "order %s", halves == 1 ? "½" : "1");
        stg_plot_point(&plot, finest, pow(finest, halves / 2.0));
        stg_plot_point(&plot, 1, 1);
    }
    stg_page_plot(page, &plot, "plots/study-overview.svg");
    show_flow(page, leader_of(views));
}
