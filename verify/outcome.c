#include "verify/outcome.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

void stg_cell_velocity(const stg_mesh *mesh, const double *u, int32_t cell, double mean[3])
{
    const int faces = stg_cell_shape(mesh, cell)->faces;
    mean[0] = mean[1] = mean[2] = 0;
    for (int j = 0; j < faces; j++)
        for (int c = 0; c < mesh->dimension; c++)
            mean[c] += u[mesh->cell_face[j * mesh->cells + cell] * mesh->dimension + c] / faces;
}

static double at(const double *values, ptrdiff_t index)
{
    return values ? values[index] : 0;
}

/* The L1 distances per unit volume between a state and some means. Missing arrays count as 0. */
static void distances(const stg_mesh *mesh, const stg_state *state, const stg_means *means,
                      double l1[STG_FIELDS])
{
    long double sum[STG_FIELDS] = {0}, measure = 0;
    for (int32_t k = 0; k < mesh->cells; k++) {
        const double volume = mesh->volume[k];
        measure += volume;
        sum[STG_RHO] += volume * fabs(at(state->rho, k) - at(means->rho, k));
        sum[STG_E] += volume * fabs(at(state->e, k) - at(means->e, k));
        sum[STG_P] +=
            volume * fabs((state->rho ? stg_state_pressure(state, k) : 0) - at(means->p, k));
    }
    for (int32_t f = 0; f < mesh->faces; f++) {
        long double squared = 0;
        for (int c = 0; c < mesh->dimension; c++) {
            const ptrdiff_t i = (ptrdiff_t)f * mesh->dimension + c;
            const long double difference = at(state->u, i) - at(means->u, i);
            squared += difference * difference;
        }
        sum[STG_U] += stg_dual_volume(mesh, f) * sqrtl(squared);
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

/* A multiply-and-fold hash: each word changes the result, and a sign is not lost at the top. */
static uint64_t hash(uint64_t digest, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = 0;
        memcpy(&bits, &values[i], sizeof bits);
        digest = (digest ^ bits) * UINT64_C(0x9E3779B97F4A7C15);
        digest ^= digest >> 32;
    }
    return digest;
}

static json_t *digest_of(const stg_mesh *mesh, const stg_state *state)
{
    uint64_t digest = hash(1, state->rho, (size_t)mesh->cells);
    digest = hash(digest, state->e, (size_t)mesh->cells);
    digest = hash(digest, state->S, (size_t)mesh->cells);
    digest = hash(digest, state->u, (size_t)mesh->faces * (size_t)mesh->dimension);
    return json_sprintf("%016" PRIx64, digest);
}

static double mean_sound_speed(const stg_setup *setup, const stg_means *exact)
{
    const double gamma = setup->state.gamma;
    double sum = 0;
    for (int32_t k = 0; k < setup->mesh->cells; k++)
        sum += setup->mesh->volume[k] * sqrt(gamma * (gamma - 1) * exact->e[k]);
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

stg_status stg_outcome_measure(stg_outcome *outcome, json_t *record, stg_error *error)
{
    const stg_setup *setup = outcome->setup;
    const stg_mesh *mesh = setup->mesh;
    const size_t cells = (size_t)mesh->cells,
                 components = (size_t)mesh->faces * (size_t)mesh->dimension;
    double l1[STG_FIELDS];
    distances(mesh, &setup->state, &(stg_means){0}, l1);
    set_fields(record, "norms", l1);
    json_object_set_new(record, "digest", digest_of(mesh, &setup->state));
    if (!setup->problem || !stg_problem_about(setup->problem)->has_exact)
        return STG_OK;

    stg_means *exact = &outcome->exact;
    exact->rho = stg_pool_take(&outcome->pool, cells, sizeof(double));
    exact->e = stg_pool_take(&outcome->pool, cells, sizeof(double));
    exact->p = stg_pool_take(&outcome->pool, cells, sizeof(double));
    exact->u = stg_pool_take(&outcome->pool, components, sizeof(double));
    STG_PROPAGATE(STG_ALLOCATED(!outcome->pool.exhausted, error));
    STG_PROPAGATE(stg_problem_means(setup->problem, mesh, setup->state.time, exact, error));
    distances(mesh, &setup->state, exact, l1);
    set_fields(record, "errors", l1);
    distances(mesh, &(stg_state){0}, exact, l1);
    l1[STG_U] += mean_sound_speed(setup, exact);
    set_fields(record, "scales", l1);
    set_fields(record, "ranges",
               (double[]){range_of(exact->rho, mesh->cells, 1),
                          range_of(exact->u, mesh->faces, mesh->dimension),
                          range_of(exact->p, mesh->cells, 1), range_of(exact->e, mesh->cells, 1)});
    set_fields(record, "expected_orders", stg_problem_about(setup->problem)->order);
    return STG_OK;
}
