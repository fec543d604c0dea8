#include "refs/problem.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/hash.h"
#include "refs/boundaries.h"
#include "refs/case/describe.h"
#include "refs/case/map.h"
#include "refs/catalogue.h"
#include "refs/formulas/euler.h"

bool stg_catalogue_entry(int index, const char **name, const char **summary)
{
    for (const stg_description *entry = stg_catalogue; entry->name; entry++)
        if (entry - stg_catalogue == index) {
            *name = entry->name;
            *summary = entry->summary;
            return true;
        }
    return false;
}

int stg_usual_levels(const char *name)
{
    for (const stg_description *entry = stg_catalogue; name && entry->name; entry++)
        if (entry->levels > 0 && strcmp(entry->name, name) == 0)
            return entry->levels;
    return 4;
}

static stg_status look_up(const stg_problem_request *request, int dimension,
                          stg_description *description, stg_error *error)
{
    if (!request->name) {
        if (isnan(request->left[0]) && isnan(request->right[0]))
            return STG_REFUSE(error, "choose a problem: --problem NAME, or --left and --right");
        *description = (stg_description){"riemann", "a Riemann problem", .flow = &stg_tube};
        memcpy(description->left, request->left, sizeof request->left);
        memcpy(description->right, request->right, sizeof request->right);
        return STG_OK;
    }
    for (const stg_description *entry = stg_catalogue; entry->name; entry++)
        if (strcmp(entry->name, request->name) == 0) {
            *description = *entry;
            return entry->case_text ? stg_case_describe(request, dimension, description, error)
                                    : STG_OK;
        }
    if (access(request->name, F_OK) != 0)
        return STG_REFUSE(error, "unknown problem '%s': it is neither in `stagger list` nor a file",
                          request->name);
    description->name = request->name;
    return stg_case_describe(request, dimension, description, error);
}

static stg_status replace_gas(const stg_problem_request *request, stg_description *description,
                              stg_error *error)
{
    stg_eos *gas = &description->gas;
    if (!isnan(request->gamma) || gas->gamma == 0)
        gas->gamma = isnan(request->gamma) ? 1.4 : request->gamma;
    gas->p_inf = isnan(request->p_inf) ? gas->p_inf : request->p_inf;
    gas->covolume = isnan(request->covolume) ? gas->covolume : request->covolume;
    STG_PROPAGATE(stg_require_gas_law(gas, error));
    if (!description->flow->any_gas && !stg_eos_is_ideal(gas))
        return STG_REFUSE(
            error, "%s does not go with --p-inf or --covolume: %s an ideal gas", description->name,
            description->flow->waves == STG_UNKNOWN_WAVES ? "it is defined for"
                                                          : "its exact solution needs");
    return STG_OK;
}

static stg_status set_parameters(const stg_problem_request *request, stg_description *description,
                                 stg_error *error)
{
    const stg_flow_parameter *declared = description->flow->parameter;
    for (int i = 0; i < STG_MAX_PARAMETERS && declared[i].name; i++) {
        stg_parameter *own = &description->parameter[i];
        /* A case file has set its own. */
        if (!own->name) {
            *own = (stg_parameter){declared[i].name,
                                   stg_parameter_value(request->parameter, declared[i].name)};
            if (isnan(own->value))
                stg_parse_number(declared[i].usual, &own->value);
        }
        /* By default its square, and the products of that, stay far inside the range of a double.
         */
        const bool bounded = declared[i].high > 0;
        const double low = bounded ? declared[i].low : 1e-60,
                     high = bounded ? declared[i].high : 1e60;
        if (!(own->value >= low && own->value <= high))
            return STG_REFUSE(error, "--%s must be from %g to %g, not %g", own->name, low, high,
                              own->value);
    }
    for (int i = 0; i < STG_MAX_PARAMETERS && request->parameter[i].name; i++) {
        const char *name = request->parameter[i].name;
        if (isnan(stg_parameter_value(description->parameter, name)))
            return STG_REFUSE(error, "--%s goes with --problem %s alone", name,
                              stg_first_with_parameter(name)->name);
    }
    return STG_OK;
}

