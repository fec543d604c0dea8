#include "verify/run/conditions.h"

#include <math.h>

/*
 * Densities 1000 times apart need up to 6 halvings. A sign is mostly lost while a jump is sharp, so
 * a trial that lasts 8 times as long has seen the worst. An unstable scheme meets the conditions at
 * no step, and the search for one ends when it has taken 4 runs' steps.
 */
enum { MOST_HALVINGS = 8, LONGER = 8, MOST_RUNS = 4 };

static bool are_met(stg_margins margins)
{
    return margins.remainder >= 0 && margins.positivity >= 0;
}

/* Takes the steps under the checker, as long as they meet the conditions, and counts them. */
static stg_status try_steps(stg_setup trial, int64_t steps, bool *met, int64_t *taken,
                            stg_error *error)
{
    stg_status status = STG_OK;
    stg_simulation *simulation = NULL;
    trial.spec.depth = STG_CHECK_CLASS;
    trial.spec.vtk = NULL;
    STG_TRY(stg_simulation_create(&trial, &simulation, error));
    *met = true;
    for (int64_t step = 0; step < steps && *met; step++, ++*taken) {
        STG_TRY(stg_simulation_drive_before(simulation, stg_setup_time(&trial, step), error));
        STG_TRY(stg_simulation_step(simulation, error));
        stg_simulation_check(simulation);
        *met = are_met(stg_simulation_margins(simulation));
        stg_simulation_drive_after(simulation, stg_setup_time(&trial, step + 1));
    }
done:
    stg_simulation_free(simulation);
    return status;
}

stg_status stg_halvings_needed(const stg_setup *setup, int64_t steps, int *halvings,
                               stg_error *error)
{
    const int64_t longer = steps < setup->steps / LONGER ? LONGER * steps : setup->steps;
    int64_t taken = 0;
    *halvings = 0;
    for (int k = 0; k <= MOST_HALVINGS && taken <= MOST_RUNS * setup->steps + (1 << MOST_HALVINGS);
         k++) {
        stg_setup trial = *setup;
        bool met = false;
        trial.dt = ldexp(setup->dt, -k);
        trial.steps = setup->steps << k;
        STG_PROPAGATE(try_steps(trial, k == 0 ? steps : longer << k, &met, &taken, error));
        if (met) {
            *halvings = k;
            break;
        }
    }
    return STG_OK;
}

bool stg_may_halve_step(const stg_setup *setup)
{
    return isnan(setup->asked.cfl) && setup->speed > 0;
}

void stg_blame_step(const stg_setup *setup, int halvings, stg_checks *checks)
{
    const bool by_cfl = setup->speed > 0;
    const double step = by_cfl ? ldexp(setup->spec.cfl, -setup->halvings) : setup->dt;
    STG_EACH_CHECK (check, checks)
        if (check->group == STG_POSITIVITY && check->equation && stg_check_failed(check))
            stg_check_detail(check, "%s. The step is too long to keep this sign: give --%s %.3g",
                             check->detail, by_cfl ? "cfl" : "dt", ldexp(step, -halvings));
}
