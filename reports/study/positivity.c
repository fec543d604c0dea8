/* The least rho, e and R and the worst drift: of a study, of one case, and case by case. */
#include "reports/study/sections.h"
#include "verify/study/extremes.h"

/* For one of the extremes, once it is described. */
#define VALUE "<span{?fault} class=\"tinted fail\"{/}>{?value}{value:.3g}{:}not a number{/}</span>"

/* Why a passing run may have this R, or NULL. */
static const char *excuse_for(const json_t *R)
{
    if (!(stg_json_number(R, "value") < 0) || !stg_flag(R, "passed"))
        return NULL;
    return stg_flag(R, "judged") ? "it is the round-off of the terms of R."
                                 : "that case's scheme does not promise R ≥ 0. The sign of R only "
                                   "serves to keep e positive, and e is checked itself.";
}

/* Adds to each extreme its `fault` and the `page` of its case, and to R its `excuse`. */
static json_t *described(json_t *extremes, const json_t *views, bool of_control)
{
    const char *key = NULL;
    json_t *extreme = NULL, *R = json_object_get(extremes, "R");
    json_object_foreach (extremes, key, extreme) {
        const bool fails = stg_text_is(extreme, "status", "fail") ||
                           json_is_null(json_object_get(extreme, "value"));
        const json_t *view = stg_named(views, stg_json_text(extreme, "case"));
        json_object_set_new(extreme, "fault", json_boolean(fails && !of_control));
        json_object_set(extreme, "page", json_object_get(view, "page"));
    }
    if (excuse_for(R))
        json_object_set_new(R, "excuse", json_string(excuse_for(R)));
    return extremes;
}

/* Takes the extremes. */
static void show_tiles(stg_page *page, json_t *extremes)
{
    const bool in_double = json_object_get(extremes, "drift");
    const struct {
        const char *key, *label, *second, *second_label;
    } tiles[] = {{"rho", "least density ρ", "", ""},
                 {"e", "least internal energy e", "", ""},
                 {"R", "least remainder R", "promised_R", "Where R ≥ 0 is promised"},
                 {in_double ? "drift" : "drift_in_float", "worst drift",
                  in_double ? "drift_in_float" : "", "In float"}};
    stg_html(page, extremes, "{?.}<div class=\"tiles\">\n{/}");
    for (size_t t = 0; t < sizeof tiles / sizeof *tiles; t++)
        stg_html_new(
            page,
            json_pack("[sO?sO?]", tiles[t].label, json_object_get(extremes, tiles[t].key),
                      tiles[t].second_label, json_object_get(extremes, tiles[t].second)),
            "{?1}<div>{0}{#1}{?total}, of {total}{/}<strong>" VALUE "</strong>"
            "{?page}<a href=\"{page}\">{case}</a>{:}on {cells:.0f} cells{/}"
            "{?total}{?judged}{:}<p>Not judged: <code>run</code> has no check on it.</p>{/}{/}{/}"
            "{?3}<p>{2}: {#3}<a href=\"{page}\"><b>" VALUE "</b></a>{/}</p>{/}</div>\n{/}");
    stg_html_new(page, extremes,
                 "{?.}</div>\n{?R.excuse}<p class=\"callout skip\"><b>R = {R.value:.3g} is "
                 "allowed:</b> {R.excuse}</p>\n{/}"
                 "<p class=\"key\"><span><b>ρ</b> and <b>e</b> must stay above 0.</span> "
                 "<span><b>R</b> is the kinetic energy that a face loses "
                 "and that heats its cells; it is 0 in a uniform gas.</span> <span>A <b>drift</b> "
                 "is the relative change of a total "
                 "that should be conserved.</span></p>\n{/}");
}

void stg_show_extremes(stg_page *page, const json_t *views)
{
    json_t *extremes = described(stg_study_extremes(views), views, false);
    bool has_solver = false;
    STG_EACH (view, views)
        has_solver |= stg_json_at(view, "record.case.solver") != NULL;
    if (json_object_size(extremes) > 0)
        stg_html_new(page, json_boolean(has_solver),
                     "<p id=\"extremes\"><b>Over every step of every run</b>{?.}, or another "
                     "solver's last{/}, controls and claims apart:</p>\n");
    show_tiles(page, extremes);
}

static json_t *extremes_of_one(const json_t *view)
{
    return described(stg_case_extremes(view), NULL, stg_entry_is_control(view));
}

void stg_show_own_extremes(stg_page *page, const json_t *view)
{
    show_tiles(page, extremes_of_one(view));
}

void stg_show_least_remainder(stg_page *page, const json_t *views)
{
    json_t *extremes = stg_study_extremes(views);
    const json_t *view = stg_named(views, stg_json_text(extremes, "R.case"));
    if (view)
        stg_show_case_plot(page, view, "remainder");
    json_decref(extremes);
}

/* How far the minimum of e falls below its first value. */
static double depth_of(const json_t *view)
{
    return stg_json_number(view, "run.min.e") / stg_json_number(view, "run.history.e.0");
}

#define CELL(key) "{@" key ".value:.2g}{#" key "}" VALUE "{/}"

void stg_section_positivity(stg_page *page, const json_t *views)
{
    static const stg_column columns[] = {
        STG_CASE_COLUMNS,
        {">least ρ", CELL("own.rho")},
        {">least e", CELL("own.e")},
        {">least R", CELL("own.R")},
        {">worst drift", CELL("own.drift")},
        {"remark", "<span class=\"note\">{?own.R.excuse}R &lt; 0 is allowed: {own.R.excuse} {/}"
                   "{?own.drift_in_float}In float. {/}{#own.drift}{?judged}{:}The drift is not "
                   "judged.{/}{/}</span>"},
        {0}};
    json_t *rows = stg_rows_by_problem(views);
    const json_t *deepest = NULL;
    STG_EACH (view, views)
        if (stg_json_at(view, "run.history") && (!deepest || depth_of(view) < depth_of(deepest)))
            deepest = view;
    STG_EACH (row, rows) {
        json_t *own = extremes_of_one(row);
        json_object_set(own, "drift", json_object_get(own, "drift_in_float"));
        json_object_set_new(row, "own", own);
    }
    stg_show_extremes(page, views);
    stg_html(page, deepest,
             "{?.}<p class=\"note\">The plots are of the case with the least R, and of that in "
             "which e falls furthest. "
             "Every case's page has its own.</p>\n{/}");
    stg_show_least_remainder(page, views);
    if (deepest) {
        stg_show_case_plot(page, deepest, "minima");
        stg_show_case_plot(page, deepest, "e");
    }
    stg_html(page, NULL,
             "<h2>Case by case</h2>\n<p class=\"note\">Each figure is the worst of the case's "
             "levels and meshes.</p>\n");
    stg_page_table(page, columns, rows, "positivity");
    stg_explain_families(page, views);
    json_decref(rows);
}
