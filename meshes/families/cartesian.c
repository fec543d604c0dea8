#include "meshes/families/family.h"

static stg_status generate(stg_grid asked, const stg_box *box, stg_raw_mesh *raw, stg_error *error)
{
    asked.jitter = 0;
    return stg_grid_raw_mesh(&asked, box, raw, error);
}

const stg_family stg_cartesian = {"cartesian", "equal boxes, or the simplices that split them",
                                  generate, .is_random = false};
