/* stg_mesh_build on raw meshs from outside: in any order, turned either way, or broken. */
#include "verify/tests/support.h"

#include "meshes/families/grid.h"
#include "meshes/families/subdivide.h"

static stg_error error;

/* Vertices are numbered x fastest, and the box is one unit a cube. */
static stg_raw_mesh grid(stg_shape_id shape, int32_t side, double jitter)
{
    const int d = stg_shapes[shape].dimension;
    const stg_grid plan = {
        shape, {side, d > 1 ? side : 0, d > 2 ? side : 0}, 0, 1, .jitter = jitter};
    const stg_box box = {.high = {side, side, side}};
    stg_raw_mesh raw;
    assert_ok(stg_grid_raw_mesh(&plan, &box, &raw, &error));
    raw.well_ordered = false;
    return raw;
}

static stg_mesh *build(stg_raw_mesh raw)
{
    stg_mesh *mesh = NULL;
    assert_ok(stg_mesh_build(&raw, &mesh, &error));
    assert_true(stg_mesh_is_valid(mesh));
    return mesh;
}

static void assert_rejected(stg_raw_mesh raw, const char *cause)
{
    stg_mesh *mesh = NULL;
    assert_int_equal(stg_mesh_build(&raw, &mesh, &error), STG_BAD_INPUT);
    assert_true(!mesh && !raw.x);
    if (!strstr(error.message, cause))
        fail_msg("'%s' lacks '%s'", error.message, cause);
}

static stg_raw_mesh with_cell(stg_raw_mesh raw, int32_t cell, int32_t a, int32_t b, int32_t c)
{
    memcpy(&raw.cell_vertex[4 * (size_t)cell], (int32_t[]){a, b, c}, 3 * sizeof a);
    raw.shape[cell] = STG_TRIANGLE;
    return raw;
}

static stg_raw_mesh with_coordinate(stg_raw_mesh raw, int index, double value)
{
    raw.x[index] = value;
    return raw;
}

static stg_raw_mesh with_mark(stg_raw_mesh raw, stg_boundary_mark mark)
{
    raw.mark = realloc(raw.mark, (raw.marks + 1) * sizeof mark);
    assert_non_null(raw.mark);
    raw.mark[raw.marks++] = mark;
    return raw;
}

TEST(broken_cells_are_refused_by_their_given_number)
{
    const stg_shape_id T = STG_TRIANGLE;
    assert_rejected(with_cell(grid(T, 2, 0), 5, 0, 1, 9), "cell 5 has a vertex index out of range");
    assert_rejected(with_cell(grid(T, 2, 0), 5, 0, 1, -1), "out of range");
    assert_rejected(with_cell(grid(T, 2, 0), 3, 0, 1, 0), "cell 3 is degenerate: it repeats");
    assert_rejected(with_cell(grid(T, 2, 0), 3, 0, 4, 8), "cell 3 is degenerate: it has zero");
    assert_rejected(with_cell(grid(T, 2, 0), 7, 4, 1, 0), "cell 7 is a duplicate of cell 0");
    assert_rejected(with_cell(grid(T, 2, 0), 7, 0, 4, 2), "three cells share one face: 0, 2 and 7");
    assert_rejected(with_cell(grid(T, 1, 0), 1, 0, 1, 2), "cells 0 and 1 overlap");
    assert_rejected(with_coordinate(grid(T, 2, 0), 8, NAN), "vertex 4 is not at a finite point");
    assert_rejected(with_coordinate(grid(T, 2, 0), 8, 1e300), "wide");
    assert_rejected(with_coordinate(grid(STG_QUAD, 1, 0), 6, -1), "cell 0 is folded");
    assert_rejected((stg_raw_mesh){.dimension = 2}, "no cells");
    assert_rejected((stg_raw_mesh){.dimension = 4}, "dimensions");
    stg_raw_mesh raw = grid(STG_HEXAHEDRON, 2, 0);
    raw.shape[1] = STG_TETRAHEDRON;
    assert_rejected(raw, "cell 1 mixes");
    raw = grid(STG_QUAD, 2, 0);
    raw.shape[2] = 200;
    assert_rejected(raw, "cell 2 has no shape");
}

