#include "verify/run/run.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

#include "meshes/files/vtk.h"
#include "verify/run/conditions.h"
#include "verify/run/reflections.h"

/* Eight restarts raise the guess 25-fold at least. A run that needs more is running away. */
enum { MOST_RESTARTS = 8, USUAL_FRAMES = 21 };

typedef struct {
    double last, spent[STG_TIME_PARTS];
} stopwatch;

/* Books the time since the last lap. */
static void lap(stopwatch *watch, stg_time_part spent_on)
{
    const double now = omp_get_wtime();
    watch->spent[spent_on] += now - watch->last;
    watch->last = now;
}

typedef struct {
    stg_simulation *simulation;
    int64_t steps; /* taken */
    int restarts;
    int halvings;    /* of dt, that would have kept the first sign that was lost */
    double too_fast; /* the speed that passed the guess, or 0 */
    stopwatch watch;
    bool sound, unsolved, lost_a_sign;
    stg_error why_unsolved;
    stg_minima_history history;
    stg_reflections reflections;
    int frames; /* of a series, so far */
    double *frame_time;
} progress;

static void remember(const stg_setup *setup, progress *run, stg_minima least)
{
    stg_minima_history *history = &run->history;
    const double values[3] = {least.rho, least.e, least.R};
    double *const kept[3] = {history->rho, history->e, history->R};
    const int64_t length = (setup->steps + STG_HISTORY_SPANS - 1) / STG_HISTORY_SPANS;
    const int span = (int)((run->steps - 1) / length);
    history->time[span] = stg_setup_time(setup, run->steps);
    if (span == history->spans)
        history->mean_R[span] =
            setup->spec.plot_data ? stg_simulation_mean_remainder(run->simulation) : (double)NAN;
    for (int i = 0; i < 3; i++)
        if (span == history->spans || !(values[i] >= kept[i][span]))
            kept[i][span] = values[i];
    history->spans = span + 1;
}

static bool is_sound(stg_minima least)
{
    return least.rho > 0 && least.e > 0 && !isnan(least.R) && least.margin > 0;
}

/* False if the run cannot go on. */
static bool advance(const stg_setup *setup, progress *run)
{
    const stg_case *spec = &setup->spec;
    run->unsolved = stg_simulation_drive_before(run->simulation, stg_setup_time(setup, run->steps),
                                                &run->why_unsolved) != STG_OK;
    lap(&run->watch, STG_FORCING_TIME);
    run->unsolved =
        run->unsolved || stg_simulation_step(run->simulation, &run->why_unsolved) != STG_OK;
    lap(&run->watch, STG_STEPPING_TIME);
    if (run->unsolved)
        return false;
    if (spec->observe)
        spec->observe(spec->observer, &(stg_observation){setup->mesh, setup->problem,
                                                         stg_simulation_trace(run->simulation),
                                                         stg_setup_time(setup, run->steps),
                                                         run->steps, setup->steps});
    run->steps++;

    stg_simulation_check(run->simulation);
    const stg_minima least = stg_simulation_watch(run->simulation);
    remember(setup, run, least);
    stg_reflections_watch(setup->mesh, run->simulation, stg_setup_time(setup, run->steps),
                          &run->reflections);
    const double speed = setup->guess > 0 ? stg_simulation_speed(run->simulation) : 0;
    if (speed > setup->guess && isfinite(speed))
        run->too_fast = speed;
    run->sound = is_sound(least);
    lap(&run->watch, STG_CHECKING_TIME);
    if (!run->sound || run->too_fast > 0)
        return false;
    stg_simulation_drive_after(run->simulation, stg_setup_time(setup, run->steps));
    lap(&run->watch, STG_FORCING_TIME);
    return true;
}

static stg_status keep_maps(const stg_simulation *simulation, stg_run *run, stg_error *error)
{
    while (run->setup.spec.vtk && run->maps < STG_MAX_RESIDUAL_MAPS) {
        double *map = stg_pool_take(&run->pool, (size_t)run->setup.mesh->cells, sizeof *map);
        STG_PROPAGATE(STG_ALLOCATED(map, error));
        const char *name = stg_simulation_map(simulation, run->maps, map);
        if (!name)
            break;
        run->map_name[run->maps] = name;
        run->map[run->maps++] = map;
    }
    return STG_OK;
}

/* Moves the set-up's state to the newest level. */
static stg_status take_state(stg_setup *setup, const progress *run, stg_error *error)
{
    STG_PROPAGATE(stg_simulation_state(run->simulation, &setup->state, error));
    setup->state.time = stg_setup_time(setup, run->steps);
    setup->state.step += run->steps;
    if (run->steps > 0)
        setup->state.dt = setup->dt;
    return STG_OK;
}

static int frames_of(const stg_setup *setup)
{
    const stg_case *spec = &setup->spec;
    const int asked = spec->frames > 0 ? spec->frames : USUAL_FRAMES;
    return spec->vtk && stg_is_series_path(spec->vtk) ? asked : 0;
}

