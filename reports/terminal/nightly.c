/* The summary of `stagger nightly`. */
#include <stdio.h>
#include <string.h>

#include "reports/terminal/print.h"

static void print_finding(const json_t *finding)
{
    const char *revision = stg_json_text(finding, "revision");
    const char *before = stg_json_text(finding, "revision_before");
    const bool range = *before && strcmp(before, revision) != 0;
    printf("  %-13s  %s, since %s (%s%s%s)\n", stg_json_text(finding, "kind"),
           stg_json_text(finding, "case"), stg_json_text(finding, "since"), range ? before : "",
           range ? ".." : "", revision);
}

/* Short, for cron's mail. main() adds each fault's cause. */
void stg_print_night(const json_t *record)
{
    if (json_object_get(record, "accepted")) {
        printf("Later nights will measure drift from the newest night's passing cases: %g.\n",
               stg_json_number(record, "accepted"));
        return;
    }
    printf("%s\nNight of %s, study %s, revision %s\n", stg_json_text(record, "summary"),
           stg_json_text(record, "night"), stg_json_text(record, "study"),
           stg_json_text(record, "revision"));
    STG_EACH (finding, json_object_get(record, "findings"))
        print_finding(finding);
    STG_EACH (note, json_object_get(record, "notes"))
        printf("Note: %s\n", json_string_value(note));
    STG_EACH (fresh, json_object_get(record, "fresh"))
        printf("Fresh seed: %s\n", stg_json_text(fresh, "command"));
    printf("See %s\n", stg_json_text(record, "page"));
}
