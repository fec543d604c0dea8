#include "refs/case/file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <ini.h>

#include "base/decode.h"
#include "base/hash.h"
#include "base/text.h"

enum { MAX_BYTES = 1 << 20 };

static const char blanks[] = " \t";

const char *const stg_case_kind_names[] = {"states", "initial", "exact", "manufactured"};

/* In the order of stg_case_key. "flow" stands for each of the three sections of formulas. */
static const struct {
    const char *section, *name;
} keys[STG_KEYS] = {{"flow", "rho"},
                    {"flow", "u"},
                    {"flow", "v"},
                    {"flow", "w"},
                    {"flow", "p"},
                    {"problem", "gamma"},
                    {"problem", "p-inf"},
                    {"problem", "covolume"},
                    {"problem", "time"},
                    {"problem", "speed"},
                    {"problem", "flow-speed"},
                    {"problem", "means"},
                    {"problem", "force"},
                    {"problem", "singular"},
                    {"problem", "version"},
                    {"states", "left"},
                    {"states", "right"},
                    {"states", "x0"},
                    {"states", "direction"},
                    {"domain", "x"},
                    {"domain", "y"},
                    {"domain", "z"},
                    {"domain", "cells"},
                    {"boundaries", "x"},
                    {"boundaries", "y"},
                    {"boundaries", "z"},
                    {"map", "x"},
                    {"map", "y"},
                    {"map", "z"}};

typedef struct {
    stg_case_file *file;
    char *next; /* the text not yet read */
    stg_definition current;
    int flow_line;   /* of the flow's first key; 0 if none */
    int failed_line; /* of the first fault, which `error` describes; 0 if none */
    stg_error *error;
} reading;

static stg_status refuse_key(const char *section, const char *group, const char *name,
                             stg_error *error)
{
    stg_phrase known = {""};
    for (int key = 0; key < STG_KEYS; key++)
        if (strcasecmp(keys[key].section, group) == 0)
            known = stg_phrase_listed(known, keys[key].name, ", ");
    if (*known.text)
        return STG_REFUSE(error, "unknown key '%s' in [%s], which has %s", name, section,
                          known.text);
    return STG_REFUSE(error,
                      "'%s' is under [%s], not [problem], [let], [states], [initial], [exact], "
                      "[manufactured], [domain], [map] or [boundaries]",
                      name, section);
}

static stg_definition *let_named(stg_case_file *file, const char *name)
{
    for (int i = 0; i < file->lets; i++)
        if (strcmp(file->let[i].name, name) == 0)
            return &file->let[i];
    return NULL;
}

static stg_status give(stg_definition *slot, const stg_definition *given, stg_error *error)
{
    if (slot->text)
        return STG_REFUSE(error, "'%s' was already given on line %d", given->name, slot->line);
    *slot = *given;
    return STG_OK;
}

static stg_status take_let(stg_case_file *file, const stg_definition *given, stg_error *error)
{
    static const char *const reserved[] = {"x", "y", "z", "t", "pi", "gamma", "dim"};
    if (!stg_is_formula_name(given->name))
        return STG_REFUSE(error, "'%s' is no name: use letters, digits and _, from a letter on",
                          given->name);
    for (size_t i = 0; i < sizeof reserved / sizeof *reserved; i++)
        if (strcmp(given->name, reserved[i]) == 0)
            return STG_REFUSE(error, "'%s' already has a meaning, so [let] cannot define it",
                              given->name);
    stg_definition *slot = let_named(file, given->name);
    if (!slot && file->lets == STG_MAX_LETS)
        return STG_REFUSE(error, "[let] passes the limit of %d names", STG_MAX_LETS);
    return give(slot ? slot : &file->let[file->lets++], given, error);
}

