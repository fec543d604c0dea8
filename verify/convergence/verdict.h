/* The judge of `converge` and `grade`: do these levels tend to the exact solution? */
#ifndef STG_VERIFY_CONVERGENCE_VERDICT_H
#define STG_VERIFY_CONVERGENCE_VERDICT_H

#include "base/json.h"
#include "refs/facts.h"

typedef struct {
    double min_order; /* the order that the solver claims, or NaN for what theory expects */
    int least_levels; /* fewer are inconclusive: 2 or 3 */
    bool whole_gas;   /* a pass needs rho, u and p, whatever the flow */
} stg_standard;

/*
 * `results` is an array of records in any order, each with "errors" and "scales" by field, and what
 * stg_survey adds. Those whose spacings agree within 10% are one level. Appends to the record's
 * "checks", and sets its "orders", its "verdict" and, if that is inconclusive, "settle". If the
 * record's "reference" is "next level", the errors are differences between levels.
 */
stg_status stg_judge(const stg_problem *problem, const json_t *results,
                     const stg_standard *standard, json_t *record, stg_error *error);

#endif
