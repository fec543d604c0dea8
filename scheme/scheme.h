/* The staggered scheme of docs/scheme.md. Loops run over a batch of cells or faces at a time. */
#ifndef STG_SCHEME_SCHEME_H
#define STG_SCHEME_SCHEME_H

#include "meshes/lanes.h"
#include "scheme/trace.h"

typedef struct stg_solver stg_solver;

/* Dual face number k, eps = sigma|tau, in each cell of a batch. */
typedef struct {
    const stg_cell_batch *cells;
    int count, k;
    const stg_real *F;              /* from D_sigma into D_tau */
    const stg_real *const *u_sigma; /* [component][lane] */
    const stg_real *const *u_tau;
    const stg_real *nu_cell; /* alpha rho c |K|^((d-1)/d) / (dual faces in K) */
} stg_dual_faces;

/* What the paper leaves open. Each function fills its last arguments for every lane. */
typedef struct {
    const char *name, *summary;
    /* rho and e on internal faces, given u . A_{K,sigma}. It may read solver->old anywhere. */
    void (*face_values)(const stg_solver *solver, const stg_face_batch *faces, const stg_real *uA,
                        stg_real *rho_face, stg_real *e_face);
    void (*dual_values)(const stg_solver *solver, const stg_dual_faces *dual, stg_lanes *u_dual);
    void (*viscosity)(const stg_dual_faces *dual, stg_real *nu);
    bool may_give_negative_R; /* if so, the sign of R is shown but not judged */
} stg_variant;

typedef struct {
    const char *name, *summary;
    stg_real (*weight)(stg_face_kind kind); /* w: the share of R that each cell of a face takes */
} stg_source;

/* Both tables end with NULL. */
extern const stg_variant *const stg_variants[];
extern const stg_source *const stg_sources[];

/* The upwind choices, for other variants to reuse. */
void stg_upwind_face_values(const stg_solver *solver, const stg_face_batch *faces,
                            const stg_real *uA, stg_real *rho_face, stg_real *e_face);
void stg_upwind_dual_values(const stg_solver *solver, const stg_dual_faces *dual,
                            stg_lanes *u_dual);
void stg_full_viscosity(const stg_dual_faces *dual, stg_real *nu);

struct stg_solver {
    /* Set by the caller. */
    const stg_mesh *mesh;
    const stg_layout *layout;
    const stg_variant *variant;
    const stg_source *source;
    stg_real gamma, dt, alpha;
    const stg_real *rho_outside, *e_outside; /* beyond each far-field face */
    uint32_t seed;
    int64_t step;       /* the number of the old level */
    stg_choices *trace; /* filled by each step, unless NULL */

    stg_level old, new;
    stg_real *R;
    const stg_real *volume, *area[3];
    stg_real *viscous_area; /* alpha |K|^((d-1)/d) / (dual faces in K) */

    /* Scratch, by face slot: u . A, F and F e, all out of K, and w R. */
    stg_real *uA, *F, *Fe, *wR;
    /* Scratch, by half diamond: its new mass, and its share of the sums W and Q of step.c. */
    stg_real *mass, *W[3], *Q;
};

/* Step 4, the gas law. */
static inline stg_real stg_pressure(stg_real gamma, stg_real rho, stg_real e)
{
    return (gamma - 1) * rho * e;
}

/* Takes the arrays from the pool. The caller then puts the initial state into solver->new. */
stg_status stg_solver_prepare(stg_solver *solver, stg_pool *pool, stg_error *error);
/* The new level becomes the old one, and the next is computed. */
void stg_step(stg_solver *solver);

#endif
