/* The index's opening plots, and its sections on errors and orders. */
#include <math.h>

#include "reports/study/curves.h"
#include "reports/study/levels.h"
#include "reports/study/sections.h"
#include "verify/measure/norms.h"
#include "verify/record/query.h"

/* A copy of the view with each field's stg_order_view, and the count and errors of its levels. */
static json_t *with_orders(json_t *view)
{
    const json_t *record = json_object_get(view, "record");
    json_t *row = json_copy(view);
    for (int f = 0; f < STG_SHOWN_FIELDS; f++)
        json_object_set_new(row, stg_shown_fields[f].key,
                            stg_order_view(record, stg_shown_fields[f].key, STG_L1));
    json_object_set(row, "errors", stg_member(view, "run", stg_errors_key(record)));
    json_object_set_new(
        row, "levels",
        json_integer((json_int_t)json_array_size(json_object_get(record, "levels"))));
    return row;
}

void stg_section_orders(stg_page *page, const json_t *views)
{
    static const stg_column columns[] = {
        STG_CASE_COLUMNS,
        {">levels", "{levels}"},
        {">cells", "{run.cells:.0f}"},
        {">error of ρ", "{?run.differences}‡ {/}{errors.rho:.2e}"},
        {">distance", "{?record.distance}{record.distance:.1e}{/}"},
        {">order of ρ", "{#rho}" STG_ORDER "{/}"},
        {">order of u", "{#u}" STG_ORDER "{/}"},
        {">order of p", "{#p}" STG_ORDER "{/}"},
        {">order of e", "{#e}" STG_ORDER "{/}"},
        {0}};
    json_t *rows = json_array();
    STG_EACH (view, views)
        json_array_append_new(rows, with_orders(view));
    stg_html(page, NULL,
             "<p class=\"note\">The order of each L¹ error, fitted over all levels, ± its 95% "
             "interval; in brackets, the order that theory gives a first-order scheme. The cells "
             "and the error are the finest level's. The distance is the largest share of a field's "
             "range by which the limit of the levels may be off, in means over about half of the "
             "flow.<br>* Not yet in the asymptotic range. † Not judged: the case's page says why. "
             "‡ The difference from the level before: there is no exact solution, or only the time "
             "step is refined.</p>\n");
    stg_page_table(page, columns, rows);
    json_decref(rows);
}

void stg_section_weaknesses(stg_page *page, const json_t *views)
{
    static const stg_column columns[] = {
        {"problem", "<b>{0.record.case.problem}</b>"},
        {"what goes wrong",
         "{0.record.case.caveat}<br><small class=\"list\">{#.}" STG_LINK " {/}</small>"},
        {0}};
    json_t *groups = STG_GROUPS(views, "record.case.caveat");
    stg_html(page, NULL,
             "<p class=\"note\">The scheme is known to do badly here, whether or not these cases "
             "pass.</p>\n");
    stg_page_table(page, columns, groups);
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

/* So many of the case's plots, the most telling first. */
static void show_plots(stg_page *page, const json_t *view, int count)
{
    const bool strip = stg_run_is_strip(json_object_get(view, "run"));
    const char *const topics[] = {"errors",          "rho",    strip ? "u" : "field-rho",
                                  "field-rho_error", "minima", "remainder"};
    for (size_t i = 0; view && count > 0 && i < sizeof topics / sizeof *topics; i++)
        count -= stg_show_case_plot(page, view, topics[i]);
}

void stg_section_problems(stg_page *page, const json_t *views)
{
    json_t *groups = STG_GROUPS(views, "record.case.problem");
    stg_html(page, NULL,
             "<p class=\"note\">One case for each problem. Errors are L¹ norms per unit volume, "
             "against exact cell means.</p>\n");
    STG_EACH (group, groups) {
        const json_t *view = leader_of(group);
        stg_html(page, view, "<h3>" STG_LINK " " STG_BADGE "</h3>\n" STG_COMMAND STG_CAVEAT);
        stg_show_levels(page, view);
        show_plots(page, view, 3);
        stg_html(page, group,
                 "{?1}<p class=\"note list\">All its cases: {#.}" STG_LINK " {/}</p>\n{/}");
    }
    json_decref(groups);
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
    static const char *const statuses[] = {"pass", "fail", "inconclusive", "caught"};
    stg_plot plot = {.title = "Every convergence case",
                     .x = STG_LOG_AXIS("mesh size or step, over the first level's"),
                     .y = STG_LOG_AXIS("L¹ error of ρ, over the first level's")};
    for (size_t s = 0; s < sizeof statuses / sizeof *statuses; s++) {
        bool begun = false;
        STG_EACH (view, views) {
            if (!stg_text_is(view, "status", statuses[s]) || !stg_json_at(view, "record.levels.1"))
                continue;
            if (!begun)
                stg_plot_series(&plot, STG_THIN_LINE, "%s",
                                stg_entry_is_control(view) ? "wrong on purpose" : statuses[s]);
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
    show_plots(page, leader_of(views), 2);
}
