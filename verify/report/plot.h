/*
 * A plot of y against x, drawn by reports/curves.gp. All text is plain UTF-8, shown as it is.
 *
 *     stg_plot plot = {.title = name, .x = {.label = "h", .scale = STG_LOG},
 *                      .y = {.label = "L¹ error", .scale = STG_LOG}};
 *     stg_plot_series(&plot, STG_MARKED_LINE, "ρ, order %.2f", order);
 *     stg_plot_point(&plot, h, error);
 *     stg_plot_slope(&plot, 0.5);
 *     stg_page_plot(&page, &plot, "plots/sod.svg");
 */
#ifndef STG_REPORT_PLOT_H
#define STG_REPORT_PLOT_H

#include <stdbool.h>

#include "verify/json.h"
#include "verify/report/site.h"

enum { STG_MAX_SERIES = 24, STG_MAX_TICKS = 40, STG_LABEL_SIZE = 160 };

typedef enum { STG_LINEAR, STG_LOG } stg_scale;

typedef struct {
    const char *label;
    stg_scale scale;
    double low, high; /* the range; if they are equal, one that fits the data */
} stg_axis;

/* In the order of reports/curves.gp. The last two are black, and the others take the next colour.
 */
typedef enum {
    STG_MARKED_LINE,
    STG_LINE,
    STG_MARKS,
    STG_DOTS,       /* small, for thousands of points */
    STG_EXACT_LINE, /* a reference solution */
    STG_GUIDE_LINE  /* dashed: a limit, a baseline or a slope */
} stg_stroke;

typedef struct {
    double x, y, low, high;
    int series;
} stg_plot_datum;

typedef struct {
    const char *title;
    stg_axis x, y;
    bool wide; /* twice the usual width */

    /* The rest starts as zeros, and is filled by the functions below. */
    struct {
        stg_stroke stroke;
        char label[STG_LABEL_SIZE];
    } series[STG_MAX_SERIES];
    struct {
        double x;
        char label[STG_LABEL_SIZE];
    } ticks[STG_MAX_TICKS];
    int series_count, tick_count;
    stg_plot_datum *data;
    size_t count, capacity;
    bool overflowed; /* too many series or ticks, or no memory: drawing will fail */
} stg_plot;

/* Starts a series. An empty label ("%s", "") leaves it out of the key. */
void stg_plot_series(stg_plot *plot, stg_stroke stroke, const char *label, ...) STG_PRINTF(3, 4);
/* These add to the last series. A point that the axes cannot show, such as a NaN or 0 on a log
 * axis, breaks the line and is counted in a note on the plot. */
void stg_plot_point(stg_plot *plot, double x, double y);
void stg_plot_interval(stg_plot *plot, double x, double y, double low, double high);
void stg_plot_arrays(stg_plot *plot, const json_t *x, const json_t *y);

/* Guides, which span the points given so far. The slope is y ∝ x^slope, just below the points. */
void stg_plot_slope(stg_plot *plot, double slope);
void stg_plot_level(stg_plot *plot, double y, const char *label);
/* Names a place on the x axis, such as a date. Named places replace the numbers. */
void stg_plot_tick(stg_plot *plot, double x, const char *label);

/* Writes the SVG file `name` of the site, whole or not at all. Either way the plot is emptied. */
stg_status stg_plot_draw(stg_plot *plot, const stg_site *site, const char *name, stg_error *error);
/* The same for many, with one gnuplot, whose start takes longer than a plot. */
stg_status stg_plots_draw(stg_plot *plots, const char *const *names, int count,
                          const stg_site *site, stg_error *error);
/* For a plot that will not be drawn. */
void stg_plot_free(stg_plot *plot);

#endif
