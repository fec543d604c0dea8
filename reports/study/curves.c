#include "reports/study/curves.h"

#include <math.h>
#include <string.h>

#include "verify/record/measurement.h"

bool stg_refines_time(const json_t *record)
{
    return strcmp(stg_json_text(record, "refine"), "time") == 0;
}

const char *stg_size_key(const json_t *record)
{
    return stg_refines_time(record) ? "dt" : "mean_h";
}

const char *stg_errors_key(const json_t *record)
{
    return stg_json_at(record, "levels.1.differences") ? "differences" : "errors";
}

void stg_plot_errors(stg_plot *plot, const json_t *record, const char *key, const char *x_path)
{
    stg_plot_norm(plot, record, key, STG_L1, x_path);
}

/* With several meshes a level, a bar spans their errors. */
void stg_plot_norm(stg_plot *plot, const json_t *record, const char *key, int norm,
                   const char *x_path)
{
    const stg_phrase in_norm = stg_norm_key(stg_errors_key(record), norm);
    const char *errors = in_norm.text;
    STG_EACH (level, json_object_get(record, "levels")) {
        double low = NAN, high = NAN;
        STG_EACH (sample, json_object_get(level, "samples")) {
            low = fmin(low, stg_member_number(sample, errors, key));
            high = fmax(high, stg_member_number(sample, errors, key));
        }
        if (level_at > 0 || json_object_get(level, errors))
            stg_plot_interval(plot, stg_json_number(level, x_path),
                              stg_member_number(level, errors, key), low < high ? low : (double)NAN,
                              high);
    }
}

bool stg_run_is_strip(const json_t *run)
{
    return stg_text_is(run, "profile.axis", "x") &&
           (stg_json_number(run, "case.dimension") == 1 ||
            stg_json_number(run, "case.sides.0") > 2 * stg_json_number(run, "case.sides.1"));
}

stg_plot stg_profile_plot(const char *title, const char *subtitle, const json_t *run,
                          const stg_shown_field *field)
{
    const char *planar = stg_run_is_strip(run) ? "x" : "position along the tube";
    const char *axis = stg_text_is(run, "profile.axis", "r") ? "radius" : planar;
    return (stg_plot){title, subtitle, .x = STG_AXIS(axis), .y = STG_AXIS(field->noun)};
}

static void add_curve(stg_plot *plot, const json_t *curve, const char *key, stg_stroke stroke,
                      const char *label)
{
    if (!json_object_get(curve, key))
        return;
    stg_plot_series(plot, stroke, "%s", label);
    stg_plot_arrays(plot, json_object_get(curve, "x"), json_object_get(curve, key));
}

/* Dots, as the cells of a 2D or 3D mesh come in no order along the axis. */
void stg_plot_profile(stg_plot *plot, const json_t *run, const char *key, const char *label)
{
    add_curve(plot, json_object_get(run, "profile"), key, STG_DOTS,
              stg_phrase_of("%s, %.0f cells", label, stg_json_number(run, "cells")).text);
}

void stg_plot_exact(stg_plot *plot, const json_t *run, const char *key)
{
    add_curve(plot, stg_json_at(run, "profile.exact"), key, STG_EXACT_LINE, "exact");
}
