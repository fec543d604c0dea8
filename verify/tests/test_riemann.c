/* The Riemann solver, against published star states and the relations that define a solution. */
#include "verify/tests/support.h"

#include <gsl/gsl_rng.h>

#include "refs/riemann.h"

static stg_error error;

static stg_riemann solve(const double left[3], const double right[3], double gamma)
{
    stg_riemann solution;
    assert_ok(stg_riemann_solve(left, right, &(stg_eos){.gamma = gamma}, &solution, &error));
    return solution;
}

/* Toro's tests, with star states to 12 digits. */
TEST(star_states_are_the_known_ones)
{
    static const struct {
        const char *name;
        double p, u;
    } known[] = {{"sod", 0.30313017805, 0.92745262005},
                 {"toro2", 0.00189387342005, 0},
                 {"toro3", 460.893787491, 19.5974513887},
                 {"toro4", 46.0950442489, -6.19632824979},
                 {"toro5", 1691.6469554, 8.68977441163}};
    for (int i = 0; i < COUNT(known); i++) {
        json_t *record = stagger_json(0, "exact --problem %s", known[i].name);
        assert_near(number_at(record, "p_star"), known[i].p, 1e-10 * known[i].p);
        assert_near(number_at(record, "u_star"), known[i].u, 1e-10 * fabs(known[i].u));
        assert_true(json_is_false(json_object_get(record, "vacuum")));
        json_decref(record);
    }
}

/* The largest relative fault in the jump conditions or the invariants across one wave. */
static double wave_fault(const stg_riemann *solution, int side)
{
    const stg_wave *w = &solution->wave[side];
    const double gamma = solution->gas.gamma;
    const double sign = side ? 1 : -1;
    const double speeds = fabs(w->u) + fabs(solution->u_star) + w->c;
    if (w->strength > 0) {
        /* [u]^2 = -[p] [1 / rho], [e] = -(mean p) [1 / rho], and one mass flux on both sides. */
        const double shrink = 1 / w->rho - 1 / w->rho_star;
        const double du = sign * sqrt(fabs((solution->p_star - w->p) * shrink));
        const double work = (gamma - 1) * (solution->p_star + w->p) / 2 * shrink;
        const double behind = w->head - (w->head - w->u) * w->rho / w->rho_star;
        return fabs(w->u + du - solution->u_star) / speeds +
               fabs((w->p / w->rho + work) / (solution->p_star / w->rho_star) - 1) +
               fabs(behind - solution->u_star) / speeds;
    }
    const double xi = (w->head + w->tail) / 2;
    const stg_gas gas = stg_riemann_at(solution, xi);
    const double c = sqrt(gamma * gas.p / gas.rho);
    const double c_star = sqrt(gamma * solution->p_star / w->rho_star);
    return fabs(gas.u[0] + sign * c - xi) / speeds +
           fabs(log(gas.p / w->p) - gamma * log(gas.rho / w->rho)) +
           fabs(log(solution->p_star / w->p) - gamma * log(w->rho_star / w->rho)) +
           fabs((gamma - 1) / 2 * (gas.u[0] - w->u) - sign * (c - w->c)) / speeds +
           fabs((gamma - 1) / 2 * (solution->u_star - w->u) - sign * (c_star - w->c)) / speeds;
}

static double decades(gsl_rng *random, double half_range)
{
    return pow(10, half_range * (2 * gsl_rng_uniform(random) - 1));
}

