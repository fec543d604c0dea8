/* Pairs boundary faces: by the nodes that a link lists, by its transform, or by their names. */
#ifndef STG_MESHES_GMSH_PERIODIC_H
#define STG_MESHES_GMSH_PERIODIC_H

#include "meshes/files/gmsh/boundary.h"

/* Sets the partners, and marks each pair in the raw mesh. */
stg_status stg_gmsh_pair_faces(const stg_gmsh_boundary *all, stg_error *error);

#endif
