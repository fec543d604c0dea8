/* The five cell shapes, with their vertices in Gmsh and VTK order. */
#ifndef STG_MESHES_SHAPE_H
#define STG_MESHES_SHAPE_H

enum { STG_MAX_FACES = 6, STG_MAX_DUAL_FACES = 12, STG_MAX_FACE_VERTICES = 4 };

typedef enum {
    STG_SEGMENT,
    STG_TRIANGLE,
    STG_QUAD,
    STG_TETRAHEDRON,
    STG_HEXAHEDRON,
    STG_SHAPES
} stg_shape_id;

typedef struct {
    const char *name;
    int dimension, vertices, faces, face_vertices, dual_faces;
    /* Each face's vertices, turning so that A points out of a positively oriented cell. */
    int face[STG_MAX_FACES][STG_MAX_FACE_VERTICES];
    /* The face across the cell, or -1 in a triangle or a tetrahedron. */
    int opposite[STG_MAX_FACES];
    /* The two faces on either side of each dual face. */
    int dual[STG_MAX_DUAL_FACES][2];
} stg_shape;

extern const stg_shape stg_shapes[STG_SHAPES];

#endif
