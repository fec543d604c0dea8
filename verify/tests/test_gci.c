/* stagger gci. */
#include "verify/tests/report_support.h"

#include "base/json.h"
#include "base/random.h"
#include "verify/convergence/gci.h"

#define CELIK "cells,length\n18000,6.063\n8000,5.972\n4500,5.863\n"

/* Each tolerance is half of the last published digit. */
TEST(the_published_examples)
{
    write_text("celik.csv", CELIK);
    json_t *record = stagger_json(0, "gci celik.csv --dimension 2");
    assert_string_equal(stg_json_text(record, "quantities.0.name"), "length");
    assert_near(number_at(record, "quantities.0.order"), 1.53, 5e-3);
    assert_near(number_at(record, "quantities.0.limit"), 6.1685, 5e-5);
    assert_near(number_at(record, "quantities.0.gci"), 0.022, 5e-4);
    json_decref(record);
    write_text("nasa.txt", "h recovery\n1 0.97050\n2 0.96854\n4 0.96178\n");
    record = stagger_json(0, "gci nasa.txt");
    assert_near(number_at(record, "quantities.0.order"), 1.786170, 5e-7);
    assert_near(number_at(record, "quantities.0.limit"), 0.971300, 5e-7);
    assert_near(number_at(record, "quantities.0.gci"), 0.001031, 5e-7);
    json_decref(record);
}

TEST(any_power_law_is_recovered_from_any_ratios)
{
    gsl_rng *random = stg_rng_seeded(gsl_rng_mt19937, 1);
    for (int trial = 0; trial < 2000; trial++) {
        const double order = 0.2 + 5 * gsl_rng_uniform(random),
                     limit = gsl_rng_uniform(random) - 0.5;
        double h[3] = {1}, value[3], diverging[3];
        for (int i = 0; i < 3; i++) {
            h[i] = i == 0 ? 1 : h[i - 1] * (1.1 + 3 * gsl_rng_uniform(random));
            value[i] = limit + (trial % 2 ? 1 : -1) * pow(h[i], order);
            diverging[i] = limit + pow(h[i], -order);
        }
        const stg_gci found = stg_gci_of(h, value);
        /* The least change, 0.02, magnifies rounding 50-fold, and the limit does so twice again. */
        assert_near(found.order, order, 1e-10);
        assert_near(found.limit, limit, 1e-9);
        assert_int_equal(stg_gci_of(h, diverging).behaviour, STG_GCI_DIVERGES);
    }
    gsl_rng_free(random);
}

TEST(values_that_do_not_converge_get_no_limit)
{
    static const char *const behaviours[] = {"oscillates", "diverges",   "diverges",
                                             "repeats",    "incomplete", "diverges"};
    write_text(
        "t.csv",
        "h,a,b,log,same,gap,late,zero\n1,1,4,0.1,2,,1,0\n2,2,2,0.2,2,1,2,1\n4,0,1,0.3,3,2,2,5\n");
    json_t *record = stagger_json(0, "gci t.csv");
    const json_t *quantities = json_object_get(record, "quantities");
    for (int i = 0; i < COUNT(behaviours); i++) {
        const json_t *own = json_array_get(quantities, (size_t)i);
        assert_string_equal(stg_json_text(own, "behaviour"), behaviours[i]);
        assert_true(json_is_null(json_object_get(own, "limit")) &&
                    json_is_null(json_object_get(own, "gci")));
    }
    assert_true(json_is_null(stg_json_at(record, "quantities.6.gci")));
    assert_near(number_at(record, "quantities.6.band"), 1.25 / 3, 1e-15);
    json_decref(record);
}

