/* What observers read off a step's trace. Like the checker, they use no formula of scheme/. */
#ifndef STG_CLAIMS_READING_H
#define STG_CLAIMS_READING_H

#include "verify/case/case.h"
#include "verify/checker/checker.h"

static inline bool stg_is_last(const stg_observation *step)
{
    return step->index == step->steps - 1;
}

/* w: the share of a dual cell that each of its cells takes. */
static inline double stg_share(const stg_mesh *mesh, int32_t face)
{
    return face < mesh->internal_faces ? 0.5 : 1;
}

/* m = sum of rho_K |K| / zeta over the face's cells. */
static inline double stg_dual_mass(const stg_mesh *mesh, const stg_level *level, int32_t face)
{
    const int32_t K = mesh->face_cell[0][face], L = mesh->face_cell[1][face];
    return (level->rho[K] * mesh->volume[K] + (L < 0 ? 0 : level->rho[L] * mesh->volume[L])) /
           stg_cell_shape(mesh, K)->faces;
}

static inline double stg_squared(const stg_mesh *mesh, double *const vector[3], int32_t index)
{
    double sum = 0;
    for (int c = 0; c < mesh->dimension; c++)
        sum += vector[c][index] * vector[c][index];
    return sum;
}

/* k = m |u|^2 / 2 */
static inline double stg_kinetic(const stg_mesh *mesh, const stg_level *level, int32_t face)
{
    return stg_dual_mass(mesh, level, face) * stg_squared(mesh, level->u, face) / 2;
}

#endif
