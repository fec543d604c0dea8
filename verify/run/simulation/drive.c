/*
 * When a problem acts on the state. A time scheme of first order gets the forcing after its step,
 * and the far field of the step's start. Any other gets half of the forcing on each side of the
 * step, and the far field of its middle: that is Strang's splitting.
 */
#include "verify/run/simulation/impulse.h"
#include "verify/run/simulation/outflow.h"
#include "verify/run/simulation/simulation.h"
#include "verify/run/simulation/splitting_error.h"

static bool is_centred(const stg_simulation *simulation)
{
    return simulation->solver.time_scheme->about.order > 1;
}

stg_status stg_simulation_drive_before(stg_simulation *simulation, double time, stg_error *error)
{
    const double middle = time + (double)simulation->solver.dt / 2;
    if (!is_centred(simulation))
        return STG_OK;
    if (simulation->trial)
        STG_PROPAGATE(stg_splitting_error_find(simulation, time, error));
    stg_apply_forcing(simulation, middle, simulation->solver.dt / 2, false);
    stg_renew_far_field(simulation, middle);
    return STG_OK;
}

void stg_simulation_drive_after(stg_simulation *simulation, double time)
{
    const stg_real dt = simulation->solver.dt;
    stg_apply_forcing(simulation, time - (double)dt / 2, is_centred(simulation) ? dt / 2 : dt,
                      true);
    if (simulation->trial)
        stg_splitting_error_remove(simulation);
    stg_renew_far_field(simulation, time);
    stg_renew_outflow(simulation);
}
