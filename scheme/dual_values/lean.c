/*
 * In 1D, Lax and Wendroff's u_eps where the gas expands. Its distance from the upwind value is
 * capped by the dissipation in the upstream cell, so that R >= 0: docs/variants.md has the proof.
 */
#include "scheme/dual_values/rule.h"

/* The dual flux in K, counted along the flow: from left to right if `way` is positive. */
static stg_real through(const stg_solver *solver, int32_t K, stg_real way)
{
    return way < 0 ? -solver->chosen.dual_flux[0][K] : solver->chosen.dual_flux[0][K];
}

/*
 * |u_eps - u_upwind| in a segment whose right and left velocities differ by `stretch`. It is 0 in a
 * compression.
 */
static stg_real distance(const stg_solver *solver, int32_t K, stg_real F, stg_real stretch)
{
    const stg_mesh *mesh = solver->mesh;
    const stg_real *u = solver->old.u[0], dt = solver->dt;
    const int32_t J = stg_cell_beyond(mesh, K, F < 0);
    const int32_t left = mesh->cell_face[J], right = mesh->cell_face[mesh->cells + J];
    if (stretch <= 0 || left >= mesh->internal_faces || right >= mesh->internal_faces)
        return 0;
    const stg_real out = fabs(F), in = through(solver, J, F);
    const stg_real M_J = solver->old.rho[J] * solver->volume[J];
    const stg_real M_K = solver->old.rho[K] * solver->volume[K];
    const stg_real C = 2 * dt * stg_max(in, out) / (M_J + M_K);
    if (in <= 0 || C >= 1)
        return 0;
    /* Without this, sound that runs with the flow has a diffusion of -|u| c dt / 2. */
    const stg_real slowed = 2 * dt * stg_max(solver->old.p[K] - solver->old.p[J], 0) / (M_J + M_K);
    const stg_real wanted =
        (1 - solver->lead * dt * out / M_K) * stretch / 2 - solver->lead * slowed;
    const stg_real lost = stg_min(1 + dt * in / M_J, 2) * (u[right] - u[left]) / 2;
    const stg_real paid = in / stg_max(in, out) * (1 - C) / (1 + C) * lost;
    /* Holding back a few ulps keeps the sign of R through the rounding of u_eps. */
    const stg_real ulps = STG_EPSILON * (fabs(u[left]) + fabs(u[right]));
    return stg_max(0, stg_min(wanted, paid) - ulps);
}

/* In 2D and 3D the `laplace` viscosity outweighs the upwinding, and u_eps stays upwind. */
static stg_velocity lean(const stg_solver *solver, stg_dual_flow flow)
{
    const stg_real way = flow.F < 0 ? -1 : 1;
    if (flow.eps.dimension == 1)
        flow.up.x[0] += way * distance(solver, (int32_t)flow.eps.K, flow.F,
                                       way * (flow.down.x[0] - flow.up.x[0]));
    return flow.up;
}
STG_DUAL_VALUES(values, lean)

const stg_dual_values stg_lean = {
    {"lean", "second order in 1D where the gas expands; else upwind, with less viscosity",
     .order = 2, .mid_step = true},
    values,
    .relief = 0.5F,
    .looks_behind = true,
    .needs_cells = true,
};