/*
 * The problem's description, with the request's numbers in place of its own. The dimension is 0 if
 * it is not known yet. Call stg_description_free whatever it returns.
 */
static stg_status describe(const stg_problem_request *request, int dimension,
                           stg_description *description, stg_error *error)
{
    *description = (stg_description){0};
    STG_PROPAGATE(look_up(request, dimension, description, error));
    if (request->settings && !description->file)
        return STG_REFUSE(error, "--set needs a case file with a [let], and %s has none",
                          description->name);
    for (int c = 0; c < 3; c++)
        if (request->range[c][0] < request->range[c][1])
            memcpy(description->range[c], request->range[c], sizeof request->range[c]);
    if (!isnan(request->x0)) {
        if (!description->flow->movable_jump)
            return STG_REFUSE(error, "--x0 does not go with %s, which has no jump to move",
                              request->name);
        description->x0 = request->x0;
        description->has_x0 = true;
    }
    STG_PROPAGATE(replace_gas(request, description, error));
    STG_PROPAGATE(set_parameters(request, description, error));
    if (request->geometry > STG_GEOMETRY_PLANAR && description->flow->symmetry != STG_RADIAL)
        return STG_REFUSE(error, "%s has no exact solution in %s geometry: noh and sedov have",
                          description->name, stg_geometry_names[request->geometry]);
    if (request->time < 0 || isinf(request->time))
        return STG_REFUSE(error, "the time must be finite and not negative, not %g", request->time);
    if (!isnan(request->time) || description->time == 0)
        description->time = request->time;
    if (description->cells[0] == 0)
        description->cells[0] = 100;
    if (stg_dot3(description->direction, description->direction) == 0)
        description->direction[0] = 1;
    return STG_OK;
}

stg_status stg_problem_default_cells(const stg_problem_request *request, int32_t cells[3],
                                     stg_error *error)
{
    stg_description description;
    const stg_status status = describe(request, 0, &description, error);
    memcpy(cells, description.cells, sizeof description.cells);
    stg_description_free(&description);
    return status;
}

/* True if the solution does not depend on this coordinate. */
static bool is_idle(const stg_description *description, int axis)
{
    if (description->flow->symmetry == STG_PLANAR)
        return description->direction[axis] == 0;
    return (description->flow->uniform_in_y && axis == 1) ||
           (description->flow->uniform_in_z && axis == 2);
}

/* True if the box is as wide along this axis as gives the cells their shape. */
static bool follows_cells(const stg_description *description, int axis)
{
    return axis > 0 && is_idle(description, axis) && !description->map &&
           description->range[axis][0] == description->range[axis][1];
}

static stg_box box_for(const stg_description *description, int dimension, const int32_t cells[3],
                       double aspect)
{
    stg_box box = {0};
    for (int c = 0; c < dimension; c++) {
        const double *range = description->range[c];
        box.low[c] = range[0];
        box.high[c] = range[0] == range[1] ? 1 : range[1];
        if (follows_cells(description, c))
            box.high[c] = (box.high[0] - box.low[0]) * cells[c] / cells[0] / aspect;
    }
    return box;
}

static stg_status require_free_width(const stg_description *description, int dimension,
                                     stg_error *error)
{
    bool free_width = dimension > 1;
    for (int c = 1; c < dimension; c++)
        free_width = free_width && follows_cells(description, c);
    return free_width
               ? STG_OK
               : STG_REFUSE(error, "--aspect needs a planar problem along x in 2D or 3D, in a box "
                                   "whose width follows from --cells; else give --cells such as "
                                   "8x800");
}

static stg_status set_direction(stg_problem *problem, stg_error *error)
{
    stg_problem_facts *facts = &problem->facts;
    const double *given = problem->description.direction;
    const int least = (int)fmax(given[1] != 0 ? 2 : 1, problem->description.flow->least_dimension);
    memcpy(facts->direction, given, (size_t)facts->dimension * sizeof *given);
    const double length = sqrt(stg_dot3(facts->direction, facts->direction));
    if (facts->dimension < least || length == 0)
        return STG_REFUSE(error, "%s needs more than %d dimension%s: give --cells such as %s",
                          facts->name, facts->dimension, facts->dimension > 1 ? "s" : "",
                          length == 0 || least == 3 ? "16x16x16" : "32x32");
    for (int c = 0; c < 3; c++)
        facts->direction[c] /= length;
    return STG_OK;
}

