#include "meshes/links.h"

#include <stdlib.h>
#include <string.h>

#include "meshes/geometry.h"
#include "meshes/measure.h"
#include "meshes/sides.h"

/* Periodic faces may differ by this share of their width: files often hold only ten digits. */
static const double periodic_slack = 1e-6;

typedef struct {
    int32_t vertex[4]; /* sorted, then zeros */
    int32_t side;
} named_side;

/* The sides whose lowest vertex is v are side[first[v]] up to side[first[v + 1]], by name. */
typedef struct {
    stg_mesh *mesh;
    int count; /* vertices a face */
    int32_t *first, *side;
} side_index;

static int vertices_of(const stg_mesh *mesh, int32_t side, int32_t vertex[4])
{
    return stg_face_vertices(mesh, stg_side_cell(side), stg_side_local(side), vertex);
}

static inline named_side name_side(const stg_mesh *mesh, int32_t side)
{
    const stg_shape *shape = stg_cell_shape(mesh, stg_side_cell(side));
    const int32_t *corner = stg_cell_vertices(mesh, stg_side_cell(side));
    named_side named = {.side = side};
    for (int v = 0; v < shape->face_vertices; v++)
        named.vertex[v] = corner[shape->face[stg_side_local(side)][v]];
    stg_sort_vertices(named.vertex, shape->face_vertices);
    return named;
}

static inline int compare_names(const void *a, const void *b)
{
    return stg_compare_vertices(((const named_side *)a)->vertex, ((const named_side *)b)->vertex);
}

/* Nearly every bucket holds a handful of sides, for which qsort would triple the set-up time. */
static void sort_by_name(named_side *named, int32_t count)
{
    if (count > 64) {
        qsort(named, (size_t)count, sizeof *named, compare_names);
        return;
    }
    for (int32_t i = 1; i < count; i++) {
        const named_side moving = named[i];
        int32_t at = i;
        for (; at > 0 && compare_names(&named[at - 1], &moving) > 0; at--)
            named[at] = named[at - 1];
        named[at] = moving;
    }
}

static inline int32_t lowest_vertex(const stg_shape *shape, const int32_t *corner, int j)
{
    int32_t lowest = INT32_MAX;
    for (int v = 0; v < shape->face_vertices; v++)
        lowest = corner[shape->face[j][v]] < lowest ? corner[shape->face[j][v]] : lowest;
    return lowest;
}

/* A counting sort. Returns the size of the fullest bucket. */
static int32_t fill_buckets(const side_index *index)
{
    const stg_mesh *mesh = index->mesh;
    for (int32_t cell = 0; cell < mesh->cells; cell++) {
        const stg_shape *shape = stg_cell_shape(mesh, cell);
        for (int j = 0; j < shape->faces; j++)
            index->first[lowest_vertex(shape, stg_cell_vertices(mesh, cell), j)]++;
    }
    int32_t fullest = 1;
    for (int32_t v = 0; v < mesh->raw.vertices; v++) {
        const int32_t size = index->first[v] - (v > 0 ? index->first[v - 1] : 0);
        fullest = size > fullest ? size : fullest;
        index->first[v + 1] += index->first[v];
    }
    for (int32_t cell = mesh->cells - 1; cell >= 0; cell--) {
        const stg_shape *shape = stg_cell_shape(mesh, cell);
        for (int j = 0; j < shape->faces; j++)
            index->side[--index->first[lowest_vertex(shape, stg_cell_vertices(mesh, cell), j)]] =
                stg_side(cell, j);
    }
    return fullest;
}

/* Two cells lie on either side of their face if they turn round it in opposite ways. */
static bool turn_oppositely(const stg_mesh *mesh, int32_t a, int32_t b)
{
    int32_t ours[4] = {0};
    int32_t theirs[4] = {0};
    const int count = vertices_of(mesh, a, ours);
    vertices_of(mesh, b, theirs);
    if (count <= 2)
        return count == 1 ? stg_side_local(a) != stg_side_local(b) : ours[0] == theirs[1];
    int at = 0;
    while (at < count - 1 && theirs[at] != ours[0])
        at++;
    return theirs[at == 0 ? count - 1 : at - 1] == ours[1] &&
           theirs[at == count - 1 ? 0 : at + 1] == ours[count - 1];
}

