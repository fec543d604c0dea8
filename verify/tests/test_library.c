/* The installed header, used as a program outside the project would use it. */
#include "verify/tests/support.h"

/* A gas at rest, in which every flux is 0, on a mesh with all six faces and twelve dual faces. */
TEST(an_audit_names_the_fault_in_a_3d_trace)
{
    stg_error error;
    stg_mesh *mesh = NULL;
    stg_audit *audit = NULL;
    stg_cell_trace cells[27] = {0};
    stg_face_trace faces[108] = {0};
    assert_ok(stg_mesh_generate(NULL, "perturbed", NULL, (int[]){3, 3, 3}, 7, 0.2, &mesh, &error));
    assert_int_equal(stg_mesh_describe(mesh).faces, COUNT(faces));
    assert_ok(stg_audit_create(mesh, 1.5, 0.01, &audit, &error));
    assert_false(stg_audit_passed(audit)); /* no step yet */
    for (int k = 0; k < COUNT(cells); k++)
        cells[k].before = cells[k].after = (stg_cell_state){2, 3, 3, 0};
    for (int f = 0; f < COUNT(faces); f++)
        faces[f] = (stg_face_trace){.rho = 2, .e = 3};
    stg_audit_step(audit, cells, faces);
    assert_true(stg_audit_passed(audit));

    cells[13].dual[11].u[2] = 1e-9;
    stg_audit_step(audit, cells, faces);
    assert_false(stg_audit_passed(audit));
    stg_finding finding;
    for (int i = 0; stg_audit_finding(audit, i, &finding); i++) {
        const bool guilty = strcmp(finding.name, "dual-values") == 0;
        assert_string_equal(finding.status, guilty ? "fail" : "pass");
        assert_true(!guilty || strstr(finding.detail, "step 2, cell 13"));
    }
    stg_audit_free(audit);
    stg_mesh_free(mesh);
}

TEST(exact_solutions_and_refusals_come_through)
{
    const int cells[3] = {10};
    stg_error error;
    stg_problem *problem = NULL;
    stg_mesh *mesh = NULL;
    assert_ok(stg_problem_open_riemann((double[]){1, 0, 1}, (double[]){0.125, 0, 0.1}, 0.5, 1.4,
                                       0.2, cells, &problem, &error));
    /* Sod's star pressure, to the last digit that is published. */
    assert_near(stg_problem_at(problem, (double[]){0.6, 0, 0}, 0.2).p, 0.30313017805, 1e-11);
    assert_int_equal(stg_mesh_generate(problem, "wavy", NULL, cells, 1, 0.2, &mesh, &error),
                     STG_BAD_INPUT);
    assert_int_equal(
        stg_mesh_generate(problem, "cartesian", NULL, (int[]){4, 4, 0}, 1, 0.2, &mesh, &error),
        STG_BAD_INPUT);
    assert_int_equal(
        stg_mesh_generate(NULL, "cartesian", NULL, (int[]){-4, 0, 0}, 1, 0.2, &mesh, &error),
        STG_BAD_INPUT);
    stg_problem_free(problem);
    assert_int_equal(stg_problem_open("sodd", cells, &problem, &error), STG_BAD_INPUT);
    assert_int_equal(stg_problem_open("sod", (int[]){4, 0, 4}, &problem, &error), STG_BAD_INPUT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_audit_names_the_fault_in_a_3d_trace),
        cmocka_unit_test(exact_solutions_and_refusals_come_through),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
