#include "base/file.h"
#include "base/folder.h"
#include "verify/compare/compare.h"
#include "verify/compare/cost.h"
#include "verify/compare/diagnosis.h"
#include "verify/record/check.h"
#include "verify/tests/support.h"

#define SOD "identities --problem sod --mesh perturbed --cells 16x4"
#define ORDERS "converge --problem sod --cells 50 --levels 3 --within 0.02"

static void save(const char *folder, const char *name, json_t *record)
{
    stg_error error;
    char path[256];
    snprintf(path, sizeof path, "%s/%s.json", folder, name);
    assert_ok(stg_make_folders(folder, &error));
    assert_ok(stg_json_write(path, record, &error));
    json_decref(record);
}

static void assert_shell(const char *command)
{
    assert_int_equal(system(command), 0); /* NOLINT(cert-env33-c) */
}

static void fill(const char *folder, const char *options)
{
    save(folder, "sod", stagger_json(0, SOD " %s", options));
    save(folder, "orders", stagger_json(0, ORDERS " %s", options));
}

static void expect(const char *verdict, int status, const char *operands)
{
    json_t *record = stagger_json(status, "compare %s", operands);
    assert_string_equal(stg_json_text(record, "verdict"), verdict);
    assert_int_equal(json_is_true(json_object_get(record, "passed")), status == 0);
    json_decref(record);
}

static json_t *summary_of(json_t *record, bool fresh)
{
    json_t *results = json_pack("{s[{ss ss sb sO}]}", "cases", "name", "case", "command",
                                stg_json_text(record, "command"), "fresh", fresh, "record", record);
    json_t *summary = stg_summary_of(results);
    json_decref(results);
    return summary;
}

/* Asserts the verdict on two records, and whether it passes. */
static void expect_between(json_t *old, json_t *new, const char *verdict, bool passes)
{
    json_t *before = summary_of(old, false);
    json_t *after = summary_of(new, false);
    json_t *comparison =
        stg_compare(before, after, (stg_compare_rules){.margin = STG_ERROR_MARGIN});
    assert_string_equal(stg_json_text(comparison, "verdict"), verdict);
    assert_int_equal(stg_recorded_pass(json_object_get(comparison, "checks")), passes);
    json_decref(comparison);
    json_decref(before);
    json_decref(after);
}

static void expect_after_scaling(json_t *record, const char *path, double factor,
                                 const char *verdict, bool passes)
{
    json_t *altered = json_deep_copy(record);
    assert_int_equal(json_real_set(stg_json_at(altered, path), number_at(record, path) * factor),
                     0);
    expect_between(record, altered, verdict, passes);
    json_decref(altered);
}

TEST(another_problem_is_not_an_improvement)
{
    save("strong", "tube", stagger_json(0, "run --left 1,0,1 --right 0.125,0,0.1 --cells 20"));
    save("weak", "tube", stagger_json(0, "run --left 1,0,1 --right 0.9,0,0.9 --cells 20"));
    expect("broken", 1, "strong weak");
    expect("identical", 0, "weak weak");
}

TEST(an_edited_case_file_is_another_problem)
{
    write_text("tube.ini", "[problem]\ntime = 0.1\n[states]\nleft = 1,0,1\nright = 0.125,0,0.1\n");
    json_t *record = stagger_json(0, "run --problem tube.ini --cells 20");
    save("first", "tube", json_deep_copy(record));
    json_decref(stagger_json(0, "baseline first --out first.json --reason test --jobs 1"));
    write_text("tube.ini", "[problem]\ntime = 1e-1\n[states]\nleft = 1,0,1\nright = 1/8,0,0.1\n");
    save("reworded", "tube", stagger_json(0, "run --problem tube.ini --cells 20"));
    write_text("tube.ini", "[problem]\ntime = 0.1\n[states]\nleft = 1,0,1\nright = 0.9,0,0.9\n");
    save("edited", "tube", stagger_json(0, "run --problem tube.ini --cells 20"));
    expect("identical", 0, "first reworded");
    expect("broken", 1, "first edited");
    expect("broken", 1, "first.json edited");
    /* The first release wrote no digest. */
    assert_int_equal(json_object_del(json_object_get(record, "case"), "problem_digest"), 0);
    save("released", "tube", record);
    expect("identical", 0, "released first");
}

