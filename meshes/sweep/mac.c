/* The dual mesh of the MAC layout, in which a face's dual cell is half of each of its cells. */
#include <math.h>

#include "meshes/sweep/dual.h"

/* A mesh file's coordinates are rounded, so its faces may lean by this much. */
static const double straight = 1e-9;

static stg_status find_axis(const stg_mesh *mesh, int32_t face, int8_t *axis, stg_error *error)
{
    const int32_t K = mesh->face_cell[0][face];
    if (stg_cell_shape(mesh, K)->opposite[0] < 0)
        return STG_REFUSE(error, "the MAC layout needs boxes, but cell %d is a %s",
                          stg_cell_origin(mesh, K), stg_cell_shape(mesh, K)->name);
    int along = 0;
    for (int c = 0; c < mesh->dimension; c++) {
        if (fabs(mesh->area[c][face]) > straight * stg_face_measure(mesh, face)) {
            *axis = (int8_t)c;
            along++;
        }
    }
    if (along != 1)
        return STG_REFUSE(error,
                          "the MAC layout needs faces that are normal to the axes, but cell %d has "
                          "a slanted one; --mesh cartesian has none",
                          stg_cell_origin(mesh, K));
    return STG_OK;
}

stg_status stg_mesh_is_of_boxes(const stg_mesh *mesh, stg_error *error)
{
    int8_t axis = 0;
    for (int32_t face = 0; face < mesh->faces; face++)
        STG_PROPAGATE(find_axis(mesh, face, &axis, error));
    return STG_OK;
}

static bool points_up(const stg_dual_mesh *dual, int32_t half)
{
    const int32_t face = dual->mesh->cell_face[half];
    return dual->mesh->cell_sign[half] * dual->mesh->area[dual->mac.axis[face]][face] > 0;
}

/* j * cells + K for the face of K that points up or down an axis. Every box has one. */
static int32_t half_towards(const stg_dual_mesh *dual, int32_t K, int axis, bool up)
{
    const stg_mesh *mesh = dual->mesh;
    int32_t half = K;
    for (int j = 1; j < mesh->max_faces; j++, half += mesh->cells)
        if (dual->mac.axis[mesh->cell_face[half]] == axis && points_up(dual, half) == up)
            break;
    return half;
}

static int32_t half_of(const stg_mesh *mesh, int32_t face, int side)
{
    return mesh->face_local[side][face] * mesh->cells + mesh->face_cell[side][face];
}

static void find_inside(const stg_dual_mesh *dual, int32_t sigma, int side)
{
    const stg_mesh *mesh = dual->mesh;
    const int32_t K = mesh->face_cell[side][sigma], at = side * mesh->faces + sigma;
    if (K < 0)
        return;
    const int32_t own = half_of(mesh, sigma, side);
    const int32_t across = half_towards(dual, K, dual->mac.axis[sigma], !points_up(dual, own));
    dual->mac.half[0][at] = own;
    dual->mac.half[1][at] = across;
    dual->mac.tau[at] = mesh->cell_face[across];
}

/* Side n of D_sigma is half a face of K and half a face of L. What lies on a wall is left out. */
static stg_status find_side(stg_dual_mesh *dual, int32_t sigma, int n, stg_error *error)
{
    const stg_mesh *mesh = dual->mesh;
    const int own_axis = (uint8_t)dual->mac.axis[sigma];
    const int axis = (own_axis + n / 2) % mesh->dimension;
    const int32_t at = n * mesh->faces + sigma, ghost = mesh->faces + dual->ghosts;
    int32_t tau = -1;
    for (int side = 0; side < 2 && mesh->face_cell[side][sigma] >= 0; side++) {
        const int32_t half = half_towards(dual, mesh->face_cell[side][sigma], axis, n % 2);
        const int32_t face = mesh->cell_face[half],
                      beyond = mesh->face_cell[mesh->cell_sign[half] > 0][face];
        if (stg_kind_of_face(mesh, face) == STG_WALL_FACE)
            continue;
        const bool up = points_up(dual, half_of(mesh, sigma, side));
        const int32_t next =
            beyond < 0 ? ghost : mesh->cell_face[half_towards(dual, beyond, own_axis, up)];
        if (tau >= 0 && next != tau)
            return STG_REFUSE(error,
                              "the MAC layout has no dual face for the slit, or the open "
                              "inner corner, at cell %d",
                              stg_cell_origin(mesh, mesh->face_cell[side][sigma]));
        if (next == ghost)
            dual->ghost[dual->ghosts] = (stg_ghost){
                {tau < 0 ? face : dual->ghost[dual->ghosts].face[0], face}, own_axis, sigma};
        dual->mac.half[side][at] = half;
        dual->mac.tau[at] = tau = next;
    }
    dual->ghosts += tau == ghost;
    return STG_OK;
}

