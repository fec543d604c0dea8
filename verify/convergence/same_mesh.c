#include "verify/convergence/same_mesh.h"

typedef struct {
    const stg_result *coarse, *fine;
} result_pair;

static stg_cell_value cell_of(const void *source, size_t index)
{
    const result_pair *pair = source;
    stg_cell_value cell = pair->coarse->cell(pair->coarse->source, index);
    cell.exact = pair->fine->cell(pair->fine->source, index).value;
    return cell;
}

static stg_cell_value face_of(const void *source, size_t index)
{
    const result_pair *pair = source;
    stg_cell_value face = pair->coarse->face(pair->coarse->source, index);
    face.exact = pair->fine->face(pair->fine->source, index).value;
    return face;
}

stg_errors stg_same_mesh_compare(const stg_result *coarse, const stg_result *fine,
                                 const stg_eos *gas)
{
    if (coarse->count != fine->count || coarse->faces != fine->faces)
        return stg_errors_unknown();
    const result_pair pair = {coarse, fine};
    stg_result both = *fine;
    both.source = &pair;
    both.cell = both.scalars = cell_of;
    both.face = fine->face ? face_of : NULL;
    return stg_errors_of(&both, gas);
}
