/*
 * Van der Vorst's BiCGStab, preconditioned from the right. GSL's only iteration, GMRES, takes no
 * preconditioner and stops on a norm, which would leave the rows of a thin or cold gas unsolved.
 * Sums run in one fixed order, so that every processor gives the same bits.
 */
#include <string.h>

#include "scheme/time/pressure_correction/matrix.h"

typedef struct {
    stg_wide with_other, with_itself;
} dots;

/* y = D^-1 A z, and the dot products of y. */
static dots multiply(const stg_matrix *A, const stg_wide *restrict z, stg_wide *restrict y,
                     const stg_wide *restrict other)
{
    dots sum = {0};
    for (int32_t i = 0; i < A->rows; i++) {
        stg_wide row = 0;
        for (int32_t k = A->start[i]; k < A->start[i + 1]; k++)
            row += A->entry[k] * z[A->column[k]];
        y[i] = row / A->diagonal[i];
        sum.with_other += y[i] * other[i];
        sum.with_itself += y[i] * y[i];
    }
    return sum;
}

/* x += length z and r -= length y, where z may be r. True if every row is then solved. */
static bool advance(const stg_iteration *it, int32_t rows, stg_wide length, const stg_wide *z,
                    const stg_wide *y)
{
    stg_wide *x = it->x, *r = it->r;
    const stg_wide *allowed = it->allowed;
    int64_t unsolved = 0;
#pragma omp simd reduction(+ : unsolved)
    for (int32_t i = 0; i < rows; i++) {
        x[i] += length * z[i];
        r[i] -= length * y[i];
        unsolved += !(fabs(r[i]) <= allowed[i]);
    }
    return unsolved == 0;
}

static stg_wide dot(int32_t rows, const stg_wide *a, const stg_wide *b)
{
    stg_wide sum = 0;
    for (int32_t i = 0; i < rows; i++)
        sum += a[i] * b[i];
    return sum;
}

static const stg_wide *precondition(const stg_matrix *A, const stg_preconditioner *M,
                                    const stg_wide *b, stg_wide *room)
{
    if (M->ready)
        stg_preconditioner_solve(M, A, b, room);
    return M->ready ? room : b;
}

/* Goes on from x and r until it has solved the system, used up its products, or broken down. */
static bool iterate(const stg_matrix *A, const stg_preconditioner *M, int *products,
                    const stg_iteration *it)
{
    const int32_t rows = A->rows;
    stg_wide *r = it->r, *shadow = it->work[0], *p = it->work[1], *v = it->work[2],
             *t = it->work[3], *room = it->work[4];
    memcpy(shadow, r, (size_t)rows * sizeof *r);
    memcpy(p, r, (size_t)rows * sizeof *r);
    stg_wide rho = dot(rows, shadow, r);
    while ((*products -= 2) >= 0) {
        const stg_wide *z = precondition(A, M, p, room);
        const stg_wide alpha = rho / multiply(A, z, v, shadow).with_other;
        if (!isfinite(alpha))
            return false;
        if (advance(it, rows, alpha, z, v))
            return true;
        z = precondition(A, M, r, room);
        const dots of_t = multiply(A, z, t, r);
        const stg_wide omega = of_t.with_other / of_t.with_itself;
        if (advance(it, rows, omega, z, t))
            return true;
        const stg_wide next_rho = dot(rows, shadow, r), beta = next_rho / rho * (alpha / omega);
        if (!isfinite(beta) || beta == 0)
            return false;
#pragma omp simd
        for (int32_t i = 0; i < rows; i++)
            p[i] = r[i] + beta * (p[i] - omega * v[i]);
        rho = next_rho;
    }
    return false;
}

bool stg_bicgstab(const stg_matrix *A, const stg_preconditioner *M, int most_products,
                  stg_wide epsilons, const stg_iteration *it)
{
    /* With r of size 1, its square neither overflows nor underflows, whatever the units. */
    stg_wide unit = 0;
    for (int32_t i = 0; i < A->rows; i++)
        unit = fabs(it->r[i]) > unit ? fabs(it->r[i]) : unit;
#pragma omp simd
    for (int32_t i = 0; i < A->rows; i++) {
        it->r[i] /= unit;
        it->allowed[i] = it->allowed[i] / unit * epsilons;
        it->x[i] = 0;
    }
    bool solved = false;
    while (!solved && most_products > 0 && isfinite(dot(A->rows, it->r, it->r)))
        solved = iterate(A, M, &most_products, it);
#pragma omp simd
    for (int32_t i = 0; i < A->rows; i++)
        it->x[i] *= unit;
    return solved;
}
