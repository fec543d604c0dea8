/* The meshes and flows that experiments run on. */
#ifndef STG_CLAIMS_LADDER_H
#define STG_CLAIMS_LADDER_H

#include "verify/claims/trial.h"

/* Meshes whose cell size halves every few levels. More levels narrow a rate's interval. */
typedef struct {
    stg_shape_id shape;
    int levels, levels_to_halve;
    int32_t along;  /* cells along x on the first */
    int32_t across; /* cells along the other axes; 0 for as many as along x */
} stg_ladder;

/* By shape: long strips for shock tubes, and small cubes for what holds on every single mesh. */
extern const stg_ladder stg_strips[STG_SHAPES], stg_cubes[STG_SHAPES];

/* A catalogue problem, "Mach 3" or "reversed shock". NULL gives none. */
stg_problem_request stg_claim_problem(const char *name);
/* The trial's case for a problem on one level of a ladder. */
stg_case stg_ladder_case(const stg_trial *trial, const char *problem, const stg_ladder *ladder,
                         int level);

enum { STG_MAX_MEASURES = 3 };

/* Sets the values that it can measure on one case, which it may alter. */
typedef void stg_measure(stg_trial *trial, stg_case *spec, const void *context,
                         double values[STG_MAX_MEASURES]);

typedef struct {
    stg_curve of[STG_MAX_MEASURES];
} stg_curves;

/* Each value against the cell size, labelled with the problem and the shape. */
stg_curves stg_ladder_climb(stg_trial *trial, const char *problem, const stg_ladder *ladder,
                            stg_measure *measure, const void *context);

/* Values drawn afresh on every cell and face. rho and p spread over decades below their tops. */
typedef struct {
    double rho_decades, p_decades, p_top, speed;
} stg_roughness;

typedef struct {
    stg_mesh *mesh;
    stg_state state;
} stg_rough_gas;

/* Makes the case start from such a gas, in a unit box with walls on all sides or only along x. */
bool stg_rough_gas_create(stg_trial *trial, const stg_roughness *roughness, bool periodic_across,
                          stg_case *spec, stg_rough_gas *gas);
void stg_rough_gas_free(stg_rough_gas *gas);

#endif
