#include "verify/run/reflections.h"

#include <math.h>
#include <stdlib.h>

#include "base/precision.h"

/* Of the pressure that the flow's own variations can raise. An outflow reflects as much. */
static const double weakest_wave = 0.02;

/* Formulas of t tell a face of the waves that they bring to it, even just after the end. */
static bool is_told(const stg_setup *setup, int32_t face)
{
    enum { TIMES = 16 };
    double x[3];
    if (!setup->problem || stg_problem_about(setup->problem)->steady_outside)
        return false;
    stg_face_centre(setup->mesh, face, x);
    const stg_gas first = stg_problem_outside(setup->problem, x, setup->state.time);
    for (int i = 1; i <= TIMES; i++) {
        const double time = setup->state.time + 1.25 * (setup->end - setup->state.time) * i / TIMES;
        const stg_gas gas = stg_problem_outside(setup->problem, x, time);
        if (gas.p != first.p || stg_dot3(gas.u, gas.u) != stg_dot3(first.u, first.u))
            return true;
    }
    return false;
}

/*
 * The range of p, plus rho c times that of u: in sound, the two are equal. A last term keeps the
 * rounding of a uniform flow from counting as a wave.
 */
static double pressure_scale(const stg_setup *setup, const stg_simulation *simulation)
{
    const stg_mesh *mesh = setup->mesh;
    const stg_state *state = &setup->state;
    double p[2] = {INFINITY, -INFINITY}, impedance = 0, u_range = 0;
    for (int32_t K = 0; K < mesh->cells; K++) {
        p[0] = fmin(p[0], stg_simulation_pressure(simulation, K));
        p[1] = fmax(p[1], stg_simulation_pressure(simulation, K));
        impedance += state->rho[K] / mesh->cells *
                     stg_law_at(setup->chosen[STG_GAS_LAW], &state->gas, STG_LAW_SOUND_SPEED,
                                state->rho[K], state->e[K]);
    }
    for (int c = 0; c < mesh->dimension; c++) {
        double u[2] = {INFINITY, -INFINITY};
        for (ptrdiff_t f = 0; f < mesh->faces; f++)
            if (stg_face_holds(setup->dual_cells, mesh, (int32_t)f, c)) {
                u[0] = fmin(u[0], state->u[f * mesh->dimension + c]);
                u[1] = fmax(u[1], state->u[f * mesh->dimension + c]);
            }
        u_range = fmax(u_range, u[1] - u[0]);
    }
    return p[1] - p[0] + impedance * u_range +
           1e5 * stg_precision_epsilon * (p[1] + state->gas.p_inf);
}

stg_status stg_reflections_begin(const stg_setup *setup, const stg_simulation *simulation,
                                 stg_reflections *watch, stg_error *error)
{
    const stg_mesh *mesh = setup->mesh;
    *watch = (stg_reflections){0};
    if (mesh->far_faces == mesh->outflow_faces || stg_setup_has_exact(setup))
        return STG_OK;
    watch->first = calloc((size_t)mesh->far_faces, sizeof *watch->first);
    STG_PROPAGATE(STG_ALLOCATED(watch->first, error));
    watch->limit = weakest_wave * pressure_scale(setup, simulation);
    for (int32_t far = 0; far < mesh->far_faces; far++) {
        const int32_t face = stg_first_far_face(mesh) + far;
        watch->first[far] = mesh->outflow[far] || is_told(setup, face)
                                ? NAN
                                : stg_simulation_pressure(simulation, mesh->face_cell[0][face]);
    }
    return STG_OK;
}

void stg_reflections_watch(const stg_mesh *mesh, const stg_simulation *simulation, double time,
                           stg_reflections *watch)
{
    for (int32_t far = 0; watch->first && !*watch->found.text && far < mesh->far_faces; far++) {
        const int32_t face = stg_first_far_face(mesh) + far;
        const double p = stg_simulation_pressure(simulation, mesh->face_cell[0][face]);
        double x[3];
        if (!(fabs(p - watch->first[far]) > watch->limit))
            continue;
        stg_face_centre(mesh, face, x);
        watch->found = stg_phrase_of(
            "A wave reached the far field at %s, t = %.3g. The far field was not told of it, and "
            "reflects it. To let it leave, make that side an outflow.",
            stg_place_of(mesh->dimension, x).text, time);
    }
}
