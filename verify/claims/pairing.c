#include "verify/claims/pairing.h"

#include <stdlib.h>

#include <gsl/gsl_integration.h>

#include "verify/claims/reading.h"
#include "verify/claims/refinement.h"

static const struct {
    double centre[3], radius;
} tests[STG_TESTS] = {
    {{0.50, 0.50, 0.50}, 0.49}, {{0.33, 0.62, 0.45}, 0.32}, {{0.42, 0.43, 0.56}, 0.40},
    {{0.57, 0.55, 0.42}, 0.41}, {{0.66, 0.38, 0.60}, 0.33}, {{0.52, 0.66, 0.35}, 0.30},
};

/* In units of T. b is not 0 at t = 0, so the initial data count. */
static const double time_centre = 0.3, time_radius = 0.69;

/* exp(-2 r^2 / (1 - r^2)) with r = (x - centre) / radius, and 0 for |r| >= 1. */
static double bump(double x, double centre, double radius, double *slope)
{
    const double r = (x - centre) / radius, gap = 1 - r * r;
    const double value = gap > 0 ? exp(-2 * r * r / gap) : 0;
    *slope = value > 0 ? -4 * r * value / (gap * gap * radius) : 0;
    return value;
}

double stg_test_function(int test, int axes, const double x[3], double gradient[3])
{
    double value[3] = {1, 1, 1}, slope[3] = {0};
    for (int c = 0; c < axes; c++)
        value[c] = bump(x[c], tests[test].centre[c], tests[test].radius, &slope[c]);
    for (int c = 0; c < 3; c++)
        gradient[c] = slope[c] * value[(c + 1) % 3] * value[(c + 2) % 3];
    return value[0] * value[1] * value[2];
}

double stg_test_weight(const stg_observation *step, double steps_on)
{
    double slope = 0;
    return bump(((double)step->index + steps_on) / (double)step->steps, time_centre, time_radius,
                &slope);
}

double stg_test_distance(const double values[STG_TESTS], const double exact[STG_TESTS])
{
    double error = 0, size = 0;
    for (int test = 0; test < STG_TESTS; test++) {
        error = hypot(error, values[test] - exact[test]);
        size = hypot(size, exact[test]);
    }
    return error / size;
}

/* GSL has these rules in static tables. 64 points integrate a bump and its slope to about 1e-9. */
enum { POINTS = 64, POINTS_IN_A_BOX = 32 };

/* Returns the weight of point i. */
static double gauss(size_t points, size_t i, double low, double high, double *x)
{
    double weight = NAN;
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(points);
    gsl_integration_glfixed_point(low, high, i, x, &weight, table);
    gsl_integration_glfixed_table_free(table);
    return weight;
}

double stg_test_gradient_integral(int test, int axes, double (*field)(const double x[3], int c))
{
    const double *centre = tests[test].centre, radius = tests[test].radius;
    const size_t n = axes == 3 ? POINTS_IN_A_BOX : POINTS;
    const size_t points = axes == 1 ? n : axes == 2 ? n * n : n * n * n;
    double sum = 0;
    for (size_t point = 0; point < points; point++) {
        double x[3] = {0}, gradient[3], weight = 1;
        size_t rest = point;
        for (int c = 0; c < axes; c++, rest /= n)
            weight *= gauss(n, rest % n, centre[c] - radius, centre[c] + radius, &x[c]);
        stg_test_function(test, axes, x, gradient);
        for (int c = 0; c < axes; c++)
            sum += weight * gradient[c] * field(x, c);
    }
    return sum;
}

static inline void add_velocity(stg_face_term *gas, const double u[3], double share)
{
    const double *n = gas->direction;
    const double z = share * (u[0] * n[0] + u[1] * n[1] + u[2] * n[2]);
    const double k = share * (u[0] * u[0] + u[1] * u[1] + u[2] * u[2]) / 2;
    gas->z += z;
    gas->k += k;
    for (int c = 0; c < 3; c++) {
        gas->u[c] += share * u[c];
        gas->zu[c] += z * u[c];
        gas->ku[c] += k * u[c];
    }
}

/* Adds the integrals over x of q a and f a' at one time, with these weights. */
static void add_slice(const stg_problem *problem, stg_law *law, double time, double q_weight,
                      double f_weight, stg_weak_terms *terms)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const stg_riemann *waves = stg_problem_riemann(problem);
    const stg_wave *wave = waves->wave;
    const double speed[] = {wave[0].head, wave[0].tail, waves->u_star, wave[1].tail, wave[1].head};
    const int edges = sizeof speed / sizeof *speed;
    for (int test = 0; test < STG_TESTS; test++) {
        const double end = tests[test].centre[0] + tests[test].radius;
        double low = tests[test].centre[0] - tests[test].radius;
        for (int edge = 0; edge <= edges; edge++) {
            const double high = edge < edges ? fmin(end, facts->jump + speed[edge] * time) : end;
            for (size_t i = 0; i < POINTS && high > low; i++) {
                double x[3] = {0}, gradient[3], f[3];
                const double weight = gauss(POINTS, i, low, high, &x[0]);
                const stg_gas exact = stg_problem_at(problem, x, time);
                stg_face_term gas = {facts->gas.gamma, exact.rho,
                                     stg_internal_energy(&exact, &facts->gas), exact.p,
                                     .direction = facts->direction};
                add_velocity(&gas, exact.u, 1);
                const double a = stg_test_function(test, 1, x, gradient);
                terms->time[test] += q_weight * weight * law(&gas, f) * a;
                terms->flux[test] += f_weight * weight * f[0] * gradient[0];
            }
            low = fmax(low, high);
        }
    }
}

