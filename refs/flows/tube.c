/* A shock tube: one Riemann problem. */
#include "refs/flows/waves.h"

static stg_status prepare_tube(stg_problem *problem, stg_error *error)
{
    stg_problem_facts *facts = &problem->facts;
    const stg_description *given = &problem->description;
    STG_PROPAGATE(stg_riemann_solve(given->left, given->right, &facts->gas, &problem->tube, error));
    stg_place_jump(problem);
    stg_bound_speeds(facts, &problem->tube);
    /* With no time given, the fastest wave crosses 0.4 of the box. */
    if (isnan(facts->time)) {
        const stg_wave *wave = problem->tube.wave;
        facts->time = 0.4 * (facts->box.high[0] - facts->box.low[0]) /
                      fmax(fabs(wave[0].head), fabs(wave[1].head));
    }
    return STG_OK;
}

static stg_gas tube_along(const stg_problem *problem, double s, double time)
{
    return stg_waves_at(&problem->tube, problem->facts.jump, s, time);
}

static int tube_breaks(const stg_problem *problem, double time, double s[STG_MAX_BREAKS])
{
    return stg_wave_edges(&problem->tube, problem->facts.jump, time, s);
}

const stg_flow stg_tube = {"tube",          STG_PLANAR,           1,
                           prepare_tube,    .along = tube_along,  .breaks = tube_breaks,
                           .any_gas = true, .movable_jump = true, .waves = STG_RIEMANN_WAVES};
