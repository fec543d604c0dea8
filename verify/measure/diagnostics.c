#include "verify/measure/diagnostics.h"

#include <float.h>
#include <math.h>

const char *const stg_total_names[STG_TOTALS] = {"mass", "momentum", "energy", "centre"};
const char *const stg_plateau_names[STG_PLATEAUS] = {"u", "p", "rho-left", "rho-right"};

/* Sums over the cells, each weighted by its volume. */
typedef struct {
    stg_totals totals;
    double before_jump, on_jump; /* the volumes whose centres lie there */
    double weight[STG_PLATEAUS], plateau[STG_PLATEAUS];
} sums;

typedef struct {
    const stg_problem *problem;
    const stg_problem_facts *facts;
    const stg_result *result;
    double middle, length; /* of the box, along the flow */
} subject;

static void densities(const subject *of, const double x[3], const stg_gas *gas,
                      double U[STG_TOTALS])
{
    const double s = stg_coordinate(of->facts, x), u = stg_velocity_along(of->facts, x, gas->u);
    stg_densities(&of->facts->gas, gas, u, (s - of->middle) / of->length, U);
}

static void add_to_totals(const subject *of, const stg_cell_value *cell, sums *sum)
{
    double U[STG_TOTALS];
    const stg_gas gas = stg_gas_of(&cell->value);
    densities(of, cell->x, &gas, U);
    stg_totals_add(&sum->totals, cell->volume, U);
}

