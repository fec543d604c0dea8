/* The language of formulas: its grammar, limits, values and derivatives. */
#include "verify/tests/support.h"

#include <gsl/gsl_deriv.h>
#include <gsl/gsl_rng.h>

#include "base/text.h"
#include "refs/formulas/derivative.h"
#include "refs/formulas/parse.h"
#include "refs/formulas/program.h"

static stg_error error;
static int faulty_column;

/* The program gives the value, then its derivatives by x, y, z and t. NULL if the text is refused.
 */
static stg_program *compile(const char *text, stg_timing timing)
{
    stg_graph graph;
    assert_ok(stg_graph_create(&graph, &error));
    stg_definition names[] = {{"x", .node = stg_graph_variable(&graph, STG_X)},
                              {"y", .node = stg_graph_variable(&graph, STG_Y)},
                              {"z", .node = stg_graph_variable(&graph, STG_Z)},
                              {"t", .node = stg_graph_variable(&graph, STG_T)},
                              {"twice", .text = "2 * later"},
                              {"later", .text = "x + 1"},
                              {"loop", .text = "1 + loop"}};
    stg_definition formula = {"formula", text, .column = 1};
    stg_scope scope = {&graph, names, .count = COUNT(names)};
    stg_program *program = NULL;
    if (stg_parse(&scope, &formula, &error) == STG_OK) {
        stg_node slope[1][STG_COORDINATES];
        assert_ok(stg_differentiate(&graph, &formula.node, 1, slope, &error));
        const stg_node results[] = {formula.node, slope[0][0], slope[0][1], slope[0][2],
                                    slope[0][3]};
        assert_ok(stg_program_compile(&graph, results, 5, timing, &program, &error));
    }
    faulty_column = scope.column;
    stg_graph_free(&graph);
    return program;
}

static double value_of(const char *text, double x)
{
    double result[5];
    stg_program *program = compile(text, STG_ONE_TIME);
    if (!program)
        fail_msg("%s: %s", text, error.message);
    stg_program_at(program, (double[3]){x, 5, 7}, 11, result);
    free(program);
    return result[0];
}

TEST(operators_bind_as_in_mathematics)
{
    /* clang-format off */
    static const struct { const char *text; double value; } cases[] = {
        {"-x^2", -9}, {"2^3^2", 512}, {"2**x**2", 512}, {"2^-1", 0.5}, {"(-x)^2", 9}, {"x^-2 * 18", 2},
        {"1 - x - y", -7}, {"30 / x / y", 2}, {"1 + x * y", 16}, {"x*-y", -15}, {"--x", 3}, {"+x", 3},
        {"x^0", 1}, {"(-x)^9", -19683}, {".5 + 1. + 1e1 + 25E-1", 14}, {"\t z +t ", 18}, {"twice", 8},
        {"x < 3", 0}, {"x <= 3", 1}, {"x > 3", 0}, {"x >= 3", 1}, {"x == 3", 1}, {"x != 3", 0},
        {"x + 3 > y", 1}, {"2 < x < 4", 1}, {"4 < x < 9", 0}, {"x > 0 or y < 0 and z < 0", 1},
        {"x and y", 1}, {"0 or y", 1}, {"x < 0 or 0", 0}, {"if(x > y, 1, 2)", 2},
        {"if(x < y, 1, log(-x))", 1}, {"min(y, x, z)", 3}, {"max(x, t, y)", 11}, {"abs(x - y)", 2},
        {"floor(-x / 2)", -2}};
    /* clang-format on */
    for (int i = 0; i < COUNT(cases); i++)
        if (value_of(cases[i].text, 3) != cases[i].value)
            fail_msg("%s gives %g", cases[i].text, value_of(cases[i].text, 3));
}

