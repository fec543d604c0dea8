/* Solvers of a shock tube on [0, 1] that share no code with stagger. Each is linked with main.c. */
#ifndef STG_CALIBRATION_SOLVERS_TUBE_H
#define STG_CALIBRATION_SOLVERS_TUBE_H

#include <stddef.h>

typedef struct {
    double rho, u, p;
} primitive;

typedef struct {
    int cells;
    double gamma, time, x0;
    primitive left, right;
    double leak; /* the share of the internal energy that is to be lost over the run */
} tube;

/* Prints a row for each cell or node. */
void solve(const tube *problem);

void print_row(double x, primitive gas);
/* As calloc, but it ends the program if memory runs out. */
void *take(int count, size_t size);

/* Unlike fmin and fmax, these let a loop be vectorised. */
static inline double smaller(double a, double b)
{
    return a < b ? a : b;
}

static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

#endif
