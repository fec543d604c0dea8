/*
 * The cells behind each side of an internal face: the one beyond the opposite face of a segment, a
 * quadrilateral or a hexahedron, and those beyond all the other faces of a simplex.
 */
#ifndef STG_MESHES_SWEEP_BEHIND_H
#define STG_MESHES_SWEEP_BEHIND_H

#include "meshes/sweep/loops.h"

/* A cell with fewer than `depth` cells behind it, as at a boundary, stands in for them itself. */
typedef struct {
    int depth;
    /* By face batch. Its columns come in pairs: K and L, then those behind them. */
    stg_route *route;
    const stg_face_batch *first_batch;
} stg_behind;

stg_behind stg_behind_find(const stg_mesh *mesh, const stg_schedule *schedule, stg_pool *pool);

/* The cell beyond face j of K, or K itself on the boundary. */
static inline int32_t stg_cell_beyond(const stg_mesh *mesh, int32_t K, int j)
{
    const int32_t L = stg_neighbour_of(mesh, K, j).cell;
    return L < 0 ? K : L;
}

STG_INLINE void stg_rise_at(const stg_route *route, int depth, const stg_real *uA,
                            const stg_real *q, stg_real *rise, bool straight, int s, ptrdiff_t i)
{
    const ptrdiff_t lane = straight ? route->stretch[s].lane + i : i;
    const stg_real in_K = q[stg_entry(route, straight, s, i, 0)];
    const stg_real in_L = q[stg_entry(route, straight, s, i, 1)];
    stg_real sum = 0;
#pragma GCC unroll 3
    for (int n = 1; n <= depth; n++)
        sum += stg_select(uA[lane] < 0, in_L - q[stg_entry(route, straight, s, i, 2 * n + 1)],
                          in_K - q[stg_entry(route, straight, s, i, 2 * n)]);
    rise[lane] = sum;
}

STG_INLINE void stg_rise_along(int depth, const stg_route *route, int lanes, const stg_real *uA,
                               const stg_real *q, stg_real *rise)
{
    STG_ALONG(route, lanes, stg_rise_at, route, depth, uA, q, rise);
}

/* For each face, the sum of q_up - q_behind. The upstream cell is L where uA < 0, and else K. */
static inline void stg_rise_behind(const stg_behind *behind, const stg_face_batch *faces,
                                   const stg_real *uA, const stg_real *q, stg_real *rise)
{
    STG_IN_DIMENSION(behind->depth, stg_rise_along, &behind->route[faces - behind->first_batch],
                     faces->count, uA + faces->slot, q, rise + faces->slot);
}

#endif
