#include "verify/record/measurement.h"

stg_phrase stg_norm_key(const char *stem, int norm)
{
    return stg_phrase_of("%s%s", stem, stg_norms[norm].suffix);
}

int stg_recorded_norm(const json_t *record)
{
    int norm = STG_L1;
    return stg_norm_named(stg_json_text(record, "norm"), &norm, &(stg_error){""}) == STG_OK
               ? norm
               : STG_L1;
}

json_t *stg_fields_record(const double values[STG_FIELDS], const bool has[STG_FIELDS])
{
    json_t *fields = json_object();
    for (int f = 0; f < STG_FIELDS; f++)
        if (!has || has[f])
            json_object_set_new(fields, stg_field_names[f], stg_json_real(values[f]));
    return fields;
}

void stg_put_errors(json_t *record, const char *stem, const stg_errors *errors)
{
    if (!errors->known)
        return;
    for (int norm = 0; norm < STG_NORMS; norm++)
        json_object_set_new(record, stg_norm_key(stem, norm).text,
                            stg_fields_record(errors->error[norm], errors->has));
    json_object_set_new(record, "scales", stg_fields_record(errors->scale, errors->has));
}

static void put_signed_error(json_t *group, const char *name, const stg_signed_error *of)
{
    if (isfinite(of->error))
        json_object_set_new(group, name,
                            json_pack("{sf so so so so so so}", "error", of->error, "scale",
                                      stg_json_real(of->scale), "noise", stg_json_real(of->noise),
                                      "doubt", stg_json_real(of->tolerance), "per_time",
                                      stg_json_real(of->per_time), "per_gamma",
                                      stg_json_real(of->per_gamma), "per_leak",
                                      stg_json_real(of->per_leak)));
}

static void put_group(json_t *record, const char *key, const char *const *names,
                      const stg_signed_error *of, int count)
{
    json_t *group = json_object();
    for (int k = 0; k < count; k++)
        put_signed_error(group, names[k], &of[k]);
    json_object_set_new(record, key, group);
}

void stg_put_measurement(json_t *record, const stg_measurement *measured)
{
    const stg_diagnostics *found = &measured->diagnostics;
    stg_put_errors(record, "errors", &measured->errors);
    if (measured->errors.known)
        json_object_set_new(record, "ranges",
                            stg_fields_record(measured->errors.range, measured->errors.has));
    if (!isnan(measured->spacing))
        json_object_set_new(record, "spacing", stg_json_real(measured->spacing));
    if (!isnan(measured->round_off))
        json_object_set_new(record, "round_off", stg_json_real(measured->round_off));
    if (!found->made)
        return;
    json_object_set_new(record, "precision", stg_json_real(measured->precision));
    put_group(record, "plateaus", stg_plateau_names, found->plateau, STG_PLATEAUS);
    put_group(record, "totals", stg_total_names, found->total, STG_TOTALS);
    put_signed_error(json_object_get(record, "totals"), "phase", &found->phase);
    put_signed_error(record, "undisturbed", &found->undisturbed);
    put_group(record, "moments", stg_total_names, found->moment, STG_MOMENTS);
    put_group(record, "fans", stg_fan_names, found->fan, STG_FANS);
}

static json_t *order_record(const stg_order *order, double expected)
{
    return json_pack("{so so so so so so sb sb}", "value", stg_json_real(order->value), "low",
                     stg_json_real(order->low), "high", stg_json_real(order->high), "finest",
                     stg_json_real(order->finest), "last", stg_json_real(order->last), "expected",
                     stg_json_real(expected), "round_off", order->round_off, "asymptotic",
                     order->asymptotic);
}

void stg_put_assessment(json_t *record, const stg_assessment *assessment, int norm)
{
    for (int n = 0; n < STG_NORMS; n++) {
        json_t *orders = json_object();
        for (int f = 0; f < STG_FIELDS; f++)
            if (assessment->has_order[f])
                json_object_set_new(
                    orders, stg_field_names[f],
                    order_record(&assessment->order[n][f],
                                 n == STG_L1 ? assessment->expected[f] : (double)NAN));
        json_object_set_new(record, stg_norm_key("orders", n).text, orders);
    }
    json_object_set_new(record, "norm", json_string(stg_norms[norm].name));
    json_object_set_new(record, "verdict", json_string(stg_verdict_name(assessment->verdict)));
    if (isfinite(assessment->distance))
        json_object_set_new(record, "distance", json_real(assessment->distance));
    if (assessment->more_levels > 0)
        json_object_set_new(record, "more_levels", json_integer(assessment->more_levels));
    if (*assessment->settle.text)
        json_object_set_new(record, "settle", json_string(assessment->settle.text));
}
