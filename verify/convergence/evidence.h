/* What the judge's parts share: verdict.c judges the orders, and limits.c and peaks.c the rest. */
#ifndef STG_VERIFY_CONVERGENCE_EVIDENCE_H
#define STG_VERIFY_CONVERGENCE_EVIDENCE_H

#include "verify/convergence/standard.h"
#include "verify/measure/check.h"
#include "verify/measure/diagnostics.h"

/* What a pass claims: no standing error over this share of a jump is in evidence. */
#define STG_RESOLUTION 1e-4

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
    int more_levels;    /* that would settle every open check, by estimate */
    const char *remedy; /* what would, where no number of levels can */
} stg_evidence;

/* Leaves a failed check open: it shows no fault, and about this many more levels would settle it.
 */
void stg_leave_open(stg_evidence *evidence, stg_check *check, int more_levels, const char *why);
/* Appends the checks on plateaus and totals, and on how small a fault they would have shown. */
void stg_judge_limits(stg_evidence *evidence);
/* Appends the checks on the errors of single cells. */
void stg_judge_peaks(stg_evidence *evidence);

#endif
