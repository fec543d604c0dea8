/* From an option's text to its member of a case, and back. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/precision.h"
#include "verify/case/options.h"

static stg_status check_number(const stg_option *option, const char *text, stg_error *error)
{
    const char *name = option->name;
    double value = 0;
    if (!stg_parse_number(text, &value))
        return STG_REFUSE(error, "--%s needs a finite number, not '%s'", name, text);
    if (value < option->low && option->low == DBL_MIN)
        return STG_REFUSE(error, "--%s must be positive, not %s", name, text);
    if (value < option->low)
        return STG_REFUSE(error, "--%s must be at least %g, not %s", name, option->low, text);
    if (value > option->high)
        return STG_REFUSE(error, "--%s must be at most %g, not %s", name, option->high, text);
    return STG_OK;
}

stg_status stg_option_check(const stg_option *option, const char *text, stg_error *error)
{
    long long value = 0;
    if (!text || option->kind == STG_TEXT_VALUE)
        return STG_OK;
    if (option->kind == STG_NUMBER_VALUE)
        return check_number(option, text, error);
    if (stg_parse_integer(text, &value) && (double)value >= option->low &&
        (double)value <= option->high)
        return STG_OK;
    return STG_REFUSE(error, "--%s needs a whole number from %.0f to the limit of %.0f, not '%s'",
                      option->name, option->low, option->high, text);
}

static stg_status read_cells(const char *text, int32_t cells[3], stg_error *error)
{
    double side[3];
    double total = 1;
    const int dimension = stg_parse_numbers(text, 'x', side, 3);
    bool whole = dimension > 0;
    for (int c = 0; c < dimension; c++) {
        whole = whole && side[c] >= 1 && side[c] == floor(side[c]);
        total *= side[c];
    }
    if (!whole)
        return STG_REFUSE(error, "--cells needs counts such as 400, 64x8 or 32x4x4, not '%s'",
                          text);
    if (total > STG_MAX_CELLS)
        return STG_REFUSE(error, "--cells %s is past the limit of %d cells", text, STG_MAX_CELLS);
    for (int c = 0; c < dimension; c++)
        cells[c] = (int32_t)side[c];
    return STG_OK;
}

static stg_status read_geometry(const char *name, stg_geometry *geometry, stg_error *error)
{
    for (*geometry = STG_GEOMETRY_PLANAR; *geometry <= STG_GEOMETRY_SPHERICAL; ++*geometry)
        if (strcmp(name, stg_geometry_names[*geometry]) == 0)
            return STG_OK;
    return STG_REFUSE(error, "--geometry needs planar, cylindrical or spherical, not '%s'", name);
}

stg_status stg_option_set(const stg_option *option, const char *text, stg_case *spec,
                          stg_error *error)
{
    void *member = (char *)spec + option->offset;
    double number = NAN;
    STG_PROPAGATE(stg_option_check(option, text, error));
    stg_parse_number(text, &number);
    switch (option->type) {
    case STG_NO_MEMBER:
        break;
    case STG_TEXT_MEMBER:
        *(const char **)member = text;
        break;
    case STG_FLAG_MEMBER:
        *(bool *)member = true;
        break;
    case STG_DOUBLE_MEMBER:
        *(double *)member = number;
        break;
    case STG_INT_MEMBER:
        *(int *)member = (int)number;
        break;
    case STG_UINT32_MEMBER:
        *(uint32_t *)member = (uint32_t)number;
        break;
    case STG_INT64_MEMBER:
        *(int64_t *)member = (int64_t)number;
        break;
    case STG_CELLS_MEMBER:
        return read_cells(text, member, error);
    case STG_STATE_MEMBER:
        if (stg_parse_numbers(text, ',', member, 3) != 3)
            return STG_REFUSE(error, "--%s needs three finite numbers rho,u,p, not '%s'",
                              option->name, text);
        break;
    case STG_GEOMETRY_MEMBER:
        return read_geometry(text, &spec->problem.geometry, error);
    case STG_PARAMETER_MEMBER:
        if (!stg_request_set(&spec->problem, option->name, number))
            return STG_REFUSE(error, "no flow has more than %d parameters", STG_MAX_PARAMETERS);
        break;
    }
    return STG_OK;
}

/* NaN if the option is not given, or is not one number. */
static double number_of(const stg_option *option, const stg_case *spec)
{
    const void *member = (const char *)spec + option->offset;
    switch (option->type) {
    case STG_DOUBLE_MEMBER:
        return *(const double *)member;
    case STG_INT_MEMBER:
        return *(const int *)member;
    case STG_UINT32_MEMBER:
        return *(const uint32_t *)member;
    case STG_INT64_MEMBER:
        return (double)*(const int64_t *)member;
    case STG_PARAMETER_MEMBER:
        return stg_parameter_value(spec->problem.parameter, option->name);
    default:
        return NAN;
    }
}