TEST(random_states_in_any_units_obey_the_wave_relations)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    int with_contact = 0;
    for (unsigned long seed = 1; seed <= 20000; seed++) {
        gsl_rng_set(random, seed);
        const double gamma = 1 + 0.1 * decades(random, 2);
        const double unit_rho = decades(random, 60);
        const double unit_p = decades(random, 60);
        double state[2][3];
        for (int side = 0; side < 2; side++) {
            state[side][0] = unit_rho * decades(random, 4);
            state[side][2] = unit_p * decades(random, 6.5);
            state[side][1] = sqrt(state[side][2] / state[side][0]) * decades(random, 2) *
                             (gsl_rng_uniform(random) - 0.5);
        }
        stg_riemann solution = solve(state[0], state[1], gamma);
        if (solution.vacuum || solution.p_star < 1e-200)
            continue;
        with_contact++;
        if (!(wave_fault(&solution, 0) + wave_fault(&solution, 1) < 1e-10))
            fail_msg("seed %lu", seed);
        solution.p_star *= 1 + 1e-8;
        if (seed < 100 && wave_fault(&solution, 0) + wave_fault(&solution, 1) < 1e-10)
            fail_msg("seed %lu: a wrong p_star went unseen", seed);
    }
    assert_true(with_contact > 10000);
    gsl_rng_free(random);
}

/* The gas law, and a sound speed from thermodynamics alone: c^2 = (p / rho^2 - de/drho) / de/dp. */
static double energy(const stg_eos *gas, double rho, double p)
{
    return (p + gas->gamma * gas->p_inf) * (1 / rho - gas->covolume) / (gas->gamma - 1);
}

static double sound(const stg_eos *gas, double rho, double p)
{
    const double de_drho = -(p + gas->gamma * gas->p_inf) / (gas->gamma - 1) / (rho * rho);
    return sqrt((p / (rho * rho) - de_drho) / ((1 / rho - gas->covolume) / (gas->gamma - 1)));
}

/* The jump of the fluxes of mass, momentum and energy, seen from a front of this speed. */
static double jump_fault(const stg_eos *gas, double speed, stg_gas a, stg_gas b)
{
    const double u = a.u[0] - speed, v = b.u[0] - speed;
    return fabs(a.rho * u / (b.rho * v) - 1) +
           fabs((a.rho * u * u + a.p + gas->p_inf) / (b.rho * v * v + b.p + gas->p_inf) - 1) +
           fabs((energy(gas, a.rho, a.p) + a.p / a.rho + u * u / 2) /
                    (energy(gas, b.rho, b.p) + b.p / b.rho + v * v / 2) -
                1);
}

/* Follows drho = dp / c^2 and du = sign dp / (rho c) from a to b, by Runge-Kutta in ln(p + p_inf).
 */
static double isentrope_fault(const stg_eos *gas, double sign, stg_gas a, stg_gas b)
{
    enum { STEPS = 400 };
    const double h = log((b.p + gas->p_inf) / (a.p + gas->p_inf)) / STEPS;
    double rho = a.rho, u = a.u[0];
    for (int i = 0; i < STEPS; i++) {
        const double start = rho;
        double slope = 0;
        for (int stage = 0; stage < 4; stage++) {
            const double part = (double[]){0, 0.5, 0.5, 1}[stage], at = start + part * h * slope;
            const double weight = h * (double[]){1, 2, 2, 1}[stage] / 6;
            const double P = (a.p + gas->p_inf) * exp((i + part) * h);
            const double c = sound(gas, at, P - gas->p_inf);
            slope = P / (c * c);
            rho += weight * slope;
            u += weight * sign * P / (at * c);
        }
    }
    return fabs(rho / b.rho - 1) + fabs(u - b.u[0]) / sound(gas, a.rho, a.p);
}

/* Judges the solution, sampled across one wave, by the laws of `gas`. */
static double real_wave_fault(const stg_riemann *solution, const stg_eos *gas, int side)
{
    const stg_wave *w = &solution->wave[side];
    const double sign = side ? 1 : -1;
    const stg_gas ahead = stg_riemann_at(solution, sign * INFINITY);
    const stg_gas behind = stg_riemann_at(solution, (w->tail + solution->u_star) / 2);
    const double c = sound(gas, ahead.rho, ahead.p), c_star = sound(gas, behind.rho, behind.p);
    double fault = fabs(w->c / c - 1) + fabs(w->c_star / c_star - 1);
    if (behind.p > ahead.p)
        return fault + jump_fault(gas, w->head, ahead, behind);
    for (int i = 0; i <= 2; i++) {
        const double xi = w->head + (w->tail - w->head) * i / 2;
        const stg_gas at = stg_riemann_at(solution, xi);
        fault += fabs(at.u[0] + sign * sound(gas, at.rho, at.p) - xi) / c +
                 isentrope_fault(gas, sign, ahead, at);
    }
    return fault + isentrope_fault(gas, sign, ahead, behind);
}

