/* Roe's flux, with Harten's entropy fix. It is of first order. */
#include "scripts/calibration/solvers/euler.h"

/* |speed|, but kept from 0, where a fan would stay a jump. */
static inline double with_fix(double speed, double c)
{
    const double width = 0.3 * c;
    return fabs(speed) < width ? (speed * speed + width * width) / (2 * width) : fabs(speed);
}

static void step(const grid *line, double dt)
{
    const double gamma = line->gamma;
#pragma omp simd
    for (int i = 0; i <= line->cells; i++) {
        const primitive w_left = line->w[i - 1], w_right = line->w[i];
        const conserved U_left = line->U[i - 1], U_right = line->U[i];
        const conserved F_left = flux_of(U_left, w_left), F_right = flux_of(U_right, w_right);
        const double root_left = sqrt(w_left.rho), root_right = sqrt(w_right.rho);
        const double H_left = (U_left.of[2] + w_left.p) / w_left.rho,
                     H_right = (U_right.of[2] + w_right.p) / w_right.rho;
        const double u = (root_left * w_left.u + root_right * w_right.u) / (root_left + root_right);
        const double H = (root_left * H_left + root_right * H_right) / (root_left + root_right);
        const double c = sqrt((gamma - 1) * (H - 0.5 * u * u));
        const double dp = w_right.p - w_left.p,
                     impulse = root_left * root_right * c * (w_right.u - w_left.u);
        const double slow = with_fix(u - c, c) * (dp - impulse) / (2 * c * c);
        const double fast = with_fix(u + c, c) * (dp + impulse) / (2 * c * c);
        const double contact = fabs(u) * (w_right.rho - w_left.rho - dp / (c * c));
        const conserved damping = {{slow + contact + fast,
                                    slow * (u - c) + contact * u + fast * (u + c),
                                    slow * (H - u * c) + contact * u * u / 2 + fast * (H + u * c)}};
        for (int k = 0; k < 3; k++)
            line->F[i].of[k] = 0.5 * (F_left.of[k] + F_right.of[k] - damping.of[k]);
    }
    update(line, dt);
}

void solve(const tube *problem)
{
    evolve(problem, (method){0.8, .step = step});
}
