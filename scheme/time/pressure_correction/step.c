#include "scheme/time/pressure_correction/parts.h"

/* The dual fluxes come from the last step's F, and nu from the present rho, p and div u. */
void stg_last_fluxes(const stg_solver *solver)
{
    const stg_projection *own = solver->own;
    const stg_mesh *mesh = solver->mesh;
    memset(solver->chosen.expansion, 0, (size_t)mesh->cells * sizeof(stg_real));
    for (int32_t f = 0; f < mesh->faces; f++) {
        const stg_real uA = stg_open_sides(mesh, f)
                                ? stg_volume_flux(solver, solver->old.u, mesh->dimension, f)
                                : 0;
        for (int side = 0; side < 2 && mesh->face_cell[side][f] >= 0; side++) {
            const int32_t K = mesh->face_cell[side][f];
            solver->chosen.flux[mesh->face_local[side][f] * mesh->cells + K] =
                side ? -solver->old.F[f] : solver->old.F[f];
            solver->chosen.expansion[K] += side ? -uA : uA;
        }
        own->m_before[f] = stg_mass_of_face(solver, solver->old.rho_before, f);
        own->m[f] = stg_mass_of_face(solver, solver->old.rho, f);
    }
    stg_choose_dual_fluxes(solver);
}

/* 4. Mass: |K| (rho' - rho) / dt + sum F' = 0, with F' = rho'_sigma u' . A upwind. */
static stg_status mass(const stg_solver *solver, stg_error *error)
{
    stg_projection *own = solver->own;
    const stg_mesh *mesh = solver->mesh;
    const stg_level *new = &solver->new;
    const int32_t first_far = stg_first_far_face(mesh);
    stg_sparse_clear(&own->mass);
    for (int32_t K = 0; K < mesh->cells; K++) {
        const stg_real rate = solver->volume[K] / solver->dt, rho = solver->old.rho[K];
        stg_sparse_known(&own->mass, K, -rate * rho, rate * rho);
        new->rho[K] = new->rho_before[K] = rho;
    }
    for (int32_t f = 0; f < mesh->faces; f++) {
        solver->uA[f] =
            stg_open_sides(mesh, f) ? stg_volume_flux(solver, new->u, mesh->dimension, f) : 0;
        for (int side = 0; side < stg_open_sides(mesh, f); side++) {
            const int32_t K = mesh->face_cell[side][f], L = mesh->face_cell[!side][f];
            const stg_real U = side ? -solver->uA[f] : solver->uA[f], inflow = stg_max(-U, 0);
            stg_sparse_term(&own->mass, K, stg_max(U, 0), K);
            if (L >= 0)
                stg_sparse_term(&own->mass, K, -inflow, L);
            else
                stg_sparse_known(&own->mass, K, -inflow * solver->rho_outside[f - first_far],
                                 inflow * solver->rho_outside[f - first_far]);
        }
    }
    for (int32_t K = 0; K < mesh->cells; K++)
        stg_sparse_term(&own->mass, K, solver->volume[K] / solver->dt, K);
    STG_PROPAGATE(stg_solve_linear(solver, &own->mass, "mass balance", new->rho, error));
    for (int32_t f = 0; f < mesh->faces; f++) {
        const int32_t up = mesh->face_cell[solver->uA[f] < 0][f];
        new->F[f] = (up < 0 ? solver->rho_outside[f - first_far] : new->rho[up]) * solver->uA[f];
    }
    return STG_OK;
}

static stg_status step(stg_solver *solver, stg_error *error)
{
    const stg_projection *own = solver->own;
    const stg_level *new = &solver->new;
    const stg_gas_law *law = solver->gas_law;
    law->pressure(solver->gas, solver->mesh->far_faces, solver->rho_outside, solver->e_outside,
                  own->p_outside);
    STG_PROPAGATE(stg_precondition(solver, error));
    stg_last_fluxes(solver);
    STG_PROPAGATE(stg_predict(solver, error));
    STG_PROPAGATE(stg_correct(solver, error));
    STG_PROPAGATE(mass(solver, error));
    /* p' is then taken from e' again, to the bit, as a restart would. */
    law->energy(solver->gas, solver->mesh->cells, new->rho, new->p, new->e);
    law->pressure(solver->gas, solver->mesh->cells, new->rho, new->e, new->p);
    return STG_OK;
}

static stg_status prepare(stg_solver *solver, stg_pool *pool, stg_error *error)
{
    const stg_mesh *mesh = solver->mesh;
    const int d = mesh->dimension;
    stg_projection *own = stg_pool_take(pool, 1, sizeof *own);
    STG_PROPAGATE(STG_ALLOCATED(own, error));
    *own = (stg_projection){.m_before = stg_pool_reals(pool, mesh->faces),
                            .m = stg_pool_reals(pool, mesh->faces),
                            .x = stg_pool_reals(pool, d * mesh->faces),
                            .P = stg_pool_reals(pool, mesh->cells),
                            .last_P = stg_pool_reals(pool, mesh->cells),
                            .p_outside = stg_pool_reals(pool, mesh->far_faces)};
    solver->own = own;
    for (int c = 0; c < d; c++)
        solver->chosen.u_predicted[c] = stg_pool_reals(pool, mesh->faces + solver->dual.ghosts);

    /* A link gives up to three terms in each component, and a wall's rows mix the components. */
    const int faces = mesh->max_faces;
    const size_t on_walls = (size_t)mesh->wall_faces * d * d * (3 * faces + 2);
    const size_t on_faces = d * (3 * (size_t)solver->dual.links + mesh->faces) + on_walls;
    const size_t on_cells = (size_t)mesh->cells + 4 * (size_t)mesh->faces;
    STG_PROPAGATE(stg_sparse_create(&own->prediction, d * stg_first_far_face(mesh),
                                    (d > 2 ? d : 2) * faces, on_faces, error));
    STG_PROPAGATE(stg_sparse_create(&own->correction, mesh->cells, faces + 1, on_cells, error));
    return stg_sparse_create(&own->mass, mesh->cells, faces + 1, on_cells, error);
}

static void release(stg_solver *solver)
{
    stg_projection *own = solver->own;
    stg_sparse_free(&own->prediction);
    stg_sparse_free(&own->correction);
    stg_sparse_free(&own->mass);
}

const stg_time_scheme stg_pressure_correction = {
    {"pressure-correction", "implicit, and positive for any step: for slow flows", .order = 1,
     .implicit = true},
    STG_FORM_PROJECTION,
    prepare,
    release,
    step,
    /* A run of this size takes 4 to 9 GB. */
    .most_cells = {1 << 22, 1 << 22, 1 << 20},
};
