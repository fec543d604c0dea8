/*
 * One step, numbered as in docs/scheme.md. A prime marks the new level.
 *
 * With a = u_eps - u_sigma and b = u_sigma - u_tau on each dual face of D_sigma, let
 *     W = sum (F a + nu b)   and   Q = sum (nu |b|^2 - F |a|^2).
 * Momentum less u_sigma times the dual mass balance, and the remainder, then read
 *     m' du / dt + W + (p_L' - p_K') A = 0   and   R = m' |du|^2 / (2 dt) + du . W + Q / 2.
 */
#include "scheme/scheme.h"

static const struct {
    stg_real near, far;
} xi[STG_SHAPES] = {
    [STG_SEGMENT] = {(stg_real)1 / 2, 0},
    [STG_TRIANGLE] = {(stg_real)1 / 3, 0},
    [STG_QUAD] = {(stg_real)3 / 8, (stg_real)1 / 8},
    [STG_TETRAHEDRON] = {(stg_real)1 / 4, 0},
    [STG_HEXAHEDRON] = {(stg_real)5 / 24, (stg_real)1 / 24},
};

/* Copies a batch's values into an array of the trace, if there is one. */
#define TRACE(array, start, lanes, batch)                                                     \
    do {                                                                                      \
        if (solver->trace)                                                                    \
            memcpy(solver->trace->array + (start), lanes, (batch)->count * sizeof(stg_real)); \
    } while (0)

/* The cell's own values, but those of the outside state where gas enters from the far field. */
static void boundary_values(const stg_solver *solver, const stg_face_batch *faces,
                            const stg_real *uA, stg_real *rho_face, stg_real *e_face)
{
    const int32_t outside = faces->first - (solver->mesh->faces - solver->mesh->far_faces);
    STG_GATHER(rho_K, solver->old.rho, faces->cell[0]);
    STG_GATHER(e_K, solver->old.e, faces->cell[0]);
    for (int i = 0; i < faces->count; i++) {
        const bool inflow = uA[i] < 0;
        rho_face[i] = inflow ? solver->rho_outside[outside + i] : rho_K[i];
        e_face[i] = inflow ? solver->e_outside[outside + i] : e_K[i];
    }
}

/* 1. Face fluxes: F = rho_sigma u . A, and 0 on a wall. */
STG_BY_DIMENSION void face_fluxes(int d, const stg_solver *solver, const stg_face_batch *faces)
{
    stg_real *uA = solver->uA + faces->slot;
    stg_real *F = solver->F + faces->slot;
    stg_real *Fe = solver->Fe + faces->slot;
    const ptrdiff_t first = faces->first;
    STG_FOR_LANES (i, faces) {
        stg_real dot = 0;
        STG_FOR_COMPONENTS (c, d)
            dot += solver->old.u[c][first + i] * solver->area[c][first + i];
        uA[i] = dot;
    }
    if (faces->kind == STG_WALL_FACE)
        stg_lanes_clear(uA);
    stg_lanes rho_face, e_face;
    if (faces->kind == STG_INTERNAL_FACE)
        solver->variant->face_values(solver, faces, uA, rho_face, e_face);
    else
        boundary_values(solver, faces, uA, rho_face, e_face);
    STG_FOR_LANES (i, faces) {
        F[i] = rho_face[i] * uA[i];
        Fe[i] = F[i] * e_face[i];
    }
    TRACE(rho_face, faces->first, rho_face, faces);
    TRACE(e_face, faces->first, e_face, faces);
}

/* Steps 2 to 4. Leaves the outward fluxes F_{K,sigma} in F_out. */
static void mass_and_energy(const stg_solver *solver, const stg_cell_batch *cells, stg_lanes *F_out)
{
    stg_lanes outflow = {0}, energy_outflow = {0}, expansion = {0};
    for (int j = 0; j < cells->shape->faces; j++) {
        STG_GATHER(F, solver->F, cells->face_slot[j]);
        STG_GATHER(Fe, solver->Fe, cells->face_slot[j]);
        STG_GATHER(uA, solver->uA, cells->face_slot[j]);
        stg_lanes sign;
        stg_gather_sign(cells, j, sign);
        STG_FOR_LANES (i, cells) {
            F_out[j][i] = sign[i] * F[i];
            outflow[i] += F_out[j][i];
            energy_outflow[i] += sign[i] * Fe[i];
            expansion[i] += sign[i] * uA[i];
        }
        TRACE(flux, j * solver->mesh->cells + cells->first, F_out[j], cells);
    }
    TRACE(expansion, cells->first, expansion, cells);

    const stg_level old = solver->old, new = solver->new;
    const stg_real dt = solver->dt, gamma = solver->gamma;
    const stg_real *volume = solver->volume;
    const ptrdiff_t first = cells->first;
    STG_FOR_LANES (i, cells) {
        const ptrdiff_t k = first + i;
        /* 2. Mass: |K| (rho' - rho) / dt + sum F = 0. */
        const stg_real rho = old.rho[k] - dt / volume[k] * outflow[i];
        /* 3. Internal energy: |K| (rho' e' - rho e) / dt + sum F e + p sum u . A = S. */
        const stg_real gain = old.S[k] - energy_outflow[i] - old.p[k] * expansion[i];
        const stg_real e = (old.rho[k] * old.e[k] + dt / volume[k] * gain) / rho;
        new.rho[k] = rho;
        new.e[k] = e;
        /* 4. Pressure. */
        new.p[k] = (gamma - 1) * rho *e;
    }
}

