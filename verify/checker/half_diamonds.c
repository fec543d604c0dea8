/* Second pass, continued: the dual faces inside a cell, and their sums for each half diamond. */
#include "verify/checker/inspection.h"
#include "verify/checker/terms.h"

/* The old values on one face of each cell. */
typedef struct {
    const stg_real *F, *u[3], *speed, *z;
    stg_lanes squared_speed, potential;
    stg_lanes copy[5];
} face_view;

static void view_face(const stg_checker *checker, const stg_cell_batch *cells, int j,
                      face_view *face)
{
    face->F = checker->half[HALF_FLUX] + cells->half_slot[j];
    face->speed = stg_gather(&cells->face_slot[j], checker->face[FACE_SPEED], face->copy[3]);
    face->z = stg_gather(&cells->face[j], checker->z, face->copy[4]);
    stg_lanes_clear(face->squared_speed);
    for (int c = 0; c < checker->mesh->dimension; c++) {
        const stg_real *u = stg_gather(&cells->face[j], checker->trace->old.u[c], face->copy[c]);
        STG_FOR_LANES (i, cells)
            face->squared_speed[i] += u[i] * u[i];
        face->u[c] = u;
    }
}

static void potential(const stg_cell_batch *cells, int j, face_view *faces)
{
    const stg_potential weight = stg_potential_of(cells->shape, j);
    const stg_real *F = faces[j].F, *across = faces[weight.other].F;
    STG_FOR_LANES (i, cells)
        faces[j].potential[i] = weight.own * F[i] + weight.across * across[i];
}

/* u_eps lies between u_sigma and u_tau in each component, and nu >= 0. */
static void judge_dual_values(const stg_checker *checker, const stg_dual_view *dual)
{
    const stg_real *nu_hourglass = dual->nu_hourglass ? dual->nu_hourglass : stg_no_lanes;
    stg_balance excess;
    STG_FOR_LANES (i, dual) {
        excess.sum[i] =
            stg_select(stg_min(nu_hourglass[i], dual->nu[i]) >= 0, 0, (stg_real)INFINITY);
        excess.size[i] = dual->speed_sigma[i] + dual->speed_tau[i];
    }
    for (int c = 0; c < checker->mesh->dimension; c++)
        STG_FOR_LANES (i, dual)
            excess.sum[i] =
                stg_worse(excess.sum[i],
                          stg_outside(dual->u_dual[c][i], dual->u_sigma[c][i], dual->u_tau[c][i]));
    stg_judge_cells(checker, CHECK_DUAL_VALUES, dual->cells, &excess);
}

/* nu = rho |K|^((d-1)/d) / (dual faces in K) times alpha c, and times the shock viscosity's speed.
 */
static void judge_viscosity(const stg_checker *checker, const stg_dual_view *dual)
{
    const stg_step_trace *trace = checker->trace;
    const ptrdiff_t first = dual->cells->first;
    const stg_real *rho = trace->old.rho + first, *section = checker->section + first;
    const stg_real *c = trace->chosen.sound_speed + first, *s = trace->chosen.shock_speed + first;
    const stg_real share = 1 / (stg_real)dual->cells->shape->dual_faces,
                   relief = checker->defined.relief;
    const stg_real alpha = trace->alpha, on_b = !checker->defined.hourglass;
    const stg_real *nu_hourglass = dual->nu_hourglass ? dual->nu_hourglass : stg_no_lanes;
    stg_balance excess;
    STG_FOR_LANES (i, dual) {
        const stg_real mass = rho[i] * section[i] * share, acoustic = mass * c[i] * alpha;
        const stg_real spared = relief * fabs(dual->F[i]), shock = mass * s[i];
        excess.sum[i] = fabs(dual->nu[i] - shock - on_b * stg_max(acoustic - spared, 0)) +
                        fabs(nu_hourglass[i] - (1 - on_b) * acoustic);
        excess.size[i] = dual->nu[i] + nu_hourglass[i] + acoustic + spared + shock;
    }
    stg_judge_cells(checker, CHECK_VISCOSITY, dual->cells, &excess);
}

/*
 * With b_bar = (u_sigma + u_sigma' - u_tau - u_tau') / 2, the hourglass takes nu b_bar of momentum
 * and nu (u_sigma . b_bar - |b_bar|^2 / 2) of energy out of D_sigma. That the latter sums to 0 in a
 * cell is left to `total-energy`.
 */
