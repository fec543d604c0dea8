#include "verify/conformance/sample.h"

#include <math.h>
#include <string.h>

#include <gsl/gsl_randist.h>

#include "meshes/families/grid.h"
#include "meshes/sweep/schedule.h"

/* By size and shape. The large ones fill three batches, or more. */
static const int32_t cubes[2][STG_SAMPLE_SHAPES][3] = {
    {{120}, {5, 4}, {7, 6}, {3, 3, 3}, {4, 3, 3}, {6, 5}},
    {{3000}, {18, 17}, {30, 28}, {5, 5, 4}, {9, 8, 8}, {26, 24}}};
_Static_assert(2 * STG_LANES < 9 * 8 * 8, "a large sample must fill three batches");

/* Every third quadrilateral becomes two triangles. */
static stg_status mix_shapes(stg_raw_mesh *quads, stg_error *error)
{
    stg_raw_mesh mixed = {2, quads->vertices, quads->cells + (quads->cells + 2) / 3,
                          .marks = quads->marks};
    const stg_status status = stg_raw_mesh_allocate(&mixed, error);
    if (status == STG_OK) {
        memcpy(mixed.x, quads->x, (size_t)mixed.vertices * sizeof(double[2]));
        memcpy(mixed.cell_vertex, quads->cell_vertex, (size_t)quads->cells * sizeof(int32_t[4]));
        for (int32_t m = 0; m < mixed.marks; m++)
            mixed.mark[m] = quads->mark[m];
        for (ptrdiff_t k = 0; k < mixed.cells; k++)
            mixed.shape[k] = k < quads->cells && k % 3 ? STG_QUAD : STG_TRIANGLE;
        for (ptrdiff_t k = 0; k < quads->cells; k += 3)
            for (int v = 0; v < 3; v++)
                mixed.cell_vertex[4 * (quads->cells + k / 3) + v] =
                    quads->cell_vertex[4 * k + (v + 2) % 4];
    }
    stg_raw_mesh_free(quads);
    *quads = mixed;
    return status;
}

stg_status stg_sample_create(const stg_sample_request *request, stg_sample *sample,
                             stg_error *error)
{
    stg_status status = STG_OK;
    stg_raw_mesh raw = {0};
    stg_box box = {.high = {1, 1, 1}};
    const bool mixed = request->shape == STG_MIXED_SHAPES;
    stg_grid grid = {mixed ? STG_QUAD : (stg_shape_id)request->shape, .seed = request->seed,
                     .jitter = request->grid == STG_PERTURBED ? 0.2 : 0};
    *sample = (stg_sample){.request = *request};
    for (int c = 0; c < 3; c++) {
        box.side[c][0] = box.side[c][1] = request->boundary;
        grid.cubes[c] = cubes[request->size][request->shape][c];
    }
    STG_TRY(stg_grid_raw_mesh(&grid, &box, &raw, error));
    if (mixed)
        STG_TRY(mix_shapes(&raw, error));
    for (int32_t i = 0; request->grid == STG_UNEVEN_BOXES && i < raw.vertices * raw.dimension; i++)
        raw.x[i] += 0.08 * sin(2 * M_PI * raw.x[i] + 1);
    STG_TRY(stg_mesh_build(&raw, &sample->mesh, error));
    status = stg_sample_furnish(sample, error);
done:
    stg_raw_mesh_free(&raw);
    return status;
}

stg_status stg_sample_furnish(stg_sample *sample, stg_error *error)
{
    sample->first.gas = sample->request.gas;
    sample->random = stg_rng_seeded(gsl_rng_taus2, sample->request.seed);
    STG_PROPAGATE(STG_ALLOCATED(sample->random, error));
    STG_PROPAGATE(stg_state_allocate(&sample->first, sample->mesh, error));
    return stg_state_allocate(&sample->expected, sample->mesh, error);
}

void stg_sample_free(stg_sample *sample)
{
    stg_state_free(&sample->first);
    stg_state_free(&sample->last);
    stg_state_free(&sample->expected);
    stg_mesh_free(sample->mesh);
    gsl_rng_free(sample->random);
    *sample = (stg_sample){0};
}

double stg_sample_pressure(const stg_sample *sample, double rho, double e)
{
    return stg_law_at(sample->request.law, &sample->first.gas, STG_LAW_PRESSURE, rho, e);
}

double stg_sample_energy(const stg_sample *sample, double rho, double p)
{
    return stg_law_at(sample->request.law, &sample->first.gas, STG_LAW_ENERGY, rho, p);
}

