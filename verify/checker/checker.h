/* Judges steps from their traces. It uses the mesh and no formula of scheme/. */
#ifndef STG_CHECKER_CHECKER_H
#define STG_CHECKER_CHECKER_H

#include "verify/checker/settings.h"
#include "verify/checker/step.h"
#include "verify/measure/check.h"

/* The mesh must outlive the checker. `like` has the form and the dual mesh of the steps to come. */
stg_status stg_checker_create(const stg_mesh *mesh, const stg_step_trace *like,
                              const stg_checker_settings *settings, stg_checker **checker,
                              stg_error *error);
void stg_checker_free(stg_checker *checker);
/* Give it every step of a run, in order. */
void stg_checker_step(stg_checker *checker, const stg_step_trace *trace);

/* Appends a check for each residual, in epsilons. */
void stg_checker_report(const stg_checker *checker, stg_checks *checks);
bool stg_checker_found_negative_R(const stg_checker *checker);
stg_margins stg_checker_margins(const stg_checker *checker);
/* The name of check `index`, or NULL past the last; and each cell's worst residual in it. */
const char *stg_checker_map(const stg_checker *checker, int index, double *by_cell);

#endif
