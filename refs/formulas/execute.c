/* Each instruction is a SIMD loop over a batch of points. */
#include <string.h>

#include "refs/formulas/code.h"
#include "refs/formulas/elementary.h"

typedef struct {
    const stg_program *program;
    double *workspace;
    int points;
} batch;

static const double *values_of(const batch *in, stg_operand at)
{
    return at.is_constant ? in->program->constant + at.index * STG_BLOCK
                          : in->workspace + at.index * in->program->lanes;
}

/* The spare lanes of the last block hold zeros, so that they cost no more than the others. */
static void clear_last_block(double *out, int points)
{
    memset(out + (points - 1) / STG_BLOCK * STG_BLOCK, 0, STG_BLOCK * sizeof *out);
}

/* True if some argument is past what a SIMD function takes, and must go to libm. */
static bool passes(double reach, const double *a, int points)
{
    int64_t beyond[STG_BLOCK] = {0}, any = 0;
    for (int i = 0; i < points; i += STG_BLOCK)
#pragma omp simd simdlen(STG_BLOCK)
        for (int j = 0; j < STG_BLOCK; j++)
            beyond[j] |= fabs(a[i + j]) > reach;
    for (int j = 0; j < STG_BLOCK; j++)
        any |= beyond[j];
    return any;
}

static void sines_and_cosines(const double *a, int points, double *sine, double *cosine)
{
    for (int i = 0; i < points; i += STG_BLOCK)
#pragma omp simd simdlen(STG_BLOCK)
        for (int j = 0; j < STG_BLOCK; j++)
            stg_sine_and_cosine(a[i + j], &sine[i + j], &cosine[i + j]);
    for (int i = passes(STG_SINE_REACH, a, points) ? 0 : points; i < points; i++)
        if (fabs(a[i]) > STG_SINE_REACH) {
            sine[i] = sin(a[i]);
            cosine[i] = cos(a[i]);
        }
}

static void exponentials(const double *a, int points, double *out)
{
    for (int i = 0; i < points; i += STG_BLOCK)
#pragma omp simd simdlen(STG_BLOCK)
        for (int j = 0; j < STG_BLOCK; j++)
            out[i + j] = stg_exponential(a[i + j]);
    for (int i = passes(STG_EXPONENTIAL_REACH, a, points) ? 0 : points; i < points; i++)
        out[i] = fabs(a[i]) > STG_EXPONENTIAL_REACH ? exp(a[i]) : out[i];
}

/* With both values loaded first, the choice needs no branch. */
static double either(double condition, double then, double otherwise)
{
    return condition != 0 ? then : otherwise;
}

#define ON_BLOCKS(expression)                                                                    \
    _Pragma("GCC unroll 4") for (double *to = out; to < out + points; to += STG_BLOCK)           \
    {                                                                                            \
        _Pragma("omp simd simdlen(8)") for (int j = 0; j < STG_BLOCK; j++) to[j] = (expression); \
        a += step[0], b += step[1], c += step[2];                                                \
    }

