/* Whether a run that lost the sign of R, rho or e broke the conditions on the step that keep it. */
#ifndef STG_VERIFY_RUN_CONDITIONS_H
#define STG_VERIFY_RUN_CONDITIONS_H

#include "verify/run/simulation/simulation.h"

/*
 * How often dt must be halved to meet them, where a sign was lost after this many steps. It is 0 if
 * they were met, or if no shorter step meets them: the fault is then the scheme's.
 */
stg_status stg_halvings_needed(const stg_setup *setup, int64_t steps, int *halvings,
                               stg_error *error);
/* True if the step is stagger's to choose. */
bool stg_may_halve_step(const stg_setup *setup);
/* Adds to each failed check of a sign that the step is too long, and what would do. */
void stg_blame_step(const stg_setup *setup, int halvings, stg_checks *checks);

#endif
