/* The curves of a run or a convergence record, for plots of one case or of several. */
#ifndef STG_REPORTS_CURVES_H
#define STG_REPORTS_CURVES_H

#include "reports/study/view.h"

/* True if the record's levels keep the mesh, and halve the step. */
bool stg_refines_time(const json_t *record);
/* The key of what a level refines: "mean_h", or else "dt". */
const char *stg_size_key(const json_t *record);
/* Where a level has its errors: "errors", or "differences" in a record of self-convergence. */
const char *stg_errors_key(const json_t *record);
/* Adds a field's errors to the last series, against each level's value at `x_path`. */
void stg_plot_errors(stg_plot *plot, const json_t *record, const char *key, const char *x_path);
/* The same in any norm. */
void stg_plot_norm(stg_plot *plot, const json_t *record, const char *key, int norm,
                   const char *x_path);

/* True for a planar flow along a narrow box, of which a profile says everything. */
bool stg_run_is_strip(const json_t *run);
/* An empty plot with the axes of a run's profile. */
stg_plot stg_profile_plot(const char *title, const char *subtitle, const json_t *run,
                          const stg_shown_field *field);
/* Each adds a series, if the run has the data. */
void stg_plot_profile(stg_plot *plot, const json_t *run, const char *key, const char *label);
void stg_plot_exact(stg_plot *plot, const json_t *run, const char *key);

#endif
