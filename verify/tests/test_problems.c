/* The catalogue's solutions, put into the Euler equations, and users' case files. */
#include "verify/tests/support.h"

#include <gsl/gsl_rng.h>

#include "refs/problem.h"
#include "verify/case.h"

static stg_error error;

static stg_problem *create(const char *name, int dimension, double gamma, double time)
{
    stg_problem_request request = stg_case_default().problem;
    request.name = name;
    request.gamma = gamma;
    request.time = time;
    const int32_t cells[3] = {16, dimension > 1 ? 16 : 0, dimension > 2 ? 16 : 0};
    stg_problem *problem = NULL;
    assert_ok(stg_problem_create(&request, cells, &problem, &error));
    return problem;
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
    const stg_gas forcing = stg_problem_forcing(problem, at, at[TIME]);
    double d[4][UNKNOWNS] = {{0}};
    for (int axis = 0; axis < 4; axis++)
        if (axis == TIME || axis < stg_problem_about(problem)->dimension)
            differentiate(problem, at, axis, step, d[axis]);
    const double div_u = d[0][U] + d[1][U + 1] + d[2][U + 2];
    double residual[UNKNOWNS] = {gas.rho * div_u - forcing.rho, gamma * gas.p * div_u - forcing.p};
    for (int c = 0; c < 3; c++)
        residual[U + c] = d[c][P] / gas.rho - forcing.u[c];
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
    } flows[] = {{"acoustic", 1, {0.3, 0.1, 0.2, 0.11}, 4e-3},
                 {"vortex", 2, {0.9, -0.4, 0.2, 0.3}, 1e-3},
                 {"vortex", 2, {-1.5, -0.7, 0.2, 11.3}, 1e-3},
                 {"manufactured", 1, {0.3, 0.7, 0.45, 0.06}, 1e-3},
                 {"oblique", 2, {0.45, 0.4, 0.35, 0.2}, 1e-4},
                 {"noh", 2, {0.3, 0.4, 0.2, 0.3}, 1e-3},
                 {"sedov", 1, {0.45, 0.3, 0.2, 0.5}, 1e-4}};
    for (int i = 0; i < COUNT(flows); i++)
        for (int dimension = flows[i].least_dimension; dimension <= 3; dimension++)
            for (int g = 0; g < 2; g++) {
                const double gamma = g ? 5.0 / 3 : 1.4;
                stg_problem *problem = create(flows[i].name, dimension, gamma, NAN);
                double at[4];
                for (int c = 0; c < 4; c++)
                    at[c] = c < dimension || c == TIME ? flows[i].at[c] : 0;
                /* The sound wave sets the limit: an epsilon over its amplitude and the step. */
                const double residual = euler_residual(problem, at, gamma, flows[i].step);
                if (!(residual < 1e-7))
                    fail_msg("%s in %dD: %g", flows[i].name, dimension, residual);
                /* The vortex has div u = 0, and Noh's inflow no pressure, so neither sees gamma. */
                if (strcmp(flows[i].name, "vortex") != 0 && strcmp(flows[i].name, "noh") != 0)
                    assert_true(euler_residual(problem, at, gamma * 1.001, flows[i].step) > 1e-6);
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
        assert_true(number_at(record, "errors.rho") > 0);
        assert_true(number_at(record, "errors.rho") < 0.2 * number_at(record, "scales.rho"));
        json_decref(record);
    }
    assert_refused("needs more than 1 dimension", "run --problem vortex --cells 50");
    assert_refused("gamma from", "exact --problem sedov --gamma 2");
}

#define SOD "[states]\nleft = 1, 0, 1\nright = 0.125, 0, 0.1\n"

/* Sod's tube upside down along y, and twice as large, has Sod's errors. */
TEST(a_case_file_sets_direction_domain_and_time)
{
    write_text("my tube.ini",
               "\xEF\xBB\xBF# Down the y axis\r\n[problem]\r\n  version = 1\r\n"
               "  time = 0.4 ; twice 0.2\r\n  gamma = 1.4\r\n" SOD "direction = 0, -3\nx0 = -4\n"
               "[domain]\nx = 0, 0.125\ny = 3, 5\ncells = 4x64\n"
               "[boundaries]\nX = Periodic\ny = wall, wall");
    json_t *turned = stagger_json(0, "run --problem 'my tube.ini'");
    json_t *plain = stagger_json(0, "run --problem sod --cells 64x4");
    assert_near(number_at(turned, "errors.rho"), number_at(plain, "errors.rho"), 1e-12);
    assert_near(number_at(turned, "errors.u"), number_at(plain, "errors.u"), 1e-12);
    json_decref(turned);
    json_decref(plain);
}

