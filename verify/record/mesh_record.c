#include "verify/record/mesh_record.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_SKETCHED_CELLS = 2500, UNITS_IN_A_CELL = 100, CLOSE_UP_RADIUS = 5 };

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

/* In the maximum norm. */
static double distance_to(const stg_mesh *mesh, int32_t cell, const double *x)
{
    double centre[3];
    stg_cell_centre(mesh, cell, centre);
    return fmax(fabs(centre[0] - x[0]), fabs(centre[1] - x[1]));
}

static json_t *sketch_around(const stg_mesh *mesh, const double *origin, double radius, double unit)
{
    int32_t *number =
        calloc((size_t)mesh->raw.vertices, sizeof *number); /* from 1, once it is met */
    if (!number)
        return NULL;
    json_t *vertices = json_array(), *cells = json_array();
    for (int32_t k = 0; k < mesh->cells && json_array_size(cells) < MOST_SKETCHED_CELLS; k++) {
        if (distance_to(mesh, k, origin) > radius)
            continue;
        json_t *corners = json_array();
        for (int v = 0; v < stg_cell_shape(mesh, k)->vertices; v++) {
            const int32_t vertex = stg_cell_vertices(mesh, k)[v];
            const double *x = mesh->raw.x + 2 * (size_t)vertex;
            if (number[vertex] == 0) {
                json_array_append_new(
                    vertices, json_pack("[II]", (json_int_t)llround((x[0] - origin[0]) / unit),
                                        (json_int_t)llround((x[1] - origin[1]) / unit)));
                number[vertex] = (int32_t)json_array_size(vertices);
            }
            json_array_append_new(corners, json_integer(number[vertex] - 1));
        }
        json_array_append_new(cells, corners);
    }
    free(number);
    return json_pack("{so so so so}", "origin", stg_json_reals(origin, 2), "unit",
                     stg_json_real(unit), "vertices", vertices, "cells", cells);
}

json_t *stg_mesh_sketch(const stg_mesh *mesh)
{
    if (mesh->dimension != 2 || mesh->cells > MOST_SKETCHED_CELLS)
        return NULL;
    stg_box box;
    stg_mesh_bounds(mesh, &box);
    const double side = fmin(box.high[0] - box.low[0], box.high[1] - box.low[1]);
    return sketch_around(mesh, box.low, INFINITY, side / 999);
}

json_t *stg_mesh_close_up(const stg_mesh *mesh)
{
    if (mesh->dimension != 2)
        return NULL;
    stg_box box;
    stg_mesh_bounds(mesh, &box);
    double x[3] = {(box.low[0] + box.high[0]) / 2, (box.low[1] + box.high[1]) / 2};
    int32_t nearest = 0;
    double least = INFINITY;
    for (int32_t k = 0; k < mesh->cells; k++) {
        const double distance = distance_to(mesh, k, x);
        nearest = distance < least ? k : nearest;
        least = fmin(distance, least);
    }
    const double size = sqrt(mesh->volume[nearest]);
    stg_cell_centre(mesh, nearest, x);
    return sketch_around(mesh, x, (CLOSE_UP_RADIUS + 0.5) * size, size / UNITS_IN_A_CELL);
}
