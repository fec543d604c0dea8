/* What a Gmsh file holds, whatever its format, and the stages that make a mesh of it. */
#ifndef STG_MESHES_GMSH_CONTENTS_H
#define STG_MESHES_GMSH_CONTENTS_H

#include "meshes/build.h"
#include "meshes/gmsh/scanner.h"

/* What a physical name asks of a boundary face. As bits, for a face may be in several groups. */
enum { STG_ROLE_WALL = 1, STG_ROLE_FAR_FIELD = 2, STG_ROLE_PERIODIC = 4 };

typedef struct {
    int64_t tag;
    stg_xyz x;
    int32_t vertex; /* its number in the mesh, or -1 if no cell uses it */
} stg_gmsh_node;

typedef struct {
    int64_t tag;
    int32_t node[8]; /* places in the list of nodes */
    int32_t group;   /* the physical tag in format 2, the entity's tag in format 4 */
    uint8_t shape, nodes;
} stg_gmsh_element;

typedef struct {
    int32_t dimension, tag, value;
} stg_gmsh_group;

typedef struct {
    int32_t dimension, link; /* of the periodic entity, and its number in the file */
    int32_t node, image;
    bool inferred; /* from the link's transform */
} stg_gmsh_pair;

typedef struct {
    int version;                            /* 2 or 4 */
    STG_LIST(stg_gmsh_node) nodes;          /* by tag */
    STG_LIST(stg_gmsh_element) elements[4]; /* by dimension */
    STG_LIST(stg_gmsh_group) roles;         /* of physical tags */
    STG_LIST(stg_gmsh_group) physicals;     /* of entities */
    STG_LIST(stg_gmsh_pair) pairs;
} stg_gmsh_contents;

/* May change `bytes`, which ends with an extra NUL. */
stg_status stg_gmsh_parse(char *bytes, size_t size, stg_gmsh_contents *file, stg_error *error);
/* The place of the node in the list, or -1. */
int32_t stg_gmsh_find_node(const stg_gmsh_contents *file, int64_t tag);
/* The section $Periodic. */
void stg_gmsh_read_links(stg_scanner *in, stg_gmsh_contents *file);
int32_t stg_gmsh_role_of_name(const char *name, size_t length);
/* Turns each entity's physical tags into roles. Then an element's group tells its roles. */
void stg_gmsh_resolve_names(stg_gmsh_contents *file);
int32_t stg_gmsh_roles(const stg_gmsh_contents *file, int dimension, int32_t group);

/* Gives the outline the marks that the file asks for. `walled` is its mesh without them. */
stg_status stg_gmsh_mark_boundary(const stg_gmsh_contents *file, const stg_mesh *walled,
                                  stg_outline *outline, stg_error *error);

#endif
