#include "verify/state.h"

#include <math.h>
#include <stdlib.h>

stg_status stg_state_allocate(stg_state *state, const stg_mesh *mesh, stg_error *error)
{
    const size_t cells = (size_t)mesh->cells;
    const size_t outside = (size_t)mesh->far_faces + 1;
    state->rho = calloc(cells, sizeof(double));
    state->e = calloc(cells, sizeof(double));
    state->S = calloc(cells, sizeof(double));
    state->u = calloc((size_t)mesh->faces * (size_t)mesh->dimension, sizeof(double));
    state->rho_outside = calloc(outside, sizeof(double));
    state->e_outside = calloc(outside, sizeof(double));
    return STG_ALLOCATED(state->rho && state->e && state->S && state->u && state->rho_outside &&
                             state->e_outside,
                         error);
}

void stg_state_free(stg_state *state)
{
    free(state->rho);
    free(state->e);
    free(state->S);
    free(state->u);
    free(state->rho_outside);
    free(state->e_outside);
    free(state->listed_cell_vertex);
    free(state->listed_face);
    *state = (stg_state){0};
}

static bool is_positive(double value)
{
    return value > 0 && isfinite(value);
}

static stg_status check_cell(const stg_state *state, int32_t cell, int32_t given, stg_error *error)
{
    if (!is_positive(state->rho[cell]))
        return STG_REFUSE(error, "\"rho\"[%d] is %g; a density must be positive", given,
                          state->rho[cell]);
    if (!is_positive(state->e[cell]))
        return STG_REFUSE(error, "\"e\"[%d] is %g; an internal energy must be positive", given,
                          state->e[cell]);
    if (!isfinite(state->S[cell]))
        return STG_REFUSE(error, "\"S\"[%d] is not finite", given);
    return STG_OK;
}

stg_status stg_state_check(const stg_state *state, const stg_mesh *mesh, stg_error *error)
{
    if (!is_positive(state->gamma - 1))
        return STG_REFUSE(error, "\"gamma\" is %g; it must be above 1", state->gamma);
    if (state->time != 0 && !is_positive(state->time))
        return STG_REFUSE(error, "\"time\" is %g; it must be 0 or more", state->time);
    if (state->dt != 0 && !is_positive(state->dt))
        return STG_REFUSE(error, "\"dt\" is %g; it must be 0 or more", state->dt);
    for (int32_t cell = 0; cell < mesh->cells; cell++)
        STG_PROPAGATE(check_cell(state, cell, stg_cell_origin(mesh, cell), error));
    for (size_t i = 0; i < (size_t)mesh->faces * mesh->dimension; i++)
        if (!isfinite(state->u[i]))
            return STG_REFUSE(error, "\"u\" holds a value that is not finite");
    for (int32_t i = 0; i < mesh->far_faces; i++)
        if (!is_positive(state->rho_outside[i]) || !is_positive(state->e_outside[i]))
            return STG_REFUSE(error, "the far field has rho = %g and e = %g; both must be positive",
                              state->rho_outside[i], state->e_outside[i]);
    return STG_OK;
}

static stg_face_name name_in_cell(const stg_mesh *mesh, int32_t face, int side)
{
    stg_face_name name = {.face = face};
    const int count = stg_face_vertices(mesh, mesh->face_cell[side][face],
                                        mesh->face_local[side][face], name.vertex);
    for (int v = count; v < STG_MAX_FACE_VERTICES; v++)
        name.vertex[v] = -1;
    return name;
}

static bool same_vertices(const stg_face_name *a, const stg_face_name *b)
{
    for (int v = 0; v < STG_MAX_FACE_VERTICES; v++) {
        bool found = false;
        for (int w = 0; w < STG_MAX_FACE_VERTICES; w++)
            found |= a->vertex[v] == b->vertex[w];
        if (!found)
            return false;
    }
    return true;
}

stg_face_name *stg_face_names(const stg_mesh *mesh, size_t *count)
{
    stg_face_name *names = calloc((size_t)mesh->faces + mesh->internal_faces, sizeof *names);
    *count = 0;
    for (int32_t face = 0; names && face < mesh->faces; face++) {
        const stg_face_name in_K = name_in_cell(mesh, face, 0);
        const stg_face_name in_L = face < mesh->internal_faces ? name_in_cell(mesh, face, 1) : in_K;
        names[(*count)++] = in_K;
        if (!same_vertices(&in_K, &in_L))
            names[(*count)++] = in_L;
    }
    return names;
}