TEST(a_new_variant_is_shown_beside_upwind)
{
    save("alone", "sod", stagger_json(0, ORDERS));
    json_t *upwind = stagger_json(0, ORDERS), *muscl = stagger_json(0, ORDERS " --scheme muscl");
    save("joined", "sod", json_incref(upwind));
    save("joined", "sod (muscl)", json_incref(muscl));
    json_t *record = stagger_json(0, "compare alone joined");
    assert_string_equal(stg_json_text(record, "newcomers.0.variant"), "muscl");
    assert_true(number_at(record, "newcomers.0.own.errors.p") ==
                number_at(muscl, "levels.2.errors.p"));
    assert_true(number_at(record, "newcomers.0.default.orders.rho") ==
                number_at(upwind, "orders.rho.value"));
    json_t *again = stagger_json(0, "compare joined joined");
    assert_null(stg_json_at(again, "newcomers.0"));
    json_t *const all[] = {upwind, muscl, record, again};
    for (int i = 0; i < COUNT(all); i++)
        json_decref(all[i]);
}

TEST(times_threads_and_plot_data_do_not_count)
{
    fill("one", "--threads 1");
    fill("three", "--threads 3 --plot-data");
    save("cells", "vortex", stagger_json(0, "run --problem vortex --cells 8x8 --plot-data"));
    save("pixels", "vortex",
         stagger_json(0, "run --problem vortex --cells 8x8 --plot-data --compact"));
    expect("identical", 0, "cells pixels");
    expect("identical", 0, "pixels cells");
    expect("identical", 0, "one three");
    expect("identical", 0, "three one");
}

TEST(an_ulp_is_round_off_and_a_billionth_is_a_change)
{
    fill("plain", "--viscosity 1");
    fill("nudged", "--viscosity 1 --nudge 77");
    fill("moved", "--viscosity 1.000000001");
    expect("round-off", 0, "plain nudged");
    json_t *record = stagger_json(0, "compare plain moved --jobs 1");
    for (int i = 0; i < 2; i++) {
        const json_t *entry = json_array_get(json_object_get(record, "cases"), (size_t)i);
        assert_string_equal(stg_json_text(entry, "verdict"), "changed");
        assert_true(json_is_true(json_object_get(entry, "measured")));
    }
    json_decref(record);
}

/* Far past its stable step the scheme amplifies an ulp, as only reruns can tell. */
TEST(reruns_excuse_a_case_that_amplifies_rounding)
{
    const char *unstable =
        "run --problem acoustic --cells 32 --cfl 1.3 --steps 14 --scheme centred";
    save("unstable", "wave", stagger_json(0, "%s", unstable));
    save("unstable-nudged", "wave", stagger_json(0, "%s --nudge 77", unstable));
    expect("changed", 0, "unstable unstable-nudged --no-reruns");
    expect("round-off", 0, "unstable unstable-nudged --jobs 1");
    json_decref(stagger_json(0, "baseline unstable --out wave.json --reason test --jobs 1"));
    expect("round-off", 0, "wave.json unstable-nudged --no-reruns");
}

TEST(each_number_is_looked_at)
{
    static const char *const paths[] = {"errors.rho", "errors.u", "errors.p",
                                        "errors.e",   "norms.u",  "min.e",
                                        "theta1",     "dt",       "margins.remainder"};
    json_t *record = stagger_json(0, SOD);
    for (int i = 0; i < COUNT(paths); i++) {
        expect_after_scaling(record, paths[i], 1 + 2 * DBL_EPSILON, "round-off", true);
        expect_after_scaling(record, paths[i], 1 + 1e-9, "changed", true);
    }
    expect_after_scaling(record, "seconds", 2, "identical", true);
    json_decref(record);
}

TEST(other_bits_a_lost_check_and_a_lost_error_are_each_noticed)
{
    json_t *record = stagger_json(0, ORDERS);
    json_t *altered = json_deep_copy(record);
    json_array_remove(json_object_get(altered, "checks"), 0);
    expect_between(record, altered, "changed", true);
    expect_between(altered, record, "identical", true);
    json_string_set(stg_json_at(altered, "levels.1.digest"), "0123456789abcdef");
    expect_between(altered, record, "round-off", true);
    json_object_set_new(stg_json_at(altered, "levels.2.errors"), "e", json_null());
    expect_between(record, altered, "changed", false);
    json_decref(record);
    json_decref(altered);
}

