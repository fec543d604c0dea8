/*
 * Means over cells and dual cells. A cell is the cones from its centre to its faces, and a dual
 * cell is the one or two cones on its face. A hexahedron's face is four triangles about its centre,
 * which gives a warped cell exactly the volume that the mesh has for it.
 */
#include "refs/means.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "refs/flow.h"
#include "refs/integral.h"

typedef struct {
    const stg_shape *shape;
    double vertex[8][3], centre[3];
} cell_points;

static cell_points points_of(const stg_mesh *mesh, int32_t cell)
{
    const int dimension = mesh->dimension;
    const int32_t *vertex = mesh->raw.cell_vertex + ((size_t)cell << dimension);
    cell_points points = {.shape = stg_cell_shape(mesh, cell)};
    for (int v = 0; v < points.shape->vertices; v++)
        for (int c = 0; c < dimension; c++)
            points.vertex[v][c] = mesh->raw.x[(size_t)vertex[v] * dimension + c];
    stg_cell_centre(mesh, cell, points.centre);
    return points;
}

static double signed_volume(const stg_simplex *simplex, int dimension)
{
    double e[3][3];
    for (int v = 0; v < 3; v++)
        for (int c = 0; c < 3; c++)
            e[v][c] = simplex->x[v + 1][c] - simplex->x[0][c];
    if (dimension < 3)
        return dimension == 1 ? fabs(e[0][0]) : (e[0][0] * e[1][1] - e[0][1] * e[1][0]) / 2;
    const double normal[3] = {e[1][1] * e[2][2] - e[1][2] * e[2][1],
                              e[1][2] * e[2][0] - e[1][0] * e[2][2],
                              e[1][0] * e[2][1] - e[1][1] * e[2][0]};
    return stg_dot3(e[0], normal) / 6;
}

/* The cone on face j. Adds its integral to `sum` if there is a quadrature; returns its volume. */
static double over_cone(stg_quadrature *cell, const cell_points *points, int j, stg_values *sum)
{
    const stg_shape *shape = points->shape;
    const int *corner = shape->face[j];
    const bool fanned = shape->face_vertices == 4;
    stg_simplex simplex = {0};
    memcpy(simplex.x[0], points->centre, sizeof points->centre);
    for (int v = 0; fanned && v < 4; v++)
        for (int c = 0; c < 3; c++)
            simplex.x[3][c] += points->vertex[corner[v]][c] / 4;
    double volume = 0;
    for (int part = 0; part < (fanned ? 4 : 1); part++) {
        for (int v = 0; v < (fanned ? 2 : shape->face_vertices); v++)
            memcpy(simplex.x[v + 1], points->vertex[corner[(part + v) % 4]], sizeof *simplex.x);
        simplex.volume = signed_volume(&simplex, shape->dimension);
        volume += simplex.volume;
        if (cell)
            stg_integrate(cell, &simplex, sum);
    }
    return volume;
}

/* The part of a box between its centre and one vertex is a simplex for each order of the axes. */
static void over_corner(stg_quadrature *cell, const cell_points *points, int vertex, double volume,
                        stg_values *sum)
{
    static const int orders[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                     {2, 0, 1}, {1, 2, 0}, {2, 1, 0}};
    const int dimension = points->shape->dimension, count = dimension == 3 ? 6 : dimension;
    for (int i = 0; i < count; i++) {
        stg_simplex simplex = {.volume = volume / count};
        memcpy(simplex.x[0], points->centre, sizeof points->centre);
        for (int v = 0; v < dimension; v++) {
            memcpy(simplex.x[v + 1], simplex.x[v], sizeof *simplex.x);
            simplex.x[v + 1][orders[i][v]] = points->vertex[vertex][orders[i][v]];
        }
        stg_integrate(cell, &simplex, sum);
    }
}

static const stg_values zero;

/* These two add to the cell's mean, and to that over its part of each face's dual cell. */
static void add_cones(stg_quadrature *cell, const cell_points *points, double volume,
                      stg_values *mean, stg_values part[STG_MAX_FACES])
{
    stg_values sum[STG_MAX_FACES] = {0};
    double cone[STG_MAX_FACES] = {0};
    for (int j = 0; j < points->shape->faces; j++)
        cone[j] = over_cone(cell, points, j, &sum[j]);
    stg_quadrature_finish(cell);
    for (int j = 0; j < points->shape->faces; j++) {
        stg_values_add(mean, 1 / volume, &sum[j], &zero);
        stg_values_add(&part[j], cone[j] != 0 ? 1 / cone[j] : 0, &sum[j], &zero);
    }
}

