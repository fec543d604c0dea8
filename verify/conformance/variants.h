/* The variants that `make validate` tries, and what their choices declare. */
#ifndef STG_CONFORMANCE_VARIANTS_H
#define STG_CONFORMANCE_VARIANTS_H

#include "verify/case/choices.h"

/* What the choices of a case declare (scheme/choice.h), taken together. */
typedef struct {
    int face_order, dual_order, time_order; /* 0 where none can be tested */
    bool face_mid_step, dual_mid_step;
    bool keeps_contacts, bounded, compression_only, spares_linear, ideal_at_zero;
    bool may_give_negative_R, control, boxes_only, implicit;
    bool one_stage;    /* a step's trace holds the choices that it made at the old level */
    stg_phrase waives; /* names of checks, each between spaces */
    const stg_choice *law;
    stg_eos gas; /* the constants to try it with, but for gamma */
} stg_promises;

stg_status stg_promises_of(const stg_case *spec, stg_promises *promises, stg_error *error);
bool stg_promises_waive(const stg_promises *promises, const char *check);

typedef struct {
    stg_phrase name, options;
    stg_phrase traits; /* words for scripts/studies/validate.study */
} stg_listed_variant;

enum { STG_MAX_LISTED_VARIANTS = 256 };

/* Every entry of every table of scheme/, and the pairs that have code of their own. Gives the
 * count. */
int stg_variants_to_validate(stg_listed_variant variants[STG_MAX_LISTED_VARIANTS]);

#endif
