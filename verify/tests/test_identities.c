/* The checker passes a right step, and each of its checks fails on a wrong one. */
#include "verify/tests/support.h"

#include <gsl/gsl_rng.h>

#include "verify/case/case.h"
#include "verify/checker/checker.h"
#include "verify/record/check.h"
#include "verify/record/query.h"
#include "verify/record/run.h"

static const struct {
    const char *name;
    int32_t cells[3];
} shapes[] = {{"segment", {300}},
              {"triangle", {16, 6}},
              {"quad", {24, 8}},
              {"tetrahedron", {8, 4, 4}},
              {"hexahedron", {12, 4, 4}}};

static const char *const identities[] = {"flux-antisymmetry", "mass",           "internal-energy",
                                         "momentum",          "half-diamond",   "dual-mass",
                                         "duality",           "kinetic-energy", "primal-convection",
                                         "primal-momentum",   "total-energy"};

static stg_case small_case(const char *problem, int shape, const char *family)
{
    stg_case spec = stg_case_default();
    spec.problem.name = problem;
    spec.mesh.name = family;
    spec.mesh.shape = shapes[shape].name;
    memcpy(spec.mesh.cells, shapes[shape].cells, sizeof spec.mesh.cells);
    spec.depth = STG_CHECK_ALL;
    spec.steps = 20;
    return spec;
}

static json_t *run(const stg_case *spec)
{
    stg_error error;
    json_t *record = NULL;
    assert_ok(stg_case_record(spec, &record, &error));
    return record;
}

static const json_t *check_of(const json_t *record, const char *name)
{
    return stg_named(json_object_get(record, "checks"), name);
}

TEST(all_hold_on_every_shape_family_and_boundary)
{
    const char *const problems[] = {"toro3", "toro1", "acoustic"}; /* walls, far field, periodic */
    for (int shape = 0; shape < COUNT(shapes); shape++) {
        for (const stg_family *const *family = stg_families; *family; family++) {
            for (int p = 0; p < COUNT(problems); p++) {
                const stg_case spec = small_case(problems[p], shape, (*family)->name);
                json_t *record = run(&spec);
                if (!stg_recorded_pass(json_object_get(record, "checks")))
                    fail_msg("%s", stg_case_command(&spec, "identities"));
                for (int i = 0; i < COUNT(identities); i++)
                    assert_string_equal(status_of(record, identities[i]), "pass");
                assert_true(number_at(check_of(record, "mass"), "checked") ==
                            20 * number_at(record, "cells"));
                assert_true(number_at(check_of(record, "dual-mass"), "checked") ==
                            20 * number_at(record, "faces"));
                json_decref(record);
            }
        }
    }
}

TEST(places_that_are_left_out_are_not_counted)
{
    /* 10 cells between far-field ends: 9 faces and 8 cells carry a momentum balance. */
    json_t *record = stagger_json(0, "identities --problem toro2 --cells 10 --steps 3");
    assert_true(number_at(check_of(record, "momentum"), "checked") == 3 * 9);
    assert_true(number_at(check_of(record, "primal-momentum"), "checked") == 3 * 8);
    assert_true(number_at(check_of(record, "total-energy"), "checked") == 2 * 8);
    json_decref(record);
    record = stagger_json(0, "identities --problem sod --cells 10 --steps 1");
    assert_string_equal(status_of(record, "total-energy"), "skip");
    json_decref(record);
    json_decref(stagger_json(1, "identities --problem sod --cells 10 --time 0"));
}

enum { FAULTY_STEP = 3, INNER_CELL = 5 }; /* cell 5 of the golden quadrilaterals touches no wall */

typedef enum {
    RHO_FACE,
    FLUX,
    EXPANSION,
    DUAL_FLUX,
    BOTH_DUAL_FLUXES,
    U_DUAL,
    NU,
    FORCE,
    RHO,
    E,
    P,
    S,
    U,
    WALL_U,
    R,
    SOUND /* only a definition reads it */
} target;

typedef struct {
    const char *check;
    target target;
    double factor;
} fault;

static void tamper(void *observer, const stg_observation *step)
{
    const fault *wrong = observer;
    const stg_mesh *mesh = step->mesh;
    const stg_step_trace *trace = step->trace;
    const stg_choices *chosen = &trace->chosen;
    if (trace->step != FAULTY_STEP)
        return;
    int32_t k = 0;
    while (stg_cell_origin(mesh, k) != INNER_CELL)
        k++;
    const int32_t f = mesh->cell_face[k];
    double *const targets[] = {&chosen->rho_face[f],
                               &chosen->flux[k],
                               &chosen->expansion[k],
                               &chosen->dual_flux[1][k],
                               &chosen->dual_flux[0][k],
                               &chosen->u_dual[0][k],
                               &chosen->nu[k],
                               &chosen->force[1][f],
                               &trace->new.rho[k],
                               &trace->new.e[k],
                               &trace->new.p[k],
                               &trace->new.S[k],
                               &trace->new.u[0][f],
                               &trace->new.u[0][mesh->faces - 1],
                               &trace->R[f],
                               &chosen->sound_speed[k]};
    *targets[wrong->target] *= wrong->factor;
    if (wrong->target == SOUND && wrong->factor == 1)
        chosen->shock_speed[k] = 1e-9;
    if (wrong->target == BOTH_DUAL_FLUXES)
        chosen->dual_flux[1][k] *= wrong->factor;
    for (int c = 0; wrong->target == WALL_U && c < 2; c++)
        trace->new.u[c][mesh->faces - 1] += 1e-9 * mesh->area[c][mesh->faces - 1];
}