/* Frames are spread evenly over the steps, one to a step at most. The finished run writes the last.
 */
static bool frame_is_due(const stg_setup *setup, const progress *run)
{
    const int64_t spans = (int64_t)fmin(frames_of(setup) - 1, (double)setup->steps);
    return run->frames < spans && run->steps == (run->frames * setup->steps + spans / 2) / spans;
}

static stg_status write_frame(const stg_setup *setup, progress *run, stg_error *error)
{
    stg_status status = STG_OK;
    stg_run frame = {.setup = *setup};
    frame.setup.state = (stg_state){0};
    STG_TRY(stg_state_copy(setup->mesh, &setup->state, &frame.setup.state, error));
    STG_TRY(take_state(&frame.setup, run, error));
    STG_TRY(keep_maps(run->simulation, &frame, error));
    STG_TRY(stg_run_find_exact(&frame, error));
    STG_TRY(stg_run_write_vtk(&frame, stg_series_frame(setup->spec.vtk, run->frames).text, error));
    run->frame_time[run->frames++] = frame.setup.state.time;
    lap(&run->watch, STG_OUTPUT_TIME);
done:
    stg_state_free(&frame.setup.state);
    stg_pool_free(&frame.pool);
    return status;
}

static stg_status write_last_fields(const stg_run *run, progress *loop, stg_error *error)
{
    const char *path = run->setup.spec.vtk;
    if (!stg_is_series_path(path))
        return stg_run_write_vtk(run, path, error);
    /* A step that could not be solved leaves the level of the frame before. */
    loop->frames -= loop->frames > 0 && loop->frame_time[loop->frames - 1] == run->setup.state.time;
    STG_PROPAGATE(stg_run_write_vtk(run, stg_series_frame(path, loop->frames).text, error));
    loop->frame_time[loop->frames++] = run->setup.state.time;
    return stg_series_write(path, loop->frame_time, loop->frames, error);
}

static bool needs_shorter_step(const stg_setup *setup, const progress *run)
{
    return run->restarts < MOST_RESTARTS &&
           (run->too_fast > 0 || (run->halvings > 0 && stg_may_halve_step(setup)));
}

static stg_status attempt(const stg_setup *setup, progress *run, stg_error *error)
{
    stg_simulation_free(run->simulation);
    free(run->reflections.first);
    *run =
        (progress){.restarts = run->restarts, .watch = run->watch, .frame_time = run->frame_time};
    for (stg_time_part abandoned = STG_STEPPING_TIME; abandoned < STG_ABANDONED_TIME; abandoned++) {
        run->watch.spent[STG_ABANDONED_TIME] += run->watch.spent[abandoned];
        run->watch.spent[abandoned] = 0;
    }
    STG_PROPAGATE(stg_simulation_create(setup, &run->simulation, error));
    STG_PROPAGATE(stg_reflections_begin(setup, run->simulation, &run->reflections, error));
    bool going = run->sound = is_sound(stg_simulation_watch(run->simulation));
    lap(&run->watch, STG_LOADING_TIME);
    for (double shown = run->watch.last; going && run->steps < setup->steps;) {
        if (frame_is_due(setup, run))
            STG_PROPAGATE(write_frame(setup, run, error));
        going = advance(setup, run);
        if (!run->lost_a_sign && run->too_fast == 0 &&
            stg_simulation_lost_a_sign(run->simulation)) {
            run->lost_a_sign = true;
            STG_PROPAGATE(stg_halvings_needed(setup, run->steps, &run->halvings, error));
            going &= !needs_shorter_step(setup, run);
        }
        if (setup->spec.progress && run->watch.last > shown + 0.5) {
            setup->spec.progress((double)run->steps / (double)setup->steps);
            shown = run->watch.last;
        }
    }
    return STG_OK;
}

static stg_status simulate(stg_setup *setup, progress *run, stg_error *error)
{
    STG_PROPAGATE(attempt(setup, run, error));
    while (needs_shorter_step(setup, run)) {
        stg_error too_many_steps;
        stg_setup slower = *setup;
        if ((run->too_fast > 0
                 ? stg_setup_slow_down(&slower, run->too_fast, &too_many_steps)
                 : stg_setup_halve_step(&slower, run->halvings, &too_many_steps)) != STG_OK)
            break;
        *setup = slower;
        run->restarts++;
        STG_PROPAGATE(attempt(setup, run, error));
    }
    if (setup->spec.progress)
        setup->spec.progress(1);
    return STG_OK;
}

