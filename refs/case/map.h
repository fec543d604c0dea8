/* A case file's [map]: x, y and z as formulas of the coordinates xi, eta and zeta of a box. */
#ifndef STG_REFS_CASE_MAP_H
#define STG_REFS_CASE_MAP_H

#include "meshes/families/map.h"
#include "refs/case/scope.h"

typedef struct stg_formula_map stg_formula_map;

/* Free *map whatever it returns. */
stg_status stg_formula_map_read(stg_case_scope *names, stg_formula_map **map, stg_error *error);
/*
 * Replaces a box by the bounds of its image, which then point to the map. Refuses a map that is not
 * finite there, or that folds the box.
 */
stg_status stg_formula_map_apply(stg_formula_map *map, int dimension, stg_box *box,
                                 stg_error *error);
void stg_formula_map_free(stg_formula_map *map);

/* These take any box of a problem, mapped or not, and shares of its sides. */
void stg_box_point(const stg_box *box, int dimension, const double share[3], double x[3]);
/* A unit normal there to the surface on which the share of this axis is constant. */
void stg_box_normal(const stg_box *box, int dimension, const double share[3], int axis,
                    double normal[3]);
/* For a point within the bounds. */
bool stg_box_holds(const stg_box *box, int dimension, const double x[3]);
/* The length of the line along an axis through the middle. */
double stg_box_middle_length(const stg_box *box, int dimension, int axis);

#endif
