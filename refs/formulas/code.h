/* The inside of a program, which compile.c writes and execute.c runs. */
#ifndef STG_REFS_FORMULAS_CODE_H
#define STG_REFS_FORMULAS_CODE_H

#include "refs/formulas/program.h"

/* Values come in blocks of eight lanes. The workspace is counted in doubles, and lies on the stack.
 */
enum { STG_BLOCK = 8, STG_WORKSPACE = 8192 };

/* A sum takes in a product that nothing else needs: a b + c, a b - c and c - a b. Each rounds
 * twice. */
enum { STG_PRODUCT_PLUS = STG_OPERATIONS, STG_PRODUCT_MINUS, STG_MINUS_PRODUCT };

/* A value that is the same at every point fills one block, and has a step of 0. */
typedef struct {
    bool is_constant;
    int step;
    int index; /* of a constant, or of a register */
} stg_operand;

/* STG_OP_SIN also gives the cosine, which has no instruction of its own. */
typedef struct {
    int operation;
    stg_operand result, cosine, operand[3];
    stg_variable variable;
} stg_instruction;

struct stg_program {
    int instructions, results;
    int lanes; /* of a register */
    stg_operand result[STG_MAX_RESULTS];
    stg_instruction *code;
    double constant[] __attribute__((aligned(64)));
};

#endif
