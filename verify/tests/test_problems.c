/* The catalogue's solutions, put into the Euler equations. */
#include "verify/tests/support.h"

#include "refs/case/map.h"
#include "refs/problem.h"

static stg_error error;

static stg_problem *pose(stg_problem_request request, int dimension)
{
    const int32_t cells[3] = {16, dimension > 1 ? 16 : 0, dimension > 2 ? 16 : 0};
    stg_problem *problem = NULL;
    assert_ok(stg_problem_create(&request, cells, &problem, &error));
    return problem;
}

static stg_problem_request named(const char *name)
{
    stg_problem_request request = stg_problem_request_default();
    request.name = name;
    return request;
}

static stg_problem *create(const char *name, int dimension, double gamma, double time)
{
    stg_problem_request request = named(name);
    request.gamma = gamma;
    request.time = time;
    return pose(request, dimension);
}

enum { RHO, P, U, UNKNOWNS = U + 3, TIME = 3 };

/* Of rho, p and u along an axis of (x, y, z, t), by central differences of fourth order. */
static void differentiate(const stg_problem *problem, const double at[4], int axis, double step,
                          double derivative[UNKNOWNS])
{
    memset(derivative, 0, UNKNOWNS * sizeof *derivative);
    for (int k = 1; k <= 2; k++) {
        stg_gas gas[2];
        for (int side = 0; side < 2; side++) {
            double x[4] = {at[0], at[1], at[2], at[TIME]};
            x[axis] += (side ? k : -k) * step;
            gas[side] = stg_problem_at(problem, x, x[TIME]);
        }
        const double weight = (k == 1 ? 8 : -1) / (12 * step);
        derivative[RHO] += weight * (gas[1].rho - gas[0].rho);
        derivative[P] += weight * (gas[1].p - gas[0].p);
        for (int c = 0; c < 3; c++)
            derivative[U + c] += weight * (gas[1].u[c] - gas[0].u[c]);
    }
}

/* The worst residual of the equations for rho, p and u, over their largest term. */
static double euler_residual(const stg_problem *problem, const double at[4], double gamma,
                             double step)
{
    const stg_gas gas = stg_problem_at(problem, at, at[TIME]);
    double d[4][UNKNOWNS] = {{0}};
    for (int axis = 0; axis < 4; axis++)
        if (axis == TIME || axis < stg_problem_about(problem)->dimension)
            differentiate(problem, at, axis, step, d[axis]);
    const double div_u = d[0][U] + d[1][U + 1] + d[2][U + 2];
    const stg_eos *law = &stg_problem_about(problem)->gas;
    const double rho_c2 = gamma * (gas.p + law->p_inf) / (1 - law->covolume * gas.rho);
    double residual[UNKNOWNS] = {gas.rho * div_u, rho_c2 * div_u};
    for (int c = 0; c < 3; c++)
        residual[U + c] = d[c][P] / gas.rho;
    double worst = 0;
    double size = 0;
    for (int i = 0; i < UNKNOWNS; i++) {
        size = fmax(size, fmax(fabs(residual[i]), fabs(d[TIME][i])));
        residual[i] += d[TIME][i] + gas.u[0] * d[0][i] + gas.u[1] * d[1][i] + gas.u[2] * d[2][i];
        worst += fabs(residual[i]);
    }
    return worst / size;
}

