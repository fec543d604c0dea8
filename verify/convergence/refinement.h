/* The same case on a finer mesh. */
#ifndef STG_VERIFY_CONVERGENCE_REFINEMENT_H
#define STG_VERIFY_CONVERGENCE_REFINEMENT_H

#include "verify/case/case.h"

/*
 * With `factor` times the cells a side, and a given time step as much shorter. A strip gains cells
 * along x alone. A mesh from a file is subdivided, so its factor must be a power of 2.
 */
stg_case stg_case_refined(const stg_case *coarse, double factor, bool strip);

#endif
