/* Self-convergence: the distances between two results, which stand in for their errors. */
#ifndef STG_VERIFY_CONVERGENCE_DIFFERENCES_H
#define STG_VERIFY_CONVERGENCE_DIFFERENCES_H

#include "verify/measure/diagnostics.h"

/* Of two results on one mesh. */
stg_errors stg_differences_in_time(const stg_result *coarse, const stg_result *fine,
                                   const stg_eos *gas);
/* Of results on any two meshes of one domain. */
stg_status stg_differences_in_space(const stg_problem_facts *facts, const stg_result *coarse,
                                    const stg_result *fine, stg_errors *differences,
                                    stg_error *error);
/* True if those of rho and e are of their running integrals along x. */
bool stg_differences_are_integrated(const stg_problem_facts *facts, const stg_result *result);
/* What the judge is given for a level, from its measurement and its differences from the last. */
stg_measurement stg_measured_by_differences(const stg_measurement *fine, double coarse_h,
                                            const stg_errors *differences);

#endif
