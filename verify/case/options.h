/*
 * The one table of what a user can say about a case. Parsing, defaults, --help, the command that
 * repeats a case, and the "case" of its record all come from it.
 */
#ifndef STG_VERIFY_CASE_OPTIONS_H
#define STG_VERIFY_CASE_OPTIONS_H

#include <float.h>

#include "verify/case/case.h"

typedef enum { STG_TEXT_VALUE, STG_NUMBER_VALUE, STG_WHOLE_VALUE } stg_value_kind;

#define STG_ANY_NUMBER STG_NUMBER_VALUE, -DBL_MAX, DBL_MAX
#define STG_NOT_NEGATIVE STG_NUMBER_VALUE, 0, DBL_MAX
#define STG_POSITIVE STG_NUMBER_VALUE, DBL_MIN, DBL_MAX
#define STG_SEED STG_WHOLE_VALUE, 0, 4294967295.0

/* Bits of a set. A command takes the options that have one of its groups. */
typedef enum {
    STG_PROBLEM_OPTION = 1 << 0,
    STG_GEOMETRY_OPTION = 1 << 1,
    STG_MESH_OPTION = 1 << 2,
    STG_SCHEME_OPTION = 1 << 3,
    STG_THREAD_OPTION = 1 << 4,
    STG_STEP_OPTION = 1 << 5,
    STG_FILE_OPTION = 1 << 6,
    STG_SEED_OPTION = 1 << 7,
    STG_GROUP_BITS = (1 << 8) - 1,
    /* And the traits of an option: */
    STG_NO_EFFECT = 1 << 8,     /* on the results, so the command that repeats a case omits it */
    STG_IN_STATE_FILE = 1 << 9, /* a state file settles it */
    STG_OVERRIDE = 1 << 10,     /* it poses or alters the problem */
    STG_LATE_DEFAULT =
        1 << 11,          /* whether it was given matters, so the set-up applies its default */
    STG_ADDS_UP = 1 << 12 /* if it is repeated, its values are joined by semicolons */
} stg_option_trait;

/* The C type of the member of stg_case that holds an option's value. */
typedef enum {
    STG_NO_MEMBER,
    STG_TEXT_MEMBER,
    STG_FLAG_MEMBER,
    STG_DOUBLE_MEMBER,
    STG_INT_MEMBER,
    STG_UINT32_MEMBER,
    STG_INT64_MEMBER,
    STG_CELLS_MEMBER,
    STG_STATE_MEMBER,
    STG_GEOMETRY_MEMBER,
    STG_PARAMETER_MEMBER
} stg_member_type;

/* An option that belongs to a command, and not to a case, ends at its help or at its bounds. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): tables fill it in this order */
typedef struct {
    const char *name;  /* without the dashes */
    const char *value; /* what --help calls the value; NULL for a flag */
    const char *help;
    stg_value_kind kind;
    double low, high; /* inclusive bounds on a number */

    unsigned traits;
    stg_member_type type;
    size_t offset;
    const char *usual; /* the default, as a user would write it; or NULL */
    const char *key;   /* in a record's "case"; or NULL */
    const char *list;  /* for a choice of scheme/: its key in the record of `stagger list` */
    stg_kind choice;
} stg_option;

#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

/* The table, with the flows' own parameters in their place. False past the last option. */
bool stg_case_option(int index, stg_option *option);
const stg_option *stg_choice_option(stg_kind kind);

/* Refuses a number that is not of the option's kind, or is out of its bounds. */
stg_status stg_option_check(const stg_option *option, const char *text, stg_error *error);
stg_status stg_option_set(const stg_option *option, const char *text, stg_case *spec,
                          stg_error *error);
/* The value as a user would write it, which may lie in `buffer`. NULL if it is not given. */
const char *stg_option_text(const stg_option *option, const stg_case *spec, stg_phrase *buffer);

/* The defaults, with no problem chosen. */
stg_case stg_case_default(void);
/* Gives an option with a late default that default, unless it was given. */
void stg_case_settle(stg_case *spec, const char *name);
/* Copies the options that have one of these traits. */
void stg_case_copy_options(stg_case *to, const stg_case *from, unsigned traits);
/* The name that a case asks for, or NULL for the default. */
const char *stg_case_choice(const stg_case *spec, stg_kind kind);
/* The options that pose or alter the problem, such as --left, --gamma and --time. */
stg_phrase stg_case_overrides(const stg_case *spec);
/* The shell command that repeats the case, as `stagger COMMAND ...`. The caller frees it. */
char *stg_case_command(const stg_case *spec, const char *command);

#endif
