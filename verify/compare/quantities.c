#include "verify/compare/quantities.h"

#include <float.h>
#include <fnmatch.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/hash.h"
#include "verify/record/check.h"
#include "verify/record/query.h"

enum { MAX_PATH = 256 };
/* A claim's rate or ratio is near 1, and comes from runs of up to 100^2 steps that it does not
 * list. */
static const double rate_size = 100;

typedef struct {
    json_t *values, *units;
    uint64_t digest;
    double epsilon;
    bool simulation;
    int passed; /* checks */
    double work;
} metrics;

typedef struct {
    char path[MAX_PATH];
    const json_t *run; /* the record of a simulation that holds this value, or NULL */
    double largest;    /* of the array that holds it */
} position;

static bool matches(const char *text, const char *const *patterns)
{
    for (; *patterns; patterns++)
        if (fnmatch(*patterns, text, 0) == 0)
            return true;
    return false;
}

static bool is_simulation(const char *kind)
{
    return matches(
        kind, (const char *const[]){"run", "identities", "converge", "conformance", "grade", NULL});
}

bool stg_quantity_in(const char *path, const char *part)
{
    const size_t length = strlen(part);
    for (const char *at = path; (at = strstr(at, part)) != NULL; at++)
        if ((at == path || at[-1] == '.') && (at[length] == '.' || at[length] == '\0'))
            return true;
    return false;
}

bool stg_quantity_is_main(const char *kind, const char *path)
{
    static const char *const kept[] = {"errors.*",
                                       "norms.*",
                                       "min.rho",
                                       "min.e",
                                       "steps",
                                       STG_CHECKS_PASSED,
                                       "orders.*",
                                       "levels.*.h",
                                       "levels.*.errors.*",
                                       "files.*.h",
                                       "files.*.errors.*",
                                       NULL};
    return !is_simulation(kind) || (matches(path, kept) && !stg_quantity_in(path, "samples"));
}

/*
 * Times, inputs, stamps, plot data and budgets; orders that follow from the errors; and all of an
 * L1 order but its value.
 */
static bool is_ignored(const char *parent, const char *key)
{
    static const char *const anywhere[] = {
        "*seconds",      "threads",  "version",  "build",       "case",     "history",
        "profile",       "field",    "pictures", "sketch",      "close_up", "figures",
        "departures",    "plateaus", "totals",   "undisturbed", "drift",    "orders_*",
        "local_orders*", "mean_h",   "moments",  "fans",        "curves",   NULL};
    return matches(key, anywhere) || (!*parent && strcmp(key, "distance") == 0) ||
           (fnmatch("*orders.*", parent, 0) == 0 && strcmp(key, "value") != 0);
}

/* The size of a field's values. Rounding of the pressure moves u by a share of the sound speed. */
static double field_size(const json_t *run, const char *field)
{
    const json_t *norms = json_object_get(run, "norms");
    if (!norms) /* another solver's: the exact solution's size, with its sound speed */
        return stg_member_number(run, "scales", field);
    const double sound = sqrt(stg_json_number(norms, "p") / stg_json_number(norms, "rho"));
    return stg_json_number(norms, field) + (strcmp(field, "u") == 0 ? sound : 0);
}

/* The size of the data whose rounding shows in a value. */
static double size_behind(const position *at, double value)
{
    const char *dot = strrchr(at->path, '.');
    const char *name = dot ? dot + 1 : at->path;
    const json_t *run = at->run;
    if (!run)
        return fmax(fabs(value), at->largest);
    if (stg_quantity_in(at->path, "margins"))
        return fmax(fabs(value), 1);
    if (strcmp(name, "R") == 0) { /* a cell's energy over a step */
        const double u = field_size(run, "u");
        return fmax(fabs(value), field_size(run, "rho") * u * u * stg_json_number(run, "measure") /
                                     (stg_json_number(run, "cells") * stg_json_number(run, "dt")));
    }
    return fmax(fabs(value), field_size(run, name));
}

static void keep(metrics *found, const char *path, double value, double unit)
{
    json_object_set_new(found->values, path, stg_json_real(value));
    json_object_set_new(found->units, path, stg_json_real(unit));
}

static void keep_number(metrics *found, const position *at, const json_t *number)
{
    const double value = json_is_number(number) ? json_number_value(number) : (double)NAN;
    /* A nudge rounds once. A run rounds at each step, and these add up as a random walk. */
    const double steps = fmax(1, stg_json_number(at->run, "steps"));
    keep(found, at->path, value,
         json_is_integer(number) ? 0 : found->epsilon * size_behind(at, value) * sqrt(steps));
}

/* A residual is rounding itself, and left to its check. A simulation's other checks repeat its
 * numbers. */
