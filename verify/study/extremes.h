/* The least rho, e and R, and the worst drift, over the runs and levels of some cases. */
#ifndef STG_VERIFY_STUDY_EXTREMES_H
#define STG_VERIFY_STUDY_EXTREMES_H

#include "verify/study/entry.h"

/*
 * A new object with the keys `rho`, `e`, `R` and `drift`, for those that some run has. `drift` is
 * of the runs in double or a finer precision, and `drift_in_float` of the others. Where the least R
 * is of a scheme that does not promise R >= 0, `promised_R` is that of the schemes that do. Each is
 * {value, case, cells, passed, judged, status, reason}. A NaN is the worst value, and is null.
 * `passed` is of the run, and `status` of its check on the value, if it has one. `judged` is false
 * if no check could fail for the value. A drift has `total`: mass, momentum or energy.
 */
json_t *stg_study_extremes(const json_t *cases);
/* The same for one case. A study leaves out its controls, but this takes any. */
json_t *stg_case_extremes(const json_t *entry);

/* A new array of an entry's levels, or of its one run; empty if it has neither. */
json_t *stg_entry_runs(const json_t *entry);

#endif
