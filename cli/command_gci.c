#include "base/file.h"
#include "cli/cli.h"
#include "reports/draw/export.h"
#include "reports/terminal/print.h"
#include "verify/record/gci.h"

static const stg_option options[] = {
    {"dimension", "D", "of the meshes, if the table counts their cells", STG_WHOLE_VALUE, 1, 3},
    {"csv", "FILE", "also write the result as CSV"},
    {"latex", "FILE", "also write it as a LaTeX table"},
    {0}};

static stg_status write_table(const char *path, stg_table_format format, const json_t *record,
                              stg_error *error)
{
    static const stg_column columns[] = {{"quantity", "{name}"},
                                         {">finest", "{values.0:.6g}"},
                                         {">order", "{order:.2f}"},
                                         {">limit", "{limit:.6g}"},
                                         {">GCI", "{gci:.2e}"},
                                         {"behaviour", "{behaviour}"},
                                         {0}};
    stg_output output;
    if (!path)
        return STG_OK;
    STG_PROPAGATE(stg_output_open(&output, path, error));
    stg_table_export(output.stream, format, &(stg_shell){0}, columns,
                     json_object_get(record, "quantities"),
                     "name,finest,order,limit,gci,behaviour");
    return stg_output_commit(&output, error);
}

static stg_status run(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    const char *csv = cli_text(arguments, "csv", NULL), *latex = cli_text(arguments, "latex", NULL);
    if (arguments->operand_count != 1)
        return STG_REFUSE(error, "give one table, with a row for each mesh");
    if (latex)
        STG_PROPAGATE(stg_output_probe(latex, error));
    STG_PROPAGATE(stg_gci_record(arguments->operands[0], (int)cli_value(arguments, "dimension", 0),
                                 record, error));
    STG_PROPAGATE(write_table(csv, STG_CSV, *record, error));
    return write_table(latex, STG_LATEX, *record, error);
}

extern const cli_command cli_gci;
const cli_command cli_gci = {
    .name = "gci",
    .summary = "Gives the order, limit and grid convergence index of any quantities.",
    .operands = "FILE",
    .example = "stagger gci drag.csv --dimension 2 --latex drag.tex",
    .options = {options},
    .run = run,
    .print = stg_print_gci,
};
