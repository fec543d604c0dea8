#include "scheme/time/pressure_correction/parts.h"

/* D = theta |F| / 2 */
static stg_real upwinding(const stg_solver *solver, const stg_link *eps)
{
    return solver->upwinding * fabs(stg_link_flux(solver, eps)) / 2;
}

/* One row of the system: `weight` times component c of a face's equation. */
typedef struct {
    int32_t row;
    int c;
    stg_real weight;
} share;

static void add_term(const stg_solver *solver, share to, stg_real factor, int32_t face)
{
    stg_projection *own = solver->own;
    const stg_mesh *mesh = solver->mesh;
    if (face < stg_first_far_face(mesh)) {
        stg_sparse_term(&own->prediction, to.row, to.weight * factor,
                        face * mesh->dimension + to.c);
    } else {
        const stg_real known = to.weight * factor * solver->old.u[to.c][face];
        stg_sparse_known(&own->prediction, to.row, known, fabs(known));
    }
}

/* (m u~ - m- u) / dt + sum (F (u~_sigma + u~_tau) / 2 + (D + nu) b + nu b_bar) + sqrt(m / m-) g = 0
 */
static void add_momentum(const stg_solver *solver, int32_t sigma, share to)
{
    stg_projection *own = solver->own;
    const stg_mesh *mesh = solver->mesh;
    const stg_choices *chosen = &solver->chosen;
    const stg_real m = own->m[sigma], m_before = own->m_before[sigma], *p = solver->old.p;
    const int32_t K = mesh->face_cell[0][sigma],
                  L = sigma < mesh->internal_faces ? mesh->face_cell[1][sigma] : K;
    const stg_real held = m_before * solver->old.u[to.c][sigma] / solver->dt;
    const stg_real push = sqrt(m / m_before) * (p[L] - p[K]) * solver->area[to.c][sigma];
    /* Where the gas is at rest, u~ is no better known than the pressure's rounding allows. */
    const stg_real rounding =
        (fabs(p[K]) + fabs(p[L])) * (stg_real)stg_face_measure(mesh, sigma) / 16;
    stg_sparse_known(&own->prediction, to.row, to.weight * (push - held),
                     fabs(held) + fabs(push) + rounding);
    stg_real diagonal = m / solver->dt;
    STG_FOR_LINKS (eps, &solver->dual, sigma) {
        const stg_real F = stg_link_flux(solver, eps);
        const stg_real bar = chosen->nu_hourglass ? chosen->nu_hourglass[eps->at] / 2 : 0;
        const stg_real friction = upwinding(solver, eps) + chosen->nu[eps->at] + bar;
        diagonal += F / 2 + friction;
        add_term(solver, to, F / 2 - friction, eps->tau);
        if (chosen->nu_hourglass) {
            add_term(solver, to, bar, eps->across_sigma);
            add_term(solver, to, -bar, eps->across_tau);
        }
    }
    add_term(solver, to, diagonal, sigma);
}

/* The equation holds in the directions that the face is free in. In the others u~ = 0. */
static void add_face(const stg_solver *solver, int32_t sigma)
{
    const stg_projection *own = solver->own;
    const int dimension = solver->mesh->dimension;
    for (int c = 0; c < dimension; c++) {
        stg_real free_part[3] = {c == 0, c == 1, c == 2};
        solver->staggering->project(solver, sigma, free_part);
        for (int r = 0; r < dimension; r++) {
            const int32_t row = sigma * dimension + r;
            const stg_real fixed_part = (stg_real)(r == c) - free_part[r];
            if (free_part[r] != 0)
                add_momentum(solver, sigma, (share){row, c, free_part[r]});
            if (fixed_part != 0)
                add_term(solver, (share){row, c, fixed_part}, own->m[sigma] / solver->dt, sigma);
        }
    }
}

/* R = m- |u~ - u|^2 / (2 dt) + sum ((D + nu) |b|^2 + nu |b_bar|^2) / 2 */
static stg_real remainder_of(const stg_solver *solver, int32_t sigma)
{
    const stg_projection *own = solver->own;
    const stg_choices *chosen = &solver->chosen;
    stg_real R = 0;
    for (int c = 0; c < solver->mesh->dimension; c++) {
        const stg_real *u = chosen->u_predicted[c], du = u[sigma] - solver->old.u[c][sigma];
        R += own->m_before[sigma] * du * du / (2 * solver->dt);
        STG_FOR_LINKS (eps, &solver->dual, sigma) {
            const stg_real b = u[sigma] - u[eps->tau], b_bar = stg_hourglass_of(u, eps);
            R += (upwinding(solver, eps) + chosen->nu[eps->at]) * b * b / 2;
            R += chosen->nu_hourglass ? chosen->nu_hourglass[eps->at] * b_bar * b_bar / 2 : 0;
        }
    }
    return R;
}

void stg_write_prediction(const stg_solver *solver)
{
    stg_projection *own = solver->own;
    stg_sparse_clear(&own->prediction);
    for (int32_t sigma = 0; sigma < stg_first_far_face(solver->mesh); sigma++)
        add_face(solver, sigma);
}

stg_status stg_predict(const stg_solver *solver, stg_error *error)
{
    stg_projection *own = solver->own;
    const stg_mesh *mesh = solver->mesh;
    const int32_t free_faces = stg_first_far_face(mesh);
    const int dimension = mesh->dimension;

    /* 1. Prediction, from the guess u~ = u. */
    stg_write_prediction(solver);
    for (int32_t sigma = 0; sigma < free_faces; sigma++) {
        stg_real u[3] = {0};
        for (int c = 0; c < dimension; c++)
            u[c] = solver->old.u[c][sigma];
        solver->staggering->project(solver, sigma, u);
        memcpy(&own->x[(ptrdiff_t)sigma * dimension], u, (size_t)dimension * sizeof *u);
    }
    STG_PROPAGATE(stg_solve_linear(solver, &own->prediction, "prediction", own->x, error));
    for (int32_t sigma = 0; sigma < mesh->faces + solver->dual.ghosts; sigma++) {
        stg_real u[3] = {0};
        for (int c = 0; c < dimension; c++)
            u[c] = sigma < free_faces ? own->x[sigma * dimension + c] : solver->old.u[c][sigma];
        if (sigma < free_faces)
            solver->staggering->project(solver, sigma, u);
        for (int c = 0; c < dimension; c++)
            solver->chosen.u_predicted[c][sigma] = u[c];
    }

    /* 2. Remainder and source: S = sum w R. */
    for (int32_t sigma = 0; sigma < free_faces; sigma++)
        solver->R[sigma] = remainder_of(solver, sigma);
    stg_share_remainders(solver, &solver->old);
    return STG_OK;
}
