/* The plots of one case. */
#include <math.h>
#include <string.h>

#include "reports/draw/field.h"
#include "reports/study/curves.h"
#include "reports/study/sections.h"
#include "verify/study/extremes.h"

static void plot_errors(stg_page *page, const json_t *view)
{
    const json_t *record = json_object_get(view, "record");
    const bool exact = !stg_json_at(record, "levels.1.differences");
    stg_plot plot = {"Convergence", stg_json_text(view, "name"),
                     .x = STG_LOG_AXIS(stg_refines_time(record) ? "time step" : "mesh size h"),
                     .y = STG_LOG_AXIS(exact ? "L¹ error" : "L¹ difference from the level before")};
    double least_expected = NAN;
    for (const stg_shown_field *f = stg_shown_fields; f < stg_shown_fields + STG_SHOWN_FIELDS;
         f++) {
        const json_t *order = stg_member(record, "orders", f->key);
        const double value = stg_json_number(order, "value");
        const double expected = stg_json_number(order, "expected");
        /* Errors at round-off, or that theory lets grow, would flatten the others. */
        if (!order || !stg_json_at(record, "levels.1") || (value < 0 && isnan(expected)) ||
            stg_flag(order, "round_off"))
            continue;
        stg_plot_series(&plot, STG_MARKED_LINE, isnan(value) ? "%s" : "%s, order %.2f", f->noun,
                        value);
        stg_plot_colour(&plot, f->colour);
        stg_plot_errors(&plot, record, f->key, stg_size_key(record));
        least_expected = fmin(least_expected, expected);
    }
    stg_plot_slope(&plot, least_expected);
    stg_page_plot(page, &plot, stg_plot_file(view, "errors").text);
}

/* A right scheme's errors on the plateaus fall fast, and a wrong one's stall. */
static void plot_plateaus(stg_page *page, const json_t *view)
{
    stg_plot plot = {"Errors between the waves", stg_json_text(view, "name"),
                     .x = STG_LOG_AXIS("mesh size h"),
                     .y = STG_LOG_AXIS("relative error on the plateau")};
    const char *name = NULL;
    json_t *plateau = NULL;
    if (!stg_json_at(view, "record.levels") || stg_refines_time(json_object_get(view, "record")))
        return;
    json_object_foreach (stg_json_at(view, "run.plateaus"), name, plateau) {
        /* The two densities, such as rho-left, share their colour, so the second has no marks. */
        const stg_phrase key = stg_phrase_of("%.*s", (int)strcspn(name, "-"), name);
        const stg_shown_field field = stg_field_named(key.text);
        const bool again =
            plot.series_count > 0 && plot.series[plot.series_count - 1].colour == field.colour;
        stg_plot_series(&plot, again ? STG_LINE : STG_MARKED_LINE, "%s%s", field.noun,
                        name + strcspn(name, "-"));
        stg_plot_colour(&plot, field.colour);
        STG_EACH (level, stg_json_at(view, "record.levels")) {
            const json_t *own = stg_member(level, "plateaus", name);
            if (own)
                stg_plot_point(&plot, stg_json_number(level, "mean_h"),
                               fabs(stg_json_number(own, "error")) / stg_json_number(own, "scale"));
        }
    }
    stg_page_plot(page, &plot, stg_plot_file(view, "plateaus").text);
}

void stg_draw_convergence(stg_page *page, const json_t *view)
{
    plot_errors(page, view);
    plot_plateaus(page, view);
}

static void add_history(stg_plot *plot, const json_t *history, const char *key, stg_stroke stroke,
                        stg_colour colour, const char *label)
{
    if (!json_object_get(history, key))
        return;
    /* A log scale would leave out the very values that matter most. */
    STG_EACH (value, json_object_get(history, key))
        if (!(json_number_value(value) > 0))
            plot->y.scale = STG_LINEAR;
    stg_plot_series(plot, stroke, "%s", label);
    stg_plot_colour(plot, colour);
    stg_plot_arrays(plot, json_object_get(history, "time"), json_object_get(history, key));
}

void stg_draw_minima(stg_page *page, const json_t *view)
{
    const json_t *history = stg_json_at(view, "run.history");
    const stg_phrase subtitle =
        stg_phrase_of("%.200s%s", stg_json_text(view, "name"),
                      stg_json_at(view, "record.levels") ? ": one finest mesh" : "");
    stg_plot plot = {"The least density and internal energy", subtitle.text, .x = STG_AXIS("time"),
                     .y = STG_LOG_AXIS("minimum over the cells")};
    add_history(&plot, history, "rho", STG_LINE, STG_DENSITY_COLOUR, "density ρ");
    add_history(&plot, history, "e", STG_LINE, STG_ENERGY_COLOUR, "internal energy e");
    stg_page_plot(page, &plot, stg_plot_file(view, "minima").text);

    /* The least R is mostly 0, so the mean gives the scale on which to read it. */
    plot.title = "The remainder R";
    plot.y = STG_AXIS("R");
    add_history(&plot, history, "R", STG_LINE, STG_REMAINDER_COLOUR, "least over the faces");
    add_history(&plot, history, "mean_R", STG_DOTS, STG_REMAINDER_COLOUR, "mean over the faces");
    stg_plot_level(&plot, 0, "");
    json_t *extremes = stg_case_extremes(view);
    if (stg_json_at(view, "record.levels") && stg_json_number(extremes, "R.value") < 0)
        stg_plot_level(&plot, stg_json_number(extremes, "R.value"), "least of all its meshes");
    json_decref(extremes);
    stg_page_plot(page, &plot, stg_plot_file(view, "remainder").text);
}

void stg_draw_flow(stg_page *page, const json_t *view)
{
    static const char *const pictures[][2] = {{"rho", "density"},
                                              {"rho_error", "error of the density"},
                                              {"p", "pressure"},
                                              {"speed", "speed"}};
    const json_t *run = json_object_get(view, "run");
    const char *name = stg_json_text(view, "name");
    const double time = stg_json_number(run, "time");
    for (const stg_shown_field *f = stg_shown_fields; f < stg_shown_fields + STG_SHOWN_FIELDS;
         f++) {
        const stg_phrase title = stg_phrase_of("The %s at time %.4g", f->noun, time);
        stg_plot plot = stg_profile_plot(title.text, name, run, f);
        stg_plot_profile(&plot, run, f->key, stg_json_text(view, "scheme"));
        stg_plot_colour(&plot, f->colour);
        stg_plot_exact(&plot, run, f->key);
        stg_page_plot(page, &plot, stg_plot_file(view, f->key).text);
    }
    for (int i = 0; i < (stg_run_is_strip(run) ? 1 : 4); i++) {
        const stg_phrase title = stg_phrase_of("The %s at time %.4g", pictures[i][1], time);
        stg_page_field(page, (stg_field_figure){title.text, name, run, .key = pictures[i][0]},
                       stg_plot_file(view, stg_phrase_of("field-%s", pictures[i][0]).text).text);
    }
}
