#include "scheme/compat/batched.h"

void stg_upwind_face_values(const stg_solver *solver, const stg_face_batch *faces,
                            const stg_real *uA, stg_real *rho_face, stg_real *e_face)
{
    for (int i = 0; i < faces->count; i++) {
        const int32_t up = solver->mesh->face_cell[uA[i] < 0][faces->first + i];
        rho_face[i] = solver->old.rho[up];
        e_face[i] = solver->old.e[up];
    }
}

void stg_upwind_dual_values(const stg_solver *solver, const stg_dual_faces *dual, stg_lanes *u_dual)
{
    for (int c = 0; c < solver->mesh->dimension; c++)
        for (int i = 0; i < dual->count; i++)
            u_dual[c][i] = dual->F[i] >= 0 ? dual->u_sigma[c][i] : dual->u_tau[c][i];
}

void stg_full_viscosity(const stg_dual_faces *dual, stg_real *nu)
{
    memcpy(nu, dual->nu_cell, (size_t)dual->count * sizeof *nu);
}

static void batched_faces(const void *context, const stg_face_batch *faces)
{
    const stg_solver *solver = context;
    stg_lanes rho, e;
    solver->variant->face_values(solver, faces, solver->uA + faces->slot, rho, e);
    memcpy(solver->chosen.rho_face + faces->slot, rho, (size_t)faces->count * sizeof *rho);
    memcpy(solver->chosen.e_face + faces->slot, e, (size_t)faces->count * sizeof *e);
}

stg_face_loop *stg_faces_of(const stg_variant *variant)
{
    return variant->faces ? variant->faces : batched_faces;
}

static stg_dual_faces view_of(const stg_solver *solver, const stg_dual_batch *dual)
{
    return (stg_dual_faces){dual->cells,
                            dual->count,
                            dual->k,
                            solver->chosen.dual_flux[0] + dual->slot,
                            dual->u[STG_SIGMA],
                            dual->u[STG_TAU],
                            solver->nu_acoustic + dual->cell_slot};
}

bool stg_batched_viscosities(const stg_solver *solver, const stg_dual_batch *dual)
{
    if (!dual->cells || !stg_has_own_viscosity(solver->variant))
        return false;
    const stg_dual_faces view = view_of(solver, dual);
    stg_lanes nu;
    solver->variant->viscosity(&view, nu);
    for (int i = 0; i < dual->count; i++)
        solver->chosen.nu[dual->slot + i] = nu[i] + solver->nu_shock[dual->cells->slot + i];
    return true;
}

static void batched_values(const void *context, const stg_dual_batch *dual)
{
    const stg_solver *solver = context;
    const stg_dual_faces view = view_of(solver, dual);
    stg_lanes u_dual[3];
    solver->variant->dual_values(solver, &view, u_dual);
    for (int c = 0; c < dual->dimension; c++)
        memcpy(solver->chosen.u_dual[c] + dual->slot, u_dual[c],
               (size_t)dual->count * sizeof(stg_real));
}

const stg_dual_values *stg_batched_dual_values(const stg_variant *variant)
{
    static const stg_dual_values own = {
        {.name = "own", .summary = "the variant's own"}, batched_values, .needs_cells = true};
    return variant->dual_values && variant->dual_values != stg_upwind_dual_values ? &own : NULL;
}
