#include "verify/convergence/slabs.h"

#include <math.h>
#include <stdlib.h>

/* Each cell is spread evenly over its width along x, which on a line is its volume. */
void stg_slabs_fill(void *slabs, const stg_result *result)
{
    stg_slabs *to = slabs;
    const double low = to->facts->box.low[0];
    const double thickness = (to->facts->box.high[0] - low) / (double)to->count;
    double *volume = calloc(to->count, sizeof *volume), total = 0;
    to->mean = volume ? calloc(to->count, sizeof *to->mean) : NULL;
    for (size_t i = 0; i < result->count; i++)
        total += result->cell(result->source, i).volume;
    for (size_t i = 0; to->mean && i < result->count; i++) {
        const stg_cell_value cell = result->cell(result->source, i);
        const double value[STG_FIELDS] = {cell.gas.rho, cell.gas.u[0], cell.gas.p,
                                          stg_internal_energy(&cell.gas, &to->facts->gas)};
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
void stg_slabs_compare(const stg_slabs *coarse, const stg_slabs *fine, json_t *record)
{
    if (!coarse->mean || !fine->mean)
        return;
    json_t *differences = json_object(), *scales = json_object();
    for (int f = 0; f < STG_FIELDS; f++) {
        double difference = 0, scale = 0, integral = 0;
        for (size_t j = 0; j < coarse->count; j++) {
            const double mean = (fine->mean[2 * j][f] + fine->mean[2 * j + 1][f]) / 2;
            const double gap = mean - coarse->mean[j][f];
            integral += gap / (double)coarse->count;
            difference += fabs(f == STG_RHO || f == STG_E ? integral : gap) / (double)coarse->count;
            scale += fabs(mean) / (double)coarse->count;
        }
        json_object_set_new(differences, stg_field_names[f], stg_json_real(difference));
        json_object_set_new(scales, stg_field_names[f], stg_json_real(scale));
    }
    json_object_set_new(record, "differences", differences);
    json_object_set_new(record, "scales", scales);
}
