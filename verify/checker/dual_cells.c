/* Third pass: the balances of a dual cell, and their shares in the balances of its two cells. */
#include "verify/checker/inspection.h"
#include "verify/checker/terms.h"

typedef struct {
    const stg_checker *checker;
    const stg_face_batch *faces;
    int count, dimension;
    stg_real per_dt, w;
    const stg_real *K[HALF_VALUES], *L[HALF_VALUES]; /* L is 0 on the boundary */
    const stg_real *p_K, *p_L;                       /* new; both 0 on the boundary */
    const stg_real *u[3], *u_new[3], *A[3], *R, *speed;
    stg_real *out[FACE_VALUES];
    stg_lanes m, m_new, speed_new, speed_predicted, area_size;
    stg_lanes copy[2][HALF_VALUES + 1];
} dual_cell;

/* The sums over the dual faces: those of the two half diamonds, or all of them as K's. */
static void take_sums(dual_cell *d)
{
    const stg_checker *checker = d->checker;
    const stg_face_batch *faces = d->faces;
    const bool inside = faces->kind == STG_INTERNAL_FACE, linked = checker->family != PAPER;
    if (linked)
        stg_sum_links(checker, faces, d->copy[0]);
    for (int v = 0; v < HALF_MOMENTUM + d->dimension; v++) {
        d->K[v] = linked ? d->copy[0][v]
                         : stg_gather(&faces->half_slot[0], checker->half[v], d->copy[0][v]);
        d->L[v] = inside && !linked
                      ? stg_gather(&faces->half_slot[1], checker->half[v], d->copy[1][v])
                      : stg_no_lanes;
    }
    for (int side = 0; linked && side < faces->sides; side++) {
        const stg_mesh *mesh = checker->mesh;
        for (int32_t i = 0, f = faces->first; i < d->count; i++, f++)
            d->copy[side][HALF_FLUX][i] =
                checker->trace->chosen
                    .flux[mesh->face_local[side][f] * mesh->cells + mesh->face_cell[side][f]];
        (side == 0 ? d->K : d->L)[HALF_FLUX] = d->copy[side][HALF_FLUX];
    }
}

static void take_pressures(dual_cell *d, const stg_real *p)
{
    const bool inside = d->faces->kind == STG_INTERNAL_FACE;
    d->p_K = inside ? stg_gather(&d->faces->cell[0], p, d->copy[0][HALF_VALUES]) : stg_no_lanes;
    d->p_L = inside ? stg_gather(&d->faces->cell[1], p, d->copy[1][HALF_VALUES]) : stg_no_lanes;
}

static void take_new_velocity(dual_cell *d, const stg_real *const u[3])
{
    for (int c = 0; c < d->dimension; c++)
        d->u_new[c] = u[c] + d->faces->first;
    stg_sizes_of(d->faces, d->u_new, 0, d->speed_new);
}

static void open_view(const stg_checker *checker, const stg_face_batch *faces, dual_cell *d)
{
    const stg_step_trace *trace = checker->trace;
    d->checker = checker;
    d->faces = faces;
    d->count = faces->count;
    d->dimension = checker->mesh->dimension;
    d->per_dt = 1 / trace->dt;
    d->w = 1 / (stg_real)faces->sides;
    take_sums(d);
    take_pressures(d, stg_terms_pressure(trace));
    take_new_velocity(d, (const stg_real *const *)trace->new.u);
    for (int v = 0; v < FACE_VALUES; v++)
        d->out[v] = checker->face[v] + faces->slot;
    d->speed = d->out[FACE_SPEED];
    d->R = trace->R + faces->first;
    STG_FOR_LANES (i, d) {
        d->m[i] = d->K[HALF_MASS][i] + d->L[HALF_MASS][i];
        d->m_new[i] = d->K[HALF_MASS_NEW][i] + d->L[HALF_MASS_NEW][i];
    }
    for (int c = 0; c < d->dimension; c++) {
        d->u[c] = trace->old.u[c] + faces->first;
        d->A[c] = checker->area[c] + faces->first;
    }
    stg_sizes_of(d->faces, d->A, 0, d->area_size);
}

