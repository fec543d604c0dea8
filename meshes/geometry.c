#include "meshes/geometry.h"

#include "meshes/vector.h"

static void mean_of_vertices(const stg_mesh *mesh, const int32_t *vertex, int count, double x[3])
{
    stg_xyz sum = {0};
    for (int v = 0; v < count; v++)
        sum = xyz_plus(sum, xyz_of_vertex(&mesh->raw, vertex[v]));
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

stg_phrase stg_place_of(int dimension, const double x[3])
{
    stg_phrase place = {""};
    for (int c = 0; c < dimension && c < 3; c++)
        place = stg_phrase_listed(place, stg_phrase_of("%c = %.6g", "xyz"[c], x[c]).text, ", ");
    return place;
}

stg_phrase stg_cell_place(const stg_mesh *mesh, int32_t cell)
{
    double x[3];
    stg_cell_centre(mesh, cell, x);
    return stg_place_of(mesh->dimension, x);
}

double stg_cell_diameter(const stg_mesh *mesh, int32_t cell)
{
    const int32_t *vertex = stg_cell_vertices(mesh, cell);
    stg_xyz x[8];
    double longest = 0;
    for (int v = 0; v < stg_cell_shape(mesh, cell)->vertices; v++) {
        x[v] = xyz_of_vertex(&mesh->raw, vertex[v]);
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
        const int32_t L = stg_neighbour_of(mesh, K, j).cell;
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
            surface += stg_face_measure(mesh, stg_face_of(mesh, K, j));
        const double ratio = surface / mesh->volume[K];
        steepest = larger(steepest, ratio);
        if (ratio * 2 * found.h > found.theta2) /* few cells can still raise it */
            found.theta2 =
                larger(found.theta2, ratio * widest_pair(mesh, K, stg_cell_diameter(mesh, K)));
    }
    found.thinnest = 2 / steepest;
    return found;
}
