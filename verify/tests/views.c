#include "verify/tests/views.h"

#include <gsl/gsl_randist.h>

#include "meshes/build.h"
#include "meshes/layout.h"
#include "meshes/request.h"
#include "verify/tests/support.h"

/* Each has more cells than a batch holds. */
static const int32_t sides[STG_SHAPES][3] = {[STG_SEGMENT] = {300},
                                             [STG_TRIANGLE] = {12, 8},
                                             [STG_QUAD] = {16, 12},
                                             [STG_TETRAHEDRON] = {4, 3, 3},
                                             [STG_HEXAHEDRON] = {6, 5, 5}};

void release_gas(gas *g)
{
    stg_state_free(&g->state);
    stg_mesh_free(g->mesh);
}

gas rough_gas(int shape, stg_boundary boundary, uint32_t seed)
{
    stg_error error;
    stg_box box = {.high = {1, 1, 1}};
    stg_mesh_request request = {"perturbed", stg_shapes[shape].name, .seed = seed, .jitter = 0.2};
    for (int c = 0; c < 3; c++) {
        box.side[c][0] = box.side[c][1] = boundary;
        request.cells[c] = sides[shape][c];
    }
    gas g = {.state.gamma = 1.4};
    assert_ok(stg_mesh_create(&request, &box, &g.mesh, &error));
    assert_ok(stg_state_allocate(&g.state, g.mesh, &error));
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, seed);
    for (int32_t k = 0; k < g.mesh->cells; k++) {
        g.state.rho[k] = gsl_ran_flat(random, 1, 2);
        g.state.e[k] = gsl_ran_flat(random, 1, 2);
    }
    for (int32_t f = 0; f < g.mesh->far_faces; f++)
        g.state.rho_outside[f] = g.state.e_outside[f] = gsl_ran_flat(random, 1, 2);
    for (int32_t i = 0; i < g.mesh->faces * g.mesh->dimension; i++)
        if (stg_kind_of_face(g.mesh, i / g.mesh->dimension) != STG_WALL_FACE)
            g.state.u[i] = gsl_ran_flat(random, -0.5, 0.5);
    gsl_rng_free(random);
    g.dt = 0.1 * stg_mesh_regularity(g.mesh).thinnest;
    return g;
}

static void turn(const view *seen, int dimension, double factor, const double *from, double *to)
{
    for (int c = 0; c < dimension; c++)
        to[c] = (c == 0 && seen->mirrored ? -factor : factor) * from[c];
    for (int c = 0; c + 1 < dimension; c++) {
        const double a = to[c], b = to[c + 1];
        to[c] = cos(seen->angle) * a - sin(seen->angle) * b;
        to[c + 1] = sin(seen->angle) * a + cos(seen->angle) * b;
    }
}

/* Cell k of the mesh is given as number place[k]. The vertices keep their numbers. */
static stg_mesh *mesh_in_view(const stg_mesh *mesh, const view *seen, const int32_t *place)
{
    stg_error error;
    const stg_outline *from = &mesh->outline;
    const ptrdiff_t d = mesh->dimension;
    stg_outline to = {from->dimension, from->vertices, from->cells, .marks = from->marks};
    assert_ok(stg_outline_allocate(&to, &error));
    for (int32_t v = 0; v < to.vertices; v++)
        turn(seen, to.dimension, seen->length, &from->x[v * d], &to.x[v * d]);
    for (int32_t m = 0; m < to.marks; m++)
        to.mark[m] = from->mark[m];
    for (int32_t k = 0; k < to.cells; k++) {
        to.shape[place[k]] = from->shape[k];
        memcpy(&to.cell_vertex[place[k] << d], stg_cell_vertices(mesh, k), sizeof(int32_t) << d);
    }
    to.well_ordered = true; /* so that the order is kept, however bad */
    stg_mesh *built = NULL;
    assert_ok(stg_mesh_build(&to, &built, &error));
    return built;
}

/* The face of `other`'s cell that has the vertices of face f. */
static int32_t same_face(const stg_mesh *mesh, int32_t f, const stg_mesh *other, int32_t cell)
{
    int32_t wanted[4] = {0}, found[4] = {0};
    const int count =
        stg_face_vertices(mesh, mesh->face_cell[0][f], mesh->face_local[0][f], wanted);
    stg_sort_vertices(wanted, count);
    int j = 0;
    do {
        assert_true(j < stg_cell_shape(other, cell)->faces);
        stg_sort_vertices(found, stg_face_vertices(other, cell, j++, found));
    } while (memcmp(found, wanted, sizeof found) != 0);
    return other->cell_face[(j - 1) * other->cells + cell];
}

gas in_view(const gas *g, const stg_state *from, const view *seen)
{
    stg_error error;
    const stg_mesh *mesh = g->mesh;
    const int d = mesh->dimension;
    int32_t *place = calloc((size_t)mesh->cells, sizeof *place);
    for (int32_t k = 0; k < mesh->cells; k++) /* 101 is prime to every count of cells here */
        place[k] = seen->shuffled ? (101 * k + 7) % mesh->cells : k;
    gas image = {mesh_in_view(mesh, seen, place),
                 {.gamma = g->state.gamma},
                 g->dt * seen->length / seen->speed};
    stg_state *to = &image.state;
    assert_ok(stg_state_allocate(to, image.mesh, &error));
    const double energy = seen->speed * seen->speed;
    for (int32_t k = 0; k < mesh->cells; k++) {
        to->rho[place[k]] = seen->density * from->rho[k];
        to->e[place[k]] = energy * from->e[k];
        to->S[place[k]] =
            seen->density * energy * seen->speed * pow(seen->length, d - 1) * from->S[k];
    }
    const int32_t first_far = mesh->faces - mesh->far_faces;
    for (int32_t f = 0; f < mesh->faces; f++) {
        const int32_t same = same_face(mesh, f, image.mesh, place[mesh->face_cell[0][f]]);
        turn(seen, d, seen->speed, &from->u[(ptrdiff_t)f * d], &to->u[(ptrdiff_t)same * d]);
        if (f >= first_far) {
            to->rho_outside[same - first_far] = seen->density * from->rho_outside[f - first_far];
            to->e_outside[same - first_far] = energy * from->e_outside[f - first_far];
        }
    }
    free(place);
    return image;
}

double gas_distance(const stg_mesh *mesh, stg_state a, const stg_state *b, const view *seen)
{
    const double energy = seen->speed * seen->speed;
    const double power =
        seen->density * energy * seen->speed * pow(seen->length, mesh->dimension - 1);
    double worst = 0;
    for (int32_t k = 0; k < mesh->cells; k++)
        worst = fmax(worst, fabs(a.rho[k] - b->rho[k]) / seen->density +
                                fabs(a.e[k] - b->e[k]) / energy + fabs(a.S[k] - b->S[k]) / power);
    for (int32_t i = 0; i < mesh->faces * mesh->dimension; i++)
        worst = fmax(worst, fabs(a.u[i] - b->u[i]) / seen->speed);
    stg_state_free(&a);
    return worst;
}
