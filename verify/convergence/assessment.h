/* What the judge's parts share: verdict.c hears the orders, and limits.c and peaks.c the rest. */
#ifndef STG_VERIFY_CONVERGENCE_ASSESSMENT_H
#define STG_VERIFY_CONVERGENCE_ASSESSMENT_H

#include "base/json.h"
#include "refs/facts.h"

/* What a pass claims: no standing error over this share of a jump is in evidence. */
#define STG_RESOLUTION 1e-4

typedef struct {
    const json_t *record;
    double spacing;
    int level; /* from 0, the coarsest */
} stg_heard;

typedef struct {
    const stg_heard *result; /* coarsest first */
    int results, levels;
    bool differences;  /* the errors are differences between levels, as no solution is known */
    bool needs_energy; /* so that no pass can do without u and p */
    json_t *checks;
    int more_levels;    /* that would settle every open check, by estimate */
    const char *remedy; /* what would, where no number of levels can */
} stg_hearing;

/* Leaves a failed check open: it shows no fault, and about this many more levels would settle it.
 */
void stg_leave_open(stg_hearing *hearing, json_t *check, int more_levels, const char *why);
/* Appends the checks on plateaus and totals, and on how small a slip they would have shown. */
void stg_hear_limits(stg_hearing *hearing);
/* Appends the checks on the errors of single cells. */
void stg_hear_peaks(stg_hearing *hearing, const stg_problem *problem);

#endif
