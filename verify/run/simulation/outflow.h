/* The outflow: a far field whose outside gas comes from the gas inside (docs/scheme.md). */
#ifndef STG_SIMULATION_OUTFLOW_H
#define STG_SIMULATION_OUTFLOW_H

#include "verify/run/simulation/parts.h"

stg_status stg_outflow_prepare(struct stg_simulation *simulation, stg_error *error);
/* After a step: sets the gas beyond each outflow face for the next one. */
void stg_renew_outflow(struct stg_simulation *simulation);

#endif
