/* Each check of the conformance suite fails on its fault. slow_slips.sh writes real ones. */
#include "verify/checker/checker.h"
#include "verify/conformance/conformance.h"
#include "verify/record/check.h"
#include "verify/record/conformance.h"
#include "verify/record/query.h"
#include "verify/tests/support.h"

/* A fault is made after every step. */
typedef void fault(const stg_mesh *mesh, const stg_step_trace *trace);

static const double small = 1e-7;
/* They stand in for the program's static variables, and for threads that get in each other's way.
 */
static double statics;
static bool jostled;

static void inject_stalls(bool on)
{
    jostled = on;
}

static void inject(void *observer, const stg_observation *step)
{
    (*(fault **)observer)(step->mesh, step->trace);
}

typedef struct {
    stg_case spec;
    stg_promises promises;
} subject;

static subject subject_of(const char *scheme)
{
    stg_error error;
    subject made = {.spec = stg_case_default()};
    made.spec.scheme = scheme;
    assert_ok(stg_promises_of(&made.spec, &made.promises, &error));
    return made;
}

/* Of the suite's own checks, those named must fail, and no other. */
static void expect_failures(subject tried, fault *made, const char *names)
{
    stg_error error;
    const stg_race_probes probes = {(char *)&statics, (char *)(&statics + 1), inject_stalls};
    stg_checks checks = {0}, departures = {0};
    stg_phrase failed = {""};
    tried.spec.observe = made ? inject : NULL;
    tried.spec.observer = (void *)&made;
    assert_ok(
        stg_conformance_run(&tried.spec, &tried.promises, &probes, &checks, &departures, &error));
    STG_EACH_CHECK (check, &checks)
        if (check->group == STG_CONFORMANCE && stg_check_failed(check))
            failed = stg_phrase_of("%s %s", failed.text, check->name.text);
    assert_string_equal(failed.text + (*failed.text == ' '), names);
    stg_checks_free(&checks);
    stg_checks_free(&departures);
}

static void lean_along_z(const stg_mesh *mesh, const stg_step_trace *trace)
{
    for (int32_t f = 0; mesh->dimension == 3 && f < mesh->internal_faces; f++)
        trace->new.u[2][f] += small *fabs(trace->new.u[2][f] - trace->old.u[2][f]);
}

TEST(a_sign_along_z_is_seen_in_a_mirror_and_a_waiver_covers_one_check)
{
    subject upwind = subject_of("upwind");
    upwind.promises.waives = stg_phrase_of(" rotation ");
    expect_failures(upwind, lean_along_z, "mirror swapped-axes");
}

static void heat_by_place(const stg_mesh *mesh, const stg_step_trace *trace)
{
    for (int32_t k = 0; mesh->dimension == 2 && mesh->cells < 100 && k < mesh->cells; k++) {
        double x[3];
        stg_cell_centre(mesh, k, x);
        trace->new.e[k] *= 1 + small *tanh(x[0] * x[0] + x[1] * x[1]);
    }
}

TEST(heat_that_depends_on_the_place_is_seen_in_steady_states_and_in_units)
{
    subject upwind = subject_of("upwind");
    upwind.promises.waives = stg_phrase_of(" gamma ");
    expect_failures(upwind, heat_by_place, "rest uniform-flow translation units restart contact");
}

static void favour_some_cells(const stg_mesh *mesh, const stg_step_trace *trace)
{
    for (int32_t k = 0; mesh->dimension != 2 && k < mesh->cells; k += 300)
        trace->new.S[k] *= 1 + 1e4 * small;
}

TEST(a_cell_known_by_its_number_is_seen_in_another_order)
{
    expect_failures(subject_of("upwind"), favour_some_cells, "cell-order batches");
}

static void race(const stg_mesh *mesh, const stg_step_trace *trace)
{
    statics = trace->new.rho[0];
    if (jostled && mesh->dimension == 3)
        trace->new.rho[0] = nextafter(trace->new.rho[0], 0) * (1 - 4 * DBL_EPSILON);
}

TEST(a_race_is_seen_in_the_last_bits_and_in_static_storage)
{
    expect_failures(subject_of("upwind"), race, "threads static-storage");
}

static void fix_gamma_in_the_viscosity(const stg_mesh *mesh, const stg_step_trace *trace)
{
    for (int32_t k = 0; k < mesh->cells; k++)
        trace->chosen.nu[k] *= sqrt(1.4 / trace->gas.gamma);
}

TEST(a_fixed_gamma_is_seen_in_weak_sound)
{
    expect_failures(subject_of("upwind"), fix_gamma_in_the_viscosity, "gamma");
}

TEST(what_is_declared_and_untrue_fails)
{
    subject upwind = subject_of("upwind"), centred = subject_of("centred");
    upwind.promises.face_order = upwind.promises.dual_order = upwind.promises.time_order = 2;
    expect_failures(upwind, NULL, "face-order dual-order time-order");
    centred.promises.bounded = centred.promises.keeps_contacts = true;
    centred.promises.spares_linear = true;
    centred.promises.dual_order = 0;
    expect_failures(centred, NULL, "contact bounded spares-linear");
}

TEST(the_command_passes_muscl_and_refuses_nonsense)
{
    json_t *record = stagger_json(0, "conformance --scheme muscl --seed 7");
    STG_EACH (check, json_object_get(record, "checks"))
        if (stg_text_is(check, "group", "conformance") && stg_text_is(check, "status", "pass"))
            assert_true(number_at(check, "checked") > 0);
    assert_string_equal(status_of(record, "face-order"), "pass");
    assert_string_equal(status_of(record, "total-energy"), "pass");
    assert_null(stg_json_at(record, "departures.0"));
    json_decref(record);
    json_decref(stagger_json(1, "conformance --source printed"));
    assert_refused("unknown scheme", "conformance --scheme none");
    assert_refused("--threads", "conformance --threads 2");
}

TEST(every_entry_of_every_table_is_validated)
{
    json_t *variants = stg_variants_record();
    char *listed = json_dumps(variants, 0);
    const stg_choice *choice = NULL;
    for (stg_kind kind = 0; kind < STG_KINDS; kind++)
        for (int i = 1; kind != STG_DUAL_RULE && (choice = stg_choice_at(kind, i)); i++)
            assert_true(
                (kind == STG_SOURCE && choice->control) ||
                strstr(listed,
                       stg_phrase_of("--%s %s", stg_choice_option(kind)->name, choice->name).text));
    free(listed);
    json_decref(variants);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sign_along_z_is_seen_in_a_mirror_and_a_waiver_covers_one_check),
        cmocka_unit_test(heat_that_depends_on_the_place_is_seen_in_steady_states_and_in_units),
        cmocka_unit_test(a_cell_known_by_its_number_is_seen_in_another_order),
        cmocka_unit_test(a_race_is_seen_in_the_last_bits_and_in_static_storage),
        cmocka_unit_test(a_fixed_gamma_is_seen_in_weak_sound),
        cmocka_unit_test(what_is_declared_and_untrue_fails),
        cmocka_unit_test(the_command_passes_muscl_and_refuses_nonsense),
        cmocka_unit_test(every_entry_of_every_table_is_validated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
