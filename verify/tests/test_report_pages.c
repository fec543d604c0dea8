/* Pages, plots and tables: users' text stays text, and no failure is hidden. */
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"
#include "verify/report/field.h"
#include "verify/report/table.h"
#include "verify/study/folder.h"
#include "verify/tests/report_support.h"

static void assert_well_formed(const char *path)
{
    char *command = stg_format("xmllint --noout %s", path);
    assert_int_equal(system(command), 0);
    free(command);
}

static stg_plot line_plot(const char *text)
{
    stg_plot plot = {.title = text, .x = {.label = text}, .y = {.label = text}};
    stg_plot_series(&plot, STG_MARKED_LINE, "%s", text);
    stg_plot_point(&plot, 0, 1);
    stg_plot_point(&plot, 1, 2);
    stg_plot_tick(&plot, 0, text);
    return plot;
}

TEST(every_string_is_escaped_and_numbers_are_as_printf)
{
    stg_page page = open_page("<i>");
    stg_html(&page, "<b>%s</b>|%d %ld %zu%%|%.2e %.1f %g %.3g|", "<a href=\"x\">&'ρ\x01\xff", -1,
             2L, (size_t)3, 1234.0, 0.25, 1e-7, (double)NAN);
    stg_page_table(&page, "|<a>|>b");
    close_page(&page);
    assert_holds("page.html", "<h1>&lt;i&gt;</h1>");
    assert_holds("page.html", "<b>&lt;a href=&quot;x&quot;&gt;&amp;&#39;ρ\uFFFD\uFFFD</b>"
                              "|-1 2 3%|1.23e+03 0.2 1e-07 –|");
    assert_holds("page.html", "<tr><th></th><th>&lt;a&gt;</th><th class=\"n\">b</th></tr>");
}

TEST(an_unknown_conversion_is_an_error)
{
    stg_error error;
    stg_page page = open_page("title");
    stg_html(&page, "%x", 1U);
    assert_int_equal(stg_page_close(&page, &error), STG_FAILED);
}

TEST(gnuplot_shows_text_as_it_is)
{
    static const char *const texts[][2] = {
        {"`touch ran`", NULL},
        {"\"; system 'touch ran' #", NULL},
        {"'; system \"touch ran\" #", NULL},
        {"@heading x_1^{2} ~a {/Symbol r}", NULL},
        {"0.5 2026-12-21 100%s %d", NULL},
        {"θ₁ ρ 日本", NULL},
        {"]]>", "]]\u2060>"},
        {"<b> & </svg>", "&lt;b> &amp; &lt;/svg>"},
        {"a\n!touch ran\nEND", "a?!touch ran?END"},
        {"&#x0; \\U+0041 \\", "&amp;\u2060#x0; \\\u2060U+0041 \\"},
        {"\xff\xc0\x80\xef\xbf\xbf\xed\xa0\x80", "?????????"}};
    for (int i = 0; i < COUNT(texts); i++) {
        stg_error error;
        const stg_site site = scratch_site();
        stg_plot plot = line_plot(texts[i][0]);
        assert_ok(stg_plot_draw(&plot, &site, "text.svg", &error));
        assert_well_formed("text.svg");
        /* The title, both axes, the tick and the key. */
        assert_int_equal(occurrences("text.svg", texts[i][texts[i][1] != NULL]), 5);
        assert_false(stg_is_file("ran"));
    }
}

TEST(points_that_cannot_be_shown_are_counted)
{
    stg_error error;
    const stg_site site = scratch_site();
    stg_plot plot = {.y = {.label = "y", .scale = STG_LOG}};
    const double values[] = {1, NAN, 0, -1, INFINITY, 2};
    stg_plot_series(&plot, STG_LINE, "line");
    for (int i = 0; i < COUNT(values); i++)
        stg_plot_point(&plot, i, values[i]);
    assert_ok(stg_plot_draw(&plot, &site, "gaps.svg", &error));
    assert_holds("gaps.svg", "4 points missing");
}

