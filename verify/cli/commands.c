#include <string.h>

#include "verify/cli/cli.h"

extern const cli_command cli_list, cli_mesh, cli_exact, cli_run, cli_identities, cli_converge,
    cli_report, cli_claims, cli_grade, cli_compare, cli_baseline, cli_nightly;
#pragma weak cli_baseline
#pragma weak cli_list
#pragma weak cli_mesh
#pragma weak cli_exact
#pragma weak cli_run
#pragma weak cli_identities
#pragma weak cli_converge
#pragma weak cli_report
#pragma weak cli_claims
#pragma weak cli_grade
#pragma weak cli_compare
#pragma weak cli_nightly

const cli_command *const cli_commands[] = {
    &cli_list,     &cli_mesh,     &cli_exact,  &cli_run,   &cli_identities,
    &cli_converge, &cli_report,   &cli_claims, &cli_grade, &cli_compare,
    &cli_nightly,  &cli_baseline, NULL};

const cli_command *cli_find_command(const char *name)
{
    for (size_t i = 0; i < sizeof cli_commands / sizeof *cli_commands; i++)
        if (cli_commands[i] && strcmp(cli_commands[i]->name, name) == 0)
            return cli_commands[i];
    return NULL;
}
