/* Reads the state file of docs/state-file.md. The mesh builder judges the geometry. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "verify/json.h"
#include "verify/state.h"

typedef struct {
    const json_t *root;
    stg_error *error;
    int dimension;
    int32_t vertices;
    stg_face_name *sorted; /* every name of every face, for bsearch */
    size_t names;
} reader;

static size_t size_of(const reader *in, const char *key)
{
    return json_array_size(stg_json_at(in->root, key));
}

static const json_t *item_of(const reader *in, const char *key, size_t i)
{
    return json_array_get(stg_json_at(in->root, key), i);
}

static stg_status expect_array(const reader *in, const char *key)
{
    if (!json_is_array(stg_json_at(in->root, key)))
        return STG_REFUSE(in->error, "\"%s\" is missing or not an array", key);
    return STG_OK;
}

static stg_status expect_same_size(const reader *in, const char *key, const char *other)
{
    STG_PROPAGATE(expect_array(in, key));
    if (size_of(in, key) != size_of(in, other))
        return STG_REFUSE(in->error, "\"%s\" has %zu entries but \"%s\" has %zu", key,
                          size_of(in, key), other, size_of(in, other));
    return STG_OK;
}

static bool is_whole_below(const json_t *value, double bound)
{
    const double number = json_number_value(value);
    return json_is_number(value) && number >= 0 && number < bound && number == floor(number);
}

static stg_status read_scalar(const reader *in, const char *key, double *value)
{
    *value = stg_json_number(in->root, key);
    return isnan(*value) ? STG_REFUSE(in->error, "\"%s\" is missing or not a number", key) : STG_OK;
}

static stg_status read_number(const reader *in, const char *key, size_t i, double *value)
{
    if (!json_is_number(item_of(in, key, i)))
        return STG_REFUSE(in->error, "\"%s\"[%zu] is not a number", key, i);
    *value = json_number_value(item_of(in, key, i));
    return STG_OK;
}

static stg_status read_vector(const reader *in, const char *key, size_t i, double *vector)
{
    const json_t *row = item_of(in, key, i);
    bool good = json_array_size(row) == (size_t)in->dimension;
    for (int c = 0; good && c < in->dimension; c++) {
        good = json_is_number(json_array_get(row, c));
        vector[c] = json_number_value(json_array_get(row, c));
    }
    if (!good)
        return STG_REFUSE(in->error, "\"%s\"[%zu] is not an array of %d numbers", key, i,
                          in->dimension);
    return STG_OK;
}

/* `list` is, or lies in, entry i of `key`. Fills what it leaves of `vertex` with -1. */
static stg_status read_vertex_list(const reader *in, const char *key, size_t i, const json_t *list,
                                   int32_t *vertex, size_t capacity)
{
    const size_t count = json_array_size(list);
    if (count == 0 || count > capacity)
        return STG_REFUSE(in->error, "\"%s\"[%zu] must list 1 to %zu vertices", key, i, capacity);
    for (size_t v = 0; v < capacity; v++) {
        const json_t *index = json_array_get(list, v);
        if (index && !is_whole_below(index, in->vertices))
            return STG_REFUSE(in->error,
                              "\"%s\"[%zu] has a vertex index that is not one of 0 to %d", key, i,
                              in->vertices - 1);
        vertex[v] = index ? (int32_t)json_number_value(index) : -1;
    }
    return STG_OK;
}

static stg_status read_cell(const reader *in, size_t i, stg_outline *outline)
{
    const json_t *list = item_of(in, "cells", i);
    for (int id = 0; id < STG_SHAPES; id++) {
        const stg_shape *shape = &stg_shapes[id];
        if (shape->dimension == in->dimension && (size_t)shape->vertices == json_array_size(list)) {
            outline->shape[i] = (uint8_t)id;
            return read_vertex_list(in, "cells", i, list, &outline->cell_vertex[i << in->dimension],
                                    shape->vertices);
        }
    }
    return STG_REFUSE(in->error, "\"cells\"[%zu] has %zu vertices, as no %dD cell has", i,
                      json_array_size(list), in->dimension);
}

