/* The generated families, their geometry and regularity, and subdivision. */
#include "verify/tests/support.h"

#include "meshes/families/request.h"
#include "meshes/families/subdivide.h"

static stg_error error;
static const stg_box unit = {.high = {1, 1, 1}};
static const stg_box mixed_sides = {{-1, 2, 0.5},
                                    {2, 2.5, 4.5},
                                    .side = {{STG_FAR_FIELD, STG_WALL},
                                             {STG_PERIODIC, STG_PERIODIC},
                                             {STG_PERIODIC, STG_PERIODIC}}};

static stg_mesh_request request_for(const char *family, int shape, int32_t side, uint32_t seed)
{
    stg_mesh_request request = {family, stg_shapes[shape].name, .seed = seed, .jitter = 0.2};
    for (int c = 0; c < stg_shapes[shape].dimension; c++)
        request.cells[c] = side;
    return request;
}

static stg_mesh *create(stg_mesh_request request, const stg_box *box)
{
    stg_mesh *mesh = NULL;
    if (stg_mesh_create(&request, box, &mesh, &error) != STG_OK || !stg_mesh_is_valid(mesh))
        fail_msg("%s %s, seed %u: %s", request.name, request.shape, request.seed, error.message);
    return mesh;
}

static stg_regularity regularity_of(stg_mesh_request request, const stg_box *box)
{
    stg_mesh *mesh = create(request, box);
    const stg_regularity found = stg_mesh_regularity(mesh);
    stg_mesh_free(mesh);
    return found;
}

/* Area vectors close round each cell, periodic faces included, and dual cells fill the box. */
static void assert_fills_box(const stg_mesh *mesh, const stg_box *box)
{
    double expected = 1;
    stg_box bounds;
    stg_mesh_bounds(mesh, &bounds);
    for (int c = 0; c < mesh->dimension; c++) {
        assert_true(bounds.low[c] == box->low[c] && bounds.high[c] == box->high[c]);
        expected *= box->high[c] - box->low[c];
        for (int32_t K = 0; K < mesh->cells; K++) {
            double sum = 0;
            double size = 0;
            for (int j = 0; j < stg_cell_shape(mesh, K)->faces; j++) {
                const int32_t face = stg_face_of(mesh, K, j);
                sum += stg_sign_of(mesh, K, j) * mesh->area[c][face];
                size += stg_face_measure(mesh, face);
            }
            assert_near(sum, 0, 4 * DBL_EPSILON * size);
        }
    }
    double dual = 0;
    for (int32_t face = 0; face < mesh->faces; face++)
        dual += stg_dual_volume(mesh, face);
    assert_near(stg_mesh_regularity(mesh).measure, expected, 8 * DBL_EPSILON * expected);
    assert_near(dual, expected, (8 + mesh->faces) * DBL_EPSILON * expected); /* a plain sum */
}

static void assert_boundaries(const stg_mesh *mesh, int32_t faces_a_side)
{
    assert_int_equal(mesh->wall_faces, faces_a_side);
    assert_int_equal(mesh->far_faces, faces_a_side);
    for (int32_t face = mesh->internal_faces; face < mesh->faces; face++) {
        double x[3];
        stg_face_centre(mesh, face, x);
        assert_true(x[0] == (face < stg_first_far_face(mesh) ? 2 : -1));
    }
}

TEST(every_family_fills_its_box_even_one_periodic_cell_wide)
{
    static const int32_t sides[] = {1, 2, 3, 8};
    for (const stg_family *const *family = stg_families; *family; family++)
        for (int shape = 0; shape < STG_SHAPES; shape++)
            for (int i = 0; i < 2 * COUNT(sides); i++) {
                stg_mesh_request request = request_for((*family)->name, shape, sides[i / 2], 7);
                request.subdivisions = i % 2;
                stg_mesh *mesh = create(request, &mixed_sides);
                assert_fills_box(mesh, &mixed_sides);
                assert_boundaries(mesh, (int32_t)pow(sides[i / 2] << i % 2, mesh->dimension - 1) *
                                            (shape == STG_TETRAHEDRON ? 2 : 1));
                stg_mesh_free(mesh);
            }
}

TEST(cartesian_regularity_is_as_worked_out_by_hand)
{
    const double r2 = sqrt(2);
    const double r3 = sqrt(3);
    /* Surface over volume for a cube of side 1; every diameter is the cube's diagonal. */
    const double ratio[STG_SHAPES] = {2, 2 * (2 + r2), 4, 6 * (1 + r2), 6};
    const double diameter[STG_SHAPES] = {1, r2, r2, r3, r3};
    for (int shape = 0; shape < STG_SHAPES; shape++) {
        const stg_regularity found = regularity_of(request_for("cartesian", shape, 4, 1), &unit);
        assert_near(found.h, diameter[shape] / 4, 1e-15);
        assert_near(found.theta1, 1, 1e-15);
        assert_near(found.theta2, ratio[shape] * 2 * diameter[shape], 1e-13);
        assert_near(found.thinnest, 2 / ratio[shape] / 4, 1e-15);
    }
}

