/* KLU takes a matrix by columns. Given our rows it factors the transpose, and solves with that. */
#include <stdlib.h>

#include <suitesparse/klu.h>

#include "scheme/time/pressure_correction/matrix.h"

/* At 12 bytes each, these entries of L and U take 1.6 GB, and they are held twice. */
enum { MOST_FILL = 1 << 27 };

struct stg_factors {
    klu_common common;
    klu_symbolic *symbolic;
    klu_numeric *numeric;
    double *x;
};

stg_factors *stg_factors_create(const stg_matrix *A)
{
    stg_factors *factors = calloc(1, sizeof *factors);
    if (!factors)
        return NULL;
    klu_defaults(&factors->common);
    /* The diagonal is a safe pivot in these systems, and any other would fill the factors. */
    factors->common.btf = 0;
    factors->common.tol = 0;
    factors->common.scale = 0;
    factors->symbolic = klu_analyze(A->rows, A->start, A->column, &factors->common);
    factors->x = malloc((size_t)A->rows * sizeof *factors->x);
    if (factors->symbolic && factors->x)
        return factors;
    stg_factors_free(factors);
    return NULL;
}

void stg_factors_free(stg_factors *factors)
{
    if (!factors)
        return;
    klu_free_numeric(&factors->numeric, &factors->common);
    klu_free_symbolic(&factors->symbolic, &factors->common);
    free(factors->x);
    free(factors);
}

stg_factor_costs stg_factors_cost(const stg_factors *factors)
{
    const double fill = factors->symbolic->lnz + factors->symbolic->unz;
    if (fill > MOST_FILL)
        return (stg_factor_costs){INFINITY, INFINITY};
    /* Beside its arithmetic, a factorisation moves each entry about four times. */
    return (stg_factor_costs){factors->symbolic->est_flops / 2 + 4 * fill, fill};
}

/*
 * KLU's first factorisation and its quicker later ones round differently. A restart must have the
 * bits of an unbroken run, so a preconditioner always takes the first kind, and a system the other.
 */
static stg_status factorise(stg_factors *factors, const stg_matrix *A, bool again, bool *singular,
                            stg_error *error)
{
    klu_common *common = &factors->common;
    const int32_t entries = A->start[A->rows];
    double *entry = malloc((size_t)entries * sizeof *entry);
    STG_PROPAGATE(STG_ALLOCATED(entry, error));
    for (int32_t k = 0; k < entries; k++)
        entry[k] = (double)A->entry[k];
    if (!factors->numeric)
        factors->numeric = klu_factor(A->start, A->column, entry, factors->symbolic, common);
    *singular = !factors->numeric;
    if (again && !*singular)
        *singular =
            !klu_refactor(A->start, A->column, entry, factors->symbolic, factors->numeric, common);
    free(entry);
    return STG_ALLOCATED(!*singular || common->status == KLU_SINGULAR, error);
}

stg_status stg_factorise(stg_factors *factors, const stg_matrix *A, bool *singular,
                         stg_error *error)
{
    return factorise(factors, A, true, singular, error);
}

void stg_factors_solve(stg_factors *factors, const stg_matrix *A, const stg_wide *b, stg_wide *x)
{
    for (int32_t i = 0; i < A->rows; i++)
        factors->x[i] = (double)(A->diagonal[i] * b[i]);
    klu_tsolve(factors->symbolic, factors->numeric, A->rows, 1, factors->x, &factors->common);
    for (int32_t i = 0; i < A->rows; i++)
        x[i] = factors->x[i];
}

static stg_triangle take_triangle(stg_pool *pool, int32_t rows, int32_t entries)
{
    return (stg_triangle){stg_pool_take(pool, (size_t)rows + 1, sizeof(int32_t)),
                          stg_pool_take(pool, (size_t)entries, sizeof(int32_t)),
                          stg_pool_take(pool, (size_t)entries, sizeof(double))};
}

stg_status stg_preconditioner_make(stg_factors *factors, const stg_matrix *A, stg_preconditioner *M,
                                   stg_error *error)
{
    bool singular = false;
    klu_free_numeric(&factors->numeric, &factors->common);
    STG_PROPAGATE(factorise(factors, A, false, &singular, error));
    if (singular)
        return STG_OK;
    M->lower = take_triangle(&M->pool, A->rows, factors->numeric->unz);
    M->upper = take_triangle(&M->pool, A->rows, factors->numeric->lnz);
    M->row = stg_pool_take(&M->pool, (size_t)A->rows, sizeof *M->row);
    M->unknown = stg_pool_take(&M->pool, (size_t)A->rows, sizeof *M->unknown);
    M->y = factors->x;
    M->ready = !M->pool.exhausted &&
               klu_extract(factors->numeric, factors->symbolic, M->upper.start, M->upper.column,
                           M->upper.entry, M->lower.start, M->lower.column, M->lower.entry, NULL,
                           NULL, NULL, M->unknown, M->row, NULL, NULL, &factors->common);
    klu_free_numeric(&factors->numeric, &factors->common);
    return STG_ALLOCATED(M->ready, error);
}

void stg_preconditioner_free(stg_preconditioner *M)
{
    stg_pool_free(&M->pool);
    *M = (stg_preconditioner){0};
}

/* Entries first, first + step, ... of a row, times y. Four sums hide the time of an addition. */
static inline double row_times(const stg_triangle *T, ptrdiff_t first, ptrdiff_t step, int count,
                               const double *y)
{
    double sum[4] = {0};
    ptrdiff_t k = first;
    for (; count >= 4; count -= 4)
#pragma GCC unroll 4
        for (int n = 0; n < 4; n++, k += step)
            sum[n] += T->entry[k] * y[T->column[k]];
    for (; count > 0; count--, k += step)
        sum[0] += T->entry[k] * y[T->column[k]];
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

/* Each triangle is read straight through memory, in half the time of KLU's own solve. */
void stg_preconditioner_solve(const stg_preconditioner *M, const stg_matrix *A, const stg_wide *b,
                              stg_wide *x)
{
    const stg_triangle *L = &M->lower, *U = &M->upper;
    for (int32_t i = 0; i < A->rows; i++) {
        const int32_t first = L->start[i], pivot = L->start[i + 1] - 1;
        const double known = (double)(A->diagonal[M->row[i]] * b[M->row[i]]);
        M->y[i] = (known - row_times(L, first, 1, pivot - first, M->y)) / L->entry[pivot];
    }
    for (int32_t i = A->rows - 1; i >= 0; i--) {
        const int32_t last = U->start[i + 1] - 1;
        M->y[i] -= row_times(U, last, -1, last - U->start[i], M->y);
        x[M->unknown[i]] = M->y[i];
    }
}
