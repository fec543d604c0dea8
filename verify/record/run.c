#include "verify/record/run.h"

#include <omp.h>
#include <string.h>

#include "verify/convergence/caveats.h"
#include "verify/convergence/expectation.h"
#include "verify/external/solver.h"
#include "verify/record/check.h"
#include "verify/record/grade.h"
#include "verify/record/measurement.h"
#include "verify/record/plot_data.h"

/* What was solved, so that an edited case file or state file is another problem. */
static json_t *problem_digest(const stg_setup *setup)
{
    const char *problem = setup->problem ? stg_problem_about(setup->problem)->digest : "";
    if (setup->origin == 0)
        return stg_json_string(problem);
    return json_sprintf("%s%sstate=%s", problem, *problem ? " " : "",
                        stg_hash_digits(setup->origin).text);
}

/* Each option that has a key and none of the traits. A choice is given as it was resolved. */
static void put_options(json_t *record, const stg_setup *setup, unsigned left_out)
{
    stg_option option;
    stg_phrase buffer;
    for (int i = 0; stg_case_option(i, &option); i++) {
        const char *text = option.list ? setup->chosen[option.choice]->name
                                       : stg_option_text(&option, &setup->spec, &buffer);
        double number = 0;
        if (!option.key || !text || (option.traits & left_out))
            continue;
        stg_parse_number(text, &number);
        json_object_set_new(record, option.key,
                            option.kind == STG_WHOLE_VALUE    ? json_integer((json_int_t)number)
                            : option.kind == STG_NUMBER_VALUE ? json_real(number)
                            : option.value                    ? stg_json_string(text)
                                                              : json_true());
    }
}

/* The scheme, with whatever else was asked for. */
static json_t *variant_of(const stg_setup *setup)
{
    stg_phrase variant = stg_phrase_of("%s", setup->spec.scheme);
    for (stg_kind kind = 0; kind < STG_KINDS; kind++)
        if (kind != STG_VARIANT && kind != STG_SOURCE && stg_case_choice(&setup->spec, kind))
            variant = stg_phrase_of(kind == STG_DUAL_RULE ? "%s, dual %s" : "%s, %s", variant.text,
                                    setup->chosen[kind]->name);
    return stg_json_string(variant.text);
}

static json_t *case_record(const stg_run *run)
{
    const stg_setup *setup = &run->setup;
    const stg_case *spec = &setup->spec;
    const stg_mesh *mesh = setup->mesh;
    const stg_eos *gas = &setup->state.gas;
    const stg_shape *shape = stg_cell_shape(mesh, 0);
    const stg_problem_facts *facts = setup->problem ? stg_problem_about(setup->problem) : NULL;
    json_t *sides = json_array();
    for (int c = 0; c < 3 && spec->mesh.cells[c] > 0; c++)
        json_array_append_new(sides, json_integer(spec->mesh.cells[c]));
    /* "cfl" stays null where no Courant number set the step. */
    json_t *record =
        json_pack("{so ss si so sn sf sf sf ss so}", "problem",
                  stg_json_string(facts ? facts->name : "state"), "shape",
                  shape == stg_cell_shape(mesh, mesh->cells - 1) ? shape->name : "mixed",
                  "dimension", mesh->dimension, "sides", sides, "cfl", "gamma", gas->gamma, "p_inf",
                  gas->p_inf, "covolume", gas->covolume, "overrides", stg_case_overrides(spec).text,
                  "problem_digest", problem_digest(setup));
    for (int i = 0; facts && i < STG_MAX_PARAMETERS && facts->parameter[i].name; i++)
        json_object_set_new(record, facts->parameter[i].name, json_real(facts->parameter[i].value));
    put_options(record, setup, run->external ? STG_SCHEME_OPTION | STG_THREAD_OPTION : 0);
    if (spec->from)
        json_object_set_new(record, "mesh", stg_json_string(spec->from));
    const char *program = run->external ? run->external->program : NULL;
    const char *slash = program ? strrchr(program, '/') : NULL;
    json_object_update_new(
        record,
        program ? json_pack("{so so}", "scheme", stg_json_string(slash ? slash + 1 : program),
                            "solver", stg_json_string(program))
                : json_pack("{so ss*}", "variant", variant_of(setup), "caveat", stg_caveat(setup)));
    return record;
}

