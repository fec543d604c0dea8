#include "verify/convergence/converge.h"

#include <float.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "base/precision.h"
#include "refs/expectation.h"
#include "verify/convergence/order.h"
#include "verify/convergence/slabs.h"
#include "verify/convergence/verdict.h"
#include "verify/record/check.h"
#include "verify/record/round_off.h"

static stg_case refined(const stg_case *coarsest, const stg_refinement *refinement, int level)
{
    stg_case spec = *coarsest;
    spec.dt = ldexp(spec.dt, -level);
    spec.plot_data = spec.plot_data && level >= refinement->levels - 1;
    if (!stg_is_family(spec.mesh.name))
        spec.mesh.subdivisions += level;
    for (int c = 0; c < (refinement->strip ? 1 : 3); c++)
        spec.mesh.cells[c] = (int32_t)fmin(ldexp(spec.mesh.cells[c], level), INT32_MAX);
    return spec;
}

/* A strip's cells must shrink both ways, so its box must narrow, and the solution not notice. */
static stg_status check_strip(const stg_case *finest, const stg_problem *coarse, stg_error *error)
{
    stg_problem *fine = NULL;
    STG_PROPAGATE(stg_problem_create(&finest->problem, finest->mesh.cells, &fine, error));
    const stg_problem_facts *facts = stg_problem_about(coarse);
    bool narrows = true;
    for (int c = 1; c < facts->dimension; c++)
        narrows = narrows && stg_problem_about(fine)->box.high[c] < facts->box.high[c];
    stg_problem_free(fine);
    return narrows ? STG_OK
                   : STG_REFUSE(error, "--strip needs a problem that depends on x alone, in a box "
                                       "whose width follows from --cells");
}

/* Each of these two refuses at once what the finest level would, and makes the coarsest problem. */
static stg_status pose_on_family(stg_case *coarsest, const stg_refinement *refinement,
                                 stg_problem **problem, stg_error *error)
{
    if (coarsest->mesh.cells[0] == 0)
        STG_PROPAGATE(stg_problem_default_cells(&coarsest->problem, coarsest->mesh.cells, error));
    STG_PROPAGATE(stg_mesh_request_check(&coarsest->mesh, error));
    const stg_case finest = refined(coarsest, refinement, refinement->levels - 1);
    if (stg_mesh_request_check(&finest.mesh, error) != STG_OK) {
        stg_error_prefix(error, "the finest of %d levels", refinement->levels);
        return STG_BAD_INPUT;
    }
    STG_PROPAGATE(stg_problem_create(&coarsest->problem, coarsest->mesh.cells, problem, error));
    return refinement->strip ? check_strip(&finest, *problem, error) : STG_OK;
}

static stg_status pose_on_file(const stg_case *coarsest, const stg_refinement *refinement,
                               stg_problem **problem, stg_error *error)
{
    stg_mesh *mesh = NULL;
    STG_PROPAGATE(stg_mesh_request_check(&coarsest->mesh, error));
    if (refinement->strip)
        return STG_REFUSE(error, "--strip needs a mesh family: a file's mesh is subdivided");
    STG_PROPAGATE(stg_mesh_create(&coarsest->mesh, NULL, &mesh, error));
    const stg_status status =
        ldexp(mesh->cells, mesh->dimension * (refinement->levels - 1)) > STG_MAX_CELLS
            ? STG_REFUSE(error, "the finest of %d levels is past the limit of %d cells",
                         refinement->levels, STG_MAX_CELLS)
            : stg_problem_create_on(&coarsest->problem, mesh, problem, error);
    stg_mesh_free(mesh);
    return status;
}

static stg_status pose(stg_case *coarsest, const stg_refinement *refinement, stg_problem **problem,
                       stg_error *error)
{
    if (refinement->levels < 2 || refinement->levels > STG_MAX_LEVELS || refinement->seeds < 1 ||
        refinement->seeds > STG_MAX_SEEDS)
        return STG_REFUSE(error, "an order needs 2 to %d levels, and a mesh for each",
                          STG_MAX_LEVELS);
    if (coarsest->steps > 0)
        return STG_REFUSE(error, "--steps would stop each level at another time: use --time");
    STG_PROPAGATE(stg_is_family(coarsest->mesh.name)
                      ? pose_on_family(coarsest, refinement, problem, error)
                      : pose_on_file(coarsest, refinement, problem, error));
    const stg_problem_facts *facts = stg_problem_about(*problem);
    if (!facts->has_exact && !stg_problem_is_unsolved(*problem))
        return STG_REFUSE(error,
                          "%s has no exact solution with these boundaries up to time %g: the flow "
                          "crosses a wall, or differs across a periodic side",
                          facts->name, facts->time);
    return facts->time > 0 ? STG_OK : STG_REFUSE(error, "there is nothing to measure at time 0");
}

