/*
 * MUSCL-like face values: q_sigma = q_up + theta (q_down - q_up) for q = rho and q = rho e. One
 * theta serves both, so that u and p stay constant across a contact.
 */
#include "scheme/scheme.h"

/* The cell beyond face j of K, or K itself on the boundary. */
static int32_t beyond(const stg_mesh *mesh, int32_t K, int j)
{
    const int32_t f = mesh->cell_face[j * mesh->cells + K];
    return f < mesh->internal_faces ? mesh->face_cell[0][f] + mesh->face_cell[1][f] - K : K;
}

/* (q_up - q_back) / (q_down - q_up), clipped to [0, 1/2]. */
static stg_real limit(stg_real back, stg_real up, stg_real down)
{
    return down == up ? 0.5F : stg_max(0, stg_min((up - back) / (down - up), 0.5F));
}

static void face_values(const stg_solver *solver, const stg_face_batch *faces, const stg_real *uA,
                        stg_real *rho_face, stg_real *e_face)
{
    const stg_mesh *mesh = solver->mesh;
    const stg_real *rho = solver->old.rho, *p = solver->old.p;
    for (int i = 0; i < faces->count; i++) {
        const int32_t f = faces->first + i;
        const int side = uA[i] < 0, ahead = mesh->face_local[side][f];
        const int32_t up = mesh->face_cell[side][f], down = mesh->face_cell[!side][f];
        const stg_shape *shape = stg_cell_shape(mesh, up);
        stg_real rho_back = 0, p_back = 0, count = 0;
        for (int j = 0; j < shape->faces; j++) {
            if (shape->opposite[ahead] < 0 ? j != ahead : j == shape->opposite[ahead]) {
                rho_back += rho[beyond(mesh, up, j)];
                p_back += p[beyond(mesh, up, j)];
                count++;
            }
        }
        const stg_real theta = stg_min(limit(rho_back / count, rho[up], rho[down]),
                                       limit(p_back / count, p[up], p[down]));
        rho_face[i] = rho[up] + theta * (rho[down] - rho[up]);
        e_face[i] = solver->old.e[up] +
                    theta * rho[down] / rho_face[i] * (solver->old.e[down] - solver->old.e[up]);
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
    .summary = "limited second-order rho and e on faces: sharp contacts",
    .face_values = face_values,
    .dual_values = stg_upwind_dual_values,
    .viscosity = viscosity,
};
