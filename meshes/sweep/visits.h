/* The part of a schedule that orders the visits and hands out scratch slots. */
#ifndef STG_MESHES_SWEEP_VISITS_H
#define STG_MESHES_SWEEP_VISITS_H

#include "meshes/sweep/batches.h"

/* Needs the batches cut and given to threads, and the batch of each face. */
stg_status stg_order_visits(const stg_mesh *mesh, const int32_t *batch_of_face,
                            stg_schedule *schedule, stg_error *error);

#endif
