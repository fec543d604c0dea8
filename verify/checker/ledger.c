/*
 * Conservation alone proves little: any numbers that balance would pass. So a ledger's fluxes must
 * also be consistent, as Lax and Wendroff's theorem asks, and it may not hide energy in `held`.
 */
#include "verify/checker/inspection.h"
#include "verify/checker/terms.h"

/*
 * A flux may differ from Euler's by this many times the relative change of the state nearby. Each
 * of its three or four factors may be taken anywhere nearby, and a stage may overshoot them
 * twofold.
 */
enum { LIPSCHITZ = 8 };

/* The gas around a face, over both time levels. */
typedef struct {
    stg_real rho, e, p, u[3]; /* of its cell K and of itself, before the step */
    stg_real speed;           /* |u| + sqrt(e + |p| / rho), which is of the order of |u| + c */
    stg_real change;          /* the largest relative difference from these */
} surroundings;

static void meet(const stg_checker *checker, surroundings *near, int32_t K)
{
    const stg_mesh *mesh = checker->mesh;
    const stg_level *levels[2] = {&checker->trace->old, &checker->trace->new};
    for (int n = 0; n < 2; n++) {
        const stg_level *level = levels[n];
        stg_real change =
            stg_max(fabs(level->rho[K] / near->rho - 1), fabs(level->e[K] / near->e - 1));
        change =
            stg_max(change, fabs(level->p[K] - near->p) / (near->rho * near->speed * near->speed));
        for (int j = 0; j < stg_cell_shape(mesh, K)->faces; j++) {
            const int32_t face = stg_face_of(mesh, K, j);
            for (int c = 0; c < mesh->dimension; c++)
                if (stg_dual_holds(checker->trace->dual, face, c))
                    change = stg_max(change, fabs(level->u[c][face] - near->u[c]) / near->speed);
            /* The outside's gas may enter here. */
            const int32_t far = face - stg_first_far_face(mesh);
            if (far >= 0)
                change =
                    stg_max(change, stg_max(fabs(checker->trace->rho_outside[far] / near->rho - 1),
                                            fabs(checker->trace->e_outside[far] / near->e - 1)));
        }
        near->change = stg_max(near->change, change);
    }
}

/* Over the face's cells and their neighbours. What comes from further has changed the new level. */
static surroundings around(const stg_checker *checker, int32_t sigma)
{
    const stg_mesh *mesh = checker->mesh;
    const stg_level *old = &checker->trace->old;

    const int32_t own = mesh->face_cell[0][sigma];
    surroundings near = {old->rho[own], old->e[own], old->p[own], .speed = 0};
    for (int j = 0; j < stg_cell_shape(mesh, own)->faces; j++) {
        const int32_t face = stg_face_of(mesh, own, j);
        for (int c = 0; c < mesh->dimension; c++)
            if (stg_dual_holds(checker->trace->dual, face, c))
                near.u[c] = old->u[c][face];
    }
    near.speed = fabs(near.u[0]) + fabs(near.u[1]) + fabs(near.u[2]) +
                 sqrt(near.e + fabs(near.p) / near.rho);
    for (int side = 0; side < 2 && mesh->face_cell[side][sigma] >= 0; side++) {
        const int32_t K = mesh->face_cell[side][sigma];
        meet(checker, &near, K);
        for (int j = 0; j < stg_cell_shape(mesh, K)->faces; j++)
            if (stg_neighbour_of(mesh, K, j).cell >= 0)
                meet(checker, &near, stg_neighbour_of(mesh, K, j).cell);
    }
    return near;
}

typedef struct {
    const stg_checker *checker;
    surroundings near;
} uniform_flow;

/* u . A_{K,sigma} if the gas were the same everywhere. */
static stg_real volume_outflow(const void *context, int32_t half)
{
    const uniform_flow *flow = context;
    const stg_mesh *mesh = flow->checker->mesh;
    stg_real uA = 0;
    for (int c = 0; c < mesh->dimension; c++)
        uA += flow->near.u[c] * flow->checker->area[c][mesh->cell_face[half]];
    return mesh->cell_sign[half] * uA;
}

