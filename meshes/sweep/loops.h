/*
 * Turns a function of one cell or face into a SIMD loop over a batch:
 *
 *     static void mass(const stg_solver *solver, stg_cell K) { ... }
 *     STG_CELL_LOOP(mass_of_cells, mass)
 *
 * The function is compiled into the loop once for each shape or dimension, and for each kind of
 * route. It may write to its own place only, and must keep nothing from one call to the next.
 *
 * A place has two numbers: `id` for arrays that cover the mesh, and `work` for scratch arrays.
 */
#ifndef STG_MESHES_SWEEP_LOOPS_H
#define STG_MESHES_SWEEP_LOOPS_H

#include "base/simd.h"
#include "meshes/sweep/lanes.h"

typedef struct {
    int dimension, faces;
    ptrdiff_t id, work;
    ptrdiff_t face[STG_MAX_FACES], face_work[STG_MAX_FACES];
    ptrdiff_t half[STG_MAX_FACES]; /* the half diamond D_{K,sigma}, in scratch arrays */
    stg_real sign[STG_MAX_FACES];  /* A_{K,sigma} = sign * the face's area vector */
} stg_cell;

/* sigma = K|L. On the boundary L is K. */
typedef struct {
    int dimension;
    stg_face_kind kind;
    ptrdiff_t id, work, K, L, half_K, half_L;
} stg_face;

/* NOLINTBEGIN(bugprone-macro-parentheses): these macros declare their first argument. */

#define STG_FOR_FACES(j, cell) _Pragma("GCC unroll 6") for (int j = 0; j < (cell).faces; j++)

#define STG_INLINE static inline __attribute__((always_inline))

/*
 * The index of lane i's neighbour: start + i in a run of consecutive ones, and else from the array
 * of indices.
 */
STG_INLINE ptrdiff_t stg_entry(const stg_route *route, bool straight, int s, ptrdiff_t i,
                               int column)
{
    return straight ? route->stretch[s].start[column] + i : route->index[column][i];
}

STG_INLINE stg_cell stg_own_cell_at(const stg_cell_batch *cells, int dimension, int faces,
                                    ptrdiff_t lane)
{
    stg_cell K = {dimension, faces, .id = cells->first + lane, .work = cells->slot + lane};
    STG_FOR_FACES (j, K)
        K.half[j] = cells->half_slot[j] + lane;
    return K;
}

STG_INLINE stg_cell stg_cell_at(const stg_cell_batch *cells, int dimension, int faces,
                                bool straight, int s, ptrdiff_t i)
{
    const stg_route *route = &cells->route;
    const ptrdiff_t lane = straight ? route->stretch[s].lane + i : i;
    stg_cell K = stg_own_cell_at(cells, dimension, faces, lane);
    STG_FOR_FACES (j, K) {
        K.face[j] = stg_entry(route, straight, s, i, STG_TO_FACE + j);
        K.face_work[j] = stg_entry(route, straight, s, i, STG_TO_FACE_SLOT + j);
        K.sign[j] =
            (stg_real)(int32_t)stg_entry(route, straight, s, straight ? 0 : i, STG_TO_SIGN + j);
    }
    return K;
}

STG_INLINE stg_face stg_face_at(const stg_face_batch *faces, int dimension, stg_face_kind kind,
                                bool straight, int s, ptrdiff_t i)
{
    const stg_route *route = &faces->route;
    const ptrdiff_t lane = straight ? route->stretch[s].lane + i : i;
    const int sides = kind == STG_INTERNAL_FACE ? 2 : 1;
    return (stg_face){dimension,
                      kind,
                      faces->first + lane,
                      faces->slot + lane,
                      stg_entry(route, straight, s, i, STG_TO_CELL),
                      stg_entry(route, straight, s, i, STG_TO_CELL + sides - 1),
                      stg_entry(route, straight, s, i, STG_TO_HALF_SLOT),
                      stg_entry(route, straight, s, i, STG_TO_HALF_SLOT + sides - 1)};
}

/* `visit` takes scalars alone, since OpenMP would spread a structure over its lanes in memory. */
#define STG_BY_LANE(lanes, visit, ...)                                        \
    do {                                                                      \
        const ptrdiff_t count = (lanes);                                      \
        STG_SIMD for (ptrdiff_t i = 0; i < count; i++) visit(__VA_ARGS__, i); \
    } while (0)
