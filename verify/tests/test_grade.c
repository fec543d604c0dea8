#include "verify/tests/support.h"

#include <gsl/gsl_randist.h>

#include "verify/external/grade.h"
#include "verify/record/check.h"
#include "verify/record/grade.h"

/* A contact at rest, whose exact means need no solver: rho falls from 3 to 1 at JUMP. */
#define JUMP 0.4
#define CONTACT "--left 3,0,1 --right 1,0,1 --x0 0.4 --time 1"

static stg_grade_request contact(const char *const *paths, int files)
{
    return (stg_grade_request){
        .problem = {.left = {3, 0, 1}, .right = {1, 0, 1}, .x0 = JUMP, .gamma = NAN, .time = 1},
        .paths = paths,
        .files = files,
        .least_order = NAN};
}

static json_t *grade(const stg_grade_request *request)
{
    stg_error error;
    json_t *record = NULL;
    assert_ok(stg_grade_record(request, &record, &error));
    return record;
}

static double exact_mean(double low, double high)
{
    return 1 + 2 * fmin(fmax((JUMP - low) / (high - low), 0), 1);
}

/* Writes exact means, moved by `offset`, with x to so many digits. */
static void write_cells(const char *path, const double *edge, int cells, int digits, double offset)
{
    FILE *file = fopen(path, "w");
    fputs("x rho\n", file);
    for (int i = 0; i < cells; i++)
        fprintf(file, "%.*g %.17g\n", digits, (edge[i] + edge[i + 1]) / 2,
                exact_mean(edge[i], edge[i + 1]) + offset);
    fclose(file);
}

static void write_even(const char *path, int cells, double offset)
{
    double edge[257];
    for (int i = 0; i <= cells; i++)
        edge[i] = (double)i / cells;
    write_cells(path, edge, cells, 17, offset);
}

/* The exact means are 3, 2.2, 1, 1, so rho is off by 0.5, 0.2, 0, 0.25 and p by 0, 0, 0, 0.5. */
static const char clean[] = "x,rho,p\n0.125,3.5,1\n0.375,2,1\n0.625,1,1\n0.875,0.75,1.5\n";

static void assert_clean_result(const char *columns, const char *label)
{
    stg_grade_request request = contact((const char *[]){"t.txt"}, 1);
    request.columns = columns;
    stg_error error;
    json_t *record = NULL;
    if (stg_grade_record(&request, &record, &error) != STG_OK)
        fail_msg("%s\n%s", error.message, label);
    if (!(fabs(stg_json_number(record, "files.0.errors.rho") - 0.95 / 4) < 1e-14 &&
          fabs(stg_json_number(record, "files.0.errors.p") - 0.5 / 4) < 1e-14 &&
          json_object_size(stg_json_at(record, "files.0.errors")) == 2))
        fail_msg("misread:\n%s", label);
    json_decref(record);
}

TEST(the_norms_and_minima_are_those_worked_by_hand)
{
    write_text("t.txt", clean);
    json_t *record = stagger_json(0, "grade t.txt " CONTACT);
    assert_near(number_at(record, "files.0.errors.rho"), 0.95 / 4, 1e-14);
    assert_near(number_at(record, "files.0.errors_l2.rho"), sqrt(0.3525 / 4), 1e-14);
    assert_near(number_at(record, "files.0.errors_max.rho"), 0.5, 1e-14);
    assert_near(number_at(record, "files.0.min.rho"), 0.75, 0);
    assert_null(stg_json_at(record, "files.0.errors.u"));
    assert_null(stg_json_at(record, "orders"));
    json_decref(record);
    /* At its centre the second cell has rho = 3. */
    record = stagger_json(0, "grade t.txt --points " CONTACT);
    assert_near(number_at(record, "files.0.errors.rho"), 1.75 / 4, 1e-14);
    json_decref(record);
}

