/*
 * A fault in one cell, such as a wrong ghost value, has order 1 in L1 and moves no total's limit.
 * It shows in the largest errors, wherever theory bounds those.
 */
#include <math.h>

#include "base/text.h"
#include "verify/convergence/evidence.h"
#include "verify/convergence/expectation.h"

/* Each of what is needed, at its largest over the meshes of a level. NaN if none of them has it. */
typedef struct {
    stg_signed_error undisturbed;
    double error, range, scale;
    double precision; /* the relative error that rounding explains */
} peaks;

/* Levels are counted from the finest. */
static peaks peaks_of(const stg_evidence *evidence, int from_finest, stg_field field)
{
    peaks found = {{NAN, NAN, NAN, .tolerance = NAN}, NAN, NAN, NAN, NAN};
    for (int i = 0; i < evidence->meshes; i++) {
        const stg_measurement *own = evidence->mesh[i].measured;
        const stg_signed_error *still = &own->diagnostics.undisturbed;
        if (evidence->mesh[i].level != evidence->levels - 1 - from_finest)
            continue;
        found.undisturbed.error = fmax(found.undisturbed.error, still->error);
        found.undisturbed.noise = fmax(found.undisturbed.noise, still->noise);
        found.undisturbed.tolerance = fmax(found.undisturbed.tolerance, still->tolerance);
        found.error = fmax(found.error, own->errors.error[STG_LARGEST][field]);
        found.range = fmax(found.range, own->errors.range[field]);
        found.scale = fmax(found.scale, own->errors.scale[field]);
        found.precision =
            fmax(found.precision, isnan(own->round_off) ? 4 * own->precision : own->round_off);
    }
    return found;
}

/* Gas that no wave has reached holds only the tails of the smeared waves, and those vanish. */
static void judge_undisturbed(stg_evidence *evidence)
{
    const stg_signed_error finest = peaks_of(evidence, 0, STG_RHO).undisturbed;
    const double error = finest.error, before = peaks_of(evidence, 1, STG_RHO).undisturbed.error;
    if (isnan(error + before))
        return;
    const double explained = stg_threshold.resolution + finest.noise + finest.tolerance;
    stg_check *check = stg_check_at_most(evidence->checks, "undisturbed", error,
                                         fmax(explained, stg_threshold.slowest_fall * before));
    stg_check_detail(check, "the largest relative error in gas that no wave has reached");
    /* A solver may be more diffusive than the tolerance allows, but then its error falls. */
    if (stg_check_failed(check) && error < stg_threshold.stalled_fall * before)
        stg_leave_open(evidence, check, 1,
                       "gas that no wave has reached is wrong, and mends slowly");
}

/*
 * In a smooth flow the largest error must fall. On random meshes it is the worst of many draws, and
 * so falls unevenly: it is given two halvings for that.
 */
static void judge_largest(stg_evidence *evidence, stg_field field)
{
    const char *name = stg_field_names[field];
    const stg_problem *problem = evidence->problem;
    const peaks finest = peaks_of(evidence, 0, field);
    const double error = finest.error, range = finest.range;
    const double before = peaks_of(evidence, evidence->levels > 2 ? 2 : 1, field).error;
    const double least = (finest.scale + stg_rounded_with(problem, field)) *
                         fmax(finest.precision, stg_threshold.unknown_rounding);
    /* A contact alone has no range in p, and `error-p` bounds that field. */
    if (isnan(error + before + range) || !isnan(stg_expect(problem, field, 1).bound))
        return;
    const bool jumps = stg_problem_about(problem)->waves != STG_NO_JUMP;
    const double limit =
        jumps ? stg_threshold.largest_error * range : stg_threshold.slowest_fall * before;
    stg_check *check = stg_check_at_most(evidence->checks, stg_phrase_of("largest-%s", name).text,
                                         error, limit + least);
    stg_check_detail(check, "the largest error of any cell on the finest level");
    /* At a slip line the cut cells and the mixing leave errors in p that never fall. */
    if (jumps && field == STG_P && stg_problem_about(problem)->uniform_p)
        stg_check_skip(check, "p is uniform across these jumps, so it has no range to judge by");
    else if (stg_check_failed(check))
        stg_leave_open(evidence, check, 1, "some cell is far off, though the L1 error may hide it");
}

void stg_judge_peaks(stg_evidence *evidence)
{
    judge_undisturbed(evidence);
    judge_largest(evidence, STG_RHO);
    judge_largest(evidence, STG_P);
}
