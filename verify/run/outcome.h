/* What is measured on a run's last state. */
#ifndef STG_VERIFY_OUTCOME_H
#define STG_VERIFY_OUTCOME_H

#include "base/pool.h"
#include "verify/case/setup.h"
#include "verify/measure/result.h"

enum { STG_MAX_RESIDUAL_MAPS = 32 };

typedef struct {
    const stg_setup *setup; /* whose state is the last one */
    stg_means exact;        /* all NULL without an exact solution */
    /* Each check's worst residual by cell, if they were kept. */
    const char *map_name[STG_MAX_RESIDUAL_MAPS];
    double *map[STG_MAX_RESIDUAL_MAPS];
    int maps;
    stg_pool pool; /* holds the means and the maps */
} stg_outcome;

static inline double stg_state_pressure(const stg_state *state, int32_t cell)
{
    return state->p ? state->p[cell]
                    : (double)stg_eos_pressure(&state->gas, state->rho[cell], state->e[cell]);
}

/* The mean of a face field over a cell's faces. On MAC, each component has two of them. */
void stg_mean_velocity(const stg_setup *setup, const double *u, int32_t cell, double mean[3]);
/* A cell of the state of `source`, which is an stg_setup, with its mean velocity. */
stg_cell_value stg_setup_cell(const void *source, size_t index);

/* Finds the exact means, and adds the errors, norms and digest to the record. */
stg_status stg_outcome_measure(stg_outcome *outcome, json_t *record, stg_error *error);
/* Adds "profile" and "field" to the record, where they apply. */
void stg_outcome_plot_data(const stg_outcome *outcome, json_t *record);
stg_status stg_outcome_write_vtk(const stg_outcome *outcome, const char *path, stg_error *error);

#endif
