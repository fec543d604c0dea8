/*
 * What the checker's passes share. A prime marks the new level. The size of a vector is its largest
 * component, which cannot underflow and is never more than its Euclidean norm.
 */
#ifndef STG_CHECKER_INSPECTION_H
#define STG_CHECKER_INSPECTION_H

#include "verify/checker/settings.h"
#include "verify/checker/step.h"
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
    CHECK_SOUND_SPEED,
    CHECK_SHOCK_VISCOSITY,
    CHECK_VISCOSITY,
    CHECK_PREDICTION,
    CHECK_MOMENTUM,
    CHECK_BOUNDARY,
    CHECK_DUALITY,
    CHECK_KINETIC_ENERGY,
    CHECK_REMAINDER_SIGN,
    CHECK_SOURCE,
    CHECK_SOURCE_SHARES,
    CHECK_PRIMAL_CONVECTION,
    CHECK_PRIMAL_MOMENTUM,
    CHECK_TOTAL_ENERGY,
    CHECK_HELD_ENERGY,
    CHECK_CONSISTENCY,
    CHECKS
} stg_check_id;

/*
 * Every scheme goes through the same passes and balances. They differ in how the fluxes through a
 * dual cell's faces are summed: for the paper's scheme a cell at a time (half_diamonds.c), and for
 * the rest along the links of the dual mesh (links.c).
 */
typedef enum { PAPER = 1, EXPLICIT_MAC = 2, PROJECTION = 4, LEDGER = 8 } stg_family_of_checks;

/* One thread's findings in one step. */
typedef struct {
    stg_tally tally[CHECKS];
    stg_real remainder_load, outflow_load; /* the largest share used of each condition on dt */
} stg_tallies;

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
    FACE_SOURCE_FREEDOM, /* how far from w R a share may lie */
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

static inline bool stg_is_explicit(const stg_step_trace *trace)
{
    return trace->form == STG_FORM_EXPLICIT;
}

static const stg_lanes stg_no_lanes = {0};

/* The kinds of face that a cell has, a bit for each stg_face_kind. */
enum { HAS_WALL = 1 << STG_WALL_FACE, HAS_FAR_FIELD = 1 << STG_FAR_FACE };

/* Dual face number k, sigma|tau, in each cell of a batch. */
typedef struct {
    const stg_cell_batch *cells;
    int count, k;
    const stg_real *F, *nu, *nu_hourglass, *u_dual[3];
    const stg_real *const *u_sigma, *const *u_tau;
    const stg_real *speed_sigma, *speed_tau;
} stg_dual_view;

/* The choices as the manual defines them, written apart from scheme/. NULL where it does not. */
typedef struct {
    void (*judge_faces)(const stg_checker *checker, const stg_face_batch *faces);
    void (*judge_dual_faces)(const stg_checker *checker, const stg_dual_view *dual);
    void (*judge_links)(const stg_checker *checker,
                        int32_t sigma); /* instead, if there are links */
    stg_real (*shock_speed)(stg_real size, stg_real div_u);
    bool has_viscosity, hourglass, halves_R;
    stg_real relief; /* nu = max(0, standard nu - relief |F|) */
} stg_definitions;

struct stg_checker {
    const stg_mesh *mesh;
    stg_schedule *schedule;
    stg_checker_settings settings;
    stg_family_of_checks family;
    stg_definitions defined;
    const stg_step_trace *trace; /* the step in hand */
    int64_t steps;               /* those already judged */
    bool returns_all_heat;       /* in the step in hand, the sources add up to the remainders */

    const stg_real *volume, *area[3];
    stg_real *section;   /* |K|^((d-1)/d) */
    stg_real *z, *z_new; /* an arbitrary face field, between 1 and 2 in size */
    uint8_t *face_kinds; /* by cell */
    stg_real *energy,
        *energy_size; /* by cell: the total energy balance's terms from the last step */
    stg_real *half[HALF_VALUES], *face[FACE_VALUES]; /* scratch */
    stg_real *duality, *duality_size;                /* by cell batch, then by face batch */