static stg_weak_terms unmeasured(void)
{
    stg_weak_terms terms;
    for (int test = 0; test < STG_TESTS; test++)
        terms.time[test] = terms.flux[test] = NAN;
    return terms;
}

stg_weak_terms stg_weak_terms_exact(stg_trial *trial, const char *problem, stg_law *law)
{
    const stg_problem_request request = stg_claim_problem(problem);
    stg_problem *tube = NULL;
    if (trial->status != STG_OK ||
        !stg_trial_keep(trial, stg_problem_create(&request, (int32_t[3]){1}, &tube, trial->error)))
        return unmeasured();
    const double T = stg_problem_about(tube)->time;
    stg_weak_terms terms = {0};
    double slope = 0;
    add_slice(tube, law, 0, bump(0, time_centre, time_radius, &slope), 0, &terms);
    for (size_t i = 0; i < POINTS; i++) {
        double s = 0;
        const double weight = gauss(POINTS, i, 0, time_centre + time_radius, &s);
        const double b = bump(s, time_centre, time_radius, &slope);
        add_slice(tube, law, s * T, weight * slope, weight * b * T, &terms);
    }
    stg_problem_free(tube);
    return terms;
}

void stg_add_law(const stg_pairing *pairing, const stg_observation *step, stg_cell_sums *sums)
{
    const stg_mesh *mesh = step->mesh;
    const stg_level *level = &step->trace->old;
    const stg_problem_facts *facts = stg_problem_about(step->problem);
    const int faces = stg_cell_shape(mesh, 0)->faces, dimension = mesh->dimension;
    /* On the first step the initial term cancels -b(0). */
    const double db = stg_test_weight(step, 1) - (step->index > 0 ? stg_test_weight(step, 0) : 0);
    const double b_dt = stg_test_weight(step, 0.5) * step->trace->dt;
    const double share = 1.0 / faces;
    for (int32_t k = 0; k < mesh->cells; k++) {
        stg_face_term gas = {facts->gas.gamma, level->rho[k], level->e[k], level->p[k],
                             .direction = facts->direction};
        for (int j = 0; j < faces; j++) {
            const int32_t face = stg_face_of(mesh, k, j);
            const double u[3] = {level->u[0][face], dimension > 1 ? level->u[1][face] : 0,
                                 dimension > 2 ? level->u[2][face] : 0};
            add_velocity(&gas, u, share);
        }
        double f[3];
        sums[k].with_a += db * mesh->volume[k] * pairing->law(&gas, f);
        for (int c = 0; c < 3; c++)
            sums[k].with_gradient[c] += b_dt * f[c];
    }
}

/* The integral of grad a over K is taken as sum a(x_sigma) A, so that a uniform flux gives 0. */
static stg_weak_terms pair(const stg_observation *step, const stg_cell_sums *sums)
{
    const stg_mesh *mesh = step->mesh;
    const int axes = stg_problem_about(step->problem)->direction[1] != 0 ? mesh->dimension : 1;
    double measure = 0, x[3], unused[3];
    for (int32_t k = 0; k < mesh->cells; k++)
        measure += mesh->volume[k];
    stg_weak_terms terms = {0};
    for (int32_t k = 0; k < mesh->cells; k++) {
        stg_cell_centre(mesh, k, x);
        for (int test = 0; test < STG_TESTS; test++)
            terms.time[test] += sums[k].with_a * stg_test_function(test, axes, x, unused) / measure;
    }
    for (int32_t f = 0; f < mesh->faces; f++) {
        const int32_t K = mesh->face_cell[0][f], L = mesh->face_cell[1][f];
        double across = 0;
        for (int c = 0; c < axes; c++)
            across += mesh->area[c][f] *
                      (sums[K].with_gradient[c] - (L < 0 ? 0 : sums[L].with_gradient[c]));
        stg_face_centre(mesh, f, x);
        for (int test = 0; test < STG_TESTS; test++)
            terms.flux[test] += across * stg_test_function(test, axes, x, unused) / measure;
    }
    return terms;
}

typedef struct {
    const stg_pairing *pairing;
    stg_cell_sums *sums;
    stg_weak_terms terms;
} accumulator;

static void accumulate(void *observer, const stg_observation *step)
{
    accumulator *run = observer;
    if (step->index == 0) {
        free(run->sums);
        run->sums = calloc((size_t)step->mesh->cells, sizeof *run->sums);
    }
    if (!run->sums)
        return;
    if (run->pairing->tamper)
        run->pairing->tamper(step);
    run->pairing->add_step(run->pairing, step, run->sums);
    if (stg_is_last(step))
        run->terms = pair(step, run->sums);
}

stg_weak_terms stg_pairing_run(stg_trial *trial, const stg_case *spec, const stg_pairing *pairing)
{
    accumulator run = {pairing, NULL, unmeasured()};
    stg_case observed = *spec;
    observed.observe = accumulate;
    observed.observer = &run;
    stg_run_free(stg_trial_finish(trial, &observed, NULL));
    free(run.sums);
    return run.terms;
}
