#include "verify/claims/trial.h"

#include <stdlib.h>

#include "base/random.h"
#include "meshes/families/grid.h"
#include "verify/claims/reading.h"
#include "verify/convergence/order.h"
#include "verify/record/round_off.h"

/* Halfway from a constant to 1/h, the growth of all that loses its bound here, and to h. */
static const double half_an_order = 0.5;

static void draw(const gsl_rng *random, const stg_roughness *roughness, const stg_mesh *mesh,
                 stg_state *state)
{
    for (int32_t k = 0; k < mesh->cells; k++) {
        const double p =
            roughness->p_top * pow(10, -roughness->p_decades * gsl_rng_uniform(random));
        state->rho[k] = pow(10, -roughness->rho_decades * gsl_rng_uniform(random));
        state->e[k] = stg_eos_energy(&state->gas, state->rho[k], p);
    }
    /* The box's walls are normal to its axes, and no gas crosses them. */
    for (int32_t f = 0; f < mesh->faces; f++)
        for (int c = 0; c < mesh->dimension; c++)
            if (f < mesh->internal_faces || fabs(mesh->area[c][f]) < stg_face_measure(mesh, f) / 2)
                state->u[f * mesh->dimension + c] =
                    roughness->speed * (2 * gsl_rng_uniform(random) - 1);
}

/* Boxes whose planes have each moved by up to the jitter, in cells. */
static stg_status uneven_boxes(const stg_mesh_request *request, const stg_box *box, stg_mesh **mesh,
                               stg_error *error)
{
    const int32_t *cells = request->cells;
    const stg_grid grid = {cells[2] ? STG_HEXAHEDRON : STG_QUAD,
                           .cubes = {cells[0], cells[1], cells[2]}};
    stg_raw_mesh raw;
    const stg_status status = stg_grid_raw_mesh(&grid, box, &raw, error);
    if (status != STG_OK) {
        stg_raw_mesh_free(&raw);
        return status;
    }
    for (int32_t i = 0; i < raw.vertices * raw.dimension; i++) {
        const int c = i % raw.dimension;
        const double plane = round(raw.x[i] * cells[c]);
        if (plane > 0 && plane < cells[c])
            raw.x[i] += request->jitter * sin(request->seed + c + plane * plane) / cells[c];
    }
    return stg_mesh_build(&raw, mesh, error);
}

static stg_status run_on_gas(const stg_roughness *gas, stg_case spec, json_t **record,
                             stg_error *error)
{
    stg_status status = STG_OK;
    const stg_boundary side = gas->walled ? STG_WALL : STG_PERIODIC;
    const stg_box box = {.high = {1, 1, 1},
                         .side = {{STG_WALL, STG_WALL}, {side, side}, {side, side}}};
    gsl_rng *random = stg_rng_seeded(gsl_rng_taus2, spec.mesh.seed);
    stg_mesh *mesh = NULL;
    stg_state state = {.gas.gamma = 1.4};
    STG_TRY(STG_ALLOCATED(random, error));
    STG_TRY((spec.layout ? uneven_boxes : stg_mesh_create)(&spec.mesh, &box, &mesh, error));
    STG_TRY(stg_state_allocate(&state, mesh, error));
    draw(random, gas, mesh, &state);
    spec.given_mesh = mesh;
    spec.given_state = &state;
    status = stg_case_run(&spec, record, error);
done:
    stg_state_free(&state);
    stg_mesh_free(mesh);
    gsl_rng_free(random);
    return status;
}

static bool has_problem(const stg_case *spec)
{
    return spec->problem.name || !isnan(spec->problem.left[0]);
}

static void clear(stg_notes *notes)
{
    *notes = (stg_notes){notes->watch, notes->context, .value = {NAN, NAN, NAN}};
}

static void take_notes(void *observer, const stg_observation *step)
{
    stg_notes *notes = observer;
    if (step->index == 0)
        clear(notes);
    notes->watch(notes, step);
}

json_t *stg_trial_run(stg_trial *trial, const stg_case *spec, stg_notes *notes)
{
    stg_case watched = *spec;
    if (notes && notes->watch) {
        clear(notes);
        watched.observe = take_notes;
        watched.observer = notes;
    }
    json_t *record = NULL;
    if (trial->status == STG_OK)
        trial->status = has_problem(spec) ? stg_case_run(&watched, &record, trial->error)
                                          : run_on_gas(trial->gas, watched, &record, trial->error);
    return record;
}

