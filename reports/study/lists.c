/* The index's plain lists: of failures, controls, meshes and cases, and the tables for export. */
#include <math.h>
#include <string.h>

#include "reports/draw/field.h"
#include "reports/study/sections.h"

void stg_section_failures(stg_page *page, const json_t *views)
{
    STG_EACH (view, views) {
        stg_html(page, view,
                 "<h3>" STG_LINK " " STG_BADGE "</h3>\n"
                 "{?record.settle}<p class=\"callout warn\">{record.settle}</p>\n{/}");
        stg_page_checks(page, json_object_get(view, "failures"));
        stg_html(page, view, STG_COMMAND);
    }
}

void stg_section_controls(stg_page *page, const json_t *views)
{
    enum { LISTED = 4 };
    static const stg_column columns[] = {
        STG_CASE_COLUMNS,
        {"caught by", "<span class=\"name\">{#caught}<code>{name}</code> = {value:.3g}, needs "
                      "" STG_CHECK_LIMIT "<br>{/}{?more}and {more} more{/}</span>"},
        {"command", STG_COMMAND},
        {0}};
    json_t *rows = json_array();
    STG_EACH (view, views) {
        json_t *row = json_copy(view), *caught = json_array();
        int count = 0;
        STG_EACH (check, stg_json_at(view, "record.checks"))
            if (stg_text_is(check, "status", "fail") && !stg_flag(check, "inconclusive") &&
                count++ < LISTED)
                json_array_append(caught, check);
        json_object_set_new(row, "caught", caught);
        json_object_set_new(row, "more", count > LISTED ? json_integer(count - LISTED) : NULL);
        json_array_append_new(rows, row);
    }
    stg_html(page, NULL,
             "<p class=\"note\">These cases are wrong on purpose, to show that the checks can "
             "fail. One that no check catches fails the report.</p>\n");
    stg_page_table(page, columns, rows);
    json_decref(rows);
}

void stg_section_cases(stg_page *page, const json_t *views)
{
    static const stg_column columns[] = {
        STG_CASE_COLUMNS, {">seconds", "{seconds:.1f}"}, {"command", STG_COMMAND}, {0}};
    stg_page_table(page, columns, views);
}

