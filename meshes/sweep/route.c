#include "meshes/sweep/route.h"

#include <string.h>

/* A shorter stretch spends more time outside its SIMD loop than indices would cost. */
enum { SHORTEST_MEAN_STRETCH = 8 };
enum { LINE = 16 }; /* indices in a cache line */

static bool continues(const stg_route_column *column, int lane)
{
    for (int n = 0; n < STG_MAX_ROUTE_COLUMNS; n++)
        if (column[n].index &&
            column[n].index[lane] != column[n].index[lane - 1] + !column[n].constant)
            return false;
    return true;
}

/* The index arrays lie in one block, so that reading each does not cost a cache miss. */
static stg_route by_indices(const stg_route_column *column, int lanes, stg_pool *pool)
{
    const size_t stride = (size_t)(lanes + LINE - 1) / LINE * LINE;
    size_t copies = 0;
    for (int n = 0; n < STG_MAX_ROUTE_COLUMNS; n++)
        copies += column[n].index && !column[n].lasting;
    int32_t *copy = stg_pool_take(pool, copies * stride, sizeof *copy);
    stg_route route = {0};
    for (int n = 0; copy && n < STG_MAX_ROUTE_COLUMNS; n++) {
        route.index[n] = column[n].index;
        if (column[n].index && !column[n].lasting) {
            route.index[n] = memcpy(copy, column[n].index, (size_t)lanes * sizeof *copy);
            copy += stride;
        }
    }
    return route;
}

stg_route stg_route_make(const stg_route_column column[STG_MAX_ROUTE_COLUMNS], int lanes,
                         bool by_index, stg_pool *pool)
{
    int first[STG_LANES + 1] = {0}, count = 1;
    for (int lane = 1; lane < lanes; lane++)
        if (!continues(column, lane))
            first[count++] = lane;
    first[count] = lanes;
    if (by_index || count * SHORTEST_MEAN_STRETCH > lanes)
        return by_indices(column, lanes, pool);

    stg_stretch *stretch = stg_pool_take(pool, (size_t)count, sizeof *stretch);
    for (int s = 0; stretch && s < count; s++) {
        stretch[s] = (stg_stretch){.lane = first[s], .count = first[s + 1] - first[s]};
        for (int n = 0; n < STG_MAX_ROUTE_COLUMNS; n++)
            stretch[s].start[n] = column[n].index ? column[n].index[first[s]] : 0;
    }
    return (stg_route){.stretches = count, .stretch = stretch};
}

void stg_route_fetch(const stg_route *route, int first_column, int columns, int lanes)
{
    enum { TO_READ = 0, INTO_L2 = 2 };
    for (int n = first_column; route->stretches == 0 && n < first_column + columns; n++)
        for (int lane = 0; route->index[n] && lane < lanes; lane += LINE)
            __builtin_prefetch(&route->index[n][lane], TO_READ, INTO_L2);
}
