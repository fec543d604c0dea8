/* The unknowns at one time level, in the mesh's order, and the state file that stores them. */
#ifndef STG_VERIFY_STATE_H
#define STG_VERIFY_STATE_H

#include "meshes/mesh.h"

typedef struct {
    double gamma, time;
    double dt;    /* the step that led here, which S belongs to; 0 if unknown */
    int64_t step; /* steps taken since the initial data */
    double *rho, *e, *S;
    double *u;                       /* [face * dimension + c] */
    double *rho_outside, *e_outside; /* beyond each far-field face, the first being number 0 */
} stg_state;

/* Gives the state zeroed arrays. stg_state_free accepts a state of all zeros. */
stg_status stg_state_allocate(stg_state *state, const stg_mesh *mesh, stg_error *error);
void stg_state_free(stg_state *state);

stg_status stg_state_read(const char *path, stg_mesh **mesh, stg_state *state, stg_error *error);
stg_status stg_state_write(const char *path, const stg_mesh *mesh, const stg_state *state,
                           stg_error *error);

#endif
