/* The VTK readers, on other programs' files (vtk/README.md) and on damaged ones. */
#include <zlib.h>

#include "base/text.h"
#include "meshes/families/request.h"
#include "refs/means.h"
#include "verify/external/fields/fields.h"
#include "verify/tests/support.h"

static stg_error error;

enum { SOLIDS = 11, LATTICES = 3 };
static const char *const fixtures[] = {"solid-text.vtu",
                                       "solid-inline-32-little.vtu",
                                       "solid-inline-zlib-64-big.vtu",
                                       "solid-base64-32-big.vtu",
                                       "solid-base64-zlib-64-little.vtu",
                                       "solid-raw-64-big.vtu",
                                       "solid-raw-zlib-32-little.vtu",
                                       "solid-4-text.vtk",
                                       "solid-4-binary.vtk",
                                       "solid-5-text.vtk",
                                       "solid-5-binary.vtk",
                                       "lattice-points.vtk",
                                       "lattice-planes.vtk",
                                       "lattice-grid.vtk",
                                       "foam.vtu",
                                       "foam.vtk"};

static const char *fixture(int i)
{
    return source_path(stg_phrase_of("verify/tests/vtk/%s", fixtures[i]).text);
}

static const double *column(const stg_table *table, const char *name)
{
    for (int i = 0; i < table->columns; i++)
        if (strcmp(table->column[i].name, name) == 0)
            return table->column[i].value;
    fail_msg("no column %s", name);
    return NULL;
}

static stg_problem *pose(const char *name, double x0, const int32_t cells[3])
{
    stg_problem_request request = stg_problem_request_default();
    stg_problem *problem = NULL;
    request.name = name;
    request.x0 = x0;
    assert_ok(stg_problem_create(&request, cells, &problem, &error));
    return problem;
}

/* The values that write.py gives to the file's cells from `first` on. */
static void assert_cell_values(const stg_table *table, int first)
{
    assert_false(table->on_points);
    assert_near(table->time, 0.125, 0);
    for (int row = 0; row < (int)table->rows; row++) {
        assert_near(column(table, "rho")[row], 1 + (first + row) / 8.0, 0);
        assert_near(column(table, "U:0")[row], first + row, 0);
        assert_near(column(table, "U:1")[row], -0.5, 0);
        assert_near(column(table, "an id")[row], -300 * (first + row), 0);
    }
}

TEST(every_encoding_gives_the_same_cells_and_values)
{
    static const double share_of_slab[] = {1,       1 / 2.0, 1 / 2.0, 1 / 3.0, 1 / 3.0, 1 / 3.0,
                                           1 / 6.0, 1 / 6.0, 1 / 6.0, 1 / 6.0, 1 / 3.0};
    for (int i = 0; i < SOLIDS; i++) {
        stg_table table;
        assert_ok(stg_vtk_table(fixture(i), &(stg_vtk_wish){0}, &table, &error));
        assert_int_equal(table.rows, COUNT(share_of_slab)); /* without the boundary's quad */
        assert_int_equal(table.cells->dimension, 3);
        assert_cell_values(&table, 1);
        assert_true(table.rounding >= FLT_EPSILON / 2); /* U is Float32 */
        for (size_t k = 0; k < table.rows; k++) {
            double x[3];
            assert_near(fabs(stg_polytope_volume(&table.cells->cell[k], x)), share_of_slab[k] / 4,
                        4 * DBL_EPSILON);
        }
        stg_table_free(&table);
    }
}

