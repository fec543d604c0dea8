/* The diagnostics and the judge, on results that are made from exact solutions with a known fault.
 */
#include "verify/tests/support.h"

#include "refs/problem.h"
#include "verify/convergence/verdict.h"
#include "verify/measure/diagnostics.h"
#include "verify/record/check.h"
#include "verify/record/measurement.h"
#include "verify/record/query.h"

static stg_problem *pose(const char *name, double gamma, double x0, int32_t across)
{
    stg_error error;
    stg_problem *problem = NULL;
    stg_problem_request request = stg_problem_request_default();
    request.name = name;
    request.gamma = gamma;
    request.x0 = x0;
    assert_ok(
        stg_problem_create(&request, (int32_t[3]){across ? across : 1, across}, &problem, &error));
    return problem;
}

/* A solver whose conserved variables are the means of a solution over `blur` cells. */
typedef struct {
    const stg_problem *solves;
    int blur;
    double late, leak; /* shares of the time and of the pressure */
    double bump;       /* added to rho on [0.5, 0.65] */
    int cells;
} mock;

static stg_cell_value mock_cell(const void *source, size_t index)
{
    enum { POINTS = 64 };
    const mock *solver = source;
    const stg_problem_facts *facts = stg_problem_about(solver->solves);
    const double h = 1.0 / solver->cells, x = ((double)index + 0.5) * h,
                 heat = facts->gas.gamma - 1;
    double U[3] = {0};
    for (int i = 0; i < POINTS * solver->blur; i++) {
        const double at[3] = {x + ((i + 0.5) / POINTS - solver->blur / 2.0) * h};
        const stg_gas gas = stg_problem_at(solver->solves, at, facts->time * (1 + solver->late));
        U[0] += gas.rho / POINTS / solver->blur;
        U[1] += gas.rho * gas.u[0] / POINTS / solver->blur;
        U[2] += (gas.p / heat + gas.rho * gas.u[0] * gas.u[0] / 2) / POINTS / solver->blur;
    }
    const double p = heat * (U[2] - U[1] * U[1] / U[0] / 2) * (1 - solver->leak);
    const double bump = x > 0.5 && x < 0.65 ? solver->bump : 0;
    const stg_gas exact = stg_problem_at(solver->solves, (double[3]){x}, facts->time);
    return (stg_cell_value){{x},
                            h,
                            {U[0] + bump, {U[1] / U[0]}, p, NAN},
                            .exact = stg_primitives_of(&exact, &facts->gas)};
}

static void diagnose(const stg_problem *problem, const stg_result *result, json_t *level)
{
    stg_error error;
    stg_measurement measured = stg_measurement_unknown();
    assert_ok(stg_diagnose(problem, result, &measured, &error));
    stg_put_measurement(level, &measured);
    json_t *windows = json_array();
    for (int w = 0; w < measured.windows.count; w++)
        json_array_append_new(windows, stg_json_real(measured.windows.error[w][STG_MEAN_RHO]));
    json_object_set_new(level, "windows", windows);
}

static stg_signed_error signed_error_of(const json_t *of)
{
    return (stg_signed_error){stg_json_number(of, "error"),    stg_json_number(of, "scale"),
                              stg_json_number(of, "noise"),    stg_json_number(of, "doubt"),
                              stg_json_number(of, "per_leak"), stg_json_number(of, "per_time"),
                              stg_json_number(of, "per_gamma")};
}

/* The tests write their levels as records do, which is shorter. */
static stg_measurement measurement_of(const json_t *level)
{
    stg_measurement it = stg_measurement_unknown();
    it.h = it.spacing = stg_json_number(level, "spacing");
    it.precision = stg_json_number(level, "precision");
    it.round_off = stg_json_number(level, "round_off");
    for (int f = 0; f < STG_FIELDS; f++) {
        const char *field = stg_field_names[f];
        it.errors.has[f] = !json_object_get(level, "errors") || stg_member(level, "errors", field);
        it.errors.scale[f] = stg_member_number(level, "scales", field);
        it.errors.range[f] = stg_member_number(level, "ranges", field);
        for (int norm = 0; norm < STG_NORMS; norm++)
            it.errors.error[norm][f] =
                stg_member_number(level, stg_norm_key("errors", norm).text, field);
    }
    for (int k = 0; k < STG_PLATEAUS; k++)
        it.diagnostics.plateau[k] =
            signed_error_of(stg_member(level, "plateaus", stg_plateau_names[k]));
    for (int k = 0; k < STG_TOTALS; k++)
        it.diagnostics.total[k] = signed_error_of(stg_member(level, "totals", stg_total_names[k]));
    for (int k = 0; k < STG_MOMENTS; k++)
        it.diagnostics.moment[k] =
            signed_error_of(stg_member(level, "moments", stg_total_names[k]));
    for (int k = 0; k < STG_FANS; k++)
        it.diagnostics.fan[k] = signed_error_of(stg_member(level, "fans", stg_fan_names[k]));
    STG_EACH (window, json_object_get(level, "windows")) {
        for (int k = 0; k < STG_MEANS; k++)
            it.windows.error[window_at][k] = k == STG_MEAN_RHO ? json_number_value(window) : NAN;
        it.windows.count++;
    }
    it.diagnostics.phase = signed_error_of(stg_json_at(level, "totals.phase"));
    it.diagnostics.undisturbed = signed_error_of(json_object_get(level, "undisturbed"));
    return it;
}

