#include "verify/measure/diagnostics.h"

#include <float.h>
#include <math.h>

#include "refs/expectation.h"
#include "verify/measure/tube.h"

static const char *const total_names[STG_TOTALS] = {"mass", "momentum", "energy", "centre"};
static const char *const plateau_names[STG_PLATEAUS] = {"u", "p", "rho-left", "rho-right"};

/* Sums over the cells, each weighted by its volume. */
typedef struct {
    long double volume, total[STG_TOTALS];
    double size[STG_TOTALS];     /* of the terms, which rounding is relative to */
    double before_jump, on_jump; /* the volumes whose centres lie there */
    double weight[STG_PLATEAUS], plateau[STG_PLATEAUS];
} sums;

typedef struct {
    const stg_problem *problem;
    const stg_problem_facts *facts;
    const stg_result *result;
    double middle, length; /* of the box, along the flow */
} survey;

static double dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* A point's coordinate along the flow, and the gas's velocity along it. */
static double along(const stg_problem_facts *facts, const double x[3], const stg_gas *gas,
                    double *u)
{
    const bool radial = facts->symmetry == STG_RADIAL;
    const double s = radial ? sqrt(dot(x, x)) : dot(x, facts->direction);
    *u = !radial ? dot(gas->u, facts->direction) : s > 0 ? dot(gas->u, x) / s : 0;
    return s;
}

static void densities(const survey *of, const double x[3], const stg_gas *gas, double U[STG_TOTALS])
{
    double u = 0;
    const double s = along(of->facts, x, gas, &u);
    stg_densities(&of->facts->gas, gas, u, (s - of->middle) / of->length, U);
}

static void add_to_totals(const survey *of, const stg_cell_value *cell, sums *sum)
{
    double U[STG_TOTALS];
    densities(of, cell->x, &cell->gas, U);
    const double size[STG_TOTALS] = {
        U[STG_MASS], fmax(fabs(U[STG_MOMENTUM]), sqrt(fabs(U[STG_MASS] * U[STG_ENERGY]))),
        U[STG_ENERGY], U[STG_MASS]};
    sum->volume += cell->volume;
    for (int k = 0; k < STG_TOTALS; k++) {
        sum->total[k] += cell->volume * U[k];
        sum->size[k] += cell->volume * fabs(size[k]);
    }
}

/* A bump over the middle half of each plateau. Being smooth, it averages away any ringing. */
static void add_to_plateaus(const survey *of, const stg_plateau *plateaus,
                            const stg_cell_value *cell, sums *sum)
{
    double u = 0;
    const double s = along(of->facts, cell->x, &cell->gas, &u);
    const double value[STG_PLATEAUS] = {u, cell->gas.p, cell->gas.rho, cell->gas.rho};
    for (int k = 0; k < STG_PLATEAUS; k++) {
        const double reach = fmax(plateaus[k].width / 4, of->result->spacing);
        const double off = (s - plateaus[k].middle) / reach;
        if (fabs(off) < 1) {
            const double weight = cell->volume * (1 - off * off) * (1 - off * off);
            sum->weight[k] += weight;
            sum->plateau[k] += weight * (value[k] - plateaus[k].value);
        }
    }
    if (fabs(s - of->facts->jump) <= 1e-3 * of->result->spacing)
        sum->on_jump += cell->volume;
    else if (s < of->facts->jump)
        sum->before_jump += cell->volume;
}

void stg_gauge_put(json_t *group, const char *name, stg_signed_error gauge)
{
    if (isfinite(gauge.error))
        json_object_set_new(
            group, name,
            json_pack("{sf so so so so so so}", "error", gauge.error, "scale",
                      stg_json_real(gauge.scale), "noise", stg_json_real(gauge.noise), "doubt",
                      stg_json_real(gauge.tolerance), "per_time", stg_json_real(gauge.per_time),
                      "per_gamma", stg_json_real(gauge.per_gamma), "per_leak",
                      stg_json_real(gauge.per_leak)));
}

/*
 * The totals of the exact values at the centres, which may misplace a jump by a layer of cells. A
 * smooth flow also has a phase: the relative slip in time that fits the error in rho best.
 */
static stg_signed_error sample_totals(const survey *of, double volume,
                                      stg_signed_error total[STG_TOTALS])
{
    const stg_result *result = of->result;
    const bool jumps = stg_problem_has_jumps(of->problem);
    const double time = of->facts->time, slip = 1e-3;
    long double exact[STG_TOTALS] = {0};
    double least[STG_TOTALS] = {0}, most[STG_TOTALS] = {0};
    double product = 0, squares = 0, rounding = 0;
    for (size_t i = 0; i < result->count; i++) {
        const stg_cell_value cell = result->cell(result->source, i);
        const stg_gas gas = stg_problem_at(of->problem, cell.x, time);
        double U[STG_TOTALS];
        densities(of, cell.x, &gas, U);
        for (int k = 0; k < STG_TOTALS; k++) {
            exact[k] += cell.volume * U[k];
            least[k] = i == 0 ? U[k] : fmin(least[k], U[k]);
            most[k] = i == 0 ? U[k] : fmax(most[k], U[k]);
        }
        if (jumps)
            continue;
        const double rate = (stg_problem_at(of->problem, cell.x, time * (1 + slip)).rho -
                             stg_problem_at(of->problem, cell.x, time * (1 - slip)).rho) /
                            (2 * slip);
        product += cell.volume * rate * (cell.gas.rho - gas.rho);
        squares += cell.volume * rate * rate;
        rounding += cell.volume * fabs(rate) * gas.rho * result->precision;
    }
    const double layer = jumps ? result->spacing / of->length : 0;
    for (int k = 0; k < STG_TOTALS; k++)
        total[k] = (stg_signed_error){.error = (double)(-exact[k] / volume),
                                      .scale = most[k] - least[k],
                                      .noise = layer * (most[k] - least[k])};
    /* The tolerance is for a solver that does not shorten its last step. */
    return (stg_signed_error){product / squares, 1, rounding / squares,
                              .tolerance = result->spacing / (of->facts->speed * time)};
}

