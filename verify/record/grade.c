#include "verify/record/grade.h"

#include "verify/record/check.h"
#include "verify/record/curves.h"
#include "verify/record/measurement.h"

static void put_column(json_t *columns, const char *key, const stg_phrase *name)
{
    if (*name->text)
        json_object_set_new(columns, key, stg_json_string(name->text));
}

json_t *stg_graded_record(const stg_graded *graded, const stg_measurement *measured)
{
    const stg_solution *solution = &graded->solution;
    json_t *columns = json_object();
    for (int c = 0; c < 3; c++)
        put_column(columns, (char[]){"xyz"[c], '\0'}, &graded->columns.position[c]);
    put_column(columns, "volume", &graded->columns.volume);
    for (int f = 0; f < STG_FIELDS; f++)
        put_column(columns, stg_field_names[f], &graded->columns.field[f]);
    json_t *record = json_pack(
        "{so si sI sI sf s[ff] ss so so so so}", "path", stg_json_string(graded->path), "dimension",
        solution->dimension, "cells", (json_int_t)graded->cells, "rows",
        (json_int_t)solution->count, "h", solution->h, "domain", solution->low[0],
        solution->high[0], "reference", solution->on_points ? "point values" : "cell means",
        "notes", stg_json_strings(&solution->notes), "columns", columns, "ignored",
        stg_json_strings(&graded->columns.ignored), "min",
        stg_fields_record(measured->errors.least, measured->errors.has));
    json_object_set_new(record, "time", stg_json_real(stg_problem_about(graded->problem)->time));
    stg_put_measurement(record, measured);
    return record;
}

static json_t *case_of(const stg_graded *first, const stg_graded *finest)
{
    const stg_problem_facts *facts = stg_problem_about(first->problem);
    const bool radius =
        facts->dimension > first->solution.dimension && facts->symmetry == STG_RADIAL;
    return json_pack("{so so sf sf sf sf ss ss ss}", "problem", stg_json_string(facts->name),
                     "problem_digest", stg_json_string(first->digest), "gamma", facts->gas.gamma,
                     "p_inf", facts->gas.p_inf, "covolume", facts->gas.covolume, "time",
                     stg_problem_about(finest->problem)->time, "reference",
                     first->solution.on_points ? "point values" : "cell means", "geometry",
                     stg_geometry_names[radius ? facts->dimension : STG_GEOMETRY_PLANAR],
                     "coordinate", radius ? "r" : "x");
}

static json_t *grading_record(const stg_grading *grading, int norm)
{
    /* Files may differ in their times, and that of the finest stands for all. */
    const stg_graded *finest = grading->file;
    for (const stg_graded *graded = finest; graded < grading->file + grading->files; graded++)
        finest = graded->solution.h < finest->solution.h ? graded : finest;
    json_t *record = json_pack("{so s[] so}", "case", case_of(&grading->file[0], finest), "files",
                               "checks", stg_checks_record(&grading->checks));
    for (const stg_graded *graded = grading->file; graded < grading->file + grading->files;
         graded++) {
        json_t *file = stg_graded_record(graded, &graded->measured);
        stg_put_errors(file, "differences", &grading->differences[graded - grading->file]);
        if (graded->solution.sample)
            json_object_set_new(file, "curves", stg_solution_curves(&graded->solution));
        if (graded->solution.sample && !grading->by_differences &&
            !json_object_get(record, "curves"))
            json_object_set_new(record, "curves",
                                stg_exact_curves(finest->problem, &graded->solution));
        json_array_append_new(json_object_get(record, "files"), file);
    }
    json_object_set_new(record, "reference",
                        json_string(grading->by_differences ? "next level" : "exact"));
    if (grading->files > 1)
        stg_put_assessment(record, &grading->assessment, norm);
    return record;
}

stg_status stg_grade_record(const stg_grade_request *request, json_t **record, stg_error *error)
{
    stg_grading grading;
    const stg_status status = stg_grade(request, &grading, error);
    *record = status == STG_OK ? grading_record(&grading, request->norm) : NULL;
    stg_grading_free(&grading);
    return status == STG_OK ? STG_ALLOCATED(*record, error) : status;
}
