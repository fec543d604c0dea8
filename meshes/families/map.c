#include "meshes/families/map.h"

#include <stdlib.h>
#include <string.h>

#include "meshes/vector.h"

/* Of a face's width. Rounding stays below it on the finest mesh that is allowed. */
static const double negligible = 1e-9;

stg_box stg_box_unmapped(const stg_box *box)
{
    stg_box unmapped = *box;
    unmapped.map = NULL;
    if (box->map) {
        memcpy(unmapped.low, box->map->low, sizeof unmapped.low);
        memcpy(unmapped.high, box->map->high, sizeof unmapped.high);
    }
    return unmapped;
}

static stg_status match_pair(stg_raw_mesh *raw, const stg_boundary_mark *mark, stg_error *error)
{
    const int d = raw->dimension, corners = stg_shapes[raw->shape[0]].face_vertices;
    const stg_xyz start = xyz_of_vertex(raw, mark->vertex[0]),
                  shift = xyz_minus(xyz_of_vertex(raw, mark->image[0]), start);
    const double slack =
        corners > 1 ? negligible * xyz_norm(xyz_minus(xyz_of_vertex(raw, mark->vertex[1]), start))
                    : 0;
    for (int v = 0; v < corners; v++) {
        const double *x = &raw->x[(size_t)mark->vertex[v] * d];
        double *image = &raw->x[(size_t)mark->image[v] * d];
        const stg_xyz own =
            xyz_minus(xyz_of_vertex(raw, mark->image[v]), xyz_of_vertex(raw, mark->vertex[v]));
        if (xyz_norm(xyz_minus(own, shift)) > slack)
            return STG_REFUSE(error, "the side at %s no longer matches the side across it",
                              stg_place_of(d, x).text);
        for (int c = 0; c < d; c++)
            image[c] = fabs(image[c] - x[c]) <= slack ? x[c] : image[c];
    }
    return STG_OK;
}

stg_status stg_match_periodic_faces(stg_raw_mesh *raw, stg_error *error)
{
    /* A corner is the image of an image, once for each axis. */
    for (int pass = 0; pass < raw->dimension; pass++)
        for (int32_t m = 0; m < raw->marks; m++)
            if (raw->mark[m].kind == STG_PERIODIC)
                STG_PROPAGATE(match_pair(raw, &raw->mark[m], error));
    return STG_OK;
}

static stg_status move_vertices(const stg_box_map *map, stg_raw_mesh *raw, stg_error *error)
{
    const size_t d = (size_t)raw->dimension;
    raw->box_sides = calloc((size_t)raw->vertices, sizeof *raw->box_sides);
    STG_PROPAGATE(STG_ALLOCATED(raw->box_sides, error));
    for (size_t v = 0; v < (size_t)raw->vertices; v++) {
        double x[3] = {0};
        memcpy(x, &raw->x[v * d], d * sizeof *x);
        for (size_t c = 0; c < d && c < 3; c++) {
            /* Subdivision may round a side's coordinate. */
            const double slack = 1e-12 * (map->high[c] - map->low[c]);
            raw->box_sides[v] |=
                (uint8_t)((x[c] <= map->low[c] + slack) + 2 * (x[c] >= map->high[c] - slack))
                << 2 * c;
        }
        map->move(map, x);
        memcpy(&raw->x[v * d], x, d * sizeof *x);
    }
    if (stg_match_periodic_faces(raw, error) == STG_OK)
        return STG_OK;
    stg_error_prefix(error, "periodic sides must meet by a translation");
    return STG_BAD_INPUT;
}

stg_status stg_mesh_map(const stg_box_map *map, stg_mesh **mesh, stg_error *error)
{
    stg_raw_mesh raw = (*mesh)->raw;
    (*mesh)->raw = (stg_raw_mesh){0};
    stg_mesh_free(*mesh);
    *mesh = NULL;
    stg_status status = move_vertices(map, &raw, error);
    if (status == STG_OK)
        status = stg_mesh_build(&raw, mesh, error);
    if (status != STG_OK)
        stg_error_prefix(error, "the mesh cannot follow the [map]");
    stg_raw_mesh_free(&raw);
    return status;
}
