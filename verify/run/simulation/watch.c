/* What every run measures, traced or not: minima and speeds. */
#include "verify/run/simulation/parts.h"
#include "verify/run/simulation/simulation.h"

/* NaN unless every value is finite. */
static double minimum(const stg_real *values, int32_t count, int threads)
{
    stg_real least = (stg_real)INFINITY, zero = 0;
#pragma omp parallel for simd reduction(min : least) reduction(+ : zero) num_threads(threads) if (parallel : threads > 1)
    for (int32_t i = 0; i < count; i++) {
        least = stg_min(values[i], least);
        zero += 0 * values[i];
    }
    return (double)(least + zero);
}

/* Keeps the run's lowest value, and finds the cell once it is no longer positive. */
static void lower(const stg_simulation *simulation, const stg_real *values, double least,
                  double *lowest, stg_place *place)
{
    if (least >= *lowest || isnan(*lowest))
        return;
    *lowest = least;
    *place = (stg_place){STG_AT_MESH, 0, simulation->trace.step};
    for (int32_t k = 0; !(least > 0) && place->kind == STG_AT_MESH && k < simulation->mesh->cells;
         k++)
        if (!isfinite(values[k]) || (double)values[k] == least)
            *place = (stg_place){STG_AT_CELL, k, simulation->trace.step};
}

static stg_real squared_speed(const stg_level *level, int dimension, int32_t face)
{
    stg_real squared = 0;
    for (int c = 0; c < dimension; c++)
        squared += level->u[c][face] * level->u[c][face];
    return squared;
}

/*
 * The size of a face's kinetic energy balance, without a trace: under the condition on the time
 * step, no flux term exceeds the time term that the fastest face nearby would have.
 */
static stg_real kinetic_size(const stg_simulation *simulation, int32_t face)
{
    const stg_mesh *mesh = simulation->mesh;
    const stg_step_trace *trace = &simulation->trace;
    const stg_real squared_new = squared_speed(&trace->new, mesh->dimension, face);
    stg_real size = 0;
    for (int side = 0; side < 2 && mesh->face_cell[side][face] >= 0; side++) {
        const int32_t k = mesh->face_cell[side][face];
        const int faces = stg_cell_shape(mesh, k)->faces;
        stg_real fastest = squared_new;
        for (int j = 0; j < faces; j++)
            fastest = stg_max(fastest,
                              squared_speed(&trace->old, mesh->dimension, stg_face_of(mesh, k, j)));
        size +=
            fabs(trace->new.rho[k]) * (stg_real)(mesh->volume[k] / faces) * fastest / trace->dt +
            fabs(trace->new.p[k]) * (stg_real)stg_face_measure(mesh, face) * sqrt(squared_new);
    }
    return size;
}

static bool judges_remainder(const stg_simulation *simulation)
{
    return simulation->checker && simulation->trace.form != STG_FORM_LEDGER;
}

static void weigh_deficits(stg_simulation *simulation)
{
    for (int32_t f = 0; f < simulation->mesh->faces; f++) {
        const stg_real R = simulation->trace.R[f];
        if (R >= 0 && isfinite(R))
            continue;
        const double deficit =
            (double)(-R / (STG_EPSILON * kinetic_size(simulation, f) + STG_SMALLEST));
        const double judged = isfinite(deficit) ? deficit : HUGE_VAL;
        if (judged > simulation->deficit) {
            simulation->deficit = judged;
            simulation->worst_deficit = (stg_place){STG_AT_FACE, f, simulation->trace.step};
        }
    }
}

