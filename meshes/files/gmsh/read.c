#include "meshes/files/gmsh/read.h"

#include <stdlib.h>
#include <string.h>

#include "base/decode.h"
#include "meshes/files/gmsh/parse.h"
#include "meshes/files/gmsh/periodic.h"

static const size_t largest_file = (size_t)1 << 31;
/* How far nodes may stray from a plane or a line, relative to the mesh's extent. */
static const double flatness = 1e-6;

/* Numbers the nodes that cells use, in the order of their tags. Returns their count. */
static int32_t number_vertices(stg_gmsh_contents *file, int dimension)
{
    for (size_t i = 0; i < file->elements[dimension].count; i++) {
        const stg_gmsh_element *cell = &file->elements[dimension].item[i];
        for (int v = 0; v < cell->nodes; v++)
            file->nodes.item[cell->node[v]].vertex = 0;
    }
    int32_t vertices = 0;
    for (size_t i = 0; i < file->nodes.count; i++)
        if (file->nodes.item[i].vertex == 0)
            file->nodes.item[i].vertex = vertices++;
    return vertices;
}

/* The part of x that is normal to `count` orthonormal vectors. */
static stg_xyz normal_part(stg_xyz x, const stg_xyz *basis, int count)
{
    for (int k = 0; k < count; k++)
        x = xyz_minus(x, xyz_times(xyz_dot(x, basis[k]), basis[k]));
    return x;
}

/* The longest way from the span of the basis, laid through `origin`, to a vertex. */
static stg_xyz farthest(const stg_gmsh_contents *file, stg_xyz origin, const stg_xyz *basis,
                        int count)
{
    stg_xyz longest = {0};
    for (size_t i = 0; i < file->nodes.count; i++) {
        const stg_xyz way = normal_part(xyz_minus(file->nodes.item[i].x, origin), basis, count);
        if (file->nodes.item[i].vertex >= 0 && xyz_dot(way, way) > xyz_dot(longest, longest))
            longest = way;
    }
    return longest;
}

/* Orthonormal axes along the mesh: coordinate axes if they serve, so that no digit changes. */
static stg_status find_axes(const stg_gmsh_contents *file, int dimension, stg_xyz axis[3],
                            stg_error *error)
{
    static const stg_xyz coordinate_axes[3][3][3] = {
        {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}},
        {{{1, 0, 0}, {0, 1, 0}}, {{1, 0, 0}, {0, 0, 1}}, {{0, 1, 0}, {0, 0, 1}}},
        {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}};
    const stg_xyz origin = file->nodes.item[file->elements[dimension].item[0].node[0]].x;
    const double allowed = flatness * xyz_norm(farthest(file, origin, axis, 0));
    for (int choice = 0; choice < 3; choice++) {
        memcpy(axis, coordinate_axes[dimension - 1][choice], 3 * sizeof *axis);
        if (xyz_norm(farthest(file, origin, axis, dimension)) <= allowed)
            return STG_OK;
    }
    /* Otherwise the mesh is tilted: take a frame of its own. */
    for (int k = 0; k < dimension; k++) {
        const stg_xyz way = farthest(file, origin, axis, k);
        axis[k] = xyz_times(1 / xyz_norm(way), way);
    }
    if (xyz_norm(farthest(file, origin, axis, dimension)) <= allowed)
        return STG_OK;
    return STG_REFUSE(error,
                      "the cells form a curved %s, and the scheme needs a %s. If that is only the "
                      "boundary, put the domain in a physical group: Gmsh saves nothing else",
                      dimension == 1 ? "line" : "surface",
                      dimension == 1 ? "straight one" : "plane one");
}

