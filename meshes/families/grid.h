/* The generated meshes: a box of cubes, perhaps cut into simplices, with vertices moved at random.
 */
#ifndef STG_MESHES_GRID_H
#define STG_MESHES_GRID_H

#include "meshes/mesh.h"

enum { STG_MAX_KINKS = 12 };

/* The planes across each axis where a mesh will be bent, as rising shares of the box. */
typedef struct {
    int count[3];
    double share[3][STG_MAX_KINKS];
} stg_kinks;

typedef struct {
    stg_shape_id shape;
    int32_t cubes[3]; /* a side, 0 past the dimension */
    int halvings;     /* the grid that is drawn is 2^halvings times coarser, then subdivided */
    uint32_t seed;
    double jitter;
    stg_kinks kinks; /* the nearest layer of vertices is put on each, and only slides along it */
} stg_grid;

/* The first axis whose drawn grid lacks a layer of vertices for each kink, or -1. */
int stg_grid_axis_too_coarse(const stg_grid *grid);
int stg_cells_per_cube(stg_shape_id shape);
/* No seed folds a cell while the jitter is below this, and some draw flattens one at it. */
double stg_jitter_limit(int dimension);
/* The caller frees the raw mesh, even on failure. */
stg_status stg_grid_raw_mesh(const stg_grid *grid, const stg_box *box, stg_raw_mesh *raw,
                             stg_error *error);

#endif
