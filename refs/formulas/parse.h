/* From the text of formulas to a graph. docs/problems.md gives the language. */
#ifndef STG_REFS_FORMULAS_PARSE_H
#define STG_REFS_FORMULAS_PARSE_H

#include "refs/formulas/graph.h"

/* Each bracket, sign and power nests, and so does a name that has not been read yet. */
enum { STG_MAX_FORMULA = 4000, STG_MAX_NESTING = 100 };

/* name = text. With no text, the name stands for `node`. */
typedef struct {
    const char *name, *text;
    int line, column; /* where the text starts, for messages */
    stg_node node;
    unsigned marks; /* the caller's bits. A formula gains those of every name that it reads. */
    enum { STG_UNREAD, STG_BEING_READ, STG_READ } progress;
} stg_definition;

/* Definitions may read each other in any order. Of two with one name, the first counts. */
typedef struct {
    stg_graph *graph;
    stg_definition *definition;
    int count;
    int nesting;
    /* After an error: the definition that holds it, and its column. */
    const stg_definition *faulty;
    int column;
} stg_scope;

/* Sets the definition's node, unless that was done before. */
stg_status stg_parse(stg_scope *scope, stg_definition *definition, stg_error *error);
/* For a text of up to `capacity` formulas, between commas. */
stg_status stg_parse_list(stg_scope *scope, stg_definition *definition, stg_node *nodes,
                          int capacity, int *count, stg_error *error);
/* True if a formula could read this name. */
bool stg_is_formula_name(const char *text);

#endif