TEST(a_slope_has_its_slope_and_lies_below_the_points)
{
    stg_plot plot = {.x = {.label = "h", .scale = STG_LOG},
                     .y = {.label = "error", .scale = STG_LOG}};
    stg_plot_series(&plot, STG_MARKS, "errors");
    stg_plot_point(&plot, 0.01, 1);
    stg_plot_point(&plot, 0.16, 2);
    stg_plot_slope(&plot, 0.5);
    assert_int_equal(plot.count, 4);
    assert_near(plot.data[3].y / plot.data[2].y, 4, 16 * DBL_EPSILON);
    assert_true(plot.data[2].y < 1 && plot.data[3].y < 2);
    stg_plot_free(&plot);
}

TEST(any_range_can_be_drawn)
{
    static const double values[] = {0,     1,      1 + 1e-15, 1 + 1e-8, 1.5,   -3,
                                    1e-17, 5e-324, 1e-249,    1e249,    1e308, NAN};
    const stg_site site = scratch_site();
    for (unsigned seed = 1; seed <= 40; seed++) {
        stg_error error;
        unsigned state = seed;
        stg_plot plot = {.x = {.label = "x", .scale = (stg_scale)(seed % 2)},
                         .y = {.label = "y", .scale = (stg_scale)(seed / 2 % 2)}};
        stg_plot_series(&plot, (stg_stroke)(seed % 6), "series");
        for (int n = rand_r(&state) % 4; n > 0; n--) {
            const double x = values[rand_r(&state) % COUNT(values)];
            const double y = values[rand_r(&state) % COUNT(values)];
            stg_plot_interval(&plot, x, y, y / 2, y * 2);
        }
        stg_plot_slope(&plot, 1);
        if (stg_plot_draw(&plot, &site, "range.svg", &error) != STG_OK)
            fail_msg("seed %u: %s", seed, error.message);
    }
}

TEST(plots_drawn_together_are_those_drawn_alone)
{
    stg_error error;
    const stg_site site = scratch_site();
    stg_plot plots[3] = {line_plot("first"), line_plot("second"), line_plot("second")};
    plots[0].y.scale = STG_LOG;
    assert_ok(stg_plots_draw(plots, (const char *const[]){"1.svg", "2.svg"}, 2, &site, &error));
    assert_ok(stg_plot_draw(&plots[2], &site, "alone.svg", &error));
    assert_holds("1.svg", "first");
    /* Groups only set the pen, which gnuplot does not do twice. */
    assert_int_equal(system("grep -v '</*g' 2.svg >drawn && grep -v '</*g' alone.svg | cmp drawn"),
                     0);
}

/* Puts this script in gnuplot's place, or no gnuplot at all. Returns the PATH for restore_path. */
static char *replace_gnuplot(const char *script)
{
    char *path = stg_format("%s", getenv("PATH"));
    mkdir("bin", 0777);
    unlink("bin/gnuplot");
    if (script) {
        write_text("bin/gnuplot", script);
        chmod("bin/gnuplot", 0755);
    }
    setenv("PATH", "bin", 1);
    return path;
}

static void restore_path(char *path)
{
    setenv("PATH", path, 1);
    free(path);
}

TEST(each_cell_gets_the_pixels_of_its_area)
{
    /* A unit square, and two triangles of which one has no value. */
    json_t *field = json_loads("{\"vertices\": [[0,0], [1,0], [2,0], [0,1], [1,1], [2,1]],"
                               " \"cells\": [[0,1,4,3], [1,2,5], [1,5,4]],"
                               " \"rho\": [1.25, 3.75, null]}",
                               0, NULL);
    stg_page page = open_page("title");
    stg_page_field(&page, field, "rho", "density", "field.svg");
    char *path = replace_gnuplot("#!/bin/sh\n/bin/cat >input.gp; echo '</svg>'\n");
    stg_page_field(&page, field, "rho", "density", "unused.svg");
    restore_path(path);
    close_page(&page);
    assert_well_formed("field.svg");
    assert_holds("field.svg", "density");
    const double square = occurrences("input.gp", "1.25");
    /* An edge may gain or lose a pixel in each of its 200 rows: under 1% of a cell. */
    assert_near(occurrences("input.gp", "3.75") / square, 0.5, 0.01);
    assert_near(occurrences("input.gp", "NaN") / square, 0.5, 0.01);
    json_decref(field);
}

