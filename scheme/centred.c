/* In the paper's class, but with no dissipation: R < 0 unless the viscosity makes up for it. */
#include "scheme/scheme.h"

/* rho_sigma = (rho_K + rho_L) / 2 and e_sigma = (e_K + e_L) / 2. */
static void face_values(const stg_solver *solver, const stg_face_batch *faces, const stg_real *uA,
                        stg_real *rho_face, stg_real *e_face)
{
    (void)uA;
    STG_GATHER(rho_K, solver->old.rho, faces->cell[0]);
    STG_GATHER(rho_L, solver->old.rho, faces->cell[1]);
    STG_GATHER(e_K, solver->old.e, faces->cell[0]);
    STG_GATHER(e_L, solver->old.e, faces->cell[1]);
    STG_FOR_LANES (i, faces) {
        rho_face[i] = (rho_K[i] + rho_L[i]) / 2;
        e_face[i] = (e_K[i] + e_L[i]) / 2;
    }
}

/* u_eps = (u_sigma + u_tau) / 2. */
static void dual_values(const stg_solver *solver, const stg_dual_faces *dual, stg_lanes *u_dual)
{
    for (int c = 0; c < solver->mesh->dimension; c++)
        STG_FOR_LANES (i, dual)
            u_dual[c][i] = (dual->u_sigma[c][i] + dual->u_tau[c][i]) / 2;
}

const stg_variant stg_centred = {
    .name = "centred",
    .summary = "every face value is the mean of its two sides: a control, unfit for shocks",
    .face_values = face_values,
    .dual_values = dual_values,
    .viscosity = stg_full_viscosity,
    .may_give_negative_R = true,
};
