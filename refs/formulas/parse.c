/*
 * Recursive descent, from the loosest binding to the tightest:
 *     or,   and,   < <= > >= == !=,   + -,   * /,   a sign,   ^ **,   a number, name or bracket.
 */
#include "refs/formulas/parse.h"

#include <math.h>
#include <string.h>

#include "base/text.h"

#define DIGITS "0123456789"
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_" DIGITS

/* After an error it stands at an empty text, so that every loop ends. */
typedef struct {
    stg_scope *scope;
    stg_definition *definition;
    const char *at;
    stg_error *error;
} parser;

static stg_node fail(parser *in, const char *where, stg_phrase why)
{
    if (!in->scope->faulty) {
        in->scope->faulty = in->definition;
        in->scope->column = in->definition->column + (int)(where - in->definition->text);
        stg_error_set(in->error, "%s", why.text);
    }
    in->at = "";
    return STG_ZERO;
}

static size_t name_length(const char *text)
{
    return strspn(text, DIGITS) > 0 ? 0 : strspn(text, NAME_CHARACTERS);
}

static bool spells(const char *text, size_t length, const char *name)
{
    return strlen(name) == length && strncmp(text, name, length) == 0;
}

bool stg_is_formula_name(const char *text)
{
    return *text && name_length(text) == strlen(text) && strcmp(text, "and") != 0 &&
           strcmp(text, "or") != 0;
}

static bool take(parser *in, const char *token)
{
    in->at += strspn(in->at, " \t");
    const size_t length = name_length(token) > 0 ? name_length(in->at) : strlen(token);
    if (!spells(in->at, length, token))
        return false;
    in->at += length;
    return true;
}

static stg_node expected(parser *in, const char *what)
{
    const size_t length = strspn(in->at, NAME_CHARACTERS ".");
    if (!*in->at)
        return fail(in, in->at, stg_phrase_of("expected %s, but the formula ends", what));
    if (*in->at < ' ' || *in->at > '~')
        return fail(in, in->at, stg_phrase_of("expected %s; formulas are written in ASCII", what));
    return fail(in, in->at,
                stg_phrase_of("expected %s, not '%.*s'", what, length ? (int)length : 1, in->at));
}

static stg_node binary(const parser *in, stg_operation operation, stg_node a, stg_node b)
{
    return stg_graph_binary(in->scope->graph, operation, a, b);
}

static stg_node choose(const parser *in, stg_node condition, stg_node then, stg_node otherwise)
{
    return stg_graph_if(in->scope->graph, condition, then, otherwise);
}

static stg_node formula(parser *in);
static stg_node factor(parser *in);

static stg_node number(parser *in)
{
    const char *start = in->at, *end = start + strspn(start, DIGITS ".");
    if (*end == 'e' || *end == 'E') {
        const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        end = strspn(exponent, DIGITS) > 0 ? exponent + strspn(exponent, DIGITS) : end;
    }
    const stg_phrase digits = stg_phrase_of("%.*s", (int)(end - start), start);
    double value = 0;
    if (!stg_parse_number(digits.text, &value))
        return fail(in, start, stg_phrase_of("'%.40s' is not a finite number", digits.text));
    in->at = end;
    return stg_graph_constant(in->scope->graph, value);
}

static stg_node named_value(parser *in, const char *name, size_t length)
{
    stg_scope *scope = in->scope;
    stg_definition *found = scope->definition;
    while (found < scope->definition + scope->count && !spells(name, length, found->name))
        found++;
    if (found == scope->definition + scope->count)
        return fail(in, name, stg_phrase_of("unknown name '%.*s'", (int)length, name));
    if (found->progress == STG_BEING_READ)
        return fail(in, name, stg_phrase_of("'%s' is defined through itself", found->name));
    if (stg_parse(scope, found, in->error) != STG_OK)
        return fail(in, name, stg_phrase_of("%s", in->error->message));
    in->definition->marks |= found->marks;
    return found->node;
}

/* These are choices, so their kinks are found, differentiated and printed like any other. */
static stg_node least_or_most(parser *in, bool least)
{
    stg_node best = formula(in);
    if (!take(in, ","))
        return expected(in, "',' and another value");
    do {
        const stg_node other = formula(in), smaller = binary(in, STG_OP_LESS, other, best);
        best = least ? choose(in, smaller, other, best) : choose(in, smaller, best, other);
    } while (take(in, ","));
    return best;
}

static stg_node function(parser *in, const char *name, size_t length)
{
    stg_graph *graph = in->scope->graph;
    if (spells(name, length, "min") || spells(name, length, "max"))
        return least_or_most(in, spells(name, length, "min"));
    if (spells(name, length, "abs"))
        return stg_graph_abs(graph, formula(in));
    stg_operation operation = STG_OP_IF;
    while (operation < STG_OPERATIONS && !spells(name, length, stg_operators[operation].name))
        operation++;
    if (operation == STG_OPERATIONS)
        return fail(in, name, stg_phrase_of("unknown function '%.*s'", (int)length, name));
    const stg_operator *called = &stg_operators[operation];
    stg_node operand[3] = {formula(in)};
    for (int i = 1; i < called->operands && i < 3; i++)
        operand[i] = take(in, ",") ? formula(in)
                                   : expected(in, stg_phrase_of("',' as %s takes %d values",
                                                                called->name, called->operands)
                                                      .text);
    return called->of_one   ? stg_graph_unary(graph, operation, operand[0])
           : called->of_two ? binary(in, operation, operand[0], operand[1])
                            : choose(in, operand[0], operand[1], operand[2]);
}