/* A new array of {view, run}, for every run, level and `mesh` record that has this key. */
static json_t *runs_with(const json_t *views, const char *key)
{
    json_t *rows = json_array();
    STG_EACH (view, views) {
        json_t *record = json_object_get(view, "record");
        if (json_object_get(record, key))
            json_array_append_new(rows, json_pack("{sO sO}", "view", view, "run", record));
        STG_EACH (level, json_object_get(record, "levels"))
            if (json_object_get(level, key))
                json_array_append_new(rows, json_pack("{sO sO}", "view", view, "run", level));
    }
    return rows;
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

void stg_show_mesh(stg_page *page, const json_t *view, const json_t *run, const char *topic)
{
    const stg_phrase title =
        stg_phrase_of("%s: θ₁ = %.3g, θ₂ = %.3g", stg_json_text(view, "mesh"),
                      stg_json_number(run, "theta1"), stg_json_number(run, "theta2"));
    stg_html(page, NULL, "<figure>");
    stg_page_field(page, (stg_field_figure){.title = title.text, .run = run},
                   stg_plot_file(view, topic).text);
    stg_html(page, view, STG_COMMAND "</figure>\n");
}

/* Of the meshes that can be drawn, that of a `mesh` case, or else the first. */
static void show_mesh(stg_page *page, const json_t *rows)
{
    enum { LEGIBLE_CELLS = 1500 };
    const json_t *chosen = NULL;
    STG_EACH (row, rows)
        if (stg_json_at(row, "run.field") && stg_json_number(row, "run.cells") <= LEGIBLE_CELLS &&
            (!chosen ||
             (stg_text_is(row, "run.kind", "mesh") && !stg_text_is(chosen, "run.kind", "mesh"))))
            chosen = row;
    /* A distorted mesh has its picture on the page of meshes and walls. */
    if (chosen && !stg_json_at(chosen, "run.case.distort"))
        stg_show_mesh(page, json_object_get(chosen, "view"), json_object_get(chosen, "run"),
                      "mesh");
}

void stg_section_meshes(stg_page *page, const json_t *views)
{
    static const stg_column columns[] = {{"family and shape", "{0}"},
                                         {">meshes", "{1}"},
                                         {">cells", "{2}"},
                                         {">h", "{3}"},
                                         {">θ₁", "{4}"},
                                         {">θ₂", "{5}"},
                                         {0}};
    json_t *runs = runs_with(views, "theta1"), *kinds = STG_GROUPS(runs, "view.mesh");
    json_t *rows = json_array();
    STG_EACH (kind, kinds)
        json_array_append_new(rows,
                              json_pack("[s i o o o o]", stg_json_text(kind, "0.view.mesh"),
                                        (int)json_array_size(kind), range_of(kind, "run.cells"),
                                        range_of(kind, "run.h"), range_of(kind, "run.theta1"),
                                        range_of(kind, "run.theta2")));
    stg_html(page, NULL,
             "<p class=\"note\">The paper's theorems need the regularity parameters θ₁ and θ₂ to "
             "stay bounded as the mesh size h tends to 0.</p>\n");
    stg_page_table(page, columns, rows);
    STG_EACH (kind, kinds)
        show_mesh(page, kind);
    json_decref(rows);
    json_decref(kinds);
    json_decref(runs);
}

static json_t *order_rows(const json_t *views)
{
    json_t *rows = json_array();
    STG_EACH (view, views) {
        for (int f = 0; f < STG_SHOWN_FIELDS; f++) {
            const char *key = stg_shown_fields[f].key;
            json_t *order = stg_member(view, "record.orders", key);
            const bool early = json_is_false(json_object_get(order, "asymptotic"));
            const char *remark = stg_flag(order, "round_off") ? "round-off"
                                 : early                      ? "not asymptotic"
                                                              : "";
            if (order)
                json_array_append_new(rows, json_pack("{sO ss sO ss}", "view", view, "field", key,
                                                      "order", order, "remark", remark));
        }
    }
    return rows;
}

/* Takes the rows. */
static void offer(stg_page *page, const char *contents, const stg_column *columns, json_t *rows,
                  const char *stem, const char *header)
{
    stg_html_new(page, json_pack("[si]", contents, (int)json_array_size(rows)),
                 "<li>{0}, in {1} rows:");
    stg_page_export(page, columns, rows, stem, header);
    stg_html(page, NULL, "</li>\n");
    json_decref(rows);
}

void stg_show_exports(stg_page *page, const json_t *views, const json_t *checks)
{
    static const stg_column meshes[] = {{"case", "{view.name}"},     {">cells", "{run.cells:.0f}"},
                                        {">h", "{run.h:.2e}"},       {">θ₁", "{run.theta1:.2f}"},
                                        {">θ₂", "{run.theta2:.2f}"}, {0}};
    static const stg_column errors[] = {{"case", "{view.name}"},
                                        {">cells", "{run.cells:.0f}"},
                                        {">h", "{run.mean_h:.2e}"},
                                        {">steps", "{run.steps:.0f}"},
                                        {">error of ρ", "{run.errors.rho:.2e}"},
                                        {">error of u", "{run.errors.u:.2e}"},
                                        {">error of p", "{run.errors.p:.2e}"},
                                        {">error of e", "{run.errors.e:.2e}"},
                                        {0}};
    static const stg_column orders[] = {
        {"case", "{view.name}"},         {"field", "{field}"},
        {">order", "{order.value:.2f}"}, {">95% from", "{order.low:.2f}"},
        {">to", "{order.high:.2f}"},     {">expected", "{order.expected:.2f}"},
        {"remark", "{remark}"},          {0}};
    static const stg_column all[] = {{"check", "{name}"},    {">value", "{value:.2e}"},
                                     {"", "{relation}"},     {">limit", "{limit:.2e}"},
                                     {"status", "{status}"}, {0}};
    stg_html(page, NULL, "<h2 id=\"tables\">Tables</h2>\n<ul>\n");
    offer(page, "Meshes, with h, θ₁ and θ₂", meshes, runs_with(views, "theta1"), "tables/meshes",
          "case,cells,h,theta1,theta2");
    offer(page, "The L¹ errors of every run and level", errors, runs_with(views, "errors"),
          "tables/errors", "case,cells,h,steps,error_rho,error_u,error_p,error_e");
    offer(page, "Fitted orders, with their intervals", orders, order_rows(views), "tables/orders",
          "case,field,order,low,high,expected,remark");
    offer(page, "Every check, residuals included", all, json_deep_copy(checks), "tables/checks",
          "check,value,relation,limit,status");
    stg_html(page, NULL, "</ul>\n");
}
