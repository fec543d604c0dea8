#include "verify/conformance/variants.h"

#include <math.h>
#include <string.h>

/* Large beside pressures of order 1, yet densities up to 2 stay far from 1 / covolume. */
static const stg_eos example = {.gamma = 1.4, .p_inf = 0.7, .covolume = 0.1};

static bool is_default(const stg_choice *const chosen[STG_KINDS], stg_kind kind)
{
    return chosen[kind] == stg_choice_at(kind, 0);
}

static stg_eos constants_for(const stg_case *spec)
{
    stg_eos gas = {example.gamma, spec->problem.p_inf, spec->problem.covolume};
    const bool given = !isnan(gas.p_inf) || !isnan(gas.covolume);
    if (!given && spec->gas && strcmp(spec->gas, stg_choice_at(STG_GAS_LAW, 0)->name) != 0)
        return example;
    gas.p_inf = isnan(gas.p_inf) ? 0 : gas.p_inf;
    gas.covolume = isnan(gas.covolume) ? 0 : gas.covolume;
    return gas;
}

stg_status stg_promises_of(const stg_case *spec, stg_promises *promises, stg_error *error)
{
    const stg_choice *chosen[STG_KINDS];
    const stg_eos gas = constants_for(spec);
    STG_PROPAGATE(stg_case_resolve(spec, &gas, chosen, error));
    const bool one_stage = is_default(chosen, STG_TIME_SCHEME);
    *promises = (stg_promises){
        .face_order = chosen[STG_VARIANT]->order,
        .dual_order = chosen[STG_DUAL_RULE]->order,
        .face_mid_step = chosen[STG_VARIANT]->mid_step,
        .dual_mid_step = chosen[STG_DUAL_RULE]->mid_step,
        /* Other face values may depend on the step, or on its number. */
        .time_order = is_default(chosen, STG_VARIANT) && is_default(chosen, STG_DUAL_RULE)
                          ? chosen[STG_TIME_SCHEME]->order
                          : 0,
        /* In another gas, rho e need not be linear in rho at one pressure, and no mean keeps p. */
        .keeps_contacts = chosen[STG_VARIANT]->keeps_contacts && is_default(chosen, STG_GAS_LAW),
        .bounded = chosen[STG_VARIANT]->bounded && one_stage,
        .compression_only = chosen[STG_SHOCK_VISCOSITY]->compression_only && one_stage,
        .spares_linear = chosen[STG_STABILISER]->spares_linear && one_stage,
        .ideal_at_zero = chosen[STG_GAS_LAW]->ideal_at_zero,
        .boxes_only = chosen[STG_LAYOUT]->dual_cells == STG_MAC_CELLS,
        .implicit = chosen[STG_TIME_SCHEME]->implicit,
        .one_stage = one_stage,
        .waives = {" "},
        .law = chosen[STG_GAS_LAW],
        .gas = gas};
    for (int kind = 0; kind < STG_KINDS; kind++) {
        promises->may_give_negative_R |= chosen[kind]->may_give_negative_R;
        promises->control |= chosen[kind]->control;
        if (chosen[kind]->waives)
            promises->waives = stg_phrase_of("%s%s ", promises->waives.text, chosen[kind]->waives);
    }
    return STG_OK;
}

bool stg_promises_waive(const stg_promises *promises, const char *check)
{
    return strstr(promises->waives.text, stg_phrase_of(" %s ", check).text) != NULL;
}

typedef struct {
    stg_kind kind;
    const char *name; /* NULL for no choice */
} pick;

static stg_case case_of(const pick picks[2], stg_phrase *name, stg_phrase *options)
{
    stg_case spec = stg_case_default();
    for (int i = 0; i < 2 && picks[i].name; i++) {
        const stg_kind kind = picks[i].kind;
        (void)stg_option_set(stg_choice_option(kind), picks[i].name, &spec, &(stg_error){""});
        *name = stg_phrase_of("%s%s%s%s", name->text, i ? "+" : "", picks[i].name,
                              kind == STG_DUAL_RULE ? "-dual" : "");
        *options = stg_phrase_of("%s%s--%s %s", options->text, i ? " " : "",
                                 stg_choice_option(kind)->name, picks[i].name);
    }
    if (spec.gas)
        *options = stg_phrase_of("%s --p-inf %g --covolume %g", options->text, example.p_inf,
                                 example.covolume);
    return spec;
}