static void execute(const batch *in, const stg_instruction *now, double *out)
{
    const int points = now->result.step ? in->points : STG_BLOCK;
    const ptrdiff_t step[3] = {now->operand[0].step, now->operand[1].step, now->operand[2].step};
    const double *a = values_of(in, now->operand[0]), *b = values_of(in, now->operand[1]),
                 *c = values_of(in, now->operand[2]);
    /* clang-format off */
    switch (now->operation) {
    case STG_OP_NEGATE:     ON_BLOCKS(-a[j]) return;
    case STG_OP_ADD:        ON_BLOCKS(a[j] + b[j]) return;
    case STG_OP_SUBTRACT:   ON_BLOCKS(a[j] - b[j]) return;
    case STG_OP_MULTIPLY:   ON_BLOCKS(a[j] * b[j]) return;
    case STG_PRODUCT_PLUS:  ON_BLOCKS(a[j] * b[j] + c[j]) return;
    case STG_PRODUCT_MINUS: ON_BLOCKS(a[j] * b[j] - c[j]) return;
    case STG_MINUS_PRODUCT: ON_BLOCKS(c[j] - a[j] * b[j]) return;
    case STG_OP_DIVIDE:     ON_BLOCKS(a[j] / b[j]) return;
    case STG_OP_LESS:       ON_BLOCKS(a[j] < b[j] ? 1.0 : 0.0) return;
    case STG_OP_AT_MOST:    ON_BLOCKS(a[j] <= b[j] ? 1.0 : 0.0) return;
    case STG_OP_IF:         ON_BLOCKS(either(a[j], b[j], c[j])) return;
    case STG_OP_SQRT:       ON_BLOCKS(sqrt(a[j])) return;
    case STG_OP_EXP:        exponentials(a, points, out); return;
    case STG_OP_SIN:
        sines_and_cosines(a, points, out, in->workspace + now->cosine.index * in->program->lanes);
        return;
    default:
        break;
    }
    /* clang-format on */
    const stg_operator *library = &stg_operators[now->operation];
    clear_last_block(out, points);
    for (int i = 0; i < points; i++)
        out[i] = !now->result.step && i > 0 ? out[0]
                 : library->of_one          ? library->of_one(a[i])
                                   : library->of_two(a[step[0] ? i : 0], b[step[1] ? i : 0]);
}

static void load(const batch *in, bool varies, const double *from, double *out)
{
    clear_last_block(out, in->points);
    if (varies)
        memcpy(out, from, (size_t)in->points * sizeof *out);
    for (int j = 0; !varies && j < STG_BLOCK; j++)
        out[j] = *from;
}

void stg_program_run(const stg_program *program, const double *const at[STG_COORDINATES],
                     size_t points, double *results, size_t stride)
{
    double workspace[STG_WORKSPACE] __attribute__((aligned(64)));
    const size_t lanes = (size_t)program->lanes;
    for (size_t first = 0; first < points; first += lanes) {
        const batch in = {program, workspace,
                          (int)(points - first < lanes ? points - first : lanes)};
        for (int i = 0; i < program->instructions; i++) {
            const stg_instruction *now = &program->code[i];
            double *out = workspace + now->result.index * program->lanes;
            const bool varies = now->result.step > 0;
            if (now->operation == STG_OP_VARIABLE)
                load(&in, varies, at[now->variable] + (varies ? first : 0), out);
            else
                execute(&in, now, out);
        }
        for (int r = 0; r < program->results; r++) {
            const double *values = values_of(&in, program->result[r]);
            double *to = results + (size_t)r * stride + first;
            if (program->result[r].step > 0)
                memcpy(to, values, (size_t)in.points * sizeof *to);
            for (int i = 0; program->result[r].step == 0 && i < in.points; i++)
                to[i] = *values;
        }
    }
}

void stg_program_at(const stg_program *program, const double x[3], double time, double *results)
{
    stg_program_run(program, (const double *[]){&x[0], &x[1], &x[2], &time}, 1, results, 1);
}

void stg_program_bracket(const stg_program *program, double a[STG_COORDINATES],
                         double b[STG_COORDINATES], int digits)
{
    enum { PARTS = 16 };
    double at[STG_COORDINATES][PARTS + 1], value[PARTS] = {0};
    for (int digit = 0; digit < digits; digit++) {
        for (int v = 0; v < STG_COORDINATES; v++)
            for (int k = 0; k <= PARTS; k++)
                at[v][k] = k == PARTS ? b[v] : a[v] + (b[v] - a[v]) * k / PARTS;
        stg_program_run(program, (const double *[]){at[0], at[1], at[2], at[3]}, PARTS, value, 0);
        int k = 1;
        while (k < PARTS && value[k] == value[0])
            k++;
        for (int v = 0; v < STG_COORDINATES; v++) {
            a[v] = at[v][k - 1];
            b[v] = at[v][k];
        }
    }
}
