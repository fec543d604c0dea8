/* What each relative of the paper's scheme must show. test_family_checks.c has their identities. */
#include "verify/tests/support.h"

#include "verify/case/setup.h"
#include "verify/record/check.h"
#include "verify/record/query.h"
#include "verify/record/run.h"

#define CORRECTION "--time-scheme pressure-correction"

static double measured(const char *path, const char *options, const char *more)
{
    json_t *record = stagger_json(0, "run %s %s", options, more);
    const double value = number_at(record, path);
    json_decref(record);
    return value;
}

/* The figures come from a separate implementation on other random meshes, and so agree within 20%.
 */
static void assert_agrees(double value, double expected)
{
    assert_near(value, expected, 0.2 * expected);
}

static double energy_kept(const char *options)
{
    json_t *record = stagger_json(0, "run --problem gresho --cells 32x32 %s", options);
    const double kept =
        number_at(record, "kinetic_energy.end") / number_at(record, "kinetic_energy.start");
    json_decref(record);
    return kept;
}

TEST(a_slow_vortex_keeps_its_share_of_energy)
{
    assert_agrees(energy_kept("--mesh perturbed"), 0.012);
    assert_agrees(energy_kept("--mesh perturbed --stabiliser hourglass"), 0.59);
    assert_agrees(energy_kept("--layout mac"), 0.53);
    assert_agrees(
        1 - energy_kept("--mesh perturbed --mach 0.01 --dt 0.0125 --upwinding 0.25 " CORRECTION),
        0.17);
    assert_agrees(1 - energy_kept("--layout mac --mach 0.01 --dt 0.0125 --upwinding 0 " CORRECTION),
                  0.005);
    /* Exit status 0 includes R >= 0. Half of the upwinding would keep 0.72. */
    assert_true(energy_kept("--mesh perturbed --stabiliser hourglass --scheme muscl") > 0.72);
}

TEST(shock_tubes_have_the_expected_errors)
{
    const char *const strip = "--mesh perturbed --cells 128x4 --stabiliser hourglass";
    assert_agrees(measured("errors.p", strip, "--problem sod"), 1.0e-2);
    assert_agrees(measured("errors.p", strip, "--problem toro3 --viscosity 2"), 12);
    assert_agrees(measured("errors.rho", CORRECTION, "--problem sod --cells 400 --cfl 0.4"),
                  6.4e-3);
    assert_agrees(measured("errors.p", CORRECTION, "--problem toro3 --cells 400 --cfl 4"), 19);
}

TEST(slow_flow_errors_do_not_depend_on_the_mach_number)
{
    const char *const vortex =
        "--problem gresho --mesh perturbed --cells 16x16 --time 0.5 " CORRECTION;
    const double error = measured("errors.u", vortex, "--mach 1e-2");
    assert_near(measured("errors.u", vortex, "--mach 1e-4"), error, 0.05 * error);
    assert_true(measured("steps", vortex, "--mach 1e-4") ==
                measured("steps", vortex, "--mach 1e-2"));
}

typedef struct {
    stg_setup setup;
    stg_state last;
} run;

static stg_case case_of(const char *problem, int32_t nx, int32_t ny, int32_t nz)
{
    stg_case spec = stg_case_default();
    spec.problem.name = problem;
    memcpy(spec.mesh.cells, (int32_t[]){nx, ny, nz}, sizeof spec.mesh.cells);
    return spec;
}

static run run_of(stg_case spec)
{
    stg_error error;
    run it = {0};
    stg_run *made = NULL;
    assert_ok(stg_setup_create(&spec, &it.setup, &error));
    assert_ok(stg_case_run(&spec, &made, &error));
    assert_true(stg_checks_pass(&made->checks));
    it.last = made->setup.state;
    made->setup.state = (stg_state){0};
    stg_run_free(made);
    return it;
}

static void run_free(run *it)
{
    stg_setup_free(&it->setup);
    stg_state_free(&it->last);
}

/* The largest relative difference of rho and e from those of the 1D cell at the same x. */
static double distance_from_line(stg_case spec)
{
    run box = run_of(spec);
    spec.mesh.cells[1] = spec.mesh.cells[2] = 0;
    spec.layout = NULL;
    run line = run_of(spec);
    double worst = 0;
    for (int32_t K = 0; K < box.setup.mesh->cells; K++) {
        double x[3];
        stg_cell_centre(box.setup.mesh, K, x);
        const int i = (int)(x[0] * spec.mesh.cells[0]);
        worst = fmax(worst, fabs(box.last.rho[K] / line.last.rho[i] - 1) +
                                fabs(box.last.e[K] / line.last.e[i] - 1));
    }
    run_free(&box);
    run_free(&line);
    return worst;
}

