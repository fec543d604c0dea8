/*
 * The dual mesh: which faces' dual cells touch. Diamonds meet inside cells, and each of their dual
 * faces is visited once, with its cell. MAC dual cells also meet on the cells' faces, and each of
 * their dual faces is visited twice, once with each of its two faces.
 */
#ifndef STG_MESHES_SWEEP_DUAL_H
#define STG_MESHES_SWEEP_DUAL_H

#include "meshes/dual_cells.h"
#include "meshes/sweep/schedule.h"

/* A dual face as D_sigma sees it. */
typedef struct {
    int32_t sigma, tau; /* a tau past the last face is a ghost, beyond the far field */
    /* The faces opposite them in a quadrilateral or hexahedral diamond mesh; else sigma and tau. */
    int32_t across_sigma, across_tau;
    int32_t twin; /* the link from tau; -1 for a ghost */
    int32_t at;   /* its index in arrays by dual face, if the schedule keeps them */
    int side;     /* 1 if the values in that slot are those seen from tau */
} stg_link;

/* The velocity along `axis` that lies beyond one or two far-field faces. */
typedef struct {
    int32_t face[2];
    int axis;
    int32_t sigma; /* whose side it lies beyond */
} stg_ghost;

/* Dual face n of each face of a batch. */
typedef struct {
    stg_lookup tau;
    stg_lookup half[2]; /* in a scratch array by half diamond, whose last place stands for none */
    int32_t slot;
} stg_mac_sides;

/*
 * MAC dual faces, by slot = n * faces + sigma. n = 0 and 1 lie inside K and L; the rest are
 * lateral.
 */
typedef struct {
    int32_t *tau;         /* sigma where there is no such dual face */
    int32_t *half[2];     /* j * cells + K of the two faces that give its flux, or -1 */
    int8_t *axis;         /* by face */
    int32_t *sigma;       /* by face: its own number */
    stg_mac_sides *sides; /* by batch * 2 d + n */
} stg_mac_cells;

typedef struct {
    const stg_mesh *mesh;
    const stg_schedule *schedule;
    stg_mac_cells mac; /* all NULL for diamonds */
    int around_a_face; /* dual faces that are visited with each face: 2 d for MAC, else 0 */
    int32_t slots;     /* the length of a scratch array by dual face */
    int32_t ghosts, links;
    stg_ghost *ghost;
    /* Only after stg_dual_link. Those of sigma are first_link[sigma] up to first_link[sigma + 1].
     */
    stg_link *link;
    int32_t *first_link;
} stg_dual_mesh;

static inline stg_dual_kind stg_kind_of_dual(const stg_dual_mesh *dual)
{
    return dual->mac.axis ? STG_MAC_CELLS : STG_DIAMONDS;
}

/* As stg_face_holds, without searching for the axis. */
static inline bool stg_dual_holds(const stg_dual_mesh *dual, int32_t face, int component)
{
    return !dual->mac.axis || dual->mac.axis[face] == component;
}

stg_dual_mesh stg_dual_of_diamonds(const stg_mesh *mesh, const stg_schedule *schedule);
/*
 * Both refuse a mesh whose cells are not boxes along the axes. MAC dual faces next to the boundary
 * never share a slot, so the budgets can read them after any step.
 */
stg_status stg_mesh_is_of_boxes(const stg_mesh *mesh, stg_error *error);
stg_status stg_dual_of_mac(const stg_mesh *mesh, const stg_schedule *schedule, stg_pool *pool,
                           stg_dual_mesh *dual, stg_error *error);
stg_status stg_dual_link(stg_dual_mesh *dual, stg_pool *pool, stg_error *error);

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares its first argument. */
#define STG_FOR_LINKS(eps, dual, sigma)                                  \
    for (const stg_link *eps = &(dual)->link[(dual)->first_link[sigma]]; \
         eps < &(dual)->link[(dual)->first_link[(sigma) + 1]]; eps++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The local numbers of sigma, tau, and the faces across from them, for dual face k of a diamond. */
void stg_dual_ends(const stg_shape *shape, int k, int end[4]);

#endif
