/* How a loop over a batch finds its neighbours: by counting on from a start, or through indices. */
#ifndef STG_MESHES_SWEEP_ROUTE_H
#define STG_MESHES_SWEEP_ROUTE_H

#include <stdint.h>

#include "base/pool.h"

enum { STG_LANES = 256, STG_MAX_ROUTE_COLUMNS = 18 };

/* Lanes along which every column counts up by one, or stays the same if it is a constant one. */
typedef struct {
    int lane, count;
    int32_t start[STG_MAX_ROUTE_COLUMNS];
} stg_stretch;

/* A table with a row for each lane. It has stretches where they are long enough, else indices. */
typedef struct {
    int stretches;
    const stg_stretch *stretch;
    const int32_t *index[STG_MAX_ROUTE_COLUMNS];
} stg_route;

typedef struct {
    const int32_t *index; /* NULL for a column that is not used */
    bool lasting;         /* it outlives the route, and so need not be copied */
    bool constant;
} stg_route_column;

/* With `by_index` it never has stretches. */
stg_route stg_route_make(const stg_route_column column[STG_MAX_ROUTE_COLUMNS], int lanes,
                         bool by_index, stg_pool *pool);
/* Starts to bring the indices of some columns into the cache, if the route has indices. */
void stg_route_fetch(const stg_route *route, int first_column, int columns, int lanes);

#endif
