/* Puts a case file's formulas into the Euler equations. */
#ifndef STG_REFS_CASE_SMOOTH_H
#define STG_REFS_CASE_SMOOTH_H

#include "refs/case/samples.h"

/* "mass", "x-momentum" and so on. */
extern const char *const stg_equation_names[STG_UNKNOWNS];

/*
 * Derives the residuals. Refuses an exact solution that leaves one, and a forcing that is not
 * finite. Sets a smooth flow's feature size.
 */
stg_status stg_test_smooth_parts(stg_problem *problem, const stg_samples *samples,
                                 stg_error *error);

#endif
