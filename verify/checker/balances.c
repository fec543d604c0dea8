/* Local conservation of mass, momentum and total energy, for a step of any form on either layout.
 */
#include "verify/checker/inspection.h"
#include "verify/checker/terms.h"

static void judge_face(const stg_checker *checker, stg_check_id id, int32_t face,
                       stg_amount residual)
{
    stg_judge_at(checker, id, STG_AT_FACE, face, residual.sum, residual.size);
}

static void judge_cell(const stg_checker *checker, stg_check_id id, int32_t cell,
                       stg_amount residual)
{
    stg_judge_at(checker, id, STG_AT_CELL, cell, residual.sum, residual.size);
}

/* The largest component of the part of a vector that a face may move along, or of the other part.
 */
static stg_real part_of(const stg_checker *checker, int32_t face, const stg_real v[3],
                        bool free_part)
{
    const stg_mesh *mesh = checker->mesh;
    const int8_t *axis = checker->trace->dual->mac.axis;
    const bool wall = face >= mesh->internal_faces;
    stg_real along = 0, squared = 0, worst = 0;
    for (int c = 0; c < mesh->dimension; c++) {
        along += v[c] * checker->area[c][face];
        squared += checker->area[c][face] * checker->area[c][face];
    }
    for (int c = 0; c < mesh->dimension; c++) {
        const stg_real fixed = axis ? (wall || c != axis[face] ? v[c] : 0)
                                    : (wall ? along / squared * checker->area[c][face] : 0);
        worst = stg_worse(worst, free_part ? v[c] - fixed : fixed);
    }
    return worst;
}

/* (m' u' - m u) / dt + sum phi + scale (p_L - p_K) A = 0. Gives the size of its terms. */
static stg_real momentum(const stg_checker *checker, stg_check_id id, int32_t sigma,
                         stg_link_fluxes out, stg_real *const u_new[3], const stg_real *p,
                         stg_real scale)
{
    const stg_step_trace *trace = checker->trace;
    const stg_mesh *mesh = checker->mesh;
    const int32_t K = mesh->face_cell[0][sigma],
                  L = sigma < mesh->internal_faces ? mesh->face_cell[1][sigma] : K;
    const stg_real rate = stg_terms_mass(trace, &trace->old, sigma) / trace->dt;
    const stg_real new_rate = stg_terms_mass(trace, &trace->new, sigma) / trace->dt;
    stg_real residual[3] = {0}, area = 0;
    for (int c = 0; c < mesh->dimension; c++) {
        residual[c] = new_rate * u_new[c][sigma] - rate * trace->old.u[c][sigma] + out.momentum[c] +
                      scale * (p[L] - p[K]) * checker->area[c][sigma];
        area = stg_max(area, fabs(checker->area[c][sigma]));
    }
    const stg_real size =
        new_rate * stg_size_at(mesh, u_new, sigma) + rate * stg_size_at(mesh, trace->old.u, sigma) +
        out.momentum_size +
        scale * (stg_pressure_size(&trace->gas, p[K]) + stg_pressure_size(&trace->gas, p[L])) *
            area;
    judge_face(checker, id, sigma, (stg_amount){part_of(checker, sigma, residual, true), size});
    return size;
}

/* The far field keeps its u and has no R. A wall lets nothing through, and MAC's u is normal. */
static void boundary(const stg_checker *checker, int32_t sigma, stg_real speed)
{
    const stg_step_trace *trace = checker->trace;
    const stg_face_kind kind = stg_kind_of_face(checker->mesh, sigma);
    stg_real u[3] = {0}, change = fabs(trace->R[sigma]);
    for (int c = 0; c < checker->mesh->dimension; c++) {
        u[c] = trace->new.u[c][sigma];
        change += fabs(u[c] - trace->old.u[c][sigma]);
    }
    if (kind == STG_FAR_FACE)
        judge_face(checker, CHECK_BOUNDARY, sigma, (stg_amount){change, 0});
    else if (kind == STG_WALL_FACE || stg_is_mac(trace))
        judge_face(checker, CHECK_BOUNDARY, sigma,
                   (stg_amount){part_of(checker, sigma, u, false), speed});
    if (kind == STG_WALL_FACE) {
        const stg_face_fluxes leak = stg_terms_face(trace, sigma);
        judge_face(checker, CHECK_BOUNDARY, sigma,
                   (stg_amount){leak.mass.size + leak.energy.size, 0});
    }
}

