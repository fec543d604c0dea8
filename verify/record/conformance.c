#include "verify/record/conformance.h"

#include <stdlib.h>

#include "verify/conformance/variants.h"
#include "verify/record/check.h"

json_t *stg_conformance_record(const char *scheme, const stg_checks *checks,
                               const stg_checks *departures)
{
    json_t *listed = json_array();
    STG_EACH_CHECK (check, departures) {
        const char *subject = check->code.subject ? check->code.subject : "";
        const char *file = check->code.file.text, *function = check->code.function.text;
        json_array_append_new(listed,
                              json_pack("{so ss ss ss ss}", "summary",
                                        json_sprintf("no longer the documented %s: %s, %s()",
                                                     subject, file, function),
                                        "subject", subject, "file", file, "function", function,
                                        "detail", check->detail));
    }
    return json_pack("{s{ss} so so}", "case", "scheme", scheme, "checks", stg_checks_record(checks),
                     "departures", listed);
}

json_t *stg_variants_record(void)
{
    stg_listed_variant *variants = calloc(STG_MAX_LISTED_VARIANTS, sizeof *variants);
    if (!variants)
        return NULL;
    json_t *listed = json_array();
    for (int i = 0, count = stg_variants_to_validate(variants); i < count; i++)
        json_array_append_new(listed, json_pack("{ss ss ss}", "name", variants[i].name.text,
                                                "options", variants[i].options.text, "traits",
                                                variants[i].traits.text));
    free(variants);
    return json_pack("{so}", "variants", listed);
}