static long long label_of(const stg_mesh *mesh, int32_t side)
{
    return stg_cell_label(mesh, stg_side_cell(side));
}

static bool same_cell(const stg_mesh *mesh, int32_t a, int32_t b)
{
    int32_t vertex[2][8] = {{0}};
    for (int i = 0; i < 2; i++) {
        const int32_t cell = stg_side_cell(i == 0 ? a : b);
        const int count = stg_cell_shape(mesh, cell)->vertices;
        memcpy(vertex[i], stg_cell_vertices(mesh, cell), count * sizeof **vertex);
        stg_sort_vertices(vertex[i], count);
    }
    return memcmp(vertex[0], vertex[1], sizeof *vertex) == 0;
}

/* For `count` sides of one name that cannot be the two sides of a face. */
static stg_status refuse_sides(const stg_mesh *mesh, const named_side *named, int count,
                               stg_error *error)
{
    for (int a = 1; a < count; a++)
        for (int b = 0; b < a; b++)
            if (same_cell(mesh, named[a].side, named[b].side))
                return STG_REFUSE(error, "cell %lld is a duplicate of cell %lld",
                                  label_of(mesh, named[a].side), label_of(mesh, named[b].side));
    if (count > 2)
        return STG_REFUSE(error, "three cells share one face: %lld, %lld and %lld",
                          label_of(mesh, named[0].side), label_of(mesh, named[1].side),
                          label_of(mesh, named[2].side));
    return STG_REFUSE(error,
                      "cells %lld and %lld overlap: one is folded over the face that they share, "
                      "near %s",
                      label_of(mesh, named[0].side), label_of(mesh, named[1].side),
                      stg_cell_place(mesh, stg_side_cell(named[0].side)).text);
}

static void join(stg_mesh *mesh, int32_t a, int32_t b)
{
    mesh->cell_face[stg_side_slot(mesh, a)] = b;
    mesh->cell_face[stg_side_slot(mesh, b)] = a;
}

static stg_status link_bucket(const side_index *index, int32_t vertex, named_side *named,
                              stg_error *error)
{
    stg_mesh *mesh = index->mesh;
    int32_t *side = &index->side[index->first[vertex]];
    const int32_t count = index->first[vertex + 1] - index->first[vertex];
    for (int32_t i = 0; i < count; i++)
        named[i] = name_side(mesh, side[i]);
    sort_by_name(named, count);
    for (int32_t i = 0; i < count; i++) {
        side[i] = named[i].side;
        if (i == 0 || compare_names(&named[i - 1], &named[i]) != 0)
            continue;
        if (i + 1 < count && compare_names(&named[i], &named[i + 1]) == 0)
            return refuse_sides(mesh, &named[i - 1], 3, error);
        if (!turn_oppositely(mesh, side[i - 1], side[i]))
            return refuse_sides(mesh, &named[i - 1], 2, error);
        join(mesh, side[i - 1], side[i]);
    }
    return STG_OK;
}

