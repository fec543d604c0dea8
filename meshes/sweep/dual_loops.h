/* As loops.h, for a function of one dual face. The sweep lines up the velocities beside it. */
#ifndef STG_MESHES_SWEEP_DUAL_LOOPS_H
#define STG_MESHES_SWEEP_DUAL_LOOPS_H

#include "meshes/sweep/dual.h"
#include "meshes/sweep/loops.h"

/* sigma and tau, and the faces across the cell from them. A simplex's face is across from itself.
 */
enum { STG_SIGMA, STG_TAU, STG_ACROSS_SIGMA, STG_ACROSS_TAU, STG_ENDS };

/* eps = sigma|tau. */
typedef struct {
    int dimension;
    ptrdiff_t work, sigma, tau;
    stg_real u[STG_ENDS][3];
    const stg_real *const *scalar; /* [STG_SIGMA or STG_TAU][lane], if the visit was given one */
    ptrdiff_t lane;
    /* The slots of the half diamonds. On MAC there is one, for sigma, after all of those. */
    ptrdiff_t half[STG_ENDS];
    /* How many dual faces of that end's slot came before. Only a real count gives a SIMD loop. */
    stg_real earlier[2];
    /* Of diamonds: eps is dual face k of cell K. */
    stg_shape_id shape;
    int k;
    ptrdiff_t K, K_work;
} stg_dual_face;

/* One dual face of each cell, or of each face, of a batch. */
typedef struct {
    int count, dimension;
    int k; /* its number in each cell, or around each face */
    int32_t slot;
    const int32_t *sigma, *tau;
    const stg_real *u[STG_ENDS][3], *scalar[2];
    int32_t half_slot[STG_ENDS];
    stg_real earlier[2];
    const stg_cell_batch *cells; /* NULL on MAC */
    stg_shape_id shape;
    int32_t first_cell, cell_slot;
    const stg_lookup *halves; /* on MAC: the slots of the two face fluxes that are averaged */
} stg_dual_batch;

typedef void stg_dual_loop(const void *context, const stg_dual_batch *dual);

/*
 * stg_visit_diamonds does nothing on MAC, and stg_visit_mac nothing on diamonds. `scalar` is NULL,
 * or one more array by face to line up.
 */
static inline void stg_visit_diamonds(const stg_dual_mesh *dual, const stg_cell_batch *cells,
                                      stg_real *const u[3], const stg_real *scalar,
                                      stg_dual_loop *visit, const void *context)
{
    const stg_mesh *mesh = dual->mesh;
    stg_lanes copy[STG_MAX_FACES][4];
    const stg_real *lanes[STG_MAX_FACES][4] = {0};
    stg_real met[STG_MAX_FACES] = {0};
    if (dual->around_a_face > 0)
        return;
    for (int j = 0; j < cells->shape->faces; j++) {
        for (int c = 0; c < mesh->dimension; c++)
            lanes[j][c] = stg_gather(&cells->face[j], u[c], copy[j][c]);
        lanes[j][3] = scalar ? stg_gather(&cells->face[j], scalar, copy[j][3]) : NULL;
    }
    for (int k = 0; k < cells->shape->dual_faces; k++) {
        int end[STG_ENDS];
        stg_dual_ends(cells->shape, k, end);
        stg_dual_batch batch = {cells->count,
                                mesh->dimension,
                                k,
                                dual->schedule->keeps ? k * mesh->cells + cells->first
                                                      : cells->thread * STG_THREAD_SLOTS,
                                &mesh->cell_face[end[0] * mesh->cells + cells->first],
                                &mesh->cell_face[end[1] * mesh->cells + cells->first],
                                .scalar = {lanes[end[0]][3], lanes[end[1]][3]},
                                .earlier = {met[end[0]], met[end[1]]},
                                .cells = cells,
                                (stg_shape_id)(cells->shape - stg_shapes),
                                cells->first,
                                cells->slot};
        met[end[0]]++;
        met[end[1]]++;
        for (int n = 0; n < STG_ENDS; n++) {
            batch.half_slot[n] = cells->half_slot[end[n]];
            memcpy(batch.u[n], lanes[end[n]], sizeof batch.u[n]);
        }
        visit(context, &batch);
    }
}

