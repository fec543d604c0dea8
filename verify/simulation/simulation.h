/* The scheme and its checker on one mesh, behind an interface that is the same in any precision. */
#ifndef STG_SIMULATION_SIMULATION_H
#define STG_SIMULATION_SIMULATION_H

#include "verify/case.h"
#include "verify/round_off.h"
#include "verify/state.h"

typedef struct stg_simulation stg_simulation;

/* The name and summary of variant `index`. False past the last one. */
bool stg_variant_entry(int index, const char **name, const char **summary);
bool stg_variant_may_give_negative_R(int index);
/* Refuses a variant or a source that scheme/ does not have. */
stg_status stg_simulation_accepts(const stg_case *spec, stg_error *error);

/*
 * The case's viscosity and threads must be settled. The problem, which may be NULL, gives the
 * forcing and the far field. It and the mesh must outlive the simulation; the state need not.
 */
stg_status stg_simulation_create(const stg_case *spec, const stg_mesh *mesh,
                                 const stg_problem *problem, const stg_state *initial, double dt,
                                 stg_simulation **simulation, stg_error *error);
void stg_simulation_free(stg_simulation *simulation);

/* Each step is these calls, in this order. */
void stg_simulation_step(stg_simulation *simulation);
/* The last step, for verify/checker/checker.h. Its choices are there only if the case needs them.
 */
struct stg_step_trace *stg_simulation_trace(stg_simulation *simulation);
void stg_simulation_check(stg_simulation *simulation);

typedef struct {
    double rho, e, R; /* NaN if any value is not finite */
} stg_minima;

/* Those of the new level. R is infinite before the first step. */
stg_minima stg_simulation_watch(stg_simulation *simulation);
/* Adds the forcing over the step just taken, and brings the far field to the new time. */
void stg_simulation_drive(stg_simulation *simulation, double time);

/* max |u| + max c of the new level. */
double stg_simulation_speed(const stg_simulation *simulation);
/* The new level's mass, and its internal energy plus the old level's kinetic energy. */
void stg_simulation_totals(const stg_simulation *simulation, long double *mass,
                           long double *energy);
/* Fills the arrays of the state from the new level. */
void stg_simulation_state(const stg_simulation *simulation, stg_state *state);

/* Adds "min", and "margins" where known, to the record, and appends the checks of the whole run. */
void stg_simulation_report(const stg_simulation *simulation, json_t *record, json_t *checks);
/* As stg_checker_map. */
const char *stg_simulation_map(const stg_simulation *simulation, int index, double *by_cell);

#endif
