#include "refs/formulas/emit.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* In each pattern $0, $1 and $2 stand for the arguments that its comment or its operation gives. */
typedef struct {
    const char *name, *file;
    const char *comment;                   /* a line of text */
    const char *opening, *close;           /* of the file */
    const char *begin, *end;               /* of a function: its name, and its count of values */
    const char *value[2];                  /* what stands before and after the number of a value */
    const char *assignment, *line_end;     /* before an operation: a value; and after it */
    const char *result;                    /* its index from 0, and from 1; a value */
    const char *suffix;                    /* of a number */
    const char *function;                  /* what goes before the name of one */
    const char *operation[STG_OPERATIONS]; /* where it is not written as in a formula */
} syntax;

static const syntax languages[STG_LANGUAGES] = {
    [STG_C] = {"c",
               "flow.c",
               "/* $0 */\n",
               "#include <math.h>\n\n"
               "void exact(double x, double y, double z, double t, double out[5]);\n"
               "void forcing(double x, double y, double z, double t, double out[5]);\n",
               "",
               "void $0(double x, double y, double z, double t, double out[5])\n{\n"
               "    (void)x, (void)y, (void)z, (void)t;\n",
               "}\n",
               {"v", ""},
               "    const double $0 = ",
               ";\n",
               "    out[$0] = $2;\n",
               "",
               "",
               {[STG_OP_IF] = "$0 != 0.0 ? $1 : $2"}},
    [STG_FORTRAN] = {"fortran",
                     "flow.f90",
                     "! $0\n",
                     "module flow\n  use, intrinsic :: iso_fortran_env, only: dp => real64\n"
                     "  implicit none\n  private\n  public :: exact, forcing\ncontains\n",
                     "\nend module flow\n",
                     "  pure subroutine $0(x, y, z, t, out)\n"
                     "    real(dp), intent(in) :: x, y, z, t\n"
                     "    real(dp), intent(out) :: out(5)\n    real(dp) :: v(-3:$1)\n"
                     "    v(-3:0) = [x, y, z, t]\n",
                     "  end subroutine $0\n",
                     {"v(", ")"},
                     "    $0 = ",
                     "\n",
                     "    out($1) = $2\n",
                     "_dp",
                     "",
                     {[STG_OP_POWER] = "$0 ** $1",
                      [STG_OP_LESS] = "merge(1.0_dp, 0.0_dp, $0 < $1)",
                      [STG_OP_AT_MOST] = "merge(1.0_dp, 0.0_dp, $0 <= $1)",
                      [STG_OP_EQUAL] = "merge(1.0_dp, 0.0_dp, $0 == $1)",
                      [STG_OP_IF] = "merge($1, $2, abs($0) > 0)",
                      [STG_OP_FLOOR] = "aint($0) - merge(1, 0, aint($0) > $0)"}},
    [STG_PYTHON] = {"python",
                    "flow.py",
                    "# $0\n",
                    "import math\n\nimport numpy as np\nfrom numpy.typing import ArrayLike\n\n",
                    "",
                    "@np.errstate(all=\"ignore\")  # both branches of a choice are evaluated\n"
                    "def $0(x: ArrayLike, y: ArrayLike, z: ArrayLike, t: ArrayLike) -> tuple:\n"
                    "    x, y, z, t = (np.asarray(a, dtype=float) for a in (x, y, z, t))\n"
                    "    out = np.empty((5,) + np.broadcast(x, y, z, t).shape)\n",
                    "    return tuple(out)\n\n",
                    {"v", ""},
                    "    $0 = ",
                    "\n",
                    "    out[$0] = $2\n",
                    "",
                    "np.",
                    {[STG_OP_POWER] = "np.power($0, $1)",
                     [STG_OP_LESS] = "np.where($0 < $1, 1.0, 0.0)",
                     [STG_OP_AT_MOST] = "np.where($0 <= $1, 1.0, 0.0)",
                     [STG_OP_EQUAL] = "np.where($0 == $1, 1.0, 0.0)",
                     [STG_OP_IF] = "np.where($0 != 0.0, $1, $2)",
                     [STG_OP_ATAN2] = "np.arctan2($0, $1)",
                     [STG_OP_ASIN] = "np.arcsin($0)",
                     [STG_OP_ACOS] = "np.arccos($0)",
                     [STG_OP_ATAN] = "np.arctan($0)",
                     [STG_OP_ASINH] = "np.arcsinh($0)",
                     [STG_OP_ACOSH] = "np.arccosh($0)",
                     [STG_OP_ATANH] = "np.arctanh($0)",
                     [STG_OP_ERF] = "np.vectorize(math.erf, otypes=[float])($0)"}},
};

