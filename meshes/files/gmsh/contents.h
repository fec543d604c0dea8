/* What a Gmsh file holds, whatever its format. */
#ifndef STG_MESHES_GMSH_CONTENTS_H
#define STG_MESHES_GMSH_CONTENTS_H

#include "meshes/files/gmsh/scanner.h"
#include "meshes/vector.h"

typedef enum { STG_MSH_UNKNOWN, STG_MSH_1, STG_MSH_2, STG_MSH_4_0, STG_MSH_4_1 } stg_gmsh_format;

/* What a physical name asks of a boundary face. As bits, for a face may be in several groups. */
enum { STG_ROLE_WALL = 1, STG_ROLE_FAR_FIELD = 2, STG_ROLE_PERIODIC = 4 };
/* It comes with STG_ROLE_FAR_FIELD. */
enum { STG_ROLE_OUTLET = 8 };

typedef struct {
    int64_t tag;
    stg_xyz x;
    int32_t vertex; /* its number in the mesh, or -1 if no cell uses it */
} stg_gmsh_node;

typedef struct {
    int64_t tag;
    int32_t node[8]; /* places in the list of nodes */
    int32_t group;   /* the physical tag up to format 2, then the entity's tag */
    uint8_t shape, nodes;
} stg_gmsh_element;

/* A physical group, or an entity with one of the physical groups that hold it. */
typedef struct {
    int32_t dimension, tag, physical;
    int32_t roles;
    int32_t side; /* the place of its periodic name among the stems, from 1; else 0 */
} stg_gmsh_group;

/* A periodic link. For transfinite surfaces, some builds of Gmsh list no nodes. */
typedef struct {
    int32_t dimension;
    bool only_transform;
    size_t first_pair, pairs;
    double transform[3][4];
} stg_gmsh_link;

typedef struct {
    int32_t node, image;
} stg_gmsh_pair;

typedef struct {
    stg_gmsh_format format;
    STG_LIST(stg_gmsh_node) nodes;          /* by tag */
    STG_LIST(stg_gmsh_element) elements[4]; /* by dimension */
    STG_LIST(stg_gmsh_group) physicals, entities;
    STG_LIST(stg_word) stems; /* of periodic names: "periodic_0" for "periodic_0_l" */
    STG_LIST(stg_gmsh_link) links;
    STG_LIST(stg_gmsh_pair) pairs;
} stg_gmsh_contents;

void stg_gmsh_contents_free(stg_gmsh_contents *file);
/* Returns a node whose tag is listed twice, or NULL. */
const stg_gmsh_node *stg_gmsh_sort_nodes(stg_gmsh_contents *file);
/* The place of the node in the sorted list, or -1. */
int32_t stg_gmsh_find_node(const stg_gmsh_contents *file, int64_t tag);
/* Format 2 lists a cell once for each physical group that holds it. The first listing stays. */
stg_status stg_gmsh_drop_repeats(stg_gmsh_contents *file, int dimension, stg_error *error);

#endif
