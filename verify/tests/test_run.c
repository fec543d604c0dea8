/* The command-line contract, and the time step, as `run` shows them. */
#include "verify/tests/support.h"

#include <unistd.h>

#include "cli/cli.h"
#include "verify/checker/checker.h"
#include "verify/record/check.h"
#include "verify/record/query.h"
#include "verify/run/run.h"

TEST(bad_input_exits_2_with_its_cause)
{
    const char *const refusals[][2] = {
        {"unknown command", "simulate"},
        {"unknown option '--cell'", "run --problem sod --cell 10"},
        {"unexpected word", "run sod"},
        {"--cfl needs a value", "run --problem sod --cfl"},
        {"takes no value", "run --problem sod --plot-data=yes"},
        {"'0.4x'", "run --problem sod --cfl 0.4x"},
        {"'nan'", "run --problem sod --cfl nan"},
        {"'1e999'", "run --problem sod --time 1e999"},
        {"--cfl must be positive", "run --problem sod --cfl 0"},
        {"--viscosity must be at least 0", "run --problem sod --viscosity -1"},
        {"either --cfl or --dt", "run --problem sod --cfl 0.1 --dt 0.1"},
        {"--steps needs a whole number", "run --problem sod --steps 2.5"},
        {"--threads", "run --problem sod --threads 0"},
        {"--cells needs", "run --problem sod --cells 0x8"},
        {"--cells needs", "run --problem sod --cells 4x4x4x4"},
        {"limit", "run --problem sod --cells 99999x99999x99999"},
        {"limit", "run --problem sod --cells 10 --dt 1e-300"},
        {"greater than 1", "run --left 1,0,1 --right 1,0,1 --gamma 1"},
        {"go together", "run --left 1,0,1"},
        {"three finite numbers", "run --left 1,0 --right 1,0,1"},
        {"density", "run --left -1,0,1 --right 1,0,1"},
        {"give --problem", "run"},
        {"sodd", "run --problem sodd"},
        {"unknown scheme 'weno'", "run --problem sod --scheme weno"},
        {"--source is", "run --problem sod --source maybe"},
        {"--precision is", "run --problem sod --precision half"},
        {"jitter", "run --problem sod --mesh perturbed --cells 8x8 --jitter 0.9"},
        {"no/such/folder", "run --problem sod --save no/such/folder/state.json"},
        {".vtu", "run --problem sod --vtk fields.png"},
        {"needs --steps or --time", "run --from state.json"},
        {"holds its mesh", "run --from state.json --steps 1 --cells 4"},
    };
    for (int i = 0; i < COUNT(refusals); i++)
        assert_refused(refusals[i][0], "%s", refusals[i][1]);
}

TEST(every_command_has_help_with_an_example_that_parses)
{
    for (const cli_command *const *command = cli_commands; *command; command++) {
        char line[512];
        snprintf(line, sizeof line, "\"$STAGGER\" %s --help | grep -q '^Example:'",
                 (*command)->name);
        assert_int_equal(system(line), 0);
        snprintf(line, sizeof line, "stagger() { \"$STAGGER\" \"$@\" --help; }; %s >help.txt",
                 (*command)->example);
        assert_int_equal(system(line), 0);
    }
}

TEST(the_step_divides_the_final_time)
{
    /* At rest with c = 1: dt_max = 0.4 h = 0.004, so T = 0.103 takes 26 steps. */
    json_t *record = stagger_json(0, "run --left 1.4,0,1 --right 1.4,0,1 --cells 100 --time 0.103");
    assert_true(number_at(record, "steps") == 26);
    assert_true(number_at(record, "dt") == 0.103 / 26);
    assert_true(number_at(record, "time") == 0.103);
    json_decref(record);
    record = stagger_json(0, "run --problem sod --cells 100 --dt 0.001 --steps 7");
    assert_true(number_at(record, "dt") == 0.001 && number_at(record, "time") == 7 * 0.001);
    json_decref(record);
    record = stagger_json(0, "run --problem sod --cells 100 --dt 0.001");
    assert_true(number_at(record, "steps") == 200 && number_at(record, "dt") == 0.001);
    json_decref(record);
}

