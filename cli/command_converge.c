#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <string.h>

#include "cli/cli.h"
#include "reports/terminal/print.h"
#include "verify/external/solver.h"
#include "verify/record/converge.h"

static const stg_option options[] = {
    {"levels", "N", "how many times to run, doubling the cells a side; a pass needs 3 (4)",
     STG_WHOLE_VALUE, 2, STG_MAX_LEVELS},
    {"refine", "space|time", "time keeps the mesh, halves the step, and gives the order in time"},
    {"budget", "SECONDS", "add levels while the verdict is inconclusive, within this time",
     STG_POSITIVE},
    {"min-order", "X", "the least order that passes, in the norm of --norm", STG_POSITIVE},
    {"within", "X", "the largest distance of the limit from the exact solution that passes",
     STG_NUMBER_VALUE, 1e-12, 1},
    {"norm", "NAME", "the norm, such as l2 or max, to show and to hold to --min-order (l1)"},
    {"seeds", "N", "random meshes a level, from --seed upwards (1)", STG_WHOLE_VALUE, 1,
     STG_MAX_SEEDS},
    {"strip", NULL, "double only the cells along x, narrowing a planar problem's box"},
    {"solver", "PROGRAM", "run another code in place of the scheme; see docs/own-solver.md"},
    {"points", NULL, "that solver holds point values, not cell means"},
    {"solver-seconds", "X", "the limit on one of its runs (60, and 0.1 ms a cell and step)",
     STG_POSITIVE},
    {"keep", "DIR", "keep the folders of all its runs there, not only of those that fail"},
    {0}};

/* An option that would be ignored is refused, lest the user believe that it acted. */
static stg_status refuse_idle_options(const cli_arguments *arguments, stg_error *error)
{
    if (!cli_has(arguments, "solver"))
        return cli_has(arguments, "keep") || cli_has(arguments, "solver-seconds") ||
                       cli_has(arguments, "points")
                   ? STG_REFUSE(error, "--points, --keep and --solver-seconds need --solver")
                   : STG_OK;
    if (cli_has(arguments, "precision"))
        return STG_REFUSE(error, "--precision does not go with --solver, which has its own");
    const char *idle = cli_first_given(arguments, STG_SCHEME_OPTION);
    return idle ? STG_REFUSE(error, "--%s does not go with --solver, which replaces the scheme",
                             idle)
                : STG_OK;
}

/* The files are the levels, so nothing else may say what those are. */
static stg_status refuse_beside_files(const cli_arguments *arguments, stg_error *error)
{
    static const char *const settled[] = {"mesh", "levels", "seeds", "strip", "budget"};
    for (size_t i = 0; i < sizeof settled / sizeof *settled; i++)
        if (cli_has(arguments, settled[i]))
            return STG_REFUSE(error, "--%s does not go with a list of mesh files, such as '%s'",
                              settled[i], arguments->operands[0]);
    if (strcmp(cli_text(arguments, "refine", ""), "time") == 0)
        return STG_REFUSE(error, "--refine time keeps one mesh: give it with --mesh");
    if (arguments->operand_count == 1)
        return STG_REFUSE(error,
                          "unexpected word '%s': give a mesh file for each level, or one to "
                          "subdivide with --mesh",
                          arguments->operands[0]);
    return STG_OK;
}

typedef struct {
    double start;
    int levels, norm, printed;
    stg_phrase line[STG_MAX_LEVELS];
} level_log;

/* The next level takes four times as long or more, so from here on the user would be waiting. */
static const double long_seconds = 0.5;

static void log_level(void *listener, int level, const stg_run *run)
{
    level_log *log = listener;
    const stg_errors *errors = &run->measured.errors;
    const double seconds = omp_get_wtime() - log->start;
    const stg_phrase found =
        !run->completed ? stg_phrase_of(", not completed")
        : errors->known && errors->has[STG_RHO]
            ? stg_phrase_of(", %s error in rho %.3e", stg_norms[log->norm].symbol,
                            errors->error[log->norm][STG_RHO])
            : (stg_phrase){""};
    log->line[level] =
        stg_phrase_of("level %d of %d, after %.1f s: %d cells, %lld steps%s", level + 1,
                      level < log->levels ? log->levels : level + 1, seconds,
                      run->setup.mesh->cells, (long long)run->steps, found.text);
    while (seconds > long_seconds && log->printed <= level)
        fprintf(stderr, "%s\n", log->line[log->printed++].text);
}

static stg_status run(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    stg_case spec;
    STG_PROPAGATE(cli_read_case(arguments, &spec, error));
    STG_PROPAGATE(refuse_idle_options(arguments, error));
    const stg_other_solver solver = {
        cli_text(arguments, "solver", NULL), cli_has(arguments, "points"),
        cli_value(arguments, "solver-seconds", 0), cli_text(arguments, "keep", NULL)};
    const char *refine = cli_text(arguments, "refine", "space");
    if (strcmp(refine, "space") != 0 && strcmp(refine, "time") != 0)
        return STG_REFUSE(error, "--refine is space or time, not '%s'", refine);
    const bool usual_mesh = spec.mesh.cells[0] == 0 && stg_is_family(spec.mesh.name);
    const int levels =
        stg_usual_levels(usual_mesh && strcmp(refine, "space") == 0 ? spec.problem.name : NULL);
    stg_refinement refinement = {.levels = (int)cli_value(arguments, "levels", levels),
                                 .seeds = (int)cli_value(arguments, "seeds", 1),
                                 .strip = cli_has(arguments, "strip"),
                                 .in_time = strcmp(refine, "time") == 0,
                                 .budget = cli_value(arguments, "budget", 0),
                                 .min_order = cli_value(arguments, "min-order", NAN),
                                 .within = cli_value(arguments, "within", 0),
                                 .solve = solver.program ? stg_other_solver_run : NULL,
                                 .solver = &solver};
    if (arguments->operand_count > 0) {
        STG_PROPAGATE(refuse_beside_files(arguments, error));
        refinement.meshes = arguments->operands;
        refinement.levels = arguments->operand_count;
    }
    STG_PROPAGATE(stg_norm_named(cli_text(arguments, "norm", "l1"), &refinement.norm, error));
    level_log log = {omp_get_wtime(), refinement.levels, .norm = refinement.norm};
    refinement.level_ended = log_level;
    refinement.listener = &log;
    stg_convergence study;
    const stg_status status = stg_converge(&spec, &refinement, &study, error);
    *record = status == STG_OK ? stg_convergence_record(&study) : NULL;
    stg_convergence_free(&study);
    return status == STG_OK ? STG_ALLOCATED(*record, error) : status;
}

extern const cli_command cli_converge;
const cli_command cli_converge = {
    .name = "converge",
    .summary = "Runs on finer and finer meshes, and judges whether the errors tend to 0.",
    .operands = "[MESH...]",
    .example = "stagger converge --problem sod --mesh perturbed --cells 64x8 --strip --seeds 4",
    .case_options = STG_PROBLEM_OPTION | STG_MESH_OPTION | STG_SCHEME_OPTION | STG_THREAD_OPTION |
                    STG_STEP_OPTION,
    .options = {options},
    .run = run,
    .print = stg_print_convergence,
};
