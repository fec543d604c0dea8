/*
 * A wrong solver converges too, but to another limit. The signed error of a plateau or a total is
 * b + O(h), and three levels bracket b. A pass needs 0 in every bracket, and brackets so narrow
 * that an error in gamma, in the time or in the energy could not have hidden in them.
 */
#include <math.h>

#include "verify/convergence/evidence.h"
#include "verify/convergence/expectation.h"

/* A pass claims that no larger faults would fit, as shares of gamma, the time and the energy. */
enum { GAMMA, TIME, LEAK, FAULTS };
static const struct {
    const char *check;
    double largest;
} faults[FAULTS] = {{"pins-gamma", 0.01}, {"pins-time", 0.01}, {"pins-energy", 0.001}};
/* At order 1/2, the least of any scheme, the changes still to come sum to this times the last. */
static const double longest_tail = 1 / (M_SQRT2 - 1);

void stg_leave_open(stg_evidence *evidence, stg_check *check, int more_levels, const char *why)
{
    check->status = STG_CHECK_OPEN;
    stg_check_detail(check, "%s", why);
    if (more_levels > evidence->more_levels)
        evidence->more_levels = more_levels;
}

enum { PHASE = STG_PLATEAUS, FIRST_TOTAL, SIGNED_ERRORS = FIRST_TOTAL + STG_TOTALS };

/* The plateaus come first, then the phase, then the totals. */
static const stg_signed_error *signed_error(const stg_diagnostics *of, int index)
{
    return index < PHASE    ? &of->plateau[index]
           : index == PHASE ? &of->phase
                            : &of->total[index - FIRST_TOTAL];
}

static stg_phrase name_of(int index)
{
    return index < PHASE
               ? stg_phrase_of("plateau-%s", stg_plateau_names[index])
               : stg_phrase_of("total-%s",
                               index == PHASE ? "phase" : stg_total_names[index - FIRST_TOTAL]);
}

/* The mean over a level's meshes, or NaN if none of them has it. */
static stg_signed_error level_mean(const stg_evidence *evidence, int level, int index)
{
    stg_signed_error sum = {0};
    double count = 0;
    for (int i = 0; i < evidence->meshes; i++) {
        const stg_signed_error *own = signed_error(&evidence->mesh[i].measured->diagnostics, index);
        if (evidence->mesh[i].level != level || !isfinite(own->error))
            continue;
        count++;
        sum = (stg_signed_error){sum.error + own->error,        sum.scale + own->scale,
                                 sum.noise + own->noise,        sum.tolerance + own->tolerance,
                                 sum.per_leak + own->per_leak,  sum.per_time + own->per_time,
                                 sum.per_gamma + own->per_gamma};
    }
    return (stg_signed_error){sum.error / count,     sum.scale / count,    sum.noise / count,
                              sum.tolerance / count, sum.per_leak / count, sum.per_time / count,
                              sum.per_gamma / count};
}

static double spacing_at(const stg_evidence *evidence, int level)
{
    for (int i = 0; i < evidence->meshes; i++)
        if (evidence->mesh[i].level == level)
            return evidence->mesh[i].measured->spacing;
    return NAN;
}

typedef struct {
    double low, high;
    double reach;  /* how far from 0 the limit may be */
    double motion; /* over the last two halvings; NaN with only two levels */
} bracket;

/* From the errors on cells of sizes h, finest first. */
static bracket extrapolate(const double error[3], const double h[3])
{
    /* Each change is scaled to what it would be, at first order, between 2 h and the finest h. */
    const double last = (error[0] - error[1]) * h[0] / (h[1] - h[0]);
    const double before = (error[1] - error[2]) * h[0] / (h[2] - h[1]);
    /* The two agree if the error is b + a h. Their difference measures all that it is not. */
    const double bend = last - before, margin = isnan(bend) ? fabs(last) / 2 : fabs(bend);
    const double low = error[0] + fmin(longest_tail * last, 0) - margin;
    const double high = error[0] + fmax(longest_tail * last, 0) + margin;
    /*
     * At any order from 1/2 up, the true limit lies between Richardson's and that plus twice the
     * sum of the bends still to come.
     */
    const double richardson = error[0] + last;
    const double near = fmax(fabs(richardson - bend), fabs(richardson + 2 * longest_tail * bend));
    return (bracket){low, high, fmin(fmax(-low, high), near), fabs(last) + fabs(before)};
}

static bracket bracket_limit(const stg_evidence *evidence, const stg_signed_error at[3])
{
    double h[3], error[3], unexplained[3], shown = 0;
    for (int i = 0; i < 3; i++) {
        h[i] = spacing_at(evidence, evidence->levels - 1 - i);
        error[i] = at[i].error;
        unexplained[i] = error[i] - fmax(fmin(error[i], at[i].noise), -at[i].noise);
        shown = fmax(shown, fabs(error[i]));
    }
    /*
     * Extrapolation magnifies noise, so the limit is also bounded from the errors less their noise,
     * and the lower bound is taken. Noise cannot cancel a fault on every level, so no more of it is
     * added than the largest error shows.
     */
    const bracket raw = extrapolate(error, h);
    const double reach = fmin(raw.reach, extrapolate(unexplained, h).reach);
    return (bracket){raw.low - at[0].noise, raw.high + at[0].noise,
                     reach + fmin(at[0].noise, shown), raw.motion};
}

/* The largest fault that fits the signed errors so far, and whether any of them would feel one. */
typedef struct {
    double bound;
    bool felt;
    stg_phrase by;
} fault_bound;

