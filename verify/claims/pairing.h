/*
 * Integrals against six test functions phi = a(x) b(t): smooth, nowhere negative, and with compact
 * support in (0, 1)^d x [0, T). On a strip, whose width shrinks with h, a depends on x alone.
 * As b is common to all, a run is summed over time first, cell by cell.
 */
#ifndef STG_CLAIMS_PAIRING_H
#define STG_CLAIMS_PAIRING_H

#include "verify/claims/trial.h"

enum { STG_TESTS = 6 };

/* a(x) and its gradient, as a function of the first `axes` coordinates. */
double stg_test_function(int test, int axes, const double x[3], double gradient[3]);
/* b at this many steps into the run. */
double stg_test_weight(const stg_observation *step, double steps_on);
/* The integral of grad a . field over the unit box. */
double stg_test_gradient_integral(int test, int axes, double (*field)(const double x[3], int c));
/* |values - exact| / |exact| over the test functions, so that no chance zero spoils a rate. */
double stg_test_distance(const double values[STG_TESTS], const double exact[STG_TESTS]);

/* A gas, with means over the velocities in it. z = u . direction and k = |u|^2 / 2. */
typedef struct {
    double gamma, rho, e, p;
    const double *direction;
    double u[3], z, zu[3], k, ku[3];
} stg_face_term;

/* A conservation law: returns the density q and sets the flux f. */
typedef double stg_law(const stg_face_term *gas, double f[3]);

/* Per unit volume: the integrals of q dphi/dt, with that of q phi at t = 0, and of f . grad phi. */
typedef struct {
    double time[STG_TESTS], flux[STG_TESTS];
} stg_weak_terms;

/* On the exact solution of a shock tube, by Gauss quadrature between its waves. */
stg_weak_terms stg_weak_terms_exact(stg_trial *trial, const char *problem, stg_law *law);

/* What a run adds up in each cell, to be paired with a and with grad a. */
typedef struct {
    double with_a, with_gradient[3];
} stg_cell_sums;

typedef struct stg_pairing stg_pairing;
struct stg_pairing {
    void (*add_step)(const stg_pairing *pairing, const stg_observation *step, stg_cell_sums *sums);
    stg_law *law;                                /* for stg_add_law */
    void (*tamper)(const stg_observation *step); /* alters each new level, if not NULL */
    void *context;                               /* for any other add_step */
};

/* The add_step that takes the computed solution as constant on each half diamond and step. */
void stg_add_law(const stg_pairing *pairing, const stg_observation *step, stg_cell_sums *sums);
/* Runs the case and pairs its sums: `time` with a and `flux` with grad a. */
stg_weak_terms stg_pairing_run(stg_trial *trial, const stg_case *spec, const stg_pairing *pairing);

#endif