json_t *stg_trial_finish(stg_trial *trial, const stg_case *spec, stg_notes *notes)
{
    json_t *record = stg_trial_run(trial, spec, notes);
    const json_t *completed = stg_check_find(json_object_get(record, "checks"), "completed");
    if (!record || !stg_check_failed(completed))
        return record;
    if (!stg_check_find(trial->checks, "completed")) {
        char *command = has_problem(spec) ? stg_case_command(spec, "run") : NULL;
        stg_check_detail(stg_check_at_least(trial->checks, "completed", NAN, 1), "%s: %s",
                         stg_json_text(completed, "detail"), command ? command : "a random state");
        free(command);
    }
    json_decref(record);
    return NULL;
}

void stg_curve_add(stg_curve *curve, double x, double y)
{
    if (curve->count == STG_MAX_POINTS)
        return;
    curve->x[curve->count] = x;
    curve->y[curve->count++] = y;
}

static double extreme(const stg_curve *curve, double (*pick)(double, double))
{
    double found = curve->count > 0 ? curve->y[0] : NAN;
    for (int i = 1; i < curve->count; i++)
        found = pick(found, curve->y[i]);
    return found;
}

double stg_curve_least(const stg_curve *curve)
{
    return extreme(curve, stg_smaller);
}

double stg_curve_most(const stg_curve *curve)
{
    return extreme(curve, stg_larger);
}

static json_t *figure_of(stg_trial *trial, const stg_claim_quantity *quantity)
{
    if (!json_object_get(trial->figures, quantity->key))
        json_object_set_new(trial->figures, quantity->key,
                            json_pack("{ss s{ss sb} s{ss sb} s[] s{}}", "title", quantity->title,
                                      "x", "label", quantity->x ? quantity->x : "cell size", "log",
                                      !quantity->x, "y", "label", quantity->y, "log",
                                      !quantity->linear, "series", "marks"));
    return json_object_get(trial->figures, quantity->key);
}

json_t *stg_trial_show(stg_trial *trial, const stg_claim_quantity *quantity, const stg_curve *curve)
{
    json_t *series = json_pack("{ss so so}", "label", curve->label.text, "x",
                               stg_json_reals(curve->x, (size_t)curve->count), "y",
                               stg_json_reals(curve->y, (size_t)curve->count));
    json_t *all = json_object_get(figure_of(trial, quantity), "series");
    return json_array_append_new(all, series) == 0 ? series : NULL;
}

void stg_trial_mark(stg_trial *trial, const stg_claim_quantity *quantity, double y,
                    const char *label)
{
    json_object_set_new(json_object_get(figure_of(trial, quantity), "marks"), label,
                        stg_json_real(y));
}

static void judge_rate(stg_trial *trial, const stg_claim_quantity *quantity, const stg_curve *curve,
                       const char *name, json_t *series)
{
    stg_order_sample samples[STG_MAX_POINTS];
    for (int i = 0; i < curve->count; i++)
        samples[i] = (stg_order_sample){i, curve->x[i], curve->y[i]};
    const stg_order rate = stg_order_fit(samples, curve->count, 0);
    const int half = (curve->count - 1) / 2;
    const double fine = stg_order_fit(samples + half, curve->count - half, 0).value;
    /* Written so that a missing interval stays NaN. */
    const double least = fine < rate.low ? fine : rate.low;
    const double most = fine > rate.high ? fine : rate.high;
    /* What persists is below the limit of the slowest decay that any claim accepts. */
    json_t *check =
        quantity->expected == STG_PERSISTS
            ? stg_check_at_most(trial->checks, name, most, half_an_order / 2)
            : stg_check_at_least(trial->checks, name, least,
                                 quantity->expected == STG_VANISHES ? quantity->order / 2
                                                                    : -half_an_order);
    stg_check_detail(check, "rate %.2f [%.2f, %.2f], finer half %.2f", rate.value, rate.low,
                     rate.high, fine);
    json_object_set_new(series, "rate",
                        json_pack("{so so so so}", "value", stg_json_real(rate.value), "low",
                                  stg_json_real(rate.low), "high", stg_json_real(rate.high),
                                  "finer_half", stg_json_real(fine)));
}

void stg_trial_judge(stg_trial *trial, const stg_claim_quantity *quantity, const stg_curve *curve)
{
    const stg_phrase name = stg_phrase_of("%s, %s", quantity->key, curve->label.text);
    json_t *series = stg_trial_show(trial, quantity, curve);
    if (quantity->expected == STG_IS_ROUND_OFF) {
        stg_trial_mark(trial, quantity, STG_ROUND_OFF_LIMIT, "round-off limit");
        stg_check_at_most(trial->checks, name.text, stg_curve_most(curve), STG_ROUND_OFF_LIMIT);
    } else if (quantity->expected != STG_IS_SHOWN) {
        judge_rate(trial, quantity, curve, name.text, series);
    }
}
