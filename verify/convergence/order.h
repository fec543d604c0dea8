/* The order of convergence: the slope of log error on log h. */
#ifndef STG_VERIFY_CONVERGENCE_ORDER_H
#define STG_VERIFY_CONVERGENCE_ORDER_H

#include <stdbool.h>

enum { STG_MAX_ORDER_SAMPLES = 2048, STG_MAX_ORDER_LEVELS = 64, STG_JUDGED_LEVELS = 3 };

/* One mesh. Levels count from 0, the coarsest, and several meshes may share one. */
typedef struct {
    int level;
    double h, error;
} stg_order_sample;

/* What cannot be had from the samples is NaN. */
typedef struct {
    int levels;
    double value, low, high; /* the least-squares slope and Student's 95% interval for it */
    double finest;           /* the slope over the three finest levels */
    double last;             /* and between the last two */
    double local[STG_MAX_ORDER_LEVELS]; /* by level: the slope from the level before */
    bool round_off;                     /* the last level's errors are all at round-off */
    bool asymptotic; /* the slopes from each level to the next agree within 0.1 */
} stg_order;

/*
 * Samples come in order of level. Each level is one point of the fit, at its geometric means. An
 * error of at most `round_off` is taken for rounding.
 */
stg_order stg_order_fit(const stg_order_sample *samples, int count, double round_off);

/* The order between two levels: log(error ratio) / log(h ratio). */
double stg_order_between(double coarse_h, double coarse_error, double fine_h, double fine_error);

#endif
