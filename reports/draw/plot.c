#include "reports/draw/plot.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>

#include "base/c_locale.h"

/* Past these gnuplot's own arithmetic on a range overflows. */
static const double largest = 1e250;
static const double smallest = 1e-250;

typedef struct {
    double low, high;
} range;

void stg_plot_series(stg_plot *plot, stg_stroke stroke, const char *label, ...)
{
    STG_IN_C_LOCALE;
    plot->full = plot->series_count == STG_MAX_SERIES;
    if (plot->full)
        return;
    va_list values;
    va_start(values, label);
    vsnprintf(plot->series[plot->series_count].label, STG_LABEL_SIZE, label, values);
    va_end(values);
    plot->series[plot->series_count++].stroke = stroke;
}

void stg_plot_colour(stg_plot *plot, stg_colour colour)
{
    if (plot->series_count > 0 && !plot->full)
        plot->series[plot->series_count - 1].colour = colour;
}

void stg_plot_interval(stg_plot *plot, double x, double y, double low, double high)
{
    const size_t capacity = 2 * plot->capacity + 64;
    stg_plot_datum *more =
        plot->count == plot->capacity ? realloc(plot->data, capacity * sizeof *more) : NULL;
    if (more) {
        plot->data = more;
        plot->capacity = capacity;
    }
    if (plot->full || plot->count == plot->capacity)
        plot->lost++;
    else
        plot->data[plot->count++] =
            (stg_plot_datum){x, y, low, high, plot->series_count - 1, false};
}

void stg_plot_point(stg_plot *plot, double x, double y)
{
    stg_plot_interval(plot, x, y, NAN, NAN);
}

static double number_at(const json_t *array, size_t index)
{
    const json_t *value = json_array_get(array, index);
    return json_is_number(value) ? json_number_value(value) : (double)NAN;
}

void stg_plot_arrays(stg_plot *plot, const json_t *x, const json_t *y)
{
    for (size_t i = 0; i < json_array_size(x); i++)
        stg_plot_point(plot, number_at(x, i), number_at(y, i));
}

void stg_plot_tick(stg_plot *plot, double x, const char *label)
{
    if (plot->tick_count < STG_MAX_TICKS && isfinite(x)) {
        plot->ticks[plot->tick_count].x = x;
        snprintf(plot->ticks[plot->tick_count++].label, STG_LABEL_SIZE, "%s", label);
    }
}

static bool fits(const stg_axis *axis, double value)
{
    return fabs(value) <= largest && (axis->scale == STG_LINEAR || value >= smallest);
}

static bool is_shown(const stg_plot *plot, const stg_plot_datum *datum)
{
    return fits(&plot->x, datum->x) && fits(&plot->y, datum->y);
}

static void include(range *extent, const stg_axis *axis, double value)
{
    if (fits(axis, value))
        *extent = (range){fmin(extent->low, value), fmax(extent->high, value)};
}

/* With nothing to show, low > high. */
static void measure(const stg_plot *plot, range *x, range *y)
{
    *x = *y = (range){INFINITY, -INFINITY};
    for (int i = 0; i < plot->tick_count; i++)
        include(x, &plot->x, plot->ticks[i].x);
    for (size_t i = 0; i < plot->count; i++) {
        const stg_plot_datum *datum = &plot->data[i];
        include(x, &plot->x, datum->x);
        if (is_shown(plot, datum)) {
            include(y, &plot->y, datum->y);
            include(y, &plot->y, datum->low);
            include(y, &plot->y, datum->high);
        }
    }
}

void stg_plot_slope(stg_plot *plot, double slope)
{
    range x, y;
    measure(plot, &x, &y);
    double at_low = INFINITY;
    for (size_t i = 0; i < plot->count; i++) {
        const stg_plot_datum *datum = &plot->data[i];
        if (is_shown(plot, datum))
            at_low = fmin(at_low, 0.75 * datum->y * pow(x.low / datum->x, slope));
    }
    if (!isfinite(at_low) || !isfinite(slope))
        return;
    stg_plot_series(plot, STG_GUIDE_LINE, "slope %.2g", slope);
    stg_plot_point(plot, x.low, at_low);
    stg_plot_point(plot, x.high, at_low * pow(x.high / x.low, slope));
}

void stg_plot_level(stg_plot *plot, double y, const char *label)
{
    range x, unused;
    measure(plot, &x, &unused);
    if (x.low > x.high || !fits(&plot->y, y))
        return;
    stg_plot_series(plot, STG_GUIDE_LINE, "%s", label);
    stg_plot_point(plot, x.low, y);
    stg_plot_point(plot, x.high, y);
}

