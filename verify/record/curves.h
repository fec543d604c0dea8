/* What a plot of graded profiles needs in the record. */
#ifndef STG_VERIFY_RECORD_CURVES_H
#define STG_VERIFY_RECORD_CURVES_H

#include "base/json.h"
#include "verify/external/files/solution.h"

/* Each is {FIELD: {x, y}}, of some thousands of points at most. The solution must be a profile. */
json_t *stg_solution_curves(const stg_solution *solution);
json_t *stg_exact_curves(const stg_problem *problem, const stg_solution *solution);

#endif