TEST(every_dialect_gives_the_clean_result)
{
    static const char *const files[] = {
        "\uFEFFP\tX\tRHO\r\n1\t.125\t3.5\r\n1\t.375\t2\r\n1\t.625\t1\r\n1.5\t.875\t.75",
        "sep=;\nx;rho;p\n0,125;3,5;1\n;;\n0,375;2;1\n0,625;1,000;1\n0,875;7,5E-01;1,5\n",
        "x\trho\tp\n0,125\t3,5\t1\n0,375\t2\t1\n0,625\t1\t1\n0,875\t0,75\t1,5\n",
        "x,rho,p\n\"0,125\",\"3,5\",1\n\"0,375\",2,1\n\"0,625\",1,1\n\"0,875\",\"0,75\",\"1,5\"\n",
        " x rho p\r 1.25D-1 0.35d+01 1.\r 3.75D-1 2. 1.\r 6.25-001 1. +1.\r .875 .75 0.15+001\r",
        "Run 7, 4 cells\n4 0.2\n\nx, rho, p,\nm, kg/m3, Pa,\n.875, .75, 1.5,\n\n.625, 1, 1,\n"
        "% halfway\n.375, 2, 1, # shock\n.125, 3.5, 1,\n",
        "# x [m] Density (kg / m^3) pressure[Pa]\n# ----\n.125 3.5 1\n.375 2 1\n.625 1 1\n"
        ".875 .75 1.5\n",
        "x_m,density_kg_m3,p / Pa,note\n.125,3.5,1,left end\n.375,2,1,\n.625,1,1,\n.875,.75,1.5,\n",
        "# [1]=i-zone [2]=x1 [3]=d [4]=P\n4 .125 3.5 1\n5 .375 2 1\n6 .625 1 1\n7 .875 .75 1.5\n",
        "VARIABLES = \"X\", \"ρ\", \"P\"\nZONE I=4\n.125 3.5 1\n.375 2 1\n.625 1 1\n.875 .75 1.5\n",
        "x  mass density  p\n.125 3.5 1\n.375\t2 1\n.625 1 1\n.875 .75 1.5\n",
        ",Points:0,dens,press,T,x\n0,.125,3.5,1,9,.125\n1,.375,2,1,9,.375\n2,.625,1,1,9,.625\n"
        "3,.875,.75,1.5,9,.875\n",
        "location x r p\nin .125 3.5 1\nin .375 2 1\nout .625 1 1\nout .875 .75 1.5\n",
        "Density[kg/m^3],Position[X] (m),Position[Y] (m),P\n3.5,.125,7,1\n2,.375,7,1\n1,.625,7,1\n"
        ".75,.875,7,1.5\n========\n",
        "i,rho,p\n1,3.5,1\n2,2,1\n3,1,1\n4,.75,1.5\n",
        "z,rho,p\n.125,3.5,1\n.375,2,1\n.625,1,1\n.875,.75,1.5\n",
        "TITLE = \"2 by 2\"\nVariables = x,rho,p\nZone T=\"I=9\", I=4, F=BLOCK\n"
        ".125 .375 .625\n.875 3.5, 2, 1, .75\n3*1 1.5\n",
        "VARIABLES = \"X\"\n\"Y\" \"Density\"\n\"Pressure\"\nZONE I=5, J=2, DATAPACKING=BLOCK\n"
        "VARLOCATION=([1,2]=NODAL, [3-4]=CELLCENTERED)\n0 .25 .5 .75 1 0 .25 .5 .75 1\n5*0 5*1\n"
        "3.5 2 1 .75\n1 1 1 1.5\n",
        "VARIABLES = x rho p\nZONE N=4, E=3, F=FEPOINT\n.125 3.5 1\n.375 2 1\n.625 1 1\n"
        ".875 .75 1.5\n1 2\n2 3\n3 4\n",
        clean};
    for (int i = 0; i < COUNT(files); i++) {
        write_text("t.txt", files[i]);
        assert_clean_result(NULL, files[i]);
    }
    write_text("t.txt", "4 0.2\n.125 9 1 3.5 9\n.375 9 1 2 9\n.625 9 1 1 9\n.875 9 1.5 .75 9\n");
    assert_clean_result("x,-,p,rho", "no header");
}

TEST(utf_16_is_read_in_either_byte_order_with_or_without_its_mark)
{
    for (int form = 0; form < 4; form++) {
        const bool big_endian = form & 1, marked = form & 2;
        FILE *file = fopen("t.txt", "wb");
        fputs(!marked ? "" : big_endian ? "\xFE\xFF" : "\xFF\xFE", file);
        for (const char *c = clean; *c; c++)
            fprintf(file, "%c%c", big_endian ? 0 : *c, big_endian ? *c : 0);
        fclose(file);
        assert_clean_result(NULL, "UTF-16");
    }
}