TEST(a_stiffened_gas_with_a_covolume_obeys_rankine_hugoniot_and_its_isentropes)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (unsigned long seed = 1; seed <= 300; seed++) {
        gsl_rng_set(random, seed);
        stg_eos gas = {1 + decades(random, 0.7), seed % 3 ? decades(random, 2) : 0,
                       seed % 3 != 1 ? 0.09 : 0};
        double state[2][3];
        for (int side = 0; side < 2; side++) {
            state[side][0] = decades(random, 1);
            state[side][2] = decades(random, 1.5) - gas.p_inf;
            state[side][1] = (gsl_rng_uniform(random) - 0.5) *
                             sqrt((state[side][2] + gas.p_inf) / state[side][0]);
        }
        stg_riemann solution;
        assert_ok(stg_riemann_solve(state[0], state[1], &gas, &solution, &error));
        /* Runge-Kutta's steps are at most 0.03, and its error is below their fourth power / 100. */
        for (int side = 0; side < 2; side++)
            if (!(real_wave_fault(&solution, &gas, side) < 1e-8))
                fail_msg("seed %lu: %g", seed, real_wave_fault(&solution, &gas, side));
        gas.covolume += 1e-5;
        assert_true(real_wave_fault(&solution, &gas, 0) > 1e-7);
    }
    gsl_rng_free(random);
}

TEST(waves_of_zero_strength_change_no_bit)
{
    const stg_riemann contact = solve((double[]){3, 0.7, 0.3}, (double[]){0.1, 0.7, 0.3}, 1.4);
    assert_true(contact.p_star == 0.3 && contact.u_star == 0.7);
    assert_true(stg_riemann_at(&contact, 0.69).rho == 3);
    assert_true(stg_riemann_at(&contact, 0.71).rho == 0.1);
}

/* Linear acoustics: u_star = [p] / (2 rho c), to a relative O([p]). */
TEST(a_weak_wave_keeps_its_digits)
{
    const double jump = ldexp(1, -45);
    const stg_riemann weak = solve((double[]){1, 0, 1 + jump}, (double[]){1, 0, 1}, 1.4);
    assert_near(weak.u_star / jump, 1 / (2 * sqrt(1.4)), 1e-12);
}

/* Two isothermal fans: u = c ln(p / p_star). */
TEST(gamma_near_1_tends_to_the_isothermal_gas)
{
    const stg_riemann fans = solve((double[]){1, -3, 1}, (double[]){1, 3, 1}, 1 + 1e-13);
    assert_near(fans.p_star / exp(-3), 1, 1e-11);
    assert_near(stg_riemann_at(&fans, -3).rho, exp(-1), 1e-11);
}

TEST(a_transonic_fan_is_sonic_at_the_jump)
{
    const stg_riemann toro1 = solve((double[]){1, 0.75, 1}, (double[]){0.125, 0, 0.1}, 1.4);
    const stg_gas gas = stg_riemann_at(&toro1, 0);
    assert_near(gas.u[0], (sqrt(1.4) + 0.2 * 0.75) / 1.2, 1e-15);
    assert_near(gas.u[0], sqrt(1.4 * gas.p / gas.rho), 1e-15);
}

