/*
 * Face values from a limited gradient of rho and of p in each cell. The gradient is the
 * least-squares one, so it is exact for a linear field on any mesh, away from the boundary.
 */
#ifndef STG_SCHEME_FACE_VALUES_GRADIENT_H
#define STG_SCHEME_FACE_VALUES_GRADIENT_H

#include "scheme/solver.h"

/*
 * The share in [0, 1] of the gradient that one face allows; a cell takes the least. `rise` is
 * grad q . (x_sigma - x_K), and not 0. `room`, of the same sign or 0, is how far q may go that way
 * before it passes every neighbour of K.
 */
typedef stg_real stg_gradient_limiter(stg_real rise, stg_real room);

/* Keeps the limited rises of rho and p to each face j in by_cell[2 j] and by_cell[2 j + 1]. */
enum { STG_GRADIENT_VALUES = 2 * STG_MAX_FACES };
void stg_limit_gradients(const stg_solver *solver, const stg_cell_batch *cells,
                         stg_gradient_limiter *limiter);
/* q_sigma = q_up + (1 - lead) rise as in limiter.h, held between the two cells' values. */
stg_face_loop stg_gradient_faces;

/* The `pre_pass` of a variant whose `faces` are stg_gradient_faces, with STG_GRADIENT_VALUES. */
#define STG_GRADIENT_LIMITER(name, limiter)                           \
    static void name(const void *solver, const stg_cell_batch *cells) \
    {                                                                 \
        stg_limit_gradients(solver, cells, limiter);                  \
    }

#endif
