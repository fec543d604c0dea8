/* The report on real records, and on the same records spoilt in one way or another. */
#include "base/folder.h"
#include "reports/study/report.h"
#include "verify/record/check.h"
#include "verify/record/query.h"
#include "verify/study/extremes.h"
#include "verify/study/judgement.h"
#include "verify/tests/report_support.h"

static const char identities[] = "identities --problem sod --mesh perturbed --cells 8x2";
static const char converge[] = "converge --problem sod --cells 50 --levels 3";

static json_t *add_case(json_t *results, const char *name, json_t *record)
{
    json_t *cases = json_object_get(results, "cases");
    json_t *entry = json_pack("{ss so ss so?}", "name", name, "file",
                              json_sprintf("%zu.json", json_array_size(cases)), "command",
                              "stagger", "record", record);
    json_array_append_new(cases, entry);
    return entry;
}

static json_t *no_results(void)
{
    return json_pack("{ss s[]}", "study", "test", "cases");
}

static void write_report(const json_t *results)
{
    stg_error error;
    const stg_site site = scratch_site();
    assert_ok(stg_report_write(results, &site, &error));
}

/* The page and the checks must agree. */
static void assert_verdict(const json_t *results, bool passes)
{
    json_t *checks = stg_study_checks(results);
    write_report(results);
    assert_int_equal(stg_recorded_pass(checks), passes);
    assert_int_equal(occurrences("index.html", "class=\"verdict pass\""), passes);
    assert_int_equal(occurrences("index.html", "class=\"verdict fail\""), !passes);
    assert_int_equal(occurrences("index.html", "id=\"failures\""),
                     !passes && stg_json_at(results, "cases.0"));
    json_decref(checks);
}

static void set_residual(json_t *entry, const char *name, double value)
{
    json_t *check = stg_named(stg_json_at(entry, "record.checks"), name);
    json_object_set_new(check, "value", stg_json_real(value));
}

TEST(a_residual_that_does_not_fall_with_epsilon_fails)
{
    json_t *results = no_results();
    add_case(results, "float", stagger_json(0, "%s --precision float", identities));
    json_t *fine = add_case(results, "double", stagger_json(0, "%s", identities));
    assert_verdict(results, true);
    assert_holds("identities.html", "double: falls-with-epsilon");
    /* An error of 1e-12 hides in float. Its own check is left to say that it passes. */
    set_residual(fine, "momentum", 1e-12 / DBL_EPSILON);
    assert_verdict(results, false);
    set_residual(fine, "momentum", NAN);
    assert_verdict(results, false);
    json_decref(results);
}

TEST(a_missing_case_fails_and_says_why)
{
    json_t *results = no_results();
    assert_verdict(results, false);
    add_case(results, "present", stagger_json(0, "run --problem sod --cells 20"));
    assert_verdict(results, true);
    json_object_set_new(add_case(results, "absent", NULL), "missing", json_string("it <hung>"));
    assert_verdict(results, false);
    assert_holds("index.html", "0 failed and 1 missing, of 2");
    assert_holds("index.html", "it &lt;hung&gt;");
    assert_holds("case-1.html", "it &lt;hung&gt;");
    json_decref(results);
}

TEST(a_control_must_fail)
{
    json_t *results = no_results();
    json_t *wrong = add_case(results, "wrong", stagger_json(1, "%s --source off", identities));
    assert_verdict(results, false);
    assert_holds("index.html", "breaks first at step");
    json_object_set_new(wrong, "control", json_true());
    assert_verdict(results, true);
    assert_int_equal(
        system(
            "sed '/class=\"tiles/q' case-0.html | grep -A9 'id=\"caught' | grep -q total-energy"),
        0);
    json_object_set_new(wrong, "record", stagger_json(0, "%s", identities));
    assert_verdict(results, false);
    assert_holds("index.html", "not caught");
    json_decref(results);
}

