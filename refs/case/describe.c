#include "refs/case/describe.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "refs/case/formula_flow.h"
#include "refs/case/map.h"
#include "refs/case/scope.h"

static bool read_cells(const char *text, int32_t cells[3])
{
    double side[3];
    const int count = stg_parse_numbers(text, 'x', side, 3);
    for (int c = 0; c < count; c++) {
        if (side[c] < 1 || side[c] > STG_MAX_CELLS || side[c] != floor(side[c]))
            return false;
        cells[c] = (int32_t)side[c];
    }
    return count > 0;
}

/* Returns the text after the word and its blanks, or NULL. */
static const char *read_side(const char *text, stg_side_request *side)
{
    text += strspn(text, " \t");
    for (*side = STG_SIDE_WALL; *side <= STG_SIDE_PERIODIC; ++*side) {
        const size_t length = strlen(stg_side_names[*side]);
        if (strncasecmp(text, stg_side_names[*side], length) == 0)
            return text + length + strspn(text + length, " \t");
    }
    return NULL;
}

static bool read_sides(const char *text, stg_side_request side[2])
{
    text = read_side(text, &side[0]);
    side[1] = side[0];
    if (text && *text == ',')
        text = read_side(text + 1, &side[1]);
    return text && *text == '\0' &&
           (side[0] == STG_SIDE_PERIODIC) == (side[1] == STG_SIDE_PERIODIC);
}

/* Without `cells`, the mesh has as many dimensions as the file speaks of. */
static stg_status describe_domain(stg_case_scope *names, unsigned axes_read,
                                  stg_description *description, stg_error *error)
{
    static const int32_t usual_side[3] = {100, 32, 12};
    const stg_definition *key = names->key;
    int last = 0;
    for (int c = 0; c < 3; c++) {
        const char *sides = key[STG_KEY_SIDES + c].text;
        STG_PROPAGATE(stg_case_numbers(names, STG_KEY_RANGE + c, description->range[c], error));
        if (sides && !read_sides(sides, description->side[c]))
            return stg_case_refuse_key(names->file, STG_KEY_SIDES + c,
                                       "periodic, or one or two of wall, far-field and outflow",
                                       error);
        if (axes_read >> c & 1 || description->direction[c] != 0 || key[STG_KEY_RANGE + c].text ||
            sides || key[STG_KEY_MAP + c].text)
            last = c;
    }
    if (key[STG_KEY_CELLS].text && !read_cells(key[STG_KEY_CELLS].text, description->cells))
        return stg_case_refuse_key(names->file, STG_KEY_CELLS, "counts such as 400, 64x8 or 32x4x4",
                                   error);
    for (int c = 0; !key[STG_KEY_CELLS].text && c <= last; c++)
        description->cells[c] = usual_side[last];
    return STG_OK;
}

static stg_status describe_tube(stg_case_scope *names, stg_description *description,
                                stg_error *error)
{
    description->summary = "a Riemann problem from a case file";
    description->flow = &stg_tube;
    for (stg_case_key key = STG_KEY_LEFT; key <= STG_KEY_RIGHT; key++) {
        double *state = key == STG_KEY_LEFT ? description->left : description->right;
        STG_PROPAGATE(stg_case_numbers(names, key, state, error));
        if (!stg_eos_admits(&description->gas, state[0], state[2]) &&
            (state[0] != 0 || state[2] != 0))
            return stg_case_refuse_key(names->file, key,
                                       "rho > 0, p + p-inf > 0 and covolume rho < 1, or "
                                       "rho = p = 0 for a vacuum",
                                       error);
    }
    for (stg_case_key key = STG_KEY_SPEED; key <= STG_KEY_SINGULAR; key++)
        if (names->key[key].text)
            return stg_case_refuse_key(names->file, key, "a flow of formulas", error);
    description->has_x0 = names->key[STG_KEY_X0].text != NULL;
    STG_PROPAGATE(stg_case_numbers(names, STG_KEY_X0, &description->x0, error));
    STG_PROPAGATE(stg_case_numbers(names, STG_KEY_DIRECTION, description->direction, error));
    STG_PROPAGATE(stg_case_numbers(names, STG_KEY_TIME, &description->time, error));
    return describe_domain(names, 0, description, error);
}

/* For a key that is left out, or else has one word. */
static stg_status read_flag(const stg_case_file *file, stg_case_key key, const char *word,
                            bool *flag, stg_error *error)
{
    *flag = file->key[key].text != NULL;
    if (*flag && strcasecmp(file->key[key].text, word) != 0)
        return stg_case_refuse_key(file, key, stg_phrase_of("the word %s", word).text, error);
    return STG_OK;
}