static void narrow(fault_bound fault[FAULTS], const stg_signed_error *at, double reach,
                   const char *name)
{
    const double effect[FAULTS] = {fabs(at->per_gamma), fabs(at->per_time), fabs(at->per_leak)};
    for (int k = 0; k < FAULTS; k++) {
        if (!(effect[k] * faults[k].largest > STG_RESOLUTION * at->scale) &&
            !(k == LEAK && effect[k] > 0))
            continue;
        fault[k].felt = true;
        if (reach / effect[k] < fault[k].bound) {
            fault[k].bound = reach / effect[k];
            fault[k].by = stg_phrase_of("%s", name);
        }
    }
}

/*
 * While diffusion wipes a wave out, a right scheme's errors are saturated and look stalled. That
 * shows in the phase and the centre, and with a forcing in the conserved totals too.
 */
static bool may_yet_turn(const stg_evidence *evidence, int index)
{
    const double h = spacing_at(evidence, evidence->levels > 2 ? evidence->levels - 3 : 0);
    const bool is_conserved = index >= FIRST_TOTAL && index != FIRST_TOTAL + STG_CENTRE;
    return (!is_conserved || stg_problem_about(evidence->problem)->has_forcing) &&
           stg_expect(evidence->problem, STG_RHO, h).may_linger;
}

static void judge_limit(stg_evidence *evidence, int index, fault_bound fault[FAULTS])
{
    stg_signed_error at[3];
    for (int i = 0; i < 3; i++)
        at[i] = level_mean(evidence, evidence->levels - 1 - i, index);
    if (isnan(at[1].error))
        return;
    const stg_signed_error *finest = &at[0];
    const bracket limit = bracket_limit(evidence, at);
    const double error = fabs(finest->error), least = STG_RESOLUTION * finest->scale;
    const stg_phrase name = name_of(index);
    const double explained =
        finest->error > 0 ? finest->error - limit.low : limit.high - finest->error;
    stg_check *check = stg_check_at_most(evidence->checks, name.text, error, explained + least);
    const double settled = least + finest->noise + 2 * longest_tail * limit.motion;
    /*
     * On coarse meshes the smeared waves overlap a narrow plateau, or shift the phase of a smooth
     * flow, so that the error can have either sign.
     */
    const bool wandering = stg_check_failed(check) && error < fmin(finest->tolerance, settled);
    const bool covered = index < PHASE ? wandering || finest->tolerance > finest->scale / 3
                                       : wandering && index == PHASE;
    narrow(fault, finest, covered ? INFINITY : limit.reach, name.text);
    if (covered)
        stg_check_skip(check, "the waves are too smeared on these levels for this to tell");
    else if (!stg_check_failed(check))
        stg_check_detail(check, "the error tends to between %.2g and %.2g", limit.low, limit.high);
    else if (error > settled + finest->tolerance && !may_yet_turn(evidence, index))
        stg_check_detail(check,
                         "the error has stalled at %.3g: the solver tends to another solution",
                         finest->error);
    else
        stg_leave_open(evidence, check, 1, "the error neither falls to 0 nor has it stalled");
}

static void judge_fault(stg_evidence *evidence, int kind, const fault_bound *fault)
{
    const double largest = faults[kind].largest;
    stg_check *check =
        stg_check_at_most(evidence->checks, faults[kind].check, fault->bound, largest);
    const stg_signed_error *total =
        evidence->mesh[evidence->meshes - 1].measured->diagnostics.total;
    /* A contact alone exchanges no energy. */
    const stg_riemann *tube = stg_problem_riemann(evidence->problem);
    const bool needs_energy =
        evidence->standard->whole_gas || (tube && !stg_riemann_is_contact(tube));
    const bool unwritten = kind == LEAK && needs_energy && isfinite(total[STG_MASS].error) &&
                           !isfinite(total[STG_ENERGY].error);
    if (unwritten) {
        stg_leave_open(evidence, check, 1, "a loss of energy could go unseen without u and p");
        evidence->remedy = "Give the velocity and the pressure as well as the density.";
    } else if (!fault->felt)
        stg_check_skip(check,
                       "no plateau or total of this flow is sharp enough to bound such a fault");
    else if (stg_check_failed(check))
        stg_leave_open(evidence, check, (int)ceil(log2(fmin(fault->bound / largest, 8))),
                       isinf(fault->bound) ? "no plateau that would show a fault is resolved yet"
                                           : "a relative error of this size could go unseen");
    else
        stg_check_detail(check, "the largest relative error that fits %s", fault->by.text);
}

void stg_judge_limits(stg_evidence *evidence)
{
    fault_bound fault[FAULTS] = {{.bound = INFINITY}, {.bound = INFINITY}, {.bound = INFINITY}};
    const stg_diagnostics *finest = &evidence->mesh[evidence->meshes - 1].measured->diagnostics;
    for (int index = 0; index < SIGNED_ERRORS; index++)
        if (isfinite(signed_error(finest, index)->error))
            judge_limit(evidence, index, fault);
    if (stg_problem_about(evidence->problem)->waves == STG_OTHER_JUMPS)
        stg_check_skip(stg_check_that(evidence->checks, "plateaus", false),
                       "none are known for formulas, so a flux that is 5% off can pass; a tube "
                       "under [states] is judged more sharply");
    /* A budget pins the energy to round-off, which in float may be too coarse. */
    double drift_limit = NAN;
    for (int i = 0; i < evidence->meshes; i++)
        drift_limit = fmin(drift_limit, evidence->mesh[i].measured->drift_limit);
    const int kinds = drift_limit <= faults[LEAK].largest ? LEAK : FAULTS;
    for (int kind = 0; kind < kinds; kind++)
        judge_fault(evidence, kind, &fault[kind]);
}