TEST(theta2_is_the_maximum_over_every_pair_of_neighbours)
{
    for (int shape = 0; shape < STG_SHAPES; shape++) {
        stg_mesh *mesh = create(request_for("perturbed", shape, 6, 3), &mixed_sides);
        double theta2 = 0;
        for (int32_t i = 0; i < 2 * mesh->internal_faces; i++) {
            const int32_t K = mesh->face_cell[i % 2][i / 2];
            const int32_t L = mesh->face_cell[1 - i % 2][i / 2];
            double surface = 0;
            for (int j = 0; j < mesh->max_faces; j++)
                surface += stg_face_measure(mesh, stg_face_of(mesh, K, j));
            theta2 = fmax(theta2, surface / mesh->volume[K] *
                                      (stg_cell_diameter(mesh, K) + stg_cell_diameter(mesh, L)));
        }
        assert_near(stg_mesh_regularity(mesh).theta2, theta2, 4 * DBL_EPSILON * theta2);
        stg_mesh_free(mesh);
    }
}

TEST(units_do_not_matter)
{
    for (int shape = 0; shape < STG_SHAPES; shape++)
        for (int power = -9; power <= 9; power += 18) {
            const double length = pow(10, power);
            const stg_box box = {.high = {length, length, length}};
            const stg_mesh_request request = request_for("perturbed", shape, 5, 1);
            stg_mesh *mesh = create(request, &box);
            assert_fills_box(mesh, &box);
            assert_near(stg_mesh_regularity(mesh).theta2 / regularity_of(request, &unit).theta2, 1,
                        1e-13); /* coordinates round at 5 eps of a cell */
            stg_mesh_free(mesh);
        }
}

TEST(every_seed_is_valid_up_to_the_jitter_limit)
{
    for (int shape = 0; shape < STG_SHAPES; shape++) {
        stg_mesh_request request = request_for("perturbed", shape, 5, 0);
        const double limit = shape == STG_SEGMENT ? 0.5 : 0.25;
        request.jitter = 0.9999 * limit;
        for (request.seed = 0; request.seed < 200; request.seed++) {
            /* A cell that had folded and been turned would count twice in the measure. */
            if (fabs(regularity_of(request, &unit).measure - 1) > 8 * DBL_EPSILON)
                fail_msg("%s, seed %u", request.shape, request.seed);
        }
        request.jitter = limit;
        assert_int_equal(stg_mesh_request_check(&request, &error), STG_BAD_INPUT);
        assert_non_null(strstr(error.message, shape == STG_SEGMENT ? "below 0.5" : "below 0.25"));
    }
}

TEST(moves_keep_within_the_bounds_that_the_proof_needs)
{
    stg_mesh *moved = create(request_for("perturbed", STG_HEXAHEDRON, 12, 1), &unit);
    stg_mesh *still = create(request_for("cartesian", STG_HEXAHEDRON, 12, 1), &unit);
    double along_axis = 0;
    double in_all = 0;
    for (int32_t v = 0; v < moved->raw.vertices; v++) {
        double sum = 0;
        for (int c = 0; c < 3; c++) {
            const double move = 12 * fabs(moved->raw.x[3 * v + c] - still->raw.x[3 * v + c]);
            along_axis = fmax(along_axis, move);
            sum += move;
        }
        in_all = fmax(in_all, sum);
    }
    assert_true(along_axis > 0.199 && along_axis <= 0.2);
    assert_true(in_all > 0.399 && in_all <= 0.4);
    stg_mesh_free(moved);
    stg_mesh_free(still);
}

TEST(a_seed_names_one_mesh)
{
    /* Two cells skip two outputs of MT19937, vertex 0 takes the third, and vertex 1 the fourth. */
    const double fourth_of_seed_1 = 4005303368.0 / 4294967296.0;
    stg_mesh *mesh = create(request_for("perturbed", STG_SEGMENT, 2, 1), &unit);
    assert_true(mesh->raw.x[1] == (1 + 0.2 * (2 * fourth_of_seed_1 - 1)) / 2);
    stg_mesh_free(mesh);
    assert_true(regularity_of(request_for("perturbed", STG_QUAD, 4, 0), &unit).theta2 !=
                regularity_of(request_for("perturbed", STG_QUAD, 4, 4357), &unit).theta2);
}

static double sum_of_squared_volumes(const stg_mesh *mesh)
{
    double sum = 0;
    for (int32_t K = 0; K < mesh->cells; K++)
        sum += mesh->volume[K] * mesh->volume[K];
    return sum;
}

TEST(refined_is_its_coarse_mesh_subdivided)
{
    for (int shape = 0; shape < STG_SHAPES; shape++) {
        stg_mesh *fine = create(request_for("refined", shape, 16, 5), &mixed_sides);
        stg_mesh *coarse = create(request_for("perturbed", shape, 4, 5), &mixed_sides);
        assert_null(fine->origin);
        assert_ok(stg_mesh_subdivide(&coarse, 2, &error));
        assert_int_equal(fine->faces, coarse->faces);
        assert_near(sum_of_squared_volumes(fine) / sum_of_squared_volumes(coarse), 1,
                    fine->cells * DBL_EPSILON + 1e-14); /* plain sums of rounded volumes */
        stg_mesh_free(fine);
        stg_mesh_free(coarse);
    }
}

