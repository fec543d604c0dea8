/*
 * A mesh cut into batches of cells and of faces, and the order in which to visit them.
 *
 * A sweep makes four or six passes: faces, cells, and so on. A batch is visited as soon as its
 * neighbours have had the pass before, so that all of them pass over the mesh as one front. What a
 * pass hands to the next is kept in scratch arrays, whose slots are used again behind the front
 * and so stay in the cache. A schedule that `keeps` gives every place a slot of its own instead, so
 * that the scratch arrays can be read afterwards: a face's or a cell's slot is its number, that of
 * half diamond or dual face j of cell K is j * cells + K. Batches do not depend on the number of
 * threads, nor do results.
 */
#ifndef STG_MESHES_SWEEP_SCHEDULE_H
#define STG_MESHES_SWEEP_SCHEDULE_H

#include "meshes/sweep/batches.h"

stg_status stg_schedule_create(const stg_mesh *mesh, int passes, int threads, bool keeps,
                               stg_schedule *schedule, stg_error *error);
void stg_schedule_free(stg_schedule *schedule);

typedef void stg_cell_loop(const void *context, const stg_cell_batch *cells);
typedef void stg_face_loop(const void *context, const stg_face_batch *faces);

/* A pass, if not NULL, may read what any earlier one wrote for the batch or its direct neighbours.
 */
typedef struct {
    stg_face_loop *first_faces;
    stg_cell_loop *first_cells;
    stg_face_loop *second_faces;
    stg_cell_loop *second_cells;
    stg_face_loop *third_faces; /* these two need a schedule of six passes */
    stg_cell_loop *third_cells;
} stg_passes;

void stg_sweep(const stg_schedule *schedule, const stg_passes *passes, const void *context);
/* One pass over the whole mesh. */
void stg_sweep_cells(const stg_schedule *schedule, stg_cell_loop *pass, const void *context);
void stg_sweep_faces(const stg_schedule *schedule, stg_face_loop *pass, const void *context);

/* The indices must outlive the lookup. */
stg_lookup stg_lookup_of(const int32_t *index, int count);
/*
 * Here `index` may be temporary. If the lookup has too many runs to do without it, it keeps `copy`,
 * or a copy in the pool if that is NULL.
 */
stg_lookup stg_lookup_lasting(const int32_t *index, const int32_t *copy, int count, stg_pool *pool);

#endif
