#include "verify/case/choices.h"

#include "scheme/compat/batched.h"

bool stg_choice_is_shipped(stg_kind kind, const stg_choice *choice)
{
    static const char *const shipped[STG_KINDS] = {" upwind muscl centred random ",
                                                   " upwind lean limited centred random ",
                                                   " laplace hourglass ",
                                                   " none compression ",
                                                   " on off printed ",
                                                   " ideal noble-abel ",
                                                   " rannacher-turek mac ",
                                                   " explicit pressure-correction "};
    return strstr(shipped[kind], stg_phrase_of(" %s ", choice->name).text) != NULL;
}

bool stg_gas_is_foreign(const stg_choice *law, const stg_eos *gas)
{
    return !stg_choice_is_shipped(STG_GAS_LAW, law) &&
           !(law->ideal_at_zero && stg_eos_is_ideal(gas));
}

double stg_law_at(const stg_choice *law, const stg_eos *gas, stg_law_function function, double rho,
                  double e_or_p)
{
    const stg_gas_law *own = (const stg_gas_law *)law;
    stg_gas_loop *const loops[] = {own->pressure, own->sound_speed, own->energy};
    stg_real result = (stg_real)e_or_p;
    loops[function](
        (stg_constants){(stg_real)gas->gamma, (stg_real)gas->p_inf, (stg_real)gas->covolume}, 1,
        &(stg_real){(stg_real)rho}, &result, &result);
    return (double)result;
}

stg_status stg_choices_fit(const stg_choice *const chosen[STG_KINDS], int dimension, double cells,
                           stg_error *error)
{
    const int32_t most =
        ((const stg_time_scheme *)chosen[STG_TIME_SCHEME])->most_cells[dimension - 1];
    if (most > 0 && cells > most)
        return STG_REFUSE(error, "%.0f cells are past the limit of %s, which is %d in %dD", cells,
                          chosen[STG_TIME_SCHEME]->name, most, dimension);
    return STG_OK;
}

/* With no name, the first of its table. */
static stg_status find(stg_kind kind, const char *name, const stg_choice **found, stg_error *error)
{
    stg_phrase known = {""};
    for (int index = 0; (*found = stg_choice_at(kind, index)); index++) {
        if (!name || strcmp((*found)->name, name) == 0)
            return STG_OK;
        known = stg_phrase_of("%s%s%s", known.text,
                              index == 0                       ? ""
                              : stg_choice_at(kind, index + 1) ? ", "
                                                               : " or ",
                              (*found)->name);
    }
    if (kind == STG_VARIANT)
        return STG_REFUSE(error, "unknown scheme '%s'; see `stagger list`", name);
    return STG_REFUSE(error, "--%s is %s, not '%s'", stg_choice_option(kind)->name, known.text,
                      name);
}

static const stg_choice *dual_values_of(const stg_variant *variant, bool little_viscosity)
{
    if (stg_batched_dual_values(variant))
        return &stg_batched_dual_values(variant)->about;
    if (variant->sharp_dual && little_viscosity)
        return &variant->sharp_dual->about;
    return variant->dual ? &variant->dual->about : stg_choice_at(STG_DUAL_RULE, 0);
}

static stg_status refuse_for_projection(const stg_case *spec, const stg_eos *gas,
                                        const stg_choice *const *chosen, stg_error *error)
{
    if (chosen[STG_VARIANT] != stg_choice_at(STG_VARIANT, 0) ||
        chosen[STG_DUAL_RULE] != stg_choice_at(STG_DUAL_RULE, 0))
        return STG_REFUSE(error,
                          "--%s does not go with pressure correction, which stays positive by "
                          "upwinding rho and p; "
                          "--upwinding sets its dual face values",
                          spec->dual_values ? "dual-values" : "scheme");
    if (!((const stg_gas_law *)chosen[STG_GAS_LAW])->stiffened || gas->covolume != 0)
        return STG_REFUSE(
            error, "pressure correction needs an ideal or a stiffened gas, with no covolume: only "
                   "then does the energy balance hold the pressure alone");
    return STG_OK;
}

static stg_status refuse_nonsense(const stg_case *spec, const stg_eos *gas,
                                  const stg_choice *const *chosen, stg_error *error)
{
    const bool mac = chosen[STG_LAYOUT]->dual_cells == STG_MAC_CELLS,
               hourglass = ((const stg_stabiliser *)chosen[STG_STABILISER])->hourglass;
    if (mac && hourglass)
        return STG_REFUSE(
            error,
            "--stabiliser %s does not go with --layout %s, which has no hourglass mode to damp",
            chosen[STG_STABILISER]->name, chosen[STG_LAYOUT]->name);
    if (mac && ((const stg_dual_values *)chosen[STG_DUAL_RULE])->needs_cells)
        return STG_REFUSE(error,
                          "the dual face values '%s' are defined inside a cell, but the sides of "
                          "--layout %s span two",
                          chosen[STG_DUAL_RULE]->name, chosen[STG_LAYOUT]->name);
    if ((mac || hourglass) && stg_has_own_viscosity((const stg_variant *)chosen[STG_VARIANT]))
        return STG_REFUSE(error,
                          "the scheme '%s' has a viscosity of its own, for the default layout and "
                          "stabiliser only",
                          spec->scheme);
    if (((const stg_source *)chosen[STG_SOURCE])->share &&
        ((const stg_time_scheme *)chosen[STG_TIME_SCHEME])->form == STG_FORM_LEDGER)
        return STG_REFUSE(error,
                          "--source %s does not go with --time-scheme %s, whose fluxes of energy "
                          "give each cell half of R",
                          chosen[STG_SOURCE]->name, chosen[STG_TIME_SCHEME]->name);
    if (chosen[STG_GAS_LAW] == stg_choice_at(STG_GAS_LAW, 0) && !stg_eos_is_ideal(gas))
        return STG_REFUSE(error, "--gas ideal does not go with p_inf = %g and a covolume of %g",
                          gas->p_inf, gas->covolume);
    if (((const stg_time_scheme *)chosen[STG_TIME_SCHEME])->form == STG_FORM_PROJECTION)
        return refuse_for_projection(spec, gas, chosen, error);
    if (!isnan(spec->upwinding))
        return STG_REFUSE(error, "--upwinding belongs to --time-scheme pressure-correction; "
                                 "--dual-values chooses for the others");
    return STG_OK;
}

stg_status stg_case_resolve(const stg_case *spec, const stg_eos *gas,
                            const stg_choice *chosen[STG_KINDS], stg_error *error)
{
    static const stg_eos ideal = {.gamma = 1.4};
    stg_case asked = *spec;
    gas = gas ? gas : &ideal;
    if (!asked.gas && !stg_eos_is_ideal(gas))
        asked.gas = "noble-abel";
    for (stg_kind kind = 0; kind < STG_KINDS; kind++)
        STG_PROPAGATE(find(kind, stg_case_choice(&asked, kind), &chosen[kind], error));
    const bool mac = chosen[STG_LAYOUT]->dual_cells == STG_MAC_CELLS;
    if (!asked.stabiliser && chosen[STG_TIME_SCHEME]->implicit && !mac)
        STG_PROPAGATE(find(STG_STABILISER, "hourglass", &chosen[STG_STABILISER], error));
    if (!asked.dual_values)
        chosen[STG_DUAL_RULE] = dual_values_of((const stg_variant *)chosen[STG_VARIANT],
                                               mac || chosen[STG_STABILISER]->spares_linear);
    return refuse_nonsense(spec, gas, chosen, error);
}
