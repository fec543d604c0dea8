/* Any solver's result, and what is measured on it. */
#ifndef STG_VERIFY_MEASURE_RESULT_H
#define STG_VERIFY_MEASURE_RESULT_H

#include "refs/facts.h"

/* A cell, or a point with the volume that it stands for. A field that is missing is NaN. */
typedef struct {
    double x[3], volume; /* of a radial profile: (r, 0, 0), and the shell's volume */
    stg_gas gas;
} stg_cell_value;

/* One solver's values on one mesh, at the problem's final time. */
typedef struct stg_result {
    size_t count;
    stg_cell_value (*cell)(const void *source, size_t index);
    const void *source;
    stg_box box;      /* the bounds of the cells, which need not be the problem's */
    double spacing;   /* the size of a cell, along the flow if that is planar */
    double precision; /* the relative rounding of a value: 5e-6 for six printed digits */
    bool from_means;  /* the solver is known to have started from the exact means */
    bool in_energy;   /* it was given e, not p, and gave back e */
} stg_result;

/* One plateau or total. Its error is signed, and tends to 0 if the solver is right. */
typedef struct {
    double error;
    double scale;     /* how much the quantity varies across the flow */
    double noise;     /* what rounding and sampling explain */
    double tolerance; /* what a right solver might show on this mesh, though it need not */
    double per_leak;  /* the error that the loss of all the energy would leave */
    double per_time, per_gamma; /* the error that a unit relative slip in either would leave */
} stg_signed_error;

#endif