/* How near a check is to failing, for comparison with another of its name. */
static double badness(const json_t *check)
{
    const double excess = stg_json_number(check, "value") - stg_json_number(check, "limit");
    if (stg_check_failed(check))
        return INFINITY;
    if (json_object_get(check, "reason") || isnan(excess))
        return -INFINITY;
    return stg_json_text(check, "relation")[0] == '<' ? excess : -excess;
}

/* Keeps the worst check of each name, which for failures is the first: the smallest case. */
static void keep_worst(json_t *worst, const json_t *checks)
{
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        json_t *kept = stg_check_find(worst, stg_json_text(check, "name"));
        if (!kept) {
            json_array_append_new(worst, json_deep_copy(check));
        } else if (badness(check) > badness(kept)) {
            json_object_clear(kept);
            json_object_update_new(kept, json_deep_copy(check));
        }
    }
}

/* A scheme that loses energy tends to the wrong shock, which coarse levels may not yet show. */
static void check_conservation(json_t *run)
{
    const double steps = stg_json_number(run, "steps");
    static const char *const names[] = {"mass", "momentum", "energy"};
    const json_t *drift = json_object_get(run, "drift");
    const char *worst = names[0];
    for (size_t i = 1; i < sizeof names / sizeof *names; i++)
        if (isnan(stg_json_number(drift, names[i])) ||
            stg_json_number(drift, names[i]) > stg_json_number(drift, worst))
            worst = names[i];
    /* The shifted energy needs two steps. Meshes are doubles, whatever the scheme's precision. */
    const double limit = STG_ROUND_OFF_LIMIT * fmax(stg_precision_epsilon, DBL_EPSILON) * steps;
    if (drift && steps >= 2)
        stg_check_detail(stg_check_at_most(json_object_get(run, "checks"), "conservation",
                                           stg_json_number(drift, worst), limit),
                         "the relative drift of %s, less what crossed the boundary", worst);
}

static stg_status run_one(const stg_refinement *refinement, const stg_case *spec, json_t **run,
                          stg_error *error)
{
    STG_PROPAGATE(refinement->solve ? refinement->solve(refinement->solver, spec, run, error)
                                    : stg_case_run(spec, run, error));
    check_conservation(*run);
    if (refinement->solve)
        return STG_OK;
    char *command = stg_case_command(spec, "run");
    STG_PROPAGATE(STG_ALLOCATED(command, error));
    json_object_set_new(*run, "command", stg_json_string(command));
    const json_t *checks = json_object_get(*run, "checks");
    for (size_t i = 0; i < json_array_size(checks); i++) {
        json_t *check = json_array_get(checks, i);
        if (stg_check_failed(check))
            stg_check_detail(check, "%s, in `%s`", stg_json_text(check, "detail"), command);
    }
    free(command);
    return STG_OK;
}

/* Over the runs, at `path`, or at its member `name`. */
static json_t *geometric_mean(const json_t *runs, const char *path, const char *name)
{
    double sum = 0;
    for (size_t i = 0; i < json_array_size(runs); i++) {
        const json_t *run = json_array_get(runs, i);
        sum +=
            log(name ? stg_json_number(stg_json_at(run, path), name) : stg_json_number(run, path));
    }
    return stg_json_real(exp(sum / (double)json_array_size(runs)));
}

