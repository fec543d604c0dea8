#include "verify/measure/weak_solution.h"

#include <stdlib.h>

#include "verify/measure/tube_integral.h"

const char *const stg_fan_names[STG_FANS] = {"left", "right"};

/* The integrands: F - 2 (x - x0) U / t, then |F - F0|, then rho, p and u in each window. */
enum { FIELDS = STG_MEAN_U + 1 };
enum { MOMENT = 0, CHANGE = STG_MOMENTS, WINDOW = 2 * STG_MOMENTS };
enum { INTEGRANDS = WINDOW + FIELDS * STG_WINDOWS_A_SIDE };

typedef struct {
    const stg_problem_facts *facts;
    double first, last; /* the heads of the outer waves, or the ends of the box */
    double F0[2][STG_MOMENTS];
} wave_span;

static void fluxes(const stg_eos *eos, const stg_gas *gas, double u, double U[STG_TOTALS],
                   double F[STG_MOMENTS])
{
    stg_densities(eos, gas, u, 0, U);
    F[STG_MASS] = U[STG_MOMENTUM];
    F[STG_MOMENTUM] = U[STG_MOMENTUM] * u + gas->p;
    F[STG_ENERGY] = (U[STG_ENERGY] + gas->p) * u;
}

static void integrands(const wave_span *span, double s, const stg_gas *gas, double u, double *value)
{
    const double xi = (s - span->facts->jump) / span->facts->time;
    const double field[FIELDS] = {gas->rho, gas->p, u};
    double U[STG_TOTALS], F[STG_MOMENTS];
    fluxes(&span->facts->gas, gas, u, U, F);
    for (int k = 0; k < STG_MOMENTS; k++) {
        value[MOMENT + k] = F[k] - 2 * xi * U[k];
        value[CHANGE + k] = fabs(F[k] - span->F0[xi > 0][k]);
    }
    for (int w = 0; w < STG_WINDOWS_A_SIDE; w++)
        for (int k = 0; k < FIELDS; k++)
            value[WINDOW + FIELDS * w + k] =
                field[k] * stg_window_weight(w, (s - span->first) / (span->last - span->first));
}

static void exact_integrands(const void *span, double s, const stg_gas *gas, double *value)
{
    integrands(span, s, gas, gas->u[0], value);
}

static wave_span span_in(const stg_problem *problem, const stg_projected_box *box)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const stg_wave *wave = stg_problem_riemann(problem)->wave;
    wave_span span = {facts, fmax(facts->jump + wave[0].head * facts->time, box->low),
                      .last =
                          fmin(facts->jump + wave[1].head * facts->time, box->low + box->length)};
    for (int side = 0; side < 2; side++)
        fluxes(&facts->gas, &(stg_gas){wave[side].rho, {wave[side].u}, wave[side].p}, wave[side].u,
               (double[STG_TOTALS]){0}, span.F0[side]);
    return span;
}

/* The result's means of the integrands, and of their sizes. */
static void add_up(const wave_span *span, const stg_result *result, double moved,
                   double mean[INTEGRANDS], double size[INTEGRANDS])
{
    long double sum[INTEGRANDS] = {0}, volume = 0;
    for (size_t i = 0; i < result->count; i++) {
        const stg_cell_value cell = result->cell(result->source, i);
        const stg_gas gas = stg_gas_of(&cell.value);
        double value[INTEGRANDS];
        integrands(span, stg_coordinate(span->facts, cell.x) - moved, &gas,
                   stg_velocity_along(span->facts, cell.x, gas.u), value);
        volume += cell.volume;
        for (int k = 0; k < INTEGRANDS; k++) {
            sum[k] += cell.volume * value[k];
            size[k] += cell.volume * fabs(value[k]);
        }
    }
    for (int k = 0; k < INTEGRANDS; k++) {
        mean[k] = (double)(sum[k] / volume);
        size[k] /= (double)volume;
    }
}

