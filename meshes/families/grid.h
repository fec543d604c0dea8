/* The generated meshes: a box of cubes, perhaps cut into simplices, with vertices moved at random.
 */
#ifndef STG_MESHES_GRID_H
#define STG_MESHES_GRID_H

#include "meshes/mesh.h"

typedef struct {
    stg_shape_id shape;
    int32_t cubes[3]; /* a side, 0 past the dimension */
    int halvings;     /* the grid that is drawn is 2^halvings times coarser, then subdivided */
    uint32_t seed;
    double jitter;
} stg_grid;

int stg_cells_per_cube(stg_shape_id shape);
/* No seed folds a cell while the jitter is below this, and some draw flattens one at it. */
double stg_jitter_limit(int dimension);
/* The caller frees the raw mesh, even on failure. */
stg_status stg_grid_raw_mesh(const stg_grid *grid, const stg_box *box, stg_raw_mesh *raw,
                             stg_error *error);

#endif
