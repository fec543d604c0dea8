/* Reads the state file of docs/state-file.md. The mesh builder judges the geometry. */
#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/json_parse.h"
#include "verify/case/state/entries.h"

static stg_status read_cell(const reader *in, size_t i, stg_raw_mesh *raw)
{
    const json_t *list = item_of(in, "cells", i);
    for (int id = 0; id < STG_SHAPES; id++) {
        const stg_shape *shape = &stg_shapes[id];
        if (shape->dimension == in->dimension && (size_t)shape->vertices == json_array_size(list)) {
            raw->shape[i] = (uint8_t)id;
            return read_vertex_list(in, "cells", i, list, &raw->cell_vertex[i << in->dimension],
                                    shape->vertices);
        }
    }
    return STG_REFUSE(in->error, "\"cells\"[%zu] has %zu vertices, as no %dD cell has", i,
                      json_array_size(list), in->dimension);
}

static stg_status read_marked_face(const reader *in, const char *key, size_t i, const json_t *list,
                                   const stg_raw_mesh *raw, int32_t *vertex)
{
    const size_t count = stg_shapes[raw->shape[0]].face_vertices;
    if (json_array_size(list) != count)
        return STG_REFUSE(in->error, "\"%s\"[%zu]: a face here is a list of %zu vertices", key, i,
                          count);
    return read_vertex_list(in, key, i, list, vertex, STG_MAX_FACE_VERTICES);
}

static stg_status read_marks(const reader *in, stg_raw_mesh *raw)
{
    if (json_object_get(in->root, "periodic"))
        STG_PROPAGATE(expect_array(in, "periodic"));
    if (json_object_get(in->root, "far_field")) {
        STG_PROPAGATE(expect_array(in, "far_field.faces"));
        STG_PROPAGATE(expect_same_size(in, "far_field.rho", "far_field.faces"));
        STG_PROPAGATE(expect_same_size(in, "far_field.e", "far_field.faces"));
    }
    const bool has_outflow =
        stg_json_number(in->root, "version") >= 3 && stg_json_at(in->root, "far_field.outflow");
    if (has_outflow)
        STG_PROPAGATE(expect_same_size(in, "far_field.outflow", "far_field.faces"));
    const size_t pairs = size_of(in, "periodic"), far_faces = size_of(in, "far_field.faces");
    raw->mark = calloc(pairs + far_faces + 1, sizeof *raw->mark);
    STG_PROPAGATE(STG_ALLOCATED(raw->mark, in->error));
    for (size_t i = 0; i < pairs; i++) {
        const json_t *pair = item_of(in, "periodic", i);
        stg_boundary_mark *mark = &raw->mark[raw->marks++];
        mark->kind = STG_PERIODIC;
        if (json_array_size(pair) != 2)
            return STG_REFUSE(in->error, "\"periodic\"[%zu] is not a pair of faces", i);
        for (int side = 0; side < 2; side++)
            STG_PROPAGATE(read_marked_face(in, "periodic", i, json_array_get(pair, side), raw,
                                           side == 0 ? mark->vertex : mark->image));
    }
    for (size_t i = 0; i < far_faces; i++) {
        stg_boundary_mark *mark = &raw->mark[raw->marks++];
        const json_t *outflow = has_outflow ? item_of(in, "far_field.outflow", i) : json_false();
        if (!json_is_boolean(outflow))
            return STG_REFUSE(in->error, "\"far_field.outflow\"[%zu] is not true or false", i);
        mark->kind = json_is_true(outflow) ? STG_OUTFLOW : STG_FAR_FIELD;
        STG_PROPAGATE(read_marked_face(in, "far_field.faces", i, item_of(in, "far_field.faces", i),
                                       raw, mark->vertex));
    }
    return STG_OK;
}

