#include "reports/draw/field.h"

#include "verify/record/picture.h"

enum { PIXELS = 60000 };

typedef struct {
    stg_field_figure figure;
    json_t *picture;
} subject;

/* `run` is here the object that has the cells. */
static void write_outlines(FILE *input, const void *figure)
{
    const stg_field_figure *mesh = figure;
    const json_t *vertices = json_object_get(mesh->run, "vertices");
    const bool in_units = json_object_get(mesh->run, "unit");
    const double unit = in_units ? stg_json_number(mesh->run, "unit") : 1;
    const double x = in_units ? stg_json_number(mesh->run, "origin.0") : 0;
    const double y = in_units ? stg_json_number(mesh->run, "origin.1") : 0;
    stg_gnuplot_assign(input, "heading", mesh->title);
    stg_gnuplot_assign(input, "subheading", mesh->subtitle);
    fputs("coloured = 0\n$outlines << END\n", input);
    STG_EACH (cell, json_object_get(mesh->run, "cells")) {
        const size_t corners = json_array_size(cell);
        for (size_t i = 0; corners > 0 && i <= corners; i++) {
            const json_t *vertex = json_array_get(
                vertices, (size_t)json_integer_value(json_array_get(cell, i % corners)));
            fprintf(input, "%.12g %.12g\n", x + unit * stg_json_number(vertex, "0"),
                    y + unit * stg_json_number(vertex, "1"));
        }
        fputc('\n', input);
    }
    fputs("END\nstats $outlines nooutput\nx_low = STATS_min_x; x_high = STATS_max_x\n"
          "y_low = STATS_min_y; y_high = STATS_max_y\n",
          input);
}

/* As polygons, a fine mesh would take megabytes: the colours are pixels, and the axes stay sharp.
 */
static void write_pixels(FILE *input, const void *both)
{
    const subject *shown = both;
    const stg_field_figure *figure = &shown->figure;
    const json_t *picture = shown->picture;
    const json_t *rows = json_object_get(picture, "rows");
    const size_t columns = json_string_length(json_array_get(rows, 0));
    const double least = stg_json_number(picture, "range.0");
    const double most = stg_json_number(picture, "range.1");
    const bool given = figure->low < figure->high;
    stg_gnuplot_assign(input, "heading", figure->title);
    stg_gnuplot_assign(input, "subheading", figure->subtitle);
    fprintf(input, "coloured = 1; x_low = %.17e; x_high = %.17e; y_low = %.17e; y_high = %.17e\n",
            stg_json_number(picture, "x.0"), stg_json_number(picture, "x.1"),
            stg_json_number(picture, "y.0"), stg_json_number(picture, "y.1"));
    fprintf(input, "low = %.17e; high = %.17e; least = %.17e; step = %.17e\n",
            given ? figure->low : least, given ? figure->high : most, least,
            (most - least) / (STG_SHADES - 1));
    fprintf(input, "columns = %zu; rows = %zu\n$pixels << END\n", columns, json_array_size(rows));
    STG_EACH (row, rows) {
        for (size_t i = 0; i < columns; i++) {
            const int shade =
                i < json_string_length(row) ? json_string_value(row)[i] - STG_FIRST_SHADE : -1;
            fprintf(input, shade < 0 ? "NaN " : "%d ", shade);
        }
        fputc('\n', input);
    }
    fputs("END\n", input);
}

static void show(stg_page *page, const stg_field_figure *figure, const char *file)
{
    stg_page_drawn(page, file,
                   stg_phrase_of("%.120s: %.120s", figure->title, figure->subtitle).text);
}

bool stg_page_field(stg_page *page, stg_field_figure figure, const char *file)
{
    subject both = {figure,
                    stg_field_picture(json_object_get(figure.run, "field"), figure.key, PIXELS)};
    if (!both.picture)
        both.picture = json_incref(stg_member(figure.run, "pictures", figure.key));
    if (!both.picture)
        return false;
    stg_batch_add(&page->batch, "field.gp", write_pixels, &both);
    show(page, &figure, file);
    json_decref(both.picture);
    return true;
}

bool stg_page_mesh(stg_page *page, const char *title, const char *subtitle, const json_t *cells,
                   const char *file)
{
    const stg_field_figure figure = {title, subtitle, .run = cells};
    if (!stg_json_at(cells, "cells.0"))
        return false;
    stg_batch_add(&page->batch, "field.gp", write_outlines, &figure);
    show(page, &figure, file);
    return true;
}