static void sum_up(const progress *loop, stg_run *run)
{
    run->steps = loop->steps;
    run->restarts = loop->restarts;
    run->history = loop->history;
    run->warning = loop->reflections.found;
    run->summary = stg_simulation_report(loop->simulation, &run->checks);
    if (loop->halvings > 0)
        stg_blame_step(&run->setup, loop->halvings, &run->checks);
    run->completed = loop->steps == run->setup.steps && loop->too_fast == 0 && loop->sound;
    stg_check *check = stg_check_that(&run->checks, "completed", run->completed);
    check->group = STG_POSITIVITY;
    if (loop->unsolved)
        stg_check_detail(check, "%s", loop->why_unsolved.message);
    else if (!run->completed)
        stg_check_detail(check, "the run broke down at step %lld of %lld%s", (long long)loop->steps,
                         (long long)run->setup.steps,
                         loop->too_fast > 0 ? ": |u| + c kept passing every guess of its bound"
                                            : "");
}

stg_status stg_run_create(const stg_case *spec, stg_run **run, stg_error *error)
{
    stg_run *made = calloc(1, sizeof *made);
    *run = NULL;
    STG_PROPAGATE(STG_ALLOCATED(made, error));
    const stg_status status = stg_setup_create(spec, &made->setup, error);
    if (status != STG_OK) {
        stg_run_free(made);
        return status;
    }
    const stg_setup *setup = &made->setup;
    made->measured = stg_measurement_unknown();
    made->measured.h =
        stg_mean_cell_size(setup->regularity.measure, setup->mesh->cells, setup->mesh->dimension);
    *run = made;
    return STG_OK;
}

void stg_run_free(stg_run *run)
{
    if (!run)
        return;
    if (run->external)
        run->free_external(run->external);
    stg_checks_free(&run->checks);
    stg_pool_free(&run->pool);
    stg_setup_free(&run->setup);
    free(run);
}

/* Moves the set-up's state to the newest level, and notes how far that is from the first. */
static stg_status take_last_state(stg_run *run, const progress *loop, stg_error *error)
{
    const stg_mesh *mesh = run->setup.mesh;
    stg_state *last = &run->setup.state;
    /* Only the judge of a steady flow, or of one with no exact solution, asks how far. */
    if (stg_setup_has_exact(&run->setup) &&
        !stg_problem_about(run->setup.problem)->ends_as_it_began)
        return take_state(&run->setup, loop, error);
    double *const first[2] = {last->rho, last->e};
    last->rho = calloc((size_t)mesh->cells, sizeof *last->rho);
    last->e = calloc((size_t)mesh->cells, sizeof *last->e);
    stg_status status = STG_ALLOCATED(last->rho && last->e, error);
    if (status == STG_OK)
        status = take_state(&run->setup, loop, error);
    double change = 0;
    for (int32_t K = 0; status == STG_OK && K < mesh->cells; K++)
        change += mesh->volume[K] *
                  (fabs(last->rho[K] / first[0][K] - 1) + fabs(last->e[K] / first[1][K] - 1));
    run->measured.change = change / run->setup.regularity.measure;
    run->measured.unmoved = change == 0;
    free(first[0]);
    free(first[1]);
    return status;
}

stg_status stg_case_run(const stg_case *spec, stg_run **made, stg_error *error)
{
    stg_status status = STG_OK;
    progress loop = {.watch.last = omp_get_wtime()};
    STG_PROPAGATE(stg_run_create(spec, made, error));
    stg_run *run = *made;
    stg_setup *setup = &run->setup;
    lap(&loop.watch, STG_MESH_TIME);
    loop.watch.spent[STG_MESH_TIME] -= loop.watch.spent[STG_MEANS_TIME] = setup->means_seconds;
    loop.frame_time = calloc((size_t)frames_of(setup) + 1, sizeof *loop.frame_time);
    STG_TRY(STG_ALLOCATED(loop.frame_time, error));
    if (frames_of(setup) > 0)
        STG_TRY(stg_series_probe(spec->vtk, frames_of(setup), error));
    STG_TRY(simulate(setup, &loop, error));

    sum_up(&loop, run);
    STG_TRY(keep_maps(loop.simulation, run, error));
    STG_TRY(take_last_state(run, &loop, error));
    stg_simulation_free(loop.simulation);
    loop.simulation = NULL;
    lap(&loop.watch, STG_CHECKING_TIME);
    if (run->completed)
        STG_TRY(stg_run_measure(run, error));
    lap(&loop.watch, STG_ERROR_TIME);
    if (spec->vtk)
        STG_TRY(write_last_fields(run, &loop, error));
    if (spec->save && run->completed)
        STG_TRY(stg_state_write(spec->save, setup->mesh, &setup->state, error));
    lap(&loop.watch, STG_OUTPUT_TIME);
    for (int part = 0; part < STG_TIME_PARTS; part++)
        run->seconds[part] = loop.watch.spent[part];
done:
    free(loop.frame_time);
    free(loop.reflections.first);
    stg_simulation_free(loop.simulation);
    if (status != STG_OK) {
        stg_run_free(run);
        *made = NULL;
    }
    return status;
}
