/* What a pass means: how near to the exact solution the limit of the results is shown to lie. */
#include "verify/convergence/evidence.h"
#include "verify/convergence/expectation.h"

void stg_note_distance(stg_evidence *evidence, double distance, stg_phrase in)
{
    if (distance <= evidence->distance || isnan(evidence->distance))
        return;
    evidence->distance = distance;
    evidence->farthest = in;
}

/* One field's errors in one window, as means over each level's meshes. */
static stg_error_series series_of(const stg_evidence *evidence, int window, int mean, double size)
{
    stg_error_series series = stg_finest_levels(evidence);
    for (int from_finest = 0; from_finest < 3; from_finest++) {
        double sum = 0, count = 0;
        for (int i = 0; i < evidence->meshes; i++) {
            const stg_measurement *own = evidence->mesh[i].measured;
            if (evidence->mesh[i].level != evidence->levels - 1 - from_finest ||
                window >= own->windows.count || isnan(own->windows.error[window][mean]))
                continue;
            sum += own->windows.error[window][mean];
            count++;
            series.noise[from_finest] =
                fmax(series.noise[from_finest], size * own->precision + own->windows.noise[mean]);
        }
        series.error[from_finest] = sum / count;
    }
    return series;
}

/* False if no window has the density on the two finest levels. */
static bool note_windows(stg_evidence *evidence)
{
    const stg_measurement *finest = evidence->mesh[evidence->meshes - 1].measured;
    bool has_density = false;
    for (int mean = 0; mean < STG_MEANS; mean++) {
        const stg_field field = mean == STG_MEAN_RHO ? STG_RHO : mean == STG_MEAN_P ? STG_P : STG_U;
        const double size =
            finest->errors.scale[field] + stg_rounded_with(evidence->problem, field);
        const double range = finest->errors.range[field];
        const bool varies = range > stg_threshold.unknown_rounding * size;
        for (int w = 0; w < finest->windows.count && finest->errors.has[field]; w++) {
            const stg_error_series series = series_of(evidence, w, mean, size);
            if (isnan(series.error[0] + series.error[1]))
                continue;
            const stg_problem_facts *facts = stg_problem_about(evidence->problem);
            const stg_bracket limit = stg_bracket_of(&series);
            /* The peak of a blast is never resolved, so its errors may fall at any order. */
            const double reach = facts->waves == STG_BLAST_WAVE ? fmax(-limit.low, limit.high)
                                                                : stg_bracket_nearest_reach(&limit);
            has_density |= field == STG_RHO;
            stg_note_distance(
                evidence, reach / (varies ? range : finest->errors.scale[field]),
                stg_phrase_of("the mean of %s about %s", stg_field_names[field],
                              stg_place_in(facts, finest->windows.x[w], facts->time).text));
        }
    }
    return has_density;
}

void stg_judge_distance(stg_evidence *evidence)
{
    const bool on_a_line = stg_problem_riemann(evidence->problem) ||
                           stg_problem_about(evidence->problem)->dimension == 1;
    const double usual = on_a_line ? stg_threshold.distance_in_1d : stg_threshold.distance;
    const double within = evidence->standard->within > 0 ? evidence->standard->within : usual;
    if (!note_windows(evidence))
        evidence->distance = INFINITY;
    stg_check *check = stg_check_at_most(evidence->checks, "distance", evidence->distance, within);
    stg_check_detail(check, "the largest share of a range by which the limit may be off, in %s",
                     evidence->farthest.text);
    if (stg_check_failed(check))
        stg_leave_open(evidence, check, stg_levels_to_reach(evidence->distance, within),
                       isfinite(evidence->distance)
                           ? stg_phrase_of("the limit may be off by this share of a range, in %s",
                                           evidence->farthest.text)
                                 .text
                           : "fewer than two levels resolve the flow, so nothing bounds its limit");
}
