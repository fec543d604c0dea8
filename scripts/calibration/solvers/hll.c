/* Harten, Lax and van Leer's flux, with Davis's wave speeds. It is of first order. */
#include "scripts/calibration/solvers/euler.h"

static void step(const grid *line, double dt)
{
    const double gamma = line->gamma;
#pragma omp simd
    for (int i = 0; i <= line->cells; i++) {
        const primitive w_left = line->w[i - 1], w_right = line->w[i];
        const conserved U_left = line->U[i - 1], U_right = line->U[i];
        const conserved F_left = flux_of(U_left, w_left), F_right = flux_of(U_right, w_right);
        const double c_left = sound_speed(gamma, w_left), c_right = sound_speed(gamma, w_right);
        const double s_left = smaller(smaller(w_left.u - c_left, w_right.u - c_right), 0);
        const double s_right = larger(larger(w_left.u + c_left, w_right.u + c_right), 0);
        for (int k = 0; k < 3; k++)
            line->F[i].of[k] = (s_right * F_left.of[k] - s_left * F_right.of[k] +
                                s_left * s_right * (U_right.of[k] - U_left.of[k])) /
                               (s_right - s_left);
    }
    update(line, dt);
}

void solve(const tube *problem)
{
    evolve(problem, (method){0.8, .step = step});
}