const char *stg_language_name(stg_language language)
{
    return languages[language].name;
}

const char *stg_language_file(stg_language language)
{
    return languages[language].file;
}

typedef struct {
    const syntax *in;
    const stg_graph *graph;
    int *number; /* of each node's value in the function at hand, from 1 */
    FILE *stream;
} writer;

static void put(const writer *out, const char *pattern, const stg_phrase *argument)
{
    for (const char *at = pattern; *at; at++)
        if (*at == '$')
            fputs(argument[*++at - '0'].text, out->stream);
        else
            fputc(*at, out->stream);
}

static stg_phrase name_of(const writer *out, stg_node n)
{
    const stg_graph_node *node = &out->graph->node[n];
    if (node->operation == STG_OP_VARIABLE)
        return stg_phrase_of("%c", "xyzt"[(int)node->value]);
    if (node->operation != STG_OP_CONSTANT)
        return stg_phrase_of("%s%d%s", out->in->value[0], out->number[n], out->in->value[1]);
    const stg_digits digits = stg_shortest(node->value);
    return stg_phrase_of(node->value < 0 ? "(%s%s%s)" : "%s%s%s", digits.text,
                         strpbrk(digits.text, ".e") ? "" : ".0", out->in->suffix);
}

static stg_phrase pattern_of(const syntax *in, stg_operation operation)
{
    const stg_operator *usual = &stg_operators[operation];
    if (in->operation[operation])
        return stg_phrase_of("%s", in->operation[operation]);
    if (operation >= STG_OP_IF || operation == STG_OP_POWER)
        return stg_phrase_of("%s%s($0%s)", in->function, usual->name, usual->of_two ? ", $1" : "");
    return stg_phrase_of(usual->of_two ? "$0 %s $1" : "%s$0", usual->name);
}

static void put_assignment(const writer *out, stg_node n)
{
    const stg_graph_node *node = &out->graph->node[n];
    put(out, out->in->assignment, (stg_phrase[]){name_of(out, n)});
    put(out, pattern_of(out->in, node->operation).text,
        (stg_phrase[]){name_of(out, node->operand[0]), name_of(out, node->operand[1]),
                       name_of(out, node->operand[2])});
    fputs(out->in->line_end, out->stream);
}

static stg_status put_function(const writer *out, const char *name, const char *gives,
                               const stg_node results[STG_UNKNOWNS], stg_error *error)
{
    const stg_graph *graph = out->graph;
    bool *needed = stg_graph_needed(graph, results, STG_UNKNOWNS);
    STG_PROPAGATE(STG_ALLOCATED(needed, error));
    int values = 0;
    for (stg_node n = 0; n < graph->count; n++)
        out->number[n] = needed[n] && graph->node[n].operation > STG_OP_VARIABLE ? ++values : 0;
    free(needed);
    const stg_phrase heading[2] = {stg_phrase_of("%s", name), stg_phrase_of("%d", values)};
    fputc('\n', out->stream);
    put(out, out->in->comment, (stg_phrase[]){stg_phrase_of("%s", gives)});
    put(out, out->in->begin, heading);
    for (stg_node n = 0; n < graph->count; n++)
        if (out->number[n] > 0)
            put_assignment(out, n);
    for (int i = 0; i < STG_UNKNOWNS; i++)
        put(out, out->in->result,
            (stg_phrase[]){stg_phrase_of("%d", i), stg_phrase_of("%d", i + 1),
                           name_of(out, results[i])});
    put(out, out->in->end, heading);
    return STG_OK;
}

stg_status stg_emit(const stg_formulas *formulas, bool forced, stg_language language, FILE *stream,
                    stg_error *error)
{
    static const stg_node none[STG_UNKNOWNS] = {STG_ZERO};
    stg_status status = STG_OK;
    const writer out = {&languages[language], &formulas->graph,
                        calloc((size_t)formulas->graph.count, sizeof(int)), stream};
    STG_TRY(STG_ALLOCATED(out.number, error));
    put(&out, out.in->comment,
        &(stg_phrase){"Written by stagger, for one flow with its gas, box and dimension."});
    fputs(out.in->opening, stream);
    STG_TRY(put_function(&out, "exact", "rho, u, v, w and p.", formulas->gas, error));
    STG_TRY(put_function(&out, "forcing",
                         "S in dU/dt + div F = S, for U = rho, rho u, rho v, rho w and rho E.",
                         forced ? formulas->residual : none, error));
    fputs(out.in->close, stream);
done:
    free(out.number);
    return status;
}
