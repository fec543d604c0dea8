#include "verify/convergence/differences.h"

#include <stdlib.h>

#include "meshes/point_tree.h"
#include "verify/convergence/slabs.h"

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

stg_errors stg_differences_in_time(const stg_result *coarse, const stg_result *fine,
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

/* Makes a mean hold one more value, which has this share of the weight so far. */
static void blend(stg_primitives *mean, const stg_primitives *value, double share)
{
    mean->rho += share * (value->rho - mean->rho);
    mean->p += share * (value->p - mean->p);
    mean->e += share * (value->e - mean->e);
    for (int c = 0; c < 3; c++)
        mean->u[c] += share * (value->u[c] - mean->u[c]);
}

static stg_xyz centre_of(const stg_cell_value *cell)
{
    return (stg_xyz){cell->x[0], cell->x[1], cell->x[2]};
}

static stg_cell_value listed_cell(const void *cells, size_t index)
{
    return ((const stg_cell_value *)cells)[index];
}

/*
 * Each fine cell joins the coarse one whose centre is nearest, and their mean is held against that
 * cell's value. On nested meshes this is the exact restriction. On others it is off by O(h).
 */
static stg_status compare_cells(const stg_eos *gas, const stg_result *coarse,
                                const stg_result *fine, stg_errors *differences, stg_error *error)
{
    stg_status status = STG_OK;
    stg_cell_value *cells = calloc(coarse->count, sizeof *cells);
    stg_tree_point *tree = calloc(coarse->count, sizeof *tree);
    STG_TRY(STG_ALLOCATED(cells && tree, error));
    for (size_t k = 0; k < coarse->count; k++) {
        cells[k] = coarse->cell(coarse->source, k);
        cells[k].volume = 0;
        cells[k].exact = cells[k].value;
        tree[k] = (stg_tree_point){centre_of(&cells[k]), .id = (int32_t)k};
    }
    stg_point_tree_build(tree, coarse->count);
    for (size_t k = 0; k < fine->count; k++) {
        const stg_cell_value cell = fine->cell(fine->source, k);
        const int32_t nearest = stg_point_tree_nearest(tree, coarse->count, centre_of(&cell));
        if (nearest < 0)
            STG_TRY(STG_REFUSE(error, "a cell's centre is not finite"));
        cells[nearest].volume += cell.volume;
        blend(&cells[nearest].exact, &cell.value, cell.volume / cells[nearest].volume);
    }
    stg_result both = {coarse->count, listed_cell, cells, .in_energy = fine->in_energy};
    for (int f = 0; f < STG_FIELDS; f++)
        both.has[f] = coarse->has[f] && fine->has[f];
    *differences = stg_errors_of(&both, gas);
done:
    free(cells);
    free(tree);
    return status;
}

bool stg_differences_are_integrated(const stg_problem_facts *facts, const stg_result *result)
{
    return facts->symmetry == STG_PLANAR && facts->direction[0] == 1 &&
           stg_fills_its_box(result, facts->dimension);
}

stg_status stg_differences_in_space(const stg_problem_facts *facts, const stg_result *coarse,
                                    const stg_result *fine, stg_errors *differences,
                                    stg_error *error)
{
    return stg_differences_are_integrated(facts, fine)
               ? stg_slabs_compare(facts, coarse, fine, differences, error)
               : compare_cells(&facts->gas, coarse, fine, differences, error);
}

/*
 * An error C h^q leaves a difference of about C q log(ratio) (h_coarse h_fine)^(q/2). It is scaled
 * to a ratio of 2 about the same middle, so that uneven ratios bend no order.
 */
stg_measurement stg_measured_by_differences(const stg_measurement *fine, double coarse_h,
                                            const stg_errors *differences)
{
    const double ratio = coarse_h / fine->h;
    stg_measurement measured = *fine;
    measured.errors = *differences;
    /* The allowance for rounding is that of a cell's value. It would swamp a running integral. */
    measured.round_off = measured.precision = NAN;
    if (fabs(ratio - 2) < 1e-9)
        return measured;
    measured.h *= sqrt(ratio / 2);
    for (int i = 0; i < STG_NORMS * STG_FIELDS; i++)
        measured.errors.error[i / STG_FIELDS][i % STG_FIELDS] /= log2(ratio);
    return measured;
}
