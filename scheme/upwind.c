#include "scheme/scheme.h"

/* rho_sigma and e_sigma come from the cell that u_sigma leaves. */
void stg_upwind_face_values(const stg_solver *solver, const stg_face_batch *faces,
                            const stg_real *uA, stg_real *rho_face, stg_real *e_face)
{
    STG_GATHER(rho_K, solver->old.rho, faces->cell[0]);
    STG_GATHER(rho_L, solver->old.rho, faces->cell[1]);
    STG_GATHER(e_K, solver->old.e, faces->cell[0]);
    STG_GATHER(e_L, solver->old.e, faces->cell[1]);
    STG_FOR_LANES (i, faces) {
        rho_face[i] = stg_select(uA[i] >= 0, rho_K[i], rho_L[i]);
        e_face[i] = stg_select(uA[i] >= 0, e_K[i], e_L[i]);
    }
}

/* u_eps = u_sigma if F_{sigma,eps} >= 0, else u_tau. */
void stg_upwind_dual_values(const stg_solver *solver, const stg_dual_faces *dual, stg_lanes *u_dual)
{
    for (int c = 0; c < solver->mesh->dimension; c++)
        STG_FOR_LANES (i, dual)
            u_dual[c][i] = stg_select(dual->F[i] >= 0, dual->u_sigma[c][i], dual->u_tau[c][i]);
}

void stg_full_viscosity(const stg_dual_faces *dual, stg_real *nu)
{
    STG_FOR_LANES (i, dual)
        nu[i] = dual->nu_cell[i];
}

const stg_variant stg_upwind = {
    .name = "upwind",
    .summary = "first order: every face value comes from upstream",
    .face_values = stg_upwind_face_values,
    .dual_values = stg_upwind_dual_values,
    .viscosity = stg_full_viscosity,
};
