#include "refs/formulas/graph.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"

static double negate(double a)
{
    return -a;
}

#define OF_TWO(name, expression)           \
    static double name(double a, double b) \
    {                                      \
        return expression;                 \
    }
OF_TWO(add, (a + b))
OF_TWO(subtract, (a - b))
OF_TWO(multiply, (a * b))
OF_TWO(divide, (a / b))
OF_TWO(less, (a < b))
OF_TWO(at_most, (a <= b))
OF_TWO(equal, (a == b))

const stg_operator stg_operators[STG_OPERATIONS] = {
    [STG_OP_NEGATE] = {"-", 1, {"-1"}, .of_one = negate},
    [STG_OP_ADD] = {"+", 2, {"1", "1"}, .of_two = add},
    [STG_OP_SUBTRACT] = {"-", 2, {"1", "-1"}, .of_two = subtract},
    [STG_OP_MULTIPLY] = {"*", 2, {"b", "a"}, .of_two = multiply},
    [STG_OP_DIVIDE] = {"/", 2, {"1/b", "-f/b"}, .of_two = divide},
    [STG_OP_POWER] = {"pow", 2, {"b * a^(b - 1)", "if(f, f * log(a), 0)"}, .of_two = pow},
    [STG_OP_LESS] = {"<", 2, {"0", "0"}, .of_two = less},
    [STG_OP_AT_MOST] = {"<=", 2, {"0", "0"}, .of_two = at_most},
    [STG_OP_EQUAL] = {"==", 2, {"0", "0"}, .of_two = equal},
    [STG_OP_IF] = {"if", .operands = 3},
    [STG_OP_ATAN2] = {"atan2", 2, {"b / (a^2 + b^2)", "-a / (a^2 + b^2)"}, .of_two = atan2},
    [STG_OP_FLOOR] = {"floor", 1, {"0"}, .of_one = floor},
    [STG_OP_SQRT] = {"sqrt", 1, {"0.5 / f"}, .of_one = sqrt},
    [STG_OP_EXP] = {"exp", 1, {"f"}, .of_one = exp},
    [STG_OP_LOG] = {"log", 1, {"1 / a"}, .of_one = log},
    [STG_OP_SIN] = {"sin", 1, {"cos(a)"}, .of_one = sin},
    [STG_OP_COS] = {"cos", 1, {"-sin(a)"}, .of_one = cos},
    [STG_OP_TAN] = {"tan", 1, {"1 + f^2"}, .of_one = tan},
    [STG_OP_ASIN] = {"asin", 1, {"1 / sqrt(1 - a^2)"}, .of_one = asin},
    [STG_OP_ACOS] = {"acos", 1, {"-1 / sqrt(1 - a^2)"}, .of_one = acos},
    [STG_OP_ATAN] = {"atan", 1, {"1 / (1 + a^2)"}, .of_one = atan},
    [STG_OP_SINH] = {"sinh", 1, {"cosh(a)"}, .of_one = sinh},
    [STG_OP_COSH] = {"cosh", 1, {"sinh(a)"}, .of_one = cosh},
    [STG_OP_TANH] = {"tanh", 1, {"1 - f^2"}, .of_one = tanh},
    [STG_OP_ASINH] = {"asinh", 1, {"1 / sqrt(a^2 + 1)"}, .of_one = asinh},
    [STG_OP_ACOSH] = {"acosh", 1, {"1 / sqrt(a^2 - 1)"}, .of_one = acosh},
    [STG_OP_ATANH] = {"atanh", 1, {"1 / (1 - a^2)"}, .of_one = atanh},
    [STG_OP_ERF] = {"erf", 1, {"2 / sqrt(acos(-1)) * exp(-a^2)"}, .of_one = erf},
};

static bool same_node(const stg_graph_node *a, const stg_graph_node *b)
{
    return a->operation == b->operation && memcmp(a->operand, b->operand, sizeof a->operand) == 0 &&
           (a->value == b->value || (isnan(a->value) && isnan(b->value)));
}

