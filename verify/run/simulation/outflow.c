/*
 * With n the outward normal, the normal velocity leaves with the sound:
 *     u_n' = u_n - dt (max(u_n, 0) + c) du_n/dn - dt u_t . grad u_n.
 * One cell's own du_n/dn holds noise that the pressure never feels, on simplices as large as the
 * derivative itself. So it is taken as div u, less the divergence along the boundary.
 */
#include "verify/run/simulation/outflow.h"

#include "meshes/measure.h"
#include "meshes/sides.h"

typedef struct {
    const stg_solver *solver;
    const stg_level *level; /* whose velocities moved the mass in the last step */
    stg_outflow_data *outflow;
    int32_t face, K;
    stg_xyz n, u;
    int corners;
    int32_t corner[STG_MAX_FACE_VERTICES];
} outflow_face;

static stg_xyz vector_at(stg_real *const component[3], int dimension, ptrdiff_t i)
{
    return (stg_xyz){(double)component[0][i], dimension > 1 ? (double)component[1][i] : 0,
                     dimension > 2 ? (double)component[2][i] : 0};
}

/* Of the cell's faces but one, or -1 for all. With MAC, of those that hold each component. */
static stg_xyz mean_velocity(const outflow_face *sigma, int32_t left_out)
{
    const stg_mesh *mesh = sigma->solver->mesh;
    double mean[3] = {0}, count[3] = {0};
    for (int j = 0; j < stg_cell_shape(mesh, sigma->K)->faces; j++) {
        const int32_t tau = stg_face_of(mesh, sigma->K, j);
        for (int c = 0; c < mesh->dimension && c < 3 && tau != left_out; c++)
            if (stg_dual_holds(&sigma->solver->dual, tau, c))
                mean[c] += ((double)sigma->level->u[c][tau] - mean[c]) / ++count[c];
    }
    return (stg_xyz){mean[0], mean[1], mean[2]};
}

/* div_t u, by Gauss's theorem on the face, with u linear between its corners. */
static double divergence_along(const outflow_face *sigma)
{
    const stg_mesh *mesh = sigma->solver->mesh;
    const int count = sigma->corners;
    double sum = 0;
    for (int v = 0; count > 1 && v < count; v++) {
        const stg_xyz here = xyz_of_vertex(&mesh->raw, sigma->corner[v]),
                      next = xyz_of_vertex(&mesh->raw, sigma->corner[(v + 1) % count]),
                      last = xyz_of_vertex(&mesh->raw, sigma->corner[(v + count - 1) % count]);
        const stg_xyz edge = xyz_minus(here, next);
        const stg_xyz g = count == 2 ? xyz_times(1 / xyz_norm(edge), edge)
                                     : xyz_times(0.5, xyz_cross(xyz_minus(next, last), sigma->n));
        sum += xyz_dot(xyz_minus(sigma->outflow->corner[sigma->corner[v]].u, sigma->u), g);
    }
    return sum / stg_face_measure(mesh, sigma->face);
}

static double new_normal_velocity(const outflow_face *sigma)
{
    const stg_solver *solver = sigma->solver;
    const stg_mesh *mesh = solver->mesh;
    const double u_n = xyz_dot(sigma->u, sigma->n), dt = (double)solver->dt;
    const stg_xyz u_t = xyz_minus(sigma->u, xyz_times(u_n, sigma->n));
    stg_lanes c = {0};
    solver->gas_law->sound_speed(solver->gas, 1, &sigma->level->rho[sigma->K],
                                 &sigma->level->e[sigma->K], c);
    const double speed = fmax(xyz_dot(mean_velocity(sigma, -1), sigma->n), 0) + (double)c[0];
    /* grad u is the sum of u_tau x A_tau / |K|. Differences keep a uniform flow to the last bit. */
    double divergence = 0, carried = 0;
    for (int j = 0; j < stg_cell_shape(mesh, sigma->K)->faces; j++) {
        const int32_t tau = stg_face_of(mesh, sigma->K, j);
        const stg_xyz A =
            xyz_times(1 / mesh->volume[sigma->K], stg_side_area(mesh, stg_side(sigma->K, j)));
        double du[3] = {0};
        for (int i = 0; i < mesh->dimension && i < 3; i++)
            if (stg_dual_holds(&solver->dual, tau, i))
                du[i] = (double)(sigma->level->u[i][tau] -
                                 solver->u_outside[i][stg_far_index(mesh, sigma->face)]);
        const stg_xyz rise = {du[0], du[1], du[2]};
        divergence += xyz_dot(rise, A);
        carried += xyz_dot(rise, sigma->n) * xyz_dot(u_t, A);
    }
    /*
     * In an implicit step, sound may cross many cells or the whole domain, and the gas that flows
     * in lags a step behind its cell. Each term is damped by as much.
     */
    const double per_speed = dt * stg_face_measure(mesh, sigma->face) / mesh->volume[sigma->K];
    const double damping = solver->time_scheme->about.implicit
                               ? 1 + fmax(-u_n, 0) * per_speed + speed * dt / sigma->outflow->depth
                               : 1;
    /* Means on corners do not see u_n alternate from face to face, so that is smoothed away. */
    double roughness = 0;
    for (int v = 0; v < sigma->corners; v++)
        roughness +=
            xyz_dot(xyz_minus(sigma->u, sigma->outflow->corner[sigma->corner[v]].u), sigma->n) /
            sigma->corners;
    return u_n - dt * speed * divergence / damping - fmin(speed * per_speed, 1) * roughness -
           dt * (carried - speed * divergence_along(sigma)) / fmax(speed * per_speed, damping);
}

