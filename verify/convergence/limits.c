/*
 * A wrong solver converges too, but to another limit. The signed error of a plateau, a total, a
 * moment or a fan is b + O(h), and three levels bracket b. A pass needs 0 in every bracket.
 */
#include "verify/convergence/evidence.h"
#include "verify/convergence/expectation.h"

typedef enum { PLATEAU, PHASE, TOTAL, MOMENT, FAN, KINDS } error_kind;

static const char *const phase_name[] = {"phase"};
static const struct {
    const char *check, *const *names;
    size_t offset;
    int count;
    const char *stalled; /* what it means if the error stays */
} kinds[KINDS] = {
    {"plateau", stg_plateau_names, offsetof(stg_diagnostics, plateau), STG_PLATEAUS,
     "the solver tends to another solution"},
    {"total", phase_name, offsetof(stg_diagnostics, phase), 1,
     "the solver tends to another solution"},
    {"total", stg_total_names, offsetof(stg_diagnostics, total), STG_TOTALS,
     "the solver tends to another solution"},
    {"moment", stg_total_names, offsetof(stg_diagnostics, moment), STG_MOMENTS,
     "the limit does not balance Euler's flux"},
    {"fan", stg_fan_names, offsetof(stg_diagnostics, fan), STG_FANS,
     "the limit has a jump inside a fan, which the entropy condition forbids"},
};

typedef struct {
    error_kind kind;
    int index;
} error_id;

void stg_leave_open(stg_evidence *evidence, stg_check *check, int more_levels, const char *why)
{
    check->status = STG_CHECK_OPEN;
    stg_check_detail(check, "%s", why);
    if (more_levels > evidence->more_levels)
        evidence->more_levels = more_levels;
}

stg_error_series stg_finest_levels(const stg_evidence *evidence)
{
    stg_error_series series = {{NAN, NAN, NAN}, {NAN, NAN, NAN}, {0}};
    for (int i = evidence->meshes - 1; i >= 0; i--)
        if (evidence->levels - 1 - evidence->mesh[i].level < 3)
            series.h[evidence->levels - 1 - evidence->mesh[i].level] =
                evidence->mesh[i].measured->spacing;
    return series;
}

/* The mean over a level's meshes, or NaN if none of them has it. */
static stg_signed_error level_mean(const stg_evidence *evidence, int level, error_id id)
{
    stg_signed_error sum = {0};
    double count = 0;
    for (int i = 0; i < evidence->meshes; i++) {
        const void *first =
            (const char *)&evidence->mesh[i].measured->diagnostics + kinds[id.kind].offset;
        const stg_signed_error *own = (const stg_signed_error *)first + id.index;
        if (evidence->mesh[i].level != level || !isfinite(own->error))
            continue;
        count++;
        sum = (stg_signed_error){sum.error + own->error, sum.scale + own->scale,
                                 sum.noise + own->noise, sum.tolerance + own->tolerance,
                                 .per_leak = sum.per_leak + own->per_leak};
    }
    return (stg_signed_error){sum.error / count, sum.scale / count, sum.noise / count,
                              sum.tolerance / count, .per_leak = sum.per_leak / count};
}

/* False unless the two finest levels have this error. */
static bool find_limit(const stg_evidence *evidence, error_id id, stg_signed_error *finest,
                       stg_bracket *limit)
{
    stg_error_series series = stg_finest_levels(evidence);
    for (int i = 2; i >= 0; i--) {
        *finest = level_mean(evidence, evidence->levels - 1 - i, id);
        series.error[i] = finest->error;
        series.noise[i] = finest->noise;
    }
    *limit = stg_bracket_of(&series);
    return !isnan(series.error[0] + series.error[1]);
}

/*
 * While diffusion wipes a wave out, a right scheme's errors are saturated and look stalled. That
 * shows in the phase and the centre, and with a forcing in the conserved totals too.
 */
static bool may_yet_turn(const stg_evidence *evidence, error_id id)
{
    const stg_error_series series = stg_finest_levels(evidence);
    const bool is_conserved = id.kind == TOTAL && id.index != STG_CENTRE;
    const stg_problem_facts *facts = stg_problem_about(evidence->problem);
    return facts->waves == STG_NO_JUMP && (!is_conserved || facts->has_forcing) &&
           stg_expect(evidence->problem, STG_RHO, fmax(series.h[1], series.h[2])).may_linger;
}

