/*
 * A formula can jump or bend only where a switch in it changes: a comparison, a floor, or the sign
 * of a divisor, of a tangent's cosine or of a value of atan2.
 */
#ifndef STG_REFS_FORMULAS_SWITCHES_H
#define STG_REFS_FORMULAS_SWITCHES_H

#include "refs/formulas/program.h"

/* `side` changes on a level surface of `level`. */
typedef struct {
    stg_node side, level;
} stg_switch;

/* Its side is STG_ZERO if the node has no switch. */
stg_switch stg_switch_of(stg_graph *graph, stg_node n);
/* A number that changes wherever `region` does, or the side of the switch of node n. */
stg_node stg_region_with(stg_graph *graph, stg_node region, stg_node side, stg_node n);
/*
 * For a program of one coordinate, whichever that is: where it changes from `low` to `high`, in
 * rising order. Of changes under 1/1024 of that apart it may miss some. Returns their count.
 */
int stg_changes_along(const stg_program *region, double low, double high, double time, double *at,
                      int capacity);

#endif
