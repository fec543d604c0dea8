/* Meshes and fields for ParaView. */
#ifndef STG_MESHES_VTK_H
#define STG_MESHES_VTK_H

#include "meshes/mesh.h"

typedef struct {
    const char *name;
    int components;       /* 1, or the mesh's dimension */
    const double *values; /* [cell * components + c], in the mesh's cell order */
} stg_cell_field;

/* True if the path ends in .vtu or .vtk, in either case. */
bool stg_is_vtk_path(const char *path);
/* Writes XML, or the legacy format if the path ends in .vtk. Cells keep their given order. */
stg_status stg_vtk_write(const char *path, const stg_mesh *mesh, const stg_cell_field *fields,
                         int count, stg_error *error);

#endif
