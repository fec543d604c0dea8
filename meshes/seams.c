/* Sorts the faces' centres along one direction, and tries each face on the centres in its span. */
#include "meshes/seams.h"

#include <stdlib.h>

#include "meshes/build.h"

/* The widest gap that counts as touching, relative to the thickness of the face's cell. */
static const double touching = 1e-6;

typedef struct {
    double along;
    stg_xyz centre;
    int32_t face;
} probe;

typedef struct {
    int corners;
    stg_xyz x[4], normal;
    double gap;
} polygon;

static int compare_probes(const void *left, const void *right)
{
    const probe *a = left;
    const probe *b = right;
    return a->along != b->along ? (a->along > b->along) - (a->along < b->along) : a->face - b->face;
}

static polygon polygon_of(const stg_mesh *mesh, int32_t face)
{
    const int32_t cell = mesh->face_cell[0][face];
    const int j = (int)mesh->face_local[0][face];
    const double measure = stg_face_measure(mesh, face);
    int32_t vertex[4];
    polygon shape = {.corners = stg_face_vertices(mesh, cell, j, vertex),
                     .normal = xyz_times(1 / measure, stg_side_area(mesh, stg_side(cell, j))),
                     .gap = touching * mesh->volume[cell] / measure};
    for (int v = 0; v < shape.corners; v++)
        shape.x[v] = xyz_of_vertex(&mesh->outline, vertex[v]);
    return shape;
}

static bool covers(const polygon *shape, stg_xyz centre, stg_xyz point)
{
    if (fabs(xyz_dot(xyz_minus(point, centre), shape->normal)) > shape->gap)
        return false;
    for (int v = 0; shape->corners > 1 && v < shape->corners; v++) {
        const stg_xyz edge = xyz_minus(shape->x[(v + 1) % shape->corners], shape->x[v]);
        const stg_xyz inwards = shape->corners == 2 ? edge : xyz_cross(shape->normal, edge);
        if (xyz_dot(xyz_minus(point, shape->x[v]), inwards) < 0)
            return false;
    }
    return true;
}

static bool covers_another(const stg_mesh *mesh, const probe *probes, size_t count, size_t own)
{
    const polygon shape = polygon_of(mesh, probes[own].face);
    double reach = 0;
    for (int v = 0; v < shape.corners; v++)
        reach = fmax(reach, fabs(xyz_along_slant(shape.x[v]) - probes[own].along));
    reach += shape.gap;
    size_t i = own;
    while (i > 0 && probes[own].along - probes[i - 1].along <= reach)
        i--;
    for (; i < count && probes[i].along - probes[own].along <= reach; i++)
        if (i != own && covers(&shape, probes[own].centre, probes[i].centre))
            return true;
    return false;
}

stg_status stg_find_seam(const stg_mesh *mesh, const int32_t *faces, size_t count, int32_t *seam,
                         stg_error *error)
{
    *seam = -1;
    probe *probes = calloc(count + 1, sizeof *probes);
    STG_PROPAGATE(STG_ALLOCATED(probes, error));
    for (size_t i = 0; i < count; i++) {
        double x[3];
        stg_face_centre(mesh, faces[i], x);
        const stg_xyz centre = {x[0], x[1], x[2]};
        probes[i] = (probe){xyz_along_slant(centre), centre, faces[i]};
    }
    qsort(probes, count, sizeof *probes, compare_probes);
    for (size_t i = 0; i < count && *seam < 0; i++)
        if (covers_another(mesh, probes, count, i))
            *seam = probes[i].face;
    free(probes);
    return STG_OK;
}