static stg_status make_raw_mesh(stg_gmsh_contents *file, int dimension, stg_raw_mesh *raw,
                                stg_error *error)
{
    stg_xyz axis[3] = {{0}};
    *raw = (stg_raw_mesh){dimension, .vertices = number_vertices(file, dimension),
                          .cells = (int32_t)file->elements[dimension].count, .unstructured = true};
    STG_PROPAGATE(find_axes(file, dimension, axis, error));
    STG_PROPAGATE(stg_raw_mesh_allocate(raw, error));
    raw->label = calloc((size_t)raw->cells, sizeof *raw->label);
    STG_PROPAGATE(STG_ALLOCATED(raw->label, error));
    for (size_t i = 0; i < file->nodes.count; i++) {
        const stg_gmsh_node *node = &file->nodes.item[i];
        for (int c = 0; node->vertex >= 0 && c < dimension; c++)
            raw->x[(size_t)node->vertex * dimension + c] = xyz_dot(node->x, axis[c]);
    }
    for (size_t i = 0; i < (size_t)raw->cells; i++) {
        const stg_gmsh_element *cell = &file->elements[dimension].item[i];
        raw->label[i] = cell->tag;
        raw->shape[i] = cell->shape;
        for (int v = 0; v < cell->nodes; v++)
            raw->cell_vertex[(i << dimension) + v] = file->nodes.item[cell->node[v]].vertex;
    }
    return STG_OK;
}

/* Whether a boundary kind rests on names, in a file whose elements have no physical tags. */
static bool names_are_lost(const stg_gmsh_contents *file, int dimension)
{
    for (int d = 0; d < 4; d++)
        for (size_t i = 0; i < file->elements[d].count; i++)
            if (file->elements[d].item[i].group != 0)
                return false;
    for (size_t i = 0; i < file->physicals.count; i++) {
        const stg_gmsh_group *group = &file->physicals.item[i];
        if (group->dimension == dimension - 1 &&
            ((group->roles & STG_ROLE_FAR_FIELD) ||
             (group->roles == STG_ROLE_PERIODIC && file->links.count == 0)))
            return true;
    }
    return false;
}

/* A first build, with walls all round, tells which faces the names and the links can apply to. */
static stg_status assemble(stg_gmsh_contents *file, stg_mesh **mesh, stg_error *error)
{
    stg_status status = STG_OK;
    stg_raw_mesh raw = {0};
    stg_gmsh_boundary boundary = {file, .raw = &raw};
    int d = 3;
    while (d > 0 && file->elements[d].count == 0)
        d--;
    if (d == 0)
        return STG_REFUSE(error, "the file has no cells: it is cut short, or was saved unmeshed");
    if (names_are_lost(file, d))
        return STG_REFUSE(error, "a boundary is named, but no element has a physical tag: "
                                 "format 2.2 loses them under Mesh.SaveAll, so save as 4.1");
    STG_TRY(stg_gmsh_drop_repeats(file, d, error));
    if (file->elements[d].count > STG_MAX_CELLS)
        return STG_REFUSE(error, "the mesh has %zu cells, past the limit of %d",
                          file->elements[d].count, STG_MAX_CELLS);
    STG_TRY(make_raw_mesh(file, d, &raw, error));
    STG_TRY(stg_mesh_build(&raw, mesh, error));
    STG_TRY(make_raw_mesh(file, d, &raw, error));
    boundary.mesh = *mesh;
    STG_TRY(stg_gmsh_list_boundary(&boundary, error));
    STG_TRY(stg_gmsh_pair_faces(&boundary, error));
    STG_TRY(stg_gmsh_finish_boundary(&boundary, error));
    if (raw.marks > 0) {
        stg_mesh_free(*mesh);
        status = stg_mesh_build(&raw, mesh, error);
    }
done:
    free(boundary.faces);
    stg_raw_mesh_free(&raw);
    return status;
}

stg_status stg_gmsh_read(const char *path, stg_mesh **mesh, stg_error *error)
{
    stg_gmsh_contents file = {0};
    char *bytes = NULL;
    size_t size = 0;
    *mesh = NULL;
    STG_PROPAGATE(stg_decoded_read(path, largest_file, &bytes, &size, error));
    stg_status status = stg_gmsh_parse(bytes, size, &file, error);
    free(bytes);
    if (status == STG_OK)
        status = assemble(&file, mesh, error);
    if (status != STG_OK) {
        stg_error_prefix(error, "%s", path);
        stg_mesh_free(*mesh);
        *mesh = NULL;
    }
    stg_gmsh_contents_free(&file);
    return status;
}
