/*
 * An exact solution holds in a bounded domain only if it suits the boundary: it must not cross a
 * wall, and must agree across a periodic pair. Both are tried at points spread over space and time.
 */
#include "refs/boundaries.h"

#include <math.h>

#include "refs/case/map.h"

enum { TIMES = 16, POINTS_ALONG_SIDE = 9, POINTS_ALONG_MAPPED_SIDE = 32 };

static const double golden = 0.6180339887498949;

/* Each property is true until a place is found, which its phrase then describes. */
typedef struct {
    bool tangent, periodic, steady, physical;
    stg_phrase crossing, mismatch, unphysical;
} behaviour;

/* Point i of 0 to n. A formula's sines may vanish at even steps, so there the steps are uneven. */
static double share(const stg_problem *problem, int i, int n)
{
    return problem->formulas && i % n != 0 ? i + fmod(i * golden, 1) - 0.5 : i;
}

static double signal_speed(const stg_problem *problem, const stg_gas *gas)
{
    const double c = stg_eos_sound_speed(&problem->facts.gas, gas->rho, gas->p);
    return sqrt(stg_dot3(gas->u, gas->u)) + (gas->rho > 0 ? c : 0);
}

static bool agree(const stg_problem *problem, const stg_gas *a, const stg_gas *b, double tolerance)
{
    const double du[3] = {a->u[0] - b->u[0], a->u[1] - b->u[1], a->u[2] - b->u[2]};
    return fabs(a->rho - b->rho) <= tolerance * a->rho &&
           fabs(a->p - b->p) <= tolerance * (a->p + problem->facts.gas.p_inf) &&
           sqrt(stg_dot3(du, du)) <= tolerance * signal_speed(problem, a);
}

/* Clears what does not hold at x, whose periodic image would be `image`. */
static void watch(const stg_problem *problem, const double x[3], const double normal[3],
                  const double image[3], behaviour *seen)
{
    const stg_problem_facts *facts = &problem->facts;
    const stg_gas first = stg_problem_outside(problem, x, 0);
    for (int i = 0; i <= TIMES; i++) {
        const double time = facts->time * share(problem, i, TIMES) / TIMES;
        const stg_gas gas = stg_problem_outside(problem, x, time);
        const double across = stg_dot3(gas.u, normal), speed = signal_speed(problem, &gas);
        if (seen->tangent && fabs(across) > problem->seam * speed) {
            seen->tangent = false;
            seen->crossing = stg_phrase_of("crosses the wall at %s, with u . n = %.3g",
                                           stg_place_in(facts, x, time).text, across);
        }
        if (seen->physical && problem->timed_outside &&
            !(stg_eos_admits(&facts->gas, gas.rho, gas.p) && isfinite(speed + gas.rho))) {
            seen->physical = false;
            seen->unphysical = stg_phrase_of("has rho = %g and p = %g beyond the far field at %s",
                                             gas.rho, gas.p, stg_place_in(facts, x, time).text);
        }
        seen->steady = seen->steady && agree(problem, &gas, &first, 0);
        const stg_gas twin = seen->periodic ? stg_problem_at(problem, image, time) : gas;
        if (seen->periodic && !agree(problem, &gas, &twin, problem->seam)) {
            seen->periodic = false;
            seen->mismatch = stg_phrase_of(
                "differs across a periodic pair of sides at %s: by %.2g in rho, %.2g in u and %.2g "
                "in p, where %.2g of each one's size is allowed",
                stg_place_in(facts, x, time).text, fabs(twin.rho - gas.rho),
                hypot(twin.u[0] - gas.u[0], hypot(twin.u[1] - gas.u[1], twin.u[2] - gas.u[2])),
                fabs(twin.p - gas.p), problem->seam);
        }
    }
}

