/* First pass: the hypotheses on face values. */
#include "verify/checker/inspection.h"
#include "verify/checker/terms.h"

static void normal_velocity(const stg_checker *checker, const stg_face_batch *faces)
{
    stg_real *speed = checker->face[FACE_SPEED] + faces->slot;
    stg_real *uA = checker->face[FACE_UA] + faces->slot;
    stg_real *uA_size = checker->face[FACE_UA_SIZE] + faces->slot;
    stg_sizes_of(faces, (const stg_real *const *)checker->trace->old.u, faces->first, speed);
    stg_lanes_clear(uA);
    if (faces->kind == STG_WALL_FACE) {
        stg_lanes_clear(uA_size);
        return;
    }
    stg_sizes_of(faces, checker->area, faces->first, uA_size);
    STG_FOR_LANES (i, faces)
        uA_size[i] *= speed[i];
    for (int c = 0; c < checker->mesh->dimension; c++) {
        const stg_real *u = checker->trace->old.u[c] + faces->first;
        const stg_real *A = checker->area[c] + faces->first;
        STG_FOR_LANES (i, faces)
            uA[i] += A[i] * u[i];
    }
}

/* Inside, a convex combination of the two cells. In the far field, the upstream value. */
static void face_value(const stg_checker *checker, const stg_face_batch *faces,
                       const stg_real *by_cell, const stg_real *by_face, const stg_real *outside)
{
    const stg_real *value = by_face + faces->first;
    STG_GATHER(in_K, by_cell, faces->cell[0]);
    stg_balance excess;
    if (faces->kind == STG_INTERNAL_FACE) {
        STG_GATHER(in_L, by_cell, faces->cell[1]);
        STG_FOR_LANES (i, faces) {
            excess.sum[i] = stg_outside(value[i], in_K[i], in_L[i]);
            excess.size[i] = fabs(in_K[i]) + fabs(in_L[i]);
        }
    } else {
        const stg_real *in_L = outside + stg_far_index(checker->mesh, faces->first);
        const stg_real *uA = checker->face[FACE_UA] + faces->slot;
        const stg_real *uA_size = checker->face[FACE_UA_SIZE] + faces->slot;
        STG_FOR_LANES (i, faces) {
            excess.sum[i] = stg_upstream_excess(value[i], in_K[i], in_L[i], uA[i], uA_size[i]);
            excess.size[i] = fabs(value[i]);
        }
    }
    stg_judge_faces(checker, CHECK_FACE_VALUES, faces, &excess);
}

/* Pressure correction remembers its mass fluxes, which must be the upwind ones of the new level. */
static void remembered_flux(const stg_checker *checker, const stg_face_batch *faces)
{
    stg_balance excess;
    for (int i = 0; i < faces->count; i++) {
        const int32_t f = faces->first + i;
        const stg_amount F = stg_plus(stg_terms_face(checker->trace, f).mass, -1,
                                      stg_term(checker->trace->new.F[f]));
        excess.sum[i] = F.sum;
        excess.size[i] = F.size;
    }
    stg_judge_faces(checker, CHECK_MASS_FLUX, faces, &excess);
}

void stg_inspect_faces(const void *context, const stg_face_batch *faces)
{
    const stg_checker *checker = context;
    const stg_step_trace *trace = checker->trace;
    stg_fetch(trace->chosen.rho_face + faces->first, faces->count);
    stg_fetch(trace->chosen.e_face + faces->first, faces->count);
    stg_fetch(checker->z + faces->first, faces->count);
    for (int c = 0; c < faces->dimension; c++)
        stg_fetch(checker->area[c] + faces->first, faces->count);
    normal_velocity(checker, faces);
    if (checker->family == PROJECTION)
        remembered_flux(checker, faces);
    if (faces->kind == STG_WALL_FACE || !stg_is_explicit(trace))
        return;
    face_value(checker, faces, trace->old.rho, trace->chosen.rho_face, trace->rho_outside);
    face_value(checker, faces, trace->old.e, trace->chosen.e_face, trace->e_outside);
    if (checker->defined.judge_faces && faces->kind == STG_INTERNAL_FACE)
        checker->defined.judge_faces(checker, faces);
}
