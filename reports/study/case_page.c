/* The page of one case, with all its checks and plots. */
#include <math.h>

#include "base/folder.h"
#include "reports/draw/field.h"
#include "reports/study/curves.h"
#include "reports/study/levels.h"
#include "reports/study/sections.h"

bool stg_show_case_plot(stg_page *page, const json_t *view, const char *topic)
{
    const stg_phrase file = stg_plot_file(view, topic);
    const bool drawn = stg_is_file(stg_path_in(page->batch.site.folder, file.text).text);
    if (drawn)
        stg_page_show(page, file.text,
                      stg_phrase_of("%.200s: %s", stg_json_text(view, "name"), topic).text);
    return drawn;
}

static void plot_errors(stg_page *page, const json_t *view)
{
    const json_t *record = json_object_get(view, "record");
    const bool exact = !stg_json_at(record, "levels.1.differences");
    stg_plot plot = {.title = stg_json_text(view, "name"),
                     .x = STG_LOG_AXIS(stg_refines_time(record) ? "time step" : "mesh size h"),
                     .y = STG_LOG_AXIS(exact ? "L¹ error" : "L¹ difference from the level before")};
    double least_expected = NAN;
    for (const stg_shown_field *f = stg_shown_fields; f < stg_shown_fields + STG_SHOWN_FIELDS;
         f++) {
        const json_t *order = stg_member(record, "orders", f->key);
        const double value = stg_json_number(order, "value");
        const double expected = stg_json_number(order, "expected");
        /* Errors at round-off, or that theory lets grow, would flatten the others. */
        if (!order || (value < 0 && isnan(expected)) || stg_flag(order, "round_off"))
            continue;
        stg_plot_series(&plot, STG_MARKED_LINE, isnan(value) ? "%s" : "%s: order %.2f", f->symbol,
                        value);
        stg_plot_errors(&plot, record, f->key, stg_size_key(record));
        least_expected = fmin(least_expected, expected);
    }
    stg_plot_slope(&plot, least_expected);
    stg_page_plot(page, &plot, stg_plot_file(view, "errors").text);
}

/* A right scheme's errors on the plateaus fall fast, and a wrong one's stall. */
static void plot_plateaus(stg_page *page, const json_t *view)
{
    stg_plot plot = {.title = stg_json_text(view, "name"),
                     .x = STG_LOG_AXIS("mesh size h"),
                     .y = STG_LOG_AXIS("relative error on the plateau")};
    const char *name = NULL;
    json_t *plateau = NULL;
    if (!stg_json_at(view, "record.levels") || stg_refines_time(json_object_get(view, "record")))
        return;
    json_object_foreach (stg_json_at(view, "run.plateaus"), name, plateau) {
        stg_plot_series(&plot, STG_MARKED_LINE, "%s", name);
        STG_EACH (level, stg_json_at(view, "record.levels")) {
            const json_t *own = stg_member(level, "plateaus", name);
            if (own)
                stg_plot_point(&plot, stg_json_number(level, "mean_h"),
                               fabs(stg_json_number(own, "error")) / stg_json_number(own, "scale"));
        }
    }
    stg_page_plot(page, &plot, stg_plot_file(view, "plateaus").text);
}

static bool all_within(const json_t *values, double low, double high)
{
    STG_EACH (value, values)
        if (!json_is_number(value) ||
            !(low < json_number_value(value) && json_number_value(value) < high))
            return false;
    return true;
}

static void add_history(stg_plot *plot, const json_t *history, const char *key, const char *label)
{
    if (!json_object_get(history, key))
        return;
    /* A log scale would leave out the very values that matter most. */
    if (!all_within(json_object_get(history, key), 0, INFINITY))
        plot->y.scale = STG_LINEAR;
    stg_plot_series(plot, STG_LINE, "%s", label);
    stg_plot_arrays(plot, json_object_get(history, "time"), json_object_get(history, key));
}

static void plot_minima(stg_page *page, const json_t *view)
{
    const json_t *run = json_object_get(view, "run"), *history = json_object_get(run, "history");
    stg_plot plot = {.title = stg_json_text(view, "name"),
                     .x = STG_AXIS("time"),
                     .y = STG_LOG_AXIS("minimum over the cells")};
    add_history(&plot, history, "rho", "density ρ");
    add_history(&plot, history, "e", "internal energy e");
    stg_page_plot(page, &plot, stg_plot_file(view, "minima").text);

    /* Ahead of a wave R is nearly 0, and 1e-200 is not worth a plot. Its scale is p|K|/dt. */
    const double negligible = stg_json_number(view, "record.build.epsilon") *
                              stg_json_number(run, "norms.p") * stg_json_number(run, "measure") /
                              stg_json_number(run, "cells") / stg_json_number(run, "dt");
    plot.y = STG_LOG_AXIS("minimum over the faces");
    if (!all_within(json_object_get(history, "R"), -negligible, negligible))
        add_history(&plot, history, "R", "remainder R");
    stg_page_plot(page, &plot, stg_plot_file(view, "remainder").text);
}