const char *stg_option_text(const stg_option *option, const stg_case *spec, stg_phrase *buffer)
{
    const void *member = (const char *)spec + option->offset;
    const double number = number_of(option, spec), *state = member;
    const int32_t *cells = member;
    *buffer = (stg_phrase){""};
    if (option->type == STG_TEXT_MEMBER)
        return *(const char *const *)member;
    if (option->type == STG_FLAG_MEMBER)
        return *(const bool *)member ? "" : NULL;
    if (option->type == STG_GEOMETRY_MEMBER)
        *buffer = stg_phrase_of("%s", stg_geometry_names[spec->problem.geometry]);
    for (int c = 0; option->type == STG_CELLS_MEMBER && c < 3 && cells[c] > 0; c++)
        *buffer = stg_phrase_of("%s%s%" PRId32, buffer->text, c > 0 ? "x" : "", cells[c]);
    for (int i = 0; option->type == STG_STATE_MEMBER && i < 3 && !isnan(state[0]); i++)
        *buffer =
            stg_phrase_of("%s%s%s", buffer->text, i > 0 ? "," : "", stg_shortest(state[i]).text);
    /* A count that must be positive is 0 until it is given. */
    if (option->kind == STG_WHOLE_VALUE && number >= option->low)
        *buffer = stg_phrase_of("%.0f", number);
    else if (option->kind == STG_NUMBER_VALUE && !isnan(number))
        *buffer = stg_phrase_of("%s", stg_shortest(number).text);
    return *buffer->text ? buffer->text : NULL;
}

stg_case stg_case_default(void)
{
    stg_case spec = {.problem = stg_problem_request_default()};
    stg_option option;
    for (int i = 0; stg_case_option(i, &option); i++) {
        if (option.type == STG_DOUBLE_MEMBER)
            memcpy((char *)&spec + option.offset, &(double){NAN}, sizeof(double));
        if (option.usual && !(option.traits & STG_LATE_DEFAULT))
            (void)stg_option_set(&option, option.usual, &spec, &(stg_error){""});
    }
    spec.precision = stg_precision_name;
    return spec;
}

void stg_case_settle(stg_case *spec, const char *name)
{
    stg_option option;
    for (int i = 0; stg_case_option(i, &option); i++)
        if (strcmp(option.name, name) == 0 && isnan(number_of(&option, spec)))
            (void)stg_option_set(&option, option.usual, spec, &(stg_error){""});
}

void stg_case_copy_options(stg_case *to, const stg_case *from, unsigned traits)
{
    stg_option option;
    stg_phrase buffer;
    for (int i = 0; stg_case_option(i, &option); i++) {
        const char *text =
            (option.traits & traits) ? stg_option_text(&option, from, &buffer) : NULL;
        if (text)
            (void)stg_option_set(&option, text, to, &(stg_error){""});
    }
}

const char *stg_case_choice(const stg_case *spec, stg_kind kind)
{
    return stg_option_text(stg_choice_option(kind), spec, &(stg_phrase){""});
}

stg_phrase stg_case_overrides(const stg_case *spec)
{
    stg_phrase line = {""}, buffer;
    stg_option option;
    for (int i = 0; stg_case_option(i, &option); i++) {
        const char *text =
            (option.traits & STG_OVERRIDE) ? stg_option_text(&option, spec, &buffer) : NULL;
        if (text)
            line =
                stg_phrase_of("%s%s--%s %s", line.text, *line.text ? " " : "", option.name, text);
    }
    return line;
}

char *stg_case_command(const stg_case *spec, const char *command)
{
    char *whole = NULL;
    size_t size = 0;
    FILE *line = open_memstream(&whole, &size);
    if (!line)
        return NULL;
    fprintf(line, "stagger %s", command);
    stg_option option;
    stg_phrase buffer;
    for (int i = 0; stg_case_option(i, &option); i++) {
        const char *text = stg_option_text(&option, spec, &buffer);
        const bool is_usual = text && option.usual && !(option.traits & STG_LATE_DEFAULT) &&
                              strcmp(text, option.usual) == 0;
        if (!text || is_usual || (option.traits & STG_NO_EFFECT))
            continue;
        char *quoted = option.value ? stg_shell_line(&text, 1) : NULL;
        fprintf(line, " --%s%s%s", option.name, quoted ? " " : "", quoted ? quoted : "");
        free(quoted);
    }
    if (spec->depth == STG_CHECK_CLASS)
        fputs(" --class-only", line);
    fclose(line);
    return whole;
}