static json_t *judged(const stg_problem *problem, json_t *results, double min_order)
{
    stg_error error;
    stg_measurement measured[16];
    stg_checks checks = {0};
    stg_assessment assessment;
    assert_true(json_array_size(results) <= COUNT(measured));
    STG_EACH (level, results)
        measured[level_at] = measurement_of(level);
    assert_ok(stg_judge(problem, measured, (int)json_array_size(results),
                        &(stg_standard){min_order, .least_levels = 3}, &checks, &assessment,
                        &error));
    json_t *record = json_pack("{so so}", "checks", stg_checks_record(&checks), "results", results);
    stg_put_assessment(record, &assessment, STG_L1);
    stg_checks_free(&checks);
    return record;
}

static json_t *result_of(double h, double error)
{
    return json_pack("{sf s{so} s{sf} s[f]}", "spacing", h, "errors", "rho", stg_json_real(error),
                     "scales", "rho", 1.0, "windows", 0.0);
}

/* The L1 errors given to the judge fall as they should, so that the signed errors alone decide. */
static json_t *judge_mock(const stg_problem *problem, mock solver, int finest)
{
    json_t *results = json_array();
    for (solver.cells = finest; solver.cells >= finest / 4; solver.cells /= 2) {
        const double h = 1.0 / solver.cells;
        json_t *level = result_of(h, h);
        const stg_result result = {(size_t)solver.cells,
                                   mock_cell,
                                   &solver,
                                   .box = stg_problem_about(problem)->box,
                                   .spacing = h,
                                   .precision = 1e-15};
        diagnose(problem, &result, level);
        json_array_append_new(results, level);
    }
    return judged(problem, results, NAN);
}

static void assert_verdict(json_t *record, const char *verdict, const char *check)
{
    assert_string_equal(stg_json_text(record, "verdict"), verdict);
    assert_string_equal(status_of(record, check), strcmp(verdict, "pass") == 0 ? "pass" : "fail");
    if (strcmp(verdict, "fail") == 0)
        assert_null(
            json_object_get(stg_named(json_object_get(record, "checks"), check), "inconclusive"));
    json_decref(record);
}

TEST(each_signed_error_catches_its_fault)
{
    stg_problem *sod = pose("sod", 1.4, NAN, 0), *other = pose("sod", 1.42, NAN, 0);
    stg_problem *moved = pose("sod", 1.4, 0.51, 0), *moving = pose("toro1", 1.4, NAN, 0);
    assert_verdict(judge_mock(sod, (mock){sod, .blur = 3}, 400), "pass", "distance");
    assert_verdict(judge_mock(sod, (mock){other, .blur = 3}, 400), "fail", "plateau-u");
    assert_verdict(judge_mock(sod, (mock){other, .blur = 3}, 400), "fail", "total-energy");
    assert_verdict(judge_mock(sod, (mock){sod, 3, .leak = 0.003}, 400), "fail", "plateau-p");
    assert_verdict(judge_mock(sod, (mock){sod, 3, .leak = 0.003}, 400), "fail", "total-energy");
    assert_verdict(judge_mock(sod, (mock){sod, 3, .late = 0.02}, 400), "fail", "total-momentum");
    assert_verdict(judge_mock(sod, (mock){sod, 3, .late = 0.02}, 400), "fail", "total-centre");
    assert_verdict(judge_mock(moving, (mock){moving, 3, .late = 0.02}, 400), "fail", "total-mass");
    assert_verdict(judge_mock(sod, (mock){sod, 3, .late = 0.02}, 3200), "fail", "moment-energy");
    assert_verdict(judge_mock(sod, (mock){moved, .blur = 3}, 400), "fail", "total-mass");
    assert_verdict(judge_mock(sod, (mock){sod, 3, .bump = 0.02}, 1600), "fail", "plateau-rho-left");
    stg_problem_free(sod);
    stg_problem_free(other);
    stg_problem_free(moved);
    stg_problem_free(moving);
}

