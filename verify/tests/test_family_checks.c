/* The checks of the hourglass, MAC and pressure correction, and every run's budgets, with controls.
 */
#include "verify/tests/support.h"

#include "base/file.h"
#include "verify/case/case.h"
#include "verify/checker/step.h"
#include "verify/record/check.h"
#include "verify/record/query.h"
#include "verify/record/run.h"

#define CORRECTION "--time-scheme pressure-correction"

static const char *const members[] = {
    "--stabiliser hourglass --scheme muscl --shock-viscosity compression --mesh perturbed",
    "--p-inf 0.5 --covolume 0.01 --scheme muscl --mesh perturbed",
    "--time-scheme pressure-correction --upwinding 0.25 --cfl 2 --mesh perturbed",
    "--layout mac --scheme muscl --viscosity 0.5 --shock-viscosity compression",
    "--time-scheme pressure-correction --layout mac --cfl 2",
};

/* A step rounds each total by a few epsilons, and `converge` allows 64. */
static void assert_budgets_close(const json_t *record)
{
    const double allowed =
        64 * fmax(number_at(record, "build.epsilon"), DBL_EPSILON) * number_at(record, "steps");
    assert_true(number_at(record, "drift.mass") + number_at(record, "drift.momentum") +
                    number_at(record, "drift.energy") <=
                allowed);
}

TEST(every_identity_holds_on_every_shape_boundary_and_precision)
{
    const char *const shapes[] = {"40", "12x4", "6x3x3", "8x3 --shape triangle",
                                  "4x2x2 --shape tetrahedron"};
    const char *const problems[] = {"sod", "toro1",
                                    "entropy-wave"}; /* walls, far field, periodic */
    const char *const precisions[] = {"double", "float", "long-double"};
    for (int m = 0; m < COUNT(members); m++) {
        for (int s = 0; s < (strstr(members[m], "mac") ? 3 : COUNT(shapes)); s++) {
            for (int p = 0; p < COUNT(problems); p++) {
                json_t *record = stagger_json(
                    0, "identities --problem %s --cells %s %s --steps 8 --precision %s",
                    problems[p], shapes[s], members[m], precisions[(s + p) % 3]);
                assert_string_equal(status_of(record, "kinetic-energy"), "pass");
                assert_string_equal(status_of(record, "total-energy"), "pass");
                assert_budgets_close(record);
                json_decref(record);
            }
        }
    }
}

TEST(budgets_close_with_inflow_forcing_and_a_moving_far_field)
{
    const char *const problems[] = {"oblique --cells 10x10", "noh --cells 5x5x5",
                                    "manufactured --cells 8x8", "toro2 --cells 300x2"};
    const char *const schemes[] = {"--mesh perturbed", "--stabiliser hourglass --mesh perturbed",
                                   "--layout mac", CORRECTION " --mesh perturbed",
                                   CORRECTION " --layout mac"};
    for (int n = 0; n < COUNT(problems) * COUNT(schemes); n++) {
        const char *problem = problems[n / COUNT(schemes)], *scheme = schemes[n % COUNT(schemes)];
        json_t *record = stagger_json(0, "run --steps 10 --problem %s %s", problem, scheme);
        json_t *traced = stagger_json(0, "identities --steps 10 --problem %s %s", problem, scheme);
        assert_budgets_close(record);
        assert_string_equal(stg_json_text(record, "digest"), stg_json_text(traced, "digest"));
        json_decref(record);
        json_decref(traced);
        record = stagger_json(0, "run --steps 10 --source off --problem %s %s", problem, scheme);
        assert_true(number_at(record, "drift.energy") > 1e-8);
        json_decref(record);
    }
}

/* A run reuses its scratch space behind the front, and a traced one keeps it all. */
TEST(a_run_of_many_batches_has_the_bits_of_its_trace)
{
    const char *const problems[] = {"oblique --cells 70x70", "vortex --cells 300x20",
                                    "sod --cells 20x14x14"};
    const char *const schemes[] = {"--layout mac", "--layout mac --scheme muscl",
                                   "--stabiliser hourglass --scheme muscl --mesh perturbed"};
    for (int n = 0; n < COUNT(problems) * COUNT(schemes); n++) {
        const char *problem = problems[n / COUNT(schemes)], *scheme = schemes[n % COUNT(schemes)];
        json_t *record =
            stagger_json(0, "run --steps 6 --threads 3 --problem %s %s", problem, scheme);
        json_t *traced = stagger_json(0, "identities --steps 6 --problem %s %s", problem, scheme);
        assert_budgets_close(record);
        assert_string_equal(stg_json_text(record, "digest"), stg_json_text(traced, "digest"));
        json_decref(record);
        json_decref(traced);
    }
}