static void assert_plot_fails(const char *script, const char *cause)
{
    stg_error error;
    write_text("kept.svg", "earlier");
    stg_page page = open_page("title");
    stg_plot plot = line_plot("text");
    char *path = replace_gnuplot(script);
    stg_page_plot(&page, &plot, "kept.svg");
    restore_path(path);
    assert_int_equal(stg_page_close(&page, &error), STG_FAILED);
    assert_non_null(strstr(error.message, cause));
    assert_holds("page.html", cause);
    assert_int_equal(occurrences("page.html", "<img"), 0);
    assert_holds("kept.svg", "earlier");
}

TEST(a_failure_of_gnuplot_is_reported)
{
    assert_plot_fails(NULL, "cannot start gnuplot");
    assert_plot_fails("#!/bin/sh\necho '<svg>a whole one</svg>'; echo oops >&2; exit 1\n", "oops");
    assert_plot_fails("#!/bin/sh\necho '<svg>cut short by a full disk'\n", "no whole picture");
}

TEST(too_many_series_are_an_error)
{
    stg_error error;
    const stg_site site = scratch_site();
    stg_plot plot = {0};
    for (int i = 0; i <= STG_MAX_SERIES; i++)
        stg_plot_series(&plot, STG_LINE, "%d", i);
    assert_int_equal(stg_plot_draw(&plot, &site, "many.svg", &error), STG_FAILED);
}

TEST(csv_and_latex_keep_text_as_text)
{
    static const stg_column columns[] = {{"name", "name", "name", "name", STG_AS_TEXT},
                                         {"x", "x", "$x$", "x", STG_AS_SCIENTIFIC},
                                         {0}};
    json_t *rows = json_pack("[{ss sf} {ss sn}]", "name", "=1+\"a\",b", "x", 0.1 + 0.2, "name",
                             "[\\input{x}_50% & $<#~^", "x");
    stg_page page = open_page("title");
    stg_table_export(&page, columns, rows, "table");
    close_page(&page);
    assert_holds("table.csv", "name,x\n\"'=1+\"\"a\"\",b\",0.30000000000000004\n"
                              "[\\input{x}_50% & $<#~^,\n");
    assert_holds("table.tex",
                 " & $3.00 \\times 10^{-1}$ \\\\\n{[}\\textbackslash{}input\\{x\\}\\_50\\% "
                 "\\& \\$\\textless{}\\#\\textasciitilde{}\\textasciicircum{} & -- \\\\\n");
    json_decref(rows);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_string_is_escaped_and_numbers_are_as_printf),
        cmocka_unit_test(an_unknown_conversion_is_an_error),
        cmocka_unit_test(gnuplot_shows_text_as_it_is),
        cmocka_unit_test(points_that_cannot_be_shown_are_counted),
        cmocka_unit_test(a_slope_has_its_slope_and_lies_below_the_points),
        cmocka_unit_test(any_range_can_be_drawn),
        cmocka_unit_test(plots_drawn_together_are_those_drawn_alone),
        cmocka_unit_test(each_cell_gets_the_pixels_of_its_area),
        cmocka_unit_test(a_failure_of_gnuplot_is_reported),
        cmocka_unit_test(too_many_series_are_an_error),
        cmocka_unit_test(csv_and_latex_keep_text_as_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