TEST(plane_flows_on_mac_are_the_1d_scheme)
{
    /* Walls; a far field with the jump inside a cell; periodic ends. */
    const char *const problems[] = {"sod", "toro1", "entropy-wave"};
    for (int n = 0; n < 4 * COUNT(problems); n++) {
        stg_case spec = case_of(problems[n / 4], 24, 3, n % 2 ? 2 : 0);
        spec.layout = "mac";
        spec.time_scheme = n % 4 < 2 ? NULL : "pressure-correction";
        spec.dt = 0.002;
        spec.steps = 30;
        /* Each step rounds by a few epsilons. */
        assert_true(distance_from_line(spec) < 64 * DBL_EPSILON * 30);
        spec.layout = NULL;
        spec.viscosity = 0;
        assert_true(distance_from_line(spec) > 1e-6);
    }
}

TEST(a_stiffened_gas_is_an_ideal_one_under_more_pressure)
{
    for (int implicit = 0; implicit < 2; implicit++) {
        stg_case spec = case_of(NULL, 30, 4, 0);
        spec.mesh.name = "perturbed";
        spec.time_scheme = implicit ? "pressure-correction" : NULL;
        spec.problem.gamma = 3;
        spec.problem.time = 0.04;
        spec.dt = 0.001;
        memcpy(spec.problem.left, (double[]){1, 0.3, 3}, sizeof spec.problem.left);
        memcpy(spec.problem.right, (double[]){0.5, 0, 2}, sizeof spec.problem.right);
        run ideal = run_of(spec);
        spec.problem.p_inf = 2.5;
        spec.problem.left[2] -= 2.5;
        spec.problem.right[2] -= 2.5;
        run stiff = run_of(spec);
        for (int32_t K = 0; K < ideal.setup.mesh->cells; K++) {
            const double rho = ideal.last.rho[K], rounding = 64 * DBL_EPSILON * 40;
            assert_near(stiff.last.rho[K], rho, rounding);
            assert_near(stiff.last.e[K], ideal.last.e[K] + 2.5 / rho, 8 * rounding);
        }
        run_free(&ideal);
        run_free(&stiff);
    }
}

/* Of the pressure behind the reflected shock. */
static double overshoot(const char *viscosity)
{
    stg_case spec = case_of("reflection", 400, 0, 0);
    spec.shock_viscosity = viscosity;
    run it = run_of(spec);
    double highest = 0, exact = 0;
    for (int32_t K = 0; K < it.setup.mesh->cells; K++) {
        double x[3];
        stg_cell_centre(it.setup.mesh, K, x);
        exact = fmax(exact, stg_problem_at(it.setup.problem, x, it.last.time).p);
        highest = fmax(highest, stg_eos_pressure(&it.last.gas, it.last.rho[K], it.last.e[K]));
    }
    run_free(&it);
    return highest / exact - 1;
}

TEST(the_compression_viscosity_stills_a_shock_and_spares_smooth_flows)
{
    assert_true(overshoot("none") > 0.15);
    assert_true(overshoot("compression") < 0.05);
    const char *const smooth[] = {
        "--problem acoustic --cells 64", "--problem manufactured --cells 64",
        "--problem vortex --mesh perturbed --cells 32x32 --stabiliser hourglass"};
    for (int i = 0; i < COUNT(smooth); i++)
        assert_true(measured("errors.u", smooth[i], "--shock-viscosity compression") <
                    1.05 * measured("errors.u", smooth[i], ""));
}

TEST(sound_has_its_speed_with_the_hourglass_and_on_mac)
{
    json_decref(stagger_json(0, "converge --problem acoustic --cells 32x2 --strip "
                                "--stabiliser hourglass"));
    json_decref(stagger_json(0, "converge --problem acoustic --cells 32x2 --strip --layout mac"));
    json_decref(stagger_json(
        1,
        "converge --problem acoustic --cells 32x2 --strip --stabiliser hourglass --viscosity 0"));
}

TEST(pressure_correction_converges_at_shocks_and_stays_positive_at_any_step)
{
    json_decref(stagger_json(0, "converge --problem sod --cells 100 " CORRECTION));
    json_decref(stagger_json(1, "converge --problem sod --cells 100 --source off " CORRECTION));
    const char *const hard[] = {"toro3 --cells 200",
                                "vacuum --cells 200",
                                "leblanc --cells 30x2 --mesh perturbed",
                                "noh --cells 100",
                                "noh --cells 12x12 --layout mac",
                                "sedov --cells 10x10 --shape triangle",
                                "noh --cells 3x3x3 --mesh perturbed --shape tetrahedron",
                                "water"};
    for (int i = 0; i < COUNT(hard); i++) {
        json_t *record = stagger_json(0, "identities --problem %s --cfl 40 " CORRECTION, hard[i]);
        assert_true(number_at(record, "min.R") >= 0);
        json_decref(record);
    }
}

