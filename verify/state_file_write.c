/* Writes the state file of docs/state-file.md. */
#include <stdlib.h>

#include "base/file.h"
#include "verify/json.h"
#include "verify/state.h"

/* Like Jansson's own calls, it takes over its arguments and turns any NULL into a NULL result. */
static json_t *with(json_t *array, json_t *item)
{
    if (json_array_append_new(array, item) == 0)
        return array;
    json_decref(array);
    return NULL;
}

/* Row i holds the `width` values that start at values[order[i] * width]. */
static json_t *rows_of(const double *values, const int32_t *order, size_t count, int width)
{
    json_t *rows = json_array();
    for (size_t i = 0; i < count; i++) {
        json_t *row = json_array();
        for (int c = 0; c < width; c++)
            row = with(row, json_real(values[(order ? (size_t)order[i] : i) * width + c]));
        rows = with(rows, row);
    }
    return rows;
}

static json_t *values_of(const double *values, const int32_t *order, int32_t count)
{
    json_t *array = json_array();
    for (int32_t i = 0; i < count; i++)
        array = with(array, json_real(values[order ? order[i] : i]));
    return array;
}

static json_t *vertex_list(const int32_t *vertex, int count)
{
    json_t *list = json_array();
    for (int v = 0; v < count; v++)
        list = with(list, json_integer(vertex[v]));
    return list;
}

static json_t *face_list(const stg_mesh *mesh, const int32_t *vertex)
{
    return vertex_list(vertex, stg_cell_shape(mesh, 0)->face_vertices);
}

static json_t *cells_of(const stg_mesh *mesh, const stg_state *state, const int32_t *cell_order)
{
    const int32_t *listed = state->listed_cell_vertex;
    json_t *cells = json_array();
    for (int32_t i = 0; i < mesh->cells; i++) {
        const int32_t cell = cell_order[i];
        const int32_t *vertex = listed ? &listed[i << mesh->dimension]
                                       : &mesh->outline.cell_vertex[cell << mesh->dimension];
        cells = with(cells, vertex_list(vertex, stg_cell_shape(mesh, cell)->vertices));
    }
    return cells;
}

static json_t *periodic_pairs_of(const stg_mesh *mesh)
{
    json_t *pairs = json_array();
    for (int32_t i = 0; i < mesh->outline.marks; i++) {
        const stg_boundary_mark *mark = &mesh->outline.mark[i];
        if (mark->kind == STG_PERIODIC)
            pairs = with(pairs, json_pack("[oo]", face_list(mesh, mark->vertex),
                                          face_list(mesh, mark->image)));
    }
    return pairs;
}

static json_t *far_field_of(const stg_mesh *mesh, const stg_state *state)
{
    json_t *faces = json_array();
    for (int32_t face = mesh->faces - mesh->far_faces; face < mesh->faces; face++) {
        int32_t vertex[STG_MAX_FACE_VERTICES];
        stg_face_vertices(mesh, mesh->face_cell[0][face], mesh->face_local[0][face], vertex);
        faces = with(faces, face_list(mesh, vertex));
    }
    return json_pack("{so so so}", "faces", faces, "rho",
                     values_of(state->rho_outside, NULL, mesh->far_faces), "e",
                     values_of(state->e_outside, NULL, mesh->far_faces));
}

static json_t *document_of(const stg_mesh *mesh, const stg_state *state, const stg_face_name *names,
                           size_t count)
{
    int32_t *cell_order = calloc(mesh->cells, sizeof *cell_order);
    int32_t *face_order = calloc(count, sizeof *face_order);
    json_t *root = NULL;
    if (cell_order && face_order) {
        json_t *faces = json_array();
        for (int32_t cell = 0; cell < mesh->cells; cell++)
            cell_order[stg_cell_origin(mesh, cell)] = cell;
        for (size_t i = 0; i < count; i++) {
            face_order[i] = names[i].face;
            faces = with(faces, face_list(mesh, names[i].vertex));
        }
        /* clang-format off */
        root = json_pack("{ss si sf sf sf sI sb so so so so so so so so so}",
            "format", "stagger-state", "version", STG_STATE_VERSION,
            "gamma", state->gamma, "time", state->time, "dt", state->dt,
            "step", (json_int_t)state->step, "ordered", mesh->origin == NULL,
            "vertices", rows_of(mesh->outline.x, NULL, mesh->outline.vertices, mesh->dimension),
            "cells", cells_of(mesh, state, cell_order), "faces", faces,
            "rho", values_of(state->rho, cell_order, mesh->cells),
            "e", values_of(state->e, cell_order, mesh->cells),
            "S", values_of(state->S, cell_order, mesh->cells),
            "u", rows_of(state->u, face_order, count, mesh->dimension),
            "periodic", periodic_pairs_of(mesh), "far_field", far_field_of(mesh, state));
        /* clang-format on */
    }
    free(cell_order);
    free(face_order);
    return root;
}

/* Takes every number at its longest, so that the answer is known before the run. */
static double most_bytes(const stg_mesh *mesh)
{
    const double real = 25, index = 11, brackets = 2, keys = 1024;
    const double vector = brackets + real * mesh->dimension;
    const double face = brackets + index * stg_cell_shape(mesh, 0)->face_vertices;
    const double cell = brackets + index * (1 << mesh->dimension) + 3 * real;
    return keys + vector * mesh->outline.vertices + cell * mesh->cells +
           (face + vector) * mesh->faces + (3 * face + vector + 2 * real) * mesh->outline.marks;
}

stg_status stg_state_probe(const char *path, const stg_mesh *mesh, stg_error *error)
{
    if (most_bytes(mesh) > STG_MAX_STATE_BYTES)
        return STG_REFUSE(error, "cannot save %d cells: a state file's limit is %d bytes",
                          mesh->cells, STG_MAX_STATE_BYTES);
    return stg_output_probe(path, error);
}

stg_status stg_state_write(const char *path, const stg_mesh *mesh, const stg_state *state,
                           stg_error *error)
{
    STG_PROPAGATE(stg_state_probe(path, mesh, error));
    if (stg_state_check(state, mesh, error) != STG_OK) {
        stg_error_prefix(error, "%s was not written", path);
        return STG_FAILED;
    }
    size_t count = state->listed_faces;
    stg_face_name *made = state->listed_face ? NULL : stg_face_names(mesh, &count);
    const stg_face_name *names = made ? made : state->listed_face;
    json_t *root = names ? document_of(mesh, state, names, count) : NULL;
    free(made);
    STG_PROPAGATE(STG_ALLOCATED(root, error));
    const stg_status status = stg_json_write(path, root, error);
    json_decref(root);
    return status;
}