/* The mixture in a cut cell has a wrong pressure, which leaves as sound on either side. */
static void sound_of_cut_cells(const stg_riemann *tube, double energy, double field[FIELDS],
                               double moment[STG_MOMENTS])
{
    const double p = (tube->gas.gamma - 1) * energy;
    for (int side = 0; side < 2 && !tube->vacuum; side++) {
        const double c = tube->wave[side].c_star, s = fabs(tube->u_star) + c, rho = p / (c * c);
        const double in_field[FIELDS] = {rho, p, p / (tube->wave[side].rho_star * c)};
        const double in_moment[STG_MOMENTS] = {s * rho, s * s * rho,
                                               s * (energy + s * s * rho / 2)};
        for (int k = 0; k < FIELDS; k++) {
            field[k] = fmax(field[k], in_field[k]);
            moment[k] = fmax(moment[k], in_moment[k]);
        }
    }
}

stg_status stg_measure_moments(const stg_problem *problem, const stg_result *result, double moved,
                               const stg_signed_error total[STG_TOTALS],
                               stg_signed_error moment[STG_MOMENTS], stg_windows *windows,
                               stg_error *error)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const stg_riemann *tube = stg_problem_riemann(problem);
    stg_projected_box box = stg_project_box(facts, &result->box);
    box.low -= moved;
    const wave_span span = span_in(problem, &box);
    const double cells = (span.last - span.first) / result->spacing;
    *windows = (stg_windows){0};
    /* Each window needs a cell in which it rises, and one in which it falls. */
    if (!(cells >= 2 * STG_WINDOWS_A_SIDE))
        return STG_OK;
    stg_integrals exact;
    double mean[INTEGRANDS], size[INTEGRANDS] = {0};
    const stg_integrands all = {INTEGRANDS, exact_integrands, &span, (span.first + span.last) / 2};
    STG_PROPAGATE(stg_tube_integrate(tube, facts->jump, facts->time, &box, all, &exact, error));
    add_up(&span, result, moved, mean, size);

    const double covered =
        stg_share_before(&box, span.last, false) - stg_share_before(&box, span.first, false);
    double sound[STG_MOMENTS] = {0};
    sound_of_cut_cells(tube, total[STG_ENERGY].noise, windows->noise, sound);
    for (int k = 0; k < FIELDS; k++)
        windows->noise[k] *= (STG_WINDOWS_A_SIDE - 1) / covered;
    windows->count = STG_WINDOWS_A_SIDE;
    for (int w = 0; w < STG_WINDOWS_A_SIDE; w++) {
        const double peak = span.first + (span.last - span.first) * w / (STG_WINDOWS_A_SIDE - 1);
        for (int k = 0, at = WINDOW + FIELDS * w; k < FIELDS; k++, at++)
            windows->error[w][k] = (mean[at] - exact.mean[at]) / covered * (STG_WINDOWS_A_SIDE - 1);
        if (tube->vacuum)
            windows->error[w][STG_MEAN_U] = NAN;
        for (int c = 0; c < 3; c++)
            windows->x[w][c] = peak * facts->direction[c];
    }
    /* Across a contact alone F is linear in U, so the totals say all. */
    for (int k = 0; k < STG_MOMENTS && !stg_riemann_is_contact(tube); k++) {
        /* A wave that barely moves changes no flux, and is still smeared at the fastest speed. */
        const double scale = fmax(exact.mean[CHANGE + k],
                                  stg_riemann_speed(tube, 1) * total[k].scale * covered / 10);
        /* The tolerance is for three waves that are each a cell out of place. */
        moment[k] = (stg_signed_error){mean[MOMENT + k] - exact.mean[MOMENT + k], scale,
                                       stg_rounding_of_totals(result) * size[MOMENT + k] + sound[k],
                                       .tolerance = 3 * scale / cells};
    }
    return STG_OK;
}

