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

stg_behind stg_behind_find(const stg_mesh *mesh, const stg_schedule *schedule, stg_pool *pool)
{
    stg_behind behind = {1,
                         stg_pool_take(pool, (size_t)schedule->face_batches, sizeof *behind.cell),
                         schedule->faces};
    for (int32_t b = 0; b < schedule->cell_batches; b++)
        if (schedule->cells[b].shape->opposite[0] < 0)
            behind.depth = mesh->dimension;
    for (int n = 0; n < 2 * behind.depth; n++) {
        int32_t *cell = stg_pool_take(pool, (size_t)mesh->internal_faces, sizeof *cell);
        if (pool->exhausted)
            break;
        for (int32_t face = 0; face < mesh->internal_faces; face++)
            cell[face] = nth_behind(mesh, face, n % 2, n / 2);
        for (int32_t b = 0; b < schedule->face_batches && schedule->faces[b].sides == 2; b++)
            behind.cell[b][n / 2][n % 2] =
                stg_lookup_of(&cell[schedule->faces[b].first], schedule->faces[b].count);
    }
    return behind;
}
