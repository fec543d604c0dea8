#include "verify/checker/tally.h"

/* Covers the rounding between the quick test, a product, and the residual itself, a quotient. */
static const double slack = 1e-5;

static void offer(stg_tally *tally, double residual, stg_place place)
{
    const bool earlier = place.step == tally->place.step &&
                         (place.kind != tally->place.kind ? place.kind < tally->place.kind
                                                          : place.index < tally->place.index);
    if (residual > tally->worst || (residual == tally->worst && earlier)) {
        tally->worst = residual;
        tally->place = place;
    }
}

/* True for a NaN too, and for an infinite size, which would excuse anything. */
static inline bool exceeds(stg_real sum, stg_real size, stg_real threshold)
{
    const stg_real unit = STG_EPSILON * size + STG_SMALLEST;
    return !(fabs(sum) + 0 * unit <= threshold * unit);
}

void stg_tally_add(stg_tally *tally, stg_place first, int count, const stg_real *sum,
                   const stg_real *size)
{
    float *map = first.kind == STG_AT_MESH ? NULL : tally->map[first.kind == STG_AT_FACE];
    const stg_real threshold = tally->threshold;
    tally->checked += count;
    stg_real records = 0;
#pragma omp simd reduction(+ : records)
    for (int i = 0; i < count; i++)
        records += stg_select(exceeds(sum[i], size[i], threshold), 1, 0);
    if (records == 0 && !map)
        return;

    for (int i = 0; i < count; i++) {
        const stg_real quotient = fabs(sum[i]) / (STG_EPSILON * size[i] + STG_SMALLEST);
        const double residual = isfinite(quotient + size[i]) ? (double)quotient : HUGE_VAL;
        if (map)
            map[first.index + i] =
                fmaxf(map[first.index + i], (float)fmin(residual, (double)FLT_MAX));
        if (exceeds(sum[i], size[i], threshold))
            offer(tally, residual, (stg_place){first.kind, first.index + i, first.step});
    }
    tally->threshold = stg_max(threshold, (stg_real)(tally->worst * (1 - slack)));
}

stg_tally stg_tally_fork(const stg_tally *total)
{
    stg_tally part = *total;
    part.checked = 0;
    /* A steady flow repeats its residuals, which need no second look. */
    part.threshold = (stg_real)(total->worst * (1 + slack));
    return part;
}

void stg_tally_join(stg_tally *total, const stg_tally *part)
{
    total->checked += part->checked;
    if (part->worst > 0)
        offer(total, part->worst, part->place);
}
