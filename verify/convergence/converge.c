#include "verify/convergence/converge.h"

#include <float.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>

#include "base/precision.h"
#include "verify/convergence/differences.h"

/* A scheme that loses energy tends to the wrong shock, which coarse levels may not yet show. */
static void check_conservation(stg_run *run)
{
    const stg_drift *drift = &run->summary.drift;
    const double worst = stg_larger(stg_larger(drift->mass, drift->momentum), drift->energy);
    /* The shifted energy needs two steps. Meshes are doubles, whatever the scheme's precision. */
    if (run->summary.checked_for < STG_FOR_BUDGETS || run->steps < 2)
        return;
    run->measured.drift_limit =
        STG_ROUND_OFF_LIMIT * fmax(stg_precision_epsilon, DBL_EPSILON) * (double)run->steps;
    stg_check_detail(
        stg_check_at_most(&run->checks, "conservation", worst, run->measured.drift_limit),
        "the relative drift of %s, less what crossed the boundary",
        worst == drift->mass       ? "mass"
        : worst == drift->momentum ? "momentum"
                                   : "energy");
}

static stg_status run_one(const stg_refinement *refinement, const stg_case *spec, stg_run **run,
                          stg_error *error)
{
    STG_PROPAGATE(refinement->solve ? refinement->solve(refinement->solver, spec, run, error)
                                    : stg_case_run(spec, run, error));
    check_conservation(*run);
    char *command = refinement->solve ? NULL : stg_case_command(spec, "run");
    STG_EACH_CHECK (check, &(*run)->checks)
        if (command && stg_check_failed(check))
            stg_check_detail(check, "%s, in `%s`", check->detail, command);
    free(command);
    return STG_OK;
}

typedef struct {
    stg_level_plan plan;
    stg_convergence *study;
    stg_measurement *judged; /* one for each mesh so far that has errors or differences */
    int count;
    /* By seed, the last level's runs if the next is held against them. The first is the study's. */
    stg_run *before[STG_MAX_SEEDS];
} study_in_progress;

/* Sets the differences of a run from the one of its seed on the level before. */
static stg_status find_differences(const study_in_progress *work, const stg_run *before,
                                   const stg_run *run, stg_errors *differences, stg_error *error)
{
    const stg_problem_facts *facts = stg_problem_about(work->plan.problem);
    *differences = stg_errors_unknown();
    if (!before || !before->completed || !run->completed)
        return STG_OK;
    work->study->integrated = stg_differences_are_integrated(facts, &run->result);
    return stg_differences_in_space(facts, &before->result, &run->result, differences, error);
}

/* The step takes the place of the cell size, and the exact solution plays no part. */
static stg_measurement measure_in_time(const stg_convergence *study, const stg_run *run)
{
    const stg_run *before = study->levels > 1 ? study->level[study->levels - 2].run : NULL;
    stg_measurement measured = stg_measurement_unknown();
    measured.h = measured.spacing = run->setup.dt;
    measured.precision = run->measured.precision;
    measured.round_off = run->measured.round_off;
    if (before && before->completed && run->completed)
        measured.errors =
            stg_differences_in_time(&before->result, &run->result, &run->setup.state.gas);
    return measured;
}

/* Hands the judge what was measured on one mesh, and gives the errors or differences of it. */
static stg_status add_evidence(study_in_progress *work, int seed, const stg_run *run,
                               stg_errors *errors, stg_error *error)
{
    stg_convergence *study = work->study;
    stg_measurement measured = run->measured;
    study->by_differences |= study->in_time || !stg_setup_has_exact(&run->setup);
    if (study->in_time)
        measured = measure_in_time(study, run);
    *errors = measured.errors;
    if (study->by_differences && !study->in_time) {
        const stg_run *before = work->before[seed];
        STG_PROPAGATE(find_differences(work, before, run, errors, error));
        measured =
            stg_measured_by_differences(&measured, STG_RUN_VALUE(before, measured.h), errors);
    }
    if (study->by_differences && study->levels == 1)
        return STG_OK;
    stg_measurement *more = realloc(work->judged, (size_t)(work->count + 1) * sizeof *more);
    STG_PROPAGATE(STG_ALLOCATED(more, error));
    work->judged = more;
    work->judged[work->count++] = measured;
    return STG_OK;
}

