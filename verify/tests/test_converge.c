/* `stagger converge`: right code passes with the known errors, and wrong code fails. */
#include "verify/tests/support.h"

#include "verify/json.h"

#define converge(status, ...) stagger_json(status, "converge --threads 1 " __VA_ARGS__)

static void assert_passes(const char *problem, const char *arguments)
{
    json_decref(converge(0, "--problem %s %s", problem, arguments));
}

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

TEST(every_problem_converges)
{
    static const char *const planar[] = {"sod",     "toro1",  "toro2",     "toro3",
                                         "toro4",   "toro5",  "contact",   "acoustic",
                                         "leblanc", "vacuum", "reflection"};
    static const char *const general[] = {"vortex", "oblique", "noh", "manufactured"};
    for (int i = 0; i < COUNT(planar); i++) {
        assert_passes(planar[i], "--cells 100");
        assert_passes(planar[i], "--cells 100 --mesh refined --scheme muscl");
        assert_passes(planar[i], "--cells 32x2 --levels 3 --mesh perturbed");
    }
    for (int i = 0; i < COUNT(general); i++)
        assert_passes(general[i], "--cells 16x16 --levels 3 --mesh perturbed");
    assert_passes("noh", "--cells 100");
    assert_passes("sedov", "--cells 50");
    assert_passes("sedov", "--cells 10x10 --levels 3");
    assert_passes("manufactured", "--cells 4x4x4 --levels 3 --mesh perturbed");
    assert_passes("sod", "--cells 32x2 --levels 3 --mesh refined --shape triangle");
    assert_passes("sod", "--cells 32x2x2 --levels 3 --strip --mesh perturbed --shape tetrahedron");
    /* The shock and the contact leave through the far field. */
    assert_passes("sod", "--time 0.6");
}

static void assert_fails(const char *check, const char *arguments)
{
    json_t *record = converge(1, "%s", arguments);
    assert_string_equal(status_of(record, check), "fail");
    json_decref(record);
}

TEST(the_wrong_speed_of_sound_fails)
{
    assert_fails("order-rho", "--problem acoustic --cells 16x2 --viscosity 0");
    assert_fails("order-u", "--problem acoustic --cells 16x2 --viscosity 0 --mesh perturbed");
    assert_fails("order-p", "--problem acoustic --cells 16x2 --viscosity 0 --shape triangle");
}

TEST(a_misplaced_shock_fails)
{
    assert_fails("order-p", "--problem toro3 --source off");
    assert_fails("order-p", "--problem toro3 --source off --cells 64x4 --strip --mesh perturbed");
    assert_fails("conservation", "--problem toro3 --source off --cells 16x2 --levels 3");
    /* The first levels fall at a good rate. */
    assert_fails("order-p", "--problem sod --source off --cells 25 --levels 7");
}

TEST(what_cannot_be_judged_does_not_pass)
{
    assert_fails("order-rho", "--problem sod --levels 2");
    assert_fails("fields-judged", "--problem sod --cells 4 --levels 3");
    /* The wave of 1e-6 is lost in float's allowance, and the wrong speed of sound with it. */
    assert_fails("fields-judged",
                 "--problem acoustic --cells 16x4 --viscosity 0 --levels 3 --precision float");
    assert_fails("completed", "--problem toro3 --cfl 3");
    assert_fails("order-u", "--problem toro3 --cfl 3");
    assert_fails("remainder-sign", "--problem leblanc --cells 32x4 --levels 3 --cfl 0.6");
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
    json_decref(converge(0, "--left 1,0,1.01 --right 1,0,1 --cells 32x2 --levels 3"));
    json_t *record = converge(0, "--left 1,1,1 --right 1,-1,1");
    assert_true(number_at(record, "orders.rho.expected") == 1);
    json_decref(record);
    record = converge(0, "--left 1,1,1 --right 3,-1,1");
    assert_true(number_at(record, "orders.rho.expected") == 0.5);
    assert_true(number_at(record, "orders.p.expected") == 1);
    json_decref(record);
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
    assert_refused("crosses a wall", "converge --problem toro2 --mesh own.msh");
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
    assert_refused("--levels", "converge --problem sod --levels 1");
    assert_refused("--strip", "converge --problem vortex --strip");
    assert_refused("--steps", "converge --problem sod --steps 5");
    assert_refused("time 0", "converge --problem sod --time 0");
    assert_refused("unknown mesh", "converge --problem sod --mesh perturbd");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(errors_and_orders_agree_with_an_independent_code),
        cmocka_unit_test(every_problem_converges),
        cmocka_unit_test(the_wrong_speed_of_sound_fails),
        cmocka_unit_test(a_misplaced_shock_fails),
        cmocka_unit_test(what_cannot_be_judged_does_not_pass),
        cmocka_unit_test(round_off_is_reported_as_such),
        cmocka_unit_test(expected_orders_follow_the_waves),
        cmocka_unit_test(each_mesh_of_a_level_can_be_replayed),
        cmocka_unit_test(a_users_mesh_is_subdivided),
        cmocka_unit_test(a_smooth_flow_is_stretched_to_a_users_mesh),
        cmocka_unit_test(bad_requests_are_refused_before_any_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
