/*
 * A night is compared with the night before, which catches a jump, and with accepted results, which
 * catch a slow drift. Those are the baseline's, or for a case that it lacks, the site's own: the
 * first record that passed, kept in accepted/.
 */
#ifndef STG_VERIFY_NIGHTLY_DRIFT_H
#define STG_VERIFY_NIGHTLY_DRIFT_H

#include "verify/nightly/archive.h"

/* Adds to the night's numbers what the comparisons find. `baseline` is a summary, or NULL. */
stg_status stg_drift_judge(const char *site, const json_t *results, stg_night_id previous,
                           const json_t *baseline, json_t *numbers, stg_error *error);
/* Gives the results a failed check for each fault that this found, so that their report shows it.
 */
void stg_drift_into_results(const json_t *numbers, json_t *results);

/* Accepts and counts the night's passing cases: all if `replace`, else those not yet accepted. */
stg_status stg_drift_accept(const char *site, stg_night_id night, bool replace, int *count,
                            stg_error *error);

#endif
