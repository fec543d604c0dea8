/*
 * The stages of stg_mesh_build. Until the faces are numbered, cell_face holds links: for each side
 * of a face, the side that lies against it or else the kind of boundary.
 */
#ifndef STG_MESHES_BUILD_H
#define STG_MESHES_BUILD_H

#include "meshes/vector.h"

enum { STG_UNMARKED = -1, STG_MARKED_WALL = -2, STG_MARKED_FAR_FIELD = -3 };

/* A side is face j as one cell sees it. */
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
    return mesh->outline.label ? mesh->outline.label[cell] : cell;
}

/* A_{K,sigma}. The two sides of a face give exactly opposite vectors. */
stg_xyz stg_side_area(const stg_mesh *mesh, int32_t side);
/* Turns clockwise cells, sets the volumes, and refuses flat and folded cells. */
stg_status stg_measure_cells(stg_mesh *mesh, stg_error *error);
/* Sets the links, and puts each mark's vertices in the order of its face. */
stg_status stg_link_sides(stg_mesh *mesh, stg_error *error);
/* Reorders the cells, their volumes and their links, and sets `origin`. */
stg_status stg_renumber_cells(stg_mesh *mesh, stg_error *error);

/* Sorts the few vertices of a face or a cell, which gives it a name. */
static inline void stg_sort_vertices(int32_t *vertex, int count)
{
    for (int i = 1; i < count; i++) {
        const int32_t moving = vertex[i];
        int at = i;
        for (; at > 0 && vertex[at - 1] > moving; at--)
            vertex[at] = vertex[at - 1];
        vertex[at] = moving;
    }
}

static inline int stg_compare_vertices(const int32_t a[4], const int32_t b[4])
{
    for (int v = 0; v < 4; v++)
        if (a[v] != b[v])
            return a[v] < b[v] ? -1 : 1;
    return 0;
}

#endif
