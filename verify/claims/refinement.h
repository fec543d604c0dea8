/* The meshes and flows that experiments run on. */
#ifndef STG_VERIFY_CLAIMS_REFINEMENT_H
#define STG_VERIFY_CLAIMS_REFINEMENT_H

#include "verify/claims/trial.h"

/* Meshes whose cell size halves every few levels. More levels narrow a rate's interval. */
typedef struct {
    stg_shape_id shape;
    int levels, levels_to_halve;
    int32_t along;  /* cells along x on the first */
    int32_t across; /* cells along the other axes; 0 for as many as along x */
} stg_claim_levels;

/* By shape: long strips for shock tubes, and small cubes for what holds on every single mesh. */
extern const stg_claim_levels stg_strips[STG_SHAPES], stg_cubes[STG_SHAPES];

/* A catalogue problem, "Mach 3" or "reversed shock". NULL gives none. */
stg_problem_request stg_claim_problem(const char *name);
/* The trial's case for a problem, on one of the levels. */
stg_case stg_level_case(const stg_trial *trial, const char *problem, const stg_claim_levels *levels,
                        int level);

/* Values that are measured on each level of a refinement study. */
typedef struct {
    const stg_claim_quantity
        *of[STG_MAX_MEASURES]; /* what each value is; NULL if it is not judged */
    stg_watch *watch;
    /* Sets the notes' values, and may alter the case. If NULL, the case is run and watched. */
    void (*measure)(stg_trial *trial, stg_case *spec, stg_notes *notes);
    const void *context; /* of the notes */
    const char *label;   /* stands before the shape's name, in place of the problem's */
} stg_experiment;

/* Judges each value against the cell size, and returns the curve of the first. */
stg_curve stg_refine(stg_trial *trial, const char *problem, const stg_claim_levels *levels,
                     const stg_experiment *experiment);
/* Refines the strips of every shape, or for a control those of quadrilaterals. */
void stg_refine_strips(stg_trial *trial, const char *problem, const stg_experiment *experiment);

#endif
