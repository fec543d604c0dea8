/*
 * One piece of work of scripts/calibrate. A PROBLEM is a tube's name, or the seed of a random one.
 *     calibrate faults SOLVERS SEED      the scheme and a solver of that folder, with listed faults
 *     calibrate right PROGRAM PROBLEM    a right solver
 *     calibrate limit PROGRAM PROBLEM    prints whether a mutant's limit is right, wrong or none
 *     calibrate mutant PROGRAM PROBLEM   a mutant
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_randist.h>

#include "base/folder.h"
#include "base/random.h"
#include "refs/problem.h"
#include "scripts/calibration/trial.h"

static const double least_leak = 0.002;

const char *const fault_names[FAULTS] = {"right",  "no source",   "half the source",
                                         "a leak", "wrong gamma", "wrong time"};

stg_problem_request misread(const listed_fault *fault, stg_problem_request problem)
{
    problem.gamma *= fault->kind == WRONG_GAMMA ? fault->factor : 1;
    problem.time *= fault->kind == WRONG_TIME ? fault->factor : 1;
    return problem;
}

void print_trial(const char *judge, const char *solver, stg_verdict verdict, const char *levels,
                 const stg_checks *checks, const char *where)
{
    printf("%s\t%s\t%s\t%s\t", judge, solver, stg_verdict_name(verdict), levels);
    STG_EACH_CHECK (check, checks)
        if (stg_check_failed(check))
            printf("%s%s ", check->name.text, check->status == STG_CHECK_OPEN ? "?" : "");
    printf("\t%s\n", where);
    fflush(stdout);
}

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
    spec->mesh.name = strip || seed % 4 == 1 ? "perturbed" : "cartesian";
    spec->mesh.shape = seed % 16 == 0 ? "triangle" : NULL;
    spec->mesh.seed = seed;
    spec->mesh.cells[0] = strip ? FIRST_CELLS / 2 : FIRST_CELLS;
    spec->mesh.cells[1] = strip ? 2 : 0;
}

static stg_status try_faults(gsl_rng *rng, uint32_t seed, double heat, tube_program program,
                             stg_error *error)
{
    stg_case spec = stg_case_default();
    spec.problem = program.problem;
    draw_case(rng, seed, &spec);
    /* The least error is that of 1.42 for 1.4. */
    listed_fault fault = {.leak = log_uniform(rng, least_leak, 10 * least_leak)};
    fault.factor = log_uniform(rng, 0.014, 0.04);
    fault.factor = 1 + (gsl_rng_uniform(rng) < 0.5 ? fault.factor : -fault.factor);
    const stg_path collocated =
        stg_path_in(program.path, strcmp(spec.scheme, "muscl") == 0 ? "hancock" : "hll");
    program.path = collocated.text;
    for (fault.kind = RIGHT; fault.kind < FAULTS; fault.kind++) {
        /* A strip starts a level coarser, and each of its levels costs more. */
        const int most =
            fault.kind == RIGHT ? MOST_LEVELS - (spec.mesh.cells[1] > 0) : MOST_LEVELS_IF_WRONG;
        const double lost = fault.kind == NO_SOURCE     ? heat
                            : fault.kind == HALF_SOURCE ? heat / 2
                                                        : (double)NAN;
        /* Without a shock, a scheme with no source does tend to the exact solution. */
        const bool gentle = lost < least_leak;
        program.fault = fault;
        program.name = fault_names[fault.kind];
        STG_PROPAGATE(try_scheme(&spec, fault, false, most, "converge", error));
        if (strcmp(spec.mesh.name, "cartesian") != 0)
            STG_PROPAGATE(try_scheme(&spec, fault, true, gentle ? FIRST_LEVELS : most,
                                     gentle ? "grade, no strong shock" : "grade, staggered",
                                     error));
        else if (isnan(lost))
            STG_PROPAGATE(try_with_budget(&program, "grade, collocated", error));
    }
    return STG_OK;
}

/* The programs need every number of a named tube. */
static stg_status spell_out(const char *name, stg_problem_request *request, stg_error *error)
{
    stg_problem_request named = stg_problem_request_default();
    stg_problem *problem = NULL;
    named.name = name;
    STG_PROPAGATE(stg_problem_create(&named, (int32_t[3]){1}, &problem, error));
    const stg_riemann *tube = stg_problem_riemann(problem);
    for (int side = 0; side < 2 && tube; side++) {
        const stg_wave *wave = &tube->wave[side];
        memcpy(side == 0 ? request->left : request->right, (double[3]){wave->rho, wave->u, wave->p},
               sizeof request->left);
    }
    request->gamma = stg_problem_about(problem)->gas.gamma;
    request->time = stg_problem_about(problem)->time;
    request->x0 = stg_problem_about(problem)->jump;
    stg_problem_free(problem);
    return STG_OK;
}

static stg_status try_program(const char *work, tube_program *program, stg_error *error)
{
    const char *limit = NULL;
    program->mutated = strcmp(work, "right") != 0;
    if (strcmp(work, "mutant") == 0)
        return try_usual_levels(program, "mutant", error);
    if (!program->mutated) {
        STG_PROPAGATE(try_usual_levels(program, "usual levels", error));
        return try_with_budget(program, "with a budget", error);
    }
    STG_PROPAGATE(find_limit(program, &limit, error));
    puts(limit);
    return STG_OK;
}

static stg_status do_work(const char *work, const char *path, const char *problem, stg_error *error)
{
    stg_status status = STG_OK;
    stg_path scratch = {""};
    stg_case spec = stg_case_default();
    double seed = 0, heat = 0;
    char *where = NULL;
    const bool random = stg_parse_number(problem, &seed) && seed >= 0 && seed <= UINT32_MAX;
    gsl_rng *rng = stg_rng_seeded(gsl_rng_mt19937, random ? (uint32_t)seed : 0);
    STG_TRY(STG_ALLOCATED(rng, error));
    STG_TRY(random ? draw_problem(rng, &spec.problem, &heat, error)
                   : spell_out(problem, &spec.problem, error));
    STG_TRY(stg_folder_scratch(&scratch, error));
    where = random ? stg_case_command(&spec, "grade") : NULL;
    const char *slash = strrchr(path, '/');
    tube_program program = {path, slash ? slash + 1 : path, spec.problem, .scratch = scratch.text,
                            .where = where ? where : problem};
    status = strcmp(work, "faults") == 0 ? try_faults(rng, (uint32_t)seed, heat, program, error)
                                         : try_program(work, &program, error);
done:
    if (*scratch.text)
        stg_folder_remove(scratch.text);
    free(where);
    gsl_rng_free(rng);
    return status;
}

int main(int argc, char **argv)
{
    stg_error error = {"give the kind of work, a path and a problem"};
    gsl_set_error_handler_off();
    if (argc == 4 && do_work(argv[1], argv[2], argv[3], &error) == STG_OK)
        return STG_OK;
    fprintf(stderr, "calibrate: %s\n", error.message);
    return STG_BAD_INPUT;
}
