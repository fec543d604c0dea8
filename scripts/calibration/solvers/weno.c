/* Jiang and Shu's fifth-order face values of each conserved variable, with three stages in time. */
#include <string.h>

#include "scripts/calibration/solvers/rusanov.h"

static inline double squared(double x)
{
    return x * x;
}

/* The value between c and d, from the means of five cells in a row. */
static inline double weno(double a, double b, double c, double d, double e)
{
    const double least = 1e-12 * (a * a + c * c + e * e) + 1e-60, curve = 13.0 / 3;
    const double back =
        1 / squared(least + curve * squared(a - 2 * b + c) + squared(a - 4 * b + 3 * c));
    const double centre = 6 / squared(least + curve * squared(b - 2 * c + d) + squared(b - d));
    const double front =
        3 / squared(least + curve * squared(c - 2 * d + e) + squared(3 * c - 4 * d + e));
    return (back * (2 * a - 7 * b + 11 * c) + centre * (2 * d + 5 * c - b) +
            front * (2 * c + 5 * d - e)) /
           (6 * (back + centre + front));
}

/* At the face of this cell that lies towards `way`. It falls back on the mean to keep rho, p > 0.
 */
static inline conserved face_value(double gamma, const conserved *U, ptrdiff_t way)
{
    conserved face;
    for (int k = 0; k < 3; k++)
        face.of[k] =
            weno(U[-2 * way].of[k], U[-way].of[k], U->of[k], U[way].of[k], U[2 * way].of[k]);
    const primitive w = primitive_of(gamma, face), mean = primitive_of(gamma, *U);
    return w.rho > mean.rho / 4 && w.p > mean.p / 4 ? face : *U;
}

static void step(const grid *line, double dt)
{
    static const double kept[3] = {0, 0.75, 1.0 / 3};
    memcpy(line->saved, line->U, (size_t)line->cells * sizeof *line->U);
    for (int stage = 0; stage < 3; stage++) {
        for (int i = 0; i <= line->cells; i++)
            line->F[i] = rusanov(line->gamma, face_value(line->gamma, &line->U[i - 1], 1),
                                 face_value(line->gamma, &line->U[i], -1));
        update(line, dt);
        for (int i = 0; i < line->cells; i++)
            for (int k = 0; k < 3; k++)
                line->U[i].of[k] += kept[stage] * (line->saved[i].of[k] - line->U[i].of[k]);
    }
}

void solve(const tube *problem)
{
    evolve(problem, (method){0.5, .step = step});
}
