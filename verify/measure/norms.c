#include "verify/measure/norms.h"

#include <string.h>

#include "base/text.h"

stg_status stg_norm_named(const char *name, int *norm, stg_error *error)
{
    stg_phrase known = {""};
    for (*norm = 0; *norm < STG_NORMS; ++*norm) {
        if (strcmp(stg_norms[*norm].name, name) == 0)
            return STG_OK;
        known =
            stg_phrase_listed(known, stg_norms[*norm].name, *norm + 1 < STG_NORMS ? ", " : " or ");
    }
    return STG_REFUSE(error, "--norm is %s, not '%s'", known.text, name);
}

static inline long double weighted(double volume, long double distance, stg_field field)
{
    return field == STG_U ? volume * distance : volume * (double)distance;
}

static inline void add_distance(stg_norm_sums *sums, double volume, long double distance,
                                stg_field field)
{
    const long double term = weighted(volume, distance, field);
#pragma GCC unroll 8
    for (int n = 0; n < STG_NORMS; n++) {
        const double p = stg_norms[n].power;
        if (!isinf(p))
            sums->of[n] += term * (p == 1 ? 1 : p == 2 ? distance : powl(distance, p - 1));
        else if (distance > sums->of[n] || isnan(distance))
            sums->of[n] = distance;
    }
}

void stg_norms_add(stg_norm_sums *sums, double volume, double error)
{
    add_distance(sums, volume, fabs(error), STG_RHO);
}

double stg_norm_value(const stg_norm_sums *sums, int norm, long double volume)
{
    const double p = stg_norms[norm].power;
    return (double)(isinf(p) ? sums->of[norm] : powl(sums->of[norm] / volume, 1.0L / p));
}

stg_errors stg_errors_unknown(void)
{
    stg_errors errors = {.known = false};
    for (int f = 0; f < STG_FIELDS; f++) {
        errors.has[f] = true;
        errors.scale[f] = errors.range[f] = errors.size[f] = errors.least[f] = NAN;
        for (int n = 0; n < STG_NORMS; n++)
            errors.error[n][f] = NAN;
    }
    return errors;
}

typedef struct {
    stg_norm_sums error;
    long double scale, size;
    double least;
    double low[3], high[3]; /* of each component of the exact field */
} field_sums;

__attribute__((always_inline)) static inline void
add_place(field_sums *sums, const stg_cell_value *at, stg_field field)
{
    static const stg_primitives zero;
    stg_primitives held = at->exact;
    for (int c = 0; c < 3; c++)
        held.u[c] = at->lacks_u[c] ? 0 : held.u[c];
    add_distance(&sums->error, at->volume, stg_field_distance(&at->value, &held, field), field);
    sums->scale += weighted(at->volume, stg_field_distance(&held, &zero, field), field);
    sums->size += weighted(at->volume, stg_field_distance(&at->value, &zero, field), field);
    const double value = stg_field_of(&at->value, field);
    sums->least = value < sums->least ? value : sums->least;
    for (int c = 0; c < (field == STG_U ? 3 : 1); c++) {
        const double exact = c > 0 ? at->exact.u[c] : stg_field_of(&at->exact, field);
        sums->low[c] = exact < sums->low[c] ? exact : sums->low[c];
        sums->high[c] = exact > sums->high[c] ? exact : sums->high[c];
    }
}

static double exact_sound_speed(const stg_result *result, const stg_eos *eos,
                                const stg_primitives *exact)
{
    const double p = result->in_energy ? stg_eos_pressure(eos, exact->rho, exact->e) : exact->p;
    return stg_eos_admits(eos, exact->rho, p) ? stg_eos_sound_speed(eos, exact->rho, p) : 0;
}

stg_errors stg_errors_of(const stg_result *result, const stg_eos *eos)
{
    field_sums sums[STG_FIELDS];
    long double volume = 0;
    double sound = 0;
    for (int f = 0; f < STG_FIELDS; f++)
        sums[f] = (field_sums){.least = INFINITY,
                               .low = {INFINITY, INFINITY, INFINITY},
                               .high = {-INFINITY, -INFINITY, -INFINITY}};
    for (size_t i = 0; i < result->count; i++) {
        const stg_cell_value cell =
            (result->face ? result->scalars : result->cell)(result->source, i);
        volume += cell.volume;
        sound += cell.volume * exact_sound_speed(result, eos, &cell.exact);
#pragma GCC unroll 4
        for (stg_field f = 0; f < STG_FIELDS; f++)
            if (result->has[f] && !(f == STG_U && result->face))
                add_place(&sums[f], &cell, f);
    }
    for (size_t i = 0; result->face && i < result->faces; i++) {
        const stg_cell_value face = result->face(result->source, i);
        add_place(&sums[STG_U], &face, STG_U);
    }

    stg_errors errors = stg_errors_unknown();
    errors.known = true;
    memcpy(errors.has, result->has, sizeof errors.has);
    for (int f = 0; f < STG_FIELDS; f++) {
        if (!result->has[f])
            continue;
        for (int n = 0; n < STG_NORMS; n++)
            errors.error[n][f] = stg_norm_value(&sums[f].error, n, volume);
        errors.scale[f] =
            (double)(sums[f].scale / volume) + (f == STG_U ? sound / (double)volume : 0);
        errors.size[f] = (double)(sums[f].size / volume);
        errors.least[f] = isfinite(errors.size[f]) ? sums[f].least : (double)NAN;
        for (int c = 0; c < 3 && sums[f].high[c] >= sums[f].low[c]; c++)
            errors.range[f] = fmax(errors.range[f], sums[f].high[c] - sums[f].low[c]);
    }
    return errors;
}
