/* Did anything get worse, where, and since which revision? */
#ifndef STG_VERIFY_NIGHTLY_FINDINGS_H
#define STG_VERIFY_NIGHTLY_FINDINGS_H

#include "verify/nightly/history.h"

/*
 * The record of `stagger nightly` (docs/nightly.md) about the newest night, as seen on the day
 * `today`: {night, study, revision, verdict, summary, findings, notes, fresh, checks}.
 */
json_t *stg_findings(const stg_history *history, int today);

/* Such as "new failure" or "passed". */
const char *stg_outcome_words(stg_night_outcome outcome);
/* Sorts rows by the newest night: 0 for a new fault, 1 for a known one, 2 for the rest. */
int stg_row_urgency(const stg_history *history, const stg_row *row);
enum { STG_URGENCIES = 3 };

#endif
