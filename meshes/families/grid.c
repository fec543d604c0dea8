#include "meshes/families/grid.h"

#include <math.h>

#include "base/random.h"

/*
 * The cells of one cube, as its corners x + 2y + 4z. The simplices are Kuhn's: the paths along
 * edges from the lowest corner to the highest, which match across cubes and under subdivision.
 */
static const struct {
    int cells;
    int corner[6][8];
} splits[STG_SHAPES] = {
    [STG_SEGMENT] = {1, {{0, 1}}},
    [STG_TRIANGLE] = {2, {{0, 1, 3}, {0, 3, 2}}},
    [STG_QUAD] = {1, {{0, 1, 3, 2}}},
    [STG_TETRAHEDRON] =
        {6, {{0, 5, 1, 7}, {0, 1, 3, 7}, {0, 4, 5, 7}, {0, 3, 2, 7}, {0, 6, 4, 7}, {0, 2, 6, 7}}},
    [STG_HEXAHEDRON] = {1, {{0, 1, 3, 2, 4, 5, 7, 6}}},
};

/* Vertices are numbered x fastest. They lie in units of one cube until fit_box. */
typedef struct {
    const stg_grid *grid;
    const stg_box *box;
    stg_raw_mesh *raw;
    int dimension;
    int32_t stride[3];
} lattice;

int stg_cells_per_cube(stg_shape_id shape)
{
    return splits[shape].cells;
}

/*
 * A vertex moves by delta with |delta|_1 <= 2 jitter (see draw). Every Jacobian of a cell is then
 * I + D, each column of D being a mean of differences of two deltas. So |D|_1 <= 4 jitter, and no
 * Jacobian is singular below 1/4. In 1D, |D| <= 2 jitter.
 */
double stg_jitter_limit(int dimension)
{
    return dimension == 1 ? 0.5 : 0.25;
}

/* Steps through 0 <= at[c] <= last[c], x fastest. False after the last. */
static bool advance(int32_t at[3], const int32_t last[3], int32_t step)
{
    for (int c = 0; c < 3; c++) {
        at[c] += step;
        if (at[c] <= last[c])
            return true;
        at[c] = 0;
    }
    return false;
}

static int32_t vertex_at(const lattice *net, const int32_t at[3])
{
    return at[0] + at[1] * net->stride[1] + at[2] * net->stride[2];
}

static int32_t corner_offset(const lattice *net, int corner)
{
    return vertex_at(net, (const int32_t[3]){corner & 1, corner >> 1 & 1, corner >> 2});
}

static double *position(const lattice *net, int32_t vertex)
{
    return &net->raw->x[(size_t)vertex * net->dimension];
}

/* The layer of vertices on kink k of an axis. The sides of the box count as kinks -1 and count. */
static int32_t layer_of_kink(const stg_grid *grid, int c, int k)
{
    if (k < 0 || k == grid->kinks.count[c])
        return k < 0 ? 0 : grid->cubes[c];
    /* It is the nearest that the kinks before it leave free, and that leaves one for each after. */
    const int32_t cubes = grid->cubes[c] >> grid->halvings;
    int32_t layer = 0;
    for (int j = 0; j <= k; j++)
        layer = (int32_t)fmax(layer + 1, round(grid->kinks.share[c][j] * cubes));
    return (int32_t)fmin(layer, cubes - (grid->kinks.count[c] - k)) << grid->halvings;
}

int stg_grid_axis_too_coarse(const stg_grid *grid)
{
    for (int c = 0; c < stg_shapes[grid->shape].dimension; c++)
        if (grid->cubes[c] >> grid->halvings <= grid->kinks.count[c])
            return c;
    return -1;
}

static bool stays_flat(const stg_grid *grid, int c, int32_t layer)
{
    for (int k = -1; k <= grid->kinks.count[c]; k++)
        if (layer == layer_of_kink(grid, c, k))
            return true;
    return false;
}

