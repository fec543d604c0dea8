/* From a raw mesh, which may come from anywhere, to a mesh. */
#include "meshes/mesh.h"

#include <stdlib.h>

#include "meshes/links.h"
#include "meshes/measure.h"
#include "meshes/renumber.h"
#include "meshes/sides.h"

/* NULL if these are distinct vertices of the raw mesh. */
static const char *fault_in_vertices(const stg_raw_mesh *raw, const int32_t *vertex, int count)
{
    for (int v = 0; v < count; v++) {
        if (vertex[v] < 0 || vertex[v] >= raw->vertices)
            return "has a vertex index out of range";
        for (int w = 0; w < v; w++)
            if (vertex[w] == vertex[v])
                return "is degenerate: it repeats a vertex";
    }
    return NULL;
}

static stg_status check_points(const stg_raw_mesh *raw, stg_error *error)
{
    const int d = raw->dimension;
    if (d < 1 || d > 3)
        return STG_REFUSE(error, "a mesh has 1, 2 or 3 dimensions, not %d", d);
    if (raw->cells < 1 || raw->vertices < 1 || !raw->x || !raw->shape || !raw->cell_vertex)
        return STG_REFUSE(error, "the mesh has no cells or no vertices");
    if (raw->cells > STG_MAX_CELLS)
        return STG_REFUSE(error, "the mesh has %d cells; the limit is %d", raw->cells,
                          STG_MAX_CELLS);
    for (size_t i = 0; i < (size_t)raw->vertices * d; i++)
        if (!isfinite(raw->x[i]))
            return STG_REFUSE(error, "vertex %zu is not at a finite point", i / d);
    return STG_OK;
}

static const char *fault_in_cell(const stg_mesh *mesh, int32_t cell)
{
    if (mesh->raw.shape[cell] >= STG_SHAPES ||
        stg_cell_shape(mesh, cell)->dimension != mesh->dimension)
        return "has no shape of the mesh's dimension";
    const stg_shape *shape = stg_cell_shape(mesh, cell);
    if (shape->face_vertices != stg_cell_shape(mesh, 0)->face_vertices)
        return "mixes tetrahedra with hexahedra, whose faces cannot match";
    return fault_in_vertices(&mesh->raw, stg_cell_vertices(mesh, cell), shape->vertices);
}

static stg_status count_cell_faces(stg_mesh *mesh, stg_error *error)
{
    mesh->max_faces = 2;
    mesh->max_dual_faces = 1;
    for (int32_t cell = 0; cell < mesh->cells; cell++) {
        const char *fault = fault_in_cell(mesh, cell);
        if (fault)
            return STG_REFUSE(error, "cell %lld %s", stg_cell_label(mesh, cell), fault);
        const stg_shape *shape = stg_cell_shape(mesh, cell);
        if (shape != stg_cell_shape(mesh, 0))
            mesh->raw.well_ordered = false;
        if (shape->faces > mesh->max_faces) {
            mesh->max_faces = shape->faces;
            mesh->max_dual_faces = shape->dual_faces;
        }
    }
    return STG_OK;
}

static stg_status check_marks(const stg_mesh *mesh, stg_error *error)
{
    const stg_raw_mesh *raw = &mesh->raw;
    const int count = stg_cell_shape(mesh, 0)->face_vertices;
    if (raw->marks < 0 || (raw->marks > 0 && !raw->mark))
        return STG_REFUSE(error, "the mesh lacks its %d boundary marks", raw->marks);
    for (int32_t m = 0; m < raw->marks; m++) {
        const stg_boundary_mark *mark = &raw->mark[m];
        const char *fault = (unsigned)mark->kind > STG_OUTFLOW
                                ? "is of no known kind"
                                : fault_in_vertices(raw, mark->vertex, count);
        if (!fault && mark->kind == STG_PERIODIC)
            fault = fault_in_vertices(raw, mark->image, count);
        if (fault)
            return STG_REFUSE(error, "marked boundary face %d %s", m, fault);
    }
    return STG_OK;
}

