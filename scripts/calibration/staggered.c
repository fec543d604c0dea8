/* The staggered scheme, right or with one listed fault, under the judge. */
#include <math.h>
#include <stdlib.h>

#include "scripts/calibration/trial.h"
#include "verify/checker/checker.h"
#include "verify/convergence/converge.h"

typedef struct {
    listed_fault fault;
    bool graded;
} faulty_scheme;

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
    const listed_fault *fault = observer;
    const stg_level *level = &step->trace->new;
    const double kept = fault->kind == LEAK ? 1 - fault->leak / (double)step->steps : 1;
    for (int32_t k = 0; k < step->mesh->cells; k++) {
        level->e[k] *= kept;
        level->p[k] *= kept;
        level->S[k] *= fault->kind == HALF_SOURCE ? 0.5 : 1;
    }
}

/* Runs the scheme on the problem as it misreads it, and measures the result against the true one.
 */
static stg_status run_staggered(const void *solver, const stg_case *spec, stg_run **run,
                                stg_error *error)
{
    listed_fault fault = ((const faulty_scheme *)solver)->fault;
    const bool graded = ((const faulty_scheme *)solver)->graded;
    stg_case actual = *spec;
    actual.problem = misread(&fault, spec->problem);
    /* The scheme is handed e, from which a wrong gamma makes a wrong pressure. */
    const double pressure = graded ? 1 : (actual.problem.gamma - 1) / (spec->problem.gamma - 1);
    actual.problem.left[2] *= pressure;
    actual.problem.right[2] *= pressure;
    actual.source = fault.kind == NO_SOURCE ? "off" : spec->source;
    actual.observe = fault.kind == LEAK || fault.kind == HALF_SOURCE ? spoil : NULL;
    actual.observer = &fault;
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

stg_status try_scheme(const stg_case *spec, listed_fault fault, bool graded, int most_levels,
                      const char *judge, stg_error *error)
{
    const stg_refinement refinement = {.levels = FIRST_LEVELS,
                                       .seeds = 1,
                                       .strip = spec->mesh.cells[1] > 0,
                                       .budget = INFINITY,
                                       .most_levels = most_levels,
                                       .min_order = NAN,
                                       .solve = run_staggered,
                                       .solver = &(faulty_scheme){fault, graded}};
    stg_convergence study;
    const stg_status status = stg_converge(spec, &refinement, &study, error);
    char *command = stg_case_command(spec, refinement.strip ? "converge --strip" : "converge");
    if (status == STG_OK)
        print_trial(judge, fault_names[fault.kind], study.assessment.verdict,
                    stg_phrase_of("%d levels", study.levels).text, &study.checks,
                    command ? command : "");
    free(command);
    stg_convergence_free(&study);
    return status;
}
