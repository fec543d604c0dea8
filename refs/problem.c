#include "refs/problem.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "refs/case_file.h"
#include "refs/flow.h"

const char *const stg_field_names[STG_FIELDS] = {"rho", "u", "p", "e"};

static stg_status look_up(const stg_problem_request *request, stg_description *description,
                          stg_error *error)
{
    if (!request->name) {
        if (isnan(request->left[0]) && isnan(request->right[0]))
            return STG_REFUSE(error, "choose a problem: --problem NAME, or --left and --right");
        *description = (stg_description){"riemann", "a Riemann problem", .flow = &stg_tube};
        memcpy(description->left, request->left, sizeof request->left);
        memcpy(description->right, request->right, sizeof request->right);
        return STG_OK;
    }
    const stg_description *entry = stg_catalogue_find(request->name);
    if (entry) {
        *description = *entry;
        return STG_OK;
    }
    if (access(request->name, F_OK) != 0)
        return STG_REFUSE(error, "unknown problem '%s': it is neither in `stagger list` nor a file",
                          request->name);
    return stg_case_file_read(request->name, description, error);
}

/* The problem's description, with the request's numbers in place of its own. */
static stg_status describe(const stg_problem_request *request, stg_description *description,
                           stg_error *error)
{
    STG_PROPAGATE(look_up(request, description, error));
    if (!isnan(request->x0)) {
        if (description->flow != &stg_tube && description->flow != &stg_reflection)
            return STG_REFUSE(error, "--x0 does not go with %s, which has no jump", request->name);
        description->x0 = request->x0;
        description->has_x0 = true;
    }
    if (request->gamma <= 1 || isinf(request->gamma))
        return STG_REFUSE(error, "gamma must be greater than 1, not %g", request->gamma);
    if (request->time < 0 || isinf(request->time))
        return STG_REFUSE(error, "the time must be finite and not negative, not %g", request->time);
    if (!isnan(request->gamma) || description->gamma == 0)
        description->gamma = isnan(request->gamma) ? 1.4 : request->gamma;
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
    STG_PROPAGATE(describe(request, &description, error));
    memcpy(cells, description.cells, sizeof description.cells);
    return STG_OK;
}

/* True if the solution does not depend on this coordinate. */
static bool is_idle(const stg_description *description, int axis)
{
    if (description->flow->symmetry == STG_PLANAR)
        return description->direction[axis] == 0;
    return description->flow == &stg_vortex && axis == 2;
}

/* Along an idle axis the box is as wide as makes cells square. */
static stg_box box_for(const stg_description *description, int dimension, const int32_t cells[3])
{
    stg_box box = {0};
    for (int c = 0; c < dimension; c++) {
        const double *range = description->range[c];
        box.low[c] = range[0];
        box.high[c] = range[1];
        if (range[0] == range[1])
            box.high[c] = c > 0 && is_idle(description, c)
                              ? (box.high[0] - box.low[0]) * cells[c] / cells[0]
                              : 1;
    }
    return box;
}

static stg_status set_direction(stg_problem *problem, stg_error *error)
{
    stg_problem_facts *facts = &problem->facts;
    const double *given = problem->description.direction;
    const int least = given[1] != 0 ? 2 : problem->description.flow->least_dimension;
    memcpy(facts->direction, given, (size_t)facts->dimension * sizeof *given);
    const double length = sqrt(stg_dot3(facts->direction, facts->direction));
    if (facts->dimension < least || length == 0)
        return STG_REFUSE(error, "%s needs more than %d dimension%s: give --cells such as %s",
                          facts->name, facts->dimension, facts->dimension > 1 ? "s" : "",
                          length == 0 ? "16x16x16" : "32x32");
    for (int c = 0; c < 3; c++)
        facts->direction[c] /= length;
    return STG_OK;
}

