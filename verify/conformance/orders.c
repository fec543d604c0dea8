/* Face values and time schemes are as accurate as they declare. */
#include <math.h>

#include "verify/checker/checker.h"
#include "verify/conformance/suite.h"
#include "verify/convergence/order.h"

/* So weak that every smooth function of the state is linear too, and so strong that it is seen. */
static const double slope = 1e-7;
/* A Courant number too small to move anything. */
static const double instant = 1e-7;
static const double gradient[3] = {1, 0.7, -1.9};

static double height(const double x[3])
{
    return gradient[0] * x[0] + gradient[1] * x[1] + gradient[2] * x[2];
}

/* Out of the boundary's reach, for a stencil of up to three cells each way. */
static bool is_central(const stg_mesh *mesh, int32_t cell)
{
    double x[3];
    stg_cell_centre(mesh, cell, x);
    for (int c = 0; c < mesh->dimension; c++)
        if (fabs(x[c] - 0.5) > 0.13)
            return false;
    return true;
}

/* How far the values on faces and on dual faces miss the share theta of the way between their
 * sides. */
typedef struct {
    double theta;
    double face, dual;
} linear_probe;

static void miss(double *worst, double value, double first, double second, double theta)
{
    *worst = fmax(*worst, fabs((value - first) / (second - first) - theta));
}

static void probe_linear(void *observer, const stg_observation *step)
{
    linear_probe *probe = observer;
    const stg_mesh *mesh = step->mesh;
    const stg_level old = step->trace->old;
    const stg_choices *chosen = &step->trace->chosen;
    for (int32_t f = 0; f < mesh->internal_faces; f++) {
        const int32_t K = mesh->face_cell[0][f], L = mesh->face_cell[1][f];
        if (!is_central(mesh, K) || !is_central(mesh, L))
            continue;
        miss(&probe->face, chosen->rho_face[f], old.rho[K], old.rho[L], probe->theta);
        miss(&probe->face, chosen->e_face[f], old.e[K], old.e[L], probe->theta);
    }
    for (int32_t k = 0; mesh->dimension == 1 && k < mesh->cells; k++)
        if (is_central(mesh, k))
            miss(&probe->dual, chosen->u_dual[0][k], old.u[0][mesh->cell_face[k]],
                 old.u[0][mesh->cell_face[mesh->cells + k]], probe->theta);
}

/* rho and p rise linearly, or else fall, in a uniform flow, or else in one that expands. */
static linear_probe run_linear(stg_suite *suite, stg_sample *sample, double drift, double rise,
                               double courant)
{
    const stg_mesh *mesh = sample->mesh;
    const stg_state *state = &sample->first;
    const double cells_a_side = pow(mesh->cells, 1.0 / mesh->dimension);
    double x[3];
    stg_sample_draw(sample, stg_gas_within(1, 1, drift, 0));
    for (int32_t k = 0; k < mesh->cells; k++) {
        stg_cell_centre(mesh, k, x);
        const double lift = rise * slope * cells_a_side * (height(x) - 0.5);
        state->rho[k] = 2 * (1 + lift);
        state->e[k] = stg_sample_energy(sample, state->rho[k], 2 * (1 + 3 * lift));
    }
    for (int32_t f = 0; rise == 0 && f < mesh->faces; f++) {
        stg_face_centre(mesh, f, x);
        state->u[f] += slope * cells_a_side * (x[0] - 0.5);
    }
    stg_sample_set_courant(sample, courant);
    linear_probe probe = {(1 - drift * sample->dt * cells_a_side) / 2, NAN, NAN};
    stg_suite_run(suite, sample, (stg_sample_run){.observe = probe_linear, .observer = &probe});
    return probe;
}

/*
 * A value of order 2 is exact on a linear field, as the step tends to 0. One that is taken at the
 * middle of the step is so for any step. What is exact one way must be so every way, declared or
 * not.
 */
