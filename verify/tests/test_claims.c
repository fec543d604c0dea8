/* How claims are judged, and the quick claims. slow_claims.sh runs the slow ones. */
#include "verify/tests/support.h"

#include "reports/study/report.h"
#include "verify/claims/claims.h"
#include "verify/claims/pairing.h"
#include "verify/record/query.h"

/* Judges y = floor + h^rate, off by a factor `scatter` up and down, for h = 1, 1/2, 1/4 and on. */
static bool accepts(stg_behaviour expected, int points, double rate, double floor, double scatter)
{
    stg_curve curve = {0};
    for (int i = 0; i < points; i++)
        stg_curve_add(&curve, exp2(-i),
                      (floor + exp2(-i * rate)) * (i % 2 ? scatter : 1 / scatter));
    stg_checks checks = {0};
    stg_trial trial = {.checks = &checks};
    stg_trial_judge(&trial, &(stg_claim_quantity){"y", "y", "y", expected, .order = 1}, &curve);
    const bool passed = stg_checks_pass(&checks);
    stg_checks_free(&checks);
    stg_claim_figures_free(trial.figures);
    return passed;
}

TEST(only_a_sure_decay_vanishes)
{
    assert_true(accepts(STG_VANISHES, 7, 1, 0, 1.1));
    assert_false(accepts(STG_VANISHES, 7, 0, 0, 1.1));
    /* Over all seven points this still has a rate of 0.7. */
    assert_false(accepts(STG_VANISHES, 7, 2, 0.03, 1));
    assert_false(accepts(STG_VANISHES, 5, 1, 0, 3));
    assert_false(accepts(STG_VANISHES, 2, 1, 0, 1));
}

TEST(growth_is_not_bounded_and_decay_does_not_persist)
{
    assert_true(accepts(STG_IS_BOUNDED, 7, 0, 0, 1.1));
    assert_false(accepts(STG_IS_BOUNDED, 7, -1, 0, 1.1));
    assert_true(accepts(STG_PERSISTS, 7, 0, 0, 1.1));
    assert_false(accepts(STG_PERSISTS, 7, 0.5, 0, 1.1));
    assert_true(accepts(STG_IS_ROUND_OFF, 7, -0.9, 0, 1));
    assert_false(accepts(STG_IS_ROUND_OFF, 7, -1.1, 0, 1));
}

/* With these seeds the edge lies at more than four times its linear guess. */
TEST(a_distant_edge_of_the_time_step_is_found)
{
    json_decref(stagger_json(0, "claims remainder-sign --seed 101"));
    json_decref(stagger_json(0, "claims remainder-sign --seed 102"));
}

TEST(what_was_not_measured_fails)
{
    const stg_behaviour all[] = {STG_VANISHES, STG_IS_BOUNDED, STG_PERSISTS, STG_IS_ROUND_OFF};
    for (int i = 0; i < COUNT(all); i++) {
        assert_false(accepts(all[i], 7, 0, NAN, 1));
        assert_false(accepts(all[i], 0, 0, 0, 1));
    }
}

/* Each side has one check of value <= 1, or none if its value is negative. */
static bool claim_passes(double experiment, double control)
{
    stg_claim_outcome outcome = {.claim = &(stg_claim){.name = "x"}};
    stg_checks checks = {0};
    if (!(experiment < 0))
        stg_check_at_most(&outcome.experiment.checks, "y", experiment, 1);
    if (!(control < 0))
        stg_check_at_most(&outcome.control.checks, "y", control, 1);
    stg_claim_checks(&outcome, &checks);
    const bool passed = stg_checks_pass(&checks);
    stg_checks_free(&checks);
    stg_checks_free(&outcome.experiment.checks);
    stg_checks_free(&outcome.control.checks);
    return passed;
}

TEST(a_claim_needs_a_control_that_fails_by_measurement)
{
    assert_true(claim_passes(0, 2));
    assert_false(claim_passes(2, 2));
    assert_false(claim_passes(0, 0));
    assert_false(claim_passes(0, NAN));
    assert_false(claim_passes(0, -1));
    assert_false(claim_passes(-1, 2));
}

static double momentum(const stg_face_term *gas, double f[3])
{
    f[0] = gas->rho * gas->zu[0] + gas->p;
    return gas->rho * gas->z;
}

static double entropy(const stg_face_term *gas, double f[3])
{
    const double eta = gas->rho * log(gas->rho / pow(gas->e, 1 / (gas->gamma - 1)));
    f[0] = eta * gas->u[0];
    return eta;
}

TEST(the_quadrature_finds_exact_solutions_to_be_entropy_solutions)
{
    /* The quadrature must be well below the least relative error that it measures, about 1e-4. */
    const double tolerance = 1e-6;
    const char *const tubes[] = {"toro1", "toro5", "Mach 3", "reversed shock"};
    stg_error error;
    stg_trial trial = {.error = &error};
    for (int i = 0; i < COUNT(tubes); i++) {
        const stg_weak_terms kept = stg_weak_terms_exact(&trial, tubes[i], momentum);
        const stg_weak_terms made = stg_weak_terms_exact(&trial, tubes[i], entropy);
        assert_ok(trial.status);
        for (int test = 0; test < STG_TESTS; test++) {
            assert_near(kept.time[test] / kept.flux[test], -1, tolerance);
            assert_true(made.time[test] + made.flux[test] > -tolerance * fabs(made.flux[test]));
        }
    }
}

static const char quick[] = "claims dual-mass kinetic-energy primal-convection total-energy "
                            "scheme-class misprints remainder-sign positivity mac-identities";

