#include "meshes/sweep/dual.h"

#include <string.h>

stg_dual_mesh stg_dual_of_diamonds(const stg_mesh *mesh, const stg_schedule *schedule)
{
    return (stg_dual_mesh){mesh, schedule,
                           .slots = schedule->keeps ? mesh->cells * mesh->max_dual_faces
                                                    : schedule->threads * STG_THREAD_SLOTS};
}

void stg_dual_ends(const stg_shape *shape, int k, int end[4])
{
    for (int n = 0; n < 2; n++) {
        end[n] = shape->dual[k][n];
        end[n + 2] =
            shape->dimension > 1 && shape->opposite[0] >= 0 ? shape->opposite[end[n]] : end[n];
    }
}

/* Appends a link, and stores its index in by_slot[2 slot + side]. */
static void add_link(stg_dual_mesh *dual, stg_link link, int32_t *by_slot)
{
    by_slot[2 * (ptrdiff_t)link.at + link.side] = dual->links;
    dual->link[dual->links++] = link;
}

/* Until all are listed, `twin` is the twin's place in `by_slot`. */
static void link_diamond(stg_dual_mesh *dual, int32_t K, int j, int32_t *by_slot)
{
    const stg_mesh *mesh = dual->mesh;
    const stg_shape *shape = stg_cell_shape(mesh, K);
    for (int k = 0; k < shape->dual_faces; k++) {
        int end[4];
        int32_t face[4];
        stg_dual_ends(shape, k, end);
        const int side = end[1] == j;
        for (int n = 0; n < 4; n++)
            face[n] = mesh->cell_face[end[n ^ side] * mesh->cells + K];
        const int32_t at = k * mesh->cells + K;
        if (end[side] == j)
            add_link(dual, (stg_link){face[0], face[1], face[2], face[3], 2 * at + !side, at, side},
                     by_slot);
    }
}

static void link_mac(stg_dual_mesh *dual, int32_t sigma, int n, int32_t *by_slot)
{
    const stg_mesh *mesh = dual->mesh;
    const int32_t at = n * mesh->faces + sigma, tau = dual->mac.tau[at];
    const int32_t half = dual->mac.half[1][at];
    if (dual->mac.half[0][at] < 0 && half < 0)
        return;
    /*
     * The twin is the same dual face seen from tau. Inside a cell its number is that of the cell's
     * side of tau, and a lateral one has the opposite direction.
     */
    const int back = n < 2 ? mesh->cell_sign[half] < 0 : n ^ 1;
    const int32_t twin = tau < mesh->faces ? 2 * (back * mesh->faces + tau) : -1;
    add_link(dual, (stg_link){sigma, tau, sigma, tau, twin, at, 0}, by_slot);
}

stg_status stg_dual_link(stg_dual_mesh *dual, stg_pool *pool, stg_error *error)
{
    const stg_mesh *mesh = dual->mesh;
    stg_pool scratch = {0};
    const size_t slots = (size_t)dual->slots;
    int32_t *by_slot = stg_pool_take(&scratch, 2 * slots, sizeof *by_slot);
    dual->link = stg_pool_take(pool, dual->around_a_face ? slots : 2 * slots, sizeof *dual->link);
    dual->first_link = stg_pool_take(pool, (size_t)mesh->faces + 1, sizeof *dual->first_link);
    const bool allocated = by_slot && dual->link && dual->first_link;
    for (int32_t sigma = 0; allocated && sigma < mesh->faces; sigma++) {
        dual->first_link[sigma] = dual->links;
        for (int n = 0; n < dual->around_a_face; n++)
            link_mac(dual, sigma, n, by_slot);
        for (int n = 0; dual->around_a_face == 0 && n < 2 && mesh->face_cell[n][sigma] >= 0; n++)
            link_diamond(dual, mesh->face_cell[n][sigma], mesh->face_local[n][sigma], by_slot);
        dual->first_link[sigma + 1] = dual->links;
    }
    for (int32_t n = 0; allocated && n < dual->links; n++)
        if (dual->link[n].twin >= 0)
            dual->link[n].twin = by_slot[dual->link[n].twin];
    stg_pool_free(&scratch);
    return STG_ALLOCATED(allocated, error);
}
