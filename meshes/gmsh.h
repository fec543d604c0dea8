/* Gmsh's mesh files. docs/meshes.md says what is read and how names choose boundaries. */
#ifndef STG_MESHES_GMSH_H
#define STG_MESHES_GMSH_H

#include "meshes/mesh.h"

/* Formats 2.2 and 4.1, text or binary. */
stg_status stg_gmsh_read(const char *path, stg_mesh **mesh, stg_error *error);
/* Format 2.2 as text, with the boundary kinds and the periodic links. */
stg_status stg_gmsh_write(const char *path, const stg_mesh *mesh, stg_error *error);

#endif