/* 5. Dual fluxes: F_{sigma,eps} = near (F_tau - F_sigma) + far (F_sigma' - F_tau'), and likewise
 * from tau. */
static void dual_fluxes(const stg_cell_batch *cells, stg_lanes *F_out, int sigma, int tau,
                        stg_lanes *F)
{
    const stg_shape *shape = cells->shape;
    const stg_real near = xi[shape - stg_shapes].near, far = xi[shape - stg_shapes].far;
    const stg_real *F_sigma = F_out[sigma], *F_tau = F_out[tau];
    /* A simplex has no opposite faces, and far = 0. */
    const stg_real *across_sigma =
        shape->opposite[sigma] < 0 ? F_sigma : F_out[shape->opposite[sigma]];
    const stg_real *across_tau = shape->opposite[tau] < 0 ? F_tau : F_out[shape->opposite[tau]];
    STG_FOR_LANES (i, cells) {
        F[0][i] = near * (F_tau[i] - F_sigma[i]) + far * (across_sigma[i] - across_tau[i]);
        F[1][i] = near * (F_sigma[i] - F_tau[i]) + far * (across_tau[i] - across_sigma[i]);
    }
}

/* Adds one dual face's terms to W and Q of the half diamonds on its two sides. */
STG_BY_DIMENSION void add_dual_face(int d, const stg_solver *solver, const stg_dual_faces *dual,
                                    stg_lanes *F, const stg_real *nu, stg_lanes *u_dual)
{
    const int *ends = dual->cells->shape->dual[dual->k];
    const ptrdiff_t sigma = dual->cells->half_slot[ends[0]], tau = dual->cells->half_slot[ends[1]];
    STG_FOR_LANES (i, dual) {
        const stg_real F_sigma = F[0][i], F_tau = F[1][i], viscosity = nu[i];
        stg_real Q_sigma = solver->Q[sigma + i], Q_tau = solver->Q[tau + i];
        STG_FOR_COMPONENTS (c, d) {
            const stg_real a_sigma = u_dual[c][i] - dual->u_sigma[c][i];
            const stg_real a_tau = u_dual[c][i] - dual->u_tau[c][i];
            const stg_real b = dual->u_sigma[c][i] - dual->u_tau[c][i];
            solver->W[c][sigma + i] += F_sigma * a_sigma + viscosity * b;
            solver->W[c][tau + i] += F_tau * a_tau - viscosity * b;
            Q_sigma += viscosity * b * b - F_sigma * a_sigma * a_sigma;
            Q_tau += viscosity * b * b - F_tau * a_tau * a_tau;
        }
        solver->Q[sigma + i] = Q_sigma;
        solver->Q[tau + i] = Q_tau;
    }
}

/* Gives each half diamond its new mass and its share of W and Q. */
STG_BY_DIMENSION void half_diamonds(int d, const stg_solver *solver, const stg_cell_batch *cells,
                                    stg_lanes *F_out)
{
    const stg_shape *shape = cells->shape;
    const stg_real gamma = solver->gamma, share = 1 / (stg_real)shape->faces;
    const ptrdiff_t first = cells->first;
    stg_lanes nu_cell;
    STG_FOR_LANES (i, cells) {
        const stg_real sound_speed = sqrt(gamma * (gamma - 1) * solver->old.e[first + i]);
        nu_cell[i] = solver->viscous_area[first + i] * solver->old.rho[first + i] * sound_speed;
    }
    stg_lanes u_copy[STG_MAX_FACES][3];
    const stg_real *u[STG_MAX_FACES][3];
    for (int j = 0; j < shape->faces; j++) {
        const ptrdiff_t half = cells->half_slot[j];
        STG_FOR_LANES (i, cells) {
            solver->mass[half + i] = share * solver->new.rho[first + i] * solver->volume[first + i];
            solver->Q[half + i] = 0;
            STG_FOR_COMPONENTS (c, d)
                solver->W[c][half + i] = 0;
        }
        for (int c = 0; c < d; c++)
            u[j][c] = stg_gather(&cells->face[j], solver->old.u[c], u_copy[j][c]);
    }
    for (int k = 0; k < shape->dual_faces; k++) {
        const int sigma = shape->dual[k][0], tau = shape->dual[k][1];
        stg_lanes F[2], nu, u_dual[3];
        dual_fluxes(cells, F_out, sigma, tau, F);
        const stg_dual_faces dual = {cells, cells->count, k, F[0], u[sigma], u[tau], nu_cell};
        solver->variant->dual_values(solver, &dual, u_dual);
        solver->variant->viscosity(&dual, nu);
        add_dual_face(d, solver, &dual, F, nu, u_dual);

        const int32_t start = k * solver->mesh->cells + cells->first;
        TRACE(dual_flux[0], start, F[0], cells);
        TRACE(dual_flux[1], start, F[1], cells);
        TRACE(nu, start, nu, cells);
        for (int c = 0; c < d; c++)
            TRACE(u_dual[c], start, u_dual[c], cells);
    }
}

