/* What "to round-off" means, and how a check says where it was worst. */
#ifndef STG_VERIFY_MEASURE_ROUND_OFF_H
#define STG_VERIFY_MEASURE_ROUND_OFF_H

#include "base/text.h"
#include "meshes/mesh.h"

/*
 * |sum of terms| <= 64 (epsilon sum |terms| + smallest normal number). The longest balance, total
 * energy on a hexahedron, passes through fewer than 128 roundings of half an epsilon each.
 */
enum { STG_ROUND_OFF_LIMIT = 64 };

/* Unlike fmax and fmin, these keep a NaN. */
static inline double stg_larger(double a, double b)
{
    return isnan(a) || a > b ? a : b;
}

static inline double stg_smaller(double a, double b)
{
    return isnan(a) || a < b ? a : b;
}

typedef enum { STG_AT_MESH, STG_AT_CELL, STG_AT_FACE } stg_place_kind;

typedef struct {
    stg_place_kind kind;
    int32_t index;
    int64_t step;
} stg_place;

/* A place in the user's terms, which outlives the mesh. All zeros stands for none. */
typedef struct {
    bool known;
    stg_place place; /* the index of a cell is the user's number for it */
    int32_t cell;    /* the user's number of the cell that holds the place */
    int dimension;
    double x[3];
} stg_location;

stg_location stg_locate(const stg_mesh *mesh, stg_place place);
stg_phrase stg_location_text(const stg_location *at);

#endif
