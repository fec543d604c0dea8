/* Step 8: S_K = sum w R gives back to the internal energy what the kinetic energy loses. */
#include "scheme/solver.h"

const stg_source stg_source_on = {
    {.name = "on", .summary = "the whole remainder returns as internal energy"},
    .w = {[STG_INTERNAL_FACE] = 0.5F, [STG_WALL_FACE] = 1, [STG_FAR_FACE] = 1},
};

const stg_source stg_source_off = {
    {"off", "no source: shocks move at the wrong speed", .control = true},
    .w = {0, 0, 0},
};

const stg_source stg_source_printed = {
    {"printed", "the paper's weight on every face: walls lose energy", .control = true},
    .w = {0.5F, 0.5F, 0.5F},
};

static stg_real share_of(const stg_solver *solver, const stg_level *level, int32_t sigma, int side)
{
    const stg_mesh *mesh = solver->mesh;
    if (!solver->source->share || sigma >= mesh->internal_faces)
        return solver->source->w[stg_kind_of_face(mesh, sigma)];
    stg_heated_cell cell[2];
    for (int i = 0; i < 2; i++) {
        const int32_t K = mesh->face_cell[i][sigma];
        const stg_real part = solver->share[stg_cell_shape(mesh, K)->faces] * solver->volume[K];
        cell[i] = (stg_heated_cell){level->rho[K] * part, level->rho[K], level->e[K], part};
    }
    return solver->source->share((stg_heated_face){cell[side], cell[1 - side]});
}

void stg_share_remainders(const stg_solver *solver, const stg_level *level)
{
    const stg_mesh *mesh = solver->mesh;
    memset(solver->new.S, 0, (size_t)mesh->cells * sizeof(stg_real));
    for (int32_t sigma = 0; sigma < stg_first_far_face(mesh); sigma++)
        for (int side = 0; side < 2 && mesh->face_cell[side][sigma] >= 0; side++)
            solver->new.S[mesh->face_cell[side][sigma]] +=
                share_of(solver, level, sigma, side) * solver->R[sigma];
}
