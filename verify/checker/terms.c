#include "verify/checker/terms.h"

stg_amount stg_terms_volume_flux(const stg_mesh *mesh, stg_real *const u[3], int32_t face)
{
    stg_real uA = 0, area = 0;
    if (stg_kind_of_face(mesh, face) == STG_WALL_FACE)
        return (stg_amount){0, 0};
    for (int c = 0; c < mesh->dimension; c++) {
        uA += (stg_real)mesh->area[c][face] * u[c][face];
        area = stg_max(area, fabs((stg_real)mesh->area[c][face]));
    }
    return (stg_amount){uA, area * stg_size_at(mesh, u, face)};
}

stg_real stg_terms_mass(const stg_step_trace *trace, const stg_level *level, int32_t face)
{
    const stg_mesh *mesh = trace->dual->mesh;
    stg_real m = 0;
    for (int side = 0; side < 2 && mesh->face_cell[side][face] >= 0; side++) {
        const int32_t K = mesh->face_cell[side][face];
        m += (stg_real)mesh->volume[K] * stg_terms_density(level)[K] *
             stg_terms_share(trace, stg_cell_shape(mesh, K)->faces);
    }
    return m;
}

stg_amount stg_terms_compressed(const stg_step_trace *trace, const stg_level *level, int32_t face)
{
    const stg_mesh *mesh = trace->dual->mesh;
    if (trace->form != STG_FORM_PROJECTION || face >= mesh->internal_faces)
        return (stg_amount){0, 0};
    const stg_real p_K = level->p[mesh->face_cell[0][face]],
                   p_L = level->p[mesh->face_cell[1][face]];
    stg_real factor = 0;
    for (int c = 0; c < mesh->dimension; c++)
        factor += (stg_real)mesh->area[c][face] * (stg_real)mesh->area[c][face];
    factor *= trace->dt * trace->dt / (2 * stg_terms_mass(trace, level, face));
    /* The square of a jump has the jump's rounding twice, and the square of that rounding. */
    const stg_real size = stg_pressure_size(&trace->gas, p_K) + stg_pressure_size(&trace->gas, p_L);
    return (stg_amount){factor * (p_L - p_K) * (p_L - p_K),
                        factor * size * (2 * fabs(p_L - p_K) + STG_EPSILON * size)};
}

stg_amount stg_terms_kinetic(const stg_step_trace *trace, const stg_level *level, int32_t face)
{
    stg_real squared = 0;
    for (int c = 0; c < trace->dual->mesh->dimension; c++)
        squared += level->u[c][face] * level->u[c][face];
    return stg_plus(stg_term(stg_terms_mass(trace, level, face) * squared / 2), 1,
                    stg_terms_compressed(trace, level, face));
}

stg_amount stg_terms_held(const stg_step_trace *trace, const stg_level *level, int32_t cell)
{
    const stg_mesh *mesh = trace->dual->mesh;
    if (trace->form == STG_FORM_LEDGER)
        return stg_term(level == &trace->old ? trace->held_before[cell] : trace->ledger.held[cell]);
    stg_amount held = {0, 0};
    if (trace->form == STG_FORM_PROJECTION)
        return held;
    held = stg_term(trace->dt * level->S[cell]);
    for (int32_t half = cell, j = 0; j < stg_cell_shape(mesh, cell)->faces;
         j++, half += mesh->cells)
        if (mesh->cell_face[half] < mesh->internal_faces)
            held = stg_plus(held, -trace->dt * level->p[cell] * mesh->cell_sign[half],
                            stg_terms_volume_flux(mesh, level->u, mesh->cell_face[half]));
    return held;
}

stg_face_fluxes stg_terms_face(const stg_step_trace *trace, int32_t face)
{
    const stg_mesh *mesh = trace->dual->mesh;
    if (trace->form == STG_FORM_LEDGER)
        return (stg_face_fluxes){.mass = stg_term(trace->ledger.mass[face]),
                                 .energy = stg_term(trace->ledger.energy[face])};
    /* The explicit step carries the old level along, and pressure correction the new one. */
    const bool implicit = trace->form == STG_FORM_PROJECTION, inner = face < mesh->internal_faces;
    const stg_level *level = implicit ? &trace->new : &trace->old;
    const stg_amount uA = stg_terms_volume_flux(mesh, level->u, face), none = {0, 0};
    const int32_t K = mesh->face_cell[0][face], up = mesh->face_cell[uA.sum < 0][face];
    const int32_t far = face - stg_first_far_face(mesh);
    const bool chosen = inner && !implicit;
    const stg_real rho = chosen   ? trace->chosen.rho_face[face]
                         : up < 0 ? trace->rho_outside[far]
                                  : level->rho[up];
    const stg_real e = chosen   ? trace->chosen.e_face[face]
                       : up < 0 ? trace->e_outside[far]
                                : level->e[up];
    stg_face_fluxes out = {.mass = stg_plus(none, rho, uA),
                           .internal = stg_plus(none, rho * e, uA)};
    if (!inner) {
        out.energy = stg_plus(out.internal, level->p[K], uA);
        return out;
    }
    const stg_amount new_uA = stg_terms_volume_flux(mesh, trace->new.u, face);
    out.energy = stg_plus(stg_plus(out.internal, trace->new.p[K] / 2, new_uA),
                          trace->new.p[mesh->face_cell[1][face]] / 2, new_uA);
    return out;
}

