#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "cli/case_options.h"
#include "cli/problem_options.h"
#include "reports/grade/plot.h"
#include "verify/external/grade.h"

static const cli_option options[] = {
    {"columns", "A,B,...", "name the columns in order (x,rho,-,p), or rename some (E=rho_etot)"},
    {"points", NULL, "compare with point values, not with cell means"},
    {"cells", "N,N,...", "for resampled files: the cells that the solver had for each"},
    {"min-order", "X", "the least order that passes (by default, as for a first-order scheme)",
     CLI_NUMBER, 0.1, 20},
    {"plot", "FILE", "draw the profiles and the exact solution, as SVG"},
    {0}};

/* One entry for each file, such as 400 or 64x8. */
static stg_status read_cells(const char *list, stg_grade_request *request, stg_error *error)
{
    const char *entry = list;
    for (int i = 0; i < request->files && i < STG_MAX_GRADED_FILES; i++) {
        const int length = (int)strcspn(entry, ",");
        double side[3];
        const int sides =
            stg_parse_numbers(stg_phrase_of("%.*s", length, entry).text, 'x', side, 3);
        bool good = sides > 0 && (entry[length] == ',') == (i + 1 < request->files);
        for (int c = 0; c < sides; c++) {
            good &= side[c] >= 1 && side[c] <= 1e6 && side[c] == floor(side[c]);
            request->cells[i][c] = good ? (int32_t)side[c] : 0;
        }
        if (!good)
            return STG_REFUSE(error,
                              "--cells needs a count for each of the %d files, as in 100,200 "
                              "or 32x32,64x64, not '%s'",
                              request->files, list);
        entry += length + 1;
    }
    return STG_OK;
}

static stg_status run(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    const char *plot = cli_text(arguments, "plot", NULL);
    stg_grade_request request = {.problem = stg_problem_request_default(),
                                 .paths = arguments->operands,
                                 .files = arguments->operand_count,
                                 .columns = cli_text(arguments, "columns", NULL),
                                 .points = cli_has(arguments, "points"),
                                 .least_order = cli_value(arguments, "min-order", NAN),
                                 .curves = plot != NULL};
    STG_PROPAGATE(cli_read_problem(arguments, &request.problem, error));
    if (cli_has(arguments, "cells"))
        STG_PROPAGATE(read_cells(cli_text(arguments, "cells", ""), &request, error));
    if (plot)
        STG_PROPAGATE(stg_output_probe(plot, error));
    STG_PROPAGATE(stg_grade(&request, record, error));
    if (!plot)
        return STG_OK;
    char *templates = cli_data_path("reports");
    const stg_status status = stg_grade_plot(*record, plot, templates, error);
    free(templates);
    return status;
}

static void print_file(const json_t *file)
{
    static const char *const keys[] = {"errors", "errors_l2", "errors_max", "min"};
    const int dimension = (int)stg_json_number(file, "dimension");
    printf("\n%s: %.0f cells", stg_json_text(file, "path"), stg_json_number(file, "cells"));
    if (dimension == 1)
        printf(" on [%g, %g]", stg_json_number(file, "domain.0"),
               stg_json_number(file, "domain.1"));
    else
        printf(" in %dD, with h = %g", dimension, stg_json_number(file, "h"));
    for (const char *axis = "xyz"; *axis; axis++) {
        const char *column = stg_json_text(file, stg_phrase_of("columns.%c", *axis).text);
        if (*column)
            printf("; %c is column %s", *axis, column);
    }
    putchar('\n');
    printf("  %-5s %11s %11s %11s %11s  column\n", "field", "L1", "L2", "Linf", "minimum");
    for (int f = 0; f < STG_FIELDS; f++) {
        const char *name = stg_field_names[f];
        const char *column = stg_json_text(json_object_get(file, "columns"), name);
        if (!*column)
            continue;
        printf("  %-5s", name);
        for (size_t k = 0; k < sizeof keys / sizeof *keys; k++)
            printf(" %11.3e", stg_json_number(json_object_get(file, keys[k]), name));
        printf("  %s\n", column);
    }
    const json_t *ignored = json_object_get(file, "ignored"),
                 *notes = json_object_get(file, "notes");
    for (size_t i = 0; i < json_array_size(ignored); i++)
        printf("%s%s%s", i == 0 ? "  not graded: " : ", ",
               json_string_value(json_array_get(ignored, i)),
               i + 1 == json_array_size(ignored) ? "\n" : "");
    for (size_t i = 0; i < json_array_size(notes); i++)
        printf("  note: %s\n", json_string_value(json_array_get(notes, i)));
}

static void print_orders(const json_t *orders)
{
    printf("\n  %-5s %11s %11s  95%% interval\n", "field", "order", "expected");
    for (int f = 0; f < STG_FIELDS; f++) {
        const json_t *order = json_object_get(orders, stg_field_names[f]);
        if (!order)
            continue;
        printf("  %-5s", stg_field_names[f]);
        if (json_is_true(json_object_get(order, "round_off")))
            printf(" %11s", "round-off");
        else
            printf(" %11.2f", stg_json_number(order, "value"));
        printf(" %11.2f", stg_json_number(order, "expected"));
        if (!isnan(stg_json_number(order, "low")))
            printf("  %.2f to %.2f", stg_json_number(order, "low"), stg_json_number(order, "high"));
        putchar('\n');
    }
}

static void print(const json_t *record)
{
    const json_t *files = json_object_get(record, "files");
    const json_t *orders = json_object_get(record, "orders");
    printf("%s at t = %g, against exact %s\n", stg_json_text(record, "case.problem"),
           stg_json_number(record, "case.time"), stg_json_text(record, "case.reference"));
    for (size_t i = 0; i < json_array_size(files); i++)
        print_file(json_array_get(files, i));
    if (json_object_size(orders) > 0)
        print_orders(orders);
    const json_t *checks = json_object_get(record, "checks");
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        if (json_object_get(check, "reason"))
            printf("  %s is not judged: %s\n", stg_json_text(check, "name"),
                   stg_json_text(check, "reason"));
    }
    if (json_object_get(record, "verdict"))
        printf("\nVerdict: %s\n", stg_json_text(record, "verdict"));
    else if (json_is_true(json_object_get(record, "passed")))
        puts("\nThe values are admissible. A verdict on the errors needs several resolutions.");
    else
        puts("\nFAIL");
    if (json_object_get(record, "settle"))
        puts(stg_json_text(record, "settle"));
}

const cli_command cli_grade = {
    .name = "grade",
    .summary = "Gives the errors and orders of any solver's results.",
    .operands = "FILE...",
    .example = "stagger grade sod-100.csv sod-200.csv sod-400.csv --problem sod --plot sod.svg",
    .options = {cli_problem_options, cli_geometry_option, options},
    .run = run,
    .print = print};
