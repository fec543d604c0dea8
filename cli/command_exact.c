#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "cli/cli.h"
#include "refs/case/map.h"
#include "refs/case/write.h"
#include "refs/formulas/emit.h"
#include "reports/terminal/print.h"
#include "verify/case/setup.h"

enum { DEFAULT_POINTS = 20, MAX_POINTS = 1000000 };

static const stg_option options[] = {
    {"at", "X1,X2,...", "where to give the solution"},
    {"points", "N", "instead, at the centres of N equal cells (20)", STG_WHOLE_VALUE, 1,
     MAX_POINTS},
    {"point", "X[,Y[,Z]]", "instead, at one point, which sets the dimension; with the forcing"},
    {"emit", "FORM",
     "instead, print the flow as a case file, or as code: case, c, fortran or python"},
    {"cells", "N[xN[xN]]", "sets the dimension, as for a run (the problem's)"},
    {"mesh", "FILE", "a Gmsh file, which sets the dimension and the domain, as for a run"},
    {0}};

/*
 * The line of the table is x = origin + s direction. It is the axis of a planar solution, a radius
 * of a radial one, and else the parallel to the x axis through the middle of the box.
 */
typedef struct {
    double origin[3], low, high;
    bool mapped; /* instead it is the image of that parallel, which stays inside the domain */
} line;

static line line_through(const stg_problem_facts *facts)
{
    line through = {0};
    for (int c = 0; c < facts->dimension; c++) {
        const double a = facts->direction[c] * facts->box.low[c];
        const double b = facts->direction[c] * facts->box.high[c];
        through.low += fmin(a, b);
        through.high += fmax(a, b);
        if (c > 0 && facts->symmetry == STG_GENERAL)
            through.origin[c] = (facts->box.low[c] + facts->box.high[c]) / 2;
    }
    return through;
}

/* The caller frees *s. */
static stg_status read_points(const cli_arguments *arguments, const stg_problem_facts *facts,
                              double **s, int *count, stg_error *error)
{
    const char *list = cli_text(arguments, "at", NULL);
    const size_t capacity =
        list ? strlen(list) + 1 : (size_t)cli_value(arguments, "points", DEFAULT_POINTS);
    *s = calloc(capacity, sizeof **s);
    STG_PROPAGATE(STG_ALLOCATED(*s, error));
    *count = list ? stg_parse_numbers(list, ',', *s, (int)capacity) : (int)capacity;
    if (*count < 1)
        return STG_REFUSE(error, "--at needs finite numbers x1,x2,..., not '%s'", list);
    if (list)
        return STG_OK;
    const line through = line_through(facts);
    if (facts->jump < through.low || facts->jump > through.high)
        return STG_REFUSE(error, "the jump at %g lies outside the domain, %g to %g: use --at",
                          facts->jump, through.low, through.high);
    for (int i = 0; i < *count; i++)
        (*s)[i] = through.low + (through.high - through.low) * (i + 0.5) / *count;
    return STG_OK;
}

static void append(json_t *record, const char *column, double value)
{
    if (!json_object_get(record, column))
        json_object_set_new(record, column, json_array());
    json_array_append_new(json_object_get(record, column), stg_json_real(value));
}

static void add_row(json_t *record, const stg_problem *problem, const line *through, double s)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    double x[3];
    for (int c = 0; c < 3; c++)
        x[c] = through->origin[c] + s * facts->direction[c];
    if (through->mapped) {
        const double share = (s - through->low) / (through->high - through->low);
        stg_box_point(&facts->box, facts->dimension, (double[3]){share, 0.5, 0.5}, x);
        s = x[0];
    }
    const stg_gas gas = stg_problem_at(problem, x, facts->time);
    double u = 0;
    for (int c = 0; c < 3; c++)
        u += gas.u[c] * facts->direction[c];
    append(record, "x", s);
    for (int c = 1;
         c < facts->dimension && c < 3 && facts->box.map && facts->symmetry == STG_GENERAL; c++)
        append(record, c == 1 ? "y" : "z", x[c]);
    append(record, "rho", gas.rho);
    append(record, "u", u);
    for (int c = 1; c < facts->dimension && facts->symmetry == STG_GENERAL; c++)
        append(record, c == 1 ? "v" : "w", gas.u[c]);
    append(record, "p", gas.p);
    append(record, "e", stg_internal_energy(&gas, &facts->gas));
}

static void add_point(json_t *record, const stg_problem *problem, const double x[3])
{
    static const char *const columns[] = {"x",         "y",
                                          "z",         "rho",
                                          "u",         "v",
                                          "w",         "p",
                                          "e",         "forcing_mass",
                                          "forcing_x", "forcing_y",
                                          "forcing_z", "forcing_energy"};
    enum { COLUMNS = sizeof columns / sizeof *columns };
    const stg_problem_facts *facts = stg_problem_about(problem);
    const stg_gas gas = stg_problem_at(problem, x, facts->time);
    double value[COLUMNS] = {x[0],     x[1],     x[2],
                             gas.rho,  gas.u[0], gas.u[1],
                             gas.u[2], gas.p,    stg_internal_energy(&gas, &facts->gas)};
    stg_problem_forcing(problem, x, facts->time, &value[COLUMNS - STG_UNKNOWNS]);
    for (int i = 0; i < COLUMNS; i++)
        append(record, columns[i], value[i] + 0.0);
}

