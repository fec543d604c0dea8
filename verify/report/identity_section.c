#include <math.h>

#include "verify/check.h"
#include "verify/report/figures.h"
#include "verify/report/sections.h"

/* Its value is in machine epsilons. */
static bool is_residual(const json_t *check)
{
    return json_object_get(check, "checked") && !stg_text_is(check, "status", "skip");
}

static bool is_worse(const json_t *check, const json_t *worst)
{
    const double value = stg_json_number(check, "value");
    if (!worst || stg_check_failed(check) != stg_check_failed(worst))
        return !worst || stg_check_failed(check);
    return isnan(value) || value > stg_json_number(worst, "value");
}

const json_t *stg_worst_residual(const json_t *record)
{
    const json_t *checks = json_object_get(record, "checks");
    const json_t *worst = NULL;
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        if (is_residual(check) && is_worse(check, worst))
            worst = check;
    }
    return worst;
}

/* {CHECK: {check, entry, checked}}: each balance's worst case, in the order of the step. */
static json_t *worst_by_balance(const json_t *cases)
{
    json_t *balances = json_object();
    for (size_t i = 0; i < json_array_size(cases); i++) {
        json_t *entry = json_array_get(cases, i);
        const json_t *checks = stg_json_at(entry, "record.checks");
        for (size_t c = 0; stg_entry_is(entry, "identities") && c < json_array_size(checks); c++) {
            json_t *check = json_array_get(checks, c);
            const char *name = stg_json_text(check, "name");
            if (!json_object_get(check, "checked"))
                continue;
            if (!json_object_get(balances, name))
                json_object_set_new(balances, name,
                                    json_pack("{sO sf}", "first", check, "checked", 0.0));
            json_t *balance = json_object_get(balances, name);
            json_t *checked = json_object_get(balance, "checked");
            json_real_set(checked, json_real_value(checked) + stg_json_number(check, "checked"));
            if (is_residual(check) && is_worse(check, json_object_get(balance, "check")))
                json_object_update_new(balance,
                                       json_pack("{sO sO}", "check", check, "entry", entry));
        }
    }
    return balances;
}

static void show_residual(stg_page *page, const json_t *check)
{
    stg_html(page, "<td class=\"n %s\">%.3g</td>", check && stg_check_failed(check) ? "fail" : "",
             stg_json_number(check, "value"));
}

static void show_balances(stg_page *page, json_t *balances)
{
    const char *name = NULL;
    const json_t *balance = NULL;
    stg_page_table(page, "check|statement|>places × steps|>worst, in ε|in case");
    json_object_foreach (balances, name, balance) {
        const json_t *check = json_object_get(balance, "check");
        stg_html(page,
                 stg_text_is(balance, "first.group", "identity")
                     ? "<tr><td class=\"name\"><b>%s</b></td>"
                     : "<tr><td class=\"name\">%s</td>",
                 name);
        stg_html(page, "<td><code>%s</code></td><td class=\"n\">%.1e</td>",
                 stg_json_text(balance, "first.equation"), stg_json_number(balance, "checked"));
        show_residual(page, check);
        stg_html(page, "<td class=\"name\" title=\"%s\">", stg_json_text(check, "detail"));
        if (!check)
            stg_page_badge(page, "skip", "never checked");
        else if (stg_json_number(check, "value") != 0)
            stg_entry_link(page, json_object_get(balance, "entry"));
        stg_html(page, "</td></tr>\n");
    }
    stg_page_table_end(page);
}

/* The worst residual of one check over the cases on one shape of cell; 0 if none has it. */
static double worst_on_shape(const json_t *cases, const char *shape, const char *name)
{
    const json_t *worst = NULL;
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        const json_t *check = stg_check_find(stg_json_at(entry, "record.checks"), name);
        if (stg_entry_is(entry, "identities") && stg_text_is(entry, "record.case.shape", shape) &&
            is_residual(check) && is_worse(check, worst))
            worst = check;
    }
    return worst ? stg_json_number(worst, "value") : 0;
}