static stg_status take(reading *state, const char *section)
{
    stg_case_file *file = state->file;
    const char *name = state->current.name, *group = strcasecmp(section, "flow") ? section : "";
    if (strcasecmp(section, "let") == 0)
        return take_let(file, &state->current, state->error);
    for (stg_case_kind kind = STG_STATES; kind <= STG_MANUFACTURED; kind++) {
        if (strcasecmp(section, stg_case_kind_names[kind]) != 0)
            continue;
        if (state->flow_line && kind != file->kind)
            return STG_REFUSE(state->error, "a case file holds one flow, and line %d is in [%s]",
                              state->flow_line, stg_case_kind_names[file->kind]);
        file->kind = kind;
        state->flow_line = state->current.line;
        group = kind == STG_STATES ? section : "flow";
    }
    for (int key = 0; key < STG_KEYS; key++)
        if (strcasecmp(keys[key].section, group) == 0 && strcasecmp(keys[key].name, name) == 0) {
            state->current.name = keys[key].name;
            return give(&file->key[key], &state->current, state->error);
        }
    return refuse_key(section, group, name, state->error);
}

static int on_key(void *user, const char *section, const char *name, const char *value)
{
    (void)name, (void)value;
    reading *state = user;
    if (take(state, section) != STG_OK)
        state->failed_line = state->current.line;
    return !state->failed_line;
}

/* Quotes that come in pairs say nothing here, since no value is free text. */
static void blank_out_quotes(char *line)
{
    for (char *open = line; (open = strpbrk(open, "\"'")) && strchr(open + 1, *open);) {
        *strchr(open + 1, *open) = ' ';
        *open = ' ';
    }
}

static char *trimmed(char *text)
{
    text += strspn(text, blanks);
    for (size_t length = strlen(text); length > 0 && strchr(blanks, text[length - 1]);)
        text[--length] = '\0';
    return text;
}

/* Cuts "name = text" in two, in place. The text is NULL if the line has no such form. */
static stg_definition split(char *line, int number)
{
    char *value = *trimmed(line) == '[' ? NULL : strpbrk(line, "=:");
    if (value) {
        *value++ = '\0';
        blank_out_quotes(value);
        value = trimmed(value);
    }
    return (stg_definition){trimmed(line), value, number,
                            .column = value ? (int)(value - line) + 1 : 0};
}

/*
 * Hands inih one line, and counts it. A value and a comment stay here, as they may be longer than
 * inih's buffer. So does indentation, which inih would take for the rest of the value above.
 */
static char *next_line(char *buffer, int size, void *user)
{
    reading *state = user;
    char *line = state->next;
    if (!*line || state->failed_line)
        return NULL;
    state->next += strcspn(line, "\n");
    state->next += *state->next == '\n';
    line[strcspn(line, "#;\n")] = '\0';
    state->current = split(line, state->current.line + 1);
    const char *start = state->current.name;
    if (strlen(start) + 4 > (size_t)size)
        stg_error_set(state->error, "a name may have %d characters, and a value needs '='",
                      size - 4);
    else if (*start == '[' && strcspn(start, "]") + 1 < strlen(start))
        stg_error_set(state->error, "a [section] stands alone on its line: move the rest below it");
    else {
        snprintf(buffer, (size_t)size, "%s%s\n", start, state->current.text ? "=" : "");
        return buffer;
    }
    state->failed_line = state->current.line;
    return NULL;
}

bool stg_case_file_has_map(const stg_case_file *file)
{
    const stg_definition *map = &file->key[STG_KEY_MAP];
    return map[0].text || map[1].text || map[2].text;
}

static stg_status check_version(const stg_case_file *file, stg_error *error)
{
    const stg_definition *given = &file->key[STG_KEY_VERSION];
    long long version = STG_CASE_FILE_VERSION;
    if (given->text && !(stg_parse_integer(given->text, &version) && version >= 1 &&
                         version <= STG_CASE_FILE_VERSION))
        stg_error_set(error,
                      "'version' needs 1 or %d, the newest that this stagger reads, not '%s'",
                      STG_CASE_FILE_VERSION, given->text);
    else if (version == 1 && file->kind != STG_STATES)
        stg_error_set(error, "[%s] needs version = 2", stg_case_kind_names[file->kind]);
    else if (version == 1 && (file->lets > 0 || stg_case_file_has_map(file)))
        stg_error_set(error, "[%s] needs version = 2", file->lets > 0 ? "let" : "map");
    else
        return STG_OK;
    return stg_case_blame(file, given, given->column, error);
}

