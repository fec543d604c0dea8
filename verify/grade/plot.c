/* Each panel is drawn by itself in a temporary folder. SVG lets whole pictures nest in one. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "verify/grade/grade.h"
#include "verify/report/plot.h"

enum { PANELS_A_ROW = 2, EXACT_POINTS = 2000, MOST_POINTS = 2000, MOST_PANEL_BYTES = 1 << 26 };

static const char *const symbols[STG_FIELDS] = {"ρ", "u", "p", "e"};
static const char *const titles[STG_FIELDS] = {"Density", "Velocity", "Pressure",
                                               "Internal energy"};

typedef struct {
    char *svg[STG_FIELDS + 1];
    int count;
} panel_list;

static stg_status add_panel(panel_list *panels, stg_plot *plot, const stg_site *scratch,
                            stg_error *error)
{
    size_t size = 0;
    STG_PROPAGATE(stg_plot_draw(plot, scratch, "panel.svg", error));
    char *path = stg_format("%s/panel.svg", scratch->folder);
    STG_PROPAGATE(STG_ALLOCATED(path, error));
    const stg_status status =
        stg_file_read(path, MOST_PANEL_BYTES, &panels->svg[panels->count++], &size, error);
    unlink(path);
    free(path);
    return status;
}

static void add_exact_curve(stg_plot *plot, const stg_problem *problem, stg_field field,
                            const json_t *record)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const double low = stg_json_number(record, "files.0.domain.0");
    const double high = stg_json_number(record, "files.0.domain.1");
    stg_plot_series(plot, STG_EXACT_LINE, "exact, %.40s at t = %g", facts->name, facts->time);
    for (int i = 0; i <= EXACT_POINTS; i++) {
        const double x = low + (high - low) * i / EXACT_POINTS;
        double value[STG_FIELDS];
        stg_grade_exact_at(problem, x, value);
        stg_plot_point(plot, x, value[field]);
    }
}

/* A long profile is thinned to the lowest and highest value of each stretch, so no spike hides. */
static void add_profile(stg_plot *plot, const stg_profile *profile, stg_field field,
                        const char *path)
{
    const size_t stride = profile->rows <= MOST_POINTS ? 1 : 2 * profile->rows / MOST_POINTS + 1;
    const size_t length = strlen(path), shown = 48;
    stg_plot_series(plot, STG_DOTS, "%s%s", length > shown ? "…" : "",
                    length > shown ? path + length - shown : path);
    for (size_t first = 0; first < profile->rows; first += stride) {
        const double *lowest = profile->row[first].value, *highest = lowest;
        for (size_t i = first; i < first + stride && i < profile->rows; i++) {
            const double *value = profile->row[i].value;
            lowest = value[field] < lowest[field] || isnan(value[field]) ? value : lowest;
            highest = value[field] > highest[field] ? value : highest;
        }
        stg_plot_point(plot, lowest[STG_X], lowest[field]);
        if (highest != lowest)
            stg_plot_point(plot, highest[STG_X], highest[field]);
    }
}

static void add_errors(stg_plot *plot, const json_t *record)
{
    const json_t *files = json_object_get(record, "files");
    for (int f = 0; f < STG_FIELDS; f++) {
        const char *name = stg_field_names[f];
        const double order =
            stg_json_number(json_object_get(json_object_get(record, "orders"), name), "value");
        if (isnan(order))
            continue;
        stg_plot_series(plot, STG_MARKS, "%s, order %.2f", symbols[f], order);
        for (size_t i = 0; i < json_array_size(files); i++) {
            const json_t *file = json_array_get(files, i);
            const json_t *errors = json_object_get(file, "errors");
            if (json_object_get(errors, name))
                stg_plot_point(plot, stg_json_number(file, "h"), stg_json_number(errors, name));
        }
    }
}

static double attribute(const char *svg, const char *name)
{
    const char *at = strstr(svg, name);
    return at ? strtod(at + strlen(name), NULL) : 0;
}

static stg_status write_panels(const char *path, const panel_list *panels, stg_error *error)
{
    stg_output output;
    double width = 0, height = 0;
    for (int i = 0; i < panels->count; i++) {
        if (!strstr(panels->svg[i], "<svg"))
            return STG_FAIL(error, "gnuplot wrote no SVG");
        width = fmax(width, attribute(panels->svg[i], "width=\""));
        height = fmax(height, attribute(panels->svg[i], "height=\""));
    }
    const int columns = panels->count < PANELS_A_ROW ? panels->count : PANELS_A_ROW;
    const int rows = (panels->count + PANELS_A_ROW - 1) / PANELS_A_ROW;
    STG_PROPAGATE(stg_output_open(&output, path, error));
    fprintf(output.stream,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%g\" height=\"%g\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
            columns * width, rows * height);
    for (int i = 0; i < panels->count; i++) {
        const int row = i / PANELS_A_ROW, column = i % PANELS_A_ROW;
        fprintf(output.stream, "<g transform=\"translate(%g %g)\">\n%s</g>\n", column * width,
                row * height, strstr(panels->svg[i], "<svg"));
    }
    fputs("</svg>\n", output.stream);
    return stg_output_commit(&output, error);
}

stg_status stg_grade_plot(const stg_grade_request *request, const stg_problem *problem,
                          const stg_profile *profiles, const json_t *record, stg_error *error)
{
    stg_status status = STG_OK;
    panel_list panels = {0};
    char *folder = stg_format("%s.XXXXXX", request->plot);
    const stg_site scratch = {folder, request->templates};
    STG_TRY(STG_ALLOCATED(folder, error));
    if (!mkdtemp(folder))
        STG_TRY(STG_FAIL(error, "cannot write %s: %s", request->plot, strerror(errno)));
    for (int f = 0; f < STG_FIELDS; f++) {
        stg_plot plot = {.title = titles[f], .x = {.label = "x"}, .y = {.label = symbols[f]}};
        for (int i = 0; i < request->files; i++)
            if (profiles[i].has[f])
                add_profile(&plot, &profiles[i], f, request->paths[i]);
        if (plot.series_count == 0)
            continue;
        add_exact_curve(&plot, problem, f, record);
        STG_TRY(add_panel(&panels, &plot, &scratch, error));
    }
    stg_plot errors = {.title = "Convergence",
                       .x = {.label = "h", .scale = STG_LOG},
                       .y = {.label = "L¹ error", .scale = STG_LOG}};
    add_errors(&errors, record);
    if (errors.series_count > 0)
        STG_TRY(add_panel(&panels, &errors, &scratch, error));
    status = write_panels(request->plot, &panels, error);
done:
    for (int i = 0; i < panels.count; i++)
        free(panels.svg[i]);
    if (folder)
        rmdir(folder);
    free(folder);
    return status;
}
