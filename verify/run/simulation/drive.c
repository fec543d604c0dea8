/*
 * When a problem acts on the state. A time scheme of first order gets the forcing after its step,
 * and the far field of the step's start. Any other gets half of the forcing on each side of the
 * step, and the far field of its middle: that is Strang's splitting.
 */
#include "verify/run/simulation/impulse.h"
#include "verify/run/simulation/simulation.h"
#include "verify/run/simulation/splitting_error.h"

static bool is_centred(const stg_simulation *simulation)
{
    return simulation->solver.time_scheme->about.order > 1;
}

static void force_and_book(stg_simulation *simulation, double time, bool ends_step)
{
    const stg_solver *solver = &simulation->solver;
    const bool corrects = ends_step && simulation->trial;
    if (!simulation->forcing && !corrects)
        return;
    const stg_budget_sums before = stg_budget_totals(&simulation->trace, &solver->new);
    stg_apply_forcing(simulation, time, is_centred(simulation) ? solver->dt / 2 : solver->dt,
                      ends_step);
    if (corrects)
        stg_splitting_error_remove(simulation);
    const stg_budget_sums after = stg_budget_totals(&simulation->trace, &solver->new);
    stg_budget_add_forcing(&simulation->budget, &before, &after);
}

stg_status stg_simulation_drive_before(stg_simulation *simulation, double time, stg_error *error)
{
    const double middle = time + (double)simulation->solver.dt / 2;
    if (!is_centred(simulation))
        return STG_OK;
    if (simulation->trial)
        STG_PROPAGATE(stg_splitting_error_find(simulation, time, error));
    force_and_book(simulation, middle, false);
    stg_renew_far_field(simulation, middle);
    return STG_OK;
}

void stg_simulation_drive_after(stg_simulation *simulation, double time)
{
    force_and_book(simulation, time - (double)simulation->solver.dt / 2, true);
    stg_renew_far_field(simulation, time);
}
