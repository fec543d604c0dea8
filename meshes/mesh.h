/* A conforming mesh with its faces and geometry, numbered so that the solver streams through it. */
#ifndef STG_MESHES_MESH_H
#define STG_MESHES_MESH_H

#include "meshes/geometry.h"
#include "meshes/topology.h"

/* Takes over the raw mesh's arrays and zeroes it, even on failure. Refuses an invalid mesh. */
stg_status stg_mesh_build(stg_raw_mesh *raw, stg_mesh **mesh, stg_error *error);
bool stg_mesh_is_valid(const stg_mesh *mesh);

#endif
