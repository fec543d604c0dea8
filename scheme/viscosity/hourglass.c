/* nu = alpha rho c |eps| acts on b_bar alone, which fluxes.h gives. */
#include "scheme/solver.h"

/*
 * The diffusion of upwinding is not subtracted here, because energy is conserved only if all the
 * dual faces of a cell have the same nu.
 */
static void hourglass(const stg_solver *solver, stg_dual_face eps)
{
    solver->chosen.nu_hourglass[eps.work] = solver->nu_acoustic[eps.K_work];
    solver->chosen.nu[eps.work] = solver->nu_shock[eps.K_work];
}
STG_DUAL_LOOP(viscosities, hourglass)

const stg_stabiliser stg_hourglass = {
    {"hourglass", "damps only the mode in which opposite faces move together",
     .spares_linear = true},
    viscosities,
    .hourglass = true,
};