TEST(an_inconclusive_case_shows_as_such_and_is_no_pass)
{
    json_t *results = no_results();
    json_t *coarse = stagger_json(1, "converge --problem toro3 --cells 16 --levels 3");
    add_case(results, "coarse", coarse);
    assert_string_equal(stg_json_text(coarse, "verdict"), "inconclusive");
    write_report(results);
    assert_holds("index.html", "class=\"verdict warn\"><strong>Inconclusive");
    assert_holds("index.html", "1 inconclusive, 0 failed");
    assert_holds("convergence.html", ">Inconclusive</th>");
    /* The key to the colours has one of each. */
    assert_int_equal(occurrences("index.html", "badge fail"), 1);
    assert_int_equal(occurrences("index.html", "badge pass"), 1);
    assert_holds("case-0.html", "class=\"verdict warn\"");
    add_case(results, "wrong", stagger_json(1, "%s --source off", identities));
    assert_verdict(results, false);
    json_decref(results);
}

/* A new scheme brings checks of its own, here more than one plot has room for. */
TEST(checks_of_any_name_and_number_are_shown)
{
    json_t *results = no_results();
    json_t *checks =
        stg_json_at(add_case(results, "a", stagger_json(0, "%s", identities)), "record.checks");
    for (int i = 0; i < 60; i++) {
        json_t *check = json_deep_copy(stg_named(checks, "momentum"));
        json_object_set_new(check, "name", json_sprintf("<new %d>", i));
        json_array_append_new(checks, check);
    }
    assert_verdict(results, true);
    assert_holds("identities.html", "&lt;new 59&gt;");
    assert_int_equal(system("grep -q 'new 59' plots/study-residuals-*.svg"), 0);
    json_decref(results);
}

TEST(tables_give_the_orders_between_levels)
{
    json_t *results = no_results();
    json_t *entry = add_case(results, "sod", stagger_json(0, "%s", converge));
    for (int i = 0; i < 3; i++) {
        json_t *level = json_array_get(stg_json_at(entry, "record.levels"), (size_t)i);
        json_object_set_new(level, "mean_h", json_real(ldexp(1, -i)));
        json_object_set_new(json_object_get(level, "local_orders"), "rho", json_real(2));
        json_object_set_new(json_object_get(level, "errors"), "rho", json_real(ldexp(1, -2 * i)));
    }
    json_object_set_new(stg_json_at(entry, "record.case"), "caveat", json_string("It <smears>."));
    write_report(results);
    assert_holds("tables/case-0.csv", "\n100,0.5,0.25,2,");
    assert_holds("tables/case-0.tex", "$2.50{\\times}10^{-1}$ & $2.00$");
    assert_holds("tables/errors.csv", "\nsod,200,0.25,");
    assert_holds("case-0.html", "2.50e-01</td><td data-label=\"order of ρ\" class=\"n\">2.00</td>");
    assert_holds("problems.html", "id=\"weaknesses\"");
    assert_holds("case-0.html", "It &lt;smears&gt;.");
    json_decref(results);
}

TEST(only_cases_on_one_problem_and_mesh_are_compared)
{
    static const char tube[] = "converge --cells 100 --levels 3 --right 0.125,0,0.1 --time 0.1";
    json_t *results = no_results();
    add_case(results, "a", stagger_json(0, "%s --left 1,0,1", tube));
    add_case(results, "b", stagger_json(0, "%s --left 1,0,2 --scheme muscl", tube));
    write_report(results);
    assert_false(stg_is_file("schemes.html"));
    add_case(results, "c", stagger_json(0, "%s --left 1,0,1 --scheme muscl", tube));
    write_report(results);
    assert_holds("plots/case-0.compared-cost.svg", "muscl");
    json_decref(results);
}

TEST(the_vortex_is_shown_by_scheme_and_mach_number)
{
    static const char run[] = "run --problem gresho --cells 8x8 --time 0.02 --plot-data --compact";
    json_t *results = no_results();
    add_case(results, "a", stagger_json(0, "%s --mach 0.5", run));
    json_t *slow = add_case(results, "b", stagger_json(0, "%s --mach 0.05", run));
    add_case(results, "c", stagger_json(0, "%s --layout mac", run));
    json_object_set_new(json_object_get(slow, "record"), "kinetic_energy",
                        json_pack("{sf sf}", "start", 8.0, "end", 2.0));
    write_report(results);
    assert_holds("schemes.html", "Mach 0.05: 25.0%");
    assert_holds("schemes.html", "Mach 0.1: ");
    assert_int_equal(occurrences("schemes.html", "alt=\"Speed"), 2);
    assert_holds("plots/case-2.compared-speed.svg", "mac");
    assert_int_equal(occurrences("plots/study-mach.svg", "missing"), 0);
    assert_holds("schemes.html", "plots/study-mach.svg");
    json_decref(results);
}

