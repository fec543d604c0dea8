/* Von Neumann and Richtmyer's moving cells, with an update of e that conserves the energy. */
#include <math.h>
#include <stdlib.h>

#include "scripts/calibration/solvers/tube.h"

/* A cell, and the node at its left end. */
typedef struct {
    double x, u, mean_u, mass, e, stress;
} zone;

/* Sets the stresses a time `lead` from now, and returns the longest stable step. */
static double find_stresses(zone *z, int cells, double gamma, double lead)
{
    double longest = INFINITY;
    for (int i = 0; i < cells; i++) {
        const double du = z[i + 1].u - z[i].u, squeeze = larger(-du, 0);
        const double width = z[i + 1].x - z[i].x + lead * du;
        const double e = z[i].e - lead * z[i].stress * du / z[i].mass;
        const double c = sqrt(gamma * (gamma - 1) * e);
        z[i].stress = z[i].mass / width * ((gamma - 1) * e + squeeze * (1.2 * squeeze + c / 2));
        longest = smaller(longest, width / (c + 4 * fabs(du)));
    }
    return longest;
}

/* The two end nodes keep their speeds. */
static void step(zone *z, int cells, double dt)
{
    for (int i = 0; i <= cells; i++) {
        const double gain = i == 0 || i == cells ? 0
                                                 : 2 * dt * (z[i - 1].stress - z[i].stress) /
                                                       (z[i - 1].mass + z[i].mass);
        z[i].mean_u = z[i].u + gain / 2;
        z[i].u += gain;
        z[i].x += dt * z[i].mean_u;
    }
    for (int i = 0; i < cells; i++)
        z[i].e -= dt * z[i].stress * (z[i + 1].mean_u - z[i].mean_u) / z[i].mass;
}

/* Cells beyond the ends supply the gas that flows in. Those whose centres end inside are printed.
 */
void solve(const tube *problem)
{
    const double h = 1.0 / problem->cells, gamma = problem->gamma;
    const int before = (int)ceil(larger(problem->left.u, 0) * problem->time / h);
    const int after = (int)ceil(larger(-problem->right.u, 0) * problem->time / h);
    const int cells = before + problem->cells + after;
    zone *z = take(cells + 1, sizeof *z);
    for (int i = 0; i <= cells; i++) {
        const double x = (i - before) * h;
        const primitive own = x + h / 2 < problem->x0 ? problem->left : problem->right;
        const primitive back = x - h / 2 < problem->x0 ? problem->left : problem->right;
        z[i] = (zone){x, (back.rho * back.u + own.rho * own.u) / (back.rho + own.rho),
                      .mass = own.rho * h, .e = own.p / own.rho / (gamma - 1)};
    }
    double remaining = problem->time;
    while (remaining > 0) {
        const double dt = smaller(0.4 * find_stresses(z, cells, gamma, 0), remaining);
        find_stresses(z, cells, gamma, dt / 2);
        step(z, cells, dt);
        remaining -= dt;
    }
    for (int i = 0; i < cells; i++) {
        const double x = (z[i].x + z[i + 1].x) / 2, rho = z[i].mass / (z[i + 1].x - z[i].x);
        if (x > 0 && x < 1)
            print_row(x, (primitive){rho, (z[i].u + z[i + 1].u) / 2, (gamma - 1) * rho * z[i].e});
    }
    free(z);
}
