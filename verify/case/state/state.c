#include "verify/case/state/state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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
    free(state->rho_before);
    free(state->F);
    free(state->p);
    free(state->rho_outside);
    free(state->e_outside);
    free(state->listed_cell_vertex);
    free(state->listed_face);
    *state = (stg_state){0};
}

/* NULL stays NULL. Clears *whole if memory runs out. */
static double *copy_of(const double *values, size_t count, bool *whole)
{
    double *copy = values ? calloc(count + 1, sizeof *copy) : NULL;
    *whole = *whole && (copy || !values);
    return copy ? memcpy(copy, values, count * sizeof *copy) : NULL;
}

stg_status stg_state_copy(const stg_mesh *mesh, const stg_state *given, stg_state *state,
                          stg_error *error)
{
    const size_t cells = (size_t)mesh->cells, faces = (size_t)mesh->faces,
                 far = (size_t)mesh->far_faces;
    bool whole = true;
    *state = (stg_state){given->gas, given->time, given->dt, given->step,
                         .rho = copy_of(given->rho, cells, &whole)};
    state->normal_only = given->normal_only;
    memcpy(state->gas_law, given->gas_law, sizeof state->gas_law);
    state->e = copy_of(given->e, cells, &whole);
    state->S = copy_of(given->S, cells, &whole);
    state->u = copy_of(given->u, faces * (size_t)mesh->dimension, &whole);
    state->rho_before = copy_of(given->rho_before, cells, &whole);
    state->F = copy_of(given->F, faces, &whole);
    state->rho_outside = copy_of(given->rho_outside, far, &whole);
    state->e_outside = copy_of(given->e_outside, far, &whole);
    return STG_ALLOCATED(whole, error);
}

uint64_t stg_state_hash(const stg_mesh *mesh, const stg_state *state)
{
    const size_t cells = (size_t)mesh->cells, dimension = (size_t)mesh->dimension;
    const double scalars[] = {state->gas.gamma, state->gas.p_inf, state->gas.covolume, state->time};
    uint64_t hash = stg_hash_doubles(1, scalars, 4);
    hash = stg_hash_doubles(hash, mesh->raw.x, (size_t)mesh->raw.vertices * dimension);
    hash = stg_hash_doubles(hash, state->rho, cells);
    hash = stg_hash_doubles(hash, state->e, cells);
    hash = stg_hash_doubles(hash, state->S, cells);
    hash = stg_hash_doubles(hash, state->rho_before, state->rho_before ? cells : 0);
    hash = stg_hash_doubles(hash, state->F, state->F ? (size_t)mesh->faces : 0);
    hash = stg_hash_doubles(hash, state->rho_outside, (size_t)mesh->far_faces);
    hash = stg_hash_doubles(hash, state->e_outside, (size_t)mesh->far_faces);
    for (int32_t far = 0; mesh->outflow_faces > 0 && far < mesh->far_faces; far++)
        hash = stg_hash_text(hash, mesh->outflow[far] ? "1" : "0");
    return stg_hash_doubles(hash, state->u, (size_t)mesh->faces * dimension);
}

static bool is_positive(double value)
{
    return value > 0 && isfinite(value);
}

static const char admitted[] = "this gas needs p + p_inf > 0 and covolume * rho < 1";

/* For a positive rho and e. Only the solver knows what a user's gas law admits. */
static bool is_admitted(const stg_state *state, double rho, double e)
{
    const stg_eos *gas = &state->gas;
    return *state->gas_law || stg_eos_is_ideal(gas) ||
           stg_eos_admits(gas, rho, stg_eos_pressure(gas, rho, e));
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
    if (state->rho_before && !is_positive(state->rho_before[cell]))
        return STG_REFUSE(error, "\"rho_before\"[%d] is %g; a density must be positive", given,
                          state->rho_before[cell]);
    if (!is_admitted(state, state->rho[cell], state->e[cell]))
        return STG_REFUSE(error, "cell %d has rho = %g and e = %g; %s", given, state->rho[cell],
                          state->e[cell], admitted);
    return STG_OK;
}

static stg_status check_scalars(const stg_state *state, stg_error *error)
{
    const struct {
        const char *key;
        double value;
    } scalars[] = {{"time", state->time},
                   {"dt", state->dt},
                   {"p_inf", state->gas.p_inf},
                   {"covolume", state->gas.covolume}};
    if (!is_positive(state->gas.gamma - 1))
        return STG_REFUSE(error, "\"gamma\" is %g; it must be above 1", state->gas.gamma);
    for (size_t i = 0; i < sizeof scalars / sizeof *scalars; i++)
        if (scalars[i].value != 0 && !is_positive(scalars[i].value))
            return STG_REFUSE(error, "\"%s\" is %g; it must be 0 or more", scalars[i].key,
                              scalars[i].value);
    return STG_OK;
}

stg_status stg_state_check(const stg_state *state, const stg_mesh *mesh, stg_error *error)
{
    STG_PROPAGATE(check_scalars(state, error));
    for (int32_t cell = 0; cell < mesh->cells; cell++)
        STG_PROPAGATE(check_cell(state, cell, stg_cell_origin(mesh, cell), error));
    for (size_t i = 0; i < (size_t)mesh->faces * mesh->dimension; i++)
        if (!isfinite(state->u[i]))
            return STG_REFUSE(error, "\"u\" holds a value that is not finite");
    for (int32_t face = 0; state->F && face < mesh->faces; face++)
        if (!isfinite(state->F[face]))
            return STG_REFUSE(error, "\"F\" holds a value that is not finite");
    for (int32_t i = 0; i < mesh->far_faces; i++) {
        const double rho = state->rho_outside[i], e = state->e_outside[i];
        const bool positive = is_positive(rho) && is_positive(e);
        if (!positive || !is_admitted(state, rho, e))
            return STG_REFUSE(error, "the far field has rho = %g and e = %g; %s", rho, e,
                              positive ? admitted : "both must be positive");
    }
    return STG_OK;
}

double stg_stored_flux_sign(const stg_mesh *mesh, int32_t face)
{
    /* No face of a grid, nor a diagonal of one, lies along (1, sqrt 2, sqrt 3). */
    double along = 0;
    for (int c = 0; c < mesh->dimension; c++)
        along += mesh->area[c][face] * sqrt(c + 1.0);
    return along > 0 ? 1 : -1;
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
