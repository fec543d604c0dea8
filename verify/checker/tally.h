/* The worst residual of one check, in epsilons, and where it was met. */
#ifndef STG_CHECKER_TALLY_H
#define STG_CHECKER_TALLY_H

#include "meshes/sweep/lanes.h"
#include "verify/measure/round_off.h"

/* A balance in each lane: the sum of its terms, and the sum of their sizes. */
typedef struct {
    stg_lanes sum, size;
} stg_balance;

typedef struct {
    double worst; /* infinite after a NaN */
    stg_place place;
    int64_t checked;
    stg_real threshold; /* a residual at or below it cannot be a new worst */
    float *map[2];      /* if not NULL, the worst by cell and by face */
} stg_tally;

/* `first` is the place of lane 0. */
void stg_tally_add(stg_tally *tally, stg_place first, int count, const stg_real *sum,
                   const stg_real *size);
/* Starts one thread's tally of a step from the total so far. */
stg_tally stg_tally_fork(const stg_tally *total);
/* The result does not depend on how the places were shared among threads. */
void stg_tally_join(stg_tally *total, const stg_tally *part);

#endif