TEST(smooth_references_solve_the_euler_equations)
{
    static const struct {
        const char *name;
        int least_dimension;
        double at[4], step;
        bool sees_gamma; /* not with div u = 0, nor without pressure */
        double p_inf, covolume, energy, speed;
    } flows[] = {{"acoustic", 1, {0.3, 0.1, 0.2, 0.11}, 4e-3, .sees_gamma = true},
                 {"entropy-wave", 1, {0.3, 0.1, 0.2, 0.11}, 1e-3, .covolume = 0.5},
                 {"vortex", 2, {0.9, -0.4, 0.2, 0.3}, 1e-3, .sees_gamma = false},
                 {"vortex", 2, {-1.5, -0.7, 0.2, 11.3}, 1e-3, .sees_gamma = false},
                 {"gresho", 2, {0.6, 0.45, 0.2, 0.3}, 1e-3, .sees_gamma = false},
                 {"gresho", 2, {0.3, 0.7, 0.2, 0.3}, 1e-3, .p_inf = 100},
                 {"oblique", 2, {0.45, 0.4, 0.35, 0.2}, 1e-4, .sees_gamma = true},
                 {"sod", 1, {0.3, 0.4, 0.35, 0.1}, 1e-4, .sees_gamma = true, 0.5, 0.6},
                 {"supersonic-vortex", 2, {0.9, 0.8, 0.2, 0.3}, 1e-3, .sees_gamma = false},
                 {"expansion-corner", 2, {1.2, 0.2, 0.2, 0.3}, 1e-3, .sees_gamma = true},
                 {"noh", 2, {0.3, 0.4, 0.2, 0.3}, 1e-3, .speed = 1},
                 {"noh", 2, {0.3, 0.4, 0.2, 0.1}, 3e-4, .speed = 3},
                 {"sedov", 1, {0.45, 0.3, 0.2, 0.5}, 1e-4, .sees_gamma = true},
                 {"sedov", 1, {0.45, 0.3, 0.2, 0.2}, 1e-4, .sees_gamma = true, .energy = 7}};
    for (int i = 0; i < COUNT(flows); i++)
        for (int dimension = flows[i].least_dimension; dimension <= 3; dimension++)
            for (int g = 0; g < 2; g++) {
                stg_problem_request request = named(flows[i].name);
                const double gamma = request.gamma = g ? 5.0 / 3 : 1.4;
                request.p_inf = flows[i].p_inf;
                request.covolume = flows[i].covolume;
                if (flows[i].energy > 0)
                    stg_request_set(&request, "energy", flows[i].energy);
                if (flows[i].speed > 0)
                    stg_request_set(&request, "speed", flows[i].speed);
                stg_problem *problem = pose(request, dimension);
                double at[4];
                for (int c = 0; c < 4; c++)
                    at[c] = c < dimension || c == TIME ? flows[i].at[c] : 0;
                /* The sound wave sets the limit: an epsilon over its amplitude and the step. */
                const double residual = euler_residual(problem, at, gamma, flows[i].step);
                if (!(residual < 1e-7))
                    fail_msg("%s in %dD: %g", flows[i].name, dimension, residual);
                if (flows[i].sees_gamma)
                    assert_true(euler_residual(problem, at, gamma * 1.001, flows[i].step) > 1e-6);
                stg_problem_free(problem);
            }
}

TEST(gresho_has_its_mach_number_and_no_jump)
{
    stg_problem_request request = named("gresho");
    stg_request_set(&request, "mach", 0.01);
    stg_problem *problem = pose(request, 2);
    const double centre = stg_problem_at(problem, (double[3]){0.5, 0.5}, 1).p;
    assert_near(centre, 1e4 / 1.4, 1e-11);
    assert_near(stg_problem_at(problem, (double[3]){0.7, 0.5}, 1).u[1], 1, 1e-15);
    assert_near(stg_problem_at(problem, (double[3]){0.71, 0.5}, 1).p - centre, 0.55, 0.01);
    /* The integral of speed^2 / r over both rings. */
    assert_near(stg_problem_at(problem, (double[3]){0}, 1).p - centre, 4 * log(2) - 2, 1e-11);
    assert_int_equal(stg_problem_about(problem)->box.side[1][1], STG_WALL);
    stg_problem_free(problem);
}