static bool make_room(stg_graph *graph)
{
    if (graph->count == graph->capacity) {
        const stg_node capacity = 2 * graph->capacity + 256;
        stg_graph_node *grown = realloc(graph->node, (size_t)capacity * sizeof *grown);
        if (!grown)
            return false;
        graph->node = grown;
        graph->capacity = capacity;
    }
    return graph->count < STG_MAX_NODES;
}

static stg_node find_or_add(stg_graph *graph, stg_graph_node wanted)
{
    const double key[] = {wanted.operation, wanted.operand[0], wanted.operand[1], wanted.operand[2],
                          wanted.value};
    const uint64_t hash = stg_hash_doubles(1, key, sizeof key / sizeof *key);
    stg_node *first = &graph->bucket[(hash ^ hash >> 32) % STG_GRAPH_BUCKETS];
    for (stg_node n = *first; n >= 0; n = graph->node[n].next)
        if (same_node(&graph->node[n], &wanted))
            return n;
    graph->full = graph->full || !make_room(graph);
    if (graph->full)
        return STG_ZERO;
    for (int i = 0; i < stg_operators[wanted.operation].operands; i++)
        wanted.reads |= graph->node[wanted.operand[i]].reads;
    wanted.next = *first;
    graph->node[graph->count] = wanted;
    return *first = graph->count++;
}

stg_status stg_graph_create(stg_graph *graph, stg_error *error)
{
    *graph = (stg_graph){0};
    memset(graph->bucket, -1, sizeof graph->bucket);
    stg_graph_constant(graph, 0);
    stg_graph_constant(graph, 1);
    return STG_ALLOCATED(!graph->full, error);
}

void stg_graph_free(stg_graph *graph)
{
    free(graph->node);
    graph->node = NULL;
}

stg_status stg_graph_check(const stg_graph *graph, stg_error *error)
{
    if (graph->full && graph->count == STG_MAX_NODES)
        return STG_REFUSE(error, "the formulas and their derivatives pass the limit of %d terms",
                          STG_MAX_NODES);
    return STG_ALLOCATED(!graph->full, error);
}

stg_node stg_graph_constant(stg_graph *graph, double value)
{
    /* Adding 0 turns -0 into 0. */
    return find_or_add(graph, (stg_graph_node){STG_OP_CONSTANT, .value = value + 0.0});
}

stg_node stg_graph_variable(stg_graph *graph, stg_variable variable)
{
    return find_or_add(
        graph, (stg_graph_node){STG_OP_VARIABLE, .value = variable, .reads = 1U << variable});
}

static bool is_negated(const stg_graph *graph, stg_node node)
{
    return graph->node[node].operation == STG_OP_NEGATE;
}

stg_node stg_graph_unary(stg_graph *graph, stg_operation operation, stg_node a)
{
    if (stg_is_constant(graph, a))
        return stg_graph_constant(graph, stg_operators[operation].of_one(graph->node[a].value));
    if (operation == STG_OP_NEGATE && is_negated(graph, a))
        return graph->node[a].operand[0];
    return find_or_add(graph, (stg_graph_node){operation, .operand = {a}});
}

static stg_node negative(stg_graph *graph, stg_node a)
{
    return stg_graph_unary(graph, STG_OP_NEGATE, a);
}

static stg_node plain(stg_graph *graph, stg_operation operation, stg_node a, stg_node b)
{
    const bool swap = (operation == STG_OP_ADD || operation == STG_OP_MULTIPLY) && a > b;
    return find_or_add(graph, (stg_graph_node){operation, .operand = {swap ? b : a, swap ? a : b}});
}