/* G_{K,sigma} = (the sum in L - the sum in K) / 2, and 0 on the boundary. */
static void primal_flux(const dual_cell *d, int half_value, stg_real *G)
{
    const stg_real factor = d->faces->kind == STG_INTERNAL_FACE ? 0.5F : 0;
    const stg_real *in_K = d->K[half_value], *in_L = d->L[half_value];
    STG_FOR_LANES (i, d)
        G[i] = factor * (in_L[i] - in_K[i]);
}

/* (m' - m) / dt + sum F = 0, with F_{K,sigma} on the boundary. */
static void mass(const dual_cell *d)
{
    const bool inside = d->faces->kind == STG_INTERNAL_FACE;
    const stg_real *escape = inside ? stg_no_lanes : d->K[HALF_FLUX];
    const stg_real per_dt = d->per_dt;
    stg_balance balance, antisymmetry;
    stg_lanes load;
    STG_FOR_LANES (i, d) {
        balance.sum[i] = (d->m_new[i] - d->m[i]) * per_dt + d->K[HALF_OUTFLOW][i] +
                         d->L[HALF_OUTFLOW][i] + escape[i];
        balance.size[i] = (fabs(d->m_new[i]) + fabs(d->m[i])) * per_dt +
                          d->K[HALF_OUTFLOW_SIZE][i] + d->L[HALF_OUTFLOW_SIZE][i] + fabs(escape[i]);
        antisymmetry.sum[i] = d->K[HALF_FLUX][i] + d->L[HALF_FLUX][i];
        antisymmetry.size[i] = fabs(d->K[HALF_FLUX][i]) + fabs(d->L[HALF_FLUX][i]);
        load[i] = (d->K[HALF_INFLOW][i] + d->L[HALF_INFLOW][i]) / stg_max(d->m_new[i] * per_dt, 0);
    }
    stg_judge_faces(d->checker, CHECK_DUAL_MASS, d->faces, &balance);
    if (inside)
        stg_judge_faces(d->checker, CHECK_FLUX_ANTISYMMETRY, d->faces, &antisymmetry);
    if (d->faces->kind != STG_FAR_FACE)
        stg_raise(&d->checker->findings[d->faces->thread].remainder_load, load, d->count);
}

/* The share is w (C z less its time term), which the fluxes G must account for. */
static void convection(const dual_cell *d)
{
    const stg_real *z = d->checker->z + d->faces->first,
                   *z_new = d->checker->z_new + d->faces->first;
    const stg_real per_dt = d->per_dt, w = d->w;
    primal_flux(d, HALF_CONVECTED, d->out[FACE_CONVECTION_FLUX]);
    STG_FOR_LANES (i, d) {
        const stg_real change = (d->m_new[i] * z_new[i] - d->m[i] * z[i]) * per_dt;
        const stg_real C = change + d->K[HALF_CONVECTED][i] + d->L[HALF_CONVECTED][i];
        d->out[FACE_CONVECTION_SHARE][i] = w * change - w * C;
        d->out[FACE_CONVECTION_SIZE][i] =
            w * ((fabs(d->m_new[i] * z_new[i]) + fabs(d->m[i] * z[i])) * per_dt +
                 d->K[HALF_OUTFLOW_SIZE][i] + d->L[HALF_OUTFLOW_SIZE][i]);
    }
}

/* On the MAC layout a wall has no velocity, and any other face has its normal one. */
static bool is_free_on_mac(const dual_cell *d, int lane, int component)
{
    return d->faces->kind == STG_INTERNAL_FACE &&
           stg_dual_holds(d->checker->trace->dual, d->faces->first + lane, component);
}

/* Leaves the part of a vector that the face's velocity is free to have. */
static void keep_free_part(const dual_cell *d, stg_lanes *vector)
{
    const bool mac = stg_is_mac(d->checker->trace);
    for (int c = 0; mac && c < d->dimension; c++)
        for (int i = 0; i < d->count; i++)
            vector[c][i] = is_free_on_mac(d, i, c) ? vector[c][i] : 0;
    for (int i = 0; !mac && d->faces->kind == STG_WALL_FACE && i < d->count; i++) {
        stg_real along = 0, norm = 0;
        for (int c = 0; c < d->dimension; c++) {
            const stg_real direction = d->A[c][i] / d->area_size[i];
            along += vector[c][i] * direction;
            norm += direction * direction;
        }
        for (int c = 0; c < d->dimension; c++)
            vector[c][i] -= along / norm * (d->A[c][i] / d->area_size[i]);
    }
}

