#include "scripts/calibration/solvers.h"

#include <math.h>
#include <stdlib.h>

#include "verify/checker/checker.h"
#include "verify/external/files/solution.h"
#include "verify/measure/diagnostics.h"
#include "verify/run/run.h"

/* The problem that a solver with this fault takes for the given one. */
static stg_problem_request misread(const trial_solver *solver, stg_problem_request problem)
{
    problem.gamma *= solver->fault == WRONG_GAMMA ? solver->factor : 1;
    problem.time *= solver->fault == WRONG_TIME ? solver->factor : 1;
    return problem;
}

static double six_digits(double value)
{
    const double unit = pow(10, floor(log10(fabs(value))) - 5);
    return fabs(value) > 1e-300 ? round(value / unit) * unit : 0;
}

static stg_cell_value printed_cell(const void *source, size_t index)
{
    const stg_result *result = source;
    stg_cell_value cell = result->cell(result->source, index);
    stg_primitives *gas = &cell.value;
    *gas = (stg_primitives){six_digits(gas->rho),
                            {six_digits(gas->u[0]), six_digits(gas->u[1])},
                            six_digits(gas->p),
                            six_digits(gas->e)};
    return cell;
}

/* Makes the diagnostics that `grade` would of six printed digits, and forgets what it would not
 * know. */
static stg_status as_graded(stg_run *run, stg_error *error)
{
    const stg_result printed = {run->result.count,
                                printed_cell,
                                &run->result,
                                .box = run->result.box,
                                .spacing = run->result.spacing,
                                .precision = 5e-6};
    run->summary.checked_for = STG_FOR_POSITIVITY;
    run->measured.round_off = NAN;
    return stg_diagnose(run->setup.problem, &printed, &run->measured, error);
}

static void spoil(void *observer, const stg_observation *step)
{
    const trial_solver *solver = observer;
    const stg_level *level = &step->trace->new;
    const double kept = solver->fault == LEAK ? 1 - solver->leak / (double)step->steps : 1;
    for (int32_t k = 0; k < step->mesh->cells; k++) {
        level->e[k] *= kept;
        level->p[k] *= kept;
        level->S[k] *= solver->fault == HALF_SOURCE ? 0.5 : 1;
    }
}

/* Runs the scheme on the problem as it misreads it, and measures the result against the true one.
 */
static stg_status run_staggered(trial_solver solver, const stg_case *spec, bool graded,
                                stg_run **run, stg_error *error)
{

    stg_case actual = *spec;
    actual.problem = misread(&solver, spec->problem);
    /* The scheme is handed e, from which a wrong gamma makes a wrong pressure. */
    const double pressure = graded ? 1 : (actual.problem.gamma - 1) / (spec->problem.gamma - 1);
    actual.problem.left[2] *= pressure;
    actual.problem.right[2] *= pressure;
    actual.source = solver.fault == NO_SOURCE ? "off" : spec->source;
    actual.observe = solver.fault == LEAK || solver.fault == HALF_SOURCE ? spoil : NULL;
    actual.observer = &solver;
    STG_PROPAGATE(stg_case_run(&actual, run, error));
    if (!(*run)->measured.errors.known)
        return STG_OK;

    stg_setup *setup = &(*run)->setup;
    const double heat = graded ? (actual.problem.gamma - 1) / (spec->problem.gamma - 1) : 1;
    for (int32_t k = 0; k < setup->mesh->cells; k++)
        setup->state.e[k] *= heat;
    setup->state.gas.gamma = spec->problem.gamma;
    setup->state.time = spec->problem.time;
    stg_problem_free(setup->problem);
    setup->problem = NULL;
    stg_status status = STG_OK;
    STG_TRY(stg_problem_create(&spec->problem, spec->mesh.cells, &setup->problem, error));
    STG_TRY(stg_run_measure(*run, error));
    status = graded ? as_graded(*run, error) : STG_OK;
done:
    if (status != STG_OK) {
        stg_run_free(*run);
        *run = NULL;
    }
    return status;
}

stg_status staggered(const void *solver, const stg_case *spec, stg_run **run, stg_error *error)
{
    return run_staggered(*(const trial_solver *)solver, spec, false, run, error);
}

stg_status staggered_as_graded(const void *solver, const stg_case *spec, stg_run **run,
                               stg_error *error)
{
    return run_staggered(*(const trial_solver *)solver, spec, true, run, error);
}

typedef struct {
    double U[3];                /* rho, rho u, E */
    double w[3];                /* rho, u, p */
    double ahead[3], behind[3]; /* w at the cell's two faces, half a step on */
} hll_cell;

typedef struct {
    int cells;
    double gamma;
    hll_cell *cell; /* with one more at each end, which keeps the given state */
} hll_grid;

static void conserved(double gamma, const double w[3], double U[3])
{
    U[0] = w[0];
    U[1] = w[0] * w[1];
    U[2] = w[2] / (gamma - 1) + w[0] * w[1] * w[1] / 2;
}

