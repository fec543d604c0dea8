/* A new option is a member of stg_case and an entry here. Commands list options in this order. */
#include "verify/case/options.h"

#include "meshes/files/vtk.h"
#include "refs/parameter.h"

/* clang-format off */
#define AT(member)                                                                               \
    .offset = offsetof(stg_case, member),                                                        \
    .type = _Generic(&((stg_case *)0)->member,                                                   \
                     const char **: STG_TEXT_MEMBER,    bool *: STG_FLAG_MEMBER,                 \
                     double *: STG_DOUBLE_MEMBER,       int *: STG_INT_MEMBER,                   \
                     uint32_t *: STG_UINT32_MEMBER,     int64_t *: STG_INT64_MEMBER,             \
                     int32_t (*)[3]: STG_CELLS_MEMBER,  double (*)[3]: STG_STATE_MEMBER)
#define PROBLEM(member) .traits = STG_PROBLEM_OPTION | STG_OVERRIDE, AT(problem.member)
#define MESH(member) .traits = STG_MESH_OPTION | STG_IN_STATE_FILE, AT(mesh.member)
#define SCHEME(member) .traits = STG_SCHEME_OPTION, AT(member), .key = #member
#define CHOICE(member, kind, plural) SCHEME(member), .choice = (kind), .list = (plural)

