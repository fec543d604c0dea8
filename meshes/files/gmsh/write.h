/* Format 2.2 as text, which more programs read than any other. */
#ifndef STG_MESHES_GMSH_WRITE_H
#define STG_MESHES_GMSH_WRITE_H

#include "meshes/mesh.h"

/* With the boundary kinds and the periodic links. */
stg_status stg_gmsh_write(const char *path, const stg_mesh *mesh, stg_error *error);
/* The same, but each side of the bounding box has its own name: wall_xlow, periodic_yhigh... */
stg_status stg_gmsh_write_sides(const char *path, const stg_mesh *mesh, stg_error *error);
/* The physical names that those files have, such as wall and wall_xlow. */
const char *stg_gmsh_kind_name(stg_boundary kind);
stg_phrase stg_gmsh_side_name(stg_boundary kind, int axis, int end);

#endif
