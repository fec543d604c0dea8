/* The order of convergence: the slope of log error on log h, and what it says about a scheme. */
#ifndef STG_VERIFY_ORDER_H
#define STG_VERIFY_ORDER_H

#include <stdbool.h>

#include "verify/json.h"

enum { STG_MAX_ORDER_SAMPLES = 2048 };

/* One mesh. Levels count from 0, the coarsest, and several meshes may share one. */
typedef struct {
    int level;
    double h, error;
} stg_order_sample;

/* What cannot be had from the samples is NaN. */
typedef struct {
    int levels;
    double value, low, high; /* the least-squares slope and Student's 95% interval for it */
    double finest;           /* the slope between the last two levels */
    bool round_off;          /* the last level's errors are all at round-off */
    bool asymptotic;         /* the slope has settled: it is alike at both ends of the range */
} stg_order;

/* Samples come in order of level. An error of at most `round_off` is taken for rounding. */
stg_order stg_order_fit(const stg_order_sample *samples, int count, double round_off);

/* {value, low, high, finest, expected, round_off, asymptotic} */
json_t *stg_order_json(const stg_order *order, double expected);

/*
 * Appends the checks NAME and NAME-finest: that the fitted order, and the order between the last
 * two levels, are no further below `expected` than docs/convergence.md allows. An error at
 * round-off passes. Fewer than three levels fail.
 */
void stg_order_judge(json_t *checks, const char *name, const stg_order *order, double expected);

#endif
