/* The unknowns at one time level, in the mesh's order, and the state file that stores them. */
#ifndef STG_VERIFY_CASE_STATE_STATE_H
#define STG_VERIFY_CASE_STATE_STATE_H

#include "base/hash.h"
#include "meshes/mesh.h"
#include "refs/eos.h"

enum { STG_STATE_VERSION = 3, STG_MAX_STATE_BYTES = 1 << 30 };

/* A face as a file names it. A periodic face has two names. */
typedef struct {
    int32_t vertex[STG_MAX_FACE_VERTICES]; /* -1 past the last */
    int32_t face;
} stg_face_name;

typedef struct {
    stg_eos gas;
    double time;
    double dt;    /* the step that led here, which S belongs to; 0 if unknown */
    int64_t step; /* steps taken since the initial data */
    double *rho, *e, *S;
    double *u; /* [face * dimension + c] */
    /* What pressure correction remembers: the last density, and by face the flux out of K. Or NULL.
     */
    double *rho_before, *F;
    bool normal_only; /* it is of the MAC layout */
    char gas_law[64]; /* its name if it is a user's, else "" */
    double *p;        /* the pressures of such a law after a run, which no file holds; else NULL */
    double *rho_outside, *e_outside; /* beyond each far-field face, the first being number 0 */
    /* How the file that was read listed its cells and faces, to save them alike. Else NULL. */
    int32_t *listed_cell_vertex;
    stg_face_name *listed_face;
    size_t listed_faces;
} stg_state;

/* Gives the state zeroed arrays. stg_state_free accepts a state of all zeros. */
stg_status stg_state_allocate(stg_state *state, const stg_mesh *mesh, stg_error *error);
void stg_state_free(stg_state *state);
/* Without the lists of a file. */
stg_status stg_state_copy(const stg_mesh *mesh, const stg_state *given, stg_state *state,
                          stg_error *error);
/* Of the vertices, the gas and the unknowns. */
uint64_t stg_state_hash(const stg_mesh *mesh, const stg_state *state);
/* Refuses values that no state file may hold. The message numbers cells as they were given. */
stg_status stg_state_check(const stg_state *state, const stg_mesh *mesh, stg_error *error);

/* Every name of every face, in the mesh's order. The caller frees them. NULL if out of memory. */
stg_face_name *stg_face_names(const stg_mesh *mesh, size_t *count);

/* 1 or -1: turns the flux out of K into that of a file, which does not depend on the numbering. */
double stg_stored_flux_sign(const stg_mesh *mesh, int32_t face);

/* On failure there is nothing to free. */
stg_status stg_state_read(const char *path, stg_mesh **mesh, stg_state *state, stg_error *error);
/* Writes no file that stg_state_read would refuse. */
stg_status stg_state_write(const char *path, const stg_mesh *mesh, const stg_state *state,
                           stg_error *error);
/* Tells before a run whether its last state could be saved, given the path and the mesh's size. */
stg_status stg_state_probe(const char *path, const stg_mesh *mesh, stg_error *error);

#endif