static void plot_shape(stg_plot *plot, const json_t *cases, const char *shape)
{
    /* Each shape stands a little to one side, so that equal residuals do not hide each other. */
    const double aside = 0.1 * (plot->series_count - 2);
    stg_plot_series(plot, STG_MARKS, "%s", shape);
    for (int t = 0; t < plot->tick_count; t++) {
        const double worst = worst_on_shape(cases, shape, plot->ticks[t].label);
        if (worst != 0)
            stg_plot_point(plot, plot->ticks[t].x + aside, worst);
    }
}

static void plot_residuals(stg_page *page, const json_t *cases, json_t *balances)
{
    stg_plot plot = {.title = "Worst residual of each identity (one of exactly 0 has no mark)",
                     .y = {.label = "residual, in machine epsilons", .scale = STG_LOG},
                     .wide = true};
    double limit = NAN;
    const char *name = NULL;
    const json_t *balance = NULL;
    json_object_foreach (balances, name, balance) {
        if (stg_text_is(balance, "first.group", "identity")) {
            stg_plot_tick(&plot, plot.tick_count, name);
            limit = stg_json_number(balance, "first.limit");
        }
    }
    json_t *shapes = json_object();
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        const char *shape = stg_json_text(entry, "record.case.shape");
        if (stg_entry_is(entry, "identities") && !json_object_get(shapes, shape)) {
            json_object_set_new(shapes, shape, json_true());
            plot_shape(&plot, cases, shape);
        }
    }
    json_decref(shapes);
    stg_plot_level(&plot, limit, stg_phrase_of("limit, %g", limit).text);
    stg_page_plot(page, &plot, "plots/study-residuals.svg");
}

static void show_runs(stg_page *page, const json_t *cases)
{
    stg_page_table(page, "|case|>cells|>steps|>worst, in ε|at|>min ρ|>min e|>min R|>energy drift");
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        const json_t *run = stg_entry_run(entry);
        if (!stg_entry_is(entry, "identities"))
            continue;
        const json_t *worst = stg_worst_residual(run);
        stg_entry_row(page, entry);
        stg_html(page, "<td class=\"n\">%.0f</td><td class=\"n\">%.0f</td>",
                 stg_json_number(run, "cells"), stg_json_number(run, "steps"));
        show_residual(page, worst);
        stg_html(page, "<td class=\"name\" title=\"%s\">%s</td>", stg_json_text(worst, "detail"),
                 stg_json_text(worst, "name"));
        stg_html(page,
                 "<td class=\"n\">%.3g</td><td class=\"n\">%.3g</td><td class=\"n\">%.2g</td>"
                 "<td class=\"n\">%.2g</td></tr>\n",
                 stg_json_number(run, "min.rho"), stg_json_number(run, "min.e"),
                 stg_json_number(run, "min.R"), stg_json_number(run, "drift.energy"));
    }
    stg_page_table_end(page);
}

void stg_section_identities(stg_page *page, const json_t *cases)
{
    json_t *balances = worst_by_balance(cases);
    stg_html(page, "<p class=\"note\">Every balance is rebuilt by the checker at every place and "
                   "step. A residual is |Σ terms| / Σ |terms|, in units of the machine epsilon ε. "
                   "The identities are in bold; the rest are their hypotheses and the scheme's "
                   "definition.</p>\n");
    plot_residuals(page, cases, balances);
    show_balances(page, balances);
    stg_html(page, "<h3>The runs</h3>\n");
    show_runs(page, cases);
    json_decref(balances);
}

/* How far the minimum of e falls below its first value. */
static double depth_of(const json_t *run)
{
    return stg_json_number(run, "min.e") / stg_json_number(run, "history.e.0");
}

void stg_section_positivity(stg_page *page, const json_t *cases)
{
    const json_t *hardest = NULL;
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        const json_t *run = stg_entry_run(entry);
        if (json_object_get(run, "history") && !stg_entry_is_control(entry) &&
            (!hardest || depth_of(run) < depth_of(stg_entry_run(hardest))))
            hardest = entry;
    }
    stg_html(page,
             "<p class=\"note\">ρ and e must stay above 0. The remainder R, which is 0 where the "
             "gas is uniform, must not fall below 0 by more than round-off in a scheme that "
             "promises so. Each case's page has its minima over time. The internal energy falls "
             "furthest in ");
    stg_entry_link(page, hardest);
    stg_html(page, ".</p>\n");
    stg_entry_command(page, hardest);
    stg_figure_minima(page, hardest);
}