static void take_checks(metrics *found, const position *at, const json_t *checks)
{
    STG_EACH (check, checks) {
        const char *status = stg_json_text(check, "status");
        const double limit = stg_json_number(check, "limit");
        position inner = {.largest = rate_size};
        found->passed += strcmp(status, "pass") == 0;
        if (strcmp(status, "skip") == 0 || snprintf(inner.path, MAX_PATH, "%s.%s", at->path,
                                                    stg_json_text(check, "name")) >= MAX_PATH)
            continue;
        if (stg_recorded_is_residual(check))
            keep(found, inner.path, stg_json_number(check, "value"), limit);
        else if (!found->simulation)
            keep_number(found, &inner, json_object_get(check, "value"));
    }
}

static void walk(metrics *found, position at, json_t *value);

static void walk_into(metrics *found, const position *at, const char *key, json_t *value)
{
    position inner = *at;
    if (is_ignored(at->path, key) ||
        snprintf(inner.path, MAX_PATH, "%s%s%s", at->path, *at->path ? "." : "", key) >= MAX_PATH)
        return;
    if (strcmp(key, "digest") == 0 && json_is_string(value))
        found->digest = stg_hash_text(found->digest, json_string_value(value));
    else if (strcmp(key, "checks") == 0)
        take_checks(found, &inner, value);
    else
        walk(found, inner, value);
}

static void walk(metrics *found, position at, json_t *value)
{
    const char *key = NULL;
    json_t *child = NULL;
    if (json_is_number(value) || json_is_null(value))
        keep_number(found, &at, value);
    if (json_object_get(value, "norms") || json_object_get(value, "scales"))
        at.run = value;
    found->work += fmax(0, stg_json_number(value, "cells") * stg_json_number(value, "steps")) *
                   fmax(1, (double)json_array_size(json_object_get(value, "samples")));
    json_object_foreach (value, key, child) {
        walk_into(found, &at, key, child);
    }
    at.largest = 0;
    for (size_t i = 0; i < json_array_size(value); i++)
        at.largest = fmax(at.largest, fabs(json_number_value(json_array_get(value, i))));
    for (size_t i = 0; i < json_array_size(value); i++) {
        char index[24];
        snprintf(index, sizeof index, "%zu", i);
        walk_into(found, &at, index, json_array_get(value, i));
    }
}

/* An order is a slope of log error, so its resolution is the errors' relative one. */
static void resolve_orders(metrics *found, const json_t *record)
{
    const char *field = NULL;
    json_t *order = NULL;
    const char *levels = json_object_get(record, "files") ? "files" : "levels";
    json_object_foreach (json_object_get(record, "orders"), field, order) {
        char path[MAX_PATH];
        double unit = found->epsilon;
        for (size_t i = 0; i < json_array_size(json_object_get(record, levels)); i++) {
            snprintf(path, sizeof path, "%s.%zu.errors.%s", levels, i, field);
            unit = fmax(unit, json_number_value(json_object_get(found->units, path)) /
                                  stg_json_number(record, path));
        }
        snprintf(path, sizeof path, "orders.%s.value", field);
        if (json_is_true(json_object_get(order, "round_off")))
            keep(found, path, NAN, 0);
        else if (json_object_get(record, levels))
            keep(found, path, stg_json_number(order, "value"), unit / M_LN2);
    }
}

json_t *stg_quantities_of(json_t *record)
{
    const char *kind = stg_json_text(record, "kind");
    /* Records hold doubles, whatever the precision of the run. */
    metrics found = {.values = json_object(),
                     .units = json_object(),
                     .digest = STG_HASH_START,
                     .epsilon = fmax(DBL_EPSILON, stg_json_number(record, "build.epsilon")),
                     .simulation = is_simulation(kind)};
    walk(&found, (position){.largest = 0}, record);
    resolve_orders(&found, record);
    keep(&found, STG_CHECKS_PASSED, found.passed, 0);
    const char *overrides = stg_json_text(record, "case.overrides");
    const char *variant = stg_json_text(record, "case.variant");
    json_t *problem = json_sprintf("%s%s%s", stg_json_text(record, "case.problem"),
                                   *overrides ? " " : "", overrides);
    return json_pack("{ss so sO* ss so so so so}", "kind", kind, "problem", problem,
                     "problem_digest", stg_json_at(record, "case.problem_digest"), "scheme",
                     *variant ? variant : stg_json_text(record, "case.scheme"), "work",
                     stg_json_real(found.simulation ? found.work : (double)NAN), "digest",
                     json_string(stg_hash_digits(found.digest).text), "values", found.values,
                     "units", found.units);
}
