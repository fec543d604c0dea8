/*
 * Pressure correction takes (rho-, rho, p, u, F) to (rho, rho', p', u', F'), in the four steps of
 * docs/scheme.md. g = (p_L - p_K) A, and m- and m are the dual masses of rho- and rho.
 */
#ifndef STG_SCHEME_TIME_PARTS_H
#define STG_SCHEME_TIME_PARTS_H

#include "scheme/fluxes.h"
#include "scheme/time/pressure_correction/sparse.h"

/* The gas at rest that the preconditioners were made for. */
typedef struct {
    stg_real rho, P, dt;
} stg_rest;

typedef struct {
    stg_sparse prediction, correction, mass;
    stg_rest rest;
    stg_real *m_before, *m;
    stg_real *x;          /* the unknowns of the system in hand */
    stg_real *P, *last_P; /* p' + p_inf, and its value at the last stage that converged */
    stg_real *p_outside;
} stg_projection;

/* A solve that stops above this many epsilons has failed: the checker would allow no more. */
enum { STG_UNSOLVED = 64 };

static inline stg_status stg_solve_failed(const stg_solver *solver, const char *part,
                                          stg_real worst, stg_error *error)
{
    return STG_FAIL(error, "the %s did not converge at step %lld: its residual is %.3g epsilons",
                    part, (long long)solver->step + 1, (double)worst);
}

/* Solves a linear system to round-off. Each round gains at least half of a double's digits. */
static inline stg_status stg_solve_linear(const stg_solver *solver, stg_sparse *system,
                                          const char *part, stg_real *x, stg_error *error)
{
    stg_real worst = 0;
    STG_PROPAGATE(stg_sparse_solve(system, 8, x, &worst, error));
    return worst <= STG_UNSOLVED ? STG_OK : stg_solve_failed(solver, part, worst, error);
}

/* The cells whose balances a face enters: none for a wall. */
static inline int stg_open_sides(const stg_mesh *mesh, int32_t face)
{
    return face < mesh->internal_faces ? 2 : face >= stg_first_far_face(mesh);
}

/* Steps 1 and 2: chosen.u_predicted, R and the new level's S. */
stg_status stg_predict(const stg_solver *solver, stg_error *error);
/* Step 3: the new level's p and u. */
stg_status stg_correct(const stg_solver *solver, stg_error *error);

/* The linear systems of steps 1 and 3 alone, the second at u' = u~ and p' = p. */
void stg_write_prediction(const stg_solver *solver);
void stg_write_correction(const stg_solver *solver);
/* Sets the dual masses, dual fluxes and viscosities that those systems take from the old level. */
void stg_last_fluxes(const stg_solver *solver);
/* Keeps the preconditioners of both fit for the old level. It overwrites the step's scratch. */
stg_status stg_precondition(const stg_solver *solver, stg_error *error);

#endif
