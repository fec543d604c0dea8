/* What a checker is asked to judge. */
#ifndef STG_CHECKER_SETTINGS_H
#define STG_CHECKER_SETTINGS_H

#include <stdint.h>

#include "scheme/choice.h"

typedef struct {
    /* The choices whose definitions are also checked, by kind. All NULL for the paper's class. */
    const char *defined[STG_KINDS];
    bool foreign_gas; /* the gas law is not the trace's eos, and only the scheme knows it */
    uint32_t seed;
    int threads;
    bool forced;        /* something changes the state between steps */
    bool residual_maps; /* keep every cell's worst residuals */
} stg_checker_settings;

typedef struct stg_checker stg_checker;

/* The least share that was left of each sufficient condition on the time step. */
typedef struct {
    bool known; /* only the explicit step has these conditions; else both are NaN */
    double remainder, positivity;
} stg_margins;

#endif
