/* The time loop, and the record of a run. */
#include <math.h>
#include <omp.h>

#include "verify/check.h"
#include "verify/outcome.h"
#include "verify/simulation/simulation.h"

/* Eight restarts raise the guess 25-fold at least. A run that needs more is running away. */
enum { HISTORY_SPANS = 200, MOST_RESTARTS = 8 };

typedef struct {
    stg_simulation *simulation;
    int64_t steps; /* taken */
    int restarts;
    double too_fast; /* the speed that passed the guess, or 0 */
    double step_seconds, check_seconds, load_seconds;
    long double mass[2], energy[2]; /* at the start and at the end */
    int spans;
    double history[4][HISTORY_SPANS]; /* time, rho, e, R */
} progress;

static void remember(const stg_setup *setup, progress *run, stg_minima least)
{
    const double values[4] = {stg_setup_time(setup, run->steps), least.rho, least.e, least.R};
    const int64_t length = (setup->steps + HISTORY_SPANS - 1) / HISTORY_SPANS;
    const int span = (int)((run->steps - 1) / length);
    for (int i = 0; i < 4; i++)
        if (i == 0 || span == run->spans || !(values[i] >= run->history[i][span]))
            run->history[i][span] = values[i];
    run->spans = span + 1;
}

static bool is_sound(stg_minima least)
{
    return least.rho > 0 && least.e > 0 && !isnan(least.R);
}

/* False if the run cannot go on. */
static bool advance(const stg_setup *setup, progress *run)
{
    const stg_case *spec = &setup->spec;
    const double start = omp_get_wtime();
    stg_simulation_step(run->simulation);
    run->step_seconds += omp_get_wtime() - start;
    if (spec->observe)
        spec->observe(spec->observer, &(stg_observation){setup->mesh, setup->problem,
                                                         stg_simulation_trace(run->simulation),
                                                         stg_setup_time(setup, run->steps),
                                                         run->steps, setup->steps});
    run->steps++;

    const double stepped = omp_get_wtime();
    stg_simulation_check(run->simulation);
    const stg_minima least = stg_simulation_watch(run->simulation);
    run->check_seconds += omp_get_wtime() - stepped;
    remember(setup, run, least);
    if (run->steps == 1)
        stg_simulation_totals(run->simulation, &run->mass[1], &run->energy[0]);
    const double speed = setup->guess > 0 ? stg_simulation_speed(run->simulation) : 0;
    if (speed > setup->guess && isfinite(speed))
        run->too_fast = speed;
    if (!is_sound(least) || run->too_fast > 0)
        return false;
    stg_simulation_drive(run->simulation, stg_setup_time(setup, run->steps));
    return true;
}

static stg_status attempt(const stg_setup *setup, progress *run, stg_error *error)
{
    const double start = omp_get_wtime();
    stg_simulation_free(run->simulation);
    *run = (progress){.restarts = run->restarts};
    STG_PROPAGATE(stg_simulation_create(&setup->spec, setup->mesh, setup->problem, &setup->state,
                                        setup->dt, &run->simulation, error));
    stg_simulation_totals(run->simulation, &run->mass[0], &run->energy[0]);
    bool going = is_sound(stg_simulation_watch(run->simulation));
    run->load_seconds = omp_get_wtime() - start;
    for (double shown = omp_get_wtime(); going && run->steps < setup->steps;) {
        going = advance(setup, run);
        if (setup->spec.progress && omp_get_wtime() > shown + 0.5) {
            setup->spec.progress((double)run->steps / (double)setup->steps);
            shown = omp_get_wtime();
        }
    }
    stg_simulation_totals(run->simulation, &run->mass[1], &run->energy[1]);
    return STG_OK;
}

static stg_status simulate(stg_setup *setup, progress *run, stg_error *error)
{
    STG_PROPAGATE(attempt(setup, run, error));
    while (run->too_fast > 0 && run->restarts < MOST_RESTARTS) {
        stg_error too_many_steps;
        stg_setup slower = *setup;
        if (stg_setup_slow_down(&slower, run->too_fast, &too_many_steps) != STG_OK)
            break;
        *setup = slower;
        run->restarts++;
        STG_PROPAGATE(attempt(setup, run, error));
    }
    if (setup->spec.progress)
        setup->spec.progress(1);
    return STG_OK;
}

static json_t *describe_case(const stg_setup *setup)
{
    const stg_case *spec = &setup->spec;
    const stg_mesh *mesh = setup->mesh;
    const stg_problem_facts *facts = setup->problem ? stg_problem_about(setup->problem) : NULL;
    const stg_shape *shape = stg_cell_shape(mesh, 0);
    json_t *sides = json_array();
    for (int c = 0; c < 3 && spec->mesh.cells[c] > 0; c++)
        json_array_append_new(sides, json_integer(spec->mesh.cells[c]));
    return json_pack("{so so ss si so sI sf ss sf ss sf sf si ss* ss}", "problem",
                     stg_json_string(facts ? facts->name : "state"), "mesh",
                     stg_json_string(spec->from ? spec->from : spec->mesh.name), "shape",
                     shape == stg_cell_shape(mesh, mesh->cells - 1) ? shape->name : "mixed",
                     "dimension", mesh->dimension, "sides", sides, "seed",
                     (json_int_t)spec->mesh.seed, "jitter", spec->mesh.jitter, "scheme",
                     spec->scheme, "viscosity", spec->viscosity, "source", spec->source, "cfl",
                     spec->cfl, "gamma", setup->state.gamma, "threads", spec->threads, "caveat",
                     facts ? facts->caveat : NULL, "overrides", stg_case_overrides(spec).text);
}

