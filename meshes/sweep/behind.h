/*
 * The cells behind each side of an internal face: the one beyond the opposite face of a segment, a
 * quadrilateral or a hexahedron, and those beyond all the other faces of a simplex.
 */
#ifndef STG_MESHES_SWEEP_BEHIND_H
#define STG_MESHES_SWEEP_BEHIND_H

#include "meshes/sweep/lanes.h"

/*
 * A cell with fewer than `depth` cells upstream, as at a boundary, has its own index in their
 * place.
 */
typedef struct {
    int depth;
    stg_lookup (*cell)[3][2]; /* [face batch][n < depth][side] */
    const stg_face_batch *first_batch;
} stg_behind;

stg_behind stg_behind_find(const stg_mesh *mesh, const stg_schedule *schedule, stg_pool *pool);

/* The cell beyond face j of K, or K itself on the boundary. */
static inline int32_t stg_cell_beyond(const stg_mesh *mesh, int32_t K, int j)
{
    const int32_t L = stg_neighbour_of(mesh, K, j).cell;
    return L < 0 ? K : L;
}

/* For each face, the sum of q_up - q_behind. The upstream cell is L where uA < 0, and else K. */
static inline void stg_rise_behind(const stg_behind *behind, const stg_face_batch *faces,
                                   const stg_real *uA, const stg_real *q, stg_real *rise)
{
    const ptrdiff_t first = faces->slot;
    STG_GATHER(in_K, q, faces->cell[0]);
    STG_GATHER(in_L, q, faces->cell[1]);
    for (int n = 0; n < behind->depth; n++) {
        STG_GATHER(behind_K, q, behind->cell[faces - behind->first_batch][n][0]);
        STG_GATHER(behind_L, q, behind->cell[faces - behind->first_batch][n][1]);
        STG_FOR_LANES (i, faces)
            rise[first + i] =
                stg_select(n > 0, rise[first + i], 0) +
                stg_select(uA[first + i] < 0, in_L[i] - behind_L[i], in_K[i] - behind_K[i]);
    }
}

#endif
