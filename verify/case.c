#include "verify/case.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "verify/simulation/precision.h"

stg_case stg_case_default(void)
{
    return (stg_case){
        .problem = {NULL, {NAN, NAN, NAN}, {NAN, NAN, NAN}, .x0 = NAN, .gamma = NAN, .time = NAN},
        .mesh = {.name = "cartesian", .seed = 1, .jitter = 0.2},
        .scheme = "upwind",
        .source = "on",
        .viscosity = NAN,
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

static void add_gas(FILE *line, const char *option, const double gas[3])
{
    if (!isnan(gas[0]))
        fprintf(line, " --%s %s,%s,%s", option, stg_shortest(gas[0]).text,
                stg_shortest(gas[1]).text, stg_shortest(gas[2]).text);
}

static void add_overrides(FILE *line, const stg_case *spec)
{
    add_gas(line, "left", spec->problem.left);
    add_gas(line, "right", spec->problem.right);
    add_number(line, "x0", spec->problem.x0, NAN);
    add_number(line, "gamma", spec->problem.gamma, NAN);
    add_number(line, "time", spec->problem.time, NAN);
}

stg_phrase stg_case_overrides(const stg_case *spec)
{
    stg_phrase phrase = {""};
    FILE *line = fmemopen(phrase.text, sizeof phrase.text - 1, "w");
    if (line) {
        add_overrides(line, spec);
        fclose(line);
    }
    return stg_phrase_of("%s", phrase.text + (phrase.text[0] == ' '));
}

char *stg_case_command(const stg_case *spec, const char *command)
{
    const stg_case usual = stg_case_default();
    char *text = NULL;
    size_t size = 0;
    FILE *line = open_memstream(&text, &size);
    if (!line)
        return NULL;
    fprintf(line, "stagger %s", command);
    add_text(line, "from", spec->from, NULL);
    add_text(line, "problem", spec->problem.name, NULL);
    add_overrides(line, spec);
    add_text(line, "mesh", spec->mesh.name, usual.mesh.name);
    for (int c = 0; c < 3 && spec->mesh.cells[c] > 0; c++)
        fprintf(line, c == 0 ? " --cells %d" : "x%d", spec->mesh.cells[c]);
    add_text(line, "shape", spec->mesh.shape, NULL);
    add_number(line, "seed", spec->mesh.seed, usual.mesh.seed);
    add_number(line, "jitter", spec->mesh.jitter, usual.mesh.jitter);
    add_number(line, "subdivide", spec->mesh.subdivisions, 0);
    add_text(line, "scheme", spec->scheme, usual.scheme);
    add_text(line, "source", spec->source, usual.source);
    add_number(line, "viscosity", spec->viscosity, NAN);
    add_number(line, "cfl", spec->cfl, usual.cfl);
    add_number(line, "dt", spec->dt, NAN);
    add_number(line, "steps", (double)spec->steps, 0);
    add_number(line, "nudge", spec->nudge, 0);
    add_text(line, "precision", stg_precision_name, "double");
    if (spec->depth == STG_CHECK_CLASS)
        fputs(" --class-only", line);
    fclose(line);
    return text;
}