/* Makes the first mesh's record stand for all the level's meshes. */
static void pool(json_t *level, const json_t *runs)
{
    json_t *samples = json_array();
    json_t *minima = json_object_get(level, "min");
    for (size_t i = 0; i < json_array_size(runs); i++) {
        const json_t *run = json_array_get(runs, i);
        json_array_append_new(samples,
                              json_pack("{sO* sO* so* sO*}", "seed", stg_json_at(run, "case.seed"),
                                        "h", json_object_get(run, "h"), "errors",
                                        json_deep_copy(json_object_get(run, "errors")), "digest",
                                        json_object_get(run, "digest")));
        keep_worst(json_object_get(level, "checks"), json_object_get(run, "checks"));
        const char *name = NULL;
        json_t *least = NULL;
        json_object_foreach (minima, name, least) {
            const double own = stg_json_number(json_object_get(run, "min"), name);
            json_real_set(least, fmin(json_number_value(least), own));
        }
    }
    const char *errors = json_object_get(level, "differences") ? "differences" : "errors";
    for (int f = 0; f < STG_FIELDS; f++)
        json_object_set_new(json_object_get(level, errors), stg_field_names[f],
                            geometric_mean(runs, errors, stg_field_names[f]));
    json_object_set_new(level, "h", geometric_mean(runs, "h", NULL));
    json_object_set_new(level, "samples", samples);
}

typedef struct {
    const stg_refinement *refinement;
    stg_case coarsest;
    stg_problem *problem;
    int seeds;
    bool unsolved;         /* no exact solution holds, for the problem or for a user's gas law */
    json_t *levels, *runs; /* a record for each level, and one for each mesh */
    stg_slabs slabs[STG_MAX_SEEDS]; /* of the last level's meshes, if no solution is known */
} ascent;

/* Gives the judge a run whose errors are its differences from the level before. */
static stg_status add_differences(const ascent *up, json_t *run, stg_error *error)
{
    const stg_problem_facts *facts = stg_problem_about(up->problem);
    if (facts->symmetry != STG_PLANAR || facts->direction[0] != 1)
        return STG_REFUSE(error,
                          "%s has no exact solution for this gas law, and self-convergence needs a "
                          "flow along x, such as sod",
                          facts->name);
    if (json_array_size(up->levels) == 0)
        return STG_OK;
    json_t *judged =
        json_pack("{sO* sO* sO* sO*}", "spacing", json_object_get(run, "spacing"), "errors",
                  json_object_get(run, "differences"), "scales", json_object_get(run, "scales"),
                  "totals", json_object_get(run, "totals"));
    return STG_ALLOCATED(json_array_append_new(up->runs, judged) == 0, error);
}

static stg_status add_run(ascent *up, stg_case spec, double spacing, json_t *runs, stg_error *error)
{
    const stg_problem_facts *facts = stg_problem_about(up->problem);
    const double first_count = fmax(round((facts->box.high[0] - facts->box.low[0]) / spacing), 1);
    stg_slabs *before = &up->slabs[json_array_size(runs)];
    stg_slabs slabs = {facts, before->count > 0 ? 2 * before->count : (size_t)first_count, NULL};
    if (!facts->has_exact || spec.gas) {
        spec.inspect = stg_slabs_fill;
        spec.inspector = &slabs;
    }
    json_t *run = NULL;
    const stg_status status = run_one(up->refinement, &spec, &run, error);
    /* h halves by construction. The largest diameter of a random mesh would only add noise. */
    json_object_set_new(run, "spacing", stg_json_real(spacing));
    up->unsolved |= !facts->has_exact || (slabs.mean && !json_object_get(run, "errors"));
    if (up->unsolved)
        stg_slabs_compare(before, &slabs, run);
    free(before->mean);
    *before = slabs;
    const bool kept = json_array_append_new(runs, run) == 0;
    STG_PROPAGATE(status == STG_OK ? STG_ALLOCATED(kept, error) : status);
    return up->unsolved ? add_differences(up, run, error)
                        : STG_ALLOCATED(json_array_append(up->runs, run) == 0, error);
}

static stg_status add_level(ascent *up, stg_error *error)
{
    stg_status status = STG_OK;
    const int index = (int)json_array_size(up->levels);
    stg_case spec = refined(&up->coarsest, up->refinement, index);
    /* A family's problem knows of --cells, but not of --subdivide. */
    const int halvings = index + (stg_is_family(spec.mesh.name) ? spec.mesh.subdivisions : 0);
    json_t *runs = json_array(), *level = NULL;
    for (int i = 0; i < up->seeds; i++, spec.mesh.seed++, spec.plot_data = false)
        STG_TRY(add_run(up, spec, ldexp(stg_problem_spacing(up->problem), -halvings), runs, error));
    level = json_deep_copy(json_array_get(runs, 0));
    STG_TRY(STG_ALLOCATED(level, error));
    if (up->seeds > 1)
        pool(level, runs);
    json_object_set_new(level, "passed",
                        json_boolean(stg_checks_pass(json_object_get(level, "checks"))));
    STG_TRY(STG_ALLOCATED(json_array_append(up->levels, level) == 0, error));
    static const char *const plot_data[] = {"history", "profile", "field", "pictures"};
    for (size_t i = 0; index > 0 && i < sizeof plot_data / sizeof *plot_data; i++)
        json_object_del(json_array_get(up->levels, (size_t)index - 1), plot_data[i]);
done:
    json_decref(level);
    json_decref(runs);
    return status;
}

