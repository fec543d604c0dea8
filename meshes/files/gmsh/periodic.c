#include "meshes/files/gmsh/periodic.h"

#include <stdlib.h>
#include <string.h>

#include "meshes/point_tree.h"

/* Points that are closer than this share of the period are one. */
static const double coincident = 1e-9;

/* The faces that bear one periodic name, and that no link has paired. */
typedef struct {
    size_t faces;
    stg_xyz low, high, area;
} named_side;

typedef struct {
    const stg_gmsh_boundary *all;
    int32_t *image; /* of each vertex under the link at hand, or -1 */
    size_t covered; /* faces whose vertices all have an image under that link */
    stg_xyz *x;     /* of each vertex, in the file's coordinates */
    stg_tree_point *tree;
    size_t tree_size;
    named_side *sides; /* by the number of the name */
} matcher;

/* A name overrules a link, which users also set merely to get matching meshes. */
static stg_status pair_face(matcher *work, stg_gmsh_face *face, stg_error *error)
{
    const stg_gmsh_boundary *all = work->all;
    const int32_t named = STG_ROLE_WALL | STG_ROLE_FAR_FIELD;
    stg_boundary_mark mark = {.kind = STG_PERIODIC};
    for (int v = 0; v < all->corners; v++) {
        mark.vertex[v] = face->vertex[v];
        mark.image[v] = work->image[face->vertex[v]];
        if (mark.image[v] < 0)
            return STG_OK;
    }
    work->covered++;
    stg_gmsh_face *other = stg_gmsh_find_face(all, mark.image);
    if ((face->roles & named) || (other && ((other->roles & named) || face->partner == other)))
        return STG_OK;
    if (!other || other == face || face->partner || other->partner)
        return stg_gmsh_refuse_face(
            all, face->face,
            "is periodic, but has no single match on the boundary; name it wall or "
            "farfield if the link is only for meshing",
            error);
    face->partner = other;
    other->partner = face;
    all->raw->mark[all->raw->marks++] = mark;
    return STG_OK;
}

static void map_listed_nodes(const matcher *work, const stg_gmsh_link *link, bool set)
{
    const stg_gmsh_contents *file = work->all->file;
    for (size_t i = link->first_pair; i < link->first_pair + link->pairs; i++) {
        const stg_gmsh_pair pair = file->pairs.item[i];
        const int32_t vertex = file->nodes.item[pair.node].vertex;
        if (vertex >= 0)
            work->image[vertex] = set ? file->nodes.item[pair.image].vertex : -1;
    }
}

static stg_status pair_by_nodes(matcher *work, const stg_gmsh_link *link, stg_error *error)
{
    const stg_gmsh_boundary *all = work->all;
    map_listed_nodes(work, link, true);
    for (size_t i = link->first_pair; i < link->first_pair + link->pairs; i++) {
        const int32_t lowest[4] = {all->file->nodes.item[all->file->pairs.item[i].node].vertex};
        stg_gmsh_face *face = stg_gmsh_face_from(all, lowest);
        for (; face < all->faces + all->count && face->vertex[0] == lowest[0]; face++)
            STG_PROPAGATE(pair_face(work, face, error));
    }
    map_listed_nodes(work, link, false);
    return STG_OK;
}

/* Of the boundary's vertices. Few files need it, so it waits until one does. */
static stg_status build_tree(matcher *work, stg_error *error)
{
    const stg_gmsh_boundary *all = work->all;
    if (work->tree)
        return STG_OK;
    for (size_t i = 0; i < all->count * all->corners; i++) {
        int32_t *seen = &work->image[all->faces[i / all->corners].vertex[i % all->corners]];
        work->tree_size += *seen < 0;
        *seen = 0;
    }
    work->tree = calloc(work->tree_size + 1, sizeof *work->tree);
    STG_PROPAGATE(STG_ALLOCATED(work->tree, error));
    stg_tree_point *point = work->tree;
    for (int32_t vertex = 0; vertex < all->raw->vertices; vertex++) {
        if (work->image[vertex] == 0)
            *point++ = (stg_tree_point){work->x[vertex], .id = vertex};
        work->image[vertex] = -1;
    }
    stg_point_tree_build(work->tree, work->tree_size);
    return STG_OK;
}

static int32_t vertex_at_image(const matcher *work, const double transform[3][4], stg_xyz x)
{
    double y[3];
    for (int c = 0; c < 3; c++)
        y[c] = xyz_dot((stg_xyz){transform[c][0], transform[c][1], transform[c][2]}, x) +
               transform[c][3];
    const stg_xyz image = {y[0], y[1], y[2]};
    return stg_point_tree_near(work->tree, work->tree_size, image,
                               coincident * xyz_norm(xyz_minus(image, x)));
}

/* Tries the faces of one named side, or with side 0 all of them. */
static stg_status pair_by_transform(matcher *work, const double transform[3][4], int32_t side,
                                    stg_error *error)
{
    const stg_gmsh_boundary *all = work->all;
    STG_PROPAGATE(build_tree(work, error));
    work->covered = 0;
    for (stg_gmsh_face *face = all->faces; face < all->faces + all->count; face++) {
        if (side != 0 && (face->side != side || face->partner))
            continue;
        for (int v = 0; v < all->corners; v++)
            work->image[face->vertex[v]] =
                vertex_at_image(work, transform, work->x[face->vertex[v]]);
        STG_PROPAGATE(pair_face(work, face, error));
        for (int v = 0; v < all->corners; v++)
            work->image[face->vertex[v]] = -1;
    }
    return STG_OK;
}

