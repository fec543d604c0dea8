/* The dual faces of MAC, of pressure correction and of a user's time scheme, link by link. */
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

static void dual_face(const stg_checker *checker, int thread, const stg_link *eps)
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
    stg_judge_at(checker, thread, CHECK_DUAL_VALUES, STG_AT_FACE, eps->sigma, excess,
                 stg_size_at(checker->mesh, trace->old.u, eps->sigma) +
                     stg_size_at(checker->mesh, trace->old.u, eps->tau));
    if (eps->twin >= 0) {
        const stg_link *twin = &trace->dual->link[eps->twin];
        const stg_real back = chosen->dual_flux[twin->side][twin->at];
        stg_judge_at(checker, thread, CHECK_FLUX_ANTISYMMETRY, STG_AT_FACE, eps->sigma, F + back,
                     fabs(F) + fabs(back));
    }
    if (checker->settings.defined[STG_LAYOUT]) {
        const stg_amount expected = stg_terms_dual_flux(trace->dual, eps, chosen_outflow, trace);
        stg_judge_at(checker, thread, CHECK_DUAL_FLUXES, STG_AT_FACE, eps->sigma, F - expected.sum,
                     fabs(F) + expected.size);
    }
    if (checker->defined.has_viscosity) {
        const stg_real acoustic = trace->alpha * friction(checker, eps, chosen->sound_speed);
        const stg_real shock = friction(checker, eps, chosen->shock_speed),
                       on_bar = checker->defined.hourglass ? acoustic : 0;
        stg_judge_at(checker, thread, CHECK_VISCOSITY, STG_AT_FACE, eps->sigma,
                     fabs(nu - shock - (acoustic - on_bar)) + fabs(nu_bar - on_bar),
                     nu + nu_bar + acoustic + shock);
    }
}

/* What leaves one dual cell enters the next. */
static stg_link_fluxes both_ways(const stg_step_trace *trace, const stg_link *eps,
                                 stg_link_fluxes out)
{
    stg_add_link_fluxes(&out, 1, stg_terms_link(trace, &trace->dual->link[eps->twin]));
    return out;
}

static bool has_hourglass(const stg_checker *checker)
{
    return checker->family != LEDGER && checker->trace->chosen.nu_hourglass;
}

static bool comes_before_twin(const stg_dual_mesh *dual, const stg_link *eps)
{
    return eps->twin > eps - dual->link;
}

static void antisymmetry(const stg_checker *checker, int thread, const stg_link *eps,
                         stg_link_fluxes out)
{
    const stg_link_fluxes both = both_ways(checker->trace, eps, out);
    for (int c = 0; c < checker->mesh->dimension; c++)
        stg_judge_at(checker, thread, CHECK_FLUX_ANTISYMMETRY, STG_AT_FACE, eps->sigma,
                     both.momentum[c], both.momentum_size);
    if (!has_hourglass(checker))
        stg_judge_at(checker, thread, CHECK_FLUX_ANTISYMMETRY, STG_AT_FACE, eps->sigma,
                     both.kinetic.sum, both.kinetic.size);
}

void stg_inspect_hourglass(const stg_checker *checker, const stg_cell_batch *cells)
{
    const stg_step_trace *trace = checker->trace;
    stg_balance balance = {0};
    if (!has_hourglass(checker))
        return;
    for (int i = 0; i < cells->count; i++)
        for (int j = 0; j < cells->shape->faces; j++) {
            const int32_t K = cells->first + i;
            STG_FOR_LINKS (eps, trace->dual, stg_face_of(checker->mesh, K, j)) {
                if (eps->at % checker->mesh->cells != K || !comes_before_twin(trace->dual, eps))
                    continue;
                const stg_amount kinetic =
                    both_ways(trace, eps, stg_terms_link(trace, eps)).kinetic;
                balance.sum[i] += kinetic.sum;
                balance.size[i] += kinetic.size;
            }
        }
    stg_judge_cells(checker, CHECK_FLUX_ANTISYMMETRY, cells, &balance);
}

/* The mass that a shipped time scheme moves through the dual faces of D_sigma. */
static void sum_mass_fluxes(const stg_checker *checker, int thread, int32_t sigma,
                            stg_real sum[HALF_VALUES])
{
    const stg_mesh *mesh = checker->mesh;
    const stg_choices *chosen = &checker->trace->chosen;
    STG_FOR_LINKS (eps, checker->trace->dual, sigma) {
        const stg_real F = chosen->dual_flux[eps->side][eps->at];
        dual_face(checker, thread, eps);
        sum[HALF_OUTFLOW] += F;
        sum[HALF_OUTFLOW_SIZE] += fabs(F);
        sum[HALF_INFLOW] += stg_max(-F, 0) + chosen->nu[eps->at];
    }
    /* A dual cell's balance is a share of its cells', whose fluxes may far outweigh its own. */
    for (int side = 0; side < 2 && mesh->face_cell[side][sigma] >= 0; side++)
        sum[HALF_OUTFLOW_SIZE] += fabs(chosen->flux[mesh->face_local[side][sigma] * mesh->cells +
                                                    mesh->face_cell[side][sigma]]);
}

void stg_sum_links(const stg_checker *checker, const stg_face_batch *faces,
                   stg_lanes sums[HALF_VALUES])
{
    const stg_step_trace *trace = checker->trace;
    const stg_mesh *mesh = checker->mesh;
    for (int i = 0; i < faces->count; i++) {
        const int32_t sigma = faces->first + i;
        stg_real sum[HALF_VALUES] = {[HALF_MASS] = stg_terms_mass(trace, &trace->old, sigma),
                                     [HALF_MASS_NEW] = stg_terms_mass(trace, &trace->new, sigma)};
        stg_link_fluxes out = {0};
        STG_FOR_LINKS (eps, trace->dual, sigma) {
            const stg_link_fluxes own = stg_terms_link(trace, eps);
            stg_add_link_fluxes(&out, 1, own);
            if (comes_before_twin(trace->dual, eps))
                antisymmetry(checker, faces->thread, eps, own);
        }
        if (checker->family != LEDGER)
            sum_mass_fluxes(checker, faces->thread, sigma, sum);
        /* The energy that pressure correction keeps in the pressure's gradient counts as kinetic.
         */
        out.kinetic =
            stg_plus(out.kinetic, 1 / trace->dt, stg_terms_compressed(trace, &trace->new, sigma));
        out.kinetic =
            stg_plus(out.kinetic, -1 / trace->dt, stg_terms_compressed(trace, &trace->old, sigma));
        sum[HALF_KINETIC] = out.kinetic.sum;
        sum[HALF_KINETIC_SIZE] = out.kinetic.size;
        /* The balance counts |p| on inner faces. A solved pressure is rounded as its larger term
         * is. */
        const stg_real p =
            faces->sides == 2 ? 0 : stg_terms_pressure(trace)[mesh->face_cell[0][sigma]];
        stg_real area = 0;
        for (int c = 0; c < 3 && c < mesh->dimension; c++) {
            sum[HALF_MOMENTUM + c] = out.momentum[c];
            area = stg_max(area, fabs(checker->area[c][sigma]));
        }
        sum[HALF_MOMENTUM_SIZE] = out.momentum_size + 2 * stg_pressure_size(&trace->gas, p) * area;
        for (int v = 0; v < HALF_VALUES; v++)
            sums[v][i] = sum[v];
    }
}
