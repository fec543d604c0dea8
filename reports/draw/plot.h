/*
 * A plot of y against x, drawn by templates/curves.gp. All text is plain UTF-8, shown as it is.
 *
 *     stg_plot plot = {"Errors", name, .x = STG_LOG_AXIS("h"), .y = STG_LOG_AXIS("L¹ error")};
 *     stg_plot_series(&plot, STG_MARKED_LINE, "ρ, order %.2f", order);
 *     stg_plot_colour(&plot, STG_DENSITY_COLOUR);
 *     stg_plot_point(&plot, h, error);
 *     stg_plot_slope(&plot, 0.5);
 *     stg_page_plot(&page, &plot, "plots/sod.svg");
 */
#ifndef STG_REPORTS_PLOT_H
#define STG_REPORTS_PLOT_H

#include <stdbool.h>

#include "reports/draw/gnuplot.h"

enum { STG_MAX_SERIES = 24, STG_MAX_TICKS = 14, STG_LABEL_SIZE = 160 };

typedef enum { STG_LINEAR, STG_LOG } stg_scale;

typedef struct {
    const char *label;
    stg_scale scale;
    double low, high; /* the range; if they are equal, one that fits the data */
} stg_axis;
#define STG_AXIS(text) ((stg_axis){.label = (text)})
#define STG_LOG_AXIS(text) ((stg_axis){.label = (text), .scale = STG_LOG})

/* In the order of curves.gp. The last two are black, and the others take the next colour. */
typedef enum {
    STG_MARKED_LINE,
    STG_LINE,
    STG_MARKS,
    STG_DOTS, /* small, for thousands of points */
    STG_THIN_LINE,
    STG_EXACT_LINE, /* a reference solution */
    STG_GUIDE_LINE  /* dashed: a limit, a baseline or a slope */
} stg_stroke;

/* In the order of style.gp. Each means the same in every plot, and the verdicts' on the pages too.
 */
typedef enum {
    STG_NEXT_COLOUR, /* for series that are neither quantities nor verdicts */
    STG_DENSITY_COLOUR,
    STG_VELOCITY_COLOUR,
    STG_PRESSURE_COLOUR,
    STG_ENERGY_COLOUR,
    STG_REMAINDER_COLOUR,
    STG_PASS_COLOUR,
    STG_FAIL_COLOUR,
    STG_WARN_COLOUR,
    STG_SKIP_COLOUR
} stg_colour;

typedef struct {
    double x, y, low, high;
    int series;
    bool apart; /* no line joins it to the point before */
} stg_plot_datum;

typedef struct {
    const char *title;    /* what it shows */
    const char *subtitle; /* of what case, or NULL */
    stg_axis x, y;

    /* The rest starts as zeros, and is filled by the functions below. */
    struct {
        stg_stroke stroke;
        stg_colour colour;
        char label[STG_LABEL_SIZE];
    } series[STG_MAX_SERIES];
    struct {
        double x;
        char label[STG_LABEL_SIZE];
    } ticks[STG_MAX_TICKS];
    int series_count, tick_count;
    stg_plot_datum *data;
    size_t count, capacity;
    size_t lost; /* points of series past the last that fits, or without memory */
    bool full;
} stg_plot;

/* Starts a series. An empty label ("%s", "") leaves it out of the key. */
void stg_plot_series(stg_plot *plot, stg_stroke stroke, const char *label, ...) STG_PRINTF(3, 4);
void stg_plot_colour(stg_plot *plot, stg_colour colour);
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

/* Gives both the range of y that fits the points of both. */
void stg_plots_share_y(stg_plot *a, stg_plot *b);

/* Adds the plot to the batch if it has a series, and says so. Either way the plot is emptied. */
bool stg_plot_draw(stg_plot *plot, stg_batch *batch);

#endif