TEST(a_new_report_removes_the_old_one_and_nothing_else)
{
    json_t *results = no_results();
    add_case(results, "former", stagger_json(0, "run --problem sod --cells 20"));
    add_case(results, "latter", stagger_json(0, "%s", converge));
    write_report(results);
    write_text("plots/mine.svg", "mine");
    assert_true(stg_is_file("plots/case-1.errors.svg") && stg_is_file("tables/case-1.csv"));
    json_array_remove(json_object_get(results, "cases"), 1);
    write_report(results);
    assert_false(stg_is_file("plots/case-1.errors.svg") || stg_is_file("tables/case-1.csv") ||
                 stg_is_file("case-1.html"));
    assert_int_equal(occurrences("index.html", "latter"), 0);
    assert_holds("plots/mine.svg", "mine");
    json_decref(results);
}

static void set_number(json_t *entry, const char *parent, const char *key, double value)
{
    json_object_set_new(stg_json_at(entry, parent), key, stg_json_real(value));
}

TEST(the_extremes_are_of_every_level_and_of_no_control)
{
    json_t *results = no_results();
    json_t *plain = add_case(results, "plain", stagger_json(0, "%s", identities));
    json_t *levels = add_case(results, "levels", stagger_json(0, "%s", converge));
    json_t *control = add_case(results, "control", stagger_json(1, "%s --source off", identities));
    add_case(results, "float", stagger_json(0, "%s --precision float", identities));
    json_object_set_new(control, "control", json_true());
    set_number(control, "record.min", "e", -5);
    set_number(levels, "record.levels.1.min", "e", 0.0625);
    set_number(levels, "record.levels.0.drift", "momentum", 2e-12);
    set_number(plain, "record.min", "R", -1e-30);
    write_report(results);
    assert_holds("index.html", "0.0625</span></strong><a href=\"case-1.html\">levels</a>");
    assert_holds("index.html",
                 "of momentum<strong><span>2e-12</span></strong><a href=\"case-1.html\">");
    assert_holds("index.html", "In float: <a href=\"case-3.html\">");
    assert_holds("index.html", "R = -1e-30 is allowed:</b> it is the round-off");
    assert_holds("tables/minima.csv", ",0.0625,");
    assert_holds("tables/minima.csv", ",2e-12,");

    add_case(results, "random",
             stagger_json(0, "identities --problem vortex --cells 8x8 --scheme random"));
    write_report(results);
    assert_holds("index.html", "does not promise R ≥ 0");
    assert_holds("index.html", "is promised: <a href=\"case-0.html\"><b><span>-1e-30");
    assert_holds("positivity.html", "R &lt; 0 is allowed");
    json_decref(results);
}

TEST(a_lost_sign_or_a_nan_is_the_extreme_and_is_never_called_allowed)
{
    json_t *results = no_results();
    json_t *broken =
        add_case(results, "broken", stagger_json(1, "run --problem toro3 --cells 32x4 --cfl 2"));
    add_case(results, "sound", stagger_json(0, "%s", converge));
    write_report(results);
    assert_holds("index.html", "least remainder R<strong><span class=\"tinted fail\">-");
    assert_int_equal(
        occurrences("index.html", "allowed") + occurrences("positivity.html", "allowed"), 0);
    add_case(results, "wild",
             stagger_json(1, "run --problem toro3 --cells 50 --scheme random --cfl 5"));
    write_report(results);
    assert_int_equal(occurrences("index.html", "allowed") + occurrences("case-2.html", "allowed"),
                     0);
    add_case(
        results, "overflow",
        stagger_json(1, "run --left 1,0,1e300 --right 1,0,1 --cells 20 --steps 5 --dt 1e-152"));
    write_report(results);
    assert_holds("index.html", "least remainder R<strong><span class=\"tinted fail\">not a number");
    set_number(broken, "record.min", "e", NAN);
    json_t *extremes = stg_study_extremes(json_object_get(results, "cases"));
    assert_true(json_is_null(stg_json_at(extremes, "e.value")));
    json_decref(extremes);
    json_decref(results);
}

