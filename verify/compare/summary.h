/* A summary is what a comparison needs of a study's results. A baseline is a stored summary. */
#ifndef STG_COMPARE_SUMMARY_H
#define STG_COMPARE_SUMMARY_H

#include "base/json.h"

/* Relative to the checkout, or to PREFIX/share/stagger. */
#define STG_BASELINE_PATH "refs/baseline.json"

/*
 * Gives {study, build, cases} from what stg_results_load gave. Each case is the results' own entry
 * with its `checks` and, if it has a record, what stg_quantities_of gives (quantities.h).
 */
json_t *stg_summary_of(const json_t *results);

/* Reads a baseline file, or a folder of records: also that of a report, a night or a nightly site.
 */
stg_status stg_summary_load(const char *path, json_t **summary, stg_error *error);
bool stg_summary_is_baseline(const json_t *summary);

/* Fails unless every case passes its checks. */
stg_status stg_baseline_admits(const json_t *summary, stg_error *error);
/* Replaces the baseline file, whole or not at all, if the summary is admitted. */
stg_status stg_baseline_write(const char *path, const json_t *summary, const char *reason,
                              stg_error *error);

#endif
