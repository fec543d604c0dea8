#include "refs/case/samples.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "refs/case/map.h"

/* Points a side. Each count of intervals is a power of 2, where formulas tend to have their zeros.
 */
static const size_t lattice_side[3] = {1025, 33, 9};

static void put_vertex(const stg_mesh *mesh, int32_t vertex, double weight, double x[3])
{
    for (int c = 0; c < mesh->dimension; c++)
        x[c] += weight * mesh->raw.x[(size_t)vertex * mesh->dimension + c];
}

/* A user's mesh may have holes in its box, where the formulas need not hold. */
static void random_point(const stg_problem *problem, gsl_rng *random, double x[3])
{
    const stg_mesh *mesh = problem->mesh;
    if (!mesh) {
        double share[3] = {0};
        for (int c = 0; c < problem->facts.dimension; c++)
            share[c] = gsl_rng_uniform_pos(random);
        stg_box_point(&problem->facts.box, problem->facts.dimension, share, x);
        return;
    }
    const int32_t cell = (int32_t)gsl_rng_uniform_int(random, (unsigned long)mesh->cells);
    double total = 0;
    for (int v = 0; v < stg_cell_shape(mesh, cell)->vertices; v++) {
        const double weight = -log(gsl_rng_uniform_pos(random));
        put_vertex(mesh, stg_cell_vertices(mesh, cell)[v], weight, x);
        total += weight;
    }
    for (int c = 0; c < 3; c++)
        x[c] /= total;
}

static void regular_point(const stg_problem *problem, size_t index, size_t count, double x[3])
{
    const stg_mesh *mesh = problem->mesh;
    const size_t side = lattice_side[problem->facts.dimension - 1];
    if (mesh) {
        put_vertex(mesh, stg_cell_vertices(mesh, (int32_t)(index * mesh->cells / count))[index % 2],
                   1, x);
        return;
    }
    double share[3] = {0};
    for (int c = 0; c < problem->facts.dimension; c++, index /= side)
        share[c] = (double)(index % side) / (double)(side - 1);
    stg_box_point(&problem->facts.box, problem->facts.dimension, share, x);
}

stg_status stg_samples_draw(const stg_problem *problem, double time, stg_samples *samples,
                            stg_error *error)
{
    const int dimension = problem->facts.dimension;
    const size_t regular = (size_t)pow((double)lattice_side[dimension - 1], dimension),
                 count = STG_RANDOM_SAMPLES + 2 * regular;
    stg_samples_free(samples);
    double *at = samples->memory = malloc(count * (STG_COORDINATES + STG_MAX_RESULTS) * sizeof *at);
    STG_PROPAGATE(STG_ALLOCATED(at, error));
    *samples = (stg_samples){
        count, {at, at + count, at + 2 * count, at + 3 * count}, at + STG_COORDINATES * count, at};
    gsl_rng *random = stg_rng_seeded(gsl_rng_mt19937, 1);
    STG_PROPAGATE(STG_ALLOCATED(random, error));
    for (size_t i = 0; i < count; i++) {
        double x[STG_COORDINATES] = {0};
        if (i < STG_RANDOM_SAMPLES) {
            random_point(problem, random, x);
            x[STG_T] = time * gsl_rng_uniform_pos(random);
        } else {
            regular_point(problem, (i - STG_RANDOM_SAMPLES) % regular, regular, x);
            x[STG_T] = i < STG_RANDOM_SAMPLES + regular ? 0 : time;
        }
        for (size_t v = 0; v < STG_COORDINATES; v++)
            at[v * count + i] = x[v];
    }
    gsl_rng_free(random);
    return STG_OK;
}

void stg_samples_free(stg_samples *samples)
{
    free(samples->memory);
    *samples = (stg_samples){0};
}

stg_status stg_samples_evaluate(const stg_problem *problem, const stg_samples *samples,
                                size_t points, const stg_node *nodes, int count, stg_error *error)
{
    stg_program *program = NULL;
    STG_PROPAGATE(stg_program_compile(&problem->formulas->graph, nodes, count, STG_OWN_TIMES,
                                      &program, error));
    stg_program_run(program, samples->at, points, samples->value, samples->count);
    free(program);
    return STG_OK;
}

stg_phrase stg_sample_place(const stg_problem *problem, const stg_samples *samples, size_t index)
{
    const double *const *at = samples->at;
    return stg_place_in(&problem->facts, (double[3]){at[0][index], at[1][index], at[2][index]},
                        at[STG_T][index]);
}

stg_status stg_blame_formula(const stg_problem *problem, int unknown, stg_error *error)
{
    const stg_case_file *file = problem->description.file;
    const stg_definition *formula = &file->key[STG_KEY_RHO + unknown];
    return stg_case_blame(file, formula, formula->column, error);
}

/* What is wrong with one unknown's value, or NULL. */
static const char *fault_in(const stg_eos *gas, int unknown, double value)
{
    if (!isfinite(value))
        return "it must be finite";
    if (unknown == STG_OF_RHO && value <= 0)
        return "it must be positive";
    if (unknown == STG_OF_RHO && gas->covolume * value >= 1)
        return "the covolume must be below 1 / rho";
    if (unknown == STG_OF_P && value + gas->p_inf <= 0)
        return gas->p_inf > 0 ? "p + p-inf must be positive" : "it must be positive";
    return NULL;
}

stg_status stg_samples_admit(const stg_problem *problem, const stg_samples *samples,
                             stg_speeds *fastest, stg_error *error)
{
    static const char *const names[STG_UNKNOWNS] = {"rho", "u", "v", "w", "p"};
    stg_formulas *formulas = problem->formulas;
    const stg_eos *eos = &problem->facts.gas;
    const size_t count = samples->count;
    STG_PROPAGATE(
        stg_samples_evaluate(problem, samples, count, formulas->gas, STG_UNKNOWNS, error));
    for (int k = 0; k < STG_UNKNOWNS; k++) {
        const double *value = samples->value + (size_t)k * count;
        double least = value[0], most = value[0];
        for (size_t i = 0; i < count; i++) {
            const char *fault = fault_in(eos, k, value[i]);
            if (fault) {
                stg_error_set(error, "%s is %g at %s, but %s", names[k],
                              isnan(value[i]) ? (double)NAN : value[i],
                              stg_sample_place(problem, samples, i).text, fault);
                return stg_blame_formula(problem, k, error);
            }
            least = value[i] < least ? value[i] : least;
            most = value[i] > most ? value[i] : most;
        }
        formulas->range[k] = most - least;
        formulas->size[k] = fmax(fabs(least), fabs(most)) + (k == STG_OF_P ? eos->p_inf : 0);
    }
    *fastest = (stg_speeds){0};
    for (size_t i = 0; i < count; i++) {
        const stg_gas gas = stg_gas_from(samples->value + i, count);
        const double u = sqrt(stg_dot3(gas.u, gas.u));
        fastest->flow = fmax(fastest->flow, u);
        fastest->signal = fmax(fastest->signal, u + stg_eos_sound_speed(eos, gas.rho, gas.p));
    }
    for (int c = 0; c < 3; c++)
        formulas->size[STG_OF_U + c] = fastest->signal;
    return isnormal(fastest->signal)
               ? STG_OK
               : STG_REFUSE(error, "%s: |u| + c is out of the range of a double", problem->name);
}
