/* A problem: a domain, boundaries, a final time, initial data and perhaps an exact solution. */
#ifndef STG_REFS_PROBLEM_H
#define STG_REFS_PROBLEM_H

#include "refs/means.h"
#include "refs/request.h"

/* The name and summary of catalogue entry `index`. False past the last one. */
bool stg_catalogue_entry(int index, const char **name, const char **summary);
/* The levels of a study from the default cells of this problem, which may be NULL. */
int stg_usual_levels(const char *name);
/* The cells a side to use when the user gives none. Refuses an unknown problem. */
stg_status stg_problem_default_cells(const stg_problem_request *request, int32_t cells[3],
                                     stg_error *error);
/* `cells` (0 past the dimension) sets the dimension and the width of a planar problem's box. */
stg_status stg_problem_create(const stg_problem_request *request, const int32_t cells[3],
                              stg_problem **problem, stg_error *error);
/* The problem on a user's mesh. has_exact is false if its boundaries do not suit the solution. */
stg_status stg_problem_create_on(const stg_problem_request *request, const stg_mesh *mesh,
                                 stg_problem **problem, stg_error *error);

#endif
