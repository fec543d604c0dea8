/* The parts of a schedule: batches of cells and of faces, and the visits that a sweep pays them. */
#ifndef STG_MESHES_SWEEP_BATCHES_H
#define STG_MESHES_SWEEP_BATCHES_H

#include "meshes/mesh.h"
#include "meshes/sweep/route.h"

enum { STG_MAX_RUNS = 8 };
enum { STG_USUAL_PASSES = 4, STG_MOST_PASSES = 6 };
/*
 * Scratch entries for each thread. They are padded, because the processor prefetches within a page
 * and threads must not share one.
 */
enum { STG_THREAD_SLOTS = 8 * STG_LANES };

/*
 * Where each kind of neighbour starts in the index table of a batch: first for a batch of cells,
 * then for one of faces.
 */
enum { STG_TO_FACE = 0, STG_TO_FACE_SLOT = STG_MAX_FACES, STG_TO_SIGN = 2 * STG_MAX_FACES };
enum { STG_TO_CELL = 0, STG_TO_HALF_SLOT = 2 };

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
    int32_t slot;                        /* where these cells start in a scratch array */
    stg_route route;
} stg_cell_batch;

/* Faces first to first + count - 1, all of one kind. */
typedef struct {
    int32_t first;
    int count;
    int thread;
    stg_face_kind kind;
    int dimension;
    int sides;               /* 2, or 1 on the boundary */
    stg_lookup cell[2];      /* K and L */
    stg_lookup half_slot[2]; /* D_{K,sigma} and D_{L,sigma} in a scratch array */
    int32_t slot;            /* where these faces start in a scratch array */
    stg_route route;
} stg_face_batch;

typedef struct {
    int32_t batch;
    int pass;
} stg_visit;

typedef struct {
    stg_cell_batch *cells;
    stg_face_batch *faces;
    int32_t cell_batches, face_batches;
    int32_t face_slots, half_slots, cell_slots; /* the lengths of scratch arrays */
    bool keeps;
    int passes, threads, stages;
    /* Threads wait for each other between stages. */
    stg_visit *visits;
    int32_t *first_visit; /* [stage * threads + thread], and one past the end */
    stg_pool pool;
} stg_schedule;

#endif