TEST(a_restart_keeps_the_layout_and_may_change_an_implicit_step)
{
    json_decref(stagger_json(
        0, "run --problem toro1 --cells 16x2 --layout mac --steps 3 --save half.json " CORRECTION));
    json_t *record =
        stagger_json(0, "identities --from half.json --steps 3 --dt 0.001 " CORRECTION);
    assert_string_equal(stg_json_text(record, "case.layout"), "mac");
    assert_true(number_at(record, "drift.energy") < 64 * DBL_EPSILON * 3);
    json_decref(record);
    assert_refused("tangential", "run --from half.json --steps 1 --layout rannacher-turek");
}

TEST(mac_closes_its_budget_on_boxes_with_rounded_corners)
{
    assert_true(measured("drift.momentum",
                         "--problem sod --cells 8x4 --mesh perturbed --jitter 1e-10",
                         "--layout mac --steps 9") < 64 * DBL_EPSILON * 9);
}

TEST(a_solve_that_fails_names_its_step_and_residual)
{
    json_t *record =
        stagger_json(1, "run --problem toro3 --cells 20 --dt 1e200 --steps 2 " CORRECTION);
    const json_t *check = stg_named(json_object_get(record, "checks"), "completed");
    assert_non_null(
        strstr(stg_json_text(check, "detail"), "did not converge at step 1: its residual is"));
    assert_null(json_object_get(record, "errors"));
    json_decref(record);
    record =
        stagger_json(1, "identities --problem toro3 --cells 20 --dt 1e200 --steps 2 " CORRECTION);
    STG_EACH (other, json_object_get(record, "checks"))
        assert_int_equal(stg_text_is(other, "status", "fail"),
                         stg_text_is(other, "name", "completed"));
    json_decref(record);
}

TEST(a_gas_that_is_squeezed_past_its_covolume_fails)
{
    json_t *record = stagger_json(
        1, "run --left 1,5,1 --right 1,-5,1 --covolume 0.9 --cells 20 --dt 0.005 --steps 3");
    assert_string_equal(status_of(record, "admissible"), "fail");
    json_decref(record);
}

TEST(combinations_that_make_no_sense_are_refused)
{
    const char *const refused[][2] = {
        {"normal to the axes", "--cells 8x4 --mesh perturbed --layout mac"},
        {"is a triangle", "--cells 8x4 --shape triangle --layout mac"},
        {"no hourglass mode", "--cells 8x4 --layout mac --stabiliser hourglass"},
        {"inside a cell", "--cells 8x4 --layout mac --scheme random"},
        {"--scheme does not go", "--scheme muscl " CORRECTION},
        {"no covolume", "--covolume 0.1 " CORRECTION},
        {"past the limit", "--cells 128x128x128 " CORRECTION},
        {"--upwinding belongs", "--upwinding 0.5"},
        {"at most 1", "--upwinding 2 " CORRECTION},
        {"--gas ideal", "--p-inf 1 --gas ideal"},
        {"laplace or hourglass", "--stabiliser none"},
    };
    for (int i = 0; i < COUNT(refused); i++)
        assert_refused(refused[i][0], "run --problem sod %s", refused[i][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slow_vortex_keeps_its_share_of_energy),
        cmocka_unit_test(shock_tubes_have_the_expected_errors),
        cmocka_unit_test(slow_flow_errors_do_not_depend_on_the_mach_number),
        cmocka_unit_test(plane_flows_on_mac_are_the_1d_scheme),
        cmocka_unit_test(a_stiffened_gas_is_an_ideal_one_under_more_pressure),
        cmocka_unit_test(the_compression_viscosity_stills_a_shock_and_spares_smooth_flows),
        cmocka_unit_test(sound_has_its_speed_with_the_hourglass_and_on_mac),
        cmocka_unit_test(pressure_correction_converges_at_shocks_and_stays_positive_at_any_step),
        cmocka_unit_test(a_restart_keeps_the_layout_and_may_change_an_implicit_step),
        cmocka_unit_test(mac_closes_its_budget_on_boxes_with_rounded_corners),
        cmocka_unit_test(a_solve_that_fails_names_its_step_and_residual),
        cmocka_unit_test(a_gas_that_is_squeezed_past_its_covolume_fails),
        cmocka_unit_test(combinations_that_make_no_sense_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
