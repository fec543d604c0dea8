/* What the paper's scheme is known to do badly, so that no pass hides it. */
#ifndef STG_VERIFY_CONVERGENCE_CAVEATS_H
#define STG_VERIFY_CONVERGENCE_CAVEATS_H

#include "verify/case/setup.h"

/* A sentence on this problem; or NULL, as for any other scheme. */
const char *stg_caveat(const stg_setup *setup);

#endif
