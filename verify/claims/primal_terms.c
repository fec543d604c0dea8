/* The two terms of the primal convection operator for z = u_x, summed against a test function. */
#include "verify/claims/experiments.h"
#include "verify/claims/pairing.h"

/* It has two shocks, and a velocity at t = 0 for the initial term. */
static const char tube[] = "toro5";

/* The lemmas bound it by the L1 error of the solution, which a contact holds to order 1/2. */
static const stg_claim_quantity distance = {"distance", "Distance from the integral",
                                            "relative error", STG_VANISHES, .order = 0.5};

static double convection(const stg_face_term *gas, double f[3])
{
    for (int c = 0; c < 3; c++)
        f[c] = gas->rho * gas->zu[c];
    return gas->rho * gas->z;
}

/* A term, and the integral that it should tend to. */
typedef struct {
    stg_pairing pairing;
    double integral[STG_TESTS];
} term;

/* A ridge of integral 1 at x = 0.6. The context is its half width, or 0 for no ridge. */
static double ridge(const stg_pairing *pairing, const stg_mesh *mesh, int32_t face)
{
    const double width = *(const double *)pairing->context;
    if (width == 0)
        return 0;
    double x[3];
    stg_face_centre(mesh, face, x);
    return fmax(0, 1 - fabs(x[0] - 0.6) / width) / width;
}

/* Adds |K| ((rho z)' - rho z), where |K| (rho z)_K = sum w m z. */
static void add_time_term(const stg_pairing *pairing, const stg_observation *step,
                          stg_cell_sums *sums)
{
    const stg_mesh *mesh = step->mesh;
    const stg_level *old = &step->trace->old, *new = &step->trace->new;
    const double b = stg_test_weight(step, 0);
    for (int32_t f = 0; f < mesh->faces; f++) {
        const double added = ridge(pairing, mesh, f);
        const double change = stg_dual_mass(mesh, new, f) * (new->u[0][f] + added) -
                              stg_dual_mass(mesh, old, f) * (old->u[0][f] + added);
        for (int side = 0; side < 2 && mesh->face_cell[side][f] >= 0; side++)
            sums[mesh->face_cell[side][f]].with_a += b * stg_share(mesh, f) * change;
    }
}

/* Adds dt sum G, where G_{K,sigma} = (sum over L of F z_eps - sum over K of F z_eps) / 2. */
static void add_divergence_term(const stg_pairing *pairing, const stg_observation *step,
                                stg_cell_sums *sums)
{
    const stg_mesh *mesh = step->mesh;
    const stg_choices *chosen = &step->trace->chosen;
    const stg_shape *shape = stg_cell_shape(mesh, 0);
    const double b_dt = stg_test_weight(step, 0) * step->trace->dt;
    for (int32_t K = 0; K < mesh->cells; K++) {
        double outflow[STG_MAX_FACES] = {0};
        for (int k = 0, at = K; k < shape->dual_faces; k++, at += mesh->cells) {
            const int *between = shape->dual[k];
            const double z =
                chosen->u_dual[0][at] + ridge(pairing, mesh, stg_face_of(mesh, K, between[0]));
            for (int side = 0; side < 2; side++)
                outflow[between[side]] += chosen->dual_flux[side][at] * z;
        }
        for (int j = 0; j < shape->faces; j++) {
            const int32_t L = stg_neighbour_of(mesh, K, j).cell;
            if (L < 0)
                continue;
            sums[K].with_a -= b_dt * outflow[j] / 2;
            sums[L].with_a += b_dt * outflow[j] / 2;
        }
    }
}

static void measure(stg_trial *trial, stg_case *spec, stg_notes *notes)
{
    term tested = *(const term *)notes->context;
    double ridge_width = trial->control ? 2.0 / spec->mesh.cells[0] : 0;
    tested.pairing.context = &ridge_width;
    notes->value[0] =
        stg_test_distance(stg_pairing_run(trial, spec, &tested.pairing).time, tested.integral);
}

static void judge(stg_trial *trial, bool in_time)
{
    const stg_weak_terms exact = stg_weak_terms_exact(trial, tube, convection);
    term tested = {.pairing = {.add_step = in_time ? add_time_term : add_divergence_term}};
    for (int test = 0; test < STG_TESTS; test++)
        tested.integral[test] = in_time ? -exact.time[test] : -exact.flux[test];
    stg_refine_strips(trial, tube,
                      &(stg_experiment){{&distance}, .measure = measure, .context = &tested});
}

static void judge_time_term(stg_trial *trial)
{
    judge(trial, true);
}

static void judge_divergence_term(stg_trial *trial)
{
    judge(trial, false);
}

static const char method[] = "z is the computed velocity along a shock tube. The integral is taken "
                             "on the exact solution, for six test functions.";
static const char unbounded[] = "z gains a ridge of width h and height 1/h: it still converges "
                                "almost everywhere, but is unbounded and has no limit in L¹.";

const stg_claim stg_claim_time_term = {
    .name = "time-term",
    .source = "Lemma 7.3",
    .statement =
        "The time term of the primal convection operator tends to −∬ ρ z ∂φ/∂t − ∫ ρ₀ z₀ φ.",
    .experiment = {method, judge_time_term},
    .control = {unbounded, judge_time_term},
};

const stg_claim stg_claim_divergence_term = {
    .name = "divergence-term",
    .source = "Lemma 7.4",
    .statement = "The flux term of the primal convection operator tends to −∬ ρ z u·∇φ.",
    .experiment = {method, judge_divergence_term},
    .control = {unbounded, judge_divergence_term},
};
