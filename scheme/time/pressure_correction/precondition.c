/*
 * In a slow flow, sound makes steps 1 and 3 stiff, and that part of their matrices hardly changes.
 * So both are preconditioned by their factors for a uniform gas at rest, with the flow's mean rho
 * and p. The means are rounded, so that the same factors serve for many steps. Factors of an
 * earlier step's own matrix would converge faster, but a restart could not rebuild them.
 */
#include "scheme/time/pressure_correction/parts.h"

/*
 * The mean of q + shift, to 6 bits. It is cut at an irrational point, since a round mean must not
 * jump between two values by its own rounding.
 */
static stg_real rounded_mean(const stg_solver *solver, const stg_real *q, stg_real shift)
{
    stg_wide sum = 0, volume = 0;
    for (int32_t K = 0; K < solver->mesh->cells; K++) {
        sum += solver->volume[K] * (stg_wide)(q[K] + shift);
        volume += solver->volume[K];
    }
    int exponent = 0;
    const stg_wide digits = floor(64 * frexp(sum / volume, &exponent) + (M_SQRT2 - 1));
    return (stg_real)ldexp(digits / 64, exponent);
}

static stg_status at_rest(const stg_solver *solver, stg_real rho, stg_real p, stg_error *error)
{
    stg_projection *own = solver->own;
    const stg_mesh *mesh = solver->mesh;
    stg_pool pool = {0};
    stg_solver rest = *solver;
    stg_real *zero = stg_pool_zeros(&pool, mesh->faces + solver->dual.ghosts);
    rest.old = rest.new = (stg_level){.rho = stg_pool_reals(&pool, mesh->cells),
                                      .e = stg_pool_reals(&pool, mesh->cells),
                                      .p = stg_pool_reals(&pool, mesh->cells),
                                      .S = zero,
                                      .F = zero,
                                      .u = {zero, zero, zero}};
    rest.old.rho_before = rest.old.rho;
    memcpy(rest.chosen.u_predicted, rest.old.u, sizeof rest.old.u);
    stg_status status = STG_OK;
    STG_TRY(STG_ALLOCATED(!pool.exhausted, error));
    for (int32_t K = 0; K < mesh->cells; K++) {
        rest.old.rho[K] = rho;
        rest.old.p[K] = p;
    }
    solver->gas_law->energy(solver->gas, mesh->cells, rest.old.rho, rest.old.p, rest.old.e);
    stg_last_fluxes(&rest);
    stg_write_prediction(&rest);
    STG_TRY(stg_sparse_precondition(&own->prediction, error));
    stg_write_correction(&rest);
    STG_TRY(stg_sparse_precondition(&own->correction, error));
done:
    stg_pool_free(&pool);
    return status;
}

stg_status stg_precondition(const stg_solver *solver, stg_error *error)
{
    stg_projection *own = solver->own;
    const stg_real rho = rounded_mean(solver, solver->old.rho, 0);
    const stg_real P = rounded_mean(solver, solver->old.p, solver->gas.p_inf);
    if (rho == own->rest.rho && P == own->rest.P && solver->dt == own->rest.dt)
        return STG_OK;
    own->rest = (stg_rest){rho, P, solver->dt};
    return at_rest(solver, rho, P - solver->gas.p_inf, error);
}