static void put_summary(json_t *record, const stg_run_summary *summary)
{
    static const char *const levels[] = {[STG_FOR_POSITIVITY] = "positivity",
                                         [STG_FOR_BUDGETS] = "budgets",
                                         [STG_FOR_CONSERVATION] = "conservation",
                                         [STG_FOR_IDENTITIES] = "identities",
                                         [STG_FOR_DEFINITIONS] = "definitions"};
    json_t *checked_for = json_array();
    for (stg_checked_for level = 0; level <= summary->checked_for; level++)
        json_array_append_new(checked_for, json_string(levels[level]));
    json_object_update_new(
        record, json_pack("{s{so so so} s{so so so} s{so so} so}", "min", "rho",
                          stg_json_real(summary->lowest.rho), "e", stg_json_real(summary->lowest.e),
                          "R", stg_json_real(summary->lowest.R), "drift", "mass",
                          stg_json_real(summary->drift.mass), "momentum",
                          stg_json_real(summary->drift.momentum), "energy",
                          stg_json_real(summary->drift.energy), "kinetic_energy", "start",
                          stg_json_real(summary->kinetic_start), "end",
                          stg_json_real(summary->kinetic_end), "checked_for", checked_for));
    if (summary->margins.known)
        json_object_set_new(record, "margins",
                            json_pack("{so so}", "remainder",
                                      stg_json_real(summary->margins.remainder), "positivity",
                                      stg_json_real(summary->margins.positivity)));
}

static void put_times(json_t *record, const double seconds[STG_TIME_PARTS], double for_plots)
{
    static const char *const keys[STG_TIME_PARTS] = {
        "mesh_seconds",  "means_seconds",   "load_seconds",  "seconds",       "forcing_seconds",
        "check_seconds", "restart_seconds", "error_seconds", "output_seconds"};
    double wall = 0;
    for (int part = 0; part < STG_TIME_PARTS; part++) {
        const double spent = seconds[part] + (part == STG_OUTPUT_TIME ? for_plots : 0);
        json_object_set_new(record, keys[part], json_real(spent));
        wall += spent;
    }
    json_object_set_new(
        record, "setup_seconds",
        json_real(seconds[STG_MESH_TIME] + seconds[STG_MEANS_TIME] + seconds[STG_LOADING_TIME]));
    json_object_set_new(record, "wall_seconds", json_real(wall));
}

static void put_own(json_t *record, const stg_run *run)
{
    double expected[STG_FIELDS];
    json_object_set_new(record, "restarts", json_integer(run->restarts));
    if (run->setup.halvings > 0)
        json_object_set_new(record, "halvings", json_integer(run->setup.halvings));
    if (*run->warning.text)
        json_object_set_new(record, "warning", json_string(run->warning.text));
    put_summary(record, &run->summary);
    if (run->completed)
        json_object_set_new(record, "norms", stg_fields_record(run->measured.errors.size, NULL));
    if (!run->measured.errors.known)
        return;
    for (stg_field f = 0; f < STG_FIELDS; f++)
        expected[f] = stg_expected_order(run->setup.problem, f);
    json_object_set_new(record, "expected_orders", stg_fields_record(expected, NULL));
}

static void put_external(json_t *record, const stg_run *run)
{
    const stg_external_run *external = run->external;
    json_object_set_new(record, "seconds", json_real(run->seconds[STG_STEPPING_TIME]));
    if (run->completed)
        json_object_update_missing_new(record,
                                       stg_graded_record(&external->graded, &run->measured));
    if (*external->folder.text)
        json_object_set_new(record, "folder", stg_json_string(external->folder.text));
    if (*external->output || !stg_checks_pass(&run->checks))
        json_object_set_new(record, "output", stg_json_string(external->output));
}

json_t *stg_run_record(const stg_run *run, bool with_plot_data)
{
    const stg_setup *setup = &run->setup;
    const stg_regularity *regularity = &setup->regularity;
    const double start = omp_get_wtime();
    json_t *record = json_pack(
        "{so si si so so so so so sI sf sf so}", "case", case_record(run), "cells",
        setup->mesh->cells, "faces", setup->mesh->faces, "h", stg_json_real(regularity->h),
        "mean_h", stg_json_real(run->measured.h), "theta1", stg_json_real(regularity->theta1),
        "theta2", stg_json_real(regularity->theta2), "measure", stg_json_real(regularity->measure),
        "steps", (json_int_t)run->steps, "dt", setup->dt, "time",
        run->external ? setup->end : setup->state.time, "checks", stg_checks_record(&run->checks));
    if (setup->problem) {
        const stg_problem_facts *facts = stg_problem_about(setup->problem);
        json_object_set_new(record, "flow",
                            json_pack("{sb sb}", "smooth", facts->waves == STG_NO_JUMP,
                                      "curved_wall", facts->has_curved_wall));
    }
    (run->external ? put_external : put_own)(record, run);
    stg_put_measurement(record, &run->measured);
    if (run->completed)
        json_object_set_new(record, "digest", json_string(stg_hash_digits(run->digest).text));
    if (with_plot_data)
        stg_add_plot_data(run, record);
    if (!run->external)
        put_times(record, run->seconds, omp_get_wtime() - start);
    return record;
}

stg_status stg_case_record(const stg_case *spec, json_t **record, stg_error *error)
{
    stg_run *run = NULL;
    *record = NULL;
    STG_PROPAGATE(stg_case_run(spec, &run, error));
    *record = stg_run_record(run, spec->plot_data);
    stg_run_free(run);
    return STG_ALLOCATED(*record, error);
}
