#include "refs/formulas/derivative.h"

#include <stdlib.h>
#include <string.h>

#include "refs/formulas/parse.h"

typedef stg_node gradient[STG_COORDINATES];

static stg_status partial_of(stg_graph *graph, stg_node n, int operand, stg_node *partial,
                             stg_error *error)
{
    const stg_graph_node node = graph->node[n];
    stg_definition names[] = {
        {"a", .node = node.operand[0]}, {"b", .node = node.operand[1]}, {"f", .node = n}};
    stg_definition rule = {.text = stg_operators[node.operation].partial[operand]};
    STG_PROPAGATE(stg_parse(&(stg_scope){graph, names, .count = 3}, &rule, error));
    *partial = rule.node;
    return STG_OK;
}

/* The chain rule piles up constant factors. They become one, which saves work at every step. */
static stg_node times(stg_graph *graph, stg_node a, stg_node b)
{
    const stg_graph_node node = graph->node[b];
    if (node.operation == STG_OP_NEGATE)
        return stg_graph_unary(graph, STG_OP_NEGATE, times(graph, a, node.operand[0]));
    for (int i = 0; node.operation == STG_OP_MULTIPLY && i < 2; i++)
        if (stg_is_constant(graph, a) && stg_is_constant(graph, node.operand[i]))
            return stg_graph_binary(graph, STG_OP_MULTIPLY, node.operand[1 - i],
                                    stg_graph_binary(graph, STG_OP_MULTIPLY, a, node.operand[i]));
    return stg_graph_binary(graph, STG_OP_MULTIPLY, a, b);
}

/* df = sum over the operands of (df/da) da. */
static stg_status chain_rule(stg_graph *graph, stg_node n, gradient *d, stg_error *error)
{
    const stg_graph_node node = graph->node[n];
    /* A root's slope is infinite at 0, where a smooth function of r = sqrt(x^2 + y^2) is flat. */
    const bool is_root = node.operation == STG_OP_SQRT || node.operation == STG_OP_POWER;
    for (int i = 0; i < stg_operators[node.operation].operands; i++) {
        stg_node partial = STG_ZERO;
        if (graph->node[node.operand[i]].reads)
            STG_PROPAGATE(partial_of(graph, n, i, &partial, error));
        for (int v = 0; v < STG_COORDINATES; v++) {
            const stg_node da = d[node.operand[i]][v];
            stg_node term = times(graph, partial, da);
            term = is_root ? stg_graph_if(graph, da, term, STG_ZERO) : term;
            d[n][v] = stg_graph_binary(graph, STG_OP_ADD, d[n][v], term);
        }
    }
    return STG_OK;
}

stg_status stg_differentiate(stg_graph *graph, const stg_node *of, int count,
                             stg_node (*slope)[STG_COORDINATES], stg_error *error)
{
    stg_status status = STG_OK;
    const stg_node nodes = graph->count;
    bool *needed = stg_graph_needed(graph, of, count);
    gradient *d = calloc((size_t)nodes, sizeof *d);
    STG_TRY(STG_ALLOCATED(needed && d, error));
    for (stg_node n = 0; n < nodes; n++) {
        const stg_graph_node node = graph->node[n];
        if (!needed[n])
            continue;
        if (node.operation == STG_OP_VARIABLE)
            d[n][(int)node.value] = STG_ONE;
        else if (node.operation != STG_OP_IF)
            STG_TRY(chain_rule(graph, n, d, error));
        for (int v = 0; node.operation == STG_OP_IF && v < STG_COORDINATES; v++)
            d[n][v] =
                stg_graph_if(graph, node.operand[0], d[node.operand[1]][v], d[node.operand[2]][v]);
    }
    for (int i = 0; i < count; i++)
        memcpy(slope[i], d[of[i]], sizeof(gradient));
    status = stg_graph_check(graph, error);
done:
    free(needed);
    free(d);
    return status;
}
