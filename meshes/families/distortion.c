#include "meshes/families/distortion.h"

#include <math.h>
#include <string.h>

#include <gsl/gsl_sort.h>

#include "base/root.h"

/* Exactly 0 on both sides of the box, so that periodic sides match to the last bit. */
static double sine_of_turns(double turns)
{
    return fmod(turns, 0.5) == 0 ? 0 : sin(2 * M_PI * turns);
}

static void wavy(const stg_box_vertex *vertex, double s[3])
{
    double shift = 0.1;
    for (int c = 0; c < vertex->dimension; c++)
        shift *= sine_of_turns(vertex->s[c]);
    for (int c = 0; c < vertex->dimension; c++)
        s[c] += shift;
}

static void graded(const stg_box_vertex *vertex, double s[3])
{
    for (int c = 0; c < vertex->dimension; c++)
        s[c] = (pow(10, s[c]) - 1) / 9;
}

static void trapezoid(const stg_box_vertex *vertex, double s[3])
{
    if (vertex->at[1] % 2 == 1)
        s[1] += (vertex->at[0] % 2 == 0 ? 0.25 : -0.25) / vertex->cubes[1];
}

static double kershaw_right(double y)
{
    return y <= 0.5 ? 1.7 * y : 0.7 + 0.3 * y;
}

/* Along x, the share of R in (1 - share) L + share R goes through 0, 0, 1, 1/2, 0, 1, 1. */
static void kershaw(const stg_box_vertex *vertex, double s[3])
{
    static const double share_at_sixth[] = {0, 0, 1, 0.5, 0, 1, 1};
    const int sixth = (int)fmin(6 * s[0], 5);
    const double from = share_at_sixth[sixth], to = share_at_sixth[sixth + 1];
    const double share = from + (to - from) * (6 * s[0] - sixth);
    for (int c = 1; c < vertex->dimension; c++)
        s[c] = (1 - share) * (1 - kershaw_right(1 - s[c])) + share * kershaw_right(s[c]);
}

static void saltzman(const stg_box_vertex *vertex, double s[3])
{
    s[0] += 0.1 * (1 - vertex->s[1]) * sine_of_turns(vertex->s[0] / 2);
}

/* clang-format off */
const stg_distortion stg_distortions[] = {
    {"wavy", "smooth waves in every coordinate",
     wavy, 1, {1, 1, 1}, .stretch = {1.63, 1.63}, .leans = true},
    {"graded", "cells that grow tenfold along each axis",
     graded, 1, {1, 1, 1}, .stretch = {2.56, 2.56}},
    {"trapezoid", "trapezoids, which never become parallelograms",
     trapezoid, 2, {1, 2, 1}, .stretch = {1, 1.25}, .moves_by_index = true},
    {"kershaw", "Kershaw's zigzag of strongly sheared cells",
     kershaw, 2, {6, 2, 2}, .stretch = {1, 5.9},
     .kinks = {{4, 1, 1}, {{1.0 / 6, 2.0 / 6, 4.0 / 6, 5.0 / 6}, {0.5}, {0.5}}}},
    {"saltzman", "Saltzman's columns, which lean across a plane wave",
     saltzman, 2, {1, 1, 1}, .stretch = {1.42, 1}, .leans = true},
    {0}};
/* clang-format on */

const stg_distortion *stg_distortion_named(const char *name)
{
    for (const stg_distortion *entry = stg_distortions; name && entry->name; entry++)
        if (strcmp(entry->name, name) == 0)
            return entry;
    return NULL;
}

/* A point on the edge of the box that runs along one axis from the origin. */
typedef struct {
    const stg_distortion *distortion;
    stg_box_vertex vertex;
    int axis;
    double goal; /* of its image */
} edge_point;

static double past_goal(double share, void *given)
{
    edge_point *point = given;
    double s[3] = {0};
    point->vertex.s[point->axis] = s[point->axis] = share;
    point->distortion->move(&point->vertex, s);
    return s[point->axis] - point->goal;
}

/* A map's kinks are met after the distortion, and so are taken back through it. */
static void merge_kinks(const stg_distortion *distortion, stg_grid *grid, int c)
{
    double *share = grid->kinks.share[c];
    int *count = &grid->kinks.count[c];
    const stg_box_vertex origin = {stg_shapes[grid->shape].dimension, .cubes = grid->cubes};
    for (int k = 0; k < *count; k++)
        share[k] =
            stg_root_between(past_goal, &(edge_point){distortion, origin, c, share[k]}, 0, 1);
    for (int own = 0; own < distortion->kinks.count[c] && *count < STG_MAX_KINKS; own++) {
        bool known = false;
        for (int k = 0; k < *count; k++)
            known |= fabs(share[k] - distortion->kinks.share[c][own]) < 1e-9;
        if (!known)
            share[(*count)++] = distortion->kinks.share[c][own];
    }
    gsl_sort(share, 1, (size_t)*count);
}

stg_status stg_distortion_plan(const stg_distortion *distortion, stg_grid *grid, stg_error *error)
{
    const int dimension = stg_shapes[grid->shape].dimension;
    if (dimension < distortion->least_dimension)
        return STG_REFUSE(error, "--distort %s needs 2 or 3 dimensions: give --cells such as 48x48",
                          distortion->name);
    for (int c = 0; c < dimension; c++) {
        if (grid->cubes[c] % distortion->multiple[c] != 0)
            return STG_REFUSE(error, "--distort %s needs a multiple of %d cells along %c, not %d",
                              distortion->name, distortion->multiple[c], "xyz"[c],
                              grid -> cubes[c]);
        merge_kinks(distortion, grid, c);
    }
    /* A simplex has no fourth corner to hold it open: both moves at full size would fold some. */
    if (distortion->moves_by_index && stg_cells_per_cube(grid->shape) > 1)
        grid->jitter /= 2;
    return STG_OK;
}

stg_status stg_distort(const stg_distortion *distortion, const stg_grid *grid, const stg_box *box,
                       stg_raw_mesh *raw, stg_error *error)
{
    const int d = raw->dimension;
    int32_t in_grid = 1;
    for (int c = 0; c < d; c++)
        in_grid *= grid->cubes[c] + 1;
    if (distortion->moves_by_index && raw->vertices != in_grid)
        return STG_REFUSE(error, "--distort %s needs a family whose vertices form a grid",
                          distortion->name);
    for (int32_t v = 0; v < raw->vertices; v++) {
        double *x = &raw->x[(size_t)v * d], s[3] = {0};
        stg_box_vertex vertex = {d, .cubes = grid->cubes};
        for (int32_t c = 0, rest = v; c < d; rest /= grid->cubes[c++] + 1) {
            vertex.at[c] = rest % (grid->cubes[c] + 1);
            vertex.s[c] = s[c] = (x[c] - box->low[c]) / (box->high[c] - box->low[c]);
        }
        distortion->move(&vertex, s);
        for (int c = 0; c < d; c++)
            if (s[c] != vertex.s[c] && vertex.s[c] != 0 && vertex.s[c] != 1)
                x[c] = box->low[c] + s[c] * (box->high[c] - box->low[c]);
    }
    return STG_OK;
}
