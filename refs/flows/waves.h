/* What flows that are made of Riemann problems share. */
#ifndef STG_REFS_FLOWS_WAVES_H
#define STG_REFS_FLOWS_WAVES_H

#include <math.h>

#include "refs/flow.h"

/* Waves that leave `origin` at time 0. Before they do, the jump itself has the right state. */
static inline stg_gas stg_waves_at(const stg_riemann *waves, double origin, double s, double time)
{
    const double far = s < origin ? -INFINITY : INFINITY;
    return stg_riemann_at(waves, time > 0 ? (s - origin) / time : far);
}

static inline int stg_wave_edges(const stg_riemann *waves, double origin, double time,
                                 double s[STG_MAX_BREAKS])
{
    const stg_wave *wave = waves->wave;
    const double speed[] = {wave[0].head, wave[0].tail, waves->u_star, wave[1].tail, wave[1].head};
    const int edges = sizeof speed / sizeof *speed;
    for (int i = 0; i < edges; i++)
        s[i] = origin + speed[i] * time;
    return edges;
}

static inline void stg_place_jump(stg_problem *problem)
{
    stg_problem_facts *facts = &problem->facts;
    const double middle =
        (stg_coordinate(facts, facts->box.low) + stg_coordinate(facts, facts->box.high)) / 2;
    facts->jump = problem->description.has_x0 ? problem->description.x0 : middle;
}

static inline void stg_bound_speeds(stg_problem_facts *facts, const stg_riemann *waves)
{
    facts->speed = fmax(facts->speed, stg_riemann_speed(waves, 1));
    facts->flow_speed = fmax(facts->flow_speed, stg_riemann_speed(waves, 0));
}

#endif