TEST(a_vertex_pushed_through_its_neighbours_folds_every_shape)
{
    static const int middle[] = {1, 4 * 2, 13 * 3};
    for (stg_shape_id shape = 0; shape < STG_SHAPES; shape++)
        assert_rejected(
            with_coordinate(grid(shape, 2, 0), middle[stg_shapes[shape].dimension - 1], 6), "fold");
}

TEST(broken_marks_are_refused)
{
    static const struct {
        stg_boundary_mark mark;
        const char *cause;
    } cases[] = {{{STG_FAR_FIELD, {0, 2}, {0}}, "no face of any cell"},
                 {{STG_FAR_FIELD, {1, 4}, {0}}, "internal"},
                 {{STG_FAR_FIELD, {0, 9}, {0}}, "out of range"},
                 {{STG_WALL, {1, 2}, {0}}, "marked twice"},
                 {{STG_OUTFLOW + 1, {0, 1}, {0}}, "no known kind"},
                 {{STG_PERIODIC, {0, 3}, {2, -5}}, "out of range"},
                 {{STG_PERIODIC, {0, 3}, {5, 2}}, "translation"},
                 {{STG_PERIODIC, {0, 3}, {0, 1}}, "translation"},
                 {{STG_PERIODIC, {0, 3}, {3, 6}}, "translation"},
                 {{STG_PERIODIC, {0, 3}, {0, 3}}, "translation"},
                 {{STG_PERIODIC, {7, 8}, {1, 2}}, "marked twice"}};
    const stg_boundary_mark sound = {STG_FAR_FIELD, {2, 1}, {0}};
    for (int i = 0; i < COUNT(cases); i++)
        assert_rejected(with_mark(with_mark(grid(STG_QUAD, 2, 0), sound), cases[i].mark),
                        cases[i].cause);
}

/* Cell i becomes the cell that was number 37 i, modulo the count. */
static stg_raw_mesh shuffled(stg_shape_id shape, int32_t side)
{
    stg_raw_mesh plain = grid(shape, side, 0.2);
    const stg_raw_mesh raw = grid(shape, side, 0.2);
    const int d = raw.dimension;
    for (size_t i = 0; i < (size_t)raw.cells; i++)
        memcpy(&raw.cell_vertex[i << d], &plain.cell_vertex[(37 * i % raw.cells) << d],
               sizeof(int32_t) << d);
    stg_raw_mesh_free(&plain);
    return raw;
}

TEST(shuffled_cells_keep_their_geometry_and_regain_locality)
{
    for (stg_shape_id shape = 0; shape < STG_SHAPES; shape++) {
        stg_raw_mesh raw = grid(shape, 12, 0.2);
        raw.well_ordered = true;
        stg_mesh *plain = build(raw);
        stg_mesh *mesh = build(shuffled(shape, 12));
        for (int32_t K = 0; K < mesh->cells; K++) {
            const int32_t same = 37 * stg_cell_origin(mesh, K) % mesh->cells;
            assert_true(mesh->volume[K] == plain->volume[same]);
            for (int j = 0; j < mesh->max_faces; j++) {
                const int32_t a = j * mesh->cells + K;
                const int32_t b = j * mesh->cells + same;
                assert_true(mesh->cell_sign[a] * mesh->area[0][mesh->cell_face[a]] ==
                            plain->cell_sign[b] * plain->area[0][plain->cell_face[b]]);
            }
        }
        /* Neighbours lie in successive fronts, and a front is about one layer of cubes at most. */
        for (int32_t face = 0; face < mesh->internal_faces; face++)
            assert_in_range(mesh->face_cell[1][face] - mesh->face_cell[0][face], 1,
                            2 * mesh->cells / 12);
        stg_mesh_free(plain);
        stg_mesh_free(mesh);
    }
}

