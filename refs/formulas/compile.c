/* A register is used again once nothing needs its value, so that a batch stays in the cache. */
#include <stdlib.h>

#include "refs/formulas/code.h"

enum { MOST_LANES = 256, MAX_REGISTERS = STG_WORKSPACE / STG_BLOCK };

typedef struct {
    int uses;              /* that are still to come */
    bool placed, taken_in; /* it has a register; a sum computes this product */
    stg_node sine, cosine; /* of this node, if they are needed; else STG_ZERO */
    stg_operand place;
} node_plan;

typedef struct {
    const stg_graph *graph;
    unsigned varying; /* the variables that differ from point to point */
    node_plan *plan;
    int spare[MAX_REGISTERS], spares, registers, constants;
} compiler;

static bool varies(const compiler *with, stg_node n)
{
    return with->graph->node[n].reads & with->varying;
}

static void plan_uses(compiler *with, const bool *needed)
{
    const stg_graph *graph = with->graph;
    for (stg_node n = 0; n < graph->count; n++) {
        const stg_graph_node *node = &graph->node[n];
        for (int i = 0; needed[n] && i < stg_operators[node->operation].operands; i++)
            with->plan[node->operand[i]].uses++;
        if (needed[n] && node->operation == STG_OP_SIN)
            with->plan[node->operand[0]].sine = n;
        if (needed[n] && node->operation == STG_OP_COS)
            with->plan[node->operand[0]].cosine = n;
    }
    for (stg_node n = 0; n < graph->count; n++) {
        const stg_graph_node *node = &graph->node[n];
        const bool is_sum = node->operation == STG_OP_ADD || node->operation == STG_OP_SUBTRACT;
        for (int i = 1; needed[n] && is_sum && i >= 0; i--) {
            const stg_node term = node->operand[i];
            with->plan[term].taken_in = graph->node[term].operation == STG_OP_MULTIPLY &&
                                        with->plan[term].uses == 1 && varies(with, term);
            if (with->plan[term].taken_in)
                break;
        }
    }
}

/* For node n, or with STG_ZERO for a value that nothing needs. */
static stg_operand new_register(compiler *with, stg_node n, bool varying)
{
    const stg_operand place = {false, varying ? STG_BLOCK : 0,
                               with->spares > 0 ? with->spare[--with->spares] : with->registers++};
    if (n != STG_ZERO) {
        with->plan[n].place = place;
        with->plan[n].placed = true;
    }
    return place;
}

static void release(compiler *with, stg_node n)
{
    if (--with->plan[n].uses == 0 && !with->plan[n].place.is_constant)
        with->spare[with->spares++] = with->plan[n].place.index;
}

/* Sets the operation that computes a node, and its operands. Returns their count. */
static int operands_of(const compiler *with, stg_node n, int *operation, stg_node operand[3])
{
    const stg_graph_node *node = &with->graph->node[n];
    const int count = stg_operators[node->operation].operands;
    *operation = node->operation == STG_OP_COS ? STG_OP_SIN : (int)node->operation;
    for (int i = 0; i < 3; i++)
        operand[i] = node->operand[i];
    for (int i = 0; count == 2 && i < 2; i++) {
        if (!with->plan[node->operand[i]].taken_in)
            continue;
        *operation = node->operation == STG_OP_ADD ? STG_PRODUCT_PLUS
                     : i == 0                      ? STG_PRODUCT_MINUS
                                                   : STG_MINUS_PRODUCT;
        operand[0] = with->graph->node[node->operand[i]].operand[0];
        operand[1] = with->graph->node[node->operand[i]].operand[1];
        operand[2] = node->operand[1 - i];
        return 3;
    }
    return count;
}

/* A result never shares a register with an operand. */
static stg_instruction instruction_for(compiler *with, stg_node n)
{
    stg_instruction made = {0};
    stg_node operand[3];
    const int count = operands_of(with, n, &made.operation, operand);
    if (made.operation == STG_OP_VARIABLE)
        made.variable = (stg_variable)with->graph->node[n].value;
    if (made.operation == STG_OP_SIN) {
        const node_plan *angle = &with->plan[operand[0]];
        made.result = new_register(with, angle->sine, varies(with, n));
        made.cosine = new_register(with, angle->cosine, varies(with, n));
        if (angle->sine == STG_ZERO || angle->cosine == STG_ZERO)
            with->spare[with->spares++] =
                angle->sine == STG_ZERO ? made.result.index : made.cosine.index;
        else
            release(with, operand[0]);
    } else {
        made.result = new_register(with, n, varies(with, n));
    }
    for (int i = 0; i < count && i < 3; i++) {
        made.operand[i] = with->plan[operand[i]].place;
        release(with, operand[i]);
    }
    return made;
}

static stg_status translate(compiler *with, const bool *needed, stg_program *program,
                            stg_error *error)
{
    for (stg_node n = 0; n < with->graph->count; n++) {
        node_plan *plan = &with->plan[n];
        if (!needed[n] || plan->placed || plan->taken_in)
            continue;
        if (with->registers + 2 > MAX_REGISTERS)
            return STG_REFUSE(error,
                              "the formulas and their derivatives pass the limit of %d values that "
                              "are needed at once",
                              MAX_REGISTERS);
        if (!stg_is_constant(with->graph, n)) {
            program->code[program->instructions++] = instruction_for(with, n);
            continue;
        }
        plan->place = (stg_operand){true, 0, with->constants++};
        for (int j = 0; j < STG_BLOCK; j++)
            program->constant[plan->place.index * STG_BLOCK + j] = with->graph->node[n].value;
    }
    program->lanes = MOST_LANES;
    while (program->lanes * with->registers > STG_WORKSPACE)
        program->lanes /= 2;
    return STG_OK;
}

stg_status stg_program_compile(const stg_graph *graph, const stg_node *results, int count,
                               stg_timing timing, stg_program **program, stg_error *error)
{
    stg_status status = STG_OK;
    stg_program *made = NULL;
    bool *needed = stg_graph_needed(graph, results, count);
    compiler with = {graph, timing == STG_ONE_TIME ? ~(1U << STG_T) : ~0U,
                     .plan = calloc((size_t)graph->count, sizeof(node_plan))};
    STG_TRY(STG_ALLOCATED(needed && with.plan, error));
    STG_TRY(stg_graph_check(graph, error));
    for (int r = 0; r < count; r++)
        with.plan[results[r]].uses++;
    plan_uses(&with, needed);
    size_t constants = 0, instructions = 0;
    for (stg_node n = 0; n < graph->count; n++)
        *(stg_is_constant(graph, n) ? &constants : &instructions) += needed[n];
    const size_t size = sizeof *made + constants * STG_BLOCK * sizeof(double) +
                        instructions * sizeof(stg_instruction);
    made = aligned_alloc(64, (size + 63) / 64 * 64);
    STG_TRY(STG_ALLOCATED(made, error));
    *made =
        (stg_program){.results = count, .code = (void *)(made->constant + constants * STG_BLOCK)};
    STG_TRY(translate(&with, needed, made, error));
    for (int r = 0; r < count; r++)
        made->result[r] = with.plan[results[r]].place;
    *program = made;
    made = NULL;
done:
    free(made);
    free(needed);
    free(with.plan);
    return status;
}
