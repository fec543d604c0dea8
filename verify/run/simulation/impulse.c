#include "verify/run/simulation/impulse.h"

#include "verify/run/simulation/simulation.h"

/* rho c^2 div u of the exact solution, by the user's gas law. */
static void add_compression(const stg_solver *solver, int count,
                            double rate[STG_CELL_FORCING][STG_FORCING_BATCH])
{
    stg_lanes rho = {0}, c = {0};
    for (int i = 0; i < count; i++) {
        rho[i] = (stg_real)rate[STG_EXACT_RHO][i];
        c[i] = (stg_real)rate[STG_EXACT_P][i];
    }
    solver->gas_law->energy(solver->gas, count, rho, c, c);
    solver->gas_law->sound_speed(solver->gas, count, rho, c, c);
    for (int i = 0; i < count; i++)
        rate[STG_RATE_OF_P][i] += (double)(rho[i] * c[i] * c[i]) * rate[STG_EXACT_DIV_U][i];
}

/* The forcing at one time, to be applied for a part of the step. */
typedef struct {
    const stg_simulation *simulation;
    double time;
    stg_real span;
    bool ends_step;
} impulse;

static void force_cells(const impulse *given, const stg_cell_batch *cells)
{
    const stg_solver *solver = &given->simulation->solver;
    stg_real *rho = solver->new.rho + cells->first, *e = solver->new.e + cells->first,
             *p = solver->new.p + cells->first;
    const stg_real dt = given->span;
    double rate[STG_CELL_FORCING][STG_FORCING_BATCH];
    stg_forcing_on_cells(given->simulation->forcing, given->time, cells->first, cells->count, rate);
    if (given->simulation->setup->foreign_gas)
        add_compression(solver, cells->count, rate);
    STG_FOR_LANES (i, cells) {
        rho[i] += dt * (stg_real)rate[STG_RATE_OF_RHO][i];
        p[i] += dt * (stg_real)rate[STG_RATE_OF_P][i];
    }
    /* So that the remembered fluxes still lead from the one density to the other. */
    for (int i = 0; solver->new.rho_before &&i < cells->count; i++)
        solver->new.rho_before[cells->first + i] += dt *(stg_real)rate[STG_RATE_OF_RHO][i];
    solver->gas_law->energy(solver->gas, cells->count, rho, p, e);
    solver->gas_law->pressure(solver->gas, cells->count, rho, e, p);
}

static void force_faces(const void *context, const stg_face_batch *faces)
{
    const impulse *given = context;
    const stg_simulation *simulation = given->simulation;
    const stg_solver *solver = &simulation->solver;
    const stg_real dt = given->span;
    double rate[3][STG_FORCING_BATCH];
    if (faces->kind == STG_FAR_FACE)
        return;
    stg_forcing_on_faces(simulation->forcing, given->time, faces->first, faces->count, rate);
    stg_lanes per_force;
    if (stg_problem_about(simulation->problem)->force_per_mass) {
        STG_FOR_LANES (i, faces)
            per_force[i] = dt;
    } else {
        STG_GATHER(rho_K, solver->new.rho, faces->cell[0]);
        STG_GATHER(rho_L, solver->new.rho, faces->cell[faces->sides - 1]);
        STG_FOR_LANES (i, faces)
            per_force[i] = 2 * dt / (rho_K[i] + rho_L[i]);
    }
    for (int c = 0; c < faces->dimension; c++) {
        stg_real *u = solver->new.u[c] + faces->first;
        STG_FOR_LANES (i, faces)
            u[i] += per_force[i] * (stg_real)rate[c][i];
    }
    /* A wall takes up what the forcing adds across it. */
    for (int i = 0; faces->kind == STG_WALL_FACE && i < faces->count; i++) {
        stg_real u[3] = {0};
        for (int c = 0; c < faces->dimension; c++)
            u[c] = solver->new.u[c][faces->first + i];
        solver->staggering->project(solver, faces->first + i, u);
        for (int c = 0; c < faces->dimension; c++)
            solver->new.u[c][faces->first + i] = u[c];
    }
    stg_simulation_keep_normal(simulation, faces->first, faces->count);
}

static void count(const stg_simulation *simulation, const stg_cell_batch *cells, bool after)
{
    const stg_solver *solver = &simulation->solver;
    stg_budget_sums *sums = &simulation->around_forcing[cells - solver->schedule->cells][after];
    *sums = (stg_budget_sums){0};
    stg_budget_count_cells(&simulation->trace, &solver->new, cells, sums);
}

/* The faces read the density, so the two halves of a split step force the cells in mirror order. */
static void before_faces(const void *context, const stg_cell_batch *cells)
{
    const impulse *given = context;
    count(given->simulation, cells, false);
    if (given->ends_step)
        force_cells(given, cells);
}

static void after_faces(const void *context, const stg_cell_batch *cells)
{
    const impulse *given = context;
    if (!given->ends_step)
        force_cells(given, cells);
    count(given->simulation, cells, true);
}

/* One sweep counts, forces and counts again, while the fields are in the cache. */
void stg_apply_forcing(stg_simulation *simulation, double time, stg_real span, bool ends_step)
{
    const stg_solver *solver = &simulation->solver;
    stg_budget_sums totals[2] = {0};
    if (!simulation->forcing)
        return;
    stg_budget_count_stored(&simulation->trace, &solver->new, &totals[0]);
    stg_sweep(solver->schedule,
              &(stg_passes){NULL, before_faces, force_faces, .second_cells = after_faces},
              &(impulse){simulation, time, span, ends_step});
    stg_budget_count_stored(&simulation->trace, &solver->new, &totals[1]);
    for (int32_t b = 0; b < solver->schedule->cell_batches; b++)
        for (int i = 0; i < 2 * STG_BUDGET_SUMS; i++)
            totals[i % 2].of[i / 2] += simulation->around_forcing[b][i % 2].of[i / 2];
    stg_budget_add_forcing(&simulation->budget, &totals[0], &totals[1]);
}

void stg_renew_far_field(stg_simulation *simulation, double time)
{
    const stg_mesh *mesh = simulation->mesh;
    stg_solver *solver = &simulation->solver;
    if (!simulation->problem || stg_problem_about(simulation->problem)->steady_outside)
        return;
    for (int32_t far = 0; far < mesh->far_faces; far++) {
        double x[3];
        if (mesh->outflow[far])
            continue;
        stg_face_centre(mesh, stg_first_far_face(mesh) + far, x);
        const stg_gas gas = stg_problem_outside(simulation->problem, x, time);
        solver->rho_outside[far] = (stg_real)gas.rho;
        solver->e_outside[far] = (stg_real)stg_setup_energy(simulation->setup, &gas);
        for (int c = 0; c < mesh->dimension; c++)
            solver->u_outside[c][far] = (stg_real)gas.u[c];
    }
    stg_solver_impose(solver);
}
