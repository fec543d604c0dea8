/*
 * Heun's method. A trial step takes the old level's fluxes, and the true one their mean with the
 * trial level's. R is what the kinetic energy then loses, and it returns as heat at once.
 */
#include "scheme/scheme.h"

/* The first stage's weight is 1, and the second's 1/2. */
static void blend(stg_real *mean, stg_real weight, stg_real value)
{
    *mean = weight == 1 ? value : (*mean + value) / 2;
}

/* Brings the fluxes of solver->old into the ledger. */
static void add_stage(stg_solver *solver, stg_real weight)
{
    const stg_mesh *mesh = solver->mesh;
    const stg_ledger *ledger = &solver->ledger;
    const stg_choices *chosen = &solver->chosen;
    const stg_real *p = solver->old.p;
    stg_real *work = solver->own; /* by face: g . u, with g = (p_L - p_K) A */
    stg_choose(solver);
    for (int32_t K = 0; K < mesh->cells; K++)
        blend(&ledger->p[K], weight, p[K]);
    for (int32_t f = 0; f < mesh->faces; f++) {
        const int32_t K = mesh->face_cell[0][f],
                      L = f < mesh->internal_faces ? mesh->face_cell[1][f] : K;
        const stg_real uA = solver->uA[f], F = chosen->rho_face[f] * uA;
        blend(&ledger->mass[f], weight, F);
        blend(&ledger->energy[f], weight, F * chosen->e_face[f] + (p[K] + p[L]) / 2 * uA);
        blend(&work[f], weight, (p[L] - p[K]) * uA);
    }
    for (int32_t n = 0; n < solver->dual.links; n++) {
        const stg_link *eps = &solver->dual.link[n];
        stg_real psi = 0;
        for (int c = 0; c < mesh->dimension; c++) {
            const stg_real *u = solver->old.u[c], u_eps = chosen->u_dual[c][eps->at];
            const stg_real F = stg_link_flux(solver, eps),
                           friction = stg_viscous_flux(solver, u, eps);
            blend(&ledger->momentum[c][n], weight, F * u_eps + friction);
            psi += F * u_eps * u_eps / 2 + friction * (u[eps->sigma] + u[eps->tau]) / 2;
        }
        blend(&ledger->kinetic[n], weight, psi);
    }
}

/* (m' u' - m u) / dt + sum phi + g = 0, and R = -((k' - k) / dt + sum psi + g . u). */
static void move_face(const stg_solver *solver, int32_t f, bool trial)
{
    const stg_mesh *mesh = solver->mesh;
    const stg_ledger *ledger = &solver->ledger;
    const stg_real *work = solver->own;
    const stg_level *new = &solver->new;
    const stg_real dt = solver->dt;
    const stg_real m = stg_mass_of_face(solver, solver->old.rho, f),
                   m_new = stg_mass_of_face(solver, new->rho, f);
    const stg_real jump = f < mesh->internal_faces
                              ? ledger->p[mesh->face_cell[1][f]] - ledger->p[mesh->face_cell[0][f]]
                              : 0;
    stg_real u[3] = {0}, R = -work[f];
    for (int c = 0; c < mesh->dimension; c++) {
        stg_real outflow = jump * solver->area[c][f];
        STG_FOR_LINKS (eps, &solver->dual, f)
            outflow += ledger->momentum[c][eps - solver->dual.link];
        u[c] = (m * solver->old.u[c][f] - dt * outflow) / m_new;
    }
    solver->staggering->project(solver, f, u);
    for (int c = 0; c < mesh->dimension; c++) {
        const stg_real u_old = solver->old.u[c][f];
        new->u[c][f] = u[c];
        R -= (m_new * u[c] * u[c] - m * u_old * u_old) / (2 * dt);
        /* Euler's step takes this much from R, and could so leave a cold gas with e < 0. */
        if (trial)
            R += m_new * (u[c] - u_old) * (u[c] - u_old) / (2 * dt);
    }
    STG_FOR_LINKS (eps, &solver->dual, f)
        R -= ledger->kinetic[eps - solver->dual.link];
    solver->R[f] = R;
}

/* From solver->old by the ledger's fluxes. A trial without its heat would cost an order in dt. */
static void advance(const stg_solver *solver, bool trial)
{
    const stg_mesh *mesh = solver->mesh;
    const stg_level *old = &solver->old, *new = &solver->new;
    const stg_real *work = solver->own;
    for (int32_t K = 0; K < mesh->cells; K++)
        new->rho[K] = old->rho[K] - solver->dt / solver->volume[K] *
                                        stg_sum_out_of(solver, K, solver->ledger.mass);
    for (int32_t f = 0; f < stg_first_far_face(mesh); f++)
        move_face(solver, f, trial);
    for (int32_t K = 0; K < mesh->cells; K++) {
        /* The energy flux has (p_K + p_L) u . A / 2, which is p_K u . A and half of g . u. */
        stg_real gain = -stg_sum_out_of(solver, K, solver->ledger.energy);
        for (int j = 0; j < stg_cell_shape(mesh, K)->faces; j++) {
            const int32_t f = mesh->cell_face[j * mesh->cells + K];
            gain += work[f] / 2 + solver->source->w[stg_kind_of_face(mesh, f)] * solver->R[f];
        }
        new->e[K] = (old->rho[K] * old->e[K] + solver->dt / solver->volume[K] * gain) / new->rho[K];
    }
    solver->gas_law->pressure(solver->gas, mesh->cells, new->rho, new->e, new->p);
}

static stg_status step(stg_solver *solver, stg_error *error)
{
    (void)error;
    const stg_level start = solver->old;
    add_stage(solver, 1);
    advance(solver, true);
    solver->old = solver->new;
    add_stage(solver, 0.5F);
    solver->old = start;
    advance(solver, false);
    return STG_OK;
}

static stg_status prepare(stg_solver *solver, stg_pool *pool, stg_error *error)
{
    solver->own = stg_pool_reals(pool, solver->mesh->faces);
    return STG_ALLOCATED(solver->own, error);
}

const stg_time_scheme stg_heun = {
    {"heun", "Heun's method, of second order", .may_give_negative_R = true, .order = 2},
    STG_FORM_LEDGER,
    .prepare = prepare,
    .step = step,
};
