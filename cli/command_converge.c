#include <math.h>
#include <stdio.h>
#include <string.h>

#include "cli/case_options.h"
#include "verify/convergence/converge.h"
#include "verify/external/solver.h"

static const cli_option options[] = {
    {"levels", "N", "how many times to run, doubling the cells a side; a verdict needs 3 (4)",
     CLI_WHOLE, 2, STG_MAX_LEVELS},
    {"budget", "SECONDS", "add levels while the verdict is inconclusive, within this time",
     CLI_POSITIVE},
    {"min-order", "X", "the least order that passes, in place of what theory expects",
     CLI_POSITIVE},
    {"seeds", "N", "random meshes a level, from --seed upwards (1)", CLI_WHOLE, 1, STG_MAX_SEEDS},
    {"strip", NULL, "double only the cells along x, narrowing a planar problem's box"},
    {"solver", "PROGRAM", "run another code in place of the scheme; see docs/own-solver.md"},
    {"solver-seconds", "X", "the limit on one of its runs (60, and 0.1 ms a cell and step)",
     CLI_POSITIVE},
    {"keep", "DIR", "keep the folders of all its runs there, not only of those that fail"},
    {0}};

/* An option that would be ignored is refused, lest the user believe that it acted. */
static stg_status refuse_idle_options(const cli_arguments *arguments, stg_error *error)
{
    if (!cli_has(arguments, "solver"))
        return cli_has(arguments, "keep") || cli_has(arguments, "solver-seconds")
                   ? STG_REFUSE(error, "--keep and --solver-seconds need --solver")
                   : STG_OK;
    if (cli_has(arguments, "precision"))
        return STG_REFUSE(error, "--precision does not go with --solver, which has its own");
    for (const cli_option *option = cli_scheme_options; option->name; option++)
        if (cli_has(arguments, option->name) && strcmp(option->name, "threads") != 0)
            return STG_REFUSE(error, "--%s does not go with --solver, which replaces the scheme",
                              option->name);
    return STG_OK;
}

static stg_status run(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    stg_case spec;
    STG_PROPAGATE(cli_read_case(arguments, &spec, error));
    STG_PROPAGATE(refuse_idle_options(arguments, error));
    const stg_other_solver solver = {cli_text(arguments, "solver", NULL),
                                     cli_value(arguments, "solver-seconds", 0),
                                     cli_text(arguments, "keep", NULL)};
    const stg_refinement refinement = {.levels = (int)cli_value(arguments, "levels", 4),
                                       .seeds = (int)cli_value(arguments, "seeds", 1),
                                       .strip = cli_has(arguments, "strip"),
                                       .budget = cli_value(arguments, "budget", 0),
                                       .min_order = cli_value(arguments, "min-order", NAN),
                                       .solve = solver.program ? stg_other_solver_run : NULL,
                                       .solver = &solver};
    return stg_converge(&spec, &refinement, record, error);
}

static void print_order(double order)
{
    if (isfinite(order))
        printf(" %5.2f", order);
    else
        printf(" %5s", "");
}

static void print_levels(const json_t *levels, bool exact)
{
    printf("%9s %9s %8s", "cells", "h", "steps");
    for (int f = 0; f < STG_FIELDS; f++)
        printf("  %3s %s order", stg_field_names[f], exact ? "error" : "diff.");
    const json_t *before = NULL;
    for (size_t i = 0; i < json_array_size(levels); i++) {
        const json_t *level = json_array_get(levels, i);
        const json_t *errors = json_object_get(level, exact ? "errors" : "differences");
        printf("\n%9.0f %9.3g %8.0f", stg_json_number(level, "cells"), stg_json_number(level, "h"),
               stg_json_number(level, "steps"));
        for (int f = 0; f < STG_FIELDS; f++) {
            const double error = stg_json_number(errors, stg_field_names[f]);
            if (isnan(error))
                printf("  %9s", "-");
            else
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
    const bool exact = strcmp(stg_json_text(record, "reference"), "exact") == 0;
    printf("%s, %s mesh (%s), %s %s: L1 %s per unit volume", stg_json_text(spec, "problem"),
           stg_json_text(spec, "mesh"), stg_json_text(spec, "shape"), stg_json_text(spec, "scheme"),
           json_object_get(spec, "solver") ? "solver" : "scheme",
           exact ? "errors" : "differences from the level before,");
    if (stg_json_number(record, "seeds") > 1)
        printf(", geometric means over %.0f meshes", stg_json_number(record, "seeds"));
    puts("\n");
    print_levels(json_object_get(record, "levels"), exact);
    for (int f = 0; f < STG_FIELDS; f++)
        print_fit(stg_field_names[f],
                  json_object_get(json_object_get(record, "orders"), stg_field_names[f]));
    if (!exact)
        puts("\nThis case has no exact solution, so it is judged by self-convergence. A pass "
             "shows\n"
             "that the levels tend to one limit, not that it is the right one. The differences\n"
             "in rho and e are those of their running integrals along x.");
    if (json_object_get(spec, "caveat"))
        printf("\nNote: %s\n", stg_json_text(spec, "caveat"));
    putchar('\n');
    cli_print_checks(json_object_get(record, "checks"));
    printf("\nVerdict: %s\n", stg_json_text(record, "verdict"));
    if (json_object_get(record, "settle"))
        printf("%s%s\n", stg_json_text(record, "settle"),
               json_object_get(record, "more_levels") ? " See --levels and --budget." : "");
}

extern const cli_command cli_converge;
const cli_command cli_converge = {
    .name = "converge",
    .summary = "Runs on finer and finer meshes, and judges whether the errors tend to 0.",
    .example = "stagger converge --problem sod --mesh perturbed --cells 64x8 --strip --seeds 4",
    .options = {cli_problem_options, cli_mesh_options, options, cli_scheme_options,
                cli_stepping_options},
    .run = run,
    .print = print,
};
