/* The table of `stagger conformance`. */
#include <stdio.h>

#include "reports/terminal/print.h"

void stg_print_conformance(const json_t *record)
{
    STG_EACH (variant, json_object_get(record, "variants"))
        printf("%s|%s|%s\n", stg_json_text(variant, "name"), stg_json_text(variant, "options"),
               stg_json_text(variant, "traits"));
    if (json_object_get(record, "checks"))
        stg_print_checks(json_object_get(record, "checks"));
    stg_print_departures(json_object_get(record, "departures"));
}