TEST(a_smooth_flow_at_the_wrong_time_fails)
{
    stg_problem *wave = pose("entropy-wave", NAN, NAN, 0);
    assert_verdict(judge_mock(wave, (mock){wave, .blur = 3}, 256), "pass", "total-phase");
    json_t *record = judge_mock(wave, (mock){wave, 1, .late = 0.02}, 256);
    /* The fit is to first order in the slip, which moves the wave by 0.06 radians. */
    assert_near(number_at(record, "results.0.totals.phase.error"), 0.02, 0.02 * 0.06);
    assert_verdict(record, "fail", "total-phase");
    stg_problem_free(wave);
}

/* A total whose density is constant has no jump to be small beside. */
TEST(rounding_in_a_constant_total_is_allowed_for)
{
    stg_problem *contact = pose("resting-contact", NAN, NAN, 0);
    assert_verdict(judge_mock(contact, (mock){contact, 1, .leak = 1e-13}, 400), "pass",
                   "total-energy");
    assert_verdict(judge_mock(contact, (mock){contact, 1, .leak = 1e-9}, 400), "fail",
                   "total-energy");
    stg_problem_free(contact);
}

/* The centres of 100, 200 and 400 cells all move a jump at 0.5012 to 0.5. */
TEST(a_jump_that_sampling_moved_is_allowed_for)
{
    stg_problem *asked = pose("sod", 1.4, 0.5012, 0), *sampled = pose("sod", 1.4, 0.5, 0);
    assert_verdict(judge_mock(asked, (mock){sampled, .blur = 3}, 400), "pass", "total-energy");
    assert_verdict(judge_mock(asked, (mock){sampled, 3, .leak = 0.003}, 400), "fail",
                   "total-energy");
    stg_problem_free(asked);
    stg_problem_free(sampled);
}

static stg_cell_value exact_on_a_square(const void *problem, size_t index)
{
    const size_t row = index / 500, column = index % 500;
    stg_cell_value cell = {{((double)column + 0.5) / 500, ((double)row + 0.5) / 500},
                           .volume = 4e-6};
    const stg_gas gas = stg_problem_at(problem, cell.x, stg_problem_about(problem)->time);
    cell.value = stg_primitives_of(&gas, &stg_problem_about(problem)->gas);
    return cell;
}

TEST(totals_agree_with_theory_and_with_a_fine_sum)
{
    stg_problem *sod = pose("sod", 1.4, NAN, 0), *oblique = pose("oblique", 1.4, NAN, 8);
    json_t *record = judge_mock(sod, (mock){sod, .blur = 1}, 40);
    /* The walls push with 1 - 0.1 for a time of 0.2, and pass no mass. */
    assert_near(number_at(record, "results.0.totals.momentum.per_time"), 0.18, 1e-10);
    assert_near(number_at(record, "results.0.totals.mass.per_time"), 0, 1e-10);
    const stg_result fine = {250000, exact_on_a_square, oblique,
                             .box = stg_problem_about(oblique)->box, .spacing = 0.002};
    diagnose(oblique, &fine, record);
    /* The centres lie on lines h / 5 apart, so a jump, of at most 1, is misplaced by h / 10. */
    static const char *const totals[] = {"totals.mass.error", "totals.momentum.error",
                                         "totals.energy.error", "totals.centre.error"};
    for (int k = 0; k < COUNT(totals); k++)
        assert_near(number_at(record, totals[k]), 0, 0.002 / 10 / 0.8);
    json_decref(record);
    stg_problem_free(sod);
    stg_problem_free(oblique);
}

/* A total with these errors, which a leak changes by as much as itself. */
static json_t *judge_total(const double errors[3])
{
    stg_problem *problem = pose("acoustic", NAN, NAN, 0);
    json_t *results = json_array();
    for (int i = 0; i < 3; i++) {
        json_t *level = result_of(ldexp(0.01, -i), ldexp(1, -i));
        json_object_set_new(level, "totals",
                            json_pack("{s{sf sf sf sf sf}}", "energy", "error", errors[i], "scale",
                                      1.0, "noise", 0.0, "doubt", 0.0, "per_leak", 1.0));
        json_array_append_new(results, level);
    }
    json_t *record = judged(problem, results, NAN);
    stg_problem_free(problem);
    return record;
}

