#include "scheme/scheme.h"

stg_level stg_level_take(const stg_mesh *mesh, stg_pool *pool)
{
    stg_level level = {0};
    level.rho = stg_pool_reals(pool, mesh->cells);
    level.e = stg_pool_reals(pool, mesh->cells);
    level.p = stg_pool_reals(pool, mesh->cells);
    level.S = stg_pool_reals(pool, mesh->cells);
    for (int c = 0; c < mesh->dimension; c++)
        level.u[c] = stg_pool_reals(pool, mesh->faces);
    return level;
}

stg_status stg_solver_prepare(stg_solver *solver, stg_pool *pool, stg_error *error)
{
    const stg_mesh *mesh = solver->mesh;
    const stg_layout *layout = solver->layout;
    solver->old = stg_level_take(mesh, pool);
    solver->new = stg_level_take(mesh, pool);
    solver->R = stg_pool_reals(pool, mesh->faces);
    solver->volume = stg_pool_convert(pool, mesh->volume, mesh->cells);
    solver->viscous_area = stg_pool_reals(pool, mesh->cells);
    solver->uA = stg_pool_reals(pool, layout->face_slots);
    solver->F = stg_pool_reals(pool, layout->face_slots);
    solver->Fe = stg_pool_reals(pool, layout->face_slots);
    solver->wR = stg_pool_reals(pool, layout->face_slots);
    solver->mass = stg_pool_reals(pool, layout->half_slots);
    solver->Q = stg_pool_reals(pool, layout->half_slots);
    for (int c = 0; c < mesh->dimension; c++) {
        solver->area[c] = stg_pool_convert(pool, mesh->area[c], mesh->faces);
        solver->W[c] = stg_pool_reals(pool, layout->half_slots);
    }
    STG_PROPAGATE(STG_ALLOCATED(!pool->exhausted, error));

    for (int32_t k = 0; k < mesh->cells; k++) {
        /* |K|^((d-1)/d) by roots, as a rounded exponent would cost digits in small units. */
        const stg_real volume = solver->volume[k];
        const stg_real side = mesh->dimension == 3 ? cbrt(volume) : sqrt(volume);
        const stg_real section = mesh->dimension == 1 ? 1 : volume / side;
        solver->viscous_area[k] =
            solver->alpha * section / (stg_real)stg_cell_shape(mesh, k)->dual_faces;
    }
    return STG_OK;
}
