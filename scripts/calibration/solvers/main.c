#include <stdio.h>
#include <stdlib.h>

#include "scripts/calibration/solvers/tube.h"

/* Six digits, as most solvers print. */
void print_row(double x, primitive gas)
{
    printf("%.9g,%g,%g,%g\n", x, gas.rho, gas.u, gas.p);
}

void *take(int count, size_t size)
{
    void *taken = calloc((size_t)count, size);
    if (!taken)
        exit(EXIT_FAILURE);
    return taken;
}

int main(int argc, char **argv)
{
    double n[11];
    if (argc != 12) {
        fputs("Usage: SOLVER CELLS GAMMA TIME X0 RHO U P RHO U P LEAK\n", stderr);
        return 2;
    }
    for (int i = 0; i < 11; i++)
        n[i] = strtod(argv[i + 1], NULL);
    puts("x,rho,u,p");
    solve(&(tube){(int)n[0], n[1], n[2], n[3], {n[4], n[5], n[6]}, {n[7], n[8], n[9]}, n[10]});
    return fflush(stdout) != 0;
}
