/* A solver: a mesh, one choice of each kind, and two time levels. Symbols are docs/scheme.md's. */
#ifndef STG_SCHEME_SOLVER_H
#define STG_SCHEME_SOLVER_H

#include "meshes/sweep/behind.h"
#include "meshes/sweep/dual_loops.h"
#include "scheme/choice.h"
#include "scheme/compat/members.h"
#include "scheme/trace.h"

typedef struct stg_solver stg_solver;

/* ---- The kinds of choice. Each loop is made from a function of one place: see scheme.h. ---- */

/* Sums over the dual faces of each dual cell, and a value from them: dual_values/pre_pass.h. */
enum { STG_DUAL_SUMS = 4 };
typedef struct {
    stg_dual_loop *add_in_diamonds, *add_in_mac;
    stg_face_loop *close_diamonds, *close_mac;
} stg_dual_pre_pass;

/* u_eps. */
typedef struct {
    stg_choice about;
    stg_dual_loop *values;
    /*
     * These values diffuse like a viscosity nu = relief |F|, which `laplace` subtracts from its
     * own.
     */
    stg_real relief;
    const stg_dual_pre_pass
        *pre_pass;     /* if not NULL, it fills solver->by_face before `values` runs */
    bool looks_behind; /* in 1D it reads the dual flux of another cell */
    bool needs_cells;  /* it reads the cell that a dual face lies in, and MAC's lie in two */
} stg_dual_values;

/* rho_sigma and e_sigma on internal faces, and the dual face values that go with them. */
typedef struct {
    union {
        stg_choice about;
        struct {
            const char *name, *summary;
            bool may_give_negative_R;
        };
    };
    stg_face_loop *faces;
    const stg_dual_values *dual;       /* NULL for upwind */
    const stg_dual_values *sharp_dual; /* replaces `dual` where no `laplace` viscosity acts */
    /*
     * The variant gets this many arrays solver->by_cell[n], which `pre_pass` fills before each
     * step.
     */
    int cell_values;
    union {
        stg_cell_loop *pre_pass;
        stg_cell_loop *survey; /* its name in earlier releases */
    };

    STG_BATCHED_MEMBERS
} stg_variant;

/* It ends with NULL. */
extern const stg_variant *const stg_variants[];

/*
 * The acoustic viscosity alpha rho c, and which velocity differences it damps. nu is the same on
 * all dual faces of a cell, less the diffusion that upwinding already supplies.
 */
typedef struct {
    stg_choice about;
    stg_dual_loop *viscosities;
    bool hourglass;
} stg_stabiliser;

/* A further viscosity, which acts on u_sigma - u_tau whatever the stabiliser. */
typedef struct {
    stg_choice about;
    stg_cell_loop *speeds;
} stg_viscosity;

/* A cell's part of a dual cell. */
typedef struct {
    stg_real mass, rho, e, volume;
} stg_heated_cell;

/* An internal face, as one of its two cells sees it. */
typedef struct {
    stg_heated_cell own, other;
} stg_heated_face;

typedef struct {
    stg_choice about;
    stg_real w[3]; /* by stg_face_kind: the share of R that each cell of a face takes */
    stg_real (*share)(stg_heated_face sigma); /* if not NULL, it replaces w on internal faces */
} stg_source;

/* Sets new.S = sum w R, where R was made with the masses of this level. */
void stg_share_remainders(const stg_solver *solver, const stg_level *level);

typedef struct {
    stg_real gamma, p_inf, covolume;
} stg_constants;

/* result[i] from rho[i] and x[i]. The result may take the place of x. */
typedef void stg_gas_loop(stg_constants gas, int count, const stg_real *rho, const stg_real *x,
                          stg_real *result);

typedef struct {
    stg_choice about;
    stg_gas_loop *pressure, *sound_speed; /* from rho and e */
    stg_gas_loop *energy;                 /* from rho and p */
    bool stiffened; /* with no covolume, p + gamma p_inf = (gamma - 1) rho e */
} stg_gas_law;

/* Where the velocity lives: the choice `--layout`. */
typedef struct {
    stg_choice about;
    /* Sets the solver's dual mesh, areas, shares and viscous areas. */
    stg_status (*prepare)(stg_solver *solver, stg_pool *pool, stg_error *error);
    /*
     * Sets the mass fluxes through the dual faces. The MAC layout also sets their viscosities here.
     */
    stg_dual_loop *dual_fluxes;
    /* Removes from a vector what the velocity of a wall or of an internal face cannot have. */
    void (*project)(const stg_solver *solver, ptrdiff_t face, stg_real u[3]);
} stg_staggering;

