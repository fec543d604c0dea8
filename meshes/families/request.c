#include "meshes/families/request.h"

#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "meshes/families/subdivide.h"
#include "meshes/files/gmsh.h"

static stg_status choose_shape(const char *name, int dimension, stg_shape_id *shape,
                               stg_error *error)
{
    static const stg_shape_id usual[] = {STG_SEGMENT, STG_QUAD, STG_HEXAHEDRON};
    static const char *const choices[] = {"segment", "quad or triangle",
                                          "hexahedron or tetrahedron"};
    *shape = usual[dimension - 1];
    for (stg_shape_id id = 0; name && id < STG_SHAPES; id++)
        if (strcmp(stg_shapes[id].name, name) == 0 && stg_shapes[id].dimension == dimension) {
            *shape = id;
            return STG_OK;
        }
    return name ? STG_REFUSE(error, "--cells gives %d dimension%s, where the shape is %s, not '%s'",
                             dimension, dimension > 1 ? "s" : "", choices[dimension - 1], name)
                : STG_OK;
}

static stg_status plan_grid(const stg_mesh_request *request, stg_grid *grid, stg_error *error)
{

    *grid = (stg_grid){.seed = request->seed, .jitter = request->jitter};
    int dimension = 0;
    double cubes = 1;
    for (; dimension < 3 && request->cells[dimension] > 0; dimension++) {
        grid->cubes[dimension] = request->cells[dimension];
        cubes *= request->cells[dimension];
    }
    if (dimension == 0 || memcmp(grid->cubes, request->cells, sizeof grid->cubes) != 0)
        return STG_REFUSE(error, "a %s mesh needs --cells, such as 400, 64x8 or 32x4x4",
                          request->name);
    STG_PROPAGATE(choose_shape(request->shape, dimension, &grid->shape, error));
    if (!(request->jitter >= 0 && request->jitter < stg_jitter_limit(dimension)))
        return STG_REFUSE(error, "a jitter of %g could fold cells: in %dD it must be below %g",
                          request->jitter, dimension, stg_jitter_limit(dimension));

    return stg_check_cell_count(cubes * stg_cells_per_cube(grid->shape), dimension,
                                request->subdivisions, error);
}

stg_status stg_mesh_request_check(const stg_mesh_request *request, stg_error *error)
{
    stg_grid grid;
    if (stg_is_family(request->name))
        return plan_grid(request, &grid, error);
    stg_phrase known = {""};
    for (const stg_family *const *family = stg_families; *family; family++)
        known = stg_phrase_of("%s%s%s", known.text,
                              family == stg_families ? ""
                              : family[1]            ? ", "
                                                     : " and ",
                              (*family)->name);
    if (access(request->name, F_OK) != 0)
        return STG_REFUSE(error,
                          "unknown mesh '%s': there is no such file, and the families are %s",
                          request->name, known.text);
    if (request->cells[0] != 0 || request->shape)
        return STG_REFUSE(error, "--cells and --shape do not go with a mesh file; --subdivide "
                                 "refines it");
    return STG_OK;
}

static stg_status generate(const stg_mesh_request *request, const stg_box *box, stg_mesh **mesh,
                           stg_error *error)
{
    static const stg_box unit_box = {.high = {1, 1, 1}};
    stg_status status = STG_OK;
    stg_raw_mesh raw = {0};
    stg_grid grid;
    STG_TRY(plan_grid(request, &grid, error));
    STG_TRY(stg_family_named(request->name)->generate(grid, box ? box : &unit_box, &raw, error));
    status = stg_mesh_build(&raw, mesh, error);
done:
    stg_raw_mesh_free(&raw);
    return status;
}

stg_status stg_mesh_create(const stg_mesh_request *request, const stg_box *box, stg_mesh **mesh,
                           stg_error *error)
{
    *mesh = NULL;
    STG_PROPAGATE(stg_mesh_request_check(request, error));
    STG_PROPAGATE(stg_is_family(request->name) ? generate(request, box, mesh, error)
                                               : stg_gmsh_read(request->name, mesh, error));
    return stg_mesh_subdivide(mesh, request->subdivisions, error);
}