static stg_status allocate_cells(stg_mesh *mesh, stg_error *error)
{
    const size_t slots = (size_t)mesh->max_faces * mesh->cells;
    mesh->cell_face = calloc(slots, sizeof *mesh->cell_face);
    mesh->cell_sign = calloc(slots, sizeof *mesh->cell_sign);
    mesh->volume = calloc((size_t)mesh->cells, sizeof *mesh->volume);
    return STG_ALLOCATED(mesh->cell_face && mesh->cell_sign && mesh->volume, error);
}

static void count_faces(stg_mesh *mesh)
{
    int32_t linked = 0;
    for (int32_t cell = 0; cell < mesh->cells; cell++)
        for (int j = 0; j < stg_cell_shape(mesh, cell)->faces; j++) {
            const int32_t link = mesh->cell_face[stg_side_slot(mesh, stg_side(cell, j))];
            linked += link >= 0;
            mesh->wall_faces += link == STG_UNMARKED || link == STG_MARKED_WALL;
            mesh->far_faces += link == STG_MARKED_FAR_FIELD || link == STG_MARKED_OUTFLOW;
            mesh->outflow_faces += link == STG_MARKED_OUTFLOW;
        }
    mesh->internal_faces = linked / 2;
    mesh->faces = mesh->internal_faces + mesh->wall_faces + mesh->far_faces;
}

static stg_status allocate_faces(stg_mesh *mesh, stg_error *error)
{
    mesh->outflow = calloc((size_t)mesh->far_faces + 1, sizeof *mesh->outflow);
    bool allocated = mesh->outflow != NULL;
    for (int side = 0; side < 2; side++) {
        mesh->face_cell[side] = calloc((size_t)mesh->faces, sizeof **mesh->face_cell);
        mesh->face_local[side] = calloc((size_t)mesh->faces, sizeof **mesh->face_local);
        allocated = allocated && mesh->face_cell[side] && mesh->face_local[side];
    }
    for (int c = 0; c < mesh->dimension; c++) {
        mesh->area[c] = calloc((size_t)mesh->faces, sizeof **mesh->area);
        allocated = allocated && mesh->area[c];
    }
    return STG_ALLOCATED(allocated, error);
}

/* Replaces the links of K's side and of L's, if it has one, by the face's number. */
static void make_face(stg_mesh *mesh, int32_t face, const int32_t side[2])
{
    for (int i = 0; i < 2; i++) {
        mesh->face_cell[i][face] = side[i] < 0 ? -1 : stg_side_cell(side[i]);
        mesh->face_local[i][face] = (int8_t)(side[i] < 0 ? -1 : stg_side_local(side[i]));
        if (side[i] >= 0) {
            mesh->cell_face[stg_side_slot(mesh, side[i])] = face;
            mesh->cell_sign[stg_side_slot(mesh, side[i])] = (int8_t)(i == 0 ? 1 : -1);
        }
    }
    const stg_xyz area = stg_side_area(mesh, side[0]);
    const double component[3] = {area.x, area.y, area.z};
    for (int c = 0; c < 3 && mesh->area[c]; c++)
        mesh->area[c][face] = component[c];
}

/* Whether most cells lie as the cell before them does, with each neighbour one further on. */
static bool runs_in_rows(const stg_mesh *mesh)
{
    int32_t in_row = 0;
    for (int32_t cell = 1; cell < mesh->cells; cell++) {
        bool alike = true;
        for (int j = 0; alike && j < mesh->max_faces; j++) {
            const int32_t *link = &mesh->cell_face[stg_side_slot(mesh, stg_side(cell, j))];
            alike = link[0] == (link[-1] < 0 ? link[-1] : link[-1] + stg_side(1, 0));
        }
        in_row += alike;
    }
    return in_row > mesh->cells / 2;
}