/* (m' u' - m u) / dt + sum (F u_eps + nu (u_sigma - u_tau)) + (p_L' - p_K') A = 0. */
static void momentum(const dual_cell *d, stg_check_id id)
{
    const stg_real per_dt = d->per_dt, w = d->w;
    stg_lanes residual[3];
    stg_balance balance;
    for (int c = 0; c < d->dimension; c++) {
        const stg_real *u = d->u[c], *u_new = d->u_new[c], *A = d->A[c];
        const stg_real *in_K = d->K[HALF_MOMENTUM + c], *in_L = d->L[HALF_MOMENTUM + c];
        stg_real *share = d->out[FACE_MOMENTUM_SHARE + c];
        primal_flux(d, HALF_MOMENTUM + c, d->out[FACE_MOMENTUM_FLUX + c]);
        STG_FOR_LANES (i, d) {
            const stg_real local =
                (d->m_new[i] * u_new[i] - d->m[i] * u[i]) * per_dt + (d->p_L[i] - d->p_K[i]) * A[i];
            residual[c][i] = local + in_K[i] + in_L[i];
            share[i] = w * local;
        }
    }
    if (d->faces->kind == STG_FAR_FACE)
        return;
    keep_free_part(d, residual);
    STG_FOR_LANES (i, d) {
        balance.sum[i] = 0;
        balance.size[i] =
            (fabs(d->m_new[i]) * d->speed_new[i] + fabs(d->m[i]) * d->speed[i]) * per_dt +
            d->K[HALF_MOMENTUM_SIZE][i] + d->L[HALF_MOMENTUM_SIZE][i] +
            (fabs(d->p_L[i]) + fabs(d->p_K[i])) * d->area_size[i];
        d->out[FACE_MOMENTUM_SIZE][i] = w * balance.size[i];
    }
    for (int c = 0; c < d->dimension; c++)
        STG_FOR_LANES (i, d)
            balance.sum[i] = stg_worse(balance.sum[i], residual[c][i]);
    stg_judge_faces(d->checker, id, d->faces, &balance);
}

/*
 * Pressure correction first solves the same balance for u~, with the old pressure times sqrt(m' /
 * m). u' is u~ with that push taken back and another given, so it has the rounding of both.
 */
static void prediction(dual_cell *d)
{
    const stg_step_trace *trace = d->checker->trace;
    stg_lanes p_K, p_L;
    take_pressures(d, trace->old.p);
    take_new_velocity(d, (const stg_real *const *)trace->chosen.u_predicted);
    for (int i = 0; i < d->count; i++) {
        const stg_real scale = sqrt(d->m_new[i] / d->m[i]);
        p_K[i] = scale * d->p_K[i];
        p_L[i] = scale * d->p_L[i];
        d->speed_predicted[i] = d->speed_new[i];
    }
    d->p_K = p_K;
    d->p_L = p_L;
    momentum(d, CHECK_PREDICTION);
    for (int i = 0; i < d->count; i++)
        d->copy[0][HALF_MOMENTUM_SIZE][i] = d->out[FACE_MOMENTUM_SIZE][i] / d->w;
    take_pressures(d, trace->new.p);
    take_new_velocity(d, (const stg_real *const *)trace->new.u);
}

/* These schemes' kinetic balance is their momentum balance times a velocity, and is rounded as
 * that. */
static void add_rounding_of_momentum(dual_cell *d)
{
    const stg_real *predicted =
        d->checker->family == PROJECTION ? d->speed_predicted : stg_no_lanes;
    for (int i = 0; i < d->count; i++)
        d->copy[0][HALF_KINETIC_SIZE][i] +=
            d->out[FACE_MOMENTUM_SIZE][i] / d->w * (d->speed_new[i] + predicted[i]);
}

