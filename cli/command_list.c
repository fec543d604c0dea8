#include "cli/cli.h"
#include "meshes/families/distortion.h"
#include "reports/terminal/print.h"
#include "verify/case/choices.h"
#include "verify/claims/claims.h"

typedef bool (*entry_function)(int index, const char **name, const char **summary);

static bool family_entry(int index, const char **name, const char **summary)
{
    const stg_family *family = stg_families[index];
    if (family) {
        *name = family->name;
        *summary = family->summary;
    }
    return family != NULL;
}

static bool distortion_entry(int index, const char **name, const char **summary)
{
    *name = stg_distortions[index].name;
    *summary = stg_distortions[index].summary;
    return *name != NULL;
}

static const struct {
    const char *key;
    entry_function entry;
} lists[] = {
    {"problems", stg_catalogue_entry},
    {"meshes", family_entry},
    {"distortions", distortion_entry},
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
    for (stg_kind kind = 0; kind < STG_KINDS; kind++) {
        json_t *entries = json_array();
        const stg_choice *choice = NULL;
        for (int index = 0; (choice = stg_choice_at(kind, index)); index++)
            json_array_append_new(entries,
                                  json_pack("{ss ss? sb sb sb si}", "name", choice->name, "summary",
                                            choice->summary, "may_give_negative_R",
                                            choice->may_give_negative_R, "control", choice->control,
                                            "shipped", stg_choice_is_shipped(kind, choice), "order",
                                            choice->order));
        json_object_set_new(*record, stg_choice_option(kind)->list, entries);
    }
    return STG_ALLOCATED(*record, error);
}

const cli_command cli_list = {
    .name = "list",
    .summary = "Names the problems, meshes, distortions, choices of scheme and claims.",
    .example = "stagger list --json",
    .run = run,
    .print = stg_print_list,
};
