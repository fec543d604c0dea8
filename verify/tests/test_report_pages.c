/* Pages, plots and tables: users' text stays text, and no failure is hidden. */
#include <sys/stat.h>
#include <unistd.h>

#include "base/folder.h"
#include "base/inventory.h"
#include "base/text.h"
#include "reports/draw/field.h"
#include "reports/draw/table.h"
#include "verify/record/picture.h"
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

static void draw(stg_plot *plot, const char *file)
{
    stg_page page;
    open_page(&page, "title");
    stg_page_plot(&page, plot, file);
    close_page(&page);
}

static void assert_filled(const char *json, const char *markup, const char *expected)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    json_t *scope = json_loads(json, JSON_DECODE_ANY, NULL);
    stg_fill(stream, scope, markup);
    fclose(stream);
    assert_string_equal(text, expected);
    free(text);
    json_decref(scope);
}

TEST(markup_is_filled_and_text_stays_text)
{
    assert_filled("\"<a href=\\\"x\\\">&'ρ\\u0001{0}\"", "<b>{.}</b>",
                  "<b>&lt;a href=&quot;x&quot;&gt;&amp;&#39;ρ\uFFFD{0}</b>");
    assert_filled("[1234, 0.25, 1e-7, null]", "{0:.2e} {1:.1f} {2} {3:.3g}|{3}|{4}",
                  "1.23e+03 0.2 1e-07 –||");
    assert_filled("[0, \"\", [], false, \"a\"]", "{?0}y{/}{?1}y{:}n{/}{?2}y{:}n{/}{?3}y{:}n{/}",
                  "ynnn");
    assert_filled("[\"a\", \"b\"]", "{#.}{?.=b}B{:}{?.=c}C{:}{.}{/}{/},{/}.", "a,B,.");
    assert_filled("{\"a\": {\"b\": [[1, 2], [3]]}}", "{#a}{#b}({#.}{.}{/}){/}{/}{#c}{.}{/}!",
                  "(12)(3)!");
    stg_page page;
    open_page(&page, "<i>");
    close_page(&page);
    assert_holds("page.html", "<h1>&lt;i&gt;</h1>");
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
        {"a color=\"black\"", NULL},
        {"]]>", "]]\u2060>"},
        {"<b> & </svg>", "&lt;b> &amp; &lt;/svg>"},
        {"a\n!touch ran\nEND", "a?!touch ran?END"},
        {"&#x0; \\U+0041 \\", "&amp;\u2060#x0; \\\u2060U+0041 \\"},
        {"\xff\xc0\x80\xef\xbf\xbf\xed\xa0\x80", "?????????"}};
    for (int i = 0; i < COUNT(texts); i++) {
        stg_plot plot = line_plot(texts[i][0]);
        draw(&plot, "text.svg");
        assert_well_formed("text.svg");
        /* The title, both axes, the tick and the key. */
        assert_int_equal(occurrences("text.svg", texts[i][texts[i][1] != NULL]), 5);
        assert_false(stg_is_file("ran"));
    }
}

TEST(points_that_cannot_be_shown_are_counted)
{
    stg_plot plot = {.title = "", .x = STG_AXIS("x"), .y = STG_LOG_AXIS("y")};
    const double values[] = {1, NAN, 0, -1, INFINITY, 2};
    stg_plot_series(&plot, STG_LINE, "line");
    for (int i = 0; i < COUNT(values); i++)
        stg_plot_point(&plot, i, values[i]);
    for (int i = 0; i < STG_MAX_SERIES; i++)
        stg_plot_series(&plot, STG_LINE, "%d", i);
    stg_plot_point(&plot, 1, 1);
    draw(&plot, "gaps.svg");
    assert_holds("gaps.svg", "5 points missing");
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
    free(plot.data);
}