TEST(an_error_may_shrink_but_grow_only_to_the_margin)
{
    json_t *record = stagger_json(0, ORDERS);
    expect_after_scaling(record, "levels.0.errors.p", 0.5, "changed", true);
    expect_after_scaling(record, "levels.0.errors.p", 1.04, "changed", true);
    expect_after_scaling(record, "levels.0.errors.p", 1.06, "changed", false);
    expect_after_scaling(record, "orders.u.value", 1 - 1e-6, "changed", true);
    json_decref(record);
}

TEST(an_error_at_round_off_may_double)
{
    json_t *record = stagger_json(0, "run --problem contact --cells 50 --nudge 1");
    assert_true(number_at(record, "errors.p") > 0);
    expect_after_scaling(record, "errors.p", 2, "round-off", true);
    json_decref(record);
}

TEST(moves_say_better_or_worse)
{
    save("first-order", "sod", stagger_json(0, ORDERS));
    save("second-order", "sod", stagger_json(0, ORDERS " --scheme muscl"));
    json_t *gain = stagger_json(0, "compare first-order second-order --no-reruns --margin 1");
    json_t *loss = stagger_json(1, "compare second-order first-order --no-reruns");
    int seen = 0;
    for (size_t i = 0; i < json_array_size(stg_json_at(gain, "cases.0.moves")); i++) {
        const json_t *move = json_array_get(stg_json_at(gain, "cases.0.moves"), i);
        const char *quantity = stg_json_text(move, "quantity");
        if (strcmp(quantity, "levels.2.errors.rho") != 0 &&
            strcmp(quantity, "orders.rho.value") != 0)
            continue;
        const json_t *back = json_array_get(stg_json_at(loss, "cases.0.moves"), i);
        assert_string_equal(stg_json_text(move, "trend"), "better");
        assert_string_equal(stg_json_text(back, "trend"), "worse");
        seen++;
    }
    assert_int_equal(seen, 2);
    json_decref(gain);
    json_decref(loss);
}

/* Errors of 1 / t and 8 / t^2: at t = 4, the last that both reach, their ratio is 2. */
TEST(errors_are_compared_at_equal_cost)
{
    const char *shape = "{s[{ss ss s{s[{sf s{sf}} {sf s{sf}}]}}]}";
    json_t *sides[2];
    for (int i = 0; i < 2; i++)
        sides[i] = json_pack(shape, "cases", "name", "case", "scheme", i ? "b" : "a", "record",
                             "levels", "seconds", i ? 2.0 : 1.0, "errors", "rho", i ? 2.0 : 1.0,
                             "seconds", i ? 8.0 : 4.0, "errors", "rho", i ? 0.125 : 0.25);
    json_t *costs = stg_compare_costs(sides[0], sides[1]);
    assert_near(number_at(costs, "0.error_ratio"), 2, 16 * DBL_EPSILON);
    json_decref(costs);
    json_decref(sides[0]);
    json_decref(sides[1]);
}

TEST(what_is_missing_or_unrelated_never_passes)
{
    stg_error error;
    fill("both", "");
    save("part", "sod", stagger_json(0, SOD));
    save("apart", "other", stagger_json(0, "run --problem toro1 --cells 20"));
    save("namesake", "sod", stagger_json(0, "identities --problem toro1 --cells 20"));
    save("renamed", "tube", stagger_json(0, SOD));
    fill("damaged", "");
    write_text("damaged/sod.json", "{\"format\": \"stagger-rec");
    assert_ok(stg_make_folders("empty", &error));
    expect("broken", 1, "both part");
    expect("changed", 0, "part both");
    expect("broken", 1, "both apart");
    expect("broken", 1, "part namesake");
    expect("identical", 0, "part renamed");
    expect("broken", 1, "both damaged");
    expect("broken", 1, "damaged both");
    expect("broken", 1, "damaged damaged");
    assert_refused("not a folder of records", "compare empty empty");
    assert_refused("not a folder of records", "compare both nowhere");
    assert_refused("two folders", "compare both");
    assert_refused("--margin", "compare both both --margin -1");
    assert_refused("cannot run", "compare both both --rerun-with nowhere");
}

