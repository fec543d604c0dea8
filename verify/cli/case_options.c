#include "verify/cli/case_options.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "base/text.h"

const cli_option cli_problem_options[] = {
    {"problem", "NAME", "a name from `stagger list`, or a case file"},
    {"left", "RHO,U,P", "with --right, a Riemann problem on [0, 1] instead"},
    {"right", "RHO,U,P", "the state right of the jump"},
    {"x0", "X", "where the jump lies (0.5)"},
    {"gamma", "X", "the ratio of specific heats (1.4)"},
    {"time", "T", "the final time (the problem's)"},
    {0}};

const cli_option cli_mesh_options[] = {
    {"mesh", "NAME", "cartesian (the default), perturbed, refined, or a Gmsh file"},
    {"cells", "N[xN[xN]]", "cells a side, which also sets the dimension"},
    {"shape", "NAME", "segment; quad or triangle; hexahedron or tetrahedron"},
    {"seed", "N", "seeds the random mesh (1)"},
    {"jitter", "X", "how far vertices move, in cell sizes (0.2)"},
    {"subdivide", "N", "halve every edge of the mesh N times (0)"},
    {0}};

const cli_option cli_scheme_options[] = {
    {"scheme", "NAME", "a variant from `stagger list` (upwind)"},
    {"viscosity", "ALPHA", "the viscosity's factor (1, but 0 in 1D)"},
    {"source", "on|off|printed", "the corrective source; printed has the paper's misprint (on)"},
    {"threads", "N", "OpenMP threads (one for a small mesh, else OMP_NUM_THREADS or every core)"},
    {0}};

const cli_option cli_stepping_options[] = {
    {"cfl", "X", "the Courant number (0.4)"},
    {"dt", "X", "the time step, instead of --cfl"},
    {"steps", "N", "stop after N steps"},
    {"precision", "NAME", "float, double or long-double, for the scheme and the checker (double)"},
    {"nudge", "SEED", "move the initial values by up to an ulp, to see what rounding does"},
    {"plot-data", NULL, "keep profiles, fields and histories in the JSON record"},
    {0}};

const cli_option cli_file_options[] = {
    {"from", "FILE", "start from a state file"},
    {"save", "FILE", "write the last state"},
    {"vtk", "FILE", "write the last fields, errors and residuals for ParaView (.vtu or .vtk)"},
    {0}};

static stg_status read_gas(const cli_arguments *arguments, const char *name, double gas[3],
                           stg_error *error)
{
    const char *text = cli_text(arguments, name, NULL);
    if (text && stg_parse_numbers(text, ',', gas, 3) != 3)
        return STG_REFUSE(error, "--%s needs three finite numbers rho,u,p, not '%s'", name, text);
    return STG_OK;
}

static stg_status read_problem(const cli_arguments *arguments, stg_problem_request *problem,
                               stg_error *error)
{
    problem->name = cli_text(arguments, "problem", NULL);
    if (cli_has(arguments, "left") != cli_has(arguments, "right"))
        return STG_REFUSE(error, "--left and --right go together");
    if (problem->name && cli_has(arguments, "left"))
        return STG_REFUSE(error, "give either --problem or --left and --right, not both");
    STG_PROPAGATE(read_gas(arguments, "left", problem->left, error));
    STG_PROPAGATE(read_gas(arguments, "right", problem->right, error));
    STG_PROPAGATE(cli_number(arguments, "x0", -DBL_MAX, DBL_MAX, &problem->x0, error));
    STG_PROPAGATE(cli_number(arguments, "gamma", -DBL_MAX, DBL_MAX, &problem->gamma, error));
    if (problem->gamma <= 1)
        return STG_REFUSE(error, "--gamma must be greater than 1, not %g", problem->gamma);
    return cli_number(arguments, "time", 0, DBL_MAX, &problem->time, error);
}

