#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "verify/cli/case_options.h"
#include "verify/grade/grade.h"

static const cli_option options[] = {
    {"columns", "A,B,...", "the columns in order, where there is no header: x,rho,-,p"},
    {"points", NULL, "compare with point values, not with cell means"},
    {"min-order", "X", "the least order that passes (by default, as for a first-order scheme)"},
    {"plot", "FILE", "draw the profiles and the exact solution, as SVG"},
    {0}};

static stg_status run(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    stg_case spec;
    stg_grade_request request = {.paths = arguments->operands,
                                 .files = arguments->operand_count,
                                 .columns = cli_text(arguments, "columns", NULL),
                                 .points = cli_has(arguments, "points"),
                                 .least_order = NAN,
                                 .plot = cli_text(arguments, "plot", NULL)};
    STG_PROPAGATE(cli_read_case(arguments, &spec, error));
    STG_PROPAGATE(cli_number(arguments, "min-order", 0.1, 20, &request.least_order, error));
    char *templates = cli_data_path("reports");
    request.problem = spec.problem;
    request.templates = templates;
    const stg_status status = stg_grade(&request, record, error);
    free(templates);
    return status;
}

static void print_file(const json_t *file)
{
    static const char *const keys[] = {"errors", "errors_l2", "errors_max", "min"};
    printf("\n%s: %.0f cells on [%g, %g]\n", stg_json_text(file, "path"),
           stg_json_number(file, "cells"), stg_json_number(file, "domain.0"),
           stg_json_number(file, "domain.1"));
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
    bool judged = false;
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        if (json_object_get(check, "reason"))
            printf("  %s is not judged: %s\n", stg_json_text(check, "name"),
                   stg_json_text(check, "reason"));
        else
            judged |= strncmp(stg_json_text(check, "name"), "order-", strlen("order-")) == 0;
    }
    if (!json_is_true(json_object_get(record, "passed")))
        puts("\nFAIL");
    else if (judged)
        puts("\npass: the values are admissible and the errors fall fast enough");
    else
        puts("\nThe values are admissible. No order was judged, and so neither were the errors.");
}

const cli_command cli_grade = {
    .name = "grade",
    .summary = "Gives the errors and orders of any solver's 1D results.",
    .operands = "FILE...",
    .example = "stagger grade sod-100.csv sod-200.csv sod-400.csv --problem sod --plot sod.svg",
    .options = {cli_problem_options, options},
    .run = run,
    .print = print};
