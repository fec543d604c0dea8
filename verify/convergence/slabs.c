#include "verify/convergence/slabs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const stg_problem_facts *facts;
    size_t count;
    double (*mean)[STG_FIELDS];
    double *volume;
} slabs;

/* Each cell is spread evenly over its width along x, which on a line is its volume. */
static void fill(const slabs *to, const stg_result *result)
{
    const double low = result->box.low[0];
    const double thickness = (result->box.high[0] - low) / (double)to->count;
    double *volume = to->volume, total = 0;
    for (size_t i = 0; i < result->count; i++)
        total += result->cell(result->source, i).volume;
    for (size_t i = 0; i < result->count; i++) {
        const stg_cell_value cell = result->cell(result->source, i);
        const stg_gas gas = stg_gas_of(&cell.value);
        const double value[STG_FIELDS] = {
            gas.rho, gas.u[0], gas.p,
            isnan(gas.rho + gas.p) ? cell.value.e : stg_internal_energy(&gas, &to->facts->gas)};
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
    /* Cells that are far longer than most leave slabs empty, which take the values beside them. */
    size_t known = 0;
    while (known + 1 < to->count && volume[known] == 0)
        known++;
    for (size_t j = 0; j < to->count; j++)
        for (int f = 0; f < STG_FIELDS && volume[j] > 0; f++)
            to->mean[j][f] /= volume[j];
    for (size_t j = 0; j < to->count; j++) {
        known = volume[j] > 0 ? j : known;
        memmove(to->mean[j], to->mean[known], sizeof *to->mean);
    }
}

/*
 * Contacts and entropy waves live in rho and e. A first-order scheme damps them on every affordable
 * mesh, so that their L1 differences grow at first. Their running integrals converge from the
 * start.
 */
static stg_errors distances(const slabs *coarse, const slabs *fine)
{
    stg_errors errors = stg_errors_unknown();
    errors.known = true;
    const double share = 1 / (double)coarse->count;
    for (int f = 0; f < STG_FIELDS; f++) {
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

stg_status stg_slabs_compare(const stg_problem_facts *facts, const stg_result *coarse,
                             const stg_result *fine, stg_errors *differences, stg_error *error)
{
    const size_t count =
        (size_t)fmax(round((coarse->box.high[0] - coarse->box.low[0]) / coarse->spacing), 1);
    double(*mean)[STG_FIELDS] = calloc(3 * count, sizeof *mean);
    double *volume = calloc(3 * count, sizeof *volume);
    const stg_status status = STG_ALLOCATED(mean && volume, error);
    if (status == STG_OK) {
        const slabs thick = {facts, count, mean, volume},
                    thin = {facts, 2 * count, mean + count, volume + count};
        fill(&thick, coarse);
        fill(&thin, fine);
        *differences = distances(&thick, &thin);
        for (int f = 0; f < STG_FIELDS; f++)
            differences->has[f] = coarse->has[f] && fine->has[f];
    }
    free(mean);
    free(volume);
    return status;
}
