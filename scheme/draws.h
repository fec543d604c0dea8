/*
 * The random weights of the choices named `random`, drawn afresh for each quantity, place and step.
 * A place is known by its vertices, so the draws depend neither on the cells' order nor on threads.
 */
#ifndef STG_SCHEME_DRAWS_H
#define STG_SCHEME_DRAWS_H

#include "scheme/solver.h"

typedef enum { STG_DRAW_DENSITY, STG_DRAW_ENERGY, STG_DRAW_VELOCITY } stg_drawn;

/* The output function of SplitMix64. */
static inline uint64_t stg_scramble(uint64_t x)
{
    x += 0x9E3779B97F4A7C15U;
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9U;
    x = (x ^ x >> 27) * 0x94D049BB133111EBU;
    return x ^ x >> 31;
}

/*
 * A hash of the vertices of face j of cell K. A place between two such faces is known by the sum of
 * their hashes.
 */
static inline uint64_t stg_name_of_side(const stg_mesh *mesh, ptrdiff_t cell, int j)
{
    const stg_shape *shape = stg_cell_shape(mesh, (int32_t)cell);
    uint64_t name = 0;
    for (int v = 0; v < shape->face_vertices; v++)
        name += stg_scramble((uint64_t)stg_cell_vertices(mesh, (int32_t)cell)[shape->face[j][v]]);
    return name;
}

/* theta = x^3 for a uniform x: it covers [0, 1), and its mean of 1/4 keeps the scheme stable. */
static inline stg_real stg_draw(const stg_solver *solver, uint64_t place, stg_drawn quantity)
{
    const uint64_t step = stg_scramble(stg_scramble(solver->seed) + (uint64_t)solver->step);
    const stg_real x = (stg_real)(stg_scramble(step + place + quantity) >> 40) / (1 << 24);
    return x * x * x;
}

#endif
