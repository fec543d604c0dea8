#include "refs/case_file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <ini.h>

#include "base/file.h"
#include "base/text.h"

enum { NEWEST_VERSION = 1, MAX_BYTES = 1 << 20 };

typedef enum {
    VERSION,
    GAMMA,
    TIME,
    LEFT,
    RIGHT,
    X0,
    DIRECTION,
    RANGE_X,
    RANGE_Y,
    RANGE_Z,
    CELLS,
    SIDES_X,
    SIDES_Y,
    SIDES_Z,
    KEYS
} key_id;

static const char a_state[] = "rho, u, p with rho and p positive, or both 0 for a vacuum";
static const char a_range[] = "two numbers low, high with low < high";
static const char two_sides[] = "periodic, or one or two of wall and far-field";

static const struct {
    const char *section, *name, *needs;
} keys[KEYS] = {
    {"problem", "version", "1, the newest version that this stagger reads"},
    {"problem", "gamma", "a number greater than 1"},
    {"problem", "time", "a positive number"},
    {"states", "left", a_state},
    {"states", "right", a_state},
    {"states", "x0", "a number"},
    {"states", "direction", "one to three numbers, not all 0"},
    {"domain", "x", a_range},
    {"domain", "y", a_range},
    {"domain", "z", a_range},
    {"domain", "cells", "counts such as 400, 64x8 or 32x4x4"},
    {"boundaries", "x", two_sides},
    {"boundaries", "y", two_sides},
    {"boundaries", "z", two_sides},
};

typedef struct {
    const char *next, *end; /* the text not yet read */
    int line, line_of[KEYS];
    int failed_line; /* of the first fault, which `error` describes; 0 if none */
    stg_description *description;
    stg_error *error;
} reading;

static bool read_state(const char *text, double state[3])
{
    return stg_parse_numbers(text, ',', state, 3) == 3 &&
           ((state[0] > 0 && state[2] > 0) || (state[0] == 0 && state[2] == 0));
}

static bool read_cells(const char *text, int32_t cells[3])
{
    double side[3];
    const int count = stg_parse_numbers(text, 'x', side, 3);
    for (int c = 0; c < count; c++) {
        if (side[c] < 1 || side[c] > STG_MAX_CELLS || side[c] != floor(side[c]))
            return false;
        cells[c] = (int32_t)side[c];
    }
    return count > 0;
}

/* Returns the text after the word and its blanks, or NULL. */
static const char *read_side(const char *text, stg_side *side)
{
    static const char *const names[] = {[STG_SIDE_WALL] = "wall",
                                        [STG_SIDE_FAR_FIELD] = "far-field",
                                        [STG_SIDE_PERIODIC] = "periodic"};
    text += strspn(text, " \t");
    for (*side = STG_SIDE_WALL; *side <= STG_SIDE_PERIODIC; ++*side) {
        const size_t length = strlen(names[*side]);
        if (strncasecmp(text, names[*side], length) == 0)
            return text + length + strspn(text + length, " \t");
    }
    return NULL;
}

static bool read_sides(const char *text, stg_side side[2])
{
    text = read_side(text, &side[0]);
    side[1] = side[0];
    if (text && *text == ',')
        text = read_side(text + 1, &side[1]);
    return text && *text == '\0' &&
           (side[0] == STG_SIDE_PERIODIC) == (side[1] == STG_SIDE_PERIODIC);
}

static bool read_value(key_id key, const char *text, stg_description *d)
{
    long long version = 0;
    switch (key) {
    case VERSION:
        return stg_parse_integer(text, &version) && version >= 1 && version <= NEWEST_VERSION;
    case GAMMA:
        return stg_parse_number(text, &d->gamma) && d->gamma > 1;
    case TIME:
        return stg_parse_number(text, &d->time) && d->time > 0;
    case LEFT:
    case RIGHT:
        return read_state(text, key == LEFT ? d->left : d->right);
    case X0:
        d->has_x0 = true;
        return stg_parse_number(text, &d->x0);
    case DIRECTION:
        return stg_parse_numbers(text, ',', d->direction, 3) > 0 &&
               isnormal(stg_dot3(d->direction, d->direction));
    case RANGE_X:
    case RANGE_Y:
    case RANGE_Z: {
        double *range = d->range[key - RANGE_X];
        return stg_parse_numbers(text, ',', range, 2) == 2 && range[0] < range[1] &&
               isfinite(range[1] - range[0]);
    }
    case CELLS:
        return read_cells(text, d->cells);
    default:
        return read_sides(text, d->side[key - SIDES_X]);
    }
}

static stg_status refuse_key(const char *section, const char *name, stg_error *error)
{
    char known[128] = "";
    size_t length = 0;
    for (key_id key = 0; key < KEYS; key++)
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
    key_id key = 0;
    while (key < KEYS &&
           (strcasecmp(keys[key].section, section) != 0 || strcasecmp(keys[key].name, name) != 0))
        key++;
    if (key == KEYS)
        return refuse_key(section, name, state->error);
    if (state->line_of[key])
        return STG_REFUSE(state->error, "'%s' was already given on line %d", name,
                          state->line_of[key]);
    state->line_of[key] = state->line;
    if (!read_value(key, value, state->description))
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

/*
 * Hands inih one line, and counts it. Comments go, as they may be longer than inih's buffer, and so
 * does indentation, which inih would take for the rest of the value above.
 */
static char *next_line(char *buffer, int size, void *user)
{
    reading *state = user;
    if (state->next >= state->end || state->failed_line)
        return NULL;
    const char *start = state->next + strspn(state->next, " \t");
    const char *stop = start + strcspn(start, "\r\n");
    size_t length = strcspn(start, "#;\r\n");
    while (length > 0 && (start[length - 1] == ' ' || start[length - 1] == '\t'))
        length--;
    state->line++;
    state->next = stop + (stop[0] == '\r' && stop[1] == '\n' ? 2 : 1);
    if (*stop == '\0' && stop < state->end)
        stg_error_set(state->error, "this is not UTF-8 text: it holds a NUL byte");
    else if (length + 3 > (size_t)size)
        stg_error_set(state->error, "the line is longer than %d characters", size - 3);
    else {
        snprintf(buffer, (size_t)size, "%.*s\n", (int)length, start);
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
    size_t size = 0;
    STG_PROPAGATE(stg_file_read(path, MAX_BYTES, &text, &size, error));
    *description = (stg_description){path, "a Riemann problem from a case file", .flow = &stg_tube};
    reading state = {text, text + size, .description = description, .error = error};
    const int syntax_line = ini_parse_stream(next_line, &state, on_key, &state);
    free(text);
    if (syntax_line != 0 && syntax_line != state.failed_line)
        return STG_REFUSE(error, "%s:%d: expected [section] or key = value", path, syntax_line);
    if (state.failed_line) {
        stg_error_prefix(error, "%s:%d", path, state.failed_line);
        return STG_BAD_INPUT;
    }
    for (key_id key = LEFT; key <= RIGHT; key++)
        if (!state.line_of[key])
            return STG_REFUSE(error, "%s: [states] lacks '%s'", path, keys[key].name);
    if (!state.line_of[CELLS])
        choose_cells(&state);
    return STG_OK;
}
