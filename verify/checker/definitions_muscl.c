/* The variant `muscl`, written with weights and ratios where scheme/ has differences. */
#include "verify/checker/definitions.h"

/* theta = min(1, r, (q_up - floor) / d if d > 0, (1 - c) psi(r) / 2) with r = b / d, but at least
 * 0. */
static stg_expected interpolate(const stg_checker *checker, const stg_crossing *at,
                                const stg_real *q, stg_real floor)
{
    const stg_shape *shape = stg_cell_shape(checker->mesh, at->cell[0]);
    const int opposite = shape->opposite[at->local[0]];
    const stg_real up = q[at->cell[0]], down = q[at->cell[1]];
    stg_real behind = 0, size = fabs(up) + fabs(down);
    for (int j = 0; j < shape->faces; j++) {
        const int32_t back = stg_neighbour_of(checker->mesh, at->cell[0], j).cell;
        if (back >= 0 && j != at->local[0] && (j == opposite || opposite < 0)) {
            behind += up - q[back];
            size += fabs(up - q[back]);
        }
    }
    const stg_real r = down == up ? 0 : behind / (down - up);
    if (r <= 0)
        return (stg_expected){up, size};
    const stg_real courant = at->outflow / checker->volume[at->cell[0]] * checker->trace->dt;
    const stg_real psi = (1 + r) / 2 + 4 * (1 - r) * ((1 - r) / (1 + r));
    const stg_real most = stg_min(stg_min(1, r), down > up ? (up - floor) / (down - up) : 1);
    const stg_real theta = stg_max(0, stg_min(most, (1 - courant) * psi / 2));
    return (stg_expected){(1 - theta) * up + theta * down, size};
}

void stg_muscl_face_rule(const stg_checker *checker, const stg_crossing *at, stg_expected *rho,
                         stg_expected *e)
{
    const stg_step_trace *trace = checker->trace;
    *rho = interpolate(checker, at, trace->old.rho, 0);
    const stg_expected p = interpolate(checker, at, trace->old.p, -(stg_real)trace->gas.p_inf);
    /* The scheme's own rho_sigma, which has just been judged, spares e its rounding. */
    const stg_real rho_face = trace->chosen.rho_face[at->face];
    const stg_real e_up = trace->old.e[at->cell[0]], e_down = trace->old.e[at->cell[1]];
    e->value =
        stg_max(stg_min(stg_eos_energy(&trace->gas, rho_face, p.value), stg_max(e_up, e_down)),
                stg_min(e_up, e_down));
    e->size = e->value + stg_eos_energy(&trace->gas, rho_face, p.size);
}

/* A segment, seen along the flow, which enters by face `entry`. */
typedef struct {
    stg_real mass, F, F_size, stretch, speed;
} segment;

static segment segment_of(const stg_checker *checker, int32_t cell, int entry)
{
    const stg_mesh *mesh = checker->mesh;
    const stg_step_trace *trace = checker->trace;
    segment s = {.mass = checker->volume[cell] * trace->old.rho[cell],
                 .F = trace->chosen.dual_flux[entry][cell]};
    for (int j = 0; j < 2; j++) {
        const int32_t f = stg_face_of(mesh, cell, j);
        s.stretch += stg_sign_of(mesh, cell, j) * checker->area[0][f] * trace->old.u[0][f];
        s.speed += fabs(trace->old.u[0][f]);
        s.F_size += fabs(trace->chosen.flux[j * mesh->cells + cell]);
    }
    return s;
}

/* In 1D, theta = min(1 - c_K - g, min(F_J / F_K, 1) (1 - C) / (1 + C) (1 + c_J) r) / 2. Else 0. */
stg_expected stg_muscl_dual_rule(const stg_checker *checker, const stg_dual_crossing *at)
{
    const stg_mesh *mesh = checker->mesh;
    const stg_neighbour back = stg_neighbour_of(mesh, at->cell, at->local[0]);
    if (mesh->dimension > 1 || back.cell < 0 ||
        stg_neighbour_of(mesh, back.cell, 1 - back.local).cell < 0)
        return (stg_expected){0, 0};
    const segment J = segment_of(checker, back.cell, 1 - back.local);
    const segment K = segment_of(checker, at->cell, at->local[0]);
    const stg_real dt = checker->trace->dt, F = stg_max(J.F, K.F);
    const stg_real C = dt * F / ((J.mass + K.mass) / 2);
    /* F_J may have lost digits to the cancellation of its two face fluxes. */
    const stg_real size = J.speed * (1 + J.F_size / F);
    if (J.F <= 0 || C >= 1 || J.stretch <= 0 || K.stretch <= 0)
        return (stg_expected){0, size};
    const stg_real share = J.F / F * (1 - C) / (1 + C) * (1 + stg_min(J.F / J.mass * dt, 1));
    const stg_real rise = checker->trace->old.p[at->cell] - checker->trace->old.p[back.cell];
    const stg_real g = rise > 0 ? 4 * rise / (J.mass + K.mass) * dt / K.stretch : 0;
    const stg_real theta = stg_min(1 - K.F / K.mass * dt - g, share * J.stretch / K.stretch) / 2;
    return (stg_expected){stg_max(theta, 0), size};
}
