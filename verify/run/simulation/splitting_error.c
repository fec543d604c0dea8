/*
 * One split step and two of half its length differ by 3/4 of the splitting's error, and by a part
 * of the scheme's own. The same steps without the problem's drive give that part. It is taken out,
 * or the extrapolation would lend a scheme an order that it does not have.
 */
#include "verify/run/simulation/splitting_error.h"

#include "verify/run/simulation/impulse.h"

enum { MOST_ARRAYS = 5 };

/* rho, e and the components of u, but not on the far field. Returns their count. */
static int arrays_of(const stg_mesh *mesh, const stg_level *level, stg_real *array[MOST_ARRAYS],
                     int32_t length[MOST_ARRAYS])
{
    stg_real *const all[MOST_ARRAYS] = {level->rho, level->e, level->u[0], level->u[1],
                                        level->u[2]};
    for (int n = 0; n < MOST_ARRAYS; n++) {
        array[n] = all[n];
        length[n] = n < 2 ? mesh->cells : stg_first_far_face(mesh);
    }
    return 2 + mesh->dimension;
}

/* to = keep to + weight (from - less), where `less` may be NULL. */
static void combine(const stg_mesh *mesh, const stg_level *to, bool keep, stg_real weight,
                    const stg_level *from, const stg_level *less)
{
    stg_real *sum[MOST_ARRAYS], *a[MOST_ARRAYS], *b[MOST_ARRAYS];
    int32_t length[MOST_ARRAYS];
    const int arrays = arrays_of(mesh, to, sum, length);
    arrays_of(mesh, from, a, length);
    arrays_of(mesh, less ? less : from, b, length);
    for (int n = 0; n < arrays && n < MOST_ARRAYS; n++)
        for (int32_t i = 0; i < length[n]; i++)
            sum[n][i] = (keep ? sum[n][i] : 0) + weight * (a[n][i] - (less ? b[n][i] : 0));
}

static void update_pressure(const stg_solver *solver)
{
    solver->gas_law->pressure(solver->gas, solver->mesh->cells, solver->new.rho, solver->new.e,
                              solver->new.p);
}

/* An outflow's gas is known to the real run alone. */
static void copy_outside(const stg_solver *from, stg_solver *to)
{
    const size_t bytes = (size_t)from->mesh->far_faces * sizeof(stg_real);
    memcpy(to->rho_outside, from->rho_outside, bytes);
    memcpy(to->e_outside, from->e_outside, bytes);
    for (int c = 0; c < from->mesh->dimension; c++)
        memcpy(to->u_outside[c], from->u_outside[c], bytes);
    stg_solver_impose(to);
}

static stg_status try_steps(const struct stg_simulation *simulation, double time, int steps,
                            bool driven, stg_error *error)
{
    const stg_solver *real = &simulation->solver;
    stg_solver *solver = &simulation->trial->solver;
    combine(real->mesh, &solver->new, false, 1, &real->new, NULL);
    update_pressure(solver);
    memcpy(solver->ledger.held, real->ledger.held, (size_t)real->mesh->cells * sizeof(stg_real));
    copy_outside(real, solver);
    solver->dt = real->dt / (stg_real)steps;
    solver->step = simulation->trace.step;
    for (int step = 0; step < steps; step++) {
        const double middle = time + (double)real->dt * (driven ? (step + 0.5) / steps : 0.5);
        stg_renew_far_field(simulation->trial, middle);
        if (driven)
            stg_apply_forcing(simulation->trial, middle, solver->dt / 2, false);
        STG_PROPAGATE(stg_step(solver, error));
        if (driven)
            stg_apply_forcing(simulation->trial, middle, solver->dt / 2, true);
    }
    return STG_OK;
}

stg_status stg_splitting_error_find(struct stg_simulation *simulation, double time,
                                    stg_error *error)
{
    for (int run = 0; run < 4; run++) {
        const bool halved = run % 2, driven = run / 2;
        STG_PROPAGATE(try_steps(simulation, time, halved ? 2 : 1, driven, error));
        combine(simulation->mesh, &simulation->splitting_error, run > 0,
                (stg_real)(halved == driven ? -4 : 4) / 3, &simulation->trial->solver.new,
                &simulation->solver.new);
    }
    return STG_OK;
}

void stg_splitting_error_remove(struct stg_simulation *simulation)
{
    const stg_budget_sums before = stg_budget_totals(&simulation->trace, &simulation->solver.new);
    combine(simulation->mesh, &simulation->solver.new, true, -1, &simulation->splitting_error,
            NULL);
    update_pressure(&simulation->solver);
    const stg_budget_sums after = stg_budget_totals(&simulation->trace, &simulation->solver.new);
    stg_budget_add_forcing(&simulation->budget, &before, &after);
}