static stg_node sum_of(stg_graph *graph, stg_node a, stg_node b)
{
    if (a == STG_ZERO || b == STG_ZERO)
        return a == STG_ZERO ? b : a;
    if (is_negated(graph, b))
        return plain(graph, STG_OP_SUBTRACT, a, negative(graph, b));
    return is_negated(graph, a) ? plain(graph, STG_OP_SUBTRACT, b, negative(graph, a))
                                : plain(graph, STG_OP_ADD, a, b);
}

static bool has_minus_sign(const stg_graph *graph, stg_node node)
{
    return is_negated(graph, node) || (stg_is_constant(graph, node) && graph->node[node].value < 0);
}

/* Signs move outwards, where a sum takes them up at no cost. */
static stg_node product_of(stg_graph *graph, stg_node a, stg_node b)
{
    const bool minus[2] = {has_minus_sign(graph, a), has_minus_sign(graph, b)};
    a = minus[0] ? negative(graph, a) : a;
    b = minus[1] ? negative(graph, b) : b;
    const stg_node size = a == STG_ZERO || b == STG_ONE   ? a
                          : b == STG_ZERO || a == STG_ONE ? b
                                                          : plain(graph, STG_OP_MULTIPLY, a, b);
    return minus[0] != minus[1] ? negative(graph, size) : size;
}

/* A small whole power is a product, which is many times as fast. */
static stg_node power_of(stg_graph *graph, stg_node a, stg_node b)
{
    const double n = stg_is_constant(graph, b) ? graph->node[b].value : NAN;
    if (n == 0.5)
        return stg_graph_unary(graph, STG_OP_SQRT, a);
    if (!(fabs(n) <= 8 && n == floor(n)))
        return plain(graph, STG_OP_POWER, a, b);
    stg_node power = STG_ONE;
    for (int bit = 8; bit > 0; bit /= 2) {
        power = product_of(graph, power, power);
        power = ((int)fabs(n) & bit) ? product_of(graph, power, a) : power;
    }
    return n < 0 ? plain(graph, STG_OP_DIVIDE, STG_ONE, power) : power;
}

stg_node stg_graph_binary(stg_graph *graph, stg_operation operation, stg_node a, stg_node b)
{
    if (stg_is_constant(graph, a) && stg_is_constant(graph, b))
        return stg_graph_constant(
            graph, stg_operators[operation].of_two(graph->node[a].value, graph->node[b].value));
    switch (operation) {
    case STG_OP_ADD:
        return sum_of(graph, a, b);
    case STG_OP_SUBTRACT:
        return sum_of(graph, a, negative(graph, b));
    case STG_OP_MULTIPLY:
        return product_of(graph, a, b);
    case STG_OP_DIVIDE:
        return a == STG_ZERO || b == STG_ONE ? a : plain(graph, operation, a, b);
    case STG_OP_POWER:
        return power_of(graph, a, b);
    default:
        return plain(graph, operation, a, b);
    }
}

stg_node stg_graph_if(stg_graph *graph, stg_node condition, stg_node then, stg_node otherwise)
{
    if (stg_is_constant(graph, condition) || then == otherwise)
        return condition != STG_ZERO ? then : otherwise;
    return find_or_add(graph, (stg_graph_node){STG_OP_IF, .operand = {condition, then, otherwise}});
}

stg_node stg_graph_abs(stg_graph *graph, stg_node a)
{
    const stg_node is_negative = stg_graph_binary(graph, STG_OP_LESS, a, STG_ZERO);
    return stg_graph_if(graph, is_negative, negative(graph, a), a);
}

bool *stg_graph_needed(const stg_graph *graph, const stg_node *results, int count)
{
    bool *needed = calloc((size_t)graph->count, sizeof *needed);
    for (int i = 0; needed && i < count; i++)
        needed[results[i]] = true;
    for (stg_node n = graph->count - 1; needed && n >= 0; n--)
        for (int i = 0; needed[n] && i < stg_operators[graph->node[n].operation].operands; i++)
            needed[graph->node[n].operand[i]] = true;
    return needed;
}