static stg_status create(const stg_description *description, int dimension, const stg_box *box,
                         double spacing, stg_problem **created, stg_error *error)
{
    stg_status status = STG_OK;
    const size_t name_size = strlen(description->name) + 1;
    stg_problem *problem = calloc(1, sizeof *problem + name_size);
    STG_TRY(STG_ALLOCATED(problem, error));
    problem->description = *description;
    problem->description.name = memcpy(problem->name, description->name, name_size);
    problem->spacing = spacing;
    problem->seam = 1e-9; /* a mesh file's sides are straight to about 1e-12 */
    problem->facts = (stg_problem_facts){.name = problem->name,
                                         .summary = description->summary,
                                         .caveat = description->caveat,
                                         .dimension = dimension,
                                         .box = *box,
                                         .gamma = description->gamma,
                                         .time = description->time,
                                         .has_exact = true,
                                         .has_forcing = description->flow->forcing != NULL,
                                         .symmetry = description->flow->symmetry,
                                         .jump = NAN};
    STG_TRY(set_direction(problem, error));
    STG_TRY(description->flow->prepare(problem, error));
    problem->facts.speed *= 1 + description->speed_margin;
    stg_expect_orders(problem);
    *created = problem;
    problem = NULL;
done:
    free(problem);
    return status;
}

stg_status stg_problem_create(const stg_problem_request *request, const int32_t cells[3],
                              stg_problem **problem, stg_error *error)
{
    stg_description description;
    STG_PROPAGATE(describe(request, &description, error));
    const int32_t *sides = cells[0] > 0 ? cells : description.cells;
    const int dimension = sides[1] <= 0 ? 1 : sides[2] <= 0 ? 2 : 3;
    const stg_box box = box_for(&description, dimension, sides);
    double spacing = 0;
    for (int c = 0; c < dimension; c++)
        if (!is_idle(&description, c))
            spacing = fmax(spacing, (box.high[c] - box.low[c]) / sides[c]);
    STG_PROPAGATE(create(&description, dimension, &box, spacing, problem, error));
    stg_settle_box(*problem);
    return STG_OK;
}

stg_status stg_problem_create_on(const stg_problem_request *request, const stg_mesh *mesh,
                                 stg_problem **problem, stg_error *error)
{
    stg_description description;
    STG_PROPAGATE(describe(request, &description, error));
    stg_box box = {0};
    stg_mesh_bounds(mesh, &box);
    if (description.flow->stretches && isnan(request->time)) {
        const stg_box usual = box_for(&description, 1, description.cells);
        description.time *= (box.high[0] - box.low[0]) / (usual.high[0] - usual.low[0]);
    }
    double measure = 0;
    for (int32_t cell = 0; cell < mesh->cells; cell++)
        measure += mesh->volume[cell];
    const double spacing = pow(measure / mesh->cells, 1.0 / mesh->dimension);
    STG_PROPAGATE(create(&description, mesh->dimension, &box, spacing, problem, error));
    stg_settle_mesh(*problem, mesh);
    return STG_OK;
}

void stg_problem_free(stg_problem *problem)
{
    free(problem);
}

const stg_problem_facts *stg_problem_about(const stg_problem *problem)
{
    return &problem->facts;
}

const stg_riemann *stg_problem_riemann(const stg_problem *problem)
{
    return problem->description.flow == &stg_tube ? &problem->tube : NULL;
}

double stg_internal_energy(const stg_gas *gas, double gamma)
{
    return gas->rho >= DBL_MIN && gas->p >= DBL_MIN ? gas->p / gas->rho / (gamma - 1) : 0;
}

double stg_coordinate(const stg_problem_facts *facts, const double x[3])
{
    return facts->symmetry == STG_PLANAR ? stg_dot3(facts->direction, x) : sqrt(stg_dot3(x, x));
}

void stg_spread_velocity(const stg_problem_facts *facts, const double x[3], double along,
                         double u[3])
{
    const bool planar = facts->symmetry == STG_PLANAR;
    const double *axis = planar ? facts->direction : x;
    const double length = planar ? 1 : stg_coordinate(facts, x);
    for (int c = 0; c < 3; c++)
        u[c] = axis[c] != 0 && length > 0 ? along * (axis[c] / length) : 0;
}

stg_gas stg_problem_at(const stg_problem *problem, const double x[3], double time)
{
    const stg_flow *flow = problem->description.flow;
    const double when = problem->facts.has_exact ? time : 0;
    if (flow->at)
        return flow->at(problem, x, when);
    stg_gas gas = flow->along(problem, stg_coordinate(&problem->facts, x), when);
    stg_spread_velocity(&problem->facts, x, gas.u[0], gas.u);
    return gas;
}

stg_gas stg_problem_forcing(const stg_problem *problem, const double x[3], double time)
{
    const stg_flow *flow = problem->description.flow;
    return flow->forcing ? flow->forcing(problem, x, time) : (stg_gas){0};
}
