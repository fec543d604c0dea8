/* Gives each boundary face the kind that physical names and periodic links ask for. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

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
    int32_t *image;       /* of each vertex under the link at hand, or -1 */
} boundary;

int32_t stg_gmsh_role_of_name(const char *name, size_t length)
{
    /* The first that the name contains decides, so that "inlet_wall" is a wall. */
    static const struct {
        const char *text;
        int32_t role;
    } words[] = {{"wall", STG_ROLE_WALL},           {"symmetry", STG_ROLE_WALL},
                 {"periodic", STG_ROLE_PERIODIC},   {"farfield", STG_ROLE_FAR_FIELD},
                 {"far_field", STG_ROLE_FAR_FIELD}, {"far-field", STG_ROLE_FAR_FIELD},
                 {"far field", STG_ROLE_FAR_FIELD}, {"freestream", STG_ROLE_FAR_FIELD},
                 {"inlet", STG_ROLE_FAR_FIELD},     {"outlet", STG_ROLE_FAR_FIELD},
                 {"inflow", STG_ROLE_FAR_FIELD},    {"outflow", STG_ROLE_FAR_FIELD}};
    for (size_t w = 0; w < sizeof words / sizeof *words; w++)
        for (size_t at = 0; at + strlen(words[w].text) <= length; at++)
            if (strncasecmp(&name[at], words[w].text, strlen(words[w].text)) == 0)
                return words[w].role;
    return 0;
}

/* Compares the first `count` integers of two structs. */
static int compare_integers(const int32_t *a, const int32_t *b, int count)
{
    for (int i = 0; i < count; i++)
        if (a[i] != b[i])
            return a[i] < b[i] ? -1 : 1;
    return 0;
}

static int compare_faces(const void *a, const void *b)
{
    return compare_integers(((const boundary_face *)a)->vertex, ((const boundary_face *)b)->vertex,
                            4);
}

static int compare_groups(const void *left, const void *right)
{
    const stg_gmsh_group *a = left;
    const stg_gmsh_group *b = right;
    return compare_integers((const int32_t[]){a->dimension, a->tag},
                            (const int32_t[]){b->dimension, b->tag}, 2);
}

/* Sorts the groups, and leaves in one of each the union of its roles. Returns the new count. */
static size_t merge_roles(stg_gmsh_group *groups, size_t count)
{
    if (count == 0)
        return 0;
    qsort(groups, count, sizeof *groups, compare_groups);
    size_t last = 0;
    for (size_t i = 1; i < count; i++) {
        if (compare_groups(&groups[last], &groups[i]) == 0)
            groups[last].value |= groups[i].value;
        else
            groups[++last] = groups[i];
    }
    return last + 1;
}

static int32_t roles_of(const stg_gmsh_group *groups, size_t count, int dimension, int32_t tag)
{
    const stg_gmsh_group sought = {dimension, tag, 0};
    const stg_gmsh_group *found =
        count > 0 ? bsearch(&sought, groups, count, sizeof sought, compare_groups) : NULL;
    return found ? found->value : 0;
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
static void apply_names(const boundary *all, stg_gmsh_contents *file)
{
    const int dimension = all->mesh->dimension - 1;
    const stg_gmsh_group *groups = file->roles.item;
    size_t count = merge_roles(file->roles.item, file->roles.count);
    if (file->version == 4) {
        for (size_t i = 0; i < file->physicals.count; i++) {
            stg_gmsh_group *entity = &file->physicals.item[i];
            entity->value = roles_of(groups, count, entity->dimension, entity->value);
        }
        groups = file->physicals.item;
        count = merge_roles(file->physicals.item, file->physicals.count);
    }
    for (size_t i = 0; i < file->elements[dimension].count; i++) {
        const stg_gmsh_element *element = &file->elements[dimension].item[i];
        int32_t vertex[4] = {0};
        for (int v = 0; v < element->nodes; v++)
            vertex[v] = file->nodes.item[element->node[v]].vertex;
        boundary_face *face = element->nodes == all->corners ? find_face(all, vertex) : NULL;
        if (face)
            face->roles |= roles_of(groups, count, dimension, element->group);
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
static stg_status pair_face(const boundary *all, boundary_face *face, stg_error *error)
{
    const int32_t named = STG_ROLE_WALL | STG_ROLE_FAR_FIELD;
    stg_boundary_mark mark = {.kind = STG_PERIODIC};
    for (int v = 0; v < all->corners; v++) {
        mark.vertex[v] = face->vertex[v];
        mark.image[v] = all->image[face->vertex[v]];
        if (mark.image[v] < 0)
            return STG_OK;
    }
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

static stg_status apply_link(const boundary *all, const stg_gmsh_pair *pair, size_t count,
                             stg_error *error)
{
    map_vertices(all, pair, count, true);
    for (size_t i = 0; i < count; i++) {
        const int32_t vertex = all->file->nodes.item[pair[i].node].vertex;
        size_t at = first_face_from(all, vertex);
        for (; at < all->count && all->faces[at].vertex[0] == vertex; at++)
            STG_PROPAGATE(pair_face(all, &all->faces[at], error));
    }
    map_vertices(all, pair, count, false);
    return STG_OK;
}

static stg_status apply_links(const boundary *all, stg_error *error)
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

stg_status stg_gmsh_mark_boundary(stg_gmsh_contents *file, const stg_mesh *walled,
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
    apply_names(&all, file);
    STG_TRY(apply_links(&all, error));
    align_pairs(&all);
    STG_TRY(mark_far_field(&all, error));
    status = refuse_seams(&all, error);
done:
    free(all.faces);
    free(all.image);
    return status;
}
