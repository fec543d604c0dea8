#include "meshes/sweep/behind.h"

static int32_t nth_behind(const stg_mesh *mesh, int32_t face, int side, int n)
{
    const int32_t K = mesh->face_cell[side][face];
    const stg_shape *shape = stg_cell_shape(mesh, K);
    const int ahead = (uint8_t)mesh->face_local[side][face], opposite = shape->opposite[ahead];
    if (opposite < 0)
        return stg_cell_beyond(mesh, K, n + (n >= ahead));
    return n == 0 ? stg_cell_beyond(mesh, K, opposite) : K;
}

static stg_route route_behind(const stg_mesh *mesh, const stg_face_batch *faces, int depth,
                              stg_pool *pool)
{
    int32_t cell[2 * 3][STG_LANES];
    stg_route_column column[STG_MAX_ROUTE_COLUMNS] = {
        {&mesh->face_cell[0][faces->first], .lasting = true},
        {&mesh->face_cell[1][faces->first], .lasting = true}};
    for (int n = 0; n < 2 * depth; n++) {
        for (int i = 0; i < faces->count; i++)
            cell[n][i] = nth_behind(mesh, faces->first + i, n % 2, n / 2);
        column[2 + n].index = cell[n];
    }
    return stg_route_make(column, faces->count, false, pool);
}

stg_behind stg_behind_find(const stg_mesh *mesh, const stg_schedule *schedule, stg_pool *pool)
{
    stg_behind behind = {1,
                         stg_pool_take(pool, (size_t)schedule->face_batches, sizeof *behind.route),
                         schedule->faces};
    for (int32_t b = 0; b < schedule->cell_batches; b++)
        if (schedule->cells[b].shape->opposite[0] < 0)
            behind.depth = mesh->dimension;
    for (int32_t b = 0; behind.route && b < schedule->face_batches; b++)
        if (schedule->faces[b].sides == 2)
            behind.route[b] = route_behind(mesh, &schedule->faces[b], behind.depth, pool);
    return behind;
}
