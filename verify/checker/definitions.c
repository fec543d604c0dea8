/* Each variant's face values as the manual defines them. */
#include "verify/checker/inspection.h"

static void judge_upstream(const stg_checker *checker, const stg_face_batch *faces,
                           const stg_real *by_cell, const stg_real *by_face)
{
    const stg_real *value = by_face + faces->first;
    const stg_real *uA = checker->face[FACE_UA] + faces->slot;
    const stg_real *uA_size = checker->face[FACE_UA_SIZE] + faces->slot;
    STG_GATHER(in_K, by_cell, faces->cell[0]);
    STG_GATHER(in_L, by_cell, faces->cell[1]);
    stg_balance excess;
    STG_FOR_LANES (i, faces) {
        excess.sum[i] = stg_upstream_excess(value[i], in_K[i], in_L[i], uA[i], uA_size[i]);
        excess.size[i] = fabs(value[i]);
    }
    stg_judge_faces(checker, CHECK_VARIANT_FACE_VALUES, faces, &excess);
}

static void upwind_faces(const stg_checker *checker, const stg_face_batch *faces)
{
    judge_upstream(checker, faces, checker->trace->old.rho, checker->trace->chosen.rho_face);
    judge_upstream(checker, faces, checker->trace->old.e, checker->trace->chosen.e_face);
}

static void upwind_dual_faces(const stg_checker *checker, const stg_dual_view *dual)
{
    stg_balance excess;
    STG_FOR_LANES (i, dual) {
        excess.sum[i] = 0;
        excess.size[i] = dual->speed_sigma[i] + dual->speed_tau[i];
    }
    for (int c = 0; c < checker->mesh->dimension; c++)
        STG_FOR_LANES (i, dual)
            excess.sum[i] = stg_worse(excess.sum[i],
                                      stg_upstream_excess(dual->u_dual[c][i], dual->u_sigma[c][i],
                                                          dual->u_tau[c][i], dual->F[i], 0));
    stg_judge_cells(checker, CHECK_VARIANT_DUAL_VALUES, dual->cells, &excess);
}

static const stg_definition definitions[] = {
    {"upwind", upwind_faces, upwind_dual_faces, 0},
};

const stg_definition *stg_definition_of(const char *variant)
{
    for (size_t i = 0; i < sizeof definitions / sizeof *definitions; i++)
        if (strcmp(definitions[i].name, variant) == 0)
            return &definitions[i];
    return NULL;
}
