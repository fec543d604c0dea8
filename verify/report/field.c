#include "verify/report/field.h"

#include <math.h>
#include <stdlib.h>

#include "verify/report/gnuplot.h"

enum { SHADES = 255, PIXELS = 100000, LONGEST_SIDE = 1000, SHORTEST_SIDE = 40 };

typedef struct {
    double x, y;
} point;

typedef struct {
    double low, high;
} span;

typedef struct {
    const char *title;
    const json_t *vertices, *cells, *values;
    span x, y, colours;
    int rows, columns;
    unsigned char *shade; /* of each pixel, 1 to SHADES; 0 where there is no cell or no value */
} picture;

static const span nothing = {INFINITY, -INFINITY};

static void widen(span *all, double value)
{
    *all = (span){fmin(all->low, value), fmax(all->high, value)};
}

/* Over an array of numbers, or over one coordinate of an array of points. Never empty. */
static span span_of(const json_t *array, int coordinate)
{
    span all = nothing;
    for (size_t i = 0; i < json_array_size(array); i++) {
        const json_t *value = json_array_get(array, i);
        if (json_is_array(value))
            value = json_array_get(value, (size_t)coordinate);
        if (json_is_number(value))
            widen(&all, json_number_value(value));
    }
    if (all.low > all.high)
        return (span){0, 1};
    const double room = all.low == 0 ? 1 : 0.1 * fabs(all.low);
    return all.high - all.low > 1e-9 * fabs(all.low) ? all : (span){all.low - room, all.low + room};
}

/* Corners are counted round and round. */
static point corner_of(const picture *field, const json_t *cell, size_t corner)
{
    const json_t *index = json_array_get(cell, corner % json_array_size(cell));
    const json_t *vertex = json_array_get(field->vertices, (size_t)json_integer_value(index));
    return (point){stg_json_number(vertex, "0"), stg_json_number(vertex, "1")};
}

static void write_outlines(FILE *input, const picture *field)
{
    fputs("$outlines << END\n", input);
    for (size_t k = 0; k < json_array_size(field->cells); k++) {
        const json_t *cell = json_array_get(field->cells, k);
        for (size_t i = 0; json_array_size(cell) > 0 && i <= json_array_size(cell); i++)
            fprintf(input, "%.9g %.9g\n", corner_of(field, cell, i).x, corner_of(field, cell, i).y);
        fputc('\n', input);
    }
    fputs("NaN NaN\nEND\n", input);
}

/* Of `count` pixels across the span, the first whose centre lies at or past the place. */
static int pixel_at(span whole, int count, double place)
{
    const double share = (place - whole.low) / (whole.high - whole.low);
    return (int)fmin(count, fmax(0, ceil(share * count - 0.5)));
}

/* Where the line at this height crosses a convex cell. */
static span chord_of(const picture *field, const json_t *cell, double y)
{
    span chord = nothing;
    for (size_t i = 0; i < json_array_size(cell); i++) {
        const point a = corner_of(field, cell, i);
        const point b = corner_of(field, cell, i + 1);
        const point low = a.y < b.y ? a : b;
        const point high = a.y < b.y ? b : a;
        if (low.y <= y && y < high.y)
            widen(&chord, low.x + (high.x - low.x) * (y - low.y) / (high.y - low.y));
    }
    return chord;
}

static void paint(picture *field, const json_t *cell, double value)
{
    const double share = (value - field->colours.low) / (field->colours.high - field->colours.low);
    const double row_height = (field->y.high - field->y.low) / field->rows;
    span height = nothing;
    for (size_t i = 0; i < json_array_size(cell); i++)
        widen(&height, corner_of(field, cell, i).y);
    /* A row to spare on each side, as only the chord may decide which cell has a pixel. */
    const int end = pixel_at(field->y, field->rows, height.high + row_height);
    for (int row = pixel_at(field->y, field->rows, height.low - row_height); row < end; row++) {
        const span chord = chord_of(field, cell, field->y.low + (row + 0.5) * row_height);
        const int stop = pixel_at(field->x, field->columns, chord.high);
        for (int column = pixel_at(field->x, field->columns, chord.low); column < stop; column++)
            field->shade[row * field->columns + column] =
                (unsigned char)(1 + lround((SHADES - 1) * share));
    }
}

static void write_pixels(FILE *input, const picture *field)
{
    const span colours = field->colours;
    char values[SHADES + 1][24] = {"NaN"};
    for (int shade = 1; shade <= SHADES; shade++)
        snprintf(values[shade], sizeof *values, "%.12g",
                 colours.low + (colours.high - colours.low) * (shade - 1) / (SHADES - 1));
    fprintf(input, "low = %.17e; high = %.17e; columns = %d; rows = %d\n$pixels << END\n",
            colours.low, colours.high, field->columns, field->rows);
    for (int i = 0; i < field->rows * field->columns; i++) {
        fputs(values[field->shade[i]], input);
        fputc((i + 1) % field->columns == 0 ? '\n' : ' ', input);
    }
    fputs("END\n", input);
}

static void write_picture(FILE *input, const void *subject, int index)
{
    const picture *field = (const picture *)subject + index;
    stg_gnuplot_assign(input, "heading", field->title);
    fprintf(input, "x_low = %.17e; x_high = %.17e; y_low = %.17e; y_high = %.17e; coloured = %d\n",
            field->x.low, field->x.high, field->y.low, field->y.high, field->shade != NULL);
    (field->shade ? write_pixels : write_outlines)(input, field);
}

/* As polygons, a fine mesh would take megabytes: the colours are pixels, and the axes stay sharp.
 */
static stg_status paint_cells(picture *field, stg_error *error)
{
    const double aspect = (field->y.high - field->y.low) / (field->x.high - field->x.low);
    field->columns = (int)fmax(SHORTEST_SIDE, fmin(LONGEST_SIDE, sqrt(PIXELS / aspect)));
    field->rows = (int)fmax(SHORTEST_SIDE, fmin(LONGEST_SIDE, field->columns * aspect));
    field->colours = span_of(field->values, 0);
    field->shade = calloc((size_t)field->rows, (size_t)field->columns);
    STG_PROPAGATE(STG_ALLOCATED(field->shade, error));
    for (size_t k = 0; k < json_array_size(field->cells); k++) {
        const json_t *value = json_array_get(field->values, k);
        if (json_is_number(value))
            paint(field, json_array_get(field->cells, k), json_number_value(value));
    }
    return STG_OK;
}

void stg_page_field(stg_page *page, const json_t *field, const char *key, const char *title,
                    const char *name)
{
    stg_error error;
    const json_t *vertices = json_object_get(field, "vertices");
    picture subject = {.title = title,
                       .vertices = vertices,
                       .cells = json_object_get(field, "cells"),
                       .values = key ? json_object_get(field, key) : NULL,
                       .x = span_of(vertices, 0),
                       .y = span_of(vertices, 1)};
    if (!subject.cells || (key && !subject.values))
        return;
    const stg_gnuplot_job job = {"field.gp", write_picture, &subject, &name, 1};
    stg_status drawn = key ? paint_cells(&subject, &error) : STG_OK;
    if (drawn == STG_OK)
        drawn = stg_gnuplot_run(&page->site, &job, &error);
    free(subject.shade);
    stg_page_picture(page, name, title, drawn, &error);
}
