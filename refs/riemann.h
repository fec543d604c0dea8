/* The exact solution of the Riemann problem for the gas of refs/eos.h, as a function of xi = x / t.
 */
#ifndef STG_REFS_RIEMANN_H
#define STG_REFS_RIEMANN_H

#include "base/error.h"
#include "refs/eos.h"

/* A given state and the wave that runs into it. A shock's head and tail are the same. */
typedef struct {
    double rho, u, p, c;
    double strength;         /* the rise of ln(p + p_inf): positive in a shock, negative in a fan */
    double rho_star, c_star; /* behind the wave */
    double head, tail;       /* the speeds of its outer and inner edges */
} stg_wave;

typedef struct {
    stg_eos gas;
    stg_wave wave[2]; /* left, right */
    /* With a vacuum p_star is 0 and u_star is the speed of its middle, or of its only edge. */
    double p_star, u_star;
    bool vacuum;
} stg_riemann;

/* Refuses constants that make no gas. */
stg_status stg_require_gas_law(const stg_eos *gas, stg_error *error);
/* Each state is rho, u, p. One of them may be a vacuum, with rho = p = 0. */
stg_status stg_riemann_solve(const double left[3], const double right[3], const stg_eos *gas,
                             stg_riemann *solution, stg_error *error);
/* In a vacuum that opens u = xi, which joins the two fans. A given vacuum keeps its given u. */
stg_gas stg_riemann_at(const stg_riemann *solution, double xi);
/* The largest |u| + sound c, where `sound` is 0 or 1. */
double stg_riemann_speed(const stg_riemann *solution, double sound);

static inline bool stg_riemann_is_contact(const stg_riemann *tube)
{
    return tube->wave[0].strength == 0 && tube->wave[1].strength == 0;
}

#endif