/* A side with these vertices, or -1. */
static int32_t find_side(const side_index *index, const int32_t *vertex)
{
    named_side sought = {0};
    memcpy(sought.vertex, vertex, index->count * sizeof *vertex);
    stg_sort_vertices(sought.vertex, index->count);
    int32_t low = index->first[sought.vertex[0]];
    int32_t high = index->first[sought.vertex[0] + 1];
    while (low < high) {
        const int32_t middle = low + (high - low) / 2;
        const named_side found = name_side(index->mesh, index->side[middle]);
        const int order = compare_names(&found, &sought);
        if (order == 0)
            return found.side;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return -1;
}

/* Gives the boundary side with these vertices a link, unless it has another already. */
static stg_status claim_side(const side_index *index, const int32_t *vertex, int32_t link,
                             int32_t *side, stg_error *error)
{
    stg_mesh *mesh = index->mesh;
    *side = find_side(index, vertex);
    if (*side < 0) {
        const stg_xyz x = xyz_of_vertex(&mesh->raw, vertex[0]);
        return STG_REFUSE(error, "the boundary face marked at (%g, %g, %g) is no face of any cell",
                          x.x, x.y, x.z);
    }
    int32_t *present = &mesh->cell_face[stg_side_slot(mesh, *side)];
    if (*present != STG_UNMARKED && *present != link)
        return STG_REFUSE(error, "a marked face of cell %lld is internal, or is marked twice",
                          label_of(mesh, *side));
    *present = link;
    return STG_OK;
}

static void order_mark(const stg_mesh *mesh, int32_t side, stg_boundary_mark *mark)
{
    stg_boundary_mark ordered = {.kind = mark->kind};
    const int count = vertices_of(mesh, side, ordered.vertex);
    for (int v = 0; mark->kind == STG_PERIODIC && v < count; v++)
        for (int w = 0; w < count; w++)
            if (mark->vertex[w] == ordered.vertex[v])
                ordered.image[v] = mark->image[w];
    *mark = ordered;
}

static bool is_translation(const side_index *index, const stg_boundary_mark *mark)
{
    const stg_raw_mesh *raw = &index->mesh->raw;
    const stg_xyz start = xyz_of_vertex(raw, mark->vertex[0]);
    const stg_xyz image_start = xyz_of_vertex(raw, mark->image[0]);
    for (int v = 1; v < index->count; v++) {
        const stg_xyz edge = xyz_minus(xyz_of_vertex(raw, mark->vertex[v]), start);
        const stg_xyz image = xyz_minus(xyz_of_vertex(raw, mark->image[v]), image_start);
        if (xyz_norm(xyz_minus(image, edge)) > periodic_slack * xyz_norm(edge))
            return false;
    }
    return true;
}

static stg_status apply_mark(const side_index *index, stg_boundary_mark *mark, stg_error *error)
{
    static const int32_t link[] = {[STG_WALL] = STG_MARKED_WALL,
                                   [STG_FAR_FIELD] = STG_MARKED_FAR_FIELD,
                                   [STG_PERIODIC] = STG_UNMARKED,
                                   [STG_OUTFLOW] = STG_MARKED_OUTFLOW};
    stg_mesh *mesh = index->mesh;
    int32_t side = 0;
    int32_t image = 0;
    STG_PROPAGATE(claim_side(index, mark->vertex, link[mark->kind], &side, error));
    order_mark(mesh, side, mark);
    if (mark->kind != STG_PERIODIC)
        return STG_OK;
    STG_PROPAGATE(claim_side(index, mark->image, STG_UNMARKED, &image, error));
    if (!is_translation(index, mark) ||
        xyz_dot(stg_side_area(mesh, side), stg_side_area(mesh, image)) >= 0)
        return STG_REFUSE(error,
                          "the periodic faces of cells %lld and %lld do not meet by a translation",
                          label_of(mesh, side), label_of(mesh, image));
    join(mesh, side, image);
    return STG_OK;
}

stg_status stg_link_sides(stg_mesh *mesh, stg_error *error)
{
    stg_status status = STG_OK;
    const size_t slots = (size_t)mesh->max_faces * mesh->cells;
    const side_index index = {mesh, stg_cell_shape(mesh, 0)->face_vertices,
                              calloc((size_t)mesh->raw.vertices + 1, sizeof *index.first),
                              calloc(slots, sizeof *index.side)};
    named_side *named = NULL;
    STG_TRY(STG_ALLOCATED(index.first && index.side, error));
    named = calloc((size_t)fill_buckets(&index), sizeof *named);
    STG_TRY(STG_ALLOCATED(named, error));
    for (size_t slot = 0; slot < slots; slot++)
        mesh->cell_face[slot] = STG_UNMARKED;
    for (int32_t vertex = 0; vertex < mesh->raw.vertices; vertex++)
        STG_TRY(link_bucket(&index, vertex, named, error));
    for (int32_t m = 0; m < mesh->raw.marks; m++)
        STG_TRY(apply_mark(&index, &mesh->raw.mark[m], error));
done:
    free(index.first);
    free(index.side);
    free(named);
    return status;
}
