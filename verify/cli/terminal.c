#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "verify/check.h"
#include "verify/cli/cli.h"

static void print_value(double value)
{
    if (isnan(value))
        printf(" %10s", "-");
    else
        printf(" %10.4g", value);
}

void cli_print_checks(const json_t *checks)
{
    int width = 5;
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const int length = (int)strlen(stg_json_text(json_array_get(checks, i), "name"));
        width = length > width ? length : width;
    }
    printf("%-*s %10s    %10s  status\n", width, "check", "value", "limit");
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        const char *remark = json_object_get(check, "reason") ? "reason" : "detail";
        printf("%-*s", width, stg_json_text(check, "name"));
        print_value(stg_json_number(check, "value"));
        printf(" %2s", stg_json_text(check, "relation"));
        print_value(stg_json_number(check, "limit"));
        printf("  %-6s  %s\n", stg_check_failed(check) ? "FAIL" : stg_json_text(check, "status"),
               stg_json_text(check, remark));
    }
}

static void print_option(const cli_option *option)
{
    char usage[64];
    snprintf(usage, sizeof usage, "--%s %s", option->name, option->value ? option->value : "");
    printf("  %-24s %s\n", usage, option->help);
}

void cli_print_help(const cli_command *command)
{
    printf("Usage: stagger %s [OPTION...]%s%s\n%s\n\nOptions:\n", command->name,
           command->operands ? " " : "", command->operands ? command->operands : "",
           command->summary);
    for (int i = 0; i < CLI_MAX_OPTION_LISTS; i++)
        for (const cli_option *option = command->options[i]; option && option->name; option++)
            print_option(option);
    print_option(&(cli_option){"json", NULL, "print one JSON object instead of a table"});
    print_option(&(cli_option){"help", NULL, "print this text"});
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
