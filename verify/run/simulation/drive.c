/* What a problem does to the state between steps. The scheme itself knows no forcing. */
#include "verify/run/simulation/parts.h"
#include "verify/run/simulation/simulation.h"

static void force_cells(const void *context, const stg_cell_batch *cells)
{
    const stg_simulation *simulation = context;
    const stg_solver *solver = &simulation->solver;
    stg_real *rho = solver->new.rho + cells->first, *e = solver->new.e + cells->first,
             *p = solver->new.p + cells->first;
    const stg_real dt = solver->dt;
    double rate[2][STG_FORCING_BATCH];
    stg_forcing_on_cells(simulation->forcing, simulation->forced_at, cells->first, cells->count,
                         rate);
    STG_FOR_LANES (i, cells) {
        rho[i] += dt * (stg_real)rate[0][i];
        p[i] += dt * (stg_real)rate[1][i];
    }
    /* So that the remembered fluxes still lead from the one density to the other. */
    for (int i = 0; solver->new.rho_before &&i < cells->count; i++)
        solver->new.rho_before[cells->first + i] += dt *(stg_real)rate[0][i];
    solver->gas_law->energy(solver->gas, cells->count, rho, p, e);
    solver->gas_law->pressure(solver->gas, cells->count, rho, e, p);
}

/* The next step takes away what this adds across a wall, which carries no flux meanwhile. */
static void force_faces(const void *context, const stg_face_batch *faces)
{
    const stg_simulation *simulation = context;
    const stg_solver *solver = &simulation->solver;
    const stg_real dt = solver->dt;
    double rate[3][STG_FORCING_BATCH];
    if (faces->kind == STG_FAR_FACE)
        return;
    stg_forcing_on_faces(simulation->forcing, simulation->forced_at, faces->first, faces->count,
                         rate);
    for (int c = 0; c < faces->dimension; c++) {
        stg_real *u = solver->new.u[c] + faces->first;
        STG_FOR_LANES (i, faces)
            u[i] += dt * (stg_real)rate[c][i];
    }
    stg_simulation_keep_normal(simulation, faces->first, faces->count);
}

static void renew_far_field(stg_simulation *simulation, double time)
{
    const stg_mesh *mesh = simulation->mesh;
    stg_solver *solver = &simulation->solver;
    for (int32_t far = 0; far < mesh->far_faces; far++) {
        double x[3];
        stg_face_centre(mesh, stg_first_far_face(mesh) + far, x);
        const stg_gas gas = stg_problem_at(simulation->problem, x, time);
        solver->rho_outside[far] = (stg_real)gas.rho;
        solver->e_outside[far] = (stg_real)stg_setup_energy(simulation->setup, &gas);
        for (int c = 0; c < mesh->dimension; c++)
            solver->u_outside[c][far] = (stg_real)gas.u[c];
    }
    stg_solver_impose(solver);
}

void stg_simulation_drive(stg_simulation *simulation, double time)
{
    const stg_solver *solver = &simulation->solver;
    if (simulation->forcing) {
        const stg_budget_sums before = stg_budget_totals(&simulation->trace, &solver->new);
        simulation->forced_at = time - (double)solver->dt / 2;
        stg_sweep_cells(solver->schedule, force_cells, simulation);
        stg_sweep_faces(solver->schedule, force_faces, simulation);
        const stg_budget_sums after = stg_budget_totals(&simulation->trace, &solver->new);
        stg_budget_add_forcing(&simulation->budget, &before, &after);
    }
    if (simulation->problem && !stg_problem_about(simulation->problem)->steady_outside)
        renew_far_field(simulation, time);
}
