/* The boundary faces of a Gmsh mesh, and the kinds that physical names ask for. */
#ifndef STG_MESHES_GMSH_BOUNDARY_H
#define STG_MESHES_GMSH_BOUNDARY_H

#include "meshes/files/gmsh/contents.h"
#include "meshes/mesh.h"

typedef struct stg_gmsh_face {
    int32_t vertex[4]; /* sorted, then zeros */
    int32_t face;
    int32_t roles, side;                 /* of its groups */
    const struct stg_gmsh_face *partner; /* its periodic image, or NULL */
} stg_gmsh_face;

typedef struct {
    const stg_gmsh_contents *file;
    const stg_mesh *mesh; /* with walls all round */
    stg_raw_mesh *raw;    /* of the same mesh; it gets the marks */
    int corners;          /* of a face */
    size_t count;
    stg_gmsh_face *faces; /* by vertices; the caller frees them, even on failure */
} stg_gmsh_boundary;

/* Needs the file, the mesh and the raw mesh. Makes room in the raw mesh for a mark on each face. */
stg_status stg_gmsh_list_boundary(stg_gmsh_boundary *all, stg_error *error);
/* The first face whose sorted vertices are not below these; past the last if there is none. */
stg_gmsh_face *stg_gmsh_face_from(const stg_gmsh_boundary *all, const int32_t sorted[4]);
/* The face with these vertices, or NULL. */
stg_gmsh_face *stg_gmsh_find_face(const stg_gmsh_boundary *all, const int32_t *vertex);
stg_status stg_gmsh_refuse_face(const stg_gmsh_boundary *all, int32_t face, const char *fault,
                                stg_error *error);
/* Once periodic faces are paired: marks the far field, and refuses a face that fits no kind. */
stg_status stg_gmsh_finish_boundary(const stg_gmsh_boundary *all, stg_error *error);

#endif
