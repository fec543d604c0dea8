/* What plots need of a run's last state: a profile along its axis of symmetry, and a 2D field. */
#include <math.h>

#include "verify/mesh_record.h"
#include "verify/outcome.h"

enum { MOST_PROFILE_CELLS = 2000, EXACT_POINTS = 1000 };

static double dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* A point's coordinate along the axis, and the direction in which that grows. */
static double along_axis(const stg_problem_facts *facts, const double x[3], double direction[3])
{
    const double radius =
        hypot(hypot(x[0] - facts->centre[0], x[1] - facts->centre[1]), x[2] - facts->centre[2]);
    for (int c = 0; c < 3; c++) {
        if (facts->symmetry == STG_PLANAR)
            direction[c] = facts->direction[c];
        else
            direction[c] = radius > 0 ? (x[c] - facts->centre[c]) / radius : 0;
    }
    return facts->symmetry == STG_PLANAR ? dot(x, direction) : radius;
}

static void append(json_t *object, const char *key, double value)
{
    if (!json_object_get(object, key))
        json_object_set_new(object, key, json_array());
    json_array_append_new(json_object_get(object, key), stg_json_real(value));
}

static void append_point(json_t *profile, double x, const double values[STG_FIELDS])
{
    append(profile, "x", x);
    for (int field = 0; field < STG_FIELDS; field++)
        append(profile, stg_field_names[field], values[field]);
}

/* Sampled on the line through the centre that follows the direction, or else the x axis. */
static json_t *exact_profile(const stg_setup *setup, double low, double high)
{
    static const double x_axis[3] = {1, 0, 0};
    const stg_problem_facts *facts = stg_problem_about(setup->problem);
    const bool planar = facts->symmetry == STG_PLANAR;
    const double *direction = planar ? facts->direction : x_axis;
    const double at_centre = planar ? dot(facts->centre, direction) : 0;
    json_t *profile = json_object();
    for (int i = 0; i < EXACT_POINTS; i++) {
        const double s = low + (high - low) * i / (EXACT_POINTS - 1);
        double x[3];
        for (int c = 0; c < 3; c++)
            x[c] = facts->centre[c] + (s - at_centre) * direction[c];
        const stg_gas gas = stg_problem_at(setup->problem, x, setup->state.time);
        append_point(profile, s,
                     (double[]){gas.rho, dot(gas.u, direction), gas.p,
                                stg_internal_energy(&gas, facts->gamma)});
    }
    return profile;
}

static json_t *profile_of(const stg_setup *setup)
{
    const stg_mesh *mesh = setup->mesh;
    const stg_state *state = &setup->state;
    const stg_problem_facts *facts = stg_problem_about(setup->problem);
    json_t *profile = json_pack("{ss}", "axis", facts->symmetry == STG_PLANAR ? "x" : "r");
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (int32_t k = 0; k < mesh->cells; k++) {
        double x[3], direction[3], u[3];
        stg_cell_centre(mesh, k, x);
        const double s = along_axis(facts, x, direction);
        low = fmin(low, s);
        high = fmax(high, s);
        /* Multiples of the golden ratio pick cells evenly, in step with no row length. */
        const double draw = fmod(k * 0.6180339887498949, 1);
        if (draw * mesh->cells >= MOST_PROFILE_CELLS ||
            json_array_size(json_object_get(profile, "x")) == MOST_PROFILE_CELLS)
            continue;
        stg_cell_velocity(mesh, state->u, k, u);
        append_point(profile, s,
                     (double[]){state->rho[k], dot(u, direction), stg_state_pressure(state, k),
                                state->e[k]});
    }
    if (facts->has_exact)
        json_object_set_new(profile, "exact", exact_profile(setup, low, high));
    return profile;
}

void stg_outcome_plot_data(const stg_outcome *outcome, json_t *record)
{
    const stg_setup *setup = outcome->setup;
    const stg_state *state = &setup->state;
    if (setup->problem && stg_problem_about(setup->problem)->symmetry != STG_GENERAL)
        json_object_set_new(record, "profile", profile_of(setup));
    json_t *field = stg_mesh_drawing(setup->mesh);
    if (!field)
        return;
    for (int32_t k = 0; k < setup->mesh->cells; k++) {
        double u[3];
        stg_cell_velocity(setup->mesh, state->u, k, u);
        append(field, "rho", state->rho[k]);
        append(field, "p", stg_state_pressure(state, k));
        append(field, "speed", hypot(u[0], u[1]));
        if (outcome->exact.rho)
            append(field, "rho_error", state->rho[k] - outcome->exact.rho[k]);
    }
    json_object_set_new(record, "field", field);
}
