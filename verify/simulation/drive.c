/* What a problem does to the state between steps. The scheme itself knows no forcing. */
#include "verify/simulation/parts.h"

static void force_cells(const stg_simulation *simulation, double time)
{
    const stg_level level = simulation->solver.new;
    const stg_real dt = simulation->trace.dt, gamma = simulation->trace.gamma;
#pragma omp parallel for num_threads(simulation->layout.threads)
    for (int32_t k = 0; k < simulation->mesh->cells; k++) {
        const stg_gas rate = stg_problem_forcing(simulation->problem, simulation->centre[k], time);
        level.rho[k] += dt * (stg_real)rate.rho;
        level.e[k] = (level.p[k] + dt * (stg_real)rate.p) / ((gamma - 1) * level.rho[k]);
        level.p[k] = stg_pressure(gamma, level.rho[k], level.e[k]);
    }
}

/* The next step takes away what this adds across a wall, which carries no flux meanwhile. */
static void force_faces(const stg_simulation *simulation, double time)
{
    const stg_mesh *mesh = simulation->mesh;
#pragma omp parallel for num_threads(simulation->layout.threads)
    for (int32_t f = 0; f < mesh->faces - mesh->far_faces; f++) {
        const stg_gas rate =
            stg_problem_forcing(simulation->problem, simulation->centre[mesh->cells + f], time);
        for (int c = 0; c < mesh->dimension; c++)
            simulation->solver.new.u[c][f] += simulation->trace.dt *(stg_real)rate.u[c];
    }
}

static void renew_far_field(const stg_simulation *simulation, double gamma, double time)
{
    const stg_mesh *mesh = simulation->mesh;
    for (int32_t far = 0; far < mesh->far_faces; far++) {
        const int32_t f = mesh->faces - mesh->far_faces + far;
        double x[3];
        stg_face_centre(mesh, f, x);
        const stg_gas gas = stg_problem_at(simulation->problem, x, time);
        simulation->rho_outside[far] = (stg_real)gas.rho;
        simulation->e_outside[far] = (stg_real)stg_internal_energy(&gas, gamma);
        for (int c = 0; c < mesh->dimension; c++)
            simulation->solver.new.u[c][f] = (stg_real)gas.u[c];
    }
}

void stg_simulation_drive(stg_simulation *simulation, double time)
{
    if (!simulation->problem)
        return;
    const stg_problem_facts *facts = stg_problem_about(simulation->problem);
    if (facts->has_forcing) {
        const double midway = time - (double)simulation->trace.dt / 2;
        force_cells(simulation, midway);
        force_faces(simulation, midway);
    }
    if (!facts->steady_outside)
        renew_far_field(simulation, facts->gamma, time);
}
