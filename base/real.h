/* The number type of the scheme and the checker. Meshes, references and files stay in double. */
#ifndef STG_BASE_REAL_H
#define STG_BASE_REAL_H

#include <float.h>
#include <stdbool.h>
#include <tgmath.h>

#if defined(STG_FLOAT)
typedef float stg_real;
#define STG_PRECISION "float"
#define STG_EPSILON FLT_EPSILON
#define STG_SMALLEST FLT_MIN
#elif defined(STG_LONG_DOUBLE)
typedef long double stg_real;
#define STG_PRECISION "long-double"
#define STG_EPSILON LDBL_EPSILON
#define STG_SMALLEST LDBL_MIN
#else
typedef double stg_real;
#define STG_PRECISION "double"
#define STG_EPSILON DBL_EPSILON
#define STG_SMALLEST DBL_MIN
#endif

/* tgmath.h brings in complex.h, whose I is of no use here. */
#undef I

/* Unlike ?: it reads both values, so that a SIMD loop needs no masked loads. */
static inline stg_real stg_select(bool condition, stg_real if_true, stg_real if_false)
{
    return condition ? if_true : if_false;
}

static inline stg_real stg_min(stg_real a, stg_real b)
{
    return a < b ? a : b;
}

static inline stg_real stg_max(stg_real a, stg_real b)
{
    return a > b ? a : b;
}

#endif
