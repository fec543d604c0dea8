
#include "cli/cli.h"
#include "reports/terminal/print.h"
#include "verify/record/claims.h"

static stg_status run(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    stg_case options;
    STG_PROPAGATE(cli_read_case(arguments, &options, error));
    stg_claims tested;
    const stg_status status =
        stg_claims_run(&options, arguments->operands, arguments->operand_count, &tested, error);
    *record = status == STG_OK ? stg_claims_record(&tested) : NULL;
    stg_claims_free(&tested);
    return status == STG_OK ? STG_ALLOCATED(*record, error) : status;
}

const cli_command cli_claims = {
    .name = "claims",
    .summary = "Tests the paper's statements, each beside a control that must fail.",
    .operands = "[NAME...]",
    .example = "stagger claims weak-energy rankine-hugoniot --scheme muscl --seed 7",
    .case_options = STG_SEED_OPTION | STG_SCHEME_OPTION | STG_THREAD_OPTION,
    .run = run,
    .print = stg_print_claims,
};
