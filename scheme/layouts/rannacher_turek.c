/* The paper's layout: each face holds the whole velocity, and D_sigma is a diamond. */
#include "scheme/solver.h"

static const struct {
    stg_real near, far;
} xi[STG_SHAPES] = {
    [STG_SEGMENT] = {(stg_real)1 / 2, 0},
    [STG_TRIANGLE] = {(stg_real)1 / 3, 0},
    [STG_QUAD] = {(stg_real)3 / 8, (stg_real)1 / 8},
    [STG_TETRAHEDRON] = {(stg_real)1 / 4, 0},
    [STG_HEXAHEDRON] = {(stg_real)5 / 24, (stg_real)1 / 24},
};

/* 5. F_{sigma,eps} = near (F_tau - F_sigma) + far (F_sigma' - F_tau'), and likewise from tau. */
static void dual_flux(const stg_solver *solver, stg_dual_face eps)
{
    const stg_real near = xi[eps.shape].near, far = xi[eps.shape].far, *F = solver->chosen.flux;
    const stg_real sigma = F[eps.half[STG_SIGMA]], across_sigma = F[eps.half[STG_ACROSS_SIGMA]];
    const stg_real tau = F[eps.half[STG_TAU]], across_tau = F[eps.half[STG_ACROSS_TAU]];
    solver->chosen.dual_flux[0][eps.work] =
        near * (tau - sigma) + far * (across_sigma - across_tau);
    solver->chosen.dual_flux[1][eps.work] =
        near * (sigma - tau) + far * (across_tau - across_sigma);
}
STG_DUAL_LOOP(dual_fluxes, dual_flux)

static void project(const stg_solver *solver, ptrdiff_t face, stg_real u[3])
{
    if (face >= solver->mesh->internal_faces)
        stg_slide(solver, solver->mesh->dimension, face, u);
}

static stg_status prepare(stg_solver *solver, stg_pool *pool, stg_error *error)
{
    const stg_mesh *mesh = solver->mesh;
    solver->dual = stg_dual_of_diamonds(mesh, solver->schedule);
    for (int c = 0; c < mesh->dimension; c++)
        solver->area[c] = stg_pool_convert(pool, mesh->area[c], mesh->faces);
    for (int faces = 1; faces <= STG_MAX_FACES; faces++)
        solver->share[faces] = 1 / (stg_real)faces;
    for (int32_t K = 0; K < mesh->cells; K++) {
        /* |K|^((d-1)/d) by roots, as a rounded exponent would cost digits in small units. */
        const stg_real volume = solver->volume[K];
        const stg_real side = mesh->dimension == 3 ? cbrt(volume) : sqrt(volume);
        const stg_real section = mesh->dimension == 1 ? 1 : volume / side;
        solver->viscous_area[K] = section / (stg_real)stg_cell_shape(mesh, K)->dual_faces;
    }
    return STG_ALLOCATED(!pool->exhausted, error);
}

const stg_staggering stg_rannacher_turek = {
    {.name = "rannacher-turek", .summary = "the whole velocity on each face, on any mesh"},
    prepare,
    dual_fluxes,
    project,
};