TEST(a_leak_that_could_hide_leaves_the_verdict_open)
{
    assert_verdict(judge_total((double[]){0.4, 0.2, 0.1}), "pass", "pins-energy");
    /* The same plus 0.02, which still falls at order 0.9. */
    assert_verdict(judge_total((double[]){0.42, 0.22, 0.12}), "inconclusive", "pins-energy");
    assert_verdict(judge_total((double[]){0.024, 0.022, 0.021}), "fail", "total-energy");
    assert_verdict(judge_total((double[]){0.008, 0.006, 0.005}), "inconclusive", "total-energy");
}

/* The errors in one window are b + a h^order, times |log h| if asked. The range is 1. */
static double distance_of(const char *name, double b, double a, double order, bool with_log,
                          const char *verdict)
{
    stg_problem *problem = pose(name, 1.4, NAN, 0);
    json_t *results = json_array();
    for (int i = 0; i < 3; i++) {
        const double h = ldexp(0.01, -i);
        json_t *level = result_of(h, h);
        json_object_set_new(level, "windows",
                            json_pack("[f]", b + a * pow(h, order) * (with_log ? -log(h) : 1)));
        json_array_append_new(results, level);
    }
    json_t *record = judged(problem, results, NAN);
    const double distance = number_at(record, "distance");
    stg_problem_free(problem);
    assert_verdict(record, verdict, "distance");
    return distance;
}

TEST(the_distance_bounds_the_limit)
{
    assert_near(distance_of("sod", 0.004, 5, 1, false, "pass"), 0.004, 1e-15);
    assert_near(distance_of("sod", -0.011, 5, 1, false, "inconclusive"), 0.011, 1e-15);
    assert_true(distance_of("sedov", 0.011, -0.1, 0.5, false, "inconclusive") >= 0.011);
    for (int sign = -1; sign <= 1; sign += 2) {
        assert_true(distance_of("sod", 0.011, sign, 1, true, "inconclusive") >= 0.011);
        assert_true(distance_of("sod", 0.011, sign, 0.75, false, "inconclusive") >= 0.011);
        assert_true(distance_of("sod", 0.011, 100 * sign, 2, false, "inconclusive") >= 0.011);
        assert_true(distance_of("sod", 0, sign, 1, true, "pass") > 0);
    }
}

static bool orders_give(const char *verdict, const double *errors, int levels)
{
    stg_problem *problem = pose("acoustic", NAN, NAN, 0);
    json_t *results = json_array();
    for (int i = 0; i < levels; i++)
        json_array_append_new(results, result_of(ldexp(0.01, -i), errors[i]));
    json_t *record = judged(problem, results, NAN);
    const bool given = strcmp(stg_json_text(record, "verdict"), verdict) == 0;
    json_decref(record);
    stg_problem_free(problem);
    return given;
}

TEST(only_an_error_that_keeps_falling_passes)
{
    assert_true(orders_give("pass", (double[]){0.9, 1, 0.55, 0.3}, 4));
    assert_true(orders_give("pass", (double[]){0, 2e-16, 5e-16}, 3));
    assert_true(orders_give("inconclusive", (double[]){1, 0.5}, 2));
    assert_true(orders_give("inconclusive", (double[]){1, 0.9, 0.7}, 3));
    assert_true(orders_give("inconclusive", (double[]){8, 4, 2, 1, 0.95}, 5));
    assert_true(orders_give("inconclusive", (double[]){1, 3, 1}, 3));
    assert_true(orders_give("fail", (double[]){1, 0.8, 0.64}, 3));
    assert_true(orders_give("fail", (double[]){0, 0, 1e-9}, 3));
    assert_true(orders_give("fail", (double[]){NAN, 1, 0.5, 0.25}, 4));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_signed_error_catches_its_fault),
        cmocka_unit_test(a_smooth_flow_at_the_wrong_time_fails),
        cmocka_unit_test(rounding_in_a_constant_total_is_allowed_for),
        cmocka_unit_test(a_jump_that_sampling_moved_is_allowed_for),
        cmocka_unit_test(totals_agree_with_theory_and_with_a_fine_sum),
        cmocka_unit_test(a_leak_that_could_hide_leaves_the_verdict_open),
        cmocka_unit_test(the_distance_bounds_the_limit),
        cmocka_unit_test(only_an_error_that_keeps_falling_passes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
