/* The balances that hold to round-off, judged by the checker on a gas that is random everywhere. */
#include <string.h>

#include "verify/claims/experiments.h"

static const stg_roughness stirred = {
    .rho_decades = 0.5, .p_decades = 0.5, .rho_top = 1, .p_top = 1, .speed = 1};

static const stg_claim_quantity residual = {"residual", "Worst residual at any place and step",
                                            "epsilons", .expected = STG_IS_ROUND_OFF};

/* The context is two names of the checker's findings, or none for all hypotheses and identities. */
static bool concerns(const char *const names[2], const stg_check *check)
{
    for (int i = 0; i < 2 && names[i]; i++)
        if (strcmp(names[i], check->name.text) == 0)
            return true;
    return !names[0] && check->group != STG_POSITIVITY;
}

/* The worst of the findings: NaN if any of them was checked nowhere. */
static void measure(stg_trial *trial, stg_case *spec, stg_notes *notes)
{
    spec->depth = STG_CHECK_CLASS;
    stg_run *run = stg_trial_finish(trial, spec, notes);
    double worst = -1;
    for (const stg_check *check = run ? run->checks.first : NULL; check; check = check->next)
        if (concerns(notes->context, check))
            worst = stg_larger(check->checked > 0 ? check->value : (double)NAN, worst);
    notes->value[0] = worst < 0 ? NAN : worst;
    stg_run_free(run);
}

/* Few and short steps, which even the unstable members of the class survive. */
static void stir(stg_trial *trial)
{
    trial->gas = &stirred;
    trial->spec.steps = 12;
    trial->spec.cfl = 0.1;
}

static void judge(stg_trial *trial, const char *first, const char *second, stg_watch *tamper)
{
    stir(trial);
    const stg_experiment experiment = {{&residual},
                                       trial->control ? tamper : NULL,
                                       measure,
                                       .context = (const char *[]){first, second}};
    for (int shape = 0; shape < STG_SHAPES; shape++)
        stg_refine(trial, NULL, &stg_cubes[shape], &experiment);
}

static const char on_random_gas[] =
    "Twelve steps from a random gas on every shape, between walls and periodic sides.";

static void scale_one_side(stg_notes *unused, const stg_observation *step)
{
    (void)unused;
    for (int32_t i = 0; i < step->trace->dual->slots; i++)
        step->trace->chosen.dual_flux[0][i] *= 1.01;
}

static void scale_both_sides(stg_notes *unused, const stg_observation *step)
{
    scale_one_side(unused, step);
    for (int32_t i = 0; i < step->trace->dual->slots; i++)
        step->trace->chosen.dual_flux[1][i] *= 1.01;
}

static void dual_mass(stg_trial *trial)
{
    judge(trial, "half-diamond", "dual-mass", scale_both_sides);
}

const stg_claim stg_claim_dual_mass = {
    .name = "dual-mass",
    .source = "§4",
    .statement = "Mass balances on each half diamond, and hence on each dual cell.",
    .experiment = {on_random_gas, dual_mass},
    .control = {"The coefficients ξ of the dual fluxes are 1% too large.", dual_mass},
};

static void drop_time_dissipation(stg_notes *unused, const stg_observation *step)
{
    (void)unused;
    const stg_step_trace *trace = step->trace;
    for (int32_t f = 0; f < step->mesh->faces; f++)
        for (int c = 0; c < step->mesh->dimension; c++)
            trace->R[f] -= stg_dual_mass(step->mesh, &trace->new, f) *
                           pow(trace->new.u[c][f] - trace->old.u[c][f], 2) / (2 * trace->dt);
}

static void kinetic_energy(stg_trial *trial)
{
    judge(trial, "kinetic-energy", NULL, drop_time_dissipation);
}

const stg_claim stg_claim_kinetic_energy = {
    .name = "kinetic-energy",
    .source = "Lemma 5.1",
    .statement = "Kinetic energy balances on each dual cell, with the remainder R as defined.",
    .experiment = {on_random_gas, kinetic_energy},
    .control = {"R lacks its first term, m |δu|² / (2 δt).", kinetic_energy},
};

