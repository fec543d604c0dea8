/* Areas, volumes, centres and the paper's measures of regularity. */
#include "meshes/build.h"

/* A cell thinner than this, relative to its width, is flat to within its coordinates' rounding. */
static const double flat = 1e-12;
/* Between these widths, the square of a face's area is a normal double. */
static const double narrowest = 1e-60, widest = 1e60;

/* The outward area vector of face j, whose `count` vertices lie at x[turn[0]], x[turn[1]]... */
static inline stg_xyz area_vector(const stg_xyz *x, const int *turn, int count, int j)
{
    if (count == 1)
        return (stg_xyz){j == 0 ? -1 : 1, 0, 0};
    if (count == 2)
        return (stg_xyz){x[turn[1]].y - x[turn[0]].y, x[turn[0]].x - x[turn[1]].x, 0};
    /* Half the cross product of the diagonals; a triangle's fourth vertex is its first. */
    return xyz_times(0.5, xyz_cross(xyz_minus(x[turn[2]], x[turn[0]]),
                                    xyz_minus(x[turn[3 % count]], x[turn[1]])));
}

stg_xyz stg_side_area(const stg_mesh *mesh, int32_t side)
{
    int32_t vertex[4];
    stg_xyz x[4] = {{0}};
    const int j = stg_side_local(side);
    const int count = stg_face_vertices(mesh, stg_side_cell(side), j, vertex);
    int lowest = 0;
    for (int v = 0; v < count; v++) {
        x[v] = xyz_of_vertex(&mesh->outline, vertex[v]);
        lowest = vertex[v] < vertex[lowest] ? v : lowest;
    }
    /* Starting a triangle at its lowest vertex makes the rounding the same from either side. */
    static const int turns[] = {0, 1, 2, 0, 1};
    static const int plain[] = {0, 1, 2, 3};
    return area_vector(x, count == 3 ? &turns[lowest] : plain, count, j);
}

typedef struct {
    double volume;
    double least_cone; /* the smallest volume of a cone from the centre to a face */
    double width;
} cell_size;

/* |K| = (1/d) sum x_sigma . A_{K,sigma}, with x measured from the cell's centre. */
static cell_size size_of_cell(const stg_mesh *mesh, int32_t cell)
{
    const stg_shape *shape = stg_cell_shape(mesh, cell);
    const int32_t *vertex = stg_cell_vertices(mesh, cell);
    const stg_xyz first = xyz_of_vertex(&mesh->outline, vertex[0]);
    stg_xyz x[8] = {{0}};
    stg_xyz sum = {0};
    double reach = 0;
    for (int v = 1; v < shape->vertices; v++) {
        x[v] = xyz_minus(xyz_of_vertex(&mesh->outline, vertex[v]), first);
        sum = xyz_plus(sum, x[v]);
        reach = xyz_dot(x[v], x[v]) > reach ? xyz_dot(x[v], x[v]) : reach;
    }
    const int count = shape->face_vertices;
    const stg_xyz centres = xyz_times((double)count / shape->vertices, sum);
    double total = 0;
    double least = INFINITY;
    for (int j = 0; j < shape->faces; j++) {
        stg_xyz arms = xyz_times(-1, centres);
        for (int v = 0; v < count; v++)
            arms = xyz_plus(arms, x[shape->face[j][v]]);
        const double cone = xyz_dot(arms, area_vector(x, shape->face[j], count, j));
        total += cone;
        least = cone < least ? cone : least;
    }
    const int divisor = count * mesh->dimension;
    return (cell_size){total / divisor, least / divisor, sqrt(reach)};
}

static void mirror_cell(stg_mesh *mesh, int32_t cell)
{
    static const int swaps[STG_SHAPES][2][2] = {[STG_SEGMENT] = {{0, 1}},
                                                [STG_TRIANGLE] = {{1, 2}},
                                                [STG_QUAD] = {{1, 3}},
                                                [STG_TETRAHEDRON] = {{1, 2}},
                                                [STG_HEXAHEDRON] = {{1, 3}, {5, 7}}};
    int32_t *vertex = mesh->outline.cell_vertex + ((size_t)cell << mesh->dimension);
    for (int i = 0; i < 2; i++) {
        const int *pair = swaps[mesh->outline.shape[cell]][i];
        const int32_t kept = vertex[pair[0]];
        vertex[pair[0]] = vertex[pair[1]];
        vertex[pair[1]] = kept;
    }
}

/* NULL for a sound cell. */
static const char *fault_of(cell_size size, int dimension)
{
    double negligible = flat;
    for (int c = 0; c < dimension; c++)
        negligible *= size.width;
    if (size.width > widest || (size.width > 0 && size.width < narrowest))
        return "is not between 1e-60 and 1e60 wide";
    if (size.least_cone > negligible)
        return NULL;
    if (size.volume <= negligible && size.least_cone >= -negligible)
        return "is degenerate: it has zero volume";
    return "is folded: a face does not look away from its centre";
}

stg_status stg_measure_cells(stg_mesh *mesh, stg_error *error)
{
    for (int32_t cell = 0; cell < mesh->cells; cell++) {
        cell_size size = size_of_cell(mesh, cell);
        if (size.volume < 0) {
            mirror_cell(mesh, cell);
            size = size_of_cell(mesh, cell);
        }
        const char *fault = fault_of(size, mesh->dimension);
        if (fault)
            return STG_REFUSE(error, "cell %lld %s", stg_cell_label(mesh, cell), fault);
        mesh->volume[cell] = size.volume;
    }
    return STG_OK;
}