static void add_halves(stg_quadrature *cell, const cell_points *points, double volume,
                       stg_values *mean, stg_values part[STG_MAX_FACES])
{
    const stg_shape *shape = points->shape;
    stg_values corner[8] = {0};
    for (int v = 0; v < shape->vertices; v++)
        over_corner(cell, points, v, volume / shape->vertices, &corner[v]);
    stg_quadrature_finish(cell);
    for (int v = 0; v < shape->vertices; v++)
        stg_values_add(mean, 1 / volume, &corner[v], &zero);
    for (int j = 0; j < shape->faces; j++)
        for (int v = 0; v < shape->face_vertices; v++)
            stg_values_add(&part[j], 2 / volume, &corner[shape->face[j][v]], &zero);
}

static double cone_volume(const stg_mesh *mesh, int32_t face, int side)
{
    const cell_points points = points_of(mesh, mesh->face_cell[side][face]);
    return fabs(over_cone(NULL, &points, (unsigned char)mesh->face_local[side][face], NULL));
}

/*
 * Turns u from the mean over the cone in K into the mean over both cones, weighted by their
 * volumes. MAC's half cells have the same weights.
 */
static void blend_cones(const stg_mesh *mesh, int32_t face, const double *in_L, double *u)
{
    double share = NAN;
    for (int c = 0; c < mesh->dimension; c++) {
        if (u[c] == in_L[c])
            continue;
        if (isnan(share)) {
            const double volume = cone_volume(mesh, face, 1);
            share = volume / (volume + cone_volume(mesh, face, 0));
        }
        u[c] += share * (in_L[c] - u[c]);
    }
}

static bool in_constant_state(const stg_integrand *integrand, const cell_points *points)
{
    const stg_problem_facts *facts = &integrand->problem->facts;
    if (integrand->symmetry == STG_GENERAL)
        return false;
    const double s = stg_coordinate(facts, points->centre);
    const stg_panel *panel = stg_panels_find(&integrand->panels, s);
    const bool radial = facts->symmetry == STG_RADIAL;
    if (!panel->constant || (radial && panel->term[0][STG_U] != 0))
        return false;
    for (int v = 0; v < points->shape->vertices; v++) {
        const double *x = points->vertex[v];
        const double at = stg_coordinate(facts, x);
        /* A sphere can enter a cell between its vertices, but not pass its tangent plane. */
        const double least = radial && panel->low > 0 ? stg_dot3(x, points->centre) / s : at;
        if (least < panel->low || at > panel->high)
            return false;
    }
    return true;
}

static void average_cell(const stg_integrand *integrand, const stg_mesh *mesh, int32_t cell,
                         const stg_means *means, double *u_in_L)
{
    const cell_points points = points_of(mesh, cell);
    stg_quadrature quadrature;
    stg_quadrature_begin(&quadrature, integrand, points.centre);
    stg_values mean = quadrature.base, part[STG_MAX_FACES];
    for (int j = 0; j < STG_MAX_FACES; j++)
        part[j] = mean;
    if (!in_constant_state(integrand, &points))
        (means->dual_cells == STG_MAC_CELLS ? add_halves : add_cones)(
            &quadrature, &points, mesh->volume[cell], &mean, part);
    for (int j = 0; j < points.shape->faces; j++) {
        const size_t face = (size_t)stg_face_of(mesh, cell, j);
        const bool in_K = mesh->face_cell[0][face] == cell && mesh->face_local[0][face] == j;
        for (int c = 0; c < mesh->dimension; c++)
            (in_K ? means->u : u_in_L)[face * mesh->dimension + c] = part[j].u[c];
    }
    means->rho[cell] = mean.rho;
    means->e[cell] = stg_mean_energy(integrand->problem, integrand->time, &mean);
    if (means->p)
        means->p[cell] = mean.p;
}

/* The range of s over the mesh. */
static void span_of(const stg_problem_facts *facts, const stg_mesh *mesh, double span[2])
{
    span[0] = facts->symmetry == STG_RADIAL ? 0 : INFINITY;
    span[1] = -INFINITY;
    for (int32_t v = 0; v < mesh->raw.vertices; v++) {
        double x[3] = {0};
        memcpy(x, &mesh->raw.x[(size_t)v * mesh->dimension], mesh->dimension * sizeof *x);
        const double s = stg_coordinate(facts, x);
        span[0] = fmin(span[0], s);
        span[1] = fmax(span[1], s);
    }
}

stg_status stg_require_exact(const stg_problem *problem, double time, stg_error *error)
{
    if (!(time >= 0))
        return STG_REFUSE(error, "the time must not be negative, and is %g", time);
    if (time > 0 && !problem->facts.has_exact)
        return STG_REFUSE(error, "%s has no exact solution%s", problem->name,
                          problem->facts.waves == STG_UNKNOWN_WAVES ? ""
                                                                    : " with these boundaries");
    return STG_OK;
}