typedef enum {
    RHO,
    E,
    P,
    S,
    U,
    WALL_U,
    R,
    F,
    RHO_FACE,
    FLUX,
    EXPANSION,
    DUAL_FLUX,
    U_DUAL,
    NU,
    NU_HOURGLASS,
    SOUND,
    SHOCK,
    GUESS,
    TARGETS
} target;

typedef struct {
    target target;
    double factor;
} fault;

/* Scales all of one array in the third step. */
static void tamper(void *observer, const stg_observation *step)
{
    const fault *wrong = observer;
    const stg_step_trace *trace = step->trace;
    const stg_choices *chosen = &trace->chosen;
    const int32_t cells = step->mesh->cells, inner = step->mesh->internal_faces;
    double *const arrays[TARGETS] = {trace->new.rho,
                                     trace->new.e,
                                     trace->new.p,
                                     trace->new.S,
                                     trace->new.u[0],
                                     NULL,
                                     trace->R,
                                     trace->new.F,
                                     chosen->rho_face,
                                     chosen->flux,
                                     chosen->expansion,
                                     chosen->dual_flux[0],
                                     chosen->u_dual[0],
                                     chosen->nu,
                                     chosen->nu_hourglass,
                                     chosen->sound_speed,
                                     chosen->shock_speed,
                                     chosen->u_predicted[0]};
    for (int32_t i = 0; step->index == 2 && arrays[wrong->target] && i < cells; i++)
        arrays[wrong->target][i] *= wrong->factor;
    for (int c = 0; step->index == 2 && wrong->target == WALL_U && c < 2; c++)
        trace->new.u[c][inner] += 1e-9 * step->mesh->area[c][inner];
}

static json_t *run_with(stg_case spec, fault wrong)
{
    stg_error error;
    json_t *record = NULL;
    spec.observe = tamper;
    spec.observer = &wrong;
    assert_ok(stg_case_record(&spec, &record, &error));
    return record;
}

static stg_case rough_case(const char *layout, const char *time_scheme)
{
    stg_case spec = stg_case_default();
    spec.from =
        source_path(layout ? "verify/tests/golden/boxes2d.json" : "verify/tests/golden/quad.json");
    spec.layout = layout;
    spec.time_scheme = time_scheme;
    spec.scheme = time_scheme ? "upwind" : "muscl";
    spec.stabiliser = layout ? NULL : "hourglass";
    spec.shock_viscosity = "compression";
    spec.viscosity = 1;
    spec.dt = 1.0 / 512;
    spec.steps = 4;
    spec.depth = STG_CHECK_ALL;
    return spec;
}

TEST(each_check_of_each_member_fails_on_its_own_fault)
{
    const double slight = 1 + 1e-9;
    const struct {
        const char *check;
        fault wrong, instead; /* in pressure correction, if it has a factor */
    } faults[] = {
        {"face-values", {RHO_FACE, 10}, {0}},
        {"variant-face-values", {RHO_FACE, slight}, {0}},
        {"mass-flux", {RHO_FACE, slight}, {F, slight}},
        {"flux-antisymmetry", {DUAL_FLUX, slight}, {0}},
        {"mass", {RHO, slight}, {0}},
        {"internal-energy", {E, slight}, {0}},
        {"gas-law", {P, slight}, {0}},
        {"half-diamond", {DUAL_FLUX, slight}, {0}},
        {"dual-fluxes", {DUAL_FLUX, slight}, {0}},
        {"dual-mass", {DUAL_FLUX, slight}, {0}},
        {"dual-values", {U_DUAL, 100}, {NU, -1}},
        {"variant-dual-values", {U_DUAL, slight}, {0}},
        {"sound-speed", {SOUND, slight}, {0}},
        {"shock-viscosity", {SHOCK, slight}, {0}},
        {"viscosity", {NU, slight}, {0}},
        {"prediction", {GUESS, slight}, {0}},
        {"momentum", {U, slight}, {0}},
        {"boundary", {WALL_U, 1}, {0}},
        {"duality", {EXPANSION, slight}, {0}},
        {"kinetic-energy", {R, slight}, {0}},
        {"remainder-sign", {R, -1}, {0}},
        {"source", {S, slight}, {0}},
        {"source-shares", {S, slight}, {0}},
        {"primal-convection", {DUAL_FLUX, slight}, {0}},
        {"primal-momentum", {U, slight}, {0}},
        {"total-energy", {E, slight}, {0}},
        {"positive-rho", {RHO, -1}, {0}},
        {"positive-e", {E, -1}, {0}},
        {"completed", {E, -1}, {0}},
    };
    for (int member = 0; member < 4; member++) {
        const stg_case spec =
            rough_case(member % 2 ? "mac" : NULL, member / 2 ? "pressure-correction" : NULL);
        json_t *clean = run_with(spec, (fault){R, 1});
        const json_t *checks = json_object_get(clean, "checks");
        size_t proven = 0;
        for (int i = 0; i < COUNT(faults); i++) {
            if (!stg_named(checks, faults[i].check))
                continue;
            assert_string_equal(status_of(clean, faults[i].check), "pass");
            json_t *record =
                run_with(spec, spec.time_scheme && faults[i].instead.factor != 0 ? faults[i].instead
                                                                                 : faults[i].wrong);
            if (strcmp(status_of(record, faults[i].check), "fail") != 0)
                fail_msg("member %d: %s did not fail", member, faults[i].check);
            json_decref(record);
            proven++;
        }
        assert_int_equal(proven, json_array_size(checks)); /* a new check needs a fault above */
        json_decref(clean);
    }
}