/* The least and the largest c of the new level. The least is NaN unless the gas law admits it. */
static void sound_speeds(const stg_simulation *simulation, stg_real *least, stg_real *most,
                         int32_t *where)
{
    const stg_solver *solver = &simulation->solver;
    const stg_schedule *schedule = solver->schedule;
    *least = (stg_real)INFINITY;
    *most = 0;
    for (const stg_cell_batch *cells = schedule->cells;
         cells < schedule->cells + schedule->cell_batches; cells++) {
        const stg_real *rho = solver->new.rho + cells->first;
        stg_lanes c;
        solver->gas_law->sound_speed(solver->gas, cells->count, rho, solver->new.e + cells->first,
                                     c);
        stg_real fastest = *most;
#pragma omp simd reduction(max : fastest)
        for (int i = 0; i < cells->count; i++)
            fastest = stg_max(c[i], fastest);
        *most = fastest;
        for (int i = 0; where && i < cells->count && !isnan(*least); i++) {
            const bool crowded =
                !simulation->setup->foreign_gas && solver->gas.covolume * rho[i] >= 1;
            if (crowded || !(c[i] >= *least)) {
                *least = crowded ? (stg_real)NAN : c[i];
                *where = cells->first + i;
            }
        }
    }
}

/* An ideal gas is admissible wherever rho and e are positive. */
static double margin(stg_simulation *simulation)
{
    if (simulation->setup->chosen[STG_GAS_LAW] == stg_choice_at(STG_GAS_LAW, 0))
        return HUGE_VAL;
    stg_real least = 0, most = 0;
    int32_t cell = 0;
    sound_speeds(simulation, &least, &most, &cell);
    if (!((double)least >= simulation->lowest.margin) && !isnan(simulation->lowest.margin)) {
        simulation->lowest.margin = (double)least;
        simulation->lowest_margin = (stg_place){STG_AT_CELL, cell, simulation->trace.step};
    }
    return (double)least;
}

stg_minima stg_simulation_watch(stg_simulation *simulation)
{
    const stg_mesh *mesh = simulation->mesh;
    const stg_level level = simulation->solver.new;
    const int threads = simulation->solver.schedule->threads;
    const stg_minima least = {
        minimum(level.rho, mesh->cells, threads), minimum(level.e, mesh->cells, threads),
        simulation->steps > 0 ? minimum(simulation->trace.R, mesh->faces, threads) : HUGE_VAL,
        margin(simulation)};
    lower(simulation, level.rho, least.rho, &simulation->lowest.rho, &simulation->lowest_rho);
    lower(simulation, level.e, least.e, &simulation->lowest.e, &simulation->lowest_e);
    if (!(least.R >= simulation->lowest.R))
        simulation->lowest.R = least.R;
    /* Ahead of a wave R is often a negative subnormal, which is within any allowance. */
    if (!judges_remainder(simulation) && !(least.R >= -(double)STG_SMALLEST))
        weigh_deficits(simulation);
    return least;
}

bool stg_simulation_lost_a_sign(const stg_simulation *simulation)
{
    bool promised = simulation->trace.form == STG_FORM_EXPLICIT;
    for (stg_kind kind = 0; kind < STG_KINDS; kind++)
        promised &= !simulation->setup->chosen[kind]->may_give_negative_R;
    const bool negative_R = judges_remainder(simulation)
                                ? stg_checker_found_negative_R(simulation->checker)
                                : simulation->deficit > STG_ROUND_OFF_LIMIT;
    return promised && (negative_R || !(simulation->lowest.rho > 0 && simulation->lowest.e > 0));
}

stg_margins stg_simulation_margins(const stg_simulation *simulation)
{
    return simulation->checker ? stg_checker_margins(simulation->checker)
                               : (stg_margins){false, NAN, NAN};
}

double stg_simulation_mean_remainder(const stg_simulation *simulation)
{
    double sum = 0;
    for (int32_t f = 0; f < simulation->mesh->faces; f++)
        sum += (double)simulation->trace.R[f];
    return sum / simulation->mesh->faces;
}

double stg_simulation_pressure(const stg_simulation *simulation, int32_t cell)
{
    return (double)simulation->solver.new.p[cell];
}

