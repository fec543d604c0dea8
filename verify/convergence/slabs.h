/* Self-convergence: a planar flow's means over even slabs, which two meshes can be compared on. */
#ifndef STG_VERIFY_CONVERGENCE_SLABS_H
#define STG_VERIFY_CONVERGENCE_SLABS_H

#include "verify/measure/norms.h"

typedef struct {
    const stg_problem_facts *facts;
    size_t count;
    double (*mean)[STG_FIELDS]; /* NULL until it is filled; the caller frees it */
} stg_slabs;

void stg_slabs_fill(stg_slabs *to, const stg_result *result);
/* The distances from slabs that are twice as thick, as errors. Unknown unless both were filled. */
stg_errors stg_slabs_compare(const stg_slabs *coarse, const stg_slabs *fine);

#endif
