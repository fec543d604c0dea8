/*
 * calibrate SEED COUNT: judges right and wrong solvers on the Riemann problems of seeds SEED,
 * SEED + 1, ..., and prints the rates. Exit status 1 means that a rate misses its target.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_randist.h>

#include "base/random.h"
#include "scripts/calibration/solvers.h"
#include "verify/convergence/converge.h"

/* Levels are added as --budget adds them, but up to a count, so that every machine agrees. */
enum { FIRST_LEVELS = 4, MOST_ON_A_LINE = 9, MOST_ON_A_STRIP = 7, MOST_LEVELS_IF_WRONG = 6 };
enum { CONVERGE, GRADE_STAGGERED, GRADE_HLL, GRADE_GENTLE, JUDGES };
enum { PASS, OPEN, FAIL, AT_ONCE, TRIALS, COUNTS };

static const double least_leak = 0.002;

static const char *const judge_names[JUDGES] = {"converge", "grade, staggered", "grade, HLL",
                                                "grade, no strong shock"};
static const char *const fault_names[FAULTS] = {"right",  "no source",   "half the source",
                                                "a leak", "wrong gamma", "wrong time"};

static double log_uniform(gsl_rng *rng, double low, double high)
{
    return exp(gsl_ran_flat(rng, log(low), log(high)));
}

/* The share of the final energy that the shocks have made into heat, which needs the source. */
static double shock_heat(const stg_problem *problem)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const stg_riemann *tube = stg_problem_riemann(problem);
    const double gamma = facts->gas.gamma;
    double heat = 0, energy = 0;
    for (int side = 0; side < 2; side++) {
        const stg_wave *wave = &tube->wave[side];
        const double swept = wave->rho * fabs(wave->head - wave->u) * facts->time;
        const double isentropic = wave->p * pow(wave->rho_star / wave->rho, gamma);
        if (wave->strength > 0)
            heat += swept * (tube->p_star - isentropic) / ((gamma - 1) * wave->rho_star);
    }
    for (int i = 0; i < 1000; i++) {
        const stg_gas gas = stg_problem_at(problem, (double[3]){(i + 0.5) / 1000}, facts->time);
        energy += (gas.p / (gamma - 1) + gas.rho * gas.u[0] * gas.u[0] / 2) / 1000;
    }
    return heat / energy;
}

/* Densities up to 25 times apart, pressures up to 400 times, and flows up to Mach 1. */
static stg_status draw_problem(gsl_rng *rng, stg_problem_request *request, double *heat,
                               stg_error *error)
{
    request->gamma = gsl_ran_flat(rng, 1.2, 1.8);
    request->x0 = gsl_rng_uniform(rng) < 0.5 ? 0.5 : gsl_ran_flat(rng, 0.45, 0.55);
    const bool at_rest = gsl_rng_uniform(rng) < 0.25;
    for (int side = 0; side < 2; side++) {
        double *state = side == 0 ? request->left : request->right;
        state[0] = log_uniform(rng, 0.2, 5);
        state[2] = log_uniform(rng, 0.05, 20);
        state[1] =
            at_rest ? 0 : gsl_ran_flat(rng, -1, 1) * sqrt(request->gamma * state[2] / state[0]);
    }
    stg_problem *problem = NULL;
    STG_PROPAGATE(stg_problem_create(request, (int32_t[3]){1}, &problem, error));
    request->time = stg_problem_about(problem)->time;
    *heat = shock_heat(problem);
    stg_problem_free(problem);
    return STG_OK;
}

/* Of every four problems, one is on a strip of random quadrilaterals or triangles. */
static void draw_case(gsl_rng *rng, uint32_t seed, stg_case *spec)
{
    const bool strip = seed % 4 == 0;
    spec->threads = 1;
    spec->scheme = gsl_rng_uniform(rng) < 0.3 ? "muscl" : "upwind";
    /* Without viscosity, as in 1D by default, muscl does not converge in some fans. */
    spec->viscosity = strcmp(spec->scheme, "muscl") == 0 ? 1 : spec->viscosity;
    spec->mesh.name = strip || seed % 4 == 1 ? "perturbed" : "cartesian";
    spec->mesh.shape = seed % 16 == 0 ? "triangle" : NULL;
    spec->mesh.seed = seed;
    spec->mesh.cells[0] = strip ? 40 : 80;
    spec->mesh.cells[1] = strip ? 2 : 0;
}

static void print_miss(int judge, fault_kind fault, uint32_t seed, const stg_case *spec,
                       const stg_convergence *study)
{
    char *command = stg_case_command(spec, "converge");
    printf("seed %u, %s, %s: %s on %d levels.", seed, judge_names[judge], fault_names[fault],
           stg_verdict_name(study->assessment.verdict), study->levels);
    STG_EACH_CHECK (check, &study->checks)
        if (stg_check_failed(check))
            printf(" %s", check->name.text);
    printf("\n    %s%s\n", command ? command : "", spec->mesh.cells[1] > 0 ? " --strip" : "");
    free(command);
}

