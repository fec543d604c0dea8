/* Tables in 2D and 3D, and damaged tables of every layout. */
#include "verify/tests/support.h"

#include <gsl/gsl_randist.h>

#include "base/random.h"
#include "meshes/families/request.h"
#include "verify/external/files/file.h"
#include "verify/external/grade.h"
#include "verify/record/check.h"
#include "verify/record/grade.h"

#define CONTACT "--left 3,0,1 --right 1,0,1 --x0 0.4 --time 1"

/* Cells of widths 1, 2, 3, ... along each of three axes, with the contact across `along`. */
static void write_box(const int cells[3], int along, unsigned seed)
{
    const int count = cells[0] * cells[1] * cells[2];
    int order[512];
    gsl_rng *rng = stg_rng_seeded(gsl_rng_mt19937, seed);
    for (int i = 0; i < count; i++)
        order[i] = i;
    gsl_ran_shuffle(rng, order, (size_t)count, sizeof *order);
    FILE *file = fopen("t.txt", "w");
    fputs("x y z rho vx vy vz\n", file);
    for (int i = 0; i < count; i++) {
        double rho = 0;
        for (int c = 0, rest = order[i]; c < 3; rest /= cells[c++]) {
            const double k = rest % cells[c], all = cells[c] * (cells[c] + 1);
            const double low = k * (k + 1) / all, high = (k + 1) * (k + 2) / all;
            fprintf(file, "%.17g ", (low + high) / 2);
            rho += c == along ? 1 + 2 * fmin(fmax((0.4 - low) / (high - low), 0), 1) : 0;
        }
        fprintf(file, "%.17g %g %g %g\n", rho + 0.01, 0.02 * (along == 0), 0.02 * (along == 1),
                0.02 * (along == 2));
    }
    fclose(file);
    gsl_rng_free(rng);
}

TEST(a_tube_along_any_axis_of_an_uneven_box_in_any_order_gives_one_result)
{
    for (int i = 0; i < 12; i++) {
        int cells[3];
        cells[i % 3] = 9;
        cells[(i + 1) % 3] = i / 3 % 2 ? 11 : 1;
        cells[(i + 2) % 3] = i / 6 ? 3 : 1;
        write_box(cells, i % 3, (unsigned)i);
        json_t *record = stagger_json(0, "grade t.txt " CONTACT);
        /* The edges are fitted to 1e-10 or better. */
        assert_near(number_at(record, "files.0.errors.rho"), 0.01, 1e-9);
        assert_near(number_at(record, "files.0.errors.u"), 0.02, 1e-14);
        assert_near(number_at(record, "files.0.h"), 1.0 / 9, 1e-14);
        json_decref(record);
    }
}

/* At time 0, `oblique` has rho = 1 where 4 x + 3 y < 3.5, and 0.125 elsewhere. */
TEST(a_grid_in_2d_is_held_against_the_means_over_its_cells)
{
    /* The line cuts the cell [0, 1/2] x [1/2, 1] at (1/8, 1) and (1/2, 1/2): 5/8 lies below it. */
    write_text("t.txt", "x,y,rho\n.25,.25,1\n.25,.75,0.671875\n.75,.25,0.453125\n.75,.75,0.225\n");
    json_t *record = stagger_json(0, "grade t.txt --problem oblique --time 0");
    assert_near(number_at(record, "files.0.errors.rho"), 0.1 / 4, 1e-12);
    assert_near(number_at(record, "files.0.h"), 0.5, 1e-14);
    json_decref(record);
    write_text("t.txt", "1 grid_number\n1 AMR_level\n2 mx\n2 my\n0. xlow\n0. ylow\n.5 dx\n.5 dy\n\n"
                        "1 0 0 9\n0.453125 0 0 9\n\n0.671875 0 0 9\n0.225 0 0 9\n");
    assert_refused("rho,rhou,rhov,E", "grade t.txt --problem oblique");
    record = stagger_json(0, "grade t.txt --problem oblique --time 0 --columns rho,rhou,rhov,E");
    assert_near(number_at(record, "files.0.errors.rho"), 0.1 / 4, 1e-12);
    json_decref(record);
    write_text("t.txt", "x,y,rho\n.25,.1,1\n.25,.3,1\n.75,.1,1\n.75,.3,1\n");
    assert_refused("y runs from 0.1 to 0.3", "grade t.txt --problem oblique");
}

