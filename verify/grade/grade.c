#include "verify/grade/grade.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "verify/check.h"
#include "verify/grade/cells.h"
#include "verify/order.h"

typedef struct {
    double l1, l2, largest, minimum;
    double scale;     /* the exact field's L1 norm, with |u| + c for u */
    bool vacuum;      /* the exact field is 0 somewhere */
    int minimum_line; /* in the file */
    int bad, first_bad_line;
} field_measures;

typedef struct {
    const char *path;
    const stg_profile *profile;
    double domain[2], h;
    bool centred;
    field_measures field[STG_FIELDS];
} graded_file;

void stg_grade_exact_at(const stg_problem *problem, double x, double value[STG_FIELDS])
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const stg_gas gas = stg_problem_at(problem, (double[3]){x}, facts->time);
    value[STG_RHO] = gas.rho;
    value[STG_U] = gas.u[0];
    value[STG_P] = gas.p;
    value[STG_E] = stg_internal_energy(&gas, facts->gamma);
}

/* `share` is the cell's part of the domain. fmax would drop a NaN, so those are counted apart. */
static void add_cell(field_measures *field, double value, double exact, double share, int line)
{
    const double error = fabs(value - exact);
    field->l1 += share * error;
    field->l2 = hypot(field->l2, sqrt(share) * error);
    field->largest = fmax(field->largest, error);
    field->scale += share * fabs(exact);
    field->vacuum |= exact == 0;
    if (field->minimum_line == 0 || value < field->minimum) {
        field->minimum = value;
        field->minimum_line = line;
    }
    if (!isfinite(value) && field->bad++ == 0)
        field->first_bad_line = line;
    if (field->bad > 0)
        field->l1 = field->l2 = field->largest = field->minimum = NAN;
}

static stg_status measure_cells(const stg_grade_request *request, const stg_problem *problem,
                                const double *edge, graded_file *file, stg_error *error)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const size_t cells = file->profile->rows;
    file->domain[0] = edge[0];
    file->domain[1] = edge[cells];
    file->h = (edge[cells] - edge[0]) / (double)cells;
    for (size_t i = 0; i < cells; i++) {
        const stg_profile_row *row = &file->profile->row[i];
        const double share = (edge[i + 1] - edge[i]) / (edge[cells] - edge[0]);
        double exact[STG_FIELDS];
        if (request->points)
            stg_grade_exact_at(problem, row->value[STG_X], exact);
        else
            STG_PROPAGATE(stg_problem_interval_means(problem, edge[i], edge[i + 1], facts->time,
                                                     exact, error));
        for (int f = 0; f < STG_FIELDS; f++)
            add_cell(&file->field[f], row->value[f], exact[f], share, row->line);
        file->field[STG_U].scale += share * sqrt(facts->gamma * (facts->gamma - 1) * exact[STG_E]);
    }
    return STG_OK;
}

static stg_status refuse_range(const stg_problem *problem, const stg_profile *profile,
                               stg_error *error)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    return STG_REFUSE(error, "x runs from %g to %g, but the domain of %s is [%g, %g]; %s",
                      profile->row[0].value[STG_X], profile->row[profile->rows - 1].value[STG_X],
                      facts->name, facts->box.low[0], facts->box.high[0],
                      stg_problem_riemann(problem)
                          ? "to grade on the file's own range, give the place of the initial jump "
                            "with --x0, and --time if it differs"
                          : "give the whole domain, without ghost cells");
}

static stg_status measure(const stg_grade_request *request, const stg_problem *problem,
                          graded_file *file, stg_error *error)
{
    stg_status status = STG_OK;
    const stg_box *box = &stg_problem_about(problem)->box;
    const double domain[2] = {box->low[0], box->high[0]};
    const bool spans = stg_profile_spans(file->profile, domain);
    const bool own_range = !isnan(request->problem.x0) && stg_problem_riemann(problem);
    double *edge = calloc(file->profile->rows + 1, sizeof *edge);
    STG_TRY(STG_ALLOCATED(edge, error));
    if (!spans && !own_range)
        STG_TRY(refuse_range(problem, file->profile, error));
    STG_TRY(stg_profile_edges(file->profile, spans ? domain : NULL, edge, &file->centred, error));
    if (!isfinite(edge[file->profile->rows] - edge[0]))
        STG_TRY(STG_REFUSE(error, "the range of x overflows"));
    if (own_range &&
        !(edge[0] <= request->problem.x0 && request->problem.x0 <= edge[file->profile->rows]))
        STG_TRY(STG_REFUSE(error, "--x0 %g is outside the file's range, [%g, %g]",
                           request->problem.x0, edge[0], edge[file->profile->rows]));
    STG_TRY(measure_cells(request, problem, edge, file, error));
done:
    if (status != STG_OK)
        stg_error_prefix(error, "%s", file->path);
    free(edge);
    return status;
}

