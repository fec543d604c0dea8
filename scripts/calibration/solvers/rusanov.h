/* Rusanov's flux. */
#ifndef STG_CALIBRATION_SOLVERS_RUSANOV_H
#define STG_CALIBRATION_SOLVERS_RUSANOV_H

#include "scripts/calibration/solvers/euler.h"

static inline conserved rusanov(double gamma, conserved U_left, conserved U_right)
{
    const primitive w_left = primitive_of(gamma, U_left), w_right = primitive_of(gamma, U_right);
    const double s = larger(fabs(w_left.u) + sound_speed(gamma, w_left),
                            fabs(w_right.u) + sound_speed(gamma, w_right));
    const conserved F_left = flux_of(U_left, w_left);
    conserved F = flux_of(U_right, w_right);
    for (int k = 0; k < 3; k++)
        F.of[k] = (F_left.of[k] + F.of[k] - s * (U_right.of[k] - U_left.of[k])) / 2;
    return F;
}

#endif
