/* [map] in a case file, and the catalogue's flows with corners and curved walls. */
#include "verify/tests/support.h"

#include "base/json.h"
#include "verify/case/options.h"
#include "verify/case/setup.h"

static stg_error error;

#define AT_REST "[exact]\nrho = 1\np = 1\n"
#define RING "[domain]\nx = 1, 2\ny = 0, 2*pi\n[map]\nx = xi*cos(eta)\ny = xi*sin(eta)\n"

static stg_mesh *mesh_of(const char *problem_name, stg_mesh_request request)
{
    stg_case spec = stg_case_default();
    stg_problem *problem = NULL;
    stg_mesh *mesh = NULL;
    spec.problem.name = problem_name;
    spec.mesh = request;
    assert_ok(stg_case_pose(&spec, &problem, &mesh, &error));
    stg_problem_free(problem);
    return mesh;
}

TEST(the_walls_of_every_level_lie_on_the_curve)
{
    for (const stg_family *const *family = stg_families; *family; family++)
        for (int level = 0; level < 4; level++) {
            const int side = level == 3 ? 8 : 8 << level;
            stg_mesh *mesh =
                mesh_of("supersonic-vortex", (stg_mesh_request){(*family)->name,
                                                                level % 2 ? "triangle" : NULL,
                                                                {side, 4 * side},
                                                                1,
                                                                0.2,
                                                                level / 3 * 2,
                                                                level == 2 ? "wavy" : NULL});
            assert_int_equal(mesh->wall_faces, 8 * (level == 3 ? 32 : side));
            for (int32_t f = mesh->internal_faces; f < stg_first_far_face(mesh); f++) {
                int32_t vertex[4];
                double x[3];
                stg_face_vertices(mesh, mesh->face_cell[0][f], mesh->face_local[0][f], vertex);
                stg_vertex_position(mesh, vertex[0], x);
                const double r = hypot(x[0], x[1]);
                assert_near(r, r < 1.2 ? 1 : 1.384, 4 * DBL_EPSILON);
            }
            stg_mesh_free(mesh);
        }
}

/* A measure that grew as 1/sqrt(h), or faster, would double over these two halvings. */
TEST(a_mapped_mesh_stays_regular)
{
    static const char *const problems[] = {"supersonic-vortex", "wedge"};
    for (const stg_family *const *family = stg_families; *family; family++)
        for (int i = 0; i < 2 * COUNT(problems); i++) {
            stg_regularity found[2];
            for (int fine = 0; fine < 2; fine++) {
                const int side = fine ? 96 : 24;
                stg_mesh *mesh =
                    mesh_of(problems[i / 2], (stg_mesh_request){(*family)->name,
                                                                i % 2 ? "triangle" : NULL,
                                                                {side, 2 * side},
                                                                1,
                                                                .jitter = 0.2});
                found[fine] = stg_mesh_regularity(mesh);
                stg_mesh_free(mesh);
            }
            assert_true(found[1].theta1 < 2 * found[0].theta1);
            assert_true(found[1].theta2 < 2 * found[0].theta2);
        }
}

/* A floor that cuts the corner gives another area, by 1e-5 or more on these meshes. */
TEST(a_vertex_stays_on_the_corner_of_a_wall)
{
    static const char *const distortions[] = {NULL, "graded", "wavy", "saltzman", "kershaw"};
    static const int32_t columns[] = {12, 30, 50, 64};
    for (const stg_family *const *family = stg_families; *family; family++)
        for (int i = 0; i < COUNT(columns); i++)
            for (int k = 0; k < COUNT(distortions) - (columns[i] % 6 != 0); k++) {
                stg_mesh *mesh = mesh_of("wedge", (stg_mesh_request){(*family)->name,
                                                                     NULL,
                                                                     {columns[i], 16},
                                                                     1,
                                                                     0.2,
                                                                     .distortion = distortions[k]});
                assert_near(stg_mesh_regularity(mesh).measure, 1.5 - tan(M_PI / 12) / 2, 1e-14);
                stg_mesh_free(mesh);
            }
}

TEST(corners_that_lie_close_together_each_get_a_layer)
{
    write_text("case.ini",
               AT_REST "[let]\nlow = max(xi - 0.02, 0) / 5 + max(xi - 0.51, 0) / 4\n"
                       "high = 1 - max(xi - 0.52, 0) / 3\n[map]\ny = low + eta*(high - low)\n");
    for (int32_t columns = 4; columns < 40; columns++) {
        stg_mesh *mesh = mesh_of(
            "case.ini", (stg_mesh_request){"refined", NULL, {columns, 8}, 1, .jitter = 0.2});
        assert_near(stg_mesh_regularity(mesh).measure,
                    1 - 0.98 * 0.98 / 10 - 0.49 * 0.49 / 8 - 0.48 * 0.48 / 6, 1e-14);
        stg_mesh_free(mesh);
    }
}

static json_t *exact_at(const char *problem, double x, double y)
{
    return stagger_json(0, "exact --problem %s --point %.17g,%.17g", problem, x, y);
}

