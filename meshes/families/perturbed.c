#include "meshes/families/family.h"

static stg_status generate(stg_grid asked, const stg_box *box, stg_raw_mesh *raw, stg_error *error)
{
    return stg_grid_raw_mesh(&asked, box, raw, error);
}

const stg_family stg_perturbed = {"perturbed", "vertices moved at random, afresh for each size",
                                  generate, .is_random = true};
