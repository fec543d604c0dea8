/* Self-convergence: a planar flow's means over even slabs, which two meshes can be compared on. */
#ifndef STG_VERIFY_CONVERGENCE_SLABS_H
#define STG_VERIFY_CONVERGENCE_SLABS_H

#include "verify/measure/norms.h"

/* On slabs as thick as the coarse cells. */
stg_status stg_slabs_compare(const stg_problem_facts *facts, const stg_result *coarse,
                             const stg_result *fine, stg_errors *differences, stg_error *error);

#endif
