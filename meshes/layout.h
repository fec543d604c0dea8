/*
 * A mesh cut into batches of cells and of faces, and the order in which to visit them.
 *
 * A sweep makes four passes: faces, cells, faces, cells. A batch is visited as soon as its
 * neighbours have had the pass before, so that all four pass over the mesh as one front. What a
 * pass hands to the next is kept in scratch arrays, whose slots are used again behind the front
 * and so stay in the cache. Batches do not depend on the number of threads, nor do results.
 */
#ifndef STG_MESHES_LAYOUT_H
#define STG_MESHES_LAYOUT_H

#include "base/pool.h"
#include "meshes/mesh.h"

enum { STG_LANES = 256, STG_MAX_RUNS = 8 };

/* An array index for each lane of a batch. */
typedef struct {
    int count;
    int runs; /* of consecutive indices; 0 if they are too many to list */
    int32_t run_start[STG_MAX_RUNS];
    int16_t run_length[STG_MAX_RUNS];
    const int32_t *index; /* only if runs is 0 */
} stg_lookup;

/* Cells first to first + count - 1, all of one shape. j numbers a cell's faces. */
typedef struct {
    int32_t first;
    int count;
    int thread;
    const stg_shape *shape;
    const int8_t *sign[STG_MAX_FACES]; /* A_{K,sigma} = sign * the mesh's area vector */
    stg_lookup face[STG_MAX_FACES];
    stg_lookup face_slot[STG_MAX_FACES]; /* the same faces in a scratch array */
    int32_t half_slot[STG_MAX_FACES];    /* where half diamond j starts in a scratch array */
} stg_cell_batch;

stg_face_kind stg_kind_of_face(const stg_mesh *mesh, int32_t face);

/* Faces first to first + count - 1, all of one kind. */
typedef struct {
    int32_t first;
    int count;
    int thread;
    stg_face_kind kind;
    int sides;               /* 2, or 1 on the boundary */
    stg_lookup cell[2];      /* K and L */
    stg_lookup half_slot[2]; /* D_{K,sigma} and D_{L,sigma} in a scratch array */
    int32_t slot;            /* where these faces start in a scratch array */
} stg_face_batch;

typedef struct {
    int32_t batch;
    int pass;
} stg_visit;

typedef struct {
    stg_cell_batch *cells;
    stg_face_batch *faces;
    int32_t cell_batches, face_batches;
    int32_t face_slots, half_slots; /* the lengths of scratch arrays */
    int threads, stages;
    /* Threads wait for each other between stages. */
    stg_visit *visits;
    int32_t *first_visit; /* [stage * threads + thread], and one past the end */
    stg_pool pool;
} stg_layout;

stg_status stg_layout_create(const stg_mesh *mesh, int threads, stg_layout *layout,
                             stg_error *error);
void stg_layout_free(stg_layout *layout);

/* A pass may read what any earlier pass wrote for the batch itself or for its direct neighbours. */
typedef struct {
    void (*first_faces)(void *context, const stg_face_batch *faces);
    void (*first_cells)(void *context, const stg_cell_batch *cells);
    void (*second_faces)(void *context, const stg_face_batch *faces);
    void (*second_cells)(void *context, const stg_cell_batch *cells);
} stg_passes;

void stg_sweep(const stg_layout *layout, const stg_passes *passes, void *context);

#endif
