/* Where a broken scheme goes wrong first, and the smallest case that shows it. */
#ifndef STG_COMPARE_DIAGNOSIS_H
#define STG_COMPARE_DIAGNOSIS_H

#include "base/json.h"
#include "verify/case/options.h"

/*
 * The earliest failure in a summary's cases, by step and then by its order within the step, as
 * {case, command, check, detail, cells, equation, step, place}. The last three are there if the
 * check is a balance. NULL if no case fails.
 */
json_t *stg_first_break(const json_t *summary);

/*
 * The shipped formulas that the summary's conformance cases found to be other than documented, each
 * once, as a new array of {summary, subject, file, function, case, detail}.
 */
json_t *stg_departures(const json_t *summary);

/* Runs a case, and returns its new record or NULL. */
typedef json_t *stg_case_runner(const stg_case *spec);

/*
 * Looks for fewer cells, dimensions and steps at which the check still fails. Returns the smallest
 * failure that was really seen, as above, or NULL if the case itself does not show it.
 */
json_t *stg_smallest_break(stg_case spec, const char *check, stg_case_runner *trial);

#endif
