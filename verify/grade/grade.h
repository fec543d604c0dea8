/* The errors and orders of another solver's 1D results (docs/grade.md). */
#ifndef STG_GRADE_GRADE_H
#define STG_GRADE_GRADE_H

#include "verify/grade/profile.h"

enum { STG_MAX_GRADED_FILES = 20 };

typedef struct {
    stg_problem_request problem;
    const char *const *paths;
    int files;
    const char *columns;   /* NULL to read them from each file's header */
    bool points;           /* compare with point values, not with cell means */
    double least_order;    /* NaN to judge as `stagger converge` does */
    const char *plot;      /* an SVG file to write, or NULL */
    const char *templates; /* reports/, for the plot */
} stg_grade_request;

/* Makes the record of `stagger grade`. */
stg_status stg_grade(const stg_grade_request *request, json_t **record, stg_error *error);

/* The exact rho, u, p and e at a point, at the problem's final time. */
void stg_grade_exact_at(const stg_problem *problem, double x, double value[STG_FIELDS]);

/* One picture: each field against the exact solution, and the record's errors if it has orders. */
stg_status stg_grade_plot(const stg_grade_request *request, const stg_problem *problem,
                          const stg_profile *profiles, const json_t *record, stg_error *error);

#endif