TEST(tables_come_in_many_forms)
{
    static const char *const forms[] = {
        "\xEF\xBB\xBFH;Cd\r\nmm;-\r\n4;1,16\r\n1;1,01\r\n2;1,04\r\n",
        "drag study\n# h [m]  Cd\n\n1 1.01\n2 1.04 # rerun\n4 1.16\n8 n/a\n",
        ",mesh,Cells,Cd\n0,fine,64,1.01\n1,medium,8,1.04\n2,coarse,1,1.16\n",
        "| h | Cd |\n|---|---|\n| 1 | 1.01 |\n| 2 | 1.04 |\n| 4 | 1.16 |\n",
        "\"cells\"\t\"h\"\t\"Cd\"\n640\t1\t1.01D0\n80\t2\t1.04D0\n10\t4\t1.16D0\n"};
    for (int i = 0; i < COUNT(forms); i++) {
        write_text("t.txt", forms[i]);
        json_t *record = stagger_json(0, "gci t.txt --dimension 3");
        assert_int_equal(json_array_size(json_object_get(record, "quantities")), 1);
        assert_string_equal(stg_json_text(record, "quantities.0.name"), "Cd");
        assert_near(number_at(record, "quantities.0.order"), 2, 1e-12);
        assert_near(number_at(record, "quantities.0.limit"), 1, 1e-12);
        json_decref(record);
    }
}

TEST(the_table_is_written_with_names_as_text)
{
    write_text("t.csv", "h,=1+1,a_b%\n1,1.01,1\n2,1.04,2\n4,1.16,1\n");
    json_decref(stagger_json(0, "gci t.csv --csv out.csv --latex out.tex"));
    assert_holds("out.csv", "name,finest,order,limit,gci,behaviour\n'=1+1,1.01,");
    assert_holds("out.csv", "a_b%,1,,,,oscillates\n");
    assert_holds("out.tex", "a\\_b\\% & $1$ & -- & -- & -- & oscillates");
    assert_holds("out.tex", "& $2.00$ & $1$ &");
    assert_refused("overwrite an input", "gci t.csv --csv t.csv");
}

TEST(a_faulty_table_is_refused)
{
    static const char *const faults[][2] = {{CELIK, "--dimension"},
                                            {"", "a column cells or h"},
                                            {"n,a\n1,1\n2,2\n3,3\n", "a column cells or h"},
                                            {"h,a\n1,1\n2,2\n", "three meshes"},
                                            {"h,a\n1,1\n2,2\n1,3\n", "same size"},
                                            {"h,a\n1,1\n-2,2\n3,3\n", "t.csv:3: h must"},
                                            {"h,a\n1,1\n2,2x\n3,3\n", "t.csv:3: the entry for 'a'"},
                                            {"h,a\n1,1\n2,2,5\n3,3\n", "t.csv:3: expected 2"},
                                            {"h,a\n1,x\n2,y\n3,z\n", "no column of numbers"}};
    for (int i = 0; i < COUNT(faults); i++) {
        write_text("t.csv", faults[i][0]);
        assert_refused(faults[i][1], "gci t.csv");
    }
    write_text("t.csv", "cells;a\n18.500;1\n8.000;2\n4.000;4\n");
    assert_refused("whole number", "gci t.csv --dimension 2");
    write_text("t.csv", "cells,a\n\"8,000\",1\n\"2,000\",2\n500,4\n");
    assert_refused("between thousands", "gci t.csv --dimension 2");
    write_text("t.csv", "h\ta\n1\t1,200\n2\t990.5\n4\t800.5\n");
    assert_refused("may mark thousands", "gci t.csv");
    write_text("t.csv", "cells,H,a\n1600,2.61,1\n400,2.64,2\n100,2.75,5\n");
    assert_refused("different ratios", "gci t.csv --dimension 2");
    assert_refused("one table", "gci");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_published_examples),
                                       cmocka_unit_test(any_power_law_is_recovered_from_any_ratios),
                                       cmocka_unit_test(values_that_do_not_converge_get_no_limit),
                                       cmocka_unit_test(tables_come_in_many_forms),
                                       cmocka_unit_test(the_table_is_written_with_names_as_text),
                                       cmocka_unit_test(a_faulty_table_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