/* With gamma = 3, rho is proportional to c, and the gas escapes at u + c. */
TEST(a_vacuum_opens_or_is_given)
{
    const double gas[3] = {3, 0, 1};
    const stg_riemann opened = solve((double[]){3, -2, 1}, (double[]){3, 2, 1}, 3);
    const stg_riemann on_right = solve(gas, (double[]){0, 0, 0}, 3);
    const stg_riemann on_left = solve((double[]){0, 0, 0}, gas, 3);
    assert_true(opened.vacuum && on_right.vacuum && on_left.vacuum && opened.p_star == 0);
    assert_true(stg_riemann_at(&opened, 0.99).rho == 0 && stg_riemann_at(&opened, 0.5).u[0] == 0.5);
    assert_near(stg_riemann_at(&opened, 2).rho, 1.5, 1e-14);
    assert_near(stg_riemann_at(&on_right, 0.5).rho, 0.75, 1e-14);
    assert_near(stg_riemann_at(&on_left, -0.5).u[0], -0.75, 1e-14);
    assert_true(stg_riemann_at(&on_right, 1.01).p == 0 && stg_riemann_at(&on_left, -1.01).p == 0);
    assert_false(solve((double[]){3, -0.999999, 1}, (double[]){3, 0.999999, 1}, 3).vacuum);
}

TEST(exact_gives_the_points_asked_for)
{
    json_t *record = stagger_json(0, "exact --left 1,0,1 --right .125,0,.1 --x0 0 --time 2 "
                                     "--at -3,1,3,4");
    /* The two star densities of Sod's tube, to five digits. */
    static const double rho[] = {1, 0.42632, 0.26557, 0.125};
    for (int i = 0; i < COUNT(rho); i++)
        assert_near(json_real_value(json_array_get(json_object_get(record, "rho"), (size_t)i)),
                    rho[i], 5e-6);
    json_decref(record);
    record = stagger_json(0, "exact --left 1,0,1 --right 0,0,0 --time 0 --points 4");
    assert_true(json_is_true(json_object_get(record, "vacuum")));
    assert_true(number_at(record, "x.1") == 0.375 && number_at(record, "rho.1") == 1);
    assert_true(number_at(record, "rho.2") == 0 && number_at(record, "e.2") == 0);
    json_decref(record);
}

TEST(bad_states_are_refused)
{
    assert_refused("left density is -1", "exact --left -1,0,1 --right 1,0,1");
    assert_refused("right pressure is 0", "exact --left 1,0,1 --right 1,0,0");
    assert_refused("below 1 / covolume", "exact --problem sod --covolume 1");
    assert_refused("above -p_inf", "exact --left 1,0,-3 --right 1,0,1 --p-inf 2");
    assert_refused("open a vacuum", "exact --left 1,-50,1 --right 1,50,1 --p-inf 2");
    assert_refused("no gas", "exact --left 0,0,0 --right 0,0,0");
    assert_refused("range of a double", "exact --left 1,1e300,1 --right 1,-1e300,1");
    assert_refused("given vacuum", "run --left 1,0,1 --right 0,0,0");
    assert_refused("outside the domain", "run --problem sod --x0 2");
    assert_refused("outside the domain", "exact --problem sod --x0 2");
    assert_refused("no jump", "exact --problem vortex --x0 0.2");
    assert_refused("unknown problem", "exact --problem sodd");
    assert_refused("--at needs", "exact --problem sod --at 0.4x");
    assert_refused("not several", "exact --problem sod --at 0.4 --points 3");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(star_states_are_the_known_ones),
        cmocka_unit_test(random_states_in_any_units_obey_the_wave_relations),
        cmocka_unit_test(a_stiffened_gas_with_a_covolume_obeys_rankine_hugoniot_and_its_isentropes),
        cmocka_unit_test(waves_of_zero_strength_change_no_bit),
        cmocka_unit_test(a_weak_wave_keeps_its_digits),
        cmocka_unit_test(gamma_near_1_tends_to_the_isothermal_gas),
        cmocka_unit_test(a_transonic_fan_is_sonic_at_the_jump),
        cmocka_unit_test(a_vacuum_opens_or_is_given),
        cmocka_unit_test(exact_gives_the_points_asked_for),
        cmocka_unit_test(bad_states_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
