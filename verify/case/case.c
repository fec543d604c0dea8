#include "verify/case/case.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/precision.h"

const stg_kind_names stg_kinds[STG_KINDS] = {
    [STG_VARIANT] = {"scheme", "scheme", "schemes"},
    [STG_DUAL_RULE] = {"dual-values", "dual_values", "dual_values"},
    [STG_STABILISER] = {"stabiliser", "stabiliser", "stabilisers"},
    [STG_SHOCK_VISCOSITY] = {"shock-viscosity", "shock_viscosity", "shock_viscosities"},
    [STG_SOURCE] = {"source", "source", "sources"},
    [STG_GAS_LAW] = {"gas", "gas", "gases"},
    [STG_LAYOUT] = {"layout", "layout", "layouts"},
    [STG_TIME_SCHEME] = {"time-scheme", "time_scheme", "time_schemes"},
};

const char **stg_case_choice(stg_case *spec, stg_kind kind)
{
    const char **const names[STG_KINDS] = {
        &spec->scheme, &spec->dual_values, &spec->stabiliser, &spec->shock_viscosity,
        &spec->source, &spec->gas,         &spec->layout,     &spec->time_scheme};
    return names[kind];
}

stg_case stg_case_default(void)
{
    return (stg_case){
        .problem = stg_problem_request_default(),
        .mesh = {.name = "cartesian", .seed = 1, .jitter = 0.2},
        .scheme = "upwind",
        .source = "on",
        .viscosity = NAN,
        .upwinding = NAN,
        .cfl = 0.4,
        .dt = NAN,
    };
}

static void add_text(FILE *line, const char *option, const char *value, const char *usual)
{
    if (!value || (usual && strcmp(value, usual) == 0))
        return;
    char *quoted = stg_shell_line(&value, 1);
    fprintf(line, " --%s %s", option, quoted ? quoted : "");
    free(quoted);
}

static void add_number(FILE *line, const char *option, double value, double usual)
{
    if (!isnan(value) && value != usual)
        fprintf(line, " --%s %s", option, stg_shortest(value).text);
}

char *stg_case_command(const stg_case *spec, const char *command)
{
    stg_case usual = stg_case_default();
    char *text = NULL;
    size_t size = 0;
    FILE *line = open_memstream(&text, &size);
    if (!line)
        return NULL;
    fprintf(line, "stagger %s", command);
    add_text(line, "from", spec->from, NULL);
    add_text(line, "problem", spec->problem.name, NULL);
    const stg_phrase overrides = stg_problem_overrides(&spec->problem);
    if (*overrides.text)
        fprintf(line, " %s", overrides.text);
    add_text(line, "mesh", spec->mesh.name, usual.mesh.name);
    for (int c = 0; c < 3 && spec->mesh.cells[c] > 0; c++)
        fprintf(line, c == 0 ? " --cells %d" : "x%d", spec->mesh.cells[c]);
    add_text(line, "shape", spec->mesh.shape, NULL);
    add_number(line, "seed", spec->mesh.seed, usual.mesh.seed);
    add_number(line, "jitter", spec->mesh.jitter, usual.mesh.jitter);
    add_number(line, "subdivide", spec->mesh.subdivisions, 0);
    stg_case asked = *spec;
    for (stg_kind kind = 0; kind < STG_KINDS; kind++)
        add_text(line, stg_kinds[kind].option, *stg_case_choice(&asked, kind),
                 *stg_case_choice(&usual, kind));
    add_number(line, "upwinding", spec->upwinding, NAN);
    add_number(line, "viscosity", spec->viscosity, NAN);
    add_number(line, "cfl", spec->cfl, spec->cfl_given ? NAN : usual.cfl);
    add_number(line, "dt", spec->dt, NAN);
    add_number(line, "steps", (double)spec->steps, 0);
    add_number(line, "nudge", spec->nudge, spec->nudged ? NAN : 0);
    add_text(line, "precision", stg_precision_name, "double");
    if (spec->depth == STG_CHECK_CLASS)
        fputs(" --class-only", line);
    fclose(line);
    return text;
}