/* (k' - k) / dt + sum psi + (p_L' - p_K') A . u' + R = 0, and R >= 0 with the same allowance. */
static void kinetic_energy(const dual_cell *d)
{
    const stg_real per_dt = d->per_dt, w = d->w;
    /* With links, the pressure's size is already among those of the momentum balance. */
    const stg_real with_pressure = d->checker->family == PAPER;
    stg_lanes squared = {0}, squared_new = {0}, uA_new = {0};
    for (int c = 0; c < d->dimension; c++) {
        const stg_real *u = d->u[c], *u_new = d->u_new[c], *A = d->A[c];
        STG_FOR_LANES (i, d) {
            squared[i] += u[i] * u[i];
            squared_new[i] += u_new[i] * u_new[i];
            uA_new[i] += u_new[i] * A[i];
        }
    }
    primal_flux(d, HALF_KINETIC, d->out[FACE_ENERGY_FLUX]);
    stg_balance balance;
    STG_FOR_LANES (i, d) {
        const stg_real before = d->m[i] * per_dt * squared[i] / 2,
                       after = d->m_new[i] * per_dt * squared_new[i] / 2;
        const stg_real size =
            fabs(after) + fabs(before) + d->K[HALF_KINETIC_SIZE][i] + d->L[HALF_KINETIC_SIZE][i] +
            with_pressure * (fabs(d->p_L[i]) + fabs(d->p_K[i])) * d->area_size[i] * d->speed_new[i];
        balance.sum[i] = after - before + d->K[HALF_KINETIC][i] + d->L[HALF_KINETIC][i] +
                         (d->p_L[i] - d->p_K[i]) * uA_new[i] + d->R[i];
        balance.size[i] = size + fabs(d->R[i]);
        d->out[FACE_ENERGY_SHARE][i] = w * (after - before);
        d->out[FACE_ENERGY_FLUX][i] += (d->p_K[i] + d->p_L[i]) / 2 * uA_new[i];
        d->out[FACE_ENERGY_SIZE][i] = w * size;
        d->out[FACE_SOURCE_SHARE][i] = w * d->R[i];
        d->out[FACE_SOURCE_FREEDOM][i] = (1 - w) * fabs(d->R[i]);
    }
    if (d->faces->kind == STG_FAR_FACE || d->checker->family == LEDGER)
        return;
    stg_judge_faces(d->checker, CHECK_KINETIC_ENERGY, d->faces, &balance);
    STG_FOR_LANES (i, d)
        balance.sum[i] = stg_select(d->R[i] >= 0, 0, d->R[i]);
    stg_judge_faces(d->checker, CHECK_REMAINDER_SIGN, d->faces, &balance);
}

/*
 * With links, each cell of a face takes its share of the whole kinetic balance, and the energy flux
 * is the face's own. The far field's dual cells lie outside.
 */
static void share_total_energy(const dual_cell *d)
{
    const stg_real inside = d->faces->kind != STG_FAR_FACE;
    for (int i = 0; i < d->count; i++) {
        const stg_amount flux = stg_terms_face(d->checker->trace, d->faces->first + i).energy;
        stg_real *share = &d->out[FACE_ENERGY_SHARE][i], *size = &d->out[FACE_ENERGY_SIZE][i];
        *share = inside * (*share + d->w * d->K[HALF_KINETIC][i]);
        *size = inside * *size + flux.size;
        d->out[FACE_ENERGY_FLUX][i] = flux.sum;
    }
}

/* u' has no part that its face cannot have, to the rounding of the velocity before its projection.
 */
static void fixed_part(const dual_cell *d)
{
    const bool mac = stg_is_mac(d->checker->trace);
    stg_balance leak;
    for (int i = 0; i < d->count; i++) {
        leak.sum[i] = 0;
        for (int c = 0; c < d->dimension; c++)
            if (!mac)
                leak.sum[i] += d->u_new[c][i] * (d->A[c][i] / d->area_size[i]);
            else if (!is_free_on_mac(d, i, c))
                leak.sum[i] = stg_worse(leak.sum[i], d->u_new[c][i]);
        leak.size[i] = d->out[FACE_MOMENTUM_SIZE][i] / fabs(d->m_new[i] * d->per_dt);
    }
    stg_judge_faces(d->checker, CHECK_BOUNDARY, d->faces, &leak);
}