/* From a coordinate in cubes to a share of the box, linearly from each kink to the next. */
static double share_of_box(const stg_grid *grid, int c, double x)
{
    const stg_kinks *kinks = &grid->kinks;
    int k = 0;
    while (k < kinks->count[c] && x >= layer_of_kink(grid, c, k))
        k++;
    const double from = k > 0 ? kinks->share[c][k - 1] : 0,
                 to = k < kinks->count[c] ? kinks->share[c][k] : 1;
    const int32_t first = layer_of_kink(grid, c, k - 1), last = layer_of_kink(grid, c, k);
    return x == last ? to : from + (to - from) * ((x - first) / (last - first));
}

/* Uniform on [-1, 1]^d; in 3D without the corners |delta|_1 > 2, which fold cells from 1/6 on. */
static void draw(const gsl_rng *random, int dimension, double delta[3])
{
    do {
        for (int c = 0; c < 3; c++)
            delta[c] = c < dimension ? 2 * gsl_rng_uniform(random) - 1 : 0;
    } while (fabs(delta[0]) + fabs(delta[1]) + fabs(delta[2]) > 2);
}

/* Boundary vertices slide along the boundary, and a periodic side copies the side across. */
static void place_coarse_vertex(const lattice *net, const int32_t at[3], const gsl_rng *random)
{
    const int32_t *cubes = net->grid->cubes;
    const double reach = net->grid->jitter * (1 << net->grid->halvings);
    int32_t twin[3] = {0};
    double delta[3] = {0};
    if (reach > 0)
        draw(random, net->dimension, delta);
    for (int c = 0; c < net->dimension; c++)
        twin[c] = at[c] == cubes[c] && net->box->side[c][0] == STG_PERIODIC ? 0 : at[c];
    double *x = position(net, vertex_at(net, at));
    const double *copied = position(net, vertex_at(net, twin));
    for (int c = 0; c < net->dimension; c++) {
        if (stays_flat(net->grid, c, at[c]))
            x[c] = at[c];
        else
            x[c] = copied != x ? copied[c] : at[c] + reach * delta[c];
    }
}

static stg_status place_coarse_vertices(const lattice *net, stg_error *error)
{
    const stg_grid *grid = net->grid;
    gsl_rng *random = stg_rng_seeded(gsl_rng_mt19937, grid->seed);
    STG_PROPAGATE(STG_ALLOCATED(random, error));
    /* Each size starts elsewhere in the stream. */
    const int32_t coarse_cells = net->raw->cells >> (net->dimension * grid->halvings);
    for (int32_t skip = coarse_cells; skip > 0; skip--)
        gsl_rng_get(random);
    int32_t at[3] = {0};
    do {
        place_coarse_vertex(net, at, random);
    } while (advance(at, grid->cubes, 1 << grid->halvings));
    gsl_rng_free(random);
    return STG_OK;
}

/* Puts a vertex amid its neighbours `step` away along the axes where it is new. */
static void place_fine_vertex(const lattice *net, const int32_t at[3], int32_t step)
{
    const int axes = ((at[0] & step) + 2 * (at[1] & step) + 4 * (at[2] & step)) / step;
    const bool simplices = splits[net->grid->shape].cells > 1;
    const int32_t vertex = vertex_at(net, at);
    const int32_t lowest = vertex - step * corner_offset(net, axes);
    double sum[3] = {0};
    int count = 0;
    for (int corner = 0; corner <= axes; corner++) {
        /* Among simplices it lies on an edge: the diagonal. */
        if ((corner & ~axes) || (simplices && corner != 0 && corner != axes))
            continue;
        const double *x = position(net, lowest + 2 * step * corner_offset(net, corner));
        for (int c = 0; c < net->dimension; c++)
            sum[c] += x[c];
        count++;
    }
    for (int c = 0; c < net->dimension; c++)
        position(net, vertex)[c] = sum[c] / count;
}

static void place_fine_vertices(const lattice *net)
{
    for (int level = net->grid->halvings - 1; level >= 0; level--) {
        int32_t at[3] = {0};
        while (advance(at, net->grid->cubes, 1 << level))
            place_fine_vertex(net, at, 1 << level);
    }
}

static void fit_box(const lattice *net)
{
    const stg_box *box = net->box;
    for (int32_t vertex = 0; vertex < net->raw->vertices; vertex++)
        for (int c = 0; c < net->dimension; c++) {
            double *x = &position(net, vertex)[c];
            const double share = share_of_box(net->grid, c, *x);
            *x = share == 1 ? box->high[c] : box->low[c] + share * (box->high[c] - box->low[c]);
        }
}