TEST(a_fault_is_named_with_its_column)
{
    /* clang-format off */
    static const struct { const char *text; int column; const char *cause; } cases[] = {
        {"", 1, "the formula ends"}, {"1 +", 4, "the formula ends"}, {"2x", 2, "an operator, not 'x'"},
        {"(x + 1", 7, "')'"}, {"x + 1)", 6, "not ')'"}, {"1 + X", 5, "unknown name 'X'"},
        {"x + sine(x)", 5, "unknown function 'sine'"}, {"sin", 1, "unknown name"},
        {"sin(x, y)", 6, "not ','"}, {"atan2(x)", 8, "takes 2"}, {"min(x)", 6, "another value"},
        {"if(x, y)", 8, "takes 3"}, {"1,5", 2, "not ','"}, {"x = 1", 3, "not '='"},
        {"1.2.3", 1, "not a finite number"}, {"x * 1e999", 5, "not a finite number"},
        {"2 * π", 5, "ASCII"}, {"x * * y", 5, "not '*'"}, {"x order", 3, "not 'order'"}};
    /* clang-format on */
    for (int i = 0; i < COUNT(cases); i++)
        if (compile(cases[i].text, STG_ONE_TIME) || faulty_column != cases[i].column ||
            !strstr(error.message, cases[i].cause))
            fail_msg("%s: column %d, %s", cases[i].text, faulty_column, error.message);
    assert_null(compile("loop", STG_ONE_TIME));
    assert_non_null(strstr(error.message, "through itself"));
}

static const char *repeated(const char *before, const char *middle, const char *after, int times)
{
    static char text[4 * STG_MAX_FORMULA];
    char *end = text;
    for (int i = 0; i <= 2 * times; i++)
        end = stpcpy(end, i < times ? before : i == times ? middle : after);
    return text;
}

TEST(the_limits_are_as_stated)
{
    assert_true(value_of(repeated("(", "x", ")", STG_MAX_NESTING - 1), 3) == 3);
    static const char *const nests[][2] = {{"(", ")"}, {"-", ""}, {"x^", ""}, {"sin(", ")"}};
    for (int i = 0; i < COUNT(nests); i++) {
        assert_null(
            compile(repeated(nests[i][0], "x", nests[i][1], STG_MAX_NESTING), STG_ONE_TIME));
        assert_non_null(strstr(error.message, "nests past the limit"));
    }
    const int terms = STG_MAX_FORMULA / 2;
    assert_true(value_of(repeated("x+", " x", "", terms - 1), 3) == 3 * terms);
    assert_null(compile(repeated("x+", "x", "", terms), STG_ONE_TIME));
    assert_non_null(strstr(error.message, "characters"));
}

typedef struct {
    const stg_program *program;
    double at[STG_COORDINATES];
    int variable;
} section;

static double along(double value, void *parameters)
{
    section line = *(section *)parameters;
    double result[5];
    line.at[line.variable] = value;
    stg_program_at(line.program, line.at, line.at[STG_T], result);
    return result[0];
}

/* The worst gap between the derivatives of one text and the central differences of another. */
static double derivative_gap(const char *text, const char *differenced)
{
    stg_program *derived = compile(text, STG_OWN_TIMES),
                *other = compile(differenced, STG_OWN_TIMES);
    assert_true(derived && other);
    section line = {other, {0.3, 0.7, 0.2, 0.4}, 0};
    double result[5], worst = 0;
    stg_program_at(derived, line.at, line.at[STG_T], result);
    for (; line.variable < STG_COORDINATES; line.variable++) {
        double slope = 0, estimate = 0;
        gsl_deriv_central(&(gsl_function){along, &line}, line.at[line.variable], 1e-3, &slope,
                          &estimate);
        const double gap = fabs(result[1 + line.variable] - slope) / fmax(fabs(slope), 1);
        worst = gap <= worst ? worst : gap;
    }
    free(derived);
    free(other);
    return worst;
}

/* Differences of fourth order, with a step of 1e-3, are good to about 1e-11. */
TEST(every_derivative_agrees_with_differences)
{
    for (stg_operation op = STG_OP_NEGATE; op < STG_OPERATIONS; op++) {
        const stg_operator *called = &stg_operators[op];
        const char *a = op == STG_OP_ACOSH ? "(1 + x*y + z*t^2)" : "(x*y + z*t^2)",
                   *b = "(x + y*t - z^2)";
        const stg_phrase text =
            op == STG_OP_IF         ? stg_phrase_of("if(x < y, %s, 1) + if(x > y, 1, %s)", a, b)
            : called->operands == 1 ? stg_phrase_of("%s(%s)", called->name, a)
            : op > STG_OP_IF
                ? stg_phrase_of("%s(%s, %s)", called->name, a, b)
                : stg_phrase_of("%s %s %s", a, op == STG_OP_POWER ? "^" : called->name, b);
        if (!(derivative_gap(text.text, text.text) < 1e-9))
            fail_msg("%s: %g", text.text, derivative_gap(text.text, text.text));
    }
    static const char *const others[] = {"abs(x - y) + abs(t*z)", "min(x*t, y) * max(z^2, y*t)",
                                         "(x - y)^3 + (x - y)^-2 + (x - y)^11",
                                         "2^x + y^2.5 + z^0.5", "-3*cos(2*sin(-5*x*t))"};
    for (int i = 0; i < COUNT(others); i++)
        assert_true(derivative_gap(others[i], others[i]) < 1e-9);
    assert_true(derivative_gap("tanh(x*y)", "tanh(x*y) * 1.000001") > 1e-7);
}

