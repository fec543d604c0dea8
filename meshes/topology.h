/* What a mesh is made of: the raw mesh that was given, and the faces that link its cells. */
#ifndef STG_MESHES_TOPOLOGY_H
#define STG_MESHES_TOPOLOGY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "meshes/shape.h"

/* 24 entries a cell (two sides of 12 dual faces) still fit a 32-bit index. */
enum { STG_MAX_CELLS = 1 << 24 };

/* An outflow is a far field whose outside gas follows the gas inside. */
typedef enum { STG_WALL, STG_FAR_FIELD, STG_PERIODIC, STG_OUTFLOW } stg_boundary;

typedef struct {
    double low[3], high[3];
    stg_boundary side[3][2]; /* [axis][low, high] */
    /* If not NULL, this box only bounds the domain, and the sides are those of the map's box. */
    const struct stg_box_map *map;
} stg_box;

/* Gives a boundary face, known by its vertices, a kind. A face with no mark is a wall. */
typedef struct {
    stg_boundary kind;
    int32_t vertex[STG_MAX_FACE_VERTICES];
    /* Periodic only, one mark a pair: the translate of each vertex on the other face. */
    int32_t image[STG_MAX_FACE_VERTICES];
} stg_boundary_mark;

/* What a generator or a file says: points, cells and boundary kinds. Its arrays are on the heap. */
typedef struct {
    int dimension;
    int32_t vertices, cells, marks;
    double *x;            /* [vertex * dimension + c] */
    uint8_t *shape;       /* stg_shape_id of each cell */
    int32_t *cell_vertex; /* [(cell << dimension) + v] */
    stg_boundary_mark *mark;
    bool well_ordered; /* one shape, and neighbours close in number: the order is kept */
    bool unstructured; /* it comes from a mesh tool, and so may have no rows of cells */
    int64_t *label;    /* what errors call each cell; NULL for its number */
    /* If a box was mapped: by vertex, bit 2 axis + end for each side that it lay on. Else NULL. */
    uint8_t *box_sides;
} stg_raw_mesh;

/*
 * Cells are grouped by shape and neighbours are close in number. Internal faces (periodic ones
 * among them) come first, then walls, then far-field faces. K is the cell of lower number. Each
 * kind is sorted by the face's local number in K, then by K, so that along a row consecutive cells
 * have consecutive faces. An unstructured mesh without rows sorts by K, to keep a cell's faces
 * close.
 */
struct stg_mesh {
    int dimension;
    int32_t cells, faces, internal_faces, wall_faces, far_faces;
    int max_faces, max_dual_faces; /* over the shapes present */
    stg_raw_mesh raw;              /* in this mesh's cell order, every cell positively oriented */
    int32_t *origin;               /* each cell's number as it was given; NULL if unchanged */
    int32_t *cell_face;            /* [j * cells + K], -1 past the cell's last face */
    int8_t *cell_sign;             /* [j * cells + K]: A_{K,sigma} = sign * area */
    int32_t *face_cell[2];         /* K and L; L is -1 on the boundary */
    int8_t *face_local[2];         /* the face's number j in K and in L */
    double *volume;                /* |K| */
    double *area[3];               /* A_{K,sigma} by component, NULL past the dimension */
    int32_t outflow_faces;         /* among the far-field faces */
    bool *outflow;                 /* by stg_far_index */
};

/* Gives zeroed arrays to a raw mesh that has its dimension and its counts. */
stg_status stg_raw_mesh_allocate(stg_raw_mesh *raw, stg_error *error);
void stg_raw_mesh_free(stg_raw_mesh *raw);

static inline const stg_shape *stg_cell_shape(const stg_mesh *mesh, int32_t cell)
{
    return &stg_shapes[mesh->raw.shape[cell]];
}

/* The far-field faces are this one and all that follow. */
static inline int32_t stg_first_far_face(const stg_mesh *mesh)
{
    return mesh->faces - mesh->far_faces;
}

/* A face's number among the far-field faces. It is negative for any other face. */
static inline int32_t stg_far_index(const stg_mesh *mesh, int32_t face)
{
    return face - stg_first_far_face(mesh);
}

static inline stg_face_kind stg_kind_of_face(const stg_mesh *mesh, int32_t face)
{
    return face < mesh->internal_faces       ? STG_INTERNAL_FACE
           : face < stg_first_far_face(mesh) ? STG_WALL_FACE
                                             : STG_FAR_FACE;
}

/* Any face that is not on the boundary counts as periodic. */
static inline stg_boundary stg_boundary_of_face(const stg_mesh *mesh, int32_t face)
{
    const int32_t far = stg_far_index(mesh, face);
    if (far >= 0)
        return mesh->outflow[far] ? STG_OUTFLOW : STG_FAR_FIELD;
    return face < mesh->internal_faces ? STG_PERIODIC : STG_WALL;
}

/* Makes every outflow a plain far field. No face changes its number. */
void stg_mesh_prescribe_outflow(stg_mesh *mesh);

/* Face j of cell K. */
static inline int32_t stg_face_of(const stg_mesh *mesh, int32_t K, int j)
{
    return mesh->cell_face[(ptrdiff_t)j * mesh->cells + K];
}

/* 1 if the area vector of that face points out of K, and -1 if it points in. */
static inline int8_t stg_sign_of(const stg_mesh *mesh, int32_t K, int j)
{
    return mesh->cell_sign[(ptrdiff_t)j * mesh->cells + K];
}

/* What lies beyond a face of a cell. */
typedef struct {
    int32_t cell; /* -1 beyond the boundary */
    int local;    /* the face's number in that cell */
} stg_neighbour;

static inline stg_neighbour stg_neighbour_of(const stg_mesh *mesh, int32_t K, int j)
{
    const int32_t face = stg_face_of(mesh, K, j);
    const int side = stg_sign_of(mesh, K, j) > 0;
    return (stg_neighbour){mesh->face_cell[side][face], mesh->face_local[side][face]};
}

static inline int32_t stg_cell_origin(const stg_mesh *mesh, int32_t cell)
{
    return mesh->origin ? mesh->origin[cell] : cell;
}

static inline const int32_t *stg_cell_vertices(const stg_mesh *mesh, int32_t cell)
{
    return &mesh->raw.cell_vertex[(size_t)cell << mesh->dimension];
}

/* The inverse of stg_cell_origin, for writing cells in their given order. The caller frees it. */
int32_t *stg_given_order(const stg_mesh *mesh);

/* With 0 past the dimension. */
static inline void stg_vertex_position(const stg_mesh *mesh, int32_t vertex, double x[3])
{
    for (int c = 0; c < 3; c++)
        x[c] = c < mesh->dimension ? mesh->raw.x[(size_t)vertex * mesh->dimension + c] : 0;
}

/* The vertices of face j of a cell, turning outwards. Returns their count. */
int stg_face_vertices(const stg_mesh *mesh, int32_t cell, int j, int32_t vertex[4]);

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