TEST(periodic_sides_still_match_exactly_after_subdivision)
{
    stg_mesh_request request = request_for("perturbed", STG_HEXAHEDRON, 3, 1);
    request.subdivisions = 3;
    stg_mesh *mesh = create(request, &mixed_sides);
    for (int32_t i = 0; i < 4 * mesh->raw.marks; i++) {
        const stg_boundary_mark *mark = &mesh->raw.mark[i / 4];
        /* Neither translation is along x. */
        assert_true(mark->kind != STG_PERIODIC || mesh->raw.x[(size_t)3 * mark->vertex[i % 4]] ==
                                                      mesh->raw.x[(size_t)3 * mark->image[i % 4]]);
    }
    stg_mesh_free(mesh);
}

TEST(subdivided_tetrahedra_do_not_flatten)
{
    for (uint32_t seed = 1; seed <= 3; seed++) {
        stg_mesh_request request = request_for("perturbed", STG_TETRAHEDRON, 2, seed);
        const double theta1 = regularity_of(request, &unit).theta1;
        request.subdivisions = 3;
        const stg_regularity third = regularity_of(request, &unit);
        request.subdivisions = 4;
        const stg_regularity fourth = regularity_of(request, &unit);
        /* Children have equal volumes; a bad choice of diagonal worsens theta2 at every level. */
        assert_near(fourth.theta1, theta1, 1e-12);
        assert_near(fourth.theta2 / third.theta2, 1, 0.01);
    }
}

TEST(cells_that_follow_each_other_have_faces_that_do)
{
    for (int shape = 0; shape < STG_SHAPES; shape++) {
        stg_mesh *mesh = create(request_for("perturbed", shape, 16, 1), &unit);
        int32_t jumps = 0;
        for (int32_t slot = 1; slot < mesh->max_faces * mesh->cells; slot++)
            jumps += mesh->cell_face[slot] != mesh->cell_face[slot - 1] + 1;
        /* Twice a row at most, at its boundary face and at its end; thrice in one lone row. */
        assert_true(jumps <= mesh->max_faces * (2 * mesh->cells / 16 + 1));
        stg_mesh_free(mesh);
    }
}

TEST(bad_requests_are_refused)
{
    assert_refused("fold", "mesh --mesh perturbed --cells 8x8 --jitter 0.25");
    assert_refused("unknown mesh 'random'", "mesh --mesh random --cells 8");
    assert_refused("quad or triangle", "mesh --cells 8x8 --shape tetrahedron");
    assert_refused("not 'prism'", "mesh --cells 2x2x2 --shape prism");
    assert_refused("needs --cells", "mesh");
    assert_refused("limit", "mesh --cells 256x256x256 --shape tetrahedron");
    assert_refused("limit", "mesh --cells 8x8 --subdivide 24");
    assert_refused(".vtu, .vtk or .msh", "mesh --cells 8 --out mesh.txt");
    assert_refused("cannot write", "mesh --cells 8 --out absent/mesh.vtu");
}

TEST(the_command_reports_the_mesh_of_a_problem)
{
    json_t *record =
        stagger_json(0, "mesh --problem sod --cells 16x2 --shape triangle --plot-data");
    assert_near(number_at(record, "measure"), 0.125, 1e-16);
    assert_int_equal(number_at(record, "cells"), 64);
    assert_int_equal(number_at(record, "field.cells.63.2"), 49);
    assert_near(number_at(record, "field.vertices.50.1"), 0.125, 0);
    json_decref(record);
    record = stagger_json(0, "mesh --cells 3x2");
    assert_int_equal(number_at(record, "faces"), 17);
    assert_int_equal(number_at(record, "boundary_faces"), 10);
    assert_near(number_at(record, "measure"), 1, 2 * DBL_EPSILON);
    json_decref(record);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_family_fills_its_box_even_one_periodic_cell_wide),
        cmocka_unit_test(cartesian_regularity_is_as_worked_out_by_hand),
        cmocka_unit_test(theta2_is_the_maximum_over_every_pair_of_neighbours),
        cmocka_unit_test(units_do_not_matter),
        cmocka_unit_test(every_seed_is_valid_up_to_the_jitter_limit),
        cmocka_unit_test(moves_keep_within_the_bounds_that_the_proof_needs),
        cmocka_unit_test(a_seed_names_one_mesh),
        cmocka_unit_test(refined_is_its_coarse_mesh_subdivided),
        cmocka_unit_test(periodic_sides_still_match_exactly_after_subdivision),
        cmocka_unit_test(subdivided_tetrahedra_do_not_flatten),
        cmocka_unit_test(cells_that_follow_each_other_have_faces_that_do),
        cmocka_unit_test(bad_requests_are_refused),
        cmocka_unit_test(the_command_reports_the_mesh_of_a_problem),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
