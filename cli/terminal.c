#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/cli.h"

static void print_option(const stg_option *option)
{
    const stg_phrase usage =
        stg_phrase_of("--%s %s", option->name, option->value ? option->value : "");
    printf("  %-24s %s", usage.text, option->help);
    if (option->usual)
        printf(" (%s)", option->usual);
    putchar('\n');
}

void cli_print_help(const cli_command *command)
{
    printf("Usage: stagger %s [OPTION...]%s%s\n%s\n\nOptions:\n", command->name,
           command->operands ? " " : "", command->operands ? command->operands : "",
           command->summary);
    stg_option option;
    for (int i = 0; cli_option_at(command, i, &option); i++)
        print_option(&option);
    printf("\nExample:\n  %s\n", command->example);
}

void cli_progress(double fraction)
{
    if (!isatty(STDERR_FILENO))
        return;
    if (fraction < 1)
        fprintf(stderr, "\r%3.0f%%", floor(100 * fraction));
    else
        fputs("\r    \r", stderr);
}