TEST(a_doubtful_file_is_refused_with_its_cause_and_line)
{
    static const char *const files[][2] = {
        {"", "no rows of numbers"},
        {".25 1\n.75 1\n", "--columns"},
        {"x rho\n.5 1\n", "one row"},
        {"x rho\n.25 1\n.75 1x\n", "t.txt:3: '1x' in column 2 (rho)"},
        {"x,rho\n.25,n/a\n.5,1\n.75,1\n", "t.txt:2: 'n/a'"},
        {"x,rho\n.25,1\n#DIV/0!,1\n.75,1\n", "t.txt:3: '#DIV/0!'"},
        {"x,rho,p\n.25,1,1\n.75,,1\n", "t.txt:3: ''"},
        {"x rho p\n.25 1 1\n.75 1\n", "t.txt:3: expected 3 columns"},
        {"x,rho\n0,25,1\n0,75,1\n", "t.txt:2: expected 2 columns"},
        {"x;p\n0.25;1,000\n0.75;1\n", "t.txt:2: a ',' may mark thousands"},
        {"x p\n.25 1-2\n.75 1\n", "t.txt:2"},
        {"x rho\n.25 1\nnan 1\n", "x is not finite on line 3"},
        {"x rho\n.25 1\n.75 1\n.25 1\n", "line 4: x = 0.25 is also on line 2"},
        {"x rho density\n.25 1 1\n.75 1 2\n", "column 3 (density)"},
        {"# density profile\n.25 1\n.75 1\n", "no header"},
        {"s rho p\n.25 1 1\n.75 1 1\n", "column 1 (s) runs like a position"},
        {"x rho u E\n.25 1 1 3\n.75 1 1 3\n", "E may be one of several energies"},
        {"x rho rhou e\n.25 1 1 3\n.75 1 1 3\n", "e may be one of several energies"},
        {"x rho u p E\n.25 1 1 1 30\n.75 1 1 1 1\n", "E is no energy that"},
        {"x rho v u\n.25 1 1 2\n.75 1 1 2\n", "u may be the velocity, or the internal energy"},
        {"x rho u mom\n.25 2 1 1\n.75 2 1 1\n", "two velocities"},
        {"x y rho\n.1 .1 1\n.5 .5 1\n.9 .9 1\n", "slanted line"},
        {"x y rho\n.25 0 1\n.75 0 1\n.25 1 1\n.25 1 1\n", "is also on line 4"},
        {"VARIABLES=x,rho\nZONE I=2 F=BLOCK\n.25 .75 1\n", "ends before its zone is full"},
        {"VARIABLES=x,rho\nZONE I=2 F=BLOCK\n.25 .75 1 1\nZONE\n", "t.txt:4: more follows"},
        {"VARIABLES=x,rho\nZONE I=99999 J=99999 F=BLOCK\n1\n", "1 to 2097152 nodes"},
        {"x rho\n-.25 1\n.25 1\n", "--x0"},
        {"x rho\n.125 1\n.375 1\n.625 1\n", "from 0.125 to 0.625"},
        {"x rho\n-.25 1\n.25 1\n.75 1\n1.25 1\n", "domain of sod is [0, 1]"}};
    for (int i = 0; i < COUNT(files); i++) {
        write_text("t.txt", files[i][0]);
        assert_refused(files[i][1], "grade t.txt --problem sod");
    }
    assert_refused("outside the file's range", "grade t.txt --problem sod --x0 7");
    write_text("t.txt", "x rho\n.25 1\n.75 1\n");
    assert_refused("outside the file's range", "grade t.txt --problem sod --x0 7");
    assert_refused("--columns must name", "grade t.txt --problem sod --columns a,b");
    assert_refused("lacks a column", "grade t.txt --problem sod --columns q=p");
    assert_refused("a count for each", "grade t.txt --problem sod --cells 4,8");
    assert_refused("fewer columns", "grade t.txt --problem sod --columns x,rho,p");
    assert_refused("binary", "grade \"$STAGGER\" --problem sod");
    assert_refused("files to grade", "grade --problem sod");
}

TEST(a_nan_or_a_negative_density_never_passes)
{
    static const char *const values[] = {"nan",    "-NaN",  "-nan(ind)", "Infinity",
                                         "1.#INF", "*****", "1e999",     "-1e-9"};
    for (int i = 0; i < COUNT(values); i++) {
        char text[64];
        snprintf(text, sizeof text, "x rho\n.25 %s\n.75 1\n", values[i]);
        write_text("t.txt", text);
        json_t *record = stagger_json(1, "grade t.txt " CONTACT);
        const bool finite = i == COUNT(values) - 1;
        assert_string_equal(status_of(record, finite ? "file1-min-rho" : "file1-not-finite-rho"),
                            "fail");
        assert_true(finite || json_is_null(stg_json_at(record, "files.0.errors_max.rho")));
        json_decref(record);
    }
}

