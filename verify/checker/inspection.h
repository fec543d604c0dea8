/*
 * What the checker's passes share. A prime marks the new level. The size of a vector is its largest
 * component, which cannot underflow and is never more than its Euclidean norm.
 */
#ifndef STG_CHECKER_INSPECTION_H
#define STG_CHECKER_INSPECTION_H

#include "verify/checker/checker.h"
#include "verify/checker/tally.h"

/* In the order of the step, so that the first to fail is nearest to the cause. */
typedef enum {
    CHECK_FACE_VALUES,
    CHECK_VARIANT_FACE_VALUES,
    CHECK_MASS_FLUX,
    CHECK_FLUX_ANTISYMMETRY,
    CHECK_MASS,
    CHECK_INTERNAL_ENERGY,
    CHECK_GAS_LAW,
    CHECK_HALF_DIAMOND,
    CHECK_DUAL_FLUXES,
    CHECK_DUAL_MASS,
    CHECK_DUAL_VALUES,
    CHECK_VARIANT_DUAL_VALUES,
    CHECK_VISCOSITY,
    CHECK_MOMENTUM,
    CHECK_BOUNDARY,
    CHECK_DUALITY,
    CHECK_KINETIC_ENERGY,
    CHECK_REMAINDER_SIGN,
    CHECK_SOURCE,
    CHECK_PRIMAL_CONVECTION,
    CHECK_PRIMAL_MOMENTUM,
    CHECK_TOTAL_ENERGY,
    CHECKS
} stg_check_id;

/* One thread's findings in one step. */
typedef struct {
    stg_tally tally[CHECKS];
    stg_real remainder_load, outflow_load; /* the largest share used of each condition on dt */
} stg_findings;

/* What a half diamond hands to its face. Sums run over its dual faces. */
enum {
    HALF_FLUX,     /* F_{K,sigma} */
    HALF_MASS,     /* rho |K| / zeta */
    HALF_MASS_NEW, /* rho' |K| / zeta */
    HALF_OUTFLOW,  /* sum F */
    HALF_OUTFLOW_SIZE,
    HALF_INFLOW,    /* sum (max(-F, 0) + nu) */
    HALF_CONVECTED, /* sum F z */
    HALF_KINETIC,   /* sum psi */
    HALF_KINETIC_SIZE,
    HALF_MOMENTUM_SIZE,
    HALF_MOMENTUM, /* sum (F u + nu (u_sigma - u_tau)), one entry a component */
    HALF_VALUES = HALF_MOMENTUM + 3
};

/* What a face hands to its cells. Both add a SHARE as it is, and a FLUX with their own sign. */
enum {
    FACE_SPEED, /* the size of u */
    FACE_UA,    /* u . A, 0 on a wall */
    FACE_UA_SIZE,
    FACE_SOURCE_SHARE,
    FACE_CONVECTION_SHARE,
    FACE_CONVECTION_FLUX,
    FACE_CONVECTION_SIZE,
    FACE_ENERGY_SHARE,
    FACE_ENERGY_FLUX,
    FACE_ENERGY_SIZE,
    FACE_MOMENTUM_SIZE,
    FACE_MOMENTUM_SHARE,
    FACE_MOMENTUM_FLUX = FACE_MOMENTUM_SHARE + 3,
    FACE_VALUES = FACE_MOMENTUM_FLUX + 3
};

/* The kinds of face that a cell has, a bit for each stg_face_kind. */
enum { HAS_WALL = 1 << STG_WALL_FACE, HAS_FAR_FIELD = 1 << STG_FAR_FACE };

/* Dual face number k, sigma|tau, in each cell of a batch. */
typedef struct {
    const stg_cell_batch *cells;
    int count, k;
    const stg_real *F, *nu, *u_dual[3];
    const stg_real *const *u_sigma, *const *u_tau;
    const stg_real *speed_sigma, *speed_tau;
} stg_dual_view;