static stg_status write_source(const stg_problem *problem, const char *form, FILE *stream,
                               stg_error *error)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    if (strcmp(form, "case") == 0)
        return stg_case_write(problem, stream, error);
    for (stg_language language = 0; language < STG_LANGUAGES; language++)
        if (strcmp(form, stg_language_name(language)) == 0)
            return facts->formulas
                       ? stg_emit(facts->formulas, facts->has_forcing, language, stream, error)
                       : STG_REFUSE(error, "%s is not given by formulas, so it has no code",
                                    facts->name);
    return STG_REFUSE(error, "--emit is case, c, fortran or python, not '%s'", form);
}

static stg_status add_source(json_t *record, const stg_problem *problem, const char *form,
                             stg_error *error)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    STG_PROPAGATE(STG_ALLOCATED(stream, error));
    stg_status status = write_source(problem, form, stream, error);
    if (fclose(stream) != 0 || json_object_set_new(record, "source", stg_json_string(text)) != 0)
        status = STG_FAIL(error, "out of memory");
    free(text);
    return status;
}

/* A point sets the dimension, unless --cells or a mesh file does. */
static stg_status pose(stg_case *spec, const char *point, double x[3], stg_problem **problem,
                       stg_error *error)
{
    stg_status status = STG_OK;
    stg_mesh *mesh = NULL;
    int32_t *cells = spec->mesh.cells;
    const int dimension = point ? stg_parse_numbers(point, ',', x, 3) : 0;
    const bool on_file = !stg_is_family(spec->mesh.name);
    if (point && dimension < 1)
        return STG_REFUSE(error, "--point needs one to three finite numbers, not '%s'", point);
    if (point && cells[0] == 0 && !on_file) {
        STG_PROPAGATE(stg_problem_default_cells(&spec->problem, cells, error));
        for (int c = 1; c < 3; c++)
            cells[c] = c >= dimension ? 0 : cells[c] > 0 ? cells[c] : cells[0];
    }
    STG_TRY(on_file ? stg_case_pose(spec, problem, &mesh, error)
                    : stg_problem_create(&spec->problem, cells, problem, error));
    if (point && stg_problem_about(*problem)->dimension != dimension)
        status = STG_REFUSE(error, "--point needs %d coordinates here",
                            stg_problem_about(*problem)->dimension);
done:
    stg_mesh_free(mesh);
    return status;
}

static stg_status refuse_two_tasks(const cli_arguments *arguments, const stg_case *spec,
                                   stg_error *error)
{
    if (cli_has(arguments, "at") + cli_has(arguments, "points") + cli_has(arguments, "point") +
            cli_has(arguments, "emit") >
        1)
        return STG_REFUSE(error, "give either --at or --points or --point or --emit, not several");
    if (strcmp(cli_text(arguments, "emit", ""), "case") == 0 && spec->problem.name &&
        *stg_case_overrides(spec).text)
        return STG_REFUSE(error,
                          "--emit case prints a problem as it is: leave out %s, and edit the file",
                          stg_case_overrides(spec).text);
    return STG_OK;
}

static void add_waves(json_t *record, const stg_riemann *solution, double jump)
{
    json_t *waves = json_array();
    for (int side = 0; side < 2; side++) {
        const stg_wave *wave = &solution->wave[side];
        const bool absent = wave->strength == 0 || wave->rho == 0;
        const char *kind = wave->strength > 0 ? "shock" : "fan";
        json_array_append_new(waves, json_pack("{ss sf sf sf}", "kind", absent ? "none" : kind,
                                               "head", wave->head, "tail", wave->tail, "rho_star",
                                               wave->rho_star));
    }
    json_object_update_new(record, json_pack("{sf sf sf sb so}", "x0", jump, "p_star",
                                             solution->p_star, "u_star", solution->u_star, "vacuum",
                                             solution->vacuum, "waves", waves));
}

static stg_status run(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    stg_status status = STG_OK;
    stg_case spec;
    stg_problem *problem = NULL;
    double *s = NULL, x[3] = {0};
    int count = 0;
    STG_TRY(cli_read_case(arguments, &spec, error));
    const char *point = cli_text(arguments, "point", NULL),
               *form = cli_text(arguments, "emit", NULL);
    STG_TRY(refuse_two_tasks(arguments, &spec, error));
    STG_TRY(pose(&spec, point, x, &problem, error));
    const stg_problem_facts *facts = stg_problem_about(problem);
    if (!form)
        STG_TRY(stg_require_exact(problem, facts->time, error));
    if (!form && !point)
        STG_TRY(read_points(arguments, facts, &s, &count, error));
    *record = json_pack("{so si sf sf sf sf}", "problem", stg_json_string(facts->name), "dimension",
                        facts->dimension, "gamma", facts->gas.gamma, "p_inf", facts->gas.p_inf,
                        "covolume", facts->gas.covolume, "time", facts->time);
    STG_TRY(STG_ALLOCATED(*record, error));
    if (stg_problem_riemann(problem))
        add_waves(*record, stg_problem_riemann(problem), facts->jump);
    if (form)
        STG_TRY(add_source(*record, problem, form, error));
    if (point)
        add_point(*record, problem, x);
    line through = line_through(facts);
    through.mapped = facts->box.map && facts->symmetry == STG_GENERAL && !cli_has(arguments, "at");
    for (int i = 0; i < count; i++)
        add_row(*record, problem, &through, s[i]);
done:
    free(s);
    stg_problem_free(problem);
    return status;
}

extern const cli_command cli_exact;
const cli_command cli_exact = {
    .name = "exact",
    .summary = "Prints a problem's exact solution, as numbers or as code.",
    .example = "stagger exact --left 1,0,1 --right 0.125,0,0.1 --time 0.2 --at 0.3,0.6,0.8",
    .case_options = STG_PROBLEM_OPTION | STG_GEOMETRY_OPTION,
    .options = {options},
    .run = run,
    .print = stg_print_exact,
};
