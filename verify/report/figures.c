#include "verify/report/figures.h"

#include <math.h>

#include "verify/report/field.h"
#include "verify/study/folder.h"

/* The index shows some of the plots that the cases' pages have drawn already. */
static bool shown_again(stg_page *page, const char *name, const char *title)
{
    const bool drawn = stg_is_file(stg_path_in(page->site.folder, name).text);
    if (drawn)
        stg_page_picture(page, name, title, STG_OK, NULL);
    return drawn;
}

static stg_phrase plot_file(const json_t *entry, const char *topic)
{
    return stg_entry_file(entry, "plots/", stg_phrase_of(".%s.svg", topic).text);
}

void stg_figure_show(stg_page *page, stg_plot *plot, const json_t *entry, const char *topic)
{
    const stg_phrase name = plot_file(entry, topic);
    if (!shown_again(page, name.text, plot->title))
        stg_page_plot(page, plot, name.text);
    stg_plot_free(plot);
}

/* With several meshes a level, a bar spans their errors. */
void stg_plot_errors(stg_plot *plot, const json_t *record, const char *key)
{
    const json_t *levels = json_object_get(record, "levels");
    for (size_t i = 0; i < json_array_size(levels); i++) {
        const json_t *level = json_array_get(levels, i);
        const json_t *samples = json_object_get(level, "samples");
        double low = NAN;
        double high = NAN;
        for (size_t j = 0; json_array_size(samples) > 1 && j < json_array_size(samples); j++) {
            const double error = stg_member_number(json_array_get(samples, j), "errors", key);
            low = fmin(low, error);
            high = fmax(high, error);
        }
        stg_plot_interval(plot, stg_json_number(level, "h"),
                          stg_member_number(level, "errors", key), low, high);
    }
}

void stg_figure_errors(stg_page *page, const json_t *entry)
{
    const json_t *record = json_object_get(entry, "record");
    stg_plot plot = {.title = stg_json_text(entry, "name"),
                     .x = {.label = "mesh size h", .scale = STG_LOG},
                     .y = {.label = "L¹ error", .scale = STG_LOG}};
    double least_expected = NAN;
    for (int f = 0; f < STG_REPORTED_FIELDS; f++) {
        const stg_reported_field *field = &stg_reported_fields[f];
        const json_t *order = stg_member(record, "orders", field->key);
        const double value = stg_json_number(order, "value");
        /* Errors at round-off, or that theory lets grow, would flatten the others. */
        if (!order || (value < 0 && isnan(stg_json_number(order, "expected"))) ||
            json_is_true(json_object_get(order, "round_off")))
            continue;
        stg_plot_series(&plot, STG_MARKED_LINE, isnan(value) ? "%s" : "%s: order %.2f",
                        field->symbol, value);
        stg_plot_errors(&plot, record, field->key);
        least_expected = fmin(least_expected, stg_json_number(order, "expected"));
    }
    stg_plot_slope(&plot, least_expected);
    if (plot.series_count > 0)
        stg_figure_show(page, &plot, entry, "errors");
}

stg_plot stg_profile_plot(const char *title, const json_t *run, const stg_reported_field *field)
{
    const char *planar = stg_run_is_strip(run) ? "x" : "position along the tube";
    const char *axis = stg_text_is(run, "profile.axis", "r") ? "radius" : planar;
    return (stg_plot){.title = title, .x = {.label = axis}, .y = {.label = field->noun}};
}

void stg_plot_exact(stg_plot *plot, const json_t *profile, const char *key)
{
    if (!stg_member(profile, "exact", key))
        return;
    stg_plot_series(plot, STG_EXACT_LINE, "exact");
    stg_plot_arrays(plot, stg_member(profile, "exact", "x"), stg_member(profile, "exact", key));
}

void stg_figure_profile(stg_page *page, const json_t *entry, const stg_reported_field *field)
{
    const json_t *run = stg_entry_run(entry);
    const json_t *profile = json_object_get(run, "profile");
    if (!json_object_get(profile, field->key))
        return;
    const stg_phrase title =
        stg_phrase_of("%s, t = %.4g", stg_json_text(entry, "name"), stg_json_number(run, "time"));
    stg_plot plot = stg_profile_plot(title.text, run, field);
    stg_plot_series(&plot, STG_DOTS, "%s, %.0f cells", stg_json_text(run, "case.scheme"),
                    stg_json_number(run, "cells"));
    stg_plot_arrays(&plot, json_object_get(profile, "x"), json_object_get(profile, field->key));
    stg_plot_exact(&plot, profile, field->key);
    stg_figure_show(page, &plot, entry, field->key);
}

void stg_figure_field(stg_page *page, const json_t *entry, const char *key, const char *noun)
{
    const json_t *run = stg_entry_run(entry);
    const stg_phrase title = stg_phrase_of("%s: %s, t = %.4g", stg_json_text(run, "case.problem"),
                                           noun, stg_json_number(run, "time"));
    const stg_phrase name = plot_file(entry, stg_phrase_of("field-%s", key).text);
    if (!shown_again(page, name.text, title.text))
        stg_page_field(page, json_object_get(run, "field"), key, title.text, name.text);
}

static bool all_within(const json_t *values, double low, double high)
{
    for (size_t i = 0; i < json_array_size(values); i++) {
        const double value = json_number_value(json_array_get(values, i));
        if (value <= low || value >= high)
            return false;
    }
    return true;
}

static void add_history(stg_plot *plot, const json_t *history, const char *key, const char *label)
{
    /* A log scale would leave out the very values that matter most. */
    if (!all_within(json_object_get(history, key), 0, INFINITY))
        plot->y.scale = STG_LINEAR;
    stg_plot_series(plot, STG_LINE, "%s", label);
    stg_plot_arrays(plot, json_object_get(history, "time"), json_object_get(history, key));
}

/* R is an energy per time: the scale is p |K| / dt. */
static double remainder_scale(const json_t *run)
{
    return stg_json_number(run, "norms.p") * stg_json_number(run, "measure") /
           stg_json_number(run, "cells") / stg_json_number(run, "dt");
}

void stg_figure_minima(stg_page *page, const json_t *entry)
{
    const json_t *run = stg_entry_run(entry);
    const json_t *history = json_object_get(run, "history");
    const char *title = stg_json_text(entry, "name");
    if (!history)
        return;
    stg_plot cells = {.title = title,
                      .x = {.label = "time"},
                      .y = {.label = "minimum over the cells", .scale = STG_LOG}};
    add_history(&cells, history, "rho", "density ρ");
    add_history(&cells, history, "e", "internal energy e");
    stg_figure_show(page, &cells, entry, "minima");
    stg_plot faces = {.title = title,
                      .x = {.label = "time"},
                      .y = {.label = "minimum over the faces", .scale = STG_LOG}};
    add_history(&faces, history, "R", "remainder R");
    /* Ahead of a wave R is 0 or nearly so, and 1e-200 should not fill the plot. */
    const double negligible = stg_json_number(entry, "record.build.epsilon") * remainder_scale(run);
    if (faces.y.scale == STG_LINEAR &&
        all_within(json_object_get(history, "R"), -negligible, negligible))
        faces.y = (stg_axis){faces.y.label, STG_LINEAR, -negligible, negligible};
    stg_figure_show(page, &faces, entry, "remainder");
}
