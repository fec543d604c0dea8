#include <math.h>
#include <stdio.h>
#include <string.h>

#include "reports/terminal/print.h"

static void print_value(double value)
{
    if (isnan(value))
        printf(" %10s", "-");
    else
        printf(" %10.4g", value);
}

void stg_print_verdict(const json_t *record)
{
    const double distance = 100 * stg_json_number(record, "distance");
    /* A bound is rounded up. */
    const double unit = distance > 0 ? pow(10, floor(log10(distance)) - 1) : 1;
    putchar('\n');
    if (isfinite(distance) && !stg_text_is(record, "verdict", "fail"))
        printf("%s %g%% of the exact solution,\n"
               "as a share of each field's range and in means over about half of the flow.\n",
               stg_text_is(record, "verdict", "pass")
                   ? "The limit of these results is shown to lie within"
                   : "These levels could not place their limit nearer than within",
               ceil(distance / unit) * unit);
    printf("Verdict: %s\n", stg_json_text(record, "verdict"));
}

void stg_print_checks(const json_t *checks)
{
    int width = 5;
    STG_EACH (check, checks) {
        const int length = (int)strlen(stg_json_text(check, "name"));
        width = length > width ? length : width;
    }
    printf("%-*s %10s    %10s  status\n", width, "check", "value", "limit");
    STG_EACH (check, checks) {
        const char *failure = stg_flag(check, "inconclusive") ? "inconclusive" : "FAIL";
        printf("%-*s", width, stg_json_text(check, "name"));
        print_value(stg_json_number(check, "value"));
        printf(" %2s", stg_json_text(check, "relation"));
        print_value(stg_json_number(check, "limit"));
        printf("  %-6s  %s\n",
               stg_recorded_failed(check) ? failure : stg_json_text(check, "status"),
               stg_json_text(check, json_object_get(check, "reason") ? "reason" : "detail"));
    }
}