/* A user's time scheme hands out its own fluxes, and none may cross a wall. */
static void wall_fluxes(const dual_cell *d)
{
    stg_balance leak = {0};
    for (int i = 0; i < d->count; i++) {
        const stg_face_fluxes out = stg_terms_face(d->checker->trace, d->faces->first + i);
        leak.sum[i] = out.mass.size + out.energy.size;
    }
    stg_judge_faces(d->checker, CHECK_BOUNDARY, d->faces, &leak);
}

/* u' = u and R = 0 in the far field, exactly. */
static void far_field(const dual_cell *d)
{
    stg_balance change = {0};
    for (int i = 0; i < d->count; i++) {
        change.sum[i] = fabs(d->R[i]);
        for (int c = 0; c < d->dimension; c++)
            change.sum[i] += fabs(d->u_new[c][i] - d->u[c][i]);
    }
    stg_judge_faces(d->checker, CHECK_BOUNDARY, d->faces, &change);
}

/* The faces' part of the duality sum: u times the force that the scheme used, or -p' u . A outside.
 */
static void pressure_work(const dual_cell *d)
{
    const stg_checker *checker = d->checker;
    const stg_real *uA = d->out[FACE_UA], *uA_size = d->out[FACE_UA_SIZE];
    STG_GATHER(p_K, checker->trace->new.p, d->faces->cell[0]);
    stg_real sum = 0, size = 0;
    /* Pressure correction hands out no force, so only its divergence is put to the test. */
    const bool has_force = stg_is_explicit(checker->trace);
    for (int i = 0; !has_force && i < d->count; i++)
        sum += (d->p_L[i] - d->p_K[i]) * uA[i];
    for (int c = 0; has_force && d->faces->kind == STG_INTERNAL_FACE && c < d->dimension; c++) {
        const stg_real *force = checker->trace->chosen.force[c] + d->faces->first, *u = d->u[c];
#pragma omp simd reduction(+ : sum)
        for (int i = 0; i < d->count; i++)
            sum += force[i] * u[i];
    }
    for (int i = 0; d->faces->kind == STG_FAR_FACE && i < d->count; i++)
        sum -= p_K[i] * uA[i];
#pragma omp simd reduction(+ : size)
    for (int i = 0; i < d->count; i++)
        size += (fabs(p_K[i]) + fabs(d->p_L[i])) * uA_size[i];
    const ptrdiff_t batch = checker->schedule->cell_batches + (d->faces - checker->schedule->faces);
    checker->duality[batch] = sum;
    checker->duality_size[batch] = size;
}

void stg_inspect_dual_cells(const void *context, const stg_face_batch *faces)
{
    const stg_checker *checker = context;
    stg_fetch(checker->z_new + faces->first, faces->count);
    stg_fetch(checker->trace->R + faces->first, faces->count);
    for (int c = 0; c < faces->dimension; c++) {
        stg_fetch(checker->trace->new.u[c] + faces->first, faces->count);
        if (stg_is_explicit(checker->trace))
            stg_fetch(checker->trace->chosen.force[c] + faces->first, faces->count);
    }
    dual_cell d;
    open_view(context, faces, &d);
    const stg_family_of_checks family = checker->family;
    const bool far = faces->kind == STG_FAR_FACE;
    if (family != LEDGER)
        mass(&d);
    if (family == PAPER)
        convection(&d);
    if (family == PROJECTION && !far)
        prediction(&d);
    momentum(&d, CHECK_MOMENTUM);
    if (family != PAPER && family != LEDGER && !far)
        add_rounding_of_momentum(&d);
    kinetic_energy(&d);
    if (family != PAPER)
        share_total_energy(&d);
    if (family != LEDGER)
        pressure_work(&d);
    if (far)
        far_field(&d);
    else if (faces->kind == STG_WALL_FACE || stg_is_mac(checker->trace))
        fixed_part(&d);
    if (faces->kind == STG_WALL_FACE && family == LEDGER)
        wall_fluxes(&d);
}
