/* Error against cost, where the two sides of a convergence case ran different variants. */
#ifndef STG_COMPARE_COST_H
#define STG_COMPARE_COST_H

#include "verify/json.h"

/*
 * A new array of {name, sides, error_ratio}. Each of the two sides is {scheme, order} and the
 * arrays {cells, error, seconds} by level, for the density. `error_ratio` is the second side's
 * error over the first's at the greatest time that both reach, or null if their times do not
 * overlap.
 */
json_t *stg_compare_costs(const json_t *before, const json_t *after);
/* A level's entry in one of a side's arrays, or NaN. */
double stg_cost_at(const json_t *side, const char *key, size_t level);

#endif
