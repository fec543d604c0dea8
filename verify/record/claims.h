/* The record of `stagger claims` (docs/claims.md). */
#ifndef STG_VERIFY_RECORD_CLAIMS_H
#define STG_VERIFY_RECORD_CLAIMS_H

#include "base/json.h"
#include "verify/claims/claims.h"

/* NULL if memory runs out. */
json_t *stg_claims_record(const stg_claims *tested);

#endif
