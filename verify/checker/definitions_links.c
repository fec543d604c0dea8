/* Dual face values defined from the dual cell that the gas leaves, which suits either layout. */
#include "verify/checker/definitions.h"
#include "verify/checker/terms.h"

/* F (u_eps - u_sigma - theta (u_tau - u_sigma)) = 0 where F > 0. `tolerance` adds to its size. */
static void judge_outflows(const stg_checker *checker, int32_t sigma, stg_real theta,
                           stg_real tolerance)
{
    const stg_step_trace *trace = checker->trace;
    STG_FOR_LINKS (eps, trace->dual, sigma) {
        const stg_real F = trace->chosen.dual_flux[eps->side][eps->at];
        stg_real excess = 0;
        for (int c = 0; F > 0 && c < checker->mesh->dimension; c++) {
            const stg_real *u = trace->old.u[c];
            excess = stg_worse(excess, trace->chosen.u_dual[c][eps->at] - (1 - theta) * u[sigma] -
                                           theta * u[eps->tau]);
        }
        const stg_real speed = stg_size_at(checker->mesh, trace->old.u, sigma) +
                               stg_size_at(checker->mesh, trace->old.u, eps->tau);
        stg_judge_at(checker, 0, CHECK_VARIANT_DUAL_VALUES, STG_AT_FACE, sigma, F * excess,
                     fabs(F) * speed + tolerance);
    }
}

void stg_upwind_links(const stg_checker *checker, int32_t sigma)
{
    judge_outflows(checker, sigma, 0, 0);
}

void stg_centred_links(const stg_checker *checker, int32_t sigma)
{
    judge_outflows(checker, sigma, 0.5F, 0);
}

/* theta^2 = min(1, (1 - C) / (1 + C) sum_in |F| |b|^2 / sum_out |F| |b|^2) / 4. */
void stg_limited_links(const stg_checker *checker, int32_t sigma)
{
    const stg_step_trace *trace = checker->trace;
    const stg_choices *chosen = &trace->chosen;
    stg_real jumps[2] = {0}, traffic = 0, speed = 0;
    stg_real room = stg_terms_mass(trace, &trace->new, sigma) / trace->dt;
    STG_FOR_LINKS (eps, trace->dual, sigma) {
        const stg_real F = chosen->dual_flux[eps->side][eps->at];
        for (int c = 0; c < checker->mesh->dimension; c++) {
            const stg_real b = trace->old.u[c][eps->tau] - trace->old.u[c][sigma];
            jumps[F > 0] += b * b * fabs(F);
        }
        traffic += fabs(F);
        speed = stg_max(speed, stg_size_at(checker->mesh, trace->old.u, eps->tau));
        room -= chosen->nu[eps->at] + (chosen->nu_hourglass ? chosen->nu_hourglass[eps->at] : 0);
    }
    const stg_real C = traffic / room, kept = (1 - C) / (1 + C);
    /* Where F |b|^2 underflows, so that any theta may result, F |b| is at most this many ulps. */
    const stg_real underflow = sqrt(STG_SMALLEST * (1 + traffic)) * sqrt(traffic) / STG_EPSILON;
    if (stg_kind_of_face(checker->mesh, sigma) == STG_FAR_FACE ||
        !(C >= 0 && C < 1 && jumps[1] > 0)) {
        judge_outflows(checker, sigma, 0, underflow);
        return;
    }
    /* The scheme holds back a few ulps. Near C = 1 the root magnifies rounding. */
    judge_outflows(checker, sigma, sqrt(stg_min(kept * jumps[0] / jumps[1], 1) / 4),
                   traffic * speed / sqrt(kept) + underflow);
}
