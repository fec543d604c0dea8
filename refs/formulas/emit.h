/*
 * A flow and its forcing as source code, for another solver. The code is printed from the graph, so
 * it holds numbers and our own names, and nothing of a user's text.
 */
#ifndef STG_REFS_FORMULAS_EMIT_H
#define STG_REFS_FORMULAS_EMIT_H

#include <stdio.h>

#include "refs/formulas/euler.h"

typedef enum { STG_C, STG_FORTRAN, STG_PYTHON, STG_LANGUAGES } stg_language;

/* As --emit has it, and the name of its file in a solver's folder. */
const char *stg_language_name(stg_language language);
const char *stg_language_file(stg_language language);

/* Unless the flow is forced, its forcing is 0. */
stg_status stg_emit(const stg_formulas *formulas, bool forced, stg_language language, FILE *stream,
                    stg_error *error);

#endif