TEST(any_range_can_be_drawn)
{
    static const double values[] = {0,     1,      1 + 1e-15, 1 + 1e-8, 1.5,   -3,
                                    1e-17, 5e-324, 1e-249,    1e249,    1e308, NAN};
    stg_page page;
    open_page(&page, "title");
    for (unsigned seed = 1; seed <= 42; seed++) {
        unsigned state = seed;
        stg_plot plot = {.title = "",
                         .x = {.label = "x", .scale = (stg_scale)(seed % 2)},
                         .y = {.label = "y", .scale = (stg_scale)(seed / 2 % 2)}};
        stg_plot_series(&plot, (stg_stroke)(seed % 7), "series");
        for (int n = rand_r(&state) % 4; n > 0; n--) {
            const double x = values[rand_r(&state) % COUNT(values)];
            const double y = values[rand_r(&state) % COUNT(values)];
            stg_plot_interval(&plot, x, y, y / 2, y * 2);
        }
        stg_plot_slope(&plot, 1);
        stg_page_plot(&page, &plot, stg_phrase_of("range-%u.svg", seed).text);
    }
    close_page(&page);
    assert_well_formed("range-*.svg");
}

TEST(plots_drawn_together_are_those_drawn_alone)
{
    stg_plot plots[3] = {line_plot("first"), line_plot("second"), line_plot("second")};
    stg_page page;
    open_page(&page, "title");
    plots[0].y.scale = STG_LOG;
    stg_page_plot(&page, &plots[0], "1.svg");
    stg_page_plot(&page, &plots[1], "2.svg");
    close_page(&page);
    draw(&plots[2], "alone.svg");
    assert_holds("1.svg", "first");
    assert_int_equal(system("cmp 2.svg alone.svg"), 0);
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
    json_t *run =
        json_loads("{\"field\": {\"vertices\": [[0,0], [1,0], [2,0], [0,1], [1,1], [2,1]],"
                   " \"cells\": [[0,1,4,3], [1,2,5], [1,5,4]],"
                   " \"rho\": [1.25, 3.75, null]}}",
                   0, NULL);
    json_t *picture = stg_field_picture(json_object_get(run, "field"), "rho", 80000);
    double pixels[128] = {0};
    STG_EACH (row, json_object_get(picture, "rows"))
        for (const char *shade = json_string_value(row); *shade; shade++)
            pixels[(int)*shade]++;
    assert_true(stg_json_number(picture, "range.0") == 1.25);
    assert_true(stg_json_number(picture, "range.1") == 3.75);
    /* An edge may gain or lose a pixel in each of its 200 rows: under 1% of a cell. */
    assert_near(pixels[STG_FIRST_SHADE + STG_SHADES - 1] / pixels[STG_FIRST_SHADE], 0.5, 0.01);
    assert_near(pixels[' '] / pixels[STG_FIRST_SHADE], 0.5, 0.01);
    assert_true(stg_json_text(picture, "rows.0")[300] != ' '); /* the rows go upward */

    stg_page page;
    open_page(&page, "title");
    stg_page_field(&page, (stg_field_figure){"density", "", run, "rho", 0, 0}, "field.svg");
    stg_page_mesh(&page, "mesh", "", json_object_get(run, "field"), "mesh.svg");
    close_page(&page);
    assert_well_formed("field.svg mesh.svg");
    assert_holds("field.svg", "density");
    json_decref(picture);
    json_decref(run);
}

TEST(only_the_finest_level_keeps_its_pictures)
{
    /* Three levels cannot tell, so one is added. The budget is far more than that needs. */
    json_t *record =
        stagger_json(0, "converge --problem sod --mesh perturbed --cells 32x2 --strip "
                        "--levels 3 --within 0.007 --budget 600 --plot-data --compact");
    assert_non_null(stg_json_at(record, "levels.3.pictures"));
    assert_null(stg_json_at(record, "levels.2.pictures"));
    json_decref(record);
}

TEST(records_keep_every_cell_unless_compact)
{
    write_text("tube.study", "tube: identities --problem sod --cells 8x2\n");
    write_text("standard.study", "include tube\n");
    json_decref(stagger_json(0, "report --study tube.study --out full-own"));
    json_decref(stagger_json(0, "report --out full-standard --detail full"));
    json_decref(stagger_json(0, "nightly --study standard --out site"));
    assert_int_equal(system("jq -se 'map(.field.p, .profile.p | length) == [range(6) | 16]' "
                            "full-*/records/tube*.json site/latest/tube*.json >/dev/null"),
                     0);
    json_decref(stagger_json(0, "report --study tube.study --out small-own --detail compact"));
    json_decref(stagger_json(0, "report --out small-standard"));
    assert_int_equal(system("jq -se 'map(has(\"field\")) == [false, false]' "
                            "small-*/records/tube*.json >/dev/null"),
                     0);
    assert_refused("full or compact", "report --detail some");
    assert_int_equal(remove("standard.study"), 0);
}

