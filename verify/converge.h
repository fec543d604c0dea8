/* One case on finer and finer meshes, and the orders at which its errors fall. */
#ifndef STG_VERIFY_CONVERGE_H
#define STG_VERIFY_CONVERGE_H

#include "verify/case.h"

enum { STG_MAX_LEVELS = 24, STG_MAX_SEEDS = 64 };

typedef struct {
    int levels;
    int seeds;  /* meshes a level, drawn with the case's seed and those that follow it */
    bool strip; /* only the cells along x are doubled, so the box of a planar problem narrows */
} stg_refinement;

/*
 * Makes the record of `stagger converge` (docs/formats.md), the case being the coarsest level. A
 * wrong order or a run that breaks down still returns STG_OK: the record's checks say so.
 */
stg_status stg_converge(const stg_case *coarsest, const stg_refinement *refinement, json_t **record,
                        stg_error *error);

#endif
