#include "verify/claims/trial.h"

#include <stdlib.h>
#include <string.h>

/*
 * A rate of 1/2 separates a bounded quantity from one that grows as 1/h, and from one that falls as
 * h.
 */
static const double half_an_order = 0.5;

static stg_status uneven_boxes(const stg_mesh_request *request, const stg_box *box, stg_mesh **mesh,
                               stg_error *error)
{
    const int32_t *cells = request->cells;
    const stg_grid grid = {cells[2] ? STG_HEXAHEDRON : STG_QUAD,
                           .cubes = {cells[0], cells[1], cells[2]}, .seed = request->seed};
    stg_raw_mesh raw;
    const stg_status status = stg_grid_raw_mesh(&grid, box, &raw, error);
    if (status != STG_OK) {
        stg_raw_mesh_free(&raw);
        return status;
    }
    stg_move_planes(&raw, &grid, request->jitter);
    return stg_mesh_build(&raw, mesh, error);
}

static stg_status run_on_gas(const stg_trial *trial, stg_case spec, stg_run **run, stg_error *error)
{
    stg_status status = STG_OK;
    const stg_boundary side = trial->walled ? STG_WALL : STG_PERIODIC;
    const stg_box box = {.high = {1, 1, 1},
                         .side = {{STG_WALL, STG_WALL}, {side, side}, {side, side}}};
    gsl_rng *random = stg_rng_seeded(gsl_rng_taus2, spec.mesh.seed);
    stg_mesh *mesh = NULL;
    stg_state state = {.gas.gamma = 1.4};
    STG_TRY(STG_ALLOCATED(random, error));
    STG_TRY((spec.layout ? uneven_boxes : stg_mesh_create)(&spec.mesh, &box, &mesh, error));
    STG_TRY(stg_state_allocate(&state, mesh, error));
    stg_draw_state(random, trial->gas, NULL, mesh, &state);
    spec.given_mesh = mesh;
    spec.given_state = &state;
    STG_TRY(stg_case_run(&spec, run, error));
    (*run)->setup.own_mesh = mesh;
    mesh = NULL;
done:
    stg_state_free(&state);
    stg_mesh_free(mesh);
    gsl_rng_free(random);
    return status;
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

stg_run *stg_trial_run(stg_trial *trial, const stg_case *spec, stg_notes *notes)
{
    stg_case watched = *spec;
    if (notes && notes->watch) {
        clear(notes);
        watched.observe = take_notes;
        watched.observer = notes;
    }
    stg_run *run = NULL;
    if (trial->status == STG_OK)
        trial->status = stg_names_problem(&spec->problem)
                            ? stg_case_run(&watched, &run, trial->error)
                            : run_on_gas(trial, watched, &run, trial->error);
    return run;
}

stg_run *stg_trial_finish(stg_trial *trial, const stg_case *spec, stg_notes *notes)
{
    stg_run *run = stg_trial_run(trial, spec, notes);
    if (!run || run->completed)
        return run;
    if (!stg_check_find(trial->checks, "completed")) {
        char *command = stg_names_problem(&spec->problem) ? stg_case_command(spec, "run") : NULL;
        stg_check_detail(stg_check_at_least(trial->checks, "completed", NAN, 1), "%s: %s",
                         stg_check_find(&run->checks, "completed")->detail,
                         command ? command : "a random state");
        free(command);
    }
    stg_run_free(run);
    return NULL;
}

double stg_value_of_check(const stg_run *run, const char *name)
{
    const stg_check *check = run ? stg_check_find(&run->checks, name) : NULL;
    return check ? check->value : (double)NAN;
}

static stg_claim_figure *figure_of(stg_trial *trial, const stg_claim_quantity *quantity)
{
    stg_claim_figure **at = &trial->figures;
    for (; *at; at = &(*at)->next)
        if (strcmp((*at)->key.text, quantity->key) == 0)
            return *at;
    stg_claim_figure *added = malloc(sizeof *added);
    if (!added) {
        stg_trial_keep(trial, STG_FAIL(trial->error, "out of memory"));
        return NULL;
    }
    *added = (stg_claim_figure){stg_phrase_of("%s", quantity->key),
                                stg_phrase_of("%s", quantity->title),
                                stg_phrase_of("%s", quantity->x ? quantity->x : "cell size"),
                                stg_phrase_of("%s", quantity->y),
                                .x_log = !quantity->x,
                                .y_log = !quantity->linear};
    return *at = added;
}

stg_claim_series *stg_trial_show(stg_trial *trial, const stg_claim_quantity *quantity,
                                 const stg_curve *curve)
{
    stg_claim_figure *figure = figure_of(trial, quantity);
    stg_claim_series *series = figure ? malloc(sizeof *series) : NULL;
    if (!series) {
        stg_trial_keep(trial, STG_FAIL(trial->error, "out of memory"));
        return NULL;
    }
    stg_claim_series **end = &figure->series;
    while (*end)
        end = &(*end)->next;
    *series = (stg_claim_series){.curve = *curve};
    return *end = series;
}

void stg_trial_mark(stg_trial *trial, const stg_claim_quantity *quantity, double y,
                    const char *label)
{
    stg_claim_figure *figure = figure_of(trial, quantity);
    int i = 0;
    while (figure && i < figure->marks && strcmp(figure->mark[i].label.text, label) != 0)
        i++;
    if (!figure || i == STG_MAX_MARKS)
        return;
    figure->mark[i].label = stg_phrase_of("%s", label);
    figure->mark[i].y = y;
    figure->marks += i == figure->marks;
}

static void judge_rate(stg_trial *trial, const stg_claim_quantity *quantity, const stg_curve *curve,
                       const char *name, stg_claim_series *series)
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
    stg_check *check =
        quantity->expected == STG_PERSISTS
            ? stg_check_at_most(trial->checks, name, most, half_an_order / 2)
            : stg_check_at_least(trial->checks, name, least,
                                 quantity->expected == STG_VANISHES ? quantity->order / 2
                                                                    : -half_an_order);
    stg_check_detail(check, "rate %.2f [%.2f, %.2f], finer half %.2f", rate.value, rate.low,
                     rate.high, fine);
    series->has_rate = true;
    series->rate = rate;
    series->finer_rate = fine;
}

void stg_trial_judge(stg_trial *trial, const stg_claim_quantity *quantity, const stg_curve *curve)
{
    const stg_phrase name = stg_phrase_of("%s, %s", quantity->key, curve->label.text);
    stg_claim_series *series = stg_trial_show(trial, quantity, curve);
    if (quantity->expected == STG_IS_ROUND_OFF) {
        stg_trial_mark(trial, quantity, STG_ROUND_OFF_LIMIT, "round-off limit");
        stg_check_residual(trial->checks, name.text, stg_curve_most(curve));
    } else if (series && quantity->expected != STG_IS_SHOWN) {
        judge_rate(trial, quantity, curve, name.text, series);
    }
}