static void take_worst(stg_run *first, const stg_run *other)
{
    stg_run_summary *all = &first->summary;
    const stg_run_summary *own = &other->summary;
    STG_EACH_CHECK (check, &other->checks)
        stg_checks_keep_worst(&first->checks, check);
    all->lowest.rho = stg_smaller(all->lowest.rho, own->lowest.rho);
    all->lowest.e = stg_smaller(all->lowest.e, own->lowest.e);
    all->lowest.R = stg_smaller(all->lowest.R, own->lowest.R);
    all->drift = (stg_drift){stg_larger(all->drift.mass, own->drift.mass),
                             stg_larger(all->drift.momentum, own->drift.momentum),
                             stg_larger(all->drift.energy, own->drift.energy)};
    for (int f = 0; f < STG_FIELDS; f++)
        first->measured.errors.least[f] =
            fmin(first->measured.errors.least[f], other->measured.errors.least[f]);
}

static void take_geometric_means(stg_study_level *level, int seeds, stg_errors *errors)
{
    double sum[STG_NORMS][STG_FIELDS] = {{0}}, diameters = 0;
    for (const stg_level_mesh *mesh = level->mesh; mesh < level->mesh + seeds; mesh++) {
        diameters += log(mesh->largest_diameter);
        for (int i = 0; i < STG_NORMS * STG_FIELDS; i++)
            sum[i / STG_FIELDS][i % STG_FIELDS] +=
                log(mesh->errors.error[i / STG_FIELDS][i % STG_FIELDS]);
    }
    level->run->setup.regularity.h = exp(diameters / seeds);
    for (int norm = 0; norm < STG_NORMS; norm++)
        for (int f = 0; f < STG_FIELDS; f++)
            errors->error[norm][f] = exp(sum[norm][f] / seeds);
}

static stg_status add_level(study_in_progress *work, stg_error *error)
{
    stg_convergence *study = work->study;
    stg_study_level *level = &study->level[study->levels];
    stg_case spec = stg_planned_case(&work->plan, study->levels++);
    level->mesh = calloc((size_t)study->seeds, sizeof *level->mesh);
    STG_PROPAGATE(STG_ALLOCATED(level->mesh, error));
    for (int i = 0; i < study->seeds; i++, spec.mesh.seed++, spec.plot_data = false) {
        stg_run *run = NULL;
        STG_PROPAGATE(run_one(work->plan.refinement, &spec, &run, error));
        /* Theory's limits are stated for our cells, whatever cells another solver's result has. */
        run->measured.spacing = stg_setup_spacing(&run->setup);
        level->mesh[i] = (stg_level_mesh){spec.mesh.seed, run->setup.regularity.h, run->digest,
                                          .completed = run->completed};
        const stg_status status = add_evidence(work, i, run, &level->mesh[i].errors, error);
        if (i == 0) {
            level->run = run;
        } else {
            take_worst(level->run, run);
            stg_run_free(work->before[i]);
        }
        work->before[i] = study->by_differences ? run : NULL;
        if (i > 0 && !study->by_differences)
            stg_run_free(run);
        STG_PROPAGATE(status);
    }
    /* The first level has found a step that divides the time. */
    if (study->in_time && study->levels == 1) {
        work->plan.coarsest.dt = level->run->setup.dt;
        work->plan.coarsest.cfl = NAN;
    }
    level->differences = study->by_differences ? level->mesh[0].errors : stg_errors_unknown();
    if (study->seeds > 1)
        take_geometric_means(level, study->seeds,
                             study->by_differences ? &level->differences
                                                   : &level->run->measured.errors);
    return STG_OK;
}

/* What the time scheme declares. Any solver has order 1 at least. */
static int time_order_of(const stg_run *run)
{
    const int declared = run->external ? 1 : run->setup.chosen[STG_TIME_SCHEME]->order;
    return declared > 1 ? declared : 1;
}

