/* The summary of `stagger report`. */
#include <stdio.h>

#include "reports/terminal/print.h"
#include "verify/study/entry.h"

void stg_print_report(const json_t *record)
{
    STG_EACH (entry, json_object_get(record, "cases"))
        printf("%-4s  %s%s\n",
               stg_text_is(entry, "verdict", "fail") ? "FAIL" : stg_json_text(entry, "verdict"),
               stg_json_text(entry, "name"),
               stg_entry_is_control(entry) ? " (a control, which must fail)" : "");
    printf("\n%s: %s\n",
           stg_text_is(record, "verdict", "pass")   ? "PASS"
           : stg_text_is(record, "verdict", "fail") ? "FAIL"
                                                    : "INCONCLUSIVE",
           stg_json_text(record, "path"));
}