TEST(a_run_that_outgrows_its_guess_starts_again)
{
    /* A light cold cell beside a dense hot one is driven far past the first speed of sound. */
    write_text(
        "burst.json",
        "{\"format\": \"stagger-state\", \"version\": 1, \"gamma\": 1.4, \"time\": 0,"
        "\"vertices\": [[0], [1], [2], [3], [4]], \"cells\": [[0, 1], [1, 2], [2, 3], [3, 4]],"
        "\"faces\": [[0], [1], [2], [3], [4]], \"rho\": [1, 1, 1e-3, 1e-3], \"e\": [1, 1, 1, 1],"
        "\"S\": [0, 0, 0, 0], \"u\": [[0], [0], [0], [0], [0]]}");
    json_t *record = stagger_json(0, "identities --from burst.json --time 4");
    assert_true(number_at(record, "restarts") >= 1);
    assert_true(number_at(record, "time") == 4);
    /* A step that changed on the way would lose energy. Each step may add one rounding. */
    assert_true(number_at(record, "drift.energy") <= number_at(record, "steps") * DBL_EPSILON);
    json_decref(record);
}

#define STEEP "--left 1,0,1 --right 0.01,5,0.5 --mesh perturbed --cells 64x4"

TEST(a_step_that_loses_a_sign_is_halved_or_blamed)
{
    json_t *own = stagger_json(0, "identities " STEEP), *bare = stagger_json(0, "run " STEEP);
    assert_true(number_at(own, "margins.remainder") >= 0 &&
                number_at(own, "margins.positivity") >= 0);
    assert_string_equal(stg_json_text(own, "digest"), stg_json_text(bare, "digest"));
    json_t *given = stagger_json(1, "run " STEEP " --cfl 0.4");
    const char *advice = strstr(
        stg_json_text(stg_named(json_object_get(given, "checks"), "remainder-sign"), "detail"),
        "too long");
    assert_non_null(advice);
    json_t *advised = stagger_json(0, "run " STEEP " %s", strstr(advice, "--cfl"));
    assert_string_equal(stg_json_text(advised, "digest"), stg_json_text(own, "digest"));
    json_decref(own);
    json_decref(bare);
    json_decref(given);
    json_decref(advised);
}

static void make_R_negative(void *unused, const stg_observation *step)
{
    (void)unused;
    step->trace->R[7] = -1;
}

/* The conditions hold at the usual step, so the step is not at fault. */
TEST(a_sign_that_is_lost_at_a_safe_step_fails)
{
    stg_error error;
    stg_run *run = NULL;
    stg_case spec = stg_case_default();
    spec.problem.name = "sod";
    spec.observe = make_R_negative;
    assert_ok(stg_case_run(&spec, &run, &error));
    const stg_check *check = stg_check_find(&run->checks, "remainder-sign");
    assert_true(stg_check_failed(check) && run->restarts == 0);
    assert_null(strstr(check->detail, "too long"));
    stg_run_free(run);
}

TEST(a_run_that_breaks_down_exits_1_and_saves_nothing)
{
    json_t *record = stagger_json(1, "run --problem toro3 --cells 100 --cfl 5 --save broken.json");
    assert_true(json_is_false(json_object_get(record, "passed")));
    assert_string_equal(status_of(record, "completed"), "fail");
    assert_null(json_object_get(record, "errors"));
    assert_int_not_equal(access("broken.json", F_OK), 0);
    json_decref(record);
}

TEST(a_closed_box_keeps_its_mass_and_shifted_energy)
{
    json_t *record =
        stagger_json(0, "run --problem sod --mesh perturbed --cells 32x4 --shape triangle");
    const double rounding = number_at(record, "steps") * DBL_EPSILON; /* one a step, at the worst */
    assert_true(number_at(record, "drift.mass") <= rounding);
    assert_true(number_at(record, "drift.energy") <= rounding);
    json_decref(record);
}

TEST(a_records_times_add_up_to_its_wall_time)
{
    const char *const parts[] = {"mesh_seconds",    "means_seconds",   "load_seconds",
                                 "seconds",         "forcing_seconds", "check_seconds",
                                 "restart_seconds", "error_seconds",   "output_seconds"};
    json_t *record =
        stagger_json(0, "identities --problem manufactured --cells 16x16 --save end.json");
    double sum = 0;
    for (int i = 0; i < COUNT(parts); i++) {
        assert_true((number_at(record, parts[i]) > 0) ==
                    (strcmp(parts[i], "restart_seconds") != 0));
        sum += number_at(record, parts[i]);
    }
    /* Both ends are the same readings of one clock, so only the sums' rounding is left. */
    assert_near(sum, number_at(record, "wall_seconds"), 1e-9);
    json_decref(record);
}