static json_t *run_with_fault(fault wrong, stg_check_depth depth)
{
    stg_case spec = stg_case_default();
    spec.from = source_path("verify/tests/golden/quad.json");
    spec.dt = 1.0 / 512;
    spec.steps = 5;
    spec.depth = depth;
    spec.observe = tamper;
    spec.observer = &wrong;
    return run(&spec);
}

TEST(each_check_fails_on_its_own_fault)
{
    const double slight = 1 + 1e-9;
    const fault faults[] = {{"face-values", RHO_FACE, 10},
                            {"variant-face-values", RHO_FACE, slight},
                            {"mass-flux", RHO_FACE, slight},
                            {"flux-antisymmetry", FLUX, slight},
                            {"flux-antisymmetry", DUAL_FLUX, slight},
                            {"mass", RHO, slight},
                            {"internal-energy", E, slight},
                            {"gas-law", P, slight},
                            {"half-diamond", BOTH_DUAL_FLUXES, slight},
                            {"dual-fluxes", BOTH_DUAL_FLUXES, slight},
                            {"dual-mass", BOTH_DUAL_FLUXES, slight},
                            {"dual-values", U_DUAL, 100},
                            {"dual-values", NU, -1},
                            {"variant-dual-values", U_DUAL, slight},
                            {"sound-speed", SOUND, slight},
                            {"shock-viscosity", SOUND, 1},
                            {"viscosity", NU, slight},
                            {"momentum", U, slight},
                            {"boundary", WALL_U, 1},
                            {"duality", EXPANSION, slight},
                            {"duality", FORCE, slight},
                            {"kinetic-energy", R, slight},
                            {"remainder-sign", R, -1},
                            {"source", S, slight},
                            {"source-shares", S, slight},
                            {"primal-convection", DUAL_FLUX, slight},
                            {"primal-momentum", U, slight},
                            {"total-energy", S, slight},
                            {"positive-rho", RHO, -1},
                            {"positive-e", E, -1},
                            {"completed", E, -1}};
    json_t *clean = run_with_fault((fault){"", R, 1}, STG_CHECK_ALL);
    json_t *unproven = json_object();
    for (size_t i = 0; i < json_array_size(json_object_get(clean, "checks")); i++) {
        const char *name =
            stg_json_text(json_array_get(json_object_get(clean, "checks"), i), "name");
        assert_string_equal(status_of(clean, name), "pass");
        json_object_set_new(unproven, name, json_null());
    }
    for (int i = 0; i < COUNT(faults); i++) {
        json_t *record = run_with_fault(faults[i], STG_CHECK_ALL);
        if (strcmp(status_of(record, faults[i].check), "fail") != 0)
            fail_msg("fault %d left %s passing", i, faults[i].check);
        json_object_del(unproven, faults[i].check);
        json_decref(record);
    }
    assert_int_equal(json_object_size(unproven), 0); /* a new check needs a fault above */
    json_decref(unproven);
    json_decref(clean);
}

TEST(a_failure_names_its_step_and_cell)
{
    json_t *record = run_with_fault((fault){"", E, 1 + 1e-9}, STG_CHECK_ALL);
    assert_true(number_at(check_of(record, "internal-energy"), "first.step") == FAULTY_STEP);
    assert_true(number_at(check_of(record, "internal-energy"), "first.place.cell") == INNER_CELL);
    assert_string_equal(status_of(record, "mass"), "pass");
    json_decref(record);
}

TEST(a_value_that_is_not_finite_fails_wherever_it_stands)
{
    for (int place = RHO_FACE; place <= R; place++) {
        for (int infinite = 0; infinite < 2; infinite++) {
            json_t *record = run_with_fault((fault){"", (target)place, infinite ? INFINITY : NAN},
                                            STG_CHECK_CLASS);
            assert_false(stg_recorded_pass(json_object_get(record, "checks")));
            json_decref(record);
        }
    }
}

