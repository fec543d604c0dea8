#include "verify/record/upgrade.h"

#include "verify/record/check.h"
#include "verify/record/measurement.h"
#include "verify/record/query.h"

/* Checks had no "unit". All the residuals, and nothing else, were held to the round-off limit. */
static void mark_residuals(json_t *value)
{
    const char *key = NULL;
    json_t *member = NULL;
    if (stg_text_is(value, "relation", "<=") &&
        stg_json_number(value, "limit") == STG_ROUND_OFF_LIMIT)
        json_object_set_new(value, "unit", json_string("epsilon"));
    json_object_foreach (value, key, member) {
        mark_residuals(member);
    }
    STG_EACH (item, value)
        mark_residuals(item);
}

static void add_mean_h(json_t *run)
{
    const double dimension = stg_json_number(run, "case.dimension");
    if (json_object_get(run, "measure") && dimension >= 1 && dimension <= 3)
        json_object_set_new(
            run, "mean_h",
            stg_json_real(stg_mean_cell_size(stg_json_number(run, "measure"),
                                             stg_json_number(run, "cells"), (int)dimension)));
}

static void add_local_orders(const json_t *record, const json_t *coarser, json_t *level)
{
    const char *errors = json_object_get(level, "differences") ? "differences" : "errors";
    double orders[STG_FIELDS];
    for (int f = 0; f < STG_FIELDS; f++) {
        const char *field = stg_field_names[f];
        orders[f] = stg_flag(stg_member(record, "orders", field), "round_off")
                        ? (double)NAN
                        : stg_order_between(stg_json_number(coarser, "mean_h"),
                                            stg_member_number(coarser, errors, field),
                                            stg_json_number(level, "mean_h"),
                                            stg_member_number(level, errors, field));
    }
    json_object_set_new(level, "local_orders", stg_fields_record(orders, NULL));
}

void stg_record_upgrade(json_t *record)
{
    const json_t *levels = json_object_get(record, "levels");
    bool is_current = json_object_get(record, "mean_h") || json_object_get(record, "norm");
    STG_EACH (check, json_object_get(record, "checks"))
        is_current |= stg_recorded_is_residual(check);
    if (is_current)
        return;
    mark_residuals(record);
    add_mean_h(record);
    STG_EACH (level, levels) {
        add_mean_h(level);
        if (level_at > 0)
            add_local_orders(record, json_array_get(levels, level_at - 1), level);
    }
}