static void add_to_digest(FILE *digest, const char *key, const double *values, int count)
{
    bool given = false;
    for (int i = 0; i < count; i++)
        given = given || fabs(values[i]) > 0;
    for (int i = 0; given && i < count; i++)
        fprintf(digest, "%s%s", i ? "," : key, stg_shortest(values[i] + 0.0).text);
}

static stg_status write_digest(stg_problem *problem, stg_error *error)
{
    static const char *const ranges[] = {" x=", " y=", " z="};
    const stg_description *d = &problem->description;
    FILE *digest = fmemopen(problem->digest, sizeof problem->digest - 1, "w");
    STG_PROPAGATE(STG_ALLOCATED(digest, error));
    fputs(d->flow->name, digest);
    if (d->formulas_hash)
        fprintf(digest, " formulas=%s", stg_hash_digits(d->formulas_hash).text);
    add_to_digest(digest, " left=", d->left, 3);
    add_to_digest(digest, " right=", d->right, 3);
    if (d->has_x0)
        fprintf(digest, " x0=%s", stg_shortest(d->x0).text);
    add_to_digest(digest, " gamma=", &d->gas.gamma, 1);
    add_to_digest(digest, " p-inf=", &d->gas.p_inf, 1);
    add_to_digest(digest, " covolume=", &d->gas.covolume, 1);
    for (int i = 0; i < STG_MAX_PARAMETERS && d->parameter[i].name; i++)
        add_to_digest(digest, stg_phrase_of(" %s=", d->parameter[i].name).text,
                      &d->parameter[i].value, 1);
    if (!isnan(d->time))
        fprintf(digest, " time=%s", stg_shortest(d->time).text);
    add_to_digest(digest, " direction=", problem->facts.direction, 3);
    for (int c = 0; c < 3 && c < problem->facts.dimension; c++) {
        add_to_digest(digest, ranges[c], d->range[c], 2);
        if (d->side[c][0] != STG_SIDE_SUITED || d->side[c][1] != STG_SIDE_SUITED)
            fprintf(digest, "%s%s,%s", ranges[c], stg_side_names[d->side[c][0]],
                    stg_side_names[d->side[c][1]]);
    }
    fclose(digest);
    return STG_OK;
}

void stg_problem_free(stg_problem *problem)
{
    if (!problem)
        return;
    stg_formulas_free(problem->formulas);
    stg_description_free(&problem->description);
    free(problem);
}

/* With no mesh, the description chooses the sides of the box. The problem takes over its file. */
static stg_status create(stg_description *description, int dimension, const stg_box *box,
                         double spacing, const stg_mesh *mesh, stg_problem **created,
                         stg_error *error)
{
    stg_status status = STG_OK;
    const size_t name_size = strlen(description->name) + 1;
    stg_problem *problem = calloc(1, sizeof *problem + name_size);
    STG_TRY(STG_ALLOCATED(problem, error));
    problem->description = *description;
    description->file = NULL;
    description->map = NULL;
    problem->mesh = mesh;
    problem->description.name = memcpy(problem->name, description->name, name_size);

    problem->seam = 1e-9; /* a mesh file's sides are straight to about 1e-12 */
    problem->facts = (stg_problem_facts){.name = problem->name,
                                         .summary = description->summary,

                                         .digest = problem->digest,
                                         .dimension = dimension,
                                         .box = *box,
                                         .gas = description->gas,
                                         .time = description->time,
                                         .has_exact = description->flow->waves != STG_UNKNOWN_WAVES,
                                         .has_forcing = description->flow->forced,
                                         .force_per_mass = description->force_per_mass,
                                         .symmetry = description->flow->symmetry,
                                         .jump = NAN,
                                         .spacing = spacing,
                                         .waves = description->flow->waves,
                                         .feature_size = description->flow->waves == STG_NO_JUMP
                                                             ? box->high[0] - box->low[0]
                                                             : (double)INFINITY};
    memcpy(problem->facts.parameter, description->parameter, sizeof description->parameter);
    for (int c = 0; c < 3; c++)
        problem->facts.idle[c] = is_idle(description, c);
    STG_TRY(set_direction(problem, error));
    if (description->flow->prepare)
        STG_TRY(description->flow->prepare(problem, error));
    problem->facts.speed *= 1 + description->speed_margin;
    problem->facts.flow_speed *= 1 + description->speed_margin;
    STG_TRY(write_digest(problem, error));
    STG_TRY(mesh ? stg_settle_mesh(problem, mesh, error) : stg_settle_box(problem, error));
    problem->mesh = NULL;

    *created = problem;
    problem = NULL;
done:
    stg_problem_free(problem);
    return status;
}

