/* What records say about a mesh. */
#ifndef STG_VERIFY_MESH_RECORD_H
#define STG_VERIFY_MESH_RECORD_H

#include "base/json.h"
#include "meshes/mesh.h"

enum { STG_MAX_DRAWN_CELLS = 20000 };

/* The record of `stagger mesh`: counts, bounds and regularity. */
json_t *stg_mesh_record(const stg_mesh *mesh);
/* {vertices, cells} in the mesh's cell order. NULL unless the mesh is 2D and small enough. */
json_t *stg_mesh_drawing(const stg_mesh *mesh);
/*
 * A few kilobytes in the same form, whose vertices are whole numbers of a `unit` from an `origin`:
 * a 2D mesh of up to 2,500 cells, and about a hundred cells in the middle of any 2D mesh. Else
 * NULL.
 */
json_t *stg_mesh_sketch(const stg_mesh *mesh);
json_t *stg_mesh_close_up(const stg_mesh *mesh);

#endif
