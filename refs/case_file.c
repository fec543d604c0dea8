#include "refs/case_file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <ini.h>

#include "base/decode.h"
#include "base/text.h"

enum { NEWEST_VERSION = 1, MAX_BYTES = 1 << 20 };

static const char blanks[] = " \t";

static bool read_version(const char *text, void *unused)
{
    (void)unused;
    long long version = 0;
    return stg_parse_integer(text, &version) && version >= 1 && version <= NEWEST_VERSION;
}

static bool read_number(const char *text, void *value)
{
    return stg_parse_number(text, value);
}

static bool read_gamma(const char *text, void *value)
{
    return read_number(text, value) && *(double *)value > 1;
}

static bool read_positive(const char *text, void *value)
{
    return read_number(text, value) && *(double *)value > 0;
}

static bool read_not_negative(const char *text, void *value)
{
    return read_number(text, value) && *(double *)value >= 0;
}

static bool read_state(const char *text, void *state)
{
    return stg_parse_numbers(text, ',', state, 3) == 3;
}

static bool read_direction(const char *text, void *direction)
{
    return stg_parse_numbers(text, ',', direction, 3) > 0 &&
           isnormal(stg_dot3(direction, direction));
}

static bool read_range(const char *text, void *value)
{
    double *range = value;
    return stg_parse_numbers(text, ',', range, 2) == 2 && range[0] < range[1] &&
           isfinite(range[1] - range[0]);
}

static bool read_cells(const char *text, void *cells)
{
    double side[3];
    const int count = stg_parse_numbers(text, 'x', side, 3);
    for (int c = 0; c < count; c++) {
        if (side[c] < 1 || side[c] > STG_MAX_CELLS || side[c] != floor(side[c]))
            return false;
        ((int32_t *)cells)[c] = (int32_t)side[c];
    }
    return count > 0;
}

/* Returns the text after the word and its blanks, or NULL. */
static const char *read_side(const char *text, stg_side_request *side)
{
    text += strspn(text, blanks);
    for (*side = STG_SIDE_WALL; *side <= STG_SIDE_PERIODIC; ++*side) {
        const size_t length = strlen(stg_side_names[*side]);
        if (strncasecmp(text, stg_side_names[*side], length) == 0)
            return text + length + strspn(text + length, blanks);
    }
    return NULL;
}

static bool read_sides(const char *text, void *value)
{
    stg_side_request *side = value;
    text = read_side(text, &side[0]);
    side[1] = side[0];
    if (text && *text == ',')
        text = read_side(text + 1, &side[1]);
    return text && *text == '\0' &&
           (side[0] == STG_SIDE_PERIODIC) == (side[1] == STG_SIDE_PERIODIC);
}

static const char a_range[] = "two numbers low, high with low < high";
static const char two_sides[] = "periodic, or one or two of wall and far-field";

#define AT(member) offsetof(stg_description, member)

enum { LEFT, RIGHT, X0, RANGE_X, SIDES_X = RANGE_X + 3, CELLS = SIDES_X + 3 };

static const struct {
    const char *section, *name;
    bool (*read)(const char *text, void *value);
    size_t offset;
    const char *needs;
} keys[] = {
    [LEFT] = {"states", "left", read_state, AT(left), "three numbers rho, u, p"},
    [RIGHT] = {"states", "right", read_state, AT(right), "three numbers rho, u, p"},
    [X0] = {"states", "x0", read_number, AT(x0), "a number"},
    [RANGE_X] = {"domain", "x", read_range, AT(range[0]), a_range},
    {"domain", "y", read_range, AT(range[1]), a_range},
    {"domain", "z", read_range, AT(range[2]), a_range},
    [SIDES_X] = {"boundaries", "x", read_sides, AT(side[0]), two_sides},
    {"boundaries", "y", read_sides, AT(side[1]), two_sides},
    {"boundaries", "z", read_sides, AT(side[2]), two_sides},
    [CELLS] = {"domain", "cells", read_cells, AT(cells), "counts such as 400, 64x8 or 32x4x4"},
    {"states", "direction", read_direction, AT(direction), "one to three numbers, not all 0"},
    {"problem", "version", read_version, 0, "1, the newest version that this stagger reads"},
    {"problem", "gamma", read_gamma, AT(gas.gamma), "a number greater than 1"},
    {"problem", "p-inf", read_not_negative, AT(gas.p_inf), "a number that is 0 or more"},
    {"problem", "covolume", read_not_negative, AT(gas.covolume), "a number that is 0 or more"},
    {"problem", "time", read_positive, AT(time), "a positive number"},
};

enum { KEYS = sizeof keys / sizeof *keys };

typedef struct {
    const char *next; /* the text not yet read */
    int line, line_of[KEYS];
    int failed_line; /* of the first fault, which `error` describes; 0 if none */
    stg_description *description;
    stg_error *error;
} reading;

