/* Centres, sizes and the paper's measures of regularity. */
#ifndef STG_MESHES_GEOMETRY_H
#define STG_MESHES_GEOMETRY_H

#include <math.h>

#include "base/text.h"
#include "meshes/topology.h"

/* Means of the vertices, with 0 past the dimension. A periodic face is taken on K's side. */
void stg_cell_centre(const stg_mesh *mesh, int32_t cell, double x[3]);
void stg_face_centre(const stg_mesh *mesh, int32_t face, double x[3]);
/* Such as "x = 0.3, y = 0.7", for messages. */
stg_phrase stg_place_of(int dimension, const double x[3]);
stg_phrase stg_cell_place(const stg_mesh *mesh, int32_t cell);
double stg_cell_diameter(const stg_mesh *mesh, int32_t cell);
/* |sigma|, which is 1 in 1D. */
double stg_face_measure(const stg_mesh *mesh, int32_t face);
/* |D_sigma|: the sum of |K| / zeta over the face's cells. */
double stg_dual_volume(const stg_mesh *mesh, int32_t face);
/* Sets low and high only. */
void stg_mesh_bounds(const stg_mesh *mesh, stg_box *box);

typedef struct {
    double measure, h, theta1, theta2;
    double thinnest; /* min 2 |K| / sum |sigma|, the length that sets the time step */
} stg_regularity;

stg_regularity stg_mesh_regularity(const stg_mesh *mesh);

/* The h of every order of convergence. */
static inline double stg_mean_cell_size(double volume, double cells, int dimension)
{
    return pow(volume / cells, 1.0 / dimension);
}

#endif