static stg_status read_marked_face(const reader *in, const char *key, size_t i, const json_t *list,
                                   const stg_outline *outline, int32_t *vertex)
{
    const size_t count = stg_shapes[outline->shape[0]].face_vertices;
    if (json_array_size(list) != count)
        return STG_REFUSE(in->error, "\"%s\"[%zu]: a face here is a list of %zu vertices", key, i,
                          count);
    return read_vertex_list(in, key, i, list, vertex, STG_MAX_FACE_VERTICES);
}

static stg_status read_marks(const reader *in, stg_outline *outline)
{
    if (json_object_get(in->root, "periodic"))
        STG_PROPAGATE(expect_array(in, "periodic"));
    if (json_object_get(in->root, "far_field")) {
        STG_PROPAGATE(expect_array(in, "far_field.faces"));
        STG_PROPAGATE(expect_same_size(in, "far_field.rho", "far_field.faces"));
        STG_PROPAGATE(expect_same_size(in, "far_field.e", "far_field.faces"));
    }
    const size_t pairs = size_of(in, "periodic"), far_faces = size_of(in, "far_field.faces");
    outline->mark = calloc(pairs + far_faces + 1, sizeof *outline->mark);
    STG_PROPAGATE(STG_ALLOCATED(outline->mark, in->error));
    for (size_t i = 0; i < pairs; i++) {
        const json_t *pair = item_of(in, "periodic", i);
        stg_boundary_mark *mark = &outline->mark[outline->marks++];
        mark->kind = STG_PERIODIC;
        if (json_array_size(pair) != 2)
            return STG_REFUSE(in->error, "\"periodic\"[%zu] is not a pair of faces", i);
        for (int side = 0; side < 2; side++)
            STG_PROPAGATE(read_marked_face(in, "periodic", i, json_array_get(pair, side), outline,
                                           side == 0 ? mark->vertex : mark->image));
    }
    for (size_t i = 0; i < far_faces; i++) {
        stg_boundary_mark *mark = &outline->mark[outline->marks++];
        mark->kind = STG_FAR_FIELD;
        STG_PROPAGATE(read_marked_face(in, "far_field.faces", i, item_of(in, "far_field.faces", i),
                                       outline, mark->vertex));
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

static stg_status read_outline(const reader *in, stg_outline *outline)
{
    const size_t cells = size_of(in, "cells");
    *outline = (stg_outline){
        .dimension = in->dimension,
        .vertices = in->vertices,
        .cells = (int32_t)cells,
        .x = calloc((size_t)in->vertices * in->dimension, sizeof *outline->x),
        .shape = calloc(cells, sizeof *outline->shape),
        .cell_vertex = calloc(cells << in->dimension, sizeof *outline->cell_vertex),
        .well_ordered = json_is_true(json_object_get(in->root, "ordered")),
    };
    STG_PROPAGATE(STG_ALLOCATED(outline->x && outline->shape && outline->cell_vertex, in->error));
    for (size_t v = 0; v < (size_t)in->vertices; v++)
        STG_PROPAGATE(read_vector(in, "vertices", v, &outline->x[v * in->dimension]));
    for (size_t i = 0; i < cells; i++) {
        STG_PROPAGATE(read_cell(in, i, outline));
        outline->well_ordered &= outline->shape[i] == outline->shape[0];
    }
    return read_marks(in, outline);
}

static int by_index(const void *a, const void *b)
{
    return *(const int32_t *)a - *(const int32_t *)b;
}

static int by_vertices(const void *a, const void *b)
{
    const stg_face_name *first = a, *second = b;
    return memcmp(first->vertex, second->vertex, sizeof first->vertex);
}

static stg_face_name as_set(stg_face_name name)
{
    qsort(name.vertex, STG_MAX_FACE_VERTICES, sizeof *name.vertex, by_index);
    return name;
}

static stg_status sort_face_names(reader *in, const stg_mesh *mesh)
{
    in->sorted = stg_face_names(mesh, &in->names);
    STG_PROPAGATE(STG_ALLOCATED(in->sorted, in->error));
    for (size_t i = 0; i < in->names; i++)
        in->sorted[i] = as_set(in->sorted[i]);
    qsort(in->sorted, in->names, sizeof *in->sorted, by_vertices);
    return STG_OK;
}

/* Reads entry i of `key`, and finds its face and its rank among the sorted names. */
static stg_status read_face(const reader *in, const char *key, size_t i, stg_face_name *name,
                            size_t *rank)
{
    STG_PROPAGATE(
        read_vertex_list(in, key, i, item_of(in, key, i), name->vertex, STG_MAX_FACE_VERTICES));
    const stg_face_name set = as_set(*name);
    const stg_face_name *found = bsearch(&set, in->sorted, in->names, sizeof set, by_vertices);
    if (!found)
        return STG_REFUSE(in->error, "\"%s\"[%zu] is not a face of any cell", key, i);
    name->face = found->face;
    *rank = (size_t)(found - in->sorted);
    return STG_OK;
}

static stg_status read_velocities(const reader *in, const stg_mesh *mesh, stg_state *state)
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
        double u[3] = {0};
        STG_TRY(read_face(in, "faces", i, &state->listed_face[i], &rank));
        STG_TRY(read_vector(in, "u", i, u));
        if (named[rank])
            STG_TRY(STG_REFUSE(in->error, "\"faces\"[%zu] is listed twice", i));
        const int32_t face = state->listed_face[i].face;
        for (int c = 0; c < in->dimension; c++) {
            if (has_u[face] && state->u[face * in->dimension + c] != u[c])
                STG_TRY(STG_REFUSE(in->error, "\"u\"[%zu] differs from its periodic image's", i));
            state->u[face * in->dimension + c] = u[c];
        }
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
        const int32_t outside = name.face - (mesh->faces - mesh->far_faces);
        STG_PROPAGATE(read_number(in, "far_field.rho", i, &state->rho_outside[outside]));
        STG_PROPAGATE(read_number(in, "far_field.e", i, &state->e_outside[outside]));
    }
    return STG_OK;
}

