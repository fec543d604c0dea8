#include "refs/case/map.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "meshes/vector.h"
#include "refs/formulas/derivative.h"
#include "refs/formulas/switches.h"

/* This leaves room for those of a distortion. */
enum { MOST_KINKS = 8 };

struct stg_formula_map {
    stg_box_map for_meshes;
    const stg_case_file *file;
    stg_program *position;
    stg_program *tangents; /* the derivatives of the position by xi, by eta and by zeta */
    /* By axis: a number that changes where a formula of that coordinate alone bends; or NULL. */
    stg_program *piece[3];
};

static void move(const stg_box_map *for_meshes, double x[3])
{
    const stg_formula_map *map = (const stg_formula_map *)for_meshes;
    double image[3];
    stg_program_at(map->position, x, 0, image);
    memcpy(x, image, sizeof image);
}

static stg_status refuse(const stg_case_file *file, const stg_definition *given, const char *fault,
                         stg_error *error)
{
    stg_error_set(error, "'%s' %s", given->name, fault);
    return stg_case_blame(file, given, given->column, error);
}

/* The coordinates of the box and those of the domain are the same variables, so none may mix. */
static stg_status keep_coordinates_apart(const stg_case_scope *names, stg_error *error)
{
    const stg_case_file *file = names->file;
    for (int c = 0; c < 3; c++) {
        const stg_definition *own = &names->key[STG_KEY_MAP + c];
        if ((own->marks & (STG_READS_DIM - 1)) ||
            names->scope.graph->node[own->node].reads >> STG_UNSETTLED)
            return refuse(file, own, "is under [map], so its variables are xi, eta and zeta alone",
                          error);
        for (const stg_definition *let = file->let; let < file->let + file->lets; let++)
            if (strcmp(let->name, stg_box_coordinates[c]) == 0)
                return refuse(file, let, "is a coordinate of the [map], so [let] cannot define it",
                              error);
    }
    for (stg_case_key key = STG_KEY_RHO; key <= STG_KEY_P; key++)
        if (names->key[key].marks & STG_READS_BOX)
            return refuse(file, &file->key[key],
                          "is a formula of x, y, z and t: only [map] can read xi, eta and zeta",
                          error);
    return STG_OK;
}

static stg_status compile_pieces(stg_graph *graph, const stg_node position[3], stg_formula_map *map,
                                 stg_error *error)
{
    const stg_node nodes = graph->count;
    stg_node piece[3] = {STG_ZERO, STG_ZERO, STG_ZERO};
    bool *needed = stg_graph_needed(graph, position, 3);
    STG_PROPAGATE(STG_ALLOCATED(needed, error));
    for (stg_node n = 0; n < nodes; n++) {
        const stg_node side = needed[n] ? stg_switch_of(graph, n).side : STG_ZERO;
        for (int c = 0; c < 3; c++)
            if (graph->node[side].reads == 1U << c)
                piece[c] = stg_region_with(graph, piece[c], side, n);
    }
    free(needed);
    for (int c = 0; c < 3; c++)
        if (piece[c] != STG_ZERO)
            STG_PROPAGATE(
                stg_program_compile(graph, &piece[c], 1, STG_ONE_TIME, &map->piece[c], error));
    return STG_OK;
}

stg_status stg_formula_map_read(stg_case_scope *names, stg_formula_map **map, stg_error *error)
{
    stg_graph *graph = names->scope.graph;
    stg_node position[3], slope[3][STG_COORDINATES], tangents[9];
    stg_formula_map *made = *map = calloc(1, sizeof *made);
    STG_PROPAGATE(STG_ALLOCATED(made, error));
    *made = (stg_formula_map){{.move = move}, .file = names->file};
    for (int c = 0; c < 3; c++) {
        const stg_definition *given = &names->key[STG_KEY_MAP + c];
        STG_PROPAGATE(stg_case_formula(names, STG_KEY_MAP + c, error));
        position[c] = given->text ? given->node : stg_graph_variable(graph, c);
    }
    STG_PROPAGATE(keep_coordinates_apart(names, error));
    STG_PROPAGATE(stg_differentiate(graph, position, 3, slope, error));
    for (int i = 0; i < 9; i++)
        tangents[i] = slope[i % 3][i / 3];
    STG_PROPAGATE(stg_program_compile(graph, position, 3, STG_ONE_TIME, &made->position, error));
    STG_PROPAGATE(stg_program_compile(graph, tangents, 9, STG_ONE_TIME, &made->tangents, error));
    return compile_pieces(graph, position, made, error);
}

