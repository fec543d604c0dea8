/* What is particular to muscl, centred and random. test_conformance.c has what they share. */
#include "verify/tests/support.h"

#include "verify/case/case.h"
#include "verify/checker/checker.h"
#include "verify/record/check.h"
#include "verify/record/run.h"

static const struct {
    const char *name;
    int32_t cells[3];
} shapes[] = {{"segment", {60}},
              {"triangle", {20, 3}},
              {"quad", {20, 3}},
              {"tetrahedron", {8, 2, 2}},
              {"hexahedron", {12, 2, 2}}};

static stg_case case_of(const char *scheme, const char *problem, int shape)
{
    stg_case spec = stg_case_default();
    spec.scheme = scheme;
    spec.problem.name = problem;
    spec.mesh.name = "perturbed";
    spec.mesh.shape = shapes[shape].name;
    memcpy(spec.mesh.cells, shapes[shape].cells, sizeof spec.mesh.cells);
    spec.depth = STG_CHECK_ALL;
    return spec;
}

static json_t *record_of(const stg_case *spec)
{
    stg_error error;
    json_t *record = NULL;
    assert_ok(stg_case_record(spec, &record, &error));
    return record;
}

static double measured(const char *path, const char *scheme, const char *arguments)
{
    json_t *record = stagger_json(0, "run --scheme %s %s", scheme, arguments);
    const double value = number_at(record, path);
    json_decref(record);
    return value;
}

static double gain_over_upwind(const char *arguments)
{
    return measured("errors.rho", "upwind", arguments) / measured("errors.rho", "muscl", arguments);
}

TEST(muscl_is_near_a_second_order_godunov_code)
{
    /* Second-order Athena++ gives 3.9e-4 and 1.2e-2, and upwind 2.3e-3 and 5.1e-2. */
    assert_true(measured("errors.rho", "muscl", "--problem sod --cells 1600") < 1.1 * 3.9e-4);
    assert_true(measured("errors.rho", "muscl", "--problem toro3 --cells 1600") < 1.2e-2);
}

TEST(muscl_loses_nothing_on_smooth_flows)
{
    assert_true(gain_over_upwind("--problem vortex --mesh perturbed --cells 24x24") > 1);
    assert_true(gain_over_upwind("--problem vortex --cells 16x16 --shape triangle") > 1);
    /* Face values enter a sound wave at second order in its amplitude of 1e-6. */
    assert_near(gain_over_upwind("--problem acoustic --cells 64"), 1, 1e-3);
}

TEST(muscl_keeps_every_sign_and_identity)
{
    const char *const problems[] = {"toro2", "toro3", "toro5", "leblanc", "vacuum"};
    uint32_t seed = 0;
    for (int shape = 0; shape < COUNT(shapes); shape++) {
        for (const stg_family *const *family = stg_families; *family; family++) {
            for (int p = 0; p < COUNT(problems); p++) {
                stg_case spec = case_of("muscl", problems[p], shape);
                spec.mesh.name = (*family)->name;
                spec.mesh.seed = ++seed;
                /* At LeBlanc's density ratio the default breaks the condition on dt, for upwind
                 * too. */
                if (strcmp(problems[p], "leblanc") == 0 && shape != STG_SEGMENT)
                    spec.cfl = 0.2;
                json_t *record = record_of(&spec);
                if (!stg_recorded_pass(json_object_get(record, "checks")) ||
                    number_at(record, "min.R") < -DBL_MIN)
                    fail_msg("%s", stg_case_command(&spec, "identities"));
                json_decref(record);
            }
        }
    }
}

TEST(a_contact_keeps_its_velocity_and_pressure)
{
    const char *const contact = "--left 1,0.5,1 --right 0.5,0.5,1 --cells 100";
    const char *const fields[] = {"errors.u", "errors.p"};
    for (int i = 0; i < COUNT(fields); i++) {
        /* Some 100 steps, each with a rounding. The jump lies on a face. */
        assert_true(measured(fields[i], "upwind", contact) < 100 * DBL_EPSILON);
        assert_true(measured(fields[i], "muscl", contact) < 100 * DBL_EPSILON);
        assert_true(measured(fields[i], "random", contact) > 1e-6);
    }
}

TEST(muscl_does_not_let_noise_switch_its_limiter)
{
    /* One weight for rho and p, set by the noise in p, moves this error by about 1%. */
    const double plain = measured("errors.rho", "muscl", "--problem contact --cells 400");
    const double nudged =
        measured("errors.rho", "muscl", "--problem contact --cells 400 --nudge 1");
    assert_near(nudged / plain, 1, 1e-9);
}

