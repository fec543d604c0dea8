/* One view of any solution, ours or another solver's. All that is measured is measured on it. */
#ifndef STG_VERIFY_MEASURE_RESULT_H
#define STG_VERIFY_MEASURE_RESULT_H

#include <math.h>

#include "refs/facts.h"

typedef struct {
    double rho, u[3], p, e;
} stg_primitives;

/* A cell, or a point with the volume that it stands for. */
typedef struct {
    double x[3], volume; /* of a radial profile: (r, 0, 0), and the shell's volume */
    stg_primitives value, exact;
    double to_middle[3]; /* from x to the mean of the corners, where the two are known to differ */
    bool lacks_u[3];     /* the components that a face of the MAC layout does not hold */
    int line;            /* where a text file gives it; else its row, from 1 */
} stg_cell_value;

/* One solver's values on one mesh, at the problem's final time. */
typedef struct stg_result {
    size_t count;
    stg_cell_value (*cell)(const void *source, size_t index); /* a missing field is NaN */
    const void *source;
    /* If the velocity lives on faces, its errors are measured on their dual cells. Else 0 and NULL.
     */
    size_t faces;
    stg_cell_value (*face)(const void *source, size_t index);
    /* With faces: as `cell`, but quicker for leaving out the centre and the velocities. */
    stg_cell_value (*scalars)(const void *source, size_t index);
    bool has[STG_FIELDS];
    stg_box box;       /* the bounds of the cells, which need not be the problem's */
    double spacing;    /* the size of a cell, along the flow if that is planar */
    double precision;  /* the relative rounding of a value: 5e-6 for six printed digits */
    bool from_means;   /* the solver is known to have started from the exact means */
    bool may_be_means; /* its rows are graded as points only for want of cells */
    bool in_energy;    /* it was given e, not p, and gave back e */
} stg_result;

static inline stg_primitives stg_primitives_unknown(void)
{
    return (stg_primitives){NAN, {NAN, NAN, NAN}, NAN, NAN};
}

static inline stg_gas stg_gas_of(const stg_primitives *w)
{
    return (stg_gas){w->rho, {w->u[0], w->u[1], w->u[2]}, w->p};
}

static inline stg_primitives stg_primitives_of(const stg_gas *gas, const stg_eos *eos)
{
    return (stg_primitives){
        gas->rho, {gas->u[0], gas->u[1], gas->u[2]}, gas->p, stg_internal_energy(gas, eos)};
}

/* For u, its component along the first axis. */
static inline double stg_field_of(const stg_primitives *gas, stg_field field)
{
    const double of[STG_FIELDS] = {gas->rho, gas->u[0], gas->p, gas->e};
    return of[field];
}

/* For u, the length of the difference. */
static inline long double stg_field_distance(const stg_primitives *a, const stg_primitives *b,
                                             stg_field field)
{
    if (field != STG_U)
        return fabs(stg_field_of(a, field) - stg_field_of(b, field));
    long double squared = 0;
    for (int c = 0; c < 3; c++) {
        const long double difference = a->u[c] - b->u[c];
        squared += difference * difference;
    }
    return sqrtl(squared);
}

#endif
