/* Prints the bytes a second of the triad a = b + s c on one thread, counted as STREAM does. */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

/* 256 MiB an array: far past any cache. */
enum { LENGTH = 1 << 25, ROUNDS = 5 };

int main(void)
{
    double *a = malloc(3 * sizeof(double) * LENGTH);
    if (!a)
        return 1;
    double *b = a + LENGTH;
    double *c = b + LENGTH;
    for (int i = 0; i < LENGTH; i++) {
        a[i] = 0;
        b[i] = c[i] = i;
    }
    double best = 0;
    for (int round = 1; round <= ROUNDS; round++) {
        const double start = omp_get_wtime();
#pragma omp simd
        for (int i = 0; i < LENGTH; i++)
            a[i] = b[i] + round * c[i];
        const double rate = 3.0 * sizeof(double) * LENGTH / (omp_get_wtime() - start);
        best = rate > best ? rate : best;
    }
    const int right = a[LENGTH - 1] == (1.0 + ROUNDS) * (LENGTH - 1);
    free(a);
    printf("%g\n", best);
    return right ? 0 : 1;
}
