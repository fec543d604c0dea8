#include "scheme/scheme.h"

/* Barth and Jespersen: as much of the gradient as keeps the face within the neighbours' range. */
static stg_real share(stg_real rise, stg_real room)
{
    return stg_min(room / rise, 1);
}
STG_GRADIENT_LIMITER(pre_pass, share)

const stg_variant stg_barth = {
    .about = {"barth", "Barth and Jespersen's limiter", .order = 2, .mid_step = true,
              .keeps_contacts = true},
    .faces = stg_gradient_faces,
    .cell_values = STG_GRADIENT_VALUES,
    .pre_pass = pre_pass,
};
