/* What is watched over all the steps of a run, in numbers that suit any precision. */
#ifndef STG_VERIFY_RUN_SIMULATION_SUMMARY_H
#define STG_VERIFY_RUN_SIMULATION_SUMMARY_H

#include "verify/checker/settings.h"
#include "verify/measure/check.h"

typedef struct {
    double rho, e, R; /* NaN if any value is not finite */
    double margin;    /* positive if a gas law other than the ideal one admits every state */
} stg_minima;

/* The relative change in each total that neither the boundary nor a forcing explains. */
typedef struct {
    double mass, momentum, energy;
} stg_drift;

/* Each level of checking includes those before it (docs/checks.md). */
typedef enum {
    STG_FOR_POSITIVITY,
    STG_FOR_BUDGETS,
    STG_FOR_CONSERVATION,
    STG_FOR_IDENTITIES,
    STG_FOR_DEFINITIONS
} stg_checked_for;

typedef struct {
    stg_minima lowest;
    stg_drift drift;
    double kinetic_start, kinetic_end;
    stg_margins margins;
    stg_checked_for checked_for;
} stg_run_summary;

#endif