typedef struct {
    stg_choice about;
    stg_form form;
    /* Both may be NULL. solver->own is for their use. */
    stg_status (*prepare)(stg_solver *solver, stg_pool *pool, stg_error *error);
    void (*release)(stg_solver *solver);
    /* From solver->old to solver->new and solver->R. */
    stg_status (*step)(stg_solver *solver, stg_error *error);
    int32_t most_cells[3]; /* by dimension, from 1; 0 for no limit of its own */
} stg_time_scheme;

enum { STG_MAX_CELL_VALUES = 16 };

struct stg_solver {
    /* Set by the caller. */
    const stg_mesh *mesh;
    const stg_variant *variant;
    const stg_dual_values *dual_values;
    const stg_stabiliser *stabiliser;
    const stg_viscosity *viscosity;
    const stg_source *source;
    const stg_gas_law *gas_law;
    const stg_staggering *staggering;
    const stg_time_scheme *time_scheme;
    union {
        stg_constants gas;
        stg_real gamma;
    };
    stg_real dt, alpha, upwinding;
    uint32_t seed;
    int64_t step; /* the number of the old level */

    stg_level old, new;
    stg_real *R;
    stg_real *rho_outside, *e_outside, *u_outside[3]; /* beyond each far-field face */
    stg_choices chosen;
    stg_ledger ledger;
    stg_boundary_terms boundary;
    stg_real *by_cell[STG_MAX_CELL_VALUES], *by_face; /* the variant's, and the dual values' */
    void *own;                                        /* the time scheme's */

    stg_schedule batches;
    const stg_schedule *schedule; /* &batches */
    stg_dual_mesh dual;
    stg_behind behind;
    /* True if the choices are made on the whole mesh before a step, and not as it goes along. */
    bool chooses_first;
    /*
     * The factor on the Courant number in face values: 1 centres them in time, and 0 leaves that to
     * the stages of a time scheme of higher order.
     */
    stg_real lead;
    const stg_real *volume, *area[3];
    stg_real *normal[3];               /* by wall face */
    stg_real share[STG_MAX_FACES + 1]; /* |D_{K,sigma}| / |K|, by the number of faces of K */
    stg_real *size, *viscous_area;     /* by cell: |K|^(1/d), and nu / (rho times a speed) */

    /*
     * Scratch, by face: u . A, and the upwind cell's rho and p less those of the cells upstream of
     * it.
     */
    stg_real *uA, *rise[2];
    stg_real *outflow, *energy_outflow; /* by cell: sum F and sum F e */
    /* By cell, times an area: the acoustic viscosity alpha rho c, and the shock viscosity rho s. */
    stg_real *nu_acoustic, *nu_shock;
    stg_real *half_mass, *half_sums[STG_DUAL_SUMS]; /* for a pre-pass of the dual cells */
    const stg_real *nu_hourglass_or_0; /* for the same, as a SIMD loop cannot skip a load */
};

/* `traced` keeps solver->chosen. Call stg_solver_free whatever it returns. */
stg_status stg_solver_prepare(stg_solver *solver, int threads, bool traced, stg_pool *pool,
                              stg_error *error);
void stg_solver_free(stg_solver *solver);
stg_level stg_level_take(const stg_solver *solver, stg_pool *pool);
/* Gives the new level's far field the velocities of u_outside. */
void stg_solver_impose(stg_solver *solver);
/* The new level becomes the old one, and the next is computed. */
stg_status stg_step(stg_solver *solver, stg_error *error);

static inline stg_real *stg_pool_zeros(stg_pool *pool, int32_t count)
{
    stg_real *zeros = stg_pool_reals(pool, count);
    return zeros ? memset(zeros, 0, (size_t)count * sizeof *zeros) : NULL;
}

/* The gas slides freely along a wall: u -= (u . n) n. */
static inline void stg_slide(const stg_solver *solver, int dimension, ptrdiff_t face, stg_real u[3])
{
    const ptrdiff_t wall = face - solver->mesh->internal_faces;
    stg_real normal_speed = 0;
    STG_FOR_COMPONENTS (c, dimension)
        normal_speed += u[c] * solver->normal[c][wall];
    STG_FOR_COMPONENTS (c, dimension)
        u[c] -= normal_speed * solver->normal[c][wall];
}

/* m_sigma = sum of rho_K |D_{K,sigma}| over the face's cells. */
static inline stg_real stg_mass_of_face(const stg_solver *solver, const stg_real *rho,
                                        ptrdiff_t face)
{
    stg_real m = 0;
    for (int side = 0; side < 2 && solver->mesh->face_cell[side][face] >= 0; side++) {
        const int32_t K = solver->mesh->face_cell[side][face];
        m += solver->share[stg_cell_shape(solver->mesh, K)->faces] * rho[K] * solver->volume[K];
    }
    return m;
}

#endif
