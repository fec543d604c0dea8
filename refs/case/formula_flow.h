/* The flow of a case file's [initial], [exact] or [manufactured]. */
#ifndef STG_REFS_CASE_FORMULA_FLOW_H
#define STG_REFS_CASE_FORMULA_FLOW_H

#include "refs/flow.h"

/* Each file adds its own traits to a copy of this. */
extern const stg_flow stg_formula_flow;

#endif
