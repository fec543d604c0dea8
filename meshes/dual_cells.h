/* The dual cells of a layout: which velocities a face holds, and for how much of each cell. */
#ifndef STG_MESHES_DUAL_CELLS_H
#define STG_MESHES_DUAL_CELLS_H

#include <math.h>

#include "meshes/mesh.h"

typedef enum {
    STG_DIAMONDS, /* a face holds the whole velocity, for the cone between it and each cell's centre
                   */
    STG_MAC_CELLS /* on boxes along the axes: it holds its normal velocity, for half of each cell */
} stg_dual_kind;

/* A face of a box has its area along one axis. */
static inline int stg_normal_axis(const stg_mesh *mesh, int32_t face)
{
    int axis = 0;
    for (int c = 1; c < mesh->dimension; c++)
        axis = fabs(mesh->area[c][face]) > fabs(mesh->area[axis][face]) ? c : axis;
    return axis;
}

static inline bool stg_face_holds(stg_dual_kind kind, const stg_mesh *mesh, int32_t face,
                                  int component)
{
    return kind == STG_DIAMONDS || component == stg_normal_axis(mesh, face);
}

/* Among how many dual cells each component of the velocity shares a cell with so many faces. */
static inline int stg_dual_parts(stg_dual_kind kind, int faces)
{
    return kind == STG_MAC_CELLS ? 2 : faces;
}

static inline double stg_dual_cell_volume(stg_dual_kind kind, const stg_mesh *mesh, int32_t face)
{
    return stg_dual_volume(mesh, face) * (kind == STG_MAC_CELLS ? mesh->dimension : 1);
}

#endif
