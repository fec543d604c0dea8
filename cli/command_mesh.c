#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "base/json.h"
#include "cli/cli.h"
#include "meshes/files/gmsh.h"
#include "meshes/files/vtk.h"
#include "reports/terminal/print.h"
#include "verify/case/setup.h"
#include "verify/record/mesh_record.h"

static const stg_option options[] = {
    {"out", "FILE", "write the mesh for ParaView (.vtu or .vtk) or Gmsh (.msh)"},
    {"plot-data", NULL, "keep a 2D mesh's vertices and cells in the JSON record"},
    {0}};

static stg_status check_output(const char *path, stg_error *error)
{
    const char *dot = strrchr(path, '.');
    if (!stg_is_vtk_path(path) && !(dot && strcasecmp(dot, ".msh") == 0))
        return STG_REFUSE(error, "--out needs a name that ends in .vtu, .vtk or .msh, not '%s'",
                          path);
    return stg_output_probe(path, error);
}

static stg_status write_mesh(const char *path, const stg_mesh *mesh, stg_error *error)
{
    const stg_cell_field volume = {"volume", 1, mesh->volume};
    return stg_is_vtk_path(path)
               ? stg_vtk_write(path, &(stg_vtk_contents){mesh, &volume, 1, .time = NAN}, error)
               : stg_gmsh_write(path, mesh, error);
}

/* With no problem a family fills the unit box, or with --aspect the box that a tube would have. */
static stg_status create_bare_mesh(const stg_case *spec, stg_mesh **mesh, stg_error *error)
{
    const int32_t *cells = spec->mesh.cells;
    stg_box box = {.high = {1, 1, 1}};
    if (!isnan(spec->problem.aspect) && cells[1] == 0)
        return STG_REFUSE(error, "--aspect needs a mesh family in 2D or 3D");
    for (int c = 1; c < 3 && !isnan(spec->problem.aspect); c++)
        box.high[c] = (double)cells[c] / cells[0] / spec->problem.aspect;
    return stg_mesh_create(&spec->mesh, &box, mesh, error);
}

/* The mesh that a run of this case would use. */
static stg_status create_mesh(stg_case *spec, stg_mesh **mesh, stg_error *error)
{
    stg_problem *problem = NULL;
    const stg_status status = stg_names_problem(&spec->problem)
                                  ? stg_case_pose(spec, &problem, mesh, error)
                                  : create_bare_mesh(spec, mesh, error);
    stg_problem_free(problem);
    return status;
}

static json_t *describe_request(const stg_case *spec, const stg_mesh *mesh)
{
    const stg_mesh_request *request = &spec->mesh;
    json_t *about = json_pack("{so ss si si}", "mesh", stg_json_string(request->name), "shape",
                              stg_cell_shape(mesh, 0)->name, "dimension", mesh->dimension,
                              "subdivisions", request->subdivisions);
    if (stg_cell_shape(mesh, 0) != stg_cell_shape(mesh, mesh->cells - 1))
        json_object_set_new(about, "shape", json_string("mixed"));
    if (!stg_is_family(request->name))
        return about;
    json_t *sides = json_array();
    for (int c = 0; c < mesh->dimension; c++)
        json_array_append_new(sides, json_integer(request->cells[c]));
    json_object_set_new(about, "sides", sides);
    json_object_set_new(about, "seed", json_integer(request->seed));
    json_object_set_new(about, "jitter", json_real(request->jitter));
    if (request->distortion)
        json_object_set_new(about, "distort", stg_json_string(request->distortion));
    if (!isnan(spec->problem.aspect))
        json_object_set_new(about, "aspect", json_real(spec->problem.aspect));
    return about;
}

static stg_status run(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    stg_status status = STG_OK;
    const char *out = cli_text(arguments, "out", NULL);
    stg_mesh *mesh = NULL;
    stg_case spec;
    STG_TRY(cli_read_case(arguments, &spec, error));
    if (out)
        STG_TRY(check_output(out, error));
    STG_TRY(create_mesh(&spec, &mesh, error));
    if (out)
        STG_TRY(write_mesh(out, mesh, error));
    *record = stg_mesh_record(mesh);
    STG_TRY(STG_ALLOCATED(*record, error));
    json_object_set_new(*record, "case", describe_request(&spec, mesh));
    json_t *drawing = spec.plot_data ? stg_mesh_drawing(mesh) : NULL;
    if (drawing)
        json_object_set_new(*record, "field", drawing);
done:
    stg_mesh_free(mesh);
    return status;
}

extern const cli_command cli_mesh;
const cli_command cli_mesh = {
    .name = "mesh",
    .summary = "Builds or reads a mesh, and measures it.",
    .example = "stagger mesh --mesh perturbed --cells 64x8 --shape triangle --out mesh.vtu",
    .case_options = STG_MESH_OPTION | STG_PROBLEM_OPTION,
    .options = {options},
    .run = run,
    .print = stg_print_mesh,
};
