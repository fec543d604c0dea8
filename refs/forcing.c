/*
 * The manufactured flow and its forcing. Each of rho, p and the components of u is
 *     mean + sum over the axes of (a sin + b cos)(2 pi (x_c - t) / width_c),
 * with unrelated a and b, so that no derivative vanishes and no two terms cancel.
 */
#include "refs/forcing.h"

#include <math.h>
#include <stdlib.h>

#include "base/simd.h"
#include "refs/flow.h"

enum { RHO, P, U, UNKNOWNS = U + 3 };

static const struct {
    double mean, a[3], b[3];
} modes[UNKNOWNS] = {
    {1.0, {0.10, -0.04, 0.05}, {0.03, 0.09, -0.06}},
    {1.0, {-0.05, 0.10, 0.04}, {0.11, 0.03, 0.07}},
    {0.5, {0.08, 0.03, -0.07}, {-0.05, 0.10, 0.02}},
    {-0.3, {0.04, -0.09, 0.03}, {0.09, 0.04, 0.08}},
    {0.2, {-0.07, 0.05, 0.09}, {0.04, -0.06, 0.03}},
};

/* With a constant dimension and no loops left, a loop over points turns into SIMD. */
#define INLINE static inline __attribute__((always_inline))

/* Of the phase along each axis. */
typedef struct {
    double sine[3], cosine[3], wavenumber[3];
} angles;

INLINE angles angles_at(const stg_problem *problem, const double x[3], double time)
{
    angles at = {0};
    for (int c = 0; c < problem->facts.dimension; c++) {
        const double angle = stg_phase(problem, c, x[c] - time);
        at.sine[c] = sin(angle);
        at.cosine[c] = cos(angle);
        at.wavenumber[c] = 2 * M_PI / stg_width(problem, c);
    }
    return at;
}

INLINE double value(int unknown, int dimension, const angles *at)
{
    double sum = modes[unknown].mean;
#pragma GCC unroll 3
    for (int c = 0; c < dimension; c++)
        sum += modes[unknown].a[c] * at->sine[c] + modes[unknown].b[c] * at->cosine[c];
    return sum;
}

INLINE double slope(int unknown, int c, const angles *at)
{
    return at->wavenumber[c] *
           (modes[unknown].a[c] * at->cosine[c] - modes[unknown].b[c] * at->sine[c]);
}

/* The pattern moves at (1, 1, 1), so d/dt + u . grad = (u - 1) . grad. */
INLINE double carried(int unknown, int dimension, const angles *at)
{
    double sum = 0;
#pragma GCC unroll 3
    for (int c = 0; c < dimension; c++)
        sum += (value(U + c, dimension, at) - 1) * slope(unknown, c, at);
    return sum;
}

/* What is left of the Euler equation for one unknown. */
INLINE double residual(int unknown, int dimension, const stg_eos *gas, const angles *at)
{
    const double rho = value(RHO, dimension, at);
    if (unknown >= U)
        return carried(unknown, dimension, at) + slope(P, unknown - U, at) / rho;
    double div_u = 0;
#pragma GCC unroll 3
    for (int c = 0; c < dimension; c++)
        div_u += slope(U + c, c, at);
    return carried(unknown, dimension, at) +
           (unknown == P ? stg_eos_bulk_modulus(gas, rho, value(P, dimension, at)) : rho) * div_u;
}

static stg_status prepare_manufactured(stg_problem *problem, stg_error *error)
{
    stg_problem_facts *facts = &problem->facts;
    double reach[UNKNOWNS] = {0};
    double u[3] = {0};
    for (int i = 0; i < UNKNOWNS; i++)
        for (int c = 0; c < problem->facts.dimension; c++)
            reach[i] += hypot(modes[i].a[c], modes[i].b[c]);
    for (int c = 0; c < problem->facts.dimension; c++)
        u[c] = fabs(modes[U + c].mean) + reach[U + c];
    const double densest = modes[RHO].mean + reach[RHO], p = modes[P].mean + reach[P];
    facts->flow_speed = sqrt(stg_dot3(u, u));
    facts->speed =
        facts->flow_speed + fmax(stg_eos_sound_speed(&facts->gas, modes[RHO].mean - reach[RHO], p),
                                 stg_eos_sound_speed(&facts->gas, densest, p));
    return stg_require_room(problem, densest, error);
}

static stg_gas manufactured_at(const stg_problem *problem, const double x[3], double time)
{
    const int d = problem->facts.dimension;
    const angles at = angles_at(problem, x, time);
    return (stg_gas){
        value(RHO, d, &at),
        {value(U, d, &at), d > 1 ? value(U + 1, d, &at) : 0, d > 2 ? value(U + 2, d, &at) : 0},
        value(P, d, &at)};
}

