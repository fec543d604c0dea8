/* The outflow lets waves leave, and a far field says so when it reflects one. */
#include "verify/tests/support.h"

#include "base/json.h"
#include "verify/case/options.h"
#include "verify/case/setup.h"

#define SOD "[initial]\nrho = if(x < 0.5, 1, 0.125)\np = if(x < 0.5, 1, 0.1)\n"
#define PULSE \
    "[let]\nf = 1e-3 * exp(-((x - 0.5)/0.05)^2)\n[initial]\nrho = 1 + f\nu = f\np = 1/1.4 + f\n"

static const double sod_plateau = 0.303130178051;

static const char *const schemes[] = {
    "--cells 200",
    "--cells 100x3 --mesh perturbed",
    "--cells 100x3 --mesh perturbed --shape triangle",
    "--cells 60x2x2 --mesh perturbed",
    "--cells 40x2x2 --mesh perturbed --shape tetrahedron",
    "--cells 200x2 --layout mac",
    "--cells 100x3 --mesh perturbed --scheme muscl --stabiliser hourglass",
    "--cells 100x2 --mesh perturbed --time-scheme pressure-correction --cfl 0.4",
    "--cells 100x2 --layout mac --time-scheme pressure-correction --cfl 0.4"};

/* The largest |p - reference| at x >= from. */
static double off_by(const json_t *record, double from, double reference)
{
    const json_t *x = stg_json_at(record, "profile.x"), *p = stg_json_at(record, "profile.p");
    double worst = NAN;
    for (size_t i = 0; i < json_array_size(x); i++)
        if (json_number_value(json_array_get(x, i)) >= from)
            worst = fmax(worst, fabs(json_number_value(json_array_get(p, i)) - reference));
    return worst;
}

/* A far field adds 150% to Sod's plateau, and returns a whole pulse. We allow a thirtieth. */
TEST(a_shock_and_a_pulse_leave_on_every_shape_and_scheme)
{
    write_text("sod.ini", SOD "[boundaries]\nx = outflow\n");
    write_text("pulse.ini", PULSE "[boundaries]\nx = outflow\n");
    for (int i = 0; i < COUNT(schemes); i++) {
        json_t *shock =
            stagger_json(0, "run --problem sod.ini --time 0.4 --plot-data %s", schemes[i]);
        json_t *pulse =
            stagger_json(0, "run --problem pulse.ini --time 0.9 --plot-data %s", schemes[i]);
        if (!(off_by(shock, 0.9, sod_plateau) < 0.05 * sod_plateau) ||
            !(off_by(pulse, 0, 1 / 1.4) < 1e-3 / 30))
            fail_msg("%s: %g and %g", schemes[i], off_by(shock, 0.9, sod_plateau),
                     off_by(pulse, 0, 1 / 1.4));
        /* The limit of the check `conservation`. */
        const double limit = 64 * DBL_EPSILON * number_at(shock, "steps");
        assert_true(number_at(shock, "drift.mass") < limit &&
                    number_at(shock, "drift.energy") < limit &&
                    number_at(shock, "drift.momentum") < limit);
        assert_null(json_object_get(shock, "warning"));
        json_decref(shock);
        json_decref(pulse);
    }
}

TEST(a_far_field_reflects_both_and_says_so)
{
    write_text("sod.ini", SOD "[boundaries]\nx = far-field\n");
    write_text("pulse.ini", PULSE "[boundaries]\nx = far-field\n");
    json_t *record = stagger_json(0, "run --problem sod.ini --time 0.4 --plot-data %s", schemes[1]);
    assert_true(off_by(record, 0.9, sod_plateau) > sod_plateau);
    assert_non_null(strstr(stg_json_text(record, "warning"), "far field at x = 1,"));
    json_decref(record);
    record = stagger_json(0, "converge --problem pulse.ini --time 0.9 --cells 200");
    assert_non_null(strstr(stg_json_text(record, "warning"), "outflow"));
    json_decref(record);
}

TEST(a_far_field_that_knows_its_waves_is_silent)
{
    static const char *const runs[] = {
        "sod.ini --time 0.15", "toro1 --time 0.6",      "shu-osher",
        "double-mach",         "piston.ini --time 0.5", "still.ini --precision float"};
    write_text("sod.ini", SOD "[boundaries]\nx = far-field\n");
    write_text("piston.ini", "[initial]\nrho = 1\nu = 0.1 * sin(9*t) * (x <= 0)\np = 1\n");
    write_text("still.ini", "[initial]\nrho = 1.3\nu = 0.7\nv = 0.1\np = 1.1\n");
    for (int i = 0; i < COUNT(runs); i++) {
        json_t *record = stagger_json(0, "run --mesh perturbed --problem %s", runs[i]);
        if (json_object_get(record, "warning"))
            fail_msg("%s: %s", runs[i], stg_json_text(record, "warning"));
        json_decref(record);
    }
}

/* The mean of |rho - rho of the wider box| in the unit square, on even grids of one spacing. */
static double distance_from(const json_t *wide, const json_t *own, size_t side)
{
    double sum = 0;
    for (size_t i = 0; i < side * side; i++) {
        const size_t same = (i / side + side / 2) * 2 * side + i % side + side / 2;
        sum += fabs(json_number_value(json_array_get(stg_json_at(own, "field.rho"), i)) -
                    json_number_value(json_array_get(stg_json_at(wide, "field.rho"), same)));
    }
    return sum / (double)(side * side);
}

