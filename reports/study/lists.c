/* The plain lists: of failures, controls and cases, and the tables for export. */
#include "reports/study/sections.h"

void stg_section_failures(stg_page *page, const json_t *views)
{
    json_t *rows = stg_rows_by_problem(views);
    STG_EACH (view, rows) {
        stg_html(page, view,
                 "<h2>" STG_LINK " " STG_BADGE "</h2>\n"
                 "{?record.settle}<p class=\"callout warn\">{record.settle}</p>\n{/}");
        stg_page_checks(page, view, json_object_get(view, "failures"), false,
                        stg_table_name(view, "failures").text);
        stg_html(page, view, STG_COMMAND);
    }
    json_decref(rows);
}

json_t *stg_catching_checks(const json_t *view)
{
    json_t *caught = json_array();
    STG_EACH (check, stg_json_at(view, "record.checks"))
        if (stg_text_is(check, "status", "fail") && !stg_flag(check, "inconclusive"))
            json_array_append(caught, check);
    return caught;
}

void stg_section_controls(stg_page *page, const json_t *views)
{
    enum { LISTED = 4 };
    static const stg_column columns[] = {
        STG_CASE_COLUMNS,
        {"caught by", "<span class=\"name\">{#caught}<code>{name}</code> = {value:.3g}, needs "
                      "" STG_CHECK_LIMIT ".<br>{/}{?more}And {more} more.{/}</span>"},
        {"command", STG_COMMAND},
        {0}};
    json_t *rows = stg_rows_by_problem(views);
    STG_EACH (row, rows) {
        json_t *caught = stg_catching_checks(row);
        const json_int_t more = (json_int_t)json_array_size(caught) - LISTED;
        while (json_array_size(caught) > LISTED)
            json_array_remove(caught, LISTED);
        json_object_set_new(row, "caught", caught);
        json_object_set_new(row, "more", more > 0 ? json_integer(more) : NULL);
    }
    stg_html(page, NULL,
             "<p class=\"note\">These cases are wrong on purpose, to show that the checks can "
             "fail. One that no check catches fails the report.</p>\n");
    stg_page_table(page, columns, rows, "controls");
    json_decref(rows);
}

void stg_section_cases(stg_page *page, const json_t *views)
{
    static const stg_column columns[] = {
        STG_CASE_COLUMNS, {">seconds", "{seconds:.1f}"}, {"command", STG_COMMAND}, {0}};
    json_t *rows = stg_rows_by_problem(views);
    stg_page_table(page, columns, rows, "cases");
    stg_explain_families(page, views);
    json_decref(rows);
}

json_t *stg_runs_with(const json_t *views, const char *key)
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
                  const char *name, const char *header)
{
    stg_html_new(page, json_pack("[si]", contents, (int)json_array_size(rows)),
                 "<li>{0}, in {1} rows:");
    stg_page_export(page, columns, rows, name, header);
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
    static const stg_column minima[] = {{"case", "{view.name}"},
                                        {">cells", "{run.cells:.0f}"},
                                        {">least ρ", "{run.min.rho:.1e}"},
                                        {">least e", "{run.min.e:.1e}"},
                                        {">least R", "{run.min.R:.1e}"},
                                        {">mass drift", "{run.drift.mass:.1e}"},
                                        {">momentum drift", "{run.drift.momentum:.1e}"},
                                        {">energy drift", "{run.drift.energy:.1e}"},
                                        {0}};
    static const stg_column orders[] = {
        {"case", "{view.name}"},         {"field", "{field}"},
        {">order", "{order.value:.2f}"}, {">95% from", "{order.low:.2f}"},
        {">to", "{order.high:.2f}"},     {">expected", "{order.expected:.2f}"},
        {"remark", "{remark}"},          {0}};
    static const stg_column all[] = {{"check", "{name}"},        {">value", "{value:.2e}"},
                                     {"relation", "{relation}"}, {">limit", "{limit:.2e}"},
                                     {"status", "{status}"},     {0}};
    stg_html(page, NULL, "<h2 id=\"tables\">The whole study, to save</h2>\n<ul>\n");
    offer(page, "The size and regularity of every mesh", meshes, stg_runs_with(views, "theta1"),
          "meshes", "case,cells,h,theta1,theta2");
    offer(page, "The L¹ errors of every run and level", errors, stg_runs_with(views, "errors"),
          "errors", "case,cells,h,steps,error_rho,error_u,error_p,error_e");
    offer(page, "The least ρ, e and R and the drifts of every run and level", minima,
          stg_runs_with(views, "min"), "minima",
          "case,cells,min_rho,min_e,min_R,drift_mass,drift_momentum,drift_energy");
    offer(page, "Fitted orders, with their intervals", orders, order_rows(views), "orders",
          "case,field,order,low,high,expected,remark");
    offer(page, "Every check, residuals included", all, json_deep_copy(checks), "checks",
          "check,value,relation,limit,status");
    stg_html(page, NULL, "</ul>\n");
}
