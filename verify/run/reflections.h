/* A far field prescribes u, so it reflects any wave that it was not told of. This notices one. */
#ifndef STG_VERIFY_RUN_REFLECTIONS_H
#define STG_VERIFY_RUN_REFLECTIONS_H

#include "verify/run/simulation/simulation.h"

typedef struct {
    /* By far-field face: the first pressure in its cell, or NaN if it is not watched. Or NULL. */
    double *first;
    double limit;     /* on the change in that pressure */
    stg_phrase found; /* a sentence for the user, once the limit is passed */
} stg_reflections;

/* Before the first step. The caller frees `first`, even on failure. */
stg_status stg_reflections_begin(const stg_setup *setup, const stg_simulation *simulation,
                                 stg_reflections *watch, stg_error *error);
/* After each step. */
void stg_reflections_watch(const stg_mesh *mesh, const stg_simulation *simulation, double time,
                           stg_reflections *watch);

#endif