/* Its error is NaN if there is no such gas. */
static stg_signed_error undisturbed(const survey *of)
{
    const stg_undisturbed calm =
        stg_tube_undisturbed(of->problem, of->result, of->middle, of->length);
    const stg_wave *wave = stg_problem_riemann(of->problem)->wave;
    stg_signed_error gauge = {NAN, 1, stg_rounding_of_totals(of->result),
                              .tolerance = calm.tolerance};
    for (size_t i = 0; i < of->result->count; i++) {
        const stg_cell_value cell = of->result->cell(of->result->source, i);
        double u = 0;
        const double s = along(of->facts, cell.x, &cell.gas, &u);
        const stg_wave *given = &wave[s > calm.edge[0]];
        if ((s > calm.edge[0] && s < calm.edge[1]) || given->rho == 0)
            continue;
        gauge.error = fmax(gauge.error, fabs(cell.gas.rho - given->rho) / calm.rho);
        gauge.error = fmax(gauge.error, fabs(u - given->u) / calm.speed);
        gauge.error = fmax(gauge.error, fabs(cell.gas.p - given->p) / calm.p);
    }
    return gauge;
}

/*
 * A total's term is a product of up to four rounded numbers. Whatever is printed, the solver's own
 * rounding may add an epsilon for each of some thousands of steps.
 */
double stg_rounding_of_totals(const stg_result *result)
{
    return fmax(4 * result->precision, 1e-12);
}

static bool fills_its_box(const survey *of, double volume)
{
    const stg_box *box = &of->result->box;
    for (int c = 0; c < of->facts->dimension; c++)
        volume /= box->high[c] - box->low[c];
    return fabs(volume - 1) < 1e-5;
}

stg_status stg_survey(const stg_problem *problem, const stg_result *result, json_t *level,
                      stg_error *error)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const bool tube = stg_problem_riemann(problem) != NULL;
    const double precision = fmax(result->precision, DBL_EPSILON);
    json_t *plateaus = json_object(), *totals = json_object();
    json_t *keys = json_pack("{so sf so so}", "spacing", stg_json_real(result->spacing),
                             "precision", precision, "plateaus", plateaus, "totals", totals);
    STG_PROPAGATE(STG_ALLOCATED(json_object_update_new(level, keys) == 0, error));
    if (!facts->has_exact)
        return STG_OK;

    survey of = {problem, facts, result, 0, 0};
    for (int c = 0; c < facts->dimension; c++) {
        of.middle += facts->direction[c] * (result->box.high[c] + result->box.low[c]) / 2;
        of.length += fabs(facts->direction[c]) * (result->box.high[c] - result->box.low[c]);
    }
    stg_plateau plateau[STG_PLATEAUS] = {0};
    if (tube) {
        stg_tube_plateaus(problem, result, of.middle, of.length, plateau);
        stg_gauge_put(level, "undisturbed", undisturbed(&of));
    }
    sums sum = {0};
    for (size_t i = 0; i < result->count; i++) {
        const stg_cell_value cell = result->cell(result->source, i);
        add_to_totals(&of, &cell, &sum);
        if (tube)
            add_to_plateaus(&of, plateau, &cell, &sum);
    }
    const double rounding = stg_rounding_of_totals(result), volume = (double)sum.volume;
    for (int k = 0; k < STG_PLATEAUS; k++) {
        plateau[k].gauge.error = sum.plateau[k] / sum.weight[k];
        plateau[k].gauge.noise *= rounding;
        if (plateau[k].width > 0)
            stg_gauge_put(plateaus, plateau_names[k], plateau[k].gauge);
    }

    stg_signed_error total[STG_TOTALS];
    const bool closed_form = tube && fills_its_box(&of, volume);
    if (closed_form)
        STG_PROPAGATE(stg_tube_totals(problem, result, total, error));
    else
        stg_gauge_put(totals, "phase", sample_totals(&of, volume, total));
    for (int k = 0; k < STG_TOTALS; k++) {
        total[k].error += (double)(sum.total[k] / sum.volume);
        total[k].noise += rounding * sum.size[k] / volume;
    }
    if (closed_form)
        stg_tube_allow_for_start(problem, result, sum.before_jump / volume, sum.on_jump / volume,
                                 total);
    for (int k = 0; k < STG_TOTALS; k++)
        stg_gauge_put(totals, total_names[k], total[k]);
    return STG_OK;
}