static void add_hourglass(const stg_checker *checker, const stg_dual_view *dual,
                          const face_view *faces, int side)
{
    const stg_shape *shape = dual->cells->shape;
    const int j = shape->dual[dual->k][side], other = shape->dual[dual->k][!side];
    const bool paired = shape->opposite[j] >= 0 && shape->dimension > 1;
    const face_view *four[4] = {&faces[j], &faces[paired ? shape->opposite[j] : j], &faces[other],
                                &faces[paired ? shape->opposite[other] : other]};
    const int32_t slot = dual->cells->half_slot[j];
    const stg_real *nu = dual->nu_hourglass;
    stg_real *kinetic = checker->half[HALF_KINETIC] + slot;
    for (int c = 0; c < shape->dimension; c++) {
        stg_real *momentum = checker->half[HALF_MOMENTUM + c] + slot;
        const stg_real *own = four[0]->u[c], *across = four[1]->u[c], *next = four[2]->u[c],
                       *beyond = four[3]->u[c];
        STG_FOR_LANES (i, dual) {
            const stg_real b_bar = (own[i] + across[i]) / 2 - (next[i] + beyond[i]) / 2;
            momentum[i] += nu[i] * b_bar;
            kinetic[i] += nu[i] * b_bar * (own[i] - b_bar / 2);
        }
    }
    STG_FOR_LANES (i, dual) {
        const stg_real speed =
            (four[0]->speed[i] + four[1]->speed[i] + four[2]->speed[i] + four[3]->speed[i]) / 2;
        checker->half[HALF_MOMENTUM_SIZE][slot + i] += nu[i] * speed;
        checker->half[HALF_KINETIC_SIZE][slot + i] +=
            nu[i] * speed * (four[0]->speed[i] + speed / 2);
        checker->half[HALF_INFLOW][slot + i] += nu[i];
    }
}

/* The dual face's own values, the same from both sides. */
typedef struct {
    stg_lanes speed, squared_speed, z;
} dual_values;

/* Adds the flux F through a dual face to the sums of the half diamond `own`. */
static void add_to_half(const stg_checker *checker, const stg_dual_view *dual,
                        const dual_values *at, const stg_real *F, int32_t slot,
                        const face_view *own, const face_view *other)
{
    stg_real *half[HALF_MOMENTUM];
    for (int v = 0; v < HALF_MOMENTUM; v++)
        half[v] = checker->half[v] + slot;
    const stg_real *nu = dual->nu, *own_speed = own->speed, *other_speed = other->speed;
    STG_FOR_LANES (i, dual) {
        half[HALF_OUTFLOW][i] += F[i];
        half[HALF_OUTFLOW_SIZE][i] += fabs(F[i]);
        half[HALF_INFLOW][i] += stg_max(-F[i], 0) + nu[i];
        half[HALF_CONVECTED][i] += F[i] * at->z[i];
        /* psi = F |u_eps|^2 / 2 + nu (|u_sigma|^2 - |u_tau|^2) / 2 */
        half[HALF_KINETIC][i] += (F[i] * at->squared_speed[i] +
                                  nu[i] * (own->squared_speed[i] - other->squared_speed[i])) /
                                 2;
        half[HALF_KINETIC_SIZE][i] += (fabs(F[i]) * at->squared_speed[i] +
                                       nu[i] * (own->squared_speed[i] + other->squared_speed[i])) /
                                      2;
        half[HALF_MOMENTUM_SIZE][i] +=
            fabs(F[i]) * at->speed[i] + nu[i] * (own_speed[i] + other_speed[i]);
    }
    for (int c = 0; c < checker->mesh->dimension; c++) {
        const stg_real *u_dual = dual->u_dual[c], *u_own = own->u[c], *u_other = other->u[c];
        stg_real *momentum = checker->half[HALF_MOMENTUM + c] + slot;
        STG_FOR_LANES (i, dual)
            momentum[i] += F[i] * u_dual[i] + nu[i] * (u_own[i] - u_other[i]);
    }
}

__attribute__((always_inline)) static inline void
fetch_dual_face(const stg_checker *checker, const stg_cell_batch *cells, int k)
{
    const stg_choices *chosen = &checker->trace->chosen;
    const ptrdiff_t start = (ptrdiff_t)k * checker->mesh->cells + cells->first;
    stg_fetch(chosen->dual_flux[0] + start, cells->count);
    stg_fetch(chosen->dual_flux[1] + start, cells->count);
    stg_fetch(chosen->nu + start, cells->count);
    for (int c = 0; c < checker->mesh->dimension; c++)
        stg_fetch(chosen->u_dual[c] + start, cells->count);
}