TEST(a_partial_comparison_needs_a_case_in_common)
{
    json_t *first = stagger_json(0, SOD);
    json_t *second = stagger_json(0, SOD " --seed 2");
    json_t *before = summary_of(first, true);
    json_t *after = summary_of(second, true);
    json_t *comparison = stg_compare(before, after, (stg_compare_rules){STG_ERROR_MARGIN, true});
    assert_string_equal(stg_json_text(comparison, "cases.0.verdict"), "new");
    assert_string_equal(status_of(comparison, "cases-in-common"), "fail");
    json_t *const all[] = {first, second, before, after, comparison};
    for (int i = 0; i < COUNT(all); i++)
        json_decref(all[i]);
}

TEST(every_kind_of_record_is_compared)
{
    static const char *const commands[][2] = {
        {"mesh --cells 8x8 --mesh perturbed", "theta1"},
        {"exact --problem sod --points 9", "rho.4"},
        {"claims weak-gradient --threads 1", "checks.0.value"},
        {"converge --problem sod --mesh perturbed --cells 50 --levels 3 --seeds 2",
         "levels.1.samples.1.errors.u"}};
    for (int i = 0; i < COUNT(commands); i++) {
        json_t *record = stagger_json(0, "%s", commands[i][0]);
        expect_after_scaling(record, commands[i][1], 1, "identical", true);
        expect_after_scaling(record, commands[i][1], 1 + 2 * DBL_EPSILON, "round-off", true);
        expect_after_scaling(record, commands[i][1], 1 + 1e-9, "changed", true);
        json_decref(record);
    }
}

TEST(another_solver_is_compared_like_the_scheme)
{
    assert_shell("cc -O2 \"$STAGGER_SOURCE/scripts/adapters/hll.c\" -o hll -ljansson -lm");
    json_t *record = stagger_json(0, ORDERS " --solver ./hll");
    save("theirs", "sod", json_deep_copy(record));
    save("hll-again", "sod", stagger_json(0, ORDERS " --solver ./hll"));
    save("ours", "sod", stagger_json(0, ORDERS));
    expect("identical", 0, "theirs hll-again");
    expect("changed", 0, "theirs ours --margin 1");
    expect("changed", 1, "ours theirs --no-reruns");
    /* The least u is far below the speeds whose rounding it carries. */
    expect_after_scaling(record, "levels.0.min.u", 1 + 1e-11, "round-off", true);
    expect_after_scaling(record, "levels.2.errors.u", 1 + 1e-9, "changed", true);
    json_decref(record);
}

TEST(a_failure_is_broken_on_both_sides_and_its_repair_a_change)
{
    save("good", "sod", stagger_json(0, SOD));
    save("bad", "sod", stagger_json(1, SOD " --source off"));
    expect("broken", 1, "bad bad --no-reruns");
    expect("changed", 0, "bad good --no-reruns --margin 9");
    json_t *record = stagger_json(1, "compare good bad");
    assert_string_equal(status_of(record, "sod: source"), "fail");
    assert_string_equal(status_of(record, "sod: total-energy"), "fail");
    assert_string_equal(stg_json_text(record, "first_break.check"), "source");
    assert_true(number_at(record, "first_break.smallest.cells") <= 2);
    json_t *shown = stagger_json(
        1, "%s", stg_json_text(record, "first_break.smallest.command") + strlen("stagger "));
    assert_string_equal(status_of(shown, "source"), "fail");
    json_decref(shown);
    json_decref(record);
}

/* A fault at step 5 that needs two dimensions and 7 cells along x. */
static json_t *mock_trial(const stg_case *spec)
{
    const int32_t *side = spec->mesh.cells;
    const bool fails = side[0] >= 7 && side[1] > 0 && spec->steps >= 5;
    return json_pack("{s{s[iii]} si s[{ss ss s{si}}]}", "case", "sides", side[0], side[1], side[2],
                     "cells", side[0] * side[1] * (side[2] ? side[2] : 1), "checks", "name", "mass",
                     "status", fails ? "fail" : "pass", "first", "step", 5);
}

TEST(the_search_finds_the_smallest_failure)
{
    stg_case spec = stg_case_default();
    spec.problem.name = "sod";
    spec.mesh = (stg_mesh_request){.name = "perturbed",
                                   .shape = "tetrahedron",
                                   .cells = {100, 9, 4},
                                   .seed = 1,
                                   .jitter = 0.2};
    spec.steps = 1000;
    json_t *found = stg_smallest_break(spec, "mass", mock_trial);
    assert_string_equal(stg_json_text(found, "command"),
                        "stagger run --problem sod --cells 7x1 --steps 5");
    assert_null(stg_smallest_break(spec, "momentum", mock_trial));
    json_decref(found);
}

