/* A fault in one cell of the scheme's own result hides in L1, and must show in `largest-rho`. */
#include "verify/tests/support.h"

#include "verify/convergence/converge.h"

/* The scheme's run, with one cell's density off by *solver. Its rho e, and so p, stays. */
static stg_status run_with_a_wrong_cell(const void *solver, const stg_case *spec, stg_run **run,
                                        stg_error *error)
{
    STG_PROPAGATE(stg_case_run(spec, run, error));
    stg_state *state = &(*run)->setup.state;
    const int32_t K = (*run)->setup.mesh->cells / 2;
    const double wrong = state->rho[K] + *(const double *)solver;
    state->e[K] *= state->rho[K] / wrong;
    state->rho[K] = wrong;
    return stg_run_measure(*run, error);
}

/* Asserts that `largest-rho` alone decides the verdict, and gives its value. */
static double largest_error(const char *problem, double fault, stg_verdict verdict)
{
    stg_error error;
    stg_convergence study;
    stg_case spec = stg_case_default();
    spec.problem.name = problem;
    spec.mesh.cells[0] = 200;
    const stg_refinement refinement = {.levels = 4,
                                       .seeds = 1,
                                       .min_order = NAN,
                                       .solve = run_with_a_wrong_cell,
                                       .solver = &fault};
    assert_ok(stg_converge(&spec, &refinement, &study, &error));
    const stg_check *largest = stg_check_find(&study.checks, "largest-rho");
    assert_non_null(largest);
    STG_EACH_CHECK (check, &study.checks)
        if (stg_check_failed(check) != (check == largest && verdict != STG_VERDICT_PASS))
            fail_msg("%s: %g against %g", check->name.text, check->value, check->limit);
    assert_int_equal(study.assessment.verdict, verdict);
    const double value = largest->value;
    stg_convergence_free(&study);
    return value;
}

/* Upwinding damps the wave by at most 0.2 (2 pi)^2 t h / 2, which is 1.3e-3 on 1600 cells. */
TEST(a_cell_that_stays_wrong_in_a_smooth_flow_is_seen)
{
    assert_near(largest_error("entropy-wave", 0, STG_VERDICT_PASS), 0, 1.3e-3);
    assert_near(largest_error("entropy-wave", 0.05, STG_VERDICT_INCONCLUSIVE), 0.05, 1.3e-3);
}

/* The default viscosity wipes out a slow vortex on every one of these meshes. */
TEST(an_error_that_does_not_fall_is_seen_by_the_command)
{
    json_t *record = stagger_json(1, "converge --problem gresho --cells 8x8 --levels 3");
    assert_string_equal(status_of(record, "largest-rho"), "fail");
    assert_string_equal(status_of(record, "largest-p"), "fail");
    json_decref(record);
    record = stagger_json(0, "converge --problem entropy-wave --cells 32");
    assert_string_equal(status_of(record, "largest-rho"), "pass");
    assert_string_equal(status_of(record, "largest-p"), "pass");
    json_decref(record);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cell_that_stays_wrong_in_a_smooth_flow_is_seen),
        cmocka_unit_test(an_error_that_does_not_fall_is_seen_by_the_command),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
