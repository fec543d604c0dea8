/* What theory expects of a right scheme on each problem. docs/convergence.md gives the reasons. */
#ifndef STG_VERIFY_CONVERGENCE_EXPECTATION_H
#define STG_VERIFY_CONVERGENCE_EXPECTATION_H

#include "refs/facts.h"

/* What a first-order scheme achieves in one field. */
typedef struct {
    double least_order; /* the expected order less its allowance */
    bool erratic;       /* the error may rise from one level to the next, though it tends to 0 */
    bool may_linger;    /* a low order may last over many levels, and so shows no fault */
    bool constant;      /* the exact field is, so its error says nothing of a claimed order */
    const char *excuse; /* why no order means anything here, or NULL */
    const char *unresolved; /* why the order may yet be low on cells of this size, or NULL */
    double bound;           /* on the L1 error, where theory gives that and no order; else NaN */
} stg_expectation;

/* On cells of size h, and on finer ones. */
stg_expectation stg_expect(const stg_problem *problem, stg_field field, double h);
/* Of the differences between levels: between steps of this order, or with 0 between meshes. */
stg_expectation stg_expect_of_differences(int time_order);
/* What a field is computed beside, and so shares its rounding with: a liquid's p has p_inf. */
double stg_rounded_with(const stg_problem *problem, stg_field field);
/* The L1 order of a first-order scheme. NaN where theory promises none. */
double stg_expected_order(const stg_problem *problem, stg_field field);

#endif
