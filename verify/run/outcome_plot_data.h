/* What plots need of a last state: a profile along its axis of symmetry, and a 2D field. */
#ifndef STG_VERIFY_OUTCOME_PLOT_DATA_H
#define STG_VERIFY_OUTCOME_PLOT_DATA_H

#include "verify/case/setup.h"
#include "verify/measure/result.h"

/*
 * As stg_outcome_plot_data, for another solver's result. There is a field only if `on_mesh`, which
 * says that cell k is cell k of the setup's mesh. `exact_rho` is by cell, or NULL.
 */
void stg_result_plot_data(const stg_setup *setup, const stg_result *result, bool on_mesh,
                          const double *exact_rho, json_t *record);

#endif
