/* A rough gas, and the same gas described in another frame, other units or another order. */
#ifndef STG_TESTS_VIEWS_H
#define STG_TESTS_VIEWS_H

#include "verify/state.h"

typedef struct {
    stg_mesh *mesh;
    stg_state state;
    double dt;
} gas;

typedef struct {
    const char *name;
    bool mirrored, shuffled;
    double angle; /* about z, and then in 3D about x */
    double length, speed, density;
    int threads;
} view;

/* Random values of order 1 on a perturbed mesh, all of whose sides are of one kind. */
gas rough_gas(int shape, stg_boundary boundary, uint32_t seed);
void release_gas(gas *g);
/* The mesh and the step of the gas, with the state `from`, as the view describes them. */
gas in_view(const gas *g, const stg_state *from, const view *seen);
/* The largest difference, in the units of the gas as it was first given. Frees `a`. */
double gas_distance(const stg_mesh *mesh, stg_state a, const stg_state *b, const view *seen);

#endif