TEST(a_compact_record_shows_what_a_whole_one_does)
{
    static const char run[] = "run --problem sedov --mesh perturbed --cells 40x40 --plot-data";
    json_t *whole = stagger_json(0, "%s", run), *compact = stagger_json(0, "%s --compact", run);
    json_t *picture = stg_field_picture(json_object_get(whole, "field"), "p", 9 * 1600);
    assert_true(json_equal(picture, stg_json_at(compact, "pictures.p")));
    assert_int_equal(json_array_size(stg_json_at(whole, "profile.x")), 1600);
    assert_true(json_array_size(stg_json_at(compact, "profile.x")) <= 300);
    double peaks[2] = {0};
    for (int i = 0; i < 2; i++)
        STG_EACH (value, stg_json_at(i ? compact : whole, "profile.rho"))
            peaks[i] = fmax(peaks[i], json_number_value(value));
    assert_true(peaks[0] > 1 && peaks[0] == peaks[1]);
    json_decref(picture);
    json_decref(compact);
    json_decref(whole);
}

static void assert_plot_fails(const char *script, const char *cause)
{
    stg_error error;
    write_text("stale.svg", "earlier");
    assert_ok(stg_inventory_add(".", "stale.svg", "stale.svg", &error));
    stg_page page;
    open_page(&page, "title");
    stg_plot plot = line_plot("text");
    stg_page_verdict(&page, "pass", "Pass", "");
    stg_page_plot(&page, &plot, "stale.svg");
    char *path = replace_gnuplot(script);
    const stg_status status = stg_page_close(&page, "page.html", &error);
    restore_path(path);
    assert_int_equal(status, STG_FAILED);
    assert_non_null(strstr(error.message, cause));
    assert_holds("page.html", cause);
    assert_int_equal(occurrences("page.html", "verdict pass"), 0);
    assert_false(stg_is_file("stale.svg"));
}

TEST(a_failure_of_gnuplot_is_reported)
{
    assert_plot_fails(NULL, "cannot run");
    assert_plot_fails("#!/bin/sh\nprintf '<svg><text>\\005</text></svg>\\n'\n", "well-formed");
    assert_plot_fails("#!/bin/sh\necho '<svg>a whole one</svg>'; echo oops >&2; exit 1\n", "oops");
    assert_plot_fails("#!/bin/sh\necho '<svg>cut short by a full disk'\n", "no whole picture");
}

TEST(one_table_gives_html_csv_and_latex_and_text_stays_text)
{
    static const stg_column columns[] = {{"<name>", "<b>{name}</b>"}, {">θ₁", "{x:.2e}"}, {0}};
    json_t *rows = json_pack("[{ss sf} {ss sn}]", "name", "=1+\"a\",b", "x", 0.1 + 0.2, "name",
                             "[\\input{x}_50% & é日--", "x");
    stg_page page;
    open_page(&page, "title");
    stg_page_headed_table(&page, columns, rows, "table", "name,x");
    close_page(&page);
    assert_holds("page.html", "<th>&lt;name&gt;</th><th class=\"n\">θ₁</th>");
    assert_holds(
        "page.html",
        "<td><b>=1+&quot;a&quot;,b</b></td><td data-label=\"θ₁\" class=\"n\">3.00e-01</td>");
    assert_holds("page.html", "<b>θ₁</b> largest ratio");
    assert_int_equal(occurrences("page.html", "θ₂"), 0);
    assert_holds("tables/table.csv", "name,x\n\"'=1+\"\"a\"\",b\",0.30000000000000004\n"
                                     "[\\input{x}_50% & é日--,\n");
    assert_holds("tables/table.tex", "$<$name$>$ & $\\theta$$_1$ \\\\\n");
    assert_holds("tables/table.tex",
                 " & $3.00{\\times}10^{-1}$ \\\\\n{[}\\texttt{\\char92}input\\{x\\}"
                 "\\_50\\% \\& \\'{e}\\texttt{[U+65E5]}{-}- & -- \\\\\n");
    json_decref(rows);
}

