#include <math.h>
#include <stdio.h>

#include "verify/cli/case_options.h"
#include "verify/converge.h"

static const cli_option options[] = {
    {"levels", "N", "how many times to run, doubling the cells a side; a verdict needs 3 (4)"},
    {"seeds", "N", "random meshes a level, from --seed upwards (1)"},
    {"strip", NULL, "double only the cells along x, narrowing a planar problem's box"},
    {0}};

static stg_status run(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    stg_case spec;
    long long levels = 4;
    long long seeds = 1;
    STG_PROPAGATE(cli_read_case(arguments, &spec, error));
    STG_PROPAGATE(cli_integer(arguments, "levels", 2, STG_MAX_LEVELS, &levels, error));
    STG_PROPAGATE(cli_integer(arguments, "seeds", 1, STG_MAX_SEEDS, &seeds, error));
    const stg_refinement refinement = {(int)levels, (int)seeds, cli_has(arguments, "strip")};
    return stg_converge(&spec, &refinement, record, error);
}

static void print_order(double order)
{
    if (isfinite(order))
        printf(" %5.2f", order);
    else
        printf(" %5s", "");
}

static void print_levels(const json_t *levels)
{
    printf("%9s %9s %8s", "cells", "h", "steps");
    for (int f = 0; f < STG_FIELDS; f++)
        printf("  %3s error order", stg_field_names[f]);
    const json_t *before = NULL;
    for (size_t i = 0; i < json_array_size(levels); i++) {
        const json_t *level = json_array_get(levels, i);
        const json_t *errors = json_object_get(level, "errors");
        printf("\n%9.0f %9.3g %8.0f", stg_json_number(level, "cells"), stg_json_number(level, "h"),
               stg_json_number(level, "steps"));
        for (int f = 0; f < STG_FIELDS; f++) {
            const double error = stg_json_number(errors, stg_field_names[f]);
            printf("  %9.3e", error);
            print_order(log2(stg_json_number(before, stg_field_names[f]) / error));
        }
        before = errors;
    }
    puts("\n");
}

static void print_fit(const char *field, const json_t *order)
{
    printf("%-3s ", field);
    if (json_is_true(json_object_get(order, "round_off"))) {
        puts("has an error at round-off");
        return;
    }
    if (isnan(stg_json_number(order, "value"))) {
        puts("has no order: an error is missing");
        return;
    }
    printf("has order %5.2f", stg_json_number(order, "value"));
    if (isfinite(stg_json_number(order, "low")))
        printf(" (95%%: %5.2f to %5.2f)", stg_json_number(order, "low"),
               stg_json_number(order, "high"));
    if (isfinite(stg_json_number(order, "expected")))
        printf(", theory %.2g", stg_json_number(order, "expected"));
    puts(json_is_true(json_object_get(order, "asymptotic")) ? "" : "; not yet asymptotic");
}

static void print(const json_t *record)
{
    const json_t *spec = json_object_get(record, "case");
    printf("%s, %s mesh (%s), %s scheme: L1 errors per unit volume", stg_json_text(spec, "problem"),
           stg_json_text(spec, "mesh"), stg_json_text(spec, "shape"),
           stg_json_text(spec, "scheme"));
    if (stg_json_number(record, "seeds") > 1)
        printf(", geometric means over %.0f meshes", stg_json_number(record, "seeds"));
    puts("\n");
    print_levels(json_object_get(record, "levels"));
    for (int f = 0; f < STG_FIELDS; f++)
        print_fit(stg_field_names[f],
                  json_object_get(json_object_get(record, "orders"), stg_field_names[f]));
    if (json_object_get(spec, "caveat"))
        printf("\nNote: %s\n", stg_json_text(spec, "caveat"));
    putchar('\n');
    cli_print_checks(json_object_get(record, "checks"));
}

extern const cli_command cli_converge;
const cli_command cli_converge = {
    .name = "converge",
    .summary = "Runs on finer and finer meshes, and judges the orders of convergence.",
    .example = "stagger converge --problem sod --mesh perturbed --cells 64x8 --strip --seeds 4",
    .options = {cli_problem_options, cli_mesh_options, options, cli_scheme_options,
                cli_stepping_options},
    .run = run,
    .print = print,
};
