/*
 * A command turns its arguments into one JSON record. main() stamps the record with what reproduces
 * it, prints it as JSON or as a table, and takes the exit status from its "checks".
 */
#ifndef STG_CLI_CLI_H
#define STG_CLI_CLI_H

#include <stdbool.h>

#include "base/json.h"
#include "reports/draw/shell.h"
#include "verify/case/options.h"

enum { CLI_MAX_OPTION_LISTS = 3, CLI_MAX_OPTIONS = 64, CLI_RECORD_VERSION = 1 };

typedef struct {
    const char *name[CLI_MAX_OPTIONS], *value[CLI_MAX_OPTIONS];
    char *joined[CLI_MAX_OPTIONS]; /* holds the value of an option that adds up */
    int options;
    const char **operands;
    int operand_count;
} cli_arguments;

typedef struct {
    const char *name, *summary;
    const char *operands; /* as --help shows them; NULL if the command takes none */
    const char *example;
    unsigned case_options; /* the groups of a case's options that it takes */
    const stg_option
        *options[CLI_MAX_OPTION_LISTS]; /* its own; each list ends with an entry of zeros */
    stg_status (*run)(const cli_arguments *arguments, json_t **record, stg_error *error);
    /* The table for people, from the record alone. main() adds the failures and the verdict. */
    void (*print)(const json_t *record);
} cli_command;

/* arguments.c */
/* The options of a command, in the order of its --help. False past the last. */
bool cli_option_at(const cli_command *command, int index, stg_option *option);
/* Finds the option that a word such as --cells or --cells=8 names. */
bool cli_find_option(const cli_command *command, const char *word, stg_option *option);
stg_status cli_parse(const cli_command *command, int count, const char *const *words,
                     cli_arguments *arguments, stg_error *error);
void cli_arguments_free(cli_arguments *arguments);
bool cli_has(const cli_arguments *arguments, const char *name);
const char *cli_text(const cli_arguments *arguments, const char *name, const char *otherwise);
/* The value of an option that is a number. */
double cli_value(const cli_arguments *arguments, const char *name, double otherwise);

/* case_options.c. These start from the defaults, and read whichever options were given. */
stg_status cli_read_case(const cli_arguments *arguments, stg_case *spec, stg_error *error);
stg_status cli_read_options(const cli_arguments *arguments, unsigned groups, stg_case *spec,
                            stg_error *error);
/* The name of a case's option that was given and has one of these traits, or NULL. */
const char *cli_first_given(const cli_arguments *arguments, unsigned traits);

/* terminal.c */
void cli_print_help(const cli_command *command);
/* Shows the fraction done if stderr is a terminal. 1 clears the line. */
void cli_progress(double fraction);

/* locations.c. The caller frees these; NULL if not found. */
char *cli_executable(void);
/* A file of the checkout's reports/, scripts/ or refs/, or its copy in PREFIX/share/stagger. */
char *cli_data_path(const char *relative);
/* How the commands on a page are to name this program. */
stg_shell cli_shell(void);

/* commands.c. The table ends with NULL. */
extern const cli_command *const cli_commands[];
const cli_command *cli_find_command(const char *name);

#endif
