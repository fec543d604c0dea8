/* Another solver's results along a line, read from a table (docs/grade.md). */
#ifndef STG_GRADE_PROFILE_H
#define STG_GRADE_PROFILE_H

#include "verify/grade/columns.h"
#include "verify/json.h"

enum { STG_MAX_PROFILE_ROWS = 1 << 21 };

typedef struct {
    double value[STG_QUANTITIES];
    int line;
} stg_profile_row;

typedef struct {
    stg_profile_row *row; /* at least two, by strictly increasing x */
    size_t rows;
    bool has[STG_QUANTITIES];
    json_t *columns, *ignored; /* the file's name for each quantity, and its other names */
    double time;               /* as in "time=0.2" above the numbers, or NaN */
} stg_profile;

/* `columns`, such as "x,rho,-,p", overrides any header if not NULL. Free the profile either way. */
stg_status stg_profile_read(const char *path, const char *columns, stg_profile *profile,
                            stg_error *error);
void stg_profile_free(stg_profile *profile);

#endif