TEST(a_smooth_function_of_the_radius_is_flat_at_the_centre)
{
    double result[5];
    stg_program *program = compile("cos(sqrt(x^2 + y^2)) + (x^2 + y^2)^0.75", STG_ONE_TIME);
    stg_program_at(program, (double[3]){0}, 0, result);
    assert_true(result[0] == 1 && result[1] == 0 && result[2] == 0);
    free(program);
}

/* Each is within 2 epsilons, on both sides of where libm takes over. */
TEST(sines_and_exponentials_agree_with_libm)
{
    enum { N = 20000 };
    static double x[N], result[5][N];
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int i = 0; i < N; i++)
        x[i] = (i % 2 ? 1 : -1) * pow(10, 11 * gsl_rng_uniform(random) - 3);
    stg_program *sine = compile("sin(x)", STG_ONE_TIME),
                *exponential = compile("exp(x)", STG_ONE_TIME);
    stg_program_run(sine, (const double *[]){x, x, x, x}, N, (double *)result, N);
    for (int i = 0; i < N; i++) {
        assert_near(result[0][i], (double)sinl(x[i]), 2 * DBL_EPSILON);
        assert_near(result[1][i], (double)cosl(x[i]), 2 * DBL_EPSILON);
    }
    stg_program_run(exponential, (const double *[]){x, x, x, x}, N, (double *)result, N);
    for (int i = 0; i < N; i++)
        if (result[0][i] != exp(x[i]))
            assert_near(result[0][i] / (double)expl(x[i]), 1, 2 * DBL_EPSILON);
    assert_true(value_of("cos(x) + exp(x) + sin(x)", 0) == 2 &&
                isnan(value_of("sin(x)", INFINITY)));
    assert_true(value_of("exp(x)", -INFINITY) == 0 && isnan(value_of("exp(x)", NAN)));
    free(sine);
    free(exponential);
    gsl_rng_free(random);
}

/* A formula with as few brackets as its meaning needs, its value, and a bound on its rounding. */
typedef struct {
    char text[STG_MAX_FORMULA];
    int binding; /* 0 a sum, 1 a product, 2 a sign, 3 a power, 4 an atom */
    double value, noise;
} drawn;

static const char *bracketed(drawn *part, int binding)
{
    if (part->binding < binding) {
        memmove(part->text + 1, part->text, strlen(part->text) + 1);
        part->text[0] = '(';
        memcpy(part->text + strlen(part->text), ")", 2);
    }
    return part->text;
}

static void join(drawn *made, drawn *a, const char *between, drawn *b, int binding, double value,
                 double noise)
{
    const char *left = a ? bracketed(a, binding + (binding == 3)) : "";
    stpcpy(stpcpy(stpcpy(made->text, left), between), bracketed(b, binding + (a != NULL)));
    made->binding = binding;
    made->value = value;
    made->noise = noise + 4 * DBL_EPSILON * fabs(value);
}