/* The values are those of the oblique shock and Prandtl-Meyer relations, to seven digits. */
TEST(the_steady_flows_have_their_known_states)
{
    const double beta = 36.94490 * M_PI / 180;
    const struct {
        const char *problem;
        double x, y, rho, p;
    } states[] = {{"wedge", 1.5, tan(beta - 1e-6), 1.866549, 2.467500},
                  {"wedge", 1.5, tan(beta + 1e-6), 1, 1},
                  {"expansion-corner", 1.5, -0.2, 0.4504573, 0.3274274},
                  {"expansion-corner", 0.2, 0, 1, 1},
                  {"regular-reflection", 1.8, 0.9, 1.699966, NAN},
                  {"regular-reflection", 4, 0.1, 2.687227, NAN},
                  {"supersonic-vortex", 0.6, 0.8, 1, 1}};
    for (int i = 0; i < COUNT(states); i++) {
        json_t *record = exact_at(states[i].problem, states[i].x, states[i].y);
        assert_near(number_at(record, "rho.0"), states[i].rho, 5e-7);
        if (!isnan(states[i].p))
            assert_near(1.4 * number_at(record, "p.0"), states[i].p, 5e-7);
        json_decref(record);
    }
    json_t *record = exact_at("expansion-corner", 1.5, -0.2);
    const double u = number_at(record, "u.0"), v = number_at(record, "v.0");
    assert_near(hypot(u, v) / sqrt(1.4 * number_at(record, "p.0") / number_at(record, "rho.0")),
                3.236843, 5e-7);
    assert_near(v / u, -tan(M_PI / 12), 1e-14);
    json_decref(record);
    record = stagger_json(0, "exact --problem supersonic-vortex --points 4");
    assert_near(hypot(number_at(record, "x.0"), number_at(record, "y.0")), 1.048, 1e-15);
    json_decref(record);
    assert_refused("'beta' is not finite", "run --problem wedge --set angle=0.6");
}

/* Posing a flow tests its equations, its jumps and its walls. */
TEST(they_are_solutions_for_other_gases_and_angles)
{
    static const char *const flows[] = {"wedge --set 'mach=4;angle=0.4'",
                                        "expansion-corner --set 'mach=1.3;angle=0.6'",
                                        "regular-reflection --set mach=3.5", "supersonic-vortex"};
    for (int i = 0; i < COUNT(flows); i++) {
        json_t *record = stagger_json(0, "run --problem %s --gamma 5/3 --steps 2", flows[i]);
        assert_non_null(json_object_get(record, "errors"));
        json_decref(record);
    }
}

/* The fan's formulas jump below the corner, which lies between points of the domain. */
TEST(a_jump_counts_inside_the_domain_alone)
{
    json_decref(stagger_json(0, "mesh --problem expansion-corner --set angle=0.6 --out fan.msh"));
    json_decref(
        stagger_json(0, "run --problem expansion-corner --set angle=0.6 --mesh fan.msh --steps 1"));
    write_text("case.ini", "[exact]\nrho = 1\np = 1 + (x^2 + y^2 < 0.9)\n" RING);
    json_decref(stagger_json(0, "run --problem case.ini --steps 1"));
    write_text("case.ini", "[exact]\nrho = 1\np = 1 + (x^2 + y^2 < 1.1)\n" RING);
    assert_refused("Rankine-Hugoniot", "run --problem case.ini --steps 1");
}

/* The figures are those of a separate implementation of the scheme, which claims 20%. */
TEST(their_errors_are_those_of_another_implementation)
{
    static const struct {
        const char *run;
        double rho, p;
    } rows[] = {{"supersonic-vortex --cells 16x64", 4.8e-2, 9.9e-2},
                {"wedge --cells 48x32", 4.0e-2, 4.1e-2},
                {"expansion-corner --cells 48x32", 2.2e-2, 2.1e-2}};
    for (int i = 0; i < COUNT(rows); i++) {
        json_t *record = stagger_json(0, "run --mesh perturbed --problem %s", rows[i].run);
        assert_near(number_at(record, "errors.rho") / rows[i].rho, 1, 0.2);
        assert_near(number_at(record, "errors.p") / rows[i].p, 1, 0.2);
        json_decref(record);
    }
}

TEST(a_ring_closes_on_itself_and_reads_back)
{
    write_text("ring.ini", "[exact]\nrho = 1\nu = -y\nv = x\np = 1 + (x^2 + y^2)/2\n" RING
                           "[boundaries]\ny = periodic\n");
    json_t *record = stagger_json(0, "mesh --problem ring.ini --cells 4x24 --out ring.msh");
    assert_near(number_at(record, "measure"), 3 * 12 * sin(M_PI / 12), 1e-14);
    assert_int_equal(number_at(record, "boundaries.wall"), 48);
    json_decref(record);
    json_decref(stagger_json(0, "identities --problem ring.ini --mesh ring.msh --steps 5"));
    json_decref(
        stagger_json(0, "identities --problem ring.ini --cells 4x24x2 --mesh perturbed --steps 5"));
    assert_refused("closer to a curved wall", "converge --problem ring.ini --mesh ring.msh");
}

