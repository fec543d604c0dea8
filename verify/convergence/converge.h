/* One case on finer and finer meshes, and the verdict on its errors. */
#ifndef STG_VERIFY_CONVERGENCE_CONVERGE_H
#define STG_VERIFY_CONVERGENCE_CONVERGE_H

#include "verify/case/case.h"

enum { STG_MAX_LEVELS = 24, STG_MAX_SEEDS = 64 };

typedef struct {
    int levels;
    int seeds;     /* meshes a level, drawn with the case's seed and those that follow it */
    bool strip;    /* only the cells along x are doubled, so the box of a planar problem narrows */
    double budget; /* seconds within which levels are added while the verdict is open; or 0 */
    int most_levels;  /* that the budget may reach, or 0 */
    double min_order; /* the order that the scheme claims, or NaN */
    /* Makes one mesh's record in place of stg_case_run, if not NULL. */
    stg_status (*solve)(const void *solver, const stg_case *spec, json_t **record,
                        stg_error *error);
    const void *solver;
} stg_refinement;

/*
 * Makes the record of `stagger converge` (docs/formats.md), the case being the coarsest level. A
 * wrong order or a run that breaks down still returns STG_OK: the record's checks say so.
 */
stg_status stg_converge(const stg_case *coarsest, const stg_refinement *refinement, json_t **record,
                        stg_error *error);

#endif