TEST(a_record_holds_the_command_that_repeats_it)
{
    json_t *record = stagger_json(
        0, "run --problem sod --mesh perturbed --cells 16x4 --seed 9 --save \"it's here.json\"");
    assert_true(*stg_json_text(record, "build.compiler") &&
                *stg_json_text(record, "build.revision"));
    json_t *again = stagger_json(0, "%s", stg_json_text(record, "command") + strlen("stagger "));
    assert_string_equal(stg_json_text(record, "digest"), stg_json_text(again, "digest"));
    json_t *nudged =
        stagger_json(0, "%s --nudge 1", stg_json_text(record, "command") + strlen("stagger "));
    assert_string_not_equal(stg_json_text(record, "digest"), stg_json_text(nudged, "digest"));
    json_decref(record);
    json_decref(again);
    json_decref(nudged);
}

TEST(an_output_never_replaces_an_input)
{
    json_decref(stagger_json(0, "mesh --cells 4x4 --out mine.msh"));
    assert_refused("overwrite an input", "run --problem sod --mesh mine.msh --save ./mine.msh");
    assert_refused("overwrite an input", "grade mine.msh --problem sod --plot mine.msh");
    json_decref(stagger_json(0, "run --problem sod --mesh mine.msh --save mine.json"));
    json_decref(stagger_json(0, "run --from mine.json --steps 1 --save mine.json"));
}

TEST(a_level_keeps_its_precision_in_its_command)
{
    json_t *record = stagger_json(0, "converge --problem sod --cells 50 --precision float");
    json_t *again =
        stagger_json(0, "%s", stg_json_text(record, "levels.0.command") + strlen("stagger "));
    assert_string_equal(stg_json_text(record, "levels.0.digest"), stg_json_text(again, "digest"));
    json_decref(record);
    json_decref(again);
}

TEST(a_control_needs_more_than_a_lack_of_evidence)
{
    write_text("vacuous.study", "c: control converge --problem sod --cells 50 --levels 2\n");
    json_decref(stagger_json(1, "report --study vacuous.study --out vacuous --records-only"));
    write_text("real.study", "c: control converge --problem toro3 --cells 50 --source off\n");
    json_decref(stagger_json(0, "report --study real.study --out real --records-only"));
}

TEST(no_check_and_a_nan_both_fail)
{
    stg_checks checks = {0};
    assert_false(stg_checks_pass(&checks));
    stg_check_skip(stg_check_that(&checks, "skipped", true), "no reason");
    assert_false(stg_checks_pass(&checks));
    stg_check_at_most(&checks, "small", 1, 2);
    assert_true(stg_checks_pass(&checks));
    assert_true(stg_check_failed(stg_check_at_most(&checks, "nan", NAN, 2)));
    assert_true(stg_check_failed(stg_check_at_least(&checks, "nan", NAN, 2)));
    assert_true(stg_check_failed(stg_check_above(&checks, "zero", 0, 0)));
    assert_false(stg_checks_pass(&checks));
    stg_checks_free(&checks);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_input_exits_2_with_its_cause),
        cmocka_unit_test(every_command_has_help_with_an_example_that_parses),
        cmocka_unit_test(the_step_divides_the_final_time),
        cmocka_unit_test(a_run_that_outgrows_its_guess_starts_again),
        cmocka_unit_test(a_step_that_loses_a_sign_is_halved_or_blamed),
        cmocka_unit_test(a_sign_that_is_lost_at_a_safe_step_fails),
        cmocka_unit_test(a_run_that_breaks_down_exits_1_and_saves_nothing),
        cmocka_unit_test(a_closed_box_keeps_its_mass_and_shifted_energy),
        cmocka_unit_test(a_records_times_add_up_to_its_wall_time),
        cmocka_unit_test(a_record_holds_the_command_that_repeats_it),
        cmocka_unit_test(an_output_never_replaces_an_input),
        cmocka_unit_test(a_level_keeps_its_precision_in_its_command),
        cmocka_unit_test(a_control_needs_more_than_a_lack_of_evidence),
        cmocka_unit_test(no_check_and_a_nan_both_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
