#include "verify/convergence/plan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "meshes/families/distortion.h"
#include "verify/convergence/refinement.h"
#include "verify/convergence/verdict.h"

static double finer_by(const stg_level_plan *plan, int level)
{
    return plan->refinement->meshes ? plan->listed[0].h / plan->listed[level].h : ldexp(1, level);
}

stg_case stg_planned_case(const stg_level_plan *plan, int level)
{
    const stg_refinement *refinement = plan->refinement;
    stg_case spec = stg_case_refined(&plan->coarsest, finer_by(plan, level), refinement->strip);
    if (refinement->in_time || refinement->meshes)
        spec.mesh = plan->coarsest.mesh;
    if (refinement->meshes)
        spec.mesh.name = plan->listed[level].path;
    spec.plot_data = spec.plot_data && level >= refinement->levels - 1;
    return spec;
}

/* A strip's cells must shrink both ways, so its box must narrow, and the solution not notice. */
static stg_status check_strip(const stg_case *finest, const stg_problem *coarse, stg_error *error)
{
    stg_problem *fine = NULL;
    const stg_distortion *distortion = stg_distortion_named(finest->mesh.distortion);
    if (distortion && distortion->leans)
        return STG_REFUSE(error,
                          "--strip does not go with --distort %s, which would shear the cells "
                          "without bound as the box narrows",
                          distortion->name);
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

stg_status stg_level_fits(const stg_level_plan *plan, int level, stg_error *error)
{
    const stg_refinement *refinement = plan->refinement;
    const stg_case spec = stg_planned_case(plan, level);
    const int doubled_axes = refinement->in_time ? 0 : refinement->strip ? 1 : plan->dimension;
    const double cells =
        refinement->meshes ? plan->listed[level].cells : ldexp(plan->cells, doubled_axes * level);
    const double steps = plan->steps * finer_by(plan, level) * pow(plan->speed_growth, level);
    if (cells > STG_MAX_CELLS)
        return STG_REFUSE(error, "%.0f cells are past the limit of %d cells", cells, STG_MAX_CELLS);
    if (steps > STG_MAX_STEPS)
        return STG_REFUSE(error, "%.3g steps are past the limit of %d steps", steps, STG_MAX_STEPS);
    STG_PROPAGATE(stg_choices_fit(plan->chosen, plan->dimension, cells, error));
    return stg_mesh_request_check(&spec.mesh, error);
}

static stg_status check_finest(const stg_level_plan *plan, stg_error *error)
{
    const stg_status status = stg_level_fits(plan, plan->refinement->levels - 1, error);
    if (status != STG_OK)
        stg_error_prefix(error, "the finest of %d levels", plan->refinement->levels);
    return status;
}

/* Sets the coarsest levels up, without running them, to learn how large the others will be. */
static stg_status check_limits(stg_level_plan *plan, stg_error *error)
{
    stg_status status = STG_OK;
    stg_setup first = {0}, second = {0};
    STG_TRY(stg_setup_create(&plan->coarsest, &first, error));
    plan->dimension = first.mesh->dimension;
    plan->cells = first.mesh->cells;
    plan->steps = (double)first.steps;
    plan->speed_growth = 1;
    memcpy(plan->chosen, first.chosen, sizeof plan->chosen);
    STG_TRY(check_finest(plan, error));
    /* A speed that is guessed from the cells may grow as they shrink, as that of a blast does. */
    if (first.guess > 0 && !plan->refinement->in_time && !plan->refinement->meshes) {
        const stg_case next = stg_planned_case(plan, 1);
        STG_TRY(stg_setup_create(&next, &second, error));
        plan->speed_growth = second.guess / first.guess;
        STG_TRY(check_finest(plan, error));
    }
done:
    stg_setup_free(&first);
    stg_setup_free(&second);
    return status;
}

static stg_status plan_on_family(stg_level_plan *plan, stg_error *error)
{
    stg_case *coarsest = &plan->coarsest;
    if (coarsest->mesh.cells[0] == 0)
        STG_PROPAGATE(stg_problem_default_cells(&coarsest->problem, coarsest->mesh.cells, error));
    STG_PROPAGATE(check_limits(plan, error));
    const stg_case finest = stg_planned_case(plan, plan->refinement->levels - 1);
    STG_PROPAGATE(
        stg_problem_create(&coarsest->problem, coarsest->mesh.cells, &plan->problem, error));
    return plan->refinement->strip ? check_strip(&finest, plan->problem, error) : STG_OK;
}

/* What must be alike on all the meshes of a study. */
typedef struct {
    int dimension;
    int32_t cells;
    stg_box bounds;
    stg_regularity size;
    bool has_exact;
} posed_mesh;

/* `problem` may be NULL. */
static stg_status pose_on_file(stg_case spec, posed_mesh *posed, stg_problem **problem,
                               stg_error *error)
{
    stg_mesh *mesh = NULL;
    stg_problem *own = NULL;
    const stg_status status = stg_case_pose(&spec, &own, &mesh, error);
    if (status == STG_OK)
        *posed = (posed_mesh){mesh->dimension, mesh->cells, stg_problem_about(own)->box,
                              stg_mesh_regularity(mesh), stg_problem_about(own)->has_exact};
    stg_mesh_free(mesh);
    if (problem)
        *problem = own;
    else
        stg_problem_free(own);
    return status;
}

static stg_status plan_on_file(stg_level_plan *plan, stg_error *error)
{
    const stg_refinement *refinement = plan->refinement;
    posed_mesh coarse, fine;
    STG_PROPAGATE(stg_mesh_request_check(&plan->coarsest.mesh, error));
    if (refinement->strip)
        return STG_REFUSE(error, "--strip needs a mesh family: a file's mesh is subdivided");
    STG_PROPAGATE(pose_on_file(plan->coarsest, &coarse, &plan->problem, error));
    STG_PROPAGATE(check_limits(plan, error));
    if (refinement->in_time || !coarse.has_exact ||
        !stg_problem_about(plan->problem)->has_curved_wall)
        return STG_OK;
    STG_PROPAGATE(pose_on_file(stg_planned_case(plan, refinement->levels - 1), &fine, NULL, error));
    return fine.has_exact ? STG_OK
                          : STG_REFUSE(error, "%s crosses the walls of %s once it is subdivided%s",
                                       stg_problem_about(plan->problem)->name,
                                       plan->coarsest.mesh.name, STG_CURVED_WALL_ADVICE);
}

/* Polygons that follow one curved boundary differ by far less than a cell. */
static bool same_domain(const posed_mesh *a, const posed_mesh *b)
{
    const double h = fmax(a->size.h, b->size.h);
    bool same = a->dimension == b->dimension &&
                fabs(a->size.measure - b->size.measure) < 0.1 * a->size.measure;
    for (int c = 0; c < 3; c++)
        same = same && fabs(a->bounds.low[c] - b->bounds.low[c]) <= h / 2 &&
               fabs(a->bounds.high[c] - b->bounds.high[c]) <= h / 2;
    return same;
}

static int coarsest_first(const void *a, const void *b)
{
    const stg_listed_mesh *first = a, *second = b;
    return (first->h < second->h) - (first->h > second->h);
}

static stg_status plan_on_list(stg_level_plan *plan, stg_error *error)
{
    const char *const *path = plan->refinement->meshes;
    const int levels = plan->refinement->levels;
    stg_listed_mesh *listed = plan->listed;
    posed_mesh posed[STG_MAX_LEVELS];
    for (int i = 0; i < levels; i++) {
        if (stg_is_family(path[i]))
            return STG_REFUSE(error, "%s is a mesh family: give it with --mesh", path[i]);
        plan->coarsest.mesh.name = path[i];
        STG_PROPAGATE(pose_on_file(plan->coarsest, &posed[i], NULL, error));
        if (!same_domain(&posed[0], &posed[i]))
            return STG_REFUSE(error, "%s and %s cover different domains, so give no order", path[0],
                              path[i]);
        if (posed[i].has_exact != posed[0].has_exact)
            return STG_REFUSE(error,
                              "the exact solution suits the boundaries of %s, but not those of %s",
                              path[posed[0].has_exact ? 0 : i], path[posed[0].has_exact ? i : 0]);
        listed[i] = (stg_listed_mesh){
            path[i], posed[i].cells,
            stg_mean_cell_size(posed[i].size.measure, posed[i].cells, posed[i].dimension)};
    }
    qsort(listed, (size_t)levels, sizeof *listed, coarsest_first);
    for (int i = 1; i < levels; i++)
        if (!stg_is_finer_level(listed[i].h, listed[i - 1].h))
            return STG_REFUSE(error, "the cells of %s and %s differ in size by less than 10%%",
                              listed[i - 1].path, listed[i].path);
    plan->coarsest.mesh.name = listed[0].path;
    STG_PROPAGATE(check_limits(plan, error));
    return pose_on_file(plan->coarsest, &posed[0], &plan->problem, error);
}

stg_status stg_plan_levels(const stg_case *coarsest, const stg_refinement *refinement,
                           stg_level_plan *plan, stg_error *error)
{
    *plan = (stg_level_plan){refinement, .coarsest = *coarsest};
    if (refinement->levels < 2 || refinement->levels > STG_MAX_LEVELS || refinement->seeds < 1 ||
        refinement->seeds > STG_MAX_SEEDS)
        return STG_REFUSE(error, "an order needs 2 to %d levels, and a mesh for each",
                          STG_MAX_LEVELS);
    if (coarsest->steps > 0)
        return STG_REFUSE(error, "--steps would stop each level at another time: use --time");
    if (refinement->in_time && (refinement->strip || refinement->seeds > 1))
        return STG_REFUSE(error, "--refine time keeps one mesh, so it takes no --strip or --seeds");
    STG_PROPAGATE(refinement->meshes                   ? plan_on_list(plan, error)
                  : stg_is_family(coarsest->mesh.name) ? plan_on_family(plan, error)
                                                       : plan_on_file(plan, error));
    return stg_problem_about(plan->problem)->time > 0
               ? STG_OK
               : STG_REFUSE(error, "there is nothing to measure at time 0");
}
