/* Which column of a table holds x and which each field, from the names that solvers give them. */
#ifndef STG_GRADE_COLUMNS_H
#define STG_GRADE_COLUMNS_H

#include "refs/problem.h"
#include "verify/grade/text.h"

/* The quantities are the fields of stg_field, then x. */
enum { STG_X = STG_FIELDS, STG_QUANTITIES };

typedef struct {
    int of[STG_QUANTITIES]; /* each quantity's column, or -1 */
    int rival;              /* a column with as good a claim as the chosen one, or -1 */
} stg_columns;

/* True if the names hold x and a field. */
bool stg_columns_find(const stg_row *names, stg_columns *columns);

#endif
