/* Shu and Osher's shock in a wavy density. No exact solution is known. */
#include <math.h>

#include "refs/flow.h"

/* The inflow is supersonic, and the shock, which starts at -4, is slower than 4. */
static stg_status prepare_shu_osher(stg_problem *problem, stg_error *error)
{
    (void)error;
    stg_problem_facts *facts = &problem->facts;
    facts->steady_inflow = facts->box.low[0] < -4 && facts->box.high[0] > -4 + 4 * facts->time;
    return STG_OK;
}

/* A Mach 3 shock at x = -4. */
static stg_gas shu_osher_along(const stg_problem *problem, double s, double time)
{
    (void)problem, (void)time;
    return s < -4 ? (stg_gas){3.857143, {2.629369}, 10.33333}
                  : (stg_gas){1 + 0.2 * sin(5 * s), {0}, 1};
}

static int shu_osher_breaks(const stg_problem *problem, double time, double s[STG_MAX_BREAKS])
{
    (void)problem, (void)time;
    s[0] = -4;
    return 1;
}

const stg_flow stg_shu_osher = {"shu-osher",
                                STG_PLANAR,
                                1,
                                prepare_shu_osher,
                                .along = shu_osher_along,
                                .breaks = shu_osher_breaks,
                                .waves = STG_UNKNOWN_WAVES};