/* A wall takes away the new velocity's normal part. The far field keeps its velocity. */
static void constrain(const stg_solver *solver, const stg_face_batch *faces)
{
    const int dimension = solver->mesh->dimension;
    for (int32_t f = faces->first; f < faces->first + faces->count; f++) {
        stg_real squared_area = 0, normal_speed = 0, n[3];
        for (int c = 0; c < dimension; c++)
            squared_area += solver->area[c][f] * solver->area[c][f];
        for (int c = 0; c < dimension; c++) {
            n[c] = solver->area[c][f] / sqrt(squared_area);
            normal_speed += solver->new.u[c][f] * n[c];
        }
        for (int c = 0; c < dimension; c++)
            solver->new.u[c][f] = faces->kind == STG_WALL_FACE
                                      ? solver->new.u[c][f] - normal_speed *n[c]
                                      : solver->old.u[c][f];
    }
}

/* Steps 6 and 7, and the faces' part of step 8. */
STG_BY_DIMENSION void dual_balances(int d, const stg_solver *solver, const stg_face_batch *faces)
{
    const stg_real dt = solver->dt;
    const ptrdiff_t first = faces->first;
    stg_lanes m, Q, W[3], force[3];
    stg_sum_halves(faces, solver->mass, m);
    stg_sum_halves(faces, solver->Q, Q);
    for (int c = 0; c < d; c++)
        stg_sum_halves(faces, solver->W[c], W[c]);

    /* 6. Momentum: m' (u' - u) / dt + W + (p_L' - p_K') A = 0. On the boundary L is K. */
    STG_GATHER(p_K, solver->new.p, faces->cell[0]);
    STG_GATHER(p_L, solver->new.p, faces->cell[faces->sides - 1]);
    STG_FOR_LANES (i, faces) {
        const ptrdiff_t f = first + i;
        const stg_real mobility = dt / m[i], jump = p_L[i] - p_K[i];
        STG_FOR_COMPONENTS (c, d) {
            force[c][i] = jump * solver->area[c][f];
            solver->new.u[c][f] = solver->old.u[c][f] - mobility *(W[c][i] + force[c][i]);
        }
    }
    for (int c = 0; c < d; c++)
        TRACE(force[c], first, force[c], faces);
    if (faces->kind != STG_INTERNAL_FACE)
        constrain(solver, faces);

    /* 7. Remainder: R = m' |du|^2 / (2 dt) + du . W + Q / 2, and 0 in the far field. */
    const stg_real half_rate = 1 / (2 * dt), w = solver->source->weight(faces->kind);
    const stg_real is_free = faces->kind != STG_FAR_FACE;
    stg_real *wR = solver->wR + faces->slot;
    STG_FOR_LANES (i, faces) {
        const ptrdiff_t f = first + i;
        stg_real R = is_free * Q[i] / 2;
        STG_FOR_COMPONENTS (c, d) {
            const stg_real du = solver->new.u[c][f] - solver->old.u[c][f];
            R += du * (m[i] * half_rate * du + W[c][i]);
        }
        solver->R[f] = R;
        wR[i] = w * R;
    }
}

/* 8. Source: S' = sum w R. */
static void source(void *context, const stg_cell_batch *cells)
{
    const stg_solver *solver = context;
    stg_real *S = solver->new.S + cells->first;
    memset(S, 0, (size_t)cells->count * sizeof *S);
    for (int j = 0; j < cells->shape->faces; j++) {
        STG_GATHER(wR, solver->wR, cells->face_slot[j]);
        STG_FOR_LANES (i, cells)
            S[i] += wR[i];
    }
}

static void flux_pass(void *context, const stg_face_batch *faces)
{
    const stg_solver *solver = context;
    STG_IN_DIMENSION(solver->mesh->dimension, face_fluxes, solver, faces);
}

static void cell_pass(void *context, const stg_cell_batch *cells)
{
    stg_lanes F_out[STG_MAX_FACES];
    mass_and_energy(context, cells, F_out);
    STG_IN_DIMENSION(cells->shape->dimension, half_diamonds, context, cells, F_out);
}

static void momentum_pass(void *context, const stg_face_batch *faces)
{
    const stg_solver *solver = context;
    STG_IN_DIMENSION(solver->mesh->dimension, dual_balances, solver, faces);
}

void stg_step(stg_solver *solver)
{
    static const stg_passes passes = {flux_pass, cell_pass, momentum_pass, source};
    const stg_level spare = solver->old;
    solver->old = solver->new;
    solver->new = spare;
    stg_sweep(solver->layout, &passes, solver);
}