static stg_status read_keys(stg_case_file *file, stg_error *error)
{
    reading state = {file, file->text, .error = error};
    const int syntax_line = ini_parse_stream(next_line, &state, on_key, &state);
    /* A newer version explains whatever else is unknown. */
    STG_PROPAGATE(check_version(file, error));
    if (syntax_line != 0 && syntax_line != state.failed_line)
        return STG_REFUSE(error, "%s:%d: expected [section] or key = value", file->name,
                          syntax_line);
    if (state.failed_line) {
        stg_error_prefix(error, "%s:%d", file->name, state.failed_line);
        return STG_BAD_INPUT;
    }
    if (!state.flow_line)
        return STG_REFUSE(error,
                          "%s holds no flow: give [states], [initial], [exact] or "
                          "[manufactured]",
                          file->name);
    const stg_case_key needed[2][2] = {{STG_KEY_LEFT, STG_KEY_RIGHT}, {STG_KEY_RHO, STG_KEY_P}};
    for (int i = 0; i < 2; i++) {
        const stg_case_key key = needed[file->kind != STG_STATES][i];
        if (!file->key[key].text)
            return STG_REFUSE(error, "%s: [%s] lacks '%s'", file->name,
                              stg_case_kind_names[file->kind], keys[key].name);
    }
    return STG_OK;
}

static stg_status apply_settings(stg_case_file *file, stg_error *error)
{
    for (char *rest = file->settings, *setting = NULL; (setting = strsep(&rest, ";"));) {
        stg_definition given = split(setting, 0), *slot = let_named(file, given.name);
        if (!given.text)
            return STG_REFUSE(error, "--set needs NAME=FORMULA, not '%s'", given.name);
        stg_phrase known = {""};
        for (int i = 0; !slot && i < file->lets; i++)
            known = stg_phrase_listed(known, file->let[i].name, ", ");
        if (!slot)
            return STG_REFUSE(error, "--set %s: the [let] of %s has %s", given.name, file->name,
                              file->lets ? known.text : "no names");
        *slot = given;
    }
    return STG_OK;
}

stg_status stg_case_file_read(const char *name, const char *text, const char *settings,
                              stg_case_file **file, stg_error *error)
{
    stg_case_file *made = *file = calloc(1, sizeof *made);
    STG_PROPAGATE(STG_ALLOCATED(made, error));
    made->name = name;
    if (text)
        made->text = strdup(text);
    else
        STG_PROPAGATE(stg_text_read(name, MAX_BYTES, &made->text, error));
    made->settings = settings ? strdup(settings) : NULL;
    STG_PROPAGATE(STG_ALLOCATED(made->text && (made->settings || !settings), error));
    STG_PROPAGATE(read_keys(made, error));
    return apply_settings(made, error);
}

void stg_case_file_free(stg_case_file *file)
{
    if (!file)
        return;
    free(file->text);
    free(file->settings);
    free(file);
}

stg_status stg_case_blame(const stg_case_file *file, const stg_definition *definition, int column,
                          stg_error *error)
{
    if (!definition->text)
        stg_error_prefix(error, "%s", file->name);
    else if (definition->line == 0)
        stg_error_prefix(error, "--set %s, column %d", definition->name, column);
    else
        stg_error_prefix(error, "%s:%d:%d", file->name, definition->line, column);
    return STG_BAD_INPUT;
}

static uint64_t hash_of(uint64_t start, const stg_definition *definition)
{
    if (!definition->text)
        return 0;
    uint64_t hash = stg_hash_text(stg_hash_text(start, definition->name), "=");
    for (const char *at = definition->text; *at; at++)
        hash = strchr(blanks, *at) ? hash : stg_hash_text(hash, (char[]){*at, '\0'});
    return hash;
}

uint64_t stg_case_file_hash(const stg_case_file *file)
{
    uint64_t sum = 0;
    for (stg_case_key key = STG_KEY_RHO; key <= STG_KEY_P; key++)
        sum += hash_of(STG_HASH_START, &file->key[key]);
    for (int i = 0; i < file->lets; i++)
        sum += hash_of(stg_hash_text(STG_HASH_START, "let "), &file->let[i]);
    for (int c = 0; c < 3; c++)
        sum += hash_of(stg_hash_text(STG_HASH_START, "map "), &file->key[STG_KEY_MAP + c]);
    return sum;
}
