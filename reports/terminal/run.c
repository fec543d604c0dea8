/* The table of `stagger run` and `stagger identities`. */
#include <math.h>
#include <stdio.h>

#include "reports/terminal/print.h"

static void print_row(const json_t *record, const char *key, const char *label)
{
    json_t *row = json_object_get(record, key);
    if (!row)
        return;
    printf("%-10s", label);
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (row, name, value) {
        if (json_is_number(value))
            printf("  %s %.4e", name, json_number_value(value));
        else
            printf("  %s -", name);
    }
    putchar('\n');
}

void stg_print_run(const json_t *record)
{
    printf("%s on %.0f cells (%s, %s), scheme %s, viscosity %g, source %s\n",
           stg_json_text(record, "case.problem"), stg_json_number(record, "cells"),
           stg_json_text(record, "case.shape"), stg_json_text(record, "case.mesh"),
           stg_json_text(record, "case.variant"), stg_json_number(record, "case.viscosity"),
           stg_json_text(record, "case.source"));
    printf("%.0f steps of %.6g to t = %.6g, in %.3g s\n\n", stg_json_number(record, "steps"),
           stg_json_number(record, "dt"), stg_json_number(record, "time"),
           stg_json_number(record, "seconds"));
    for (int norm = 0; norm < STG_NORMS; norm++)
        print_row(record, stg_norm_key("errors", norm).text,
                  stg_phrase_of("%s error", stg_norms[norm].symbol).text);
    if (!json_object_get(record, "errors") && json_object_get(record, "digest"))
        puts("No errors: there is no exact solution for this start and these boundaries.");
    print_row(record, "min", "minimum");
    print_row(record, "drift", "drift");
    print_row(record, "kinetic_energy", "kinetic");
    print_row(record, "margins", "dt margin");
    if (*stg_json_text(record, "case.caveat"))
        printf("note: %s\n", stg_json_text(record, "case.caveat"));
    if (json_object_get(record, "halvings"))
        printf("note: the usual step lost the sign of R, rho or e, so the run began again with "
               "1/%.0f of it.\n",
               exp2(stg_json_number(record, "halvings")));
    if (json_object_get(record, "warning"))
        printf("warning: %s\n", stg_json_text(record, "warning"));
    puts("\nResiduals are in machine epsilons.");
    stg_print_checks(json_object_get(record, "checks"));
}
