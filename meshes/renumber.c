#include "meshes/renumber.h"

#include <stdlib.h>
#include <string.h>

#include "meshes/sides.h"

/* Lists the cells that `start` reaches, nearest first, and stamps them. Returns their count. */
static int32_t sweep(const stg_mesh *mesh, int32_t start, int32_t stamp, int32_t *stamps,
                     int32_t *queue)
{
    int32_t count = 0;
    queue[count++] = start;
    stamps[start] = stamp;
    for (int32_t head = 0; head < count; head++)
        for (int j = 0; j < mesh->max_faces; j++) {
            const int32_t link = mesh->cell_face[stg_side_slot(mesh, stg_side(queue[head], j))];
            if (link >= 0 && stamps[stg_side_cell(link)] != stamp) {
                stamps[stg_side_cell(link)] = stamp;
                queue[count++] = stg_side_cell(link);
            }
        }
    return count;
}

/* The second sweep of each connected part starts from the far end that the first one found. */
static void order_by_fronts(const stg_mesh *mesh, int32_t *stamps, int32_t *order)
{
    int32_t listed = 0;
    for (int32_t cell = 0; cell < mesh->cells; cell++) {
        if (stamps[cell] != 0)
            continue;
        int32_t *part = &order[listed];
        const int32_t count = sweep(mesh, cell, 1, stamps, part);
        listed += sweep(mesh, part[count - 1], 2, stamps, part);
    }
}

static void group_by_shape(const stg_mesh *mesh, const int32_t *order, int32_t *grouped)
{
    int32_t next[STG_SHAPES + 1] = {0};
    for (int32_t cell = 0; cell < mesh->cells; cell++)
        next[mesh->raw.shape[cell] + 1]++;
    for (int shape = 0; shape < STG_SHAPES; shape++)
        next[shape + 1] += next[shape];
    for (int32_t i = 0; i < mesh->cells; i++)
        grouped[next[mesh->raw.shape[order[i]]]++] = order[i];
}

/* Moves an array of `size` bytes a cell into the new order. */
static inline void permute(const stg_mesh *mesh, void *array, size_t size, char *scratch)
{
    memcpy(scratch, array, size * mesh->cells);
    for (int32_t cell = 0; cell < mesh->cells; cell++)
        memcpy((char *)array + size * cell, scratch + size * mesh->origin[cell], size);
}

static void permute_cells(stg_mesh *mesh, const int32_t *new_number, char *scratch)
{
    permute(mesh, mesh->raw.shape, sizeof *mesh->raw.shape, scratch);
    permute(mesh, mesh->raw.cell_vertex, sizeof(int32_t) << mesh->dimension, scratch);
    permute(mesh, mesh->volume, sizeof *mesh->volume, scratch);
    for (int j = 0; j < mesh->max_faces; j++) {
        int32_t *link = &mesh->cell_face[(size_t)j * mesh->cells];
        permute(mesh, link, sizeof *link, scratch);
        for (int32_t cell = 0; cell < mesh->cells; cell++)
            if (link[cell] >= 0)
                link[cell] =
                    stg_side(new_number[stg_side_cell(link[cell])], stg_side_local(link[cell]));
    }
}

stg_status stg_renumber_cells(stg_mesh *mesh, stg_error *error)
{
    stg_status status = STG_OK;
    const size_t cells = (size_t)mesh->cells;
    int32_t *new_number = NULL;
    /* First the stamps and the order, then room for a copy of any one array. */
    int32_t *scratch = calloc(cells << mesh->dimension, sizeof *scratch);
    mesh->origin = calloc(cells, sizeof *mesh->origin);
    STG_TRY(STG_ALLOCATED(scratch && mesh->origin, error));
    order_by_fronts(mesh, scratch, scratch + cells);
    group_by_shape(mesh, scratch + cells, mesh->origin);
    new_number = stg_given_order(mesh);
    STG_TRY(STG_ALLOCATED(new_number, error));
    permute_cells(mesh, new_number, (char *)scratch);
done:
    free(scratch);
    free(new_number);
    return status;
}
