#include "verify/report/field.h"

#include <math.h>

#include "verify/report/gnuplot.h"

enum { BANDS = 64 };

typedef struct {
    const json_t *vertices, *cells, *values;
    const char *title;
} picture;

typedef struct {
    double low, high;
} span;

/* Over an array of numbers, or over one coordinate of an array of points. Never empty. */
static span span_of(const json_t *array, int coordinate)
{
    span all = {INFINITY, -INFINITY};
    for (size_t i = 0; i < json_array_size(array); i++) {
        const json_t *value = json_array_get(array, i);
        if (json_is_array(value))
            value = json_array_get(value, (size_t)coordinate);
        if (json_is_number(value))
            all = (span){fmin(all.low, json_number_value(value)),
                         fmax(all.high, json_number_value(value))};
    }
    if (all.low > all.high)
        return (span){0, 1};
    const double room = all.low == 0 ? 1 : 0.1 * fabs(all.low);
    return all.high - all.low > 1e-9 * fabs(all.low) ? all : (span){all.low - room, all.low + room};
}

/* Band 0 is for cells with no value, which are drawn in outline. */
static int band_of(const json_t *value, span colours)
{
    if (!json_is_number(value))
        return 0;
    const double share = (json_number_value(value) - colours.low) / (colours.high - colours.low);
    return 1 + (int)fmin(BANDS - 1, fmax(0, BANDS * share));
}

static void write_outline(FILE *input, const json_t *vertices, const json_t *cell)
{
    const size_t corners = json_array_size(cell);
    for (size_t i = 0; corners > 0 && i <= corners; i++) {
        const json_int_t index = json_integer_value(json_array_get(cell, i % corners));
        const json_t *vertex = json_array_get(vertices, (size_t)index);
        fprintf(input, "%.9g %.9g\n", stg_json_number(vertex, "0"), stg_json_number(vertex, "1"));
    }
    fputc('\n', input);
}

static void write_picture(FILE *input, const void *subject)
{
    const picture *field = subject;
    const span x = span_of(field->vertices, 0);
    const span y = span_of(field->vertices, 1);
    const span colours = span_of(field->values, 0);
    stg_gnuplot_assign(input, "heading", field->title);
    fprintf(input, "x_low = %.17e; x_high = %.17e; y_low = %.17e; y_high = %.17e\n", x.low, x.high,
            y.low, y.high);
    fprintf(input, "low = %.17e; high = %.17e; bands = %d\n", colours.low, colours.high,
            field->values ? BANDS : 0);
    for (int band = 0; band <= BANDS; band++) {
        fprintf(input, "$band%d << END\n", band);
        for (size_t i = 0; i < json_array_size(field->cells); i++)
            if (band_of(json_array_get(field->values, i), colours) == band)
                write_outline(input, field->vertices, json_array_get(field->cells, i));
        fputs("NaN NaN\nEND\n", input);
    }
}

void stg_page_field(stg_page *page, const json_t *field, const char *key, const char *title,
                    const char *name)
{
    stg_error error;
    const picture subject = {json_object_get(field, "vertices"), json_object_get(field, "cells"),
                             key ? json_object_get(field, key) : NULL, title};
    if (!subject.cells || (key && !subject.values))
        return;
    const stg_status drawn =
        stg_gnuplot_run(&page->site, "field.gp", write_picture, &subject, name, &error);
    stg_page_picture(page, name, title, drawn, &error);
}
