/* The table of `stagger grade`. */
#include <math.h>
#include <stdio.h>

#include "reports/terminal/print.h"

static void print_file(const json_t *file, const char *errors, double time)
{
    const int dimension = (int)stg_json_number(file, "dimension");
    printf("\n%s: %.0f cells", stg_json_text(file, "path"), stg_json_number(file, "cells"));
    if (dimension == 1)
        printf(" on [%g, %g]", stg_json_number(file, "domain.0"),
               stg_json_number(file, "domain.1"));
    else
        printf(" in %dD, with h = %g", dimension, stg_json_number(file, "h"));
    if (stg_json_number(file, "time") != time)
        printf(", at t = %g", stg_json_number(file, "time"));
    for (const char *axis = "xyz"; *axis; axis++) {
        const char *column = stg_json_text(file, stg_phrase_of("columns.%c", *axis).text);
        if (*column)
            printf("; %c is column %s", *axis, column);
    }
    putchar('\n');
    printf("  %-5s", "field");
    for (int norm = 0; norm < STG_NORMS; norm++)
        printf(" %11s", stg_norms[norm].symbol);
    printf(" %11s  column\n", "minimum");
    for (int f = 0; f < STG_FIELDS; f++) {
        const char *name = stg_field_names[f];
        const char *column = stg_json_text(json_object_get(file, "columns"), name);
        if (!*column)
            continue;
        printf("  %-5s", name);
        for (int norm = 0; norm < STG_NORMS; norm++)
            if (json_object_get(file, errors))
                printf(" %11.3e", stg_member_number(file, stg_norm_key(errors, norm).text, name));
            else
                printf(" %11s", "-");
        printf(" %11.3e  %s\n", stg_member_number(file, "min", name), column);
    }
    const json_t *ignored = json_object_get(file, "ignored"),
                 *notes = json_object_get(file, "notes");
    for (size_t i = 0; i < json_array_size(ignored); i++)
        printf("%s%s%s", i == 0 ? "  not graded: " : ", ",
               json_string_value(json_array_get(ignored, i)),
               i + 1 == json_array_size(ignored) ? "\n" : "");
    for (size_t i = 0; i < json_array_size(notes); i++)
        printf("  note: %s\n", json_string_value(json_array_get(notes, i)));
}

static void print_orders(const json_t *orders, int norm)
{
    printf("\n  %-5s %11s %11s  95%% interval\n", "field",
           norm == STG_L1 ? "order" : stg_phrase_of("%s order", stg_norms[norm].symbol).text,
           "expected");
    for (int f = 0; f < STG_FIELDS; f++) {
        const json_t *order = json_object_get(orders, stg_field_names[f]);
        if (!order)
            continue;
        printf("  %-5s", stg_field_names[f]);
        if (json_is_true(json_object_get(order, "round_off")))
            printf(" %11s", "round-off");
        else
            printf(" %11.2f", stg_json_number(order, "value"));
        if (isnan(stg_json_number(order, "expected")))
            printf(" %11s", "-");
        else
            printf(" %11.2f", stg_json_number(order, "expected"));
        if (!isnan(stg_json_number(order, "low")))
            printf("  %.2f to %.2f", stg_json_number(order, "low"), stg_json_number(order, "high"));
        putchar('\n');
    }
}

void stg_print_grading(const json_t *record)
{
    const json_t *files = json_object_get(record, "files");
    const int norm = stg_recorded_norm(record);
    const json_t *orders = json_object_get(record, stg_norm_key("orders", norm).text);
    const bool exact = !stg_text_is(record, "reference", "next level");
    printf("%s at t = %g, against %s%s\n", stg_json_text(record, "case.problem"),
           stg_json_number(record, "case.time"), exact ? "exact " : "the next coarser file",
           exact ? stg_json_text(record, "case.reference") : "");
    for (size_t i = 0; i < json_array_size(files); i++)
        print_file(json_array_get(files, i), exact ? "errors" : "differences",
                   stg_json_number(record, "case.time"));
    if (json_object_size(orders) > 0)
        print_orders(orders, norm);
    const json_t *checks = json_object_get(record, "checks");
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        if (json_object_get(check, "reason"))
            printf("  %s is not judged: %s\n", stg_json_text(check, "name"),
                   stg_json_text(check, "reason"));
    }
    if (!exact)
        puts(STG_SELF_CONVERGENCE);
    if (json_object_get(record, "verdict"))
        stg_print_verdict(record);
    else if (json_is_true(json_object_get(record, "passed")))
        puts("\nThe values are admissible. A verdict on the errors needs several resolutions.");
    else
        puts("\nFAIL");
    if (json_object_get(record, "settle"))
        puts(stg_json_text(record, "settle"));
}
