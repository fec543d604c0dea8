/* Writes the state file of docs/state-file.md, an item at a time. */
#include <stdlib.h>

#include "base/file.h"
#include "base/json.h"
#include "verify/case/state/state.h"

typedef struct {
    FILE *stream;
    const stg_mesh *mesh;
    const stg_state *state;
    int32_t *cell_order;
    bool failed;
} writer;

/* Writes the text, then the value, which it takes over. A NULL value means that memory ran out. */
static void put(writer *out, const char *text, json_t *value)
{
    fputs(text, out->stream);
    out->failed |= !value || json_dumpf(value, out->stream, JSON_COMPACT | JSON_ENCODE_ANY) != 0;
    json_decref(value);
}

static const char *comma_before(size_t item)
{
    return item > 0 ? "," : "";
}

/* Like Jansson's own calls, it takes over its arguments and turns any NULL into a NULL result. */
static json_t *with(json_t *array, json_t *item)
{
    if (json_array_append_new(array, item) == 0)
        return array;
    json_decref(array);
    return NULL;
}

static json_t *vector_of(const stg_mesh *mesh, const double *vectors, int32_t i)
{
    json_t *row = json_array();
    for (int c = 0; c < mesh->dimension; c++)
        row = with(row, json_real(vectors[(size_t)i * mesh->dimension + c]));
    return row;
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

static void put_values(writer *out, const char *key, const double *values, const int32_t *order,
                       int32_t count)
{
    fprintf(out->stream, ",\"%s\":[", key);
    for (int32_t i = 0; i < count; i++)
        put(out, comma_before(i), json_real(values[order ? order[i] : i]));
    fputc(']', out->stream);
}

/* The scalars. The object is left open. */
static void put_head(writer *out)
{
    const stg_state *state = out->state;
    /* The oldest version that can hold the state, so that older programs read what they can. */
    const bool plain = stg_eos_is_ideal(&state->gas) && !*state->gas_law && !state->rho_before;
    const int version = out->mesh->outflow_faces > 0 ? 3 : plain ? 1 : 2;
    json_t *head =
        json_pack("{ss si sf sf sf sI sb}", "format", "stagger-state", "version", version, "gamma",
                  state->gas.gamma, "time", state->time, "dt", state->dt, "step",
                  (json_int_t)state->step, "ordered", out->mesh->origin == NULL);
    fputc('{', out->stream);
    out->failed |= !head || json_dumpf(head, out->stream, JSON_COMPACT | JSON_EMBED) != 0;
    json_decref(head);
    if (out->mesh->raw.unstructured)
        put(out, ",\"unstructured\":", json_true());
    if (state->normal_only)
        put(out, ",\"layout\":", json_string("mac"));
    if (!stg_eos_is_ideal(&state->gas)) {
        put(out, ",\"p_inf\":", json_real(state->gas.p_inf));
        put(out, ",\"covolume\":", json_real(state->gas.covolume));
    }
    if (*state->gas_law)
        put(out, ",\"gas_law\":", stg_json_string(state->gas_law));
}

static void put_mesh(writer *out, const stg_face_name *names, size_t count)
{
    const stg_mesh *mesh = out->mesh;
    const int32_t *listed = out->state->listed_cell_vertex;
    fputs(",\"vertices\":[", out->stream);
    for (int32_t v = 0; v < mesh->raw.vertices; v++)
        put(out, comma_before(v), vector_of(mesh, mesh->raw.x, v));
    fputs("],\"cells\":[", out->stream);
    for (int32_t i = 0; i < mesh->cells; i++) {
        const int32_t cell = out->cell_order[i];
        const int32_t *vertex =
            listed ? &listed[i << mesh->dimension] : stg_cell_vertices(mesh, cell);
        put(out, comma_before(i), vertex_list(vertex, stg_cell_shape(mesh, cell)->vertices));
    }
    fputs("],\"faces\":[", out->stream);
    for (size_t i = 0; i < count; i++)
        put(out, comma_before(i), face_list(mesh, names[i].vertex));
    fputc(']', out->stream);
}

static void put_fields(writer *out, const stg_face_name *names, size_t count)
{
    put_values(out, "rho", out->state->rho, out->cell_order, out->mesh->cells);
    put_values(out, "e", out->state->e, out->cell_order, out->mesh->cells);
    put_values(out, "S", out->state->S, out->cell_order, out->mesh->cells);
    fputs(",\"u\":[", out->stream);
    for (size_t i = 0; i < count; i++)
        put(out, comma_before(i), vector_of(out->mesh, out->state->u, names[i].face));
    fputc(']', out->stream);
    if (!out->state->rho_before)
        return;
    put_values(out, "rho_before", out->state->rho_before, out->cell_order, out->mesh->cells);
    fputs(",\"F\":[", out->stream);
    for (size_t i = 0; i < count; i++) {
        const int32_t face = names[i].face;
        put(out, comma_before(i),
            json_real(stg_stored_flux_sign(out->mesh, face) * out->state->F[face]));
    }
    fputc(']', out->stream);
}

static void put_boundaries(writer *out)
{
    const stg_mesh *mesh = out->mesh;
    size_t pairs = 0;
    fputs(",\"periodic\":[", out->stream);
    for (int32_t i = 0; i < mesh->raw.marks; i++) {
        const stg_boundary_mark *mark = &mesh->raw.mark[i];
        if (mark->kind == STG_PERIODIC)
            put(out, comma_before(pairs++),
                json_pack("[oo]", face_list(mesh, mark->vertex), face_list(mesh, mark->image)));
    }
    fputs("],\"far_field\":{\"faces\":[", out->stream);
    for (int32_t i = 0; i < mesh->far_faces; i++) {
        const int32_t face = stg_first_far_face(mesh) + i;
        int32_t vertex[STG_MAX_FACE_VERTICES];
        stg_face_vertices(mesh, mesh->face_cell[0][face], mesh->face_local[0][face], vertex);
        put(out, comma_before(i), face_list(mesh, vertex));
    }
    fputc(']', out->stream);
    put_values(out, "rho", out->state->rho_outside, NULL, mesh->far_faces);
    put_values(out, "e", out->state->e_outside, NULL, mesh->far_faces);
    for (int32_t i = 0; mesh->outflow_faces > 0 && i < mesh->far_faces; i++)
        put(out, i > 0 ? "," : ",\"outflow\":[", json_boolean(mesh->outflow[i]));
    fputs(mesh->outflow_faces > 0 ? "]}" : "}", out->stream);
}

/* Takes every number at its longest, so that the answer is known before the run. */
static double most_bytes(const stg_mesh *mesh)
{
    const double real = 25, index = 11, brackets = 2, keys = 1024;
    const double vector = brackets + real * mesh->dimension;
    const double face = brackets + index * stg_cell_shape(mesh, 0)->face_vertices;
    const double cell = brackets + index * (1 << mesh->dimension) + 3 * real;
    return keys + vector * mesh->raw.vertices + cell * mesh->cells + (face + vector) * mesh->faces +
           (3 * face + vector + 2 * real) * mesh->raw.marks;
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
    stg_status status = STG_OK;
    stg_output output = {0};
    writer out = {.mesh = mesh, .state = state, .cell_order = stg_given_order(mesh)};
    STG_TRY(STG_ALLOCATED(names && out.cell_order, error));
    STG_TRY(stg_output_open(&output, path, error));
    out.stream = output.stream;
    put_head(&out);
    put_mesh(&out, names, count);
    put_fields(&out, names, count);
    put_boundaries(&out);
    fputs("}\n", out.stream);
    STG_TRY(STG_ALLOCATED(!out.failed || ferror(out.stream), error));
    status = stg_output_commit(&output, error);
done:
    stg_output_discard(&output);
    free(out.cell_order);
    free(made);
    return status;
}
