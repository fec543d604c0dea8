#include "verify/record/converge.h"

#include <stdlib.h>

#include "verify/record/check.h"
#include "verify/record/measurement.h"
#include "verify/record/mesh_record.h"
#include "verify/record/run.h"

static json_t *samples_record(const stg_convergence *study, const stg_study_level *level)
{
    json_t *samples = json_array();
    for (const stg_level_mesh *mesh = level->mesh; mesh < level->mesh + study->seeds; mesh++) {
        json_t *sample = json_pack("{sI so}", "seed", (json_int_t)mesh->seed, "h",
                                   stg_json_real(mesh->largest_diameter));
        for (int norm = 0; mesh->errors.known && norm < STG_NORMS; norm++)
            json_object_set_new(
                sample, stg_norm_key(study->by_differences ? "differences" : "errors", norm).text,
                stg_fields_record(mesh->errors.error[norm], mesh->errors.has));
        if (mesh->completed)
            json_object_set_new(sample, "digest", json_string(stg_hash_digits(mesh->digest).text));
        json_array_append_new(samples, sample);
    }
    return samples;
}

/* The orders from the level before. Differences start one level later than errors. */
static void put_local_orders(json_t *record, const stg_convergence *study, int index)
{
    const stg_assessment *assessment = &study->assessment;
    const int judged = index - study->by_differences;
    for (int norm = 0; judged > 0 && norm < STG_NORMS; norm++) {
        double orders[STG_FIELDS];
        for (int f = 0; f < STG_FIELDS; f++)
            orders[f] = assessment->order[norm][f].local[judged];
        json_object_set_new(record, stg_norm_key("local_orders", norm).text,
                            stg_fields_record(orders, assessment->has_order));
    }
}

static json_t *level_record(const stg_convergence *study, int index)
{
    const stg_study_level *level = &study->level[index];
    const stg_run *run = level->run;
    json_t *record = stg_run_record(run, run->setup.spec.plot_data && index == study->levels - 1);
    /* The finest mesh is seldom legible as a whole. */
    const stg_run *finest = study->level[study->levels - 1].run;
    if (index == 0 && finest->setup.spec.plot_data && (!run->external || run->on_mesh))
        json_object_set_new(record, "sketch", stg_mesh_sketch(run->setup.mesh));
    char *command = run->external ? NULL : stg_case_command(&run->setup.asked, "run");
    if (command)
        json_object_set_new(record, "command", stg_json_string(command));
    free(command);
    stg_put_errors(record, "differences", &level->differences);
    put_local_orders(record, study, index);
    if (study->seeds > 1)
        json_object_set_new(record, "samples", samples_record(study, level));
    json_object_set_new(record, "passed", json_boolean(stg_checks_pass(&run->checks)));
    return record;
}

json_t *stg_convergence_record(const stg_convergence *study)
{
    json_t *levels = json_array();
    for (int i = 0; i < study->levels; i++)
        json_array_append_new(levels, level_record(study, i));
    json_t *record =
        json_pack("{ss sO si so so}", "reference", study->by_differences ? "next level" : "exact",
                  "case", stg_json_at(levels, "0.case"), "seeds", study->seeds, "levels", levels,
                  "checks", stg_checks_record(&study->checks));
    json_object_set_new(record, "refine", json_string(study->in_time ? "time" : "space"));
    const stg_problem_facts *facts = stg_problem_about(study->level[0].run->setup.problem);
    if (*facts->unsuited.text)
        json_object_set_new(record, "unsuited", json_string(facts->unsuited.text));
    if (study->integrated)
        json_object_set_new(record, "running_integrals", json_true());
    json_object_set(record, "warning",
                    json_object_get(json_array_get(levels, (size_t)study->levels - 1), "warning"));
    stg_put_assessment(record, &study->assessment, study->norm);
    return record;
}
