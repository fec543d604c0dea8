/* What a problem does to the new level of a simulation. The scheme itself knows no forcing. */
#ifndef STG_SIMULATION_IMPULSE_H
#define STG_SIMULATION_IMPULSE_H

#include "verify/run/simulation/parts.h"

/* Adds the forcing of one time, if there is any, over a span of time, and books it in the budget.
 */
void stg_apply_forcing(struct stg_simulation *simulation, double time, stg_real span,
                       bool ends_step);
/* Does nothing where the far field is steady. */
void stg_renew_far_field(struct stg_simulation *simulation, double time);

#endif
