#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <gsl/gsl_errno.h>

#include "base/build.h"
#include "base/precision.h"
#include "base/text.h"
#include "cli/cli.h"
#include "verify/record/check.h"

static void print_overview(FILE *stream)
{
    fputs("Usage: stagger COMMAND [OPTION...]\n"
          "Verifies the staggered finite volume scheme for the Euler equations.\n\nCommands:\n",
          stream);
    for (const cli_command *const *command = cli_commands; *command; command++)
        fprintf(stream, "  %-11s %s\n", (*command)->name, (*command)->summary);
    fputs("\nExit status: 0 all is well, 1 a check failed or the run broke down, 2 bad input.\n"
          "See `stagger COMMAND --help` and `stagger --version`.\n\n"
          "Example:\n  stagger converge --problem sod --mesh perturbed --cells 32x4 --levels 4\n",
          stream);
}

/* Each other precision is a program of its own beside this one. Returns only on failure. */
static stg_status switch_precision(const char *precision, char **argv, stg_error *error)
{
    if (strcmp(stg_precision_name, "double") != 0)
        return STG_REFUSE(error, "this program computes in %s only", stg_precision_name);
    if (strcmp(precision, "float") != 0 && strcmp(precision, "long-double") != 0)
        return STG_REFUSE(error, "--precision is float, double or long-double, not '%s'",
                          precision);
    char *self = cli_executable();
    char *sibling = self ? stg_format("%s-%s", self, precision) : NULL;
    if (sibling)
        execv(sibling, argv);
    stg_error_set(error, "cannot start stagger-%s, which `make` builds: %s", precision,
                  strerror(errno));
    free(self);
    free(sibling);
    return STG_FAILED;
}

/* What reproduces the record, followed by the record's own keys. */
static json_t *stamped(json_t *record, const cli_command *command, int argc, char **argv)
{
    const char **words = calloc((size_t)argc, sizeof *words);
    if (!words)
        return NULL;
    int count = 0;
    words[count++] = "stagger";
    for (int i = 1; i < argc; i++)
        if (strcmp(argv[i], "--json") != 0)
            words[count++] = argv[i];
    char *line = stg_shell_line(words, count);
    json_t *whole =
        json_pack("{ss si ss so s{ss ss ss ss ss sf}}", "format", "stagger-record", "version",
                  CLI_RECORD_VERSION, "kind", command->name, "command", stg_json_string(line),
                  "build", "version", stg_build.version, "revision", stg_build.revision, "compiler",
                  stg_build.compiler, "flags", stg_build.flags, "precision", stg_precision_name,
                  "epsilon", stg_precision_epsilon);
    free(line);
    free(words);
    const json_t *checks = json_object_get(record, "checks");
    if (checks)
        json_object_set_new(record, "passed", json_boolean(stg_recorded_pass(checks)));
    if (json_object_update_missing(whole, record) != 0) {
        json_decref(whole);
        return NULL;
    }
    return whole;
}

/* Lists every failure on stderr. */
static stg_status judge(const json_t *checks, stg_error *error)
{
    if (!checks || stg_recorded_pass(checks))
        return STG_OK;
    size_t failures = 0;
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        if (!stg_recorded_failed(check))
            continue;
        failures++;
        const double value = stg_json_number(check, "value"),
                     limit = stg_json_number(check, "limit");
        fprintf(stderr, "%s %s: ", json_object_get(check, "inconclusive") ? "INCONCLUSIVE" : "FAIL",
                stg_json_text(check, "name"));
        /* The numbers of a yes or no would add nothing to its detail. */
        if (value != 0 || limit != 1 || !json_object_get(check, "detail"))
            fprintf(stderr, "%.4g, needs %s %.4g. ", value, stg_json_text(check, "relation"),
                    limit);
        fprintf(stderr, "%s\n", stg_json_text(check, "detail"));
    }
    if (failures == 0)
        return STG_FAIL(error, "no check could be made");
    if (stg_recorded_verdict(checks) == STG_VERDICT_INCONCLUSIVE)
        return STG_FAIL(error, "inconclusive: %zu of %zu checks could not be settled", failures,
                        json_array_size(checks));
    return STG_FAIL(error, "%zu of %zu checks failed", failures, json_array_size(checks));
}

/* A full disk or a closed descriptor shows only when the buffer is written. */
static stg_status flush_output(stg_error *error)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        return STG_FAIL(error, "cannot write the result: %s", strerror(errno));
    return STG_OK;
}

static stg_status execute(const cli_command *command, int argc, char **argv, stg_error *error)
{
    stg_status status = STG_OK;
    cli_arguments arguments = {0};
    json_t *result = NULL;
    json_t *record = NULL;
    STG_TRY(cli_parse(command, argc - 2, (const char *const *)argv + 2, &arguments, error));
    if (cli_has(&arguments, "help")) {
        cli_print_help(command);
        goto done;
    }
    const char *precision = cli_text(&arguments, "precision", "double");
    if (strcmp(precision, stg_precision_name) != 0)
        STG_TRY(switch_precision(precision, argv, error));

    STG_TRY(command->run(&arguments, &result, error));
    record = stamped(result, command, argc, argv);
    STG_TRY(STG_ALLOCATED(record, error));
    if (cli_has(&arguments, "json")) {
        json_dumpf(record, stdout, JSON_COMPACT);
        putchar('\n');
    } else {
        command->print(record);
    }
    STG_TRY(flush_output(error));
    status = judge(json_object_get(record, "checks"), error);
done:
    json_decref(record);
    json_decref(result);
    cli_arguments_free(&arguments);
    return status;
}

int main(int argc, char **argv)
{
    gsl_set_error_handler_off();
    if (argc < 2) {
        print_overview(stderr);
        return STG_BAD_INPUT;
    }
    stg_error error = {""};
    stg_status status = STG_OK;
    const cli_command *command = cli_find_command(argv[1]);
    if (command)
        status = execute(command, argc, argv, &error);
    else if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0)
        print_overview(stdout);
    else if (strcmp(argv[1], "--version") == 0)
        printf("stagger %s (%s)\n", stg_build.version, stg_build.revision);
    else
        status = STG_REFUSE(&error, "unknown command '%s'; see `stagger --help`", argv[1]);
    if (status == STG_OK)
        status = flush_output(&error);
    if (status != STG_OK)
        fprintf(stderr, "stagger: %s\n", error.message);
    return (int)status;
}
