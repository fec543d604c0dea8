/* Arithmetic on a batch: gather each operand into consecutive lanes, then loop over the lanes. */
#ifndef STG_MESHES_LANES_H
#define STG_MESHES_LANES_H

#include <string.h>

#include "base/real.h"
#include "meshes/sweep/schedule.h"

/* One number for each cell or face of a batch. */
typedef stg_real stg_lanes[STG_LANES] __attribute__((aligned(64)));

/* NOLINTBEGIN(bugprone-macro-parentheses): these macros declare their first argument. */

/* The lanes must not depend on each other, as the loop runs in SIMD. */
#define STG_FOR_LANES(i, batch) _Pragma("omp simd") for (int i = 0; i < (batch)->count; i++)

/*
 * A loop over components can stand inside a loop over lanes only if its length is a constant. So
 * STG_IN_DIMENSION calls an STG_INLINE function with 1, 2 or 3 as its first argument.
 */

#define STG_IN_DIMENSION(dimension, function, ...) \
    ((dimension) == 1   ? function(1, __VA_ARGS__) \
     : (dimension) == 2 ? function(2, __VA_ARGS__) \
                        : function(3, __VA_ARGS__))
#define STG_FOR_COMPONENTS(c, dimension) \
    _Pragma("GCC unroll 3") for (int c = 0; c < (dimension); c++)

/* NOLINTEND(bugprone-macro-parentheses) */

static inline void stg_lanes_clear(stg_real *lanes)
{
    memset(lanes, 0, sizeof(stg_lanes));
}

/* The array's values at the lookup's indices: in place if these are consecutive, else in `copy`. */
static inline const stg_real *stg_gather(const stg_lookup *at, const stg_real *restrict array,
                                         stg_real *restrict copy)
{
#ifdef __clang_analyzer__
    stg_lanes_clear(copy); /* it cannot know that a lookup covers every lane of its batch */
#endif
    if (at->runs == 1)
        return array + at->run_start[0];
    if (at->runs == 0) {
        STG_FOR_LANES (i, at)
            copy[i] = array[at->index[i]];
    }
    for (int run = 0, lane = 0; run < at->runs; lane += at->run_length[run++])
        memcpy(copy + lane, array + at->run_start[run], (size_t)at->run_length[run] * sizeof *copy);
    return copy;
}

/* Declares name[i] as the array's value at lane i of the lookup. */
#define STG_GATHER(name, array, lookup) \
    stg_lanes name##_copy;              \
    const stg_real *const name = stg_gather(&(lookup), array, name##_copy)

/* 1 or -1: the factor that turns the area vector of face j out of each cell. */
static inline void stg_gather_sign(const stg_cell_batch *cells, int j, stg_real *restrict sign)
{
    const int8_t *restrict stored = cells->sign[j];
    STG_FOR_LANES (i, cells)
        sign[i] = stored[i];
}

static inline stg_real *stg_pool_reals(stg_pool *pool, int32_t count)
{
    return stg_pool_take(pool, (size_t)count, sizeof(stg_real));
}

/* Scratch arrays, which are read at a place's `work` or `half`. */
static inline stg_real *stg_scratch_by_face(const stg_schedule *schedule, stg_pool *pool)
{
    return stg_pool_reals(pool, schedule->face_slots);
}

static inline stg_real *stg_scratch_by_half(const stg_schedule *schedule, stg_pool *pool)
{
    return stg_pool_reals(pool, schedule->half_slots);
}

static inline stg_real *stg_scratch_by_cell(const stg_schedule *schedule, stg_pool *pool)
{
    return stg_pool_reals(pool, schedule->cell_slots);
}

/* A mesh's array of doubles in the working precision. */
static inline const stg_real *stg_pool_convert(stg_pool *pool, const double *values, int32_t count)
{
    if (_Generic((stg_real)0, double : true, default : false))
        return (const stg_real *)(const void *)values;
    stg_real *converted = stg_pool_reals(pool, count);
    for (int32_t i = 0; converted && i < count; i++)
        converted[i] = (stg_real)values[i];
    return converted;
}

#endif