static stg_status read_cells(const char *text, int32_t cells[3], stg_error *error)
{
    double side[3];
    double total = 1;
    const int dimension = stg_parse_numbers(text, 'x', side, 3);
    bool whole = dimension > 0;
    for (int c = 0; c < dimension; c++) {
        whole = whole && side[c] >= 1 && side[c] == floor(side[c]);
        total *= side[c];
    }
    if (!whole)
        return STG_REFUSE(error, "--cells needs counts such as 400, 64x8 or 32x4x4, not '%s'",
                          text);
    if (total > STG_MAX_CELLS)
        return STG_REFUSE(error, "--cells %s is past the limit of %d cells", text, STG_MAX_CELLS);
    for (int c = 0; c < dimension; c++)
        cells[c] = (int32_t)side[c];
    return STG_OK;
}

static stg_status read_mesh(const cli_arguments *arguments, stg_mesh_request *mesh,
                            stg_error *error)
{
    long long seed = mesh->seed;
    long long subdivisions = 0;
    mesh->name = cli_text(arguments, "mesh", mesh->name);
    mesh->shape = cli_text(arguments, "shape", NULL);
    if (cli_has(arguments, "cells"))
        STG_PROPAGATE(read_cells(cli_text(arguments, "cells", ""), mesh->cells, error));
    STG_PROPAGATE(cli_integer(arguments, "seed", 0, UINT32_MAX, &seed, error));
    STG_PROPAGATE(cli_integer(arguments, "subdivide", 0, 24, &subdivisions, error));
    mesh->seed = (uint32_t)seed;
    mesh->subdivisions = (int)subdivisions;
    return cli_number(arguments, "jitter", 0, DBL_MAX, &mesh->jitter, error);
}

static stg_status read_stepping(const cli_arguments *arguments, stg_case *spec, stg_error *error)
{
    long long steps = 0;
    /* GNU Parallel already gives each core a job. */
    long long threads = getenv("PARALLEL_SEQ") ? 1 : 0;
    long long nudge = 0;
    if (cli_has(arguments, "cfl") && cli_has(arguments, "dt"))
        return STG_REFUSE(error, "give either --cfl or --dt, not both");
    STG_PROPAGATE(cli_number(arguments, "viscosity", 0, DBL_MAX, &spec->viscosity, error));
    STG_PROPAGATE(cli_number(arguments, "cfl", DBL_MIN, DBL_MAX, &spec->cfl, error));
    STG_PROPAGATE(cli_number(arguments, "dt", DBL_MIN, DBL_MAX, &spec->dt, error));
    STG_PROPAGATE(cli_integer(arguments, "steps", 1, STG_MAX_STEPS, &steps, error));
    STG_PROPAGATE(cli_integer(arguments, "threads", 1, STG_MAX_THREADS, &threads, error));
    STG_PROPAGATE(cli_integer(arguments, "nudge", 0, UINT32_MAX, &nudge, error));
    spec->steps = steps;
    spec->threads = (int)threads;
    spec->nudge = (uint32_t)nudge;
    return STG_OK;
}

/* An option that would be ignored is refused, lest the user believe that it acted. */
static stg_status refuse_beside_state_file(const cli_arguments *arguments, stg_error *error)
{
    static const char *const settled[] = {"mesh", "cells", "shape", "jitter", "subdivide"};
    for (size_t i = 0; i < sizeof settled / sizeof *settled; i++)
        if (cli_has(arguments, settled[i]))
            return STG_REFUSE(error, "--%s does not go with --from: a state file holds its mesh",
                              settled[i]);
    return STG_OK;
}

stg_status cli_read_case(const cli_arguments *arguments, stg_case *spec, stg_error *error)
{
    *spec = stg_case_default();
    spec->scheme = cli_text(arguments, "scheme", spec->scheme);
    spec->source = cli_text(arguments, "source", spec->source);
    spec->from = cli_text(arguments, "from", NULL);
    spec->save = cli_text(arguments, "save", NULL);
    spec->vtk = cli_text(arguments, "vtk", NULL);
    spec->plot_data = cli_has(arguments, "plot-data");
    spec->progress = cli_progress;
    if (spec->from)
        STG_PROPAGATE(refuse_beside_state_file(arguments, error));
    STG_PROPAGATE(read_problem(arguments, &spec->problem, error));
    STG_PROPAGATE(read_mesh(arguments, &spec->mesh, error));
    return read_stepping(arguments, spec, error);
}