TEST(scattered_points_are_weighted_by_their_volumes_and_must_cover_the_domain)
{
    write_text("t.txt", "x y rho area\n0 0 3 .1\n1 .1 1 .2\n.9 1 1 .3\n.1 .9 4 .4\n");
    json_t *record = stagger_json(0, "grade t.txt " CONTACT);
    assert_near(number_at(record, "files.0.errors.rho"), 0.4, 1e-14);
    assert_string_equal(stg_json_text(record, "case.reference"), "point values");
    json_decref(record);
    record = stagger_json(0, "grade t.txt --columns area=- " CONTACT);
    assert_near(number_at(record, "files.0.errors.rho"), 0.25, 1e-14);
    assert_non_null(strstr(stg_json_text(record, "files.0.notes.0"), "equal weight"));
    json_decref(record);
    write_text("t.txt", "x y rho\n0 0 1\n.2 .1 1\n.19 1 1\n.01 .9 1\n");
    assert_refused("domain of sod", "grade t.txt --problem sod");
}

/* The scheme's own means are computed by other code than those of a file's cells. */
TEST(rows_are_matched_to_the_cells_of_a_given_mesh)
{
    stg_error error;
    stg_problem_request request = stg_problem_request_default();
    request.name = "sod";
    for (int i = 0; i < 6; i++) {
        const stg_mesh_request asked = {"perturbed",
                                        i == 3 ? "triangle" : NULL,
                                        {12, i > 1 ? 4 : 0, i > 3 ? 3 : 0},
                                        1,
                                        .jitter = 0.2};
        const bool by_order = i % 3 == 1;
        stg_problem *problem = NULL;
        stg_mesh *mesh = NULL;
        double rho[144], e[144], u[3 * 600];
        assert_ok(stg_problem_create(&request, asked.cells, &problem, &error));
        assert_ok(stg_mesh_create(&asked, &stg_problem_about(problem)->box, &mesh, &error));
        assert_ok(stg_problem_means(problem, mesh, 0.2, &(stg_means){.rho = rho, .e = e, .u = u},
                                    &error));
        int32_t *given = stg_given_order(mesh);
        FILE *file = fopen("t.txt", "w");
        fputs(by_order ? "rho\n" : "x y z rho\n", file);
        for (int32_t row = 0; row < mesh->cells; row++) {
            const int32_t cell = by_order ? given[row] : 5 * row % mesh->cells;
            double x[3];
            stg_cell_centre(mesh, cell, x);
            if (!by_order)
                fprintf(file, "%g %g %g ", x[0], x[1], x[2]);
            fprintf(file, "%.17g\n", rho[cell]);
        }
        fclose(file);
        stg_graded graded;
        assert_ok(stg_grade_file(&(stg_graded_source){"t.txt", .problem = problem, .mesh = mesh},
                                 &graded, &error));
        assert_near(graded.measured.errors.error[STG_L1][STG_RHO], 0, 1e-10);
        stg_graded_free(&graded);
        free(given);
        stg_mesh_free(mesh);
        stg_problem_free(problem);
    }
}

/* Counted as cells, the nodes on the boundary would make h fall too slowly, and the order high. */
TEST(the_nodes_of_a_mesh_have_the_h_of_its_cells)
{
    static const char *const files[] = {
        "x rho\n0 3\n.5 1\n1 1\n",
        "x y rho\n0 0 3\n.5 0 1\n1 0 1\n0 .5 3\n.55 .45 1\n1 .5 1\n0 1 3\n.5 1 1\n1 1 1\n"};
    for (int i = 0; i < COUNT(files); i++) {
        write_text("t.txt", files[i]);
        json_t *record = stagger_json(0, "grade t.txt --points " CONTACT);
        assert_near(number_at(record, "files.0.h"), 0.5, 1e-14);
        json_decref(record);
    }
}

