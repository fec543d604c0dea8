/* The record of `stagger converge` (docs/formats.md). */
#ifndef STG_VERIFY_RECORD_CONVERGE_H
#define STG_VERIFY_RECORD_CONVERGE_H

#include "base/json.h"
#include "verify/convergence/converge.h"

/* NULL if memory runs out. */
json_t *stg_convergence_record(const stg_convergence *study);

#endif
