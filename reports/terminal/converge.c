/* The table of `stagger converge`. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "reports/terminal/print.h"

static void print_order(double order)
{
    if (isfinite(order))
        printf(" %5.2f", order);
    else
        printf(" %5s", "");
}

static void print_levels(const json_t *levels, bool exact, bool in_time, int norm)
{
    printf("%9s %9s %8s", "cells", in_time ? "dt" : "h", "steps");
    for (int f = 0; f < STG_FIELDS; f++)
        printf("  %3s %s order", stg_field_names[f], exact ? "error" : "diff.");

    for (size_t i = 0; i < json_array_size(levels); i++) {
        const json_t *level = json_array_get(levels, i);
        const json_t *errors =
            json_object_get(level, stg_norm_key(exact ? "errors" : "differences", norm).text);
        const json_t *orders = json_object_get(level, stg_norm_key("local_orders", norm).text);
        printf("\n%9.0f %9.3g %8.0f", stg_json_number(level, "cells"),
               stg_json_number(level, in_time ? "dt" : "mean_h"), stg_json_number(level, "steps"));
        for (int f = 0; f < STG_FIELDS; f++) {
            const double error = stg_json_number(errors, stg_field_names[f]);
            if (isnan(error))
                printf("  %9s", "-");
            else
                printf("  %9.3e", error);
            print_order(stg_json_number(orders, stg_field_names[f]));
        }
    }
    puts("\n");
}

static void print_fit(const char *field, const json_t *order)
{
    printf("%-3s ", field);
    if (json_is_true(json_object_get(order, "round_off"))) {
        puts("has an error at round-off");
        return;
    }
    if (isnan(stg_json_number(order, "value"))) {
        puts("has no order: an error is missing");
        return;
    }
    printf("has order %5.2f", stg_json_number(order, "value"));
    if (isfinite(stg_json_number(order, "low")))
        printf(" (95%%: %5.2f to %5.2f)", stg_json_number(order, "low"),
               stg_json_number(order, "high"));
    if (isfinite(stg_json_number(order, "expected")))
        printf(", theory %.2g", stg_json_number(order, "expected"));
    puts(json_is_true(json_object_get(order, "asymptotic")) ? "" : "; not yet asymptotic");
}

void stg_print_convergence(const json_t *record)
{
    const json_t *spec = json_object_get(record, "case");
    const bool exact = strcmp(stg_json_text(record, "reference"), "exact") == 0;
    const bool in_time = strcmp(stg_json_text(record, "refine"), "time") == 0;
    const int norm = stg_recorded_norm(record);
    printf("%s, %s mesh (%s), %s %s: %s %s per unit volume", stg_json_text(spec, "problem"),
           stg_json_text(spec, "mesh"), stg_json_text(spec, "shape"), stg_json_text(spec, "scheme"),
           json_object_get(spec, "solver") ? "solver" : "scheme", stg_norms[norm].symbol,
           exact ? "errors" : "differences from the level before,");
    if (stg_json_number(record, "seeds") > 1)
        printf(", geometric means over %.0f meshes", stg_json_number(record, "seeds"));
    puts("\n");
    print_levels(json_object_get(record, "levels"), exact, in_time, norm);
    for (int f = 0; f < STG_FIELDS; f++)
        print_fit(stg_field_names[f],
                  stg_member(record, stg_norm_key("orders", norm).text, stg_field_names[f]));
    if (in_time)
        puts("\nOnly the step was refined. A pass shows the order in time, not that the limit is "
             "right.");
    else if (!exact)
        puts(STG_SELF_CONVERGENCE);
    if (json_object_get(record, "unsuited"))
        printf("The solution without boundaries %s.\n", stg_json_text(record, "unsuited"));
    if (stg_flag(record, "running_integrals"))
        puts("The differences in rho and e are those of their running integrals along x.");
    if (json_object_get(spec, "caveat"))
        printf("\nNote: %s\n", stg_json_text(spec, "caveat"));
    const json_t *levels = json_object_get(record, "levels");
    STG_EACH (note, json_object_get(json_array_get(levels, json_array_size(levels) - 1), "notes"))
        printf("\nNote: %s\n", json_string_value(note));
    if (json_object_get(record, "warning"))
        printf("\nWarning: %s\n", stg_json_text(record, "warning"));
    putchar('\n');
    stg_print_checks(json_object_get(record, "checks"));
    stg_print_verdict(record);
    if (json_object_get(record, "settle"))
        printf("%s%s\n", stg_json_text(record, "settle"),
               json_object_get(record, "more_levels") ? " See --levels and --budget." : "");
}
