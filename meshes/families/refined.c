#include "meshes/families/family.h"

/* Halves the sides while all are even, the smallest is at least 4 and the largest at least 8. */
static int count_halvings(const int32_t cubes[3], int dimension)
{
    for (int halvings = 0;; halvings++) {
        bool long_enough = false;
        for (int c = 0; c < dimension; c++) {
            const int32_t side = cubes[c] >> halvings;
            if (side % 2 != 0 || side < 4)
                return halvings;
            long_enough = long_enough || side >= 8;
        }
        if (!long_enough)
            return halvings;
    }
}

static stg_status generate(stg_grid asked, const stg_box *box, stg_raw_mesh *raw, stg_error *error)
{
    asked.halvings = count_halvings(asked.cubes, stg_shapes[asked.shape].dimension);
    while (asked.halvings > 0 && stg_grid_axis_too_coarse(&asked) >= 0)
        asked.halvings--;
    return stg_grid_raw_mesh(&asked, box, raw, error);
}

const stg_family stg_refined = {"refined", "one random coarse mesh, subdivided", generate,
                                .is_random = true};
