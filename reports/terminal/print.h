/* Tables for the terminal, each made from a record alone. */
#ifndef STG_REPORTS_TERMINAL_PRINT_H
#define STG_REPORTS_TERMINAL_PRINT_H

#include "verify/record/check.h"
#include "verify/record/measurement.h"
#include "verify/record/query.h"

void stg_print_claims(const json_t *record);
void stg_print_run(const json_t *record);
void stg_print_convergence(const json_t *record);
void stg_print_grading(const json_t *record);
void stg_print_gci(const json_t *record);
void stg_print_mesh(const json_t *record);
void stg_print_exact(const json_t *record);
void stg_print_list(const json_t *record);
void stg_print_conformance(const json_t *record);
void stg_print_report(const json_t *record);
void stg_print_night(const json_t *record);
void stg_print_comparison(const json_t *record);
void stg_print_baseline(const json_t *record);

/* Parts of those. */
#define STG_SELF_CONVERGENCE                                                                 \
    "\nThis case has no exact solution, so it is judged by self-convergence. A pass shows\n" \
    "that the levels tend to one limit, not that it is the right one."
/* Of `converge` and `grade`, with what it means. */
void stg_print_verdict(const json_t *record);
void stg_print_checks(const json_t *checks);
void stg_print_first_break(const json_t *found);
void stg_print_departures(const json_t *departures);

#endif
