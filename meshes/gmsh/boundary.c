/* Gives each boundary face the kind that physical names and periodic links ask for. */
#include <stdlib.h>
#include <string.h>

#include "meshes/gmsh/contents.h"
#include "meshes/seams.h"

typedef struct {
    int32_t vertex[4]; /* sorted, then zeros */
    int32_t face, roles;
    int32_t partner; /* the place of its periodic image among the boundary faces, or -1 */
} boundary_face;

typedef struct {
    const stg_gmsh_contents *file;
    const stg_mesh *mesh;
    stg_outline *outline;
    int corners;
    size_t count;
    boundary_face *faces; /* by vertices */
    size_t covered;       /* faces whose vertices all have an image under the link at hand */
    int32_t *image;       /* of each vertex under the link at hand, or -1 */
} boundary;

static int compare_faces(const void *a, const void *b)
{
    return stg_compare_vertices(((const boundary_face *)a)->vertex,
                                ((const boundary_face *)b)->vertex);
}

static boundary_face *find_face(const boundary *all, const int32_t *vertex)
{
    boundary_face sought = {0};
    memcpy(sought.vertex, vertex, all->corners * sizeof *vertex);
    stg_sort_vertices(sought.vertex, all->corners);
    return bsearch(&sought, all->faces, all->count, sizeof sought, compare_faces);
}

static void list_faces(const boundary *all)
{
    const stg_mesh *mesh = all->mesh;
    for (size_t i = 0; i < all->count; i++) {
        const int32_t face = mesh->internal_faces + (int32_t)i;
        all->faces[i] = (boundary_face){.face = face, .partner = -1};
        stg_face_vertices(mesh, mesh->face_cell[0][face], mesh->face_local[0][face],
                          all->faces[i].vertex);
        stg_sort_vertices(all->faces[i].vertex, all->corners);
    }
    qsort(all->faces, all->count, sizeof *all->faces, compare_faces);
}

/* Named elements that are no boundary face, such as an interface between regions, do nothing. */
static void apply_names(const boundary *all)
{
    const stg_gmsh_contents *file = all->file;
    const int dimension = all->mesh->dimension - 1;
    for (size_t i = 0; i < file->elements[dimension].count; i++) {
        const stg_gmsh_element *element = &file->elements[dimension].item[i];
        int32_t vertex[4] = {0};
        for (int v = 0; v < element->nodes; v++)
            vertex[v] = file->nodes.item[element->node[v]].vertex;
        boundary_face *face = element->nodes == all->corners ? find_face(all, vertex) : NULL;
        if (face)
            face->roles |= stg_gmsh_roles(file, dimension, element->group);
    }
}

static stg_status refuse_face(const boundary *all, int32_t face, const char *fault,
                              stg_error *error)
{
    double x[3];
    stg_face_centre(all->mesh, face, x);
    return STG_REFUSE(error, "the boundary face at (%g, %g, %g) %s", x[0], x[1], x[2], fault);
}

/* A name overrules a link, which users also set merely to get matching meshes. */
static stg_status pair_face(boundary *all, boundary_face *face, stg_error *error)
{
    const int32_t named = STG_ROLE_WALL | STG_ROLE_FAR_FIELD;
    stg_boundary_mark mark = {.kind = STG_PERIODIC};
    for (int v = 0; v < all->corners; v++) {
        mark.vertex[v] = face->vertex[v];
        mark.image[v] = all->image[face->vertex[v]];
        if (mark.image[v] < 0)
            return STG_OK;
    }
    all->covered++;
    boundary_face *other = find_face(all, mark.image);
    if ((face->roles & named) || (other && (other->roles & named)) ||
        (other && face->partner == other - all->faces))
        return STG_OK;
    if (!other || other == face || face->partner >= 0 || other->partner >= 0)
        return refuse_face(all, face->face,
                           "is periodic, but has no single match on the boundary; name it wall or "
                           "farfield if the link is only for meshing",
                           error);
    face->partner = (int32_t)(other - all->faces);
    other->partner = (int32_t)(face - all->faces);
    all->outline->mark[all->outline->marks++] = mark;
    return STG_OK;
}