/* The streamlines of this flow are ellipses, whose chords it does not follow at their middles. */
TEST(a_file_s_wall_may_be_any_curve_of_the_flow)
{
#define ELLIPSES "[manufactured]\nrho = 1\nv = x/4\np = 1\n"
    write_text("map.ini", ELLIPSES "u = -y\n[domain]\nx = 1, 2\ny = 0.2, 1.2\n[map]\n"
                                   "x = 2*xi*cos(eta)\ny = xi*sin(eta)\n[boundaries]\nx = wall\n");
    json_decref(
        stagger_json(0, "mesh --problem map.ini --mesh perturbed --cells 4x8 --out map.msh"));
    json_decref(stagger_json(0, "run --problem map.ini --mesh map.msh --steps 2"));
    write_text("other.ini", ELLIPSES "u = -1.3*y\n");
    assert_refused("crosses the wall", "run --problem other.ini --mesh map.msh");
    write_text("other.ini", ELLIPSES "u = -1.001*y\n" RING "[boundaries]\nx = wall\n");
    assert_refused("crosses the wall", "run --problem other.ini");
}

TEST(an_edited_map_is_another_problem)
{
    json_t *record[2];
    for (int i = 0; i < 2; i++) {
        write_text("tube.ini", i ? "[states]\nleft=1,0,1\nright=0.1,0,0.1\n[map]\nx = xi^2\n"
                                 : "[states]\nleft=1,0,1\nright=0.1,0,0.1\n[map]\nx = xi^3\n");
        record[i] = stagger_json(0, "run --problem tube.ini --steps 1");
    }
    assert_string_not_equal(stg_json_text(record[0], "case.problem_digest"),
                            stg_json_text(record[1], "case.problem_digest"));
    json_decref(record[0]);
    json_decref(record[1]);
}

TEST(a_faulty_map_is_refused_with_its_place)
{
    static const char *const faults[][2] = {
        {AT_REST "[map]\nx = (xi - 0.5)^2\n", "folds or flattens the cells at xi = 0.500"},
        {AT_REST "[map]\nx = xi\ny = 1\n", "folds or flattens"},
        {AT_REST "[map]\nx = log(xi)\n", "not finite at xi = 0"},
        {AT_REST "[map]\nx = xi + t\n", "case.ini:5:5: 'x' is under [map]"},
        {AT_REST "[map]\nx = xi*xmax\n", "case.ini:5:5: 'x' is under [map]"},
        {AT_REST "[map]\nx = xi +\n", "case.ini:5:"},
        {AT_REST "u = 0*xi\n[map]\nx = xi\n", "only [map] can read xi"},
        {AT_REST "[let]\neta = 1\n[map]\nx = xi\n", "case.ini:5:7: 'eta' is a coordinate"},
        {AT_REST "[domain]\nx = 1, 2\n[map]\nx = xi*cos(eta)\ny = xi*sin(eta)\n[boundaries]\ny = "
                 "periodic\n",
         "meet by a translation"},
        {AT_REST "[domain]\ncells = 1x2\n[map]\ny = eta + abs(xi - 0.1)\n",
         "too few to put a vertex"},
        {AT_REST "[map]\ny = eta + abs(sin(40*xi))\n", "limit of 8 corners"},
        {"[problem]\nversion = 1\n[states]\nleft=1,0,1\nright=1,0,2\n[map]\nx = xi\n",
         "[map] needs version = 2"}};
    for (int i = 0; i < COUNT(faults); i++) {
        write_text("case.ini", faults[i][0]);
        assert_refused(faults[i][1], "run --problem case.ini");
    }
    assert_refused(
        "near x = ",
        "mesh --problem supersonic-vortex --mesh perturbed --cells 64x2 --shape triangle");
    /* With no map, a file may still use these names. */
    write_text("case.ini", "[let]\nxi = x - t\n[exact]\nrho = 2 + sin(xi)\nu = 1\np = 1\n");
    json_decref(stagger_json(0, "run --problem case.ini --steps 1"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_walls_of_every_level_lie_on_the_curve),
        cmocka_unit_test(a_mapped_mesh_stays_regular),
        cmocka_unit_test(a_vertex_stays_on_the_corner_of_a_wall),
        cmocka_unit_test(corners_that_lie_close_together_each_get_a_layer),
        cmocka_unit_test(the_steady_flows_have_their_known_states),
        cmocka_unit_test(they_are_solutions_for_other_gases_and_angles),
        cmocka_unit_test(a_jump_counts_inside_the_domain_alone),
        cmocka_unit_test(their_errors_are_those_of_another_implementation),
        cmocka_unit_test(a_ring_closes_on_itself_and_reads_back),
        cmocka_unit_test(a_file_s_wall_may_be_any_curve_of_the_flow),
        cmocka_unit_test(an_edited_map_is_another_problem),
        cmocka_unit_test(a_faulty_map_is_refused_with_its_place)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
