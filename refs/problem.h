/* A problem: a domain, boundaries, a final time, initial data and perhaps an exact solution. */
#ifndef STG_REFS_PROBLEM_H
#define STG_REFS_PROBLEM_H

#include "meshes/mesh.h"
#include "refs/riemann.h"

typedef enum { STG_RHO, STG_U, STG_P, STG_E, STG_FIELDS } stg_field;
/* "rho", "u", "p", "e" */
extern const char *const stg_field_names[STG_FIELDS];

/* A number that was not given is NaN. */
typedef struct {
    const char *name;         /* in the catalogue, or a case file; NULL with left and right */
    double left[3], right[3]; /* rho, u, p */
    double x0, gamma, time;
} stg_problem_request;

typedef enum { STG_PLANAR, STG_RADIAL, STG_GENERAL } stg_symmetry;

typedef struct {
    const char *name, *summary;
    const char *caveat; /* what the scheme is known to do badly here, or NULL */
    int dimension;
    stg_box box;
    double gamma, time;
    double speed; /* bounds |u| + c up to the final time; 0 if no bound is known */
    bool has_exact, has_forcing;
    bool steady_outside; /* the far field does not change with time */
    stg_symmetry symmetry;
    double direction[3], centre[3]; /* of a planar and of a radial solution */
    double jump;                    /* direction . x at the initial jump; NaN without one */
    /* The L1 orders expected of a first-order scheme. NaN where theory promises none. */
    double order[STG_FIELDS];
} stg_problem_facts;

/* The name and summary of catalogue entry `index`. False past the last one. */
bool stg_catalogue_entry(int index, const char **name, const char **summary);
/* The cells a side to use when the user gives none. Refuses an unknown problem. */
stg_status stg_problem_default_cells(const stg_problem_request *request, int32_t cells[3],
                                     stg_error *error);
/* `cells` (0 past the dimension) sets the dimension and the width of a planar problem's box. */
stg_status stg_problem_create(const stg_problem_request *request, const int32_t cells[3],
                              stg_problem **problem, stg_error *error);
/* The problem on a user's mesh. has_exact is false if its boundaries do not suit the solution. */
stg_status stg_problem_create_on(const stg_problem_request *request, const stg_mesh *mesh,
                                 stg_problem **problem, stg_error *error);
const stg_problem_facts *stg_problem_about(const stg_problem *problem);
/* NULL unless the solution is that of one Riemann problem. */
const stg_riemann *stg_problem_riemann(const stg_problem *problem);

/* What a right first-order scheme achieves in one field. docs/convergence.md gives the reasons. */
typedef struct {
    double least_order; /* the expected order less its allowance */
    bool erratic;       /* the error may rise from one level to the next, though it tends to 0 */
    const char *excuse; /* why no order can be asked for, or NULL */
    double bound;       /* on the L1 error, where theory gives that and no order; else NaN */
} stg_expectation;

/* On the problem's own mesh with its cells halved this many times, and on finer ones. */
stg_expectation stg_problem_expectation(const stg_problem *problem, stg_field field, int halvings);

/* e = p / ((gamma - 1) rho), and 0 in a vacuum. */
double stg_internal_energy(const stg_gas *gas, double gamma);

/* The far field is read from stg_problem_at, which include/stagger.h declares. */

/* What the forcing adds to the time derivatives of rho, u and p. */
stg_gas stg_problem_forcing(const stg_problem *problem, const double x[3], double time);

/* The caller's arrays: rho, e and p by cell, and u by [face * dimension + c]. p may be NULL. */
typedef struct {
    double *rho, *e, *p, *u;
} stg_means;

/* Means over cells, and over dual cells for u, of the initial data and of the exact solution. */
stg_status stg_problem_initial(const stg_problem *problem, const stg_mesh *mesh,
                               const stg_means *means, stg_error *error);
stg_status stg_problem_means(const stg_problem *problem, const stg_mesh *mesh, double time,
                             const stg_means *means, stg_error *error);
/*
 * The means of a planar or radial solution, by stg_field, over low <= s <= high, where s is
 * direction . x or the radius and u is along it. The interval may lie outside the box.
 */
stg_status stg_problem_interval_means(const stg_problem *problem, double low, double high,
                                      double time, double mean[STG_FIELDS], stg_error *error);

#endif