/* A variant as the manual defines it, written apart from scheme/. */
typedef struct {
    const char *name;
    /* Judges CHECK_VARIANT_FACE_VALUES on internal faces. */
    void (*judge_faces)(const stg_checker *checker, const stg_face_batch *faces);
    /* Judges CHECK_VARIANT_DUAL_VALUES. */
    void (*judge_dual_faces)(const stg_checker *checker, const stg_dual_view *dual);
    stg_real viscosity_relief; /* nu = max(0, standard nu - relief |F|) */
} stg_definition;

struct stg_checker {
    const stg_mesh *mesh;
    const stg_layout *layout;
    stg_checker_settings settings;
    const stg_definition *definition; /* NULL if none is asked for or known */
    const stg_step_trace *trace;      /* the step in hand */
    int64_t steps;                    /* those already judged */

    const stg_real *volume, *area[3];
    stg_real *section;   /* |K|^((d-1)/d) */
    stg_real *z, *z_new; /* an arbitrary face field, between 1 and 2 in size */
    uint8_t *face_kinds; /* by cell */
    stg_real *energy,
        *energy_size; /* by cell: the total energy balance's terms from the last step */
    stg_real *half[HALF_VALUES], *face[FACE_VALUES]; /* scratch */
    stg_real *duality, *duality_size;                /* by cell batch, then by face batch */

    stg_findings *findings; /* by thread */
    stg_findings total;
    stg_place first_failure[CHECKS]; /* step 0 if there is none */
    stg_pool pool;
};

static inline void stg_judge_cells(const stg_checker *checker, stg_check_id id,
                                   const stg_cell_batch *cells, const stg_balance *balance)
{
    stg_tally_add(&checker->findings[cells->thread].tally[id],
                  (stg_place){STG_AT_CELL, cells->first, checker->trace->step}, cells->count,
                  balance->sum, balance->size);
}

static inline void stg_judge_faces(const stg_checker *checker, stg_check_id id,
                                   const stg_face_batch *faces, const stg_balance *balance)
{
    stg_tally_add(&checker->findings[faces->thread].tally[id],
                  (stg_place){STG_AT_FACE, faces->first, checker->trace->step}, faces->count,
                  balance->sum, balance->size);
}

/* Leaves out the cells that have a face of one of these kinds. */
void stg_judge_cells_without(const stg_checker *checker, stg_check_id id,
                             const stg_cell_batch *cells, unsigned kinds, stg_balance *balance);

static inline void stg_raise(stg_real *largest, const stg_real *values, int count)
{
    stg_real found = *largest;
#pragma omp simd reduction(max : found)
    for (int i = 0; i < count; i++)
        found = stg_max(values[i], found);
    *largest = found;
}

/* How far a value lies outside the interval between a and b. A NaN value stays NaN. */
static inline stg_real stg_outside(stg_real value, stg_real a, stg_real b)
{
    return value - stg_min(stg_max(value, stg_min(a, b)), stg_max(a, b));
}

/* How far a value is from the upstream one. Where rounding could turn the flow, either will do. */
static inline stg_real stg_upstream_excess(stg_real value, stg_real in_K, stg_real in_L,
                                           stg_real uA, stg_real uA_size)
{
    const stg_real doubt = STG_ROUND_OFF_LIMIT * (STG_EPSILON * uA_size + STG_SMALLEST);
    return stg_outside(value, stg_select(uA >= -doubt, in_K, in_L),
                       stg_select(uA > doubt, in_K, in_L));
}

/* The larger in size of the worst component so far and another. A NaN in either stays. */
static inline stg_real stg_worse(stg_real worst, stg_real component)
{
    return stg_max(fabs(component), worst) + 0 * component;
}

/* The passes, in order. */
void stg_inspect_faces(void *context, const stg_face_batch *faces);
void stg_inspect_cells(void *context, const stg_cell_batch *cells);
void stg_inspect_dual_cells(void *context, const stg_face_batch *faces);
void stg_inspect_primal_forms(void *context, const stg_cell_batch *cells);

/* Part of the second pass, given each cell's sum of F. */
void stg_inspect_half_diamonds(const stg_checker *checker, const stg_cell_batch *cells,
                               const stg_balance *outflow);

/* NULL for a variant that the manual does not define. */
const stg_definition *stg_definition_of(const char *variant);

#endif
