#include "refs/flow.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "refs/formulas/euler.h"

const char *const stg_field_names[STG_FIELDS] = {"rho", "u", "p", "e"};
const char *const stg_side_names[] = {"suited", "wall", "far-field", "outflow", "periodic"};

const stg_problem_facts *stg_problem_about(const stg_problem *problem)
{
    return &problem->facts;
}

const stg_riemann *stg_problem_riemann(const stg_problem *problem)
{
    return problem->facts.waves == STG_RIEMANN_WAVES ? &problem->tube : NULL;
}

double stg_internal_energy(const stg_gas *gas, const stg_eos *eos)
{
    const bool present = gas->rho >= DBL_MIN && gas->p + eos->p_inf >= DBL_MIN;
    return present ? stg_eos_energy(eos, gas->rho, gas->p) : 0;
}

double stg_thermal_energy(const stg_gas *gas, const stg_eos *eos)
{
    return stg_internal_energy(&(stg_gas){gas->rho, {0}, gas->p + eos->p_inf},
                               &(stg_eos){eos->gamma, .covolume = eos->covolume});
}

stg_status stg_require_room(const stg_problem *problem, double densest, stg_error *error)
{
    if (!stg_eos_admits(&problem->facts.gas, densest, 1))
        return STG_REFUSE(error, "%s reaches rho = %g, so the covolume must be below %g",
                          problem->name, densest, 1 / densest);
    return STG_OK;
}

stg_status stg_require_origin(const stg_problem_facts *facts, stg_error *error)
{
    for (int c = 0; c < facts->dimension; c++) {
        const double rounding = 1e-9 * (facts->box.high[c] - facts->box.low[c]);
        if (facts->box.low[c] > rounding || facts->box.high[c] < -rounding)
            return STG_REFUSE(error, "%s is centred on the origin, which the mesh does not reach",
                              facts->name);
    }
    return STG_OK;
}

double stg_coordinate(const stg_problem_facts *facts, const double x[3])
{
    return facts->symmetry == STG_RADIAL ? sqrt(stg_dot3(x, x)) : stg_dot3(facts->direction, x);
}

double stg_velocity_along(const stg_problem_facts *facts, const double x[3], const double u[3])
{
    if (facts->symmetry != STG_RADIAL)
        return stg_dot3(u, facts->direction);
    const double radius = stg_coordinate(facts, x);
    return radius > 0 ? stg_dot3(u, x) / radius : 0;
}

void stg_spread_velocity(const stg_problem_facts *facts, const double x[3], double along,
                         double u[3])
{
    const bool planar = facts->symmetry == STG_PLANAR;
    const double *axis = planar ? facts->direction : x;
    const double length = planar ? 1 : stg_coordinate(facts, x);
    for (int c = 0; c < 3; c++)
        u[c] = axis[c] != 0 && length > 0 ? along * (axis[c] / length) : 0;
}

static stg_gas flow_at(const stg_problem *problem, const double x[3], double time)
{
    const stg_flow *flow = problem->description.flow;
    if (flow->at)
        return flow->at(problem, x, time);
    stg_gas gas = flow->along(problem, stg_coordinate(&problem->facts, x), time);
    stg_spread_velocity(&problem->facts, x, gas.u[0], gas.u);
    return gas;
}

stg_gas stg_problem_at(const stg_problem *problem, const double x[3], double time)
{
    return flow_at(problem, x, problem->facts.has_exact ? time : 0);
}

stg_gas stg_problem_outside(const stg_problem *problem, const double x[3], double time)
{
    return flow_at(problem, x, problem->facts.has_exact || problem->timed_outside ? time : 0);
}

void stg_problem_forcing(const stg_problem *problem, const double x[3], double time,
                         double forcing[5])
{
    if (problem->facts.has_forcing)
        stg_program_at(problem->formulas->residual_at, x, time, forcing);
    else
        memset(forcing, 0, STG_UNKNOWNS * sizeof *forcing);
}

stg_phrase stg_place_in(const stg_problem_facts *facts, const double x[3], double time)
{
    return stg_phrase_of("%s, t = %.6g", stg_place_of(facts->dimension, x).text, time);
}
