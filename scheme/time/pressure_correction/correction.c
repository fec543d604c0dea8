/*
 * 3. Correction. With P = p + p_inf, U = u' . A and u' = u~ - dt (g' - sqrt(m / m-) g) / m,
 *     |K| (P' - P) / dt + sum P'_sigma U + (gamma - 1) (P' sum U - S) = 0,
 * where P'_sigma is upwind for u'. Newton's method solves it for P' - P. u' is moved by each of its
 * corrections and never taken from P' itself, whose digits a slow flow would waste.
 *
 * Newton takes 2 to 6 iterations, but can diverge on a long step through a cold or rough gas. A
 * stiffer gas, with a larger p_inf, makes the equation nearly linear. So the gas is then stiffened
 * until Newton converges, and softened again by stages, each of which starts from the last.
 */
#include "scheme/time/pressure_correction/parts.h"

enum { USUAL_ITERATIONS = 6, MOST_ITERATIONS = 24, MOST_STAGES = 300 };

/* u' -= dt (q_L - q_K) A / m */
static void push_by(const stg_solver *solver, const stg_real *q)
{
    const stg_projection *own = solver->own;
    const stg_mesh *mesh = solver->mesh;
    for (int32_t f = 0; f < mesh->internal_faces; f++) {
        const stg_real jump = q[mesh->face_cell[1][f]] - q[mesh->face_cell[0][f]];
        for (int c = 0; c < mesh->dimension; c++)
            solver->new.u[c][f] -= solver->dt *jump * solver->area[c][f] / own->m[f];
    }
}

/* u' for P' as it stands: g' - sqrt(m / m-) g = (1 - sqrt(m / m-)) g + the g of P' - P. */
static void start_velocity(const stg_solver *solver, stg_real p_inf)
{
    const stg_projection *own = solver->own;
    const stg_mesh *mesh = solver->mesh;
    const stg_real *p = solver->old.p;
    for (int32_t f = 0; f < mesh->faces; f++) {
        const int32_t K = mesh->face_cell[0][f],
                      L = f < mesh->internal_faces ? mesh->face_cell[1][f] : K;
        const stg_real jump = (1 - sqrt(own->m[f] / own->m_before[f])) * (p[L] - p[K]);
        for (int c = 0; c < mesh->dimension; c++)
            solver->new.u[c][f] = solver->chosen.u_predicted[c][f] -
                                  solver->dt *jump * solver->area[c][f] / own->m[f];
    }
    for (int32_t K = 0; K < mesh->cells; K++)
        own->x[K] = own->P[K] - (p[K] + p_inf);
    push_by(solver, own->x);
}

/* The terms of one face in the equation of its cell `side`, and their derivatives. */
static void add_face(const stg_solver *solver, stg_real p_inf, int32_t f, int side)
{
    stg_projection *own = solver->own;
    const stg_mesh *mesh = solver->mesh;
    const int32_t K = mesh->face_cell[side][f], L = mesh->face_cell[!side][f];
    const stg_real U = (side ? -1 : 1) * stg_volume_flux(solver, solver->new.u, mesh->dimension, f);
    const stg_real P_L = L < 0 ? own->p_outside[f - stg_first_far_face(mesh)] + p_inf : own->P[L];
    const stg_real carried = (U >= 0 ? own->P[K] : P_L) + (solver->gamma - 1) * own->P[K];
    stg_real squared_area = 0, speed = 0, area = 0;
    for (int c = 0; c < mesh->dimension; c++) {
        squared_area += solver->area[c][f] * solver->area[c][f];
        speed = stg_max(speed, fabs(solver->new.u[c][f]));
        area = stg_max(area, fabs(solver->area[c][f]));
    }
    const stg_real stiffness = L < 0 ? 0 : carried * solver->dt * squared_area / own->m[f];
    stg_sparse_known(&own->correction, K, carried * U, carried * speed * area);
    stg_sparse_term(&own->correction, K, stiffness + (solver->gamma - 1) * U + stg_max(U, 0), K);
    if (L >= 0)
        stg_sparse_term(&own->correction, K, stg_min(U, 0) - stiffness, L);
}

static void linearise(const stg_solver *solver, stg_real p_inf)
{
    stg_projection *own = solver->own;
    const stg_mesh *mesh = solver->mesh;
    stg_sparse_clear(&own->correction);
    for (int32_t f = 0; f < mesh->faces; f++)
        for (int side = 0; side < stg_open_sides(mesh, f); side++)
            add_face(solver, p_inf, f, side);
    for (int32_t K = 0; K < mesh->cells; K++) {
        const stg_real rate = solver->volume[K] / solver->dt,
                       heat = (solver->gamma - 1) * solver->new.S[K];
        const stg_real rise = own->P[K] - (solver->old.p[K] + p_inf);
        stg_sparse_known(&own->correction, K, rate * rise - heat,
                         rate * (own->P[K] + fabs(rise)) + fabs(heat));
        stg_sparse_term(&own->correction, K, rate, K);
        own->x[K] = 0;
    }
}

