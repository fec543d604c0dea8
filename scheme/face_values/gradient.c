#include "scheme/face_values/gradient.h"

#include "meshes/vector.h"
#include "scheme/face_values/limiter.h"

/*
 * x_sigma - x_K, from the cell's own vertices, since a periodic face lies at a different place in
 * each of its cells.
 */
static stg_xyz to_face(const stg_mesh *mesh, int32_t K, int j)
{
    int32_t vertex[STG_MAX_FACE_VERTICES];
    double centre[3], x[3];
    stg_xyz sum = {0};
    stg_cell_centre(mesh, K, centre);
    const int count = stg_face_vertices(mesh, K, j, vertex);
    for (int v = 0; v < count; v++) {
        stg_vertex_position(mesh, vertex[v], x);
        sum = xyz_plus(sum, (stg_xyz){x[0] - centre[0], x[1] - centre[1], x[2] - centre[2]});
    }
    return xyz_times(1.0 / count, sum);
}

/* x_L - x_K. Beyond the boundary lies the cell's mirror image. */
static stg_xyz to_neighbour(const stg_mesh *mesh, int32_t K, int j)
{
    const int32_t f = stg_face_of(mesh, K, j);
    const int other = stg_sign_of(mesh, K, j) > 0;
    const stg_xyz r = to_face(mesh, K, j);
    if (f < mesh->internal_faces)
        return xyz_minus(r, to_face(mesh, mesh->face_cell[other][f], mesh->face_local[other][f]));
    double A[3] = {0};
    for (int c = 0; c < mesh->dimension; c++)
        A[c] = mesh->area[c][f] / stg_face_measure(mesh, f);
    const stg_xyz n = {A[0], A[1], A[2]};
    return xyz_times(2 * xyz_dot(r, n), n);
}

/* grad q = sum weight[j] (q_j - q_K), where weight[j] = M^-1 d_j and M = sum d_j d_j^T. */
static void least_squares(const stg_mesh *mesh, int32_t K, int faces, stg_xyz *weight)
{
    stg_xyz row[3] = {{0, 0, 0}, {0, mesh->dimension < 2, 0}, {0, 0, mesh->dimension < 3}};
    for (int j = 0; j < faces; j++) {
        const stg_xyz d = weight[j] = to_neighbour(mesh, K, j);
        row[0] = xyz_plus(row[0], xyz_times(d.x, d));
        row[1] = xyz_plus(row[1], xyz_times(d.y, d));
        row[2] = xyz_plus(row[2], xyz_times(d.z, d));
    }
    const stg_xyz x = xyz_cross(row[1], row[2]), y = xyz_cross(row[2], row[0]),
                  z = xyz_cross(row[0], row[1]);
    for (int j = 0; j < faces; j++)
        weight[j] = xyz_times(
            1 / xyz_dot(row[0], x),
            (stg_xyz){xyz_dot(x, weight[j]), xyz_dot(y, weight[j]), xyz_dot(z, weight[j])});
}

static void limit_cell(const stg_solver *solver, int32_t K, int faces,
                       stg_gradient_limiter *limiter)
{
    const stg_mesh *mesh = solver->mesh;
    stg_xyz weight[STG_MAX_FACES], r[STG_MAX_FACES];
    least_squares(mesh, K, faces, weight);
    for (int j = 0; j < faces; j++)
        r[j] = to_face(mesh, K, j);
    for (int n = 0; n < 2; n++) {
        const stg_real *q = n == 0 ? solver->old.rho : solver->old.p;
        stg_real rise[STG_MAX_FACES] = {0}, lowest = 0, highest = 0, share = 1;
        for (int j = 0; j < faces; j++) {
            const stg_real jump = q[stg_cell_beyond(mesh, K, j)] - q[K];
            lowest = stg_min(jump, lowest);
            highest = stg_max(jump, highest);
            for (int i = 0; i < faces; i++)
                rise[i] += (stg_real)xyz_dot(weight[j], r[i]) * jump;
        }
        /*
         * An increment that is only rounding, relative to the neighbours' range, must not switch
         * the limiter on.
         */
        const stg_real noise = sqrt((stg_real)DBL_EPSILON + STG_EPSILON) * (highest - lowest);
        for (int j = 0; j < faces; j++)
            if (fabs(rise[j]) > noise)
                share = stg_min(share, limiter(rise[j], rise[j] > 0 ? highest : lowest));
        for (int j = 0; j < faces; j++)
            solver->by_cell[2 * j + n][K] = share * rise[j];
    }
}

void stg_limit_gradients(const stg_solver *solver, const stg_cell_batch *cells,
                         stg_gradient_limiter *limiter)
{
    for (int32_t K = cells->first; K < cells->first + cells->count; K++)
        limit_cell(solver, K, cells->shape->faces, limiter);
}

static void extrapolate(const stg_solver *solver, stg_face sigma)
{
    const int side = solver->uA[sigma.work] < 0;
    const ptrdiff_t up = side ? sigma.L : sigma.K, down = side ? sigma.K : sigma.L;
    const ptrdiff_t j = (uint8_t)solver->mesh->face_local[side][sigma.id];
    const stg_real *rho = solver->old.rho, *p = solver->old.p,
                   left = 1 - solver->lead * stg_courant(solver, sigma);
    solver->chosen.rho_face[sigma.work] =
        stg_between(rho[up] + left * solver->by_cell[2 * j][up], rho[up], rho[down]);
    solver->chosen.e_face[sigma.work] =
        stg_between(p[up] + left * solver->by_cell[2 * j + 1][up], p[up], p[down]);
}
STG_INNER_FACE_LOOP(extrapolate_to_faces, extrapolate)

void stg_gradient_faces(const void *context, const stg_face_batch *faces)
{
    stg_limit_faces(context, faces, extrapolate_to_faces);
}
