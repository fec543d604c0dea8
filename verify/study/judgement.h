/* The verdict on a whole study: its cases' checks, and the checks across cases. */
#ifndef STG_VERIFY_STUDY_JUDGEMENT_H
#define STG_VERIFY_STUDY_JUDGEMENT_H

#include "verify/study/entry.h"

/*
 * A new array of all that the verdict rests on: stg_results_checks, stg_round_off_checks, and a
 * night's `regressions`.
 */
json_t *stg_study_checks(const json_t *results);
/* A new object {CASE: [check, ...]} of the failed ones among those, each under its own name. */
json_t *stg_failures_by_case(const json_t *checks);
/* "pass", "fail" or "inconclusive", for an entry and what stg_failures_by_case gave. */
const char *stg_case_verdict(const json_t *entry, const json_t *failures);

/* True for a check that was made, and whose value is a residual in machine epsilons. */
bool stg_is_counted_check(const json_t *check);
/* A failure is worse than a pass, and a NaN than a number. Any check is worse than NULL. */
bool stg_is_worse(const json_t *check, const json_t *than);
/* The record's worst residual, or NULL. */
json_t *stg_worst_residual(const json_t *record);

/* The same `identities` run in the next precision that is coarser (1) or finer (-1), or NULL. */
const json_t *stg_precision_neighbour(const json_t *cases, const json_t *entry, int direction);
/* A new array, with a check for each case that repeats another in a finer precision. */
json_t *stg_round_off_checks(const json_t *cases);

#endif
