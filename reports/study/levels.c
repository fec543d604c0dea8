#include "reports/study/levels.h"

#include "reports/study/curves.h"
#include "verify/record/measurement.h"

json_t *stg_order_view(const json_t *record, const char *key, int norm)
{
    json_t *order = stg_member(record, stg_norm_key("orders", norm).text, key);
    json_t *view = json_is_object(order) ? json_copy(order) : json_object();
    const json_t *checks = json_object_get(record, "checks");
    const stg_phrase name = stg_phrase_of("order-%s%s%s", key, norm == STG_L1 ? "" : "-",
                                          norm == STG_L1 ? "" : stg_norms[norm].name);
    json_t *check = stg_named(checks, name.text),
           *last = stg_named(checks, stg_phrase_of("%s-last", name.text).text);
    const json_t *worse = stg_text_is(last, "status", "fail") ? last : check;
    const double spread = (stg_json_number(order, "high") - stg_json_number(order, "low")) / 2;
    const char *tone = stg_flag(worse, "inconclusive")        ? "tinted warn"
                       : stg_text_is(worse, "status", "fail") ? "tinted fail"
                       : stg_text_is(worse, "status", "skip") ? "tinted skip"
                                                              : "";
    json_object_update_new(view, json_pack("{sO* ss so sb}", "check", check, "tone", tone, "spread",
                                           stg_json_real(spread), "early",
                                           json_is_false(json_object_get(order, "asymptotic"))));
    return view;
}

static json_t *level_rows(const json_t *record, int norm)
{
    json_t *rows = json_array();
    STG_EACH (level, json_object_get(record, "levels"))
        json_array_append_new(
            rows,
            json_pack("{sO sO* sO*}", "level", level, "errors",
                      json_object_get(level, stg_norm_key(stg_errors_key(record), norm).text),
                      "orders", json_object_get(level, stg_norm_key("local_orders", norm).text)));
    return rows;
}

#define LEVEL_COLUMNS(noun)                                                         \
    {                                                                               \
        {">cells", "{level.cells:.0f}"}, {">h", "{level.mean_h:.2e}"},              \
            {">" noun " of ρ", "{errors.rho:.2e}"}, {">order", "{orders.rho:.2f}"}, \
            {">" noun " of u", "{errors.u:.2e}"}, {">order", "{orders.u:.2f}"},     \
            {">" noun " of p", "{errors.p:.2e}"}, {">order", "{orders.p:.2f}"},     \
            {">" noun " of e", "{errors.e:.2e}"}, {">order", "{orders.e:.2f}"},     \
        {                                                                           \
            0                                                                       \
        }                                                                           \
    }

void stg_show_levels(stg_page *page, const json_t *view)
{
    static const stg_column errors[] = LEVEL_COLUMNS("error");
    static const stg_column differences[] = LEVEL_COLUMNS("difference");
    const json_t *record = json_object_get(view, "record");
    const bool exact = !stg_json_at(record, "levels.1.differences");
    if (!stg_text_is(record, "kind", "converge"))
        return;
    const int norm = stg_recorded_norm(record);
    json_t *rows = level_rows(record, norm);
    if (norm != STG_L1)
        stg_html_new(page, json_string(stg_norms[norm].symbol),
                     "<p>This table is in the {.} norm.</p>\n");
    stg_html(page, view,
             exact ? ""
                   : "<p>This problem has no exact solution, so each level is compared with the "
                     "one before. That shows convergence, but not to the right solution.</p>\n");
    stg_page_table(page, exact ? errors : differences, rows);
    stg_html(page, NULL, "<p>Fitted orders (and those expected): ");
    for (int f = 0; f < STG_SHOWN_FIELDS; f++)
        stg_html_new(page,
                     json_pack("[so]", stg_shown_fields[f].symbol,
                               stg_order_view(record, stg_shown_fields[f].key, norm)),
                     "<span class=\"order\">{0}: {#1}" STG_ORDER "{/}</span>");
    stg_page_export(page, exact ? errors : differences, rows,
                    stg_entry_file(view, "tables/", "").text,
                    exact ? "cells,h,error_rho,order_rho,error_u,order_u,error_p,order_p,error_e,"
                            "order_e"
                          : "cells,h,difference_rho,order_rho,difference_u,order_u,difference_p,"
                            "order_p,difference_e,order_e");
    stg_html(page, NULL, "</p>\n");
    json_decref(rows);
}
