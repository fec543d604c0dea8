#include "verify/record/claims.h"

#include "verify/record/check.h"

static json_t *series_record(const stg_claim_series *series)
{
    const stg_curve *curve = &series->curve;
    const stg_order *rate = &series->rate;
    json_t *record = json_pack("{ss so so}", "label", curve->label.text, "x",
                               stg_json_reals(curve->x, (size_t)curve->count), "y",
                               stg_json_reals(curve->y, (size_t)curve->count));
    if (series->has_rate)
        json_object_set_new(record, "rate",
                            json_pack("{so so so so}", "value", stg_json_real(rate->value), "low",
                                      stg_json_real(rate->low), "high", stg_json_real(rate->high),
                                      "finer_half", stg_json_real(series->finer_rate)));
    return record;
}

static json_t *figure_record(const stg_claim_figure *figure)
{
    json_t *all = json_array(), *marks = json_object();
    for (const stg_claim_series *series = figure->series; series; series = series->next)
        json_array_append_new(all, series_record(series));
    for (int i = 0; i < figure->marks; i++)
        json_object_set_new(marks, figure->mark[i].label.text, stg_json_real(figure->mark[i].y));
    return json_pack("{ss s{ss sb} s{ss sb} so so}", "title", figure->title.text, "x", "label",
                     figure->x_label.text, "log", figure->x_log, "y", "label", figure->y_label.text,
                     "log", figure->y_log, "series", all, "marks", marks);
}

static json_t *side_record(const stg_claim_side *side, const stg_side_outcome *outcome)
{
    json_t *figures = json_object();
    for (const stg_claim_figure *figure = outcome->figures; figure; figure = figure->next)
        json_object_set_new(figures, figure->key.text, figure_record(figure));
    return json_pack("{ss so so}", "method", side->method, "checks",
                     stg_checks_record(&outcome->checks), "figures", figures);
}

json_t *stg_claims_record(const stg_claims *tested)
{
    json_t *entries = json_array(), *all = json_array();
    for (const stg_claim_outcome *outcome = tested->outcome;
         outcome < tested->outcome + tested->count; outcome++) {
        const stg_claim *claim = outcome->claim;
        stg_checks checks = {0};
        stg_claim_checks(outcome, &checks);
        json_array_append_new(entries,
                              json_pack("{ss ss ss ss ss* so so ss}", "name", claim->name, "source",
                                        claim->source, "statement", claim->statement, "command",
                                        outcome->command, "finding", claim->finding, "experiment",
                                        side_record(&claim->experiment, &outcome->experiment),
                                        "control", side_record(&claim->control, &outcome->control),
                                        "status", stg_checks_pass(&checks) ? "pass" : "fail"));
        json_t *own = stg_checks_record(&checks);
        json_array_extend(all, own);
        json_decref(own);
        stg_checks_free(&checks);
    }
    return json_pack("{sI so so}", "seed", (json_int_t)tested->seed, "claims", entries, "checks",
                     all);
}