/* A separate implementation finds 0.6% of a density near 1, and 7% with a far field. */
TEST(shocks_that_run_along_it_do_not_feel_it)
{
#define QUADRANTS                                                                        \
    "[problem]\ntime = 0.25\n[initial]\nrho = if((x < 0.5) == (y < 0.5), 1.1, 0.5065)\n" \
    "u = 0.8939 * (x < 0.5)\nv = 0.8939 * (y < 0.5)\np = if((x < 0.5) == (y < 0.5), 1.1, 0.35)\n"
    write_text("wide.ini", QUADRANTS "[domain]\nx = -0.5, 1.5\ny = -0.5, 1.5\n[boundaries]\n"
                                     "x = outflow\ny = outflow\n");
    write_text("far.ini", QUADRANTS "[boundaries]\nx = far-field\ny = far-field\n");
    json_t *wide = stagger_json(0, "run --problem wide.ini --cells 96x96 --plot-data");
    json_t *own = stagger_json(0, "run --problem quadrants --cells 48x48 --plot-data");
    json_t *far = stagger_json(0, "run --problem far.ini --cells 48x48 --plot-data");
    assert_true(distance_from(wide, own, 48) < 1.2 * 0.006);
    assert_true(distance_from(wide, far, 48) > 0.04);
    json_decref(wide);
    json_decref(own);
    json_decref(far);
}

/* Gas that enters through an outflow has nothing to hold it, so there an instability would show. */
TEST(a_stream_settles_on_rough_cells)
{
    write_text("stream.ini", "[let]\nf = 0.3 * exp(-((x - 0.5)^2 + (y - 0.4)^2 + z^2 * dim)/0.03)\n"
                             "[initial]\nrho = 1 + f\nu = 0.5\nv = 0.2\np = 1 + 1.4*f\n"
                             "[boundaries]\nx = outflow\ny = outflow\nz = outflow\n");
    static const char *const grids[] = {"10x10", "10x10 --shape triangle",
                                        "4x4x4 --shape tetrahedron",
                                        "10x10 --time-scheme pressure-correction"};
    for (int i = 0; i < COUNT(grids); i++) {
        json_t *record = stagger_json(
            0, "run --problem stream.ini --mesh perturbed --time 12 --cells %s", grids[i]);
        /* The bump held 4% of the pressure, and the stream cannot end further off than that. */
        assert_near(number_at(record, "norms.p"), 1, 0.04);
        assert_near(number_at(record, "norms.u"), hypot(0.5, 0.2), 0.04);
        json_decref(record);
    }
}

TEST(the_identities_hold_beside_it)
{
    static const char *const options[] = {
        "--cells 12x12 --mesh perturbed --shape triangle", "--cells 12x12 --layout mac",
        "--cells 6x6x2 --scheme muscl", "--cells 12x12 --time-scheme pressure-correction",
        "--cells 12x12 --mesh perturbed --precision float"};
    for (int i = 0; i < COUNT(options); i++)
        json_decref(stagger_json(0, "identities --problem quadrants %s", options[i]));
}

TEST(a_file_s_outlet_follows_the_exact_solution_if_there_is_one)
{
    write_text("open.ini", SOD "[boundaries]\nx = outflow\n");
    write_text("far.ini", SOD "[boundaries]\nx = far-field\n");
    json_decref(stagger_json(0, "mesh --problem far.ini --cells 100x2 --out far.msh"));
    json_t *record = stagger_json(0, "mesh --problem open.ini --cells 100x2 --out open.msh");
    assert_int_equal(number_at(record, "outflow_faces"), 4);
    json_decref(record);
    json_t *open = stagger_json(0, "run --problem sod --time 0.4 --mesh open.msh");
    json_t *far = stagger_json(0, "run --problem sod --time 0.4 --mesh far.msh");
    assert_string_equal(stg_json_text(open, "digest"), stg_json_text(far, "digest"));
    json_decref(open);
    json_decref(far);
    record = stagger_json(
        0, "run --problem far.ini --time 0.4 --mesh open.msh --subdivide 1 --plot-data");
    assert_true(off_by(record, 0.9, sod_plateau) < 0.05 * sod_plateau);
    json_decref(record);
}

/* Were it taken for closed, another solver would be failed for the mass that leaves. */
TEST(a_mesh_is_open_even_if_a_wall_spoils_the_solution)
{
    stg_error error;
    stg_problem *problem = NULL;
    stg_mesh *mesh = NULL;
    stg_case spec = stg_case_default();
    write_text("open.ini", SOD "[boundaries]\nx = wall, outflow\n");
    json_decref(stagger_json(0, "mesh --problem open.ini --cells 8x2 --out half.msh"));
    spec.problem.name = "toro2";
    spec.mesh.name = "half.msh";
    assert_ok(stg_case_pose(&spec, &problem, &mesh, &error));
    assert_false(stg_problem_about(problem)->has_exact);
    assert_true(stg_problem_about(problem)->is_open);
    stg_problem_free(problem);
    stg_mesh_free(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_shock_and_a_pulse_leave_on_every_shape_and_scheme),
        cmocka_unit_test(a_far_field_reflects_both_and_says_so),
        cmocka_unit_test(a_far_field_that_knows_its_waves_is_silent),
        cmocka_unit_test(shocks_that_run_along_it_do_not_feel_it),
        cmocka_unit_test(a_mesh_is_open_even_if_a_wall_spoils_the_solution),
        cmocka_unit_test(a_stream_settles_on_rough_cells),
        cmocka_unit_test(the_identities_hold_beside_it),
        cmocka_unit_test(a_file_s_outlet_follows_the_exact_solution_if_there_is_one)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