TEST(points_share_the_volume_of_their_cells)
{
    for (int i = 0; i < SOLIDS + LATTICES; i++) {
        stg_table table;
        assert_ok(
            stg_vtk_table(fixture(i), &(stg_vtk_wish){.prefers_points = true}, &table, &error));
        assert_true(table.on_points && !table.cells);
        double volume = 0, moment = 0;
        for (size_t row = 0; row < table.rows; row++) {
            const double y = i < SOLIDS ? column(&table, "y")[row] : 0;
            assert_near(column(&table, "p")[row],
                        column(&table, "x")[row] + 2 * y + 4 * column(&table, "z")[row], 0);
            volume += column(&table, "volume")[row];
            moment += column(&table, "volume")[row] * column(&table, "x")[row];
        }
        assert_near(volume, i < SOLIDS ? 1 : 0.5, 16 * DBL_EPSILON);
        if (i >= SOLIDS) /* where the shares are the trapezoidal rule's */
            assert_near(moment, 0.25, 16 * DBL_EPSILON);
        stg_table_free(&table);
    }
}

static unsigned is_pressure(const char *name, const char *renames __attribute__((unused)))
{
    return strcmp(name, "p") == 0;
}

TEST(the_side_with_the_gas_is_taken)
{
    stg_table table;
    assert_ok(stg_vtk_table(fixture(1), &(stg_vtk_wish){.field_of = is_pressure}, &table, &error));
    assert_true(table.on_points);
    assert_near(table.rounding, DBL_EPSILON / 2, 0);
    stg_table_free(&table);
}

TEST(structured_grids_lose_their_flat_axis)
{
    for (int i = SOLIDS; i < SOLIDS + LATTICES; i++) {
        stg_table table;
        assert_ok(stg_vtk_table(fixture(i), &(stg_vtk_wish){0}, &table, &error));
        assert_int_equal(table.rows, 8);
        assert_int_equal(table.cells->dimension, 2);
        assert_memory_equal(table.cells->axis, ((int[]){0, 2, 1}), sizeof table.cells->axis);
        assert_non_null(strstr(table.notes.item[0], "in x and z"));
        assert_cell_values(&table, 0);
        double x[3];
        assert_near(fabs(stg_polytope_volume(&table.cells->cell[6], x)), 1 / 16.0, DBL_EPSILON);
        assert_near(x[0], 0.625, DBL_EPSILON);
        assert_near(x[1], 0.375, DBL_EPSILON);
        stg_table_free(&table);
    }
}

/* The ends are walls, so the mass is still (1 + 1/8) / 2 for each unit of width. */
TEST(openfoam_stores_2d_one_cell_thick)
{
    for (int i = SOLIDS + LATTICES; i < COUNT(fixtures); i++) {
        stg_table table;
        assert_ok(stg_vtk_table(fixture(i), &(stg_vtk_wish){0}, &table, &error));
        assert_int_equal(table.cells->dimension, 2);
        assert_int_equal(table.rows, 16);
        assert_near(table.time, 0.2, FLT_EPSILON);
        double mass = 0, x[3];
        for (size_t k = 0; k < table.rows; k++)
            mass += fabs(stg_polytope_volume(&table.cells->cell[k], x)) * column(&table, "rho")[k];
        assert_near(mass / 0.25, 0.5625, 4 * FLT_EPSILON);
        stg_table_free(&table);
    }
}

/* The jump halves a slab. The share of each of its cells on the left is a matter of geometry. */
TEST(means_over_wedges_pyramids_and_tetrahedra_are_exact)
{
    static const double on_left[11] = {1 / 2.0, 3 / 4.0, 1 / 4.0, 7 / 8.0, 5 / 16.0, 5 / 16.0,
                                       7 / 8.0, 7 / 8.0, 1 / 8.0, 1 / 8.0, 1 / 2.0};
    static const int slab[11] = {0, 1, 1, 2, 2, 2, 3, 3, 3, 3, 3};
    stg_table table;
    assert_ok(stg_vtk_table(fixture(0), &(stg_vtk_wish){0}, &table, &error));
    for (int cut = 0; cut < 4; cut++) {
        stg_problem *problem = pose("sod", (cut + 0.5) / 4, (int32_t[]){4, 4, 4});
        stg_cell_value sample[11];
        assert_ok(stg_exact_on_cells_at(problem, table.cells, 0, sample, &error));
        for (int k = 0; k < 11; k++) {
            const double left = slab[k] == cut ? on_left[k] : slab[k] < cut;
            assert_near(sample[k].exact.rho, left + (1 - left) / 8, 16 * DBL_EPSILON);
        }
        stg_problem_free(problem);
    }
    stg_table_free(&table);
}