/* The extent with a margin. Variations at round-off are not blown up to fill the plot. */
static range framed(const stg_axis *axis, range extent, double margin)
{
    if (axis->low < axis->high && fits(axis, axis->low) && fits(axis, axis->high))
        return (range){axis->low, axis->high};
    if (extent.low > extent.high)
        return (range){1, 10};
    if (axis->scale == STG_LOG) {
        const double factor = fmax(1.1, exp(margin * (log(extent.high) - log(extent.low))));
        return (range){extent.low / factor, extent.high * factor};
    }
    const double size = fmax(fabs(extent.low), fabs(extent.high));
    double room = margin * (extent.high - extent.low);
    if (extent.high - extent.low <= 1e-9 * size || size < smallest)
        room = size < smallest ? 1 : 0.1 * size;
    return (range){extent.low - room, extent.high + room};
}

void stg_plots_share_y(stg_plot *a, stg_plot *b)
{
    range unused, of_a, of_b;
    measure(a, &unused, &of_a);
    measure(b, &unused, &of_b);
    const range both =
        framed(&a->y, (range){fmin(of_a.low, of_b.low), fmax(of_a.high, of_b.high)}, 0.06);
    b->y = a->y = (stg_axis){a->y.label, a->y.scale, both.low, both.high};
}

static void write_axis(FILE *input, char name, const stg_axis *axis, range frame)
{
    fprintf(input, "%c_log = %d; %c_low = %.17e; %c_high = %.17e; %c", name, axis->scale == STG_LOG,
            name, frame.low, name, frame.high, name);
    stg_gnuplot_assign(input, "_label", axis->label);
}

/* Returns how many points cannot be shown. gnuplot wants a row in each block, if only of NaNs. */
static size_t write_series(FILE *input, const stg_plot *plot, int series)
{
    size_t hidden = 0;
    fprintf(input, "stroke[%d] = %d; meaning[%d] = %d; label[%d]", series + 1,
            (int)plot->series[series].stroke, series + 1, (int)plot->series[series].colour,
            series + 1);
    stg_gnuplot_assign(input, "", plot->series[series].label);
    fprintf(input, "$series%d << END\n", series + 1);
    for (size_t i = 0; i < plot->count; i++) {
        const stg_plot_datum *datum = &plot->data[i];
        if (datum->series == series && is_shown(plot, datum)) {
            fprintf(input, "%s%.12g %.12g\n", datum->apart ? "\n" : "", datum->x, datum->y);
        } else if (datum->series == series) {
            hidden++;
            fputc('\n', input);
        }
    }
    fprintf(input, "NaN NaN\nEND\n$bars%d << END\n", series + 1);
    for (size_t i = 0; i < plot->count; i++) {
        const stg_plot_datum *datum = &plot->data[i];
        if (datum->series == series && is_shown(plot, datum) && fits(&plot->y, datum->low) &&
            fits(&plot->y, datum->high))
            fprintf(input, "%.12g %.12g 0 %.12g\n", datum->x, datum->low, datum->high - datum->low);
    }
    fputs("NaN NaN NaN NaN\nEND\n", input);
    return hidden;
}

static void write_plot(FILE *input, const void *subject)
{
    const stg_plot *plot = subject;
    range x, y;
    measure(plot, &x, &y);
    const bool spaced = plot->x.scale == STG_LOG || plot->tick_count > 0;
    stg_gnuplot_assign(input, "heading", plot->title);
    stg_gnuplot_assign(input, "subheading", plot->subtitle);
    write_axis(input, 'x', &plot->x, framed(&plot->x, x, spaced ? 0.05 : 0.01));
    write_axis(input, 'y', &plot->y, framed(&plot->y, y, 0.06));
    fprintf(input, "series = %d; ticks = %d\n", plot->series_count, plot->tick_count);
    fprintf(input, "array stroke[series + 1]; array meaning[series + 1]; array label[series + 1]\n"
                   "array tick_at[ticks + 1]; array tick_label[ticks + 1]\n");
    for (int i = 0; i < plot->tick_count; i++) {
        fprintf(input, "tick_at[%d] = %.17e; tick_label[%d]", i + 1, plot->ticks[i].x, i + 1);
        stg_gnuplot_assign(input, "", plot->ticks[i].label);
    }
    size_t hidden = plot->lost;
    for (int i = 0; i < plot->series_count; i++)
        hidden += write_series(input, plot, i);
    fprintf(input, "hidden = %zu\n", hidden);
}

bool stg_plot_draw(stg_plot *plot, stg_batch *batch)
{
    const bool has_series = plot->series_count > 0;
    if (has_series)
        stg_batch_add(batch, "curves.gp", write_plot, plot);
    free(plot->data);
    *plot = (stg_plot){plot->title, plot->subtitle, .x = plot->x, .y = plot->y};
    return has_series;
}