/* A wave of 1e-6, printed with six digits, is a uniform state whatever the solver did. */
TEST(a_flow_that_is_lost_in_the_printed_digits_does_not_pass)
{
    for (int cells = 16; cells <= 64; cells *= 2) {
        FILE *file = fopen(stg_phrase_of("flat-%d.txt", cells).text, "w");
        fputs("x rho\n", file);
        for (int i = 0; i < cells; i++)
            fprintf(file, "%.6f 1.00000\n", (i + 0.5) / cells);
        fclose(file);
    }
    json_decref(stagger_json(1, "grade flat-*.txt --problem acoustic"));
}

/* Two cells across x, and along y the cells between these edges. */
static void write_vtk_tube(int edges, const char *y, const char *rho)
{
    FILE *file = fopen("t.vtk", "w");
    fprintf(file,
            "# vtk DataFile Version 3.0\ntube\nASCII\nDATASET RECTILINEAR_GRID\n"
            "DIMENSIONS 3 %d 1\nX_COORDINATES 3 double\n0 1 3\nY_COORDINATES %d double\n%s\n"
            "Z_COORDINATES 1 double\n0\nCELL_DATA %d\nSCALARS q double\nLOOKUP_TABLE default\n%s\n"
            "VECTORS U double\n",
            edges, edges, y, 2 * (edges - 1), rho);
    for (int i = 0; i < 2 * (edges - 1); i++)
        fputs("0.3 0.4 7\n", file);
    fclose(file);
}

TEST(a_tube_along_y_is_found_in_a_vtk_file_too)
{
    write_vtk_tube(3, "0 0.5 1", "2.6 2.6 1.2 1.2");
    json_t *record = stagger_json(0, "grade t.vtk --columns q=rho " CONTACT);
    assert_near(number_at(record, "files.0.errors.rho"), 0.1, 1e-12);
    assert_near(number_at(record, "files.0.errors.u"), 0.5, 1e-12);
    assert_near(number_at(record, "files.0.min.u"), 0.4, 0);
    assert_near(number_at(record, "files.0.h"), 0.5, 1e-12);
    json_decref(record);
    assert_refused("must rename", "grade t.vtk --columns rho,u " CONTACT);
    write_vtk_tube(4, "0 0.5 1 1.5", "1 1 .2 .2 .2 .2");
    assert_refused("from 0 to 1.5", "grade t.vtk --columns q=rho --problem sod");
}

TEST(a_strip_has_the_totals_of_its_profile)
{
    write_text("a.txt", "x rho\n.25 2.6\n.75 1.2\n");
    write_text("b.txt", "x y rho\n.25 1 2.6\n.75 1 1.2\n.25 5 2.6\n.75 5 1.2\n");
    json_t *profile = stagger_json(0, "grade a.txt " CONTACT),
           *strip = stagger_json(0, "grade b.txt " CONTACT);
    assert_near(number_at(strip, "files.0.totals.mass.error"),
                number_at(profile, "files.0.totals.mass.error"), 1e-14);
    assert_near(number_at(strip, "files.0.totals.mass.noise"),
                number_at(profile, "files.0.totals.mass.noise"), 1e-14);
    json_decref(profile);
    json_decref(strip);
}

static void write_damaged(const char *text, gsl_rng *rng, int rarity)
{
    static const char *const pieces[] = {
        ",",   ";",    "\t", " ",  "\n",  "\r",   "\"",     "#",        "(",    "[1]=", ")",
        ":",   "=",    "-",  ".",  "nan", "e308", "e-320",  "D+",       "0",    "x",    "u",
        "_m",  "|",    "/m", "!",  "9",   "!\n",  "\uFEFF", "\xFF\xFE", "#N/A", "\xC2", " time=",
        "mom", "1e17", "e",  "3*", "y",   "[",    "]",      "E",        " K=2", "1",    "v"};
    FILE *file = fopen("t.txt", "w");
    for (const char *c = text; *c; c++) {
        const double choice = gsl_rng_uniform(rng) * rarity;
        const char *piece = pieces[gsl_rng_uniform_int(rng, COUNT(pieces))];
        for (int copies = choice < 0.02 ? 300 : (choice < 1); copies > 0; copies--)
            fputs(piece, file);
        if (choice > 0.3)
            fputc(*c, file);
    }
    fclose(file);
}