static stg_gas manufactured_forcing(const stg_problem *problem, const double x[3], double time)
{
    const angles at = angles_at(problem, x, time);
    double rate[UNKNOWNS] = {0};
    for (int i = 0; i < U + problem->facts.dimension; i++)
        rate[i] = residual(i, problem->facts.dimension, &problem->facts.gas, &at);
    return (stg_gas){rate[RHO], {rate[U], rate[U + 1], rate[U + 2]}, rate[P]};
}

const stg_flow stg_manufactured = {
    "manufactured",       STG_GENERAL,           1,
    prepare_manufactured, .at = manufactured_at, .forcing = manufactured_forcing,
    .any_gas = true,      .stretches = true};

/* The points are the centres of the cells, then those of the faces. */
struct stg_forcing {
    const stg_problem *problem;
    size_t cells, points;
    double initial[]; /* the sine of the phase at time 0, then its cosine, for each axis */
};

stg_status stg_forcing_create(const stg_problem *problem, const stg_mesh *mesh,
                              stg_forcing **forcing, stg_error *error)
{
    const size_t cells = (size_t)mesh->cells, points = cells + (size_t)mesh->faces;
    stg_forcing *made =
        malloc(sizeof *made + 2 * points * (size_t)mesh->dimension * sizeof(double));
    STG_PROPAGATE(STG_ALLOCATED(made, error));
    *made = (stg_forcing){problem, cells, points};
    for (size_t i = 0; i < points; i++) {
        double x[3];
        if (i < cells)
            stg_cell_centre(mesh, (int32_t)i, x);
        else
            stg_face_centre(mesh, (int32_t)(i - cells), x);
        const angles at = angles_at(problem, x, 0);
        for (size_t c = 0; c < (size_t)mesh->dimension; c++) {
            made->initial[2 * c * points + i] = at.sine[c];
            made->initial[(2 * c + 1) * points + i] = at.cosine[c];
        }
    }
    *forcing = made;
    return STG_OK;
}

/* Time turns every phase by one angle. */
INLINE void fill_point(int dimension, bool on_face, const stg_eos *gas, const angles *by,
                       const double *initial, size_t points, double rate[][STG_FORCING_BATCH],
                       int i)
{
    angles at;
#pragma GCC unroll 3
    for (size_t c = 0; c < (size_t)dimension; c++) {
        const double sine = initial[2 * c * points], cosine = initial[(2 * c + 1) * points];
        at.sine[c] = sine * by->cosine[c] + cosine * by->sine[c];
        at.cosine[c] = cosine * by->cosine[c] - sine * by->sine[c];
        at.wavenumber[c] = by->wavenumber[c];
    }
    const int lowest = on_face ? U : RHO, unknowns = on_face ? dimension : U;
#pragma GCC unroll 3
    for (int k = 0; k < unknowns; k++)
        rate[k][i] = residual(lowest + k, dimension, gas, &at);
}

INLINE void fill_batch(int dimension, bool on_faces, const stg_forcing *forcing, double time,
                       size_t first, int count, double rate[][STG_FORCING_BATCH])
{
    const stg_problem *problem = forcing->problem;
    const stg_eos gas = problem->facts.gas;
    const angles by = angles_at(problem, problem->facts.box.low, time);
    const double *initial = forcing->initial + first;
    const size_t points = forcing->points;
    STG_SIMD
    for (int i = 0; i < count; i++)
        fill_point(dimension, on_faces, &gas, &by, initial + i, points, rate, i);
}

INLINE void fill(const stg_forcing *forcing, bool on_faces, double time, size_t first, int count,
                 double rate[][STG_FORCING_BATCH])
{
    if (forcing->problem->facts.dimension == 1)
        fill_batch(1, on_faces, forcing, time, first, count, rate);
    else if (forcing->problem->facts.dimension == 2)
        fill_batch(2, on_faces, forcing, time, first, count, rate);
    else
        fill_batch(3, on_faces, forcing, time, first, count, rate);
}

void stg_forcing_on_cells(const stg_forcing *forcing, double time, int32_t first, int count,
                          double rate[2][STG_FORCING_BATCH])
{
    fill(forcing, false, time, (size_t)first, count, rate);
}

void stg_forcing_on_faces(const stg_forcing *forcing, double time, int32_t first, int count,
                          double rate[3][STG_FORCING_BATCH])
{
    fill(forcing, true, time, forcing->cells + (size_t)first, count, rate);
}
