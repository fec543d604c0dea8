/* The head of a run's record: what was solved, on which mesh, and by what. */
#ifndef STG_VERIFY_DESCRIBE_H
#define STG_VERIFY_DESCRIBE_H

#include "verify/case/setup.h"

/* All that holds for any solver. Both give NULL if memory runs out. */
json_t *stg_describe_setup(const stg_setup *setup, int64_t steps);
/* The same, with the choices of the scheme. */
json_t *stg_describe_run(const stg_setup *setup, int64_t steps, int restarts);

#endif