static void assert_means_survive_a_file(const char *name, stg_mesh_request request,
                                        const char *path)
{
    stg_problem *problem = pose(name, NAN, request.cells);
    stg_mesh *mesh = NULL;
    assert_ok(stg_mesh_create(&request, &stg_problem_about(problem)->box, &mesh, &error));
    double rho[200], e[200], u[1500];
    stg_cell_value sample[200];
    assert_ok(stg_problem_means(problem, mesh, stg_problem_about(problem)->time,
                                &(stg_means){.rho = rho, .e = e, .u = u}, &error));
    const stg_cell_field fields[] = {{"rho", 1, rho}, {"e <&> %", 1, e}, {"V", 1, mesh->volume}};
    assert_ok(stg_vtk_write(path, &(stg_vtk_contents){mesh, fields, 3, .time = 0.25}, &error));
    stg_table table;
    assert_ok(stg_vtk_table(path, &(stg_vtk_wish){0}, &table, &error));
    assert_int_equal(table.rows, mesh->cells);
    assert_ok(stg_exact_on_cells(problem, table.cells, sample, &error));
    /* The same simplices in another order: some hundred roundings, or thousands along a front. */
    for (size_t k = 0; k < table.rows; k++) {
        assert_near(sample[k].exact.rho / column(&table, "rho")[k], 1, 1e-11);
        assert_near(sample[k].exact.e / column(&table, "e <&> %")[k], 1, 1e-11);
        assert_near(sample[k].volume / column(&table, "V")[k], 1, 1e-13);
    }
    stg_table_free(&table);
    stg_mesh_free(mesh);
    stg_problem_free(problem);
}

TEST(means_on_a_files_cells_are_those_on_the_mesh)
{
    static const struct {
        const char *problem, *shape;
        int32_t cells[3];
    } cases[] = {{"toro1", NULL, {40}},
                 {"vortex", "quad", {8, 8}},
                 {"noh", "triangle", {5, 5}},
                 {"oblique", "hexahedron", {4, 4, 4}},
                 {"oblique", "tetrahedron", {3, 3, 3}}};
    for (int i = 0; i < COUNT(cases); i++) {
        stg_mesh_request request = {"perturbed", cases[i].shape, .seed = 7, .jitter = 0.2};
        memcpy(request.cells, cases[i].cells, sizeof request.cells);
        assert_means_survive_a_file(cases[i].problem, request, i % 2 ? "a.vtu" : "a.vtk");
    }
}

#define LEGACY "# vtk DataFile Version 2.0\nt\nASCII\nDATASET "
#define SQUARE LEGACY "UNSTRUCTURED_GRID\nPOINTS 4 float\n0 0 0 1 0 0 1 1 0 0 1 0\n"
#define ONE_VALUE "\nCELL_DATA 1\nSCALARS rho float\n1"
#define XML "<VTKFile type='UnstructuredGrid' "
#define PIECE "><UnstructuredGrid><Piece NumberOfPoints='1' NumberOfCells='0'>"

static stg_table table_of(const char *text)
{
    stg_table table;
    write_text("a.vtk", text);
    assert_ok(stg_vtk_table("a.vtk", &(stg_vtk_wish){0}, &table, &error));
    return table;
}