double stg_simulation_speed(const stg_simulation *simulation)
{
    const stg_mesh *mesh = simulation->mesh;
    const stg_level *level = &simulation->solver.new;
    /* A missing component counts the first again, with no weight. */
    const stg_real *x = level->u[0], *y = level->u[mesh->dimension > 1],
                   *z = level->u[mesh->dimension - 1];
    const stg_real has_y = mesh->dimension > 1, has_z = mesh->dimension > 2;
    stg_real least_c = 0, most_c = 0, fastest = 0;
    sound_speeds(simulation, &least_c, &most_c, NULL);
#pragma omp simd reduction(max : fastest)
    for (int32_t f = 0; f < mesh->faces; f++)
        fastest = stg_max(x[f] * x[f] + has_y * y[f] * y[f] + has_z * z[f] * z[f], fastest);
    return (double)(sqrt(fastest) + most_c);
}

static void add_positivity(const stg_mesh *mesh, stg_check *check, const char *equation,
                           stg_place place)
{
    check->group = STG_POSITIVITY;
    check->equation = equation;
    check->worst = stg_locate(mesh, place);
    if (stg_check_failed(check))
        stg_check_detail(check, "%s breaks at %s", equation, stg_location_text(&check->worst).text);
}

/* A choice may waive the sign of R, or that its values lie between their neighbours. No balance. */
static void waive(const stg_simulation *simulation, stg_checks *checks)
{
    stg_check *sign = stg_check_find(checks, "remainder-sign");
    for (stg_kind kind = 0; kind < STG_KINDS; kind++) {
        const stg_choice *choice = simulation->setup->chosen[kind];
        if (sign && choice->may_give_negative_R && !isnan(simulation->lowest.R))
            stg_check_skip(sign, "this variant does not promise R >= 0");
        stg_check *check = choice->waives ? stg_check_find(checks, choice->waives) : NULL;
        if (check && strstr(choice->waives, "-values") && isfinite(check->value))
            stg_check_skip(check, stg_phrase_of("%s waives this check", choice->name).text);
    }
}

static stg_checked_for checked_for(const stg_simulation *simulation)
{
    const stg_check_depth depth = simulation->setup->spec.depth;
    return depth == STG_CHECK_POSITIVITY               ? STG_FOR_BUDGETS
           : simulation->trace.form == STG_FORM_LEDGER ? STG_FOR_CONSERVATION
           : depth == STG_CHECK_CLASS                  ? STG_FOR_IDENTITIES
                                                       : STG_FOR_DEFINITIONS;
}

stg_run_summary stg_simulation_report(const stg_simulation *simulation, stg_checks *checks)
{
    const stg_mesh *mesh = simulation->mesh;
    const stg_minima lowest = simulation->lowest;
    stg_run_summary summary = {lowest, .margins = stg_simulation_margins(simulation),
                               .checked_for = checked_for(simulation)};
    const stg_budget_sums end = stg_budget_totals(&simulation->trace, &simulation->solver.new);
    stg_budget_report(&simulation->budget, &end, &summary);
    /* A run that broke down in its first step has no balances, and "completed" gives the cause. */
    if (simulation->checker && (simulation->steps > 0 || simulation->setup->steps == 0))
        stg_checker_report(simulation->checker, checks);
    if (!judges_remainder(simulation) && simulation->steps > 0) {
        add_positivity(mesh, stg_check_residual(checks, "remainder-sign", simulation->deficit),
                       "R >= 0", simulation->worst_deficit);
    }
    waive(simulation, checks);
    add_positivity(mesh, stg_check_above(checks, "positive-rho", lowest.rho, 0), "rho > 0",
                   simulation->lowest_rho);
    add_positivity(mesh, stg_check_above(checks, "positive-e", lowest.e, 0), "e > 0",
                   simulation->lowest_e);
    if (!isinf(lowest.margin))
        add_positivity(mesh, stg_check_above(checks, "admissible", lowest.margin, 0),
                       "c > 0 and b rho < 1", simulation->lowest_margin);
    return summary;
}
