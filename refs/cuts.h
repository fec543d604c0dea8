/* Where to cut a simplex, so that no piece holds a jump of the exact solution. */
#ifndef STG_REFS_CUTS_H
#define STG_REFS_CUTS_H

#include "refs/formulas/program.h"

typedef struct {
    double x[4][3];
    double volume; /* signed */
} stg_simplex;

/*
 * A point on the edge from vertex a to vertex b. None if `along` is 0. A simplex that a front
 * crosses is cut in the middle of its longest edge until its squared length is at most `flat`, and
 * then along the front.
 */
typedef struct {
    int a, b;
    double along;
    bool on_front;
} stg_cut;

stg_cut stg_cut_at_sphere(const stg_simplex *simplex, int dimension, double radius, double flat);
/* The front is wherever the program's one result changes. */
stg_cut stg_cut_at_change(const stg_simplex *simplex, int dimension, const stg_program *region,
                          double time, double flat);

#endif