static void add_note(json_t *notes, char *text)
{
    json_array_append_new(notes, stg_json_string(text));
    free(text);
}

static json_t *file_record(const stg_grade_request *request, double time, const graded_file *file)
{
    const stg_profile *profile = file->profile;
    json_t *l1 = json_object(), *l2 = json_object(), *largest = json_object(), *min = json_object();
    json_t *notes = json_array();
    for (int f = 0; f < STG_FIELDS; f++) {
        if (!profile->has[f])
            continue;
        json_object_set_new(l1, stg_field_names[f], stg_json_real(file->field[f].l1));
        json_object_set_new(l2, stg_field_names[f], stg_json_real(file->field[f].l2));
        json_object_set_new(largest, stg_field_names[f], stg_json_real(file->field[f].largest));
        json_object_set_new(min, stg_field_names[f], stg_json_real(file->field[f].minimum));
    }
    if (fabs(profile->time - time) > 1e-5 * time)
        add_note(notes, stg_format("the file says time=%g, but it is graded at t = %g; see --time",
                                   profile->time, time));
    if (!file->centred && !request->points)
        add_note(notes, strdup("x is not the centres of cells, so edges are taken halfway between "
                               "the rows; for point values give --points"));
    return json_pack("{so sI sf so sO sO so so so so so}", "path", stg_json_string(file->path),
                     "cells", (json_int_t)profile->rows, "h", file->h, "domain",
                     stg_json_reals(file->domain, 2), "columns", profile->columns, "ignored",
                     profile->ignored, "errors", l1, "errors_l2", l2, "errors_max", largest, "min",
                     min, "notes", notes);
}

static void check_values(json_t *checks, const graded_file *file, int number)
{
    for (int f = 0; f < STG_FIELDS; f++) {
        const field_measures *field = &file->field[f];
        char name[48];
        if (!file->profile->has[f])
            continue;
        snprintf(name, sizeof name, "file%d-not-finite-%s", number, stg_field_names[f]);
        json_t *check = stg_check_at_most(checks, name, field->bad, 0);
        if (field->bad > 0) {
            stg_check_detail(check, "%s:%d", file->path, field->first_bad_line);
            continue;
        }
        stg_check_detail(check, "%s", file->path);
        if (f == STG_U)
            continue;
        snprintf(name, sizeof name, "file%d-min-%s", number, stg_field_names[f]);
        check =
            (field->vacuum ? stg_check_at_least : stg_check_above)(checks, name, field->minimum, 0);
        stg_check_detail(check, "%s:%d", file->path, field->minimum_line);
    }
}

static int coarsest_first(const void *a, const void *b)
{
    const graded_file *first = a, *second = b;
    return (first->h < second->h) - (first->h > second->h);
}

/* The files are sorted. Those within 10% in h are one level: no order shows over so short a step.
 */
static stg_order fit_order(const graded_file *files, int count, stg_field field, int *samples)
{
    stg_order_sample sample[STG_MAX_GRADED_FILES];
    double level_h = INFINITY, scale = 0;
    int level = -1;
    *samples = 0;
    for (int i = 0; i < count; i++) {
        if (!files[i].profile->has[field])
            continue;
        if (files[i].h < 0.9 * level_h) {
            level_h = files[i].h;
            level++;
        }
        sample[(*samples)++] = (stg_order_sample){level, files[i].h, files[i].field[field].l1};
        scale = files[i].field[field].scale;
    }
    /* The solver's steps are unknown: this is an epsilon for each of some thousands. */
    return stg_order_fit(sample, *samples, 1e-12 * scale);
}

