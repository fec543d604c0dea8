/* Exact first derivatives. Each node gets one, as a dual number would carry it beside its value. */
#ifndef STG_REFS_FORMULAS_DERIVATIVE_H
#define STG_REFS_FORMULAS_DERIVATIVE_H

#include "refs/formulas/graph.h"

/* slope[i][v] is the derivative of node of[i] by variable v. At a jump it is that of one side. */
stg_status stg_differentiate(stg_graph *graph, const stg_node *of, int count,
                             stg_node (*slope)[STG_COORDINATES], stg_error *error);

#endif