static void mean_of_vertices(const stg_mesh *mesh, const int32_t *vertex, int count, double x[3])
{
    stg_xyz sum = {0};
    for (int v = 0; v < count; v++)
        sum = xyz_plus(sum, xyz_of_vertex(&mesh->outline, vertex[v]));
    x[0] = sum.x / count;
    x[1] = sum.y / count;
    x[2] = sum.z / count;
}

void stg_cell_centre(const stg_mesh *mesh, int32_t cell, double x[3])
{
    mean_of_vertices(mesh, stg_cell_vertices(mesh, cell), stg_cell_shape(mesh, cell)->vertices, x);
}

void stg_face_centre(const stg_mesh *mesh, int32_t face, double x[3])
{
    int32_t vertex[4];
    const int count =
        stg_face_vertices(mesh, mesh->face_cell[0][face], mesh->face_local[0][face], vertex);
    mean_of_vertices(mesh, vertex, count, x);
}

double stg_cell_diameter(const stg_mesh *mesh, int32_t cell)
{
    const int32_t *vertex = stg_cell_vertices(mesh, cell);
    stg_xyz x[8];
    double longest = 0;
    for (int v = 0; v < stg_cell_shape(mesh, cell)->vertices; v++) {
        x[v] = xyz_of_vertex(&mesh->outline, vertex[v]);
        for (int w = 0; w < v; w++) {
            const stg_xyz chord = xyz_minus(x[v], x[w]);
            longest = xyz_dot(chord, chord) > longest ? xyz_dot(chord, chord) : longest;
        }
    }
    return sqrt(longest);
}

double stg_face_measure(const stg_mesh *mesh, int32_t face)
{
    double square = 0;
    for (int c = 0; c < mesh->dimension; c++)
        square += mesh->area[c][face] * mesh->area[c][face];
    return sqrt(square);
}

double stg_dual_volume(const stg_mesh *mesh, int32_t face)
{
    double volume = 0;
    for (int side = 0; side < 2; side++) {
        const int32_t cell = mesh->face_cell[side][face];
        if (cell >= 0)
            volume += mesh->volume[cell] / stg_cell_shape(mesh, cell)->faces;
    }
    return volume;
}

static double larger(double a, double b)
{
    return a > b ? a : b;
}

void stg_mesh_bounds(const stg_mesh *mesh, stg_box *box)
{
    /* Through the cells, as a file may list vertices that no cell uses. */
    stg_vertex_position(mesh, stg_cell_vertices(mesh, 0)[0], box->low);
    stg_vertex_position(mesh, stg_cell_vertices(mesh, 0)[0], box->high);
    for (int32_t cell = 0; cell < mesh->cells; cell++)
        for (int v = 0; v < stg_cell_shape(mesh, cell)->vertices; v++) {
            double x[3];
            stg_vertex_position(mesh, stg_cell_vertices(mesh, cell)[v], x);
            for (int c = 0; c < 3; c++) {
                box->low[c] = x[c] < box->low[c] ? x[c] : box->low[c];
                box->high[c] = larger(x[c], box->high[c]);
            }
        }
}

/* max (h_K + h_L) over the cell's neighbours L, or 0 if it has none. */
static double widest_pair(const stg_mesh *mesh, int32_t K, double h_K)
{
    double pair = 0;
    for (int j = 0; j < stg_cell_shape(mesh, K)->faces; j++) {
        const size_t slot = stg_side_slot(mesh, stg_side(K, j));
        const int32_t L = mesh->face_cell[mesh->cell_sign[slot] > 0][mesh->cell_face[slot]];
        if (L >= 0)
            pair = larger(pair, h_K + stg_cell_diameter(mesh, L));
    }
    return pair;
}

stg_regularity stg_mesh_regularity(const stg_mesh *mesh)
{
    stg_regularity found = {.theta1 = 1};
    double lost = 0; /* Kahan's compensation */
    for (int32_t K = 0; K < mesh->cells; K++) {
        const double term = mesh->volume[K] - lost;
        const double sum = found.measure + term;
        lost = (sum - found.measure) - term;
        found.measure = sum;
        found.h = larger(found.h, stg_cell_diameter(mesh, K));
    }
    /* theta1 = max |K| / |L| over neighbours. */
    for (int32_t face = 0; face < mesh->internal_faces; face++) {
        const double K = mesh->volume[mesh->face_cell[0][face]];
        const double L = mesh->volume[mesh->face_cell[1][face]];
        found.theta1 = larger(found.theta1, larger(K / L, L / K));
    }
    /* theta2 = max_K (sum |sigma| / |K|) max_L (h_K + h_L). */
    double steepest = 0;
    for (int32_t K = 0; K < mesh->cells; K++) {
        double surface = 0;
        for (int j = 0; j < stg_cell_shape(mesh, K)->faces; j++)
            surface += stg_face_measure(mesh, mesh->cell_face[stg_side_slot(mesh, stg_side(K, j))]);
        const double ratio = surface / mesh->volume[K];
        steepest = larger(steepest, ratio);
        if (ratio * 2 * found.h > found.theta2) /* few cells can still raise it */
            found.theta2 =
                larger(found.theta2, ratio * widest_pair(mesh, K, stg_cell_diameter(mesh, K)));
    }
    found.thinnest = 2 / steepest;
    return found;
}