/* Boxes have one shape, so every batch but the last is full. */
static int32_t slot_of_half(const stg_dual_mesh *dual, int32_t half)
{
    const int32_t K = half % dual->mesh->cells, j = half / dual->mesh->cells;
    return half < 0 ? dual->schedule->half_slots - 1
                    : dual->schedule->cells[K / STG_LANES].half_slot[j] + K % STG_LANES;
}

static stg_mac_sides sides_of(const stg_dual_mesh *dual, const stg_face_batch *faces, int n,
                              stg_pool *pool)
{
    const stg_mac_cells *mac = &dual->mac;
    const int32_t own = n * dual->mesh->faces + faces->first;
    stg_mac_sides sides = {.tau = stg_lookup_of(&mac->tau[own], faces->count)};
    bool kept = dual->schedule->keeps || faces->sides == 1;
    for (int i = 0; i < faces->count; i++)
        kept |= mac->tau[own + i] >= dual->mesh->faces;
    sides.slot =
        kept ? own : dual->around_a_face * dual->mesh->faces + faces->thread * STG_THREAD_SLOTS;
    for (int part = 0; part < 2; part++) {
        int32_t slot[STG_LANES] = {0};
        for (int i = 0; i < faces->count; i++)
            slot[i] = slot_of_half(dual, mac->half[part][own + i]);
        sides.half[part] = stg_lookup_lasting(slot, NULL, faces->count, pool);
    }
    return sides;
}

stg_status stg_dual_of_mac(const stg_mesh *mesh, const stg_schedule *schedule, stg_pool *pool,
                           stg_dual_mesh *dual, stg_error *error)
{
    const int around = 2 * mesh->dimension;
    if (2.0 * around * mesh->faces + 2.0 * schedule->threads * STG_THREAD_SLOTS > INT32_MAX)
        return STG_REFUSE(error, "the MAC layout has a limit of %d faces", INT32_MAX / 2 / around);
    *dual = (stg_dual_mesh){mesh, schedule, .around_a_face = around,
                            .slots = around * mesh->faces + schedule->threads * STG_THREAD_SLOTS};
    stg_mac_cells *mac = &dual->mac;
    mac->axis = stg_pool_take(pool, (size_t)mesh->faces, sizeof *mac->axis);
    STG_PROPAGATE(STG_ALLOCATED(mac->axis, error));
    for (int32_t face = 0; face < mesh->faces; face++)
        STG_PROPAGATE(find_axis(mesh, face, &mac->axis[face], error));

    mac->tau = stg_pool_take(pool, (size_t)dual->slots, sizeof(int32_t));
    for (int n = 0; n < 2; n++)
        mac->half[n] = stg_pool_take(pool, (size_t)dual->slots, sizeof(int32_t));
    mac->sigma = stg_pool_take(pool, (size_t)mesh->faces, sizeof(int32_t));
    mac->sides = stg_pool_take(pool, (size_t)around * schedule->face_batches, sizeof *mac->sides);
    dual->ghost = stg_pool_take(pool, (size_t)around * mesh->far_faces, sizeof(stg_ghost));
    STG_PROPAGATE(STG_ALLOCATED(!pool->exhausted, error));
    for (int n = 0; n < around; n++) {
        for (int32_t sigma = 0; sigma < mesh->faces; sigma++) {
            mac->tau[n * mesh->faces + sigma] = mac->sigma[sigma] = sigma;
            if (n < 2)
                find_inside(dual, sigma, n);
            else
                STG_PROPAGATE(find_side(dual, sigma, n, error));
        }
        for (int32_t b = 0; b < schedule->face_batches; b++)
            mac->sides[b * around + n] = sides_of(dual, &schedule->faces[b], n, pool);
    }
    return STG_ALLOCATED(!pool->exhausted, error);
}