double stg_sample_sound_speed(const stg_sample *sample, double rho, double e)
{
    return stg_law_at(sample->request.law, &sample->first.gas, STG_LAW_SOUND_SPEED, rho, e);
}

static void draw_gas(const stg_sample *sample, stg_roughness rough, double *rho, double *e)
{
    *rho = 2 * pow(rough.rho_ratio, -gsl_rng_uniform(sample->random));
    *e = stg_sample_energy(sample, *rho, 2 * pow(rough.p_ratio, -gsl_rng_uniform(sample->random)));
}

/* Keeps the part of u that lies along the face, or else the part across it. */
static void project(const stg_mesh *mesh, int32_t f, bool along, double *u)
{
    const double measure = stg_face_measure(mesh, f);
    double across = 0;
    for (int c = 0; c < mesh->dimension; c++)
        across += u[c] * (mesh->area[c][f] / measure);
    for (int c = 0; c < mesh->dimension; c++) {
        const double part = across * (mesh->area[c][f] / measure);
        u[c] = along ? u[c] - part : part;
    }
}

void stg_sample_roughen(stg_sample *sample, stg_roughness rough)
{
    static const double oblique[3] = {1, -0.6, 0.3};
    const stg_mesh *mesh = sample->mesh;
    const stg_state *state = &sample->first;
    for (int32_t k = 0; k < mesh->cells; k++)
        draw_gas(sample, rough, &state->rho[k], &state->e[k]);
    for (int32_t far = 0; far < mesh->far_faces; far++)
        draw_gas(sample, rough, &state->rho_outside[far], &state->e_outside[far]);
    for (int32_t f = 0; f < mesh->faces; f++) {
        double *u = &state->u[(ptrdiff_t)f * mesh->dimension];
        for (int c = 0; c < 3 && c < mesh->dimension; c++)
            u[c] = rough.drift * oblique[c] + rough.swirl * gsl_ran_flat(sample->random, -1, 1);
        if (stg_kind_of_face(mesh, f) == STG_WALL_FACE)
            project(mesh, f, true, u);
        if (sample->request.normal_only && stg_kind_of_face(mesh, f) != STG_FAR_FACE)
            project(mesh, f, false, u);
    }
}

void stg_sample_pace(stg_sample *sample, double courant)
{
    const stg_mesh *mesh = sample->mesh;
    const stg_state *state = &sample->first;
    double rate = 0;
    for (int32_t k = 0; k < mesh->cells; k++) {
        const double sound = stg_sample_sound_speed(sample, state->rho[k], state->e[k]);
        double outflow = 0;
        for (int j = 0; j < stg_cell_shape(mesh, k)->faces; j++) {
            const int32_t side = j * mesh->cells + k, f = mesh->cell_face[side];
            double uA = 0;
            for (int c = 0; c < mesh->dimension; c++)
                uA += state->u[f * mesh->dimension + c] * mesh->area[c][f];
            outflow += fmax(mesh->cell_sign[side] * uA, 0) + sound * stg_face_measure(mesh, f) / 2;
        }
        rate = fmax(rate, outflow / mesh->volume[k]);
    }
    sample->dt = courant / rate;
}

void stg_sample_expect_first(stg_sample *sample)
{
    const size_t cells = (size_t)sample->mesh->cells * sizeof(double);
    memcpy(sample->expected.rho, sample->first.rho, cells);
    memcpy(sample->expected.e, sample->first.e, cells);
    memcpy(sample->expected.S, sample->first.S, cells);
    memcpy(sample->expected.u, sample->first.u,
           (size_t)sample->mesh->faces * (size_t)sample->mesh->dimension * sizeof(double));
}

/* u is measured against sqrt(e) as well, and S by the share of a cell's energy that it brings. */
double stg_sample_distance(const stg_sample *sample)
{
    const stg_mesh *mesh = sample->mesh;
    const stg_state *a = &sample->last, *b = &sample->expected;
    double worst = 0, sum = 0, speed = 0;
    for (int32_t k = 0; k < mesh->cells; k++) {
        const double off =
            fabs(a->rho[k] / b->rho[k] - 1) + fabs(a->e[k] / b->e[k] - 1) +
            fabs(a->S[k] - b->S[k]) * sample->dt / (mesh->volume[k] * b->rho[k] * b->e[k]);
        speed = fmax(speed, sqrt(b->e[k]));
        worst = fmax(worst, off);
        sum += off;
    }
    for (int32_t i = 0; i < mesh->faces * mesh->dimension; i++) {
        const double off = fabs(a->u[i] - b->u[i]) / (fabs(b->u[i]) + speed);
        worst = fmax(worst, off);
        sum += off;
    }
    return isnan(sum) ? sum : worst;
}
