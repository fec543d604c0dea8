#include "verify/run/simulation/outflow.h"

#include "verify/run/simulation/simulation.h"

typedef struct {
    const stg_solver *solver;
    const stg_level *old;
    int32_t face, K;
    int faces, dimension;
    stg_real n[3];
} outflow_face;

static stg_real normal_velocity(const outflow_face *sigma, int32_t face)
{
    stg_real u_n = 0;
    for (int c = 0; c < sigma->dimension; c++)
        u_n += sigma->old->u[c][face] * sigma->n[c];
    return u_n;
}

/* The mean over the cell's other faces. With MAC, over those that hold the component. */
static stg_real mean_of_others(const outflow_face *sigma, int c)
{
    stg_real sum = 0, count = 0;
    for (int j = 0; j < sigma->faces; j++) {
        const int32_t tau = stg_face_of(sigma->solver->mesh, sigma->K, j);
        if (tau != sigma->face && stg_dual_holds(&sigma->solver->dual, tau, c)) {
            sum += sigma->old->u[c][tau];
            count++;
        }
    }
    return sum / count;
}

/*
 * u . n leaves with the sound: u' . n = u . n - dt n . (grad u) w, where
 * w = u_t + (max(u . n, 0) + c) n and grad u = sum of u_tau x A_tau / |K|.
 */
static stg_real carried_out(const outflow_face *sigma)
{
    const stg_solver *solver = sigma->solver;
    const stg_mesh *mesh = solver->mesh;
    const stg_real u_n = normal_velocity(sigma, sigma->face);
    stg_lanes c = {0};
    solver->gas_law->sound_speed(solver->gas, 1, &sigma->old->rho[sigma->K],
                                 &sigma->old->e[sigma->K], c);
    stg_real change = 0, own_weight = 0;
    for (int j = 0; j < sigma->faces; j++) {
        const int32_t tau = stg_face_of(mesh, sigma->K, j);
        stg_real weight = 0;
        for (int i = 0; i < sigma->dimension; i++)
            weight += solver->area[i][tau] * (sigma->old->u[i][sigma->face] +
                                              (stg_max(u_n, 0) - u_n + c[0]) * sigma->n[i]);
        weight *= stg_sign_of(mesh, sigma->K, j) * solver->dt / solver->volume[sigma->K];
        /* The weights sum to 0, so a uniform flow is kept to the last bit. */
        change += weight * (normal_velocity(sigma, tau) - u_n);
        own_weight += tau == sigma->face ? weight : 0;
    }
    /* An implicit step may outrun sound, which then has carried out all that the cell holds. */
    return u_n - change / stg_max(own_weight, 1);
}

static void renew_face(stg_simulation *simulation, int32_t face)
{
    const stg_mesh *mesh = simulation->mesh;
    stg_solver *solver = &simulation->solver;
    const int32_t K = mesh->face_cell[0][face], far = stg_far_index(mesh, face);
    outflow_face sigma = {solver, &simulation->trace.old, face, K, stg_cell_shape(mesh, K)->faces,
                          .dimension = mesh->dimension};
    stg_real others[3] = {0}, others_n = 0;
    for (int c = 0; c < mesh->dimension && c < 3; c++) {
        sigma.n[c] = (stg_real)(mesh->area[c][face] / stg_face_measure(mesh, face));
        others[c] = mean_of_others(&sigma, c);
        others_n += others[c] * sigma.n[c];
    }
    const stg_real u_n = carried_out(&sigma);
    for (int c = 0; c < mesh->dimension && c < 3; c++)
        solver->u_outside[c][far] = others[c] + (u_n - others_n) * sigma.n[c];
    solver->rho_outside[far] = solver->new.rho[K];
    solver->e_outside[far] = solver->new.e[K];
}

void stg_renew_outflow(stg_simulation *simulation)
{
    const stg_mesh *mesh = simulation->mesh;
    if (mesh->outflow_faces == 0)
        return;
    for (int32_t face = stg_first_far_face(mesh); face < mesh->faces; face++)
        if (stg_boundary_of_face(mesh, face) == STG_OUTFLOW)
            renew_face(simulation, face);
    stg_solver_impose(&simulation->solver);
}
