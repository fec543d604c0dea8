/* Rusanov's differences, of first order, on the nodes of the grid. */
#include "scripts/calibration/solvers/rusanov.h"

static void step(const grid *line, double dt)
{
#pragma omp simd
    for (int i = 0; i <= line->cells; i++)
        line->F[i] = rusanov(line->gamma, line->U[i - 1], line->U[i]);
    update(line, dt);
}

void solve(const tube *problem)
{
    evolve(problem, (method){0.8, true, step});
}