TEST(the_speeds_bound_every_exact_solution_closely)
{
    const char *name = NULL, *summary = NULL;
    for (int i = 0; stg_catalogue_entry(i, &name, &summary); i++) {
        stg_problem *problem = pose(named(name), 2);
        const stg_problem_facts *facts = stg_problem_about(problem);
        double flow = 0, signal = 0;
        for (int point = 0; facts->speed > 0 && point < 4000; point++) {
            double x[3];
            stg_box_point(&facts->box, 2,
                          (double[3]){point / 4e3, fmod(point * (sqrt(5) - 1) / 2, 1)}, x);
            const stg_gas gas = stg_problem_at(problem, x, facts->time * (point % 4) / 3);
            const double u = hypot(gas.u[0], gas.u[1]);
            flow = fmax(flow, u);
            signal = fmax(signal, u + stg_eos_sound_speed(&facts->gas, gas.rho, gas.p));
        }
        /* LeBlanc's margin of 1.5 is the widest. */
        if (flow > facts->flow_speed * (1 + 1e-15) || facts->flow_speed > 1.6 * flow ||
            signal > facts->speed * (1 + 1e-15) || facts->speed > 1.8 * signal)
            fail_msg("%s: %g for %g, %g for %g", name, facts->flow_speed, flow, facts->speed,
                     signal);
        stg_problem_free(problem);
    }
}

static double find_front(const stg_problem *problem, double time)
{
    double behind = 1e-3;
    double ahead = 2;
    for (int i = 0; i < 60; i++) {
        const double r = (behind + ahead) / 2;
        *(stg_problem_at(problem, (double[3]){r}, time).p > 1e-6 ? &behind : &ahead) = r;
    }
    return behind;
}

/*
 * R = (E t^2 / (alpha rho))^(1 / (d + 2)). The long values come from integrating the similarity
 * equations inwards from the shock, in 40,000 Runge-Kutta steps. The values usually quoted are
 * less accurate than their six digits, in 1D by 2e-4.
 */
TEST(sedov_has_the_known_energy_constants)
{
    static const double alpha[] = {0.5387427924, 0.9840740169, 0.8510718548};
    static const double quoted[] = {0.538548, 0.984041, 0.851072};
    for (int d = 1; d <= 3; d++) {
        stg_problem *problem = create("sedov", d, NAN, NAN);
        const double R = find_front(problem, 1);
        assert_near(pow(R, -(d + 2)), alpha[d - 1], 1e-9);
        assert_near(pow(R, -(d + 2)), quoted[d - 1], 2e-4);
        assert_near(stg_problem_at(problem, (double[3]){R}, 1).rho, 6, 1e-9);
        stg_problem_free(problem);
    }
}

/* Kamm and Timmes's spherical case has its shock at r = 1 at time 1. */
TEST(geometry_energy_and_speed_set_a_radial_profile)
{
    json_t *record = stagger_json(0, "exact --problem sedov --geometry spherical --time 1 "
                                     "--energy 0.851072 --at 0.999999,1.000001");
    assert_near(number_at(record, "rho.0"), 6, 1e-3);
    assert_true(number_at(record, "rho.1") == 1 && number_at(record, "dimension") == 3);
    json_decref(record);
    record = stagger_json(0, "exact --problem noh --geometry cylindrical --speed 2 --at 0.39,1.2");
    assert_near(number_at(record, "p.0"), 16 * 4 / 3.0, 1e-13);
    assert_near(number_at(record, "rho.1"), 2, 1e-15);
    json_decref(record);
    assert_refused("no exact solution in spherical", "exact --problem sod --geometry spherical");
    assert_refused("2 dimensions", "exact --problem noh --geometry spherical --cells 4x4");
    assert_refused("--geometry needs", "exact --problem noh --geometry round");
    assert_refused("gresho alone", "exact --problem sod --mach 0.1");
    assert_refused("--mach must be", "exact --problem gresho --mach 1e-9");
    assert_refused("needs an ideal gas", "exact --problem sedov --p-inf 1");
    assert_refused("covolume must be below", "exact --problem entropy-wave --covolume 0.9");
}

