/* From a case to its problem, mesh, initial state and time step. */
#ifndef STG_VERIFY_CASE_SETUP_H
#define STG_VERIFY_CASE_SETUP_H

#include "verify/case/choices.h"

typedef struct {
    stg_case asked;
    stg_case spec; /* with the defaults that apply to it settled */
    const stg_choice *chosen[STG_KINDS];
    stg_dual_kind dual_cells;
    bool foreign_gas;     /* the gas law is a user's, so that only a forced flow is exact */
    uint64_t origin;      /* a hash of the state that was given, or 0 */
    stg_problem *problem; /* NULL for a run from a state alone */
    const stg_mesh *mesh;
    stg_mesh *own_mesh;
    stg_regularity regularity;
    stg_state state;
    double dt;
    int64_t steps;
    double end;           /* the time after the last step */
    double means_seconds; /* spent on the initial means */
    double guess;         /* the bound on |u| + c that dt rests on, if it is only a guess; else 0 */
    double speed;         /* that dt rests on; 0 if the step was given, or is the state's */
    int halvings;         /* of the usual step, to keep the signs of R, rho and e */
} stg_setup;

/* Refuses what is wrong with the case, as far as that shows without building anything. */
stg_status stg_setup_accepts(const stg_case *spec, stg_error *error);
/*
 * Makes the case's problem and its mesh, and gives the case the problem's cells if it has none. The
 * caller frees both, even on failure.
 */
stg_status stg_case_pose(stg_case *spec, stg_problem **problem, stg_mesh **mesh, stg_error *error);
/* Call stg_setup_free whatever it returns. */
stg_status stg_setup_create(const stg_case *spec, stg_setup *setup, stg_error *error);
void stg_setup_free(stg_setup *setup);
/* Chooses dt and the number of steps, once the set-up has its state. */
stg_status stg_setup_choose_step(stg_setup *setup, stg_error *error);
/* Chooses dt and the number of steps again, for a higher guess of the speed. */
stg_status stg_setup_slow_down(stg_setup *setup, double speed_met, stg_error *error);
/* The same, for a step that is halved this many more times. */
stg_status stg_setup_halve_step(stg_setup *setup, int halvings, stg_error *error);
/* True if the problem has an exact solution with the case's gas law. */
bool stg_setup_has_exact(const stg_setup *setup);
/* The means of the problem at a time, with e by the case's gas law. `p` may be NULL. */
stg_status stg_setup_means(const stg_setup *setup, double time, stg_means *means, stg_error *error);
/* e of the problem's gas at a point, by the case's gas law. */
double stg_setup_energy(const stg_setup *setup, const stg_gas *gas);
/* The size of a cell along the flow, or of the most distorted one. NaN without a problem. */
double stg_setup_spacing(const stg_setup *setup);
/* The time after `steps` steps. */
double stg_setup_time(const stg_setup *setup, int64_t steps);

#endif
