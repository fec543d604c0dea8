/*
 * A side is a face as one of its cells sees it. While a mesh is being built, cell_face holds links:
 * for each side, the side that lies against it or else the kind of boundary.
 */
#ifndef STG_MESHES_SIDES_H
#define STG_MESHES_SIDES_H

#include "meshes/topology.h"

enum {
    STG_UNMARKED = -1,
    STG_MARKED_WALL = -2,
    STG_MARKED_FAR_FIELD = -3,
    STG_MARKED_OUTFLOW = -4
};

static inline int32_t stg_side(int32_t cell, int j)
{
    return 8 * cell + j;
}

static inline int32_t stg_side_cell(int32_t side)
{
    return side >> 3;
}

static inline int stg_side_local(int32_t side)
{
    return side & 7;
}

/* Where cell_face and cell_sign keep the side. */
static inline size_t stg_side_slot(const stg_mesh *mesh, int32_t side)
{
    return (size_t)stg_side_local(side) * mesh->cells + stg_side_cell(side);
}

static inline long long stg_cell_label(const stg_mesh *mesh, int32_t cell)
{
    return mesh->raw.label ? mesh->raw.label[cell] : cell;
}

#endif
