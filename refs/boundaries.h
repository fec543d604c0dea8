/*
 * Whether an exact solution suits the boundary. Each sets has_exact and steady_outside, and refuses
 * a user's formulas that claim to be a solution there and are not.
 */
#ifndef STG_REFS_BOUNDARIES_H
#define STG_REFS_BOUNDARIES_H

#include "refs/flow.h"

/* Also chooses the sides of the box. */
stg_status stg_settle_box(stg_problem *problem, stg_error *error);
stg_status stg_settle_mesh(stg_problem *problem, const stg_mesh *mesh, stg_error *error);

#endif
