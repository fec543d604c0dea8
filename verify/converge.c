#include "verify/converge.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "verify/check.h"
#include "verify/order.h"
#include "verify/round_off.h"
#include "verify/simulation/precision.h"

/* Meshes and exact means are doubles, even where the scheme computes with more digits. */
static double epsilon(void)
{
    return fmax(stg_precision_epsilon, DBL_EPSILON);
}

static stg_case refined(const stg_case *coarsest, const stg_refinement *refinement, int level)
{
    stg_case spec = *coarsest;
    spec.dt = ldexp(spec.dt, -level);
    spec.plot_data = spec.plot_data && level == refinement->levels - 1;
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
    if (refinement->levels < 2 || refinement->levels > STG_MAX_LEVELS || refinement->seeds < 1)
        return STG_REFUSE(error, "an order needs 2 to %d levels, and a mesh for each",
                          STG_MAX_LEVELS);
    if (coarsest->steps > 0)
        return STG_REFUSE(error, "--steps would stop each level at another time: use --time");
    STG_PROPAGATE(stg_is_family(coarsest->mesh.name)
                      ? pose_on_family(coarsest, refinement, problem, error)
                      : pose_on_file(coarsest, refinement, problem, error));
    const stg_problem_facts *facts = stg_problem_about(*problem);
    if (!facts->has_exact)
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
    const double mass = stg_json_number(run, "drift.mass");
    const double energy = stg_json_number(run, "drift.energy");
    const double steps = stg_json_number(run, "steps");
    if (!json_object_get(run, "drift") || steps < 2)
        return;
    json_t *check = stg_check_at_most(json_object_get(run, "checks"), "conservation", mass + energy,
                                      STG_ROUND_OFF_LIMIT * epsilon() * steps);
    stg_check_detail(check, "the relative drift of mass and of energy");
}

static stg_status run_one(const stg_case *spec, json_t **run, stg_error *error)
{
    STG_PROPAGATE(stg_case_run(spec, run, error));
    check_conservation(*run);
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

static double field_of(const json_t *record, const char *group, stg_field field)
{
    return stg_json_number(json_object_get(record, group), stg_field_names[field]);
}

static double geometric_mean(const json_t *samples, const char *path)
{
    double sum = 0;
    for (size_t i = 0; i < json_array_size(samples); i++)
        sum += log(stg_json_number(json_array_get(samples, i), path));
    return exp(sum / (double)json_array_size(samples));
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
    for (int f = 0; f < STG_FIELDS; f++) {
        char path[16];
        snprintf(path, sizeof path, "errors.%s", stg_field_names[f]);
        json_object_set_new(json_object_get(level, "errors"), stg_field_names[f],
                            stg_json_real(geometric_mean(samples, path)));
    }
    json_object_set_new(level, "h", stg_json_real(geometric_mean(samples, "h")));
    json_object_set_new(level, "samples", samples);
}

static stg_status add_level(json_t *levels, stg_case spec, int seeds, stg_error *error)
{
    stg_status status = STG_OK;
    json_t *runs = json_array();
    for (int i = 0; i < seeds; i++, spec.mesh.seed++, spec.plot_data = false) {
        json_t *run = NULL;
        status = run_one(&spec, &run, error);
        const bool kept = json_array_append_new(runs, run) == 0;
        STG_TRY(status == STG_OK ? STG_ALLOCATED(kept, error) : status);
    }
    json_t *level = json_array_get(runs, 0);
    if (seeds > 1)
        pool(level, runs);
    json_object_set_new(level, "passed",
                        json_boolean(stg_checks_pass(json_object_get(level, "checks"))));
    STG_TRY(STG_ALLOCATED(json_array_append(levels, level) == 0, error));
done:
    json_decref(runs);
    return status;
}

/* An error at round-off proves nothing unless it is a small part, 1%, of what the field does. */
static bool drowns_in_round_off(const json_t *level, stg_field field, double round_off)
{
    const double range = field_of(level, "ranges", field);
    const bool constant =
        range <= STG_ROUND_OFF_LIMIT * DBL_EPSILON * field_of(level, "scales", field);
    return !constant && round_off > range / 100;
}

/* The first level is the problem's mesh after `halvings`. Returns whether the field was judged. */
static bool judge_field(json_t *record, const stg_problem *problem, int halvings, stg_field field)
{
    const json_t *levels = json_object_get(record, "levels");
    const int count = (int)json_array_size(levels);
    const json_t *finest = json_array_get(levels, (size_t)count - 1);
    /* h halves by construction. The largest diameter of a random mesh would only add noise. */
    stg_order_sample samples[STG_MAX_LEVELS];
    for (int i = 0; i < count; i++)
        samples[i] = (stg_order_sample){
            i, ldexp(1, -i), field_of(json_array_get(levels, (size_t)i), "errors", field)};
    /* Each step's rounding adds up as a random walk. */
    const double round_off = STG_ROUND_OFF_LIMIT * epsilon() *
                             sqrt(stg_json_number(finest, "steps")) *
                             field_of(finest, "scales", field);
    const stg_order order = stg_order_fit(samples, count, round_off);
    json_object_set_new(json_object_get(record, "orders"), stg_field_names[field],
                        stg_order_json(&order, stg_problem_about(problem)->order[field]));

    json_t *checks = json_object_get(record, "checks");
    char name[16];
    const double bound = stg_problem_expectation(problem, field, halvings + count - 1).bound;
    snprintf(name, sizeof name, "error-%s", stg_field_names[field]);
    if (!isnan(bound))
        stg_check_detail(
            stg_check_at_most(checks, name, field_of(finest, "errors", field), bound + round_off),
            "on the finest level, against what the cut cells explain");
    const stg_expectation expected =
        stg_problem_expectation(problem, field, halvings + count - STG_JUDGED_LEVELS);
    snprintf(name, sizeof name, "order-%s", stg_field_names[field]);
    if (order.round_off && drowns_in_round_off(finest, field, round_off)) {
        stg_check_skip(stg_check_that(checks, name, false),
                       "the field varies too little for this precision to tell right from wrong");
        return false;
    }
    return stg_order_expect(checks, name, &order, &expected) || !isnan(bound);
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
    stg_case spec = *coarsest;
    stg_problem *problem = NULL;
    const int seeds = distinct_meshes(&spec.mesh, refinement->seeds);
    json_t *result =
        json_pack("{sn si s[] s{} s[]}", "case", "seeds", seeds, "levels", "orders", "checks");
    STG_TRY(STG_ALLOCATED(result, error));
    STG_TRY(pose(&spec, refinement, &problem, error));
    json_t *levels = json_object_get(result, "levels");
    json_t *checks = json_object_get(result, "checks");
    for (int i = 0; i < refinement->levels; i++) {
        STG_TRY(add_level(levels, refined(&spec, refinement, i), seeds, error));
        keep_worst(checks, json_object_get(json_array_get(levels, (size_t)i), "checks"));
    }
    json_object_set(result, "case", stg_json_at(result, "levels.0.case"));
    /* A family's problem knows of --cells, but not of --subdivide. */
    const int given = stg_is_family(spec.mesh.name) ? spec.mesh.subdivisions : 0;
    int judged = 0;
    for (stg_field field = 0; field < STG_FIELDS; field++)
        judged += judge_field(result, problem, given, field);
    json_t *check = stg_check_at_least(checks, "fields-judged", judged, 1);
    if (judged == 0)
        stg_check_inconclusive(check,
                               "no field can show an order on these meshes, in this precision");
    *record = json_incref(result);
done:
    json_decref(result);
    stg_problem_free(problem);
    return status;
}
