#include "verify/run/describe.h"

#include <inttypes.h>
#include <math.h>

/* What was solved, so that an edited case file or state file is another problem. */
static json_t *problem_digest(const stg_setup *setup)
{
    const char *problem = setup->problem ? stg_problem_about(setup->problem)->digest : "";
    if (setup->origin == 0)
        return stg_json_string(problem);
    return json_sprintf("%s%sstate=%016" PRIx64, problem, *problem ? " " : "", setup->origin);
}

static json_t *describe_case(const stg_setup *setup)
{
    const stg_case *spec = &setup->spec;
    const stg_mesh *mesh = setup->mesh;
    const stg_eos *gas = &setup->state.gas;
    const stg_shape *shape = stg_cell_shape(mesh, 0);
    json_t *sides = json_array();
    for (int c = 0; c < 3 && spec->mesh.cells[c] > 0; c++)
        json_array_append_new(sides, json_integer(spec->mesh.cells[c]));
    return json_pack(
        "{so so ss si so sI sf sf sf sf sf ss so}", "problem",
        stg_json_string(setup->problem ? stg_problem_about(setup->problem)->name : "state"), "mesh",
        stg_json_string(spec->from ? spec->from : spec->mesh.name), "shape",
        shape == stg_cell_shape(mesh, mesh->cells - 1) ? shape->name : "mixed", "dimension",
        mesh->dimension, "sides", sides, "seed", (json_int_t)spec->mesh.seed, "jitter",
        spec->mesh.jitter, "cfl", spec->cfl, "gamma", gas->gamma, "p_inf", gas->p_inf, "covolume",
        gas->covolume, "overrides", stg_problem_overrides(&spec->problem).text, "problem_digest",
        problem_digest(setup));
}

json_t *stg_describe_setup(const stg_setup *setup, int64_t steps)
{
    const stg_regularity *regularity = &setup->regularity;
    return json_pack("{so si si so so so so sI sf sf}", "case", describe_case(setup), "cells",
                     setup->mesh->cells, "faces", setup->mesh->faces, "h",
                     stg_json_real(regularity->h), "theta1", stg_json_real(regularity->theta1),
                     "theta2", stg_json_real(regularity->theta2), "measure",
                     stg_json_real(regularity->measure), "steps", (json_int_t)steps, "dt",
                     setup->dt, "time", stg_setup_time(setup, steps));
}

/* A problem's caveat is about the paper's scheme. */
static const char *caveat(const stg_setup *setup)
{
    for (stg_kind kind = STG_STABILISER; kind < STG_KINDS; kind++)
        if (kind != STG_SOURCE && kind != STG_GAS_LAW &&
            setup->chosen[kind] != stg_choice_at(kind, 0))
            return NULL;
    return setup->problem ? stg_problem_about(setup->problem)->caveat : NULL;
}

/* Each choice by its key, and in "variant" the scheme with whatever else was asked for. */
static void describe_choices(const stg_setup *setup, json_t *described)
{
    stg_case asked = setup->spec;
    stg_phrase variant = stg_phrase_of("%s", asked.scheme);
    for (stg_kind kind = 0; kind < STG_KINDS; kind++) {
        const char *name = setup->chosen[kind]->name;
        json_object_set_new(described, stg_kinds[kind].key, stg_json_string(name));
        if (kind != STG_VARIANT && kind != STG_SOURCE && *stg_case_choice(&asked, kind))
            variant =
                stg_phrase_of(kind == STG_DUAL_RULE ? "%s, dual %s" : "%s, %s", variant.text, name);
    }
    json_object_update_new(described,
                           json_pack("{so sf si ss*}", "variant", stg_json_string(variant.text),
                                     "viscosity", asked.viscosity, "threads", asked.threads,
                                     "caveat", caveat(setup)));
    if (setup->chosen[STG_TIME_SCHEME]->implicit)
        json_object_set_new(described, "upwinding",
                            json_real(isnan(asked.upwinding) ? 1 : asked.upwinding));
}

json_t *stg_describe_run(const stg_setup *setup, int64_t steps, int restarts)
{
    json_t *record = stg_describe_setup(setup, steps);
    describe_choices(setup, json_object_get(record, "case"));
    json_object_set_new(record, "restarts", json_integer(restarts));
    return record;
}
