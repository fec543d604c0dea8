/* The computed solution, put into the weak form of each of the Euler equations. */
#include "verify/claims/experiments.h"
#include "verify/claims/pairing.h"

/* A first-order scheme adds a diffusion of order h, which a smooth test function sees as such. */
static const stg_claim_quantity residual = {"residual", "Weak residual", "residual / flux term",
                                            STG_VANISHES, .order = 1};

static double mass(const stg_face_term *gas, double f[3])
{
    for (int c = 0; c < 3; c++)
        f[c] = gas->rho * gas->u[c];
    return gas->rho;
}

static double momentum(const stg_face_term *gas, double f[3])
{
    for (int c = 0; c < 3; c++)
        f[c] = gas->rho * gas->zu[c] + gas->p * gas->direction[c];
    return gas->rho * gas->z;
}

static double energy(const stg_face_term *gas, double f[3])
{
    for (int c = 0; c < 3; c++)
        f[c] = gas->rho * gas->ku[c] + (gas->rho * gas->e + gas->p) * gas->u[c];
    return gas->rho * (gas->k + gas->e);
}

static void measure(stg_trial *trial, stg_case *spec, stg_notes *notes)
{
    stg_weak_terms terms = stg_pairing_run(trial, spec, notes->context);
    for (int test = 0; test < STG_TESTS; test++)
        terms.time[test] = -terms.time[test];
    notes->value[0] = stg_test_distance(terms.time, terms.flux);
}

static void judge(stg_trial *trial, const char *problem, const stg_claim_levels *levels,
                  stg_law *law, void (*tamper)(const stg_observation *step))
{
    const stg_pairing pairing = {stg_add_law, law, .tamper = tamper};
    stg_refine(trial, problem, levels,
               &(stg_experiment){{&residual}, .measure = measure, .context = &pairing});
}

static void judge_on_shocks(stg_trial *trial, const char *tube, stg_law *law,
                            void (*tamper)(const stg_observation *step))
{
    for (int shape = 0; shape < STG_SHAPES; shape++)
        if (!trial->control || shape == STG_SEGMENT || shape == STG_QUAD)
            judge(trial, tube, &stg_strips[shape], law, tamper);
    if (!trial->control)
        judge(trial, "oblique", &(stg_claim_levels){STG_QUAD, 6, 2, 16, 0}, law, NULL);
}

static const char on_shocks[] = "A strong shock on every shape, and an oblique one in the unit "
                                "square, against six test functions.";

static void weak_mass(stg_trial *trial)
{
    /* Not toro3: the residuals of the two sides of its thin shell cancel on coarse meshes. */
    if (trial->control)
        trial->spec.viscosity = 0;
    else
        judge_on_shocks(trial, "Mach 3", mass, NULL);
    judge(trial, "acoustic", &stg_strips[STG_QUAD], mass, NULL);
}

const stg_claim stg_claim_weak_mass = {
    .name = "weak-mass",
    .source = "§8",
    .statement = "The computed solution's weak residual of mass tends to 0.",
    .experiment = {on_shocks, weak_mass},
    .control = {"A sound wave with no viscosity, whose velocity has no strong limit.", weak_mass},
};

/* m (u' - u) instead of m' (u' - u): consistent on smooth flows, but no longer conservative. */
static void use_old_mass(const stg_observation *step)
{
    const stg_mesh *mesh = step->mesh;
    const stg_level *old = &step->trace->old, *new = &step->trace->new;
    for (int32_t f = 0; f < mesh->faces; f++) {
        const double ratio = stg_dual_mass(mesh, new, f) / stg_dual_mass(mesh, old, f);
        for (int c = 0; c < mesh->dimension; c++)
            new->u[c][f] = old->u[c][f] + ratio *(new->u[c][f] - old->u[c][f]);
    }
}

static void weak_momentum(stg_trial *trial)
{
    judge_on_shocks(trial, "toro3", momentum, trial->control ? use_old_mass : NULL);
}

const stg_claim stg_claim_weak_momentum = {
    .name = "weak-momentum",
    .source = "Theorem 8.1",
    .statement = "The computed solution's weak residual of momentum tends to 0.",
    .experiment = {on_shocks, weak_momentum},
    .control =
        {"The velocity is advanced with the old dual mass: consistent, but not conservative.",
         weak_momentum},
};

static void weak_energy(stg_trial *trial)
{
    if (trial->control)
        trial->spec.source = "off";
    judge_on_shocks(trial, "toro3", energy, NULL);
}

const stg_claim stg_claim_weak_energy = {
    .name = "weak-energy",
    .source = "Theorem 8.3",
    .statement = "The computed solution's weak residual of total energy tends to 0.",
    .experiment = {on_shocks, weak_energy},
    .control = {"No corrective source.", weak_energy},
};