/* What the study's marks are matched against. A user's own choice gets all that applies to it. */
static stg_phrase traits_of(const stg_promises *declared, const stg_choice *const chosen[STG_KINDS],
                            const pick picks[2])
{
    const stg_kind last = picks[picks[1].name != NULL].kind;
    const bool shipped = last != STG_VARIANT && stg_choice_is_shipped(last, chosen[last]);
    return stg_phrase_of("%s%s%s%s%s%s%s", declared->control ? " control" : "",
                         shipped || declared->implicit ? " brief" : "",
                         declared->boxes_only ? " boxes" : "",
                         chosen[STG_STABILISER]->spares_linear ? " even" : "",
                         is_default(chosen, STG_GAS_LAW) ? "" : " gas",
                         stg_gas_is_foreign(declared->law, &declared->gas) ? " no-exact" : "",
                         stg_promises_waive(declared, "cold-gas") ? " no-cold" : "");
}

typedef struct {
    stg_listed_variant *variant;
    int count;
    const stg_choice *dual_values[STG_MAX_LISTED_VARIANTS]; /* that each one uses */
} listing;

static bool is_tried(const listing *list, const stg_choice *dual_values)
{
    for (int i = 0; i < list->count; i++)
        if (list->dual_values[i] == dual_values)
            return true;
    return false;
}

static void add_variant(listing *list, const pick picks[2])
{
    stg_error refusal;
    stg_phrase name = {""}, options = {""}, traits = {""};
    stg_promises declared = {0};
    const stg_choice *chosen[STG_KINDS];
    const stg_case spec = case_of(picks, &name, &options);
    /*
     * A pair of choices that is refused is left out. A single choice stays, so that its refusal is
     * seen.
     */
    if (list->count == STG_MAX_LISTED_VARIANTS ||
        (stg_promises_of(&spec, &declared, &refusal) != STG_OK && picks[1].name))
        return;
    if (stg_case_resolve(&spec, &declared.gas, chosen, &refusal) == STG_OK) {
        list->dual_values[list->count] = chosen[STG_DUAL_RULE];
        traits = traits_of(&declared, chosen, picks);
    }
    list->variant[list->count] =
        (stg_listed_variant){name, list->count > 0 ? options : (stg_phrase){""},
                             stg_phrase_of("%s", traits.text + (*traits.text == ' '))};
    list->count++;
}

int stg_variants_to_validate(stg_listed_variant variants[STG_MAX_LISTED_VARIANTS])
{
    static const pick pairs[][2] = {
        {{STG_VARIANT, "muscl"}, {STG_STABILISER, "hourglass"}},
        {{STG_VARIANT, "muscl"}, {STG_LAYOUT, "mac"}},
        {{STG_VARIANT, "muscl"}, {STG_GAS_LAW, "noble-abel"}},
        {{STG_TIME_SCHEME, "pressure-correction"}, {STG_LAYOUT, "mac"}},
    };
    listing list = {.variant = variants};
    const stg_choice *choice = NULL;
    for (stg_kind kind = 0; kind < STG_KINDS; kind++) {
        for (int index = kind != STG_VARIANT; (choice = stg_choice_at(kind, index)); index++) {
            /* A source that is a control is there to break the identities. */
            if (!(kind == STG_SOURCE && choice->control) &&
                !(kind == STG_DUAL_RULE && is_tried(&list, choice)))
                add_variant(&list, (const pick[2]){{kind, choice->name}});
        }
        for (size_t i = 0; kind == STG_VARIANT && i < sizeof pairs / sizeof *pairs; i++)
            add_variant(&list, pairs[i]);
    }
    return list.count;
}