static stg_node closed(parser *in, stg_node inside)
{
    return take(in, ")") ? inside : expected(in, "an operator or ')'");
}

static stg_node atom(parser *in)
{
    if (take(in, "("))
        return closed(in, formula(in));
    if (strspn(in->at, DIGITS ".") > 0)
        return number(in);
    const char *name = in->at;
    const size_t length = name_length(name);
    if (length == 0)
        return expected(in, "a number, a name or '('");
    in->at += length;
    return take(in, "(") ? closed(in, function(in, name, length)) : named_value(in, name, length);
}

/* -x^2 is -(x^2), and 2^3^2 is 2^(3^2). */
static stg_node signed_power(parser *in)
{
    if (take(in, "-"))
        return stg_graph_unary(in->scope->graph, STG_OP_NEGATE, factor(in));
    if (take(in, "+"))
        return factor(in);
    const stg_node base = atom(in);
    return take(in, "^") || take(in, "**") ? binary(in, STG_OP_POWER, base, factor(in)) : base;
}

/* Every recursion passes through here. */
static stg_node factor(parser *in)
{
    if (in->scope->nesting == STG_MAX_NESTING)
        return fail(in, in->at,
                    stg_phrase_of("the formula nests past the limit of %d", STG_MAX_NESTING));
    in->scope->nesting++;
    const stg_node result = signed_power(in);
    in->scope->nesting--;
    return result;
}

static stg_node term(parser *in)
{
    stg_node result = factor(in);
    for (bool times = false; (times = take(in, "*")) || take(in, "/");)
        result = binary(in, times ? STG_OP_MULTIPLY : STG_OP_DIVIDE, result, factor(in));
    return result;
}

static stg_node sum(parser *in)
{
    stg_node result = term(in);
    for (bool plus = false; (plus = take(in, "+")) || take(in, "-");)
        result = binary(in, plus ? STG_OP_ADD : STG_OP_SUBTRACT, result, term(in));
    return result;
}

/* a < x < b means a < x and x < b. */
static stg_node comparison(parser *in)
{
    static const struct {
        const char *token;
        stg_operation operation;
        bool swapped, negated;
    } relations[] = {{"<=", STG_OP_AT_MOST, false, false}, {">=", STG_OP_AT_MOST, true, false},
                     {"<", STG_OP_LESS, false, false},     {">", STG_OP_LESS, true, false},
                     {"==", STG_OP_EQUAL, false, false},   {"!=", STG_OP_EQUAL, false, true}};
    enum { RELATIONS = sizeof relations / sizeof *relations };
    stg_node left = sum(in), result = left;
    for (bool first = true;; first = false) {
        int r = 0;
        while (r < RELATIONS && !take(in, relations[r].token))
            r++;
        if (r == RELATIONS)
            return result;
        const stg_node right = sum(in);
        stg_node holds = relations[r].swapped ? binary(in, relations[r].operation, right, left)
                                              : binary(in, relations[r].operation, left, right);
        holds = relations[r].negated ? binary(in, STG_OP_SUBTRACT, STG_ONE, holds) : holds;
        result = first ? holds : choose(in, result, holds, STG_ZERO);
        left = right;
    }
}

static stg_node conjunction(parser *in)
{
    stg_node result = comparison(in);
    while (take(in, "and"))
        result = choose(in, result, choose(in, comparison(in), STG_ONE, STG_ZERO), STG_ZERO);
    return result;
}

static stg_node formula(parser *in)
{
    stg_node result = conjunction(in);
    while (take(in, "or"))
        result = choose(in, result, STG_ONE, choose(in, conjunction(in), STG_ONE, STG_ZERO));
    return result;
}

stg_status stg_parse_list(stg_scope *scope, stg_definition *definition, stg_node *nodes,
                          int capacity, int *count, stg_error *error)
{
    parser in = {scope, definition, definition->text, error};
    if (strlen(in.at) > STG_MAX_FORMULA)
        fail(&in, in.at,
             stg_phrase_of("the formula passes the limit of %d characters", STG_MAX_FORMULA));
    *count = 0;
    do
        nodes[(*count)++] = formula(&in);
    while (*count < capacity && take(&in, ","));
    if (*in.at)
        expected(&in, "an operator");
    if (stg_graph_check(scope->graph, &(stg_error){""}) != STG_OK && !scope->faulty) {
        fail(&in, definition->text, (stg_phrase){""});
        return stg_graph_check(scope->graph, error);
    }
    return scope->faulty ? STG_BAD_INPUT : STG_OK;
}

stg_status stg_parse(stg_scope *scope, stg_definition *definition, stg_error *error)
{
    if (!definition->text || definition->progress == STG_READ)
        return STG_OK;
    definition->progress = STG_BEING_READ;
    STG_PROPAGATE(stg_parse_list(scope, definition, &definition->node, 1, &(int){0}, error));
    definition->progress = STG_READ;
    return STG_OK;
}
