#include "refs/cuts.h"

#include <math.h>

#include "refs/facts.h"

static stg_cut longest_edge(const stg_simplex *simplex, int dimension, double *length2)
{
    stg_cut longest = {0};
    *length2 = 0;
    for (int a = 0; a <= dimension; a++)
        for (int b = a + 1; b <= dimension; b++) {
            const double *x = simplex->x[a], *y = simplex->x[b];
            const double edge[3] = {y[0] - x[0], y[1] - x[1], y[2] - x[2]};
            if (stg_dot3(edge, edge) > *length2) {
                *length2 = stg_dot3(edge, edge);
                longest = (stg_cut){a, b, 0.5, false};
            }
        }
    return longest;
}

stg_cut stg_cut_at_sphere(const stg_simplex *simplex, int dimension, double radius, double flat)
{
    double length2 = 0;
    const stg_cut longest = longest_edge(simplex, dimension, &length2);
    stg_cut crossing = {0};
    double nearest = INFINITY;
    double farthest = 0;
    for (int a = 0; a <= dimension; a++) {
        const double *x = simplex->x[a];
        const double inside = radius * radius - stg_dot3(x, x);
        nearest = fmin(nearest, stg_dot3(x, x));
        farthest = fmax(farthest, stg_dot3(x, x));
        for (int b = 0; b <= dimension; b++) {
            const double *y = simplex->x[b];
            const double edge[3] = {y[0] - x[0], y[1] - x[1], y[2] - x[2]};
            const double edge2 = stg_dot3(edge, edge);
            const double slope = stg_dot3(x, edge);
            const double margin = 1e-12 * radius * radius; /* a cut lands this near the front */
            if (inside > margin && stg_dot3(y, y) > radius * radius + margin)
                crossing =
                    (stg_cut){a, b, inside / (slope + sqrt(slope * slope + edge2 * inside)), true};
        }
    }
    /* Inside a simplex, r^2 is below its least value at a vertex by less than length^2 / 2. */
    if (farthest <= radius * radius || nearest - length2 / 2 >= radius * radius)
        return (stg_cut){0};
    return length2 > flat ? longest : crossing;
}

/*
 * A cut lands within rounding of the front. So a whole edge may lie on it,
 * and is moved a little towards the centroid to fall on one side. A vertex is stepped off by far
 * more.
 */
enum { DIGITS = 13 };
static const double off_edge = 1e-10, off_vertex = 1e-7;

/* The share `along` of the way from vertex a to b, and then the share `inwards` to the centroid. */
static void point_of(const stg_simplex *simplex, int dimension, stg_cut on, double inwards,
                     double x[3])
{
    for (int c = 0; c < 3; c++) {
        double centroid = 0;
        for (int v = 0; v <= dimension; v++)
            centroid += simplex->x[v][c] / (dimension + 1);
        x[c] = simplex->x[on.a][c] + on.along * (simplex->x[on.b][c] - simplex->x[on.a][c]);
        x[c] += inwards * (centroid - x[c]);
    }
}

/* By its vertices and the middles of its edges. */
static bool is_crossed(const stg_simplex *simplex, int dimension, const stg_program *region,
                       double time)
{
    enum { MOST = 10 };
    double at[3][MOST], value[MOST], x[3];
    size_t count = 0;
    for (int a = 0; a <= dimension; a++)
        for (int b = a; b <= dimension; b++, count++) {
            point_of(simplex, dimension, (stg_cut){a, b, 0.5, false}, off_vertex, x);
            for (int c = 0; c < 3; c++)
                at[c][count] = x[c];
        }
    stg_program_run(region, (const double *[]){at[0], at[1], at[2], &time}, count, value, 0);
    for (size_t i = 1; i < count; i++)
        if (value[i] != value[0])
            return true;
    return false;
}

/* The share of the way from vertex a to b at which the region changes, or 0. */
static double crossing_of(const stg_simplex *simplex, int dimension, int a, int b,
                          const stg_program *region, double time)
{
    double end[2][STG_COORDINATES] = {{[STG_T] = time}, {[STG_T] = time}}, value[2];
    /* The ends must differ beside the edge, and then on it. */
    for (int beside = 1; beside >= 0; beside--) {
        for (int i = 0; i < 2; i++) {
            const stg_cut near_end = {a, b, i ? 1 - off_vertex : off_vertex, false};
            point_of(simplex, dimension, near_end, beside * off_edge, end[i]);
            stg_program_at(region, end[i], time, &value[i]);
        }
        if (value[0] == value[1])
            return 0;
    }
    stg_program_bracket(region, end[0], end[1], DIGITS);
    double edge[3], part[3];
    for (int c = 0; c < 3; c++) {
        edge[c] = simplex->x[b][c] - simplex->x[a][c];
        part[c] = end[1][c] - simplex->x[a][c];
    }
    return stg_dot3(part, edge) / stg_dot3(edge, edge);
}

stg_cut stg_cut_at_change(const stg_simplex *simplex, int dimension, const stg_program *region,
                          double time, double flat)
{
    if (!is_crossed(simplex, dimension, region, time))
        return (stg_cut){0};
    double length2 = 0;
    const stg_cut longest = longest_edge(simplex, dimension, &length2);
    if (length2 > flat)
        return longest;
    for (int a = 0; a <= dimension; a++)
        for (int b = a + 1; b <= dimension; b++) {
            const double along = crossing_of(simplex, dimension, a, b, region, time);
            if (along > 0)
                return (stg_cut){a, b, along, true};
        }
    return (stg_cut){0};
}
