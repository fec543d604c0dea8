/* The scheme and its checker on one mesh, behind an interface that is the same in any precision. */
#ifndef STG_SIMULATION_SIMULATION_H
#define STG_SIMULATION_SIMULATION_H

#include "verify/case/setup.h"
#include "verify/run/simulation/summary.h"

typedef struct stg_simulation stg_simulation;

/* Starts from the set-up's state. The set-up must outlive the simulation. */
stg_status stg_simulation_create(const stg_setup *setup, stg_simulation **simulation,
                                 stg_error *error);
void stg_simulation_free(stg_simulation *simulation);

/* Each step is these calls, in this order. The first takes the time at its start. */
stg_status stg_simulation_drive_before(stg_simulation *simulation, double time, stg_error *error);
stg_status stg_simulation_step(stg_simulation *simulation, stg_error *error);
/* The last step, for verify/checker/checker.h. Its choices are there only if the case needs them.
 */
struct stg_step_trace *stg_simulation_trace(stg_simulation *simulation);
void stg_simulation_check(stg_simulation *simulation);

/* Those of the new level. R is infinite before the first step. */
stg_minima stg_simulation_watch(stg_simulation *simulation);
/* Adds the rest of the step's forcing, and brings the far field to the new time. */
void stg_simulation_drive_after(stg_simulation *simulation, double time);

/* True if R, rho or e has lost its sign, though a short enough step should have kept it. */
bool stg_simulation_lost_a_sign(const stg_simulation *simulation);
/* Over the steps so far. They are known only with a checker. */
stg_margins stg_simulation_margins(const stg_simulation *simulation);
double stg_simulation_mean_remainder(const stg_simulation *simulation);
double stg_simulation_pressure(const stg_simulation *simulation, int32_t cell);
/* max |u| + max c of the new level. */
double stg_simulation_speed(const stg_simulation *simulation);
/* Fills the arrays of the state from the new level. */
stg_status stg_simulation_state(const stg_simulation *simulation, stg_state *state,
                                stg_error *error);

/* Sums the run up, and appends its checks. */
stg_run_summary stg_simulation_report(const stg_simulation *simulation, stg_checks *checks);
/* As stg_checker_map. */
const char *stg_simulation_map(const stg_simulation *simulation, int index, double *by_cell);

#endif
