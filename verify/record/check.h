/* Checks as records hold them: {name, value, relation, limit, status, ...} (docs/formats.md). */
#ifndef STG_VERIFY_RECORD_CHECK_H
#define STG_VERIFY_RECORD_CHECK_H

#include "base/json.h"
#include "verify/measure/check.h"

json_t *stg_checks_record(const stg_checks *checks);
/* Appends one check to an array, with a detail unless that is NULL, and returns it, borrowed. */
json_t *stg_record_check(json_t *checks, stg_check check, const char *detail);
/* The same for a yes or no. */
json_t *stg_record_that(json_t *checks, const char *name, bool holds, const char *detail);

/* A check that is missing or has no known status has failed. */
stg_check_status stg_recorded_status(const json_t *check);
stg_verdict stg_recorded_verdict(const json_t *checks);
bool stg_recorded_is_residual(const json_t *check);

static inline bool stg_recorded_failed(const json_t *check)
{
    return stg_recorded_status(check) >= STG_CHECK_OPEN;
}

static inline bool stg_recorded_pass(const json_t *checks)
{
    return stg_recorded_verdict(checks) == STG_VERDICT_PASS;
}

#endif
