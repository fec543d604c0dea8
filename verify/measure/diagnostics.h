/* The plateaus and totals of any solver's result, held against the exact ones. */
#ifndef STG_VERIFY_MEASURE_DIAGNOSTICS_H
#define STG_VERIFY_MEASURE_DIAGNOSTICS_H

#include "base/json.h"
#include "verify/measure/result.h"

/* Adds "spacing", "precision", "plateaus", "totals" and "undisturbed" to a level's record. */
stg_status stg_survey(const stg_problem *problem, const stg_result *result, json_t *level,
                      stg_error *error);

/* Leaves out a gauge whose error is not finite. */
void stg_gauge_put(json_t *group, const char *name, stg_signed_error gauge);
/* The share of a total that rounding explains. */
double stg_rounding_of_totals(const stg_result *result);

#endif