static stg_status require_geometry(const stg_problem_request *request,
                                   const stg_description *description, int dimension,
                                   stg_error *error)
{
    if (description->flow->symmetry == STG_RADIAL && request->geometry != STG_ANY_GEOMETRY &&
        (int)request->geometry != dimension)
        return STG_REFUSE(error, "--geometry %s does not go with cells of %d dimensions",
                          stg_geometry_names[request->geometry], dimension);
    return STG_OK;
}

/* The longest edge of a typical cell, but for edges along which the flow does not vary. */
static double spacing_of(const stg_description *description, int dimension, const stg_box *box,
                         const int32_t cells[3])
{
    double spacing = 0;
    for (int c = 0; c < dimension; c++) {
        const double length =
            box->map ? stg_box_middle_length(box, dimension, c) : box->high[c] - box->low[c];
        if (!is_idle(description, c) || (box->map && c < 2))
            spacing = fmax(spacing, length / cells[c]);
    }
    return spacing;
}

stg_status stg_problem_create(const stg_problem_request *request, const int32_t cells[3],
                              stg_problem **problem, stg_error *error)
{
    stg_status status = STG_OK;
    stg_description description = {0};
    int32_t sides[3] = {cells[0], cells[1], cells[2]};
    if (sides[0] <= 0)
        STG_TRY(stg_problem_default_cells(request, sides, error));
    if (sides[1] <= 0)
        for (int c = 1; c < (int)request->geometry; c++)
            sides[c] = sides[0];
    const int dimension = sides[1] <= 0 ? 1 : sides[2] <= 0 ? 2 : 3;
    STG_TRY(describe(request, dimension, &description, error));
    STG_TRY(require_geometry(request, &description, dimension, error));
    if (request->aspect > 0)
        STG_TRY(require_free_width(&description, dimension, error));
    stg_box box =
        box_for(&description, dimension, sides, request->aspect > 0 ? request->aspect : 1);
    if (description.map)
        STG_TRY(stg_formula_map_apply(description.map, dimension, &box, error));
    const double spacing = spacing_of(&description, dimension, &box, sides);
    status = create(&description, dimension, &box, spacing, NULL, problem, error);
done:
    stg_description_free(&description);
    return status;
}

stg_status stg_problem_create_on(const stg_problem_request *request, const stg_mesh *mesh,
                                 stg_problem **problem, stg_error *error)
{
    stg_status status = STG_OK;
    stg_description description;
    STG_TRY(describe(request, mesh->dimension, &description, error));
    STG_TRY(require_geometry(request, &description, mesh->dimension, error));
    if (request->aspect > 0)
        STG_TRY(STG_REFUSE(error, "--aspect needs a mesh family: a file's mesh is used as it is"));
    stg_box box = {0};
    stg_mesh_bounds(mesh, &box);
    if (description.flow->stretches && isnan(request->time)) {
        const stg_box usual = box_for(&description, 1, description.cells, 1);
        description.time *= (box.high[0] - box.low[0]) / (usual.high[0] - usual.low[0]);
    }
    double measure = 0;
    for (int32_t cell = 0; cell < mesh->cells; cell++)
        measure += mesh->volume[cell];
    const double spacing = stg_mean_cell_size(measure, mesh->cells, mesh->dimension);
    status = create(&description, mesh->dimension, &box, spacing, mesh, problem, error);
done:
    stg_description_free(&description);
    return status;
}