TEST(centred_loses_the_sign_of_R_without_viscosity)
{
    assert_true(measured("min.R", "centred", "--problem vortex --cells 8x8 --viscosity 0") < 0);
    assert_true(measured("min.R", "centred", "--problem vortex --cells 8x8") > 0);
}

static void count_weights(void *observer, const stg_observation *step)
{
    int *tenths = observer;
    const stg_step_trace *trace = step->trace;
    const stg_mesh *mesh = step->mesh;
    for (int32_t k = 0; k < mesh->cells; k++) {
        const int from = trace->chosen.dual_flux[0][k] < 0;
        const double up = trace->old.u[0][stg_face_of(mesh, k, from)];
        const double down = trace->old.u[0][mesh->cell_face[(1 - from) * mesh->cells + k]];
        if (fabs(down - up) > 1e-6)
            tenths[(int)fmin(9, 10 * (trace->chosen.u_dual[0][k] - up) / (down - up))]++;
    }
}

TEST(random_covers_the_convex_range_by_its_law)
{
    int tenths[10] = {0}, total = 0;
    stg_case spec = case_of("random", "toro1", 0);
    spec.mesh.cells[0] = 200;
    spec.observe = count_weights;
    spec.observer = tenths;
    json_decref(record_of(&spec));
    for (int i = 0; i < 10; i++)
        total += tenths[i];
    assert_true(total > 10000);
    for (int i = 0; i < 10; i++) {
        const double expected = total * (cbrt((i + 1) / 10.0) - cbrt(i / 10.0));
        assert_near(tenths[i], expected, 5 * sqrt(expected)); /* five standard deviations */
    }
}

TEST(random_follows_its_seed_and_survives_a_restart)
{
    const char *const start = "--problem sod --cells 40 --dt 0.002";
    json_t *whole = stagger_json(0, "run --scheme random %s --steps 8", start);
    json_t *other = stagger_json(0, "run --scheme random %s --steps 8 --seed 2", start);
    json_decref(stagger_json(0, "run --scheme random %s --steps 4 --save half.json", start));
    json_t *resumed = stagger_json(0, "identities --scheme random --from half.json --steps 4");
    assert_string_equal(stg_json_text(whole, "digest"), stg_json_text(resumed, "digest"));
    assert_string_not_equal(stg_json_text(whole, "digest"), stg_json_text(other, "digest"));
    json_decref(whole);
    json_decref(other);
    json_decref(resumed);
}

static const char *const defined[] = {"variant-face-values", "variant-face-values",
                                      "variant-dual-values", "viscosity"};

/* Moves one kind of choice by a billionth. */
static void tamper(void *observer, const stg_observation *step)
{
    const stg_choices *chosen = &step->trace->chosen;
    stg_real *const arrays[] = {chosen->rho_face, chosen->e_face, chosen->u_dual[0], chosen->nu};
    const int kind = *(const int *)observer;
    for (int32_t i = 0; kind < COUNT(arrays) && i < step->mesh->cells - 1; i++)
        arrays[kind][i] *= 1 + 1e-9;
}

TEST(each_definition_passes_its_variant_and_nothing_near_it)
{
    const char *const schemes[] = {"muscl", "centred", "random"};
    for (int s = 0; s < COUNT(schemes); s++) {
        for (int shape = 0; shape < COUNT(shapes); shape++) {
            for (int kind = 0; kind <= COUNT(defined); kind++) {
                stg_case spec = case_of(schemes[s], "toro2", shape);
                spec.viscosity = 2;
                spec.steps = 3;
                spec.observe = tamper;
                spec.observer = &kind;
                json_t *record = record_of(&spec);
                for (int i = 0; i < COUNT(defined); i++)
                    if (i == kind || kind == COUNT(defined))
                        assert_string_equal(status_of(record, defined[i]),
                                            i == kind ? "fail" : "pass");
                json_decref(record);
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(muscl_is_near_a_second_order_godunov_code),
        cmocka_unit_test(muscl_loses_nothing_on_smooth_flows),
        cmocka_unit_test(muscl_keeps_every_sign_and_identity),
        cmocka_unit_test(a_contact_keeps_its_velocity_and_pressure),
        cmocka_unit_test(muscl_does_not_let_noise_switch_its_limiter),
        cmocka_unit_test(centred_loses_the_sign_of_R_without_viscosity),
        cmocka_unit_test(random_covers_the_convex_range_by_its_law),
        cmocka_unit_test(random_follows_its_seed_and_survives_a_restart),
        cmocka_unit_test(each_definition_passes_its_variant_and_nothing_near_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
