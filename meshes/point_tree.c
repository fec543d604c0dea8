/* A branch is a range of points: its middle one, with the lower branch before and the upper after.
 */
#include "meshes/point_tree.h"

static double coordinate(stg_xyz x, int axis)
{
    return axis == 0 ? x.x : axis == 1 ? x.y : x.z;
}

/* Hoare's selection. Its pivots are scattered, as the points of a mesh come in regular orders. */
static void put_median_in_middle(stg_tree_point *points, ptrdiff_t count, int axis)
{
    const ptrdiff_t middle = count / 2;
    uint64_t scatter = (uint64_t)count;
    for (ptrdiff_t first = 0, last = count - 1; first < last;) {
        scatter = scatter * 0x9E3779B97F4A7C15U + 1;
        const ptrdiff_t chosen = first + (ptrdiff_t)(scatter >> 33) % (last - first + 1);
        const double pivot = coordinate(points[chosen].x, axis);
        ptrdiff_t up = first, down = last;
        while (up <= down) {
            while (coordinate(points[up].x, axis) < pivot)
                up++;
            while (coordinate(points[down].x, axis) > pivot)
                down--;
            if (up <= down) {
                const stg_tree_point kept = points[up];
                points[up++] = points[down];
                points[down--] = kept;
            }
        }
        first = down < middle ? up : first;
        last = middle < up ? down : last;
    }
}

void stg_point_tree_build(stg_tree_point *points, size_t count)
{
    if (count == 0)
        return;
    stg_xyz low = points[0].x, high = low;
    for (size_t i = 1; i < count; i++) {
        low = xyz_lowest(low, points[i].x);
        high = xyz_highest(high, points[i].x);
    }
    const stg_xyz size = xyz_minus(high, low);
    const int longest = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    put_median_in_middle(points, (ptrdiff_t)count, longest);
    const size_t middle = count / 2;
    points[middle].low = low;
    points[middle].high = high;
    stg_point_tree_build(points, middle);
    stg_point_tree_build(points + middle + 1, count - middle - 1);
}

/* False if the box lies wholly outside one of the region's sides. Exact for a single point. */
static bool may_meet(const stg_region *region, stg_xyz low, stg_xyz high)
{
    for (const stg_half_space *side = region->side; side < region->side + region->count; side++) {
        const stg_xyz n = side->inwards;
        const stg_xyz deepest = {n.x > 0 ? high.x : low.x, n.y > 0 ? high.y : low.y,
                                 n.z > 0 ? high.z : low.z};
        if (!(xyz_dot(xyz_minus(deepest, side->through), n) >= -side->slack))
            return false;
    }
    return true;
}

int32_t stg_point_tree_find(const stg_tree_point *points, size_t count, const stg_region *region)
{
    if (count == 0)
        return -1;
    const stg_tree_point *middle = &points[count / 2];
    if (!may_meet(region, middle->low, middle->high))
        return -1;
    if (middle->id != region->ignored && may_meet(region, middle->x, middle->x))
        return middle->id;
    const int32_t below = stg_point_tree_find(points, count / 2, region);
    return below >= 0 ? below : stg_point_tree_find(middle + 1, count - count / 2 - 1, region);
}

int32_t stg_point_tree_near(const stg_tree_point *points, size_t count, stg_xyz x, double reach)
{
    static const stg_xyz ways[6] = {{1, 0, 0},  {-1, 0, 0}, {0, 1, 0},
                                    {0, -1, 0}, {0, 0, 1},  {0, 0, -1}};
    stg_region cube = {.count = 6, .ignored = -1};
    for (int i = 0; i < 6; i++)
        cube.side[i] = (stg_half_space){x, ways[i], reach};
    return stg_point_tree_find(points, count, &cube);
}

typedef struct {
    stg_xyz x;
    double squared; /* its distance from the nearest point so far */
    int32_t id;
} search;

static double squared_distance(const stg_tree_point *points, size_t count, stg_xyz x)
{
    if (count == 0)
        return INFINITY;
    const stg_tree_point *middle = &points[count / 2];
    const stg_xyz gap = xyz_minus(x, xyz_lowest(xyz_highest(x, middle->low), middle->high));
    return xyz_dot(gap, gap);
}

static void come_nearer(const stg_tree_point *points, size_t count, search *best)
{
    const stg_tree_point *middle = &points[count / 2], *branch[2] = {points, middle + 1};
    const size_t size[2] = {count / 2, count - count / 2 - 1};
    const stg_xyz gap = xyz_minus(best->x, middle->x);
    if (xyz_dot(gap, gap) < best->squared)
        *best = (search){best->x, xyz_dot(gap, gap), middle->id};
    const double squared[2] = {squared_distance(branch[0], size[0], best->x),
                               squared_distance(branch[1], size[1], best->x)};
    for (int i = 0, side = squared[1] < squared[0]; i < 2; i++, side = !side)
        if (squared[side] < best->squared)
            come_nearer(branch[side], size[side], best);
}

int32_t stg_point_tree_nearest(const stg_tree_point *points, size_t count, stg_xyz x)
{
    search best = {x, INFINITY, -1};
    if (count > 0)
        come_nearer(points, count, &best);
    return best.id;
}
