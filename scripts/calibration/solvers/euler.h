/* The Euler equations in conservation form, and their update on an even grid. */
#ifndef STG_CALIBRATION_SOLVERS_EULER_H
#define STG_CALIBRATION_SOLVERS_EULER_H

#include <math.h>

#include "scripts/calibration/solvers/grid.h"

static inline conserved conserved_of(double gamma, primitive w)
{
    const double energy = w.p / (gamma - 1) + 0.5 * w.rho * w.u * w.u;
    return (conserved){{w.rho, w.rho * w.u, energy}};
}

static inline primitive primitive_of(double gamma, conserved U)
{
    const double u = U.of[1] / U.of[0];
    const double p = (gamma - 1) * (U.of[2] - 0.5 * U.of[1] * u);
    return (primitive){U.of[0], u, p};
}

static inline double sound_speed(double gamma, primitive w)
{
    return sqrt(gamma * w.p / w.rho);
}

static inline conserved flux_of(conserved U, primitive w)
{
    const double mass = U.of[1];
    const double momentum = U.of[1] * w.u + w.p;
    const double energy = U.of[2] * w.u + w.p * w.u;
    return (conserved){{mass, momentum, energy}};
}

/* Flux i lies between cells i - 1 and i. */
static inline void update(const grid *line, double dt)
{
    const double ratio = dt / line->h;
    for (int i = 0; i < line->cells; i++)
        for (int k = 0; k < 3; k++)
            line->U[i].of[k] -= ratio * (line->F[i + 1].of[k] - line->F[i].of[k]);
}

#endif
