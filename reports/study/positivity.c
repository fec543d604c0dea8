/* The least rho, e and R and the worst drift: of a study, of one case, and case by case. */
#include "reports/study/sections.h"
#include "verify/study/extremes.h"

/* These are for one of stg_extremes_of. */
#define VALUE \
    "<span{?status=fail} class=\"tinted fail\"{/}>{?value}{value:.3g}{:}not a number{/}</span>"
#define PLACE "{?page}<a href=\"{page}\">{case}</a>{:}on {cells:.0f} cells{/}"
#define TILE(key, label, remark) \
    "{#" key "}<div>" label "<strong>" VALUE "</strong>" PLACE remark "</div>\n{/}"

/* Adds to each extreme whether it is negative, and the page of its case if that is among the views.
 */
static json_t *described(json_t *extremes, const json_t *views)
{
    const char *key = NULL;
    json_t *extreme = NULL;
    json_object_foreach (extremes, key, extreme) {
        json_object_set_new(extreme, "negative",
                            json_boolean(stg_json_number(extreme, "value") < 0));
        json_object_set(extreme, "page",
                        json_object_get(stg_named(views, stg_json_text(extreme, "case")), "page"));
    }
    json_object_set(json_object_get(extremes, "R"), "promised",
                    json_object_get(extremes, "promised_R"));
    json_object_set(json_object_get(extremes, "drift"), "in_float",
                    json_object_get(extremes, "drift_in_float"));
    return extremes;
}

static void show_tiles(stg_page *page, json_t *extremes)
{
    stg_html_new(
        page, extremes,
        "{?.}<div class=\"tiles\">\n" TILE("rho", "least density ρ",
                                           "") TILE("e", "least internal energy e", "")
            TILE("R", "least remainder R",
                 "{?promised}<p>Where R ≥ 0 is promised: {#promised}<a href=\"{page}\"><b>" VALUE
                 "</b></a>{/}</p>{/}")
                TILE("drift", "worst drift, of {total}",
                     "{#in_float}<p>In float: <a href=\"{page}\"><b>" VALUE
                     "</b></a></p>{/}") "{?drift}{:}" TILE("drift_in_float",
                                                           "worst drift, of {total}, in float",
                                                           "") "{/}</div>\n"
                                                               "{#R}{?negative}{?status=skip}<p "
                                                               "class=\"callout skip\"><b>R = "
                                                               "{value:.3g} is allowed:</b> that "
                                                               "case's scheme does not "
                                                               "promise R ≥ 0. The sign of R only "
                                                               "serves to keep e positive, and e "
                                                               "is checked itself.</p>\n{/}"
                                                               "{?status=pass}<p class=\"callout "
                                                               "skip\"><b>R = {value:.3g} is "
                                                               "allowed:</b> it is the round-off "
                                                               "of the terms of R.</p>\n{/}{/}{/}"
                                                               "<p class=\"key\"><span><b>ρ</b> "
                                                               "and <b>e</b> must stay above "
                                                               "0.</span> <span><b>R</b> is the "
                                                               "kinetic energy that a face loses "
                                                               "and that heats its cells; it is 0 "
                                                               "in a uniform gas.</span> <span>A "
                                                               "<b>drift</b> is the relative "
                                                               "change of a total "
                                                               "that should be "
                                                               "conserved.</span></p>\n{/}");
}

void stg_show_extremes(stg_page *page, const json_t *views)
{
    json_t *extremes = described(stg_study_extremes(views), views);
    stg_html(page, extremes,
             "{?.}<p id=\"extremes\"><b>Over every step of every run</b>, controls and claims "
             "apart:</p>\n{/}");
    show_tiles(page, extremes);
}

static json_t *extremes_of_one(const json_t *view)
{
    json_t *alone = json_pack("[O]", view), *extremes = described(stg_extremes_of(alone), NULL);
    json_decref(alone);
    return extremes;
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
        {"remark", "<span class=\"note\">{#own.R}{?negative}{?status=skip}R &lt; 0 is allowed: "
                   "this scheme does not promise its sign. {/}"
                   "{?status=pass}R &lt; 0 by round-off alone. {/}{/}{/}{?own.drift_in_float}In "
                   "float.{/}</span>"},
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