static void judge_linear(stg_suite *suite, stg_sample *sample, stg_property property, bool declared,
                         double courant)
{
    double best = INFINITY, worst = 0;
    for (int way = 0; way < (property == STG_FACE_ORDER ? 4 : 2); way++) {
        const double drift = way % 2 ? -2 : 2;
        const double off = property == STG_FACE_ORDER
                               ? run_linear(suite, sample, drift, way < 2 ? 1 : -1, courant).face
                               : run_linear(suite, sample, drift, 0, courant).dual;
        best = fmin(best, off);
        worst = off <= worst ? worst : off;
    }
    if (declared || best <= STG_WEAK_LIMIT)
        stg_suite_note(suite, property, worst, sample,
                       courant > instant ? "at the middle of a step" : "");
}

static void probe_middle(void *observer, const stg_observation *step)
{
    linear_probe *probe = observer;
    const int32_t K = step->mesh->cells / 2, f = step->mesh->cell_face[step->mesh->cells + K];
    const stg_real *rho = step->trace->old.rho;
    miss(&probe->face, step->trace->chosen.rho_face[f], rho[K], rho[K + 1], probe->theta);
}

/* Near the middle, cell K holds the mean of exp(rate x / h). The miss falls as rate^(order - 1). */
static double miss_on_curve(stg_suite *suite, stg_sample *sample, double rate)
{
    const stg_state *state = &sample->first;
    const int32_t middle = sample->mesh->cells / 2;
    stg_sample_draw(sample, stg_gas_within(1, 1, 2, 0));
    for (int32_t k = 0; k < sample->mesh->cells; k++) {
        const double lift = slope * exp(rate * fmin(k - middle, 8));
        state->rho[k] = 2 * (1 + lift);
        state->e[k] = stg_sample_energy(sample, state->rho[k], 2 * (1 + 3 * lift));
    }
    stg_sample_set_courant(sample, instant);
    linear_probe probe = {(rate / -expm1(-rate) - 1) / expm1(rate), NAN, NAN};
    stg_suite_run(suite, sample, (stg_sample_run){.observe = probe_middle, .observer = &probe});
    return probe.face;
}

/* A line cannot tell order 2 from more. A miss that is lost in the field's own bend passes. */
static void judge_higher_order(stg_suite *suite, stg_sample *sample)
{
    const double coarse = miss_on_curve(suite, sample, 0.4),
                 fine = miss_on_curve(suite, sample, 0.2);
    const bool reached =
        1 + stg_order_between(2, coarse, 1, fine) > suite->promises->face_order - 0.5;
    stg_suite_note(suite, STG_FACE_ORDER, reached ? 0 : fine, sample, "on a curved field");
}

void stg_test_linear(stg_suite *suite, stg_sample *sample)
{
    const stg_promises *promises = suite->promises;
    const bool line = sample->mesh->dimension == 1;
    if (!promises->one_stage || !(line || stg_sample_is_boxes(sample)))
        return;
    judge_linear(suite, sample, STG_FACE_ORDER, promises->face_order > 1, instant);
    if (!line)
        return;
    if (promises->face_order > 2)
        judge_higher_order(suite, sample);
    judge_linear(suite, sample, STG_DUAL_ORDER, promises->dual_order > 1, instant);
    judge_linear(suite, sample, STG_FACE_ORDER, promises->face_mid_step, 0.4);
    judge_linear(suite, sample, STG_DUAL_ORDER, promises->dual_mid_step, 0.4);
}

/* On one mesh, halving the step divides its share of the error by 2 to the order. */
void stg_test_time_order(stg_suite *suite, stg_sample *sample)
{
    double gap[3];
    if (suite->promises->time_order == 0 || sample->mesh->dimension > 1)
        return;
    /* So weak that no velocity changes sign, and so strong that the remainder's heat counts. */
    stg_sample_draw(sample, stg_gas_within(1.1, 1.1, 1, 0.2));
    /* Each step's error is then about 1e-6 of its change: far above rounding, yet so small that
     * any term of a lower order outweighs it. */
    stg_sample_set_courant(sample, pow(1e-6, 1 / fmax(suite->promises->time_order, 2)));
    for (int level = 0; level < 3; level++) {
        stg_sample_expect_last(sample);
        if (!stg_suite_run(suite, sample, (stg_sample_run){.steps = 16 << level}))
            return;
        gap[level] = level > 0 ? stg_sample_distance(sample) : 0;
        sample->dt /= 2;
    }
    stg_suite_note(suite, STG_TIME_ORDER,
                   suite->promises->time_order - stg_order_between(2, gap[1], 1, gap[2]), sample,
                   "");
}