/* Replaces the record with that of the levels so far. */
static stg_status judge(const ascent *up, bool broke, json_t **record, stg_error *error)
{
    json_decref(*record);
    *record =
        json_pack("{ss sO* si sO s{} s[]}", "reference", up->unsolved ? "next level" : "exact",
                  "case", stg_json_at(up->levels, "0.case"), "seeds", up->seeds, "levels",
                  up->levels, "orders", "checks");
    STG_PROPAGATE(STG_ALLOCATED(*record, error));
    for (size_t i = 0; i < json_array_size(up->levels); i++)
        keep_worst(json_object_get(*record, "checks"),
                   json_object_get(json_array_get(up->levels, i), "checks"));
    const stg_standard standard = {up->refinement->min_order, STG_JUDGED_LEVELS,
                                   .whole_gas = up->refinement->solve != NULL};
    if (broke)
        return STG_ALLOCATED(json_object_set_new(*record, "verdict", json_string("fail")) == 0,
                             error);
    return stg_judge(up->problem, up->runs, &standard, *record, error);
}

/* Whether a level that is twice as fine, and takes twice the steps, fits the limits. */
static bool can_afford_another(const ascent *up, double seconds_left, double seconds_of_last)
{
    const size_t levels = json_array_size(up->levels);
    const json_t *last = json_array_get(up->levels, levels - 1);
    const int growth = 1 << (up->refinement->strip ? 1 : stg_problem_about(up->problem)->dimension);
    const int most = up->refinement->most_levels;
    return (int)levels < (most > 0 ? most : STG_MAX_LEVELS) &&
           growth * stg_json_number(last, "cells") <= STG_MAX_CELLS &&
           2 * growth * seconds_of_last <= seconds_left;
}

/* Copies of one mesh would tell nothing more. */
static int distinct_meshes(const stg_mesh_request *mesh, int seeds)
{
    const bool random = stg_is_family(mesh->name) && strcmp(mesh->name, "cartesian") != 0;
    return random && mesh->jitter > 0 ? seeds : 1;
}

stg_status stg_converge(const stg_case *coarsest, const stg_refinement *refinement, json_t **record,
                        stg_error *error)
{
    stg_status status = STG_OK;
    const double deadline = omp_get_wtime() + refinement->budget;
    ascent up = {refinement, *coarsest,
                 .seeds = distinct_meshes(&coarsest->mesh, refinement->seeds),
                 .levels = json_array(), .runs = json_array()};
    json_t *result = NULL;
    STG_TRY(STG_ALLOCATED(up.levels && up.runs, error));
    STG_TRY(pose(&up.coarsest, refinement, &up.problem, error));
    for (int levels = 1;; levels++) {
        const double start = omp_get_wtime();
        STG_TRY(add_level(&up, error));
        const double now = omp_get_wtime();
        /* Another solver that hangs should cost one time limit, not one for each level. */
        const json_t *checks =
            json_object_get(json_array_get(up.levels, (size_t)levels - 1), "checks");
        const bool broke =
            refinement->solve && stg_check_failed(stg_check_find(checks, "completed"));
        if (levels < refinement->levels && !broke)
            continue;
        STG_TRY(judge(&up, broke, &result, error));
        if (!json_object_get(result, "more_levels") ||
            !can_afford_another(&up, deadline - now, now - start))
            break;
    }
    *record = json_incref(result);
done:
    json_decref(result);
    json_decref(up.levels);
    json_decref(up.runs);
    for (int i = 0; i < STG_MAX_SEEDS; i++)
        free(up.slabs[i].mean);
    stg_problem_free(up.problem);
    return status;
}
