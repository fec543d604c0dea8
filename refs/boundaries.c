/*
 * An exact solution holds in a bounded domain only if it suits the boundary: it must not cross a
 * wall, and must agree across a periodic pair. Both are tried at points spread over space and time.
 */
#include "refs/boundaries.h"

#include <math.h>

enum { TIMES = 16, POINTS_ALONG_SIDE = 9 };

typedef struct {
    bool tangent, periodic, steady;
} behaviour;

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
    const stg_gas first = stg_problem_at(problem, x, 0);
    for (int i = 0; i <= TIMES; i++) {
        const double time = problem->facts.time * i / TIMES;
        const stg_gas gas = stg_problem_at(problem, x, time);
        if (fabs(stg_dot3(gas.u, normal)) > problem->seam * signal_speed(problem, &gas))
            seen->tangent = false;
        seen->steady = seen->steady && agree(problem, &gas, &first, 0);
        if (seen->periodic) {
            const stg_gas twin = stg_problem_at(problem, image, time);
            seen->periodic = agree(problem, &gas, &twin, problem->seam);
        }
    }
}

static behaviour watch_side(const stg_problem *problem, int axis, int end, bool periodic)
{
    const stg_box *box = &problem->facts.box;
    const int n = POINTS_ALONG_SIDE;
    const int points = (int)pow(n, problem->facts.dimension - 1);
    behaviour seen = {true, periodic, true};
    double normal[3] = {0};
    normal[axis] = 1;
    for (int point = 0; point < points; point++) {
        double x[3] = {0};
        for (int c = 0, rest = point; c < problem->facts.dimension; c++)
            if (c != axis) {
                x[c] = box->low[c] + (box->high[c] - box->low[c]) * (rest % n) / (n - 1);
                rest /= n;
            }
        double image[3] = {x[0], x[1], x[2]};
        x[axis] = end ? box->high[axis] : box->low[axis];
        image[axis] = end ? box->low[axis] : box->high[axis];
        watch(problem, x, normal, image, &seen);
    }
    return seen;
}

typedef struct {
    bool suited, steady, walled;
} summary;

static void count_in(summary *all, stg_boundary kind, behaviour seen)
{
    all->walled = all->walled || kind == STG_WALL;
    if (kind == STG_FAR_FIELD)
        all->steady = all->steady && seen.steady;
    else
        all->suited = all->suited && (kind == STG_WALL ? seen.tangent : seen.periodic);
}

static void conclude(stg_problem *problem, summary all)
{
    stg_problem_facts *facts = &problem->facts;
    facts->has_walls = all.walled;
    facts->has_exact = facts->has_exact && all.suited;
    facts->steady_outside = all.steady || !facts->has_exact;
    facts->steady_inflow = facts->steady_inflow || (facts->has_exact && all.steady);
    if (!facts->has_exact)
        facts->speed = facts->flow_speed = 0;
}

void stg_settle_box(stg_problem *problem)
{
    summary all = {true, true, false};
    for (int axis = 0; axis < problem->facts.dimension; axis++)
        for (int end = 0; end < 2; end++) {
            const stg_side_request asked = problem->description.side[axis][end];
            const behaviour seen = watch_side(problem, axis, end, asked == STG_SIDE_PERIODIC);
            stg_boundary kind = asked == STG_SIDE_PERIODIC ? STG_PERIODIC : STG_FAR_FIELD;
            if (asked == STG_SIDE_WALL || (asked == STG_SIDE_SUITED && seen.tangent))
                kind = STG_WALL;
            problem->facts.box.side[axis][end] = kind;
            count_in(&all, kind, seen);
        }
    conclude(problem, all);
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

void stg_settle_mesh(stg_problem *problem, const stg_mesh *mesh)
{
    summary all = {true, true, false};
    for (int32_t face = 0; face < mesh->faces && all.suited; face++) {
        static const stg_boundary kinds[] = {[STG_INTERNAL_FACE] = STG_PERIODIC,
                                             [STG_WALL_FACE] = STG_WALL,
                                             [STG_FAR_FACE] = STG_FAR_FIELD};
        const stg_boundary kind = kinds[stg_kind_of_face(mesh, face)];
        double image[3] = {0};
        if (kind == STG_PERIODIC && !periodic_image(mesh, face, image))
            continue;
        double x[3];
        double normal[3] = {0};
        stg_face_centre(mesh, face, x);
        for (int c = 0; c < mesh->dimension; c++)
            normal[c] = mesh->area[c][face] / stg_face_measure(mesh, face);
        behaviour seen = {true, kind == STG_PERIODIC, true};
        watch(problem, x, normal, image, &seen);
        count_in(&all, kind, seen);
    }
    conclude(problem, all);
}
