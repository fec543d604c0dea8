#include "verify/measure/tube.h"

#include <math.h>

#include "verify/measure/tube_integral.h"

/* The relative change in the time or in gamma over which their effects are differenced. */
static const double shift = 1e-4;

static stg_gas given_state(const stg_wave *wave)
{
    return (stg_gas){wave->rho, {wave->u}, wave->p};
}

/* The pressure that `to` gives a gas with the e that it has in `from`. */
static double same_energy(const stg_eos *from, const stg_eos *to, double rho, double p)
{
    return rho > 0 ? stg_eos_pressure(to, rho, stg_eos_energy(from, rho, p)) : p;
}

/* What a solver finds whose gamma is slightly off. */
static stg_riemann with_other_gamma(const stg_riemann *tube, const stg_result *result)
{
    stg_eos gas = tube->gas;
    gas.gamma *= 1 + shift;
    double state[2][3];
    for (int side = 0; side < 2; side++) {
        const stg_wave *wave = &tube->wave[side];
        state[side][0] = wave->rho;
        state[side][1] = wave->u;
        state[side][2] =
            result->in_energy ? same_energy(&tube->gas, &gas, wave->rho, wave->p) : wave->p;
    }
    stg_riemann other;
    stg_error ignored;
    return stg_riemann_solve(state[0], state[1], &gas, &other, &ignored) == STG_OK ? other : *tube;
}

/* The cells that the fastest signal crosses, which is also the fewest steps that a solver takes. */
static double cells_crossed(const stg_problem *problem, const stg_result *result)
{
    return stg_riemann_speed(stg_problem_riemann(problem), 1) * stg_problem_about(problem)->time /
           result->spacing;
}

/* The most diffusive first-order scheme smears a wave like a Gaussian of this deviation. */
static double smear_of(const stg_problem *problem, const stg_result *result)
{
    return result->spacing * sqrt(cells_crossed(problem, result));
}

void stg_tube_plateaus(const stg_problem *problem, const stg_result *result, double middle,
                       double length, stg_plateau plateau[STG_PLATEAUS])
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const stg_riemann *tube = stg_problem_riemann(problem), other = with_other_gamma(tube, result);
    const stg_wave *left = &tube->wave[0], *right = &tube->wave[1];
    if (tube->vacuum || stg_riemann_is_contact(tube))
        return;
    const double u = tube->u_star, p = tube->p_star;
    const double other_p = result->in_energy ? same_energy(&other.gas, &tube->gas,
                                                           other.wave[0].rho_star, other.p_star)
                                             : other.p_star;
    const double rho_jump =
        fmax(fabs(left->rho_star - right->rho_star),
             fmax(fabs(left->rho_star - left->rho), fabs(right->rho_star - right->rho)));
    const struct {
        double from, to, value, other, jump, size;
    } exact[STG_PLATEAUS] = {
        {left->tail, right->tail, u, other.u_star, fmax(fabs(u - left->u), fabs(u - right->u)),
         stg_riemann_speed(tube, 1)},
        {left->tail, right->tail, p, other_p, fmax(fabs(p - left->p), fabs(p - right->p)),
         p + facts->gas.p_inf},
        {left->tail, u, left->rho_star, other.wave[0].rho_star, rho_jump, left->rho_star},
        {u, right->tail, right->rho_star, other.wave[1].rho_star, rho_jump, right->rho_star}};
    const double smear = smear_of(problem, result);
    for (int k = 0; k < STG_PLATEAUS; k++) {
        const double low = fmax(facts->jump + exact[k].from * facts->time, middle - length / 2);
        const double high = fmin(facts->jump + exact[k].to * facts->time, middle + length / 2);
        const double width = fmax(high - low, 0);
        plateau[k] = (stg_plateau){(low + high) / 2,
                                   width,
                                   exact[k].value,
                                   {.scale = exact[k].jump,
                                    .noise = exact[k].size,
                                    .tolerance = exact[k].jump * erfc(width / 3 / smear / M_SQRT2),
                                    .per_gamma = (exact[k].other - exact[k].value) / shift}};
    }
}

stg_undisturbed stg_tube_undisturbed(const stg_problem *problem, const stg_result *result,
                                     double middle, double length)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const stg_riemann *tube = stg_problem_riemann(problem);
    stg_undisturbed region = {.speed = stg_riemann_speed(tube, 1)};
    for (int side = 0; side < 2; side++) {
        const stg_wave *wave = &tube->wave[side];
        const double outward = side ? 1 : -1, head = facts->jump + wave->head * facts->time;
        const double gap = (length / 2 - outward * (head - middle)) / 2;
        /* Within three deviations of a wave, its tail would cover any fault. */
        const double reach = fmax(gap, 3 * smear_of(problem, result));
        region.edge[side] = head + outward * reach;
        region.tolerance =
            fmax(region.tolerance, erfc(reach / smear_of(problem, result) / M_SQRT2));
        region.rho = fmax(region.rho, fmax(wave->rho, wave->rho_star));
        region.p = fmax(region.p, fmax(wave->p, tube->p_star) + facts->gas.p_inf);
    }
    return region;
}

typedef struct {
    const stg_eos *eos; /* that gives e */
    const stg_projected_box *box;
} totals_of;

static void total_densities(const void *context, double s, const stg_gas *gas, double *U)
{
    const totals_of *of = context;
    stg_densities(of->eos, gas, gas->u[0], (s - of->box->low) / of->box->length - 0.5, U);
}