static stg_status refuse_key(const char *section, const char *name, stg_error *error)
{
    char known[128] = "";
    size_t length = 0;
    for (int key = 0; key < KEYS; key++)
        if (strcasecmp(keys[key].section, section) == 0)
            length += (size_t)snprintf(known + length, sizeof known - length, "%s%s",
                                       length ? ", " : "", keys[key].name);
    if (length > 0)
        return STG_REFUSE(error, "unknown key '%s' in [%s], which has %s", name, section, known);
    return STG_REFUSE(error,
                      "'%s' is under [%s], not [problem], [states], [domain] or [boundaries]", name,
                      section);
}

static stg_status take(reading *state, const char *section, const char *name, const char *value)
{
    int key = 0;
    while (key < KEYS &&
           (strcasecmp(keys[key].section, section) != 0 || strcasecmp(keys[key].name, name) != 0))
        key++;
    if (key == KEYS)
        return refuse_key(section, name, state->error);
    if (state->line_of[key])
        return STG_REFUSE(state->error, "'%s' was already given on line %d", name,
                          state->line_of[key]);
    state->line_of[key] = state->line;
    if (!keys[key].read(value, (char *)state->description + keys[key].offset))
        return STG_REFUSE(state->error, "'%s' needs %s, not '%s'", name, keys[key].needs, value);
    return STG_OK;
}

static int on_key(void *user, const char *section, const char *name, const char *value)
{
    reading *state = user;
    if (take(state, section, name, value ? value : "") != STG_OK)
        state->failed_line = state->line;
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

/*
 * Hands inih one line, and counts it. Comments go, as they may be longer than inih's buffer, and so
 * does indentation, which inih would take for the rest of the value above.
 */
static char *next_line(char *buffer, int size, void *user)
{
    reading *state = user;
    if (!*state->next || state->failed_line)
        return NULL;
    const char *start = state->next + strspn(state->next, blanks);
    const char *stop = start + strcspn(start, "\n");
    size_t length = strcspn(start, "#;\n");
    while (length > 0 && strchr(blanks, start[length - 1]))
        length--;
    state->line++;
    state->next = stop + (*stop == '\n');
    if (length + 3 > (size_t)size)
        stg_error_set(state->error, "the line is longer than %d characters", size - 3);
    else if (*start == '[' && strcspn(start, "]") + 1 < length)
        stg_error_set(state->error, "a [section] stands alone on its line: move the rest below it");
    else {
        snprintf(buffer, (size_t)size, "%.*s\n", (int)length, start);
        if (strchr(buffer, '='))
            blank_out_quotes(strchr(buffer, '='));
        return buffer;
    }
    state->failed_line = state->line;
    return NULL;
}

/* Without `cells`, the mesh has as many dimensions as the file speaks of. */
static void choose_cells(const reading *state)
{
    static const int32_t side[3] = {100, 32, 12};
    stg_description *description = state->description;
    int last = 0;
    for (int c = 1; c < 3; c++)
        if (description->direction[c] != 0 || state->line_of[RANGE_X + c] ||
            state->line_of[SIDES_X + c])
            last = c;
    for (int c = 0; c <= last; c++)
        description->cells[c] = side[last];
}

stg_status stg_case_file_read(const char *path, stg_description *description, stg_error *error)
{
    char *text = NULL;
    STG_PROPAGATE(stg_text_read(path, MAX_BYTES, &text, error));
    *description = (stg_description){path, "a Riemann problem from a case file", .flow = &stg_tube};
    reading state = {text, .description = description, .error = error};
    const int syntax_line = ini_parse_stream(next_line, &state, on_key, &state);
    free(text);
    if (syntax_line != 0 && syntax_line != state.failed_line)
        return STG_REFUSE(error, "%s:%d: expected [section] or key = value", path, syntax_line);
    if (state.failed_line) {
        stg_error_prefix(error, "%s:%d", path, state.failed_line);
        return STG_BAD_INPUT;
    }
    for (int key = LEFT; key <= RIGHT; key++) {
        const double *given = key == LEFT ? description->left : description->right;
        if (!state.line_of[key])
            return STG_REFUSE(error, "%s: [states] lacks '%s'", path, keys[key].name);
        if (!stg_eos_admits(&description->gas, given[0], given[2]) &&
            (given[0] != 0 || given[2] != 0))
            return STG_REFUSE(error,
                              "%s:%d: '%s' needs rho > 0, p + p-inf > 0 and covolume rho < 1, "
                              "or rho = p = 0 for a vacuum",
                              path, state.line_of[key], keys[key].name);
    }
    description->has_x0 = state.line_of[X0] != 0;
    if (!state.line_of[CELLS])
        choose_cells(&state);
    return STG_OK;
}
