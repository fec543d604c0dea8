/* What is a function of one cell: its pressure, its speed of sound, and its shock viscosity. */
#include "verify/checker/inspection.h"

/* p' follows from rho' and e'. Its two terms are counted before they cancel. */
static void pressure(const stg_checker *checker, const stg_cell_batch *cells)
{
    const stg_eos gas = checker->trace->gas;
    const stg_level *new = &checker->trace->new;
    const ptrdiff_t first = cells->first;
    stg_balance law;
    STG_FOR_LANES (i, cells) {
        const stg_real p = stg_eos_pressure(&gas, new->rho[first + i], new->e[first + i]);
        law.sum[i] = new->p[first + i] - p;
        law.size[i] = fabs(new->p[first + i]) + stg_pressure_size(&gas, p);
    }
    stg_judge_cells(checker, CHECK_GAS_LAW, cells, &law);
}

/* As rho c^2, which loses no more digits than p does. */
static void sound_speed(const stg_checker *checker, const stg_cell_batch *cells)
{
    const stg_eos gas = checker->trace->gas;
    const stg_real *rho = checker->trace->old.rho + cells->first,
                   *p = checker->trace->old.p + cells->first;
    const stg_real *c = checker->trace->chosen.sound_speed + cells->first;
    stg_balance law;
    STG_FOR_LANES (i, cells) {
        law.sum[i] = rho[i] * c[i] * fabs(c[i]) - stg_eos_bulk_modulus(&gas, rho[i], p[i]);
        law.size[i] = 2 * stg_eos_bulk_modulus(&gas, rho[i], stg_pressure_size(&gas, p[i]));
    }
    stg_judge_cells(checker, CHECK_SOUND_SPEED, cells, &law);
}

/*
 * This uses the scheme's own div u, which `duality` checks, since a second sum would round
 * differently.
 */
static void shock_speed(const stg_checker *checker, const stg_cell_batch *cells)
{
    const stg_choices *chosen = &checker->trace->chosen;
    stg_balance excess;
    for (int i = 0; i < cells->count; i++) {
        const int32_t K = cells->first + i;
        const stg_real volume = checker->volume[K];
        const stg_real s = checker->defined.shock_speed(volume / checker->section[K],
                                                        chosen->expansion[K] / volume);
        excess.sum[i] = chosen->shock_speed[K] - s;
        excess.size[i] = s;
    }
    stg_judge_cells(checker, CHECK_SHOCK_VISCOSITY, cells, &excess);
}

void stg_inspect_gas(const stg_checker *checker, const stg_cell_batch *cells)
{
    /* A time scheme of the user's may leave the choices of any of its stages behind. */
    const bool defined = checker->settings.defined[STG_GAS_LAW] && checker->family != LEDGER;
    if (!checker->settings.foreign_gas)
        pressure(checker, cells);
    if (defined && !checker->settings.foreign_gas)
        sound_speed(checker, cells);
    if (defined && checker->defined.shock_speed)
        shock_speed(checker, cells);
}