stg_status stg_tube_totals(const stg_problem *problem, const stg_result *result,
                           stg_signed_error total[STG_TOTALS], stg_error *error)
{
    enum { EXACT, LATER, STIFFER, SOLUTIONS };
    const stg_problem_facts *facts = stg_problem_about(problem);
    const stg_riemann *tube = stg_problem_riemann(problem), other = with_other_gamma(tube, result);
    const stg_projected_box box = stg_project_box(facts, &result->box);
    stg_integrals of[SOLUTIONS];
    for (int i = 0; i < SOLUTIONS; i++) {
        const totals_of context = {i == STIFFER && result->in_energy ? &other.gas : &tube->gas,
                                   &box};
        const stg_integrands densities = {STG_TOTALS, total_densities, &context, facts->jump};
        STG_PROPAGATE(stg_tube_integrate(i == STIFFER ? &other : tube, facts->jump,
                                         facts->time * (1 + (i == LATER) * shift), &box, densities,
                                         &of[i], error));
    }
    const double *exact = of[EXACT].mean;
    for (int k = 0; k < STG_TOTALS; k++) {
        const double per_time = (of[LATER].mean[k] - exact[k]) / shift;
        /* The tolerance is for a solver that does not shorten its last step. */
        total[k] = (stg_signed_error){.error = -exact[k],
                                      .scale = of[EXACT].range[k == STG_CENTRE ? STG_MASS : k],
                                      .tolerance = fabs(per_time) / cells_crossed(problem, result),
                                      .per_time = per_time,
                                      .per_gamma = (of[STIFFER].mean[k] - exact[k]) / shift};
    }
    total[STG_ENERGY].per_leak = -exact[STG_ENERGY];
    return STG_OK;
}

/* The most by which a cell, half of each gas, errs if it has the means of rho, u and p or e. */
static void mixing_errors(const stg_eos *eos, const stg_gas gas[2], double U[2][STG_TOTALS],
                          double most[STG_TOTALS])
{
    const double rho = (gas[0].rho + gas[1].rho) / 2, u = (gas[0].u[0] + gas[1].u[0]) / 2;
    const double e =
        (stg_eos_energy(eos, gas[0].rho, gas[0].p) + stg_eos_energy(eos, gas[1].rho, gas[1].p)) / 2;
    const double p[2] = {(gas[0].p + gas[1].p) / 2, stg_eos_pressure(eos, rho, e)};
    for (int i = 0; i < 2; i++) {
        double mixed[STG_TOTALS];
        stg_densities(eos, &(stg_gas){rho, {u}, p[i]}, u, 0, mixed);
        for (int k = 0; k < STG_CENTRE; k++)
            most[k] = fmax(most[k], fabs(mixed[k] - (U[0][k] + U[1][k]) / 2));
    }
}

/*
 * A solver that starts from the values at its centres has moved the jump, by a share of the box
 * that is known. One that starts from means has not, and others lie between. A move changes all the
 * totals together, each by its own jump, so the move that fits them best hides no other fault.
 */
double stg_tube_allow_for_start(const stg_problem *problem, const stg_result *result, bool uneven,
                                double before, double on, stg_signed_error total[STG_TOTALS])
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const stg_wave *wave = stg_problem_riemann(problem)->wave;
    const stg_projected_box box = stg_project_box(facts, &result->box);
    const stg_gas gas[2] = {given_state(&wave[0]), given_state(&wave[1])};
    double U[2][STG_TOTALS], mixing[STG_TOTALS] = {0}, product = 0, squares = 0;
    for (int side = 0; side < 2; side++) {
        stg_densities(&facts->gas, &gas[side], gas[side].u[0],
                      (facts->jump - box.low) / box.length - 0.5, U[side]);
        /* The gas that a move adds has travelled on since. */
        U[side][STG_CENTRE] += U[side][STG_MOMENTUM] * facts->time / box.length;
    }
    const double moved = before - stg_share_before(&box, facts->jump, false);
    const double layer = result->spacing * stg_share_before(&box, facts->jump, true);
    /* On a line, f (1 - f) of one cell is mixed. In more dimensions, up to a quarter of a layer. */
    const bool cut = fabs(moved) > 1e-6 * layer || on > 0;
    const double mixed = facts->dimension == 1 ? fmin(4 * fabs(moved), layer) : cut * layer;
    mixing_errors(&facts->gas, gas, U, mixing);
    for (int k = 0; k < STG_CENTRE; k++) {
        total[k].noise += mixed * mixing[k];
        const double unit = total[k].noise + layer * layer * total[k].scale;
        if (isfinite(total[k].error) && unit > 0) {
            product += (U[0][k] - U[1][k]) / unit * total[k].error / unit;
            squares += pow((U[0][k] - U[1][k]) / unit, 2);
        }
    }
    if (result->from_means || squares == 0)
        return 0;
    /* Uneven cells on a line may have moved, so their centres no longer tell where the jump was. */
    const double unknown = uneven && facts->dimension == 1 ? layer / 2 : 0;
    const double move =
        fmin(fmax(product / squares, fmin(moved, -unknown)), fmax(moved + on, unknown));
    for (int k = 0; k < STG_TOTALS; k++) {
        total[k].error -= move * (U[0][k] - U[1][k]);
        total[k].tolerance += fmax(fabs(moved) + on, unknown) * fabs(U[0][k] - U[1][k]);
    }
    return move == 0 ? 0 : move * result->spacing / layer;
}
