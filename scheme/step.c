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
static void face_fluxes(void *context, const stg_face_batch *faces)
{
    const stg_solver *solver = context;
    stg_real *uA = solver->uA + faces->slot;
    stg_real *F = solver->F + faces->slot;
    stg_real *Fe = solver->Fe + faces->slot;
    stg_lanes_clear(uA);
    for (int c = 0; faces->kind != STG_WALL_FACE && c < solver->mesh->dimension; c++) {
        const stg_real *u = solver->old.u[c] + faces->first;
        const stg_real *A = solver->area[c] + faces->first;
        STG_FOR_LANES (i, faces)
            uA[i] += u[i] * A[i];
    }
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

/* 5. Dual flux: F_{sigma,eps} = near (F_tau - F_sigma) + far (F_sigma' - F_tau'). */
static void dual_flux(const stg_cell_batch *cells, stg_lanes *F_out, int sigma, int tau,
                      stg_real *F)
{
    const stg_shape *shape = cells->shape;
    const stg_real near = xi[shape - stg_shapes].near, far = xi[shape - stg_shapes].far;
    /* A simplex has no opposite faces, and far = 0. */
    const int across_sigma = shape->opposite[sigma] < 0 ? sigma : shape->opposite[sigma];
    const int across_tau = shape->opposite[tau] < 0 ? tau : shape->opposite[tau];
    STG_FOR_LANES (i, cells)
        F[i] = near * (F_out[tau][i] - F_out[sigma][i]) +
               far * (F_out[across_sigma][i] - F_out[across_tau][i]);
}

/* Adds one dual face's terms to W and Q of the half diamond that starts at `half`. */
static void add_dual_face(const stg_solver *solver, const stg_cell_batch *cells, int32_t half,
                          const stg_real *F, const stg_real *nu, stg_lanes *u_dual,
                          const stg_real *const *u_own, const stg_real *const *u_other)
{
    stg_real *Q = solver->Q + half;
    for (int c = 0; c < solver->mesh->dimension; c++) {
        stg_real *W = solver->W[c] + half;
        STG_FOR_LANES (i, cells) {
            const stg_real a = u_dual[c][i] - u_own[c][i];
            const stg_real b = u_own[c][i] - u_other[c][i];
            W[i] += F[i] * a + nu[i] * b;
            Q[i] += nu[i] * b * b - F[i] * a * a;
        }
    }
}

/* Gives each half diamond its new mass and its share of W and Q. */
static void half_diamonds(const stg_solver *solver, const stg_cell_batch *cells, stg_lanes *F_out)
{
    const stg_shape *shape = cells->shape;
    const stg_real gamma = solver->gamma;
    const ptrdiff_t first = cells->first;
    stg_lanes mass, nu_cell;
    STG_FOR_LANES (i, cells) {
        const ptrdiff_t k = first + i;
        const stg_real sound_speed = sqrt(gamma * (gamma - 1) * solver->old.e[k]);
        nu_cell[i] = solver->viscous_area[k] * solver->old.rho[k] * sound_speed;
        mass[i] = solver->new.rho[k] * solver->volume[k] / (stg_real)shape->faces;
    }
    stg_lanes u_copy[STG_MAX_FACES][3];
    const stg_real *u[STG_MAX_FACES][3];
    for (int j = 0; j < shape->faces; j++) {
        memcpy(solver->mass + cells->half_slot[j], mass, sizeof mass);
        stg_lanes_clear(solver->Q + cells->half_slot[j]);
        for (int c = 0; c < shape->dimension; c++) {
            stg_lanes_clear(solver->W[c] + cells->half_slot[j]);
            u[j][c] = stg_gather(&cells->face[j], solver->old.u[c], u_copy[j][c]);
        }
    }
    for (int k = 0; k < shape->dual_faces; k++) {
        const int sigma = shape->dual[k][0], tau = shape->dual[k][1];
        stg_lanes F_sigma, F_tau, nu, u_dual[3];
        dual_flux(cells, F_out, sigma, tau, F_sigma);
        dual_flux(cells, F_out, tau, sigma, F_tau);
        const stg_dual_faces dual = {cells, cells->count, k, F_sigma, u[sigma], u[tau], nu_cell};
        solver->variant->dual_values(solver, &dual, u_dual);
        solver->variant->viscosity(&dual, nu);
        add_dual_face(solver, cells, cells->half_slot[sigma], F_sigma, nu, u_dual, u[sigma],
                      u[tau]);
        add_dual_face(solver, cells, cells->half_slot[tau], F_tau, nu, u_dual, u[tau], u[sigma]);

        const int32_t start = k * solver->mesh->cells + cells->first;
        TRACE(dual_flux[0], start, F_sigma, cells);
        TRACE(dual_flux[1], start, F_tau, cells);
        TRACE(nu, start, nu, cells);
        for (int c = 0; c < shape->dimension; c++)
            TRACE(u_dual[c], start, u_dual[c], cells);
    }
}

static void cell_balances(void *context, const stg_cell_batch *cells)
{
    stg_lanes F_out[STG_MAX_FACES];
    mass_and_energy(context, cells, F_out);
    half_diamonds(context, cells, F_out);
}

/* The sum of a scratch array over the one or two halves of each dual cell. */
static void sum_halves(const stg_face_batch *faces, const stg_real *array, stg_real *sum)
{
    STG_GATHER(in_K, array, faces->half_slot[0]);
    if (faces->kind != STG_INTERNAL_FACE) {
        memcpy(sum, in_K, (size_t)faces->count * sizeof *sum);
        return;
    }
    STG_GATHER(in_L, array, faces->half_slot[1]);
    STG_FOR_LANES (i, faces)
        sum[i] = in_K[i] + in_L[i];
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

/* 6. Momentum: m' (u' - u) / dt + W + (p_L' - p_K') A = 0, with no pressure on the boundary. */
static void momentum(const stg_solver *solver, const stg_face_batch *faces, const stg_real *m,
                     stg_lanes *W)
{
    STG_GATHER(p_K, solver->new.p, faces->cell[0]);
    STG_GATHER(p_L, solver->new.p, faces->cell[faces->sides - 1]);
    const stg_real dt = solver->dt;
    stg_lanes mobility, force;
    STG_FOR_LANES (i, faces)
        mobility[i] = dt / m[i];
    for (int c = 0; c < solver->mesh->dimension; c++) {
        const stg_real *A = solver->area[c] + faces->first;
        const stg_real *u = solver->old.u[c] + faces->first;
        stg_real *u_new = solver->new.u[c] + faces->first;
        STG_FOR_LANES (i, faces) {
            force[i] = (p_L[i] - p_K[i]) * A[i];
            u_new[i] = u[i] - mobility[i] * (W[c][i] + force[i]);
        }
        TRACE(force[c], faces->first, force, faces);
    }
    if (faces->kind != STG_INTERNAL_FACE)
        constrain(solver, faces);
}

/* 7. Remainder: R = m' |du|^2 / (2 dt) + du . W + Q / 2, and 0 in the far field. */
static void kinetic_remainder(const stg_solver *solver, const stg_face_batch *faces,
                              const stg_real *m, stg_lanes *W, const stg_real *Q)
{
    const stg_real half_rate = 1 / (2 * solver->dt);
    stg_real *R = solver->R + faces->first;
    STG_FOR_LANES (i, faces)
        R[i] = Q[i] / 2;
    for (int c = 0; c < solver->mesh->dimension; c++) {
        const stg_real *u = solver->old.u[c] + faces->first;
        const stg_real *u_new = solver->new.u[c] + faces->first;
        STG_FOR_LANES (i, faces) {
            const stg_real du = u_new[i] - u[i];
            R[i] += du * (m[i] * half_rate * du + W[c][i]);
        }
    }
    if (faces->kind == STG_FAR_FACE)
        memset(R, 0, (size_t)faces->count * sizeof *R);

    const stg_real w = solver->source->weight(faces->kind);
    stg_real *wR = solver->wR + faces->slot;
    STG_FOR_LANES (i, faces)
        wR[i] = w * R[i];
}

static void dual_balances(void *context, const stg_face_batch *faces)
{
    const stg_solver *solver = context;
    stg_lanes m, W[3], Q;
    sum_halves(faces, solver->mass, m);
    sum_halves(faces, solver->Q, Q);
    for (int c = 0; c < solver->mesh->dimension; c++)
        sum_halves(faces, solver->W[c], W[c]);
    momentum(solver, faces, m, W);
    kinetic_remainder(solver, faces, m, W, Q);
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

void stg_step(stg_solver *solver)
{
    static const stg_passes passes = {face_fluxes, cell_balances, dual_balances, source};
    const stg_level spare = solver->old;
    solver->old = solver->new;
    solver->new = spare;
    stg_sweep(solver->layout, &passes, solver);
}