static stg_status read_sizes(reader *in)
{
    STG_PROPAGATE(expect_array(in, "vertices"));
    STG_PROPAGATE(expect_array(in, "cells"));
    STG_PROPAGATE(expect_array(in, "faces"));
    if (size_of(in, "cells") == 0 || size_of(in, "cells") > STG_MAX_CELLS)
        return STG_REFUSE(in->error, "\"cells\" must have 1 to %d entries", STG_MAX_CELLS);
    STG_PROPAGATE(expect_same_size(in, "rho", "cells"));
    STG_PROPAGATE(expect_same_size(in, "e", "cells"));
    STG_PROPAGATE(expect_same_size(in, "S", "cells"));
    STG_PROPAGATE(expect_same_size(in, "u", "faces"));
    /* The limit on the file's bytes keeps every count within an int. */
    in->vertices = (int32_t)size_of(in, "vertices");
    in->dimension = (int)json_array_size(item_of(in, "vertices", 0));
    if (in->dimension < 1 || in->dimension > 3)
        return STG_REFUSE(in->error, "\"vertices\"[0] must have 1, 2 or 3 coordinates");
    return STG_OK;
}

static stg_status read_raw_mesh(const reader *in, stg_raw_mesh *raw)
{
    const size_t cells = size_of(in, "cells");
    *raw = (stg_raw_mesh){
        .dimension = in->dimension,
        .vertices = in->vertices,
        .cells = (int32_t)cells,
        .x = calloc((size_t)in->vertices * in->dimension, sizeof *raw->x),
        .shape = calloc(cells, sizeof *raw->shape),
        .cell_vertex = calloc(cells << in->dimension, sizeof *raw->cell_vertex),
        .well_ordered = json_is_true(json_object_get(in->root, "ordered")),
        .unstructured = json_is_true(json_object_get(in->root, "unstructured")),
    };
    STG_PROPAGATE(STG_ALLOCATED(raw->x && raw->shape && raw->cell_vertex, in->error));
    for (size_t v = 0; v < (size_t)in->vertices; v++)
        STG_PROPAGATE(read_vector(in, "vertices", v, &raw->x[v * in->dimension]));
    for (size_t i = 0; i < cells; i++) {
        STG_PROPAGATE(read_cell(in, i, raw));
        raw->well_ordered &= raw->shape[i] == raw->shape[0];
    }
    return read_marks(in, raw);
}

static int by_vertices(const void *a, const void *b)
{
    const stg_face_name *first = a, *second = b;
    return memcmp(first->vertex, second->vertex, sizeof first->vertex);
}

static stg_face_name as_set(stg_face_name name)
{
    stg_sort_vertices(name.vertex, STG_MAX_FACE_VERTICES);
    return name;
}

static int32_t highest_vertex(stg_face_name name)
{
    return as_set(name).vertex[STG_MAX_FACE_VERTICES - 1];
}

/* A counting sort, then a sort of the few names that share their highest vertex. */
static stg_status sort_face_names(reader *in, const stg_mesh *mesh)
{
    stg_face_name *names = stg_face_names(mesh, &in->names);
    int32_t *first = in->first_name = calloc((size_t)in->vertices + 1, sizeof *first);
    in->sorted = calloc(in->names + 1, sizeof *in->sorted);
    const stg_status status = STG_ALLOCATED(names && first && in->sorted, in->error);
    if (status == STG_OK) {
        for (size_t i = 0; i < in->names; i++)
            first[highest_vertex(names[i])]++;
        for (int32_t v = 0; v < in->vertices; v++)
            first[v + 1] += first[v];
        for (size_t i = 0; i < in->names; i++)
            in->sorted[--first[highest_vertex(names[i])]] = as_set(names[i]);
        for (int32_t v = 0; v < in->vertices; v++)
            qsort(&in->sorted[first[v]], (size_t)(first[v + 1] - first[v]), sizeof *names,
                  by_vertices);
    }
    free(names);
    return status;
}

/* Reads entry i of `key`, and finds its face and its rank among the sorted names. */
static stg_status read_face(const reader *in, const char *key, size_t i, stg_face_name *name,
                            size_t *rank)
{
    STG_PROPAGATE(
        read_vertex_list(in, key, i, item_of(in, key, i), name->vertex, STG_MAX_FACE_VERTICES));
    const stg_face_name set = as_set(*name);
    const int32_t *first = &in->first_name[highest_vertex(set)];
    const stg_face_name *found = bsearch(&set, &in->sorted[first[0]], (size_t)(first[1] - first[0]),
                                         sizeof set, by_vertices);
    if (!found)
        return STG_REFUSE(in->error, "\"%s\"[%zu] is not a face of any cell", key, i);
    name->face = found->face;
    *rank = (size_t)(found - in->sorted);
    return STG_OK;
}

