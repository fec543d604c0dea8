#include "verify/record/plot_data.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "verify/record/mesh_record.h"
#include "verify/record/picture.h"

enum { MOST_PROFILE_CELLS = 2000, EXACT_POINTS = 1000 };
/* With --compact. A plot is about 300 pixels wide, and a picture 250. */
enum { COMPACT_PROFILE_CELLS = 300, COMPACT_FIELD_CELLS = 1500, PIXELS = 128 * 128 };

static stg_cell_value cell_value_of(const stg_run *run, int32_t k)
{
    return run->result.cell(run->result.source, (size_t)k);
}

static void append(json_t *object, const char *key, double value)
{
    if (!json_object_get(object, key))
        json_object_set_new(object, key, json_array());
    json_array_append_new(json_object_get(object, key), stg_json_real(value));
}

static void append_point(json_t *profile, double x, const double values[STG_FIELDS])
{
    append(profile, "x", x);
    for (int field = 0; field < STG_FIELDS; field++)
        append(profile, stg_field_names[field], values[field]);
}

/* Sampled on the line through the origin that follows the direction, or else the x axis. */
static json_t *exact_profile(const stg_run *run, double low, double high)
{
    const stg_setup *setup = &run->setup;
    static const double x_axis[3] = {1, 0, 0};
    const stg_problem_facts *facts = stg_problem_about(setup->problem);
    const bool planar = facts->symmetry == STG_PLANAR;
    const double *direction = planar ? facts->direction : x_axis;

    json_t *profile = json_object();
    double values[EXACT_POINTS][STG_FIELDS], s[EXACT_POINTS];
    const int points = setup->spec.compact ? COMPACT_PROFILE_CELLS : EXACT_POINTS;
    for (int i = 0; i < points; i++) {
        double x[3];
        s[i] = low + (high - low) * i / (points - 1);
        for (int c = 0; c < 3; c++)
            x[c] = s[i] * direction[c];
        const stg_gas gas =
            stg_problem_at(setup->problem, x, run->external ? setup->end : setup->state.time);
        values[i][STG_RHO] = gas.rho;
        values[i][STG_U] = stg_dot3(gas.u, direction);
        values[i][STG_P] = gas.p;
        values[i][STG_E] = stg_internal_energy(&gas, &facts->gas);
    }
    for (int i = 0; i < points; i++) {
        /* A line needs only the two ends of a plateau. */
        bool needed = !setup->spec.compact || i == 0 || i == points - 1;
        for (int f = 0; !needed && f < STG_FIELDS; f++)
            needed = values[i][f] != values[i - 1][f] || values[i][f] != values[i + 1][f];
        if (needed)
            append_point(profile, s[i], values[i]);
    }
    return profile;
}

/* Gives the cell's place on the axis. */
static double read_cell(const stg_run *run, int32_t k, double values[STG_FIELDS])
{
    const stg_problem_facts *facts = stg_problem_about(run->setup.problem);
    const stg_cell_value cell = cell_value_of(run, k);

    values[STG_RHO] = cell.value.rho;
    values[STG_U] = stg_velocity_along(facts, cell.x, cell.value.u);
    values[STG_P] = cell.value.p;
    values[STG_E] = cell.value.e;
    return stg_coordinate(facts, cell.x);
}

enum { EXTREMES = 2 * STG_FIELDS };

typedef struct {
    int32_t cell;
    double merit;
} choice;

static void offer(choice *best, int32_t cell, double merit)
{
    if (merit > best->merit)
        *best = (choice){cell, merit};
}

static int by_cell(const void *a, const void *b)
{
    return ((const choice *)a)->cell - ((const choice *)b)->cell;
}

/*
 * Every cell if there are few. Else one in each stretch of the axis, and those where a field is
 * least or greatest, so that no spike hides.
 */
static json_t *profile_of(const stg_run *run)
{
    const stg_problem_facts *facts = stg_problem_about(run->setup.problem);
    const int32_t cells = (int32_t)run->result.count;
    const int most = run->setup.spec.compact ? COMPACT_PROFILE_CELLS : MOST_PROFILE_CELLS;
    const int stretches = most - EXTREMES;
    json_t *profile = json_pack("{ss}", "axis", facts->symmetry == STG_PLANAR ? "x" : "r");
    double low = HUGE_VAL, high = -HUGE_VAL, values[STG_FIELDS];
    choice chosen[MOST_PROFILE_CELLS];
    for (int i = 0; i < most; i++)
        chosen[i] = (choice){-1, -HUGE_VAL};
    for (int32_t k = 0; k < cells; k++) {
        const double s = read_cell(run, k, values);
        low = fmin(low, s);
        high = fmax(high, s);
        for (int i = 0; i < EXTREMES; i++)
            offer(&chosen[stretches + i], k, i % 2 ? values[i / 2] : -values[i / 2]);
    }
    for (int32_t k = 0; k < cells; k++) {
        const double place = stretches * (read_cell(run, k, values) - low) / (high - low);
        /* Multiples of the golden ratio pick cells evenly, in step with no row length. */
        offer(&chosen[(int)fmax(0, fmin(stretches - 1, place))], k,
              fmod(k * 0.6180339887498949, 1));
    }
    qsort(chosen, (size_t)most, sizeof *chosen, by_cell);
    for (int32_t i = 0; i < (cells <= most ? cells : most); i++) {
        const int32_t k = cells <= most ? i : chosen[i].cell;
        if (cells <= most || k > (i > 0 ? chosen[i - 1].cell : -1)) {
            const double s = read_cell(run, k, values);
            append_point(profile, s, values);
        }
    }
    if (facts->has_exact)
        json_object_set_new(profile, "exact", exact_profile(run, low, high));
    return profile;
}

