/* The numbers of a record that a comparison looks at. */
#ifndef STG_COMPARE_QUANTITIES_H
#define STG_COMPARE_QUANTITIES_H

#include <stdbool.h>

#include "verify/json.h"

/*
 * Gives {kind, problem, scheme, work, digest, values, units}. `work` is cells times steps. `values`
 * maps a path, such as "levels.2.errors.rho", to its number or null. `units` maps it to its
 * resolution: what one ulp of the data that it is made from amounts to. `digest` stands for the
 * rest of the record's bits: the last states, and the residuals, which are rounding themselves and
 * left to their checks.
 */
json_t *stg_quantities_of(json_t *record);

/* True if the path has this part between its dots: "errors" in "levels.2.errors.rho". */
bool stg_quantity_in(const char *path, const char *part);
/* True for the errors, orders and other results that people read, and that a baseline keeps. */
bool stg_quantity_is_main(const char *kind, const char *path);

#endif
