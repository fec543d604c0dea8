#include "refs/case/formula_flow.h"

#include <math.h>
#include <stdlib.h>

#include "refs/case/jumps.h"
#include "refs/case/scope.h"
#include "refs/case/smooth.h"
#include "refs/formulas/switches.h"

static stg_gas formulas_at(const stg_problem *problem, const double x[3], double time)
{
    double unknowns[STG_UNKNOWNS];
    stg_program_at(problem->formulas->gas_at, x, time, unknowns);
    return stg_gas_from(unknowns, 1);
}

static stg_gas formulas_along(const stg_problem *problem, double s, double time)
{
    const double *n = problem->facts.direction;
    const stg_gas gas = formulas_at(problem, (double[3]){s * n[0], s * n[1], s * n[2]}, time);
    return (stg_gas){gas.rho, {stg_dot3(gas.u, n)}, gas.p};
}

/* The fit of the means finds by halving any that these miss. */
static int formulas_breaks(const stg_problem *problem, double time, double s[STG_MAX_BREAKS])
{
    const stg_problem_facts *facts = &problem->facts;
    const stg_program *region = problem->formulas->region_at;
    return region
               ? stg_changes_along(region, stg_coordinate(facts, facts->box.low),
                                   stg_coordinate(facts, facts->box.high), time, s, STG_MAX_BREAKS)
               : 0;
}

/* Reads the file again, now that the box is known. */
static stg_status read_formulas(stg_problem *problem, stg_case_scope *names, stg_error *error)
{
    stg_problem_facts *facts = &problem->facts;
    stg_formulas *formulas = problem->formulas;
    const stg_case_context context = {facts->dimension, facts->gas, facts->parameter, &facts->box};
    double time = NAN;
    STG_PROPAGATE(stg_graph_create(&formulas->graph, error));
    STG_PROPAGATE(
        stg_case_scope_open(names, problem->description.file, &context, &formulas->graph, error));
    for (int i = 0; i < STG_UNKNOWNS; i++)
        if (i == STG_OF_P || i < STG_OF_U + facts->dimension)
            formulas->gas[i] = names->key[STG_KEY_RHO + i].node;
    STG_PROPAGATE(stg_case_numbers(names, STG_KEY_TIME, &time, error));
    if (isnan(facts->time))
        facts->time = problem->description.time = time;
    return stg_program_compile(&formulas->graph, formulas->gas, STG_UNKNOWNS, STG_ONE_TIME,
                               &formulas->gas_at, error);
}

/* A bound that the samples bear out is kept. They may miss the peak, so else they get a margin. */
static double bound_of(double declared, double sampled)
{
    return declared >= sampled * (1 - 1e-12) ? declared : 1.05 * sampled;
}

/* True for a steady flow, and after a whole period. */
static bool ends_as_it_began(const stg_problem *problem, const stg_samples *samples)
{
    const stg_formulas *formulas = problem->formulas;
    const size_t count = STG_RANDOM_SAMPLES, all = STG_UNKNOWNS * count;
    const double times[2] = {0, problem->facts.time}, *const *at = samples->at;
    for (size_t end = 0; end < 2; end++)
        stg_program_run(formulas->gas_at, (const double *[]){at[0], at[1], at[2], &times[end]},
                        count, samples->value + end * all, count);
    for (size_t i = 0; i < all; i++)
        if (fabs(samples->value[all + i] - samples->value[i]) > 1e-9 * formulas->size[i / count])
            return false;
    return true;
}

static void note_traits(stg_problem *problem)
{
    stg_problem_facts *facts = &problem->facts;
    const stg_formulas *formulas = problem->formulas;
    unsigned reads = 0, u_reads = 0;
    double variation = 0;
    for (int i = 0; i < STG_UNKNOWNS; i++) {
        const unsigned own = formulas->graph.node[formulas->gas[i]].reads;
        reads |= own;
        u_reads |= i == STG_OF_RHO || i == STG_OF_P ? 0 : own;
        variation = fmax(variation, formulas->range[i] / formulas->size[i]);
    }
    const bool smooth = facts->waves == STG_NO_JUMP, steady = !(reads >> STG_T & 1);
    facts->uniform_p = formulas->range[STG_OF_P] == 0;
    facts->uniform_u_and_p = !u_reads && facts->uniform_p;
    facts->steady_vortex = smooth && steady && u_reads && !facts->has_forcing;
    problem->timed_outside = !facts->has_exact && !steady;
    problem->seam = fmax(problem->seam, STG_NEGLIGIBLE_JUMP * variation);
}

/* If a number of [let] is not finite, that is the likely cause of any fault. */
static void blame_constant(const stg_case_scope *names, stg_error *error)
{
    const stg_graph *graph = names->scope.graph;
    for (const stg_definition *let = names->name; let < names->name + names->file->lets; let++)
        if (stg_is_constant(graph, let->node) && !isfinite(graph->node[let->node].value)) {
            stg_error_set(error, "'%s' is not finite", let->name);
            (void)stg_case_blame(names->file, let, let->column, error);
            return;
        }
}

static stg_status prepare_formulas(stg_problem *problem, stg_error *error)
{
    stg_status status = STG_OK;
    stg_problem_facts *facts = &problem->facts;
    stg_samples samples = {0};
    stg_speeds fastest;
    stg_case_scope names;
    facts->formulas = problem->formulas = calloc(1, sizeof *problem->formulas);
    STG_TRY(STG_ALLOCATED(problem->formulas, error));
    STG_TRY(read_formulas(problem, &names, error));
    /* As in a tube, with no time given the fastest signal crosses 0.4 of the box. */
    if (isnan(facts->time)) {
        STG_TRY(stg_samples_draw(problem, 0, &samples, error));
        STG_TRY(stg_samples_admit(problem, &samples, &fastest, error));
        facts->time = 0.4 * stg_width(problem, 0) / fastest.signal;
    }
    STG_TRY(stg_samples_draw(problem, facts->has_exact ? facts->time : 0, &samples, error));
    STG_TRY(stg_samples_admit(problem, &samples, &fastest, error));
    STG_TRY(stg_case_numbers(&names, STG_KEY_SPEED, &facts->speed, error));
    STG_TRY(stg_case_numbers(&names, STG_KEY_FLOW_SPEED, &facts->flow_speed, error));
    facts->speed = bound_of(facts->speed, fastest.signal);
    facts->flow_speed = bound_of(facts->flow_speed, fastest.flow);
    STG_TRY(stg_test_jumps(problem, &samples, error));
    if (problem->description.singular) {
        facts->waves = STG_OTHER_JUMPS;
        facts->feature_size = INFINITY;
    }
    status = stg_test_smooth_parts(problem, &samples, error);
    if (status != STG_OK) {
        blame_constant(&names, error);
        goto done;
    }
    note_traits(problem);
    facts->ends_as_it_began = facts->has_exact && ends_as_it_began(problem, &samples);
done:
    stg_samples_free(&samples);
    return status;
}

const stg_flow stg_formula_flow = {"formulas",       STG_GENERAL,    1,
                                   prepare_formulas, formulas_at,    formulas_along,
                                   formulas_breaks,  .any_gas = true};
