/* A sparse matrix by rows, and the two ways to solve with it: by its factors, or by iteration. */
#ifndef STG_SCHEME_TIME_MATRIX_H
#define STG_SCHEME_TIME_MATRIX_H

#include <stdint.h>

#include "base/error.h"
#include "base/pool.h"
#include "base/real.h"

/* stg_real, but at least a double: a stiff row summed in float would lose its mass term. */
typedef __typeof__((stg_real)0 + 0.0) stg_wide;

/* Row i has the entries from start[i] up to start[i + 1]. */
typedef struct {
    int32_t rows;
    int32_t *start, *column;
    stg_wide *entry, *diagonal;
} stg_matrix;

/* ---- factors.c: LU factors in double, by SuiteSparse's KLU. ---- */

/* The factors of any one matrix of a pattern. */
typedef struct stg_factors stg_factors;

/* Estimates, in multiplications. Both are infinite if the factors would be too large to keep. */
typedef struct {
    double factorisation, solution;
} stg_factor_costs;

/* Orders the unknowns, and computes no factors yet. NULL if out of memory. */
stg_factors *stg_factors_create(const stg_matrix *A);
void stg_factors_free(stg_factors *factors);
stg_factor_costs stg_factors_cost(const stg_factors *factors);
stg_status stg_factorise(stg_factors *factors, const stg_matrix *A, bool *singular,
                         stg_error *error);
/* x = (LU)^-1 D b, where D is the diagonal of A. */
void stg_factors_solve(stg_factors *factors, const stg_matrix *A, const stg_wide *b, stg_wide *x);

/* By rows. A lower row ends with its pivot, and an upper row starts with a 1. */
typedef struct {
    int32_t *start, *column;
    double *entry;
} stg_triangle;

/* Factors that are copied out, to serve for other matrices than their own. It starts as zeros. */
typedef struct {
    bool ready;
    stg_triangle lower, upper;
    int32_t *row, *unknown; /* of the matrix, in the factors' order */
    double *y;
    stg_pool pool;
} stg_preconditioner;

/* M is ready unless A is singular. It must not outlive `factors`, which lose their values. */
stg_status stg_preconditioner_make(stg_factors *factors, const stg_matrix *A, stg_preconditioner *M,
                                   stg_error *error);
void stg_preconditioner_free(stg_preconditioner *M);
/* x = M^-1 D b. */
void stg_preconditioner_solve(const stg_preconditioner *M, const stg_matrix *A, const stg_wide *b,
                              stg_wide *x);

/* ---- bicgstab.c ---- */

enum { STG_BICGSTAB_VECTORS = 5 };

/* D^-1 A x = r. Each array has a number for each row. */
typedef struct {
    stg_wide *x, *r;
    stg_wide *allowed; /* one epsilon of each row */
    stg_wide *work[STG_BICGSTAB_VECTORS];
} stg_iteration;

/*
 * Goes from x = 0 until each row is within so many epsilons, and uses up r and `allowed`. If M is
 * not ready the diagonal alone preconditions. False if so many products with A fell short.
 */
bool stg_bicgstab(const stg_matrix *A, const stg_preconditioner *M, int most_products,
                  stg_wide epsilons, const stg_iteration *it);

#endif
