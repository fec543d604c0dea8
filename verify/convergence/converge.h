/* One case on finer and finer meshes or steps, and the verdict on its errors. */
#ifndef STG_VERIFY_CONVERGENCE_CONVERGE_H
#define STG_VERIFY_CONVERGENCE_CONVERGE_H

#include "verify/convergence/verdict.h"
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
    /* Runs one mesh in place of stg_case_run, if not NULL. */
    stg_status (*solve)(const void *solver, const stg_case *spec, stg_run **run, stg_error *error);
    const void *solver;
} stg_refinement;

/* One of a level's meshes. */
typedef struct {
    uint32_t seed;
    double largest_diameter;
    uint64_t digest;
    bool completed;
    stg_errors errors;
} stg_level_mesh;

/*
 * A level is the run on its first mesh, made to stand for all its meshes: the errors and the
 * largest diameter are their geometric means, and the minima, the drift and the checks are their
 * worst.
 */
typedef struct {
    stg_run *run;
    stg_errors differences; /* from the level before, if the study goes by differences */
    stg_level_mesh *mesh;   /* by seed */
} stg_study_level;

typedef struct {
    int levels, seeds, norm;
    stg_study_level level[STG_MAX_LEVELS];
    bool in_time;
    bool by_differences; /* in time, or no exact solution holds for the problem and the gas law */
    stg_checks checks;
    stg_assessment assessment;
} stg_convergence;

/*
 * The case is the coarsest level. A wrong order or a run that breaks down still gives STG_OK: the
 * checks say so. Call stg_convergence_free whatever it returns.
 */
stg_status stg_converge(const stg_case *coarsest, const stg_refinement *refinement,
                        stg_convergence *study, stg_error *error);
void stg_convergence_free(stg_convergence *study);

#endif
