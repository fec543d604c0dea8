#include "verify/state.h"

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
    *state = (stg_state){0};
}