/* With the true edges the error is 0. With edges halfway between centres it is about h / 10. */
TEST(the_edges_of_uneven_cells_are_found)
{
    enum { CELLS = 100 };
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    const stg_grade_request request = contact((const char *[]){"t.txt"}, 1);
    for (int seed = 1; seed <= 40; seed++) {
        double edge[CELLS + 1] = {0};
        const int digits = seed % 2 ? 17 : 6;
        gsl_rng_set(rng, seed);
        for (int i = 1; i <= CELLS; i++)
            edge[i] = pow((i + (i < CELLS) * gsl_ran_flat(rng, -0.3, 0.3)) / CELLS, 1 + seed % 3);
        write_cells("t.txt", edge, CELLS, digits, 0);
        json_t *record = grade(&request);
        /* Six digits move an edge by some 10 roundings of 5e-7, and rho jumps by 2. */
        if (!(number_at(record, "files.0.errors.rho") < (digits == 6 ? 2e-5 : 1e-10)))
            fail_msg("seed %d: %g", seed, number_at(record, "files.0.errors.rho"));
        json_decref(record);
    }
    gsl_rng_free(rng);
}

TEST(nodes_and_another_range_and_time_are_noted)
{
    write_text("t.txt", "# data at time=2.5\nx rho\n0 3\n.5 1\n1 1\n");
    json_t *record = stagger_json(0, "grade t.txt " CONTACT);
    assert_near(number_at(record, "files.0.errors.rho"), 2 * (JUMP - 0.25), 1e-14);
    assert_non_null(strstr(stg_json_text(record, "files.0.notes.0"), "time=2.5"));
    assert_non_null(strstr(stg_json_text(record, "files.0.notes.1"), "--points"));
    json_decref(record);
    write_text("t.txt", "x rho\n-3 3\n-1 3\n1 1\n3 1\n");
    record = stagger_json(0, "grade t.txt " CONTACT);
    assert_near(number_at(record, "files.0.domain.0"), -4, 0);
    assert_near(number_at(record, "files.0.errors.rho"), 2 * JUMP / 8, 1e-14);
    json_decref(record);
}

static bool passes(const double offset[3], double least_order, double order)
{
    const char *const paths[] = {"64.txt", "16.txt", "256.txt"};
    write_even(paths[1], 16, offset[0]);
    write_even(paths[0], 64, offset[1]);
    write_even(paths[2], 256, offset[2]);
    stg_grade_request request = contact(paths, 3);
    request.least_order = least_order;
    json_t *record = grade(&request);
    if (!isnan(order))
        assert_near(number_at(record, "orders.rho.value"), order, 1e-9);
    const bool passed = stg_recorded_pass(json_object_get(record, "checks"));
    json_decref(record);
    return passed;
}

TEST(several_files_give_an_order_and_a_verdict_that_can_fail)
{
    assert_true(passes((double[]){0.16, 0.04, 0.01}, NAN, 1));
    assert_true(passes((double[]){0.0256, 0.0016, 0.0001}, 1.9, 2));
    assert_true(passes((double[]){0, 0, 0}, 1.9, NAN));
    assert_false(passes((double[]){0.16, 0.04, 0.01}, 1.9, 1));
    assert_false(passes((double[]){0.1, 0.1, 0.1}, NAN, 0));
    assert_false(passes((double[]){0.16, 0.01, 0.01}, NAN, 1));
    assert_false(passes((double[]){0.16, NAN, 0.01}, NAN, NAN));
    json_decref(stagger_json(0, "grade 16.txt 256.txt " CONTACT));
    json_decref(stagger_json(1, "grade 16.txt 16.txt " CONTACT));
    write_text("wide.txt", "x rho\n-3 3\n-1 3\n1 1\n3 1\n");
    assert_refused("different ranges", "grade 16.txt wide.txt " CONTACT);
}

TEST(the_plot_is_one_svg_in_which_a_file_name_stays_text)
{
    write_even("<a&b> `c`.txt", 16, 0.16);
    write_even("b.txt", 256, 0.01);
    json_decref(stagger_json(0, "grade '<a&b> `c`.txt' b.txt --plot 'a plot.svg' " CONTACT));
    assert_int_equal(system("xmllint --xpath 'string(/)' 'a plot.svg' >text && grep -q Density text"
                            " && grep -q 'order 1.00' text && grep -qF '<a&b> `c`.txt' text"),
                     0);
    assert_refused("no/such", "grade b.txt --plot no/such.svg " CONTACT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_norms_and_minima_are_those_worked_by_hand),
        cmocka_unit_test(every_dialect_gives_the_clean_result),
        cmocka_unit_test(utf_16_is_read_in_either_byte_order_with_or_without_its_mark),
        cmocka_unit_test(a_doubtful_file_is_refused_with_its_cause_and_line),
        cmocka_unit_test(a_nan_or_a_negative_density_never_passes),
        cmocka_unit_test(the_edges_of_uneven_cells_are_found),
        cmocka_unit_test(nodes_and_another_range_and_time_are_noted),
        cmocka_unit_test(several_files_give_an_order_and_a_verdict_that_can_fail),
        cmocka_unit_test(the_plot_is_one_svg_in_which_a_file_name_stays_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