static void primal_convection(stg_trial *trial)
{
    /* The control must break the operator itself, not only its hypothesis. */
    judge(trial, "primal-convection", trial->control ? NULL : "flux-antisymmetry", scale_one_side);
}

const stg_claim stg_claim_primal_convection = {
    .name = "primal-convection",
    .source = "§6",
    .statement = "The convection operator rebuilt on the primal cells is conservative, for any "
                 "face field z.",
    .experiment = {"Twelve steps from a random gas on every shape, with a random z at each.",
                   primal_convection},
    .control = {"The flux through a dual face is 1% larger on one side than on the other.",
                primal_convection},
};

static const stg_claim_quantity drift = {"drift", "Energy in a closed box", "change in epsilons",
                                         STG_IS_ROUND_OFF, .x = "step"};

/* E = sum |K| (rho e)' + sum k is shifted in time. The unshifted sum takes k' instead. */
static void add_energies(stg_notes *notes, const stg_observation *step)
{
    const stg_mesh *mesh = step->mesh;
    const stg_level *levels[2] = {&step->trace->old, &step->trace->new};
    for (int i = 0; i < 2; i++) {
        long double energy = 0;
        for (int32_t k = 0; k < mesh->cells; k++)
            energy += (long double)mesh->volume[k] * levels[1]->rho[k] * levels[1]->e[k];
        for (int32_t f = 0; f < mesh->faces; f++)
            energy += stg_kinetic(mesh, levels[i], f);
        stg_curve *curve = &notes->curve[i];
        if (step->index == 0) {
            notes->sum[i] = energy;
            continue;
        }
        /* The largest so far, and no less than the rounding of one number. */
        const double before = curve->count > 0 ? curve->y[curve->count - 1] : 0.5;
        stg_curve_add(curve, (double)step->index,
                      stg_larger((double)fabsl(energy / notes->sum[i] - 1) / DBL_EPSILON, before));
    }
}

static void total_energy(stg_trial *trial)
{
    if (trial->control)
        trial->spec.source = "off";
    judge(trial, "total-energy", NULL, NULL);
    /* Each step rounds the energy by under one epsilon, so these stay within the usual limit. */
    trial->spec.steps = 60;
    stg_notes notes = {.watch = add_energies};
    for (int shape = 0; shape < STG_SHAPES; shape++) {
        const stg_case spec = stg_level_case(trial, NULL, &stg_cubes[shape], 1);
        stg_run_free(stg_trial_finish(trial, &spec, &notes));
        notes.curve[0].label = stg_phrase_of("%s", spec.mesh.shape);
        notes.curve[1].label = stg_phrase_of("unshifted, %s", spec.mesh.shape);
        stg_trial_judge(trial, &drift, &notes.curve[0]);
    }
    if (!trial->control)
        stg_trial_show(trial, &drift, &notes.curve[1]);
}

const stg_claim stg_claim_total_energy = {
    .name = "total-energy",
    .source = "Lemma 8.2",
    .statement = "Total energy balances on each cell, and its sum, shifted in time, is conserved.",
    .experiment = {on_random_gas, total_energy},
    .control = {"No corrective source.", total_energy},
    .finding =
        "As printed, the lemma is false: the kinetic flux needs ¼ for ½, and a boundary face the "
        "weight 1 for ½. It is tested with both corrected; `misprints` measures the printed forms. "
        "Smallest case: `stagger run --problem sod --cells 2 --source printed` loses energy.",
};

/* Each cell uses its own density in its fluxes, so that a face has two values. */
static void use_own_density(stg_notes *unused, const stg_observation *step)
{
    (void)unused;
    const stg_mesh *mesh = step->mesh;
    const stg_step_trace *trace = step->trace;
    for (int j = 0; j < mesh->max_faces; j++)
        for (int32_t k = 0; k < mesh->cells; k++)
            trace->chosen.flux[j * mesh->cells + k] *=
                trace->old.rho[k] / trace->chosen.rho_face[stg_face_of(mesh, k, j)];
}