static void judge_order(json_t *checks, const char *name, stg_order order, double expected,
                        double least)
{
    if (order.levels < 2) {
        stg_check_detail(stg_check_at_least(checks, name, order.levels, 2),
                         "an order needs files of different resolutions");
        return;
    }
    /* Users often have two files. Their one slope must meet the limits of a longer fit. */
    if (order.levels < STG_JUDGED_LEVELS)
        order.levels = STG_JUDGED_LEVELS;
    if (isnan(least))
        stg_order_judge(checks, name, &order, expected);
    else
        stg_order_require(checks, name, &order, least, NULL);
    /* Those limits allow for noise, which at a low order would let a standing error through. */
    if (isfinite(order.last) && !isnan(fmax(least, expected))) {
        char falling[64];
        snprintf(falling, sizeof falling, "%s-falling", name);
        stg_check_detail(stg_check_above(checks, falling, order.last, 0.1),
                         "the slope between the two finest files");
    }
}

static stg_status add_orders(const stg_grade_request *request, const stg_problem_facts *facts,
                             graded_file *files, json_t *record, stg_error *error)
{
    qsort(files, request->files, sizeof *files, coarsest_first);
    for (int i = 1; i < request->files; i++)
        for (int end = 0; end < 2; end++)
            if (fabs(files[i].domain[end] - files[0].domain[end]) > files[0].h)
                return STG_REFUSE(error, "%s and %s cover different ranges of x, so give no order",
                                  files[0].path, files[i].path);
    json_t *checks = json_object_get(record, "checks"), *orders = json_object();
    for (int f = 0; f < STG_FIELDS; f++) {
        char name[48];
        int samples = 0;
        const stg_order order = fit_order(files, request->files, f, &samples);
        snprintf(name, sizeof name, "order-%s", stg_field_names[f]);
        if (samples == 1 && isnan(request->least_order))
            stg_check_skip(stg_check_that(checks, name, false), "only one file has this field");
        else if (samples > 0)
            judge_order(checks, name, order, facts->order[f], request->least_order);
        if (samples > 1)
            json_object_set_new(orders, stg_field_names[f],
                                stg_order_json(&order, facts->order[f]));
    }
    return STG_ALLOCATED(json_object_set_new(record, "orders", orders) == 0, error);
}

static stg_status check_request(const stg_grade_request *request, stg_error *error)
{
    if (request->files < 1 || request->files > STG_MAX_GRADED_FILES)
        return STG_REFUSE(error, "give 1 to %d files to grade", STG_MAX_GRADED_FILES);
    if (request->files == 1 && !isnan(request->least_order))
        return STG_REFUSE(error, "--min-order needs files of several resolutions");
    return request->plot ? stg_output_probe(request->plot, error) : STG_OK;
}

stg_status stg_grade(const stg_grade_request *request, json_t **record, stg_error *error)
{
    stg_status status = STG_OK;
    stg_problem *problem = NULL;
    stg_profile profiles[STG_MAX_GRADED_FILES] = {0};
    graded_file files[STG_MAX_GRADED_FILES] = {0};
    *record = NULL;
    STG_TRY(check_request(request, error));
    STG_TRY(stg_problem_create(&request->problem, (int32_t[3]){1}, &problem, error));
    const stg_problem_facts *facts = stg_problem_about(problem);
    if (!facts->has_exact)
        STG_TRY(STG_REFUSE(error, "%s has no exact solution at t = %g", facts->name, facts->time));
    *record = json_pack("{s{so sf sf ss} s[] s[]}", "case", "problem", stg_json_string(facts->name),
                        "gamma", facts->gamma, "time", facts->time, "reference",
                        request->points ? "point values" : "cell means", "files", "checks");
    STG_TRY(STG_ALLOCATED(*record, error));
    for (int i = 0; i < request->files; i++) {
        files[i] = (graded_file){.path = request->paths[i], .profile = &profiles[i]};
        STG_TRY(stg_profile_read(files[i].path, request->columns, &profiles[i], error));
        STG_TRY(measure(request, problem, &files[i], error));
        const int failure = json_array_append_new(json_object_get(*record, "files"),
                                                  file_record(request, facts->time, &files[i]));
        STG_TRY(STG_ALLOCATED(!failure, error));
        check_values(json_object_get(*record, "checks"), &files[i], i + 1);
    }
    if (request->files > 1)
        STG_TRY(add_orders(request, facts, files, *record, error));
    if (request->plot)
        STG_TRY(stg_grade_plot(request, problem, profiles, *record, error));
done:
    if (status != STG_OK) {
        json_decref(*record);
        *record = NULL;
    }
    for (int i = 0; i < STG_MAX_GRADED_FILES; i++)
        stg_profile_free(&profiles[i]);
    stg_problem_free(problem);
    return status;
}