TEST(noh_has_its_known_core)
{
    for (int d = 1; d <= 3; d++) {
        stg_problem *problem = create("noh", d, NAN, NAN);
        assert_near(find_front(problem, 0.6), 0.2, 1e-14);
        const stg_gas core = stg_problem_at(problem, (double[3]){0.1}, 0.6);
        assert_near(core.rho, pow(4, d), 1e-12);
        assert_near(core.p, pow(4, d) / 3, 1e-12);
        stg_problem_free(problem);
    }
}

/* A Mach 2 shock has p = 4.5, rho = 56/15 and u = 1.25 behind it. Reflected, p is 15. */
TEST(the_reflected_shock_keeps_the_mass_that_flows_in)
{
    stg_problem *problem = create("reflection", 1, NAN, NAN);
    assert_int_equal(stg_problem_about(problem)->box.side[0][1], STG_WALL);
    assert_near(stg_problem_at(problem, (double[3]){0.9}, 0.6).p, 15, 1e-13);
    for (int i = 0; i <= 12; i++) {
        double mean[STG_FIELDS];
        assert_ok(stg_problem_interval_means(problem, 0, 1, i / 20.0, mean, &error));
        assert_near(mean[STG_RHO], 0.7 + 56.0 / 15 * (0.5 + 1.25 * i / 20), 1e-13);
    }
    stg_problem_free(problem);
}

TEST(an_end_is_a_wall_only_while_the_gas_is_still_there)
{
    static const struct {
        const char *name;
        double time;
        stg_boundary low, high;
        bool steady;
    } tubes[] = {{"sod", 0.2, STG_WALL, STG_WALL, true},
                 {"sod", 0.3, STG_WALL, STG_FAR_FIELD, false},
                 {"toro1", 0.2, STG_FAR_FIELD, STG_WALL, true},
                 {"toro2", 0.3, STG_FAR_FIELD, STG_FAR_FIELD, false}};
    for (int i = 0; i < COUNT(tubes); i++) {
        stg_problem *problem = create(tubes[i].name, 2, NAN, tubes[i].time);
        const stg_problem_facts *facts = stg_problem_about(problem);
        assert_true(facts->has_exact && facts->steady_outside == tubes[i].steady);
        assert_true(facts->box.side[0][0] == tubes[i].low &&
                    facts->box.side[0][1] == tubes[i].high);
        assert_int_equal(facts->box.side[1][0], STG_WALL);
        stg_problem_free(problem);
    }
}

TEST(every_entry_runs_with_its_defaults)
{
    const char *name = NULL;
    const char *summary = NULL;
    for (int i = 0; stg_catalogue_entry(i, &name, &summary); i++) {
        json_t *record = stagger_json(0, "run --problem %s", name);
        if (strstr(summary, "no exact solution")) {
            assert_null(json_object_get(record, "errors"));
            assert_refused("has no exact solution", "exact --problem %s", name);
        } else {
            const double error_in_rho = number_at(record, "errors.rho");
            assert_true(error_in_rho < 0.2 * number_at(record, "scales.rho"));
        }
        json_decref(record);
    }
    assert_refused("needs more than 1 dimension", "run --problem vortex --cells 50");
    assert_refused("gamma from", "exact --problem sedov --gamma 2");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(smooth_references_solve_the_euler_equations),
        cmocka_unit_test(gresho_has_its_mach_number_and_no_jump),
        cmocka_unit_test(the_speeds_bound_every_exact_solution_closely),
        cmocka_unit_test(sedov_has_the_known_energy_constants),
        cmocka_unit_test(geometry_energy_and_speed_set_a_radial_profile),
        cmocka_unit_test(noh_has_its_known_core),
        cmocka_unit_test(the_reflected_shock_keeps_the_mass_that_flows_in),
        cmocka_unit_test(an_end_is_a_wall_only_while_the_gas_is_still_there),
        cmocka_unit_test(every_entry_runs_with_its_defaults),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
