/*
 * The budgets of a run: what the domain holds of mass, momentum and energy, less what came in
 * through its boundary or by forcing. The totals are taken from the fields, not from the scheme's
 * sums. Boundary faces count as outside for momentum, and far-field faces for kinetic energy too.
 */
#ifndef STG_SIMULATION_BUDGET_H
#define STG_SIMULATION_BUDGET_H

#include "verify/checker/step.h"
#include "verify/run/simulation/summary.h"

enum {
    STG_BUDGET_MASS,
    STG_BUDGET_ENERGY,
    STG_BUDGET_MOMENTUM,
    STG_BUDGET_KINETIC = STG_BUDGET_MOMENTUM + 3,
    STG_BUDGET_SUMS
};

typedef struct {
    long double
        of[STG_BUDGET_SUMS]; /* STG_BUDGET_KINETIC is that of every face, and has no budget */
} stg_budget_sums;

typedef struct {
    stg_budget_sums start, gained;
    stg_budget_sums traffic; /* the sum of the gains' sizes */
} stg_budget;

/* `level` is the newest one. */
stg_budget_sums stg_budget_totals(const stg_step_trace *trace, const stg_level *level);
/* These two add the parts of those totals: what some cells hold, and what a time scheme keeps. */
void stg_budget_count_cells(const stg_step_trace *trace, const stg_level *level,
                            const stg_cell_batch *cells, stg_budget_sums *totals);
void stg_budget_count_stored(const stg_step_trace *trace, const stg_level *level,
                             stg_budget_sums *totals);
/* Books what crossed the boundary in the trace's step. */
void stg_budget_step(stg_budget *budget, const stg_step_trace *trace);
/* Books a change that was made between two steps. */
void stg_budget_add_forcing(stg_budget *budget, const stg_budget_sums *before,
                            const stg_budget_sums *after);
/* Sets the drift and the kinetic energies. */
void stg_budget_report(const stg_budget *budget, const stg_budget_sums *end,
                       stg_run_summary *summary);

#endif
