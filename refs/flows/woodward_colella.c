/* Woodward and Colella's two blasts between walls. No exact solution is known. */
#include "refs/flow.h"

static stg_gas blasts_along(const stg_problem *problem, double s, double time)
{
    (void)problem, (void)time;
    return (stg_gas){1, {0}, s < 0.1 ? 1000 : s < 0.9 ? 0.01 : 100};
}

static int blasts_breaks(const stg_problem *problem, double time, double s[STG_MAX_BREAKS])
{
    (void)problem, (void)time;
    s[0] = 0.1;
    s[1] = 0.9;
    return 2;
}

const stg_flow stg_woodward_colella = {
    "woodward-colella",        STG_PLANAR, 1, .along = blasts_along, .breaks = blasts_breaks,
    .waves = STG_UNKNOWN_WAVES};
