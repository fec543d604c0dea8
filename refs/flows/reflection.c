/* A shock, and its reflection from a wall. */
#include "refs/flows/waves.h"

/* The description's right state is at rest, and a shock of this Mach number runs into it. */
static const double mach = 2;

static stg_status prepare_reflection(stg_problem *problem, stg_error *error)
{
    stg_problem_facts *facts = &problem->facts;
    const double gamma = facts->gas.gamma;
    const double *ahead = problem->description.right;
    const double c = stg_eos_sound_speed(&facts->gas, ahead[0], ahead[2]);
    /* Rankine-Hugoniot. The wall then acts as the mirror image of the gas behind the shock. */
    const double behind[3] = {ahead[0] * (gamma + 1) / (gamma - 1 + 2 / (mach * mach)),
                              2 * c / (gamma + 1) * (mach - 1 / mach),
                              ahead[2] * (1 + 2 * gamma / (gamma + 1) * (mach * mach - 1))};
    const double mirrored[3] = {behind[0], -behind[1], behind[2]};
    STG_PROPAGATE(stg_riemann_solve(behind, ahead, &facts->gas, &problem->tube, error));
    STG_PROPAGATE(stg_riemann_solve(behind, mirrored, &facts->gas, &problem->echo, error));
    stg_place_jump(problem);
    if (facts->jump >= facts->box.high[0])
        return STG_REFUSE(error, "the shock must start before the wall at x = %g, not at %g",
                          facts->box.high[0], facts->jump);
    stg_bound_speeds(facts, &problem->tube);
    stg_bound_speeds(facts, &problem->echo);
    return STG_OK;
}

static double since_impact(const stg_problem *problem, double time)
{
    const stg_problem_facts *facts = &problem->facts;
    return time - (facts->box.high[0] - facts->jump) / problem->tube.wave[1].head;
}

static stg_gas reflection_along(const stg_problem *problem, double s, double time)
{
    const double since = since_impact(problem, time);
    const double wall = problem->facts.box.high[0];
    if (since < 0)
        return stg_waves_at(&problem->tube, problem->facts.jump, s, time);
    return since == 0 && s >= wall ? stg_riemann_at(&problem->echo, 0)
                                   : stg_waves_at(&problem->echo, wall, s, since);
}

static int reflection_breaks(const stg_problem *problem, double time, double s[STG_MAX_BREAKS])
{
    const double since = since_impact(problem, time);
    return since < 0 ? stg_wave_edges(&problem->tube, problem->facts.jump, time, s)
                     : stg_wave_edges(&problem->echo, problem->facts.box.high[0], since, s);
}

const stg_flow stg_reflection = {"reflection",
                                 STG_PLANAR,
                                 1,
                                 prepare_reflection,
                                 .along = reflection_along,
                                 .breaks = reflection_breaks,
                                 .movable_jump = true,
                                 .waves = STG_WALL_SHOCK};
