#include "meshes/files/gmsh/boundary.h"

#include <stdlib.h>
#include <string.h>

#include "meshes/files/gmsh/names.h"
#include "meshes/files/seams.h"

static int compare_faces(const void *a, const void *b)
{
    return stg_compare_vertices(((const stg_gmsh_face *)a)->vertex,
                                ((const stg_gmsh_face *)b)->vertex);
}

stg_gmsh_face *stg_gmsh_face_from(const stg_gmsh_boundary *all, const int32_t sorted[4])
{
    size_t low = 0, high = all->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (stg_compare_vertices(all->faces[middle].vertex, sorted) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return &all->faces[low];
}

stg_gmsh_face *stg_gmsh_find_face(const stg_gmsh_boundary *all, const int32_t *vertex)
{
    int32_t sorted[4] = {0};
    memcpy(sorted, vertex, all->corners * sizeof *vertex);
    stg_sort_vertices(sorted, all->corners);
    stg_gmsh_face *face = stg_gmsh_face_from(all, sorted);
    return face < all->faces + all->count && stg_compare_vertices(face->vertex, sorted) == 0 ? face
                                                                                             : NULL;
}

/* Named elements that are no boundary face, such as an interface between regions, do nothing. */
static void apply_names(const stg_gmsh_boundary *all)
{
    const stg_gmsh_contents *file = all->file;
    const int dimension = all->mesh->dimension - 1;
    for (size_t i = 0; i < file->elements[dimension].count; i++) {
        const stg_gmsh_element *element = &file->elements[dimension].item[i];
        int32_t vertex[4] = {0};
        for (int v = 0; v < element->nodes; v++)
            vertex[v] = file->nodes.item[element->node[v]].vertex;
        stg_gmsh_face *face =
            element->nodes == all->corners ? stg_gmsh_find_face(all, vertex) : NULL;
        if (!face)
            continue;
        const stg_gmsh_group group = stg_gmsh_group_of(file, dimension, element);
        face->roles |= group.roles;
        face->side = group.side > face->side ? group.side : face->side;
    }
}

stg_status stg_gmsh_list_boundary(stg_gmsh_boundary *all, stg_error *error)
{
    const stg_mesh *mesh = all->mesh;
    all->corners = stg_cell_shape(mesh, 0)->face_vertices;
    all->count = (size_t)mesh->wall_faces;
    all->faces = calloc(all->count + 1, sizeof *all->faces);
    free(all->raw->mark);
    all->raw->mark = calloc(all->count + 1, sizeof *all->raw->mark);
    STG_PROPAGATE(STG_ALLOCATED(all->faces && all->raw->mark, error));
    for (size_t i = 0; i < all->count; i++) {
        const int32_t face = mesh->internal_faces + (int32_t)i;
        all->faces[i] = (stg_gmsh_face){.face = face};
        stg_face_vertices(mesh, mesh->face_cell[0][face], mesh->face_local[0][face],
                          all->faces[i].vertex);
        stg_sort_vertices(all->faces[i].vertex, all->corners);
    }
    qsort(all->faces, all->count, sizeof *all->faces, compare_faces);
    apply_names(all);
    return STG_OK;
}

stg_status stg_gmsh_refuse_face(const stg_gmsh_boundary *all, int32_t face, const char *fault,
                                stg_error *error)
{
    double x[3];
    stg_face_centre(all->mesh, face, x);
    return STG_REFUSE(error, "the boundary face at (%g, %g, %g) %s", x[0], x[1], x[2], fault);
}

static stg_status mark_far_field(const stg_gmsh_boundary *all, stg_error *error)
{
    for (const stg_gmsh_face *face = all->faces; face < all->faces + all->count; face++) {
        const int32_t kinds = face->roles & ~STG_ROLE_OUTLET;
        if (kinds & (kinds - 1))
            return stg_gmsh_refuse_face(all, face->face, "has physical names of two kinds", error);
        if (face->roles == STG_ROLE_PERIODIC && !face->partner)
            return stg_gmsh_refuse_face(
                all, face->face,
                "is named periodic, but has no match: give a Periodic link, or name two sides that "
                "a translation matches node for node, such as periodic_0_l and periodic_0_r",
                error);
        if (kinds == STG_ROLE_FAR_FIELD) {
            stg_boundary_mark *mark = &all->raw->mark[all->raw->marks++];
            mark->kind = face->roles & STG_ROLE_OUTLET ? STG_OUTFLOW : STG_FAR_FIELD;
            memcpy(mark->vertex, face->vertex, sizeof mark->vertex);
        }
    }
    return STG_OK;
}

/* Parts that touch without sharing their faces would be cut off by walls that nobody asked for. */
static stg_status refuse_seams(const stg_gmsh_boundary *all, stg_error *error)
{
    int32_t *unnamed = calloc(all->count + 1, sizeof *unnamed);
    STG_PROPAGATE(STG_ALLOCATED(unnamed, error));
    size_t count = 0;
    for (size_t i = 0; i < all->count; i++)
        if (all->faces[i].roles == 0 && all->faces[i].partner == NULL)
            unnamed[count++] = all->faces[i].face;
    int32_t seam = -1;
    const stg_status status = stg_find_seam(all->mesh, unnamed, count, &seam, error);
    free(unnamed);
    if (seam < 0)
        return status;
    return stg_gmsh_refuse_face(
        all, seam,
        "lies against another: the mesh is not conforming (a hanging node, or parts "
        "that Coherence has not joined). Name it wall if it is a thin wall",
        error);
}

stg_status stg_gmsh_finish_boundary(const stg_gmsh_boundary *all, stg_error *error)
{
    STG_PROPAGATE(mark_far_field(all, error));
    return refuse_seams(all, error);
}