/* Gives (k' - k) / dt + sum psi, and judges the balances of the dual cell. */
static stg_amount dual_cell(const stg_checker *checker, int32_t sigma)
{
    const stg_step_trace *trace = checker->trace;
    const stg_mesh *mesh = checker->mesh;
    stg_link_fluxes out = {0};
    STG_FOR_LINKS (eps, trace->dual, sigma)
        stg_add_link_fluxes(&out, 1, stg_terms_link(trace, eps));
    const stg_real new_rate = stg_terms_mass(trace, &trace->new, sigma) / trace->dt;
    if (checker->family == PROJECTION) {
        /* u' is u~ with one push taken back and another given, so it has the rounding of both. */
        const stg_real scale =
            sqrt(new_rate * trace->dt / stg_terms_mass(trace, &trace->old, sigma));
        out.momentum_size = momentum(checker, CHECK_PREDICTION, sigma, out,
                                     trace->chosen.u_predicted, trace->old.p, scale);
    }
    const stg_real size =
        momentum(checker, CHECK_MOMENTUM, sigma, out, trace->new.u, stg_terms_pressure(trace), 1);
    boundary(checker, sigma, size / new_rate);

    stg_amount change =
        stg_plus(out.kinetic, 1 / trace->dt, stg_terms_kinetic(trace, &trace->new, sigma));
    change = stg_plus(change, -1 / trace->dt, stg_terms_kinetic(trace, &trace->old, sigma));
    if (checker->family == LEDGER)
        return change;
    /* The kinetic balance is the momentum balance times a velocity, and is rounded as that is. */
    change.size += size * stg_size_at(mesh, trace->new.u, sigma);
    if (checker->family == PROJECTION)
        change.size += size * stg_size_at(mesh, trace->chosen.u_predicted, sigma);
    stg_amount balance = stg_plus(change, 1, stg_term(trace->R[sigma]));
    if (sigma < mesh->internal_faces) {
        const stg_real jump =
            trace->new.p[mesh->face_cell[1][sigma]] - trace->new.p[mesh->face_cell[0][sigma]];
        balance.sum += jump * stg_terms_volume_flux(mesh, trace->new.u, sigma).sum;
    }
    judge_face(checker, CHECK_KINETIC_ENERGY, sigma, balance);
    judge_face(checker, CHECK_REMAINDER_SIGN, sigma,
               (stg_amount){trace->R[sigma] >= 0 ? 0 : trace->R[sigma], balance.size});
    return change;
}

