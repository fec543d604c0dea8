/* Pictures of meshes, and the page on their regularity. */
#include <math.h>
#include <string.h>

#include "meshes/families/family.h"
#include "reports/draw/field.h"
#include "reports/study/sections.h"

void stg_explain_families(stg_page *page, const json_t *views)
{
    json_t *used = json_array();
    for (const stg_family *const *family = stg_families; *family; family++) {
        bool is_used = false;
        STG_EACH (view, views)
            is_used |= stg_text_is(view, "record.case.mesh", (*family)->name);
        if (is_used && (*family)->is_random)
            json_array_append_new(used, json_pack("[ss]", (*family)->name, (*family)->summary));
    }
    stg_html_new(
        page, used,
        "{?.}<p class=\"key\">Random meshes: {#.}<span><b>{0}</b> has {1}.</span> {/}</p>\n{/}");
}

void stg_show_own_mesh(stg_page *page, const json_t *view)
{
    const json_t *finest = json_object_get(view, "run"),
                 *coarsest = stg_json_at(view, "record.levels.0");
    const json_t *whole = json_object_get(finest, "sketch") || !coarsest ? finest : coarsest;
    const char *mesh = stg_json_text(view, "mesh");
    json_t *alone = json_pack("[O]", view);
    stg_html(page, view,
             "<h2 id=\"mesh\">The mesh</h2>\n<p>It has {mesh}{?random}, with a jitter of "
             "{record.case.jitter} and the seed {record.case.seed:.0f}"
             "{?run.samples}, the first of {record.seeds} on each level{/}{/}.{?run.close_up}{:} "
             "Only 2D meshes are drawn.{/}</p>\n");
    stg_explain_families(page, alone);
    const stg_phrase of_whole =
        stg_phrase_of("%s, %.0f cells", whole == finest ? "The mesh" : "The coarsest mesh",
                      stg_json_number(whole, "cells"));
    const stg_phrase of_part =
        stg_phrase_of("Close-up of the %smesh, of %.0f cells", coarsest ? "finest " : "",
                      stg_json_number(finest, "cells"));
    const bool drawn = stg_page_mesh(page, of_whole.text, mesh, json_object_get(whole, "sketch"),
                                     stg_plot_file(view, "mesh").text);
    if (!drawn)
        stg_html(page, finest,
                 "{?close_up}<p class=\"note\">It has too many cells to draw whole.</p>\n{/}");
    stg_page_mesh(page, of_part.text, mesh, json_object_get(finest, "close_up"),
                  stg_plot_file(view, "close-up").text);
    json_decref(alone);
}

void stg_show_mesh(stg_page *page, const json_t *view)
{
    const json_t *record = json_object_get(view, "record");
    const stg_phrase regularity =
        stg_phrase_of("regularity θ₁ = %.3g, θ₂ = %.3g", stg_json_number(record, "theta1"),
                      stg_json_number(record, "theta2"));
    stg_page_mesh(page, stg_json_text(view, "mesh"), regularity.text,
                  json_object_get(record, "field"), stg_plot_file(view, "cells").text);
}

static json_t *range_of(const json_t *rows, const char *path)
{
    double low = NAN, high = NAN;
    STG_EACH (row, rows) {
        low = fmin(low, stg_json_number(row, path));
        high = fmax(high, stg_json_number(row, path));
    }
    const char *format = high < 1000 ? ".3g" : ".9g";
    const stg_phrase from = stg_number_as(low, format), to = stg_number_as(high, format);
    return strcmp(from.text, to.text) == 0 ? json_string(from.text)
                                           : json_sprintf("%s to %s", from.text, to.text);
}

/* Of a `mesh` case, or else of the first case that has one. */
static void show_a_mesh(stg_page *page, const json_t *runs)
{
    /* A distorted mesh has its picture on the page of meshes and walls. */
    if (stg_json_at(runs, "0.run.case.distort"))
        return;
    STG_EACH (row, runs)
        if (stg_show_case_plot(page, json_object_get(row, "view"), "cells"))
            return;
    STG_EACH (row, runs)
        if (stg_show_case_plot(page, json_object_get(row, "view"), "mesh"))
            return;
}

void stg_section_meshes(stg_page *page, const json_t *views)
{
    static const stg_column columns[] = {{"family and shape", "{0}"},
                                         {">meshes", "{1}"},
                                         {">cells", "{2}"},
                                         {">largest diameter", "{3}"},
                                         {">θ₁", "{4}"},
                                         {">θ₂", "{5}"},
                                         {0}};
    json_t *runs = stg_runs_with(views, "theta1"), *kinds = STG_GROUPS(runs, "view.mesh");
    json_t *rows = json_array();
    STG_EACH (kind, kinds)
        json_array_append_new(rows,
                              json_pack("[s i o o o o]", stg_json_text(kind, "0.view.mesh"),
                                        (int)json_array_size(kind), range_of(kind, "run.cells"),
                                        range_of(kind, "run.h"), range_of(kind, "run.theta1"),
                                        range_of(kind, "run.theta2")));
    stg_html(page, NULL,
             "<p class=\"note\">The paper's theorems need the regularity parameters θ₁ and θ₂ to "
             "stay bounded as the largest diameter tends to 0.</p>\n");
    stg_page_table(page, columns, rows, "regularity");
    stg_explain_families(page, views);
    STG_EACH (kind, kinds)
        show_a_mesh(page, kind);
    json_decref(rows);
    json_decref(kinds);
    json_decref(runs);
}
