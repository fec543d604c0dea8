/* The record of `stagger run` and `stagger identities`, and of each level of `converge`
 * (docs/formats.md). */
#ifndef STG_VERIFY_RECORD_RUN_H
#define STG_VERIFY_RECORD_RUN_H

#include "base/json.h"
#include "verify/run/run.h"

/* NULL if memory runs out. */
json_t *stg_run_record(const stg_run *run, bool with_plot_data);
/* Runs a case and makes its record. */
stg_status stg_case_record(const stg_case *spec, json_t **record, stg_error *error);

#endif