/* On a mapped side the points avoid round shares of its length, where a corner has no normal. */
static behaviour watch_side(const stg_problem *problem, int axis, int end, bool periodic)
{
    const stg_box *box = &problem->facts.box;
    const int dimension = problem->facts.dimension;
    const int n = box->map ? POINTS_ALONG_MAPPED_SIDE : POINTS_ALONG_SIDE;
    behaviour seen = {true, periodic, true, .physical = true};
    for (int point = 0; point < (int)pow(n, dimension - 1); point++) {
        double at[3] = {0}, x[3], normal[3], image[3];
        for (int c = 0, rest = point; c < dimension; c++)
            if (c != axis) {
                at[c] =
                    box->map ? (rest % n + golden) / n : share(problem, rest % n, n - 1) / (n - 1);
                rest /= n;
            }
        at[axis] = !end;
        stg_box_point(box, dimension, at, image);
        at[axis] = end;
        stg_box_point(box, dimension, at, x);
        stg_box_normal(box, dimension, at, axis, normal);
        for (int c = 0; c < 3 && !end; c++)
            normal[c] = -normal[c];
        watch(problem, x, normal, image, &seen);
    }
    return seen;
}

typedef struct {
    bool suited, steady, walled, open, outflow;
    stg_phrase unsuited, unphysical; /* the first of each */
} summary;

static void count_in(summary *all, stg_boundary kind, const behaviour *seen)
{
    all->walled = all->walled || kind == STG_WALL;
    all->open = all->open || kind == STG_FAR_FIELD || kind == STG_OUTFLOW;
    all->outflow = all->outflow || kind == STG_OUTFLOW;
    /* A mesh file's outflow follows the exact solution, if there turns out to be one. */
    if (kind == STG_OUTFLOW) {
        all->steady = all->steady && seen->steady;
    } else if (kind == STG_FAR_FIELD) {
        all->steady = all->steady && seen->steady;
        if (!seen->physical && !*all->unphysical.text)
            all->unphysical = seen->unphysical;
    } else if (all->suited && !(kind == STG_WALL ? seen->tangent : seen->periodic)) {
        all->suited = false;
        all->unsuited = kind == STG_WALL ? seen->crossing : seen->mismatch;
    }
}

static bool fills_its_box(const stg_problem *problem)
{
    const stg_mesh *mesh = problem->mesh;
    double box = 1, measure = 0;
    if (!mesh)
        return !problem->facts.box.map;
    for (int c = 0; c < mesh->dimension; c++)
        box *= stg_width(problem, c);
    for (int32_t cell = 0; cell < mesh->cells; cell++)
        measure += mesh->volume[cell];
    return measure > (1 - 1e-6) * box;
}

static stg_status conclude(stg_problem *problem, const summary *all, stg_error *error)
{
    stg_problem_facts *facts = &problem->facts;
    /* A catalogue flow still serves as initial data on a mesh that does not suit it. */
    if (!all->suited && facts->has_exact && facts->formulas && !problem->description.case_text)
        return STG_REFUSE(
            error, "%s: the flow %s. Mend the formulas, or make that side a far field%s",
            facts->name, all->unsuited.text, problem->mesh ? STG_CURVED_WALL_ADVICE : "");
    if (*all->unphysical.text)
        return STG_REFUSE(error, "%s: the flow %s", facts->name, all->unphysical.text);
    facts->has_walls = all->walled;
    if (facts->has_exact)
        facts->unsuited = all->unsuited;
    facts->has_exact = facts->has_exact && all->suited;
    facts->steady_outside = all->steady || !(facts->has_exact || problem->timed_outside);
    facts->steady_inflow = (facts->steady_inflow || (facts->has_exact && all->steady)) &&
                           (facts->has_exact || !all->outflow);
    facts->is_open = all->open;
    facts->loses_symmetry = !facts->has_exact && !fills_its_box(problem);
    if (!facts->has_exact)
        facts->speed = facts->flow_speed = 0;
    return STG_OK;
}

stg_status stg_settle_box(stg_problem *problem, stg_error *error)
{
    summary all = {true, true, .walled = false};
    for (int axis = 0; axis < problem->facts.dimension; axis++)
        for (int end = 0; end < 2; end++) {
            const stg_side_request asked = problem->description.side[axis][end];
            const behaviour seen = watch_side(problem, axis, end, asked == STG_SIDE_PERIODIC);
            const stg_boundary kinds[] = {[STG_SIDE_SUITED] =
                                              seen.tangent ? STG_WALL : STG_FAR_FIELD,
                                          [STG_SIDE_WALL] = STG_WALL,
                                          [STG_SIDE_FAR_FIELD] = STG_FAR_FIELD,
                                          [STG_SIDE_OUTFLOW] = STG_OUTFLOW,
                                          [STG_SIDE_PERIODIC] = STG_PERIODIC};
            const stg_boundary kind = kinds[asked];
            problem->facts.box.side[axis][end] = kind;
            problem->facts.has_curved_wall |= kind == STG_WALL && problem->facts.box.map;
            count_in(&all, kind, &seen);
        }
    return conclude(problem, &all, error);
}

