/* Means of the exact solution over cells, dual cells and intervals. */
#ifndef STG_REFS_MEANS_H
#define STG_REFS_MEANS_H

#include "meshes/dual_cells.h"
#include "refs/facts.h"

/* The caller's arrays: rho, e and p by cell, and u by [face * dimension + c]. p may be NULL. */
typedef struct {
    double *rho, *e, *p, *u;
    stg_dual_kind dual_cells;
    int threads;         /* that share the work, which changes no bit; 0 is taken for 1 */
    bool for_own_scheme; /* whose order is 2 at most */
} stg_means;

/* Refuses a time at which the solution is not known, with the reason. */
stg_status stg_require_exact(const stg_problem *problem, double time, stg_error *error);
/* Means over cells, and over dual cells for u, of the initial data and of the exact solution. */
stg_status stg_problem_initial(const stg_problem *problem, const stg_mesh *mesh,
                               const stg_means *means, stg_error *error);
stg_status stg_problem_means(const stg_problem *problem, const stg_mesh *mesh, double time,
                             const stg_means *means, stg_error *error);
/*
 * The means of a planar or radial solution, by stg_field, over low <= s <= high, where s is
 * direction . x or the radius and u is along it. The interval may lie outside the box. A radial
 * mean is over the shell, with the weight |s|^(dimension - 1), and s < 0 lies across the centre.
 */
stg_status stg_problem_interval_means(const stg_problem *problem, double low, double high,
                                      double time, double mean[STG_FIELDS], stg_error *error);

#endif