static void judge_limit(stg_evidence *evidence, error_id id)
{
    stg_signed_error finest;
    stg_bracket limit;
    if (!find_limit(evidence, id, &finest, &limit))
        return;
    const stg_phrase name =
        stg_phrase_of("%s-%s", kinds[id.kind].check, kinds[id.kind].names[id.index]);
    const bool weak = id.kind == MOMENT || id.kind == FAN;
    const double error = fabs(finest.error);
    const double least =
        finest.scale * (weak ? stg_threshold.weak_resolution : stg_threshold.resolution);
    const double explained =
        finest.error > 0 ? finest.error - limit.low : limit.high - finest.error;
    const double standstill = id.kind == MOMENT ? stg_threshold.standstill * finest.tolerance : 0;
    stg_check *check =
        stg_check_at_most(evidence->checks, name.text, error, explained + least + standstill);
    const double settled = least + finest.noise + 2 * stg_threshold.longest_tail * limit.motion;
    /* A jump is no less than 0, and one that falls ends below its last size. */
    if (weak)
        stg_note_distance(
            evidence,
            (id.kind == FAN ? fmax(limit.most, 0) : stg_bracket_nearest_reach(&limit)) /
                finest.scale,
            name);
    /*
     * On coarse meshes the smeared waves overlap a narrow plateau, or shift the phase of a smooth
     * flow, so that the error can have either sign. The distance does not rest on these.
     */
    const bool wandering = stg_check_failed(check) && error < fmin(finest.tolerance, settled);
    if (id.kind == PLATEAU ? wandering || finest.tolerance > stg_threshold.covered * finest.scale
                           : wandering && id.kind == PHASE)
        stg_check_skip(check, "the waves are too smeared on these levels for this to tell");
    else if (!stg_check_failed(check))
        stg_check_detail(check, "the error tends to between %.2g and %.2g", limit.low, limit.high);
    else if (error > settled + finest.tolerance && !may_yet_turn(evidence, id))
        stg_check_detail(check, "the error has stalled at %.3g: %s", finest.error,
                         kinds[id.kind].stalled);
    else
        stg_leave_open(evidence, check, 1, "the error neither falls to 0 nor has it stalled");
}

/* Conservation is the hypothesis under which the limit of any scheme is a weak solution. */
static void judge_leak(stg_evidence *evidence)
{
    stg_signed_error energy;
    stg_bracket limit;
    /* A budget pins the energy to round-off, which in float may be too coarse. */
    for (int i = 0; i < evidence->meshes; i++)
        if (evidence->mesh[i].measured->drift_limit <= stg_threshold.leak)
            return;
    const bool known = find_limit(evidence, (error_id){TOTAL, STG_ENERGY}, &energy, &limit) &&
                       energy.per_leak != 0;
    const double leak =
        known ? stg_bracket_reach(&limit) / fabs(energy.per_leak) : (double)INFINITY;
    stg_check *check = stg_check_at_most(evidence->checks, "pins-energy", leak, stg_threshold.leak);
    const stg_signed_error *total =
        evidence->mesh[evidence->meshes - 1].measured->diagnostics.total;
    /* A contact alone exchanges no energy. */
    const stg_riemann *tube = stg_problem_riemann(evidence->problem);
    const bool needed = evidence->standard->whole_gas || (tube && !stg_riemann_is_contact(tube));
    if (needed && isfinite(total[STG_MASS].error) && !isfinite(total[STG_ENERGY].error)) {
        stg_leave_open(evidence, check, 1, "a loss of energy could go unseen without u and p");
        evidence->remedy = "Give the velocity and the pressure as well as the density.";
    } else if (!known)
        stg_check_skip(check, "the total energy of this flow is not known sharply enough");
    else if (stg_check_failed(check))
        stg_leave_open(evidence, check, stg_levels_to_reach(leak, stg_threshold.leak),
                       "a loss of this share of the energy could go unseen");
    else
        stg_check_detail(check, "the largest share of the energy that may have been lost");
}

void stg_judge_limits(stg_evidence *evidence)
{
    for (error_kind kind = 0; kind < KINDS; kind++)
        for (int index = 0; index < kinds[kind].count; index++)
            judge_limit(evidence, (error_id){kind, index});
    if (stg_problem_about(evidence->problem)->waves == STG_OTHER_JUMPS)
        stg_check_skip(stg_check_that(evidence->checks, "plateaus", false),
                       "none are known for formulas; a tube under [states] is judged more sharply");
    judge_leak(evidence);
}
