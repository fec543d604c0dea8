#include <string.h>

#include "cli/cli.h"

extern const cli_command cli_list, cli_mesh, cli_exact, cli_run, cli_identities, cli_converge,
    cli_report, cli_claims, cli_grade, cli_compare, cli_baseline, cli_nightly, cli_conformance,
    cli_gci;

const cli_command *const cli_commands[] = {
    &cli_list,        &cli_mesh,     &cli_exact,    &cli_run,     &cli_identities,
    &cli_conformance, &cli_converge, &cli_report,   &cli_claims,  &cli_grade,
    &cli_gci,         &cli_compare,  &cli_baseline, &cli_nightly, NULL};

const cli_command *cli_find_command(const char *name)
{
    const cli_command *const *command = cli_commands;
    while (*command && strcmp((*command)->name, name) != 0)
        command++;
    return *command;
}
