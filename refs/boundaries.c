/*
 * An exact solution holds in a bounded domain only if it suits the boundary: it must not cross a
 * wall, and must agree across a periodic pair. Both are tried at points spread over space and time.
 */
#include "refs/boundaries.h"

#include <math.h>

enum { TIMES = 16, POINTS_ALONG_SIDE = 9 };

/* Each property is true until a place is found, which its phrase then describes. */
typedef struct {
    bool tangent, periodic, steady, physical;
    stg_phrase crossing, mismatch, unphysical;
} behaviour;

/* Point i of 0 to n. A formula's sines may vanish at even steps, so there the steps are uneven. */
static double share(const stg_problem *problem, int i, int n)
{
    const double golden = (sqrt(5) - 1) / 2;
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

static behaviour watch_side(const stg_problem *problem, int axis, int end, bool periodic)
{
    const stg_box *box = &problem->facts.box;
    const int n = POINTS_ALONG_SIDE;
    const int points = (int)pow(n, problem->facts.dimension - 1);
    behaviour seen = {true, periodic, true, .physical = true};
    double normal[3] = {0};
    normal[axis] = end ? 1 : -1;
    for (int point = 0; point < points; point++) {
        double x[3] = {0};
        for (int c = 0, rest = point; c < problem->facts.dimension; c++)
            if (c != axis) {
                x[c] = box->low[c] +
                       (box->high[c] - box->low[c]) * share(problem, rest % n, n - 1) / (n - 1);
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
    stg_phrase unsuited, unphysical; /* the first of each */
} summary;

static void count_in(summary *all, stg_boundary kind, const behaviour *seen)
{
    all->walled = all->walled || kind == STG_WALL;
    if (kind == STG_FAR_FIELD) {
        all->steady = all->steady && seen->steady;
        if (!seen->physical && !*all->unphysical.text)
            all->unphysical = seen->unphysical;
    } else if (all->suited && !(kind == STG_WALL ? seen->tangent : seen->periodic)) {
        all->suited = false;
        all->unsuited = kind == STG_WALL ? seen->crossing : seen->mismatch;
    }
}

static stg_status conclude(stg_problem *problem, const summary *all, stg_error *error)
{
    stg_problem_facts *facts = &problem->facts;
    /* A catalogue flow still serves as initial data on a mesh that does not suit it. */
    if (!all->suited && facts->has_exact && facts->formulas && !problem->description.case_text)
        return STG_REFUSE(
            error, "%s: the flow %s. Mend the formulas, or make that side a far field%s",
            facts->name, all->unsuited.text,
            problem->mesh ? ". A wall is its flat faces, even if the mesh is subdivided" : "");
    if (*all->unphysical.text)
        return STG_REFUSE(error, "%s: the flow %s", facts->name, all->unphysical.text);
    facts->has_walls = all->walled;
    facts->has_exact = facts->has_exact && all->suited;
    facts->steady_outside = all->steady || !(facts->has_exact || problem->timed_outside);
    facts->steady_inflow = facts->steady_inflow || (facts->has_exact && all->steady);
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
            stg_boundary kind = asked == STG_SIDE_PERIODIC ? STG_PERIODIC : STG_FAR_FIELD;
            if (asked == STG_SIDE_WALL || (asked == STG_SIDE_SUITED && seen.tangent))
                kind = STG_WALL;
            problem->facts.box.side[axis][end] = kind;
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

stg_status stg_settle_mesh(stg_problem *problem, const stg_mesh *mesh, stg_error *error)
{
    summary all = {true, true, .walled = false};
    for (int32_t face = 0; face < mesh->faces && (all.suited || problem->timed_outside); face++) {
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
        behaviour seen = {true, kind == STG_PERIODIC, true, .physical = true};
        watch(problem, x, normal, image, &seen);
        count_in(&all, kind, &seen);
    }
    return conclude(problem, &all, error);
}