/* Marks the faces of a cell, given as corners of cube `at`, that lie on one side of the box. */
static void mark_side(const lattice *net, const int32_t at[3], const int *corner, int axis,
                      int high)
{
    const stg_shape *shape = &stg_shapes[net->grid->shape];
    const stg_boundary kind = net->box->side[axis][high];
    const int32_t cubes = net->grid->cubes[axis];
    if (at[axis] != (high ? cubes - 1 : 0) || kind == STG_WALL || (high && kind == STG_PERIODIC))
        return;
    for (int j = 0; j < shape->faces; j++) {
        stg_boundary_mark mark = {.kind = kind};
        bool on_side = true;
        for (int v = 0; v < shape->face_vertices; v++) {
            on_side = on_side && (corner[shape->face[j][v]] >> axis & 1) == high;
            mark.vertex[v] = vertex_at(net, at) + corner_offset(net, corner[shape->face[j][v]]);
            mark.image[v] = mark.vertex[v] + cubes * net->stride[axis];
        }
        if (on_side)
            net->raw->mark[net->raw->marks++] = mark;
    }
}

/* Like cells follow each other along a row of cubes, so that their faces do too. */
static void list_cells(const lattice *net)
{
    const stg_grid *grid = net->grid;
    const int32_t last_row[3] = {0, grid->cubes[1] - 1, grid->cubes[2] - 1};
    int32_t row[3] = {0};
    size_t cell = 0;
    do {
        for (int part = 0; part < splits[grid->shape].cells; part++)
            for (int32_t i = 0; i < grid->cubes[0]; i++, cell++) {
                const int32_t at[3] = {i, row[1], row[2]};
                const int *corner = splits[grid->shape].corner[part];
                int32_t *vertex = &net->raw->cell_vertex[cell << net->dimension];
                net->raw->shape[cell] = (uint8_t)grid->shape;
                for (int v = 0; v < stg_shapes[grid->shape].vertices; v++)
                    vertex[v] = vertex_at(net, at) + corner_offset(net, corner[v]);
                for (int side = 0; side < 2 * net->dimension; side++)
                    mark_side(net, at, corner, side / 2, side % 2);
            }
    } while (advance(row, last_row, 1));
}

static stg_status check_box(const stg_box *box, int dimension, stg_error *error)
{
    for (int c = 0; c < dimension; c++) {
        if (!(box->low[c] < box->high[c]) || !isfinite(box->high[c] - box->low[c]))
            return STG_REFUSE(error, "the box runs from %g to %g along %c", box->low[c],
                              box->high[c], "xyz"[c]);
        if ((box->side[c][0] == STG_PERIODIC) != (box->side[c][1] == STG_PERIODIC))
            return STG_REFUSE(error, "only one side of the box is periodic along %c", "xyz"[c]);
    }
    return STG_OK;
}

stg_status stg_grid_raw_mesh(const stg_grid *grid, const stg_box *box, stg_raw_mesh *raw,
                             stg_error *error)
{
    const int dimension = stg_shapes[grid->shape].dimension;
    lattice net = {grid, box, raw, dimension, {0}};
    *raw = (stg_raw_mesh){dimension, .vertices = 1, .cells = splits[grid->shape].cells,
                          .well_ordered = true};
    STG_PROPAGATE(check_box(box, dimension, error));
    for (int c = 0; c < dimension; c++) {
        net.stride[c] = raw->vertices;
        raw->vertices *= grid->cubes[c] + 1;
        raw->cells *= grid->cubes[c];
    }
    /* Room for a mark on each side of each cell in the outer layers. */
    for (int c = 0; c < dimension; c++)
        for (int high = 0; high < 2; high++)
            raw->marks += box->side[c][high] == STG_WALL ? 0 : raw->cells / grid->cubes[c];
    STG_PROPAGATE(stg_raw_mesh_allocate(raw, error));
    raw->marks = 0;
    STG_PROPAGATE(place_coarse_vertices(&net, error));
    place_fine_vertices(&net);
    fit_box(&net);
    list_cells(&net);
    return STG_OK;
}
