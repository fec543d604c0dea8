/* Step 8: S_K = sum w R gives back to the internal energy what the kinetic energy loses. */
#include "scheme/scheme.h"

static stg_real all_of_it(stg_face_kind kind)
{
    return kind == STG_INTERNAL_FACE ? 0.5F : 1;
}

static stg_real none_of_it(stg_face_kind kind)
{
    (void)kind;
    return 0;
}

static stg_real as_printed(stg_face_kind kind)
{
    (void)kind;
    return 0.5F;
}

static const stg_source on = {"on", "the whole remainder returns as internal energy", all_of_it};
static const stg_source off = {"off", "no source: shocks move at the wrong speed", none_of_it};
static const stg_source printed = {"printed", "the paper's weight on every face: walls lose energy",
                                   as_printed};

const stg_source *const stg_sources[] = {&on, &off, &printed, NULL};
