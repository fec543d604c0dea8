/* The whole study's tables, as CSV and LaTeX. */
#include "verify/report/sections.h"
#include "verify/report/table.h"

static const stg_column error_columns[] = {
    {"case", NULL, "case", "entry.name", STG_AS_TEXT},
    {"cells", NULL, "cells", "run.cells", STG_AS_WHOLE},
    {"h", NULL, "$h$", "run.h", STG_AS_SCIENTIFIC},
    {"steps", NULL, "steps", "run.steps", STG_AS_WHOLE},
    {"error_rho", NULL, "error of $\\rho$", "run.errors.rho", STG_AS_SCIENTIFIC},
    {"error_u", NULL, "error of $u$", "run.errors.u", STG_AS_SCIENTIFIC},
    {"error_p", NULL, "error of $p$", "run.errors.p", STG_AS_SCIENTIFIC},
    {"error_e", NULL, "error of $e$", "run.errors.e", STG_AS_SCIENTIFIC},
    {0}};

static const stg_column order_columns[] = {
    {"case", NULL, "case", "entry.name", STG_AS_TEXT},
    {"field", NULL, "field", "field", STG_AS_TEXT},
    {"order", NULL, "order", "order.value", STG_AS_FIXED},
    {"low", NULL, "95\\% from", "order.low", STG_AS_FIXED},
    {"high", NULL, "to", "order.high", STG_AS_FIXED},
    {"expected", NULL, "expected", "order.expected", STG_AS_FIXED},
    {"remark", NULL, "remark", "remark", STG_AS_TEXT},
    {0}};

static const stg_column mesh_columns[] = {
    {"case", NULL, "case", "entry.name", STG_AS_TEXT},
    {"cells", NULL, "cells", "run.cells", STG_AS_WHOLE},
    {"h", NULL, "$h$", "run.h", STG_AS_SCIENTIFIC},
    {"theta1", NULL, "$\\theta_1$", "run.theta1", STG_AS_FIXED},
    {"theta2", NULL, "$\\theta_2$", "run.theta2", STG_AS_FIXED},
    {0}};

static const stg_column check_columns[] = {{"check", NULL, "check", "name", STG_AS_TEXT},
                                           {"value", NULL, "value", "value", STG_AS_SCIENTIFIC},
                                           {"relation", NULL, "", "relation", STG_AS_TEXT},
                                           {"limit", NULL, "limit", "limit", STG_AS_SCIENTIFIC},
                                           {"status", NULL, "status", "status", STG_AS_TEXT},
                                           {0}};

static const char *remark_on(const json_t *order)
{
    if (json_is_true(json_object_get(order, "round_off")))
        return "round-off";
    return json_is_false(json_object_get(order, "asymptotic")) ? "not asymptotic" : "";
}

static json_t *order_rows(const json_t *cases)
{
    json_t *rows = json_array();
    for (size_t i = 0; i < json_array_size(cases); i++) {
        json_t *entry = json_array_get(cases, i);
        for (int f = 0; f < STG_REPORTED_FIELDS; f++) {
            const char *key = stg_reported_fields[f].key;
            json_t *order = stg_member(entry, "record.orders", key);
            if (order)
                json_array_append_new(rows, json_pack("{sO ss sO ss}", "entry", entry, "field", key,
                                                      "order", order, "remark", remark_on(order)));
        }
    }
    return rows;
}

static void offer(stg_page *page, const char *stem, const stg_column *columns, const json_t *rows,
                  const char *contents)
{
    stg_html(page, "<tr><td>%s</td><td class=\"n\">%zu</td><td>", contents, json_array_size(rows));
    stg_table_export(page, columns, rows, stem);
    stg_html(page, "</td></tr>\n");
}

void stg_show_exports(stg_page *page, const json_t *cases, const json_t *checks)
{
    json_t *runs = stg_mesh_rows(cases);
    json_t *orders = order_rows(cases);
    stg_page_table(page, "table|>rows|files");
    offer(page, "tables/meshes", mesh_columns, runs, "meshes, with h, θ₁ and θ₂");
    for (size_t i = json_array_size(runs); i-- > 0;)
        if (!stg_json_at(json_array_get(runs, i), "run.errors"))
            json_array_remove(runs, i);
    offer(page, "tables/errors", error_columns, runs, "L¹ errors of every run and level");
    offer(page, "tables/orders", order_columns, orders, "fitted orders, with their intervals");
    offer(page, "tables/checks", check_columns, checks, "every check, residuals included");
    stg_page_table_end(page);
    json_decref(runs);
    json_decref(orders);
}
