#include "meshes/measure.h"

#include "meshes/geometry.h"
#include "meshes/sides.h"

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
        x[v] = xyz_of_vertex(&mesh->raw, vertex[v]);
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
    const stg_xyz first = xyz_of_vertex(&mesh->raw, vertex[0]);
    stg_xyz x[8] = {{0}};
    stg_xyz sum = {0};
    double reach = 0;
    for (int v = 1; v < shape->vertices; v++) {
        x[v] = xyz_minus(xyz_of_vertex(&mesh->raw, vertex[v]), first);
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
    int32_t *vertex = mesh->raw.cell_vertex + ((size_t)cell << mesh->dimension);
    for (int i = 0; i < 2; i++) {
        const int *pair = swaps[mesh->raw.shape[cell]][i];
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
            return STG_REFUSE(error, "cell %lld %s, near %s", stg_cell_label(mesh, cell), fault,
                              stg_cell_place(mesh, cell).text);
        mesh->volume[cell] = size.volume;
    }
    return STG_OK;
}