/* A flow that varies and moves along one axis alone is planar. */
static stg_status describe_formulas(stg_case_scope *names, int dimension,
                                    stg_description *description, stg_error *error)
{
    stg_case_file *file = description->file;
    stg_flow *flow = &file->flow;
    unsigned marks = 0, varies = 0, moves = 0;
    for (stg_case_key key = STG_KEY_RHO; key <= STG_KEY_P; key++) {
        marks |= names->key[key].marks;
        varies |= names->scope.graph->node[names->key[key].node].reads;
    }
    for (int c = 0; c < 3; c++)
        moves |= names->key[STG_KEY_U + c].node != STG_ZERO ? 1U << c : 0;
    STG_PROPAGATE(read_flag(file, STG_KEY_MEANS, "quick", &description->quick_means, error));
    STG_PROPAGATE(read_flag(file, STG_KEY_FORCE, "per-mass", &description->force_per_mass, error));
    STG_PROPAGATE(read_flag(file, STG_KEY_SINGULAR, "yes", &description->singular, error));
    if (description->singular && file->kind != STG_EXACT)
        return stg_case_refuse_key(file, STG_KEY_SINGULAR, "a flow under [exact]", error);
    *flow = stg_formula_flow;
    if (description->flow)
        memcpy(flow->parameter, description->flow->parameter, sizeof flow->parameter);
    description->flow = flow;
    description->summary = description->summary ? description->summary : "a flow from a case file";
    flow->name = description->case_text ? description->name : stg_case_kind_names[file->kind];
    flow->waves = file->kind == STG_INITIAL ? STG_UNKNOWN_WAVES : STG_NO_JUMP;
    flow->forced = file->kind == STG_MANUFACTURED;
    flow->uniform_in_y = !(varies >> STG_Y & 1);
    flow->uniform_in_z = !(varies >> STG_Z & 1);
    /* Formulas that read `dim` are written for every dimension. */
    for (int c = 1; c < 3 && !(marks & STG_READS_DIM); c++)
        flow->least_dimension = (marks | moves) >> c & 1 ? c + 1 : flow->least_dimension;
    STG_PROPAGATE(describe_domain(names, marks | moves, description, error));
    const unsigned axes = (varies | moves) & ((1U << dimension) - 1);
    for (int c = 0; c < 3; c++)
        if (axes == 1U << c || (axes == 0 && c == 0)) {
            flow->symmetry = STG_PLANAR;
            description->direction[c] = 1;
        }
    return STG_OK;
}

/* A catalogue flow's option stands for a name of its [let], which holds the default. */
static void take_parameters(const stg_case_scope *names, stg_description *description)
{
    const stg_graph *graph = names->scope.graph;
    const stg_flow_parameter *declared = description->flow->parameter;
    for (int i = 0; i < STG_MAX_PARAMETERS && declared[i].name; i++)
        for (const stg_definition *let = names->name; let < names->name + names->file->lets; let++)
            if (strcmp(let->name, declared[i].name) == 0)
                description->parameter[i] = (stg_parameter){
                    declared[i].name,
                    stg_is_constant(graph, let->node) ? graph->node[let->node].value : NAN};
}

void stg_description_free(stg_description *description)
{
    stg_case_file_free(description->file);
    stg_formula_map_free(description->map);
    description->file = NULL;
    description->map = NULL;
}

stg_status stg_case_describe(const stg_problem_request *request, int dimension,
                             stg_description *description, stg_error *error)
{
    stg_status status = STG_OK;
    const stg_case_context context = {dimension > 0 ? dimension : 3,
                                      {request->gamma, request->p_inf, request->covolume},
                                      .parameter = request->parameter};
    stg_case_scope names;
    stg_graph graph;
    STG_TRY(stg_graph_create(&graph, error));
    STG_TRY(stg_case_file_read(description->name, description->case_text, request->settings,
                               &description->file, error));
    STG_TRY(stg_case_scope_open(&names, description->file, &context, &graph, error));
    description->gas = (stg_eos){graph.node[names.key[STG_KEY_GAMMA].node].value,
                                 graph.node[names.key[STG_KEY_P_INF].node].value,
                                 graph.node[names.key[STG_KEY_COVOLUME].node].value};
    const bool tube = description->file->kind == STG_STATES,
               mapped = stg_case_file_has_map(description->file);
    STG_TRY(tube ? describe_tube(&names, description, error)
                 : describe_formulas(&names, context.dimension, description, error));
    take_parameters(&names, description);
    if (mapped)
        STG_TRY(stg_formula_map_read(&names, &description->map, error));
    if ((!tube || mapped) && (!description->case_text || request->settings))
        description->formulas_hash = stg_case_file_hash(description->file);
done:
    stg_graph_free(&graph);
    return status;
}
