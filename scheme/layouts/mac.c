/* The MAC layout: a face holds its normal velocity alone, and D_sigma is half of each of its cells.
 */
#include "scheme/solver.h"

/*
 * A lateral dual face is made of the halves of two faces. Each half adds its area times the mean
 * viscosity of that face's two cells.
 */
static stg_real side_viscosity(const stg_solver *solver, int32_t half, const stg_real *nu)
{
    const stg_mesh *mesh = solver->mesh;
    if (half < 0)
        return 0;
    const int32_t tau = mesh->cell_face[half], K = mesh->face_cell[0][tau],
                  L = mesh->face_cell[1][tau];
    return fabs(solver->area[solver->dual.mac.axis[tau]][tau]) / 4 * (nu[K] + nu[L < 0 ? K : L]);
}

/* nu = |eps| rho times a speed. */
static stg_real viscosity(const stg_solver *solver, int n, int32_t sigma, const stg_real *nu)
{
    const stg_mac_cells *mac = &solver->dual.mac;
    const int32_t at = n * solver->mesh->faces + sigma;
    if (n >= 2)
        return side_viscosity(solver, mac->half[0][at], nu) +
               side_viscosity(solver, mac->half[1][at], nu);
    const int32_t K = solver->mesh->face_cell[n][sigma];
    if (K < 0)
        return 0;
    const stg_real *A = solver->area[mac->axis[sigma]];
    return (fabs(A[sigma]) + fabs(A[mac->tau[at]])) / 2 * nu[K];
}

/*
 * 5. A dual face has the mean of two faces' fluxes, taken along their axis. Inside a cell these are
 * sigma and the face opposite. On a side they are the two faces that it is made of.
 */
static void dual_flux(const void *context, const stg_dual_batch *dual)
{
    const stg_solver *solver = context;
    const stg_choices *chosen = &solver->chosen;
    const stg_real way = dual->k < 2 ? -1 : 1;
    STG_GATHER(first, chosen->flux, dual->halves[0]);
    STG_GATHER(second, chosen->flux, dual->halves[1]);
    stg_real *F = chosen->dual_flux[0] + dual->slot, *nu = chosen->nu + dual->slot;
    STG_FOR_LANES (i, dual) {
        F[i] = (way * first[i] + second[i]) / 2;
        nu[i] = 0;
    }
    for (int i = 0; solver->alpha > 0 && i < dual->count; i++)
        nu[i] += viscosity(solver, dual->k, dual->sigma[i], solver->nu_acoustic);
    for (int i = 0; solver->viscosity->speeds && i < dual->count; i++)
        nu[i] += viscosity(solver, dual->k, dual->sigma[i], solver->nu_shock);
}

/* A wall face keeps u = 0. */
static void project(const stg_solver *solver, ptrdiff_t face, stg_real u[3])
{
    for (int c = 0; c < solver->mesh->dimension; c++)
        if (face >= solver->mesh->internal_faces ||
            !stg_dual_holds(&solver->dual, (int32_t)face, c))
            u[c] = 0;
}

static stg_status prepare(stg_solver *solver, stg_pool *pool, stg_error *error)
{
    const stg_mesh *mesh = solver->mesh;
    STG_PROPAGATE(stg_dual_of_mac(mesh, solver->schedule, pool, &solver->dual, error));
    /*
     * The tangential parts of each area vector are set to 0, so that the pressure gives a face no
     * tangential velocity.
     */
    for (int c = 0; c < mesh->dimension; c++) {
        stg_real *A = stg_pool_reals(pool, mesh->faces);
        STG_PROPAGATE(STG_ALLOCATED(A, error));
        for (int32_t f = 0; f < mesh->faces; f++)
            A[f] = stg_dual_holds(&solver->dual, f, c) ? (stg_real)mesh->area[c][f] : 0;
        solver->area[c] = A;
    }
    solver->share[mesh->max_faces] = 0.5F;
    for (int32_t K = 0; K < mesh->cells; K++)
        solver->viscous_area[K] = 1;
    return STG_OK;
}

const stg_staggering stg_mac = {
    {"mac", "the normal velocity on each face of boxes: sound needs no viscosity",
     .dual_cells = STG_MAC_CELLS},
    prepare,
    dual_flux,
    project,
};
