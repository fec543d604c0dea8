#include "meshes/mesh.h"

#include <stdlib.h>

#include "meshes/build.h"

stg_status stg_outline_allocate(stg_outline *outline, stg_error *error)
{
    /* One spare entry each, since calloc may answer NULL to a count of 0. */
    const size_t cells = (size_t)outline->cells + 1;
    outline->x = calloc(((size_t)outline->vertices + 1) * outline->dimension, sizeof *outline->x);
    outline->shape = calloc(cells, sizeof *outline->shape);
    outline->cell_vertex = calloc(cells << outline->dimension, sizeof *outline->cell_vertex);
    outline->mark = calloc((size_t)outline->marks + 1, sizeof *outline->mark);
    return STG_ALLOCATED(outline->x && outline->shape && outline->cell_vertex && outline->mark,
                         error);
}

void stg_outline_free(stg_outline *outline)
{
    free(outline->x);
    free(outline->shape);
    free(outline->cell_vertex);
    free(outline->mark);
    free(outline->label);
    *outline = (stg_outline){0};
}

void stg_mesh_free(stg_mesh *mesh)
{
    if (!mesh)
        return;
    stg_outline_free(&mesh->outline);
    free(mesh->origin);
    free(mesh->cell_face);
    free(mesh->cell_sign);
    free(mesh->volume);
    for (int side = 0; side < 2; side++) {
        free(mesh->face_cell[side]);
        free(mesh->face_local[side]);
    }
    for (int c = 0; c < 3; c++)
        free(mesh->area[c]);
    free(mesh);
}

int32_t *stg_given_order(const stg_mesh *mesh)
{
    int32_t *order = calloc((size_t)mesh->cells, sizeof *order);
    for (int32_t cell = 0; order && cell < mesh->cells; cell++)
        order[stg_cell_origin(mesh, cell)] = cell;
    return order;
}

int stg_face_vertices(const stg_mesh *mesh, int32_t cell, int j, int32_t vertex[4])
{
    const stg_shape *shape = stg_cell_shape(mesh, cell);
    const int32_t *corner = stg_cell_vertices(mesh, cell);
    for (int v = 0; v < shape->face_vertices; v++)
        vertex[v] = corner[shape->face[j][v]];
    return shape->face_vertices;
}

/* Whether the face's cell on this side (0 for K, 1 for L) points back at it. */
static bool side_is_valid(const stg_mesh *mesh, int32_t face, int side)
{
    const int32_t cell = mesh->face_cell[side][face];
    const int j = (int)mesh->face_local[side][face];
    if (cell < 0 || cell >= mesh->cells || j < 0 || j >= stg_cell_shape(mesh, cell)->faces)
        return false;
    const int sign = side == 0 ? 1 : -1;
    const size_t slot = stg_side_slot(mesh, stg_side(cell, j));
    const stg_xyz outward = stg_side_area(mesh, stg_side(cell, j));
    const double component[3] = {outward.x, outward.y, outward.z};
    double along = 0;
    for (int c = 0; c < 3 && mesh->area[c]; c++)
        along += sign * mesh->area[c][face] * component[c];
    return mesh->cell_face[slot] == face && mesh->cell_sign[slot] == sign && along > 0;
}

static bool face_is_valid(const stg_mesh *mesh, int32_t face)
{
    if (!side_is_valid(mesh, face, 0))
        return false;
    if (face >= mesh->internal_faces)
        return mesh->face_cell[1][face] == -1;
    return side_is_valid(mesh, face, 1) && mesh->face_cell[0][face] <= mesh->face_cell[1][face];
}

static bool face_is_in_order(const stg_mesh *mesh, int32_t face)
{
    if (face == 0 || face == mesh->internal_faces || face == mesh->faces - mesh->far_faces)
        return true;
    const int32_t *K = &mesh->face_cell[0][face];
    const int8_t *j = &mesh->face_local[0][face];
    return j[-1] < j[0] || (j[-1] == j[0] && K[-1] < K[0]);
}

bool stg_mesh_is_valid(const stg_mesh *mesh)
{
    int64_t sides = 0;
    for (int32_t cell = 0; cell < mesh->cells; cell++) {
        const bool grouped =
            cell == 0 || mesh->outline.shape[cell - 1] <= mesh->outline.shape[cell];
        if (!grouped || !(mesh->volume[cell] > 0))
            return false;
        sides += stg_cell_shape(mesh, cell)->faces;
    }
    if (mesh->faces != mesh->internal_faces + mesh->wall_faces + mesh->far_faces ||
        sides != (int64_t)mesh->faces + mesh->internal_faces)
        return false;
    for (int32_t face = 0; face < mesh->faces; face++)
        if (!face_is_valid(mesh, face) || !face_is_in_order(mesh, face))
            return false;
    return true;
}
