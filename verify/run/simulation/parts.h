/* The inside of a simulation. */
#ifndef STG_SIMULATION_PARTS_H
#define STG_SIMULATION_PARTS_H

#include "meshes/vector.h"
#include "refs/forcing.h"
#include "scheme/solver.h"
#include "verify/case/setup.h"
#include "verify/checker/checker.h"
#include "verify/measure/round_off.h"
#include "verify/run/simulation/budget.h"
#include "verify/run/simulation/summary.h"

_Static_assert((int)STG_FORCING_BATCH >= (int)STG_LANES,
               "the forcing is asked for a batch at a time");

typedef struct {
    stg_xyz u;
    int faces;
} stg_corner_mean;

/* For outflow.c. */
typedef struct {
    stg_corner_mean *corner; /* by vertex */
    double depth;            /* the volume of the domain over the area of its outflow */
} stg_outflow_data;

struct stg_simulation {
    const stg_setup *setup;
    const stg_mesh *mesh;
    const stg_problem *problem;
    stg_pool pool;
    stg_solver solver;
    stg_checker *checker; /* NULL if the case checks positivity alone */
    stg_step_trace trace;
    stg_real *held_before;
    int64_t steps; /* taken here */
    stg_forcing *forcing;
    stg_budget_sums (*around_forcing)[2]; /* by batch of cells: their totals before and after it */
    stg_budget budget;
    stg_outflow_data outflow;
    /* Only for a time scheme past order 2, in a smooth flow that drives it: splitting_error.h. */
    struct stg_simulation *trial;
    stg_level splitting_error;

    stg_minima lowest; /* over the whole run */
    stg_place lowest_rho, lowest_e, lowest_margin;
    double deficit; /* the worst -R, in epsilons of the kinetic energy balance */
    stg_place worst_deficit;
};

/* On the MAC layout, leaves these faces of the new level no more than they can hold. */
static inline void stg_simulation_keep_normal(const struct stg_simulation *simulation,
                                              int32_t first, int32_t count)
{
    const stg_solver *solver = &simulation->solver;
    for (int32_t f = first; stg_is_mac(&simulation->trace) && f < first + count; f++)
        for (int c = 0; c < simulation->mesh->dimension; c++)
            if (!stg_dual_holds(&solver->dual, f, c) || f >= simulation->mesh->internal_faces)
                solver->new.u[c][f] = 0;
}

#endif