/* The many surfaces of one periodic side each have a link, with the same transform. */
static bool repeats_a_transform(const stg_gmsh_link *links, size_t n)
{
    for (size_t earlier = 0; earlier < n; earlier++) {
        bool same = links[earlier].only_transform && links[earlier].dimension == links[n].dimension;
        for (int i = 0; same && i < 12; i++)
            same = links[earlier].transform[i / 4][i % 4] == links[n].transform[i / 4][i % 4];
        if (same)
            return true;
    }
    return false;
}

static stg_status pair_by_links(matcher *work, stg_error *error)
{
    const stg_gmsh_contents *file = work->all->file;
    for (size_t n = 0; n < file->links.count; n++) {
        const stg_gmsh_link *link = &file->links.item[n];
        if (link->dimension != work->all->mesh->dimension - 1)
            continue;
        STG_PROPAGATE(pair_by_nodes(work, link, error));
        if (!link->only_transform || link->dimension == 0 ||
            repeats_a_transform(file->links.item, n))
            continue;
        STG_PROPAGATE(pair_by_transform(work, link->transform, 0, error));
        if (work->covered == 0)
            return STG_REFUSE(error, "periodic link %zu lists no nodes, and its sides do not match",
                              n + 1);
    }
    return STG_OK;
}

static void collect_sides(const matcher *work)
{
    const stg_gmsh_boundary *all = work->all;
    double *const *area = all->mesh->area;
    for (const stg_gmsh_face *face = all->faces; face < all->faces + all->count; face++) {
        if (face->side == 0 || face->partner)
            continue;
        named_side *side = &work->sides[face->side];
        if (side->faces++ == 0)
            side->low = side->high = work->x[face->vertex[0]];
        for (int v = 0; v < all->corners; v++) {
            side->low = xyz_lowest(side->low, work->x[face->vertex[v]]);
            side->high = xyz_highest(side->high, work->x[face->vertex[v]]);
        }
        const int32_t f = face->face;
        side->area = xyz_plus(
            side->area, (stg_xyz){area[0][f], area[1] ? area[1][f] : 0, area[2] ? area[2][f] : 0});
    }
}

/* The one side whose name has the same stem, and that could be this one's translate. Else 0. */
static size_t side_across(const matcher *work, size_t own)
{
    const stg_gmsh_contents *file = work->all->file;
    const named_side *a = &work->sides[own];
    size_t found = 0, fitting = 0;
    for (size_t other = 1; a->faces > 0 && other <= file->stems.count; other++) {
        const named_side *b = &work->sides[other];
        const stg_xyz shift = xyz_minus(b->low, a->low);
        if (b->faces == a->faces && xyz_dot(a->area, b->area) < 0 &&
            strcmp(file->stems.item[own - 1].text, file->stems.item[other - 1].text) == 0 &&
            xyz_norm(xyz_minus(xyz_minus(b->high, a->high), shift)) <=
                coincident * xyz_norm(shift)) {
            found = other;
            fitting++;
        }
    }
    return fitting == 1 ? found : 0;
}

static stg_status pair_by_names(matcher *work, stg_error *error)
{
    collect_sides(work);
    for (size_t side = 1; side <= work->all->file->stems.count; side++) {
        const size_t other = side_across(work, side);
        if (other <= side || side_across(work, other) != side)
            continue;
        const stg_xyz shift = xyz_minus(work->sides[other].low, work->sides[side].low);
        const double transform[3][4] = {{1, 0, 0, shift.x}, {0, 1, 0, shift.y}, {0, 0, 1, shift.z}};
        STG_PROPAGATE(pair_by_transform(work, transform, (int32_t)side, error));
    }
    return STG_OK;
}

/*
 * Gmsh leaves paired nodes up to 1e-12 out of line, which a uniform flow would feel. Coordinates
 * that should be equal are made so. A corner's value reaches all of its images in three passes.
 */
static void align_pairs(const stg_gmsh_boundary *all)
{
    const stg_raw_mesh *raw = all->raw;
    const int d = raw->dimension;
    for (int pass = 0; pass < 3; pass++)
        for (int32_t i = 0; i < raw->marks * all->corners; i++) {
            const stg_boundary_mark *mark = &raw->mark[i / all->corners];
            const int32_t a = mark->vertex[i % all->corners];
            const int32_t b = mark->image[i % all->corners];
            const double period = xyz_norm(xyz_minus(xyz_of_vertex(raw, a), xyz_of_vertex(raw, b)));
            double *x = &raw->x[(size_t)a * d];
            double *y = &raw->x[(size_t)b * d];
            for (int c = 0; c < d; c++)
                if (fabs(x[c] - y[c]) < coincident * period)
                    x[c] = y[c] = fmin(x[c], y[c]);
        }
}

stg_status stg_gmsh_pair_faces(const stg_gmsh_boundary *all, stg_error *error)
{
    stg_status status = STG_OK;
    const stg_gmsh_contents *file = all->file;
    if (file->links.count == 0 && file->stems.count == 0)
        return STG_OK;
    matcher work = {all, .image = calloc((size_t)all->raw->vertices, sizeof *work.image),
                    .x = calloc((size_t)all->raw->vertices, sizeof *work.x),
                    .sides = calloc(file->stems.count + 1, sizeof *work.sides)};
    STG_TRY(STG_ALLOCATED(work.image && work.x && work.sides, error));
    for (size_t i = 0; i < file->nodes.count; i++) {
        const stg_gmsh_node *node = &file->nodes.item[i];
        if (node->vertex >= 0) {
            work.x[node->vertex] = node->x;
            work.image[node->vertex] = -1;
        }
    }
    STG_TRY(pair_by_links(&work, error));
    STG_TRY(pair_by_names(&work, error));
    align_pairs(all);
done:
    free(work.image);
    free(work.x);
    free(work.tree);
    free(work.sides);
    return status;
}