TEST(a_run_without_the_checker_still_judges_the_minima)
{
    const fault faults[] = {{"remainder-sign", R, -1},
                            {"remainder-sign", R, NAN},
                            {"positive-rho", RHO, NAN},
                            {"positive-e", E, INFINITY}};
    for (int i = 0; i < COUNT(faults); i++) {
        json_t *record = run_with_fault(faults[i], STG_CHECK_POSITIVITY);
        assert_string_equal(status_of(record, faults[i].check), "fail");
        json_decref(record);
    }
}

/* In the first step, picks a face of a cell whose flux is not 0. */
static void spoil_one_flux(void *observer, const stg_observation *step)
{
    gsl_rng *random = observer;
    if (step->index != 0)
        return;
    const unsigned long halves =
        (unsigned long)step->mesh->cells * (unsigned long)step->mesh->max_faces;
    double *flux = NULL;
    do
        flux = &step->trace->chosen.flux[gsl_rng_uniform_int(random, halves)];
    while (*flux == 0);
    *flux *= 1 + 1e-9;
}

TEST(a_billionth_of_any_one_flux_is_seen)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (uint32_t seed = 1; seed <= 50; seed++) {
        stg_case spec = small_case("toro5", (int)(seed % 5), "perturbed");
        spec.mesh.seed = seed;
        spec.steps = 2;
        spec.observe = spoil_one_flux;
        spec.observer = random;
        gsl_rng_set(random, seed);
        json_t *record = run(&spec);
        if (stg_recorded_pass(json_object_get(record, "checks")))
            fail_msg("seed %u", seed);
        json_decref(record);
    }
    gsl_rng_free(random);
}

TEST(a_missing_or_misprinted_source_breaks_total_energy)
{
    const char *const sources[] = {"off", "printed"};
    for (int i = 0; i < COUNT(sources); i++) {
        json_t *record =
            stagger_json(1, "identities --problem sod --cells 16x4 --source %s", sources[i]);
        assert_string_equal(status_of(record, "total-energy"), "fail");
        assert_string_equal(status_of(record, "kinetic-energy"), "pass");
        assert_true(number_at(record, "drift.energy") > 1e-6);
        json_decref(record);
    }
}

TEST(margins_match_a_uniform_flow)
{
    /* rho = u = 1 and h = 1/10: the loads are dt u / h and gamma dt u / h. */
    json_t *record =
        stagger_json(0, "identities --left 1,1,1 --right 1,1,1 --cells 10 --dt 0.01 --steps 2");
    assert_near(number_at(record, "margins.remainder"), 0.9, 64 * DBL_EPSILON);
    assert_near(number_at(record, "margins.positivity"), 0.86, 64 * DBL_EPSILON);
    json_decref(record);
}

TEST(residuals_follow_the_precision)
{
    const char *const names[] = {"float", "double", "long-double"};
    const double epsilons[] = {FLT_EPSILON, DBL_EPSILON, (double)LDBL_EPSILON};
    for (int i = 0; i < COUNT(names); i++) {
        json_t *record = stagger_json(
            0, "identities --problem toro1 --mesh perturbed --cells 16x4x4 --precision %s",
            names[i]);
        assert_true(number_at(record, "build.epsilon") == epsilons[i]);
        /* Thousands of roundings cannot all be below a tenth of the type's own epsilon. */
        assert_true(number_at(check_of(record, "internal-energy"), "value") > 0.1);
        json_decref(record);
    }
}

TEST(findings_do_not_depend_on_the_threads)
{
    for (int shape = 0; shape < COUNT(shapes); shape++) {
        stg_case spec = small_case("sod", shape, "cartesian"); /* its symmetry makes ties */
        spec.mesh.cells[0] *= 4;
        spec.steps = 5;
        json_t *alone = run(&spec);
        for (spec.threads = 2; spec.threads <= 5; spec.threads += 3) {
            json_t *shared = run(&spec);
            const char *const keys[] = {"digest", "checks", "min", "margins", "errors", "drift"};
            for (int i = 0; i < COUNT(keys); i++)
                assert_true(
                    json_equal(json_object_get(alone, keys[i]), json_object_get(shared, keys[i])));
            json_decref(shared);
        }
        json_decref(alone);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_hold_on_every_shape_family_and_boundary),
        cmocka_unit_test(places_that_are_left_out_are_not_counted),
        cmocka_unit_test(each_check_fails_on_its_own_fault),
        cmocka_unit_test(a_failure_names_its_step_and_cell),
        cmocka_unit_test(a_value_that_is_not_finite_fails_wherever_it_stands),
        cmocka_unit_test(a_run_without_the_checker_still_judges_the_minima),
        cmocka_unit_test(a_billionth_of_any_one_flux_is_seen),
        cmocka_unit_test(a_missing_or_misprinted_source_breaks_total_energy),
        cmocka_unit_test(margins_match_a_uniform_flow),
        cmocka_unit_test(residuals_follow_the_precision),
        cmocka_unit_test(findings_do_not_depend_on_the_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
