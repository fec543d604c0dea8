/* A table gives one x a row. These find the cells around them. */
#ifndef STG_GRADE_CELLS_H
#define STG_GRADE_CELLS_H

#include "verify/grade/profile.h"

/* True if the rows reach each end of [domain[0], domain[1]] within one spacing, and stop there. */
bool stg_profile_spans(const stg_profile *profile, const double domain[2]);

/*
 * Sets rows + 1 edges, so that each x is the centre of its cell. Where no such cells exist, as for
 * the nodes of a grid, *centred is false and the edges lie halfway between the points. The ends are
 * those of the domain, or the profile's own if that is NULL.
 */
stg_status stg_profile_edges(const stg_profile *profile, const double *domain, double *edge,
                             bool *centred, stg_error *error);

#endif
