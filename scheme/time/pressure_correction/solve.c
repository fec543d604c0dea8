/*
 * Solves a system in the cheapest way: by BiCGStab with the diagonal if it is not stiff, else with
 * the preconditioner's factors. An iteration that outlasts a factorisation gives way to the
 * system's own factors. Costs are counted, never timed, so every run makes the same choice.
 */
#include "scheme/time/pressure_correction/sparse.h"

/* These count products with the matrix. */
enum {
    FEW_PRODUCTS = 100,  /* to order the unknowns for their factors would cost more */
    PRECONDITIONED = 12, /* at the usual Courant number, each gains a digit */
    MOST_PRODUCTS = 1 << 15,
};

/* With fewer rows the ordering takes milliseconds, so the factors are always considered. */
enum { MANY_ROWS = 1 << 14 };

/* In the order in which they are tried. */
typedef enum { BRIEF_ITERATION, LONG_ITERATION, FACTORS, NO_METHOD } method;

/* Leaves D^-1 times the residual in `r`, and the same of each row's epsilon in `allowed`. */
static stg_real worst_residual(const stg_sparse *system, const stg_real *x)
{
    const stg_matrix *A = &system->A;
    stg_real worst = 0;
    for (int32_t row = 0; row < A->rows; row++) {
        stg_wide residual = system->known[row], size = system->known_size[row];
        for (int32_t k = A->start[row]; k < A->start[row + 1]; k++) {
            const stg_wide product = A->entry[k] * x[A->column[k]];
            residual += product;
            size += fabs(product);
        }
        const stg_wide epsilon = STG_EPSILON * size + STG_SMALLEST;
        const stg_real ratio = (stg_real)(fabs(residual) / epsilon);
        worst = isnan(ratio) ? (stg_real)INFINITY : stg_max(ratio, worst);
        system->iteration.r[row] = residual / A->diagonal[row];
        system->iteration.allowed[row] = epsilon / fabs(A->diagonal[row]);
    }
    return worst;
}

/* To reach round-off, BiCGStab takes about 30 sqrt(kappa) products. */
static double products_by_diagonal(const stg_sparse *system)
{
    return fmin(30 * sqrt(system->stiffness), MOST_PRODUCTS);
}

/* The costs of the factors, in products. A product comes with six more operations for each row. */
static stg_status cost_of_factors(stg_sparse *system, stg_factor_costs *cost, stg_error *error)
{
    const stg_matrix *A = &system->A;
    const double product = A->start[A->rows] + 6.0 * A->rows;
    if (!system->factors)
        system->factors = stg_factors_create(A);
    STG_PROPAGATE(STG_ALLOCATED(system->factors, error));
    *cost = stg_factors_cost(system->factors);
    *cost = (stg_factor_costs){cost->factorisation / product, cost->solution / product + 1};
    return STG_OK;
}

stg_status stg_sparse_precondition(stg_sparse *system, stg_error *error)
{
    stg_sparse_close(system);
    stg_preconditioner_free(&system->M);
    const double products = products_by_diagonal(system);
    if (system->A.rows == 0 || products < FEW_PRODUCTS)
        return STG_OK;
    stg_factor_costs cost;
    STG_PROPAGATE(cost_of_factors(system, &cost, error));
    if (PRECONDITIONED * cost.solution >= fmin(products, cost.factorisation))
        return STG_OK;
    return stg_preconditioner_make(system->factors, &system->A, &system->M, error);
}

/* An iteration may cost up to twice as much as the system's own factors would. */
static stg_status budget(stg_sparse *system, method by, int *products, stg_error *error)
{
    const double expected = products_by_diagonal(system);
    if (by == BRIEF_ITERATION) {
        const bool brief = system->A.rows > MANY_ROWS && expected < FEW_PRODUCTS;
        *products = brief && !system->M.ready ? FEW_PRODUCTS : 0;
        return STG_OK;
    }
    stg_factor_costs cost;
    STG_PROPAGATE(cost_of_factors(system, &cost, error));
    const double direct = cost.factorisation + 2 * cost.solution;
    const double each = system->M.ready ? cost.solution : 1;
    *products =
        !system->M.ready && expected > direct ? 0 : (int)fmin(2 * direct / each, MOST_PRODUCTS);
    return STG_OK;
}

/* Sets iteration.x, to leave so many epsilons of the residual, unless this method fails. */
static stg_status find_correction(stg_sparse *system, method by, stg_wide epsilons, bool *found,
                                  stg_error *error)
{
    const stg_matrix *A = &system->A;
    const stg_iteration *it = &system->iteration;
    if (by != FACTORS) {
        int products = 0;
        STG_PROPAGATE(budget(system, by, &products, error));
        *found = products > 0 && stg_bicgstab(A, &system->M, products, epsilons, it);
        return STG_OK;
    }
    stg_factor_costs cost;
    STG_PROPAGATE(cost_of_factors(system, &cost, error));
    if (isinf(cost.factorisation))
        return STG_FAIL(error,
                        "a linear solve did not converge within %d iterations, and its %d unknowns "
                        "are too many for a direct solve: take a shorter step",
                        MOST_PRODUCTS / 2, A->rows);
    bool singular = false;
    if (!system->factored)
        STG_PROPAGATE(stg_factorise(system->factors, A, &singular, error));
    *found = system->factored = !singular;
    if (*found)
        stg_factors_solve(system->factors, A, it->r, it->x);
    return STG_OK;
}

/*
 * The epsilons that a correction may leave. Newton's method squares a relative residual, so its
 * linear solve need do no more.
 */
static stg_wide tolerance(int rounds, stg_real worst)
{
    const stg_wide to_round_off = 0.25;
    return rounds > 1 ? to_round_off : fmax(to_round_off, worst * fmin(worst * STG_EPSILON, 1e-4));
}

stg_status stg_sparse_solve(stg_sparse *system, int rounds, stg_real *x, stg_real *worst,
                            stg_error *error)
{
    stg_sparse_close(system);
    method by = BRIEF_ITERATION;
    for (int round = 0; round < rounds;) {
        *worst = by == NO_METHOD ? (stg_real)INFINITY : worst_residual(system, x);
        if (*worst <= STG_SOLVED || isinf(*worst))
            break;
        bool found = false;
        STG_PROPAGATE(find_correction(system, by, tolerance(rounds, *worst), &found, error));
        for (int32_t row = 0; found && row < system->A.rows; row++)
            x[row] = (stg_real)(x[row] - system->iteration.x[row]);
        round += found;
        /* BiCGStab's own residual can drift from the true one, so it gets half of the rounds. */
        if (!found || (by != FACTORS && round >= rounds / 2))
            by++;
    }
    return STG_OK;
}