TEST(a_drift_that_no_check_judges_says_so)
{
    json_t *results = no_results();
    add_case(results, "checked", stagger_json(0, "%s", identities));
    write_report(results);
    assert_int_equal(occurrences("index.html", "Not judged"), 0);
    add_case(results, "leaks", stagger_json(0, "run --problem sod --cells 20 --source off"));
    write_report(results);
    assert_holds("index.html", "leaks</a><p>Not judged");
    assert_holds("case-0.html", "a jitter of 0.2");
    assert_int_equal(occurrences("case-1.html", "jitter"), 0);
    json_decref(results);
}

TEST(long_tables_start_with_the_failures_and_then_go_by_problem)
{
    json_t *results = no_results();
    add_case(results, "a", stagger_json(0, "run --problem sod --cells 20"));
    add_case(results, "b", stagger_json(0, "run --problem toro1 --cells 20"));
    add_case(results, "c", stagger_json(0, "run --problem sod --cells 30"));
    add_case(results, "d", stagger_json(1, "%s --source off", identities));
    write_report(results);
    assert_int_equal(system("test \"$(cut -d, -f1 tables/cases.csv | xargs)\" = 'case d a c b'"),
                     0);
    assert_holds("cases.html", "class=\"verdict fail\"");
    json_decref(results);
}

static json_t *rubbish(unsigned *state)
{
    static const char *const values[] = {"null", "-1", "0", "1e308", "[]", "{}", "\"<script>\""};
    return json_loads(values[rand_r(state) % COUNT(values)], JSON_DECODE_ANY, NULL);
}

/* Replaces about one value in thirty, at every depth. */
static void spoil(json_t *value, unsigned *state) /* NOLINT(misc-no-recursion) */
{
    const char *key = NULL;
    json_t *member = NULL;
    for (size_t i = 0; i < json_array_size(value); i++) {
        if (rand_r(state) % 30 == 0)
            json_array_set_new(value, i, rubbish(state));
        spoil(json_array_get(value, i), state);
    }
    json_object_foreach (value, key, member) {
        spoil(member, state);
        if (rand_r(state) % 30 == 0)
            json_object_set_new(value, key, rubbish(state));
    }
}

TEST(spoilt_records_still_give_a_page)
{
    json_t *whole = no_results();
    const stg_site site = scratch_site();
    add_case(whole, "a", stagger_json(0, "%s --plot-data", identities));
    add_case(whole, "b", stagger_json(0, "%s --precision float", identities));
    add_case(whole, "c", stagger_json(0, "%s --plot-data", converge));
    add_case(whole, "d", stagger_json(0, "run --problem vortex --cells 6x6 --plot-data"));
    add_case(whole, "e", stagger_json(0, "exact --problem sod --points 3"));
    for (unsigned seed = 1; seed <= 4; seed++) {
        stg_error error;
        unsigned state = seed;
        json_t *results = json_deep_copy(whole);
        const json_t *cases = json_object_get(results, "cases");
        for (size_t i = 0; i < json_array_size(cases); i++)
            spoil(json_object_get(json_array_get(cases, i), "record"), &state);
        const stg_status status = stg_report_write(results, &site, &error);
        if (occurrences("index.html", "</html>") != 1 || occurrences("index.html", "<script") ||
            (status != STG_OK && !occurrences("index.html", "Incomplete")))
            fail_msg("seed %u: %s", seed, error.message);
        json_decref(results);
    }
    json_decref(whole);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_residual_that_does_not_fall_with_epsilon_fails),
        cmocka_unit_test(a_missing_case_fails_and_says_why),
        cmocka_unit_test(a_control_must_fail),
        cmocka_unit_test(an_inconclusive_case_shows_as_such_and_is_no_pass),
        cmocka_unit_test(checks_of_any_name_and_number_are_shown),
        cmocka_unit_test(tables_give_the_orders_between_levels),
        cmocka_unit_test(only_cases_on_one_problem_and_mesh_are_compared),
        cmocka_unit_test(the_vortex_is_shown_by_scheme_and_mach_number),
        cmocka_unit_test(a_new_report_removes_the_old_one_and_nothing_else),
        cmocka_unit_test(the_extremes_are_of_every_level_and_of_no_control),
        cmocka_unit_test(a_lost_sign_or_a_nan_is_the_extreme_and_is_never_called_allowed),
        cmocka_unit_test(a_drift_that_no_check_judges_says_so),
        cmocka_unit_test(long_tables_start_with_the_failures_and_then_go_by_problem),
        cmocka_unit_test(spoilt_records_still_give_a_page),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
