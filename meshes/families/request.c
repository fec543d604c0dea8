#include "meshes/families/request.h"

#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "meshes/families/distortion.h"
#include "meshes/families/map.h"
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

static stg_status plan_distortion(const char *name, stg_grid *grid, stg_error *error)
{
    if (stg_distortion_named(name))
        return stg_distortion_plan(stg_distortion_named(name), grid, error);
    stg_phrase known = {""};
    for (const stg_distortion *entry = stg_distortions; entry->name; entry++)
        known = stg_phrase_listed(known, entry->name, entry[1].name ? ", " : " or ");
    return STG_REFUSE(error, "--distort is %s, not '%s'", known.text, name);
}

/* `map` may be NULL. */
static stg_status plan_grid(const stg_mesh_request *request, const stg_box_map *map, stg_grid *grid,
                            stg_error *error)
{
    *grid = (stg_grid){.seed = request->seed, .jitter = request->jitter};
    if (map)
        grid->kinks = map->kinks;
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
    if (request->distortion)
        STG_PROPAGATE(plan_distortion(request->distortion, grid, error));
    const int axis = stg_grid_axis_too_coarse(grid);
    if (axis >= 0)
        return STG_REFUSE(error,
                          "%d cells along %c are too few to put a vertex on each corner of the "
                          "[map]: give more with --cells",
                          grid->cubes[axis], "xyz"[axis]);
    return stg_check_cell_count(cubes * stg_cells_per_cube(grid->shape), dimension,
                                request->subdivisions, error);
}

stg_status stg_mesh_request_check(const stg_mesh_request *request, stg_error *error)
{
    stg_grid grid;
    if (stg_is_family(request->name))
        return plan_grid(request, NULL, &grid, error);
    stg_phrase known = {""};
    for (const stg_family *const *family = stg_families; *family; family++)
        known = stg_phrase_listed(known, (*family)->name, family[1] ? ", " : " and ");
    if (access(request->name, F_OK) != 0)
        return STG_REFUSE(error,
                          "unknown mesh '%s': there is no such file, and the families are %s",
                          request->name, known.text);
    if (request->cells[0] != 0 || request->shape)
        return STG_REFUSE(error, "--cells and --shape do not go with a mesh file; --subdivide "
                                 "refines it");
    if (request->distortion)
        return STG_REFUSE(error, "--distort needs a mesh family: a file's mesh is used as it is");
    return STG_OK;
}

static stg_status build_distorted(const stg_distortion *distortion, const stg_grid *grid,
                                  const stg_box *box, stg_raw_mesh *raw, stg_mesh **mesh,
                                  stg_error *error)
{
    STG_PROPAGATE(stg_distort(distortion, grid, box, raw, error));
    if (stg_match_periodic_faces(raw, error) != STG_OK) {
        stg_error_prefix(error, "--distort %s cannot be periodic on this box and these cells",
                         distortion->name);
        return STG_BAD_INPUT;
    }
    const stg_status status = stg_mesh_build(raw, mesh, error);
    if (status == STG_BAD_INPUT)
        stg_error_prefix(error, "--distort %s needs more --cells or less --jitter",
                         distortion->name);
    return status;
}

static stg_status generate(const stg_mesh_request *request, const stg_box *domain, stg_mesh **mesh,
                           stg_error *error)
{
    const stg_distortion *distortion = stg_distortion_named(request->distortion);
    const stg_box box = stg_box_unmapped(domain);
    stg_status status = STG_OK;
    stg_raw_mesh raw = {0};
    stg_grid grid;
    STG_TRY(plan_grid(request, domain->map, &grid, error));
    STG_TRY(stg_family_named(request->name)->generate(grid, &box, &raw, error));
    STG_TRY(distortion ? build_distorted(distortion, &grid, &box, &raw, mesh, error)
                       : stg_mesh_build(&raw, mesh, error));
    STG_TRY(stg_mesh_subdivide(mesh, request->subdivisions, error));
    if (domain->map)
        status = stg_mesh_map(domain->map, mesh, error);
done:
    stg_raw_mesh_free(&raw);
    return status;
}

stg_status stg_mesh_create(const stg_mesh_request *request, const stg_box *box, stg_mesh **mesh,
                           stg_error *error)
{
    static const stg_box unit_box = {.high = {1, 1, 1}};
    *mesh = NULL;
    STG_PROPAGATE(stg_mesh_request_check(request, error));
    if (stg_is_family(request->name))
        return generate(request, box ? box : &unit_box, mesh, error);
    STG_PROPAGATE(stg_gmsh_read(request->name, mesh, error));
    return stg_mesh_subdivide(mesh, request->subdivisions, error);
}
