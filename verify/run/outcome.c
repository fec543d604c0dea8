#include "verify/run/outcome.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

#include "base/precision.h"
#include "refs/expectation.h"
#include "verify/measure/diagnostics.h"
#include "verify/record/round_off.h"

/* A face of a box has its area along one axis. */
static int normal_axis(const stg_mesh *mesh, int32_t face)
{
    int axis = 0;
    for (int c = 1; c < mesh->dimension; c++)
        axis = fabs(mesh->area[c][face]) > fabs(mesh->area[axis][face]) ? c : axis;
    return axis;
}

void stg_mean_velocity(const stg_setup *setup, const double *u, int32_t cell, double mean[3])
{
    const stg_mesh *mesh = setup->mesh;
    const int faces = stg_cell_shape(mesh, cell)->faces;
    mean[0] = mean[1] = mean[2] = 0;
    for (int j = 0; j < faces; j++) {
        const int32_t face = stg_face_of(mesh, cell, j);
        for (int c = 0; c < mesh->dimension; c++)
            if (!setup->boxes || c == normal_axis(mesh, face))
                mean[c] += u[face * mesh->dimension + c] / (setup->boxes ? 2 : faces);
    }
}

static double or_zero(const double *values, ptrdiff_t index)
{
    return values ? values[index] : 0;
}

/* The L1 distances per unit volume between a state and some means. Missing arrays count as 0. */
static void distances(const stg_setup *setup, const stg_state *state, const stg_means *means,
                      double l1[STG_FIELDS])
{
    const stg_mesh *mesh = setup->mesh;
    long double sum[STG_FIELDS] = {0}, measure = 0;
    for (int32_t k = 0; k < mesh->cells; k++) {
        const double volume = mesh->volume[k];
        measure += volume;
        sum[STG_RHO] += volume * fabs(or_zero(state->rho, k) - or_zero(means->rho, k));
        sum[STG_E] += volume * fabs(or_zero(state->e, k) - or_zero(means->e, k));
        sum[STG_P] +=
            volume * fabs((state->rho ? stg_state_pressure(state, k) : 0) - or_zero(means->p, k));
    }
    for (int32_t f = 0; f < mesh->faces; f++) {
        long double squared = 0;
        for (int c = 0; c < mesh->dimension; c++) {
            const ptrdiff_t i = (ptrdiff_t)f * mesh->dimension + c;
            const long double difference = or_zero(state->u, i) - or_zero(means->u, i);
            if (!setup->boxes || c == normal_axis(mesh, f))
                squared += difference * difference;
        }
        /* A dual cell of MAC is half of each cell, not a share of 1 / (2 d). */
        sum[STG_U] +=
            stg_dual_volume(mesh, f) * (setup->boxes ? mesh->dimension : 1) * sqrtl(squared);
    }
    for (int field = 0; field < STG_FIELDS; field++)
        l1[field] = (double)(sum[field] / measure);
}

static void set_fields(json_t *record, const char *key, const double values[STG_FIELDS])
{
    json_t *fields = json_object();
    for (int field = 0; field < STG_FIELDS; field++)
        json_object_set_new(fields, stg_field_names[field], stg_json_real(values[field]));
    json_object_set_new(record, key, fields);
}

static json_t *digest_of(const stg_mesh *mesh, const stg_state *state)
{
    uint64_t digest = stg_hash_doubles(1, state->rho, (size_t)mesh->cells);
    digest = stg_hash_doubles(digest, state->e, (size_t)mesh->cells);
    digest = stg_hash_doubles(digest, state->S, (size_t)mesh->cells);
    digest = stg_hash_doubles(digest, state->u, (size_t)mesh->faces * (size_t)mesh->dimension);
    return json_sprintf("%016" PRIx64, digest);
}

static double mean_sound_speed(const stg_setup *setup, const stg_means *exact)
{
    const stg_eos *gas = &setup->state.gas;
    double sum = 0;
    for (int32_t k = 0; k < setup->mesh->cells; k++) {
        const double rho = exact->rho[k], p = stg_eos_pressure(gas, rho, exact->e[k]);
        sum += rho > 0 ? setup->mesh->volume[k] * stg_eos_sound_speed(gas, rho, p) : 0;
    }
    return sum / setup->regularity.measure;
}

