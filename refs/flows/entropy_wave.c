/* A density wave in a uniform flow, with one period across the box. */
#include <math.h>

#include "refs/flow.h"

/* rho = 1 + amplitude sin 2 pi (x - t), with u = p = 1. */
static const double entropy_amplitude = 0.2;

static stg_status prepare_entropy_wave(stg_problem *problem, stg_error *error)
{
    stg_problem_facts *facts = &problem->facts;
    const double thinnest = 1 - entropy_amplitude, densest = 1 + entropy_amplitude;
    facts->uniform_u_and_p = true;
    facts->flow_speed = 1;
    facts->speed = 1 + fmax(stg_eos_sound_speed(&facts->gas, thinnest, 1),
                            stg_eos_sound_speed(&facts->gas, densest, 1));
    return stg_require_room(problem, densest, error);
}

static stg_gas entropy_wave_along(const stg_problem *problem, double s, double time)
{
    return (stg_gas){1 + entropy_amplitude * sin(stg_phase(problem, 0, s - time)), {1}, 1};
}

const stg_flow stg_entropy_wave = {
    "entropy-wave",    STG_PLANAR,     1, prepare_entropy_wave, .along = entropy_wave_along,
    .stretches = true, .any_gas = true};