TEST(the_quick_claims_hold_for_upwind_and_muscl)
{
    /* With seed 9 a long step empties a dual cell before any inflow passes the condition on R. */
    json_decref(stagger_json(0, "%s --seed 9", quick));
    json_decref(stagger_json(0, "%s --seed 4294967295 --scheme muscl", quick));
}

static void assert_fails(const char *check, const char *arguments)
{
    json_t *record = stagger_json(1, "claims %s", arguments);
    assert_string_equal(status_of(record, check), "fail");
    assert_string_equal(stg_json_text(record, "claims.0.status"), "fail");
    assert_string_equal(
        status_of(record,
                  stg_phrase_of("%s: control fails", stg_json_text(record, "claims.0.name")).text),
        "pass");
    json_decref(record);
}

TEST(options_reach_the_experiment_and_not_the_control)
{
    assert_fails("remainder-sign: deficit, cold, quad",
                 "remainder-sign --scheme centred --viscosity 0");
    assert_fails("positivity: ρe left, quad", "positivity --scheme centred");
    assert_fails("total-energy: residual, quad", "total-energy --source off");
    assert_fails("total-energy: drift, quad", "total-energy --source printed");
    assert_fails("any-step: total-energy, mac, quad", "any-step --source off");
    assert_fails("mac-identities: residual, all, explicit, quad",
                 "mac-identities --source printed");
    assert_fails("dual-mass: completed", "dual-mass --viscosity 1e6");
}

static double value_of(const json_t *record, const char *checks, const char *name)
{
    return number_at(stg_named(stg_json_at(record, checks), name), "value");
}

TEST(misprints_have_the_size_that_theory_gives)
{
    json_t *record = stagger_json(0, "claims misprints");
    /* Half of 32 of the 256 half diamonds, whose densities scatter by 60% each: within 3 sigma. */
    assert_near(value_of(record, "claims.0.control.checks", "§6, (ρz) at walls"), 1.0 / 16, 0.02);
    /* zeta^2 / 4 - 1, on the most nearly equal of 112 pairs of cells. */
    assert_near(value_of(record, "claims.0.control.checks", "§7, bound after θ₂"), 3, 0.05);
    json_decref(record);
}

TEST(seed_0_draws_a_gas_of_its_own)
{
    static const stg_roughness gas = {.rho_decades = 1, .rho_top = 1, .p_top = 1};
    stg_error error;
    stg_trial trial = {stg_case_default(), &gas, .error = &error};
    trial.spec.mesh.cells[0] = 8;
    trial.spec.steps = 1;
    double thinnest[2];
    for (trial.spec.mesh.seed = 0; trial.spec.mesh.seed < 2; trial.spec.mesh.seed++) {
        stg_run *run = stg_trial_run(&trial, &trial.spec, NULL);
        thinnest[trial.spec.mesh.seed] = run->summary.lowest.rho;
        stg_run_free(run);
    }
    assert_true(thinnest[0] != thinnest[1]);
}

TEST(bad_input_is_refused)
{
    assert_refused("unknown claim 'weak'", "claims weak-energy weak");
    assert_refused("unknown scheme", "claims regularity --scheme roe");
    assert_refused("--source", "claims regularity --source half");
    assert_refused("--seed", "claims --seed -1");
    assert_refused("--layout does not go", "claims dual-mass --layout mac");
    assert_refused("--time-scheme does not go", "claims --time-scheme pressure-correction");
    assert_refused("--cells", "claims --cells 8");
}

static void assert_page(const json_t *results, const char *wanted, const char *unwanted)
{
    stg_error error;
    const stg_site site = {.folder = ".", .templates = source_path("reports")};
    assert_ok(stg_report_write(results, &site, &error));
    char *text = NULL;
    assert_ok(stg_file_read("claims.html", 1 << 24, &text, &(size_t){0}, &error));
    assert_non_null(strstr(text, wanted));
    assert_null(strstr(text, unwanted));
    free(text);
}

TEST(the_page_shows_failures_and_missing_cases)
{
    json_t *record = stagger_json(0, "claims dual-mass");
    json_t *results = json_pack("{s[{ss so}]}", "cases", "name", "a", "record", record);
    assert_page(results, "<strong>Pass", "<strong>Fail");
    assert_page(results, "plots/claim-0-0-control.svg", "not measured");

    json_t *lost = json_pack("{ss ss ss sn}", "name", "<b>lost", "command",
                             "stagger claims entropy", "missing", "it timed out", "record");
    json_array_append_new(json_object_get(results, "cases"), lost);
    assert_page(results, "&lt;b&gt;lost: it timed out", "<strong>Pass");
    json_object_set_new(lost, "control", json_true());
    assert_page(results, "<strong>Pass", "lost");

    json_object_set_new(stg_json_at(record, "claims.0"), "status", json_string("fail"));
    assert_page(results, "0 of 1 claims", "<strong>Pass");
    json_decref(results);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_sure_decay_vanishes),
        cmocka_unit_test(growth_is_not_bounded_and_decay_does_not_persist),
        cmocka_unit_test(a_distant_edge_of_the_time_step_is_found),
        cmocka_unit_test(what_was_not_measured_fails),
        cmocka_unit_test(a_claim_needs_a_control_that_fails_by_measurement),
        cmocka_unit_test(the_quadrature_finds_exact_solutions_to_be_entropy_solutions),
        cmocka_unit_test(the_quick_claims_hold_for_upwind_and_muscl),
        cmocka_unit_test(options_reach_the_experiment_and_not_the_control),
        cmocka_unit_test(misprints_have_the_size_that_theory_gives),
        cmocka_unit_test(seed_0_draws_a_gas_of_its_own),
        cmocka_unit_test(bad_input_is_refused),
        cmocka_unit_test(the_page_shows_failures_and_missing_cases),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
