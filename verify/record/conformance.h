/* The records of `stagger conformance` (docs/conformance.md). Both give NULL if memory runs out. */
#ifndef STG_VERIFY_RECORD_CONFORMANCE_H
#define STG_VERIFY_RECORD_CONFORMANCE_H

#include "base/json.h"
#include "verify/measure/check.h"

json_t *stg_conformance_record(const char *scheme, const stg_checks *checks,
                               const stg_checks *departures);
/* That of --list. */
json_t *stg_variants_record(void);

#endif
