/* A solver's memory, and the turn from one time level to the next. */
#include "scheme/solver.h"

stg_level stg_level_take(const stg_solver *solver, stg_pool *pool)
{
    const stg_mesh *mesh = solver->mesh;
    stg_level level = {0};
    level.rho = stg_pool_reals(pool, mesh->cells);
    level.e = stg_pool_reals(pool, mesh->cells);
    level.p = stg_pool_reals(pool, mesh->cells);
    level.S = stg_pool_zeros(pool, mesh->cells);
    for (int c = 0; c < mesh->dimension; c++)
        level.u[c] = stg_pool_reals(pool, mesh->faces + solver->dual.ghosts);
    if (solver->time_scheme->form == STG_FORM_PROJECTION) {
        level.rho_before = stg_pool_reals(pool, mesh->cells);
        level.F = stg_pool_reals(pool, mesh->faces);
    }
    return level;
}

static void take_scratch(stg_solver *solver, stg_pool *pool)
{
    const stg_schedule *schedule = solver->schedule;
    stg_choices *chosen = &solver->chosen;
    stg_real **by_face[] = {&solver->uA, &solver->rise[0], &solver->rise[1], &chosen->rho_face,
                            &chosen->e_face};
    for (size_t n = 0; n < sizeof by_face / sizeof *by_face; n++)
        *by_face[n] = stg_scratch_by_face(schedule, pool);
    chosen->flux = stg_scratch_by_half(schedule, pool);
    if (chosen->flux)
        chosen->flux[schedule->half_slots - 1] = 0;
    solver->outflow = stg_scratch_by_cell(schedule, pool);
    solver->energy_outflow = stg_scratch_by_cell(schedule, pool);
    chosen->expansion = stg_scratch_by_cell(schedule, pool);
    solver->chosen.sound_speed = stg_scratch_by_cell(schedule, pool);
    solver->chosen.shock_speed = stg_pool_zeros(pool, schedule->cell_slots);
    solver->nu_acoustic = stg_scratch_by_cell(schedule, pool);
    solver->nu_shock = stg_scratch_by_cell(schedule, pool);
    chosen->dual_flux[0] = stg_pool_reals(pool, solver->dual.slots);
    chosen->dual_flux[1] = stg_pool_reals(pool, solver->dual.slots);
    chosen->nu = stg_pool_reals(pool, solver->dual.slots);
    if (solver->stabiliser->hourglass)
        chosen->nu_hourglass = stg_pool_reals(pool, solver->dual.slots);
    for (int c = 0; c < solver->mesh->dimension; c++) {
        chosen->u_dual[c] = stg_pool_reals(pool, solver->dual.slots);
        chosen->force[c] = stg_scratch_by_face(schedule, pool);
    }
}

static void take_pre_pass(stg_solver *solver, stg_pool *pool)
{
    const stg_schedule *schedule = solver->schedule;
    solver->by_face = stg_pool_zeros(pool, solver->mesh->faces + solver->dual.ghosts);
    solver->half_mass = stg_scratch_by_half(schedule, pool);
    solver->nu_hourglass_or_0 = solver->stabiliser->hourglass
                                    ? solver->chosen.nu_hourglass
                                    : stg_pool_zeros(pool, solver->dual.slots);
    for (int n = 0; n < STG_DUAL_SUMS; n++)
        solver->half_sums[n] = stg_pool_reals(pool, schedule->half_slots + schedule->face_slots);
}

static void take_ledger(stg_solver *solver, stg_pool *pool)
{
    stg_ledger *ledger = &solver->ledger;
    ledger->mass = stg_pool_reals(pool, solver->mesh->faces);
    ledger->energy = stg_pool_reals(pool, solver->mesh->faces);
    ledger->p = stg_pool_reals(pool, solver->mesh->cells);
    ledger->held = stg_pool_zeros(pool, solver->mesh->cells);
    ledger->kinetic = stg_pool_reals(pool, solver->dual.links);
    for (int c = 0; c < solver->mesh->dimension; c++)
        ledger->momentum[c] = stg_pool_reals(pool, solver->dual.links);
}

static void find_normals(stg_solver *solver, stg_pool *pool)
{
    const stg_mesh *mesh = solver->mesh;
    for (int c = 0; c < mesh->dimension; c++)
        solver->normal[c] = stg_pool_reals(pool, mesh->wall_faces);
    for (int32_t wall = 0; !pool->exhausted && wall < mesh->wall_faces; wall++) {
        const int32_t f = mesh->internal_faces + wall;
        stg_real squared = 0;
        for (int c = 0; c < mesh->dimension; c++)
            squared += solver->area[c][f] * solver->area[c][f];
        for (int c = 0; c < mesh->dimension; c++)
            solver->normal[c][wall] = solver->area[c][f] / sqrt(squared);
    }
}

