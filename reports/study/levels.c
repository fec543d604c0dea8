#include "reports/study/levels.h"

#include "reports/draw/symbols.h"
#include "reports/study/curves.h"
#include "verify/record/measurement.h"

json_t *stg_order_view(const json_t *record, const char *key, int norm)
{
    json_t *order = stg_member(record, stg_norm_key("orders", norm).text, key);
    json_t *view = json_is_object(order) ? json_copy(order) : json_object();
    const json_t *checks = json_object_get(record, "checks");
    json_t *check = stg_named(checks, stg_order_check_name(key, norm, false).text);
    json_t *last = stg_named(checks, stg_order_check_name(key, norm, true).text);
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

/* The columns of the table of levels, and the texts that they point to. */
typedef struct {
    stg_column column[2 + 2 * STG_SHOWN_FIELDS + 1];
    stg_phrase heading[2 * STG_SHOWN_FIELDS], error[STG_SHOWN_FIELDS], order[STG_SHOWN_FIELDS];
    stg_phrase csv_header;
} level_table;

static void lay_out(level_table *table, const char *noun, bool in_time, int norm)
{
    *table = (level_table){{{">cells", "{level.cells:.0f}"}, {">h", "{level.mean_h:.2e}"}},
                           .csv_header = {"cells,h"}};
    if (in_time) {
        table->column[1] = (stg_column){">δt", "{level.dt:.2e}"};
        table->csv_header = (stg_phrase){"cells,dt"};
    }
    for (int f = 0; f < STG_SHOWN_FIELDS; f++) {
        const stg_shown_field *field = &stg_shown_fields[f];
        table->heading[f] =
            stg_phrase_of(">%s%s%s of %s", norm == STG_L1 ? "" : stg_norms[norm].symbol,
                          norm == STG_L1 ? "" : " ", noun, field->symbol);
        table->heading[STG_SHOWN_FIELDS + f] = stg_phrase_of(">order of %s", field->symbol);
        table->error[f] = stg_phrase_of("{errors.%s:.2e}", field->key);
        table->order[f] = stg_phrase_of("{orders.%s:.2f}", field->key);
        table->column[2 + 2 * f] = (stg_column){table->heading[f].text, table->error[f].text};
        table->column[3 + 2 * f] =
            (stg_column){table->heading[STG_SHOWN_FIELDS + f].text, table->order[f].text};
        table->csv_header =
            stg_phrase_of("%s,%s_%s,%s_%s", table->csv_header.text, stg_norm_key(noun, norm).text,
                          field->key, stg_norm_key("order", norm).text, field->key);
    }
}

void stg_show_levels(stg_page *page, const json_t *view)
{
    const json_t *record = json_object_get(view, "record");
    const bool exact = !stg_json_at(record, "levels.1.differences");
    if (!stg_text_is(record, "kind", "converge"))
        return;
    const int norm = stg_recorded_norm(record);
    json_t *rows = level_rows(record, norm);
    level_table table;
    lay_out(&table, exact ? "error" : "difference", stg_refines_time(record), norm);
    stg_html(page, view,
             exact ? ""
             : stg_refines_time(record)
                 ? "<p>The mesh stays and the step is halved, so the differences "
                   "between levels give the order in time.</p>\n"
                 : "<p>This problem has no exact solution, so each level is compared with the "
                   "one before. That shows convergence, but not to the right solution.</p>\n");
    stg_page_headed_table(page, table.column, rows, stg_entry_file(view, "", "").text,
                          table.csv_header.text);
    json_decref(rows);
}

void stg_show_fitted_orders(stg_page *page, const json_t *view)
{
    const json_t *record = json_object_get(view, "record");
    if (!stg_text_is(record, "kind", "converge"))
        return;
    const size_t start = stg_page_length(page);
    stg_html(page, NULL, "<div class=\"tiles\">\n");
    for (int f = 0; f < STG_SHOWN_FIELDS; f++)
        stg_html_new(
            page,
            json_pack("[so]", stg_shown_fields[f].noun,
                      stg_order_view(record, stg_shown_fields[f].key, stg_recorded_norm(record))),
            "<div>order of the {0}<strong>{#1}" STG_ORDER "{/}</strong></div>\n");
    stg_html(page, NULL, "</div>\n");
    stg_page_explain(page, start);
}