TEST(a_damaged_file_is_refused_or_else_has_errors_or_fails)
{
    static const char *const files[] = {
        "x,rho,p\n0.125,3.5,1\n0.375,2,1\n0.625,1,1\n0.875,0.75,1.5\n",
        "# t=1\nx;r;v;u;P\n0,25;3;0;0,8333;1\n0,75;1;0;2,5;1\n",
        "y\tx\trho\tm1\tm2\tE\n0\t.25\t3\t0\t0\t3\n0\t.75\t1\t0\t0\t3\n1\t.25\t3\t0\t0\t3\n1\t."
        "75\t1\t0\t0\t3\n",
        "x y z rho vol\n0 0 0 3 1\n1 .1 0 1 1\n.9 1 .2 1 1\n.1 .9 1 3 1\n",
        "VARIABLES=x,y,rho\nZONE I=3 J=2 F=BLOCK VARLOCATION=([3]=CELL)\n0 .5 1 0 .5 1 3*0 3*1 3 "
        "1\n",
        "VARIABLES=\"x\"\n\"rho\"\nZONE N=2 F=FEPOINT\n.25 3\n.75 1\n1 2\n",
        "2 mx\n0. xlow\n.5 dx\nrho rhou E\n3 0 2.5\n1 0 2.5\n",
        "(labels \"Position\" \"Density\")\n((xy/key/label \"a\")\n0.25 3\n0.75 1\n)\n"};
    const int rounds = getenv("FUZZ_ROUNDS") ? (int)strtol(getenv("FUZZ_ROUNDS"), NULL, 10) : 2400;
    const stg_grade_request request = {
        .problem = {.left = {3, 0, 1}, .right = {1, 0, 1}, .x0 = 0.4, .gamma = NAN, .time = 1},
        .paths = (const char *[]){"t.txt"},
        .files = 1,
        .least_order = NAN};
    int refused = 0;
    for (int seed = 0; seed < rounds; seed++) {
        const bool whole = seed < COUNT(files);
        gsl_rng *rng = stg_rng_seeded(gsl_rng_mt19937, (uint32_t)seed);
        write_damaged(files[seed % COUNT(files)], rng,
                      whole ? 1 << 30 : 15 << seed / COUNT(files) % 4);
        gsl_rng_free(rng);
        stg_error error;
        json_t *record = NULL;
        const stg_status status = stg_grade_record(&request, &record, &error);
        refused += status == STG_BAD_INPUT;
        if (status == STG_FAILED || (whole && status != STG_OK))
            fail_msg("seed %d: %s", seed, error.message);
        if (stg_recorded_pass(json_object_get(record, "checks")) &&
            json_is_null(stg_json_at(record, "files.0.errors.rho")))
            fail_msg("seed %d passes with no error", seed);
        json_decref(record);
    }
    assert_in_range(refused, rounds / 10, rounds - rounds / 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tube_along_any_axis_of_an_uneven_box_in_any_order_gives_one_result),
        cmocka_unit_test(a_grid_in_2d_is_held_against_the_means_over_its_cells),
        cmocka_unit_test(scattered_points_are_weighted_by_their_volumes_and_must_cover_the_domain),
        cmocka_unit_test(rows_are_matched_to_the_cells_of_a_given_mesh),
        cmocka_unit_test(the_nodes_of_a_mesh_have_the_h_of_its_cells),
        cmocka_unit_test(a_flow_that_is_lost_in_the_printed_digits_does_not_pass),
        cmocka_unit_test(a_tube_along_y_is_found_in_a_vtk_file_too),
        cmocka_unit_test(a_strip_has_the_totals_of_its_profile),
        cmocka_unit_test(a_damaged_file_is_refused_or_else_has_errors_or_fails),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