TEST(the_hourglass_conserves_energy_only_with_one_viscosity_in_a_cell)
{
    json_t *record = run_with(rough_case(NULL, NULL), (fault){NU_HOURGLASS, 1 + 1e-9});
    assert_string_equal(status_of(record, "viscosity"), "fail");
    assert_string_equal(status_of(record, "total-energy"), "fail");
    json_decref(record);
    record = run_with(rough_case(NULL, "pressure-correction"), (fault){NU_HOURGLASS, 1 + 1e-9});
    assert_string_equal(status_of(record, "flux-antisymmetry"), "fail");
    json_decref(record);
}

TEST(each_budget_shows_its_own_leak)
{
    const char *const drifts[] = {
        [RHO] = "drift.mass", [E] = "drift.energy", [U] = "drift.momentum"};
    stg_case spec = stg_case_default();
    spec.problem.name = "toro1";
    spec.steps = 5;
    for (target leak = RHO; leak <= U; leak++) {
        json_t *record = run_with(spec, (fault){leak, 1 + 1e-9});
        assert_true(!drifts[leak] || number_at(record, drifts[leak]) > 1e-11);
        json_decref(record);
    }
}

TEST(a_failed_definition_names_a_function_that_exists)
{
    const target targets[] = {RHO_FACE, DUAL_FLUX, U_DUAL, SOUND, SHOCK, NU};
    int named = 0;
    for (int n = 0; n < 2 * COUNT(targets); n++) {
        json_t *record =
            run_with(rough_case(n % 2 ? "mac" : NULL, NULL), (fault){targets[n / 2], 1.001});
        const json_t *checks = json_object_get(record, "checks");
        for (size_t i = 0; i < json_array_size(checks); i++) {
            const json_t *check = json_array_get(checks, i);
            char *text = NULL;
            size_t size = 0;
            stg_error error;
            if (!json_object_get(check, "file"))
                continue;
            assert_ok(stg_file_read(source_path(stg_json_text(check, "file")), 1 << 20, &text,
                                    &size, &error));
            assert_non_null(
                strstr(text, stg_phrase_of(" %s(", stg_json_text(check, "function")).text));
            free(text);
            named++;
        }
        json_decref(record);
    }
    assert_true(named >= 2 * COUNT(targets));
}

/* Ahead of a wave u is so small that its square underflows, in the scheme or in its definition. */
TEST(the_far_tail_of_a_wave_raises_no_alarm)
{
    const char *const cases[] = {"sedov --cells 32x32 --steps 120",
                                 "sod --cells 24x8 --shape triangle --steps 100 --precision float"};
    for (int i = 0; i < COUNT(cases); i++)
        json_decref(stagger_json(
            0, "identities --mesh perturbed --scheme muscl --stabiliser hourglass --problem %s",
            cases[i]));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_identity_holds_on_every_shape_boundary_and_precision),
        cmocka_unit_test(budgets_close_with_inflow_forcing_and_a_moving_far_field),
        cmocka_unit_test(a_run_of_many_batches_has_the_bits_of_its_trace),
        cmocka_unit_test(each_check_of_each_member_fails_on_its_own_fault),
        cmocka_unit_test(the_hourglass_conserves_energy_only_with_one_viscosity_in_a_cell),
        cmocka_unit_test(the_far_tail_of_a_wave_raises_no_alarm),
        cmocka_unit_test(each_budget_shows_its_own_leak),
        cmocka_unit_test(a_failed_definition_names_a_function_that_exists),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
