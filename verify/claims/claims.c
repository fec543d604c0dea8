#include "verify/claims/claims.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "verify/case/choices.h"
#include "verify/claims/experiments.h"

static const stg_claim *const claims[] = {
    &stg_claim_regularity,      &stg_claim_dual_mass,     &stg_claim_kinetic_energy,
    &stg_claim_remainder_sign,  &stg_claim_positivity,    &stg_claim_primal_convection,
    &stg_claim_translates,      &stg_claim_weak_gradient, &stg_claim_time_term,
    &stg_claim_divergence_term, &stg_claim_weak_mass,     &stg_claim_weak_momentum,
    &stg_claim_weak_energy,     &stg_claim_total_energy,  &stg_claim_rankine_hugoniot,
    &stg_claim_scheme_class,    &stg_claim_entropy,       &stg_claim_misprints,
    &stg_claim_sound_speed,     &stg_claim_low_mach,      &stg_claim_any_step,
    &stg_claim_mac_identities,
};

enum { CLAIMS = sizeof claims / sizeof *claims };

bool stg_claim_entry(int index, const char **name, const char **summary)
{
    if (index < 0 || index >= CLAIMS)
        return false;
    *name = claims[index]->name;
    *summary = claims[index]->statement;
    return true;
}

/* The defaults, with those of the options that a side of a claim takes. */
static stg_case settings(const stg_case *options, bool control)
{
    stg_case spec = stg_case_default();
    stg_case_copy_options(&spec, options,
                          STG_SEED_OPTION | STG_THREAD_OPTION | (control ? 0 : STG_SCHEME_OPTION));
    return spec;
}

static stg_status run_side(const stg_claim_side *side, const stg_case *options, bool control,
                           stg_side_outcome *outcome, stg_error *error)
{
    stg_trial trial = {settings(options, control), .control = control, .error = error,
                       .checks = &outcome->checks};
    trial.spec.mesh.name = "perturbed";
    side->run(&trial);
    outcome->figures = trial.figures;
    return trial.status;
}

/* A control that breaks down or measures nothing shows nothing about the checks. */
static stg_check *judge_control(const stg_checks *made, stg_checks *checks)
{
    const char *unbroken = made->first ? NULL : "a check";
    STG_EACH_CHECK (check, made)
        if (!unbroken && (!stg_check_failed(check) || !isfinite(check->value)))
            unbroken = check->name.text;
    stg_check *check = stg_check_that(checks, "control fails", !unbroken);
    if (unbroken)
        stg_check_detail(check, "the control should fail '%s' with a measured value", unbroken);
    return check;
}

static void name_after(const stg_claim *claim, stg_check *check)
{
    check->name = stg_phrase_of("%s: %s", claim->name, check->name.text);
}

void stg_claim_checks(const stg_claim_outcome *outcome, stg_checks *checks)
{
    const stg_checks *made = &outcome->experiment.checks;
    STG_EACH_CHECK (check, made)
        name_after(outcome->claim, stg_checks_add(checks, check));
    if (!made->first || made->exhausted)
        name_after(outcome->claim, stg_check_that(checks, "measured", false));
    name_after(outcome->claim, judge_control(&outcome->control.checks, checks));
}

static stg_status run_claim(const stg_claim *claim, const stg_case *options,
                            stg_claim_outcome *outcome, stg_error *error)
{
    const stg_case spec = settings(options, false);
    outcome->claim = claim;
    outcome->command = stg_case_command(&spec, stg_phrase_of("claims %s", claim->name).text);
    STG_PROPAGATE(STG_ALLOCATED(outcome->command, error));
    STG_PROPAGATE(run_side(&claim->experiment, options, false, &outcome->experiment, error));
    return run_side(&claim->control, options, true, &outcome->control, error);
}

static stg_status choose(const char *const *names, int count, bool wanted[CLAIMS], int *total,
                         stg_error *error)
{
    for (int i = 0; i < count; i++) {
        int index = 0;
        while (index < CLAIMS && strcmp(claims[index]->name, names[i]) != 0)
            index++;
        if (index == CLAIMS)
            return STG_REFUSE(error, "unknown claim '%s'; see `stagger list`", names[i]);
        wanted[index] = true;
    }
    for (int index = 0; index < CLAIMS; index++) {
        wanted[index] = wanted[index] || count == 0;
        *total += wanted[index];
    }
    return STG_OK;
}

static stg_status require_paper_scheme(const stg_case *options, stg_error *error)
{
    static const stg_kind fixed[] = {STG_GAS_LAW, STG_LAYOUT, STG_TIME_SCHEME};
    const stg_choice *chosen[STG_KINDS];
    STG_PROPAGATE(stg_case_resolve(options, NULL, chosen, error));
    for (size_t i = 0; i < sizeof fixed / sizeof *fixed; i++)
        if (chosen[fixed[i]] != stg_choice_at(fixed[i], 0))
            return STG_REFUSE(
                error,
                "--%s does not go with claims, each of which is stated for its own: "
                "see low-mach, any-step and mac-identities, or use `stagger identities`",
                stg_choice_option(fixed[i])->name);
    return STG_OK;
}

stg_status stg_claims_run(const stg_case *options, const char *const *names, int count,
                          stg_claims *tested, stg_error *error)
{
    bool wanted[CLAIMS] = {0};
    int total = 0;
    *tested = (stg_claims){options->mesh.seed, 0, calloc(CLAIMS, sizeof *tested->outcome)};
    STG_PROPAGATE(STG_ALLOCATED(tested->outcome, error));
    STG_PROPAGATE(choose(names, count, wanted, &total, error));
    STG_PROPAGATE(require_paper_scheme(options, error));
    for (int index = 0; index < CLAIMS; index++) {
        if (!wanted[index])
            continue;
        STG_PROPAGATE(run_claim(claims[index], options, &tested->outcome[tested->count++], error));
        if (options->progress)
            options->progress((double)tested->count / total);
    }
    return STG_OK;
}

void stg_claims_free(stg_claims *tested)
{
    for (int i = 0; i < tested->count; i++) {
        stg_claim_outcome *outcome = &tested->outcome[i];
        stg_checks_free(&outcome->experiment.checks);
        stg_checks_free(&outcome->control.checks);
        stg_claim_figures_free(outcome->experiment.figures);
        stg_claim_figures_free(outcome->control.figures);
        free(outcome->command);
    }
    free(tested->outcome);
}
