#include "verify/convergence/slabs.h"

#include <math.h>
#include <stdlib.h>

/* Each cell is spread evenly over its width along x, which on a line is its volume. */
void stg_slabs_fill(stg_slabs *to, const stg_result *result)
{
    const double low = to->facts->box.low[0];
    const double thickness = (to->facts->box.high[0] - low) / (double)to->count;
    double *volume = calloc(to->count, sizeof *volume), total = 0;
    to->mean = volume ? calloc(to->count, sizeof *to->mean) : NULL;
    for (size_t i = 0; i < result->count; i++)
        total += result->cell(result->source, i).volume;
    for (size_t i = 0; to->mean && i < result->count; i++) {
        const stg_cell_value cell = result->cell(result->source, i);
        const stg_gas gas = stg_gas_of(&cell.value);
        const double value[STG_FIELDS] = {gas.rho, gas.u[0], gas.p,
                                          stg_internal_energy(&gas, &to->facts->gas)};
        const double width = to->facts->dimension == 1 ? cell.volume / total * (double)to->count
                                                       : fmax(result->spacing / thickness, 1);
        const double from = (cell.x[0] - low) / thickness - width / 2;
        for (size_t j = (size_t)fmax(from, 0); j < to->count && (double)j < from + width; j++) {
            const double overlap = fmin(from + width, (double)j + 1) - fmax(from, (double)j);
            const double weight = cell.volume * overlap / width;
            volume[j] += weight;
            for (int f = 0; f < STG_FIELDS; f++)
                to->mean[j][f] += weight * value[f];
        }
    }
    for (size_t j = 0; to->mean && j < to->count; j++)
        for (int f = 0; f < STG_FIELDS; f++)
            to->mean[j][f] /= volume[j];
    free(volume);
}

/*
 * Contacts and entropy waves live in rho and e. A first-order scheme damps them on every affordable
 * mesh, so that their L1 differences grow at first. Their running integrals converge from the
 * start.
 */
stg_errors stg_slabs_compare(const stg_slabs *coarse, const stg_slabs *fine)
{

    stg_errors errors = stg_errors_unknown();
    errors.known = coarse->mean && fine->mean;
    const double share = 1 / (double)coarse->count;
    for (int f = 0; errors.known && f < STG_FIELDS; f++) {
        stg_norm_sums sums = {0};
        double integral = 0;
        errors.scale[f] = 0;
        for (size_t j = 0; j < coarse->count; j++) {
            const double mean = (fine->mean[2 * j][f] + fine->mean[2 * j + 1][f]) / 2;
            const double gap = mean - coarse->mean[j][f];
            integral += gap / (double)coarse->count;
            stg_norms_add(&sums, share, f == STG_RHO || f == STG_E ? integral : gap);
            errors.scale[f] += fabs(mean) / (double)coarse->count;
        }
        for (int norm = 0; norm < STG_NORMS; norm++)
            errors.error[norm][f] = stg_norm_value(&sums, norm, 1);
    }
    return errors;
}
