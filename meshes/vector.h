/* Vectors of three doubles, passed by value. */
#ifndef STG_MESHES_VECTOR_H
#define STG_MESHES_VECTOR_H

#include <math.h>

#include "meshes/topology.h"

typedef struct {
    double x, y, z;
} stg_xyz;

static inline stg_xyz xyz_plus(stg_xyz a, stg_xyz b)
{
    return (stg_xyz){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline stg_xyz xyz_minus(stg_xyz a, stg_xyz b)
{
    return (stg_xyz){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline stg_xyz xyz_times(double factor, stg_xyz a)
{
    return (stg_xyz){factor * a.x, factor * a.y, factor * a.z};
}

static inline stg_xyz xyz_cross(stg_xyz a, stg_xyz b)
{
    return (stg_xyz){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double xyz_dot(stg_xyz a, stg_xyz b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline double xyz_norm(stg_xyz a)
{
    return sqrt(xyz_dot(a, a));
}

static inline stg_xyz xyz_lowest(stg_xyz a, stg_xyz b)
{
    return (stg_xyz){a.x < b.x ? a.x : b.x, a.y < b.y ? a.y : b.y, a.z < b.z ? a.z : b.z};
}

static inline stg_xyz xyz_highest(stg_xyz a, stg_xyz b)
{
    return (stg_xyz){a.x > b.x ? a.x : b.x, a.y > b.y ? a.y : b.y, a.z > b.z ? a.z : b.z};
}

static inline stg_xyz xyz_of_vertex(const stg_raw_mesh *raw, int32_t vertex)
{
    const int d = raw->dimension;
    const double *x = &raw->x[(size_t)vertex * d];
    return (stg_xyz){x[0], d > 1 ? x[1] : 0, d > 2 ? x[2] : 0};
}

#endif
