/* One case on finer and finer meshes or steps, and the verdict on its errors. */
#ifndef STG_VERIFY_CONVERGENCE_CONVERGE_H
#define STG_VERIFY_CONVERGENCE_CONVERGE_H

#include "verify/convergence/plan.h"
#include "verify/convergence/verdict.h"
#include "verify/run/run.h"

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
    bool integrated;     /* as stg_differences_are_integrated */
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