static void plot_flow(stg_page *page, const json_t *view)
{
    static const char *const pictures[][2] = {{"rho", "density"},
                                              {"rho_error", "error of the density"},
                                              {"p", "pressure"},
                                              {"speed", "speed"}};
    const json_t *run = json_object_get(view, "run");
    const double time = stg_json_number(run, "time");
    const stg_phrase title = stg_phrase_of("%s, t = %.4g", stg_json_text(view, "name"), time);
    for (const stg_shown_field *f = stg_shown_fields; f < stg_shown_fields + STG_SHOWN_FIELDS;
         f++) {
        stg_plot plot = stg_profile_plot(title.text, run, f);
        stg_plot_profile(&plot, run, f->key, stg_json_text(view, "scheme"));
        stg_plot_exact(&plot, run, f->key);
        stg_page_plot(page, &plot, stg_plot_file(view, f->key).text);
    }
    for (int i = 0; i < (stg_run_is_strip(run) ? 1 : 4); i++) {
        const stg_phrase heading = stg_phrase_of(
            "%s: %s, t = %.4g", stg_json_text(run, "case.problem"), pictures[i][1], time);
        stg_page_field(page,
                       (stg_field_figure){.title = heading.text, .run = run, .key = pictures[i][0]},
                       stg_plot_file(view, stg_phrase_of("field-%s", pictures[i][0]).text).text);
    }
}

static void show_runs(stg_page *page, const json_t *view)
{
    static const stg_column columns[] = {{">cells", "{cells:.0f}"},
                                         {">largest diameter", "{h:.2e}"},
                                         {">θ₁", "{theta1:.2f}"},
                                         {">θ₂", "{theta2:.2f}"},
                                         {">steps", "{steps:.0f}"},
                                         {">δt", "{dt:.2e}"},
                                         {">min ρ", "{min.rho:.2e}"},
                                         {">min e", "{min.e:.2e}"},
                                         {">min R", "{min.R:.2e}"},
                                         {">mass drift", "{drift.mass:.2e}"},
                                         {">energy drift", "{drift.energy:.2e}"},
                                         {">seconds", "{seconds:.2f}"},
                                         {0}};
    json_t *record = json_object_get(view, "record"), *levels = json_object_get(record, "levels");
    json_t *rows = levels ? json_incref(levels) : json_pack("[O]", record);
    stg_html(page, view,
             "<p>Problem <b>{record.case.problem}</b> on {mesh}, {?record.case.solver}solved by "
             "<code>{record.case.solver}</code>{:}with the scheme <b>{scheme}</b>, viscosity "
             "α = {record.case.viscosity} and the source {record.case.source}, in "
             "{record.build.precision}{/}.</p>\n");
    stg_show_levels(page, view);
    stg_page_table(page, columns, rows);
    json_decref(rows);
    stg_html(page, record,
             "{#errors}<p>L¹ errors: ρ {rho:.2e}, u {u:.2e}, p {p:.2e}, e {e:.2e}.</p>\n{/}"
             "{#kinetic_energy}<p>The kinetic energy goes from {start:.4g} to {end:.4g}.</p>\n{/}"
             "{#margins}<p>Share of the time step conditions that is left: {remainder:.2f} for "
             "R ≥ 0, and {positivity:.2f} for ρ, e &gt; 0.</p>\n{/}");
    plot_errors(page, view);
    plot_plateaus(page, view);
    plot_minima(page, view);
    /* The identities are about balances, so their pages do without pictures of the flow. */
    if (!stg_text_is(record, "kind", "identities") || json_object_get(view, "failures"))
        plot_flow(page, view);
}

stg_status stg_case_page_write(const json_t *view, const stg_site *site, stg_error *error)
{
    stg_page page;
    const json_t *record = json_object_get(view, "record");
    const stg_path kept =
        stg_path_in(stg_path_in(site->folder, "records").text, stg_json_text(view, "file"));
    const char *remark =
        stg_entry_is_control(view)
            ? "This case is a control: it is wrong on purpose, and a check must fail."
            : stg_json_text(record, "settle");
    STG_PROPAGATE(stg_page_open(&page, site, stg_json_text(view, "name"), error));
    stg_page_verdict(&page, stg_json_text(view, "tone"), stg_json_text(view, "status"),
                     json_is_object(record) ? remark : stg_json_text(view, "missing"));
    stg_html(&page, view,
             "<nav>" STG_BACK
             "{?record.claims}<a href=\"claims.html\">The claims, with their plots</a>{/}");
    if (stg_is_file(kept.text))
        stg_html(&page, view, "<a href=\"records/{file}\">This case's record (JSON)</a>");
    stg_html(&page, view,
             "</nav>\n" STG_COMMAND STG_CAVEAT
             "{?record.warning}<p class=\"callout warn\">{record.warning}</p>\n{/}");
    stg_page_checks(&page, json_object_get(view, "failures"));
    stg_html(&page, view,
             "{?run.output}<p>The solver's output ends with:</p>\n<pre class=\"command\">"
             "{run.output}</pre>\n{/}");
    if (json_object_get(view, "run")) {
        show_runs(&page, view);
    } else if (stg_text_is(record, "kind", "mesh")) {
        stg_html(&page, record,
                 "<p>{cells:.0f} cells and {faces:.0f} faces, with h = {h:.3g}, θ₁ = {theta1:.3g} "
                 "and θ₂ = {theta2:.3g}.</p>\n");
        stg_page_field(&page,
                       (stg_field_figure){.title = stg_json_text(view, "name"), .run = record},
                       stg_plot_file(view, "cells").text);
    }
    stg_html(&page, record, "{?checks}<h2>Checks</h2>\n{/}");
    stg_page_checks(&page, json_object_get(record, "checks"));
    stg_html(&page, record, STG_BUILD);
    return stg_page_close(&page, stg_json_text(view, "page"), error);
}
