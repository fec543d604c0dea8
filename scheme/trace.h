/* The unknowns, and what a step hands out so that it can be checked. */
#ifndef STG_SCHEME_TRACE_H
#define STG_SCHEME_TRACE_H

#include "meshes/sweep/dual.h"
#include "meshes/sweep/lanes.h"

/* One time level: rho, e, p and S by cell, and each component of u by face. */
typedef struct {
    stg_real *rho, *e, *p, *S, *u[3];
    /* Pressure correction also remembers the last density, and the mass fluxes that led from it. */
    stg_real *rho_before, *F;
} stg_level;

/*
 * The values that a step used. They are its scratch arrays, so they can be read afterwards only if
 * the batch schedule keeps them. Then j is a face of cell K, and `at` is the slot of a dual face
 * sigma|tau.
 */
typedef struct {
    stg_real *rho_face, *e_face; /* [face] */
    stg_real *flux;              /* [j * cells + K]: F_{K,sigma} */
    stg_real *expansion;         /* [K]: sum u . A, the divergence of the old velocity times |K| */
    stg_real *sound_speed, *shock_speed; /* [K]: c, and the s of the shock viscosity */
    stg_real *dual_flux[2];              /* [at]: F_{sigma,eps} and F_{tau,eps} */
    stg_real *u_dual[3];                 /* [at] */
    stg_real *nu, *nu_hourglass; /* [at]: on u_sigma - u_tau, and on its hourglass part or NULL */
    stg_real *force[3];          /* [face]: (p_L - p_K) A at the new level */
    stg_real *u_predicted[3];    /* [face], with pressure correction */
} stg_choices;

/*
 * All that a time scheme of your own must hand out: its fluxes, as means over the step. Then
 *     |K| (rho' - rho) / dt + sum mass = 0                                     in each cell,
 *     (m' u' - m u) / dt + sum momentum + (p_L - p_K) A = 0                    in each dual cell,
 *     (E' - E) / dt + sum energy + sum w sum kinetic = 0                       in each cell,
 * with E = |K| rho e + sum w m |u|^2 / 2 + held.
 */
typedef struct {
    stg_real *mass, *energy;         /* by face, out of K; energy includes the pressure's work */
    stg_real *p;                     /* by cell */
    stg_real *momentum[3], *kinetic; /* by link, out of D_sigma */
    stg_real *held; /* by cell: energy that is in no field after the step, as S is; starts as 0 */
} stg_ledger;

/*
 * A time scheme fills in either the ledger or the choices above. That decides which checks it gets.
 */
typedef enum { STG_FORM_LEDGER, STG_FORM_EXPLICIT, STG_FORM_PROJECTION } stg_form;

/* W and Q of explicit.c, by boundary face, from which the budgets of an unchecked run follow. */
typedef struct {
    stg_real *W[3], *Q;
} stg_boundary_terms;

#endif
