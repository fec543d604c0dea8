#include "verify/study/extremes.h"

#include <float.h>
#include <math.h>

typedef enum { ANY_RUN, PROMISED, IN_DOUBLE, IN_FLOAT } condition;

static const struct {
    const char *key, *parent, *member, *check;
    double sign; /* 1 if a larger value is worse */
    condition only;
} quantities[] = {
    {"rho", "min", "rho", "positive-rho", -1, ANY_RUN},
    {"e", "min", "e", "positive-e", -1, ANY_RUN},
    {"R", "min", "R", "remainder-sign", -1, ANY_RUN},
    {"promised_R", "min", "R", "remainder-sign", -1, PROMISED},
    {"drift", "drift", "mass", "conservation", 1, IN_DOUBLE},
    {"drift", "drift", "momentum", "conservation", 1, IN_DOUBLE},
    {"drift", "drift", "energy", "conservation", 1, IN_DOUBLE},
    {"drift_in_float", "drift", "mass", "conservation", 1, IN_FLOAT},
    {"drift_in_float", "drift", "momentum", "conservation", 1, IN_FLOAT},
    {"drift_in_float", "drift", "energy", "conservation", 1, IN_FLOAT},
};

json_t *stg_entry_runs(const json_t *entry)
{
    json_t *levels = stg_json_at(entry, "record.levels"), *run = stg_entry_run(entry);
    return !run ? json_array() : json_is_array(levels) ? json_copy(levels) : json_pack("[O]", run);
}

static void add_run(json_t *extremes, const json_t *entry, const json_t *run)
{
    const bool in_float = stg_json_number(entry, "record.build.epsilon") > DBL_EPSILON;
    /* A null is also what a run has that was too short for R, or for the shifted energy. */
    const double steps = stg_json_number(run, "steps");
    const bool broke = !stg_flag(run, "passed") &&
                       (steps > 1 || (steps > 0 && json_is_null(stg_json_at(run, "min.R"))));
    /*
     * A run with the checker has no check on its drift, since it checks the balances themselves.
     * `checked_for` lists its depths in a fixed order, and the third is conservation.
     */
    const bool balanced = stg_text_is(run, "checked_for.2", "conservation");
    for (size_t q = 0; q < sizeof quantities / sizeof *quantities; q++) {
        json_t *value = stg_member(run, quantities[q].parent, quantities[q].member);
        const json_t *check = stg_named(json_object_get(run, "checks"), quantities[q].check);
        const json_t *so_far = json_object_get(extremes, quantities[q].key);
        const bool counts[] = {[ANY_RUN] = true,
                               [PROMISED] = !stg_text_is(check, "status", "skip"),
                               [IN_DOUBLE] = !in_float,
                               [IN_FLOAT] = in_float};
        if (!counts[quantities[q].only] ||
            !(json_is_number(value) || (json_is_null(value) && broke)))
            continue;
        const double gain =
            quantities[q].sign * (json_number_value(value) - stg_json_number(so_far, "value"));
        if (so_far && !(json_is_null(value) || gain > 0))
            continue;
        json_object_set_new(
            extremes, quantities[q].key,
            json_pack(
                "{sO sb sb sO* sO* sO* sO* ss*}", "value", value, "passed", stg_flag(run, "passed"),
                "judged", check ? !stg_text_is(check, "status", "skip") : balanced, "case",
                json_object_get(entry, "name"), "cells", json_object_get(run, "cells"), "status",
                json_object_get(check, "status"), "reason", json_object_get(check, "reason"),
                "total", quantities[q].sign > 0 ? quantities[q].member : NULL));
    }
}

static void add_case(json_t *extremes, const json_t *entry)
{
    json_t *runs = stg_entry_runs(entry);
    STG_EACH (run, runs)
        add_run(extremes, entry, run);
    json_decref(runs);
}

json_t *stg_case_extremes(const json_t *entry)
{
    json_t *extremes = json_object();
    add_case(extremes, entry);
    json_object_del(extremes, "promised_R");
    return extremes;
}

json_t *stg_study_extremes(const json_t *cases)
{
    json_t *extremes = json_object();
    STG_EACH (entry, cases)
        if (!stg_entry_is_control(entry))
            add_case(extremes, entry);
    if (!stg_text_is(extremes, "R.status", "skip"))
        json_object_del(extremes, "promised_R");
    return extremes;
}
