/* The levels of a refinement study, as far as they can be known before any is run. */
#ifndef STG_VERIFY_CONVERGENCE_PLAN_H
#define STG_VERIFY_CONVERGENCE_PLAN_H

#include "verify/run/run.h"

enum { STG_MAX_LEVELS = 24, STG_MAX_SEEDS = 64 };

typedef struct {
    int levels;
    int seeds;     /* meshes a level, drawn with the case's seed and those that follow it */
    bool strip;    /* only the cells along x are doubled, so the box of a planar problem narrows */
    bool in_time;  /* the mesh stays, and only the step is halved */
    double budget; /* seconds within which levels are added while the verdict is open; or 0 */
    int most_levels;  /* that the budget may reach, or 0 */
    double min_order; /* the order that the scheme claims, or NaN */
    int norm;         /* in which it claims it */
    double within;    /* as in stg_standard */
    /* Runs one mesh in place of stg_case_run, if not NULL. */
    stg_status (*solve)(const void *solver, const stg_case *spec, stg_run **run, stg_error *error);
    const void *solver;
    const char *const *meshes; /* a file for each level, in any order; or NULL */
    /* Is told of each level, from 0, as it ends; or NULL. */
    void (*level_ended)(void *listener, int level, const stg_run *run);
    void *listener;
} stg_refinement;

typedef struct {
    const char *path;
    int32_t cells;
    double h;
} stg_listed_mesh;

typedef struct {
    const stg_refinement *refinement;
    stg_case coarsest;
    stg_problem *problem;                   /* on the coarsest mesh */
    stg_listed_mesh listed[STG_MAX_LEVELS]; /* coarsest first, if the refinement has files */
    int dimension;
    double cells, steps; /* of the coarsest level */
    double speed_growth; /* from one level to the next, of the speed that sets the step */
    const stg_choice *chosen[STG_KINDS];
} stg_level_plan;

/* Refuses at once what a later level would. The caller frees the problem, even on failure. */
stg_status stg_plan_levels(const stg_case *coarsest, const stg_refinement *refinement,
                           stg_level_plan *plan, stg_error *error);
stg_case stg_planned_case(const stg_level_plan *plan, int level);
/* Refuses a level, from 0, that would pass a limit on cells or steps. */
stg_status stg_level_fits(const stg_level_plan *plan, int level, stg_error *error);

#endif
