/* The inside of a simulation. */
#ifndef STG_SIMULATION_PARTS_H
#define STG_SIMULATION_PARTS_H

#include "scheme/scheme.h"
#include "verify/checker/checker.h"
#include "verify/simulation/simulation.h"

struct stg_simulation {
    const stg_mesh *mesh;
    const stg_problem *problem;
    stg_layout layout;
    stg_pool pool;
    stg_solver solver;
    stg_checker *checker; /* NULL if the case checks positivity alone */
    stg_step_trace trace;
    int64_t steps; /* taken here */
    stg_real *rho_outside, *e_outside;
    double (*centre)[3]; /* of the cells, then of the faces; only with forcing */

    stg_minima lowest; /* over the whole run */
    stg_place lowest_rho, lowest_e;
    double deficit; /* the worst -R, in epsilons of the kinetic energy balance */
    stg_place worst_deficit;
};

#endif
