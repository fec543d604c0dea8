/* `stagger converge`: right code passes with the known errors, and wrong code fails. */
#include "verify/tests/support.h"

#include "verify/record/check.h"
#include "verify/record/query.h"

#define converge(status, ...) stagger_json(status, "converge --threads 1 " __VA_ARGS__)

/* The figures are those of an independent code, on other random meshes: they hold to 20%. */
static void assert_agrees(const json_t *record, const char *path, double rho, double u, double p)
{
    static const char *const fields[] = {"rho", "u", "p"};
    const double known[] = {rho, u, p};
    for (int f = 0; f < COUNT(fields); f++) {
        const json_t *value = json_object_get(stg_json_at(record, path), fields[f]);
        const double number =
            json_is_object(value) ? number_at(value, "value") : json_real_value(value);
        assert_near(number, known[f], 0.2 * known[f]);
    }
}

TEST(errors_and_orders_agree_with_an_independent_code)
{
    json_t *record = converge(0, "--problem sod --cells 200");
    assert_agrees(record, "levels.1.errors", 5.5e-3, 6.2e-3, 3.2e-3);
    assert_agrees(record, "orders", 0.62, 0.8, 0.8);
    assert_near(number_at(record, "levels.3.errors.rho"), 2.3e-3, 0.2 * 2.3e-3);
    json_decref(record);
    record = converge(0, "--problem sod --mesh perturbed --cells 64x8 --strip");
    assert_agrees(record, "levels.0.errors", 2.3e-2, 4.6e-2, 2.2e-2);
    assert_agrees(record, "levels.3.errors", 6.5e-3, 8.7e-3, 4.7e-3);
    assert_agrees(record, "orders", 0.6, 0.8, 0.75);
    assert_int_equal(number_at(record, "levels.3.cells"), 512 * 8);
    json_decref(record);
    record = converge(0, "--problem toro3 --mesh perturbed --cells 64x8 --strip");
    assert_agrees(record, "levels.3.errors", 0.10, 0.24, 5.6);
    assert_agrees(record, "orders", 0.5, 0.77, 0.79);
    json_decref(record);
}

/* The verdict, and a check that did not pass and bears it out. */
static void assert_verdict(const char *verdict, const char *name, const char *arguments)
{
    json_t *record = converge(1, "%s", arguments);
    const json_t *check = stg_named(json_object_get(record, "checks"), name);
    const bool open = strcmp(verdict, "inconclusive") == 0;
    assert_string_equal(stg_json_text(record, "verdict"), verdict);
    assert_string_equal(status_of(record, name), "fail");
    assert_int_equal(json_is_true(json_object_get(check, "inconclusive")), open);
    assert_int_equal(json_is_string(json_object_get(record, "settle")), open);
    json_decref(record);
}

#define assert_fails(check, arguments) assert_verdict("fail", check, arguments)
#define assert_open(check, arguments) assert_verdict("inconclusive", check, arguments)

TEST(the_wrong_speed_of_sound_fails)
{
    assert_fails("order-rho", "--problem acoustic --cells 16x2 --viscosity 0");
    assert_fails("order-u", "--problem acoustic --cells 16x2 --viscosity 0 --mesh perturbed");
    assert_fails("order-p", "--problem acoustic --cells 16x2 --viscosity 0 --shape triangle");
}

TEST(a_scheme_that_loses_energy_fails)
{
    assert_fails("plateau-p", "--problem toro3 --source off");
    assert_fails("plateau-u", "--problem sod --source off");
    assert_fails("conservation", "--problem covolume --cells 100 --source off");
    assert_fails("total-energy",
                 "--problem toro3 --source off --cells 64x4 --strip --mesh perturbed");
    assert_fails("conservation", "--problem toro3 --source off --cells 16x2 --levels 3");
    /* Open domains, the first with no shock: its errors do tend to 0. */
    assert_fails("conservation", "--problem toro2 --source off");
    assert_fails("conservation", "--problem oblique --source off --cells 8x8 --levels 3");
}

TEST(a_run_that_breaks_down_fails)
{
    assert_fails("completed", "--problem toro3 --cfl 3");
    assert_fails("order-u", "--problem toro3 --cfl 3");
    assert_fails("completed", "--problem shu-osher --cells 50 --dt 0.3");
    assert_fails("remainder-sign", "--problem leblanc --cells 32x4 --levels 3 --cfl 0.6");
}

TEST(what_cannot_be_judged_is_inconclusive)
{
    assert_open("order-rho", "--problem sod --levels 2");
    assert_open("distance", "--problem sod --cells 4 --levels 3");
    assert_open("distance", "--problem toro3 --cells 32x2 --levels 3 --strip --mesh perturbed");
    assert_open("density-judged", "--problem sedov --cells 3x3x3 --levels 3");
    assert_open("order-u", "--problem gresho --cells 8x8 --levels 3");
    /* The wave of 1e-6 is lost in float's allowance, and the wrong speed of sound with it. */
    assert_open("density-judged",
                "--problem acoustic --cells 16x4 --viscosity 0 --levels 3 --precision float");
}

