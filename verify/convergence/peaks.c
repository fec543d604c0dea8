/*
 * A fault in one cell, such as a wrong ghost value, has order 1 in L1 and moves no total's limit.
 * It shows in the largest errors, wherever theory bounds those.
 */
#include <math.h>

#include "base/text.h"
#include "refs/expectation.h"
#include "verify/convergence/assessment.h"
#include "verify/record/check.h"

/* What is left of an error after one halving, at order 1/4: the least that is asked of any. */
static const double slowest_fall = 0.84;

/* Over the meshes of a level, counted from the finest. NaN if none has the value. */
static double largest(const stg_hearing *hearing, int from_finest, const char *path)
{
    double found = NAN;
    for (int i = 0; i < hearing->results; i++)
        if (hearing->result[i].level == hearing->levels - 1 - from_finest)
            found = fmax(found, stg_json_number(hearing->result[i].record, path));
    return found;
}

/* Gas that no wave has reached holds only the tails of the smeared waves, and those vanish. */
static void hear_undisturbed(stg_hearing *hearing)
{
    const double error = largest(hearing, 0, "undisturbed.error");
    const double before = largest(hearing, 1, "undisturbed.error");
    if (isnan(error + before))
        return;
    const double explained = STG_RESOLUTION + largest(hearing, 0, "undisturbed.noise") +
                             largest(hearing, 0, "undisturbed.doubt");
    json_t *check = stg_check_at_most(hearing->checks, "undisturbed", error,
                                      fmax(explained, slowest_fall * before));
    stg_check_detail(check, "the largest relative error in gas that no wave has reached");
    /* A solver may be more diffusive than `tolerance` allows, but then its error falls. */
    if (stg_check_failed(check) && error < 0.99 * before)
        stg_leave_open(hearing, check, 1,
                       "gas that no wave has reached is wrong, and mends slowly");
}

/*
 * A jump in the wrong place errs by the field's range, and an overshoot by less than that. In a
 * smooth flow the largest error must fall too. On random meshes it is the worst of many draws, and
 * so falls unevenly: it is given two halvings for that.
 */
static void hear_largest(stg_hearing *hearing, const stg_problem *problem, stg_field field)
{
    const char *name = stg_field_names[field];
    const double error = largest(hearing, 0, stg_phrase_of("errors_max.%s", name).text);
    const int back = hearing->levels > 2 ? 2 : 1;
    const double before = largest(hearing, back, stg_phrase_of("errors_max.%s", name).text);
    const double range = largest(hearing, 0, stg_phrase_of("ranges.%s", name).text);
    const double least = largest(hearing, 0, stg_phrase_of("scales.%s", name).text) *
                         fmax(4 * largest(hearing, 0, "precision"), 1e-12);
    /* A contact alone has no range in p, and `error-p` bounds that field. */
    if (isnan(error + before + range) || !isnan(stg_expect(problem, field, 1).bound))
        return;
    const double limit = stg_problem_has_jumps(problem) ? 2 * range : slowest_fall * before;
    json_t *check = stg_check_at_most(hearing->checks, stg_phrase_of("largest-%s", name).text,
                                      error, limit + least);
    stg_check_detail(check, "the largest error of any cell on the finest level");
    if (stg_check_failed(check))
        stg_leave_open(hearing, check, 1, "some cell is far off, though the L1 error may hide it");
}

void stg_hear_peaks(stg_hearing *hearing, const stg_problem *problem)
{
    hear_undisturbed(hearing);
    hear_largest(hearing, problem, STG_RHO);
    hear_largest(hearing, problem, STG_P);
}