static inline void stg_visit_mac(const stg_dual_mesh *dual, const stg_face_batch *faces,
                                 stg_real *const u[3], const stg_real *scalar, stg_dual_loop *visit,
                                 const void *context)
{
    const stg_schedule *schedule = dual->schedule;
    const stg_mac_cells *mac = &dual->mac;
    for (int n = 0; n < dual->around_a_face; n++) {
        const stg_mac_sides *sides =
            &mac->sides[(faces - schedule->faces) * dual->around_a_face + n];
        stg_lanes copy[4];
        stg_dual_batch batch = {faces->count,
                                faces->dimension,
                                n,
                                sides->slot,
                                &mac->sigma[faces->first],
                                &mac->tau[n * dual->mesh->faces + faces->first],
                                .half_slot = {schedule->half_slots + faces->slot},
                                .earlier = {(stg_real)n},
                                .halves = sides->half};
        for (int c = 0; c < faces->dimension; c++) {
            batch.u[STG_SIGMA][c] = batch.u[STG_ACROSS_SIGMA][c] = u[c] + faces->first;
            batch.u[STG_TAU][c] = batch.u[STG_ACROSS_TAU][c] =
                stg_gather(&sides->tau, u[c], copy[c]);
        }
        if (scalar) {
            batch.scalar[STG_SIGMA] = scalar + faces->first;
            batch.scalar[STG_TAU] = stg_gather(&sides->tau, scalar, copy[3]);
        }
        visit(context, &batch);
    }
}

/* One pass over the whole dual mesh. It needs a schedule that keeps its scratch arrays. */
static inline void stg_sweep_dual_faces(const stg_dual_mesh *dual, stg_real *const u[3],
                                        const stg_real *scalar, stg_dual_loop *visit,
                                        const void *context)
{
    const stg_schedule *schedule = dual->schedule;
    const int32_t batches =
        dual->around_a_face > 0 ? schedule->face_batches : schedule->cell_batches;
#pragma omp parallel for num_threads(schedule->threads)
    for (int32_t b = 0; b < batches; b++) {
        if (dual->around_a_face > 0)
            stg_visit_mac(dual, &schedule->faces[b], u, scalar, visit, context);
        else
            stg_visit_diamonds(dual, &schedule->cells[b], u, scalar, visit, context);
    }
}

STG_INLINE stg_dual_face stg_dual_face_at(const stg_dual_batch *dual, int dimension, ptrdiff_t i)
{
    stg_dual_face eps = {dimension,
                         dual->slot + i,
                         dual->sigma[i],
                         dual->tau[i],
                         .scalar = dual->scalar,
                         .lane = i,
                         .earlier = {dual->earlier[0], dual->earlier[1]},
                         .shape = dual->shape,
                         dual->k,
                         dual->first_cell + i,
                         dual->cell_slot + i};
#pragma GCC unroll 4
    for (int n = 0; n < STG_ENDS; n++) {
        eps.half[n] = dual->half_slot[n] + i;
        STG_FOR_COMPONENTS (c, dimension)
            /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): it loses the dimension. */
            eps.u[n][c] = dual->u[n][c][i];
    }
    return eps;
}

#define STG_DUAL_LOOP(name, function)                                                            \
    STG_INLINE void name##_visit(const void *context, const stg_dual_batch *dual, int dimension, \
                                 ptrdiff_t i)                                                    \
    {                                                                                            \
        function(context, stg_dual_face_at(dual, dimension, i));                                 \
    }                                                                                            \
    STG_INLINE void name##_in(int dimension, const void *context, const stg_dual_batch *dual)    \
    {                                                                                            \
        STG_BY_LANE(dual->count, name##_visit, context, dual, dimension);                        \
    }                                                                                            \
    __attribute__((flatten)) static void name(const void *context, const stg_dual_batch *dual)   \
    {                                                                                            \
        STG_IN_DIMENSION(dual->dimension, name##_in, context, dual);                             \
    }

#endif