TEST(a_budget_adds_levels_until_the_verdict_is_settled)
{
    json_t *record = converge(0, "--problem toro3 --cells 8 --levels 2 --budget 1000 --plot-data");
    const size_t levels = json_array_size(json_object_get(record, "levels"));
    assert_true(levels > 3);
    for (size_t i = 0; i < levels; i++)
        assert_int_equal(
            !json_object_get(json_array_get(json_object_get(record, "levels"), i), "profile"),
            i + 1 < levels);
    json_decref(record);
    record = converge(1, "--problem toro3 --cells 8 --levels %zu --budget 1e-9", levels - 1);
    assert_string_equal(stg_json_text(record, "verdict"), "inconclusive");
    assert_int_equal(json_array_size(json_object_get(record, "levels")), levels - 1);
    json_decref(record);
}

/* Upwind's error is C h (1 - O(h)), so its order tends to 1 from below. */
TEST(a_claimed_order_is_tested)
{
    json_decref(converge(0, "--problem entropy-wave --min-order 0.9"));
    json_decref(converge(0, "--problem entropy-wave --min-order 2 --scheme muscl"));
    assert_open("order-rho", "--problem entropy-wave --min-order 1");
    assert_fails("order-rho", "--problem entropy-wave --min-order 2");
    assert_fails("order-rho", "--problem entropy-wave --min-order 3 --scheme muscl");
}

TEST(a_problem_with_no_exact_solution_is_judged_by_self_convergence)
{
    json_t *record = converge(0, "--problem woodward-colella --cells 100 --scheme muscl");
    assert_string_equal(stg_json_text(record, "reference"), "next level");
    assert_null(stg_json_at(record, "levels.0.differences"));
    assert_true(number_at(record, "levels.3.differences.p") <
                number_at(record, "levels.1.differences.p"));
    json_decref(record);
    assert_open("order-rho", "--problem shu-osher --cells 50 --levels 3");
    assert_fails("conservation", "--problem shu-osher --cells 50 --source off");
    assert_fails("order-u", "--problem shu-osher --cells 100 --min-order 2");
}

/* Sound that runs with the flow, as in both of these fans, would break them into stairs. */
TEST(muscl_keeps_a_long_fan_smooth)
{
    json_decref(converge(0, "--problem toro2 --scheme muscl --cells 400"));
    json_t *record = converge(0, "--left 1,-0.5,1 --right 2,1,8 --scheme muscl --cells 400");
    /* A fan's error is h log(1 / h), whose slope from 1,600 to 3,200 cells is 0.87. */
    assert_true(number_at(record, "orders.u.last") > 0.75);
    json_decref(record);
}

TEST(round_off_is_reported_as_such)
{
    json_t *record = converge(0, "--problem contact");
    assert_true(json_is_true(stg_json_at(record, "orders.p.round_off")));
    assert_string_equal(status_of(record, "order-p"), "pass");
    assert_near(number_at(record, "orders.rho.value"), 0.5, 0.01);
    json_decref(record);
    /* Centred face values do not keep p constant across a contact. */
    assert_fails("error-p", "--problem contact --scheme centred --time 0.02");
}

TEST(expected_orders_follow_the_waves)
{
    json_decref(converge(0, "--left 1,0,1.01 --right 1,0,1 --cells 256x2 --levels 3 --strip"));
    json_t *record = converge(0, "--left 1,1,1 --right 1,-1,1");
    assert_true(number_at(record, "orders.rho.expected") == 1);
    json_decref(record);
    record = converge(0, "--left 1,1,1 --right 3,-1,1");
    assert_true(number_at(record, "orders.rho.expected") == 0.5);
    assert_true(number_at(record, "orders.p.expected") == 1);
    json_decref(record);
}

/* With no viscosity and one time step, a plane flow on MAC is the 1D scheme's to round-off. */
TEST(errors_on_mac_are_those_of_the_normal_velocities)
{
    json_t *line = stagger_json(0, "run --problem toro1 --cells 64 --dt 0.001");
    json_t *mac = stagger_json(0, "run --problem toro1 --cells 64x3x2 --dt 0.001 --layout mac");
    static const char *const paths[] = {"errors.u", "norms.u", "plateaus.u.error",
                                        "totals.energy.error"};
    for (int i = 0; i < COUNT(paths); i++)
        assert_near(number_at(mac, paths[i]), number_at(line, paths[i]), 64 * DBL_EPSILON * 200);
    json_decref(line);
    json_decref(mac);
}