static void hll_flux(double gamma, const double L[3], const double R[3], double flux[3])
{
    const double cL = sqrt(gamma * L[2] / L[0]), cR = sqrt(gamma * R[2] / R[0]);
    const double sL = fmin(fmin(L[1] - cL, R[1] - cR), 0), sR = fmax(fmax(L[1] + cL, R[1] + cR), 0);
    double UL[3], UR[3];
    conserved(gamma, L, UL);
    conserved(gamma, R, UR);
    const double FL[3] = {UL[1], UL[1] * L[1] + L[2], (UL[2] + L[2]) * L[1]};
    const double FR[3] = {UR[1], UR[1] * R[1] + R[2], (UR[2] + R[2]) * R[1]};
    for (int k = 0; k < 3; k++)
        flux[k] = (sR * FL[k] - sL * FR[k] + sL * sR * (UR[k] - UL[k])) / (sR - sL);
}

/* Hancock's half step, with minmod slopes or none. `ratio` is dt / h. */
static void predict(hll_grid *grid, double ratio, bool second_order)
{
    for (int i = 0; i < grid->cells + 2; i++) {
        hll_cell *cell = &grid->cell[i];
        const double *w = cell->w;
        double d[3] = {0};
        for (int k = 0; second_order && i > 0 && i <= grid->cells && k < 3; k++) {
            const double a = w[k] - cell[-1].w[k], b = cell[1].w[k] - w[k];
            d[k] = a * b <= 0 ? 0 : fabs(a) < fabs(b) ? a : b;
        }
        const double rate[3] = {w[1] * d[0] + w[0] * d[1], w[1] * d[1] + d[2] / w[0],
                                w[1] * d[2] + grid->gamma * w[2] * d[1]};
        for (int k = 0; k < 3; k++) {
            cell->ahead[k] = w[k] - ratio / 2 * rate[k] + d[k] / 2;
            cell->behind[k] = w[k] - ratio / 2 * rate[k] - d[k] / 2;
        }
    }
}

static void hll_step(hll_grid *grid, double ratio, double kept)
{
    double in[3], out[3];
    hll_flux(grid->gamma, grid->cell[0].ahead, grid->cell[1].behind, in);
    for (int i = 1; i <= grid->cells; i++) {
        hll_cell *cell = &grid->cell[i];
        hll_flux(grid->gamma, cell->ahead, cell[1].behind, out);
        for (int k = 0; k < 3; k++) {
            cell->U[k] -= ratio * (out[k] - in[k]);
            in[k] = out[k];
        }
        const double u = cell->U[1] / cell->U[0], kinetic = cell->U[1] * u / 2;
        cell->U[2] = kinetic + kept * (cell->U[2] - kinetic);
        cell->w[0] = cell->U[0];
        cell->w[1] = u;
        cell->w[2] = (grid->gamma - 1) * (cell->U[2] - kinetic);
    }
}

static stg_cell_value listed_cell(const void *cells, size_t index)
{
    return ((const stg_cell_value *)cells)[index];
}

static stg_status hll_measure(const hll_grid *grid, stg_run *run, stg_error *error)
{
    const stg_problem *problem = run->setup.problem;
    const stg_problem_facts *facts = stg_problem_about(problem);
    const double h = 1.0 / grid->cells;
    stg_cell_value *cells = stg_pool_take(&run->pool, (size_t)grid->cells, sizeof *cells);
    STG_PROPAGATE(STG_ALLOCATED(cells, error));
    for (int i = 0; i < grid->cells; i++) {
        const double *w = grid->cell[i + 1].w;
        cells[i] = (stg_cell_value){
            {(i + 0.5) * h},
            h,
            .value = stg_primitives_of(&(stg_gas){w[0], {w[1]}, w[2]}, &facts->gas)};
        STG_PROPAGATE(
            stg_exact_between(problem, (double[2]){i * h, (i + 1) * h}, &cells[i].exact, error));
    }
    run->result =
        (stg_result){(size_t)grid->cells, listed_cell, cells, .has = {true, true, true, true},
                     .box = facts->box,   .spacing = h};
    run->completed = true;
    stg_check_that(&run->checks, "completed", true);
    run->measured.errors = stg_errors_of(&run->result, &facts->gas);
    return as_graded(run, error);
}

stg_status hll_as_graded(const void *solver, const stg_case *spec, stg_run **run, stg_error *error)
{
    stg_status status = STG_OK;
    const trial_solver *trial = solver;
    const stg_problem_request actual = misread(trial, spec->problem);
    *run = NULL;
    const int cells = spec->mesh.cells[0];
    hll_grid grid = {cells, actual.gamma, calloc((size_t)cells + 2, sizeof(hll_cell))};
    STG_TRY(STG_ALLOCATED(grid.cell, error));
    STG_TRY(stg_run_create(spec, run, error));
    const stg_problem *problem = (*run)->setup.problem;
    for (int i = 0; i < cells + 2; i++) {
        const double *given = (i - 0.5) / cells < actual.x0 ? actual.left : actual.right;
        for (int k = 0; k < 3; k++)
            grid.cell[i].w[k] = given[k];
        conserved(grid.gamma, given, grid.cell[i].U);
    }
    const int steps = (int)ceil(actual.time * stg_problem_about(problem)->speed * cells / 0.7);
    const double ratio = actual.time / steps * cells;
    for (int step = 0; step < steps; step++) {
        predict(&grid, ratio, trial->second_order);
        hll_step(&grid, ratio, trial->fault == LEAK ? 1 - trial->leak / steps : 1);
    }
    status = hll_measure(&grid, *run, error);
done:
    if (status != STG_OK) {
        stg_run_free(*run);
        *run = NULL;
    }
    free(grid.cell);
    return status;
}
