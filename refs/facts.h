/* What a problem tells about itself once it is posed. refs/problem.h poses it. */
#ifndef STG_REFS_FACTS_H
#define STG_REFS_FACTS_H

#include "meshes/mesh.h"
#include "refs/riemann.h"

typedef enum { STG_RHO, STG_U, STG_P, STG_E, STG_FIELDS } stg_field;
/* "rho", "u", "p", "e" */
extern const char *const stg_field_names[STG_FIELDS];

typedef enum { STG_PLANAR, STG_RADIAL, STG_GENERAL } stg_symmetry;

typedef struct {
    const char *name, *summary;
    const char *caveat; /* what the scheme is known to do badly here, or NULL */
    const char *digest; /* the whole definition on one line, without the name and the cells */
    int dimension;
    stg_box box;
    stg_eos gas;
    double time;
    /* Bounds on |u| + c and on |u| up to the final time. Both are 0 if none is known. */
    double speed, flow_speed;
    bool has_exact, has_forcing;
    bool steady_outside; /* the far field does not change with time */
    stg_symmetry symmetry;
    double direction[3], centre[3]; /* of a planar and of a radial solution */
    double jump;                    /* direction . x at a tube's initial jump; else NaN */
    /* The L1 orders expected of a first-order scheme. NaN where theory promises none. */
    double order[STG_FIELDS];
} stg_problem_facts;

const stg_problem_facts *stg_problem_about(const stg_problem *problem);
/* NULL unless the solution is that of one Riemann problem. */
const stg_riemann *stg_problem_riemann(const stg_problem *problem);
/* The solution and the far field are read from stg_problem_at, which include/stagger.h declares. */

/* What the forcing adds to the time derivatives of rho, u and p. */
stg_gas stg_problem_forcing(const stg_problem *problem, const double x[3], double time);

/* The gas law's e, and 0 in a vacuum. */
double stg_internal_energy(const stg_gas *gas, const stg_eos *eos);

#endif