    stg_tallies *findings; /* by thread */
    stg_tallies total;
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

/* One place at a time. Outside a sweep the thread is 0. */
static inline void stg_judge_at(const stg_checker *checker, int thread, stg_check_id id,
                                stg_place_kind kind, int32_t index, stg_real sum, stg_real size)
{
    stg_tally_add(&checker->findings[thread].tally[id],
                  (stg_place){kind, index, checker->trace->step}, 1, &sum, &size);
}

static inline void stg_judge_faces(const stg_checker *checker, stg_check_id id,
                                   const stg_face_batch *faces, const stg_balance *balance)
{
    stg_tally_add(&checker->findings[faces->thread].tally[id],
                  (stg_place){STG_AT_FACE, faces->first, checker->trace->step}, faces->count,
                  balance->sum, balance->size);
}

/* A trace is read in short pieces from many arrays, which the processor does not foresee. */
__attribute__((always_inline)) static inline void stg_fetch(const stg_real *values, int count)
{
    for (int i = 0; i < count; i += 64 / (int)sizeof *values)
        __builtin_prefetch(values + i, 0, 2);
}

static inline void stg_raise(stg_real *largest, const stg_real *values, int count)
{
    stg_real found = *largest;
#pragma omp simd reduction(max : found)
    for (int i = 0; i < count; i++)
        found = stg_max(values[i], found);
    *largest = found;
}

/* The largest component of a vector on each face of a batch, whose first lane is at `first`. */
static inline void stg_sizes_of(const stg_face_batch *faces, const stg_real *const vector[3],
                                ptrdiff_t first, stg_real *size)
{
    stg_lanes_clear(size);
    for (int c = 0; c < faces->dimension; c++) {
        const stg_real *component = vector[c] + first;
        STG_FOR_LANES (i, faces)
            size[i] = stg_max(size[i], fabs(component[i]));
    }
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
    const stg_real tolerance = STG_ROUND_OFF_LIMIT * (STG_EPSILON * uA_size + STG_SMALLEST);
    return stg_outside(value, stg_select(uA >= -tolerance, in_K, in_L),
                       stg_select(uA > tolerance, in_K, in_L));
}

/* The larger in size of the worst component so far and another. A NaN in either stays. */
static inline stg_real stg_worse(stg_real worst, stg_real component)
{
    return stg_max(fabs(component), worst) + 0 * component;
}

/* Leaves out the cells that have a face of one of these kinds. */
static inline void stg_judge_cells_without(const stg_checker *checker, stg_check_id id,
                                           const stg_cell_batch *cells, unsigned kinds,
                                           stg_balance *balance)
{
    const uint8_t *has = checker->face_kinds + cells->first;
    int left_out = 0;
#pragma omp simd reduction(+ : left_out)
    for (int i = 0; i < cells->count; i++) {
        const bool out = (has[i] & kinds) != 0;
        balance->sum[i] = stg_select(out, 0, balance->sum[i]);
        balance->size[i] = stg_select(out, 0, balance->size[i]);
        left_out += out;
    }
    stg_judge_cells(checker, id, cells, balance);
    checker->findings[cells->thread].tally[id].checked -= left_out;
}

/* The passes, in order: faces, cells, dual cells, and cells again. */
stg_face_loop stg_inspect_faces, stg_inspect_dual_cells;
stg_cell_loop stg_inspect_cells, stg_inspect_primal_forms;
/* Parts of the second: the gas law and the viscosity's speeds, which every scheme has; */
void stg_inspect_gas(const stg_checker *checker, const stg_cell_batch *cells);
/* and the diamonds, given each cell's sum of F. */
void stg_inspect_half_diamonds(const stg_checker *checker, const stg_cell_batch *cells,
                               const stg_balance *outflow);

/* Part of the third: judges the dual faces of each dual cell, and sums their fluxes by HALF_ value.
 */
void stg_sum_links(const stg_checker *checker, const stg_face_batch *faces,
                   stg_lanes sums[HALF_VALUES]);
/* Part of the last: the hourglass's kinetic fluxes, which need only cancel within each cell. */
void stg_inspect_hourglass(const stg_checker *checker, const stg_cell_batch *cells);
/* Before the sweep. */
bool stg_returns_all_heat(const stg_checker *checker);
/* After the sweep: that the fluxes which a user's time scheme hands out are consistent. */
void stg_inspect_ledger(const stg_checker *checker);

stg_definitions stg_definitions_of(const stg_checker_settings *settings,
                                   const stg_step_trace *like);

#endif