static stg_status try_solver(int judge, const trial_solver *solver, uint32_t seed,
                             const stg_case *spec, int count[COUNTS], stg_error *error)
{
    const bool right = solver->fault == RIGHT;
    const int most_if_right = spec->mesh.cells[1] > 0 ? MOST_ON_A_STRIP : MOST_ON_A_LINE;
    const int most_if_wrong = judge == GRADE_GENTLE ? FIRST_LEVELS : MOST_LEVELS_IF_WRONG;
    const stg_refinement refinement = {.levels = FIRST_LEVELS,
                                       .seeds = 1,
                                       .strip = spec->mesh.cells[1] > 0,
                                       .budget = INFINITY,
                                       .most_levels = right ? most_if_right : most_if_wrong,
                                       .min_order = NAN,
                                       .solve = judge == CONVERGE    ? staggered
                                                : judge == GRADE_HLL ? hll_as_graded
                                                                     : staggered_as_graded,
                                       .solver = solver};
    stg_convergence study;
    const stg_status status = stg_converge(spec, &refinement, &study, error);
    const stg_verdict verdict = study.assessment.verdict;
    const int outcome = verdict == STG_VERDICT_PASS   ? PASS
                        : verdict == STG_VERDICT_FAIL ? FAIL
                                                      : OPEN;
    count[outcome]++;
    count[TRIALS]++;
    count[AT_ONCE] += outcome != OPEN && study.levels <= FIRST_LEVELS;
    if (status == STG_OK && right != (outcome == PASS) && judge != GRADE_GENTLE)
        print_miss(judge, solver->fault, seed, spec, &study);
    stg_convergence_free(&study);
    return status;
}

static stg_status try_problem(uint32_t seed, int count[JUDGES][FAULTS][COUNTS], stg_error *error)
{
    stg_status status = STG_OK;
    stg_case spec = stg_case_default();
    double heat = 0;
    gsl_rng *rng = stg_rng_seeded(gsl_rng_mt19937, seed);
    STG_TRY(STG_ALLOCATED(rng, error));
    STG_TRY(draw_problem(rng, &spec.problem, &heat, error));
    draw_case(rng, seed, &spec);
    /* The least error is that of 1.42 for 1.4. */
    trial_solver solver = {.leak = log_uniform(rng, least_leak, 10 * least_leak)};
    solver.factor = log_uniform(rng, 0.014, 0.04);
    solver.factor = 1 + (gsl_rng_uniform(rng) < 0.5 ? solver.factor : -solver.factor);
    solver.second_order = strcmp(spec.scheme, "muscl") == 0;
    const int graded = strcmp(spec.mesh.name, "cartesian") == 0 ? GRADE_HLL : GRADE_STAGGERED;
    for (solver.fault = RIGHT; solver.fault < FAULTS; solver.fault++) {
        STG_TRY(try_solver(CONVERGE, &solver, seed, &spec, count[CONVERGE][solver.fault], error));
        const double lost = solver.fault == NO_SOURCE     ? heat
                            : solver.fault == HALF_SOURCE ? heat / 2
                                                          : NAN;
        /* Without a shock, a scheme with no source does tend to the exact solution. Its fields
         * cannot show the fault, so these trials have a row of their own, and no target. */
        const int row = lost < least_leak ? GRADE_GENTLE : graded;
        if (graded != GRADE_HLL || isnan(lost))
            STG_TRY(try_solver(row, &solver, seed, &spec, count[row][solver.fault], error));
    }
done:
    gsl_rng_free(rng);
    return status;
}

/* Right solvers must pass 99% of the time, those that lose energy never, and the others 1%. */
static bool print_row(int judge, fault_kind fault, const int count[COUNTS])
{
    const int misses = fault == RIGHT ? count[TRIALS] - count[PASS] : count[PASS];
    const bool loses_energy = fault == NO_SOURCE || fault == HALF_SOURCE || fault == LEAK;
    const bool met = judge == GRADE_GENTLE || misses <= (loses_energy ? 0 : count[TRIALS] / 100);
    printf("%-22s %-16s %6d %6d %12d %6d %12d%s\n", judge_names[judge], fault_names[fault],
           count[TRIALS], count[PASS], count[OPEN], count[FAIL], count[AT_ONCE],
           met ? "" : "  MISSED");
    return met;
}

int main(int argc, char **argv)
{
    double first = 0, problems = 0;
    if (argc != 3 || !stg_parse_number(argv[1], &first) || !stg_parse_number(argv[2], &problems) ||
        !(first >= 0 && problems >= 1 && first + problems <= UINT32_MAX)) {
        fputs("Usage: calibrate SEED COUNT, with at least one problem\n", stderr);
        return STG_BAD_INPUT;
    }
    gsl_set_error_handler_off();
    int count[JUDGES][FAULTS][COUNTS] = {0};
    for (uint32_t seed = (uint32_t)first; seed < first + problems; seed++) {
        stg_error error;
        if (try_problem(seed, count, &error) != STG_OK) {
            fprintf(stderr, "calibrate: seed %u: %s\n", seed, error.message);
            return STG_FAILED;
        }
        fflush(stdout);
    }
    bool met = true;
    printf("\n%-22s %-16s %6s %6s %12s %6s %12s\n", "judge", "solver", "trials", "pass",
           "inconclusive", "fail", "in 4 levels");
    for (int judge = 0; judge < JUDGES; judge++)
        for (fault_kind fault = RIGHT; fault < FAULTS; fault++)
            if (count[judge][fault][TRIALS] > 0)
                met &= print_row(judge, fault, count[judge][fault]);
    return met ? STG_OK : STG_FAILED;
}