/* A bump over the middle half of each plateau. Being smooth, it averages away any ringing. */
static void add_to_plateaus(const subject *of, const stg_plateau *plateaus,
                            const stg_cell_value *cell, sums *sum)
{
    const double s = stg_coordinate(of->facts, cell->x),
                 u = stg_velocity_along(of->facts, cell->x, cell->value.u);
    const double value[STG_PLATEAUS] = {u, cell->value.p, cell->value.rho, cell->value.rho};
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

/*
 * The totals of the exact values at the centres, which may misplace a jump by a layer of cells. A
 * smooth flow also has a phase: the relative error in time that fits the error in rho best.
 */
static stg_signed_error sample_totals(const subject *of, double volume,
                                      stg_signed_error total[STG_TOTALS])
{
    const stg_result *result = of->result;
    const bool jumps = of->facts->waves != STG_NO_JUMP;
    const double time = of->facts->time, shift = 1e-3;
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
        const double rate = (stg_problem_at(of->problem, cell.x, time * (1 + shift)).rho -
                             stg_problem_at(of->problem, cell.x, time * (1 - shift)).rho) /
                            (2 * shift);
        product += cell.volume * rate * (cell.value.rho - gas.rho);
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
static stg_signed_error undisturbed(const subject *of)
{
    const stg_undisturbed region =
        stg_tube_undisturbed(of->problem, of->result, of->middle, of->length);
    const stg_wave *wave = stg_problem_riemann(of->problem)->wave;
    stg_signed_error found = {NAN, 1, stg_rounding_of_totals(of->result),
                              .tolerance = region.tolerance};
    for (size_t i = 0; i < of->result->count; i++) {
        const stg_cell_value cell = of->result->cell(of->result->source, i);
        const double s = stg_coordinate(of->facts, cell.x),
                     u = stg_velocity_along(of->facts, cell.x, cell.value.u);
        const stg_wave *given = &wave[s > region.edge[0]];
        if ((s > region.edge[0] && s < region.edge[1]) || given->rho == 0)
            continue;
        found.error = fmax(found.error, fabs(cell.value.rho - given->rho) / region.rho);
        found.error = fmax(found.error, fabs(u - given->u) / region.speed);
        found.error = fmax(found.error, fabs(cell.value.p - given->p) / region.p);
    }
    return found;
}

/* The two end cells are left out, as those of nodes are halves. */
static bool is_uneven(const stg_result *result)
{
    for (size_t i = 2; i + 1 < result->count && !result->from_means; i++)
        if (fabs(result->cell(result->source, i).volume / result->cell(result->source, 1).volume -
                 1) > 0.01)
            return true;
    return false;
}

bool stg_fills_its_box(const stg_result *result, int dimension)
{
    long double volume = 0;
    for (size_t i = 0; i < result->count; i++)
        volume += (result->scalars ? result->scalars : result->cell)(result->source, i).volume;
    for (int c = 0; c < dimension; c++)
        volume /= result->box.high[c] - result->box.low[c];
    return fabsl(volume - 1) < 1e-5;
}

/* Bounds the gap between a point's rho and p and their means over a cell about it. */
static void curvature_at(const stg_problem *problem, const stg_cell_value *cell, double gap[2])
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const double h = pow(cell->volume, 1.0 / facts->dimension);
    /* In a cube the gap is 1/24 of the second differences. A jump may cut a cell anywhere. */
    const double share = facts->waves == STG_NO_JUMP ? 0.25 : 1;
    const stg_gas centre = stg_problem_at(problem, cell->x, 0);
    for (int c = 0; c < facts->dimension && c < 3; c++) {
        stg_gas side[2];
        for (int end = 0; end < 2; end++) {
            double x[3] = {cell->x[0], cell->x[1], cell->x[2]};
            x[c] += end ? h : -h;
            side[end] = stg_problem_at(problem, x, 0);
        }
        gap[0] += share * fabs(side[0].rho + side[1].rho - 2 * centre.rho);
        gap[1] += share * fabs(side[0].p + side[1].p - 2 * centre.p);
    }
}

/*
 * A solver may start from the means, or from the values at either kind of centre. Its pressure also
 * depends on which variables it averages, so that is read only where the density is uniform.
 */
bool stg_holds_its_start(const stg_problem *problem, const stg_result *result)
{
    const int dimension = stg_problem_about(problem)->dimension;
    const double precision = stg_rounding_of_totals(result);
    const double first_rho = result->cell(result->source, 0).exact.rho;
    /*
     * Any scheme smears a jump along its whole length, which is more than these few cells. In a
     * smooth flow it changes nearly all, and the bound on a mean fails in some.
     */
    const double few = result->may_be_means && stg_problem_about(problem)->waves == STG_NO_JUMP
                           ? (double)result->count / 4
                           : 2 + pow((double)result->count, 1 - 1.0 / dimension) / 4;
    double changed[2] = {0};
    bool uniform = true;
    for (size_t i = 0; i < result->count && changed[0] <= few; i++) {
        const stg_cell_value cell = result->cell(result->source, i);
        double middle[3], gap[2] = {precision * cell.exact.rho, precision * fabs(cell.exact.p)};
        for (int c = 0; c < 3; c++)
            middle[c] = cell.x[c] + cell.to_middle[c];
        if (result->may_be_means)
            curvature_at(problem, &cell, gap);
        const stg_gas start[3] = {stg_gas_of(&cell.exact), stg_problem_at(problem, cell.x, 0),
                                  stg_problem_at(problem, middle, 0)};
        bool near[2] = {false, !result->has[STG_P]};
        for (int k = 0; k < 3; k++) {
            near[0] |= fabs(cell.value.rho - start[k].rho) <= gap[0];
            near[1] |= fabs(cell.value.p - start[k].p) <= gap[1];
        }
        changed[0] += !near[0];
        changed[1] += !near[1];
        uniform &= fabs(cell.exact.rho - first_rho) <= precision * first_rho;
    }
    return changed[0] <= few && (!uniform || changed[1] <= few);
}

stg_measurement stg_measurement_unknown(void)
{
    stg_measurement none = {
        NAN,           NAN,
        NAN,           NAN,
        NAN,           stg_errors_unknown(),
        .change = NAN, .diagnostics = {.phase.error = NAN, .undisturbed.error = NAN}};
    for (int k = 0; k < STG_PLATEAUS; k++)
        none.diagnostics.plateau[k].error = NAN;
    for (int k = 0; k < STG_TOTALS; k++)
        none.diagnostics.total[k].error = NAN;
    for (int k = 0; k < STG_MOMENTS; k++)
        none.diagnostics.moment[k].error = NAN;
    for (int k = 0; k < STG_FANS; k++)
        none.diagnostics.fan[k].error = NAN;
    return none;
}

stg_status stg_diagnose(const stg_problem *problem, const stg_result *result,
                        stg_measurement *measured, stg_error *error)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const bool tube = facts->waves == STG_RIEMANN_WAVES;
    stg_diagnostics *found = &measured->diagnostics;
    *found = stg_measurement_unknown().diagnostics;
    found->made = true;
    measured->spacing = result->spacing;
    measured->precision = fmax(result->precision, DBL_EPSILON);
    if (!facts->has_exact)
        return STG_OK;

    subject of = {problem, facts, result, 0, 0};
    for (int c = 0; c < facts->dimension; c++) {
        of.middle += facts->direction[c] * (result->box.high[c] + result->box.low[c]) / 2;
        of.length += fabs(facts->direction[c]) * (result->box.high[c] - result->box.low[c]);
    }
    stg_plateau plateau[STG_PLATEAUS] = {0};
    if (tube) {
        stg_tube_plateaus(problem, result, of.middle, of.length, plateau);
        found->undisturbed = undisturbed(&of);
        STG_PROPAGATE(stg_measure_fans(problem, result, found->fan, error));
    }
    sums sum = {0};
    for (size_t i = 0; i < result->count; i++) {
        const stg_cell_value cell = result->cell(result->source, i);
        add_to_totals(&of, &cell, &sum);
        if (tube)
            add_to_plateaus(&of, plateau, &cell, &sum);
    }
    const double rounding = stg_rounding_of_totals(result), volume = (double)sum.totals.volume;
    for (int k = 0; k < STG_PLATEAUS; k++) {
        plateau[k].offset.error = sum.plateau[k] / sum.weight[k];
        plateau[k].offset.noise *= rounding;
        if (plateau[k].width > 0)
            found->plateau[k] = plateau[k].offset;
    }

    stg_signed_error *total = found->total;
    const bool closed_form = tube && stg_fills_its_box(result, facts->dimension);
    if (closed_form)
        STG_PROPAGATE(stg_tube_totals(problem, result, total, error));
    else
        found->phase = sample_totals(&of, volume, total);
    for (int k = 0; k < STG_TOTALS; k++) {
        total[k].error += (double)(sum.totals.of[k] / sum.totals.volume);
        total[k].noise += rounding * sum.totals.size[k] / volume;
    }
    if (!closed_form) {
        stg_measure_windows(facts, result, &measured->windows);
        return STG_OK;
    }
    const double moved = stg_tube_allow_for_start(
        problem, result, is_uneven(result), sum.before_jump / volume, sum.on_jump / volume, total);
    return stg_measure_moments(problem, result, moved, total, found->moment, &measured->windows,
                               error);
}