/* Entry i of "u" and of "F". If `known`, the face's periodic image has given them already. */
static stg_status read_face_values(const reader *in, const stg_mesh *mesh, size_t i, bool known,
                                   stg_state *state)
{
    const int32_t face = state->listed_face[i].face;
    double u[3] = {0}, F = 0;
    STG_PROPAGATE(read_vector(in, "u", i, u));
    for (int c = 0; c < in->dimension; c++) {
        if (known && state->u[face * in->dimension + c] != u[c])
            return STG_REFUSE(in->error, "\"u\"[%zu] differs from its periodic image's", i);
        state->u[face * in->dimension + c] = u[c];
    }
    if (!state->F)
        return STG_OK;
    STG_PROPAGATE(read_number(in, "F", i, &F));
    F *= stg_stored_flux_sign(mesh, face);
    if (known && state->F[face] != F)
        return STG_REFUSE(in->error, "\"F\"[%zu] differs from its periodic image's", i);
    state->F[face] = F;
    return STG_OK;
}

static stg_status read_faces(const reader *in, const stg_mesh *mesh, stg_state *state)
{
    stg_status status = STG_OK;
    bool *named = calloc(in->names, sizeof *named);
    bool *has_u = calloc(mesh->faces, sizeof *has_u);
    int32_t missing = mesh->faces;
    state->listed_faces = size_of(in, "faces");
    state->listed_face = calloc(state->listed_faces + 1, sizeof *state->listed_face);
    STG_TRY(STG_ALLOCATED(named && has_u && state->listed_face, in->error));
    for (size_t i = 0; i < state->listed_faces; i++) {
        size_t rank = 0;
        STG_TRY(read_face(in, "faces", i, &state->listed_face[i], &rank));
        if (named[rank])
            STG_TRY(STG_REFUSE(in->error, "\"faces\"[%zu] is listed twice", i));
        const int32_t face = state->listed_face[i].face;
        STG_TRY(read_face_values(in, mesh, i, has_u[face], state));
        missing -= !has_u[face];
        named[rank] = has_u[face] = true;
    }
    if (missing > 0)
        status = STG_REFUSE(in->error, "\"faces\" lacks %d of the cells' %d faces", missing,
                            mesh->faces);
done:
    free(named);
    free(has_u);
    return status;
}

static stg_status read_far_field(const reader *in, const stg_mesh *mesh, stg_state *state)
{
    if (size_of(in, "far_field.faces") != (size_t)mesh->far_faces)
        return STG_REFUSE(in->error, "\"far_field.faces\" must list boundary faces, each once");
    for (size_t i = 0; i < (size_t)mesh->far_faces; i++) {
        stg_face_name name;
        size_t rank = 0;
        STG_PROPAGATE(read_face(in, "far_field.faces", i, &name, &rank));
        const int32_t outside = name.face - stg_first_far_face(mesh);
        STG_PROPAGATE(read_number(in, "far_field.rho", i, &state->rho_outside[outside]));
        STG_PROPAGATE(read_number(in, "far_field.e", i, &state->e_outside[outside]));
    }
    return STG_OK;
}

static stg_status read_cell_values(const reader *in, const stg_mesh *mesh, const char *key,
                                   double *values)
{
    int32_t *order = stg_given_order(mesh);
    stg_status status = STG_ALLOCATED(order, in->error);
    for (int32_t i = 0; status == STG_OK && i < mesh->cells; i++)
        status = read_number(in, key, (size_t)i, &values[order[i]]);
    free(order);
    return status;
}

static stg_status read_gas(const reader *in, stg_state *state)
{
    if (json_object_get(in->root, "p_inf"))
        STG_PROPAGATE(read_scalar(in, "p_inf", &state->gas.p_inf));
    if (json_object_get(in->root, "covolume"))
        STG_PROPAGATE(read_scalar(in, "covolume", &state->gas.covolume));
    const json_t *law = json_object_get(in->root, "gas_law");
    if (!law)
        return STG_OK;
    const size_t length = json_string_length(law);
    if (length == 0 || length >= sizeof state->gas_law)
        return STG_REFUSE(in->error, "\"gas_law\" must be a name of 1 to %zu bytes",
                          sizeof state->gas_law - 1);
    memcpy(state->gas_law, json_string_value(law), length + 1);
    return STG_OK;
}