static json_t *describe_run(const stg_setup *setup, const progress *run, double setup_seconds)
{
    const stg_regularity *regularity = &setup->regularity;
    return json_pack("{so si si so so so so sI sf sf si sf sf sf}", "case", describe_case(setup),
                     "cells", setup->mesh->cells, "faces", setup->mesh->faces, "h",
                     stg_json_real(regularity->h), "theta1", stg_json_real(regularity->theta1),
                     "theta2", stg_json_real(regularity->theta2), "measure",
                     stg_json_real(regularity->measure), "steps", (json_int_t)run->steps, "dt",
                     setup->dt, "time", stg_setup_time(setup, run->steps), "restarts",
                     run->restarts, "seconds", run->step_seconds, "setup_seconds",
                     setup_seconds + run->load_seconds, "check_seconds", run->check_seconds);
}

static void add_drift(const stg_setup *setup, const progress *run, json_t *record)
{
    if (setup->mesh->far_faces > 0 ||
        (setup->problem && stg_problem_about(setup->problem)->has_forcing))
        return;
    /* The shifted energy spans two levels, so its change needs two steps. */
    const double energy =
        run->steps >= 2 ? (double)fabsl(run->energy[1] / run->energy[0] - 1) : (double)NAN;
    json_object_set_new(record, "drift",
                        json_pack("{so so}", "mass",
                                  stg_json_real((double)fabsl(run->mass[1] / run->mass[0] - 1)),
                                  "energy", stg_json_real(energy)));
}

static void add_history(const progress *run, json_t *record)
{
    static const char *const names[4] = {"time", "rho", "e", "R"};
    json_t *history = json_object();
    for (int i = 0; i < 4; i++)
        json_object_set_new(history, names[i], stg_json_reals(run->history[i], (size_t)run->spans));
    json_object_set_new(record, "history", history);
}

/* True if the run came to its end with a gas that can be stepped further. */
static bool add_checks(const stg_setup *setup, const progress *run, json_t *record)
{
    json_t *checks = json_array();
    stg_simulation_report(run->simulation, record, checks);
    const bool completed = run->steps == setup->steps && run->too_fast == 0 &&
                           !stg_check_failed(stg_check_find(checks, "positive-rho")) &&
                           !stg_check_failed(stg_check_find(checks, "positive-e"));
    json_t *check = stg_check_that(checks, "completed", completed);
    json_object_set_new(check, "group", json_string("positivity"));
    if (!completed)
        stg_check_detail(check, "the run broke down at step %lld of %lld%s", (long long)run->steps,
                         (long long)setup->steps,
                         run->too_fast > 0 ? ": |u| + c kept passing every guess of its bound"
                                           : "");
    json_object_set_new(record, "checks", checks);
    return completed;
}

static stg_status keep_maps(const stg_setup *setup, const stg_simulation *simulation,
                            stg_outcome *outcome, stg_error *error)
{
    while (setup->spec.vtk && outcome->maps < STG_MAX_RESIDUAL_MAPS) {
        double *map = stg_pool_take(&outcome->pool, (size_t)setup->mesh->cells, sizeof *map);
        STG_PROPAGATE(STG_ALLOCATED(map, error));
        const char *name = stg_simulation_map(simulation, outcome->maps, map);
        if (!name)
            break;
        outcome->map_name[outcome->maps] = name;
        outcome->map[outcome->maps++] = map;
    }
    return STG_OK;
}

/* Moves the set-up's state to the last level. */
static void take_last_state(stg_setup *setup, const progress *run)
{
    stg_simulation_state(run->simulation, &setup->state);
    setup->state.time = stg_setup_time(setup, run->steps);
    setup->state.step += run->steps;
    if (run->steps > 0)
        setup->state.dt = setup->dt;
}

stg_status stg_case_run(const stg_case *spec, json_t **record, stg_error *error)
{
    stg_status status = STG_OK;
    stg_setup setup = {0};
    stg_outcome outcome = {.setup = &setup};
    progress run = {0};
    *record = NULL;
    const double start = omp_get_wtime();
    STG_TRY(stg_setup_create(spec, &setup, error));
    const double setup_seconds = omp_get_wtime() - start;
    STG_TRY(simulate(&setup, &run, error));

    *record = describe_run(&setup, &run, setup_seconds);
    STG_TRY(STG_ALLOCATED(*record, error));
    const bool completed = add_checks(&setup, &run, *record);
    add_drift(&setup, &run, *record);
    STG_TRY(keep_maps(&setup, run.simulation, &outcome, error));
    take_last_state(&setup, &run);
    stg_simulation_free(run.simulation);
    run.simulation = NULL;

    const double stepped = omp_get_wtime();
    if (completed)
        STG_TRY(stg_outcome_measure(&outcome, *record, error));
    json_object_set_new(*record, "error_seconds", json_real(omp_get_wtime() - stepped));
    if (spec->plot_data)
        add_history(&run, *record);
    if (spec->plot_data && completed)
        stg_outcome_plot_data(&outcome, *record);
    if (spec->vtk)
        STG_TRY(stg_outcome_write_vtk(&outcome, spec->vtk, error));
    if (spec->save && completed)
        STG_TRY(stg_state_write(spec->save, setup.mesh, &setup.state, error));
done:
    stg_simulation_free(run.simulation);
    stg_pool_free(&outcome.pool);
    stg_setup_free(&setup);
    if (status != STG_OK) {
        json_decref(*record);
        *record = NULL;
    }
    return status;
}
