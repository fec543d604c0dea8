/* The table of `stagger list`. */
#include <stdio.h>
#include <string.h>

#include "reports/terminal/print.h"
#include "verify/case/options.h"

static void print_list(const json_t *record, const char *key, const char *option)
{
    const json_t *entries = json_object_get(record, key);
    printf("%s%s:\n", strcmp(key, "problems") == 0 ? "" : "\n", option ? option : key);
    for (size_t index = 0; index < json_array_size(entries); index++) {
        const json_t *entry = json_array_get(entries, index);
        printf("  %-19s %s%s\n", stg_json_text(entry, "name"), stg_json_text(entry, "summary"),
               json_is_true(json_object_get(entry, "may_give_negative_R")) ? " (R may be negative)"
                                                                           : "");
    }
}

void stg_print_list(const json_t *record)
{
    print_list(record, "problems", NULL);
    print_list(record, "meshes", NULL);
    print_list(record, "distortions", "distort");
    for (stg_kind kind = 0; kind < STG_KINDS; kind++)
        print_list(record, stg_choice_option(kind)->list,
                   kind == STG_VARIANT ? NULL : stg_choice_option(kind)->name);
    print_list(record, "claims", NULL);
}