static void inspect_dual_face(const stg_checker *checker, const stg_cell_batch *cells, int k,
                              const face_view *faces, const stg_balance *outflow)
{
    const stg_choices *chosen = &checker->trace->chosen;
    const int *ends = cells->shape->dual[k];
    const face_view *sigma = &faces[ends[0]], *tau = &faces[ends[1]];
    const ptrdiff_t start = (ptrdiff_t)k * checker->mesh->cells + cells->first;
    const stg_real *F = chosen->dual_flux[0] + start, *F_back = chosen->dual_flux[1] + start;
    stg_dual_view dual = {cells,
                          cells->count,
                          k,
                          F,
                          chosen->nu + start,
                          chosen->nu_hourglass ? chosen->nu_hourglass + start : NULL,
                          .u_sigma = sigma->u,
                          .u_tau = tau->u,
                          .speed_sigma = sigma->speed,
                          .speed_tau = tau->speed};
    if (k + 1 < cells->shape->dual_faces)
        fetch_dual_face(checker, cells, k + 1);
    dual_values at;
    stg_balance antisymmetry, smallest;
    STG_FOR_LANES (i, cells) {
        at.speed[i] = at.squared_speed[i] = 0;
        at.z[i] = stg_select(F[i] >= 0, sigma->z[i], tau->z[i]);
        antisymmetry.sum[i] = F[i] + F_back[i];
        antisymmetry.size[i] = fabs(F[i]) + fabs(F_back[i]);
        smallest.sum[i] = F[i] - (sigma->potential[i] - tau->potential[i]);
        smallest.size[i] = outflow->size[i];
    }
    for (int c = 0; c < checker->mesh->dimension; c++) {
        const stg_real *u = dual.u_dual[c] = chosen->u_dual[c] + start;
        STG_FOR_LANES (i, cells) {
            at.speed[i] = stg_max(at.speed[i], fabs(u[i]));
            at.squared_speed[i] += u[i] * u[i];
        }
    }
    stg_judge_cells(checker, CHECK_FLUX_ANTISYMMETRY, cells, &antisymmetry);
    if (checker->settings.defined[STG_LAYOUT])
        stg_judge_cells(checker, CHECK_DUAL_FLUXES, cells, &smallest);
    judge_dual_values(checker, &dual);
    if (checker->defined.has_viscosity)
        judge_viscosity(checker, &dual);
    if (checker->defined.judge_dual_faces)
        checker->defined.judge_dual_faces(checker, &dual);
    for (int side = 0; dual.nu_hourglass && side < 2; side++)
        add_hourglass(checker, &dual, faces, side);
    add_to_half(checker, &dual, &at, F, cells->half_slot[ends[0]], sigma, tau);
    add_to_half(checker, &dual, &at, F_back, cells->half_slot[ends[1]], tau, sigma);
}

/* F_{K,sigma} + sum F_{sigma,eps} = sum F_{K,tau} / zeta. Also hands on the half's two masses. */
static void close_half(const stg_checker *checker, const stg_cell_batch *cells, int j,
                       const stg_balance *outflow)
{
    const int32_t slot = cells->half_slot[j];
    const stg_real share = 1 / (stg_real)cells->shape->faces;
    const stg_real *F = checker->half[HALF_FLUX] + slot;
    const stg_real *dual = checker->half[HALF_OUTFLOW] + slot;
    const stg_real *dual_size = checker->half[HALF_OUTFLOW_SIZE] + slot;
    const stg_real *volume = checker->volume + cells->first;
    const stg_real *rho = checker->trace->old.rho + cells->first;
    const stg_real *rho_new = checker->trace->new.rho + cells->first;
    stg_real *mass = checker->half[HALF_MASS] + slot,
             *mass_new = checker->half[HALF_MASS_NEW] + slot;
    stg_balance half;
    STG_FOR_LANES (i, cells) {
        half.sum[i] = F[i] + dual[i] - share * outflow->sum[i];
        half.size[i] = fabs(F[i]) + dual_size[i] + share * outflow->size[i];
        mass[i] = share * volume[i] * rho[i];
        mass_new[i] = share * volume[i] * rho_new[i];
    }
    stg_judge_cells(checker, CHECK_HALF_DIAMOND, cells, &half);
}

void stg_inspect_half_diamonds(const stg_checker *checker, const stg_cell_batch *cells,
                               const stg_balance *outflow)
{
    const stg_shape *shape = cells->shape;
    face_view faces[STG_MAX_FACES];
    fetch_dual_face(checker, cells, 0);
    for (int j = 0; j < shape->faces; j++) {
        view_face(checker, cells, j, &faces[j]);
        for (int v = HALF_OUTFLOW; v < HALF_MOMENTUM + shape->dimension; v++)
            stg_lanes_clear(checker->half[v] + cells->half_slot[j]);
    }
    for (int j = 0; j < shape->faces; j++)
        potential(cells, j, faces);
    for (int k = 0; k < shape->dual_faces; k++)
        inspect_dual_face(checker, cells, k, faces, outflow);
    for (int j = 0; j < shape->faces; j++)
        close_half(checker, cells, j, outflow);
}