TEST(a_tube_may_lie_along_any_axis_and_hold_ghosts)
{
    stg_table table = table_of(
        "# vtk DataFile Version 2.0\r\nPRIMITIVE vars at time= 2.5e-01, level= 0\r\nASCII\r\n"
        "DATASET STRUCTURED_POINTS\r\nDIMENSIONS 2 4 2\r\nORIGIN 5 0 5\r\nSPACING 1 .5 1\r\n"
        "CELL_DATA 3\r\nSCALARS rho double 1\r\nLOOKUP_TABLE default\r\n1.23456789 -nan 3\r\n"
        "SCALARS vtkGhostType unsigned_char\r\n0 0 1\r\n");
    assert_true(table.cells->dimension == 1 && table.cells->axis[0] == 1 && table.rows == 2);
    assert_true(table.cells->low[0] == 0 && table.cells->high[0] == 1 && table.time == 0.25);
    assert_true(isnan(column(&table, "rho")[1]));
    assert_near(table.rounding, 5e-9, DBL_EPSILON);
    stg_table_free(&table);
}

TEST(a_polygon_need_not_be_convex_nor_a_slanted_cell_flat)
{
    stg_table table = table_of(LEGACY "UNSTRUCTURED_GRID\nPOINTS 6 float\n"
                                      "0 0 0 3 0 0 3 1 0 1 1 0 1 3 0 0 3 0\n"
                                      "CELLS 1 7\n6 5 4 3 2 1 0\nCELL_TYPES 1\n7" ONE_VALUE);
    double x[3];
    assert_int_equal(table.cells->dimension, 2);
    assert_near(stg_polytope_volume(table.cells->cell, x), -5, 16 * DBL_EPSILON);
    assert_near(x[0], (3 * 1.5 + 2 * 0.5) / 5, 16 * DBL_EPSILON);
    stg_table_free(&table);
    table = table_of(LEGACY "STRUCTURED_GRID\nDIMENSIONS 2 2 1\nPOINTS 4 float\n"
                            "0 0 0 1 0 0 .1 1 0 1.1 1 0" ONE_VALUE);
    assert_int_equal(table.cells->dimension, 2);
    stg_table_free(&table);
}

static void assert_file_refused(const char *cause)
{
    stg_table table;
    assert_int_equal(stg_vtk_table("bad.vtk", &(stg_vtk_wish){0}, &table, &error), STG_BAD_INPUT);
    stg_table_free(&table);
    if (!strstr(error.message, cause) || !strstr(error.message, "bad.vtk"))
        fail_msg("'%s' does not say '%s'", error.message, cause);
}

TEST(each_fault_is_named)
{
    static const char *const faults[][2] = {
        {"", "is empty"},
        {"x,rho\n", "starts with '<'"},
        {LEGACY "POLYDATA\n", "no grid"},
        {LEGACY "STRUCTURED_POINTS\nDIMENSIONS 1000 1000 100\n", "would pass the limit"},
        {LEGACY "UNSTRUCTURED_GRID\nPOINTS 80000000 float\n0", "line 5: POINTS: the file is too"},
        {LEGACY "UNSTRUCTURED_GRID\nPOINTS 1 float\n0 0,5 0", "number 2 of 3 is '0,5'"},
        {LEGACY "UNSTRUCTURED_GRID\nPOINTS 1 float\n0 inf 0", "has the coordinate inf"},
        {SQUARE "CELLS 1 4\n3 0 1 4\nCELL_TYPES 1\n5", "has the point 4"},
        {SQUARE "CELLS 1 4\n4 0 1 2\nCELL_TYPES 1\n5", "does not fit"},
        {SQUARE "CELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n5", "no values"},
        {SQUARE "CELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n9" ONE_VALUE, "too few for its type"},
        {SQUARE "CELLS 1 4\n3 0 1 1\nCELL_TYPES 1\n5" ONE_VALUE, "has the volume 0"},
        {SQUARE "CELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n42" ONE_VALUE, "-poly-decomp"},
        {SQUARE "CELLS 1 3\n2 0 2\nCELL_TYPES 1\n3" ONE_VALUE, "do not lie along an axis"},
        {SQUARE "POINT_DATA 3\nSCALARS p float\n1 2 3", "for each of 4 points"},
        {"<!DOCTYPE a [<!ENTITY b 'c'>]><VTKFile/>", "no DOCTYPE"},
        {"<VTKFile type='HyperTreeGrid'/>", "Merge Blocks"},
        {"<VTKFile type='PUnstructuredGrid'/>", "holds no grid"},
        {"<VTKFile type='PolyData'><Piece/></VTKFile>", "only PolyData"},
        {"<VTKFile type='Collection'><DataSet file='bad.vtk'/></VTKFile>", "more than 4 deep"},
        {"<VTKFile type='Collection'><DataSet file='no.vtu'/></VTKFile>", "its part 'no.vtu'"},
        {"<VTKFile type='ImageData'><Piece/></VTKFile>", "extent"},
        {"<VTKFile type='ImageData'><Piece Extent='0 999 0 999 0 99'/></VTKFile>",
         "would pass the limit"},
        {XML "compressor='vtkLZ4DataCompressor'/>", "only zlib"},
        {XML "><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a>", "more than 16 deep"},
        {XML PIECE "<Points>", "cut short"},
        {XML PIECE "</Piece></UnstructuredGrid></VTKFile>", "but 0 coordinates"},
        {XML PIECE "<Points><DataArray type='Float32' format='appended' offset='9'/></Points>"
                   "<AppendedData>_abcd",
         "past the appended data"}};
    for (int i = 0; i < COUNT(faults); i++) {
        write_text("bad.vtk", faults[i][0]);
        assert_file_refused(faults[i][1]);
    }
}

