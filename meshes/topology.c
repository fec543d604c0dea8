#include "meshes/topology.h"

#include <stdlib.h>

stg_status stg_raw_mesh_allocate(stg_raw_mesh *raw, stg_error *error)
{
    /* One spare entry each, since calloc may answer NULL to a count of 0. */
    const size_t cells = (size_t)raw->cells + 1;
    raw->x = calloc(((size_t)raw->vertices + 1) * raw->dimension, sizeof *raw->x);
    raw->shape = calloc(cells, sizeof *raw->shape);
    raw->cell_vertex = calloc(cells << raw->dimension, sizeof *raw->cell_vertex);
    raw->mark = calloc((size_t)raw->marks + 1, sizeof *raw->mark);
    return STG_ALLOCATED(raw->x && raw->shape && raw->cell_vertex && raw->mark, error);
}

void stg_raw_mesh_free(stg_raw_mesh *raw)
{
    free(raw->x);
    free(raw->shape);
    free(raw->cell_vertex);
    free(raw->mark);
    free(raw->label);
    free(raw->box_sides);
    *raw = (stg_raw_mesh){0};
}

void stg_mesh_free(stg_mesh *mesh)
{
    if (!mesh)
        return;
    stg_raw_mesh_free(&mesh->raw);
    free(mesh->origin);
    free(mesh->cell_face);
    free(mesh->cell_sign);
    free(mesh->volume);
    free(mesh->outflow);
    for (int side = 0; side < 2; side++) {
        free(mesh->face_cell[side]);
        free(mesh->face_local[side]);
    }
    for (int c = 0; c < 3; c++)
        free(mesh->area[c]);
    free(mesh);
}

void stg_mesh_prescribe_outflow(stg_mesh *mesh)
{
    for (int32_t far = 0; far < mesh->far_faces; far++)
        mesh->outflow[far] = false;
    for (int32_t m = 0; m < mesh->raw.marks; m++)
        if (mesh->raw.mark[m].kind == STG_OUTFLOW)
            mesh->raw.mark[m].kind = STG_FAR_FIELD;
    mesh->outflow_faces = 0;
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
