/* Finds one of many points, in a time that grows as the logarithm of their number. */
#ifndef STG_MESHES_POINT_TREE_H
#define STG_MESHES_POINT_TREE_H

#include "meshes/vector.h"

typedef struct {
    stg_xyz x;
    int32_t id;
    stg_xyz low, high; /* bounds of the branch whose middle this point is */
} stg_tree_point;

/* The points x with (x - through) . inwards >= -slack. */
typedef struct {
    stg_xyz through, inwards;
    double slack;
} stg_half_space;

typedef struct {
    int count;
    stg_half_space side[6];
    int32_t ignored; /* an id that is never found */
} stg_region;

/* Orders points that have their x and id into a k-d tree. */
void stg_point_tree_build(stg_tree_point *points, size_t count);
/* The id of some point in the region, or -1. */
int32_t stg_point_tree_find(const stg_tree_point *points, size_t count, const stg_region *region);
/* The same, for the points within `reach` of x along each axis. */
int32_t stg_point_tree_near(const stg_tree_point *points, size_t count, stg_xyz x, double reach);
/* The id of the point that is nearest to x, or -1 if there are none. */
int32_t stg_point_tree_nearest(const stg_tree_point *points, size_t count, stg_xyz x);

#endif