/* u and p, summed over the cells whose centres lie in a slab across the flow. */
typedef struct {
    double volume, value[2], exact[2];
} slab;

/* A fan's own slope is no jump. Nor is the step that a fan narrower than a cell makes in the error.
 */
static double largest_jump(const slab *slabs, size_t count, const double range[2])
{
    double largest = NAN;
    const slab *before = NULL;
    for (const slab *own = slabs; own < slabs + count; own++) {
        for (int k = 0; k < 2 && before && own->volume > 0; k++) {
            const double jump = own->value[k] / own->volume - before->value[k] / before->volume;
            const double due = own->exact[k] / own->volume - before->exact[k] / before->volume;
            largest = fmax(largest, fmin(fabs(jump), fabs(jump - due)) / range[k]);
        }
        before = own->volume > 0 ? own : before;
    }
    return largest;
}

static stg_status measure_fan(const stg_problem *problem, const stg_result *result,
                              const stg_wave *fan, const double range[2], stg_signed_error *found,
                              stg_error *error)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const stg_projected_box box = stg_project_box(facts, &result->box);
    const double h = result->spacing;
    const double from = fmax(facts->jump + fmin(fan->head, fan->tail) * facts->time, box.low);
    const double to =
        fmin(facts->jump + fmax(fan->head, fan->tail) * facts->time, box.low + box.length);
    if (!(to > from && (to - from) / h <= (double)STG_MAX_CELLS))
        return STG_OK;
    /* On an even grid no centre and no node lies where two slabs meet. */
    const double start = box.low + (floor((from - box.low) / h) - 1.25) * h;
    const size_t count = (size_t)((to - start) / h) + 2;
    slab *slabs = calloc(count, sizeof *slabs);
    STG_PROPAGATE(STG_ALLOCATED(slabs, error));
    for (size_t i = 0; i < result->count; i++) {
        const stg_cell_value cell = result->cell(result->source, i);
        const double s = stg_coordinate(facts, cell.x), at = (s - start) / h;
        if (!(at >= 0 && at < (double)count))
            continue;
        const stg_gas exact =
            stg_riemann_at(stg_problem_riemann(problem), (s - facts->jump) / facts->time);
        slab *own = &slabs[(size_t)at];
        own->volume += cell.volume;
        own->value[0] += cell.volume * stg_velocity_along(facts, cell.x, cell.value.u);
        own->value[1] += cell.volume * cell.value.p;
        own->exact[0] += cell.volume * exact.u[0];
        own->exact[1] += cell.volume * exact.p;
    }
    const double size = fmax(stg_riemann_speed(stg_problem_riemann(problem), 1) / range[0],
                             (fan->p + facts->gas.p_inf) / range[1]);
    /* The tolerance is for a glitch that closes as slowly as a contact spreads. */
    *found = (stg_signed_error){largest_jump(slabs, count, range) / 2, 1,
                                stg_rounding_of_totals(result) * size,
                                .tolerance = sqrt(h / (to - from)) / 4};
    free(slabs);
    return STG_OK;
}

static double range_of(double a, double b, double c)
{
    return fmax(fmax(a, b), c) - fmin(fmin(a, b), c);
}

stg_status stg_measure_fans(const stg_problem *problem, const stg_result *result,
                            stg_signed_error fan[STG_FANS], stg_error *error)
{
    const stg_riemann *tube = stg_problem_riemann(problem);
    const stg_wave *wave = tube->wave;
    /* u has no meaning where a fan ends in a vacuum. */
    const double range[2] = {tube->vacuum ? (double)INFINITY
                                          : range_of(wave[0].u, wave[1].u, tube->u_star),
                             range_of(wave[0].p, wave[1].p, tube->p_star)};
    for (int side = 0; side < STG_FANS; side++)
        if (wave[side].strength < 0)
            STG_PROPAGATE(measure_fan(problem, result, &wave[side], range, &fan[side], error));
    return STG_OK;
}