static const stg_option table[] = {
    {"from", "FILE", "start from a state file", .traits = STG_FILE_OPTION, AT(from)},

    {"problem", "NAME", "a name from `stagger list`, or a case file",
     .traits = STG_PROBLEM_OPTION, AT(problem.name)},
    {"left", "RHO,U,P", "with --right, a Riemann problem on [0, 1] instead", PROBLEM(left)},
    {"right", "RHO,U,P", "the state right of the jump", PROBLEM(right)},
    {"x0", "X", "where the jump lies (0.5)", STG_ANY_NUMBER, PROBLEM(x0)},
    {"gamma", "X", "the ratio of specific heats (1.4)", STG_ANY_NUMBER, PROBLEM(gamma)},
    {"p-inf", "X", "the stiffening pressure of a liquid (0)", STG_NOT_NEGATIVE, PROBLEM(p_inf)},
    {"covolume", "B", "the volume that a unit mass fills at the least (0)", STG_NOT_NEGATIVE,
     PROBLEM(covolume)},
    /* This entry stands for one option for each parameter that a flow declares. */
    {NULL, NULL, NULL, STG_POSITIVE, .traits = STG_PROBLEM_OPTION | STG_OVERRIDE | STG_LATE_DEFAULT,
     .type = STG_PARAMETER_MEMBER},
    {"set", "NAME=FORMULA", "replace a name of the case file's [let]; it may be repeated",
     .traits = STG_PROBLEM_OPTION | STG_OVERRIDE | STG_ADDS_UP, AT(problem.settings)},
    {"time", "T", "the final time (the problem's)", STG_NOT_NEGATIVE, PROBLEM(time)},
    {"geometry", "NAME", "what x measures in noh and sedov: planar, cylindrical or spherical",
     .traits = STG_GEOMETRY_OPTION, .type = STG_GEOMETRY_MEMBER},

    {"mesh", "NAME", "a family from `stagger list`, such as perturbed, or a Gmsh file", MESH(name),
     .usual = "cartesian", .key = "mesh"},
    {"cells", "N[xN[xN]]", "cells a side, which also sets the dimension", MESH(cells)},
    {"shape", "NAME", "segment; quad or triangle; hexahedron or tetrahedron", MESH(shape)},
    {"seed", "N", "seeds all that is random", STG_SEED,
     .traits = STG_MESH_OPTION | STG_SEED_OPTION, AT(mesh.seed), .usual = "1", .key = "seed"},
    {"jitter", "X", "how far vertices move, in cell sizes", STG_NOT_NEGATIVE, MESH(jitter),
     .usual = "0.2", .key = "jitter"},
    {"distort", "NAME", "bend a family's mesh: kershaw, or another of `stagger list`",
     MESH(distortion), .key = "distort"},
    {"aspect", "X", "make a planar problem's cells X times as long as wide (1)",
     STG_NUMBER_VALUE, 1e-6, 1e6, .traits = STG_MESH_OPTION | STG_IN_STATE_FILE, AT(problem.aspect),
     .key = "aspect"},
    {"subdivide", "N", "halve every edge of the mesh N times", STG_WHOLE_VALUE, 0, 24,
     MESH(subdivisions), .usual = "0", .key = "subdivide"},

    {"scheme", "NAME", "the face values: muscl, or another of `stagger list`",
     CHOICE(scheme, STG_VARIANT, "schemes"), .usual = "upwind"},
    {"dual-values", "NAME", "the velocity on dual faces (the scheme's own)",
     CHOICE(dual_values, STG_DUAL_RULE, "dual_values")},
    {"stabiliser", "NAME", "laplace or hourglass (laplace, but hourglass with pressure correction)",
     CHOICE(stabiliser, STG_STABILISER, "stabilisers")},
    {"shock-viscosity", "NAME", "none (the default) or compression",
     CHOICE(shock_viscosity, STG_SHOCK_VISCOSITY, "shock_viscosities")},
    {"source", "NAME", "on (the default), off, or printed, with the paper's misprint",
     CHOICE(source, STG_SOURCE, "sources"), .usual = "on"},
    {"gas", "NAME", "the gas law (ideal, but noble-abel with --p-inf or --covolume)",
     CHOICE(gas, STG_GAS_LAW, "gases")},
    {"layout", "NAME", "rannacher-turek (the default) or mac", CHOICE(layout, STG_LAYOUT, "layouts")},
    {"time-scheme", "NAME", "explicit (the default) or pressure-correction",
     CHOICE(time_scheme, STG_TIME_SCHEME, "time_schemes")},
    {"upwinding", "THETA", "of pressure correction's velocity, down to 0 for centred values",
     STG_NUMBER_VALUE, 0, 1, .traits = STG_SCHEME_OPTION | STG_LATE_DEFAULT, AT(upwinding),
     .usual = "1", .key = "upwinding"},
    {"viscosity", "ALPHA", "the stabiliser's factor (1, but 0 in 1D and with MAC)",
     STG_NOT_NEGATIVE, SCHEME(viscosity)},
    {"threads", "N", "OpenMP threads (one for a small mesh, else OMP_NUM_THREADS or every core)",
     STG_WHOLE_VALUE, 1, STG_MAX_THREADS, .traits = STG_THREAD_OPTION | STG_NO_EFFECT, AT(threads),
     .key = "threads"},

    {"cfl", "X", "the Courant number of |u| + c; pressure correction's default is of |u| alone",
     STG_POSITIVE, .traits = STG_STEP_OPTION | STG_LATE_DEFAULT, AT(cfl), .usual = "0.4",
     .key = "cfl"},
    {"dt", "X", "the time step, instead of --cfl", STG_POSITIVE, .traits = STG_STEP_OPTION, AT(dt),
     .key = "dt"},
    {"steps", "N", "stop after N steps", STG_WHOLE_VALUE, 1, STG_MAX_STEPS,
     .traits = STG_STEP_OPTION, AT(steps), .key = "steps"},
    {"nudge", "SEED", "move the initial values by up to an ulp, to see what rounding does", STG_SEED,
     .traits = STG_STEP_OPTION | STG_SEED_OPTION, AT(nudge), .key = "nudge"},
    {"precision", "NAME", "float, double or long-double, for the scheme and the checker",
     .traits = STG_STEP_OPTION, AT(precision), .usual = "double"},
    {"plot-data", NULL, "keep profiles, fields and histories in the JSON record",
     .traits = STG_STEP_OPTION | STG_NO_EFFECT, AT(plot_data)},
    {"compact", NULL, "with --plot-data: keep only as much as a small plot can show",
     .traits = STG_STEP_OPTION | STG_NO_EFFECT, AT(compact)},

    {"save", "FILE", "write the last state", .traits = STG_FILE_OPTION | STG_NO_EFFECT, AT(save)},
    {"vtk", "FILE", "write fields, errors and residuals for ParaView: .vtu, .vtk, or a series .pvd",
     .traits = STG_FILE_OPTION | STG_NO_EFFECT, AT(vtk)},
    {"frames", "N", "the files of that series, from the first time to the last (21)",
     STG_WHOLE_VALUE, 1, STG_MAX_FRAMES, .traits = STG_FILE_OPTION | STG_NO_EFFECT, AT(frames)},
};
/* clang-format on */

bool stg_case_option(int index, stg_option *option)
{
    for (size_t row = 0; row < sizeof table / sizeof *table; row++) {
        const stg_flow_parameter *parameter = NULL;
        if (table[row].name && index-- == 0) {
            *option = table[row];
            return true;
        }
        for (int i = 0; !table[row].name && (parameter = stg_flow_parameter_at(i)); i++)
            if (index-- == 0) {
                *option = table[row];
                option->name = parameter->name;
                option->value = parameter->symbol;
                option->help = parameter->help;
                option->usual = parameter->usual;
                return true;
            }
    }
    return false;
}

const stg_option *stg_choice_option(stg_kind kind)
{
    const stg_option *option = table;
    while (!option->list || option->choice != kind)
        option++;
    return option;
}