/* The place of the first face whose lowest vertex is at least this one. */
static size_t first_face_from(const boundary *all, int32_t vertex)
{
    size_t low = 0;
    size_t high = all->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (all->faces[middle].vertex[0] < vertex)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void map_vertices(const boundary *all, const stg_gmsh_pair *pair, size_t count, bool set)
{
    const stg_gmsh_node *nodes = all->file->nodes.item;
    for (size_t i = 0; i < count; i++)
        if (nodes[pair[i].node].vertex >= 0)
            all->image[nodes[pair[i].node].vertex] = set ? nodes[pair[i].image].vertex : -1;
}

static stg_status apply_link(boundary *all, const stg_gmsh_pair *pair, size_t count,
                             stg_error *error)
{
    all->covered = 0;
    map_vertices(all, pair, count, true);
    for (size_t i = 0; i < count; i++) {
        const int32_t vertex = all->file->nodes.item[pair[i].node].vertex;
        size_t at = first_face_from(all, vertex);
        for (; at < all->count && all->faces[at].vertex[0] == vertex; at++)
            STG_PROPAGATE(pair_face(all, &all->faces[at], error));
    }
    map_vertices(all, pair, count, false);
    if (pair->inferred && all->covered == 0)
        return STG_REFUSE(error, "periodic link %d lists no nodes, and its sides do not match",
                          pair->link + 1);
    return STG_OK;
}

static stg_status apply_links(boundary *all, stg_error *error)
{
    const stg_gmsh_pair *pairs = all->file->pairs.item;
    for (int32_t vertex = 0; vertex < all->outline->vertices; vertex++)
        all->image[vertex] = -1;
    for (size_t first = 0, end = 0; first < all->file->pairs.count; first = end) {
        while (end < all->file->pairs.count && pairs[end].link == pairs[first].link)
            end++;
        if (pairs[first].dimension == all->mesh->dimension - 1)
            STG_PROPAGATE(apply_link(all, &pairs[first], end - first, error));
    }
    return STG_OK;
}

/*
 * Gmsh leaves paired nodes up to 1e-12 out of line, which a uniform flow would feel. Coordinates
 * that should be equal are made so. A corner's value reaches all of its images in three passes.
 */
static void align_pairs(const boundary *all)
{
    const stg_outline *outline = all->outline;
    const int d = outline->dimension;
    for (int pass = 0; pass < 3; pass++)
        for (int32_t i = 0; i < outline->marks * all->corners; i++) {
            const stg_boundary_mark *mark = &outline->mark[i / all->corners];
            const int32_t a = mark->vertex[i % all->corners];
            const int32_t b = mark->image[i % all->corners];
            const double period =
                xyz_norm(xyz_minus(xyz_of_vertex(outline, a), xyz_of_vertex(outline, b)));
            double *x = &outline->x[(size_t)a * d];
            double *y = &outline->x[(size_t)b * d];
            for (int c = 0; c < d; c++)
                if (fabs(x[c] - y[c]) < 1e-9 * period)
                    x[c] = y[c] = fmin(x[c], y[c]);
        }
}

static stg_status mark_far_field(const boundary *all, stg_error *error)
{
    for (const boundary_face *face = all->faces; face < all->faces + all->count; face++) {
        if (face->roles & (face->roles - 1))
            return refuse_face(all, face->face, "has physical names of two kinds", error);
        if (face->roles == STG_ROLE_PERIODIC && face->partner < 0)
            return refuse_face(all, face->face, "is named periodic, but no $Periodic link pairs it",
                               error);
        if (face->roles == STG_ROLE_FAR_FIELD) {
            stg_boundary_mark *mark = &all->outline->mark[all->outline->marks++];
            mark->kind = STG_FAR_FIELD;
            memcpy(mark->vertex, face->vertex, sizeof mark->vertex);
        }
    }
    return STG_OK;
}

/* Parts that touch without sharing their faces would be cut off by walls that nobody asked for. */
static stg_status refuse_seams(const boundary *all, stg_error *error)
{
    int32_t *unnamed = calloc(all->count, sizeof *unnamed);
    STG_PROPAGATE(STG_ALLOCATED(unnamed, error));
    size_t count = 0;
    for (size_t i = 0; i < all->count; i++)
        if (all->faces[i].roles == 0 && all->faces[i].partner < 0)
            unnamed[count++] = all->faces[i].face;
    int32_t seam = -1;
    const stg_status status = stg_find_seam(all->mesh, unnamed, count, &seam, error);
    free(unnamed);
    if (seam < 0)
        return status;
    return refuse_face(all, seam,
                       "lies against another: the mesh is not conforming (a hanging node, or parts "
                       "that Coherence has not joined). Name it wall if it is a thin wall",
                       error);
}

stg_status stg_gmsh_mark_boundary(const stg_gmsh_contents *file, const stg_mesh *walled,
                                  stg_outline *outline, stg_error *error)
{
    stg_status status = STG_OK;
    boundary all = {file, walled, outline, stg_cell_shape(walled, 0)->face_vertices,
                    .count = (size_t)walled->wall_faces};
    all.faces = calloc(all.count, sizeof *all.faces);
    all.image = calloc((size_t)outline->vertices, sizeof *all.image);
    free(outline->mark);
    outline->mark = calloc(all.count, sizeof *outline->mark);
    STG_TRY(STG_ALLOCATED(all.faces && all.image && outline->mark, error));
    list_faces(&all);
    apply_names(&all);
    STG_TRY(apply_links(&all, error));
    align_pairs(&all);
    STG_TRY(mark_far_field(&all, error));
    status = refuse_seams(&all, error);
done:
    free(all.faces);
    free(all.image);
    return status;
}
