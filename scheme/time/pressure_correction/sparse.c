#include "scheme/time/pressure_correction/sparse.h"

#include <stdlib.h>

#include <suitesparse/klu.h>

struct stg_sparse {
    int32_t unknowns, terms;
    int32_t *row, *column, *entry; /* by term; `entry` is its place in the compressed columns */
    stg_real *factor, *known, *known_size, *residual, *size;
    int32_t *column_start, *entry_row;
    double *entries, *correction;
    klu_common common;
    klu_symbolic *symbolic;
    klu_numeric *factors;
    stg_pool pool;
};

stg_sparse *stg_sparse_create(int32_t unknowns, int32_t most_terms)
{
    stg_sparse *system = calloc(1, sizeof *system);
    if (!system)
        return NULL;
    stg_pool *pool = &system->pool;
    int32_t **by_term[] = {&system->row, &system->column, &system->entry, &system->entry_row};
    stg_real **by_row[] = {&system->known, &system->known_size, &system->residual, &system->size};
    for (int n = 0; n < 4; n++) {
        *by_term[n] = stg_pool_take(pool, (size_t)most_terms, sizeof(int32_t));
        *by_row[n] = stg_pool_reals(pool, unknowns);
    }
    system->unknowns = unknowns;
    system->factor = stg_pool_reals(pool, most_terms);
    system->entries = stg_pool_take(pool, (size_t)most_terms, sizeof(double));
    system->column_start = stg_pool_take(pool, (size_t)unknowns + 1, sizeof(int32_t));
    system->correction = stg_pool_take(pool, (size_t)unknowns, sizeof(double));
    klu_defaults(&system->common);
    /* The diagonal is a safe pivot in these systems, and any other would fill the factors. */
    system->common.btf = 0;
    system->common.tol = 0;
    if (!pool->exhausted)
        return system;
    stg_sparse_free(system);
    return NULL;
}

void stg_sparse_free(stg_sparse *system)
{
    if (!system)
        return;
    klu_free_numeric(&system->factors, &system->common);
    klu_free_symbolic(&system->symbolic, &system->common);
    stg_pool_free(&system->pool);
    free(system);
}

void stg_sparse_clear(stg_sparse *system)
{
    system->terms = 0;
    for (int32_t row = 0; row < system->unknowns; row++)
        system->known[row] = system->known_size[row] = 0;
}

void stg_sparse_term(stg_sparse *system, int32_t row, stg_real factor, int32_t unknown)
{
    system->row[system->terms] = row;
    system->column[system->terms] = unknown;
    system->factor[system->terms++] = factor;
}

void stg_sparse_known(stg_sparse *system, int32_t row, stg_real value, stg_real size)
{
    system->known[row] += value;
    system->known_size[row] += size;
}

/* Sorts the terms into compressed columns, in which those of one row share an entry. */
static stg_status analyse(stg_sparse *system, stg_error *error)
{
    stg_pool pool = {0};
    int32_t *last_term = stg_pool_take(&pool, (size_t)system->unknowns, sizeof(int32_t));
    int32_t *last_entry = stg_pool_take(&pool, (size_t)system->unknowns, sizeof(int32_t));
    int32_t *previous = stg_pool_take(&pool, (size_t)system->terms, sizeof(int32_t));
    for (int32_t term = 0; !pool.exhausted && term < system->terms; term++) {
        previous[term] = last_term[system->column[term]];
        last_term[system->column[term]] = term;
    }
    for (int32_t column = 0, entries = 0; !pool.exhausted && column < system->unknowns; column++) {
        system->column_start[column] = entries;
        for (int32_t term = last_term[column]; term >= 0; term = previous[term]) {
            const int32_t row = system->row[term];
            if (last_entry[row] < system->column_start[column]) {
                system->entry_row[entries] = row;
                last_entry[row] = entries++;
            }
            system->entry[term] = last_entry[row];
        }
        system->column_start[column + 1] = entries;
    }
    if (!pool.exhausted)
        system->symbolic =
            klu_analyze(system->unknowns, system->column_start, system->entry_row, &system->common);
    stg_pool_free(&pool);
    return STG_ALLOCATED(system->symbolic, error);
}

static stg_real worst_residual(const stg_sparse *system, const stg_real *x)
{
    const size_t bytes = (size_t)system->unknowns * sizeof(stg_real);
    memcpy(system->residual, system->known, bytes);
    memcpy(system->size, system->known_size, bytes);
    for (int32_t term = 0; term < system->terms; term++) {
        const stg_real product = system->factor[term] * x[system->column[term]];
        system->residual[system->row[term]] += product;
        system->size[system->row[term]] += fabs(product);
    }
    stg_real worst = 0;
    for (int32_t row = 0; row < system->unknowns; row++) {
        const stg_real ratio =
            fabs(system->residual[row]) / (STG_EPSILON * system->size[row] + STG_SMALLEST);
        worst = isnan(ratio) ? (stg_real)INFINITY : stg_max(ratio, worst);
    }
    return worst;
}

/*
 * The first factorisation only finds the pattern of the factors, and a refactorisation always gives
 * their values. The pivots are the diagonal, so a restart has the same bits as an unbroken run.
 */
static bool factorise(stg_sparse *system)
{
    memset(system->entries, 0, (size_t)system->column_start[system->unknowns] * sizeof(double));
    for (int32_t term = 0; term < system->terms; term++)
        system->entries[system->entry[term]] += (double)system->factor[term];
    if (!system->factors)
        system->factors = klu_factor(system->column_start, system->entry_row, system->entries,
                                     system->symbolic, &system->common);
    return system->factors && klu_refactor(system->column_start, system->entry_row, system->entries,
                                           system->symbolic, system->factors, &system->common);
}

stg_status stg_sparse_solve(stg_sparse *system, int rounds, stg_real *x, stg_real *worst,
                            stg_error *error)
{
    if (!system->symbolic)
        STG_PROPAGATE(analyse(system, error));
    for (int round = 0; round < rounds; round++) {
        *worst = worst_residual(system, x);
        if (*worst <= STG_SOLVED || isinf(*worst))
            break;
        if (round == 0 && !factorise(system)) {
            *worst = (stg_real)INFINITY;
            return STG_ALLOCATED(system->common.status == KLU_SINGULAR, error);
        }
        for (int32_t row = 0; row < system->unknowns; row++)
            system->correction[row] = (double)system->residual[row];
        klu_solve(system->symbolic, system->factors, system->unknowns, 1, system->correction,
                  &system->common);
        for (int32_t row = 0; row < system->unknowns; row++)
            x[row] -= (stg_real)system->correction[row];
    }
    return STG_OK;
}
