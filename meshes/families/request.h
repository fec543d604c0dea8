/* From a user's words to a mesh: a generated family or a mesh file. */
#ifndef STG_MESHES_REQUEST_H
#define STG_MESHES_REQUEST_H

#include "meshes/families/family.h"

typedef struct {
    const char *name;  /* a family, or else the path of a mesh file */
    const char *shape; /* NULL for the dimension's default */
    int32_t cells[3];  /* a side, 0 past the dimension; all 0 for a file */
    uint32_t seed;
    double jitter;          /* vertices move by up to this fraction of a cell along each axis */
    int subdivisions;       /* times that every edge is then halved */
    const char *distortion; /* or NULL */
} stg_mesh_request;

/*
 * A family fills the box. Its mesh is distorted, then subdivided, and then mapped if the box has a
 * map. A file brings its own domain and boundaries: the box may be NULL.
 */
stg_status stg_mesh_create(const stg_mesh_request *request, const stg_box *box, stg_mesh **mesh,
                           stg_error *error);
/* Refuses, without building it, a family's mesh that stg_mesh_create would refuse. */
stg_status stg_mesh_request_check(const stg_mesh_request *request, stg_error *error);

#endif