/* The share of internal faces whose density is neither neighbour's. */
static void count_mixed_faces(stg_notes *notes, const stg_observation *step)
{
    const stg_mesh *mesh = step->mesh;
    const double *rho = step->trace->old.rho, *rho_face = step->trace->chosen.rho_face;
    int32_t mixed = 0;
    for (int32_t f = 0; f < mesh->internal_faces; f++)
        mixed +=
            rho_face[f] != rho[mesh->face_cell[0][f]] && rho_face[f] != rho[mesh->face_cell[1][f]];
    notes->value[0] = (double)mixed / mesh->internal_faces;
}

static void scheme_class(stg_trial *trial)
{
    const char *chosen = trial->spec.scheme;
    const char *chosen_dual = trial->spec.dual_values;
    trial->spec.scheme = "random";
    trial->spec.dual_values = NULL;
    judge(trial, NULL, NULL, use_own_density);
    if (trial->control)
        return;
    const stg_case spec = stg_level_case(trial, NULL, &stg_cubes[STG_QUAD], 0);
    stg_notes mixed = {.watch = count_mixed_faces};
    stg_run_free(stg_trial_finish(trial, &spec, &mixed));
    stg_check_at_least(trial->checks, "share of faces not upwind", mixed.value[0], 0.5);

    trial->spec.scheme = chosen;
    trial->spec.dual_values = chosen_dual;
    stg_curve found =
        stg_refine(trial, NULL, &stg_cubes[STG_QUAD],
                   &(stg_experiment){.measure = measure, .context = (const char *[2]){NULL}});
    found.label = stg_phrase_of("quad, --scheme");
    stg_trial_judge(trial, &residual, &found);
}

const stg_claim stg_claim_scheme_class = {
    .name = "scheme-class",
    .source = "§3, §4",
    .statement = "Every identity holds for random convex face values, not only for upwind ones.",
    .experiment = {"All hypotheses and identities, on a random gas, for the variant \"random\" and "
                   "for the chosen one.",
                   scheme_class},
    .control = {"A face has no single value: each of its cells puts its own density into the flux.",
                scheme_class},
};

static void raise_remainder(stg_notes *unused, const stg_observation *step)
{
    (void)unused;
    for (int32_t f = 0; f < step->mesh->faces; f++)
        step->trace->R[f] *= 1.01;
}

static void judge_on_mac(stg_trial *trial, const char *finding, stg_watch *tamper)
{
    static const stg_claim_levels boxes[] = {{STG_QUAD, 2, 1, 8, 0}, {STG_HEXAHEDRON, 1, 1, 4, 0}};
    const stg_phrase label =
        stg_phrase_of("%s, %s, ", finding ? finding : "all", trial->spec.time_scheme);
    for (int i = 0; i < 2; i++)
        stg_refine(trial, NULL, &boxes[i],
                   &(stg_experiment){
                       {&residual}, tamper, measure, (const char *[2]){finding}, label.text});
}

static void mac_identities(stg_trial *trial)
{
    stir(trial);
    trial->spec.layout = "mac";
    /* The layout has no hourglass mode, and its dual faces span two cells. */
    trial->spec.stabiliser = trial->spec.dual_values = NULL;
    trial->spec.scheme = "upwind";
    for (int implicit = 0; implicit < 2; implicit++) {
        trial->spec.time_scheme = implicit ? "pressure-correction" : "explicit";
        if (!trial->control) {
            judge_on_mac(trial, NULL, NULL);
            continue;
        }
        judge_on_mac(trial, "dual-mass", scale_both_sides);
        judge_on_mac(trial, "kinetic-energy", raise_remainder);
        trial->spec.source = "off";
        judge_on_mac(trial, "total-energy", NULL);
        trial->spec.source = "on";
    }
}

const stg_claim stg_claim_mac_identities = {
    .name = "mac-identities",
    .source = "§1",
    .statement = "Mass, kinetic energy and total energy balance on the MAC layout too.",
    .experiment =
        {"All hypotheses and identities, for both time schemes, on a random gas in unevenly "
         "spaced boxes.",
         mac_identities},
    .control = {"In turn: dual fluxes that are 1% too large, an R that is, and no source.",
                mac_identities},
};
