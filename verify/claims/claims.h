/* The paper's statements, each put to an experiment and to a control that must fail. */
#ifndef STG_CLAIMS_CLAIMS_H
#define STG_CLAIMS_CLAIMS_H

#include "verify/claims/trial.h"

/* The name and statement of claim `index`. False past the last one. */
bool stg_claim_entry(int index, const char **name, const char **summary);

typedef struct {
    stg_checks checks;
    stg_claim_figure *figures;
} stg_side_outcome;

typedef struct {
    const stg_claim *claim;
    char *command; /* that repeats it */
    stg_side_outcome experiment, control;
} stg_claim_outcome;

typedef struct {
    uint32_t seed;
    int count;
    stg_claim_outcome *outcome;
} stg_claims;

/*
 * Tests the claims of these names, or with none every claim. Of `options` it reads the seed,
 * threads, nudge and progress, and the scheme's choices. It refuses any gas law, layout or time
 * scheme but the default. Call stg_claims_free whatever it returns.
 */
stg_status stg_claims_run(const stg_case *options, const char *const *names, int count,
                          stg_claims *tested, stg_error *error);
void stg_claims_free(stg_claims *tested);

/* Appends what a claim is judged by: its experiment's checks, and that its control fails. */
void stg_claim_checks(const stg_claim_outcome *outcome, stg_checks *checks);

#endif
