/*
 * A sparse linear system, written down term by term. Every writing must give the same terms in the
 * same order, so that the place of each is searched for only once.
 */
#ifndef STG_SCHEME_TIME_SPARSE_H
#define STG_SCHEME_TIME_SPARSE_H

#include "scheme/time/pressure_correction/matrix.h"

/* The residual, in epsilons, that the rounding of a row of a dozen terms may leave. */
enum { STG_SOLVED = 4 };

typedef struct {
    stg_matrix A;
    stg_wide *known, *known_size; /* by row */
    size_t terms;
    uint8_t *place;   /* by term: which entry of its row it belongs to */
    int padding;      /* during the first writing each row has this many entries; afterwards 0 */
    double stiffness; /* an estimate of the condition number kappa */
    stg_iteration iteration;
    stg_factors *factors; /* NULL until they are worth considering */
    bool factored;
    stg_preconditioner M;
    stg_pool pool;
} stg_sparse;

/* A row has at most `widest` unknowns, and under 256. Call stg_sparse_free whatever it returns. */
stg_status stg_sparse_create(stg_sparse *system, int32_t unknowns, int widest, size_t most_terms,
                             stg_error *error);
void stg_sparse_free(stg_sparse *system);

/* Starts the equations again. */
void stg_sparse_clear(stg_sparse *system);

/* Adds `factor` times an unknown to the left side of a row. */
static inline void stg_sparse_term(stg_sparse *system, int32_t row, stg_real factor,
                                   int32_t unknown)
{
    const int32_t first = system->A.start[row];
    if (system->padding) {
        int32_t *column = system->A.column + first;
        uint8_t place = 0;
        while (column[place] >= 0 && column[place] != unknown)
            place++;
        column[place] = unknown;
        system->place[system->terms] = place;
    }
    system->A.entry[first + system->place[system->terms++]] += factor;
}

/* Adds a number to its left side. `size` bounds the terms that the number was formed from. */
static inline void stg_sparse_known(stg_sparse *system, int32_t row, stg_real value, stg_real size)
{
    system->known[row] += value;
    system->known_size[row] += size;
}

/* Ends a writing, and leaves A and its stiffness ready for use. */
void stg_sparse_close(stg_sparse *system);

/* ---- solve.c ---- */

/* Keeps the factors of the equations just written to precondition later ones, if that pays. */
stg_status stg_sparse_precondition(stg_sparse *system, stg_error *error);

/*
 * Makes every left side 0, by up to `rounds` corrections, which stop at round-off. x holds a first
 * guess. A single round is taken as a step of Newton's method, and is only as exact as that needs.
 * Gives the worst residual before the last correction, in epsilons of its row's terms, or infinity
 * if the system could not be solved.
 */
stg_status stg_sparse_solve(stg_sparse *system, int rounds, stg_real *x, stg_real *worst,
                            stg_error *error);

#endif