#define STG_BY_INDEX(lanes, visit, ...) STG_BY_LANE(lanes, visit, __VA_ARGS__, false, 0)
#define STG_ALONG(route, lanes, visit, ...)                                                 \
    do {                                                                                    \
        if ((route)->stretches == 0)                                                        \
            STG_BY_INDEX(lanes, visit, __VA_ARGS__);                                        \
        for (int s = 0; s < (route)->stretches; s++) {                                      \
            const ptrdiff_t length = (route)->stretch[s].count;                             \
            STG_SIMD for (ptrdiff_t i = 0; i < length; i++) visit(__VA_ARGS__, true, s, i); \
        }                                                                                   \
    } while (0)

#define STG_CELL_LOOP(name, function)                                                             \
    STG_INLINE void name##_visit(const void *context, const stg_cell_batch *cells, int dimension, \
                                 int faces, bool straight, int s, ptrdiff_t i)                    \
    {                                                                                             \
        function(context, stg_cell_at(cells, dimension, faces, straight, s, i));                  \
    }                                                                                             \
    STG_INLINE void name##_in(int dimension, const void *context, const stg_cell_batch *cells)    \
    {                                                                                             \
        if (dimension > 1 && cells->shape->faces == dimension + 1)                                \
            STG_ALONG(&cells->route, cells->count, name##_visit, context, cells, dimension,       \
                      dimension + 1);                                                             \
        else                                                                                      \
            STG_ALONG(&cells->route, cells->count, name##_visit, context, cells, dimension,       \
                      2 * dimension);                                                             \
    }                                                                                             \
    __attribute__((flatten)) static void name(const void *context, const stg_cell_batch *cells)   \
    {                                                                                             \
        STG_IN_DIMENSION(cells->shape->dimension, name##_in, context, cells);                     \
    }

/* With `inner_only`, it does nothing on the boundary. */
#define STG_FACE_LOOP_WHERE(name, function, inner_only)                                           \
    STG_INLINE void name##_visit(const void *context, const stg_face_batch *faces, int dimension, \
                                 stg_face_kind kind, bool straight, int s, ptrdiff_t i)           \
    {                                                                                             \
        function(context, stg_face_at(faces, dimension, kind, straight, s, i));                   \
    }                                                                                             \
    STG_INLINE void name##_in(int dimension, const void *context, const stg_face_batch *faces)    \
    {                                                                                             \
        if (faces->sides == 2)                                                                    \
            STG_ALONG(&faces->route, faces->count, name##_visit, context, faces, dimension,       \
                      STG_INTERNAL_FACE);                                                         \
        else if (!(inner_only) && faces->kind == STG_WALL_FACE)                                   \
            STG_BY_INDEX(faces->count, name##_visit, context, faces, dimension, STG_WALL_FACE);   \
        else if (!(inner_only))                                                                   \
            STG_BY_INDEX(faces->count, name##_visit, context, faces, dimension, STG_FAR_FACE);    \
    }                                                                                             \
    __attribute__((flatten)) static void name(const void *context, const stg_face_batch *faces)   \
    {                                                                                             \
        STG_IN_DIMENSION(faces->dimension, name##_in, context, faces);                            \
    }
#define STG_FACE_LOOP(name, function) STG_FACE_LOOP_WHERE(name, function, false)
#define STG_INNER_FACE_LOOP(name, function) STG_FACE_LOOP_WHERE(name, function, true)

/* For a function that reads nothing of the cell's faces: its `face`, `face_work` and `sign` are 0.
 */
#define STG_OWN_CELL_LOOP(name, function)                                                         \
    STG_INLINE void name##_visit(const void *context, const stg_cell_batch *cells, int dimension, \
                                 int faces, ptrdiff_t i)                                          \
    {                                                                                             \
        function(context, stg_own_cell_at(cells, dimension, faces, i));                           \
    }                                                                                             \
    STG_INLINE void name##_in(int dimension, const void *context, const stg_cell_batch *cells)    \
    {                                                                                             \
        if (dimension > 1 && cells->shape->faces == dimension + 1)                                \
            STG_BY_LANE(cells->count, name##_visit, context, cells, dimension, dimension + 1);    \
        else                                                                                      \
            STG_BY_LANE(cells->count, name##_visit, context, cells, dimension, 2 * dimension);    \
    }                                                                                             \
    __attribute__((flatten)) static void name(const void *context, const stg_cell_batch *cells)   \
    {                                                                                             \
        STG_IN_DIMENSION(cells->shape->dimension, name##_in, context, cells);                     \
    }

/* NOLINTEND(bugprone-macro-parentheses) */

#endif
