/* Self-convergence: a planar flow's means over even slabs, which two meshes can be compared on. */
#ifndef STG_VERIFY_CONVERGENCE_SLABS_H
#define STG_VERIFY_CONVERGENCE_SLABS_H

#include "base/json.h"
#include "verify/measure/result.h"

typedef struct {
    const stg_problem_facts *facts;
    size_t count;
    double (*mean)[STG_FIELDS]; /* NULL until it is filled; the caller frees it */
} stg_slabs;

/* An inspector for stg_case, whose first argument is the stg_slabs. */
void stg_slabs_fill(void *slabs, const stg_result *result);
/*
 * Adds "differences" to the finer run's record: the L1 distances per unit volume from slabs that
 * are twice as thick. Adds "scales" too. Does nothing unless both were filled.
 */
void stg_slabs_compare(const stg_slabs *coarse, const stg_slabs *fine, json_t *record);

#endif