TEST(mirrored_cells_are_turned)
{
    for (stg_shape_id shape = 0; shape < STG_SHAPES; shape++) {
        const stg_raw_mesh raw = grid(shape, 3, 0.2);
        for (size_t v = 0; v < (size_t)raw.vertices; v++)
            raw.x[v * raw.dimension] *= -1;
        stg_mesh *mesh = build(raw);
        assert_near(stg_mesh_regularity(mesh).measure / pow(3, mesh->dimension), 1,
                    4 * DBL_EPSILON);
        stg_mesh_free(mesh);
    }
}

TEST(a_warped_hexahedron_has_the_volume_of_its_trilinear_map)
{
    /* With one top corner raised by 2, the height is 1 + 2xy. */
    stg_mesh *mesh = build(with_coordinate(grid(STG_HEXAHEDRON, 1, 0), 7 * 3 + 2, 3));
    assert_near(mesh->volume[0], 1.5, 2 * DBL_EPSILON);
    const int32_t top = mesh->cell_face[5];
    assert_true(mesh->area[0][top] == -1 && mesh->area[1][top] == -1 && mesh->area[2][top] == 1);
    stg_mesh_free(mesh);
}

TEST(a_small_cell_far_away_loses_no_digits)
{
    const stg_raw_mesh raw = grid(STG_TETRAHEDRON, 1, 0);
    for (int i = 0; i < 3 * raw.vertices; i++)
        raw.x[i] += 1e12;
    stg_mesh *mesh = build(raw);
    assert_near(mesh->volume[0], 1.0 / 6, DBL_EPSILON);
    stg_mesh_free(mesh);
}

TEST(mixed_shapes_are_grouped_and_subdivided)
{
    stg_raw_mesh raw = with_cell(grid(STG_QUAD, 2, 0), 3, 4, 5, 7);
    raw.well_ordered = true;
    stg_mesh *mesh = build(with_mark(raw, (stg_boundary_mark){STG_FAR_FIELD, {7, 5}, {0}}));
    assert_int_equal(stg_cell_origin(mesh, 0), 3);
    assert_int_equal(mesh->cell_face[(size_t)3 * mesh->cells], -1);
    assert_ok(stg_mesh_subdivide(&mesh, 2, &error));
    assert_true(stg_mesh_is_valid(mesh));
    assert_true(mesh->cells == 64 && mesh->far_faces == 4 && mesh->wall_faces == 24);
    assert_in_range(stg_cell_origin(mesh, 0), 48, 63);
    assert_near(stg_mesh_regularity(mesh).theta1, 2, 0);
    stg_mesh_free(mesh);
}

TEST(a_damaged_mesh_is_not_valid)
{
    stg_mesh *mesh = build(grid(STG_QUAD, 2, 0.2));
    mesh->cell_sign[3] = (int8_t)-mesh->cell_sign[3];
    assert_false(stg_mesh_is_valid(mesh));
    mesh->cell_sign[3] = (int8_t)-mesh->cell_sign[3];
    for (int c = 0; c < 2; c++)
        mesh->area[c][1] *= -1;
    assert_false(stg_mesh_is_valid(mesh));
    stg_mesh_free(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(broken_cells_are_refused_by_their_given_number),
        cmocka_unit_test(a_vertex_pushed_through_its_neighbours_folds_every_shape),
        cmocka_unit_test(broken_marks_are_refused),
        cmocka_unit_test(shuffled_cells_keep_their_geometry_and_regain_locality),
        cmocka_unit_test(mirrored_cells_are_turned),
        cmocka_unit_test(a_warped_hexahedron_has_the_volume_of_its_trilinear_map),
        cmocka_unit_test(a_small_cell_far_away_loses_no_digits),
        cmocka_unit_test(mixed_shapes_are_grouped_and_subdivided),
        cmocka_unit_test(a_damaged_mesh_is_not_valid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
