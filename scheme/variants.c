/* A variant is one file and one entry here. */
#include "scheme/scheme.h"

extern const stg_variant stg_upwind, stg_muscl, stg_centred, stg_random;

/* clang-format off */
const stg_variant *const stg_variants[] = {
    &stg_upwind,
    &stg_muscl,
    &stg_centred,
    &stg_random,
    NULL,
};
/* clang-format on */