TEST(boundaries_that_spoil_the_solution_give_no_errors)
{
    static const char *const files[] = {SOD "[boundaries]\nx = periodic\n",
                                        SOD "[boundaries]\nx = wall\n[problem]\ntime = 0.3\n"};
    for (int i = 0; i < COUNT(files); i++) {
        write_text("case.ini", files[i]);
        json_t *record = stagger_json(0, "run --problem case.ini");
        assert_null(json_object_get(record, "errors"));
        json_decref(record);
        assert_refused("no exact solution", "converge --problem case.ini");
        assert_refused("no exact solution", "exact --problem case.ini");
    }
}

TEST(a_faulty_case_file_is_refused_with_its_line)
{
    static const char *const faults[][2] = {
        {SOD "\n[problem]\ngama = 1.4\n", "case.ini:6: unknown key 'gama'"},
        {SOD "[problme]\ngamma = 1.4\n", "case.ini:5: 'gamma' is under [problme]"},
        {SOD "left = 1, 0, 2\n", "case.ini:4: 'left' was already given on line 2"},
        {SOD "x0 0.4\n", "case.ini:4: expected"},
        {SOD "x0 = 0.4x\n", "case.ini:4: 'x0' needs a number"},
        {SOD "direction = 0, 0\n", "case.ini:4: 'direction'"},
        {SOD "[problem]\nversion = 2\n", "case.ini:5: 'version'"},
        {SOD "[problem]\ntime = nan\n", "case.ini:5: 'time'"},
        {SOD "[domain]\nx = 1, 0\n", "case.ini:5: 'x'"},
        {SOD "[domain]\ncells = 2.5\n", "case.ini:5: 'cells'"},
        {SOD "[boundaries]\nx = wall, periodic\n", "case.ini:5: 'x'"},
        {SOD "[boundaries]\nx = walls\n", "case.ini:5: 'x'"},
        {"[states]\nleft = -1, 0, 1\n", "case.ini:2: 'left'"},
        {"[states]\nleft = 1, 0, 1\n", "lacks 'right'"},
        {"", "lacks 'left'"}};
    for (int i = 0; i < COUNT(faults); i++) {
        write_text("case.ini", faults[i][0]);
        assert_refused(faults[i][1], "run --problem case.ini");
    }
}

TEST(a_damaged_case_file_is_read_or_refused)
{
    static const char sound[] = SOD "direction = 1, 2\nx0 = 0.4\n[problem]\ntime = 0.1\n[domain]\n"
                                    "x = 0, 1\ncells = 8x8\n[boundaries]\ny = wall, far-field\n";
    static const char bytes[] = "[]=,;#x-e.09 \r\n\xff";
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    stg_problem_request request = stg_case_default().problem;
    request.name = "case.ini";
    int read = 0;
    for (unsigned long seed = 1; seed <= 1000; seed++) {
        gsl_rng_set(random, seed);
        char text[sizeof sound];
        memcpy(text, sound, sizeof text);
        for (unsigned long i = 0; i <= seed % 3; i++)
            text[gsl_rng_uniform_int(random, sizeof text - 1)] =
                bytes[gsl_rng_uniform_int(random, sizeof bytes)];
        write_text("case.ini", text);
        stg_problem *problem = NULL;
        const stg_status status = stg_problem_create(&request, (int32_t[3]){0}, &problem, &error);
        if (status != STG_OK && (status != STG_BAD_INPUT || !strstr(error.message, "case.ini")))
            fail_msg("seed %lu: %s", seed, error.message);
        read += status == STG_OK;
        stg_problem_free(problem);
    }
    assert_in_range(read, 10, 900);
    gsl_rng_free(random);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(smooth_references_solve_the_euler_equations),
        cmocka_unit_test(sedov_has_the_known_energy_constants),
        cmocka_unit_test(noh_has_its_known_core),
        cmocka_unit_test(the_reflected_shock_keeps_the_mass_that_flows_in),
        cmocka_unit_test(an_end_is_a_wall_only_while_the_gas_is_still_there),
        cmocka_unit_test(every_entry_runs_with_its_defaults),
        cmocka_unit_test(a_case_file_sets_direction_domain_and_time),
        cmocka_unit_test(boundaries_that_spoil_the_solution_give_no_errors),
        cmocka_unit_test(a_faulty_case_file_is_refused_with_its_line),
        cmocka_unit_test(a_damaged_case_file_is_read_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
