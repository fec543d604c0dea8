/* Limited second-order face values. docs/variants.md shows why they keep rho, e > 0 and R >= 0. */
#include "scheme/scheme.h"

static int32_t face_of(const stg_mesh *mesh, int32_t K, int j)
{
    return mesh->cell_face[j * mesh->cells + K];
}

/* The cell beyond face j of K, or K itself on the boundary. */
static int32_t beyond(const stg_mesh *mesh, int32_t K, int j)
{
    const int32_t f = face_of(mesh, K, j);
    return f < mesh->internal_faces ? mesh->face_cell[0][f] + mesh->face_cell[1][f] - K : K;
}

static stg_real between(stg_real value, stg_real a, stg_real b)
{
    return stg_min(stg_max(value, stg_min(a, b)), stg_max(a, b));
}

/*
 * q_sigma = q_up + (1 - courant) slope / 2, from the rises b behind the upwind cell and d ahead of
 * it. The slope (b + d) / 2 + 4 (b - d)^2 / (b + d) is Fromm's where q is smooth and steeper at a
 * contact. q_sigma - q_up is limited by b, by d and by q_up, and so is 0 at an extremum.
 */
static stg_real limited(const stg_solver *solver, const stg_real *q, int32_t f, stg_real uA)
{
    const stg_mesh *mesh = solver->mesh;
    const int side = uA < 0;
    const int8_t ahead = mesh->face_local[side][f];
    const int32_t up = mesh->face_cell[side][f], down = mesh->face_cell[!side][f];
    const stg_shape *shape = stg_cell_shape(mesh, up);
    const stg_real d = q[down] - q[up];
    stg_real b = 0;
    /* A simplex has no opposite face: all the others lie behind. */
    for (int j = 0; j < shape->faces; j++)
        if (shape->opposite[ahead] < 0 ? j != ahead : j == shape->opposite[ahead])
            b += q[up] - q[beyond(mesh, up, j)];
    if (b + d == 0)
        return q[up];
    const stg_real courant = solver->dt * fabs(uA) / solver->volume[up], bend = (b - d) / (b + d);
    const stg_real slope = (b + d) * (0.5F + 4 * bend * bend);
    const stg_real rise = between((1 - courant) * slope / 2, 0, stg_min(b, q[up]));
    return between(q[up] + rise, q[up], q[down]);
}

/* e_sigma follows from rho_sigma and p_sigma, so that u and p stay constant across a contact. */
static void face_values(const stg_solver *solver, const stg_face_batch *faces, const stg_real *uA,
                        stg_real *rho_face, stg_real *e_face)
{
    STG_GATHER(e_K, solver->old.e, faces->cell[0]);
    STG_GATHER(e_L, solver->old.e, faces->cell[1]);
    for (int i = 0; i < faces->count; i++) {
        const stg_real p = limited(solver, solver->old.p, faces->first + i, uA[i]);
        rho_face[i] = limited(solver, solver->old.rho, faces->first + i, uA[i]);
        e_face[i] = between(p / ((solver->gamma - 1) * rho_face[i]), e_K[i], e_L[i]);
    }
}

/* rho_sigma u_sigma on an internal face in 1D. */
static stg_real mass_flux(const stg_solver *solver, int32_t f)
{
    const stg_real u = solver->old.u[0][f];
    return u * limited(solver, solver->old.rho, f, u * solver->area[0][f]);
}

/*
 * How far u_eps leans from its upwind value in a segment K: Lax and Wendroff's amount where the gas
 * expands, but no more than the dissipation in the segment J behind pays for, so that R >= 0.
 */
static stg_real lean(const stg_solver *solver, int32_t K, stg_real F, stg_real stretch)
{
    const stg_mesh *mesh = solver->mesh;
    const stg_real *u = solver->old.u[0], dt = solver->dt;
    const int32_t J = beyond(mesh, K, F < 0);
    const int32_t left = face_of(mesh, J, 0), right = face_of(mesh, J, 1);
    if (stretch <= 0 || left >= mesh->internal_faces || right >= mesh->internal_faces)
        return 0;
    const stg_real out = fabs(F);
    const stg_real in = (mass_flux(solver, left) + mass_flux(solver, right)) / (F < 0 ? -2 : 2);
    const stg_real M_J = solver->old.rho[J] * solver->volume[J];
    const stg_real M_K = solver->old.rho[K] * solver->volume[K];
    const stg_real C = 2 * dt * stg_max(in, out) / (M_J + M_K);
    if (in <= 0 || C >= 1)
        return 0;
    const stg_real wanted = (1 - dt * out / M_K) * stretch / 2;
    const stg_real lost = stg_min(1 + dt * in / M_J, 2) * (u[right] - u[left]) / 2;
    const stg_real paid = in / stg_max(in, out) * (1 - C) / (1 + C) * lost;
    /* Holding back a few ulps keeps the sign of R through the rounding of u_eps. */
    const stg_real ulps = STG_EPSILON * (fabs(u[left]) + fabs(u[right]));
    return stg_max(0, stg_min(wanted, paid) - ulps);
}

/* In 2D and 3D the viscosity outweighs the upwinding, and u_eps stays upwind. */
static void dual_values(const stg_solver *solver, const stg_dual_faces *dual, stg_lanes *u_dual)
{
    stg_upwind_dual_values(solver, dual, u_dual);
    for (int i = 0; solver->mesh->dimension == 1 && i < dual->count; i++) {
        const stg_real F = dual->F[i], stretch = dual->u_tau[0][i] - dual->u_sigma[0][i];
        u_dual[0][i] += (F < 0 ? -1 : 1) * lean(solver, dual->cells->first + i, F, stretch);
    }
}

/* The upwind u_eps already diffuses as a viscosity of |F| / 2 would. */
static void viscosity(const stg_dual_faces *dual, stg_real *nu)
{
    STG_FOR_LANES (i, dual)
        nu[i] = stg_max(0, dual->nu_cell[i] - fabs(dual->F[i]) / 2);
}

const stg_variant stg_muscl = {
    .name = "muscl",
    .summary = "limited second-order face values: sharp contacts",
    .face_values = face_values,
    .dual_values = dual_values,
    .viscosity = viscosity,
};
