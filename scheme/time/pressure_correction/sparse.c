#include "scheme/time/pressure_correction/sparse.h"

#include <stdlib.h>
#include <string.h>

stg_status stg_sparse_create(stg_sparse *system, int32_t unknowns, int widest, size_t most_terms,
                             stg_error *error)
{
    *system = (stg_sparse){.A.rows = unknowns, .padding = widest};
    stg_matrix *A = &system->A;
    stg_iteration *it = &system->iteration;
    stg_pool *pool = &system->pool;
    const size_t rows = (size_t)unknowns, entries = rows * (size_t)widest + 1;
    stg_wide **by_row[] = {&A->diagonal, &system->known, &system->known_size,
                           &it->x,       &it->r,         &it->allowed};
    for (size_t n = 0; n < sizeof by_row / sizeof *by_row; n++)
        *by_row[n] = stg_pool_take(pool, rows, sizeof(stg_wide));
    for (int n = 0; n < STG_BICGSTAB_VECTORS; n++)
        it->work[n] = stg_pool_take(pool, rows, sizeof(stg_wide));
    system->place = stg_pool_take(pool, most_terms, sizeof *system->place);
    A->start = stg_pool_take(pool, rows + 1, sizeof *A->start);
    A->column = malloc(entries * sizeof *A->column);
    A->entry = malloc(entries * sizeof *A->entry);
    STG_PROPAGATE(STG_ALLOCATED(!pool->exhausted && A->column && A->entry, error));
    memset(A->column, -1, entries * sizeof *A->column);
    for (int32_t row = 0; row <= unknowns; row++)
        A->start[row] = row * widest;
    return STG_OK;
}

void stg_sparse_free(stg_sparse *system)
{
    stg_preconditioner_free(&system->M);
    stg_factors_free(system->factors);
    free(system->A.column);
    free(system->A.entry);
    stg_pool_free(&system->pool);
}

void stg_sparse_clear(stg_sparse *system)
{
    const stg_matrix *A = &system->A;
    system->terms = 0;
    system->factored = false;
    memset(A->entry, 0, (size_t)A->start[A->rows] * sizeof *A->entry);
    memset(system->known, 0, (size_t)A->rows * sizeof *system->known);
    memset(system->known_size, 0, (size_t)A->rows * sizeof *system->known_size);
}

static void *shrunk(void *block, size_t bytes)
{
    void *smaller = realloc(block, bytes);
    if (!smaller)
        return block;
    return smaller;
}

static void remove_padding(stg_sparse *system)
{
    stg_matrix *A = &system->A;
    int32_t used = 0;
    for (int32_t row = 0; row < A->rows; row++) {
        const int32_t first = A->start[row];
        A->start[row] = used;
        for (int32_t k = first; k < first + system->padding && A->column[k] >= 0; k++) {
            A->column[used] = A->column[k];
            A->entry[used++] = A->entry[k];
        }
    }
    A->start[A->rows] = used;
    A->column = shrunk(A->column, ((size_t)used + 1) * sizeof *A->column);
    A->entry = shrunk(A->entry, ((size_t)used + 1) * sizeof *A->entry);
    system->padding = 0;
}

void stg_sparse_close(stg_sparse *system)
{
    const stg_matrix *A = &system->A;
    if (system->padding)
        remove_padding(system);
    /* A row sums to about its mass term, and the diagonal outweighs that by about kappa. */
    stg_wide mass_over_diagonal = 0;
    for (int32_t row = 0; row < A->rows; row++) {
        stg_wide sum = 0, diagonal = 0;
        for (int32_t k = A->start[row]; k < A->start[row + 1]; k++) {
            sum += A->entry[k];
            diagonal = A->column[k] == row ? A->entry[k] : diagonal;
        }
        A->diagonal[row] = diagonal;
        mass_over_diagonal += fabs(sum / diagonal);
    }
    system->stiffness = A->rows / (double)mass_over_diagonal;
}
