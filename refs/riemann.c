/*
 * Seen from the moving gas, p + p_inf and 1 / rho - b behave as an ideal gas's p and 1 / rho. The
 * waves are solved for that twin, and then turned into the real gas's.
 *
 * The unknown is y = ln(p_star / p_left), and every formula is a ratio to the given state, written
 * with expm1 and log1p. So units do not matter, and digits survive weak waves and gamma near 1.
 */
#include "refs/riemann.h"

#include <math.h>

#include "base/root.h"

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
    return velocity_jump(left, solution->gas.gamma, y) +
           velocity_jump(right, solution->gas.gamma, y - log_ratio(right->p, left->p)) +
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
        const double jump = velocity_jump(&wave[side], solution->gas.gamma, wave[side].strength);
        u[side] = wave[side].u + outward[side] * jump;
        size[side] = wave[side].c + fabs(jump);
    }
    const int best = size[1] < size[0];
    solution->u_star = u[best] + size[best] / (size[0] + size[1]) * (u[!best] - u[best]);
    for (int side = 0; side < 2; side++)
        complete_wave(&wave[side], outward[side], solution->gas.gamma, solution->u_star);
}

static void solve_with_vacuum(stg_riemann *solution)
{
    stg_wave *wave = solution->wave;
    for (int side = 0; side < 2; side++) {
        const double escape = velocity_jump(&wave[side], solution->gas.gamma, -INFINITY);
        wave[side].strength = -INFINITY;
        complete_wave(&wave[side], outward[side], solution->gas.gamma,
                      wave[side].u + outward[side] * escape);
    }
    for (int side = 0; side < 2; side++)
        if (wave[side].rho == 0)
            wave[side].head = wave[side].tail = wave[!side].tail;
    solution->u_star = wave[0].tail / 2 + wave[1].tail / 2;
}

static stg_status twin_of(const double state[3], const char *side, const stg_eos *gas,
                          stg_wave *wave, stg_error *error)
{
    const double rho = state[0], p = state[2];
    *wave = (stg_wave){.rho = rho / (1 - gas->covolume * rho), .u = state[1], .p = p + gas->p_inf};
    if (!isfinite(rho) || !isfinite(wave->u) || !isfinite(p))
        return STG_REFUSE(error, "the %s state needs three finite numbers rho,u,p", side);
    if (rho == 0 && p == 0)
        return STG_OK;
    if (gas->covolume * rho >= 1)
        return STG_REFUSE(error, "the %s density is %g: it must be below 1 / covolume = %g", side,
                          rho, 1 / gas->covolume);
    if (gas->p_inf > 0 && wave->p <= 0)
        return STG_REFUSE(error, "the %s pressure is %g: it must be above -p_inf = %g", side, p,
                          -gas->p_inf);
    if (!stg_eos_admits(gas, rho, p))
        return STG_REFUSE(error, "the %s %s is %g: it must be positive (a vacuum has rho = p = 0)",
                          side, rho <= 0 ? "density" : "pressure", rho <= 0 ? rho : p);
    /* Root by root, since p / rho may be past the range of a double. */
    wave->c = sqrt(gas->gamma) * sqrt(wave->p) / sqrt(wave->rho);
    return STG_OK;
}

/* The twin is denser by a factor, so the same mass flux is a speed that is higher by as much. */
static void leave_twin(stg_wave *wave, const double state[3], double sign, double covolume,
                       double u_behind)
{
    const double ahead = 1 + covolume * wave->rho, behind = 1 + covolume * wave->rho_star;
    wave->head += (ahead - 1) * (wave->head - wave->u);
    wave->tail = wave->strength > 0 ? wave->head
                 : wave->c_star > 0 ? u_behind + sign * behind * wave->c_star
                                    : wave->tail;
    wave->c *= ahead;
    wave->c_star *= behind;
    wave->rho_star = wave->strength == 0 ? state[0] : wave->rho_star / behind;
    wave->rho = state[0];
    wave->p = state[2];
}

stg_status stg_require_gas_law(const stg_eos *gas, stg_error *error)
{
    if (!(gas->gamma > 1) || !isfinite(gas->gamma))
        return STG_REFUSE(error, "gamma must be greater than 1, not %g", gas->gamma);
    if (!(gas->p_inf >= 0 && gas->covolume >= 0) || !isfinite(gas->p_inf + gas->covolume))
        return STG_REFUSE(error, "p_inf and the covolume must be 0 or more, not %g and %g",
                          gas->p_inf, gas->covolume);
    return STG_OK;
}

