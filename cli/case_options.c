/* From the arguments to a case. */
#include <stdlib.h>

#include "cli/cli.h"

/* An option that would be ignored is refused, lest the user believe that it acted. */
static stg_status refuse_conflicts(const cli_arguments *arguments, stg_error *error)
{
    const char *settled = cli_first_given(arguments, STG_IN_STATE_FILE);
    if (settled && cli_has(arguments, "from"))
        return STG_REFUSE(error, "--%s does not go with --from: a state file holds its mesh",
                          settled);
    if (cli_has(arguments, "left") != cli_has(arguments, "right"))
        return STG_REFUSE(error, "--left and --right go together");
    if (cli_has(arguments, "problem") && cli_has(arguments, "left"))
        return STG_REFUSE(error, "give either --problem or --left and --right, not both");
    if (cli_has(arguments, "cfl") && cli_has(arguments, "dt"))
        return STG_REFUSE(error, "give either --cfl or --dt, not both");
    return STG_OK;
}

const char *cli_first_given(const cli_arguments *arguments, unsigned traits)
{
    stg_option option;
    for (int i = 0; stg_case_option(i, &option); i++)
        if ((option.traits & traits) && cli_has(arguments, option.name))
            return option.name;
    return NULL;
}

stg_status cli_read_options(const cli_arguments *arguments, unsigned groups, stg_case *spec,
                            stg_error *error)
{
    stg_option option;
    *spec = stg_case_default();
    spec->progress = cli_progress;
    /* GNU Parallel already gives each core a job. */
    spec->threads = getenv("PARALLEL_SEQ") ? 1 : 0;
    STG_PROPAGATE(refuse_conflicts(arguments, error));
    for (int i = 0; stg_case_option(i, &option); i++)
        if ((option.traits & groups) && cli_has(arguments, option.name))
            STG_PROPAGATE(
                stg_option_set(&option, cli_text(arguments, option.name, ""), spec, error));
    if (spec->problem.gamma <= 1)
        return STG_REFUSE(error, "--gamma must be greater than 1, not %g", spec->problem.gamma);
    return STG_OK;
}

stg_status cli_read_case(const cli_arguments *arguments, stg_case *spec, stg_error *error)
{
    return cli_read_options(arguments, STG_GROUP_BITS, spec, error);
}
