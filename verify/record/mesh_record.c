#include "verify/record/mesh_record.h"

static json_t *count_shapes(const stg_mesh *mesh)
{
    int32_t count[STG_SHAPES] = {0};
    for (int32_t cell = 0; cell < mesh->cells; cell++)
        count[mesh->raw.shape[cell]]++;
    json_t *shapes = json_object();
    for (int shape = 0; shape < STG_SHAPES; shape++)
        if (count[shape] > 0)
            json_object_set_new(shapes, stg_shapes[shape].name, json_integer(count[shape]));
    return shapes;
}

static json_t *count_boundaries(const stg_mesh *mesh)
{
    int32_t periodic = 0;
    for (int32_t m = 0; m < mesh->raw.marks; m++)
        periodic += mesh->raw.mark[m].kind == STG_PERIODIC;
    return json_pack("{si si si}", "wall", mesh->wall_faces, "far_field", mesh->far_faces,
                     "periodic", periodic);
}

json_t *stg_mesh_record(const stg_mesh *mesh)
{
    const stg_regularity found = stg_mesh_regularity(mesh);
    const size_t d = (size_t)mesh->dimension;
    stg_box box;
    stg_mesh_bounds(mesh, &box);
    return json_pack("{si si si si si si so so so so sf sf sf sf sf}", "dimension", mesh->dimension,
                     "vertices", mesh->raw.vertices, "cells", mesh->cells, "faces", mesh->faces,
                     "boundary_faces", mesh->wall_faces + mesh->far_faces, "outflow_faces",
                     mesh->outflow_faces, "shapes", count_shapes(mesh), "boundaries",
                     count_boundaries(mesh), "low", stg_json_reals(box.low, d), "high",
                     stg_json_reals(box.high, d), "measure", found.measure, "h", found.h, "theta1",
                     found.theta1, "theta2", found.theta2, "thinnest", found.thinnest);
}

json_t *stg_mesh_drawing(const stg_mesh *mesh)
{
    if (mesh->dimension != 2 || mesh->cells > STG_MAX_DRAWN_CELLS)
        return NULL;
    json_t *vertices = json_array();
    for (size_t vertex = 0; vertex < (size_t)mesh->raw.vertices; vertex++)
        json_array_append_new(vertices, stg_json_reals(&mesh->raw.x[2 * vertex], 2));
    json_t *cells = json_array();
    for (int32_t cell = 0; cell < mesh->cells; cell++) {
        json_t *corners = json_array();
        for (int v = 0; v < stg_cell_shape(mesh, cell)->vertices; v++)
            json_array_append_new(corners, json_integer(stg_cell_vertices(mesh, cell)[v]));
        json_array_append_new(cells, corners);
    }
    return json_pack("{so so}", "vertices", vertices, "cells", cells);
}