static void judge_flux(const uniform_flow *flow, int32_t sigma, stg_real flux, stg_real euler,
                       stg_real scale)
{
    const stg_real allowed = LIPSCHITZ * flow->near.change * scale, miss = fabs(flux - euler);
    stg_judge_at(flow->checker, 0, CHECK_CONSISTENCY, STG_AT_FACE, sigma,
                 miss <= allowed ? 0 : miss - allowed, scale);
}

static void consistency(const stg_checker *checker, int32_t sigma)
{
    const stg_step_trace *trace = checker->trace;
    const stg_mesh *mesh = checker->mesh;
    const uniform_flow flow = {checker, around(checker, sigma)};
    const surroundings *near = &flow.near;
    /* Where the allowance is a tenth of the flux's scale, a pass would say nothing. */
    if (LIPSCHITZ * near->change > 0.1F)
        return;
    const int32_t K = mesh->face_cell[0][sigma];
    const stg_real uA = volume_outflow(&flow, mesh->face_local[0][sigma] * mesh->cells + K);
    const stg_real s = near->speed,
                   area = stg_max(checker->section[K], (stg_real)stg_face_measure(mesh, sigma));
    const stg_real mass = near->rho * s * area, viscous = stg_max(trace->alpha, 1);
    judge_flux(&flow, sigma, trace->ledger.mass[sigma], near->rho * uA, mass);
    judge_flux(&flow, sigma, trace->ledger.energy[sigma], (near->rho * near->e + near->p) * uA,
               mass * s * s);
    judge_flux(&flow, sigma, trace->ledger.p[K], near->p, near->rho * s * s);
    STG_FOR_LINKS (eps, trace->dual, sigma) {
        const stg_link_fluxes out = stg_terms_link(trace, eps);
        const stg_real F =
            near->rho * stg_terms_dual_flux(trace->dual, eps, volume_outflow, &flow).sum;
        stg_real kinetic = 0;
        for (int c = 0; c < mesh->dimension; c++) {
            const stg_real u = stg_dual_holds(trace->dual, sigma, c) ? near->u[c] : 0;
            judge_flux(&flow, sigma, out.momentum[c], F * u, viscous * mass * s);
            kinetic += F * u * u / 2;
        }
        judge_flux(&flow, sigma, out.kinetic.sum, kinetic, viscous * mass * s * s);
    }
}

/* `held` may not exceed the energy that one step exchanges, or a leak could hide in it. */
static void held_energy(const stg_checker *checker, int32_t K)
{
    const stg_step_trace *trace = checker->trace;
    const stg_mesh *mesh = checker->mesh;
    const stg_real before = checker->volume[K] * trace->old.rho[K] * trace->old.e[K];
    const stg_real after = checker->volume[K] * trace->new.rho[K] * trace->new.e[K];
    stg_amount moved = {fabs(after - before), after + before};
    for (int j = 0; j < stg_cell_shape(mesh, K)->faces; j++) {
        const int32_t face = stg_face_of(mesh, K, j);
        const stg_amount k = stg_plus(stg_terms_kinetic(trace, &trace->new, face), -1,
                                      stg_terms_kinetic(trace, &trace->old, face));
        moved.sum +=
            fabs(k.sum) + trace->dt * (fabs(trace->ledger.energy[face]) +
                                       fabs(trace->new.p[K]) *
                                           stg_terms_volume_flux(mesh, trace->new.u, face).size);
        STG_FOR_LINKS (eps, trace->dual, face)
            moved.sum += trace->dt * stg_terms_link(trace, eps).kinetic.size;
    }
    const stg_real held = fabs(trace->ledger.held[K]);
    stg_judge_at(checker, 0, CHECK_HELD_ENERGY, STG_AT_CELL, K,
                 held <= moved.sum ? 0 : held - moved.sum, moved.size);
}

void stg_inspect_ledger(const stg_checker *checker)
{
    for (int32_t sigma = 0; sigma < checker->mesh->faces; sigma++)
        consistency(checker, sigma);
    for (int32_t K = 0; K < checker->mesh->cells; K++)
        held_energy(checker, K);
}