/* `arrays` arrays that all lie at the start of the appended data. */
static void write_appended(const char *compressor, int arrays, const void *data, size_t size)
{
    FILE *file = fopen("bad.vtk", "wb");
    const uint16_t one = 1;
    fprintf(file, XML "byte_order='%sEndian' compressor='%s'" PIECE "<PointData>",
            *(const uint8_t *)&one ? "Little" : "Big", compressor);
    while (arrays-- > 0)
        fputs("<DataArray type='UInt8' format='appended' offset='0'/>", file);
    fputs("</PointData><AppendedData encoding='raw'>_", file);
    fwrite(data, 1, size, file);
    fclose(file);
}

TEST(a_file_cannot_unpack_to_much_more_than_its_size)
{
    enum { ZEROS = 1 << 22 };
    uint32_t data[2048] = {1, ZEROS, 0};
    uLongf packed = sizeof data - 16;
    uint8_t *zeros = calloc(ZEROS, 1);
    assert_int_equal(compress((uint8_t *)&data[4], &packed, zeros, ZEROS), Z_OK);
    free(zeros);
    data[3] = (uint32_t)packed;
    write_appended("vtkZLibDataCompressor", 1, data, sizeof data);
    assert_file_refused("would pass the limit");
    data[1] = 1000; /* the header understates it */
    write_appended("vtkZLibDataCompressor", 1, data, sizeof data);
    assert_file_refused("does not inflate to its 1000 bytes");
    data[0] = sizeof data - 4;
    write_appended("", 2, data, sizeof data);
    assert_file_refused("arrays overlap");
    write_appended("", 2 * STG_VTK_MAX_ARRAYS, data, sizeof data);
    assert_file_refused("more than 256 arrays");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_the_same_cells_and_values),
        cmocka_unit_test(points_share_the_volume_of_their_cells),
        cmocka_unit_test(the_side_with_the_gas_is_taken),
        cmocka_unit_test(structured_grids_lose_their_flat_axis),
        cmocka_unit_test(openfoam_stores_2d_one_cell_thick),
        cmocka_unit_test(means_over_wedges_pyramids_and_tetrahedra_are_exact),
        cmocka_unit_test(means_on_a_files_cells_are_those_on_the_mesh),
        cmocka_unit_test(a_tube_may_lie_along_any_axis_and_hold_ghosts),
        cmocka_unit_test(a_polygon_need_not_be_convex_nor_a_slanted_cell_flat),
        cmocka_unit_test(each_fault_is_named),
        cmocka_unit_test(a_file_cannot_unpack_to_much_more_than_its_size)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
