/* The same gas in another frame, in other units or in another order. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <gsl/gsl_randist.h>

#include "verify/conformance/sample.h"

/* Two renumberings of a cell's vertices that, repeated, turn it in every way. */
static const int turns[STG_SHAPES][2][8] = {
    [STG_SEGMENT] = {{0, 1}, {0, 1}},
    [STG_TRIANGLE] = {{1, 2, 0}, {0, 1, 2}},
    [STG_QUAD] = {{1, 2, 3, 0}, {0, 1, 2, 3}},
    [STG_TETRAHEDRON] = {{1, 2, 0, 3}, {0, 2, 3, 1}},
    [STG_HEXAHEDRON] = {{1, 2, 3, 0, 5, 6, 7, 4}, {0, 3, 7, 4, 1, 2, 6, 5}}};

static void turn_cell(gsl_rng *random, int shape, int32_t *vertex)
{
    for (int n = 0; n < 6; n++) {
        const int *turn = turns[shape][gsl_rng_uniform_int(random, 2)];
        int32_t was[8];
        memcpy(was, vertex, (size_t)stg_shapes[shape].vertices * sizeof *was);
        for (int v = 0; v < stg_shapes[shape].vertices; v++)
            vertex[v] = was[turn[v]];
    }
}

static void map_vector(const stg_view *view, int d, double unit, const double *from, double *to)
{
    for (int c = 0; c < d; c++)
        to[c] = (c + 1 == view->mirror ? -unit : unit) * from[c];
    for (int c = 1; c < d; c++) {
        const double a = to[c - (c != view->swap)], b = to[c - (c == view->swap)];
        to[c - 1] = cos(view->angle) * a - sin(view->angle) * b;
        to[c] = sin(view->angle) * a + cos(view->angle) * b;
    }
}

/* Cell k is given as number place[k]. The vertices keep their numbers. */
static stg_status map_mesh(const stg_sample *sample, const stg_view *view, const int32_t *place,
                           stg_mesh **mesh, stg_error *error)
{
    const stg_raw_mesh *from = &sample->mesh->raw;
    const int d = from->dimension;
    stg_raw_mesh to = {d, from->vertices, from->cells, .marks = from->marks};
    const stg_status status = stg_raw_mesh_allocate(&to, error);
    if (status != STG_OK) {
        stg_raw_mesh_free(&to);
        return status;
    }
    for (int32_t v = 0; v < to.vertices; v++) {
        double x[3] = {0};
        map_vector(view, d, view->unit.length, &from->x[(ptrdiff_t)v * d], x);
        for (int c = 0; c < d; c++)
            to.x[v * d + c] = x[c] + view->shift;
    }
    for (int32_t m = 0; m < to.marks; m++)
        to.mark[m] = from->mark[m];
    for (int32_t k = 0; k < to.cells; k++) {
        int32_t *vertex = &to.cell_vertex[place[k] << d];
        to.shape[place[k]] = from->shape[k];
        memcpy(vertex, stg_cell_vertices(sample->mesh, k), sizeof *vertex << d);
        if (view->shuffled)
            turn_cell(sample->random, from->shape[k], vertex);
    }
    /* So that the order is kept, however bad. */
    to.well_ordered = sample->request.shape != STG_MIXED_SHAPES;
    return stg_mesh_build(&to, mesh, error);
}

/* The face of the other mesh's cell that has the vertices of face f. */
static int32_t same_face(const stg_mesh *mesh, int32_t f, const stg_mesh *other, int32_t cell)
{
    int32_t wanted[4], found[4];
    const int count =
        stg_face_vertices(mesh, mesh->face_cell[0][f], mesh->face_local[0][f], wanted);
    int j = stg_cell_shape(other, cell)->faces - 1;
    for (; j > 0; j--) {
        int shared = 0;
        stg_face_vertices(other, cell, j, found);
        for (int v = 0; v < count * count; v++)
            shared += wanted[v / count] == found[v % count];
        if (shared == count)
            break;
    }
    return stg_face_of(other, cell, j);
}

/* Cell k of the mesh is cell place[k] of the other. */
static void map_state(const stg_mesh *mesh, const stg_state *from, const stg_view *view,
                      const int32_t *place, const stg_mesh *other, const stg_state *to)
{
    const int d = mesh->dimension;
    const double density = view->unit.density, speed = view->unit.speed, energy = speed * speed;
    const double power = density * energy * speed * pow(view->unit.length, d - 1);
    for (int32_t k = 0; k < mesh->cells; k++) {
        to->rho[place[k]] = density * from->rho[k];
        to->e[place[k]] = energy * from->e[k];
        to->S[place[k]] = power * from->S[k];
    }
    const int32_t first_far = stg_first_far_face(mesh);
    for (int32_t f = 0; f < mesh->faces; f++) {
        const int32_t same = same_face(mesh, f, other, place[mesh->face_cell[0][f]]);
        map_vector(view, d, speed, &from->u[(ptrdiff_t)f * d], &to->u[(ptrdiff_t)same * d]);
        if (f >= first_far) {
            to->rho_outside[same - first_far] = density * from->rho_outside[f - first_far];
            to->e_outside[same - first_far] = energy * from->e_outside[f - first_far];
        }
    }
}

stg_status stg_sample_in_view(const stg_sample *sample, stg_view view, stg_sample *image,
                              stg_error *error)
{
    stg_status status = STG_OK;
    const stg_mesh *mesh = sample->mesh;
    int32_t *place = calloc((size_t)mesh->cells, sizeof *place), *given = NULL;
    if (view.unit.length == 0)
        view.unit.length = view.unit.speed = view.unit.density = 1;
    *image = (stg_sample){sample->request, .dt = sample->dt * view.unit.length / view.unit.speed};
    image->request.gas.p_inf *= view.unit.density * view.unit.speed * view.unit.speed;
    image->request.gas.covolume /= view.unit.density;
    STG_TRY(STG_ALLOCATED(place, error));
    for (int32_t k = 0; k < mesh->cells; k++)
        place[k] = k;
    if (view.shuffled)
        gsl_ran_shuffle(sample->random, place, (size_t)mesh->cells, sizeof *place);
    STG_TRY(map_mesh(sample, &view, place, &image->mesh, error));
    STG_TRY(stg_sample_furnish(image, error));
    given = stg_given_order(image->mesh);
    STG_TRY(STG_ALLOCATED(given, error));
    for (int32_t k = 0; k < mesh->cells; k++)
        place[k] = given[place[k]];
    map_state(mesh, &sample->first, &view, place, image->mesh, &image->first);
    map_state(mesh, &sample->last, &view, place, image->mesh, &image->expected);
done:
    free(place);
    free(given);
    return status;
}
