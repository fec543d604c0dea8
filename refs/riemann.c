/*
 * The unknown is y = ln(p_star / p_left), and every formula is a ratio to the given state, written
 * with expm1 and log1p. So units do not matter, and digits survive weak waves and gamma near 1.
 */
#include "refs/riemann.h"

#include <math.h>

#include "refs/root.h"

/* The direction in which each side's wave runs through the gas. */
static const double outward[2] = {-1, 1};

/* The square of a shock's Mach number, over the pressure ratio exp(strength). */
static double shock_factor(double gamma, double strength)
{
    return (gamma + 1 + (gamma - 1) * exp(-strength)) / (2 * gamma);
}

/* f in u_star = u_left - f_left = u_right + f_right. */
static double velocity_jump(const stg_wave *wave, double gamma, double strength)
{
    if (strength <= 0)
        return 2 * wave->c / (gamma - 1) * expm1((gamma - 1) / (2 * gamma) * strength);
    return -wave->c / gamma * exp(strength / 2) * expm1(-strength) /
           sqrt(shock_factor(gamma, strength));
}

static double log_ratio(double a, double b)
{
    if (fabs(a - b) < b / 2)
        return log1p((a - b) / b);
    return isnormal(a / b) ? log(a / b) : log(a) - log(b);
}

/* u_star as seen from the right less u_star as seen from the left. It rises with y. */
static double mismatch(double y, void *parameters)
{
    const stg_riemann *solution = parameters;
    const stg_wave *left = &solution->wave[0];
    const stg_wave *right = &solution->wave[1];
    return velocity_jump(left, solution->gamma, y) +
           velocity_jump(right, solution->gamma, y - log_ratio(right->p, left->p)) +
           (right->u - left->u);
}

static double solve_for_y(stg_riemann *solution, double y_right)
{
    double low = fmin(0, y_right);
    double high = fmax(0, y_right);
    while (mismatch(low, solution) > 0 && isfinite(low)) {
        high = low;
        low = 2 * low - 1;
    }
    while (mismatch(high, solution) < 0 && isfinite(high)) {
        low = high;
        high = 2 * high + 1;
    }
    return stg_root_between(mismatch, solution, low, high);
}

static void complete_wave(stg_wave *wave, double sign, double gamma, double u_behind)
{
    const double strength = wave->strength;
    if (strength > 0) {
        const double mu = (gamma - 1) / (gamma + 1);
        const double compression = (1 + mu * exp(-strength)) / (mu + exp(-strength));
        const double c_scaled = wave->c * exp(strength / 2);
        wave->rho_star = wave->rho * compression;
        wave->c_star = c_scaled / sqrt(compression);
        wave->head = wave->tail = wave->u + sign * c_scaled * sqrt(shock_factor(gamma, strength));
    } else {
        wave->rho_star = wave->rho * exp(strength / gamma);
        wave->c_star = wave->c * exp((gamma - 1) / (2 * gamma) * strength);
        wave->head = wave->u + sign * wave->c;
        wave->tail = u_behind + sign * wave->c_star;
    }
}

static void solve_with_contact(stg_riemann *solution)
{
    stg_wave *wave = solution->wave;
    const double y_right = log_ratio(wave[1].p, wave[0].p);
    wave[0].strength = solve_for_y(solution, y_right);
    wave[1].strength = wave[0].strength - y_right;
    const stg_wave *weaker = &wave[fabs(wave[1].strength) < fabs(wave[0].strength)];
    solution->p_star = weaker->p * exp(weaker->strength);

    /* Each side gives u_star. The side with the smaller speeds has lost fewer digits. */
    double u[2];
    double size[2];
    for (int side = 0; side < 2; side++) {
        const double jump = velocity_jump(&wave[side], solution->gamma, wave[side].strength);
        u[side] = wave[side].u + outward[side] * jump;
        size[side] = wave[side].c + fabs(jump);
    }
    const int best = size[1] < size[0];
    solution->u_star = u[best] + size[best] / (size[0] + size[1]) * (u[!best] - u[best]);
    for (int side = 0; side < 2; side++)
        complete_wave(&wave[side], outward[side], solution->gamma, solution->u_star);
}

