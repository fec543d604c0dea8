#include "refs/formulas/switches.h"

#include <math.h>

stg_switch stg_switch_of(stg_graph *graph, stg_node n)
{
    const stg_graph_node node = graph->node[n];
    const stg_node a = node.operand[0], b = node.operand[1];
    if (node.operation == STG_OP_LESS || node.operation == STG_OP_AT_MOST)
        return (stg_switch){n, stg_graph_binary(graph, STG_OP_SUBTRACT, a, b)};
    if (node.operation == STG_OP_FLOOR)
        return (stg_switch){n, a};
    if (node.operation == STG_OP_TAN) {
        const stg_node cosine = stg_graph_unary(graph, STG_OP_COS, a);
        return (stg_switch){stg_graph_binary(graph, STG_OP_LESS, cosine, STG_ZERO), cosine};
    }
    const stg_node level = node.operation == STG_OP_DIVIDE || stg_is_constant(graph, a) ? b : a;
    if ((node.operation != STG_OP_DIVIDE && node.operation != STG_OP_ATAN2) ||
        stg_is_constant(graph, level))
        return (stg_switch){STG_ZERO, STG_ZERO};
    return (stg_switch){stg_graph_binary(graph, STG_OP_LESS, level, STG_ZERO), level};
}

/* Unrelated weights keep the sums of different switches apart. */
stg_node stg_region_with(stg_graph *graph, stg_node region, stg_node side, stg_node n)
{
    const stg_node weight = stg_graph_constant(graph, 1 / (n + M_PI));
    return stg_graph_binary(graph, STG_OP_ADD, region,
                            stg_graph_binary(graph, STG_OP_MULTIPLY, side, weight));
}

int stg_changes_along(const stg_program *region, double low, double high, double time, double *at,
                      int capacity)
{
    enum { PARTS = 1024, DIGITS = 12 };
    double s[PARTS + 1], value[PARTS + 1];
    int count = 0;
    for (int i = 0; i <= PARTS; i++)
        s[i] = low + (high - low) * i / PARTS;
    stg_program_run(region, (const double *[]){s, s, s, &time}, PARTS + 1, value, 0);
    for (int i = 0; i < PARTS && count < capacity; i++) {
        double a[] = {s[i], s[i], s[i], time}, b[] = {s[i + 1], s[i + 1], s[i + 1], time};
        if (value[i] == value[i + 1])
            continue;
        stg_program_bracket(region, a, b, DIGITS);
        at[count++] = b[0];
    }
    return count;
}
