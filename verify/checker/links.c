/* The hypotheses on the dual faces, and the dual mass balance, for MAC and for pressure correction.
 */
#include "verify/checker/inspection.h"
#include "verify/checker/terms.h"

static stg_real chosen_outflow(const void *context, int32_t half)
{
    const stg_step_trace *trace = context;
    return trace->chosen.flux[half];
}

/* The sum of rho |eps| times a speed, over the parts of a dual face. */
static stg_real friction(const stg_checker *checker, const stg_link *eps, const stg_real *speed)
{
    const stg_mesh *mesh = checker->mesh;
    const stg_mac_cells *mac = &checker->trace->dual->mac;
    const stg_real *rho = checker->trace->old.rho;
    if (!mac->axis) {
        const int32_t K = eps->at % mesh->cells;
        return rho[K] * speed[K] * checker->section[K] /
               (stg_real)stg_cell_shape(mesh, K)->dual_faces;
    }
    /* Each of its two faces counts by half, with the mean of that face's cells if it is a side. */
    stg_real sum = 0;
    for (int n = 0; n < 2; n++) {
        const int32_t half = mac->half[n][eps->at];
        if (half < 0)
            continue;
        const int32_t face = mesh->cell_face[half], K = half % mesh->cells;
        const int32_t beyond = stg_neighbour_of(mesh, K, half / mesh->cells).cell;
        const int32_t L = eps->at < 2 * mesh->faces || beyond < 0 ? K : beyond;
        sum += fabs(checker->area[mac->axis[face]][face]) / 2 *
               (rho[K] * speed[K] + rho[L] * speed[L]) / 2;
    }
    return sum;
}

static void dual_face(const stg_checker *checker, const stg_link *eps)
{
    const stg_step_trace *trace = checker->trace;
    const stg_choices *chosen = &trace->chosen;
    const stg_real F = chosen->dual_flux[eps->side][eps->at], nu = chosen->nu[eps->at];
    const stg_real nu_bar = chosen->nu_hourglass ? chosen->nu_hourglass[eps->at] : 0;
    stg_real excess = nu >= 0 && nu_bar >= 0 ? 0 : (stg_real)INFINITY;
    for (int c = 0; checker->family != PROJECTION && c < checker->mesh->dimension; c++)
        excess =
            stg_worse(excess, stg_outside(chosen->u_dual[c][eps->at], trace->old.u[c][eps->sigma],
                                          trace->old.u[c][eps->tau]));
    stg_judge_at(checker, CHECK_DUAL_VALUES, STG_AT_FACE, eps->sigma, excess,
                 stg_size_at(checker->mesh, trace->old.u, eps->sigma) +
                     stg_size_at(checker->mesh, trace->old.u, eps->tau));
    if (eps->twin >= 0) {
        const stg_link *twin = &trace->dual->link[eps->twin];
        const stg_real back = chosen->dual_flux[twin->side][twin->at];
        stg_judge_at(checker, CHECK_FLUX_ANTISYMMETRY, STG_AT_FACE, eps->sigma, F + back,
                     fabs(F) + fabs(back));
    }
    if (checker->settings.defined[STG_LAYOUT]) {
        const stg_amount expected = stg_terms_dual_flux(trace->dual, eps, chosen_outflow, trace);
        stg_judge_at(checker, CHECK_DUAL_FLUXES, STG_AT_FACE, eps->sigma, F - expected.sum,
                     fabs(F) + expected.size);
    }
    if (checker->defined.has_viscosity) {
        const stg_real acoustic = trace->alpha * friction(checker, eps, chosen->sound_speed);
        const stg_real shock = friction(checker, eps, chosen->shock_speed),
                       on_bar = checker->defined.hourglass ? acoustic : 0;
        stg_judge_at(checker, CHECK_VISCOSITY, STG_AT_FACE, eps->sigma,
                     fabs(nu - shock - (acoustic - on_bar)) + fabs(nu_bar - on_bar),
                     nu + nu_bar + acoustic + shock);
    }
}

