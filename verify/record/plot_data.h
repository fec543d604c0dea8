/* What plots need of a run: its minima in time, a profile along its axis of symmetry, and a 2D
 * field. */
#ifndef STG_VERIFY_RECORD_PLOT_DATA_H
#define STG_VERIFY_RECORD_PLOT_DATA_H

#include "base/json.h"
#include "verify/run/run.h"

/* Adds "history", "sketch", "close_up", "profile", and "field" or "pictures", where they apply. */
void stg_add_plot_data(const stg_run *run, json_t *record);

#endif