/*
 * Applies Newton's correction, damped so that no P falls below a tenth of its value. False if under
 * 1% of the correction can be taken.
 */
static bool advance(const stg_solver *solver)
{
    const stg_projection *own = solver->own;
    stg_real share = 1;
    for (int32_t K = 0; K < solver->mesh->cells; K++)
        if (own->x[K] < 0)
            share = stg_min(share, -0.9F * own->P[K] / own->x[K]);
    for (int32_t K = 0; K < solver->mesh->cells; K++) {
        own->x[K] *= share;
        own->P[K] += own->x[K];
    }
    push_by(solver, own->x);
    return share > 0.01F;
}

typedef struct {
    stg_real worst; /* residual, in epsilons */
    int iterations;
} attempt;

/* From own->P, for a gas that is stiffer by `extra`. */
static stg_status newton(const stg_solver *solver, stg_real extra, attempt *it, stg_error *error)
{
    stg_projection *own = solver->own;
    start_velocity(solver, solver->gas.p_inf + extra);
    for (it->iterations = 0; it->iterations < MOST_ITERATIONS; it->iterations++) {
        linearise(solver, solver->gas.p_inf + extra);
        STG_PROPAGATE(stg_sparse_solve(&own->correction, 1, own->x, &it->worst, error));
        if (it->worst <= STG_SOLVED || isinf(it->worst) || !advance(solver))
            break;
    }
    return STG_OK;
}

static stg_status from_old_pressure(const stg_solver *solver, stg_real extra, attempt *it,
                                    stg_error *error)
{
    const stg_projection *own = solver->own;
    for (int32_t K = 0; K < solver->mesh->cells; K++)
        own->P[K] = solver->old.p[K] + (solver->gas.p_inf + extra);
    return newton(solver, extra, it, error);
}

void stg_write_correction(const stg_solver *solver)
{
    const stg_projection *own = solver->own;
    for (int32_t K = 0; K < solver->mesh->cells; K++)
        own->P[K] = solver->old.p[K] + solver->gas.p_inf;
    start_velocity(solver, solver->gas.p_inf);
    linearise(solver, solver->gas.p_inf);
}

static stg_status by_stages(const stg_solver *solver, attempt *it, stg_error *error)
{
    const stg_projection *own = solver->own;
    const size_t bytes = (size_t)solver->mesh->cells * sizeof(stg_real);
    stg_real coldest = (stg_real)INFINITY, solved = 0, softening = 4;
    for (int32_t K = 0; K < solver->mesh->cells; K++) {
        coldest = stg_min(solver->old.p[K] + solver->gas.p_inf, coldest);
        solved = stg_max(solver->old.p[K] + solver->gas.p_inf, solved);
    }
    int stage = 0;
    for (attempt stiff = *it; !(stiff.worst <= STG_SOLVED); stage++) {
        solved *= 16;
        if (stage == MOST_STAGES || !isfinite(solved))
            return STG_OK;
        STG_PROPAGATE(from_old_pressure(solver, solved, &stiff, error));
    }
    memcpy(own->last_P, own->P, bytes);
    for (; solved > 0 && stage < MOST_STAGES; stage++) {
        const stg_real extra = solved < coldest ? 0 : solved / softening;
        STG_PROPAGATE(newton(solver, extra, it, error));
        const bool converged = it->worst <= STG_SOLVED;
        memcpy(converged ? own->last_P : own->P, converged ? own->P : own->last_P, bytes);
        solved = converged ? extra : solved;
        softening = converged ? stg_min(softening * softening, 16) : sqrt(softening);
        coldest /= converged || extra > 0 ? 1 : 16;
    }
    if (solved > 0 && it->worst <= STG_SOLVED)
        STG_PROPAGATE(newton(solver, 0, it, error));
    return STG_OK;
}

stg_status stg_correct(const stg_solver *solver, stg_error *error)
{
    const stg_projection *own = solver->own;
    attempt it = {0};
    STG_PROPAGATE(from_old_pressure(solver, 0, &it, error));
    if (!(it.worst <= STG_SOLVED))
        STG_PROPAGATE(by_stages(solver, &it, error));
    /* Many Newton updates pile their rounding into u', so it is computed afresh from P'. */
    if (it.worst <= STG_SOLVED && it.iterations > USUAL_ITERATIONS)
        STG_PROPAGATE(newton(solver, 0, &it, error));
    if (!(it.worst <= STG_SOLVED))
        return stg_solve_failed(solver, "pressure correction", it.worst, error);
    for (int32_t K = 0; K < solver->mesh->cells; K++)
        solver->new.p[K] = own->P[K] - solver->gas.p_inf;
    return STG_OK;
}