/* (m' - m) / dt + sum F = 0, with F_{K,sigma} on the boundary. */
static void dual_cell(const stg_checker *checker, int32_t sigma)
{
    const stg_step_trace *trace = checker->trace;
    const stg_mesh *mesh = checker->mesh;
    const stg_real rate = stg_terms_mass(trace, &trace->new, sigma) / trace->dt;
    stg_amount mass = stg_plus(stg_term(rate), -1 / trace->dt,
                               stg_term(stg_terms_mass(trace, &trace->old, sigma)));
    stg_amount through = {0, 0};
    stg_real load = 0;
    STG_FOR_LINKS (eps, trace->dual, sigma) {
        const stg_real F = trace->chosen.dual_flux[eps->side][eps->at];
        dual_face(checker, eps);
        mass = stg_plus(mass, 1, stg_term(F));
        load += (stg_max(-F, 0) + trace->chosen.nu[eps->at]) / rate;
    }
    for (int side = 0; side < 2 && mesh->face_cell[side][sigma] >= 0; side++)
        through = stg_plus(through, 1,
                           stg_term(trace->chosen.flux[mesh->face_local[side][sigma] * mesh->cells +
                                                       mesh->face_cell[side][sigma]]));
    if (sigma < mesh->internal_faces)
        stg_judge_at(checker, CHECK_FLUX_ANTISYMMETRY, STG_AT_FACE, sigma, through.sum,
                     through.size);
    else
        mass = stg_plus(mass, 1, through);
    /* A half diamond's balance is a share of its cell's, whose fluxes may far outweigh its own. */
    mass.size += through.size;
    stg_judge_at(checker, CHECK_DUAL_MASS, STG_AT_FACE, sigma, mass.sum, mass.size);
    if (sigma < stg_first_far_face(mesh))
        stg_raise(&checker->findings[0].remainder_load, &load, 1);
}

/* The divergence that the step used is the transpose of the gradient: sum p sum u . A + sum g . u.
 */
static void duality(const stg_checker *checker)
{
    const stg_step_trace *trace = checker->trace;
    const stg_mesh *mesh = checker->mesh;
    const stg_real *p = trace->new.p;
    /* A cell's own sum, less its faces' parts, is small, so that the total loses nothing. */
    stg_amount total = {0, 0};
    for (int32_t K = 0; K < mesh->cells; K++) {
        stg_amount rest = {trace->chosen.expansion[K], 0};
        for (int32_t half = K, j = 0; j < stg_cell_shape(mesh, K)->faces; j++, half += mesh->cells)
            rest = stg_plus(rest, -mesh->cell_sign[half],
                            stg_terms_volume_flux(mesh, trace->old.u, mesh->cell_face[half]));
        total = stg_plus(total, p[K], rest);
    }
    for (int32_t f = 0; checker->family != PROJECTION && f < mesh->internal_faces; f++) {
        stg_real rest = (p[mesh->face_cell[0][f]] - p[mesh->face_cell[1][f]]) *
                        stg_terms_volume_flux(mesh, trace->old.u, f).sum;
        for (int c = 0; c < mesh->dimension; c++)
            rest += trace->chosen.force[c][f] * trace->old.u[c][f];
        total.sum += rest;
    }
    stg_judge_at(checker, CHECK_DUALITY, STG_AT_MESH, 0, total.sum, total.size);
}

void stg_inspect_links(const stg_checker *checker)
{
    const stg_step_trace *trace = checker->trace;
    for (int32_t sigma = 0; sigma < checker->mesh->faces; sigma++) {
        dual_cell(checker, sigma);
        if (checker->family == PROJECTION) {
            const stg_amount F =
                stg_plus(stg_terms_face(trace, sigma).mass, -1, stg_term(trace->new.F[sigma]));
            stg_judge_at(checker, CHECK_MASS_FLUX, STG_AT_FACE, sigma, F.sum, F.size);
        }
    }
    duality(checker);
}
