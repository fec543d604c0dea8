/*
 * Formulas as a graph of operations. Equal parts are one node, and a node comes after its operands,
 * so every pass over a graph is a plain loop.
 */
#ifndef STG_REFS_FORMULAS_GRAPH_H
#define STG_REFS_FORMULAS_GRAPH_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

enum { STG_MAX_NODES = 100000 };

/* Those from STG_UNSETTLED on stand for numbers that are not settled yet, and are never evaluated.
 */
typedef enum { STG_X, STG_Y, STG_Z, STG_T, STG_COORDINATES, STG_UNSETTLED = 4 } stg_variable;

/* A comparison gives 1 or 0. The functions that users call by name start at STG_OP_IF. */
typedef enum {
    STG_OP_CONSTANT,
    STG_OP_VARIABLE,
    STG_OP_NEGATE,
    STG_OP_ADD,
    STG_OP_SUBTRACT,
    STG_OP_MULTIPLY,
    STG_OP_DIVIDE,
    STG_OP_POWER,
    STG_OP_LESS,
    STG_OP_AT_MOST,
    STG_OP_EQUAL,
    STG_OP_IF,
    STG_OP_ATAN2,
    STG_OP_FLOOR,
    STG_OP_SQRT,
    STG_OP_EXP,
    STG_OP_LOG,
    STG_OP_SIN,
    STG_OP_COS,
    STG_OP_TAN,
    STG_OP_ASIN,
    STG_OP_ACOS,
    STG_OP_ATAN,
    STG_OP_SINH,
    STG_OP_COSH,
    STG_OP_TANH,
    STG_OP_ASINH,
    STG_OP_ACOSH,
    STG_OP_ATANH,
    STG_OP_ERF,
    STG_OPERATIONS
} stg_operation;

typedef struct {
    const char *name;
    int operands;
    /* The derivative by each operand, as a formula of the operands a and b and of the value f. */
    const char *partial[2];
    double (*of_one)(double);
    double (*of_two)(double, double);
} stg_operator;
extern const stg_operator stg_operators[STG_OPERATIONS];

/* An index into a graph. Every graph starts with these two constants. */
typedef int32_t stg_node;
enum { STG_ZERO, STG_ONE };

typedef struct {
    stg_operation operation;
    stg_node operand[3]; /* STG_ZERO past the last */
    double value;        /* of a constant; or which variable */
    unsigned reads;      /* bit v is set if it depends on variable v */
    stg_node next;       /* in its bucket, or -1 */
} stg_graph_node;

enum { STG_GRAPH_BUCKETS = 2048 };

/* Once it is full, every new node is STG_ZERO. So ask stg_graph_check before you use any. */
typedef struct {
    stg_graph_node *node;
    stg_node count, capacity;
    bool full;
    stg_node bucket[STG_GRAPH_BUCKETS];
} stg_graph;

/* Call stg_graph_free whatever it returns. */
stg_status stg_graph_create(stg_graph *graph, stg_error *error);
void stg_graph_free(stg_graph *graph);
stg_status stg_graph_check(const stg_graph *graph, stg_error *error);

stg_node stg_graph_constant(stg_graph *graph, double value);
stg_node stg_graph_variable(stg_graph *graph, stg_variable variable);
/* These work out what is constant, and drop terms of 0 and factors of 1. */
stg_node stg_graph_unary(stg_graph *graph, stg_operation operation, stg_node a);
stg_node stg_graph_binary(stg_graph *graph, stg_operation operation, stg_node a, stg_node b);
stg_node stg_graph_if(stg_graph *graph, stg_node condition, stg_node then, stg_node otherwise);
stg_node stg_graph_abs(stg_graph *graph, stg_node a);

/* For each node, whether one of these is made from it. The caller frees it. NULL: out of memory. */
bool *stg_graph_needed(const stg_graph *graph, const stg_node *results, int count);

static inline bool stg_is_constant(const stg_graph *graph, stg_node node)
{
    return graph->node[node].operation == STG_OP_CONSTANT;
}

#endif