static void solve_with_vacuum(stg_riemann *solution)
{
    stg_wave *wave = solution->wave;
    for (int side = 0; side < 2; side++) {
        const double escape = velocity_jump(&wave[side], solution->gamma, -INFINITY);
        wave[side].strength = -INFINITY;
        complete_wave(&wave[side], outward[side], solution->gamma,
                      wave[side].u + outward[side] * escape);
    }
    for (int side = 0; side < 2; side++)
        if (wave[side].rho == 0)
            wave[side].head = wave[side].tail = wave[!side].tail;
    solution->u_star = wave[0].tail / 2 + wave[1].tail / 2;
}

static stg_status read_state(const double state[3], const char *side, double gamma, stg_wave *wave,
                             stg_error *error)
{
    *wave = (stg_wave){.rho = state[0], .u = state[1], .p = state[2]};
    if (!isfinite(wave->rho) || !isfinite(wave->u) || !isfinite(wave->p))
        return STG_REFUSE(error, "the %s state needs three finite numbers rho,u,p", side);
    if (wave->rho == 0 && wave->p == 0)
        return STG_OK;
    if (wave->rho <= 0 || wave->p <= 0)
        return STG_REFUSE(error, "the %s %s is %g: it must be positive (a vacuum has rho = p = 0)",
                          side, wave->rho <= 0 ? "density" : "pressure",
                          wave->rho <= 0 ? wave->rho : wave->p);
    wave->c = sqrt(gamma) * sqrt(wave->p) / sqrt(wave->rho);
    return STG_OK;
}

stg_status stg_riemann_solve(const double left[3], const double right[3], double gamma,
                             stg_riemann *solution, stg_error *error)
{
    if (!(gamma > 1) || !isfinite(gamma))
        return STG_REFUSE(error, "gamma must be greater than 1, not %g", gamma);
    *solution = (stg_riemann){.gamma = gamma};
    stg_wave *wave = solution->wave;
    STG_PROPAGATE(read_state(left, "left", gamma, &wave[0], error));
    STG_PROPAGATE(read_state(right, "right", gamma, &wave[1], error));
    if (wave[0].rho == 0 && wave[1].rho == 0)
        return STG_REFUSE(error, "both states are a vacuum: there is no gas");
    solution->vacuum = wave[0].rho == 0 || wave[1].rho == 0 || mismatch(-INFINITY, solution) >= 0;
    if (solution->vacuum)
        solve_with_vacuum(solution);
    else
        solve_with_contact(solution);
    for (int side = 0; side < 2; side++)
        if (!isfinite(solution->p_star + wave[side].rho_star + wave[side].head + wave[side].tail))
            return STG_REFUSE(error, "the solution for these states is past the range of a double");
    return STG_OK;
}

/* Along xi = u + sign c, with the entropy and the other Riemann invariant of the given state. */
static stg_gas in_fan(const stg_wave *wave, double sign, double gamma, double xi)
{
    const double du = 2 / (gamma + 1) * (xi - wave->head);
    const double dc = fmax(-1, sign * (gamma - 1) / 2 * du / wave->c);
    const double ratio = exp(2 / (gamma - 1) * log1p(dc));
    const double expansion = isnormal(ratio) ? ratio : 0; /* a subnormal one has lost its digits */
    return (stg_gas){
        wave->rho * expansion, {wave->u + du}, wave->p * expansion * (1 + dc) * (1 + dc)};
}

stg_gas stg_riemann_at(const stg_riemann *solution, double xi)
{
    const int side = xi >= solution->u_star;
    const stg_wave *wave = &solution->wave[side];
    const double sign = outward[side];
    if (sign * xi >= sign * wave->head || wave->strength == 0)
        return (stg_gas){wave->rho, {wave->u}, wave->p};
    if (sign * xi > sign * wave->tail)
        return in_fan(wave, sign, solution->gamma, xi);
    return (stg_gas){wave->rho_star, {solution->vacuum ? xi : solution->u_star}, solution->p_star};
}

double stg_riemann_speed(const stg_riemann *solution)
{
    /* u and c are linear across a fan, so |u| + c is largest at one of its edges. */
    double speed = 0;
    for (int side = 0; side < 2; side++) {
        const stg_wave *wave = &solution->wave[side];
        const double u_behind = solution->vacuum ? wave->tail : solution->u_star;
        speed = fmax(speed, fmax(fabs(wave->u) + wave->c, fabs(u_behind) + wave->c_star));
    }
    return speed;
}
