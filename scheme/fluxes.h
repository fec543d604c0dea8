/* What every time scheme starts from: the values and fluxes of solver->old, in solver->chosen. */
#ifndef STG_SCHEME_FLUXES_H
#define STG_SCHEME_FLUXES_H

#include "scheme/solver.h"

/* Computes on the whole mesh the face values, the mass and dual fluxes, u_eps and nu. */
void stg_choose(const stg_solver *solver);
/* The dual fluxes and nu alone, from the fluxes that stand in chosen.flux. */
void stg_choose_dual_fluxes(const stg_solver *solver);

/*
 * The parts of stg_choose. The first runs on the whole mesh, and the others on one batch at a time.
 * Where the dual values have a pre-pass, its two parts take the place of stg_choose_in_cells.
 */
void stg_pre_pass_of_variant(const stg_solver *solver);
stg_face_loop stg_choose_on_faces;
stg_cell_loop stg_choose_in_cells;
stg_cell_loop stg_pre_pass_in_cells;
stg_face_loop stg_pre_pass_on_faces;
stg_dual_loop stg_choose_on_dual_faces;

/* u . A on any face. On a wall the caller must use 0 instead. */
static inline stg_real stg_volume_flux(const stg_solver *solver, stg_real *const u[3],
                                       int dimension, ptrdiff_t face)
{
    stg_real uA = 0;
    STG_FOR_COMPONENTS (c, dimension)
        uA += u[c][face] * solver->area[c][face];
    return uA;
}

/* b_bar, the hourglass part of u_sigma - u_tau. It is 0 for a linear field. */
static inline stg_real stg_hourglass_part(stg_real sigma, stg_real tau, stg_real across_sigma,
                                          stg_real across_tau)
{
    return (sigma - tau + (across_sigma - across_tau)) / 2;
}

static inline stg_real stg_hourglass_of(const stg_real *u, const stg_link *eps)
{
    return stg_hourglass_part(u[eps->sigma], u[eps->tau], u[eps->across_sigma], u[eps->across_tau]);
}

/* The sum over a cell's faces of a flux that is given by face, out of that face's K. */
static inline stg_real stg_sum_out_of(const stg_solver *solver, int32_t K, const stg_real *flux)
{
    const stg_mesh *mesh = solver->mesh;
    stg_real sum = 0;
    for (int32_t half = K, j = 0; j < stg_cell_shape(mesh, K)->faces; j++, half += mesh->cells)
        sum += mesh->cell_sign[half] * flux[mesh->cell_face[half]];
    return sum;
}

/* F_{sigma,eps}. */
static inline stg_real stg_link_flux(const stg_solver *solver, const stg_link *eps)
{
    return solver->chosen.dual_flux[eps->side][eps->at];
}

/* The viscous flux out of D_sigma, for one component of a velocity. */
static inline stg_real stg_viscous_flux(const stg_solver *solver, const stg_real *u,
                                        const stg_link *eps)
{
    const stg_choices *chosen = &solver->chosen;
    return chosen->nu[eps->at] * (u[eps->sigma] - u[eps->tau]) +
           (chosen->nu_hourglass ? chosen->nu_hourglass[eps->at] * stg_hourglass_of(u, eps) : 0);
}

#endif
