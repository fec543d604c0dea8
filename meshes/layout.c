#include "meshes/layout.h"

#include <stdlib.h>
#include <string.h>

#include "meshes/schedule.h"

/* A face batch holds back all its cells, so they must lie close together along the front. */
enum { WIDEST_SPAN_OF_CELLS = 8 * STG_LANES };

static int thread_of(const stg_mesh *mesh, const stg_layout *layout, int32_t cell)
{
    return (int)((int64_t)(cell / STG_LANES * STG_LANES) * layout->threads / mesh->cells);
}

/* Both count the batches, and fill them in once there is room. */
static void cut_cells(const stg_mesh *mesh, stg_layout *layout, int32_t *batch_of_cell)
{
    layout->cell_batches = 0;
    for (int32_t first = 0, end = 0; first < mesh->cells; first = end, layout->cell_batches++) {
        const stg_shape *shape = stg_cell_shape(mesh, first);
        while (end < mesh->cells && end - first < STG_LANES && stg_cell_shape(mesh, end) == shape)
            batch_of_cell[end++] = layout->cell_batches;
        if (layout->cells)
            layout->cells[layout->cell_batches] = (stg_cell_batch){
                first, end - first, .thread = thread_of(mesh, layout, first), .shape = shape};
    }
}

stg_face_kind stg_kind_of_face(const stg_mesh *mesh, int32_t face)
{
    if (face < mesh->internal_faces)
        return STG_INTERNAL_FACE;
    return face < mesh->internal_faces + mesh->wall_faces ? STG_WALL_FACE : STG_FAR_FACE;
}

static void cut_faces(const stg_mesh *mesh, stg_layout *layout, int32_t *batch_of_face)
{
    const int32_t *owner = mesh->face_cell[0];
    layout->face_batches = 0;
    for (int32_t first = 0, end = 0; first < mesh->faces; first = end, layout->face_batches++) {
        const stg_face_kind kind = stg_kind_of_face(mesh, first);
        while (end < mesh->faces && end - first < STG_LANES &&
               stg_kind_of_face(mesh, end) == kind &&
               abs(owner[end] - owner[first]) < WIDEST_SPAN_OF_CELLS)
            batch_of_face[end++] = layout->face_batches;
        if (layout->faces)
            layout->faces[layout->face_batches] = (stg_face_batch){
                first, end - first, .thread = thread_of(mesh, layout, owner[first]), .kind = kind,
                .sides = kind == STG_INTERNAL_FACE ? 2 : 1};
    }
}

static stg_lookup lookup_of(const int32_t *index, int count)
{
    stg_lookup lookup = {.count = count};
    for (int i = 0; i < count; i++) {
        if (i == 0 || index[i] != index[i - 1] + 1) {
            if (lookup.runs == STG_MAX_RUNS)
                return (stg_lookup){.count = count, .index = index};
            lookup.run_start[lookup.runs++] = index[i];
        }
        lookup.run_length[lookup.runs - 1]++;
    }
    return lookup;
}

/* For indices that will not outlive the call. */
static stg_lookup lasting_lookup_of(const int32_t *index, int count, stg_pool *pool)
{
    stg_lookup lookup = lookup_of(index, count);
    if (lookup.index) {
        int32_t *copy = stg_pool_take(pool, (size_t)count, sizeof *copy);
        lookup.index = copy ? memcpy(copy, index, (size_t)count * sizeof *copy) : NULL;
    }
    return lookup;
}

static void look_up_faces(const stg_mesh *mesh, const int32_t *batch_of_face, stg_layout *layout,
                          stg_cell_batch *cells)
{
    for (int j = 0; j < cells->shape->faces; j++) {
        const int32_t row = j * mesh->cells + cells->first;
        int32_t slot[STG_LANES] = {0};
        for (int i = 0; i < cells->count; i++) {
            const int32_t face = mesh->cell_face[row + i];
            const stg_face_batch *faces = &layout->faces[batch_of_face[face]];
            slot[i] = faces->slot + face - faces->first;
        }
        cells->sign[j] = &mesh->cell_sign[row];
        cells->face[j] = lookup_of(&mesh->cell_face[row], cells->count);
        cells->face_slot[j] = lasting_lookup_of(slot, cells->count, &layout->pool);
    }
}

static void look_up_cells(const stg_mesh *mesh, const int32_t *batch_of_cell, stg_layout *layout,
                          stg_face_batch *faces)
{
    for (int side = 0; side < faces->sides; side++) {
        const int32_t *cell = &mesh->face_cell[side][faces->first];
        const int8_t *local = &mesh->face_local[side][faces->first];
        int32_t slot[STG_LANES] = {0};
        for (int i = 0; i < faces->count; i++) {
            const stg_cell_batch *cells = &layout->cells[batch_of_cell[cell[i]]];
            slot[i] = cells->half_slot[local[i]] + cell[i] - cells->first;
        }
        faces->cell[side] = lookup_of(cell, faces->count);
        faces->half_slot[side] = lasting_lookup_of(slot, faces->count, &layout->pool);
    }
}

stg_status stg_layout_create(const stg_mesh *mesh, int threads, stg_layout *layout,
                             stg_error *error)
{
    stg_status status = STG_OK;
    *layout = (stg_layout){.threads = threads};
    int32_t *batch_of_cell = calloc((size_t)mesh->cells, sizeof *batch_of_cell);
    int32_t *batch_of_face = calloc((size_t)mesh->faces, sizeof *batch_of_face);
    STG_TRY(STG_ALLOCATED(batch_of_cell && batch_of_face, error));
    cut_cells(mesh, layout, batch_of_cell);
    cut_faces(mesh, layout, batch_of_face);
    layout->cells =
        stg_pool_take(&layout->pool, (size_t)layout->cell_batches, sizeof(stg_cell_batch));
    layout->faces =
        stg_pool_take(&layout->pool, (size_t)layout->face_batches, sizeof(stg_face_batch));
    STG_TRY(STG_ALLOCATED(layout->cells && layout->faces, error));
    cut_cells(mesh, layout, batch_of_cell);
    cut_faces(mesh, layout, batch_of_face);

    STG_TRY(stg_schedule(mesh, batch_of_face, layout, error));
    for (int32_t b = 0; b < layout->cell_batches; b++)
        look_up_faces(mesh, batch_of_face, layout, &layout->cells[b]);
    for (int32_t b = 0; b < layout->face_batches; b++)
        look_up_cells(mesh, batch_of_cell, layout, &layout->faces[b]);
    status = STG_ALLOCATED(!layout->pool.exhausted, error);
done:
    free(batch_of_cell);
    free(batch_of_face);
    return status;
}

void stg_layout_free(stg_layout *layout)
{
    stg_pool_free(&layout->pool);
    *layout = (stg_layout){0};
}
