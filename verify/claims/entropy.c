/*
 * The entropy inequality d eta/dt + div (eta u) <= 0, with eta = rho (ln rho - ln e / (gamma - 1)).
 * Against phi >= 0 it says that P(phi), the sum of the weak terms, is not negative. The exact
 * solution's P is not, so the computed one holds up to the remainder |P_h - P|.
 */
#include <string.h>

#include "verify/claims/experiments.h"
#include "verify/claims/pairing.h"

/* A contact spreads as sqrt(h) and makes as much entropy. So do the corners of a fan. */
static const stg_claim_quantity remainder_size = {
    "remainder", "Remainder of the inequality", "|Pₕ − P| / flux term", STG_VANISHES, .order = 0.5};
static const stg_claim_quantity sonic_jump = {"sonic jump", "Largest jump at the sonic point",
                                              "jump of ρ across a face", STG_VANISHES,
                                              .order = 0.5};
static const stg_claim_quantity production = {"production", "Least entropy production",
                                              .y = "min Pₕ", .linear = true};

static double entropy(const stg_face_term *gas, double f[3])
{
    const double eta = gas->rho * (log(gas->rho) - log(gas->e) / (gas->gamma - 1));
    for (int c = 0; c < 3; c++)
        f[c] = eta * gas->u[c];
    return eta;
}

/* What a scheme with no dissipation at a sonic point does to a steady jump. */
static void freeze(const stg_observation *step)
{
    const stg_level *old = &step->trace->old, *new = &step->trace->new;
    const size_t bytes = (size_t)step->mesh->cells * sizeof(double);
    memcpy(new->rho, old->rho, bytes);
    memcpy(new->e, old->e, bytes);
    memcpy(new->p, old->p, bytes);
    memcpy(new->S, old->S, bytes);
    for (int c = 0; c < step->mesh->dimension; c++)
        memcpy(new->u[c], old->u[c], (size_t)step->mesh->faces * sizeof(double));
}

/* The sonic point stays where the initial jump was, and both fans reach further than this. */
static const double near_sonic = 0.05;

/* Also leaves in its context the largest jump near the sonic point at the end. */
static void add_entropy(const stg_pairing *pairing, const stg_observation *step,
                        stg_cell_sums *sums)
{
    stg_add_law(pairing, step, sums);
    if (!stg_is_last(step))
        return;
    const stg_mesh *mesh = step->mesh;
    const double *rho = step->trace->new.rho;
    double largest = 0;
    for (int32_t f = 0; f < mesh->internal_faces; f++) {
        double x[3];
        stg_face_centre(mesh, f, x);
        if (fabs(x[0] - stg_problem_about(step->problem)->jump) < near_sonic)
            largest =
                stg_larger(fabs(rho[mesh->face_cell[0][f]] - rho[mesh->face_cell[1][f]]), largest);
    }
    *(double *)pairing->context = largest;
}

static void measure(stg_trial *trial, stg_case *spec, stg_notes *notes)
{
    const stg_weak_terms *exact = notes->context;
    const stg_pairing pairing = {add_entropy, entropy, trial->control ? freeze : NULL,
                                 &notes->value[2]};
    stg_weak_terms terms = stg_pairing_run(trial, spec, &pairing);
    double least = HUGE_VAL;
    for (int test = 0; test < STG_TESTS; test++) {
        least = stg_smaller(terms.time[test] + terms.flux[test], least);
        terms.flux[test] += terms.time[test] - exact->time[test];
    }
    notes->value[0] = stg_test_distance(terms.flux, exact->flux);
    notes->value[1] = least;
}

static void judge(stg_trial *trial, const char *problem, const stg_claim_levels *studies, int count)
{
    const stg_weak_terms exact = stg_weak_terms_exact(trial, problem, entropy);
    const stg_experiment experiment = {
        {&remainder_size, &production, &sonic_jump}, .measure = measure, .context = &exact};
    for (int i = 0; i < count; i++)
        stg_refine(trial, problem, &studies[i], &experiment);
    stg_trial_mark(trial, &production, 0, "no production");
}

static void reversed_shock(stg_trial *trial)
{
    judge(trial, "reversed shock", &stg_strips[STG_QUAD], 1);
}

static void transonic_fans(stg_trial *trial)
{
    judge(trial, "toro1", &stg_strips[STG_TRIANGLE], STG_SHAPES - STG_TRIANGLE);
    reversed_shock(trial);
    /* In 1D the remainder is so small that a cell cut by the initial jump would drown it. */
    trial->spec.mesh.name = "cartesian";
    judge(trial, "toro1", &(stg_claim_levels){STG_SEGMENT, 5, 1, 80, 0}, 1);
}

const stg_claim stg_claim_entropy = {
    .name = "entropy",
    .source = "arXiv 1707.01297",
    .statement = "The entropy inequality holds up to a remainder that vanishes, and no expansion "
                 "shock forms.",
    .experiment =
        {"Pₕ is the entropy produced under each of six test functions φ ≥ 0, and P ≥ 0 that of the "
         "exact solution. The reversed shock starts as an expansion shock. The segments are equal.",
         transonic_fans},
    .control =
        {"The expansion shock is left standing: a weak solution, with no upwinding to break it up.",
         reversed_shock},
};