stg_status stg_riemann_solve(const double left[3], const double right[3], const stg_eos *gas,
                             stg_riemann *solution, stg_error *error)
{
    STG_PROPAGATE(stg_require_gas_law(gas, error));
    *solution = (stg_riemann){.gas = *gas};
    stg_wave *wave = solution->wave;
    STG_PROPAGATE(twin_of(left, "left", gas, &wave[0], error));
    STG_PROPAGATE(twin_of(right, "right", gas, &wave[1], error));
    if (wave[0].rho == 0 && wave[1].rho == 0)
        return STG_REFUSE(error, "both states are a vacuum: there is no gas");
    solution->vacuum = wave[0].rho == 0 || wave[1].rho == 0 || mismatch(-INFINITY, solution) >= 0;
    if (solution->vacuum && gas->p_inf > 0)
        return STG_REFUSE(error, "these states hold or open a vacuum, at whose edge a gas with "
                                 "p_inf > 0 has no finite internal energy");
    if (solution->vacuum)
        solve_with_vacuum(solution);
    else
        solve_with_contact(solution);
    solution->p_star -= gas->p_inf;
    for (int side = 0; side < 2; side++) {
        leave_twin(&wave[side], side ? right : left, outward[side], gas->covolume,
                   solution->u_star);
        if (wave[side].strength == 0)
            solution->p_star = wave[side].p;
        if (!isfinite(solution->p_star + wave[side].rho_star + wave[side].head + wave[side].tail))
            return STG_REFUSE(error, "the solution for these states is past the range of a double");
    }
    return STG_OK;
}

typedef struct {
    const stg_eos *gas;
    const stg_wave *wave;
    double sign, xi;
} ray;

/* Where u has changed by du, with the entropy and the other Riemann invariant of the given state.
 */
static stg_gas expanded(const ray *fan, double du, double *c)
{
    const stg_wave *wave = fan->wave;
    const double gamma = fan->gas->gamma, filled = fan->gas->covolume * wave->rho;
    const double twin_c = wave->c * (1 - filled);
    const double dc = fmax(-1, fan->sign * (gamma - 1) / 2 * du / twin_c);
    const double ratio = exp(2 / (gamma - 1) * log1p(dc));
    const double expansion = isnormal(ratio) ? ratio : 0; /* a subnormal one has lost its digits */
    const double crowding = 1 + filled * (expansion - 1);
    *c = wave->c * (1 + dc) * crowding;
    return (stg_gas){wave->rho * expansion / crowding,
                     {wave->u + du},
                     (wave->p + fan->gas->p_inf) * expansion * (1 + dc) * (1 + dc) -
                         fan->gas->p_inf};
}

static double off_the_ray(double du, void *parameters)
{
    const ray *fan = parameters;
    double c = 0;
    expanded(fan, du, &c);
    return du + fan->sign * (c - fan->wave->c) - (fan->xi - fan->wave->head);
}

/* Along xi = u + sign c. Without a covolume that is linear in u. */
static stg_gas in_fan(ray fan)
{
    double du = 2 / (fan.gas->gamma + 1) * (fan.xi - fan.wave->head);
    double c = 0;
    /* u and sign c move the same way, so du is less than the change of xi, even after rounding. */
    const double past = 2 * (fan.xi - fan.wave->head);
    if (fan.gas->covolume > 0)
        du = stg_root_between(off_the_ray, &fan, fmin(0, past), fmax(0, past));
    return expanded(&fan, du, &c);
}

stg_gas stg_riemann_at(const stg_riemann *solution, double xi)
{
    const int side = xi >= solution->u_star;
    const stg_wave *wave = &solution->wave[side];
    const double sign = outward[side];
    if (sign * xi >= sign * wave->head || wave->strength == 0)
        return (stg_gas){wave->rho, {wave->u}, wave->p};
    if (sign * xi > sign * wave->tail)
        return in_fan((ray){&solution->gas, wave, sign, xi});
    return (stg_gas){wave->rho_star, {solution->vacuum ? xi : solution->u_star}, solution->p_star};
}

double stg_riemann_speed(const stg_riemann *solution, double sound)
{
    /* Across a fan c is convex in u, so |u| + c is largest at one of its edges. */
    double speed = 0;
    for (int side = 0; side < 2; side++) {
        const stg_wave *wave = &solution->wave[side];
        const double u_behind = solution->vacuum ? wave->tail : solution->u_star;
        speed = fmax(speed,
                     fmax(fabs(wave->u) + sound * wave->c, fabs(u_behind) + sound * wave->c_star));
    }
    return speed;
}