/* The widest range of any component. */
static double range_of(const double *values, int32_t count, int components)
{
    double widest = 0;
    for (int c = 0; c < components; c++) {
        double low = HUGE_VAL, high = -HUGE_VAL;
        for (ptrdiff_t i = c; i < (ptrdiff_t)count * components; i += components) {
            low = values[i] < low ? values[i] : low;
            high = values[i] > high ? values[i] : high;
        }
        widest = fmax(widest, high - low);
    }
    return widest;
}

stg_cell_value stg_setup_cell(const void *source, size_t index)
{
    const stg_setup *setup = source;
    const int32_t k = (int32_t)index;
    stg_cell_value cell = {.volume = setup->mesh->volume[k],
                           .gas = {setup->state.rho[k], .p = stg_state_pressure(&setup->state, k)}};
    stg_cell_centre(setup->mesh, k, cell.x);
    stg_mean_velocity(setup, setup->state.u, k, cell.gas.u);
    return cell;
}

static stg_status survey(const stg_setup *setup, json_t *record, stg_error *error)
{
    const stg_case *spec = &setup->spec;
    const stg_problem_facts *facts = stg_problem_about(setup->problem);
    /* A family's problem knows of --cells, but not of --subdivide. */
    const int halvings = stg_is_family(spec->mesh.name) ? spec->mesh.subdivisions : 0;
    /* Meshes and exact means are doubles. Each step's rounding adds up as a random walk. */
    const double precision = fmax(stg_precision_epsilon, DBL_EPSILON) * sqrt((double)setup->steps);
    stg_result result = {(size_t)setup->mesh->cells,
                         stg_setup_cell,
                         setup,
                         .spacing = ldexp(stg_problem_spacing(setup->problem), -halvings),
                         .precision = precision,
                         .from_means = true,
                         .in_energy = true};
    stg_mesh_bounds(setup->mesh, &result.box);
    json_object_set_new(record, "spacing", stg_json_real(result.spacing));
    json_object_set_new(record, "round_off", stg_json_real(STG_ROUND_OFF_LIMIT * precision));
    /* Behind other jumps than a tube's, the totals say less than the budgets do. */
    const bool telling =
        stg_problem_riemann(setup->problem) || !stg_problem_has_jumps(setup->problem);
    if (spec->inspect)
        spec->inspect(spec->inspector, &result);
    if (!telling || setup->foreign_gas || facts->time == 0 ||
        fabs(setup->state.time - facts->time) > 1e-12 * facts->time)
        return STG_OK;
    return stg_survey(setup->problem, &result, record, error);
}

stg_status stg_outcome_measure(stg_outcome *outcome, json_t *record, stg_error *error)
{
    const stg_setup *setup = outcome->setup;
    const stg_mesh *mesh = setup->mesh;
    const size_t cells = (size_t)mesh->cells,
                 components = (size_t)mesh->faces * (size_t)mesh->dimension;
    double l1[STG_FIELDS];
    distances(setup, &setup->state, &(stg_means){0}, l1);
    set_fields(record, "norms", l1);
    json_object_set_new(record, "digest", digest_of(mesh, &setup->state));
    if (setup->problem)
        STG_PROPAGATE(survey(setup, record, error));
    if (!setup->problem || setup->foreign_gas || !stg_problem_about(setup->problem)->has_exact)
        return STG_OK;

    stg_means *exact = &outcome->exact;
    exact->boxes = setup->boxes;
    exact->threads = setup->spec.threads;
    exact->rho = stg_pool_take(&outcome->pool, cells, sizeof(double));
    exact->e = stg_pool_take(&outcome->pool, cells, sizeof(double));
    exact->p = stg_pool_take(&outcome->pool, cells, sizeof(double));
    exact->u = stg_pool_take(&outcome->pool, components, sizeof(double));
    STG_PROPAGATE(STG_ALLOCATED(!outcome->pool.exhausted, error));
    STG_PROPAGATE(stg_problem_means(setup->problem, mesh, setup->state.time, exact, error));
    distances(setup, &setup->state, exact, l1);
    set_fields(record, "errors", l1);
    distances(setup, &(stg_state){0}, exact, l1);
    l1[STG_U] += mean_sound_speed(setup, exact);
    set_fields(record, "scales", l1);
    set_fields(record, "ranges",
               (double[]){range_of(exact->rho, mesh->cells, 1),
                          range_of(exact->u, mesh->faces, mesh->dimension),
                          range_of(exact->p, mesh->cells, 1), range_of(exact->e, mesh->cells, 1)});
    set_fields(record, "expected_orders", stg_problem_about(setup->problem)->order);
    return STG_OK;
}
