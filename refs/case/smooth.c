#include "refs/case/smooth.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

const char *const stg_equation_names[] = {"mass", "x-momentum", "y-momentum", "z-momentum",
                                          "energy"};

/*
 * Of an equation's terms. Half the digits of a double allow for formulas that cancel, and a slip
 * that is smaller than this lies below the error of any mesh.
 */
static const double negligible_residual = 1e-8;

/* Of the terms that a unit change in the unknown across the box would give. */
static const double rounding = 1024 * DBL_EPSILON;

static stg_status refuse_residual(const stg_problem *problem, const stg_samples *samples,
                                  int equation, size_t at, stg_error *error)
{
    const double *const *x = samples->at, *rate = samples->value + equation * samples->count + at;
    double residual[STG_UNKNOWNS];
    stg_program_at(problem->formulas->residual_at, (double[3]){x[0][at], x[1][at], x[2][at]},
                   x[STG_T][at], residual);
    return STG_REFUSE(error,
                      "%s: [exact] is no solution of the Euler equations: the %s equation has a "
                      "residual of %.3g at %s, which is %.2g of its terms. Mend the formulas, or "
                      "put them under [manufactured] to have that residual as a forcing",
                      problem->name, stg_equation_names[equation], residual[equation],
                      stg_sample_place(problem, samples, at).text,
                      fabs(*rate) / rate[STG_UNKNOWNS * samples->count]);
}

/*
 * The equations for rho, u and p are tested in this order. The first that fails is then also the
 * first conservative one, and a slow flow's momentum is not lost beside its energy.
 */
static stg_status require_solution(const stg_problem *problem, const stg_samples *samples,
                                   stg_error *error)
{
    const stg_formulas *formulas = problem->formulas;
    stg_node nodes[2 * STG_UNKNOWNS];
    for (int k = 0; k < STG_UNKNOWNS; k++) {
        nodes[k] = formulas->rate[k];
        nodes[STG_UNKNOWNS + k] = formulas->terms[k];
    }
    STG_PROPAGATE(
        stg_samples_evaluate(problem, samples, STG_RANDOM_SAMPLES, nodes, 2 * STG_UNKNOWNS, error));
    for (int k = 0; k < STG_UNKNOWNS; k++) {
        const double *rate = samples->value + k * samples->count,
                     *terms = rate + STG_UNKNOWNS * samples->count;
        const bool is_velocity = k != STG_OF_RHO && k != STG_OF_P;
        const double speed = is_velocity ? problem->facts.flow_speed : formulas->size[STG_OF_U];
        double mean_terms = 0, worst = 0;
        size_t worst_at = 0;
        for (size_t i = 0; i < STG_RANDOM_SAMPLES; i++)
            mean_terms += isfinite(terms[i]) ? terms[i] / STG_RANDOM_SAMPLES : 0;
        const double noise = rounding * formulas->size[k] * speed / stg_width(problem, 0);
        for (size_t i = 0; i < STG_RANDOM_SAMPLES && !isnan(worst); i++) {
            const double excess = fabs(rate[i]) - negligible_residual * (terms[i] + mean_terms);
            /* A self-similar flow has no derivatives at time 0. */
            if (!(excess <= worst) && (isfinite(excess) || samples->at[STG_T][i] > 0)) {
                worst = excess;
                worst_at = i;
            }
        }
        if (!(worst <= noise))
            return refuse_residual(problem, samples, k, worst_at, error);
    }
    return STG_OK;
}

static stg_status require_finite_forcing(const stg_problem *problem, const stg_samples *samples,
                                         stg_error *error)
{
    stg_program_run(problem->formulas->residual_at, samples->at, samples->count, samples->value,
                    samples->count);
    for (size_t i = 0; i < STG_UNKNOWNS * samples->count; i++)
        if (!isfinite(samples->value[i]))
            return STG_REFUSE(error,
                              "%s: the forcing of the %s equation is not finite at %s; a "
                              "manufactured flow needs finite derivatives",
                              problem->name, stg_equation_names[i / samples->count],
                              stg_sample_place(problem, samples, i % samples->count).text);
    return STG_OK;
}

/* The shortest wavelength: a sine of length L has a steepest slope of pi times its range over L. */
static stg_status find_feature_size(stg_problem *problem, const stg_samples *samples,
                                    stg_error *error)
{
    const stg_formulas *formulas = problem->formulas;
    for (int k = 0; k < STG_UNKNOWNS; k++) {
        double steepest = 0;
        if (formulas->range[k] <= rounding * formulas->size[k])
            continue;
        STG_PROPAGATE(stg_samples_evaluate(problem, samples, STG_RANDOM_SAMPLES, formulas->slope[k],
                                           3, error));
        for (size_t i = 0; i < STG_RANDOM_SAMPLES; i++) {
            const double *x = samples->value + i;
            const double slope[3] = {x[0], x[samples->count], x[2 * samples->count]};
            steepest = fmax(steepest, stg_dot3(slope, slope));
        }
        problem->facts.feature_size =
            fmin(problem->facts.feature_size, M_PI * formulas->range[k] / sqrt(steepest));
    }
    return STG_OK;
}

/* No language can print such a number, though a choice may keep it from ever being used. */
static stg_status require_finite_constants(const stg_problem *problem, stg_error *error)
{
    const stg_formulas *formulas = problem->formulas;
    const stg_graph *graph = &formulas->graph;
    bool *in_gas = stg_graph_needed(graph, formulas->gas, STG_UNKNOWNS),
         *in_forcing = stg_graph_needed(graph, formulas->residual, STG_UNKNOWNS), finite = true;
    const stg_status status = STG_ALLOCATED(in_gas && in_forcing, error);
    for (stg_node n = 0; status == STG_OK && n < graph->count; n++)
        finite = finite && (isfinite(graph->node[n].value) || !(in_gas[n] || in_forcing[n]));
    free(in_gas);
    free(in_forcing);
    return finite ? status
                  : STG_REFUSE(error,
                               "%s: a constant part of a formula, or of its derivative, is "
                               "not finite",
                               problem->name);
}

stg_status stg_test_smooth_parts(stg_problem *problem, const stg_samples *samples, stg_error *error)
{
    if (!problem->facts.has_exact)
        return require_finite_constants(problem, error);
    STG_PROPAGATE(stg_formulas_derive(problem->formulas, &problem->facts.gas, error));
    STG_PROPAGATE(problem->facts.has_forcing ? require_finite_forcing(problem, samples, error)
                                             : require_solution(problem, samples, error));
    STG_PROPAGATE(require_finite_constants(problem, error));
    return problem->facts.waves == STG_NO_JUMP ? find_feature_size(problem, samples, error)
                                               : STG_OK;
}