typedef enum { DENSITY, PRESSURE, SPEED, DENSITY_ERROR, VELOCITY_ERROR, QUANTITIES } quantity;
static const char *const quantity_names[QUANTITIES] = {"rho", "p", "speed", "rho_error", "u_error"};

static double quantity_at(const stg_run *run, quantity which, int32_t k)
{
    const stg_cell_value cell = cell_value_of(run, k);
    const stg_primitives gas = cell.value;
    if (which == VELOCITY_ERROR)
        return (double)stg_field_distance(&gas, &cell.exact, STG_U);
    return which == PRESSURE ? gas.p
           : which == SPEED  ? hypot(gas.u[0], gas.u[1])
                             : gas.rho - (which == DENSITY ? 0 : cell.exact.rho);
}

static stg_raster raster_of(const stg_mesh *mesh)
{
    const double *x = mesh->raw.x;
    const size_t vertices = (size_t)mesh->raw.vertices;
    const int pixels = mesh->cells < PIXELS / 9 ? 9 * mesh->cells : PIXELS;
    stg_raster raster =
        stg_raster_over(stg_span_of(x, vertices, 2), stg_span_of(x + 1, vertices, 2), pixels);
    for (int32_t k = 0; k < mesh->cells; k++) {
        double corners[STG_MOST_CORNERS][2];
        const int count = stg_cell_shape(mesh, k)->vertices;
        for (int v = 0; v < count; v++)
            memcpy(corners[v], &x[2 * (size_t)stg_cell_vertices(mesh, k)[v]], sizeof *corners);
        stg_raster_add(&raster, k, (const double *)corners, count);
    }
    return raster;
}

/* A compact record keeps the cells of a small mesh from a file, so that the report can draw it. */
static bool keeps_cells(const stg_setup *setup)
{
    const char *name = setup->spec.mesh.name;
    return !setup->spec.compact ||
           (setup->mesh->cells <= COMPACT_FIELD_CELLS && name && !stg_is_family(name));
}

/* A `field` has every cell, and `pictures` have the same size for any mesh. */
static void add_fields(const stg_run *run, json_t *record)
{
    const stg_mesh *mesh = run->setup.mesh;
    const size_t cells = (size_t)mesh->cells;
    json_t *field = keeps_cells(&run->setup) ? stg_mesh_drawing(mesh) : NULL,
           *own = field ? field : json_object();
    stg_raster raster = {0};
    if (!field)
        raster = raster_of(mesh);
    double *values = calloc(cells, sizeof *values);
    /* Along a strip the profile says all, and the density's picture only shows the mesh's mark. */
    const bool strip =
        !field && raster.columns > 4 * raster.rows && json_object_get(record, "profile");
    /* The velocity's error shows the layer on a curved wall. */
    const quantity end = strip                                    ? PRESSURE
                         : isnan(cell_value_of(run, 0).exact.rho) ? DENSITY_ERROR
                         : stg_flag(record, "flow.curved_wall")   ? QUANTITIES
                                                                  : VELOCITY_ERROR;
    for (quantity which = DENSITY; values && which < end; which++) {
        for (int32_t k = 0; k < mesh->cells; k++)
            values[k] = quantity_at(run, which, k);
        json_object_set_new(own, quantity_names[which],
                            field ? stg_json_reals(values, cells)
                                  : stg_raster_picture(&raster, values, cells));
    }
    json_object_set_new(record, field ? "field" : "pictures", own);
    free(values);
    free(raster.cell);
}

void stg_add_plot_data(const stg_run *run, json_t *record)
{
    const stg_setup *setup = &run->setup;
    const stg_minima_history *history = &run->history;
    const size_t spans = (size_t)history->spans;
    if (!run->external)
        json_object_set_new(
            record, "history",
            json_pack("{so so so so so}", "time", stg_json_reals(history->time, spans), "rho",
                      stg_json_reals(history->rho, spans), "e", stg_json_reals(history->e, spans),
                      "R", stg_json_reals(history->R, spans), "mean_R",
                      stg_json_reals(history->mean_R, spans)));
    if (!run->external || run->on_mesh) {
        json_object_set_new(record, "sketch", stg_mesh_sketch(setup->mesh));
        json_object_set_new(record, "close_up", stg_mesh_close_up(setup->mesh));
    }
    /* The page of identities that hold shows no flow. */
    if (!run->completed || (setup->spec.depth != STG_CHECK_POSITIVITY && !keeps_cells(setup) &&
                            stg_checks_pass(&run->checks)))
        return;
    if (setup->problem && stg_problem_about(setup->problem)->symmetry != STG_GENERAL &&
        !stg_problem_about(setup->problem)->loses_symmetry)
        json_object_set_new(record, "profile", profile_of(run));
    if (run->on_mesh && setup->mesh->dimension == 2)
        add_fields(run, record);
}