stg_link_fluxes stg_terms_link(const stg_step_trace *trace, const stg_link *eps)
{
    const stg_mesh *mesh = trace->dual->mesh;
    const stg_choices *chosen = &trace->chosen;
    stg_link_fluxes out = {0};
    if (trace->form == STG_FORM_LEDGER) {
        const int32_t link = (int32_t)(eps - trace->dual->link);
        for (int c = 0; c < mesh->dimension; c++)
            out.momentum[c] = trace->ledger.momentum[c][link];
        out.momentum_size = stg_size_at(mesh, trace->ledger.momentum, link);
        out.kinetic = stg_term(trace->ledger.kinetic[link]);
        return out;
    }
    const bool implicit = trace->form == STG_FORM_PROJECTION;
    stg_real *const *u = implicit ? chosen->u_predicted : trace->old.u;
    const stg_real F = chosen->dual_flux[eps->side][eps->at];
    const stg_real nu = chosen->nu[eps->at] + (implicit ? trace->upwinding * fabs(F) / 2 : 0);
    const stg_real nu_bar = chosen->nu_hourglass ? chosen->nu_hourglass[eps->at] : 0;
    for (int c = 0; c < mesh->dimension; c++) {
        const stg_real own = u[c][eps->sigma], next = u[c][eps->tau];
        const stg_real b_bar =
            (own + u[c][eps->across_sigma]) / 2 - (next + u[c][eps->across_tau]) / 2;
        const stg_real carried = implicit ? (own + next) / 2 : chosen->u_dual[c][eps->at];
        out.momentum[c] = F * carried + nu * (own - next) + nu_bar * b_bar;
        out.kinetic.sum += F * (implicit ? own * next : carried * carried) / 2 +
                           nu * (own * own - next * next) / 2 + nu_bar * b_bar * (own - b_bar / 2);
    }
    const stg_real two = stg_size_at(mesh, u, eps->sigma) + stg_size_at(mesh, u, eps->tau);
    const stg_real four =
        (two + stg_size_at(mesh, u, eps->across_sigma) + stg_size_at(mesh, u, eps->across_tau)) / 2;
    out.momentum_size = (fabs(F) / 2 + nu) * two + nu_bar * four;
    out.kinetic.size = (fabs(F) + nu) * two * two / 2 + nu_bar * four * four;
    return out;
}

static stg_amount potential(const stg_mesh *mesh, int32_t K, int j, stg_outflow *out_of,
                            const void *context)
{
    const stg_potential weight = stg_potential_of(stg_cell_shape(mesh, K), j);
    return stg_plus(stg_term(weight.own * out_of(context, j * mesh->cells + K)), weight.across,
                    stg_term(out_of(context, weight.other * mesh->cells + K)));
}

stg_amount stg_terms_dual_flux(const stg_dual_mesh *dual, const stg_link *eps, stg_outflow *out_of,
                               const void *context)
{
    const stg_mesh *mesh = dual->mesh;
    if (!dual->mac.axis) {
        const int32_t K = eps->at % mesh->cells;
        const int *ends = stg_cell_shape(mesh, K)->dual[eps->at / mesh->cells];
        return stg_plus(potential(mesh, K, ends[eps->side], out_of, context), -1,
                        potential(mesh, K, ends[!eps->side], out_of, context));
    }
    /* Half of each flux counts. Inside a cell the first is sigma's own, which points the other way.
     */
    stg_amount F = {0, 0};
    for (int n = 0; n < 2; n++)
        if (dual->mac.half[n][eps->at] >= 0)
            F = stg_plus(F, n == 0 && eps->at < 2 * mesh->faces ? -0.5F : 0.5F,
                         stg_term(out_of(context, dual->mac.half[n][eps->at])));
    return F;
}
