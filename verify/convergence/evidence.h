/* What the judge's parts share: verdict.c judges the orders, and three other files the rest. */
#ifndef STG_VERIFY_CONVERGENCE_EVIDENCE_H
#define STG_VERIFY_CONVERGENCE_EVIDENCE_H

#include "verify/convergence/bracket.h"
#include "verify/convergence/standard.h"
#include "verify/convergence/thresholds.h"
#include "verify/measure/check.h"
#include "verify/measure/diagnostics.h"

typedef struct {
    const stg_measurement *measured;
    int level; /* from 0, the coarsest */
} stg_judged_mesh;

typedef struct {
    const stg_problem *problem;
    const stg_standard *standard;
    const stg_judged_mesh *mesh; /* coarsest first */
    int meshes, levels;
    stg_checks *checks;
    int more_levels;     /* that would settle every open check, by estimate */
    const char *remedy;  /* what would, where no number of levels can */
    double distance;     /* the largest relative error that the limit may have, so far */
    stg_phrase farthest; /* in what */
} stg_evidence;

/* Leaves a failed check open: it shows no fault, and about this many more levels would settle it.
 */
void stg_leave_open(stg_evidence *evidence, stg_check *check, int more_levels, const char *why);
/* The sizes of the cells on the three finest levels, and no errors yet. */
stg_error_series stg_finest_levels(const stg_evidence *evidence);
/* Raises the distance to this one, if it is larger. */
void stg_note_distance(stg_evidence *evidence, double distance, stg_phrase in);
/* At first order, and no more than three at a time. */
static inline int stg_levels_to_reach(double bound, double limit)
{
    return (int)ceil(log2(fmin(bound / limit, 8)));
}

/* limits.c. Appends the checks on plateaus, totals, moments and fans. */
void stg_judge_limits(stg_evidence *evidence);
/* distance.c. Adds the windows to what those have noted, and appends the check on the largest. */
void stg_judge_distance(stg_evidence *evidence);
/* peaks.c. Appends the checks on the errors of single cells. */
void stg_judge_peaks(stg_evidence *evidence);

#endif
