/* The installed header's view of problems and meshes. */
#include <stdlib.h>
#include <string.h>

#include "verify/case/options.h"

/* The dimension, or 0 for counts that make no mesh. */
static int dimension_of(const int cells[3])
{
    int dimension = 0;
    while (dimension < 3 && cells[dimension] > 0)
        dimension++;
    for (int c = dimension; c < 3; c++)
        if (cells[c] != 0)
            return 0;
    return dimension;
}

static stg_status check_cells(const int cells[3], stg_error *error)
{
    if (dimension_of(cells) == 0)
        return STG_REFUSE(error, "cells needs positive counts, then zeros, not %d, %d, %d",
                          cells[0], cells[1], cells[2]);
    return STG_OK;
}

stg_status stg_problem_open(const char *name, const int cells[3], stg_problem **problem,
                            stg_error *error)
{
    stg_problem_request request = stg_case_default().problem;
    request.name = name;
    STG_PROPAGATE(check_cells(cells, error));
    return stg_problem_create(&request, (int32_t[]){cells[0], cells[1], cells[2]}, problem, error);
}

stg_status stg_problem_open_riemann(const double left[3], const double right[3], double x0,
                                    double gamma, double time, const int cells[3],
                                    stg_problem **problem, stg_error *error)
{
    stg_problem_request request = {.x0 = x0, .gamma = gamma, .time = time};
    memcpy(request.left, left, sizeof request.left);
    memcpy(request.right, right, sizeof request.right);
    STG_PROPAGATE(check_cells(cells, error));
    return stg_problem_create(&request, (int32_t[]){cells[0], cells[1], cells[2]}, problem, error);
}

stg_problem_info stg_problem_describe(const stg_problem *problem)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    return (stg_problem_info){facts->gas.gamma, facts->time, facts->speed, facts->has_exact};
}

stg_status stg_problem_average(const stg_problem *problem, const stg_mesh *mesh, double time,
                               double *rho, double *e, double *p, double (*u)[3], stg_error *error)
{
    if (mesh->dimension != stg_problem_about(problem)->dimension)
        return STG_REFUSE(error, "the mesh and the problem differ in dimension");
    if (!(time == 0 || (time > 0 && stg_problem_about(problem)->has_exact)))
        return STG_REFUSE(error, "this problem has no exact solution at time %g", time);
    stg_means means = {.u = calloc((size_t)mesh->faces * (size_t)mesh->dimension, sizeof(double))};
    STG_PROPAGATE(STG_ALLOCATED(means.u, error));
    means.rho = rho;
    means.e = e;
    means.p = p;
    const stg_status status = time == 0 ? stg_problem_initial(problem, mesh, &means, error)
                                        : stg_problem_means(problem, mesh, time, &means, error);
    for (int32_t f = 0; f < mesh->faces; f++)
        for (int c = 0; c < 3; c++)
            u[f][c] = c < mesh->dimension ? means.u[f * mesh->dimension + c] : 0;
    free(means.u);
    return status;
}

stg_status stg_mesh_generate(const stg_problem *problem, const char *family, const char *shape,
                             const int cells[3], unsigned seed, double jitter, stg_mesh **mesh,
                             stg_error *error)
{
    static const stg_box unit_box = {.high = {1, 1, 1}};
    STG_PROPAGATE(check_cells(cells, error));
    if (problem && dimension_of(cells) != stg_problem_about(problem)->dimension)
        return STG_REFUSE(error, "the mesh and the problem differ in dimension");
    if (!stg_is_family(family))
        return STG_REFUSE(error, "unknown mesh family '%s'", family);
    const stg_mesh_request request = {
        family, shape, {cells[0], cells[1], cells[2]}, .seed = seed, .jitter = jitter};
    return stg_mesh_create(&request, problem ? &stg_problem_about(problem)->box : &unit_box, mesh,
                           error);
}

stg_mesh_info stg_mesh_describe(const stg_mesh *mesh)
{
    const stg_regularity regularity = stg_mesh_regularity(mesh);
    return (stg_mesh_info){mesh->dimension, mesh->cells,       mesh->faces,
                           regularity.h,    regularity.theta1, regularity.theta2};
}

stg_cell_info stg_mesh_cell(const stg_mesh *mesh, int cell)
{
    const stg_shape *shape = stg_cell_shape(mesh, cell);
    stg_cell_info info = {
        .volume = mesh->volume[cell], .faces = shape->faces, .dual_faces = shape->dual_faces};
    stg_cell_centre(mesh, cell, info.centre);
    memcpy(info.opposite, shape->opposite, sizeof info.opposite);
    memcpy(info.dual, shape->dual, sizeof info.dual);
    for (int j = 0; j < shape->faces; j++) {
        info.face[j] = stg_face_of(mesh, cell, j);
        info.sign[j] = stg_sign_of(mesh, cell, j) > 0 ? 1 : -1;
    }
    return info;
}

stg_face_info stg_mesh_face(const stg_mesh *mesh, int face)
{
    stg_face_info info = {stg_kind_of_face(mesh, face),
                          .cell = {mesh->face_cell[0][face], mesh->face_cell[1][face]}};
    stg_face_centre(mesh, face, info.centre);
    for (int c = 0; c < mesh->dimension; c++)
        info.area[c] = mesh->area[c][face];
    return info;
}
