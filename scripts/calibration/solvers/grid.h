/* The time loop of the solvers on an even grid. It starts from the values at the centres. */
#ifndef STG_CALIBRATION_SOLVERS_GRID_H
#define STG_CALIBRATION_SOLVERS_GRID_H

#include <stdbool.h>

#include "scripts/calibration/solvers/tube.h"

enum { GHOSTS = 3 };

typedef struct {
    double of[3]; /* rho, rho u and E, or their fluxes */
} conserved;

/* Each array has GHOSTS more places at either end. Those of U keep the given states. */
typedef struct {
    int cells;
    double gamma, h;
    conserved *U, *F, *saved;
    primitive *w, *behind, *ahead; /* in a cell, and at its two faces */
} grid;

typedef struct {
    double courant;
    bool on_nodes;
    void (*step)(const grid *line, double dt); /* from U and w, to U */
} method;

void evolve(const tube *problem, method scheme);

#endif
