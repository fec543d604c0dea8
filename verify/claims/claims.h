/* The paper's statements, each put to an experiment and to a control that must fail. */
#ifndef STG_CLAIMS_CLAIMS_H
#define STG_CLAIMS_CLAIMS_H

#include "verify/case/case.h"

/* The name and statement of claim `index`. False past the last one. */
bool stg_claim_entry(int index, const char **name, const char **summary);

/*
 * Makes the record of `stagger claims` (docs/claims.md) for these names, or with none for every
 * claim. Of `options` it reads the seed, threads, nudge and progress, and the scheme's choices. It
 * refuses any gas law, layout or time scheme but the default.
 */
stg_status stg_claims_run(const stg_case *options, const char *const *names, int count,
                          json_t **record, stg_error *error);

/* What an entry of `claims` is judged by, as a new array: its experiment, and that its control
 * fails. */
json_t *stg_claim_checks(const json_t *entry);

#endif
