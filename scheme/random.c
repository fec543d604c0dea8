/*
 * An arbitrary member of the paper's class: q = q_up + theta (q_down - q_up), with theta drawn
 * afresh for each quantity, place and step. A place is known by its vertices, so the draws do not
 * depend on the order of the cells or on the threads.
 */
#include "scheme/scheme.h"

enum { DENSITY, ENERGY, VELOCITY };

/* The output function of SplitMix64. */
static uint64_t mix(uint64_t x)
{
    x += 0x9E3779B97F4A7C15U;
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9U;
    x = (x ^ x >> 27) * 0x94D049BB133111EBU;
    return x ^ x >> 31;
}

/* The name of face j of a cell. The place between two such sides is the sum of their names. */
static uint64_t side(const stg_mesh *mesh, int32_t cell, int j)
{
    const stg_shape *shape = stg_cell_shape(mesh, cell);
    uint64_t name = 0;
    for (int v = 0; v < shape->face_vertices; v++)
        name += mix((uint64_t)stg_cell_vertices(mesh, cell)[shape->face[j][v]]);
    return name;
}

/* theta = x^3 for a uniform x: it covers [0, 1), and its mean of 1/4 keeps the scheme stable. */
static stg_real draw(const stg_solver *solver, uint64_t place, int quantity)
{
    const uint64_t bits = mix(mix(mix(solver->seed) + (uint64_t)solver->step) + place + quantity);
    const stg_real x = (stg_real)(bits >> 40) / (1 << 24);
    return x * x * x;
}

/* At most 3/2 of the upstream value, so that no face drains a cell. */
static stg_real blend(const stg_real *q, int32_t up, int32_t down, stg_real theta)
{
    return q[up] + stg_min(theta * (q[down] - q[up]), q[up] / 2);
}

static void face_values(const stg_solver *solver, const stg_face_batch *faces, const stg_real *uA,
                        stg_real *rho_face, stg_real *e_face)
{
    const stg_mesh *mesh = solver->mesh;
    for (int i = 0; i < faces->count; i++) {
        const int32_t f = faces->first + i, K = mesh->face_cell[0][f], L = mesh->face_cell[1][f];
        const int32_t up = uA[i] >= 0 ? K : L, down = uA[i] >= 0 ? L : K;
        const uint64_t place =
            side(mesh, K, mesh->face_local[0][f]) + side(mesh, L, mesh->face_local[1][f]);
        rho_face[i] = blend(solver->old.rho, up, down, draw(solver, place, DENSITY));
        e_face[i] = blend(solver->old.e, up, down, draw(solver, place, ENERGY));
    }
}

static void dual_values(const stg_solver *solver, const stg_dual_faces *dual, stg_lanes *u_dual)
{
    const int *ends = dual->cells->shape->dual[dual->k];
    for (int i = 0; i < dual->count; i++) {
        const int32_t K = dual->cells->first + i;
        const uint64_t place = side(solver->mesh, K, ends[0]) + side(solver->mesh, K, ends[1]);
        const stg_real theta = draw(solver, place, VELOCITY);
        const stg_real *const *up = dual->F[i] >= 0 ? dual->u_sigma : dual->u_tau;
        const stg_real *const *down = dual->F[i] >= 0 ? dual->u_tau : dual->u_sigma;
        for (int c = 0; c < solver->mesh->dimension; c++)
            u_dual[c][i] = up[c][i] + theta * (down[c][i] - up[c][i]);
    }
}

const stg_variant stg_random = {
    .name = "random",
    .summary = "seeded convex face values, new at every step: any member of the paper's class",
    .face_values = face_values,
    .dual_values = dual_values,
    .viscosity = stg_full_viscosity,
    .may_give_negative_R = true,
};
