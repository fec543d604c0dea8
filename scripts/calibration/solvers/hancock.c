/* Hancock's half step on minmod slopes, with the HLLC flux. It is of second order. */
#include "scripts/calibration/solvers/euler.h"

static inline double minmod(double a, double b)
{
    return larger(smaller(a, b), 0) + smaller(larger(a, b), 0);
}

static void predict(const grid *line, double dt)
{
    const double half = 0.5 * dt / line->h;
#pragma omp simd
    for (int i = -1; i <= line->cells; i++) {
        const primitive w_left = line->w[i - 1], w = line->w[i], w_right = line->w[i + 1];
        const primitive d = {minmod(w.rho - w_left.rho, w_right.rho - w.rho),
                             minmod(w.u - w_left.u, w_right.u - w.u),
                             minmod(w.p - w_left.p, w_right.p - w.p)};
        const double rho = w.rho - half * (w.u * d.rho + w.rho * d.u);
        const double u = w.u - half * (w.u * d.u + d.p / w.rho);
        const double p = w.p - half * (w.u * d.p + line->gamma * w.p * d.u);
        line->behind[i] = (primitive){rho - d.rho / 2, u - d.u / 2, p - d.p / 2};
        line->ahead[i] = (primitive){rho + d.rho / 2, u + d.u / 2, p + d.p / 2};
    }
}

/* The flux on one side of the contact, whose outer wave has speed s. */
static inline conserved side_flux(double gamma, primitive w, double s, double s_star,
                                  double crossed)
{
    const conserved U = conserved_of(gamma, w);
    const double rho = w.rho * (s - w.u) / (s - s_star);
    const double E = U.of[2] / w.rho + (s_star - w.u) * (s_star + w.p / (w.rho * (s - w.u)));
    const conserved star = {{rho, rho * s_star, rho * E}};
    conserved F = flux_of(U, w);
    for (int k = 0; k < 3; k++)
        F.of[k] += crossed * (star.of[k] - U.of[k]);
    return F;
}

static void step(const grid *line, double dt)
{
    const double gamma = line->gamma;
    predict(line, dt);
#pragma omp simd
    for (int i = 0; i <= line->cells; i++) {
        const primitive w_left = line->ahead[i - 1], w_right = line->behind[i];
        const double c_left = sound_speed(gamma, w_left), c_right = sound_speed(gamma, w_right);
        const double s_left = smaller(w_left.u - c_left, w_right.u - c_right),
                     s_right = larger(w_left.u + c_left, w_right.u + c_right);
        const double m_left = w_left.rho * (s_left - w_left.u),
                     m_right = w_right.rho * (s_right - w_right.u);
        const double s_star =
            (w_right.p - w_left.p + m_left * w_left.u - m_right * w_right.u) / (m_left - m_right);
        const conserved F_left = side_flux(gamma, w_left, s_left, s_star, smaller(s_left, 0));
        const conserved F_right = side_flux(gamma, w_right, s_right, s_star, larger(s_right, 0));
        for (int k = 0; k < 3; k++)
            line->F[i].of[k] = s_star >= 0 ? F_left.of[k] : F_right.of[k];
    }
    update(line, dt);
}

void solve(const tube *problem)
{
    evolve(problem, (method){0.8, .step = step});
}
