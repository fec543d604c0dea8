/* Maps of the unit box onto itself, which any family's vertices can be put through. */
#ifndef STG_MESHES_FAMILIES_DISTORTION_H
#define STG_MESHES_FAMILIES_DISTORTION_H

#include "meshes/families/grid.h"

typedef struct {
    int dimension;
    const int32_t *cubes; /* a side */
    int32_t at[3];        /* its place in the grid, before any random move */
    double s[3];          /* its coordinates in the unit box */
} stg_box_vertex;

typedef struct {
    const char *name, *summary;
    /* Changes s, which starts as the vertex's own. No vertex may leave a side of the box. */
    void (*move)(const stg_box_vertex *vertex, double s[3]);
    int least_dimension;
    int32_t multiple[3]; /* that the cells a side must be of */
    /* The most by which a square cell's extent grows, along x and along the other axes. */
    double stretch[2];
    stg_kinks kinks;
    bool leans;          /* it moves x by an amount that depends on y */
    bool moves_by_index; /* and so is as rough as the jitter, on every level */
} stg_distortion;

/* It ends with an entry that has no name. */
extern const stg_distortion stg_distortions[];
/* NULL for any other name, and for NULL. */
const stg_distortion *stg_distortion_named(const char *name);

/* Refuses a grid that the distortion does not fit. Else readies its kinks and jitter for it. */
stg_status stg_distortion_plan(const stg_distortion *distortion, stg_grid *grid, stg_error *error);
/* For a raw mesh that fills the box. */
stg_status stg_distort(const stg_distortion *distortion, const stg_grid *grid, const stg_box *box,
                       stg_raw_mesh *raw, stg_error *error);

#endif
