/* Self-convergence in time: two results on one mesh are compared place by place. */
#ifndef STG_VERIFY_CONVERGENCE_SAME_MESH_H
#define STG_VERIFY_CONVERGENCE_SAME_MESH_H

#include "verify/measure/norms.h"

/* Their distances, as errors. Unknown unless they have as many cells and faces. */
stg_errors stg_same_mesh_compare(const stg_result *coarse, const stg_result *fine,
                                 const stg_eos *gas);

#endif
