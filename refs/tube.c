/* Shock tubes: one Riemann problem, a shock and its reflection, and two with no exact solution. */
#include <math.h>

#include "refs/flow.h"

/* Waves that leave `origin` at time 0. Before they do, the jump itself has the right state. */
static stg_gas waves_at(const stg_riemann *waves, double origin, double s, double time)
{
    const double far = s < origin ? -INFINITY : INFINITY;
    return stg_riemann_at(waves, time > 0 ? (s - origin) / time : far);
}

static int wave_edges(const stg_riemann *waves, double origin, double time,
                      double s[STG_MAX_BREAKS])
{
    const stg_wave *wave = waves->wave;
    const double speed[] = {wave[0].head, wave[0].tail, waves->u_star, wave[1].tail, wave[1].head};
    for (int i = 0; i < STG_MAX_BREAKS; i++)
        s[i] = origin + speed[i] * time;
    return STG_MAX_BREAKS;
}

static void place_jump(stg_problem *problem)
{
    stg_problem_facts *facts = &problem->facts;
    const double middle =
        (stg_coordinate(facts, facts->box.low) + stg_coordinate(facts, facts->box.high)) / 2;
    facts->jump = problem->description.has_x0 ? problem->description.x0 : middle;
}

static void bound_speeds(stg_problem_facts *facts, const stg_riemann *waves)
{
    facts->speed = fmax(facts->speed, stg_riemann_speed(waves, 1));
    facts->flow_speed = fmax(facts->flow_speed, stg_riemann_speed(waves, 0));
}

static stg_status prepare_tube(stg_problem *problem, stg_error *error)
{
    stg_problem_facts *facts = &problem->facts;
    const stg_description *given = &problem->description;
    STG_PROPAGATE(stg_riemann_solve(given->left, given->right, &facts->gas, &problem->tube, error));
    place_jump(problem);
    bound_speeds(facts, &problem->tube);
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
    return waves_at(&problem->tube, problem->facts.jump, s, time);
}

static int tube_breaks(const stg_problem *problem, double time, double s[STG_MAX_BREAKS])
{
    return wave_edges(&problem->tube, problem->facts.jump, time, s);
}

const stg_flow stg_tube = {"tube",          STG_PLANAR,          1,
                           prepare_tube,    .along = tube_along, .breaks = tube_breaks,
                           .any_gas = true, .is_riemann = true};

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
    place_jump(problem);
    if (facts->jump >= facts->box.high[0])
        return STG_REFUSE(error, "the shock must start before the wall at x = %g, not at %g",
                          facts->box.high[0], facts->jump);
    bound_speeds(facts, &problem->tube);
    bound_speeds(facts, &problem->echo);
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
        return tube_along(problem, s, time);
    return since == 0 && s >= wall ? stg_riemann_at(&problem->echo, 0)
                                   : waves_at(&problem->echo, wall, s, since);
}

static int reflection_breaks(const stg_problem *problem, double time, double s[STG_MAX_BREAKS])
{
    const double since = since_impact(problem, time);
    return since < 0 ? tube_breaks(problem, time, s)
                     : wave_edges(&problem->echo, problem->facts.box.high[0], since, s);
}

const stg_flow stg_reflection = {"reflection",
                                 STG_PLANAR,
                                 1,
                                 prepare_reflection,
                                 .along = reflection_along,
                                 .breaks = reflection_breaks};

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

const stg_flow stg_shu_osher = {
    "shu-osher",     STG_PLANAR, 1, .along = shu_osher_along, .breaks = shu_osher_breaks,
    .unsolved = true};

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
    "woodward-colella",      STG_PLANAR,      1, .along = blasts_along,
    .breaks = blasts_breaks, .unsolved = true};
