/* The table of `stagger claims`. */
#include <stdio.h>

#include "reports/terminal/print.h"

static void print_details(const json_t *claim)
{
    printf("%s (%s): %s\n\nExperiment. %s\n", stg_json_text(claim, "name"),
           stg_json_text(claim, "source"), stg_json_text(claim, "statement"),
           stg_json_text(claim, "experiment.method"));
    stg_print_checks(stg_json_at(claim, "experiment.checks"));
    printf("\nControl, which must fail. %s\n", stg_json_text(claim, "control.method"));
    stg_print_checks(stg_json_at(claim, "control.checks"));
    if (json_object_get(claim, "finding"))
        printf("\nNote. %s\n", stg_json_text(claim, "finding"));
    putchar('\n');
}

static void print_count(const json_t *claim, const char *checks_path, bool failing)
{
    const json_t *checks = stg_json_at(claim, checks_path);
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(checks); i++)
        count += stg_recorded_failed(json_array_get(checks, i)) == failing;
    printf("  %2zu of %2zu %s", count, json_array_size(checks), failing ? "fail" : "pass");
}

/* A few claims are shown in full, and more only by their verdicts. */
void stg_print_claims(const json_t *record)
{
    enum { SHOWN_IN_FULL = 3 };
    const json_t *claims = json_object_get(record, "claims");
    const size_t count = json_array_size(claims);
    for (size_t i = 0; i < count && count <= SHOWN_IN_FULL; i++)
        print_details(json_array_get(claims, i));
    printf("%-18s  %-13s  %-13s  status  source\n", "claim", "experiment", "control");
    for (size_t i = 0; i < count; i++) {
        const json_t *claim = json_array_get(claims, i);
        printf("%-18s", stg_json_text(claim, "name"));
        print_count(claim, "experiment.checks", false);
        print_count(claim, "control.checks", true);
        printf("  %-6s  %s\n", stg_recorded_failed(claim) ? "FAIL" : "pass",
               stg_json_text(claim, "source"));
    }
}
