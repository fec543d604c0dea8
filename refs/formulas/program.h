/* Some nodes of a graph, compiled once and then evaluated on batches of points. */
#ifndef STG_REFS_FORMULAS_PROGRAM_H
#define STG_REFS_FORMULAS_PROGRAM_H

#include <stddef.h>

#include "refs/formulas/graph.h"

enum { STG_MAX_RESULTS = 32 };

typedef struct stg_program stg_program;

/* With STG_ONE_TIME all the points of a batch share a time, so what depends on it alone is cheap.
 */
typedef enum { STG_ONE_TIME, STG_OWN_TIMES } stg_timing;

/* The program does not need the graph afterwards. The caller frees it with free(). */
stg_status stg_program_compile(const stg_graph *graph, const stg_node *results, int count,
                               stg_timing timing, stg_program **program, stg_error *error);

/*
 * Sets results[r * stride + i] at the point at[][i], for i < points. A point's bits do not depend
 * on the others. Threads may share a program.
 */
void stg_program_run(const stg_program *program, const double *const at[STG_COORDINATES],
                     size_t points, double *results, size_t stride);
/* The same for one point. */
void stg_program_at(const stg_program *program, const double x[3], double time, double *results);

/*
 * For a program of one result that differs at the points a and b. Moves them along their line until
 * they enclose a change within 16^-digits of their distance.
 */
void stg_program_bracket(const stg_program *program, double a[STG_COORDINATES],
                         double b[STG_COORDINATES], int digits);

#endif