TEST(each_mesh_of_a_level_can_be_replayed)
{
    json_t *record = converge(0, "--problem sod --mesh perturbed --levels 3 --seed 7 --seeds 2");
    json_t *first =
        stagger_json(0, "%s", stg_json_text(record, "levels.1.command") + strlen("stagger"));
    json_t *second = stagger_json(0, "run --problem sod --mesh perturbed --cells 200 --seed 8");
    const double a = number_at(first, "errors.u");
    const double b = number_at(second, "errors.u");
    assert_true(a != b && a == number_at(record, "levels.1.samples.0.errors.u"));
    assert_true(b == number_at(record, "levels.1.samples.1.errors.u"));
    assert_near(number_at(record, "levels.1.errors.u"), sqrt(a * b), 1e-16);
    json_decref(record);
    json_decref(first);
    json_decref(second);
}

TEST(a_users_mesh_is_subdivided)
{
    json_decref(
        stagger_json(0, "mesh --mesh perturbed --cells 32x2 --shape triangle --out own.msh"));
    json_t *record = converge(0, "--problem sod --mesh own.msh --levels 3 --seeds 3");
    assert_int_equal(number_at(record, "levels.2.cells"), 16 * number_at(record, "levels.0.cells"));
    assert_int_equal(number_at(record, "seeds"), 1);
    json_decref(record);
    record = converge(0, "--problem toro2 --mesh own.msh");
    assert_string_equal(stg_json_text(record, "reference"), "next level");
    assert_non_null(strstr(stg_json_text(record, "unsuited"), "crosses the wall"));
    json_decref(record);
    assert_refused("past the limit", "converge --problem sod --mesh own.msh --levels 12");
    assert_refused("--strip", "converge --problem sod --mesh own.msh --strip");
}

TEST(a_smooth_flow_is_stretched_to_a_users_mesh)
{
    json_decref(stagger_json(0, "mesh --problem vortex --cells 16x16 --out wide.msh"));
    json_t *record = converge(0, "--problem acoustic --mesh wide.msh --levels 3");
    assert_near(number_at(record, "levels.0.time"), 12 * 0.25, 1e-14);
    json_decref(record);
}

TEST(bad_requests_are_refused_before_any_run)
{
    assert_refused("the finest of 20 levels", "converge --problem sod --cells 64x8 --levels 20");
    /* A level that is refused when its turn comes is not called the finest. */
    static const char *const too_large[][2] = {
        {"4 levels: 2097152 cells", "sod --cells 16x16x16 --time-scheme pressure-correction"},
        {"3 levels: 1572864 cells",
         "sod --cells 16x16x16 --shape tetrahedron --levels 3 --time-scheme pressure-correction"},
        {"10 levels: 1.02e+08 steps", "sod --dt 1e-6 --levels 10"},
        {"10 levels: 1.02e+08 steps", "sod --dt 1e-6 --levels 10 --refine time"},
        {"finest of 14 levels", "sedov --levels 14"}};
    for (int i = 0; i < COUNT(too_large); i++)
        assert_refused(too_large[i][0], "converge --problem %s", too_large[i][1]);
    assert_refused("--levels", "converge --problem sod --levels 1");
    assert_refused("--strip", "converge --problem vortex --strip");
    assert_refused("--budget", "converge --problem sod --budget 0");
    assert_refused("--min-order", "converge --problem sod --min-order -1");
    assert_refused("need --solver", "converge --problem sod --keep runs");
    assert_refused("--steps", "converge --problem sod --steps 5");
    assert_refused("time 0", "converge --problem sod --time 0");
    assert_refused("unknown mesh", "converge --problem sod --mesh perturbd");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(errors_and_orders_agree_with_an_independent_code),
        cmocka_unit_test(the_wrong_speed_of_sound_fails),
        cmocka_unit_test(a_scheme_that_loses_energy_fails),
        cmocka_unit_test(a_run_that_breaks_down_fails),
        cmocka_unit_test(what_cannot_be_judged_is_inconclusive),
        cmocka_unit_test(a_budget_adds_levels_until_the_verdict_is_settled),
        cmocka_unit_test(a_claimed_order_is_tested),
        cmocka_unit_test(a_problem_with_no_exact_solution_is_judged_by_self_convergence),
        cmocka_unit_test(muscl_keeps_a_long_fan_smooth),
        cmocka_unit_test(round_off_is_reported_as_such),
        cmocka_unit_test(expected_orders_follow_the_waves),
        cmocka_unit_test(errors_on_mac_are_those_of_the_normal_velocities),
        cmocka_unit_test(each_mesh_of_a_level_can_be_replayed),
        cmocka_unit_test(a_users_mesh_is_subdivided),
        cmocka_unit_test(a_smooth_flow_is_stretched_to_a_users_mesh),
        cmocka_unit_test(bad_requests_are_refused_before_any_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
