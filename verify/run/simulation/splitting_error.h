/* The error of Strang's splitting, which would hold a time scheme of order 3 or 4 down to 2. */
#ifndef STG_SIMULATION_SPLITTING_ERROR_H
#define STG_SIMULATION_SPLITTING_ERROR_H

#include "verify/run/simulation/parts.h"

/* For the step that starts at this time from the new level. It needs simulation->trial. */
stg_status stg_splitting_error_find(struct stg_simulation *simulation, double time,
                                    stg_error *error);
/* Takes it out of the level that the step has led to, and books that as a forcing. */
void stg_splitting_error_remove(struct stg_simulation *simulation);

#endif