void stg_formula_map_free(stg_formula_map *map)
{
    if (!map)
        return;
    free(map->position);
    free(map->tangents);
    for (int c = 0; c < 3; c++)
        free(map->piece[c]);
    free(map);
}

static void point_in(const double low[3], const double high[3], int dimension,
                     const double share[3], double x[3])
{
    for (int c = 0; c < 3; c++)
        x[c] = c >= dimension  ? 0
               : share[c] == 1 ? high[c]
                               : low[c] + (high[c] - low[c]) * share[c];
}

void stg_box_point(const stg_box *box, int dimension, const double share[3], double x[3])
{
    const stg_box_map *map = box->map;
    point_in(map ? map->low : box->low, map ? map->high : box->high, dimension, share, x);
    if (map)
        move(map, x);
    for (int c = dimension; c < 3; c++)
        x[c] = 0;
}

/* Past the dimension they are those of the axes. */
static void tangents_at(const stg_box_map *map, int dimension, const double share[3],
                        stg_xyz tangent[3])
{
    double at[3], slope[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, own[9];
    if (map) {
        point_in(map->low, map->high, dimension, share, at);
        stg_program_at(((const stg_formula_map *)map)->tangents, at, 0, own);
    }
    for (int i = 0; map && i < 9; i++)
        slope[i] = i / 3 < dimension && i % 3 < dimension ? own[i] : slope[i];
    for (size_t c = 0; c < 3; c++)
        tangent[c] = (stg_xyz){slope[3 * c], slope[3 * c + 1], slope[3 * c + 2]};
}

void stg_box_normal(const stg_box *box, int dimension, const double share[3], int axis,
                    double normal[3])
{
    stg_xyz tangent[3];
    tangents_at(box->map, dimension, share, tangent);
    const stg_xyz across = xyz_cross(tangent[(axis + 1) % 3], tangent[(axis + 2) % 3]);
    const stg_xyz unit = xyz_times(1 / xyz_norm(across), across);
    memcpy(normal, (double[3]){unit.x, unit.y, unit.z}, 3 * sizeof *normal);
}

static stg_xyz way_to(const stg_box *box, int dimension, const double share[3], const double x[3])
{
    double image[3];
    stg_box_point(box, dimension, share, image);
    return (stg_xyz){x[0] - image[0], x[1] - image[1], x[2] - image[2]};
}

/* Newton's method looks for the point of the box that is taken to x, from the best of a lattice. */
bool stg_box_holds(const stg_box *box, int dimension, const double x[3])
{
    enum { SIDE = 12, STEPS = 30 };
    const stg_box_map *map = box->map;
    double share[3] = {0}, nearest = INFINITY;
    if (!map)
        return true;
    for (int point = 0; point < (int)pow(SIDE, dimension); point++) {
        double trial[3] = {0};
        for (int c = 0, rest = point; c < dimension && c < 3; c++, rest /= SIDE)
            trial[c] = (rest % SIDE + 0.5) / SIDE;
        const double distance = xyz_norm(way_to(box, dimension, trial, x));
        if (distance < nearest)
            memcpy(share, trial, sizeof share);
        nearest = fmin(nearest, distance);
    }
    for (int step = 0; step < STEPS; step++) {
        const stg_xyz way = way_to(box, dimension, share, x);
        stg_xyz tangent[3];
        tangents_at(map, dimension, share, tangent);
        for (int c = 0; c < dimension && c < 3; c++) {
            const stg_xyz across = xyz_cross(tangent[(c + 1) % 3], tangent[(c + 2) % 3]);
            const double along = xyz_dot(way, across) / xyz_dot(tangent[c], across);
            share[c] = fmin(fmax(share[c] + along / (map->high[c] - map->low[c]), 0), 1);
        }
    }
    return xyz_norm(way_to(box, dimension, share, x)) < 1e-9 * (box->high[0] - box->low[0]);
}

double stg_box_middle_length(const stg_box *box, int dimension, int axis)
{
    enum { CHORDS = 64 };
    double length = 0, share[3] = {0.5, 0.5, 0.5}, x[2][3] = {{0}};
    for (int i = 0; i <= CHORDS; i++) {
        share[axis] = (double)i / CHORDS;
        stg_box_point(box, dimension, share, x[i % 2]);
        if (i > 0)
            length += hypot(x[0][0] - x[1][0], hypot(x[0][1] - x[1][1], x[0][2] - x[1][2]));
    }
    return length;
}

static stg_status find_kinks(stg_formula_map *map, int c, stg_error *error)
{
    stg_box_map *box = &map->for_meshes;
    double at[MOST_KINKS + 3];
    const int count =
        stg_changes_along(map->piece[c], box->low[c], box->high[c], 0, at, sizeof at / sizeof *at);
    for (int k = 0; k < count; k++) {
        const double share = (at[k] - box->low[c]) / (box->high[c] - box->low[c]);
        if (share < 1e-9 || share > 1 - 1e-9)
            continue;
        if (box->kinks.count[c] == MOST_KINKS)
            return STG_REFUSE(error, "%s: the [map] has more than the limit of %d corners along %s",
                              map->file->name, MOST_KINKS, stg_box_coordinates[c]);
        box->kinks.share[c][box->kinks.count[c]++] = share;
    }
    return STG_OK;
}

static stg_status refuse_point(const stg_formula_map *map, int dimension, const double share[3],
                               const char *fault, stg_error *error)
{
    double at[3];
    stg_phrase place = {""};
    point_in(map->for_meshes.low, map->for_meshes.high, dimension, share, at);
    for (int c = 0; c < dimension && c < 3; c++)
        place = stg_phrase_listed(
            place, stg_phrase_of("%s = %.6g", stg_box_coordinates[c], at[c]).text, ", ");
    move(&map->for_meshes, at);
    return STG_REFUSE(error, "%s: the [map] %s at %s, which it takes to %s", map->file->name, fault,
                      place.text, stg_place_of(dimension, at).text);
}

/* The points of a lattice give the bounds, and the middles of its cubes the Jacobians. */
static stg_status measure_image(stg_formula_map *map, int dimension, stg_box *box, stg_error *error)
{
    static const int cubes_a_side[3] = {1024, 128, 24};
    const int n = cubes_a_side[dimension - 1];
    double cube = 1, first = 0;
    for (int c = 0; c < dimension; c++) {
        cube *= (box->high[c] - box->low[c]) / n;
        box->low[c] = INFINITY;
        box->high[c] = -INFINITY;
    }
    for (int point = 0; point < (int)pow(n + 1, dimension); point++) {
        double corner[3] = {0}, middle[3] = {0}, x[3];
        bool in_box = true;
        for (int c = 0, rest = point; c < dimension; c++, rest /= n + 1) {
            corner[c] = (double)(rest % (n + 1)) / n;
            middle[c] = corner[c] + 0.5 / n;
            in_box &= middle[c] < 1;
        }
        stg_box_point(box, dimension, corner, x);
        if (!isfinite(x[0] + x[1] + x[2]))
            return refuse_point(map, dimension, corner, "is not finite", error);
        for (int c = 0; c < dimension; c++) {
            box->low[c] = fmin(box->low[c], x[c]);
            box->high[c] = fmax(box->high[c], x[c]);
        }
        if (!in_box)
            continue;
        stg_xyz tangent[3];
        tangents_at(box->map, dimension, middle, tangent);
        const double jacobian = xyz_dot(tangent[0], xyz_cross(tangent[1], tangent[2]));
        first = point == 0 ? jacobian : first;
        if (!(jacobian / first > 0))
            return refuse_point(map, dimension, middle, "folds or flattens the cells", error);
        map->for_meshes.measure += fabs(jacobian) * cube;
    }
    return STG_OK;
}

stg_status stg_formula_map_apply(stg_formula_map *map, int dimension, stg_box *box,
                                 stg_error *error)
{
    if (dimension == 1 && map->file->key[STG_KEY_MAP + 1].text)
        return STG_REFUSE(error, "%s needs more than 1 dimension: give --cells such as 32x32",
                          map->file->name);
    memcpy(map->for_meshes.low, box->low, sizeof box->low);
    memcpy(map->for_meshes.high, box->high, sizeof box->high);
    box->map = &map->for_meshes;
    for (int c = 0; c < dimension; c++)
        if (map->piece[c])
            STG_PROPAGATE(find_kinks(map, c, error));
    return measure_image(map, dimension, box, error);
}