stg_status stg_problem_means(const stg_problem *problem, const stg_mesh *mesh, double time,
                             const stg_means *means, stg_error *error)
{
    STG_PROPAGATE(stg_require_exact(problem, time, error));
    if (mesh->dimension != problem->facts.dimension)
        return STG_REFUSE(error, "the mesh has %d dimensions and the problem %d", mesh->dimension,
                          problem->facts.dimension);
    double span[2];
    span_of(&problem->facts, mesh, span);
    const double simplices = (double)mesh->cells * (mesh->max_faces == 6 ? 24 : mesh->max_faces) *
                             (means->dual_cells == STG_MAC_CELLS ? 2 : 1);
    stg_integrand integrand = {problem, time, mesh->dimension,
                               .quick = means->for_own_scheme && problem->description.quick_means};
    stg_status status = STG_OK;
    double *u_in_L = calloc((size_t)mesh->faces * mesh->dimension, sizeof *u_in_L);
    STG_TRY(STG_ALLOCATED(u_in_L, error));
    STG_TRY(stg_integrand_prepare(&integrand, span[0], span[1], simplices, error));
#pragma omp parallel num_threads(means->threads > 1 ? means->threads : 1)
    {
        /* A cell on a front costs far more than the others. */
#pragma omp for schedule(dynamic, 256)
        for (int32_t cell = 0; cell < mesh->cells; cell++)
            average_cell(&integrand, mesh, cell, means, u_in_L);
#pragma omp for
        for (int32_t face = 0; face < mesh->internal_faces; face++) {
            const size_t at = (size_t)face * mesh->dimension;
            blend_cones(mesh, face, &u_in_L[at], &means->u[at]);
        }
    }
done:
    free(u_in_L);
    free(integrand.panels.panel);
    return status;
}

stg_status stg_problem_initial(const stg_problem *problem, const stg_mesh *mesh,
                               const stg_means *means, stg_error *error)
{
    const double jump = problem->facts.jump;
    double span[2];
    span_of(&problem->facts, mesh, span);
    if (jump <= span[0] || jump >= span[1])
        return STG_REFUSE(error, "the jump at %g lies outside the domain, %g to %g: see --x0", jump,
                          span[0], span[1]);
    const stg_riemann *tube = stg_problem_riemann(problem);
    if (tube && (tube->wave[0].rho == 0 || tube->wave[1].rho == 0))
        return STG_REFUSE(error, "the scheme needs a positive density and pressure: a given vacuum "
                                 "is for `stagger exact` only");
    STG_PROPAGATE(stg_problem_means(problem, mesh, 0, means, error));
    for (int32_t cell = 0; cell < mesh->cells; cell++)
        if (!(means->rho[cell] > 0 && means->e[cell] > 0 && isfinite(means->e[cell])))
            return STG_REFUSE(error, "the scheme cannot start from rho = %g and e = %g",
                              means->rho[cell], means->e[cell]);
    return STG_OK;
}

/* Over an interval that, if the flow is radial, lies at s >= 0. */
static stg_status average_interval(const stg_problem *problem, double low, double high, double time,
                                   double mean[STG_FIELDS], stg_error *error)
{
    stg_integrand integrand = {.problem = problem, .time = time, .dimension = 1};
    const stg_status status = stg_integrand_prepare(&integrand, low, high, 1, error);
    if (status == STG_OK) {
        const double middle = low / 2 + high / 2;
        double base[STG_FIELDS];
        stg_panel_values(stg_panels_find(&integrand.panels, middle), middle, base);
        stg_planar_means(&integrand, (double[4]){low, high}, base, mean);
        for (int f = 0; f < STG_FIELDS; f++)
            mean[f] += base[f];
    }
    free(integrand.panels.panel);
    return status;
}

stg_status stg_problem_interval_means(const stg_problem *problem, double low, double high,
                                      double time, double mean[STG_FIELDS], stg_error *error)
{
    const stg_problem_facts *facts = &problem->facts;
    STG_PROPAGATE(stg_require_exact(problem, time, error));
    if (facts->symmetry == STG_GENERAL)
        return STG_REFUSE(error, "%s is not a function of one coordinate", problem->name);
    if (!(low < high) || !isfinite(high - low))
        return STG_REFUSE(error, "there is no interval from %g to %g", low, high);
    const double centre = facts->symmetry == STG_RADIAL ? fmin(fmax(0, low), high) : low;
    memset(mean, 0, STG_FIELDS * sizeof *mean);
    if (centre < high)
        STG_PROPAGATE(average_interval(problem, centre, high, time, mean, error));
    if (low < centre) {
        double across[STG_FIELDS];
        STG_PROPAGATE(average_interval(problem, -centre, -low, time, across, error));
        across[STG_U] = -across[STG_U];
        const double share = centre < high ? 1 / (1 + pow(high / -low, facts->dimension)) : 1;
        for (int f = 0; f < STG_FIELDS; f++)
            mean[f] += share * (across[f] - mean[f]);
    }
    mean[STG_E] =
        stg_mean_energy(problem, time, &(stg_values){mean[STG_RHO], mean[STG_P], mean[STG_E], {0}});
    return STG_OK;
}
