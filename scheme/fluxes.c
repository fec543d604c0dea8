#include "scheme/fluxes.h"

#include "scheme/compat/batched.h"

/* u . A, and on the boundary the values that cross: the outside's on inflow, else the cell's. */
static void volume_flux(const stg_solver *solver, stg_face sigma)
{
    const stg_real uA = sigma.kind == STG_WALL_FACE
                            ? 0
                            : stg_volume_flux(solver, solver->old.u, sigma.dimension, sigma.id);
    solver->uA[sigma.work] = uA;
    if (sigma.kind == STG_INTERNAL_FACE)
        return;
    const ptrdiff_t far = stg_far_index(solver->mesh, (int32_t)sigma.id);
    solver->chosen.rho_face[sigma.work] =
        uA < 0 ? solver->rho_outside[far] : solver->old.rho[sigma.K];
    solver->chosen.e_face[sigma.work] = uA < 0 ? solver->e_outside[far] : solver->old.e[sigma.K];
}
STG_FACE_LOOP(volume_fluxes, volume_flux)

void stg_choose_on_faces(const void *context, const stg_face_batch *faces)
{
    const stg_solver *solver = context;
    volume_fluxes(solver, faces);
    if (faces->kind == STG_INTERNAL_FACE)
        stg_faces_of(solver->variant)(solver, faces);
}

/* 1. Face fluxes: F_{K,sigma} = rho_sigma u . A_{K,sigma}. */
static void mass_flux(const stg_solver *solver, stg_cell K)
{
    const stg_choices *chosen = &solver->chosen;
    stg_real outflow = 0, energy_outflow = 0, expansion = 0;
    STG_FOR_FACES (j, K) {
        const stg_real uA = K.sign[j] * solver->uA[K.face_work[j]];
        const stg_real F = chosen->rho_face[K.face_work[j]] * uA;
        chosen->flux[K.half[j]] = F;
        outflow += F;
        energy_outflow += F * chosen->e_face[K.face_work[j]];
        expansion += uA;
    }
    solver->outflow[K.work] = outflow;
    solver->energy_outflow[K.work] = energy_outflow;
    chosen->expansion[K.work] = expansion;
}
STG_CELL_LOOP(mass_fluxes, mass_flux)

/* A viscosity is an area times rho times a speed: alpha c, or that of the shock viscosity. */
static void cell_viscosities(const void *context, const stg_cell_batch *cells)
{
    const stg_solver *solver = context;
    const ptrdiff_t first = cells->first, work = cells->slot;
    solver->gas_law->sound_speed(solver->gas, cells->count, solver->old.rho + first,
                                 solver->old.e + first, solver->chosen.sound_speed + work);
    if (solver->viscosity->speeds)
        solver->viscosity->speeds(solver, cells);
    const stg_real alpha = solver->alpha;
    STG_FOR_LANES (i, cells) {
        const stg_real area = solver->viscous_area[first + i], rho = solver->old.rho[first + i];
        solver->nu_acoustic[work + i] = alpha * area * rho * solver->chosen.sound_speed[work + i];
        solver->nu_shock[work + i] = area * rho * solver->chosen.shock_speed[work + i];
    }
}

void stg_choose_in_cells(const void *context, const stg_cell_batch *cells)
{
    mass_fluxes(context, cells);
    cell_viscosities(context, cells);
}

/* 5. Dual fluxes, and nu. */
static void dual_fluxes(const void *context, const stg_dual_batch *dual)
{
    const stg_solver *solver = context;
    solver->staggering->dual_fluxes(solver, dual);
    /*
     * The MAC layout has already set nu. Where nu is the same on all the dual faces of a cell, and
     * their slot is reused, the value from the first of them is still there.
     */
    const bool standing =
        dual->k > 0 && !solver->schedule->keeps && solver->dual_values->relief == 0;
    if (!stg_batched_viscosities(solver, dual) && dual->cells && !standing)
        solver->stabiliser->viscosities(solver, dual);
}

void stg_choose_on_dual_faces(const void *context, const stg_dual_batch *dual)
{
    const stg_solver *solver = context;
    dual_fluxes(solver, dual);
    solver->dual_values->values(solver, dual);
}

/* ---- What must be known on the whole mesh before any u_eps is. ---- */

static void half_mass(const stg_solver *solver, stg_cell K)
{
    const stg_real mass = solver->share[K.faces] * solver->old.rho[K.id] * solver->volume[K.id];
    STG_FOR_FACES (j, K)
        solver->half_mass[K.half[j]] = mass;
}
STG_OWN_CELL_LOOP(half_masses, half_mass)

static void pre_pass_on_dual_faces(const void *context, const stg_dual_batch *dual)
{
    const stg_solver *solver = context;
    const stg_dual_pre_pass *pre_pass = solver->dual_values->pre_pass;
    if (!solver->chooses_first)
        dual_fluxes(solver, dual);
    (dual->cells ? pre_pass->add_in_diamonds : pre_pass->add_in_mac)(solver, dual);
}

void stg_pre_pass_in_cells(const void *context, const stg_cell_batch *cells)
{
    const stg_solver *solver = context;
    if (!solver->chooses_first)
        stg_choose_in_cells(solver, cells);
    half_masses(solver, cells);
    stg_visit_diamonds(&solver->dual, cells, solver->old.u, NULL, pre_pass_on_dual_faces, solver);
}

void stg_pre_pass_on_faces(const void *context, const stg_face_batch *faces)
{
    const stg_solver *solver = context;
    stg_visit_mac(&solver->dual, faces, solver->old.u, NULL, pre_pass_on_dual_faces, solver);
    const stg_dual_pre_pass *pre_pass = solver->dual_values->pre_pass;
    (solver->dual.around_a_face > 0 ? pre_pass->close_mac : pre_pass->close_diamonds)(solver,
                                                                                      faces);
}

void stg_pre_pass_of_variant(const stg_solver *solver)
{
    if (solver->variant->pre_pass)
        stg_sweep_cells(solver->schedule, solver->variant->pre_pass, solver);
}

void stg_choose_dual_fluxes(const stg_solver *solver)
{
    stg_sweep_cells(solver->schedule, cell_viscosities, solver);
    stg_sweep_dual_faces(&solver->dual, solver->old.u, NULL, dual_fluxes, solver);
}

void stg_choose(const stg_solver *solver)
{
    stg_pre_pass_of_variant(solver);
    stg_sweep_faces(solver->schedule, stg_choose_on_faces, solver);
    stg_sweep_cells(solver->schedule, mass_fluxes, solver);
    stg_choose_dual_fluxes(solver);
    if (solver->dual_values->pre_pass)
        stg_sweep(solver->schedule,
                  &(stg_passes){.first_cells = stg_pre_pass_in_cells,
                                .second_faces = stg_pre_pass_on_faces},
                  solver);
    stg_sweep_dual_faces(&solver->dual, solver->old.u, solver->by_face, solver->dual_values->values,
                         solver);
}
