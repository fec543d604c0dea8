#include <stdio.h>

#include "verify/claims/claims.h"
#include "verify/cli/cli.h"
#include "verify/simulation/simulation.h"

typedef bool (*entry_function)(int index, const char **name, const char **summary);

static bool family_entry(int index, const char **name, const char **summary)
{
    *name = stg_families[index].name;
    *summary = stg_families[index].summary;
    return *name != NULL;
}

static const struct {
    const char *key;
    entry_function entry;
} lists[] = {
    {"problems", stg_catalogue_entry},
    {"meshes", family_entry},
    {"schemes", stg_variant_entry},
    {"claims", stg_claim_entry},
};

static stg_status run(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    (void)arguments;
    *record = json_object();
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        json_t *entries = json_array();
        const char *name = NULL, *summary = NULL;
        for (int index = 0; lists[i].entry(index, &name, &summary); index++)
            json_array_append_new(entries, json_pack("{ss ss}", "name", name, "summary", summary));
        json_object_set_new(*record, lists[i].key, entries);
    }
    const json_t *schemes = json_object_get(*record, "schemes");
    for (size_t index = 0; index < json_array_size(schemes); index++)
        json_object_set_new(json_array_get(schemes, index), "may_give_negative_R",
                            json_boolean(stg_variant_may_give_negative_R((int)index)));
    return STG_ALLOCATED(*record, error);
}

static void print(const json_t *record)
{
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        const json_t *entries = json_object_get(record, lists[i].key);
        printf("%s%s:\n", i > 0 ? "\n" : "", lists[i].key);
        for (size_t index = 0; index < json_array_size(entries); index++) {
            const json_t *entry = json_array_get(entries, index);
            printf("  %-18s %s%s\n", stg_json_text(entry, "name"), stg_json_text(entry, "summary"),
                   json_is_true(json_object_get(entry, "may_give_negative_R"))
                       ? " (R may be negative)"
                       : "");
        }
    }
}

const cli_command cli_list = {
    .name = "list",
    .summary = "Names the problems, mesh families, schemes and claims.",
    .example = "stagger list --json",
    .run = run,
    .print = print,
};
