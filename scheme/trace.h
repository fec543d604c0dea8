/* The unknowns, and what a step hands out so that it can be checked. */
#ifndef STG_SCHEME_TRACE_H
#define STG_SCHEME_TRACE_H

#include "meshes/lanes.h"

/* One time level: rho, e, p and S by cell, and each component of u by face. */
typedef struct {
    stg_real *rho, *e, *p, *S, *u[3];
} stg_level;

stg_level stg_level_take(const stg_mesh *mesh, stg_pool *pool);

/* The values that a step used. j is a face of cell K, and k one of its dual faces sigma|tau. */
typedef struct {
    stg_real *rho_face, *e_face; /* [face] */
    stg_real *flux;              /* [j * cells + K]: F_{K,sigma} */
    stg_real *expansion;         /* [K]: sum u . A, the divergence of the old velocity times |K| */
    stg_real *dual_flux[2];      /* [k * cells + K]: F_{sigma,eps} and F_{tau,eps} */
    stg_real *u_dual[3], *nu;    /* [k * cells + K] */
    stg_real *force[3];          /* [face]: (p_L - p_K) A at the new level */
} stg_choices;

#endif
