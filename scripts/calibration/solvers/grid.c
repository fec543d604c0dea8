#include <stdlib.h>

#include "scripts/calibration/solvers/euler.h"

/* Sets w, and returns the largest |u| + c. */
static double refresh(const grid *line)
{
    double fastest = 0;
#pragma omp simd reduction(max : fastest)
    for (int i = -GHOSTS; i < line->cells + GHOSTS; i++) {
        const primitive w = primitive_of(line->gamma, line->U[i]);
        line->w[i] = w;
        fastest = larger(fastest, fabs(w.u) + sound_speed(line->gamma, w));
    }
    return fastest;
}

void evolve(const tube *problem, method scheme)
{
    const int cells = problem->cells + scheme.on_nodes, size = cells + 2 * GHOSTS;
    const double gamma = problem->gamma, h = 1.0 / problem->cells;
    const double first = scheme.on_nodes ? 0 : h / 2;
    conserved *U = take(3 * size, sizeof *U);
    primitive *w = take(3 * size, sizeof *w);
    const grid line = {cells,
                       gamma,
                       h,
                       &U[GHOSTS],
                       &U[GHOSTS + size],
                       &U[GHOSTS + 2 * size],
                       &w[GHOSTS],
                       &w[GHOSTS + size],
                       &w[GHOSTS + 2 * size]};
    for (int i = -GHOSTS; i < cells + GHOSTS; i++)
        line.U[i] =
            conserved_of(gamma, first + i * h < problem->x0 ? problem->left : problem->right);
    double remaining = problem->time;
    for (int steps = 0; remaining > 0; steps++) {
        /* The first waves are faster than any signal in the given states. */
        const double courant = scheme.courant * smaller(0.2 * (steps + 1), 1);
        const double dt = smaller(courant * h / refresh(&line), remaining);
        scheme.step(&line, dt);
        remaining -= dt;
        for (int i = 0; problem->leak > 0 && i < cells; i++)
            line.U[i].of[2] -= problem->leak * dt / problem->time * line.w[i].p / (gamma - 1);
    }
    for (int i = 0; i < cells; i++)
        print_row(first + i * h, primitive_of(gamma, line.U[i]));
    free(U);
    free(w);
}
