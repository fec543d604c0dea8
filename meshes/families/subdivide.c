/* Each vertex of a child is the mean of some of its parent's vertices: a set, held as bits. */
#include "meshes/families/subdivide.h"

#include <stdlib.h>
#include <string.h>

#include "meshes/vector.h"

/* The new vertex amid an edge or a face. */
typedef struct {
    int32_t parent[4]; /* sorted, after zeros */
    int32_t vertex;    /* 0 in a free slot: vertex 0 is never new */
} midpoint;

typedef struct {
    const stg_raw_mesh *coarse;
    stg_raw_mesh *fine;
    midpoint *table; /* open addressing */
    size_t slots;
} divider;

/* clang-format off */
static const uint8_t inner_triangle[3] = {0x3, 0x6, 0x5};
/* A tetrahedron's inner octahedron: each diagonal, then the four vertices round it. */
static const uint8_t octahedron[3][6] = {{0x3, 0xC, 0x5, 0x9, 0xA, 0x6},
                                         {0x5, 0xA, 0x3, 0x6, 0xC, 0x9},
                                         {0x9, 0x6, 0x3, 0xA, 0xC, 0x5}};
/* clang-format on */

/* Summed in rising order, so that periodic faces round alike however their vertices are numbered.
 */
static double mean_coordinate(const stg_raw_mesh *coarse, const int32_t *parent, int count, int c)
{
    double sorted[8];
    for (int v = 0; v < count; v++) {
        const double x = coarse->x[(size_t)parent[v] * coarse->dimension + c];
        int at = v;
        for (; at > 0 && sorted[at - 1] > x; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = x;
    }
    double sum = 0;
    for (int v = 0; v < count; v++)
        sum += sorted[v];
    return sum / count;
}

static int32_t add_mean(const divider *work, const int32_t *parent, int count)
{
    const int d = work->fine->dimension;
    double *x = &work->fine->x[(size_t)work->fine->vertices * d];
    for (int c = 0; c < d; c++)
        x[c] = mean_coordinate(work->coarse, parent, count, c);
    return work->fine->vertices++;
}

/* The vertex amid a set of at most four corners, made when it is first asked for. */
static int32_t vertex_amid(const divider *work, const int32_t *corner, unsigned set)
{
    int32_t parent[4] = {0};
    int count = 0;
    for (int v = 0; v < 8 && count < 4; v++)
        if (set >> v & 1)
            parent[count++] = corner[v];
    if (count == 1)
        return parent[0];
    stg_sort_vertices(parent, 4);
    uint64_t hash = 0;
    for (int v = 0; v < 4; v++)
        hash = (hash + (uint64_t)parent[v]) * 0x9E3779B97F4A7C15U;
    size_t slot = (size_t)(hash >> 24) % work->slots;
    while (work->table[slot].vertex && memcmp(work->table[slot].parent, parent, sizeof parent) != 0)
        slot = (slot + 1) % work->slots;
    midpoint *entry = &work->table[slot];
    if (!entry->vertex) {
        memcpy(entry->parent, parent, sizeof parent);
        entry->vertex = add_mean(work, &parent[4 - count], count);
    }
    return entry->vertex;
}

/* The corners of a square or a cube that lie in the smallest box through corners a and b. */
static unsigned box_through(int a, int b, int corners)
{
    static const int xyz[8] = {0, 1, 3, 2, 4, 5, 7, 6};
    unsigned set = 0;
    for (int v = 0; v < corners; v++)
        if (((xyz[v] ^ xyz[a]) & ~(xyz[a] ^ xyz[b])) == 0)
            set |= 1U << v;
    return set;
}

/* Cutting along the shortest diagonal keeps tetrahedra from flattening as levels go by. */
static const uint8_t *shortest_diagonal(const stg_raw_mesh *coarse, const int32_t *corner)
{
    stg_xyz edge[3];
    for (int i = 0; i < 3; i++)
        edge[i] = xyz_minus(xyz_of_vertex(coarse, corner[i + 1]), xyz_of_vertex(coarse, corner[0]));
    const stg_xyz sum = xyz_plus(edge[0], xyz_plus(edge[1], edge[2]));
    int best = 0;
    double shortest = INFINITY;
    for (int i = 0; i < 3; i++) {
        const double length = xyz_norm(xyz_minus(sum, xyz_times(2, edge[i])));
        if (length < shortest) {
            shortest = length;
            best = i;
        }
    }
    return octahedron[best];
}

/* The sets of a child's vertices. A cube or a simplex has a child at each corner, like itself. */
static void child_sets(const divider *work, const int32_t *corner, int corners, int dimension,
                       int child, unsigned set[8])
{
    const bool cube = corners == 1 << dimension;
    const uint8_t *inner = child >= corners && dimension == 3
                               ? shortest_diagonal(work->coarse, corner)
                               : inner_triangle;
    for (int v = 0; v < corners; v++) {
        if (child < corners)
            set[v] = cube ? box_through(child, v, corners) : 1U << child | 1U << v;
        else
            set[v] = inner[dimension < 3 || v < 2 ? v : 2 + (child + v) % 4];
    }
}

static void divide_cell(const divider *work, int32_t cell, int32_t number)
{
    const int d = work->coarse->dimension;
    const int32_t *corner = &work->coarse->cell_vertex[(size_t)cell << d];
    const int corners = stg_shapes[work->coarse->shape[cell]].vertices;
    const unsigned all = (1U << corners) - 1;
    const int32_t centre = corners == 1 << d ? add_mean(work, corner, corners) : -1;
    for (int child = 0; child < 1 << d; child++) {
        const size_t fine_cell = ((size_t)number << d) + child;
        unsigned set[8];
        child_sets(work, corner, corners, d, child, set);
        work->fine->shape[fine_cell] = work->coarse->shape[cell];
        for (int v = 0; v < corners; v++)
            work->fine->cell_vertex[(fine_cell << d) + v] =
                set[v] == all ? centre : vertex_amid(work, corner, set[v]);
    }
}

static void divide_mark(const divider *work, const stg_boundary_mark *mark,
                        stg_boundary_mark *children)
{
    const int d = work->coarse->dimension - 1;
    const int corners = stg_shapes[work->coarse->shape[0]].face_vertices;
    for (int child = 0; child < 1 << d; child++) {
        unsigned set[8];
        child_sets(work, mark->vertex, corners, d, child, set);
        children[child].kind = mark->kind;
        for (int v = 0; v < corners; v++) {
            children[child].vertex[v] = vertex_amid(work, mark->vertex, set[v]);
            if (mark->kind == STG_PERIODIC)
                children[child].image[v] = vertex_amid(work, mark->image, set[v]);
        }
    }
}

/* A bound on the number of edges and square faces. In 3D, the edges of each face are counted. */
static size_t most_midpoints(const stg_mesh *mesh)
{
    const size_t faces = (size_t)mesh->faces + mesh->raw.marks; /* a periodic pair is two */
    const int corners = stg_cell_shape(mesh, 0)->face_vertices;
    /* An edge lies in two faces or more. */
    return mesh->dimension < 3 ? faces : faces * corners / 2 + (corners == 4 ? faces : 0);
}

static stg_status halve_edges(const stg_mesh *mesh, stg_raw_mesh *fine, stg_error *error)
{
    const stg_raw_mesh *coarse = &mesh->raw;
    const int d = mesh->dimension;
    const size_t midpoints = most_midpoints(mesh);
    const size_t room = (size_t)coarse->vertices + midpoints + coarse->cells;
    if (room > INT32_MAX)
        return STG_REFUSE(error, "the subdivided mesh would have too many vertices");
    *fine = (stg_raw_mesh){d, .vertices = (int32_t)room, .cells = coarse->cells << d,
                           .marks = coarse->marks << (d - 1), .unstructured = coarse->unstructured};
    STG_PROPAGATE(stg_raw_mesh_allocate(fine, error));
    divider work = {coarse, fine, NULL, midpoints + midpoints / 2 + 1};
    work.table = calloc(work.slots, sizeof *work.table);
    STG_PROPAGATE(STG_ALLOCATED(work.table, error));
    fine->vertices = coarse->vertices;
    memcpy(fine->x, coarse->x, (size_t)coarse->vertices * d * sizeof *fine->x);
    for (int32_t cell = 0; cell < coarse->cells; cell++)
        divide_cell(&work, cell, stg_cell_origin(mesh, cell));
    for (int32_t m = 0; m < coarse->marks; m++)
        divide_mark(&work, &coarse->mark[m], &fine->mark[(size_t)m << (d - 1)]);
    free(work.table);
    return STG_OK;
}

stg_status stg_check_cell_count(double cells, int dimension, int times, stg_error *error)
{
    if (times < 0)
        return STG_REFUSE(error, "a mesh cannot be subdivided %d times", times);
    const double total = cells * pow(1 << dimension, times);
    if (total > STG_MAX_CELLS)
        return STG_REFUSE(error, "the mesh would have %.15g cells, past the limit of %d", total,
                          STG_MAX_CELLS);
    return STG_OK;
}

stg_status stg_mesh_subdivide(stg_mesh **mesh, int times, stg_error *error)
{
    stg_status status = STG_OK;
    stg_raw_mesh fine = {0};
    STG_TRY(stg_check_cell_count((*mesh)->cells, (*mesh)->dimension, times, error));
    for (int level = 1; level <= times; level++) {
        STG_TRY(halve_edges(*mesh, &fine, error));
        stg_mesh_free(*mesh);
        status = stg_mesh_build(&fine, mesh, error);
        if (status != STG_OK) {
            stg_error_prefix(error, "in subdivision %d", level);
            goto done;
        }
    }
done:
    stg_raw_mesh_free(&fine);
    if (status != STG_OK) {
        stg_mesh_free(*mesh);
        *mesh = NULL;
    }
    return status;
}
