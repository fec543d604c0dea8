#include "meshes/families/request.h"

#include <string.h>
#include <unistd.h>

#include "meshes/families/grid.h"
#include "meshes/families/subdivide.h"
#include "meshes/files/gmsh.h"

enum { CARTESIAN, PERTURBED, REFINED };

const stg_family stg_families[] = {
    [CARTESIAN] = {"cartesian", "equal boxes, or the simplices that split them"},
    [PERTURBED] = {"perturbed", "vertices moved at random, afresh for each size"},
    [REFINED] = {"refined", "one random coarse mesh, subdivided"},
    {0}};

/* -1 for any other name. */
static int family_of(const char *name)
{
    for (int family = 0; stg_families[family].name; family++)
        if (strcmp(stg_families[family].name, name) == 0)
            return family;
    return -1;
}

bool stg_is_family(const char *name)
{
    return family_of(name) >= 0;
}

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

/* Halves the sides while all are even, the smallest is at least 4 and the largest at least 8. */
static int count_halvings(const int32_t cubes[3], int dimension)
{
    for (int halvings = 0;; halvings++) {
        bool long_enough = false;
        for (int c = 0; c < dimension; c++) {
            const int32_t side = cubes[c] >> halvings;
            if (side % 2 != 0 || side < 4)
                return halvings;
            long_enough = long_enough || side >= 8;
        }
        if (!long_enough)
            return halvings;
    }
}

static stg_status plan_grid(const stg_mesh_request *request, stg_grid *grid, stg_error *error)
{
    const int family = family_of(request->name);
    *grid = (stg_grid){.seed = request->seed, .jitter = family == CARTESIAN ? 0 : request->jitter};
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
    grid->halvings = family == REFINED ? count_halvings(grid->cubes, dimension) : 0;
    return stg_check_cell_count(cubes * stg_cells_per_cube(grid->shape), dimension,
                                request->subdivisions, error);
}

stg_status stg_mesh_request_check(const stg_mesh_request *request, stg_error *error)
{
    stg_grid grid;
    if (stg_is_family(request->name))
        return plan_grid(request, &grid, error);
    if (access(request->name, F_OK) != 0)
        return STG_REFUSE(error,
                          "unknown mesh '%s': there is no such file, and the families are "
                          "cartesian, perturbed and refined",
                          request->name);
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
    STG_TRY(stg_grid_raw_mesh(&grid, box ? box : &unit_box, &raw, error));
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