/* On entry checker->energy holds the cell's shares of what dual_cell gave. */
static void cell(const stg_checker *checker, int32_t K)
{
    const stg_step_trace *trace = checker->trace;
    const stg_level *old = &trace->old, *new = &trace->new;
    const stg_mesh *mesh = checker->mesh;
    const stg_real rate = checker->volume[K] / trace->dt;
    stg_amount mass = stg_plus(stg_term(rate * new->rho[K]), -rate, stg_term(old->rho[K]));
    stg_amount internal = stg_plus(stg_term(rate * new->rho[K] * new->e[K]), -rate,
                                   stg_term(old->rho[K] * old->e[K]));
    stg_amount total =
        stg_plus(internal, 1, (stg_amount){checker->energy[K], checker->energy_size[K]});
    total = stg_plus(total, 1 / trace->dt, stg_terms_held(trace, new, K));
    total = stg_plus(total, -1 / trace->dt, stg_terms_held(trace, old, K));
    stg_amount source = stg_term(new->S[K]);
    for (int32_t half = K, j = 0; j < stg_cell_shape(mesh, K)->faces; j++, half += mesh->cells) {
        const int32_t face = mesh->cell_face[half];
        const stg_real sign = mesh->cell_sign[half];
        const stg_face_fluxes out = stg_terms_face(trace, face);
        mass = stg_plus(mass, sign, out.mass);
        total = stg_plus(total, sign, out.energy);
        internal = stg_plus(stg_plus(internal, sign, out.internal), sign * new->p[K],
                            stg_terms_volume_flux(mesh, new->u, face));
        source =
            stg_plus(source, face < mesh->internal_faces ? -0.5F : -1, stg_term(trace->R[face]));
    }
    /* On boxes the explicit step's own pass has judged the first two. */
    if (checker->family != EXPLICIT_MAC)
        judge_cell(checker, CHECK_MASS, K, mass);
    if (checker->family == PROJECTION)
        judge_cell(checker, CHECK_INTERNAL_ENERGY, K, stg_plus(internal, -1, stg_term(new->S[K])));
    if (checker->family != LEDGER)
        judge_cell(checker, CHECK_SOURCE, K, source);
    judge_cell(checker, CHECK_TOTAL_ENERGY, K, total);
}

/* What leaves a dual cell enters the next. A diamond's kinetic fluxes need only cancel in its cell.
 */
static void antisymmetry(const stg_checker *checker)
{
    const stg_step_trace *trace = checker->trace;
    const stg_dual_mesh *dual = trace->dual;
    const bool by_cell = checker->family != LEDGER && trace->chosen.nu_hourglass;
    for (const stg_link *eps = dual->link; eps < dual->link + dual->links; eps++) {
        if (eps->twin < eps - dual->link)
            continue;
        stg_link_fluxes both = stg_terms_link(trace, eps);
        stg_add_link_fluxes(&both, 1, stg_terms_link(trace, &dual->link[eps->twin]));
        for (int c = 0; c < checker->mesh->dimension; c++)
            judge_face(checker, CHECK_FLUX_ANTISYMMETRY, eps->sigma,
                       (stg_amount){both.momentum[c], both.momentum_size});
        if (by_cell) {
            checker->energy[eps->at % checker->mesh->cells] += both.kinetic.sum;
            checker->energy_size[eps->at % checker->mesh->cells] += both.kinetic.size;
        } else {
            judge_face(checker, CHECK_FLUX_ANTISYMMETRY, eps->sigma, both.kinetic);
        }
    }
    for (int32_t K = 0; by_cell && K < checker->mesh->cells; K++)
        judge_cell(checker, CHECK_FLUX_ANTISYMMETRY, K,
                   (stg_amount){checker->energy[K], checker->energy_size[K]});
}

static void clear_energies(const stg_checker *checker)
{
    for (int32_t K = 0; K < checker->mesh->cells; K++)
        checker->energy[K] = checker->energy_size[K] = 0;
}

void stg_inspect_balances(const stg_checker *checker)
{
    const stg_mesh *mesh = checker->mesh;
    clear_energies(checker);
    antisymmetry(checker);
    clear_energies(checker);
    for (int32_t sigma = 0; sigma < stg_first_far_face(mesh); sigma++) {
        const stg_amount change = dual_cell(checker, sigma);
        const int sides = sigma < mesh->internal_faces ? 2 : 1;
        for (int side = 0; side < sides; side++) {
            checker->energy[mesh->face_cell[side][sigma]] += change.sum / (stg_real)sides;
            checker->energy_size[mesh->face_cell[side][sigma]] += change.size / (stg_real)sides;
        }
    }
    for (int32_t sigma = stg_first_far_face(mesh); sigma < mesh->faces; sigma++)
        boundary(checker, sigma, 0);
    for (int32_t K = 0; K < mesh->cells; K++)
        cell(checker, K);
}
