/* --distort and --aspect. */
#include "verify/tests/support.h"

#include "meshes/families/distortion.h"
#include "meshes/families/request.h"

static stg_error error;

static stg_mesh *unit_mesh(const char *family, const char *shape, int side, const char *distortion,
                           uint32_t seed)
{
    const int d = strstr(shape, "hedron") ? 3 : strcmp(shape, "segment") == 0 ? 1 : 2;
    const stg_mesh_request request = {family, shape, {side, d > 1 ? side : 0, d > 2 ? side : 0},
                                      seed,   0.2,   .distortion = distortion};
    stg_mesh *mesh = NULL;
    assert_ok(stg_mesh_create(&request, NULL, &mesh, &error));
    return mesh;
}

/* The images are worked out by hand from the definitions in docs/meshes.md. */
TEST(vertices_go_where_the_definitions_say)
{
    static const struct {
        const char *name;
        int at[2];
        double image[2];
    } cases[] = {{"wavy", {3, 3}, {0.35, 0.35}},
                 {"wavy", {1, 9}, {1.0 / 12 - 0.05, 0.7}},
                 {"graded", {6, 12}, {0.24025307335204216, 1}},
                 {"trapezoid", {2, 1}, {2.0 / 12, 1.25 / 12}},
                 {"trapezoid", {3, 5}, {0.25, 4.75 / 12}},
                 {"trapezoid", {3, 4}, {0.25, 4.0 / 12}},
                 {"kershaw", {1, 6}, {1.0 / 12, 0.15}},
                 {"kershaw", {3, 3}, {0.25, 0.25}},
                 {"kershaw", {4, 3}, {4.0 / 12, 0.425}},
                 {"kershaw", {7, 6}, {7.0 / 12, 0.325}},
                 {"kershaw", {11, 9}, {11.0 / 12, 0.925}},
                 {"saltzman", {6, 3}, {0.575, 0.25}}};
    for (int i = 0; i < COUNT(cases); i++) {
        stg_mesh *mesh = unit_mesh("cartesian", "quad", 12, cases[i].name, 1);
        double x[3];
        stg_vertex_position(mesh, cases[i].at[0] + 13 * cases[i].at[1], x);
        for (int c = 0; c < 2; c++)
            assert_near(x[c], cases[i].image[c], 8 * DBL_EPSILON);
        stg_mesh_free(mesh);
    }
}

TEST(every_family_and_shape_fills_the_box_on_any_seed)
{
    for (const stg_distortion *distortion = stg_distortions; distortion->name; distortion++)
        for (const stg_family *const *family = stg_families; *family; family++)
            for (int shape = 0; shape < STG_SHAPES; shape++)
                for (uint32_t seed = 1; seed <= 3; seed++) {
                    const int d = stg_shapes[shape].dimension;
                    if (d < distortion->least_dimension)
                        continue;
                    stg_mesh *mesh = unit_mesh((*family)->name, stg_shapes[shape].name,
                                               d == 3 ? 12 : 72, distortion->name, seed);
                    assert_true(stg_mesh_is_valid(mesh));
                    /* Each volume is rounded relative to the box, at 72 cells a side. */
                    assert_near(stg_mesh_regularity(mesh).measure, 1, 72 * DBL_EPSILON);
                    stg_mesh_free(mesh);
                }
}

/* The verdict's limits rest on this figure, so it is neither too small nor a tenth too large. */
TEST(each_stretch_is_that_of_the_longest_cell)
{
    for (const stg_distortion *distortion = stg_distortions; distortion->name; distortion++) {
        stg_mesh *mesh = unit_mesh("cartesian", "quad", 240, distortion->name, 1);
        for (int c = 0; c < 2; c++) {
            double longest = 0;
            for (int32_t K = 0; K < mesh->cells; K++)
                for (int pair = 0; pair < 16; pair++) {
                    const int32_t *vertex = stg_cell_vertices(mesh, K);
                    longest = fmax(longest, 240 * (mesh->raw.x[2 * vertex[pair / 4] + c] -
                                                   mesh->raw.x[2 * vertex[pair % 4] + c]));
                }
            if (longest > distortion->stretch[c] + 1e-9 || longest < distortion->stretch[c] / 1.1)
                fail_msg("%s along axis %d: %g", distortion->name, c, longest);
        }
        stg_mesh_free(mesh);
    }
}

