/* The page on the balances. It shows whatever checks the records hold. */
#include <math.h>

#include "reports/study/sections.h"
#include "verify/record/query.h"

/* Keeps in balances[NAME] the check's first instance, its worst, and the places that it checked. */
static void add_balance(json_t *balances, json_t *check, json_t *view)
{
    const char *name = stg_json_text(check, "name");
    if (!json_object_get(balances, name))
        json_object_set_new(balances, name, json_pack("{sO sf}", "first", check, "checked", 0.0));
    json_t *balance = json_object_get(balances, name),
           *checked = json_object_get(balance, "checked");
    json_real_set(checked, json_real_value(checked) + stg_json_number(check, "checked"));
    if (stg_is_counted_check(check) && stg_is_worse(check, json_object_get(balance, "worst")))
        json_object_update_new(balance,
                               json_pack("{sO sO*}", "worst", check, "view",
                                         stg_json_number(check, "value") != 0 ? view : NULL));
}

/* A new object {NAME: {first, worst, view, checked}}, in the order of the step. */
static json_t *balances_of(const json_t *views)
{
    json_t *balances = json_object();
    STG_EACH (view, views)
        STG_EACH (check, stg_json_at(view, "record.checks"))
            if (json_object_get(check, "checked"))
                add_balance(balances, check, view);
    return balances;
}

/* Draws the plot, whose ticks name some identities, with a series for each shape of cell. */
static void plot_residuals(stg_page *page, stg_plot *plot, const json_t *views, double limit)
{
    json_t *shapes = STG_GROUPS(views, "record.case.shape");
    STG_EACH (shape, shapes) {
        json_t *balances = balances_of(shape);
        /* Each shape stands a little to one side, so that equal residuals do not hide each other.
         */
        const double aside = 0.1 * ((double)shape_at - 2);
        stg_plot_series(plot, STG_MARKS, "%s", stg_json_text(shape, "0.record.case.shape"));
        for (int t = 0; t < plot->tick_count; t++) {
            const json_t *balance = json_object_get(balances, plot->ticks[t].label);
            if (json_object_get(balance, "view"))
                stg_plot_point(plot, t + aside, stg_json_number(balance, "worst.value"));
        }
        json_decref(balances);
    }
    json_decref(shapes);
    stg_plot_level(plot, limit, stg_phrase_of("limit, %g", limit).text);
    const size_t number = json_array_size(page->files);
    stg_page_plot(page, plot, stg_phrase_of("plots/study-residuals-%zu.svg", number).text);
}

#define WORST                                                     \
    "{@worst.value:.3g}<span{?worst.status=fail} class=\"tinted " \
    "fail\"{/}>{worst.value:.3g}</span>"

static void show_balances(stg_page *page, const json_t *views)
{
    static const stg_column by_balance[] = {
        {"check", "{?first.group=identity}<b class=\"name\">{first.name}</b>{:}"
                  "<span class=\"name\">{first.name}</span>{/}"},
        {"statement", "<code>{first.equation}</code>"},
        {">places × steps", "{checked:.1e}"},
        {">worst, in ε", WORST},
        {"in case", "{?worst}<span class=\"name\" title=\"{worst.detail}\">{#view}" STG_LINK
                    "{/}</span>{:}<span class=\"badge skip\">never checked</span>{/}"},
        {0}};
    static const stg_column by_run[] = {
        STG_CASE_COLUMNS,
        {">cells", "{run.cells:.0f}"},
        {">steps", "{run.steps:.0f}"},
        {">worst, in ε", WORST},
        {">in the check", "<span title=\"{worst.detail}\">{worst.name}</span>"},
        {">energy drift", "{run.drift.energy:.2g}"},
        {0}};
    json_t *balances = balances_of(views), *rows = json_array(), *balance = NULL;
    const char *name = NULL;
    double limit = NAN;
    stg_plot plot = {"The worst residual of each identity", "one of exactly 0 has no mark",
                     .x = STG_AXIS(""), .y = STG_LOG_AXIS("residual, in machine epsilons")};
    stg_html(page, NULL,
             "<p class=\"note\">Every balance is rebuilt by the checker at every place and step. A "
             "residual is |Σ terms| / Σ |terms|, in units of the machine epsilon ε.</p>\n");
    json_object_foreach (balances, name, balance) {
        json_array_append(rows, balance);
        if (!stg_text_is(balance, "first.group", "identity"))
            continue;
        if (plot.tick_count == STG_MAX_TICKS)
            plot_residuals(page, &plot, views, limit);
        stg_plot_tick(&plot, plot.tick_count, name);
        limit = stg_json_number(balance, "first.limit");
    }
    plot_residuals(page, &plot, views, limit);
    json_t *runs = stg_rows_by_problem(views);
    stg_html(page, NULL, "<h2>The runs</h2>\n");
    stg_page_table(page, by_run, runs, "identities.runs");
    stg_explain_families(page, views);
    stg_html(page, NULL,
             "<h2>The balances</h2>\n<p class=\"note\">The identities are in bold; the rest are "
             "their hypotheses and the scheme's definition.</p>\n");
    stg_page_table(page, by_balance, rows, "identities");
    json_decref(runs);
    json_decref(rows);
    json_decref(balances);
}

static void plot_precisions(stg_page *page, const json_t *views, const json_t *coarsest)
{
    const stg_phrase title =
        stg_phrase_of("%s on %s", stg_json_text(coarsest, "record.case.problem"),
                      stg_json_text(coarsest, "mesh"));
    stg_plot plot = {"Residuals against the precision", title.text,
                     .x = STG_LOG_AXIS("machine epsilon"),
                     .y = STG_LOG_AXIS("worst relative residual")};
    STG_EACH (identity, stg_json_at(coarsest, "record.checks")) {
        const char *name = stg_json_text(identity, "name");
        if (!stg_is_counted_check(identity) || !stg_text_is(identity, "group", "identity") ||
            stg_json_number(identity, "value") == 0)
            continue;
        stg_plot_series(&plot, STG_MARKED_LINE, "%s", name);
        for (const json_t *view = coarsest; view; view = stg_precision_neighbour(views, view, -1)) {
            const json_t *check = stg_named(stg_json_at(view, "record.checks"), name);
            const double epsilon = stg_json_number(view, "record.build.epsilon");
            stg_plot_point(&plot, epsilon, stg_json_number(check, "value") * epsilon);
        }
    }
    stg_plot_slope(&plot, 1);
    stg_page_plot(page, &plot, stg_plot_file(coarsest, "round-off").text);
}

static void show_round_off(stg_page *page, const json_t *views)
{
    json_t *checks = stg_round_off_checks(views);
    stg_html(page, checks,
             "{?.}<h2 id=\"round-off\">Round-off</h2>\n<p class=\"note\">The same runs, with the "
             "scheme and the checker built in several "
             "precisions. The residuals must fall with the machine epsilon, at slope 1. A "
             "truncation error would stay where it is, at slope 0.</p>\n{/}");
    STG_EACH (view, views)
        if (stg_precision_neighbour(views, view, -1) && !stg_precision_neighbour(views, view, 1))
            plot_precisions(page, views, view);
    stg_page_checks(page, views, checks, false, "identities.round-off");
    json_decref(checks);
}

void stg_section_identities(stg_page *page, const json_t *views)
{
    show_balances(page, views);
    show_round_off(page, views);
}