static outflow_face face_of(struct stg_simulation *simulation, int32_t face)
{
    const stg_mesh *mesh = simulation->mesh;
    const stg_solver *solver = &simulation->solver;
    const int32_t K = mesh->face_cell[0][face];
    const int j = (unsigned char)mesh->face_local[0][face];
    outflow_face sigma = {
        solver,
        solver->time_scheme->about.implicit ? &solver->new : &simulation->trace.old,
        &simulation->outflow,
        face,
        K,
        xyz_times(1 / stg_face_measure(mesh, face), stg_side_area(mesh, stg_side(K, j))),
        .u = vector_at(solver->u_outside, mesh->dimension, stg_far_index(mesh, face))};
    sigma.corners = stg_face_vertices(mesh, K, j, sigma.corner);
    return sigma;
}

static void add_to_mean(stg_corner_mean *mean, stg_xyz u)
{
    mean->u = xyz_plus(mean->u, xyz_times(1.0 / ++mean->faces, xyz_minus(u, mean->u)));
}

/* No gas crosses a wall, and periodic vertices agree. Else div_t u would have a net sum. */
static void match_at_edges(const stg_mesh *mesh, stg_corner_mean *mean)
{
    int32_t vertex[STG_MAX_FACE_VERTICES];
    for (int32_t wall = mesh->internal_faces; wall < stg_first_far_face(mesh); wall++) {
        const int j = (unsigned char)mesh->face_local[0][wall];
        const stg_xyz A = stg_side_area(mesh, stg_side(mesh->face_cell[0][wall], j));
        for (int v = stg_face_vertices(mesh, mesh->face_cell[0][wall], j, vertex); v-- > 0;) {
            stg_xyz *u = &mean[vertex[v]].u;
            *u = xyz_minus(*u, xyz_times(xyz_dot(*u, A) / xyz_dot(A, A), A));
        }
    }
    for (const stg_boundary_mark *pair = mesh->raw.mark; pair < mesh->raw.mark + mesh->raw.marks;
         pair++)
        for (int v = 0; pair->kind == STG_PERIODIC && v < stg_cell_shape(mesh, 0)->face_vertices;
             v++) {
            stg_xyz *u = &mean[pair->vertex[v]].u, *image = &mean[pair->image[v]].u;
            *u = *image = xyz_times(0.5, xyz_plus(*u, *image));
        }
}

/* Each corner gets the mean velocity of the outflow faces that meet there. */
static void average_on_corners(struct stg_simulation *simulation)
{
    const stg_mesh *mesh = simulation->mesh;
    stg_corner_mean *mean = simulation->outflow.corner;
    for (int pass = 0; pass < 2; pass++)
        for (int32_t far = 0; far < mesh->far_faces; far++) {
            const outflow_face sigma = face_of(simulation, stg_first_far_face(mesh) + far);
            for (int v = 0; mesh->outflow[far] && v < sigma.corners; v++)
                if (pass == 0)
                    mean[sigma.corner[v]] = (stg_corner_mean){0};
                else
                    add_to_mean(&mean[sigma.corner[v]], sigma.u);
        }
    match_at_edges(mesh, mean);
}

stg_status stg_outflow_prepare(struct stg_simulation *simulation, stg_error *error)
{
    const stg_mesh *mesh = simulation->mesh;
    stg_outflow_data *outflow = &simulation->outflow;
    double area = 0;
    if (mesh->outflow_faces == 0)
        return STG_OK;
    for (int32_t face = stg_first_far_face(mesh); face < mesh->faces; face++)
        area += stg_boundary_of_face(mesh, face) == STG_OUTFLOW ? stg_face_measure(mesh, face) : 0;
    outflow->depth = simulation->setup->regularity.measure / area;
    outflow->corner =
        stg_pool_take(&simulation->pool, (size_t)mesh->raw.vertices, sizeof *outflow->corner);
    STG_PROPAGATE(STG_ALLOCATED(outflow->corner, error));
    memset(outflow->corner, 0, (size_t)mesh->raw.vertices * sizeof *outflow->corner);
    return STG_OK;
}

void stg_renew_outflow(struct stg_simulation *simulation)
{
    const stg_mesh *mesh = simulation->mesh;
    stg_solver *solver = &simulation->solver;
    if (mesh->outflow_faces == 0)
        return;
    average_on_corners(simulation);
    for (int32_t far = 0; far < mesh->far_faces; far++) {
        if (!mesh->outflow[far])
            continue;
        const outflow_face sigma = face_of(simulation, stg_first_far_face(mesh) + far);
        /* The tangential part is that of the cell's other faces. */
        const stg_xyz others = mean_velocity(&sigma, sigma.face);
        const stg_xyz u = xyz_plus(
            others, xyz_times(new_normal_velocity(&sigma) - xyz_dot(others, sigma.n), sigma.n));
        const double component[3] = {u.x, u.y, u.z};
        for (int c = 0; c < mesh->dimension && c < 3; c++)
            solver->u_outside[c][far] = (stg_real)component[c];
        solver->rho_outside[far] = solver->new.rho[sigma.K];
        solver->e_outside[far] = solver->new.e[sigma.K];
    }
    stg_solver_impose(solver);
}