/* Of pressure correction. "F" is read with the faces. */
static stg_status read_memory(const reader *in, const stg_mesh *mesh, stg_state *state)
{
    if (!json_object_get(in->root, "rho_before") && !json_object_get(in->root, "F"))
        return STG_OK;
    STG_PROPAGATE(expect_same_size(in, "rho_before", "cells"));
    STG_PROPAGATE(expect_same_size(in, "F", "faces"));
    state->rho_before = calloc((size_t)mesh->cells, sizeof *state->rho_before);
    state->F = calloc((size_t)mesh->faces, sizeof *state->F);
    STG_PROPAGATE(STG_ALLOCATED(state->rho_before && state->F, in->error));
    return read_cell_values(in, mesh, "rho_before", state->rho_before);
}

static stg_status read_values(const reader *in, const stg_mesh *mesh, stg_state *state)
{
    const json_t *step = json_object_get(in->root, "step");
    if (step && !is_whole_below(step, 1e15))
        return STG_REFUSE(in->error, "\"step\" must be a whole number from 0 to 1e15");
    state->step = (int64_t)json_number_value(step);
    STG_PROPAGATE(read_scalar(in, "gamma", &state->gas.gamma));
    state->normal_only = strcmp(stg_json_text(in->root, "layout"), "mac") == 0;
    STG_PROPAGATE(read_scalar(in, "time", &state->time));
    if (json_object_get(in->root, "dt"))
        STG_PROPAGATE(read_scalar(in, "dt", &state->dt));
    STG_PROPAGATE(read_cell_values(in, mesh, "rho", state->rho));
    STG_PROPAGATE(read_cell_values(in, mesh, "e", state->e));
    STG_PROPAGATE(read_cell_values(in, mesh, "S", state->S));
    /* Version 1 ignores unknown keys, and so these too. */
    if (stg_json_number(in->root, "version") >= 2) {
        STG_PROPAGATE(read_gas(in, state));
        STG_PROPAGATE(read_memory(in, mesh, state));
    }
    STG_PROPAGATE(read_faces(in, mesh, state));
    return read_far_field(in, mesh, state);
}

static stg_status read_state(reader *in, stg_mesh **mesh, stg_state *state)
{
    stg_status status = STG_OK;
    stg_error *error = in->error;
    stg_raw_mesh raw = {0};
    STG_TRY(read_sizes(in));
    STG_TRY(read_raw_mesh(in, &raw));

    const size_t bytes = ((size_t)raw.cells << raw.dimension) * sizeof *raw.cell_vertex;
    state->listed_cell_vertex = malloc(bytes);
    STG_TRY(STG_ALLOCATED(state->listed_cell_vertex, error));
    memcpy(state->listed_cell_vertex, raw.cell_vertex, bytes);

    STG_TRY(stg_mesh_build(&raw, mesh, error));
    STG_TRY(sort_face_names(in, *mesh));
    STG_TRY(stg_state_allocate(state, *mesh, error));
    STG_TRY(read_values(in, *mesh, state));
    STG_TRY(stg_state_check(state, *mesh, error));
done:
    stg_raw_mesh_free(&raw);
    free(in->sorted);
    free(in->first_name);
    return status;
}

stg_status stg_state_read(const char *path, stg_mesh **mesh, stg_state *state, stg_error *error)
{
    reader in = {.error = error};
    *mesh = NULL;
    *state = (stg_state){0};
    STG_PROPAGATE(stg_json_pages_open(path, STG_MAX_STATE_BYTES, &in.file, error));
    in.root = stg_json_pages_root(in.file);
    stg_status status =
        stg_json_check_format(in.root, path, "stagger-state", STG_STATE_VERSION, error);
    if (status == STG_OK && (status = read_state(&in, mesh, state)) != STG_OK)
        stg_error_prefix(error, "%s", path);
    /* A fault in the syntax is the cause of whatever else went wrong. */
    const stg_status syntax = stg_json_pages_close(in.file, error);
    status = syntax != STG_OK ? syntax : status;
    if (status != STG_OK) {
        stg_state_free(state);
        stg_mesh_free(*mesh);
        *mesh = NULL;
    }
    return status;
}
