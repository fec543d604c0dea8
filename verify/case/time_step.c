/* The time step of a set-up, and the number of steps. */
#include <math.h>

#include "verify/case/options.h"
#include "verify/case/setup.h"

/* A guessed speed leaves this much room above the fastest that was met. */
static const double headroom = 1.5;

static double fastest_flow(const stg_mesh *mesh, const stg_state *state)
{
    double fastest = 0;
    for (int32_t f = 0; f < mesh->faces; f++) {
        double speed = 0;
        for (int c = 0; c < mesh->dimension; c++)
            speed = hypot(speed, state->u[f * mesh->dimension + c]);
        fastest = fmax(fastest, speed);
    }
    return fastest;
}

static double fastest_sound(const stg_setup *setup)
{
    const stg_state *state = &setup->state;
    double fastest = 0;
    for (int32_t k = 0; k < setup->mesh->cells; k++)
        fastest = fmax(fastest, stg_law_at(setup->chosen[STG_GAS_LAW], &state->gas,
                                           STG_LAW_SOUND_SPEED, state->rho[k], state->e[k]));
    return fastest;
}

/* dt = span / ceil(span / largest), but a step that was asked for is kept where it fits. */
static stg_status divide_time(stg_setup *setup, double largest, bool asked_for, stg_error *error)
{
    const stg_case *spec = &setup->spec;
    const double start = setup->state.time;
    const bool time_given = !isnan(spec->problem.time);
    double end = spec->problem.time;
    if (!time_given && setup->problem && !(asked_for && spec->steps > 0))
        end = stg_problem_about(setup->problem)->time;
    if (end < start)
        return STG_REFUSE(error, "the final time %g is before the state's time %g", end, start);

    double steps = (double)spec->steps;
    setup->dt = largest;
    if (end > start) {
        /* Far above the rounding of the quotient for any allowed count of steps. */
        const double fit = 1e-6;
        const double quotient = (end - start) / largest;
        const double whole = fmax(1, ceil(quotient - fit));
        if (!asked_for || fabs(quotient - whole) > fit)
            setup->dt = (end - start) / whole;
        if (spec->steps == 0 || (time_given && whole < steps))
            steps = whole;
        if (steps != whole)
            end = NAN;
    } else if (time_given) {
        steps = 0;
    } else {
        end = NAN;
    }
    if (!(steps <= STG_MAX_STEPS && setup->dt > 0 && isfinite(setup->dt)))
        return STG_REFUSE(error, "the run needs %.3g steps of %.3g; the limit is %d steps", steps,
                          setup->dt, STG_MAX_STEPS);
    setup->steps = (int64_t)steps;
    setup->end = end;
    setup->end = stg_setup_time(setup, setup->steps);
    return STG_OK;
}

double stg_setup_time(const stg_setup *setup, int64_t steps)
{
    const stg_state *state = &setup->state;
    if (steps == setup->steps && !isnan(setup->end))
        return setup->end;
    /* The same product as an unbroken run would form. */
    if (state->time == (double)state->step * setup->dt)
        return (double)(state->step + steps) * setup->dt;
    return state->time + (double)steps * setup->dt;
}

static stg_status follow_speed(stg_setup *setup, double speed, stg_error *error)
{
    const double usual = setup->spec.cfl * setup->regularity.thinnest / speed;
    setup->speed = speed;
    return divide_time(setup, ldexp(usual, -setup->halvings), false, error);
}

stg_status stg_setup_slow_down(stg_setup *setup, double speed_met, stg_error *error)
{
    setup->guess = headroom * speed_met;
    return follow_speed(setup, setup->guess, error);
}

stg_status stg_setup_halve_step(stg_setup *setup, int halvings, stg_error *error)
{
    setup->halvings += halvings;
    return follow_speed(setup, setup->speed, error);
}

/*
 * What an implicit step follows: the flow, but at least a tenth of the box in the run's time, so
 * that dt shrinks with h in a gas at rest too. Never more than sound, which also serves without a
 * time.
 */
static double flow_speed(const stg_setup *setup, double with_sound)
{
    const stg_problem_facts *facts = setup->problem ? stg_problem_about(setup->problem) : NULL;
    const double flow =
        facts && facts->speed > 0 ? facts->flow_speed : fastest_flow(setup->mesh, &setup->state);
    const double span = (facts ? facts->time : setup->spec.problem.time) - setup->state.time;
    stg_box box;
    stg_mesh_bounds(setup->mesh, &box);
    const double least = span > 0   ? (box.high[0] - box.low[0]) / 10 / span
                         : flow > 0 ? 0
                                    : with_sound;
    return fmin(fmax(flow, least), with_sound);
}

stg_status stg_setup_choose_step(stg_setup *setup, stg_error *error)
{
    const stg_case *spec = &setup->spec;
    const bool usual_cfl = isnan(spec->cfl), implicit = setup->chosen[STG_TIME_SCHEME]->implicit;
    double speed =
        setup->problem && !setup->foreign_gas ? stg_problem_about(setup->problem)->speed : 0;
    if (!isnan(spec->dt))
        return divide_time(setup, spec->dt, true, error);
    /* Each step hands energy on to the next, so a restart keeps its step, if it suits the scheme.
     */
    if (setup->state.dt > 0 && usual_cfl && (implicit || !setup->state.rho_before))
        return divide_time(setup, setup->state.dt, true, error);
    stg_case_settle(&setup->spec, "cfl");
    if (speed == 0) {
        speed = fastest_flow(setup->mesh, &setup->state) + fastest_sound(setup);
        if (!implicit)
            return stg_setup_slow_down(setup, speed, error);
    }
    if (implicit && usual_cfl)
        speed = flow_speed(setup, speed);
    return follow_speed(setup, speed, error);
}