static stg_status read_values(const reader *in, const stg_mesh *mesh, stg_state *state)
{
    const json_t *step = json_object_get(in->root, "step");
    if (step && !is_whole_below(step, 1e15))
        return STG_REFUSE(in->error, "\"step\" must be a whole number from 0 to 1e15");
    state->step = (int64_t)json_number_value(step);
    STG_PROPAGATE(read_scalar(in, "gamma", &state->gamma));
    STG_PROPAGATE(read_scalar(in, "time", &state->time));
    if (json_object_get(in->root, "dt"))
        STG_PROPAGATE(read_scalar(in, "dt", &state->dt));
    for (int32_t cell = 0; cell < mesh->cells; cell++) {
        const size_t given = stg_cell_origin(mesh, cell);
        STG_PROPAGATE(read_number(in, "rho", given, &state->rho[cell]));
        STG_PROPAGATE(read_number(in, "e", given, &state->e[cell]));
        STG_PROPAGATE(read_number(in, "S", given, &state->S[cell]));
    }
    STG_PROPAGATE(read_velocities(in, mesh, state));
    return read_far_field(in, mesh, state);
}

stg_status stg_state_read(const char *path, stg_mesh **mesh, stg_state *state, stg_error *error)
{
    stg_status status = STG_OK;
    stg_outline outline = {0};
    json_t *root = NULL;
    *mesh = NULL;
    *state = (stg_state){0};
    STG_PROPAGATE(
        stg_json_read(path, "stagger-state", STG_STATE_VERSION, STG_MAX_STATE_BYTES, &root, error));
    reader in = {.root = root, .error = error};
    STG_TRY(read_sizes(&in));
    STG_TRY(read_outline(&in, &outline));

    const size_t bytes = ((size_t)outline.cells << outline.dimension) * sizeof *outline.cell_vertex;
    state->listed_cell_vertex = malloc(bytes);
    STG_TRY(STG_ALLOCATED(state->listed_cell_vertex, error));
    memcpy(state->listed_cell_vertex, outline.cell_vertex, bytes);

    STG_TRY(stg_mesh_build(&outline, mesh, error));
    STG_TRY(sort_face_names(&in, *mesh));
    STG_TRY(stg_state_allocate(state, *mesh, error));
    STG_TRY(read_values(&in, *mesh, state));
    STG_TRY(stg_state_check(state, *mesh, error));
done:
    if (status != STG_OK) {
        stg_error_prefix(error, "%s", path);
        stg_state_free(state);
        stg_mesh_free(*mesh);
        *mesh = NULL;
    }
    stg_outline_free(&outline);
    free(in.sorted);
    json_decref(root);
    return status;
}
