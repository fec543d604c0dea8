#include "refs/case/scope.h"

#include <math.h>
#include <string.h>

#include "refs/request.h"

const char *const stg_box_coordinates[] = {"xi", "eta", "zeta"};

static bool above_one(const double *value)
{
    return *value > 1;
}

static bool positive(const double *value)
{
    return *value > 0;
}

static bool not_negative(const double *value)
{
    return *value >= 0;
}

static bool has_length(const double *direction)
{
    return isnormal(stg_dot3(direction, direction));
}

static bool rises(const double *range)
{
    return range[0] < range[1] && isfinite(range[1] - range[0]);
}

static const struct {
    int least, most;
    bool (*admits)(const double *values);
    const char *needs;
} numbers[STG_KEY_RANGE + 1] = {
    [STG_KEY_GAMMA] = {1, 1, above_one, "a number greater than 1"},
    [STG_KEY_P_INF] = {1, 1, not_negative, "a number that is 0 or more"},
    [STG_KEY_COVOLUME] = {1, 1, not_negative, "a number that is 0 or more"},
    [STG_KEY_TIME] = {1, 1, positive, "a positive number"},
    [STG_KEY_SPEED] = {1, 1, positive, "a positive number"},
    [STG_KEY_FLOW_SPEED] = {1, 1, not_negative, "a number that is 0 or more"},
    [STG_KEY_LEFT] = {3, 3, NULL, "three numbers rho, u, p"},
    [STG_KEY_RIGHT] = {3, 3, NULL, "three numbers rho, u, p"},
    [STG_KEY_X0] = {1, 1, NULL, "a number"},
    [STG_KEY_DIRECTION] = {1, 3, has_length, "one to three numbers, not all 0"},
    [STG_KEY_RANGE] = {2, 2, rises, "two numbers low, high with low < high"}};

stg_status stg_case_refuse_key(const stg_case_file *file, stg_case_key key, const char *needs,
                               stg_error *error)
{
    const stg_definition *given = &file->key[key];
    stg_error_set(error, "'%s' needs %s, not '%.200s'", given->name, needs, given->text);
    return stg_case_blame(file, given, given->column, error);
}

static stg_status blame(const stg_case_scope *names, stg_error *error)
{
    return stg_case_blame(names->file, names->scope.faulty, names->scope.column, error);
}

stg_status stg_case_formula(stg_case_scope *names, stg_case_key key, stg_error *error)
{
    return stg_parse(&names->scope, &names->key[key], error) == STG_OK ? STG_OK
                                                                       : blame(names, error);
}

stg_status stg_case_numbers(stg_case_scope *names, stg_case_key key, double *values,
                            stg_error *error)
{
    const stg_graph *graph = names->scope.graph;
    const int rule = key < STG_KEY_RANGE ? (int)key : STG_KEY_RANGE;
    stg_definition *given = &names->key[key];
    stg_node node[3];
    double value[3] = {0};
    int count = 0;
    if (!given->text)
        return STG_OK;
    if (stg_parse_list(&names->scope, given, node, numbers[rule].most, &count, error) != STG_OK) {
        if (names->scope.faulty == given)
            stg_error_prefix(error, "'%s' needs %s", names->file->key[key].name,
                             numbers[rule].needs);
        return blame(names, error);
    }
    bool good = count >= numbers[rule].least;
    for (int i = 0; i < count; i++) {
        value[i] = graph->node[node[i]].value;
        good = good && stg_is_constant(graph, node[i]) && isfinite(value[i]);
    }
    if (!good || (numbers[rule].admits && !numbers[rule].admits(value)))
        return stg_case_refuse_key(names->file, key, numbers[rule].needs, error);
    memcpy(values, value, (size_t)count * sizeof *values);
    return STG_OK;
}

static void add(stg_case_scope *names, const char *name, stg_node node, unsigned marks)
{
    names->name[names->scope.count++] = (stg_definition){name, .node = node, .marks = marks};
}

static void replace(stg_case_scope *names, stg_definition *definition, double value)
{
    definition->text = NULL;
    definition->node = stg_graph_constant(names->scope.graph, value);
}

/* Past the dimension a coordinate is 0, and the box is [0, 1]. */
static void add_built_in_names(stg_case_scope *names, const stg_case_context *context)
{
    static const char *const axes[3][3] = {
        {"x", "xmin", "xmax"}, {"y", "ymin", "ymax"}, {"z", "zmin", "zmax"}};
    stg_graph *graph = names->scope.graph;
    const stg_box *box = context->box;
    for (int c = 0; c < 3; c++) {
        const bool exists = c < context->dimension;
        add(names, axes[c][0], exists ? stg_graph_variable(graph, c) : STG_ZERO, 1U << c);
        if (stg_case_file_has_map(names->file))
            add(names, stg_box_coordinates[c], exists ? stg_graph_variable(graph, c) : STG_ZERO,
                STG_READS_BOX);
        for (int end = 0; end < 2; end++)
            add(names, axes[c][1 + end],
                !exists ? stg_graph_constant(graph, end)
                : box   ? stg_graph_constant(graph, end ? box->high[c] : box->low[c])
                        : stg_graph_variable(graph, STG_UNSETTLED + 2 * c + end),
                0);
    }
    add(names, "t", stg_graph_variable(graph, STG_T), 1U << STG_T);
    add(names, "pi", stg_graph_constant(graph, M_PI), 0);
    add(names, "dim", stg_graph_constant(graph, context->dimension), STG_READS_DIM);
}

static void add_keys(stg_case_scope *names, const stg_case_context *context)
{
    static const char *const symbols[] = {"rho", "u", "v", "w", "p", "gamma", "p_inf", "covolume"};
    const double asked[3] = {context->gas.gamma, context->gas.p_inf, context->gas.covolume};
    const double usual[3] = {1.4, 0, 0};
    names->key =
        memcpy(&names->name[names->scope.count], names->file->key, sizeof names->file->key);
    for (stg_case_key key = STG_KEY_RHO; key <= STG_KEY_COVOLUME; key++, names->scope.count++)
        names->key[key].name =
            key <= STG_KEY_P && names->file->kind == STG_STATES ? "" : symbols[key];
    for (int i = 0; i < 3; i++)
        if (!isnan(asked[i]) || !names->key[STG_KEY_GAMMA + i].text)
            replace(names, &names->key[STG_KEY_GAMMA + i], isnan(asked[i]) ? usual[i] : asked[i]);
}

stg_status stg_case_scope_open(stg_case_scope *names, const stg_case_file *file,
                               const stg_case_context *context, stg_graph *graph, stg_error *error)
{
    names->file = file;
    names->scope =
        (stg_scope){graph, memcpy(names->name, file->let, sizeof file->let), .count = file->lets};
    for (stg_definition *let = names->name; let < names->name + file->lets; let++) {
        const double value = stg_parameter_value(context->parameter, let->name);
        if (!isnan(value) && let->line > 0)
            replace(names, let, value);
    }
    add_built_in_names(names, context);
    add_keys(names, context);
    /* The gas comes first, for its own messages. Its marks go, since an option may replace it. */
    for (stg_case_key key = STG_KEY_GAMMA; key <= STG_KEY_COVOLUME; key++) {
        double value = graph->node[names->key[key].node].value;
        STG_PROPAGATE(stg_case_numbers(names, key, &value, error));
        replace(names, &names->key[key], value);
        names->key[key].marks = 0;
    }
    for (int i = 0; i < names->scope.count; i++)
        if (stg_parse(&names->scope, &names->name[i], error) != STG_OK)
            return blame(names, error);
    return STG_OK;
}