/* Replaces the checks and the assessment with those of the levels so far. */
static stg_status judge(const study_in_progress *work, bool broke, stg_error *error)
{
    stg_convergence *study = work->study;
    /* Three steps give two differences, and so the one slope that shows an order in time. */
    const stg_standard standard = {work->plan.refinement->min_order,
                                   work->plan.refinement->within,
                                   work->plan.refinement->norm,
                                   study->in_time ? 2 : STG_JUDGED_LEVELS,
                                   .whole_gas = work->plan.refinement->solve != NULL,
                                   .differences = study->by_differences,
                                   .time_order =
                                       study->in_time ? time_order_of(study->level[0].run) : 0};
    stg_checks_free(&study->checks);
    for (int i = 0; i < study->levels; i++)
        STG_EACH_CHECK (check, &study->level[i].run->checks)
            stg_checks_keep_worst(&study->checks, check);
    if (!broke)
        return stg_judge(work->plan.problem, work->judged, work->count, &standard, &study->checks,
                         &study->assessment, error);
    /* The levels that were completed still have their orders, but nothing more is judged. */
    stg_checks unused = {0};
    const stg_status status = work->count == 0
                                  ? STG_OK
                                  : stg_judge(work->plan.problem, work->judged, work->count,
                                              &standard, &unused, &study->assessment, error);
    stg_checks_free(&unused);
    study->assessment.verdict = STG_VERDICT_FAIL;
    study->assessment.more_levels = 0;
    study->assessment.settle = (stg_phrase){""};
    return status;
}

/* Whether a level that is twice as fine, and takes twice the steps, fits the limits. */
static bool can_afford_another(const study_in_progress *work, double seconds_left,
                               double seconds_of_last)
{
    const stg_convergence *study = work->study;
    const int axes =
        work->plan.refinement->strip ? 1 : stg_problem_about(work->plan.problem)->dimension;
    const int growth = study->in_time ? 1 : 1 << axes;
    const int most = work->plan.refinement->most_levels;
    return study->levels < (most > 0 ? most : STG_MAX_LEVELS) &&
           2 * growth * seconds_of_last <= seconds_left &&
           stg_level_fits(&work->plan, study->levels, &(stg_error){""}) == STG_OK;
}

/* Copies of one mesh would tell nothing more. */
static int distinct_meshes(const stg_mesh_request *mesh, int seeds)
{
    const stg_family *family = stg_family_named(mesh->name);
    return family && family->is_random && mesh->jitter > 0 ? seeds : 1;
}

stg_status stg_converge(const stg_case *coarsest, const stg_refinement *refinement,
                        stg_convergence *study, stg_error *error)
{
    stg_status status = STG_OK;
    const double deadline = omp_get_wtime() + refinement->budget;
    study_in_progress work = {.study = study};
    *study = (stg_convergence){.seeds = distinct_meshes(&coarsest->mesh, refinement->seeds),
                               .norm = refinement->norm,
                               .in_time = refinement->in_time};
    STG_TRY(stg_plan_levels(coarsest, refinement, &work.plan, error));
    for (bool more = true; more;) {
        const double start = omp_get_wtime();
        STG_TRY(add_level(&work, error));
        const double now = omp_get_wtime();
        if (refinement->level_ended)
            refinement->level_ended(refinement->listener, study->levels - 1,
                                    study->level[study->levels - 1].run);
        /* Another solver that hangs should cost one time limit, not one for each level. */
        bool broke = false;
        for (int i = 0; refinement->solve && i < study->seeds; i++)
            broke |= !study->level[study->levels - 1].mesh[i].completed;
        if (study->levels < refinement->levels && !broke)
            continue;
        STG_TRY(judge(&work, broke, error));
        more = study->assessment.more_levels > 0 && !refinement->meshes &&
               can_afford_another(&work, deadline - now, now - start);
    }
done:
    free(work.judged);
    for (int i = 1; i < STG_MAX_SEEDS; i++)
        stg_run_free(work.before[i]);
    stg_problem_free(work.plan.problem);
    return status;
}

void stg_convergence_free(stg_convergence *study)
{
    for (int i = 0; i < study->levels; i++) {
        stg_run_free(study->level[i].run);
        free(study->level[i].mesh);
    }
    stg_checks_free(&study->checks);
}
