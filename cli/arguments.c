#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text.h"
#include "cli/cli.h"

static const stg_option every_command[] = {
    {"json", NULL, "print one JSON object instead of a table"},
    {"help", NULL, "print this text"},
    {0}};

/* A command's own option takes the place of a case's of that name. */
static bool has_own(const cli_command *command, const char *name)
{
    for (const stg_option *own = command->options[0]; own && own->name; own++)
        if (strcmp(own->name, name) == 0)
            return true;
    return false;
}

bool cli_option_at(const cli_command *command, int index, stg_option *option)
{
    for (int i = 0; command->case_options && stg_case_option(i, option); i++)
        if ((option->traits & command->case_options) && !has_own(command, option->name) &&
            index-- == 0)
            return true;
    for (int i = 0; i <= CLI_MAX_OPTION_LISTS; i++)
        for (const stg_option *own = i < CLI_MAX_OPTION_LISTS ? command->options[i] : every_command;
             own && own->name; own++)
            if (index-- == 0) {
                *option = *own;
                return true;
            }
    return false;
}

/* No abbreviations: they would stop working whenever an option is added. */
bool cli_find_option(const cli_command *command, const char *word, stg_option *option)
{
    if (strcmp(word, "-h") == 0)
        word = "--help";
    if (strncmp(word, "--", 2) != 0)
        return false;
    const size_t length = strcspn(word + 2, "=");
    for (int i = 0; cli_option_at(command, i, option); i++)
        if (strlen(option->name) == length && strncmp(option->name, word + 2, length) == 0)
            return true;
    return false;
}

/* Reads the option at words[*at], and moves *at past a value that stands apart. */
static stg_status read_option(const cli_command *command, int count, const char *const *words,
                              int *at, cli_arguments *arguments, stg_error *error)
{
    const char *word = words[*at];
    stg_option option;
    if (!cli_find_option(command, word, &option))
        return STG_REFUSE(error, "unknown option '%s'; see `stagger %s --help`", word,
                          command->name);
    const char *equals = strchr(word, '=');
    if (equals && !option.value)
        return STG_REFUSE(error, "--%s takes no value", option.name);
    const char *value = equals ? equals + 1 : "";
    if (option.value && !equals) {
        if (++*at == count || strncmp(words[*at], "--", 2) == 0)
            return STG_REFUSE(error, "--%s needs a value: %s", option.name, option.value);
        value = words[*at];
    }
    /* The last of a repeated option counts, so that a script can override a stored command. */
    int slot = 0;
    while (slot < arguments->options && arguments->name[slot] != option.name)
        slot++;
    if (slot < arguments->options && option.traits & STG_ADDS_UP) {
        char *joined = stg_format("%s;%s", arguments->value[slot], value);
        STG_PROPAGATE(STG_ALLOCATED(joined, error));
        free(arguments->joined[slot]);
        value = arguments->joined[slot] = joined;
    }
    arguments->options += slot == arguments->options;
    arguments->name[slot] = option.name;
    arguments->value[slot] = value;
    return STG_OK;
}

static bool same_file(const char *a, const char *b)
{
    struct stat first, second;
    return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/* Only a state may be saved over the state that it continues. */
static stg_status spare_inputs(const cli_arguments *arguments, stg_error *error)
{
    static const char *const outputs[] = {"save", "vtk", "out", "plot", "csv", "latex"};
    for (size_t o = 0; o < sizeof outputs / sizeof *outputs; o++) {
        const char *path = cli_text(arguments, outputs[o], NULL);
        bool is_input =
            same_file(path, cli_text(arguments, "mesh", NULL)) ||
            same_file(path, cli_text(arguments, "problem", NULL)) ||
            (strcmp(outputs[o], "save") != 0 && same_file(path, cli_text(arguments, "from", NULL)));
        for (int i = 0; i < arguments->operand_count; i++)
            is_input = is_input || same_file(path, arguments->operands[i]);
        if (is_input)
            return STG_REFUSE(error, "--%s %s would overwrite an input", outputs[o], path);
    }
    return STG_OK;
}

stg_status cli_parse(const cli_command *command, int count, const char *const *words,
                     cli_arguments *arguments, stg_error *error)
{
    *arguments = (cli_arguments){.operands = calloc((size_t)count + 1, sizeof(char *))};
    STG_PROPAGATE(STG_ALLOCATED(arguments->operands, error));
    bool only_operands = false;
    for (int at = 0; at < count; at++) {
        if (!only_operands && strcmp(words[at], "--") == 0)
            only_operands = true;
        else if (!only_operands && words[at][0] == '-')
            STG_PROPAGATE(read_option(command, count, words, &at, arguments, error));
        else if (command->operands)
            arguments->operands[arguments->operand_count++] = words[at];
        else
            return STG_REFUSE(error, "unexpected word '%s'; see `stagger %s --help`", words[at],
                              command->name);
    }
    if (cli_has(arguments, "help"))
        return STG_OK;
    stg_option option;
    for (int i = 0; cli_option_at(command, i, &option); i++)
        STG_PROPAGATE(stg_option_check(&option, cli_text(arguments, option.name, NULL), error));
    return spare_inputs(arguments, error);
}

void cli_arguments_free(cli_arguments *arguments)
{
    for (int slot = 0; slot < arguments->options; slot++)
        free(arguments->joined[slot]);
    free(arguments->operands);
    *arguments = (cli_arguments){0};
}

const char *cli_text(const cli_arguments *arguments, const char *name, const char *otherwise)
{
    for (int i = 0; i < arguments->options; i++)
        if (strcmp(arguments->name[i], name) == 0)
            return arguments->value[i];
    return otherwise;
}

bool cli_has(const cli_arguments *arguments, const char *name)
{
    return cli_text(arguments, name, NULL) != NULL;
}

double cli_value(const cli_arguments *arguments, const char *name, double otherwise)
{
    double value = 0;
    return stg_parse_number(cli_text(arguments, name, ""), &value) ? value : otherwise;
}