TEST(the_identities_hold_on_each)
{
    static const char *const grids[] = {"12x12", "12x12 --shape triangle", "12x4x4",
                                        "12x4x4 --shape tetrahedron"};
    for (const stg_distortion *distortion = stg_distortions; distortion->name; distortion++)
        for (int i = 0; i < COUNT(grids); i++)
            json_decref(stagger_json(0,
                                     "identities --problem toro1 --mesh %s --cells %s --distort %s "
                                     "--steps 6",
                                     i % 2 ? "refined" : "perturbed", grids[i], distortion->name));
    json_decref(
        stagger_json(0, "identities --problem vortex --cells 60x60 --distort wavy --steps 4"));
    json_decref(
        stagger_json(0, "identities --problem sod --cells 12x4 --distort graded --layout mac"));
    json_decref(stagger_json(
        0, "identities --problem sod --mesh perturbed --cells 12x4 --aspect 100 --steps 9"));
}

/* The figures are those of a separate implementation of the scheme, which claims 20%. */
TEST(taylor_green_has_the_errors_of_another_implementation)
{
    static const struct {
        const char *name;
        double error[3];
    } rows[] = {{"wavy", {1.2e-2, 4.5e-2, 3.3e-2}},
                {"graded", {1.5e-2, 5.8e-2, 4.1e-2}},
                {"trapezoid", {7.7e-3, 3.2e-2, 2.4e-2}},
                {"kershaw", {3.2e-2, 8.4e-2, 7.2e-2}}};
    static const char *const keys[] = {"errors.rho", "errors.u", "errors.p"};
    for (int i = 0; i < COUNT(rows); i++) {
        json_t *record =
            stagger_json(0, "run --problem taylor-green --cells 48x48 --distort %s", rows[i].name);
        for (int f = 0; f < 3; f++)
            assert_near(number_at(record, keys[f]) / rows[i].error[f], 1, 0.2);
        json_decref(record);
    }
}

TEST(an_aspect_narrows_the_box)
{
    json_t *record = stagger_json(0, "mesh --problem sod --cells 50x4x2 --aspect 100");
    assert_near(number_at(record, "high.1"), 4 / 50.0 / 100, 1e-18);
    assert_near(number_at(record, "high.2"), 2 / 50.0 / 100, 1e-18);
    json_decref(record);
    record = stagger_json(0, "mesh --cells 8x4 --aspect 4");
    assert_near(number_at(record, "high.1"), 0.125, 0);
    json_decref(record);
    record = stagger_json(0, "converge --problem sod --cells 50x2 --aspect 4 --strip");
    assert_near(number_at(record, "levels.3.measure"), 2 / 400.0 / 4, 1e-17);
    assert_near(number_at(record, "case.aspect"), 4, 0);
    json_decref(record);
}

TEST(what_does_not_fit_is_refused)
{
    json_decref(stagger_json(0, "mesh --cells 6x6 --out box.msh"));
    assert_refused("wavy, graded, trapezoid, kershaw or saltzman", "mesh --cells 6 --distort z");
    assert_refused("2 or 3 dimensions", "mesh --cells 12 --distort saltzman");
    assert_refused("multiple of 6 cells along x", "mesh --cells 16x16 --distort kershaw");
    assert_refused("multiple of 2 cells along y", "mesh --cells 12x5 --distort trapezoid");
    assert_refused("cannot be periodic", "run --problem vortex --cells 12x12 --distort kershaw");
    assert_refused("cannot be periodic", "run --problem vortex --cells 12x12 --distort saltzman");
    assert_refused("cannot be periodic", "run --problem vortex --cells 13x12 --distort trapezoid");
    assert_refused("less --jitter",
                   "mesh --mesh perturbed --cells 48x4 --shape triangle --distort wavy");
    assert_refused("without bound",
                   "converge --problem sod --cells 24x4 --strip --distort saltzman");
    assert_refused("mesh family", "mesh --mesh box.msh --distort wavy");
    assert_refused("mesh family", "run --problem sod --mesh box.msh --aspect 2");
    assert_refused("planar problem", "run --problem vortex --aspect 2");
    assert_refused("planar problem", "run --problem sod --cells 50 --aspect 2");
    assert_refused("2D or 3D", "mesh --cells 6 --aspect 2");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vertices_go_where_the_definitions_say),
        cmocka_unit_test(every_family_and_shape_fills_the_box_on_any_seed),
        cmocka_unit_test(each_stretch_is_that_of_the_longest_cell),
        cmocka_unit_test(the_identities_hold_on_each),
        cmocka_unit_test(taylor_green_has_the_errors_of_another_implementation),
        cmocka_unit_test(an_aspect_narrows_the_box),
        cmocka_unit_test(what_does_not_fit_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
