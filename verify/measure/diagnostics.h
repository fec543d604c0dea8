/* The plateaus and totals of any solver's result, held against the exact ones. */
#ifndef STG_VERIFY_MEASURE_DIAGNOSTICS_H
#define STG_VERIFY_MEASURE_DIAGNOSTICS_H

#include "verify/measure/norms.h"
#include "verify/measure/tube.h"
#include "verify/measure/weak_solution.h"

extern const char *const stg_plateau_names[STG_PLATEAUS], *const stg_total_names[STG_TOTALS];

typedef struct {
    bool made;
    stg_signed_error plateau[STG_PLATEAUS], total[STG_TOTALS];
    stg_signed_error moment[STG_MOMENTS], fan[STG_FANS];
    stg_signed_error phase;       /* of a smooth flow: the relative error in time that fits best */
    stg_signed_error undisturbed; /* the largest relative error where no wave has arrived */
} stg_diagnostics;

/* Of a field: the solver wrote it, or means that give it, or did not write it at all. */
typedef enum { STG_WRITTEN, STG_CONVERTED, STG_DERIVED } stg_field_origin;

/* All that is measured on one mesh, and that a verdict can rest on. What is not known is NaN. */
typedef struct {
    double h;         /* (volume / cells)^(1/d), which orders use */
    double spacing;   /* the size of a cell along the flow, which theory's limits are stated in */
    double precision; /* the relative rounding of a value */
    double round_off; /* the relative error that the steps' rounding explains, if they are known */
    double drift_limit; /* the relative loss of energy that the run's own budget would show */
    stg_errors errors;
    stg_diagnostics diagnostics;
    stg_windows windows;
    stg_field_origin origin[STG_FIELDS];
    bool unmoved;  /* the result is known to be the initial data */
    double change; /* with no exact solution: the relative L1 distance from the initial data */
} stg_measurement;

stg_measurement stg_measurement_unknown(void);
bool stg_fills_its_box(const stg_result *result, int dimension);
/* For a result whose `exact` values are the initial data: true if it holds just those. */
bool stg_holds_its_start(const stg_problem *problem, const stg_result *result);
/* Sets the spacing, the precision, the diagnostics and the windows. */
stg_status stg_diagnose(const stg_problem *problem, const stg_result *result,
                        stg_measurement *measured, stg_error *error);

#endif
