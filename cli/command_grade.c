#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <gsl/gsl_statistics_double.h>

#include "base/file.h"
#include "cli/cli.h"
#include "reports/grade/plot.h"
#include "reports/terminal/print.h"
#include "verify/record/grade.h"

static const stg_option options[] = {
    {"columns", "A,B,...", "name the columns in order (x,rho,-,p), or rename some (E=rho_etot)"},
    {"time", "T[,T...]",
     "the final time, or that of each file (each file's own, or the problem's)"},
    {"gas-constant", "R", "turns a temperature into the other fields, by p = rho R T",
     STG_POSITIVE},
    {"points", NULL, "compare with point values, not with cell means"},
    {"cells", "N,N,...", "for resampled files: the cells that the solver had for each"},
    {"min-order", "X", "the least order that passes (by default, as for a first-order scheme)",
     STG_NUMBER_VALUE, 0.1, 20},
    {"within", "X", "the largest distance of the limit from the exact solution that passes",
     STG_NUMBER_VALUE, 1e-12, 1},
    {"norm", "NAME", "the norm, such as l2 or max, to show and to hold to --min-order (l1)"},
    {"plot", "FILE", "draw the profiles and the exact solution, as SVG"},
    {0}};

/* Entries such as 400 or 64x8. */
static stg_status read_cells(const char *list, stg_grade_request *request, stg_error *error)
{
    for (const char *entry = list;; entry++) {
        const int length = (int)strcspn(entry, ",");
        double side[3];
        const int sides =
            stg_parse_numbers(stg_phrase_of("%.*s", length, entry).text, 'x', side, 3);
        bool good = sides > 0 && request->resampled < STG_MAX_GRADED_FILES;
        for (int c = 0; good && c < sides; c++) {
            good = side[c] >= 1 && side[c] <= 1e6 && side[c] == floor(side[c]);
            request->cells[request->resampled][c] = good ? (int32_t)side[c] : 0;
        }
        if (!good)
            return STG_REFUSE(error,
                              "--cells needs a count for each file, as in 100,200 or 32x32,64x64, "
                              "not '%s'",
                              list);
        request->resampled++;
        entry += length;
        if (!*entry)
            return STG_OK;
    }
}

/* One time is an option of the problem, as in any command. A list is taken out of the arguments. */
static stg_status read_problem(cli_arguments arguments, stg_grade_request *request,
                               stg_error *error)
{
    stg_case spec;
    for (int i = 0; i < arguments.options; i++) {
        if (strcmp(arguments.name[i], "time") != 0 || !strchr(arguments.value[i], ','))
            continue;
        request->times =
            stg_parse_numbers(arguments.value[i], ',', request->time, STG_MAX_GRADED_FILES);
        if (request->times < 1 || gsl_stats_min(request->time, 1, (size_t)request->times) <= 0)
            return STG_REFUSE(error, "--time needs positive times, as in 0.203,0.201, not '%s'",
                              arguments.value[i]);
        arguments.name[i] = "";
    }
    STG_PROPAGATE(
        cli_read_options(&arguments, STG_PROBLEM_OPTION | STG_GEOMETRY_OPTION, &spec, error));
    request->problem = spec.problem;
    return STG_OK;
}

static stg_status run(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    const char *plot = cli_text(arguments, "plot", NULL);
    stg_grade_request request = {.paths = arguments->operands,
                                 .files = arguments->operand_count,
                                 .columns = cli_text(arguments, "columns", NULL),
                                 .points = cli_has(arguments, "points"),
                                 .least_order = cli_value(arguments, "min-order", NAN),
                                 .within = cli_value(arguments, "within", 0),
                                 .gas_constant = cli_value(arguments, "gas-constant", 0),
                                 .keeps_values = plot != NULL};
    STG_PROPAGATE(read_problem(*arguments, &request, error));
    STG_PROPAGATE(stg_norm_named(cli_text(arguments, "norm", "l1"), &request.norm, error));
    if (cli_has(arguments, "cells"))
        STG_PROPAGATE(read_cells(cli_text(arguments, "cells", ""), &request, error));
    if (plot)
        STG_PROPAGATE(stg_output_probe(plot, error));
    STG_PROPAGATE(stg_grade_record(&request, record, error));
    if (!plot)
        return STG_OK;
    char *templates = cli_data_path("reports");
    const stg_status status = stg_grade_plot(*record, plot, templates, error);
    free(templates);
    return status;
}

const cli_command cli_grade = {
    .name = "grade",
    .summary = "Gives the errors and orders of any solver's results.",
    .operands = "FILE...",
    .example = "stagger grade sod-100.csv sod-200.csv sod-400.csv --problem sod --plot sod.svg",
    .case_options = STG_PROBLEM_OPTION | STG_GEOMETRY_OPTION,
    .options = {options},
    .run = run,
    .print = stg_print_grading};
