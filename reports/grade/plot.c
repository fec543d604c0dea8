#include "reports/grade/plot.h"

#include <math.h>
#include <string.h>

#include "base/c_locale.h"
#include "reports/study/view.h"

static void add_curve(stg_plot *plot, const json_t *curve, stg_stroke stroke, stg_phrase label)
{
    if (!curve)
        return;
    stg_plot_series(plot, stroke, "%s", label.text);
    stg_plot_arrays(plot, json_object_get(curve, "x"), json_object_get(curve, "y"));
}

static void draw_field(stg_batch *batch, const json_t *record, const stg_shown_field *field)
{
    static const char *const titles[] = {"Density", "Velocity", "Pressure", "Internal energy"};
    stg_plot plot = {.title = titles[field - stg_shown_fields],
                     .x = STG_AXIS(stg_json_text(record, "case.coordinate")),
                     .y = STG_AXIS(field->symbol)};
    STG_EACH (file, json_object_get(record, "files")) {
        const char *path = stg_json_text(file, "path");
        const size_t shown = 48, cut = strlen(path) > shown ? strlen(path) - shown : 0;
        add_curve(&plot, stg_member(file, "curves", field->key), STG_DOTS,
                  stg_phrase_of("%s%s", cut ? "…" : "", path + cut));
    }
    if (plot.series_count > 0)
        add_curve(&plot, stg_member(record, "curves", field->key), STG_EXACT_LINE,
                  stg_phrase_of("exact, %.40s at t = %g", stg_json_text(record, "case.problem"),
                                stg_json_number(record, "case.time")));
    stg_plot_draw(&plot, batch);
}

static void draw_errors(stg_batch *batch, const json_t *record)
{
    const bool exact = !stg_text_is(record, "reference", "next level");
    const char *errors = exact ? "errors" : "differences";
    stg_plot plot = {.title = "Convergence",
                     .x = STG_LOG_AXIS("h"),
                     .y = STG_LOG_AXIS(exact ? "L¹ error" : "L¹ difference from the level before")};
    for (int f = 0; f < STG_SHOWN_FIELDS; f++) {
        const stg_shown_field *field = &stg_shown_fields[f];
        const double order = stg_json_number(stg_member(record, "orders", field->key), "value");
        /* A single file has no order, and without curves its errors are all that can be shown. */
        if (isnan(order) && batch->count > 0)
            continue;
        stg_plot_series(&plot, STG_MARKS, isnan(order) ? "%s" : "%s, order %.2f", field->symbol,
                        order);
        stg_plot_colour(&plot, field->colour);
        STG_EACH (file, json_object_get(record, "files"))
            if (stg_member(file, errors, field->key))
                stg_plot_point(&plot, stg_json_number(file, "h"),
                               stg_member_number(file, errors, field->key));
    }
    stg_plot_draw(&plot, batch);
}

static double attribute(const json_t *svg, const char *name)
{
    const char *at = strstr(json_string_value(svg), name);
    return at ? stg_strtod(at + strlen(name), NULL) : 0;
}

/* SVG lets whole pictures nest in one. They stand two in a row. */
static stg_status write_panels(const char *path, const json_t *panels, stg_error *error)
{
    stg_output output;
    double width = 0, height = 0;
    STG_EACH (svg, panels) {
        width = fmax(width, attribute(svg, "width=\""));
        height = fmax(height, attribute(svg, "height=\""));
    }
    const double count = (double)json_array_size(panels);
    STG_PROPAGATE(stg_output_open(&output, path, error));
    fprintf(output.stream,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%g\" height=\"%g\">\n"
            "<rect width=\"100%%\" height=\"100%%\" x=\"0\" y=\"0\" fill=\"white\"/>\n",
            fmin(count, 2) * width, ceil(count / 2) * height);
    STG_EACH (svg, panels)
        fprintf(output.stream, "<g transform=\"translate(%g %g)\">\n%s</g>\n",
                (double)(svg_at % 2) * width, floor((double)svg_at / 2) * height,
                json_string_value(svg));
    fputs("</svg>\n", output.stream);
    return stg_output_commit(&output, error);
}

stg_status stg_grade_plot(const json_t *record, const char *path, const char *templates,
                          stg_error *error)
{
    stg_batch batch = {.site.templates = templates};
    json_t *panels = NULL;
    for (int f = 0; f < STG_SHOWN_FIELDS; f++)
        draw_field(&batch, record, &stg_shown_fields[f]);
    draw_errors(&batch, record);
    stg_status status = stg_batch_draw(&batch, &panels, error);
    if (status == STG_OK)
        status = write_panels(path, panels, error);
    json_decref(panels);
    return status;
}