static drawn draw(gsl_rng *random, const double at[4], int depth)
{
    drawn made = {.binding = 4};
    const unsigned long pick = gsl_rng_uniform_int(random, 8);
    if (depth == 0) {
        made.value = pick < 4 ? at[pick] : (double[]){0, 1, 2, 0.75}[pick - 4];
        snprintf(made.text, sizeof made.text, "%s",
                 (const char *[]){"x", "y", "z", "t", "0", "1", "2", "0.75"}[pick]);
        return made;
    }
    drawn a = draw(random, at, depth - 1),
          b = draw(random, at, (int)gsl_rng_uniform_int(random, depth));
    const double both = a.noise * (fabs(b.value) + b.noise) + b.noise * fabs(a.value);
    if (pick < 2)
        join(&made, &a, pick ? " - " : "+", &b, 0, pick ? a.value - b.value : a.value + b.value,
             a.noise + b.noise);
    else if (pick == 2 && fabs(b.value) > 0.1)
        join(&made, &a, "/", &b, 1, a.value / b.value, 2 * both / (b.value * b.value));
    else if (pick < 4)
        join(&made, &a, " * ", &b, 1, a.value * b.value, both);
    else if (pick == 4)
        join(&made, NULL, "-", &a, 2, -a.value, a.noise);
    else if (pick == 5)
        join(&made, &a, "^", &(drawn){"2", 4, 2, 0}, 3, a.value * a.value,
             a.noise * (2 * fabs(a.value) + a.noise));
    else {
        a.binding = 0;
        join(&made, NULL, pick == 6 ? "sin" : "cos", &a, 4, pick == 6 ? sin(a.value) : cos(a.value),
             a.noise + 2 * DBL_EPSILON);
    }
    return made;
}

TEST(random_formulas_have_their_values_alone_and_in_a_batch)
{
    enum { N = 301 };
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (unsigned long seed = 1; seed <= 2000; seed++) {
        double at[4][N], batch[5][N], alone[5];
        gsl_rng_set(random, seed);
        for (int i = 0; i < 4 * N; i++)
            at[i / N][i % N] = seed % 2 && i > 3 * N ? at[3][0] : 4 * gsl_rng_uniform(random) - 2;
        const size_t k = seed % N;
        const double point[4] = {at[0][k], at[1][k], at[2][k], at[3][k]};
        const drawn formula = draw(random, point, 1 + (int)(seed % 7));
        stg_program *program = compile(formula.text, seed % 2 ? STG_ONE_TIME : STG_OWN_TIMES);
        if (!program)
            fail_msg("seed %lu: %s: %s", seed, formula.text, error.message);
        stg_program_at(program, point, point[3], alone);
        stg_program_run(program, (const double *[]){at[0], at[1], at[2], at[3]}, N, (double *)batch,
                        N);
        if (!(fabs(alone[0] - formula.value) <= formula.noise))
            fail_msg("seed %lu: %s is %.17g, not %.17g", seed, formula.text, alone[0],
                     formula.value);
        for (int r = 0; r < 5; r++)
            if (batch[r][k] != alone[r])
                fail_msg("seed %lu: %s differs in a batch", seed, formula.text);
        free(program);
    }
    gsl_rng_free(random);
}

TEST(any_text_is_read_or_refused_at_one_of_its_columns)
{
    static const char *const pieces[] = {"x",     "t",    "1",   "0",    "2.5",   "1e",     "1e400",
                                         ".",     "(",    ")",   ")",    ",",     "+",      "-",
                                         "*",     "/",    "^",   "**",   "<",     "=",      "!",
                                         " and ", " or ", "if(", "min(", "sqrt(", "atan2(", "abs(",
                                         "twice", "loop", " ",   "%s",   "\xff",  "\n"};
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    int read = 0;
    for (unsigned long seed = 1; seed <= 20000; seed++) {
        char text[256] = "", *end = text;
        gsl_rng_set(random, seed);
        for (unsigned long i = 0; i <= seed % 9; i++)
            end = stpcpy(end, pieces[gsl_rng_uniform_int(random, COUNT(pieces))]);
        stg_program *program = compile(text, STG_OWN_TIMES);
        if (program)
            stg_program_at(program, (double[3]){0.5}, 0, (double[5]){0});
        else if (!*error.message || (!strstr(text, "loop") &&
                                     !(faulty_column >= 1 && faulty_column <= end - text + 1)))
            fail_msg("seed %lu: column %d, %s", seed, faulty_column, error.message);
        read += program != NULL;
        free(program);
    }
    assert_in_range(read, 200, 10000);
    gsl_rng_free(random);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operators_bind_as_in_mathematics),
        cmocka_unit_test(a_fault_is_named_with_its_column),
        cmocka_unit_test(the_limits_are_as_stated),
        cmocka_unit_test(every_derivative_agrees_with_differences),
        cmocka_unit_test(a_smooth_function_of_the_radius_is_flat_at_the_centre),
        cmocka_unit_test(sines_and_exponentials_agree_with_libm),
        cmocka_unit_test(random_formulas_have_their_values_alone_and_in_a_batch),
        cmocka_unit_test(any_text_is_read_or_refused_at_one_of_its_columns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