static void take_arrays(stg_solver *solver, stg_pool *pool)
{
    const stg_mesh *mesh = solver->mesh;
    solver->old = stg_level_take(solver, pool);
    solver->new = stg_level_take(solver, pool);
    solver->R = stg_pool_zeros(pool, mesh->faces);
    solver->rho_outside = stg_pool_reals(pool, mesh->far_faces);
    solver->e_outside = stg_pool_reals(pool, mesh->far_faces);
    for (int c = 0; c < mesh->dimension; c++)
        solver->u_outside[c] = stg_pool_reals(pool, mesh->far_faces);
    for (int n = 0; n < solver->variant->cell_values; n++)
        solver->by_cell[n] = stg_pool_reals(pool, mesh->cells);
    if (solver->variant != stg_variants[0]) /* upwind looks no further, and is spared the memory */
        solver->behind = stg_behind_find(mesh, solver->schedule, pool);
    if (solver->viscosity->speeds)
        solver->size = stg_pool_reals(pool, mesh->cells);
    for (int32_t K = 0; solver->size && K < mesh->cells; K++) {
        const stg_real volume = solver->volume[K];
        solver->size[K] = mesh->dimension == 1   ? volume
                          : mesh->dimension == 2 ? sqrt(volume)
                                                 : cbrt(volume);
    }
    find_normals(solver, pool);
    take_scratch(solver, pool);
    if (solver->dual_values->pre_pass)
        take_pre_pass(solver, pool);
    if (solver->time_scheme->form == STG_FORM_LEDGER)
        take_ledger(solver, pool);
}

/*
 * True if a dual face reads the fluxes or viscosities of other cells, so that all of those must be
 * computed before the step.
 */
static bool looks_far(const stg_solver *solver)
{
    const bool viscous = solver->alpha > 0 || solver->viscosity->speeds;
    return (solver->dual_values->looks_behind && solver->mesh->dimension == 1) ||
           (solver->staggering->about.dual_cells == STG_MAC_CELLS && viscous);
}

stg_status stg_solver_prepare(stg_solver *solver, int threads, bool traced, stg_pool *pool,
                              stg_error *error)
{
    const stg_mesh *mesh = solver->mesh;
    if (solver->variant->cell_values > STG_MAX_CELL_VALUES)
        return STG_REFUSE(error, "%s asks for %d values a cell; the limit is %d",
                          solver->variant->name, solver->variant->cell_values, STG_MAX_CELL_VALUES);
    solver->chooses_first = solver->time_scheme->form != STG_FORM_EXPLICIT || looks_far(solver);
    solver->lead = solver->time_scheme->about.order > 1 ? 0 : 1;
    solver->schedule = &solver->batches;
    const int passes = solver->dual_values->pre_pass ? STG_MOST_PASSES : STG_USUAL_PASSES;
    STG_PROPAGATE(stg_schedule_create(mesh, passes, threads, traced || solver->chooses_first,
                                      &solver->batches, error));
    solver->volume = stg_pool_convert(pool, mesh->volume, mesh->cells);
    solver->viscous_area = stg_pool_reals(pool, mesh->cells);
    STG_PROPAGATE(STG_ALLOCATED(!pool->exhausted, error));
    STG_PROPAGATE(solver->staggering->prepare(solver, pool, error));
    /*
     * The budgets of the MAC layout, and the check of a pre-pass, need the links of the dual mesh.
     */
    if (solver->chooses_first || solver->staggering->about.dual_cells == STG_MAC_CELLS ||
        (traced && solver->dual_values->pre_pass))
        STG_PROPAGATE(stg_dual_link(&solver->dual, pool, error));
    take_arrays(solver, pool);
    if (solver->time_scheme->prepare && !pool->exhausted)
        STG_PROPAGATE(solver->time_scheme->prepare(solver, pool, error));
    return STG_ALLOCATED(!pool->exhausted, error);
}

void stg_solver_free(stg_solver *solver)
{
    if (solver->own && solver->time_scheme->release)
        solver->time_scheme->release(solver);
    stg_schedule_free(&solver->batches);
}

void stg_solver_impose(stg_solver *solver)
{
    const stg_mesh *mesh = solver->mesh;
    const stg_dual_mesh *dual = &solver->dual;
    const int32_t first_far = stg_first_far_face(mesh);
    for (int c = 0; c < mesh->dimension; c++) {
        const stg_real *outside = solver->u_outside[c];
        for (int32_t f = first_far; f < mesh->faces; f++)
            solver->new.u[c][f] = stg_dual_holds(dual, f, c) ? outside[f - first_far] : 0;
        for (int32_t g = 0; g < dual->ghosts; g++) {
            const int32_t *face = dual->ghost[g].face;
            solver->new.u[c][mesh->faces + g] =
                dual->ghost[g].axis == c
                    ? (outside[face[0] - first_far] + outside[face[1] - first_far]) / 2
                    : 0;
        }
    }
}

stg_status stg_step(stg_solver *solver, stg_error *error)
{
    const stg_level spare = solver->old;
    solver->old = solver->new;
    solver->new = spare;
    /* The far field's velocities are given, whatever the time scheme. */
    const int32_t far = solver->mesh->far_faces, first = stg_first_far_face(solver->mesh);
    for (int c = 0; c < solver->mesh->dimension; c++)
        memcpy(solver->new.u[c] + first, solver->old.u[c] + first,
               (size_t)(far + solver->dual.ghosts) * sizeof(stg_real));
    return solver->time_scheme->step(solver, error);
}
