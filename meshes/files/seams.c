#include "meshes/files/seams.h"

#include <stdlib.h>

#include "meshes/measure.h"
#include "meshes/point_tree.h"
#include "meshes/sides.h"

/* The widest gap that counts as touching, relative to the thickness of the face's cell. */
static const double touching = 1e-6;

/* The thin slab that a face covers. */
static stg_region slab_of(const stg_mesh *mesh, int32_t face, stg_xyz centre)
{
    const int32_t cell = mesh->face_cell[0][face];
    const int j = (int)mesh->face_local[0][face];
    const double measure = stg_face_measure(mesh, face);
    const double gap = touching * mesh->volume[cell] / measure;
    const stg_xyz normal = xyz_times(1 / measure, stg_side_area(mesh, stg_side(cell, j)));
    stg_region slab = {2, {{centre, normal, gap}, {centre, xyz_times(-1, normal), gap}}, face};
    int32_t vertex[4];
    const int corners = stg_face_vertices(mesh, cell, j, vertex);
    for (int v = 0; corners > 1 && v < corners; v++) {
        const stg_xyz x = xyz_of_vertex(&mesh->raw, vertex[v]);
        const stg_xyz edge = xyz_minus(xyz_of_vertex(&mesh->raw, vertex[(v + 1) % corners]), x);
        slab.side[slab.count++] =
            (stg_half_space){x, corners == 2 ? edge : xyz_cross(normal, edge), 0};
    }
    return slab;
}

stg_status stg_find_seam(const stg_mesh *mesh, const int32_t *faces, size_t count, int32_t *seam,
                         stg_error *error)
{
    *seam = -1;
    stg_tree_point *centres = calloc(count + 1, sizeof *centres);
    STG_PROPAGATE(STG_ALLOCATED(centres, error));
    for (size_t i = 0; i < count; i++) {
        double x[3];
        stg_face_centre(mesh, faces[i], x);
        centres[i] = (stg_tree_point){{x[0], x[1], x[2]}, .id = faces[i]};
    }
    stg_point_tree_build(centres, count);
    for (size_t i = 0; i < count && *seam < 0; i++) {
        const stg_region slab = slab_of(mesh, centres[i].id, centres[i].x);
        if (stg_point_tree_find(centres, count, &slab) >= 0)
            *seam = centres[i].id;
    }
    free(centres);
    return STG_OK;
}
