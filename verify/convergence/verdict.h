/* The judge of `converge` and `grade`: do these levels tend to the exact solution? */
#ifndef STG_VERIFY_CONVERGENCE_VERDICT_H
#define STG_VERIFY_CONVERGENCE_VERDICT_H

#include "verify/convergence/order.h"
#include "verify/convergence/standard.h"
#include "verify/measure/check.h"
#include "verify/measure/diagnostics.h"

typedef struct {
    stg_verdict verdict;
    bool has_order[STG_FIELDS];
    stg_order order[STG_NORMS][STG_FIELDS];
    double expected[STG_FIELDS]; /* the L1 order of a first-order scheme, or NaN */
    double distance; /* of the limit from the exact solution, at most, over the ranges; or NaN */
    /* If the verdict is inconclusive: what would settle it, and how many levels, if any can. */
    stg_phrase settle;
    int more_levels;
} stg_assessment;

/* The name of the check on a field's order, such as order-rho or order-rho-l2-last. */
stg_phrase stg_order_check_name(const char *field, int norm, bool last);

/* No order shows over a step of less than 10%. */
static inline bool stg_is_finer_level(double spacing, double than)
{
    return spacing < 0.9 * than;
}

/*
 * The measurements come in any order. Those whose spacings agree within 10% are one level. Appends
 * to the checks, and the verdict is on all of them.
 */
stg_status stg_judge(const stg_problem *problem, const stg_measurement *measured, int count,
                     const stg_standard *standard, stg_checks *checks, stg_assessment *assessment,
                     stg_error *error);

#endif