TEST(a_cell_exports_its_number_or_else_the_text_that_it_shows)
{
    static const stg_column columns[] = {{"a, b", "<a href=\"{url}\">{name}</a><br>{?x}yes{/}"},
                                         {">x", "{@x:.1f}about {x:.0f} {name}"},
                                         {0}};
    json_t *rows = json_pack("[{ss ss sf}]", "url", "u", "name", "<b>&amp;", "x", 1.25);
    stg_page page;
    open_page(&page, "title");
    stg_page_table(&page, columns, rows, "mixed");
    assert_holds("tables/mixed.csv", "\"a, b\",x\n\"<b>&amp; yes\",1.25\n");
    /* A table that has lost its rows leaves no file to be taken for its own. */
    stg_page_table(&page, columns, NULL, "mixed");
    assert_false(stg_is_file("tables/mixed.csv") || stg_is_file("tables/mixed.tex"));
    close_page(&page);
    json_decref(rows);
}

TEST(a_command_is_written_for_the_readers_shell)
{
    static const stg_shell in_checkout = {{"build/stagger"}, {"/co"}},
                           installed = {.program = {"/my bin/stagger"}}, on_path = {0};
    const struct {
        const stg_shell *shell;
        const char *folder, *line;
    } cases[] = {{&in_checkout, "", "build/stagger run"},
                 {&in_checkout, "/co/a b", "(cd './a b' && \"$OLDPWD\"/build/stagger run)"},
                 {&in_checkout, "/cone", "(cd /cone && \"$OLDPWD\"/build/stagger run)"},
                 {&installed, "/co", "(cd /co && '/my bin/stagger' run)"},
                 {&on_path, "", "stagger run"}};
    for (int i = 0; i < COUNT(cases); i++) {
        char *line = stg_shell_command(cases[i].shell, "stagger run", cases[i].folder);
        assert_string_equal(line, cases[i].line);
        free(line);
    }
}

/* The area, by the shoelace formula, of a sketch's cells. */
static double area_of(const json_t *sketch)
{
    double sum = 0;
    STG_EACH (cell, json_object_get(sketch, "cells")) {
        STG_EACH (corner, cell) {
            const json_t *next = json_array_get(cell, (corner_at + 1) % json_array_size(cell));
            const json_t *vertices = json_object_get(sketch, "vertices");
            const json_t *a = json_array_get(vertices, (size_t)json_integer_value(corner));
            const json_t *b = json_array_get(vertices, (size_t)json_integer_value(next));
            sum += stg_json_number(a, "0") * stg_json_number(b, "1") -
                   stg_json_number(a, "1") * stg_json_number(b, "0");
        }
    }
    return sum / 2 * pow(stg_json_number(sketch, "unit"), 2);
}

TEST(a_record_has_its_coarsest_mesh_and_a_close_up_of_its_finest)
{
    json_t *record = stagger_json(
        0, "converge --problem taylor-green --cells 16x16 --levels 3 --plot-data --compact");
    /* A square's sides are whole numbers of the unit, and 11 by 11 squares lie in the close-up. */
    assert_near(area_of(stg_json_at(record, "levels.0.sketch")),
                number_at(record, "levels.0.measure"), 64 * DBL_EPSILON);
    assert_near(area_of(stg_json_at(record, "levels.2.close_up")),
                number_at(record, "levels.0.measure") * 121 / 4096, 64 * DBL_EPSILON);
    assert_null(stg_json_at(record, "levels.2.sketch"));
    json_decref(record);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(markup_is_filled_and_text_stays_text),
        cmocka_unit_test(only_the_finest_level_keeps_its_pictures),
        cmocka_unit_test(records_keep_every_cell_unless_compact),
        cmocka_unit_test(a_compact_record_shows_what_a_whole_one_does),
        cmocka_unit_test(gnuplot_shows_text_as_it_is),
        cmocka_unit_test(points_that_cannot_be_shown_are_counted),
        cmocka_unit_test(a_slope_has_its_slope_and_lies_below_the_points),
        cmocka_unit_test(any_range_can_be_drawn),
        cmocka_unit_test(plots_drawn_together_are_those_drawn_alone),
        cmocka_unit_test(each_cell_gets_the_pixels_of_its_area),
        cmocka_unit_test(a_failure_of_gnuplot_is_reported),
        cmocka_unit_test(one_table_gives_html_csv_and_latex_and_text_stays_text),
        cmocka_unit_test(a_cell_exports_its_number_or_else_the_text_that_it_shows),
        cmocka_unit_test(a_command_is_written_for_the_readers_shell),
        cmocka_unit_test(a_record_has_its_coarsest_mesh_and_a_close_up_of_its_finest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
