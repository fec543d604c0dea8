/* Finds where a case file's formulas jump, and whether they may. */
#ifndef STG_REFS_CASE_JUMPS_H
#define STG_REFS_CASE_JUMPS_H

#include "refs/case/samples.h"

/* Of a field's range. The tail of a Gaussian may leave this much where a periodic box cuts it off.
 */
#define STG_NEGLIGIBLE_JUMP 1e-6

/*
 * Refuses a jump in a manufactured flow, and one in an exact solution that is no shock or contact.
 * Sets the waves of the facts, and the program of the regions.
 */
stg_status stg_test_jumps(stg_problem *problem, const stg_samples *samples, stg_error *error);

#endif