/* The centre of a face as its second cell has it. False unless that is somewhere else. */
static bool periodic_image(const stg_mesh *mesh, int32_t face, double image[3])
{
    int32_t vertex[2][STG_MAX_FACE_VERTICES];
    int count = 0;
    for (int side = 0; side < 2; side++)
        count = stg_face_vertices(mesh, mesh->face_cell[side][face], mesh->face_local[side][face],
                                  vertex[side]);
    int shared = 0;
    for (int v = 0; v < count; v++) {
        for (int w = 0; w < count; w++)
            shared += vertex[0][w] == vertex[1][v];
        for (int c = 0; c < mesh->dimension; c++)
            image[c] += mesh->raw.x[(size_t)vertex[1][v] * mesh->dimension + c] / count;
    }
    return shared < count;
}

/*
 * True if the face may be a chord of a curved wall that the flow follows. In 2D the curve is then
 * parallel to it somewhere, so u . n changes its sign. In 3D that place may lie beside the face.
 */
static bool is_chord(const stg_problem *problem, const stg_mesh *mesh, int32_t face,
                     const double normal[3])
{
    int32_t vertex[STG_MAX_FACE_VERTICES];
    const int count =
        stg_face_vertices(mesh, mesh->face_cell[0][face], mesh->face_local[0][face], vertex);
    bool curved = false;
    for (int i = 0; i <= TIMES; i++) {
        double least = INFINITY, most = -INFINITY, speed = 0, signal = 0;
        for (int v = 0; v < count; v++) {
            double x[3];
            stg_vertex_position(mesh, vertex[v], x);
            const stg_gas gas = stg_problem_outside(
                problem, x, problem->facts.time * share(problem, i, TIMES) / TIMES);
            least = fmin(least, stg_dot3(gas.u, normal));
            most = fmax(most, stg_dot3(gas.u, normal));
            speed = fmax(speed, sqrt(stg_dot3(gas.u, gas.u)));
            signal = fmax(signal, signal_speed(problem, &gas));
        }
        const double slack = problem->seam * signal + (mesh->dimension == 3 ? most - least : 0);
        /* No chord of a usable mesh meets its curve at over 30 degrees. */
        if (least > slack || most < -slack || fmax(most, -least) > speed / 2)
            return false;
        curved = curved || most - least > problem->seam * signal;
    }
    return curved;
}

stg_status stg_settle_mesh(stg_problem *problem, const stg_mesh *mesh, stg_error *error)
{
    /* The loop may stop at the first wall that does not suit, before it reaches any open side. */
    summary all = {true, true, .open = mesh->far_faces > 0, .outflow = mesh->outflow_faces > 0};
    for (int32_t face = 0; face < mesh->faces && (all.suited || problem->timed_outside); face++) {
        const stg_boundary kind = stg_boundary_of_face(mesh, face);
        double image[3] = {0};
        if (kind == STG_PERIODIC && !periodic_image(mesh, face, image))
            continue;
        double x[3];
        double normal[3] = {0};
        stg_face_centre(mesh, face, x);
        for (int c = 0; c < mesh->dimension; c++)
            normal[c] = mesh->area[c][face] / stg_face_measure(mesh, face);
        behaviour seen = {true, kind == STG_PERIODIC, true, .physical = true};
        watch(problem, x, normal, image, &seen);
        if (kind == STG_WALL && problem->facts.has_exact &&
            problem->facts.symmetry == STG_GENERAL && is_chord(problem, mesh, face, normal))
            seen.tangent = problem->facts.has_curved_wall = true;
        count_in(&all, kind, &seen);
    }
    return conclude(problem, &all, error);
}
