/* A domain that is the image of a box. */
#ifndef STG_MESHES_FAMILIES_MAP_H
#define STG_MESHES_FAMILIES_MAP_H

#include "meshes/families/grid.h"

typedef struct stg_box_map {
    double low[3], high[3]; /* of the box */
    stg_kinks kinks;
    double measure; /* of the image */
    /* Takes a point of the box to its image. */
    void (*move)(const struct stg_box_map *map, double x[3]);
} stg_box_map;

/* The box that a family fills: the map's if there is one, with the same sides. */
stg_box stg_box_unmapped(const stg_box *box);
/* Replaces a mesh of the map's box by its image, or by NULL on failure. */
stg_status stg_mesh_map(const stg_box_map *map, stg_mesh **mesh, stg_error *error);
/*
 * For vertices that have been moved. Refuses periodic faces that no longer meet by a translation,
 * and makes coordinates equal that differ by rounding alone.
 */
stg_status stg_match_periodic_faces(stg_raw_mesh *raw, stg_error *error);

#endif
