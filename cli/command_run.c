/* `run` and `identities`: one simulation, without and with the checker. */
#include "cli/cli.h"
#include "reports/terminal/print.h"
#include "verify/record/run.h"

static stg_status run_at_depth(const cli_arguments *arguments, stg_check_depth depth,
                               json_t **record, stg_error *error)
{
    stg_case spec;
    STG_PROPAGATE(cli_read_case(arguments, &spec, error));
    spec.depth = depth;
    return stg_case_record(&spec, record, error);
}

static stg_status run(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    return run_at_depth(arguments, STG_CHECK_POSITIVITY, record, error);
}

static stg_status identities(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    return run_at_depth(arguments,
                        cli_has(arguments, "class-only") ? STG_CHECK_CLASS : STG_CHECK_ALL, record,
                        error);
}

static const stg_option identity_options[] = {
    {"class-only", NULL,
     "check what the paper asks of any scheme, not each variant's own formulas"},
    {0}};

const cli_command cli_run = {
    .name = "run",
    .summary = "Runs one simulation, and measures its errors and minima.",
    .example = "stagger run --problem sod --mesh perturbed --cells 64x8",
    .case_options = STG_PROBLEM_OPTION | STG_MESH_OPTION | STG_SCHEME_OPTION | STG_THREAD_OPTION |
                    STG_STEP_OPTION | STG_FILE_OPTION,
    .run = run,
    .print = stg_print_run,
};

const cli_command cli_identities = {
    .name = "identities",
    .summary = "Runs one simulation, and checks every identity at every place and step.",
    .example =
        "stagger identities --problem toro3 --mesh perturbed --cells 16x4x4 --shape tetrahedron",
    .case_options = STG_PROBLEM_OPTION | STG_MESH_OPTION | STG_SCHEME_OPTION | STG_THREAD_OPTION |
                    STG_STEP_OPTION | STG_FILE_OPTION,
    .options = {identity_options},
    .run = identities,
    .print = stg_print_run,
};
