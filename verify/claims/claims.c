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
    spec.mesh.seed = options->mesh.seed;
    spec.threads = options->threads;
    spec.nudge = options->nudge;
    spec.nudged = options->nudged;
    if (!control) {
        spec.scheme = options->scheme;
        spec.dual_values = options->dual_values;
        spec.stabiliser = options->stabiliser;
        spec.shock_viscosity = options->shock_viscosity;
        spec.viscosity = options->viscosity;
        spec.source = options->source;
    }
    return spec;
}

static stg_status run_side(const stg_claim *claim, const stg_case *options, bool control,
                           json_t *entry, stg_error *error)
{
    const stg_claim_side *side = control ? &claim->control : &claim->experiment;
    json_t *result = json_pack("{ss s[] s{}}", "method", side->method, "checks", "figures");
    STG_PROPAGATE(STG_ALLOCATED(
        json_object_set_new(entry, control ? "control" : "experiment", result) == 0, error));
    stg_trial trial = {settings(options, control), .control = control, .error = error,
                       .checks = json_object_get(result, "checks"),
                       .figures = json_object_get(result, "figures")};
    trial.spec.mesh.name = "perturbed";
    side->run(&trial);
    return trial.status;
}

/* A control that breaks down or measures nothing shows nothing about the checks. */
static void judge_control(const json_t *control, json_t *checks)
{
    const json_t *made = json_object_get(control, "checks");
    const char *unbroken = json_array_size(made) == 0 ? "a check" : NULL;
    for (size_t i = 0; i < json_array_size(made); i++) {
        const json_t *check = json_array_get(made, i);
        if (!unbroken && (!stg_check_failed(check) || isnan(stg_json_number(check, "value"))))
            unbroken = stg_json_text(check, "name");
    }
    json_t *check = stg_check_that(checks, "control fails", !unbroken);
    if (unbroken)
        stg_check_detail(check, "the control should fail '%s' with a measured value", unbroken);
}

json_t *stg_claim_checks(const json_t *entry)
{
    json_t *checks = json_deep_copy(stg_json_at(entry, "experiment.checks"));
    if (json_array_size(checks) == 0)
        stg_check_that(checks, "measured", false);
    judge_control(json_object_get(entry, "control"), checks);
    for (size_t i = 0; i < json_array_size(checks); i++) {
        json_t *check = json_array_get(checks, i);
        json_object_set_new(
            check, "name",
            json_sprintf("%s: %s", stg_json_text(entry, "name"), stg_json_text(check, "name")));
    }
    return checks;
}

static stg_status run_claim(const stg_claim *claim, const stg_case *options, json_t *record,
                            stg_error *error)
{
    const stg_case spec = settings(options, false);
    char *command = stg_case_command(&spec, stg_phrase_of("claims %s", claim->name).text);
    json_t *entry =
        json_pack("{ss ss ss ss ss*}", "name", claim->name, "source", claim->source, "statement",
                  claim->statement, "command", command, "finding", claim->finding);
    free(command);
    STG_PROPAGATE(
        STG_ALLOCATED(json_array_append_new(json_object_get(record, "claims"), entry) == 0, error));
    STG_PROPAGATE(run_side(claim, options, false, entry, error));
    STG_PROPAGATE(run_side(claim, options, true, entry, error));
    json_t *checks = stg_claim_checks(entry);
    json_object_set_new(entry, "status", json_string(stg_checks_pass(checks) ? "pass" : "fail"));
    const bool listed = json_array_extend(json_object_get(record, "checks"), checks) == 0;
    json_decref(checks);
    return STG_ALLOCATED(listed, error);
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
                stg_kinds[fixed[i]].option);
    return STG_OK;
}

stg_status stg_claims_run(const stg_case *options, const char *const *names, int count,
                          json_t **record, stg_error *error)
{
    stg_status status = STG_OK;
    bool wanted[CLAIMS] = {0};
    int total = 0;
    *record = json_pack("{sI s[] s[]}", "seed", (json_int_t)options->mesh.seed, "claims", "checks");
    STG_TRY(STG_ALLOCATED(*record, error));
    STG_TRY(choose(names, count, wanted, &total, error));
    STG_TRY(require_paper_scheme(options, error));
    for (int index = 0, finished = 0; index < CLAIMS; index++) {
        if (!wanted[index])
            continue;
        STG_TRY(run_claim(claims[index], options, *record, error));
        if (options->progress)
            options->progress((double)++finished / total);
    }
done:
    if (status != STG_OK) {
        json_decref(*record);
        *record = NULL;
    }
    return status;
}
