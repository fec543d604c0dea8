/* A flow that is given by formulas, and what is left when it is put into the Euler equations. */
#ifndef STG_REFS_FORMULAS_EULER_H
#define STG_REFS_FORMULAS_EULER_H

#include "refs/eos.h"
#include "refs/formulas/program.h"

/* rho, u, v, w, p; or the equations for mass, the three momenta, and energy. */
enum { STG_OF_RHO, STG_OF_U, STG_OF_P = STG_OF_U + 3, STG_UNKNOWNS };

typedef struct stg_formulas {
    stg_graph graph;
    stg_node gas[STG_UNKNOWNS];

    /* All STG_ZERO until stg_formulas_derive sets them: */
    stg_node slope[STG_UNKNOWNS][STG_COORDINATES];
    stg_node rate[STG_UNKNOWNS];     /* the residuals of the equations for rho, u and p */
    stg_node terms[STG_UNKNOWNS];    /* the sum of the sizes of each one's terms */
    stg_node residual[STG_UNKNOWNS]; /* those of the conservative equations */
    stg_node force[3];               /* rho times the rate of u */
    stg_node carried_p, expansion;   /* the rate of p is carried_p + rho c^2 expansion */

    stg_program *gas_at, *residual_at;
    /* A number that changes wherever a formula may have a jump or a kink. NULL if none can. */
    stg_program *region_at;
    double size[STG_UNKNOWNS], range[STG_UNKNOWNS]; /* the size of u is that of |u| + c */
} stg_formulas;

stg_status stg_formulas_derive(stg_formulas *formulas, const stg_eos *gas, stg_error *error);
void stg_formulas_free(stg_formulas *formulas);

static inline stg_gas stg_gas_from(const double *unknowns, size_t stride)
{
    const double *u = unknowns + STG_OF_U * stride;
    return (stg_gas){unknowns[0], {u[0], u[stride], u[2 * stride]}, unknowns[STG_OF_P * stride]};
}

#endif