TEST(a_baseline_round_trips_and_survives_a_refusal)
{
    fill("kept", "");
    save("failing", "sod", stagger_json(1, SOD " --source off"));
    json_decref(stagger_json(0, "baseline kept --out b.json --reason '\"why\" \\ <é>' --jobs 1"));
    json_decref(stagger_json(1, "baseline failing --out b.json --reason no"));
    assert_refused("--reason", "baseline kept --out b.json");
    json_t *record = stagger_json(0, "compare b.json kept");
    assert_string_equal(stg_json_text(record, "verdict"), "identical");
    assert_string_equal(stg_json_text(record, "before.reason"), "\"why\" \\ <é>");
    json_decref(record);
    expect("identical", 0, "b.json b.json");
    assert_refused("comes first", "compare kept b.json");

    write_text("b.json", "{\"format\": \"stagger-baseline\", \"version\": 2}");
    assert_refused("newer", "compare b.json kept");
    write_text("b.json",
               "{\"format\": \"stagger-baseline\", \"version\": 1, \"cases\": [{\"name\": "
               "\"sod\", \"digest\": \"0\", \"quantities\": {\"steps\": [\"8\"]}}]}");
    assert_refused("case 1", "compare b.json kept");
}

TEST(hostile_names_stay_text_in_the_page_and_the_junit_file)
{
    write_text("hostile.study", "<script>&\"']]> $(touch x) %s: " ORDERS "\n"
                                "fails <&>: " SOD " --source off\n"
                                "a control: control " SOD " --source off\n");
    json_decref(
        stagger_json(1, "report --records-only --study hostile.study --out report --jobs 1"));
    expect("broken", 1, "report report/records --out 'the page'");
    assert_shell("test \"$(xmllint --xpath 'concat(count(//testcase), count(//failure), //@tests, "
                 "//@failures, //testcase[failure]/@name)' 'the page/junit.xml')\" = "
                 "'3131fails <&>'");
    assert_shell("xmllint --noout 'the page'/plots/*.svg && test ! -e x");
    assert_shell("grep -q '&lt;script&gt;' 'the page/index.html' && "
                 "! grep -q '<script' 'the page/index.html'");
}

TEST(a_second_comparison_redraws_the_plots)
{
    save("sharp", "sod", stagger_json(0, ORDERS " --scheme muscl"));
    save("blunt", "sod", stagger_json(0, ORDERS));
    expect("identical", 0, "sharp sharp --out again");
    assert_shell("cp again/plots/*errors.svg first.svg");
    expect("identical", 0, "blunt blunt --out again");
    assert_shell("! cmp -s again/plots/*errors.svg first.svg");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(another_problem_is_not_an_improvement),
        cmocka_unit_test(an_edited_case_file_is_another_problem),
        cmocka_unit_test(a_new_variant_is_shown_beside_upwind),
        cmocka_unit_test(times_threads_and_plot_data_do_not_count),
        cmocka_unit_test(an_ulp_is_round_off_and_a_billionth_is_a_change),
        cmocka_unit_test(reruns_excuse_a_case_that_amplifies_rounding),
        cmocka_unit_test(each_number_is_looked_at),
        cmocka_unit_test(other_bits_a_lost_check_and_a_lost_error_are_each_noticed),
        cmocka_unit_test(an_error_may_shrink_but_grow_only_to_the_margin),
        cmocka_unit_test(an_error_at_round_off_may_double),
        cmocka_unit_test(moves_say_better_or_worse),
        cmocka_unit_test(errors_are_compared_at_equal_cost),
        cmocka_unit_test(what_is_missing_or_unrelated_never_passes),
        cmocka_unit_test(a_partial_comparison_needs_a_case_in_common),
        cmocka_unit_test(every_kind_of_record_is_compared),
        cmocka_unit_test(another_solver_is_compared_like_the_scheme),
        cmocka_unit_test(a_failure_is_broken_on_both_sides_and_its_repair_a_change),
        cmocka_unit_test(the_search_finds_the_smallest_failure),
        cmocka_unit_test(a_baseline_round_trips_and_survives_a_refusal),
        cmocka_unit_test(hostile_names_stay_text_in_the_page_and_the_junit_file),
        cmocka_unit_test(a_second_comparison_redraws_the_plots),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
