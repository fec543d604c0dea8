/* A variant is one file and one entry here. */
#include "scheme/scheme.h"

extern const stg_variant stg_upwind;

const stg_variant *const stg_variants[] = {
    &stg_upwind,
    NULL,
};