/* `next` holds the next number of an internal face, of a wall and of a far-field face. */
static void number_side(stg_mesh *mesh, int32_t cell, int j, int32_t next[3])
{
    const size_t slot = stg_side_slot(mesh, stg_side(cell, j));
    if (j >= stg_cell_shape(mesh, cell)->faces || mesh->cell_sign[slot] != 0)
        return;
    const int32_t side[2] = {stg_side(cell, j), mesh->cell_face[slot]};
    const bool outflow = side[1] == STG_MARKED_OUTFLOW;
    if (outflow)
        mesh->outflow[stg_far_index(mesh, next[STG_FAR_FACE])] = true;
    if (side[1] < 0)
        make_face(mesh,
                  next[outflow || side[1] == STG_MARKED_FAR_FIELD ? STG_FAR_FACE : STG_WALL_FACE]++,
                  side);
    else if (side[0] < side[1])
        make_face(mesh, next[STG_INTERNAL_FACE]++, side);
}

static void number_faces(stg_mesh *mesh)
{
    int32_t next[3] = {0, mesh->internal_faces, mesh->internal_faces + mesh->wall_faces};
    const int together = mesh->raw.unstructured && !runs_in_rows(mesh) ? mesh->max_faces : 1;
    for (int first = 0; first < mesh->max_faces; first += together)
        for (int32_t cell = 0; cell < mesh->cells; cell++)
            for (int j = first; j < first + together; j++)
                number_side(mesh, cell, j, next);
}

static stg_status complete(stg_mesh *mesh, stg_error *error)
{
    STG_PROPAGATE(check_points(&mesh->raw, error));
    STG_PROPAGATE(count_cell_faces(mesh, error));
    STG_PROPAGATE(check_marks(mesh, error));
    STG_PROPAGATE(allocate_cells(mesh, error));
    STG_PROPAGATE(stg_measure_cells(mesh, error));
    STG_PROPAGATE(stg_link_sides(mesh, error));
    free(mesh->raw.label);
    mesh->raw.label = NULL;
    if (!mesh->raw.well_ordered)
        STG_PROPAGATE(stg_renumber_cells(mesh, error));
    count_faces(mesh);
    STG_PROPAGATE(allocate_faces(mesh, error));
    number_faces(mesh);
#ifdef STG_DEBUG
    if (!stg_mesh_is_valid(mesh))
        return STG_FAIL(error, "the mesh that was built is not valid");
#endif
    return STG_OK;
}

stg_status stg_mesh_build(stg_raw_mesh *raw, stg_mesh **mesh, stg_error *error)
{
    *mesh = malloc(sizeof **mesh);
    if (!*mesh) {
        stg_raw_mesh_free(raw);
        return STG_ALLOCATED(false, error);
    }
    **mesh = (stg_mesh){.dimension = raw->dimension, .cells = raw->cells, .raw = *raw};
    *raw = (stg_raw_mesh){0};
    const stg_status status = complete(*mesh, error);
    if (status != STG_OK) {
        stg_mesh_free(*mesh);
        *mesh = NULL;
    }
    return status;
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

static bool face_is_in_order(const stg_mesh *mesh, int32_t face, bool by_cell)
{
    if (face == 0 || face == mesh->internal_faces || face == stg_first_far_face(mesh))
        return true;
    const int32_t *K = &mesh->face_cell[0][face];
    const int8_t *j = &mesh->face_local[0][face];
    return by_cell ? K[-1] < K[0] || (K[-1] == K[0] && j[-1] < j[0])
                   : j[-1] < j[0] || (j[-1] == j[0] && K[-1] < K[0]);
}

bool stg_mesh_is_valid(const stg_mesh *mesh)
{
    int64_t sides = 0;
    for (int32_t cell = 0; cell < mesh->cells; cell++) {
        const bool grouped = cell == 0 || mesh->raw.shape[cell - 1] <= mesh->raw.shape[cell];
        if (!grouped || !(mesh->volume[cell] > 0))
            return false;
        sides += stg_cell_shape(mesh, cell)->faces;
    }
    if (mesh->faces != mesh->internal_faces + mesh->wall_faces + mesh->far_faces ||
        sides != (int64_t)mesh->faces + mesh->internal_faces)
        return false;
    bool by_local = true, by_cell = true;
    for (int32_t face = 0; face < mesh->faces; face++) {
        if (!face_is_valid(mesh, face))
            return false;
        by_local = by_local && face_is_in_order(mesh, face, false);
        by_cell = by_cell && face_is_in_order(mesh, face, true);
    }
    return by_local || by_cell;
}
