/* Tables of numbers as solvers, spreadsheets and Fortran programs write them. */
#ifndef STG_GRADE_TEXT_H
#define STG_GRADE_TEXT_H

#include <stdbool.h>

#include "base/error.h"

enum { STG_MAX_TABLE_BYTES = 1 << 28, STG_MAX_COLUMNS = 256, STG_MAX_LINE = 1 << 14 };

/* Reads UTF-8, UTF-16 or UTF-32 into UTF-8 whose lines end with '\n'. The caller frees it. */
stg_status stg_table_text(const char *path, char **text, stg_error *error);

/* The ways to split a line, in the order in which to try them. */
typedef enum {
    STG_BY_SEMICOLON,
    STG_BY_TAB,
    STG_BY_BLANKS,
    STG_BY_COMMA,
    STG_BY_BAR,
    STG_BY_WIDE_GAP, /* two blanks or more, between names that hold single ones */
    STG_SEPARATORS
} stg_separator;

typedef struct {
    int count, filled;                      /* with and without the empty entries at the end */
    const char *entry[STG_MAX_COLUMNS + 1]; /* trimmed and unquoted */
    char storage[STG_MAX_LINE + STG_MAX_COLUMNS + 1];
} stg_row;

/* Splits a line shorter than STG_MAX_LINE. Stops at one entry past STG_MAX_COLUMNS. */
void stg_row_split(stg_row *row, const char *line, stg_separator separator);

/* Reads 1.5e-3, 1,5E-3, 1.5D-3 and 1.5-103, and the ways in which NaN and infinity are printed. */
bool stg_table_number(const char *entry, double *value);

#endif
